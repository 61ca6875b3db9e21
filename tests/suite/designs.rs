//! `relaywave design` from outside.

use serde_json::{Value, json};

use crate::support::{Home, assert_near, number};

/// The flags that give these fields of a `result`.
fn flags(result: &Value, fields: &[&str]) -> String {
    let flag = |field: &&str| {
        format!("--{} {}", field.replace('_', "-"), result[field].to_string().trim_matches('"'))
    };
    fields.iter().map(flag).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_printed_code_and_its_preset_decode_and_have_its_rate_and_threshold() {
    let home = Home::new();
    let coupling = ["epsilon", "half_length", "width", "puncture"];
    let cases =
        [("-e 0.4 --max-degree 4", ["lambda", "rho"]), ("--rate 0.4 --coupled -L 9 --dv 3", ["dv", "dc"])];
    for (index, (request, degrees)) in cases.into_iter().enumerate() {
        let found = home.json(&format!("design {request} --save code-{index}"));
        assert!(number(&found["rate"]) < number(&found["rate_bound"]) && number(&found["rate"]) > 0.39);
        for code in
            [format!("{} {}", flags(&found, &degrees), flags(&found, &coupling)), format!("code-{index}")]
        {
            let (run, search) = (home.json(&format!("run {code}")), home.json(&format!("threshold {code}")));
            assert_eq!(
                json!([run["outcome"], run["iterations"], run["rate"]]),
                json!(["decoded", found["iterations"], found["rate"]])
            );
            assert_eq!(search["threshold"], found["threshold"]);
        }
    }
    assert!(home.refusal("design --save code-0").contains("exists already"));
}

#[test]
fn the_text_names_the_edge_of_stability_and_a_cap_leaves_it() {
    let home = Home::new();
    let request = "design -e 0.3 --channel adder --max-degree 6";
    assert!(home.output(request).contains("edge of stability"));
    let capped = format!("{request} --max-degree-2-share 0.3");
    assert!(!home.output(&capped).contains("edge of stability"));
    assert_eq!(home.output(&format!("{capped} --threads 1")), home.output(&format!("{capped} --threads 3")));
}

#[test]
fn a_preset_gives_its_conditions_and_flags_pin_a_chain() {
    let home = Home::new();
    let found = home.json("design ar4ja --coupled -L 6 -w 3 --puncture 0 --max-degree 3");
    assert_eq!(
        json!([found["half_length"], found["width"], found["puncture"], found["dv"]]),
        json!([6, 3, 0.0, 3])
    );
    let found = home.json("design window-holds --max-degree 3");
    assert_eq!(json!([found["epsilon"], found["positions"], found["window"]]), json!([0.55, 1, null]));
    assert!(found["note"].as_str().unwrap().contains("the preset's window is left out"));
}

#[test]
fn what_cannot_be_had_or_would_be_overruled_is_refused() {
    let home = Home::new();
    let cases = [
        ("--rate 0.8 --channel adder --decoder df", "allows only rates below 0.5"),
        ("-e 1", "allows a rate of 0"),
        ("-e 0.6 --rate 0.5", "the bound allows a rate of 0.32"),
        ("--rate 0", "above 0"),
        ("--max-degree 1", "outside 2 to 100"),
        ("--lambda 3:1", "takes no degree distribution"),
        ("--dc 6", "add --coupled"),
        ("--window 8", "add --coupled"),
        ("-L 10", "--half-length belongs to a chain"),
        ("--coupled --dv 5 --dc 4", "has a rate above 0"),
        ("--coupled --dv 2 --max-degree-2-share 0.5", "cannot be capped"),
        ("--coupled -L 0", "more than one position"),
        ("--save ../up", "--save"),
    ];
    for (flags, reason) in cases {
        assert!(home.refusal(&format!("design {flags}")).contains(reason), "{flags}");
    }
}

#[test]
fn a_code_that_fails_at_a_smaller_e_is_said_to() {
    let home = Home::new();
    let found = home.json("design -e 0.35 --save sliver");
    assert!(found["note"].as_str().unwrap().contains("not decode at every smaller e"));
    assert_eq!(home.json(&format!("run sliver -e {}", found["also_fails_at"]))["outcome"], "stuck");
    assert_eq!(home.json("threshold sliver")["threshold"], found["threshold"]);
    assert_eq!(home.json("design --channel bec --max-degree 3")["also_fails_at"], Value::Null);
}

#[test]
fn many_bits_of_degree_2_bring_a_warning_of_their_floor() {
    let (home, command) = (Home::new(), "design -e 0.52 --max-degree 4 --max-iter 200 --max-degree-2-share");
    let warns = |share: f64| home.output(&format!("{command} {share}")).contains("high error floor");
    assert!(warns(0.6) && !warns(0.1));
}

#[test]
fn the_given_e_finds_the_sliver_in_which_a_design_decodes() {
    let home = Home::new();
    let code = "--uncoupled --rho 5:0.8312,6:0.1688 \
                --lambda 2:0.5139,3:0.0293,4:0.079,5:0.119,6:0.0021,7:0.0017,8:0.255";
    for (epsilon, threshold) in [(0.35, 0.35001), (0.2, 0.28363)] {
        let found = home.json(&format!("threshold {code} -e {epsilon}"));
        assert_near(number(&found["threshold"]), threshold, 1e-5, epsilon);
        assert!(!found.to_string().contains("no part"), "{found}");
    }
}

#[test]
fn a_window_applies_to_the_chain_that_is_designed_from_an_uncoupled_preset() {
    let found = Home::new().json("design uncoupled --coupled --window 8 -e 0.3 --dv 3 -w 2 --puncture 0");
    assert_eq!([&found["window"], &found["half_length"]], [8, 64]);
    assert!(!found.to_string().contains("does not apply"), "{found}");
}

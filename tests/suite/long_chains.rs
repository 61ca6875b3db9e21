//! Lengths in positions, jumps, and doing without an iteration limit.

use serde_json::json;

use crate::support::{Home, assert_near, number};

#[test]
fn a_chain_may_have_an_even_number_of_positions() {
    let home = Home::new();
    let even = home.json("run --positions 50 --profile");
    assert!(even["half_length"].is_null() && even["positions"] == 50);
    assert_eq!(even["p_out"].as_array().unwrap().len(), 50);
    assert!(home.output("run --positions 50").starts_with("(4,6,N=50,5)"));
    assert_eq!(home.json("run --positions 51"), home.json("run -L 25"));
    assert_eq!(home.json("run --positions 51 -L 25"), home.json("run -L 25"));
    assert_eq!(home.json("simulate --positions 4 -M 60 --frames 1")["n"], 240);

    home.write("even.ron", "(positions: 50)");
    home.write("saved.ron", home.output("presets show ./even.ron"));
    assert_eq!(home.json("run ./saved.ron"), home.json("run --positions 50"));
    assert_eq!(home.json("run ./saved.ron -L 25"), home.json("run -L 25"));

    home.write("both.ron", "(positions: 50, half_length: 25)");
    for command in ["run --positions 50 -L 25", "run ./both.ron"] {
        assert!(home.refusal(command).contains("positions: 50, but half_length 25 makes 51"), "{command}");
    }
    assert!(
        home.refusal("sweep --vary N=4,6 --vary L=1,2").contains("positions and half_length say the same")
    );
    assert!(home.output("sweep -L 3 --vary N=4,6").contains("takes the place of the half_length"));
}

#[test]
fn a_long_run_jumps_unless_it_must_be_exact() {
    let home = Home::new();
    let jumping = home.json("run -L 2000");
    assert!(jumping["jumped"].as_u64() > Some(15_000));
    assert_eq!(home.json("run -L 2000 -o wave.svg"), jumping);
    assert_eq!(home.json("sweep -L 2000 --vary e=0.52")[0], jumping);
    let last = format!("--iterations {}", jumping["iterations"]);
    for flags in ["--every-iteration", "--every-iteration -o wave.svg", "--profile", &last] {
        let exact = home.json(&format!("run -L 2000 {flags}"));
        assert_eq!(
            (&exact["iterations"], exact["jumped"].as_u64()),
            (&jumping["iterations"], Some(0)),
            "{flags}"
        );
    }
    assert_eq!(home.json("sweep -L 2000 --vary e=0.52 --every-iteration")[0]["jumped"], 0);
}

#[test]
fn the_iteration_limit_may_be_unlimited() {
    let home = Home::new();
    let run = home.json("run -L 1e6 -e 0.576 --max-iter unlimited");
    assert!(
        run["max_iter"].is_null()
            && run["outcome"] == "decoded"
            && run["iterations"].as_u64() > Some(500_000_000)
    );
    for spelling in ["inf", "Unlimited", "∞"] {
        assert_eq!(home.json(&format!("run -L 1e6 -e 0.576 --max-iter {spelling}")), run);
    }
    assert_eq!(home.json("run -e 0.578 --max-iter unlimited")["outcome"], "stuck");
    assert!(home.refusal("run --max-iter 1e12").contains("for no limit, write unlimited"));

    home.write("typed.ron", "(max_iter: unlimited)");
    home.write("saved.ron", home.output("presets show ./typed.ron"));
    assert!(home.json("run ./saved.ron")["max_iter"].is_null());
    home.write("empty.ron", "(max_iter: None)");
    assert!(home.output("run ./empty.ron").contains("and so is 20000; for no limit, write"));
    assert!(home.output("sweep --vary e=0.5 --max-iter unlimited").contains("max_iter unlimited"));
    let rows = home.json("sweep --vary e=0.576 --vary max_iter=2e4,unlimited");
    assert_eq!((&rows[0]["outcome"], &rows[1]["outcome"]), (&json!("iteration-limit"), &json!("decoded")));
}

#[test]
fn a_threshold_says_what_the_limit_costs_if_that_shows() {
    let home = Home::new();
    let text = home.output("threshold -L 10000");
    assert!(text.contains("threshold   0.3367592") && text.contains("unlimited   0.5770784"), "{text}");
    assert!(!home.output("threshold --uncoupled").contains("unlimited"));

    let unlimited = home.json("threshold -L 10000 --max-iter unlimited");
    assert!(unlimited["max_iter"].is_null() && unlimited["by_fixed_points"] == true);
    assert_eq!((&unlimited["threshold"], &unlimited["gap_limit"]), (&json!(0.577_078_4), &json!(0.0)));
    assert!(home.refusal("threshold --max-iter unlimited --tolerance 1e-12").contains("the least is 1e-9"));

    let curve = home.json("threshold -w 3 --curve");
    let least = curve.as_array().unwrap().iter().map(|point| number(&point["epsilon"])).fold(1.0, f64::min);
    assert_near(least, 0.576_929, 1e-5, "curve");
}

#[test]
fn only_a_chain_loses_rate_at_its_ends() {
    let home = Home::new();
    let [uncoupled, chain] = ["--uncoupled", "-L 8"].map(|flags| home.output(&format!("threshold {flags}")));
    assert!(
        uncoupled.contains("no coupling") && !uncoupled.contains("its ends") && chain.contains("its ends")
    );
}

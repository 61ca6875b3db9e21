//! A sweep analyses the code that it was given, and changes only what is varied.

use serde_json::{Value, json};

use crate::support::Home;

const MATRICES: &str = "protograph=[[2,1,3,1,1],[1,2,1,2,2]]|[[1,2,1,0,2],[2,1,1,3,1]]";

fn column(rows: &Value, name: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[name].clone()).collect()
}

#[test]
fn a_varied_matrix_keeps_its_unsent_columns() {
    let home = Home::new();
    let alone = home.json("threshold --protograph [[1,2,1,0,2],[2,1,1,3,1]] --punctured-columns 5");
    for flags in ["ar4ja", "--punctured-columns 5", "ar4ja --punctured-columns 5", "--vary unsent=5"] {
        let rows = home.json(&format!("sweep {flags} --vary {MATRICES}"));
        assert_eq!(column(&rows, "punctured_columns"), json!(["5", "5"]), "{flags}");
        assert_eq!((&rows[1]["rate"], &rows[1]["threshold"]), (&json!(0.75), &alone["threshold"]), "{flags}");
    }
    let frames = home.json(&format!("simulate ar4ja -M 50 --frames 1 --vary {MATRICES}"));
    assert_eq!(column(&frames, "transmitted"), json!([40, 40]));
    assert!(home.refusal("sweep ar4ja --vary protograph=[3,3]").contains("'5' is outside 1 to 2"));
}

#[test]
fn a_variation_that_would_give_up_the_ensemble_is_refused() {
    let home = Home::new();
    let cases = [
        ("sweep ar4ja --vary lambda=3:1|4:1", "no lambda to vary"),
        ("figure ar4ja --vary rho=6:1|7:1 -o f.svg", "no rho to vary"),
        ("simulate ar4ja --vary lambda=3:1|4:1", "no lambda to vary"),
        ("sweep --vary protograph=[3,3],[4,4]", "separate the matrices to sweep with |"),
        ("sweep --vary protograph=b1.txt|b2.txt", "only --protograph takes a file"),
        ("sweep irregular --vary dc=6,7", "no dc to vary"),
        ("sweep ar4ja --vary ensemble=protograph,regular", "only a regular ensemble"),
        ("sweep irregular --vary ensemble=regular", "only a regular ensemble"),
        ("sweep --vary lambda=3:1 --vary ensemble=protograph", "only a regular ensemble"),
        ("sweep --vary w=2,3 --vary protograph=[3,3]", "no width to vary"),
    ];
    for (arguments, cause) in cases {
        assert!(home.refusal(arguments).contains(cause), "{arguments}");
    }
}

#[test]
fn both_distributions_together_may_replace_a_matrix() {
    let (home, degrees) = (Home::new(), "--vary lambda=3:1|4:1 --vary rho=7:1");
    assert_eq!(home.json(&format!("sweep ar4ja {degrees}")), home.json(&format!("sweep {degrees}")));
}

#[test]
fn the_order_of_the_variations_changes_no_point() {
    let home = Home::new();
    let pairs = [("dv=3", "ensemble=protograph"), ("dc=7", "lambda=3:1"), ("unsent=1", "protograph=[3,3,3]")];
    for (first, second) in pairs {
        let sweep = |a, b| home.json(&format!("sweep -L 0 -w 1 --vary {a} --vary {b}"));
        assert_eq!(sweep(first, second), sweep(second, first));
    }
}

#[test]
fn whatever_is_set_aside_is_noted() {
    let home = Home::new();
    home.write("widths.ron", "(half_length: 4, sweep: [\"w=2..3\", \"dv=3,4\"])");
    let cases = [
        ("sweep -L 0 --dv 5 --vary lambda=3:1", "the varied lambda takes the place of the dv"),
        ("sweep -L 9 --vary protograph=[3,3]", "half_length does not apply"),
        ("sweep ar4ja --protograph [3,3] --vary puncture=0", "unsent columns went with its matrix"),
        ("sweep ar4ja --dv 3 --vary L=0", "degrees replace the preset's matrix"),
        ("figure widths.ron textbook --channel bec --protograph [3,3] -o f.svg", "sweep does not fit"),
    ];
    for (arguments, note) in cases {
        assert!(home.output(arguments).contains(note), "{arguments}");
    }
    assert_eq!(column(&home.json("sweep widths.ron --uncoupled"), "width"), json!([1, 1]));
}

#[test]
fn a_large_chain_is_checked_against_the_length_that_it_will_have() {
    let home = Home::new();
    home.write("b.txt", format!("{}\n", "1 ".repeat(30)).repeat(15));
    let chain = "paper-punctured --protograph b.txt --protograph b.txt";
    assert!(home.refusal(&format!("run {chain}")).contains("past the limit"));
    assert_eq!(home.json(&format!("run {chain} -L 5"))["half_length"], 5);
    let rows = home.json(&format!("sweep {chain} --vary L=4,5 --vary e=0.9"));
    assert_eq!(column(&rows, "half_length"), json!([4, 5]));
}

#[test]
fn a_saved_sweep_gives_its_table_whatever_was_edited_after_it() {
    let home = Home::new();
    home.write(
        "mine.ron",
        r#"(dc: 9, half_length: 0, width: 1, sweep: ["dv=3,4"], swept_from: (half_length: 0, width: 1))"#,
    );
    let (saved, typed) = (home.json("sweep mine.ron"), home.json("sweep uncoupled --vary dv=3,4"));
    assert_eq!(
        [&saved[0]["threshold"], &saved[1]["threshold"]],
        [&typed[0]["threshold"], &typed[1]["threshold"]]
    );
    assert_eq!(home.json("sweep mine.ron --vary dv=3")[0]["dc"], 9);

    home.write("idle.ron", r#"(sweep: ["window=7,8"], swept_from: (window_iter: 50))"#);
    assert_eq!(column(&home.json("sweep idle.ron"), "window_iter"), json!([50, 50]));
}

#[test]
fn a_flag_holds_although_only_a_varied_setting_has_a_use_for_it() {
    let home = Home::new();
    home.write("noisy.ron", r#"(channel: "awgn", half_length: 0, width: 1)"#);
    let cases = [
        ("sweep --window-iter 50 --vary window=8", "window_iter", 50.0),
        ("rates --phase 45 --vary channel=gaussian", "phase", 45.0),
        ("sweep noisy.ron --samples 2000 --vary method=exact", "samples", 2000.0),
    ];
    for (command, field, value) in cases {
        assert_eq!(home.json(command)[0][field], value, "{command}");
    }
}

//! The sliding window in each command.

use serde_json::json;

use crate::{
    figures::texts,
    support::{Home, assert_near, number},
};

#[test]
fn a_run_gives_its_latency_and_why_it_failed() {
    let home = Home::new();
    let fields = |flags: &str| {
        let run = home.json(&format!("run {flags}"));
        json!(
            ["outcome", "iterations", "latency", "first_miss", "shortfall", "max_iter"]
                .map(|name| &run[name])
        )
    };
    assert_eq!(fields("--window 12 -e 0.45"), json!(["decoded", 2580, 12, null, null, null]));
    assert_eq!(fields("window-loses"), json!(["stuck", 588, 12, -24, "fell-behind", null]));
    assert_eq!(fields("window-loses --window 500 --window-iter 100")[2], 49);
    assert_eq!(fields("window-loses --window none")[5], 20_000);
    assert!(home.output("run window-holds --window 5").contains("the window is too short for the target"));
}

#[test]
fn sweeps_vary_the_window_and_shards_of_different_windows_do_not_merge() {
    let home = Home::new();
    let rows = home.json("sweep --vary window=none,12");
    assert_eq!(
        json!([rows[0]["latency"], rows[1]["latency"], rows[1]["window_iter"]]),
        json!([null, 12, 20])
    );
    assert_near(number(&rows[1]["threshold"]), 0.458_288, 3e-6, "the reference value");
    home.output("sweep --window 8 --vary window_iter=5,50 -L 9 --output windows.svg");
    assert!(home.read("windows.svg").contains("window 8"));

    for command in ["sweep --vary w=2,3", "simulate -M 30 --frames 128"] {
        for (shard, iterations) in [(1, 5), (2, 6)] {
            let flags = format!("-L 4 --window 4 --window-iter {iterations} --shard {shard}/2");
            home.write(&format!("{shard}.json"), home.output(&format!("{command} {flags}")));
        }
        assert!(home.refusal("merge 1.json 2.json").contains("settings"));
    }
}

#[test]
fn a_real_code_has_its_latency_in_symbols_and_a_file_is_cut_into_positions() {
    let home = Home::new();
    let flags = "--positions 10 --window 6 -e 0.2 --puncture 0.25 --frames 200";
    let sampled = home.json(&format!("simulate {flags} -w 3 -M 60 --write-alist chain.alist"));
    let given = home.json(&format!("simulate {flags} --code chain.alist"));
    assert_eq!(json!([sampled["latency"], sampled["latency_symbols"]]), json!([6, 270]));
    assert!(
        number(&sampled["erased_bits"]) > 0.0
            && given["note"].as_str().is_none_or(|note| !note.contains("apply"))
    );
    for field in ["erased_bits", "latency_symbols", "positions"] {
        assert_eq!(given[field], sampled[field], "{field}");
    }
    assert!(home.refusal("simulate --code chain.alist --window 6").contains("--positions"));
    assert!(
        home.refusal("simulate --code chain.alist --window 6 --positions 7").contains("7 equal positions")
    );
    assert!(home.refusal("simulate --window 6 --optimal").contains("whole chain"));
}

#[test]
fn what_plays_no_part_is_said() {
    let home = Home::new();
    home.write("idle.ron", "(window: 9, max_iter: 5, W: 3)");
    home.write("flat.ron", r#"(protograph: "[3 3]", positions: 10)"#);
    let cases = [
        ("run idle.ron", "max_iter does not apply under a window"),
        ("run flat.ron", "positions does not apply to this protograph"),
        ("run idle.ron", "W was read as w"),
        ("run --window-iter 5", "window_iter does not apply without a window"),
        ("run --window 9 --max-iter 5", "max_iter does not apply under a window"),
        ("run ar4ja --window 9", "window does not apply to this protograph"),
        ("run uncoupled --window 9", "window does not apply to a single position"),
        ("threshold --window 9 --curve -L 4", "window plays no part in the curve"),
        ("threshold window-holds --curve -L 4", "window plays no part in the curve"),
        ("sweep --vary W=2,3 -L 4", "W was read as w"),
    ];
    for (arguments, note) in cases {
        assert!(home.output(arguments).contains(note), "{arguments}");
    }
    assert!(home.refusal("sweep --vary window_iter=5,6").contains("without a window"));
    assert!(home.refusal("run --window 0").contains("write none"));
}

/// A home with `chain.alist`, of 8 positions.
fn with_chain_file() -> Home {
    let home = Home::new();
    home.output("simulate --dv 3 --positions 8 -w 2 -M 60 --frames 1 --write-alist chain.alist");
    home
}

#[test]
fn the_positions_of_a_file_can_be_varied() {
    let (home, command) = (with_chain_file(), "simulate --code chain.alist -e 0.2 --frames 50 --window 3");
    let rows = home.json(&format!("{command} --vary positions=4,8"));
    assert_eq!(rows[1]["erased_bits"], home.json(&format!("{command} --positions 8"))["erased_bits"]);
    assert_ne!(rows[0]["erased_bits"], rows[1]["erased_bits"]);
}

#[test]
fn a_file_has_the_same_positions_with_and_without_a_window() {
    let home = with_chain_file();
    let command = "simulate --code chain.alist -e 0.2 --frames 10 --positions 8 --vary window=3,none";
    for shard in [1, 2] {
        home.write(&format!("{shard}.json"), home.output(&format!("{command} --shard {shard}/2")));
    }
    assert_eq!(
        home.output("merge 1.json 2.json --format json"),
        home.output(&format!("{command} --format json"))
    );
    home.output(&format!("{command} -o plot.svg"));
    assert!(home.read("plot.svg").contains("frames, window none"));
}

#[test]
fn the_latency_of_a_file_with_unsent_bits_is_said_to_be_a_mean() {
    let (home, command) =
        (with_chain_file(), "simulate --code chain.alist --frames 1 --window 2 --positions 8");
    assert!(home.output(&format!("{command} --punctured-columns 1:240")).contains("evenly spread"));
    assert!(!home.output(command).contains("evenly spread"));
}

#[test]
fn a_figure_in_noise_recommends_the_exact_method_only_without_the_window() {
    let home = Home::new();
    for command in ["run", "simulate -M 60 --frames 1 --vary ebn0=3,4"] {
        home.output(&format!("{command} --channel gaussian --positions 6 -w 2 --window 4 -o plot.svg"));
        assert!(texts(&home.read("plot.svg")).join(" ").contains("without the window"), "{command}");
    }
}

#[test]
fn the_gap_is_laid_on_the_length_or_on_the_iterations_as_changing_each_shows() {
    let (home, chain) = (Home::new(), "threshold --dv 3 -w 3 --positions 50");
    let part = |text: &str, name: &str| -> f64 {
        text.lines()
            .find_map(|line| line.trim().strip_prefix(name)?.split_whitespace().next()?.parse().ok())
            .unwrap()
    };
    let threshold = |flags: &str| home.json(&format!("{chain} {flags}"))["threshold"].as_f64().unwrap();
    let (whole, unlimited) = (threshold("--window 50"), threshold("--max-iter unlimited"));
    for (window, by_length) in [(20, 0.0), (4, whole - threshold("--window 4"))] {
        let text = home.output(&format!("{chain} --window {window}"));
        assert!((part(&text, "window") - by_length).abs() < 1e-6, "{text}");
        assert!((part(&text, "iterations") - (unlimited - whole)).abs() < 1e-6, "{text}");
    }
    assert!((unlimited - whole - 0.02511).abs() < 1e-5 && whole - threshold("--window 4") > 0.01);
}

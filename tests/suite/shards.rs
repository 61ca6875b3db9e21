//! Shards merge to exactly the unsharded result, and a wrong set of them is explained.

use crate::support::Home;

/// Runs the shards, and returns their files' names in reverse.
fn shards(home: &Home, command: &str, count: u32) -> String {
    let run = |number| {
        home.write(&format!("{number}.json"), home.output(&format!("{command} --shard {number}/{count}")))
    };
    (1..=count).rev().map(run).collect::<Vec<_>>().join(" ")
}

const SIMULATE: &str = "simulate --dv 3 --uncoupled -M 96 -e 0.21 --frames 1001";

#[test]
fn merging_gives_the_unsharded_result_to_the_byte() {
    let varied = format!("{SIMULATE} --vary epsilon=0.1,0.25 --real-bits");
    let cases = [
        (SIMULATE, 3),
        (SIMULATE, 18),
        (&varied, 2),
        ("sweep --uncoupled --vary dv=3..5", 2),
        ("sweep --vary e=0.4,0.6", 3),
    ];
    for (command, count) in cases {
        let home = Home::new();
        let files = shards(&home, command, count);
        for format in ["json", "csv", "text"] {
            assert_eq!(
                home.output(&format!("merge {files} --format {format}")),
                home.output(&format!("{command} --format {format}"))
            );
        }
    }
}

#[test]
fn missing_doubled_and_foreign_shards_are_named() {
    let home = Home::new();
    shards(&home, SIMULATE, 4);
    home.write("other.json", home.output(&format!("{SIMULATE} --seed 2 --shard 4/4")));
    home.write("cut.json", &home.read("4.json")[..100]);
    assert!(home.refusal("merge 1.json 3.json").contains("missing shard 2/4, 4/4"));
    assert!(home.refusal("merge 1.json 2.json 2.json 3.json 4.json").contains("shard 2/4 is doubled"));
    assert!(
        home.refusal("merge 1.json 2.json 3.json other.json")
            .contains("other.json (shard 4/4) is from other settings")
    );
    assert!(home.refusal("merge 1.json 2.json 3.json cut.json").contains("cut.json: not the complete JSON"));
}

#[test]
fn a_setting_parts_shards_only_if_it_plays_a_part() {
    let home = Home::new();
    home.output(&format!("{SIMULATE} --write-alist c.alist"));
    let cases = [
        ("sweep --uncoupled --vary dv=3..5", "-e 0.1 -M 7 --seed 3", "--tolerance 1e-3"),
        ("sweep --uncoupled --lambda 2:0.5,8:0.5 --vary target=1e-5,1e-6", "-M 7", "-e 0.2"),
        ("sweep -L 9 --window 8 --vary w=2,3", "--max-iter 5 -w 4", "--window-iter 9"),
        ("sweep --vary e=0.4,0.6", "-M 7 --seed 3 --tolerance 1e-3 --estimate", "--target 1e-3"),
        (SIMULATE, "--max-iter 9 --target 0.1", "-M 98"),
        ("simulate --code c.alist --frames 200", "two-waves -e 0.52 -L 3 --max-iter 9", "--decoder cf"),
    ];
    for (command, idle, relevant) in cases {
        let files = shards(&home, command, 2);
        home.write("1.json", home.output(&format!("{command} {idle} --shard 1/2")));
        assert_eq!(home.json(&format!("merge {files}")), home.json(command), "{idle}");
        home.write("1.json", home.output(&format!("{command} {relevant} --shard 1/2")));
        assert!(home.refusal(&format!("merge {files}")).contains("from other settings"), "{relevant}");
    }
}

#[test]
fn shards_of_the_first_release_join_those_with_other_idle_settings() {
    let home = Home::new();
    let released =
        |name: &str| format!("{}/tests/release/781de8c/shards/{name}.json", env!("CARGO_MANIFEST_DIR"));
    home.write("2.json", home.output("sweep --uncoupled --vary dv=3..5 -e 0.1 --shard 2/2"));
    home.write("1.json", std::fs::read(released("sweep-1")).unwrap());
    let csv = home.output("merge 1.json 2.json --format csv");
    let widths: Vec<_> = csv.lines().map(|line| line.split(',').count()).collect();
    assert_eq!(widths, [widths[0]; 4], "a field that is new since then is left empty");

    // That shard had `--max-iter 500`, which only a shard with the same ties it to the others.
    home.write("1.json", std::fs::read(released("frames-1")).unwrap());
    home.write("2.json", home.output(&format!("{SIMULATE} --shard 2/3")));
    home.write("3.json", home.output(&format!("{SIMULATE} --max-iter 500 --shard 3/3")));
    assert_eq!(home.json("merge 1.json 2.json 3.json"), home.json(SIMULATE));
}

#[test]
fn a_shard_from_before_a_setting_existed_has_its_default() {
    let (home, command) = (Home::new(), "sweep --uncoupled --vary dv=3..5");
    let files = shards(&home, command, 2);
    home.write("1.json", home.read("1.json").replace("\"puncture\": 0.0,", ""));
    home.write("2.json", home.read("2.json").replace("\"positions\": 1,", ""));
    assert!(!home.read("1.json").contains("\"puncture\"") && !home.read("2.json").contains("positions"));
    assert_eq!(home.json(&format!("merge {files}")), home.json(command));
}

#[test]
fn merging_draws_the_plot_of_the_whole_command() {
    let (home, command) = (Home::new(), "simulate -L 8 -M 60 --frames 128 --max-iter 20 --vary e=0.3,0.4");
    home.output(&format!("merge {} --output merged.svg", shards(&home, command, 2)));
    home.output(&format!("{command} --output whole.svg"));
    assert_eq!(home.read("merged.svg"), home.read("whole.svg"));
}

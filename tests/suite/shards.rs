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

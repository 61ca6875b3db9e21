//! The features of the commands, two at a time. Each pair works, or says why it does not.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::support::Home;

/// A short chain with so few iterations that every feature changes what becomes of it.
const BASE: &str = "(dv: 3, dc: 6, half_length: 4, width: 2, epsilon: 0.25, max_iter: 9, variables: 48)";
const MATRICES: &str = "[1,2,1,2;1,0,1,1][1,0,1,0;0,1,0,1]";

struct Feature {
    /// The setting that brings it about, and its value.
    setting: &'static str,
    value: &'static str,
    other_flags: &'static str,
}

const fn feature(setting: &'static str, value: &'static str, other_flags: &'static str) -> Feature {
    Feature { setting, value, other_flags }
}

const FEATURES: [Feature; 8] = [
    feature("window", "4", "--window-iter 3"),
    feature("max_iter", "unlimited", ""),
    feature("positions", "6", ""),
    feature("channel", "gaussian", "--phase 45"),
    feature("method", "exact", "--channel gaussian --phase 45 --samples 1000"),
    feature("protograph", "chain.txt", ""),
    feature("punctured_columns", "1", "--protograph chain.txt"),
    feature("puncture", "0.1", ""),
];

/// Each command, and the fields in which it says what it found.
const COMMANDS: [(&str, &[&str]); 4] = [
    ("run -e 0.35", &["iterations", "min_p_dec"]),
    ("threshold --tolerance 1e-4", &["threshold", "unlimited"]),
    ("simulate --frames 64", &["erased_bits"]),
    ("design --coupled --max-degree 3 -w 2 --rate 0.45", &["puncture", "dc", "threshold"]),
];

impl Feature {
    fn flags(&self) -> String {
        format!("--{} {} {}", self.setting.replace('_', "-"), self.value, self.other_flags)
    }
}

/// A result, or the reason why there is none.
type Answer = Result<Value, String>;

struct Bench {
    home: Home,
    answers: HashMap<String, Answer>,
}

impl Bench {
    fn new() -> Self {
        let home = Home::new();
        home.write("base.ron", BASE);
        home.write("chain.txt", MATRICES);
        Self { home, answers: HashMap::new() }
    }

    fn ask(&mut self, command: &str, flags: &[&str]) -> Answer {
        let mut flags: Vec<_> = flags.iter().flat_map(|flags| flags.split("--")).map(str::trim).collect();
        flags.retain(|flag| !flag.is_empty());
        flags.sort_unstable();
        flags.dedup();
        let flags: String = flags.iter().map(|flag| format!(" --{flag}")).collect();
        let line = format!("{command} base.ron{flags} --format json");
        let run = || {
            let output = self.home.command(&line).output().unwrap();
            let complaint = String::from_utf8(output.stderr).unwrap();
            match output.status.code() {
                Some(0) => Ok(serde_json::from_slice(&output.stdout).unwrap()),
                Some(2) => Err(complaint),
                status => panic!("{line} ended with {status:?}: {complaint}"),
            }
        };
        self.answers.entry(line.clone()).or_insert_with(run).clone()
    }
}

fn pairs() -> impl Iterator<Item = (&'static Feature, &'static Feature)> {
    let all = FEATURES.iter().flat_map(|first| FEATURES.iter().map(move |second| (first, second)));
    all.filter(|(first, second)| first.setting != second.setting && !first.flags().contains(second.setting))
}

fn findings(result: &Value, fields: &[&str]) -> Value {
    json!(fields.iter().map(|&field| &result[field]).collect::<Vec<_>>())
}

fn names_as_unused(result: &Value, setting: &str) -> bool {
    let clauses = result["note"].as_str().unwrap_or_default().split("; ");
    let mut subjects =
        clauses.filter_map(|clause| clause.split_once(" play").or(clause.split_once(" does not apply")));
    subjects.any(|(subject, _)| subject.contains(setting))
}

#[test]
fn a_second_feature_changes_the_result_or_is_named_in_a_note_or_a_refusal() {
    let (mut bench, mut refusals) = (Bench::new(), Vec::new());
    for (command, fields) in COMMANDS {
        for (first, second) in pairs() {
            let without = bench.ask(command, &[&first.flags(), second.other_flags]);
            match (without, bench.ask(command, &[&first.flags(), &second.flags()])) {
                (_, Err(reason)) => refusals.push(reason),
                (Err(_), Ok(_)) => {}
                (Ok(without), Ok(with)) => {
                    let is_noted = names_as_unused(&with, second.setting);
                    let has_effect = findings(&with, fields) != findings(&without, fields);
                    assert!(has_effect != is_noted, "{command} {} {}: {with}", first.flags(), second.flags());
                }
            }
        }
    }
    refusals.sort();
    refusals.dedup();
    let reasons = ["design finds the ensemble", "goes by matched types", "does not follow a window"];
    for reason in reasons {
        assert_eq!(refusals.extract_if(.., |refusal| refusal.contains(reason)).count(), 1, "{reason}");
    }
    assert_eq!(refusals, [""; 0]);
}

#[test]
fn a_varied_feature_gives_what_its_flag_does() {
    let mut bench = Bench::new();
    for (first, second) in pairs() {
        let value = if second.setting == "protograph" { MATRICES } else { second.value };
        let varied = format!("--vary {}={value}", second.setting);
        let swept = bench.ask("sweep --tolerance 1e-4", &[&first.flags(), second.other_flags, &varied]);
        let single = bench.ask("threshold --tolerance 1e-4", &[&first.flags(), &second.flags()]);
        match (swept, single) {
            (Ok(swept), Ok(single)) => {
                assert_eq!(swept[0]["threshold"], single["threshold"], "{} {varied}", first.flags())
            }
            (Err(reason), Ok(_)) => assert!(reason.contains("does not apply under a window"), "{reason}"),
            (swept, Err(_)) => assert!(swept.is_err(), "{} {varied}", first.flags()),
        }
    }
}

#[test]
fn every_feature_is_sharded_and_drawn_as_it_is_computed_whole() {
    let Bench { home, .. } = Bench::new();
    for command in ["sweep --tolerance 1e-4 --vary decoder=jcf,cf", "simulate --frames 70 --vary e=0.2,0.3"] {
        let mut pictures = vec![];
        for feature in &FEATURES {
            let line = format!("{command} base.ron {}", feature.flags());
            let whole = home.json(&format!("{line} --output whole.svg"));
            for part in [1, 2] {
                home.write(&format!("{part}.json"), home.output(&format!("{line} --shard {part}/2")));
            }
            assert_eq!(home.json("merge 1.json 2.json --output merged.svg"), whole, "{line}");
            assert_eq!(home.read("merged.svg"), home.read("whole.svg"), "{line}");
            if !whole[0]["note"].as_str().is_some_and(|note| note.contains("no part")) {
                assert!(!pictures.contains(&home.read("whole.svg")), "{line}");
                pictures.push(home.read("whole.svg"));
            }
        }
    }
}

#[test]
fn a_design_is_not_sharded_but_its_preset_is() {
    let Bench { home, .. } = Bench::new();
    let design = "design base.ron --coupled --max-degree 3 --positions 6 --window 4";
    assert!(home.refusal(&format!("{design} --shard 1/2")).contains("unexpected argument '--shard'"));
    let found = home.json(&format!("{design} --save mine"));
    home.write("1.json", home.output("sweep mine --vary decoder=jcf --shard 1/1"));
    assert_eq!(home.json("merge 1.json")[0]["threshold"], found["threshold"]);
    assert_eq!(home.json("run mine --output mine.svg")["iterations"], found["iterations"]);
    assert!(home.read("mine.svg").contains("N=6"));
}

#[test]
fn a_flag_that_a_command_has_no_use_for_is_named() {
    let mut bench = Bench::new();
    let cases = [
        ("rates", "--window 4 --dv 4", "dv and window play no part in a rate bound"),
        ("rates", "--gain 2", "gain does not apply to the deep-fade channel"),
        ("run", "--seed 3", "seed plays no part in the evolution"),
        ("threshold", "--epsilon 0.3", "epsilon plays no part in a threshold"),
        ("design --max-degree 3", "--variables 9", "variables plays no part in a design"),
        ("simulate --frames 1", "--target 0.1", "target plays no part in a real code's frames"),
        ("sweep --vary e=0.2", "--estimate", "--estimate play no part in a sweep of runs"),
    ];
    for (command, flags, note) in cases {
        let answer = bench.ask(command, &[flags]).unwrap();
        assert!(answer.to_string().contains(note), "{command} {flags}: {answer}");
    }
}

#[test]
fn a_setting_that_plays_no_part_refuses_no_work() {
    let home = Home::new();
    home.write("exact.ron", "channel: gaussian, method: exact");
    let cases = [
        (
            "simulate --channel gaussian -L 5000 -M 6 --frames 1 --code-iter 1",
            "--method exact",
            "method plays",
        ),
        (
            "simulate --channel gaussian -L 3 -M 6 --window 4",
            "--method exact --samples 1e8",
            "method and samples",
        ),
        ("rates --channel gaussian", "--method exact --window 4", "method and window play"),
        (
            "rates",
            "protograph-chain -L 1e6 --protograph [[[9,9,9,9]],[[1,1,1,1]],[[1,1,1,1]]] -e 0.52",
            "half_length",
        ),
        ("sweep --channel awgn --vary L=0,8 --tolerance 0.01", "--ebn0 2", "ebn0 plays"),
    ];
    for (command, unused, named) in cases {
        let first = |result: Value| result.get(0).cloned().unwrap_or(result);
        let [mut given, mut plain] =
            [unused, ""].map(|flags| first(home.json(&format!("{command} {flags}"))));
        assert!(given["note"].as_str().unwrap().contains(named), "{given}");
        (given["note"], plain["note"]) = (Value::Null, Value::Null);
        assert_eq!(given, plain, "{command}");
    }
    home.output("simulate exact.ron -M 6 --frames 1 --code-iter 1 --vary L=1,5000");
    for command in
        ["run --channel awgn --ebn0 2 -L 0", "threshold exact.ron --window 4", "threshold --ebn0 2"]
    {
        home.refusal(command);
    }
}

//! The two promises, held against what the release 78cf08a added to the one before it.
//!
//! Everything else in this folder came from a build of that commit, or was given to it. Neither those
//! files nor these tests are ever edited. Notes are for people, and were not recorded.

#![allow(clippy::unwrap_used)]

mod library;
#[path = "../meaning.rs"]
mod meaning;
#[path = "../sandbox.rs"]
mod sandbox;

use std::{fs, path::Path};

use meaning::{assert_csv_holds, assert_json_holds, assert_ron_holds};
use sandbox::Sandbox;
use serde::Deserialize;
use serde_json::Value;

const RECORDINGS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/release/78cf08a");

/// The home of someone who has used both releases.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    for folder in ["", "explorations", "matrices", "presets", "shards"] {
        fs::create_dir_all(sandbox.path(folder)).unwrap();
        for name in files_in(folder) {
            fs::copy(Path::new(RECORDINGS).join(&name), sandbox.path(&name)).unwrap();
        }
    }
    sandbox
}

/// Their paths from the folder of the recordings.
fn files_in(folder: &str) -> Vec<String> {
    let paths = Path::new(RECORDINGS).join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files = paths.filter(|path| path.is_file());
    files.map(|path| path.strip_prefix(RECORDINGS).unwrap().to_str().unwrap().into()).collect()
}

/// A command, and what the release made of it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Recording {
    arguments: Vec<String>,
    #[serde(default)]
    status: i32,
    json: Option<Value>,
    csv: Option<String>,
    ron: Option<String>,
    /// JSON whose values may be corrected.
    fields: Option<Value>,
}

fn replay(file: &str) {
    let sandbox = sandbox();
    for recording in sandbox.lines::<Recording>(file) {
        let context = recording.arguments.join(" ");
        let (status, printed) = sandbox.run(&recording.arguments);
        assert_eq!((status, printed.is_empty()), (recording.status, recording.status != 0), "{context}");
        if let Some(json) = &recording.json {
            assert_json_holds(&printed, json, None, &context);
        }
        if let Some(csv) = &recording.csv {
            assert_csv_holds(&printed, csv, &context);
        }
        if let Some(ron) = &recording.ron {
            assert_ron_holds(&printed, ron, &context);
        }
        if let Some(fields) = &recording.fields {
            assert!(has_fields(&serde_json::from_str(&printed).unwrap(), fields), "{context}: {printed}");
        }
    }
}

/// Whether each recorded field is there, and one that had a value has one of the same kind.
fn has_fields(found: &Value, recorded: &Value) -> bool {
    match (found, recorded) {
        (Value::Object(found), Value::Object(recorded)) => recorded
            .iter()
            .all(|(name, recorded)| found.get(name).is_some_and(|found| has_fields(found, recorded))),
        (Value::Array(found), Value::Array(recorded)) => {
            found.len() == recorded.len()
                && found.iter().zip(recorded).all(|(found, recorded)| has_fields(found, recorded))
        }
        (_, Value::Null) => true,
        _ => std::mem::discriminant(found) == std::mem::discriminant(recorded),
    }
}

#[test]
fn a_lost_field_or_value_is_noticed_and_a_changed_one_is_not() {
    let recorded = serde_json::json!({ "rate": 0.5, "window": null });
    let holds = |printed| has_fields(&serde_json::from_str(printed).unwrap(), &recorded);
    assert!(holds(r#"{"rate": 0.4, "window": 3, "note": ""}"#));
    assert!(!holds(r#"{"rate": null, "window": null}"#));
    assert!(!holds(r#"{"rate": 0.5}"#));
}

#[test]
fn windows_even_lengths_unlimited_thresholds_and_matrices_give_their_results() {
    replay("erasures.jsonl");
}

#[test]
fn the_matched_method_and_a_seed_of_the_exact_one_give_their_results() {
    replay("noise.jsonl");
}

#[test]
fn designs_and_results_in_noise_that_may_be_corrected_keep_their_fields() {
    replay("fields.jsonl");
}

#[test]
fn refusals_keep_their_exit_status() {
    replay("refusals.jsonl");
}

#[test]
fn the_curve_of_fixed_points_keeps_its_fields_and_its_least_epsilon() {
    let arguments = ["threshold", "--curve", "--dv=3", "-w3", "-L10", "--format=json"];
    let points: Vec<Value> = serde_json::from_str(&sandbox().output(&arguments)).unwrap();
    let fields = serde_json::json!({ "epsilon": 1.0, "mean_residual": 1.0, "worst_residual": 1.0 });
    assert!(points.iter().all(|point| has_fields(point, &fields)));
    let least = points.iter().map(|point| point["epsilon"].as_f64().unwrap()).fold(1.0, f64::min);
    assert!((least - 0.286685).abs() < 1e-4, "{least}");
}

#[test]
fn saved_presets_and_explorations_open_whole() {
    replay("saved.jsonl");
    let (sandbox, presets) = (sandbox(), files_in("presets"));
    assert_eq!(presets.len(), 8);
    for path in presets {
        let name = Path::new(&path).file_stem().unwrap().to_str().unwrap();
        assert_ron_holds(&sandbox.output(&["presets", "show", name]), &sandbox.read(&path), name);
    }
    let last = sandbox.read(&files_in("explorations")[0]);
    assert_ron_holds(&sandbox.output(&["presets", "show", "last"]), &last, "last");
}

#[test]
fn saved_presets_can_be_renamed_and_deleted() {
    let sandbox = sandbox();
    let saved = sandbox.read("presets/table.ron");
    sandbox.output(&["presets", "rename", "table", "kept"]);
    assert_eq!(sandbox.read("presets/kept.ron"), saved);
    sandbox.output(&["presets", "delete", "kept"]);
    assert!(!sandbox.path("presets/kept.ron").exists() && !sandbox.path("presets/table.ron").exists());
}

#[test]
fn shards_merge_with_each_other_and_with_those_of_today() {
    #[derive(Deserialize)]
    struct Job {
        arguments: Vec<String>,
        shards: Vec<String>,
        json: Value,
    }
    let sandbox = sandbox();
    for Job { mut arguments, shards, json } in sandbox.lines("shards.jsonl") {
        let context = arguments.join(" ");
        let merge = [vec!["merge".to_owned(), "--format=json".to_owned()], shards.clone()].concat();
        assert_json_holds(&sandbox.output(&merge), &json, None, &context);

        arguments.push(format!("--shard=1/{}", shards.len()));
        fs::write(sandbox.path(&shards[0]), sandbox.output(&arguments)).unwrap();
        assert_json_holds(&sandbox.output(&merge), &json, None, &context);
    }
}

/// A later decoder may count other errors, but what was stored still adds up.
#[test]
fn stored_counts_in_noise_add_up() {
    let (sandbox, files) = (sandbox(), ["shards/noisy-frames-1.json", "shards/noisy-frames-2.json"]);
    let parse = |text: String| serde_json::from_str::<Value>(&text).unwrap();
    let merged = parse(sandbox.output(&["merge", "--format=json", files[0], files[1]]));
    for field in ["frames", "frame_errors", "erased_bits"] {
        let sum: u64 = files.iter().map(|file| parse(sandbox.read(file))[field].as_u64().unwrap()).sum();
        assert!(sum > 0 && merged[field] == sum, "{field}");
    }
}

//! The two promises, held against what released builds printed and saved.
//!
//! Everything in the folder `781de8c` came from a build of that commit, or was given to it. Neither
//! those files nor these tests are ever edited: a later release gets a folder of its own.

#![allow(clippy::unwrap_used)]

mod library;
mod meaning;
mod sandbox;

use std::{
    fs::File,
    time::{Duration, SystemTime},
};

use meaning::{assert_csv_holds, assert_json_holds, assert_ron_holds};
use sandbox::Sandbox;
use serde::Deserialize;
use serde_json::Value;

/// A command, and what the release made of it. Text for people is not kept.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Recording {
    arguments: Vec<String>,
    status: i32,
    json: Option<Value>,
    csv: Option<String>,
    ron: Option<String>,
    /// How far a number may stray, where the release gave only an estimate.
    within: Option<f64>,
    #[serde(default)]
    writes: Vec<String>,
}

fn replay(sandbox: &Sandbox, file: &str) {
    for recording in sandbox.lines::<Recording>(file) {
        let context = recording.arguments.join(" ");
        let (status, printed) = sandbox.run(&recording.arguments);
        assert_eq!(status, recording.status, "{context}");
        assert_eq!(printed.is_empty(), status != 0, "{context}");
        if let Some(json) = &recording.json {
            assert_json_holds(&printed, json, recording.within, &context);
        }
        if let Some(csv) = &recording.csv {
            assert_csv_holds(&printed, csv, &context);
        }
        if let Some(ron) = &recording.ron {
            assert_ron_holds(&printed, ron, &context);
        }
        for name in &recording.writes {
            assert!(sandbox.path(name).metadata().unwrap().len() > 0, "{context}");
        }
    }
}

#[test]
fn every_command_gives_its_results() {
    replay(&Sandbox::new(), "commands.jsonl");
}

#[test]
fn refusals_keep_their_exit_status() {
    replay(&Sandbox::new(), "refusals.jsonl");
}

#[test]
fn a_seed_gives_its_code_and_its_frames() {
    let sandbox = Sandbox::new();
    replay(&sandbox, "simulations.jsonl");
    for sampler in ["uncoupled", "coupled", "irregular", "lifted", "lifted-chain"] {
        let recorded = sandbox.read(&format!("codes/{sampler}.alist"));
        assert_eq!(sandbox.read(&format!("{sampler}.alist")), recorded, "{sampler}");
    }
}

#[test]
fn presets_saved_by_the_explorer_open_whole() {
    let sandbox = Sandbox::new();
    replay(&sandbox, "saved.jsonl");
    let files: Vec<_> =
        sandbox.path("presets").read_dir().unwrap().map(|file| file.unwrap().path()).collect();
    assert_eq!(files.len(), 7);
    for path in files {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let saved = std::fs::read_to_string(&path).unwrap();
        assert_ron_holds(&sandbox.output(&["presets", "show", name]), &saved, name);
    }
}

#[test]
fn the_last_two_explorations_open_by_their_names() {
    let sandbox = Sandbox::new();
    for (name, age) in [("last", 60), ("previous", 120)] {
        let path = sandbox.path(&format!("{name}.ron"));
        std::fs::copy(sandbox.path(&format!("state/{name}.ron")), &path).unwrap();
        let saved_at = SystemTime::now() - Duration::from_secs(age);
        File::options().write(true).open(path).unwrap().set_modified(saved_at).unwrap();
    }
    for name in ["last", "previous"] {
        let saved = sandbox.read(&format!("state/{name}.ron"));
        assert_ron_holds(&sandbox.output(&["presets", "show", name]), &saved, name);
    }
}

#[test]
fn presets_typed_by_hand_mean_what_they_meant() {
    #[derive(Deserialize)]
    struct Typed {
        typed: String,
        ron: String,
    }
    let sandbox = Sandbox::new();
    for Typed { typed, ron } in sandbox.lines("typed.jsonl") {
        std::fs::write(sandbox.path("typed.ron"), &typed).unwrap();
        assert_ron_holds(&sandbox.output(&["presets", "show", "./typed.ron"]), &ron, &typed);
    }
}

#[test]
fn shards_merge_with_each_other_and_with_those_of_today() {
    #[derive(Deserialize)]
    struct Job {
        arguments: Vec<String>,
        shards: Vec<String>,
        json: Value,
    }
    let sandbox = Sandbox::new();
    for Job { mut arguments, shards, json } in sandbox.lines("shards.jsonl") {
        let context = arguments.join(" ");
        let mut merge = vec!["merge".to_owned(), "--format=json".to_owned()];
        merge.extend(shards.iter().cloned());
        assert_json_holds(&sandbox.output(&merge), &json, None, &context);

        arguments.push(format!("--shard=1/{}", shards.len()));
        std::fs::write(sandbox.path(&shards[0]), sandbox.output(&arguments)).unwrap();
        assert_json_holds(&sandbox.output(&merge), &json, None, &context);
    }
}

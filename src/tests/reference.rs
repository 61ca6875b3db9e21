//! Values computed by programs that share no code with relaywave.

use std::{collections::HashMap, path::Path};

use rayon::prelude::*;
use serde_json::Value;

use super::support::{assert_near, settings};
use crate::{
    analysis::Search,
    evolution::{Evolution, Literal, Signal, instruction_sets},
    finite::{Code, Simulation},
    model::{Setting, Settings},
};

pub type Row = HashMap<String, String>;

pub fn rows(csv: &str) -> Vec<Row> {
    csv::Reader::from_reader(csv.as_bytes()).deserialize().map(Result::unwrap).collect()
}

pub fn settings_of(row: &Row) -> Settings {
    let mut given: Vec<(Setting, _)> = row
        .iter()
        .filter(|(_, value)| !value.is_empty())
        .filter_map(|(name, value)| Some((name.parse().ok()?, value)))
        .collect();
    given.sort_by_key(|(setting, _)| Setting::ALL.iter().position(|other| other == setting));
    given
        .into_iter()
        .fold(Settings::default(), |settings, (setting, value)| settings.with(setting, value).unwrap())
}

#[test]
fn profiles_agree_on_every_engine() {
    for case in
        serde_json::from_str::<Vec<HashMap<String, Value>>>(include_str!("../../tests/data/profiles.json"))
            .unwrap()
    {
        let text = |value: &Value| value.as_str().map_or(value.to_string(), String::from);
        let settings = settings_of(&case.iter().map(|(name, value)| (name.clone(), text(value))).collect());
        let (iterations, mut literal) = (case["iterations"].as_u64().unwrap(), Literal::new(&settings));
        (0..iterations).for_each(|_| literal.step());
        let mut profiles = vec![
            (0..settings.coupled().sites().count)
                .flat_map(|site| literal.distribution(site, Signal::Output).probabilities())
                .collect::<Vec<_>>(),
        ];
        for (_, level) in instruction_sets() {
            let mut evolution = Evolution::on(level, &settings);
            evolution.advance_to(iterations);
            profiles.push(evolution.profile().into_iter().flat_map(|p| p.probabilities()).collect());
        }
        let expected = serde_json::from_value::<Vec<Vec<f64>>>(case["p_out"].clone()).unwrap().concat();
        for profile in profiles {
            assert_eq!(profile.len(), expected.len());
            profile
                .iter()
                .zip(&expected)
                .for_each(|(&found, &expected)| assert_near(found, expected, 1e-9, &settings));
        }
    }
}

#[test]
fn runs_agree_exactly() {
    rows(include_str!("../../tests/data/runs.csv")).par_iter().for_each(|row| {
        let mut evolution = Evolution::new(&settings_of(row));
        assert_eq!(evolution.finish().name(), row["outcome"], "{row:?}");
        if let Ok(iterations) = row["iterations"].parse::<u64>() {
            assert_eq!(evolution.iteration(), iterations, "{row:?}");
        }
    });
}

#[test]
fn wave_speeds_agree() {
    let cases = [
        ("channel=bec & dv=3 & w=4 & e=0.47", 0.1120),
        ("", 0.1022),
        ("dv=9 & dc=10 & L=10000 & w=100 & e=0.88", 0.2885),
    ];
    for (changes, speed) in cases {
        let mut evolution = Evolution::new(&settings(changes));
        evolution.finish();
        assert_near(evolution.wave_speed().unwrap(), speed, 1e-4, changes);
    }
}

fn check_thresholds(rows: &[Row], search: &Search, within: f64) {
    assert!(!rows.is_empty());
    rows.par_iter().with_max_len(1).for_each(|row| {
        let found = search.run(&settings_of(row)).unwrap();
        assert_eq!(found.threshold.is_none(), row["threshold"] == "none", "{row:?}");
        let limits = found.limits;
        let values = [
            ("threshold", found.threshold, within),
            ("rate", Some(limits.rate), 1e-6),
            ("saturated", limits.saturated, 3e-6),
            ("bound", limits.bound, 3e-6),
        ];
        for (name, value, within) in values {
            if let Some(expected) = row.get(name).and_then(|text| text.parse().ok()) {
                assert_near(value.unwrap(), expected, within, (name, row));
            }
        }
    });
}

#[test]
fn thresholds_agree() {
    check_thresholds(&rows(include_str!("../../tests/data/thresholds.csv")), &Search::default(), 3e-6);
}

#[test]
fn thresholds_under_a_window_agree() {
    check_thresholds(&rows(include_str!("../../tests/data/windows.csv")), &Search::default(), 3e-6);
}

#[test]
fn irregular_and_protograph_thresholds_agree() {
    check_thresholds(&rows(include_str!("../../tests/data/ensembles.csv")), &Search::default(), 5e-5);
}

#[test]
fn the_papers_unpunctured_points_agree() {
    check_thresholds(&rows(include_str!("../../tests/data/paper.csv"))[..7], &Search::default(), 3e-6);
}

#[test]
#[ignore = "slow; CI runs it on the release build"]
fn the_papers_whole_figure_agrees_confirmed_and_estimated() {
    let rows = rows(include_str!("../../tests/data/paper.csv"));
    check_thresholds(&rows, &Search::default(), 3e-6);
    check_thresholds(&rows, &Search::default().estimate(true), 2e-5);
}

pub fn check_frames(row: &Row, code: &Code) {
    let frames = row["frames"].parse::<u64>().unwrap();
    let tally = Simulation::default().max_frames(frames).run(code, &settings_of(row)).unwrap();
    let failed: f64 = row["failed"].parse().unwrap();
    assert_near(
        tally.frame_errors as f64,
        failed,
        4.0 * (failed * (1.0 - failed / frames as f64)).sqrt(),
        row,
    );
}

#[test]
fn frame_errors_of_the_wimax_code_agree() {
    let rows = rows(include_str!("../../tests/data/frames.csv"));
    let wimax = rows.iter().filter(|row| row["code"].starts_with("WIMAX"));
    assert_eq!(
        wimax.inspect(|row| check_frames(row, &Code::read("tests/data/wimax-576.qc").unwrap())).count(),
        3
    );
}

#[test]
#[ignore = "needs the alist files of aff3ct/configuration_files in the folder that RELAYWAVE_CODES names"]
fn frame_errors_of_the_public_codes_agree() {
    let folder = std::env::var("RELAYWAVE_CODES").unwrap();
    for table in
        [include_str!("../../tests/data/frames.csv"), include_str!("../../tests/data/noisy-frames.csv")]
    {
        for row in rows(table) {
            check_frames(&row, &Code::read(Path::new(&folder).join(&row["code"])).unwrap());
        }
    }
}

#[test]
fn chains_of_an_even_length_have_their_published_thresholds() {
    for (positions, threshold) in [(4, 0.63526), (6, 0.55736), (10, 0.50460)] {
        let chain = settings(&format!("channel=bec & protograph=[1 1] [1 1] [1 1] & positions={positions}"));
        assert_near(Search::default().run(&chain).unwrap().threshold.unwrap(), threshold, 1e-5, positions);
    }
}

#[test]
fn unlimited_thresholds_agree() {
    rows(include_str!("../../tests/data/unlimited.csv")).par_iter().for_each(|row| {
        let (settings, expected) = (settings_of(row), row["threshold"].parse().unwrap());
        let found = Search::default().run(&settings.edit().unlimited().build().unwrap()).unwrap();
        assert!(found.by_fixed_points, "{row:?}");
        assert!((found.threshold.unwrap()..found.fails_at.unwrap()).contains(&expected), "{row:?} {found:?}");
        assert_near(found.threshold.unwrap(), expected, 1e-6, row);

        let limited = Search::default().run(&settings).unwrap();
        assert_eq!((limited.unlimited, limited.unlimited_estimated), (found.threshold, false), "{row:?}");
    });
}

//! Population dynamics, against the plain version and against independent values.

use rayon::prelude::*;

use super::{UNCOUPLED, extremes, gaussian};
use crate::{
    analysis::Search,
    evolution::{Evolution, Outcome, PlainPopulations, Signal, Timeline, instruction_sets},
    model::{PopulationSize, Setting, Settings, title},
    tests::{
        reference::{Row, rows, settings_of},
        support::{assert_near, settings},
    },
};

fn exact(changes: &str) -> Settings {
    gaussian(&format!("method=exact & {changes}"))
}

fn residuals(run: &Evolution) -> Vec<f64> {
    (0..run.sites().count).map(|site| run.worst_residual(site..site + 1)).collect()
}

#[test]
#[ignore = "slow; CI runs it on the release build"]
fn every_kind_of_ensemble_follows_the_plain_populations() {
    let cases = [
        "dv=3 & L=2 & w=3 & sigma=0.95 & phase=45",
        "dv=3 & N=4 & w=2 & sigma=0.7 & decoder=cf & puncture=0.1",
        "lambda=node 0:0.05,2:0.4,3:0.3,7:0.25 & rho=5:0.5,7:0.5 & L=1 & w=2 & sigma=0.8 & gain=0.8 & decoder=df",
        "channel=rayleigh & dv=3 & L=0 & w=1 & sigma=0.7 & gain=1.5",
        "channel=awgn & protograph=[0 0 1 0 2; 1 1 0 1 3; 1 2 0 2 1] & punctured_columns=5 & sigma=0.85",
        "protograph=[2 1] [1 2] & L=1 & sigma=0.95 & phase=70",
    ];
    cases.into_par_iter().for_each(|changes| {
        let settings = exact(&format!("samples=50000 & {changes}"));
        let (mut fast, mut plain) = (Evolution::new(&settings), PlainPopulations::new(&settings));
        for iteration in 0..=4 {
            let worst = |columns: &Vec<f64>| columns.iter().copied().fold(0.0, f64::max);
            let expected = if fast.sites().are_positions {
                plain.residuals.iter().map(worst).collect()
            } else {
                plain.residuals.concat()
            };
            assert_eq!(expected.len(), fast.sites().count);
            for (found, expected) in residuals(&fast).into_iter().zip(expected) {
                // The difference of two such runs has a deviation of up to 0.004.
                assert_near(found, expected, 0.015, (changes, iteration));
            }
            fast.step();
            plain.step();
        }
    });
}

#[test]
fn a_population_starts_as_the_matched_types() {
    for changes in ["phase=30 & gain=0.7", "decoder=cf & puncture=0.2", "channel=rayleigh", "channel=awgn"] {
        let settings = exact(&format!("{UNCOUPLED} & {changes}"));
        let (start, matched) =
            (Evolution::new(&settings), Evolution::new(&settings.edit().matched().build().unwrap()));
        for signal in Signal::ALL {
            let [found, expected] = [&start, &matched].map(|run| run.distribution(0, signal).probabilities());
            found
                .into_iter()
                .zip(expected)
                .for_each(|(found, expected)| assert_near(found, expected, 0.012, (changes, signal)));
        }
    }
}

#[test]
fn a_right_angle_makes_two_independent_decoders() {
    let after = |changes: &str| {
        let mut run = Evolution::new(&exact(&format!("{UNCOUPLED} & sigma=0.95 & {changes}")));
        run.advance_to(30);
        run.residual()
    };
    let one = after("channel=awgn");
    assert!(one > 0.1);
    assert_near(after("phase=90"), 2.0 * one * (1.0 - one), 0.003, "jcf");
    assert_near(after("phase=90 & decoder=df"), 1.0 - (1.0 - one).powi(2), 0.003, "df");
}

#[test]
fn a_seed_gives_one_run_on_every_instruction_set_and_in_a_timeline() {
    let settings = exact("lambda=3:0.5,4:0.5 & L=2 & w=2 & sigma=1 & samples=2000");
    let shown = |run: &Evolution| (residuals(run), Signal::ALL.map(|signal| run.distribution(1, signal)));
    let after = |mut run: Evolution| {
        run.advance_to(5);
        shown(&run)
    };
    let mut timeline = Timeline::new(&settings, false);
    assert!(timeline.seek(12, &mut || true) && timeline.seek(5, &mut || true));
    for (name, level) in instruction_sets() {
        assert_eq!(after(Evolution::on(level, &settings)), shown(timeline.current()), "{name}");
    }
    // Users keep their seeds.
    assert_near(timeline.current().residual(), 0.296_108, 1e-6, "seed 1");
    assert_ne!(after(Evolution::new(&settings.with(Setting::Seed, 2).unwrap())), shown(timeline.current()));
}

#[test]
fn no_sigma_and_no_gain_spoils_a_population() {
    for settings in extremes(&format!("{UNCOUPLED} & method=exact & samples=1000 & phase=40")) {
        let mut run = Evolution::new(&settings);
        run.advance_to(30);
        let values = Signal::ALL.into_iter().flat_map(|signal| run.distribution(0, signal).probabilities());
        assert!(values.chain([run.residual()]).all(|p| (0.0..=1.0).contains(&p)), "{}", title::of(&settings));
        let is_heard = settings.sigma() == Some(0.01) && settings.get(Setting::Gain).as_deref() != Some("0");
        let is_clear = settings.sigma() != Some(1.0) && settings.channel().name() != "rayleigh";
        assert!(!is_clear || (run.outcome() == Some(Outcome::Decoded)) == is_heard, "{settings:?}");
    }
}

#[test]
fn the_stated_memory_covers_the_messages() {
    for changes in ["L=3 & w=4", "N=6 & decoder=cf", "protograph=[2 1] [0 2] & L=2"] {
        let settings = exact(&format!("samples=50000 & {changes}"));
        let held = Evolution::new(&settings).bytes() as f64 / f64::from(1 << 20);
        assert!(
            (held..held + 5.0).contains(&(PopulationSize::of(&settings).mib() as f64)),
            "{changes}: {held}"
        );
    }
}

fn check_run(row: &Row) {
    let mut row = row.clone();
    row.extend(
        [("channel", "gaussian"), ("method", "exact"), ("max_iter", "300")]
            .map(|(a, b)| (a.into(), b.into())),
    );
    let mut run = Evolution::new(&settings_of(&row));
    assert_eq!(run.finish() == Outcome::Decoded, row["outcome"] == "decoded", "{row:?}");
    if row["outcome"] == "decoded" {
        let expected: f64 = row["iterations"].parse().unwrap();
        assert_near(run.iteration() as f64, expected, 0.1 * expected, row);
    }
}

#[test]
fn exact_runs_agree() {
    rows(include_str!("../../../tests/data/noisy-runs.csv")).par_iter().for_each(check_run);
}

#[test]
fn exact_thresholds_agree() {
    rows(include_str!("../../../tests/data/noisy-thresholds.csv")).par_iter().for_each(|row| {
        let settings = settings_of(row).edit().half_length(0).width(1).exact(30_000).build().unwrap();
        assert_near(
            Search::default().run(&settings).unwrap().sigma.unwrap(),
            row["sigma"].parse().unwrap(),
            0.005,
            row,
        );
    });
}

/// The first three are from Ryan and Lin. The last is an Eb/N0 of 1.752 dB, from Johnson's tables.
#[test]
#[ignore = "slow; CI runs it on the release build"]
fn published_thresholds_in_noise_lie_within_the_uncertainty() {
    let cases = [(3, 6, 0.881), (4, 8, 0.838), (3, 5, 1.009), (3, 9, 0.7078)];
    for seed in 1..=3 {
        cases.into_par_iter().for_each(|(dv, dc, sigma)| {
            let changes =
                format!("channel=awgn & dv={dv} & dc={dc} & L=0 & w=1 & method=exact & seed={seed}");
            let found = Search::default().run(&settings(&changes)).unwrap();
            let uncertainty = found.sigma_uncertainty.unwrap();
            assert!(uncertainty <= 0.003);
            assert_near(found.sigma.unwrap(), sigma, uncertainty + 1e-9, changes);
        });
    }
}

#[test]
#[ignore = "slow; CI runs it on the release build"]
fn a_chains_threshold_in_noise_is_the_same_for_other_populations() {
    let found = |changes: &str| {
        Search::default().run(&exact(&format!("dv=3 & L=12 & w=3 & decoder=cf & {changes}"))).unwrap()
    };
    let (usual, larger) = (found("seed=1"), found("seed=2 & samples=60000"));
    assert_near(usual.sigma.unwrap(), larger.sigma.unwrap(), usual.sigma_uncertainty.unwrap(), "σ");
    // The reference runs decode at 0.765.
    assert!(usual.sigma > Some(0.765) && usual.threshold < usual.limits.bound);
}

//! Runs that jump, against the same runs taken through every iteration.

use fearless_simd::Level;
use proptest::{prelude::*, sample::select};
use rayon::prelude::*;

use super::{
    strategies::{components, conditions, deaf_conditions, degrees, draw},
    support::{LOPSIDED, assert_near, settings},
};
use crate::{
    evolution::{Evolution, Outcome},
    model::Settings,
};

/// Holds the jumping run to the full one, and returns it.
fn check_against_full(settings: &Settings) -> Evolution {
    let (mut jumping, mut full) = (Evolution::new(settings), Evolution::new(settings).every_iteration(true));
    assert_eq!(jumping.finish(), full.finish(), "{settings:?}");
    assert_eq!(full.jumped(), 0);
    let iterations = full.iteration() as f64;
    assert_near(jumping.iteration() as f64, iterations, (1e-5 * iterations).max(1.0), settings);
    jumping
}

/// Some seeded `cases`, each a chain of 1000 to 3000 positions.
fn drawn(count: u32, cases: impl Strategy<Value = String>) -> Vec<Settings> {
    let chain = |(positions, changes)| settings(&format!("N={positions} & max_iter=3e5 & {changes}"));
    draw(count, (1000..3000, cases).prop_map(chain))
}

fn check_cases(count: u32, cases: impl Strategy<Value = String>) -> Vec<Evolution> {
    drawn(count, cases).par_iter().map(check_against_full).collect()
}

/// The share of the `runs` that jumped, and ended with `outcome`.
fn share(runs: &[Evolution], outcome: Outcome) -> f64 {
    let has_it = |run: &&Evolution| run.jumped() > 0 && run.outcome() == Some(outcome);
    runs.iter().filter(has_it).count() as f64 / runs.len() as f64
}

fn coupling() -> impl Strategy<Value = String> {
    let protographs =
        ["[1 1] [1 1] [1 1]", "[2 2] [1 1]", "[2 1] [1 2]", "[1 1] [0 0] [2 2]", "[1 2] [1 0] [1 1]"];
    prop_oneof![
        (3..12).prop_map(|width| format!("dv=3 & dc=6 & w={width}")),
        select(protographs.to_vec()).prop_map(|components| format!("protograph={components}")),
    ]
}

#[test]
fn one_wave() {
    let case = |(coupling, e)| format!("channel=bec & {coupling} & e={e}");
    assert!(share(&check_cases(40, (coupling(), 0.44..0.484).prop_map(case)), Outcome::Decoded) > 0.9);
}

/// Near e = 1/3 the XOR comes first, and both bits follow at their own speed or not at all.
#[test]
fn two_waves_under_every_decoder() {
    for decoder in ["jcf", "cf", "df"] {
        let case = |(e, width)| format!("dv=3 & dc=5 & w={width} & e={e} & decoder={decoder}");
        let runs = check_cases(30, (0.30..0.35, 3..8).prop_map(case));
        assert!(share(&runs, Outcome::Decoded) > 0.5, "{decoder}");
    }
}

/// The wave of the XOR crosses the chain, and leaves one of both bits stuck at its end.
#[test]
fn a_wave_that_runs_ahead_of_a_stuck_one() {
    let case = |(coupling, e)| format!("channel=e,0,0,(1-e)*0.8,(1-e)*0.2 & {coupling} & e={e} & decoder=df");
    assert!(share(&check_cases(20, (coupling(), 0.44..0.48).prop_map(case)), Outcome::Stuck) > 0.8);
}

/// With w = 2 the wave limps from one position to the next, and stops at e = 0.565046.
#[test]
fn a_wave_that_narrow_coupling_pins() {
    let runs = check_cases(24, (0.55..0.568).prop_map(|e| format!("w=2 & e={e}")));
    assert!(share(&runs, Outcome::Decoded) > 0.5);
    assert!(runs.iter().any(|run| run.outcome() == Some(Outcome::Stuck)));
}

/// The uncoupled threshold is 0.4294398. Just below it the middle collapses, before the waves arrive or after.
#[test]
fn a_creeping_middle() {
    let offsets =
        (select(vec![-1.0, -1.0, 1.0]), 3.5..7.5).prop_map(|(side, digits)| side * 0.1_f64.powf(digits));
    let case = |(coupling, offset): (_, f64)| {
        format!("channel=bec & {coupling} & L=8000 & e={}", 0.429_439_814 + offset)
    };
    let runs = check_cases(30, (coupling(), offsets).prop_map(case));
    assert!(runs.iter().all(|run| run.outcome() == Some(Outcome::Decoded)));
    assert!(runs.iter().any(|run| run.jumped() > 0) && runs.iter().any(|run| run.jumped() == 0));
}

#[test]
fn asymmetric_channels() {
    let case = |(e, width, decoder)| format!("channel={LOPSIDED} & e={e} & w={width} & decoder={decoder}");
    let runs = check_cases(40, (0.31..0.54, 2..12, select(vec!["jcf", "df", "cf"])).prop_map(case));
    assert!(share(&runs, Outcome::Decoded) > 0.3);
}

/// Any ensemble on any channel, just below its threshold, where it has a wave if it ever does.
#[test]
fn whatever_ensemble_has_a_wave() {
    let ensembles = prop_oneof![
        (degrees(8), degrees(12), 2..9)
            .prop_map(|(lambda, rho, w)| format!("lambda={lambda} & rho={rho} & w={w}")),
        components().prop_map(|components| format!("protograph={components}")),
    ];
    let conditions = prop_oneof![4 => conditions(), 1 => deaf_conditions()];
    let case = |(conditions, ensemble, target): (_, _, f64)| {
        let changes = format!("{conditions} & {ensemble} & target={target}");
        let short = settings(&format!("{changes} & L=30 & max_iter=400"));
        let found = crate::Search::default().tolerance(1e-3).unwrap().run(&short).unwrap();
        format!("{changes} & max_iter=3e4 & e={}", found.threshold.unwrap_or(short.epsilon()))
    };
    let runs = check_cases(100, (conditions, ensembles, select(vec![1e-5, 1e-2, 1e-12])).prop_map(case));
    assert!(share(&runs, Outcome::Decoded) > 0.05);
}

#[test]
fn a_limit_at_the_last_iteration_gives_the_outcome_of_the_full_run() {
    for changes in ["L=3000", "L=400 & w=2 & e=0.5649", "dv=3 & dc=5 & L=2000 & w=4 & e=0.31 & decoder=df"] {
        let unlimited = check_against_full(&settings(&format!("{changes} & max_iter=1e7")));
        assert!(unlimited.jumped() > unlimited.iteration() / 2, "{changes}");
        for limit in unlimited.iteration() - 3..=unlimited.iteration() + 3 {
            check_against_full(&settings(&format!("{changes} & max_iter={limit}")));
        }
    }
}

#[test]
fn a_run_that_jumps_to_its_limit_has_its_wave_where_the_full_run_has() {
    for changes in ["L=4000", "protograph=[2 1] [1 2] & N=5000 & e=0.27"] {
        let settings = settings(&format!("{changes} & max_iter=9000"));
        let (jumping, mut full) = (check_against_full(&settings), Evolution::new(&settings));
        full.advance_to(9000);
        assert!(jumping.jumped() > 5000 && jumping.outcome() == Some(Outcome::IterationLimit));
        assert_near(
            jumping.iterations_needed().unwrap() / full.iterations_needed().unwrap(),
            1.0,
            0.01,
            changes,
        );
        for (found, expected) in jumping.profile().into_iter().zip(full.profile()) {
            assert_near(found.probabilities()[0], expected.probabilities()[0], 2e-3, changes);
        }
    }
}

/// Checks of degree 1 decode these from one end, or both, at a position in each iteration.
#[test]
fn a_wave_that_is_a_sheer_step_is_not_left_behind() {
    for components in ["[3; 1] [1; 1]", "[1; 3; 3] [1; 3; 1] [1; 2; 1]", "[1] [2]"] {
        let run = check_against_full(&settings(&format!("protograph={components} & L=2000 & e=1")));
        assert_eq!(run.outcome(), Some(Outcome::Decoded), "{components}");
    }
}

#[test]
fn the_speed_is_that_of_the_wave_that_decodes_first() {
    let two_waves = "dv=3 & dc=5 & w=4 & e=0.32";
    for changes in ["", two_waves, &format!("{two_waves} & decoder=df"), "protograph=[2 2] [1 1] & e=0.27"] {
        let settings = settings(&format!("{changes} & L=6000 & max_iter=1e6"));
        let (jumping, mut full) =
            (check_against_full(&settings), Evolution::new(&settings).every_iteration(true));
        full.finish();
        assert!(jumping.jumped() > 0, "{changes}");
        assert_near(jumping.wave_speed().unwrap() / full.wave_speed().unwrap(), 1.0, 1e-3, changes);
    }
}

/// The full runs above are folded too. This holds them to the whole chain, at the end of a long way.
#[test]
fn folding_changes_no_count() {
    let case = |(coupling, e, decoder)| format!("{coupling} & e={e} & decoder={decoder}");
    for settings in drawn(24, (coupling(), 0.24..0.3, select(vec!["jcf", "df"])).prop_map(case)) {
        let mut runs =
            [Evolution::new(&settings).every_iteration(true), Evolution::unfolded(Level::new(), &settings)];
        assert_eq!(runs[0].finish(), runs[1].finish(), "{settings:?}");
        assert_near(runs[0].iteration() as f64, runs[1].iteration() as f64, 0.0, &settings);
        for (folded, whole) in runs[0].profile().into_iter().zip(runs[1].profile()) {
            assert_near(folded.probabilities()[4], whole.probabilities()[4], 1e-8, &settings);
        }
    }
}

#[test]
fn interleaved_chains_have_a_period() {
    let cases =
        [("[1 1] [1 1]", 1), ("[1 1] [0 0] [1 1]", 2), ("[1 0; 0 1] [0 1; 1 0]", 2), ("[1 1] [0 0]", 1)];
    for (components, period) in cases {
        assert_eq!(settings(&format!("protograph={components}")).coupled().period(), period, "{components}");
    }
}

#[test]
fn the_mean_residual_of_a_folded_chain_is_that_of_all_its_sites() {
    let long = || Settings::default().edit().half_length(5000);
    let cases = [
        (long(), 1e-12),
        (long().positions(9000), 1e-12),
        (long().epsilon(0.27).protograph(&[[[1, 2]], [[1, 0]], [[1, 1]]], &[]), 1e-12),
        (long().width(400), 1e-4),
    ];
    for (builder, tolerance) in cases {
        let settings = builder.build().unwrap();
        let mut run = Evolution::new(&settings);
        run.advance_to(60);
        let residuals: Vec<_> =
            (0..run.sites().count).map(|site| run.worst_residual(site..site + 1)).collect();
        let plain = residuals.iter().sum::<f64>() / residuals.len() as f64;
        assert!(plain > 0.01 && (run.mean_residual() / plain - 1.0).abs() < tolerance, "{settings:?}");
    }
}

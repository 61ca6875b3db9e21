//! The sliding window against its plain version, and what is said when it fails.

use proptest::prelude::*;

use super::{
    strategies::{components, conditions, deaf_conditions, degrees},
    support::{LOPSIDED, assert_near, seeded, settings},
};
use crate::{
    analysis::{Search, Shortfall},
    evolution::{Evolution, LiteralWindow, Outcome, Signal, Timeline, instruction_sets},
    model::{Distribution, Settings},
};

#[track_caller]
fn assert_alike(found: Distribution, expected: Distribution, context: impl std::fmt::Debug) {
    for (found, expected) in found.probabilities().into_iter().zip(expected.probabilities()) {
        assert_near(found, expected, 1e-9, &context);
    }
}

/// Compares all signals at the start, around the first move, on the way and at the end.
fn check_against_literal(settings: &Settings) {
    let window = settings.window().unwrap();
    let (each, all) = (window.iterations, window.total_iterations());
    let mut stops = [0, 1, each, each + 1, all / 2, all - 1, all, all + 3];
    stops.sort_unstable();
    let mut runs: Vec<_> =
        instruction_sets().into_iter().map(|(_, level)| Evolution::on(level, settings)).collect();
    let (mut literal, mut reached) = (LiteralWindow::new(settings), 0);
    for stop in stops {
        (std::mem::replace(&mut reached, stop)..stop).for_each(|_| literal.step());
        runs.iter_mut().for_each(|run| run.advance_to(stop));
        for (site, signal) in (0..window.chain).flat_map(|site| Signal::ALL.map(|signal| (site, signal))) {
            let expected = literal.distribution(site, signal);
            for run in &runs {
                assert_alike(run.distribution(site, signal), expected, (stop, site, signal, settings));
            }
        }
        let residuals: Vec<_> =
            (0..window.chain).map(|site| runs[0].worst_residual(site..site + 1)).collect();
        assert_eq!(runs[0].residual(), residuals.iter().copied().fold(0.0, f64::max));
        assert_near(runs[0].mean_residual() * window.chain as f64, residuals.iter().sum(), 1e-9, settings);
        assert_eq!(runs[0].outcome().is_some(), stop >= all);
    }
    assert_eq!(Evolution::new(settings).finish() == Outcome::Decoded, literal.decodes(), "{settings:?}");
}

fn windows() -> impl Strategy<Value = String> {
    (2..30, prop_oneof![1..4, 1..12, 1..45], prop_oneof![4 => 1..8, 1 => 1..60])
        .prop_map(|(positions, window, each)| format!("N={positions} & window={window} & window_iter={each}"))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn random_chains(
        conditions in prop_oneof![4 => conditions(), 1 => deaf_conditions()],
        ensemble in prop_oneof![
            (2..7, 2..12).prop_map(|(dv, dc)| format!("dv={dv} & dc={dc}")),
            (degrees(12), degrees(12)).prop_map(|(lambda, rho)| format!("lambda={lambda} & rho={rho}")),
        ],
        width in prop_oneof![1..6, 1..14],
        window in windows(),
    ) {
        check_against_literal(&settings(&format!("{conditions} & {ensemble} & w={width} & {window}")));
    }

    #[test]
    fn protograph_chains(
        conditions in prop_oneof![4 => conditions(), 1 => deaf_conditions()],
        components in components().prop_filter("a chain", |components| components.contains("][")),
        unsent in any::<bool>(),
        window in windows(),
    ) {
        let all_sent = format!("{conditions} & protograph={components} & {window}");
        let punctured = settings(&all_sent).with("unsent".parse().unwrap(), 1).ok().filter(|_| unsent);
        check_against_literal(&punctured.unwrap_or(settings(&all_sent)));
    }
}

#[test]
fn waves_that_are_held_and_lost_are_those_of_the_plain_window() {
    let faint = "channel=xor-bec & lambda=3:0.5,6:0.5 & rho=2:0.4,9:0.6";
    for ensemble in ["", &format!("channel={LOPSIDED}"), "protograph=[1 1] [1 1] [1 1]", faint] {
        for epsilon in [0.25, 0.42, 0.5] {
            check_against_literal(&settings(&format!("{ensemble} & N=40 & window=10 & e={epsilon}")));
        }
    }
}

#[test]
fn a_settled_window_jumps_to_the_same_end() {
    let cases = [
        ("e=0.45", Outcome::Decoded),
        ("e=0.5", Outcome::Stuck),
        ("protograph=[1 1] [1 1] [1 1] & e=0.25", Outcome::Decoded),
        ("protograph=[1 1] [0 0] [1 1] [0 0] [1 1] & e=0.2", Outcome::Decoded),
        ("channel=bec & dv=3 & w=3 & window=4 & window_iter=500 & e=0.37", Outcome::Stuck),
    ];
    for (changes, outcome) in cases {
        let settings = settings(&format!("L=500 & window=12 & {changes}"));
        let (mut jumping, mut full) =
            (Evolution::new(&settings), Evolution::new(&settings).every_iteration(true));
        assert_eq!((jumping.finish(), full.finish()), (outcome, outcome), "{changes}");
        assert!(jumping.jumped() > jumping.iteration() / 2 && full.jumped() == 0, "{changes}");
        assert_eq!((jumping.iteration(), jumping.first_miss()), (settings.max_iter(), full.first_miss()));
        for (found, expected) in jumping.profile().into_iter().zip(full.profile()) {
            assert_alike(found, expected, changes);
        }
    }
}

/// Just above the threshold the wave slips back so slowly that a short chain ends before it is lost.
#[test]
fn a_slow_slip_is_not_taken_for_a_settled_window() {
    let chain = |length| settings(&format!("channel=bec & dv=3 & w=3 & window=6 & target=0.1 & N={length}"));
    let [short, long] = [30, 3000].map(|length| Search::default().run(&chain(length)).unwrap());
    assert!(long.threshold < short.threshold);
    for (epsilon, decodes) in [(long.threshold, true), (long.fails_at, false)] {
        let at_edge = chain(3000).edit().epsilon(epsilon.unwrap()).build().unwrap();
        let outcome = Evolution::new(&at_edge).every_iteration(true).finish();
        assert_eq!(outcome == Outcome::Decoded, decodes);
    }
}

#[test]
fn a_timeline_reaches_any_iteration_across_rests_and_jumps() {
    let settings = settings("L=300 & window=12 & window_iter=400 & e=0.45");
    let mut timeline = Timeline::new(&settings, false);
    for iteration in [390, 395, 150_001, 20, 240_399, 77_777] {
        assert!(timeline.seek(iteration, &mut || true));
        let mut straight = Evolution::new(&settings);
        straight.advance_to(iteration);
        assert_eq!(
            (timeline.current().iteration(), timeline.current().window()),
            (iteration, straight.window())
        );
        for (found, expected) in timeline.current().profile().into_iter().zip(straight.profile()) {
            assert_alike(found, expected, iteration);
        }
    }
    let means: Vec<_> = timeline.history().iterations().map(|row| timeline.history().mean(row)).collect();
    assert!(timeline.head().jumped() > 0 && means.len() > 200);
    assert!(means[..200].is_sorted_by(|a, b| a > b), "each row of the history has its own placement");
}

#[test]
fn a_failure_is_laid_on_what_would_cure_it() {
    let cases = [
        ("window=12 & e=0.45", None),
        ("e=0.9", None),
        ("window=20 & e=0.5", Some(Shortfall::SlowStart)),
        ("window=20 & e=0.56", Some(Shortfall::FellBehind)),
        ("window=129 & e=0.5772", Some(Shortfall::NoWave)),
        ("window=5 & window_iter=1000 & e=0.5", Some(Shortfall::TooShort)),
        ("window=40 & window_iter=1000 & e=0.59", Some(Shortfall::NoWave)),
    ];
    for (changes, shortfall) in cases {
        assert_eq!(Shortfall::of(&settings(changes), &()).unwrap(), shortfall, "{changes}");
    }
}

#[test]
fn the_misses_are_counted_also_where_a_settled_window_jumps() {
    for changes in ["window=20 & e=0.5", "window=12 & e=0.47", "window=5 & window_iter=50 & e=0.5"] {
        let settings = settings(&format!("L=400 & {changes}"));
        let mut run = Evolution::new(&settings);
        run.finish();
        let has_missed = |&site: &usize| run.worst_residual(site..site + 1) >= settings.target();
        let missed: Vec<_> = (0..run.sites().count).filter(has_missed).collect();
        let misses = run.misses().unwrap();
        assert!(run.jumped() > 0, "{changes}");
        assert_eq!(
            [misses.first, misses.last, misses.count],
            [missed[0], missed[missed.len() - 1], missed.len()]
        );
    }
}

#[test]
fn the_limit_plays_no_part_and_the_cost_of_the_window_is_told() {
    let found = |changes| Search::default().run(&settings(changes)).unwrap();
    let windowed = found("window=12");
    assert_eq!(
        (found("max_iter=3 & window=12"), found("max_iter=unlimited & window=12")),
        (windowed, windowed)
    );
    assert_eq!(windowed.unlimited, found("max_iter=unlimited").threshold);
}

/// Random cases seldom decode slowly, and only then does an engine that rests too early show it. The lengths put
/// the end of the window at each place in a vector.
#[test]
fn every_short_window_on_a_slowly_decoding_chain_is_the_plain_one() {
    for conditions in ["channel=bec & e=0.4", "e=0.23", &format!("channel={LOPSIDED} & e=0.25")] {
        for (width, window) in (1..=3).flat_map(|width| (1..=9).map(move |window| (width, window))) {
            let chain = format!("dv=3 & N=10 & w={width} & window={window}");
            check_against_literal(&settings(&format!("{conditions} & {chain}")));
        }
    }
}

#[test]
fn without_coupling_every_window_has_the_threshold_of_its_iterations() {
    let threshold = |changes: &str| {
        let settings = settings(&format!("channel=bec & dv=3 & w=1 & {changes}"));
        Search::default().run(&settings).unwrap().threshold.unwrap()
    };
    assert_near(threshold("L=0 & max_iter=20"), 0.409647, 1e-6, "no window");
    for window in [1, 2, 3, 4, 5, 8, 129] {
        assert_near(threshold(&format!("window={window}")), 0.409647, 1e-6, window);
    }
}

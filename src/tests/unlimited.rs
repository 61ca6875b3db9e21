//! Thresholds from fixed points, against real runs without a limit.

use proptest::{prelude::*, sample::select};
use rayon::prelude::*;

use super::{
    strategies::draw,
    support::{LOPSIDED, assert_near, settings},
};
use crate::{
    analysis::{Curve, Search, Threshold},
    evolution::{Evolution, Outcome},
};

/// Finds the threshold to 1e-5, and makes a run a step beyond each of its ends.
fn check_against_runs(changes: &str) -> Threshold {
    let settings = settings(&format!("{changes} & max_iter=unlimited"));
    let found = Search::default().tolerance(1e-5).unwrap().run(&settings).unwrap();
    let outcome =
        |e: f64| Evolution::new(&settings.edit().epsilon(e.clamp(0.0, 1.0)).build().unwrap()).finish();
    if let Some((decodes, fails)) = found.threshold.zip(found.fails_at) {
        assert_eq!(
            [outcome(decodes - 1e-5), outcome(fails + 1e-5)],
            [Outcome::Decoded, Outcome::Stuck],
            "{changes}"
        );
    }
    found
}

#[test]
fn real_runs_decode_just_below_it_and_get_stuck_just_above() {
    let protographs = ["[1 1] [1 1] [1 1]", "[2 2] [1 1]", "[2 1] [1 2]", "[2 2 2] [0 0 0] [2 2 2]"];
    let ensemble = prop_oneof![
        2 => (3..7, 1..6, 2..6).prop_map(|(dv, extra, w)| format!("dv={dv} & dc={} & w={w}", dv + extra)),
        1 => (5..10, 2..5).prop_map(|(dv, w)| format!("lambda=2:0.1,3:0.3,{dv}:0.6 & rho=7:1 & w={w}")),
        1 => select(protographs.to_vec()).prop_map(|components| format!("protograph={components}")),
    ];
    let channel = select(vec!["deep-fade", "bec", "adder", "xor-bec", LOPSIDED]);
    let cases = (ensemble, channel, select(vec!["jcf", "jcf", "cf", "df"]), select(vec![3, 8, 14, 100, 301]));
    let check = |(ensemble, channel, decoder, positions): &(String, &str, &str, i32)| {
        check_against_runs(&format!("{ensemble} & channel={channel} & decoder={decoder} & N={positions}"))
    };
    let found: Vec<_> = draw(40, cases).par_iter().map(check).collect();
    assert!(found.iter().filter(|found| found.by_fixed_points).count() * 8 > found.len() * 5);
}

#[test]
fn a_trough_just_below_a_step_of_the_scan_is_found() {
    let short = "channel=bec & N=3 & lambda=2:0.1,3:0.2,6:0.7 & rho=7:1 & w=2";
    assert!(check_against_runs(short).by_fixed_points);
}

#[test]
fn a_protograph_chain_gets_through_from_its_better_end() {
    let [one_way, other_way] = ["[3 3] [1 1]", "[1 1] [3 3]"]
        .map(|components| check_against_runs(&format!("channel=bec & protograph={components} & L=50")));
    assert!(one_way.by_fixed_points && one_way.threshold == other_way.threshold);
}

/// Its trough lies 1.5e-6 below the saturated threshold, and on a short end is lifted to just that.
#[test]
fn a_slight_wiggle_is_not_taken_for_saturation() {
    let chain = settings("protograph=[2 2] [1 1] & max_iter=unlimited");
    assert_eq!(Search::default().run(&chain).unwrap().fails_at, Some(0.286_636));
    assert_eq!(Evolution::new(&chain.edit().epsilon(0.286_636).build().unwrap()).finish(), Outcome::Stuck);
}

/// Next to the limit of stability, the front is faint and hundreds of positions wide.
#[test]
fn a_very_wide_front_is_found_on_a_longer_end() {
    let found = check_against_runs("channel=bec & lambda=2:0.45,3:0.2,7:0.35 & rho=6:1 & w=4 & L=500");
    assert!(found.by_fixed_points);
}

#[test]
#[ignore = "slow; CI runs it on the release build"]
fn awkward_protograph_chains_are_settled_by_fixed_points() {
    for changes in [
        // Two unlike fronts in a short chain.
        "channel=bec & protograph=[1 1 1] [2 1 2] & L=20",
        "channel=adder & decoder=cf & protograph=[1 1] [1 2] & N=25",
        // Two interleaved chains.
        "channel=bec & protograph=[2 2] [0 0] [1 1] & L=30",
        // One end never starts a wave.
        "protograph=[2 1 2 1; 2 1 1 1] [2 1 2 1; 2 1 0 0] [1 1 1 1; 1 2 1 2] & punctured_columns=1 & N=100",
    ] {
        assert!(check_against_runs(changes).by_fixed_points, "{changes}");
    }
}

#[test]
fn runs_stand_in_where_no_front_sets_the_threshold() {
    for changes in
        ["L=0 & w=1", "protograph=[1 2 0; 0 3 1]", "lambda=1:0.02,3:0.98 & L=10", "dv=2 & dc=4 & L=4"]
    {
        let found = check_against_runs(changes);
        assert!(!found.by_fixed_points && found.fails_at.is_some(), "{changes}");
    }
}

#[test]
fn a_search_with_a_limit_tells_what_it_would_find_without() {
    for changes in ["L=10000", "L=0 & w=1 & max_iter=30", "L=20000 & decoder=df", "w=2"] {
        let limited = Search::default().run(&settings(changes)).unwrap();
        let unlimited = Search::default().run(&settings(&format!("{changes} & max_iter=unlimited"))).unwrap();
        assert_eq!(
            (limited.unlimited, limited.unlimited_estimated),
            (unlimited.threshold, false),
            "{changes}"
        );
        assert!(
            limited.threshold <= limited.unlimited
                && unlimited.gaps(crate::model::Gauge::Epsilon).schedule == Some(0.0),
            "{changes}"
        );
    }
}

/// Uncoupled, it is x = e·(1 − (1 − x)^5)^2, and the residual is e·(1 − (1 − x)^5)^3.
#[test]
fn the_curve_of_one_position_is_the_known_one() {
    let curve = Curve::of(&settings("channel=bec & dv=3 & L=0 & w=1")).unwrap();
    let points: Vec<_> = curve.all().collect();
    assert!(curve.points.len() > 50 && points[0].epsilon == 1.0);
    for point in &points {
        let from_check = (point.worst_residual / point.epsilon).cbrt();
        assert_near(1.0 - (1.0 - from_check).powf(0.2), point.epsilon * from_check.powi(2), 1e-7, point);
    }
    assert_near(points.iter().map(|point| point.epsilon).fold(1.0, f64::min), 0.429_44, 2e-5, "least");
}

#[test]
fn the_curve_of_a_narrow_chain_wiggles_once_in_each_position() {
    let Curve { positions, points, .. } = Curve::of(&settings("w=2")).unwrap();
    let is_trough = |[a, b, c]: &&[crate::evolution::FixedPoint; 3]| b.epsilon < a.epsilon.min(c.epsilon);
    let deepest =
        points.array_windows().filter(is_trough).filter(|[_, b, _]| (b.epsilon - 0.565_046).abs() < 1e-3);
    assert_near(deepest.count() as f64, (positions / 2) as f64, 3.0, "troughs");
}

#[test]
fn a_search_with_a_limit_does_not_wait_long_for_the_threshold_without() {
    // Bits of degree 2 set this one, and the whole of a long chain creeps near it.
    let unstable =
        settings("channel=adder & protograph=[1 1] [0 1] [1 1] & punctured_columns=1 & L=200 & max_iter=200");
    let count = crate::analysis::Counter::new(&(), u64::MAX);
    let found = Search::default().watched(&unstable, &count).unwrap();
    assert!(found.unlimited_estimated && found.unlimited >= found.threshold);
    assert!(count.iterations() < 300_000, "{}", count.iterations());
}

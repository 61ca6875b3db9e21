//! The threshold search where success is odd, and against plain bisection.

use proptest::prelude::*;

use super::support::{assert_near, seeded, settings};
use crate::{
    analysis::Search,
    evolution::{Evolution, Outcome},
    model::{Setting, Settings},
};

fn decodes(settings: &Settings, epsilon: f64) -> bool {
    Evolution::new(&settings.with(Setting::Epsilon, epsilon).unwrap()).finish() == Outcome::Decoded
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_bracket_is_real_and_is_the_one_that_bisection_finds(
        channel in proptest::sample::select(&["deep-fade", "bec", "adder", "independent"][..]),
        (dv, extra, half_length, width) in (2..7, 1..8, 0..24, 1..7),
        max_iter in proptest::sample::select(&[1, 7, 100, 3000][..]),
    ) {
        let dc = dv + extra;
        let settings = settings(&format!("channel={channel} & dv={dv} & dc={dc} & L={half_length} & w={width} & max_iter={max_iter}"));
        let found = Search::default().run(&settings).unwrap();
        let threshold = found.threshold.unwrap();
        prop_assert_eq!(found.sigma, None);
        prop_assert!(decodes(&settings, threshold));
        let Some(fails_at) = found.fails_at else {
            prop_assert_eq!(threshold, 1.0);
            return Ok(());
        };
        prop_assert!(!decodes(&settings, fails_at) && fails_at > threshold && fails_at - threshold <= 1e-6);
        let (mut low, mut high) = (0.0_f64, 1.0);
        for _ in 0..22 {
            let middle = low.midpoint(high);
            *(if decodes(&settings, middle) { &mut low } else { &mut high }) = middle;
        }
        assert_near(threshold, low, 1e-6, &settings);
    }
}

#[test]
fn jumps_change_no_threshold() {
    for changes in ["L=2000 & max_iter=5000", "L=500 & w=3", "protograph=[2 2] [1 1] & N=600 & max_iter=3000"]
    {
        let ends =
            |search: Search| search.run(&settings(changes)).map(|found| (found.threshold, found.fails_at));
        assert_eq!(ends(Search::default()).unwrap(), ends(Search::default().every_iteration(true)).unwrap());
    }
}

#[test]
fn the_highest_window_of_success_is_found() {
    // The erasure probability is 0.5 − 0.1·cos(20e), and (3,6) decodes below 0.42944.
    let wavy = settings("channel=0.5-0.1*cos(20*e), 0, 0, 0, 0.5+0.1*cos(20*e) & dv=3 & L=0 & w=1");
    let last_edge = (6.0 * std::f64::consts::PI + ((0.5 - 0.429_44) / 0.1_f64).acos()) / 20.0;
    assert_near(Search::default().run(&wavy).unwrap().threshold.unwrap(), last_edge, 3e-6, "wavy");
}

#[test]
fn everything_or_nothing_may_decode() {
    let ends = |changes| {
        Search::default().run(&settings(changes)).map(|found| (found.threshold, found.fails_at)).unwrap()
    };
    assert_eq!(ends("channel=1-e, 0, 0, 0, e"), (Some(1.0), None));
    assert_eq!(ends("channel=0.9, 0, 0, 0, 0.1"), (None, None));
    assert_eq!(ends("channel=xor-bec & decoder=df & L=2000"), (None, None));
}

#[test]
fn a_threshold_that_the_target_sets_is_marked() {
    let causes = |changes: &str| {
        let found = Search::default().run(&settings(changes)).unwrap();
        (found.set_by_target, found.error_floor)
    };
    assert_eq!(causes("protograph=[1 2 0; 0 3 1]"), (true, true));
    assert_eq!(causes("protograph=[1 2 1; 2 0 0] & max_iter=2000"), (true, true));
    assert_eq!(causes("lambda=1:0.02,3:0.98 & L=0 & w=1"), (true, true));
    assert_eq!([causes("protograph=[3 3]"), causes("")], [(false, false); 2]);
    // Bits of degree 2 make these unstable. In the last, the bit of degree 1 is put right by its check.
    for ensemble in
        ["dv=2 & dc=8 & L=0 & w=1", "dv=2 & dc=8 & L=0 & w=1 & target=0.01", "protograph=[2 2 2 0; 0 0 1 1]"]
    {
        assert_eq!(causes(&format!("channel=bec & {ensemble}")), (true, false), "{ensemble}");
    }
}

/// On the erasure channel, (3,6) has the BP threshold 0.42944 and the MAP threshold 0.48815, and the bound is 1 − rate.
#[test]
fn each_gap_has_the_size_of_its_cause() {
    let gaps = |changes: &str| {
        let settings = settings(&format!("channel=bec & dv=3 & {changes}"));
        let gaps = Search::default().run(&settings).unwrap().gaps(crate::model::Gauge::Epsilon);
        ([gaps.degrees, gaps.chain, gaps.schedule].map(Option::unwrap), settings)
    };
    let ([degrees, chain, limit], _) = gaps("L=0 & w=1");
    assert_near(degrees, 0.5 - 0.488_15, 1e-5, "degrees");
    assert_near(chain, 0.488_15 - 0.429_44, 1e-5, "no coupling");
    assert_near(limit, 0.0, 2e-6, "an ample limit");

    // This chain saturates, so it loses only the rate at its ends.
    let ([degrees, chain, limit], short_of_time) = gaps("L=16 & w=3 & max_iter=300");
    assert_near(degrees, 0.5 - 0.488_15, 1e-5, "degrees");
    assert_near(chain, 0.5 - short_of_time.rate(), 1e-5, "the ends");
    let reached =
        (4000..).map(|step| f64::from(step) * 1e-4).find(|&epsilon| !decodes(&short_of_time, epsilon));
    assert_near(limit, 0.488_15 - reached.unwrap(), 1.1e-4, "the limit");
}

#[test]
fn no_chain_is_predicted_to_pass_the_limit_of_stability() {
    // Decoding is unstable once 0.5 · 3.5 times the erasure probability passes 1. On `adder` that is (1 + e)/2.
    for (conditions, stable_to) in [("channel=bec", 4.0 / 7.0), ("channel=adder & decoder=df", 1.0 / 7.0)] {
        let ensemble = "lambda=2:0.5,8:0.5 & rho=4:0.5,5:0.5 & L=100 & w=10";
        let found = Search::default().run(&settings(&format!("{conditions} & {ensemble}"))).unwrap();
        assert_near(found.limits.saturated.unwrap(), stable_to, 3e-3, conditions);
        assert_near(found.limits.saturated.unwrap(), found.threshold.unwrap(), 3e-3, conditions);
    }
}

/// It recovers the XOR up to 0.2836, and both messages from about 0.341 on.
#[test]
fn a_sliver_of_success_is_found_if_the_settings_own_e_lies_in_it() {
    let code = "lambda=2:0.5139,3:0.0293,4:0.079,5:0.119,6:0.0021,7:0.0017,8:0.255 & rho=5:0.8312,6:0.1688";
    let found =
        |epsilon| Search::default().run(&settings(&format!("{code} & L=0 & w=1 & e={epsilon}"))).unwrap();
    assert_near(found(0.32).threshold.unwrap(), 0.283_634, 2e-6, "outside");
    let inside = found(0.345);
    assert_near(inside.threshold.unwrap(), 0.35, 1e-4, "inside");
    assert!(inside.fails_at.unwrap() - inside.threshold.unwrap() < 1e-6);
}

#[test]
fn no_gap_is_negative() {
    use crate::{files::Point, model::Gauge};

    // This code decodes only in a narrow interval around 0.35, and its potential must show that too.
    let narrow = settings(
        "e=0.35 & L=0 & w=1 & lambda=2:0.5139,3:0.0293,4:0.079,5:0.119,6:0.0021,7:0.0017,8:0.255 & rho=5:0.8312,6:0.1688",
    );
    let found = Search::default().run(&narrow).unwrap();
    assert!(found.threshold > Some(0.35) && found.limits.saturated >= found.threshold, "{found:?}");
    let gaps = found.gaps(Gauge::Epsilon);
    assert!(gaps.degrees > Some(0.0) && gaps.chain >= Some(0.0));

    let beyond_bound = settings("channel=bec & dv=2 & dc=100 & L=0 & w=1 & target=0.1");
    for settings in [&beyond_bound, &settings("L=0")] {
        let gaps = Search::default().run(settings).unwrap().gaps(Gauge::Epsilon);
        assert_eq!([gaps.degrees, gaps.chain, gaps.schedule], [None, None, Some(0.0)]);
    }
    assert_eq!(Point::searched(beyond_bound, Some(0.1), None).gap(Gauge::Epsilon), None);
}

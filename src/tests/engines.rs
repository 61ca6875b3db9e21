//! The fast engines against the literal recursion, on every instruction set of this machine.

use proptest::prelude::*;

use super::{
    strategies::{components, conditions, deaf_conditions, degrees},
    support::{LOPSIDED, assert_near, seeded, settings},
};
use crate::{
    evolution::{Evolution, Literal, Outcome, Signal, instruction_sets},
    model::{Setting, Settings},
};

/// Compares the profiles after each of the ascending `stops`.
fn check_against_literal(settings: &Settings, stops: &[u64]) {
    let mut engines: Vec<_> =
        instruction_sets().into_iter().map(|(name, level)| (name, Evolution::on(level, settings))).collect();
    let (mut literal, mut reached) = (Literal::new(settings), 0);
    for &stop in stops {
        (std::mem::replace(&mut reached, stop)..stop).for_each(|_| literal.step());
        let sites = 0..settings.coupled().sites().count;
        let places = sites.flat_map(|site| {
            [Signal::Output, Signal::ToCheck, Signal::ToVariable].map(|signal| (site, signal))
        });
        let expected: Vec<_> =
            places.map(|(site, signal)| (site, signal, literal.distribution(site, signal))).collect();
        for (name, evolution) in &mut engines {
            evolution.advance_to(stop);
            for &(site, signal, expected) in &expected {
                for (found, expected) in evolution
                    .distribution(site, signal)
                    .probabilities()
                    .into_iter()
                    .zip(expected.probabilities())
                {
                    assert_near(found, expected, 1e-9, (&name, stop, signal, settings));
                }
            }
            // A chain looks for its worst position only at its centre.
            let worst = expected
                .iter()
                .step_by(3)
                .map(|&(_, _, p)| settings.decoder().residual(p))
                .fold(0.0, f64::max);
            assert!(evolution.residual() > worst - 1e-9, "{name} hides an undecoded position: {settings:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn regular_chains(
        conditions in conditions(),
        (dv, dc) in prop_oneof![8 => (2..10, 2..14), 1 => (2..40, 2..60)],
        positions in prop_oneof![1..6, 1..180],
        width in prop_oneof![1..6, 1..45],
    ) {
        check_against_literal(&settings(&format!("{conditions} & dv={dv} & dc={dc} & N={positions} & w={width}")), &[0, 1, 2, 9, 60]);
    }

    #[test]
    fn irregular_chains(conditions in conditions(), lambda in degrees(20), rho in degrees(24), positions in 1..60, width in 1..9) {
        let changes = format!("{conditions} & lambda={lambda} & rho={rho} & N={positions} & w={width}");
        check_against_literal(&settings(&changes), &[0, 1, 7, 40]);
    }

    #[test]
    fn protographs(conditions in conditions(), components in components(), positions in 1..16, unsent in any::<bool>()) {
        let mut settings = settings(&format!("{conditions} & protograph={components} & N={positions}"));
        settings = settings.with(Setting::PuncturedColumns, 1).ok().filter(|_| unsent).unwrap_or(settings);
        check_against_literal(&settings, &[0, 1, 7, 30]);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    /// Between the uncoupled and the coupled threshold, where most of a long chain is at rest.
    #[test]
    fn long_chains_with_still_stretches(e in 0.31..0.54, half_length in 200..400, width in 2..12) {
        let changes = format!("channel={LOPSIDED} & e={e} & L={half_length} & w={width}");
        check_against_literal(&settings(&changes), &[100, 500, 1500]);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Long enough to be folded, and run until the folds have had to move.
    #[test]
    fn folded_chains(
        conditions in prop_oneof![3 => conditions(), 1 => deaf_conditions()],
        ensemble in prop_oneof![
            (3..6, 6..9, 1..9).prop_map(|(dv, dc, width)| format!("dv={dv} & dc={dc} & w={width}")),
            components().prop_map(|components| format!("protograph={components}")),
        ],
        positions in 300..700,
    ) {
        check_against_literal(&settings(&format!("{conditions} & {ensemble} & N={positions}")), &[0, 1, 5, 40, 200]);
    }
}

#[test]
fn a_folded_middle_creeps_and_collapses_as_the_whole_one_does() {
    for ensemble in ["dv=3 & w=3", "protograph=[1 1] [1 1] [1 1]"] {
        let chain = settings(&format!("channel=bec & {ensemble} & L=600 & e=0.4293"));
        check_against_literal(&chain, &[50, 150, 170, 180, 190, 220]);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    /// Long enough for rounding to grow from 1e-16 to sight, wherever a short check would let it.
    #[test]
    fn protographs_on_deaf_channels(conditions in deaf_conditions(), components in components(), half_length in 0..4, unsent in any::<bool>()) {
        let mut settings = settings(&format!("{conditions} & protograph={components} & L={half_length}"));
        settings = settings.with(Setting::PuncturedColumns, 1).ok().filter(|_| unsent).unwrap_or(settings);
        check_against_literal(&settings, &[10, 30, 120]);
    }

    #[test]
    fn random_chains_on_deaf_channels(conditions in deaf_conditions(), lambda in degrees(9), rho in degrees(5), half_length in 0..12, width in 1..4) {
        let changes = format!("{conditions} & lambda={lambda} & rho={rho} & L={half_length} & w={width}");
        check_against_literal(&settings(&changes), &[10, 30, 120]);
    }
}

#[test]
fn a_check_that_has_degree_2_only_at_the_end_of_a_chain_learns_nothing_unheard() {
    let chain = "protograph=[2 0 0 0;2 0 0 0] [1 2 2 2;1 2 2 2] & L=2";
    let mut evolution = Evolution::new(&settings(&format!("{chain} & channel=e,1-e,0,0,0 & e=0.4")));
    assert_eq!(evolution.finish(), Outcome::Stuck);
    for [_, a, b, xor, both] in evolution.profile().iter().map(|p| p.probabilities()) {
        assert!(a > 0.5 && [b, xor, both] == [0.0; 3]);
    }
}

/// Without this, the comparisons could pass on the portable kernel alone.
#[test]
fn the_vector_instructions_that_every_such_processor_has_are_compared() {
    let names: Vec<_> = instruction_sets().into_iter().map(|(name, _)| name).collect();
    assert_eq!(names.contains(&"NEON"), cfg!(target_arch = "aarch64"));
    assert!(names.contains(&"SSE2") || !cfg!(target_arch = "x86_64"));
}

/// The last check passes the unsent column a trace of about 1e-18, which its double edges then amplify.
#[test]
fn a_trace_of_knowledge_in_an_unsent_column_grows_as_it_should() {
    for channel in ["bec", "xor-bec", "deep-fade"] {
        let matrix = "[2 0; 2 0; 1 60]";
        let settings =
            settings(&format!("channel={channel} & e=0.5 & protograph={matrix} & punctured_columns=1"));
        check_against_literal(&settings, &[5, 30, 35, 40, 45, 80, 120]);
        let mut evolution = Evolution::new(&settings);
        evolution.finish();
        assert!(settings.decoder().residual(evolution.profile()[0]) < 1e-9, "{channel}");
    }
}

#[test]
fn fronts_that_separate_and_meet() {
    check_against_literal(&settings("dv=3 & dc=5 & L=500 & w=4 & e=0.325"), &[300, 900, 1400, 3200]);
    check_against_literal(&settings("dv=3 & L=300 & w=4 & e=0.27"), &[300, 1500, 2200]);
    check_against_literal(&settings("protograph=[1 1] [1 1] [1 1] & L=150 & e=0.27"), &[200, 700, 1300]);
    check_against_literal(&settings("dv=1000 & dc=1000 & L=20 & w=10 & e=0.3"), &[1, 5, 20]);
}

#[test]
fn a_regular_ensemble_gives_the_same_in_every_spelling() {
    let profile = |changes: &str| {
        let mut evolution = Evolution::new(&settings(changes));
        (evolution.finish(), evolution.iteration(), evolution.profile())
    };
    assert_eq!(profile("lambda=x^3 & rho=6:1"), profile(""));
    let (regular, matrix) = (profile("dv=3 & L=0 & w=1 & e=0.245"), profile("protograph=[3 3] & e=0.245"));
    assert_eq!((regular.0, regular.1), (matrix.0, matrix.1));
    regular.2[0]
        .probabilities()
        .into_iter()
        .zip(matrix.2[1].probabilities())
        .for_each(|(a, b)| assert_near(a, b, 1e-9, "protograph"));
}

#[test]
fn rounding_does_not_grow_into_knowledge_at_checks_of_degree_2() {
    for ensemble in [
        "lambda=3:0.3,13:0.7 & rho=2:0.75,6:0.25 & L=0 & w=1",
        "protograph=[1 1 0; 0 1 1; 1 0 1; 2 0 0; 3 3 3]",
    ] {
        for conditions in
            ["channel=xor-bec & e=0.57 & puncture=0.1 & decoder=df", "channel=0.3,0.7,0,0,0", "e=1"]
        {
            let mut evolution = Evolution::new(&settings(&format!("{ensemble} & {conditions}")));
            assert_eq!(
                (evolution.finish(), evolution.residual() > 0.999),
                (Outcome::Stuck, true),
                "{ensemble} {conditions}"
            );
        }
    }
}

#[test]
fn slow_is_not_stuck() {
    let cases = [
        // Degree-2 nodes just inside the stability limit of 1/3, on their way to the smallest target.
        "channel=bec & dv=2 & dc=4 & L=0 & w=1 & e=0.3333 & target=1e-12 & max_iter=1e7",
        "channel=bec & protograph=[2 2] & e=0.3333 & target=1e-12 & max_iter=1e7",
        // A wave of one position in 10,000 iterations.
        "L=32 & e=0.57703 & max_iter=1e7",
    ];
    for changes in cases {
        let mut evolution = Evolution::new(&settings(changes));
        assert_eq!(evolution.finish(), Outcome::Decoded, "{changes}");
        assert!(evolution.iteration() > 5000, "{changes}");
    }
}

#[test]
fn a_run_at_its_limit_knows_what_it_would_need() {
    for (changes, limit) in [
        ("", 300),
        ("dv=6 & dc=10 & L=4000 & w=100 & e=0.43", 6000),
        ("protograph=[1 1] [1 1] [1 1] & e=0.28", 600),
    ] {
        let (mut whole, mut cut) = (
            Evolution::new(&settings(changes)),
            Evolution::new(&settings(&format!("{changes} & max_iter={limit}"))),
        );
        assert_eq!((whole.finish(), cut.finish()), (Outcome::Decoded, Outcome::IterationLimit));
        assert_near(cut.iterations_needed().unwrap() / whole.iteration() as f64, 1.0, 0.05, changes);
    }
}

#[test]
fn without_a_travelling_front_there_is_no_speed() {
    for changes in ["e=0.6", "e=0.1", "L=0 & w=1 & e=0.2", "w=1 & e=0.29"] {
        let mut evolution = Evolution::new(&settings(changes));
        evolution.finish();
        assert_eq!(evolution.wave_speed(), None, "{changes}");
    }
}

#[test]
fn bits_in_no_check_count_in_the_rate_and_stay_erased() {
    let idle = settings("lambda=node 0:0.25,3:0.75 & rho=6:1 & channel=bec & e=0.2 & L=0 & w=1");
    assert_eq!(idle.rate(), 0.625);
    let mut evolution = Evolution::new(&idle);
    assert_eq!(evolution.finish(), Outcome::Stuck);
    assert_near(evolution.residual(), 0.25 * 0.2, 1e-9, "the floor");
    check_against_literal(&idle.edit().half_length(5).width(3).build().unwrap(), &[1, 20]);

    assert_eq!(idle.with(Setting::Lambda, idle.get(Setting::Lambda).unwrap()).unwrap(), idle);
    assert!(idle.with(Setting::Rho, "node 0:0.5,6:0.5").is_err());
    let nearly_empty = settings("lambda=node 0:0.9,3:0.1 & M=2");
    assert!(crate::Code::sample(&nearly_empty).unwrap_err().to_string().contains("for any bit"));
}

//! Matched types, the ways to give a noise, and thresholds in it.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{UNCOUPLED, extremes, gaussian};
use crate::{
    analysis::{Limits, Search, design::Design},
    evolution::{Evolution, Outcome},
    files::Preset,
    model::{Channel, Setting, Settings},
    soft::plain::hear,
    tests::{
        reference::{rows, settings_of},
        support::{assert_near, settings},
    },
};

/// Those of A, B, A⊕B and the pair.
fn informations(settings: &Settings) -> [f64; 4] {
    let [_, a, b, xor, both] = settings.distribution().probabilities();
    [a + both, b + both, xor + both, a + b + xor + 2.0 * both]
}

fn threshold_sigma(settings: &Settings) -> f64 {
    Search::default().run(settings).unwrap().sigma.unwrap()
}

#[test]
fn informations_and_types_agree() {
    for mut row in rows(include_str!("../../../tests/data/noisy-types.csv")) {
        row.insert("channel".into(), "gaussian".into());
        let settings = settings_of(&row);
        let found = informations(&settings).into_iter().chain(settings.distribution().probabilities());
        for (found, name) in found.zip(["i_a", "i_b", "i_xor", "i_pair", "p1", "p2", "p3", "p4", "p5"]) {
            assert_near(found, row[name].parse().unwrap(), 1e-5, (name, &row));
        }
    }
}

#[test]
fn the_informations_in_fading_are_those_of_sampled_posteriors() {
    const SAMPLES: u32 = 200_000;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for changes in ["sigma=0.66", "sigma=0.2 & gain=0.3", "sigma=3 & gain=5"] {
        let settings = settings(&format!("channel=rayleigh & {changes}"));
        let entropy = |p: &[f64]| -p.iter().map(|p| p * p.log2()).sum::<f64>();
        let mut sampled = [1.0, 1.0, 1.0, 2.0];
        for _ in 0..SAMPLES {
            let p @ [p0, p1, p2, p3] = hear(&settings, settings.sigma().unwrap(), &mut random);
            let unknown: [&[f64]; 4] = [&[p0 + p2, p1 + p3], &[p0 + p1, p2 + p3], &[p0 + p3, p1 + p2], &p];
            sampled = std::array::from_fn(|i| sampled[i] - entropy(unknown[i]) / f64::from(SAMPLES));
        }
        for (found, sampled) in informations(&settings).into_iter().zip(sampled) {
            assert_near(found, sampled, 0.004, changes);
        }
    }
}

#[test]
fn signals_at_a_right_angle_are_independent_and_one_signal_is_the_erasure_channel() {
    for epsilon in [0.001, 0.2, 0.5, 0.99] {
        let at = |changes: &str| settings(&format!("{changes} & e={epsilon}")).distribution().probabilities();
        assert_eq!(at("channel=awgn"), at("channel=bec"));
        let [a, b, _, pair] = informations(&gaussian(&format!("phase=90 & e={epsilon}")));
        for (found, bits) in [(a, 1.0), (b, 1.0), (pair, 2.0)] {
            assert_near(found, bits * (1.0 - epsilon), 2e-6, epsilon);
        }
        let [_, only_a, rest @ ..] = at("channel=gaussian & gain=0");
        assert!(rest == [0.0; 3] && (only_a + epsilon - 1.0).abs() < 1e-12, "B is never heard: {rest:?}");
    }
}

#[test]
fn no_sigma_and_no_gain_spoils_the_types() {
    for settings in extremes(UNCOUPLED) {
        for step in 0..=40 {
            let types = settings
                .edit()
                .sigma(10_f64.powf(f64::from(step) / 10.0 - 2.0))
                .build()
                .unwrap()
                .distribution();
            assert!(types.probabilities().iter().all(|p| (0.0..=1.0).contains(p)), "{types:?}");
        }
    }
    assert!("rayleigh".parse::<Channel>().unwrap().at(f64::NAN).is_err());
}

#[test]
fn matched_thresholds_agree() {
    let cases = [
        ("phase=0", 0.743, 0.749),
        ("phase=45", 0.706, 0.812),
        ("phase=90", 0.678, 0.881),
        ("gain=0.5", 0.439, 0.441),
    ];
    for (changes, cf, jcf) in cases {
        for (decoder, sigma) in [("cf", cf), ("jcf", jcf)] {
            let found = threshold_sigma(&gaussian(&format!("{UNCOUPLED} & {changes} & decoder={decoder}")));
            assert_near(found, sigma, 0.001, (changes, decoder));
        }
    }
}

/// A's signal is then always heard, so B's alone decides, and σ goes as the gain.
#[test]
fn a_weak_signal_has_its_threshold_and_its_bound_although_e_is_tiny() {
    let alone = Search::default().run(&settings(&format!("channel=awgn & {UNCOUPLED}"))).unwrap();
    for gain in [0.15, 0.02] {
        for search in [Search::default(), Search::default().estimate(true)] {
            let found = search.run(&gaussian(&format!("{UNCOUPLED} & gain={gain} & phase=90"))).unwrap();
            assert_near(found.sigma.unwrap() / gain, alone.sigma.unwrap(), 2e-5, gain);
            assert_near(crate::model::sigma_of(found.limits.bound.unwrap()) / gain, 0.978_694, 1e-5, gain);
        }
    }
    assert_eq!(Search::default().run(&gaussian(&format!("{UNCOUPLED} & gain=0"))).unwrap().threshold, None);
}

/// Signals of one phase and one gain tell A at only half of the symbols, however faint the noise.
#[test]
fn a_rate_that_the_bound_only_approaches_has_none() {
    let bound = |changes: &str| {
        Limits::of(&gaussian(&format!("{UNCOUPLED} & decoder=df & {changes}"))).unwrap().bound
    };
    assert!(bound("dc=6").is_none() && bound("dc=5").is_some());
}

#[test]
fn the_four_levels_say_the_same_and_the_given_one_stays() {
    let number = |settings: &Settings, setting| settings.value(setting).unwrap().number().unwrap();
    let given = gaussian(&format!("{UNCOUPLED} & ebn0=2"));
    assert_near(given.sigma().unwrap(), 0.794_328, 1e-6, "σ");
    assert_near(number(&given, Setting::Snr), -1.0103, 1e-4, "Es/N0");
    for level in [Setting::Epsilon, Setting::Sigma, Setting::Snr] {
        let same = given.with(level, number(&given, level)).unwrap();
        assert_near(number(&same, Setting::Ebn0), 2.0, 1e-9, level);
        assert_eq!(same.with(Setting::Dc, 9).unwrap().epsilon(), same.epsilon());
    }
    let faster = given.with(Setting::Dc, 9).unwrap();
    assert!(number(&faster, Setting::Ebn0) == 2.0 && faster.epsilon() < given.epsilon());
    assert_eq!(given.with(Setting::Channel, "bec").unwrap().epsilon(), given.epsilon());

    let saved = Preset { settings: given, ..Preset::default() }.to_ron();
    assert!(
        saved.contains("ebn0: 2") && !saved.contains("epsilon") && !saved.contains("code_iter"),
        "{saved}"
    );
}

/// The search follows the fixed points of a shorter chain, whose rate is below 0.
#[test]
fn an_ebn0_plays_no_part_in_a_threshold() {
    let chain = settings("channel=awgn & dv=19 & dc=20 & L=200 & max_iter=500");
    let search = |level: &str| Search::default().tolerance(1e-3)?.run(&chain.with(level.parse()?, 2)?);
    assert_eq!(search("ebn0").unwrap(), search("sigma").unwrap());
}

#[test]
fn typed_setters_give_what_text_gives_in_noise() {
    let text = gaussian("gain=0.5 & phase=30° & snr=3 dB & method=exact & samples=2000 & code_iter=7");
    let typed =
        Settings::default().edit().channel(text.channel().clone()).snr(3.0).exact(2000).code_iter(Some(7));
    assert_eq!(typed.build().unwrap(), text);
    let parsed = text.edit().gain(2.0).channel("gaussian".parse().unwrap()).build().unwrap();
    assert_eq!(parsed.channel(), gaussian("gain=2").channel());
}

#[test]
fn a_design_in_noise_keeps_its_sigma_and_decodes_there() {
    let asked = gaussian("phase=45 & ebn0=1.5");
    let code = Design { max_degree: 4, ..Design::default() }.search(&asked, &()).unwrap();
    assert_near(code.sigma().unwrap(), asked.sigma().unwrap(), 1e-5, "σ");
    assert!(code.rate() > asked.rate() && Evolution::new(&code).finish() == Outcome::Decoded);
}

#[test]
fn the_last_channel_brings_its_phase_unless_that_is_set_by_name() {
    let [first, last] = [30, 60].map(|phase| settings(&format!("channel=gaussian & phase={phase}")));
    let both = |start: crate::SettingsBuilder| {
        start.channel(first.channel().clone()).channel(last.channel().clone()).build().unwrap()
    };
    assert_eq!(both(Settings::default().edit()), last);
    assert_eq!(both(Settings::default().edit().phase(30.0)), first);
}

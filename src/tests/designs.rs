//! Designs against the reference values, against trying everything, and against real runs.

use std::sync::Mutex;

use super::{
    reference::{rows, settings_of},
    support::{LOPSIDED, assert_near, settings},
};
use crate::{
    analysis::{
        Progress, Search, Unfinished, Watcher,
        design::{Design, Family, Fixed, Goal, Verdict},
    },
    evolution::{Evolution, Literal, Outcome, Signal},
    model::{Setting, Settings},
};

fn chain() -> Design {
    Design { family: Family::Chain, ..Design::default() }
}

fn irregular(max_degree: u32) -> Design {
    Design { max_degree, ..Design::default() }
}

fn decodes(code: &Settings) -> bool {
    Evolution::new(code).finish() == Outcome::Decoded
}

/// The code as it is printed, which must decode.
fn designed(design: Design, settings: &Settings) -> Settings {
    let code = design.search(settings, &()).unwrap();
    let printed =
        code.values().fold(Settings::default(), |read, (setting, text)| read.with(setting, text).unwrap());
    assert!(printed == code && decodes(&printed), "{code:?}");
    code
}

#[test]
#[ignore = "slow; CI runs it on the release build"]
fn irregular_rates_reach_the_reference() {
    for row in rows(include_str!("../../tests/data/designs.csv")) {
        let code = designed(irregular(row["max_degree"].parse().unwrap()), &settings_of(&row));
        assert!(code.rate() > row["rate"].parse::<f64>().unwrap() - 3e-5, "{row:?}: {}", code.rate());
        assert_near(Verdict::of(&code, &()).unwrap().rate_bound, row["bound"].parse().unwrap(), 1e-5, &row);
    }
}

#[test]
fn chains_reach_the_reference() {
    for row in rows(include_str!("../../tests/data/chain-designs.csv")) {
        let code = designed(chain(), &settings_of(&row));
        assert!(code.rate() > row["rate"].parse::<f64>().unwrap() - 1e-4, "{row:?}: {}", code.rate());
    }
}

#[test]
#[ignore = "slow; CI runs it on the release build"]
fn thresholds_at_rate_one_half_come_near_those_of_a_linear_program() {
    for (max_degree, programmed) in [(8, 0.48449), (16, 0.49256), (30, 0.49613)] {
        let design = Design { goal: Goal::Threshold { rate: 0.5 }, ..irregular(max_degree) };
        let code = designed(design.clone(), &settings("channel=bec"));
        assert!((0.5..0.50003).contains(&code.rate()), "{}", code.rate());
        assert_near(Search::default().run(&code).unwrap().threshold.unwrap(), programmed, 6e-5, max_degree);
    }
}

/// Under df, and where two kinds of code compete, the highest rate does not fall evenly along e.
#[test]
#[ignore = "slow; CI runs it on the release build"]
fn the_two_goals_agree() {
    let cases = [
        "e=0.35",
        "e=0.2 & puncture=0.1",
        "decoder=df & e=0.34",
        "decoder=df & e=0.397",
        "e=0.6 & max_iter=30",
    ];
    for changes in cases {
        let base = settings(changes);
        let fixed = Fixed { puncture: Some(base.puncture()), ..Fixed::default() };
        let design = Design { fixed, ..irregular(6) };
        let rate = designed(design.clone(), &base).rate() - 5e-5;
        let code = designed(Design { goal: Goal::Threshold { rate }, ..design }, &base);
        assert!(code.rate() >= rate && code.epsilon() > base.epsilon() - 5e-5, "{changes}: {code:?}");
    }
}

/// With two degrees of bits there are only two unknowns, so a grid of them can be run.
#[test]
#[ignore = "slow; CI runs it on the release build"]
fn no_ensemble_of_a_grid_beats_the_design() {
    let cases = ["e=0.3", "e=0.4 & max_iter=12", "e=0.2 & decoder=df", "e=0.4 & decoder=cf & target=1e-10"];
    for changes in cases.map(String::from).into_iter().chain([format!("channel={LOPSIDED} & e=0.45")]) {
        let (base, mut best) = (settings(&format!("{changes} & L=0 & w=1")), 0.0);
        for (twos, checks) in (0..100).flat_map(|twos| (200..700).map(move |checks| (twos, checks))) {
            let (twos, high) = (f64::from(twos) / 100.0, f64::from(checks % 100) / 100.0);
            let rho = [(checks / 100, 1.0 - high), (checks / 100 + 1, high)];
            let code = base.edit().irregular(&[(2, twos), (3, 1.0 - twos)], &rho).build().unwrap();
            if code.rate() > best && decodes(&code) {
                best = code.rate();
            }
        }
        let found = designed(irregular(3), &base).rate();
        assert!((best - 3e-5..best + 3e-3).contains(&found), "{changes}: {found} and {best}");
    }
}

#[test]
fn no_chain_beats_the_design_under_a_window() {
    let base = settings("e=0.4 & L=16 & window=8 & window_iter=30");
    let design =
        Design { max_degree: 4, fixed: Fixed { puncture: Some(0.05), ..Fixed::default() }, ..chain() };
    let all = base.vary(&["dv=3,4", "dc=4..12", "w=2..8", "puncture=0.05"]).unwrap();
    let best = all.iter().filter(|chain| decodes(chain)).map(Settings::rate).fold(0.0, f64::max);
    assert_eq!(designed(design.clone(), &base).rate(), best);

    let of_rate: Vec<_> = all.into_iter().filter(|chain| chain.rate() >= 0.4).collect();
    let thresholds =
        Search::default().sweep(&of_rate).unwrap().into_iter().filter_map(|found| found.threshold);
    let code = designed(Design { goal: Goal::Threshold { rate: 0.4 }, ..design }, &base);
    assert_eq!((code.epsilon(), code.latency()), (thresholds.fold(0.0, f64::max), Some(8)));
}

#[test]
fn no_degree_of_the_checks_is_negligible() {
    // Here the best mean degree is 3.9992.
    let rho = designed(irregular(8), &settings("e=0.55")).get(Setting::Rho).unwrap();
    assert!(["4:1", "3:0.001,4:0.999"].contains(&rho.as_str()), "{rho}");
}

#[test]
fn a_cap_on_degree_2_holds_and_costs_rate() {
    let mut rates = Vec::new();
    for cap in [1.0, 0.5, 0.2, 0.0] {
        let code =
            designed(Design { max_degree_2_share: cap, ..irregular(6) }, &settings("channel=adder & e=0.3"));
        let verdict = Verdict::of(&code, &()).unwrap();
        let share = verdict.degree_2_share.unwrap();
        assert!(share <= cap && (cap == 1.0 || share > cap - 1e-3), "{share}");
        assert_eq!(verdict.is_at_edge_of_stability(), cap == 1.0);
        rates.push(code.rate());
    }
    assert!(rates.is_sorted_by(|a, b| a > b), "{rates:?}");
}

#[test]
fn the_stability_is_the_factor_by_which_the_literal_recursion_ends() {
    let cases = [
        "channel=bec & e=0.4",
        "e=0.25",
        "e=0.45 & rho=4:1",
        "e=0.42 & rho=4:1 & decoder=df",
        "e=0.2 & decoder=cf",
    ];
    for changes in cases {
        let code = settings(&format!("lambda=2:0.4,3:0.2,8:0.4 & rho=6:1 & L=0 & w=1 & {changes}"));
        let mut literal = Literal::new(&code);
        let mut missing = || {
            literal.step();
            code.decoder().residual(literal.distribution(0, Signal::ToCheck))
        };
        let last =
            std::iter::repeat_with(&mut missing).take(5000).find(|&missing| missing < 1e-100).expect(changes);
        assert_near(Verdict::of(&code, &()).unwrap().stability.unwrap(), missing() / last, 1e-3, changes);
    }
}

#[test]
fn the_threads_play_no_part_and_the_seed_hardly_any() {
    for design in [irregular(6), Design { goal: Goal::Threshold { rate: 0.4 }, max_degree: 4, ..chain() }] {
        let on = |threads, seed| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                designed(design.clone(), &settings(&format!("L=12 & max_iter=2000 & seed={seed}")))
            })
        };
        let (first, other) = (on(1, 1), on(2, 2));
        assert_eq!(first, on(5, 1));
        assert_near(first.rate() + first.epsilon(), other.rate() + other.epsilon(), 1e-4, &design);
    }
}

#[test]
fn every_code_on_the_way_is_better_and_decodes_and_a_watcher_can_stop_it() {
    struct Three(Mutex<Vec<Settings>>);
    impl Watcher for Three {
        fn may_iterate(&self) -> bool {
            self.0.lock().unwrap().len() < 3
        }

        fn hear(&self, progress: Progress) {
            if let Progress::Improved(code) = progress {
                self.0.lock().unwrap().push(*code);
            }
        }
    }
    for design in [irregular(8), chain()] {
        let watcher = Three(Mutex::default());
        assert!(matches!(design.search(&Settings::default(), &watcher), Err(Unfinished::Stopped)));
        let codes = watcher.0.into_inner().unwrap();
        assert!(codes.iter().all(decodes) && codes.is_sorted_by(|a, b| a.rate() < b.rate()));
    }
}

#[test]
fn extreme_requests_get_a_code_or_the_bound() {
    for changes in
        ["e=0", "e=1e-4", "e=0.99", "max_iter=1 & e=0.01", "channel=0.3,0,0,0,0.7", "channel=xor-bec & e=0.9"]
    {
        assert!(designed(irregular(4), &settings(changes)).rate() > 0.0, "{changes}");
    }
    assert_eq!(designed(irregular(2), &settings("e=0.3")).get(Setting::Lambda).unwrap(), "2:1");
    let cases = [
        ("e=1", Goal::Rate, "allows a rate of 0 there"),
        (
            "decoder=df",
            Goal::Threshold { rate: 0.45 },
            "only rates below 0.444444, which it reaches at e = 0.3333",
        ),
        (
            "decoder=df",
            Goal::Threshold { rate: 0.44 },
            "within these limits was found to decode at rate 0.44",
        ),
        ("channel=bec", Goal::Threshold { rate: 1.0 }, "only rates below 1,"),
    ];
    for (changes, goal, reason) in cases {
        let refusal =
            Design { goal, ..irregular(4) }.search(&settings(changes), &()).unwrap_err().unwatched();
        assert!(refusal.to_string().contains(reason), "{refusal}");
    }
}

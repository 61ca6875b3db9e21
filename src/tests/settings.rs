//! Settings by text and by type, and what each is declared to affect.

use super::support::settings;
use crate::{
    analysis::Search,
    evolution::Evolution,
    finite::{Code, Flooding, Simulation},
    model::{Decoder, Domain, EnsembleKind, Nudge, Rates, Setting, Settings, Value, Work},
};

#[test]
fn every_value_reads_back_and_every_nudge_stays_in_range() {
    for kind in EnsembleKind::ALL {
        let start = Settings::default().with(Setting::Ensemble, kind.name()).unwrap();
        for &setting in Setting::ALL {
            let Some(value) = start.value(setting) else { continue };
            assert_eq!(start.with(setting, &value).unwrap(), start, "{setting:?}");
            for up in [true, false] {
                let nudge = |value: &Value| setting.spec().domain.nudged(value, Nudge { up, fine: false });
                for value in std::iter::successors(Some(value.clone()), nudge).take(120) {
                    assert_eq!(start.with(setting, &value).unwrap().value(setting), Some(value));
                }
            }
        }
    }
}

#[test]
fn typed_setters_give_what_text_gives() {
    let edit = || Settings::default().edit();
    let all = edit().channel("bec".parse().unwrap()).epsilon(0.4).puncture(0.1).regular(3, 7).half_length(9);
    let all = all.width(2).decoder(Decoder::Df).max_iter(50).target(1e-3).variables(70).seed(8);
    let text = "channel=bec & e=0.4 & puncture=0.1 & dv=3 & dc=7 & L=9 & w=2 & decoder=df & max_iter=50";
    assert_eq!(all.build().unwrap(), settings(&format!("{text} & target=1e-3 & M=70 & seed=8")));
    assert_eq!(edit().window(9, 30).build().unwrap(), settings("window=9 & window_iter=30"));
    assert_eq!(edit().window(9, 30).without_window().build().unwrap(), Settings::default());

    let irregular = edit().irregular(&[(3, 0.6), (2, 0.4)], &[(6, 1.0)]).build().unwrap();
    assert_eq!(irregular, settings("lambda=0.4x+0.6x^2 & rho=6:1"));
    let chain = edit().protograph(&[[[2, 1]], [[1, 2]]], &[2]).build().unwrap();
    assert_eq!(chain, settings("protograph=[2 1] [1 2] & punctured_columns=2"));
    assert_eq!(format!("{:>4}", Decoder::Cf), "  cf");
}

#[test]
fn typed_setters_are_checked_as_text_is() {
    let edit = || Settings::default().edit();
    let cases = [
        (edit().epsilon(f64::NAN), "epsilon: 'NaN' is outside 0 to 1"),
        (edit().puncture(1.0), "puncture: '1' is outside 0 to below 1"),
        (edit().regular(1, 6), "dv: '1' is outside 2 to 1000"),
        (edit().irregular(&[(0, 1.0)], &[(6, 1.0)]), "lambda: degree 0 is outside 1 to 1000"),
        (edit().irregular(&[(3, 1.0)], &[]), "rho: the fractions sum to 0, not 1"),
        (edit().protograph(&[vec![vec![1, 1], vec![1]]], &[]), "protograph: row 2 is not as long as row 1"),
        (edit().protograph(&[[[1, 1001]]], &[]), "protograph: 1001 is not an edge count from 0 to 1000"),
        (edit().protograph(&[[[1, 1]]], &[0]), "punctured_columns: '0' is outside 1 to 2"),
    ];
    for (builder, message) in cases {
        assert_eq!(builder.build().unwrap_err().to_string(), message);
    }
}

#[test]
fn the_size_of_a_chain_is_checked_against_its_new_length() {
    let large = || Settings::default().edit().protograph(&vec![vec![vec![1; 400]; 200]; 2], &[]);
    assert!(large().build().unwrap_err().to_string().contains("past the limit"));
    assert_eq!(large().half_length(5).build().unwrap().half_length(), Some(5));
}

/// Another value, far enough from that of `settings` to show in whatever depends on it.
fn far_from(settings: &Settings, setting: Setting) -> Settings {
    let text = match setting.spec().domain {
        Domain::Degrees => "4:0.5,5:0.5",
        Domain::Matrix => "[2 2 1; 1 2 2]",
        Domain::Columns => "1",
        domain => {
            let nudge =
                |value: &Value| domain.nudged(value, Nudge { up: setting != Setting::MaxIter, fine: false });
            let steps = if domain.is_numeric() { 3 } else { 1 };
            let value = std::iter::successors(settings.value(setting), nudge).nth(steps).unwrap();
            return settings.changed([(setting, value)]).unwrap();
        }
    };
    settings.with(setting, text).unwrap()
}

/// A wrong declaration would show a stale threshold or code, or merge shards of different jobs.
#[test]
fn each_setting_affects_just_the_work_that_it_declares() {
    let small = "e=0.33 & M=60 & max_iter=64";
    let starts = ["L=3 & w=2", "lambda=4:1 & L=3 & w=2", "protograph=[2 1 1; 1 2 1]"];
    let starts = starts.map(|ensemble| settings(&format!("{ensemble} & {small}")));
    let windowed = [starts[0].edit().window(3, 2).build().unwrap()];
    let noisy = [settings(&format!("channel=gaussian & L=3 & w=2 & {small} & sigma=0.8 & code_iter=1"))];
    let exact = [noisy[0].edit().exact(1000).half_length(0).width(1).regular(3, 6).build().unwrap()];
    let code = Code::sample(&starts[0]).unwrap();
    let outcome = |work: Work, settings: &Settings| match work {
        Work::Rates => format!("{:?}", Rates::of(settings.distribution())),
        Work::Run => {
            let mut run = Evolution::new(settings);
            format!("{:?}", (run.finish(), run.profile()))
        }
        Work::Threshold => format!("{:?}", Search::default().run(settings)),
        Work::Frames if settings.is_noisy() => {
            format!("{:?}", Simulation::default().max_frames(16).run(&code, settings))
        }
        Work::SampledCode => format!("{:?}", Code::sample(settings)),
        Work::Frames => format!("{:?}", Flooding::of_frame(&code, settings, 0)),
        _ => unreachable!("the table names no other work"),
    };
    for &setting in Setting::ALL {
        for work in [Work::Rates, Work::Run, Work::Threshold, Work::SampledCode, Work::Frames] {
            let starts = match setting {
                Setting::WindowIter => &windowed[..],
                Setting::Method | Setting::Samples => &exact,
                _ if setting.is_of_noise() => &noisy,
                _ => &starts,
            };
            let mut applicable = starts.iter().filter(|start| start.applies(setting));
            let matters =
                applicable.any(|start| outcome(work, start) != outcome(work, &far_from(start, setting)));
            assert_eq!(work.uses(setting, starts), matters, "{setting:?} and {work:?}");
        }
    }
}

#[test]
fn the_rate_is_the_papers_while_the_window_fits_and_can_be_negative() {
    let lost = 6.0 - 2.0 * (0..=5).map(|i| (f64::from(i) / 5.0).powi(6)).sum::<f64>();
    assert!((Settings::default().rate() - (1.0 / 3.0 - 2.0 / 3.0 * lost / 129.0)).abs() < 1e-15);
    let short = Settings::default().with(Setting::HalfLength, 0).unwrap();
    assert!((short.rate() - (1.0 - 2.0 / 3.0 * 5.0 * (1.0 - 0.8_f64.powi(6)))).abs() < 1e-15);
}

#[test]
fn protograph_rates_count_termination_and_unsent_columns() {
    let chain = Settings::default().with(Setting::Protograph, "[1 1] [1 1] [1 1]").unwrap();
    assert_eq!(chain.with(Setting::HalfLength, 4).unwrap().rate(), 7.0 / 18.0);
    let ar4ja = chain.with(Setting::Protograph, "[0 0 1 0 2; 1 1 0 1 3; 1 2 0 2 1]").unwrap();
    assert_eq!(ar4ja.with(Setting::PuncturedColumns, 5).unwrap().rate(), 0.5);
}

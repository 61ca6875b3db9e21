//! The built-in presets do what they say, and preset files are read as people write them.

use serde_json::Value;

use super::support::{assert_near, file_with, settings};
use crate::{
    analysis::{Search, Shortfall, combinations},
    evolution::{Evolution, Outcome},
    files::{Preset, Store},
    finite::{Code, Flooding},
    model::{Note, Setting, Settings, title},
};

fn finished(settings: &Settings) -> (Outcome, Evolution) {
    let mut evolution = Evolution::new(settings);
    (evolution.finish(), evolution)
}

#[test]
fn each_built_in_preset_does_what_its_description_says() {
    for file in std::fs::read_dir("presets").unwrap() {
        let path = file.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let preset = Store::load(name, None).unwrap();
        let (own, (outcome, evolution)) = (&preset.settings, finished(&preset.settings));
        let profile: Vec<_> = evolution.profile().iter().map(|p| p.probabilities()).collect();
        let (edge, centre) = (profile[0], profile[profile.len() / 2]);
        let (decoded, is_wave) = (outcome == Outcome::Decoded, evolution.wave_speed().is_some());
        let swept = || combinations(own, &preset.sweep).unwrap().len();
        let holds = match name {
            "default" => *own == Settings::default() && decoded && is_wave && centre[4] > 0.9999,
            "cf-stuck" => *own == settings("decoder=cf") && outcome == Outcome::Stuck,
            "uncoupled" => {
                *own == settings("L=0 & w=1") && outcome == Outcome::Stuck && evolution.iteration() < 30
            }
            "xor-only" => decoded && is_wave && centre[3] > 0.5,
            "two-waves" => decoded && is_wave && centre[3] > 0.3 && profile[8][4] > 0.999 && edge[4] > 0.999,
            "textbook" => {
                decoded && (Search::default().run(own).unwrap().threshold.unwrap() - 0.4294).abs() < 1e-4
            }
            "asymmetric" => {
                let [_, a, b, ..] = own.distribution().probabilities();
                decoded && is_wave && (a - 3.0 * b).abs() < 1e-12
            }
            "irregular" => {
                let regular = own.with(Setting::Dv, 3).unwrap().with(Setting::Dc, 6).unwrap();
                decoded && (own.rate() - 0.5).abs() < 0.001 && finished(&regular).0 == Outcome::Stuck
            }
            "ar4ja" => {
                decoded && own.rate() == 0.5 && Evolution::new(own).profile()[4].probabilities()[0] == 1.0
            }
            "protograph-chain" => decoded && is_wave,
            "small-code" => {
                decoded
                    && Flooding::of_frame(&Code::sample(own).unwrap(), own, 0).unwrap().residual(u64::MAX)
                        > 0.3
            }
            "window-holds" => {
                let hurried = own.with(Setting::WindowIter, 70).unwrap();
                decoded
                    && own.latency() == Some(profile.len() / 4)
                    && finished(&hurried).1.first_miss() == Some(0)
            }
            "window-loses" => {
                Shortfall::of(own, &()).unwrap() == Some(Shortfall::FellBehind) && centre[4] < 0.5
            }
            "paper-unpunctured" => decoded && title::ensemble(own) == "(6,10,4000,100)" && swept() == 7,
            "paper-punctured" => decoded && title::ensemble(own) == "(9,10,10000,100)" && swept() == 10,
            "noisy-wave" => decoded && is_wave && centre[4] > 0.999,
            "in-phase" => {
                let pinned = preset.pinned.as_ref().unwrap();
                let (cf_outcome, cf) = finished(pinned);
                let is_twin = *pinned == own.with(Setting::Decoder, "cf").unwrap();
                decoded
                    && is_twin
                    && cf_outcome == outcome
                    && 10 * cf.iteration() < 11 * evolution.iteration()
            }
            "phase-sweep" => {
                let points = combinations(own, &preset.sweep).unwrap();
                let sigma = |index: usize| Search::default().run(&points[index]).unwrap().sigma.unwrap();
                let gain = |phase: usize| 20.0 * (sigma(phase / 5) / sigma(19 + phase / 5)).log10();
                decoded && (0.0..0.1).contains(&gain(0)) && (gain(90) - 2.3).abs() < 0.05
            }
            _ => false,
        };
        assert!(holds, "{name}");
        assert_eq!(Preset::parse(&preset.to_ron(), name).unwrap(), preset);
    }
}

/// What a RON reader that knows nothing of presets sees.
fn plain_value(ron: &str) -> Value {
    serde_json::to_value(ron::from_str::<ron::Value>(ron).unwrap()).unwrap()
}

/// Records may have gained fields, as they do with each new setting.
fn assert_includes(written: &Value, given: &Value) {
    match given {
        Value::Object(fields) => {
            fields.iter().for_each(|(name, value)| assert_includes(&written[name], value))
        }
        Value::Array(items) => {
            (0..).zip(items).for_each(|(index, item)| assert_includes(&written[index], item))
        }
        _ => assert_eq!(written, given),
    }
}

#[test]
fn format_1_opens_whole() {
    let source = include_str!("../../tests/data/format-1.ron");
    let preset = Preset::parse(source, "format-1").unwrap();
    let (given, written) = (plain_value(source), plain_value(&preset.to_ron()));
    assert_includes(&written, &given);
    assert_near(preset.thresholds[0].settings.rate(), 0.5, 0.001, "the point's ensemble");
}

#[test]
fn fields_left_out_of_format_1_keep_their_values() {
    let defaults = "channel=deep-fade & e=0.52 & puncture=0 & dv=4 & dc=6 & L=64 & w=5 & decoder=jcf & max_iter=20000 & target=1e-5 & M=600 & seed=1";
    assert_eq!(Preset::parse("(version: 1)", "bare").unwrap().settings, settings(defaults));
}

#[test]
fn hand_typed_forms_read_as_the_clean_one() {
    let forms = [
        r#"(epsilon: 0.5, max_iter: 40000, decoder: "cf", target: 0.000001)"#,
        "Preset(Epsilon: .5, MAX_ITER: 4e4, decoder: CF, target: 1e\u{2212}6,)",
        "(ε:\u{a0}0.5, max-iter: 40_000, decoder: “cf”, target: 1E-6) // done",
        "#![enable(implicit_some)]\n(eps: Some(0.5), limit: 40000.0, decoder: 'cf', target: \"1e-6\", iteration: None)",
        "# no brackets\ne = 0.5\nmax_iter = 40000 /* more */\ndecoder = cf\ntarget = 1e-6\n",
        r##"{"epsilon": 0.5, "max_iter": 40000, "decoder": r#"cf"#, "target": 1e-6}"##,
    ];
    for form in forms {
        assert_eq!(
            Preset::parse(form, "form").unwrap().settings,
            settings("e=0.5 & max_iter=4e4 & decoder=cf & target=1e-6"),
            "{form}"
        );
    }
    let bare =
        "description: Bob's chain, the best\nchannel: e, 0, 0, (1-e), 0\nlambda: 2:0.4,3:0.6, rho: x^5";
    let bare = Preset::parse(bare, "bare").unwrap();
    assert_eq!(bare.description, "Bob's chain, the best");
    assert_eq!(bare.settings, settings("channel=e, 0, 0, (1-e), 0 & lambda=2:0.4,3:0.6 & rho=6:1"));
    for form in [r#"["[1 2]", "[2 1]"]"#, "[[[1, 2]], [[2, 1]]]", r#"[["1 2"], ["2 1"]]"#, r#""[1 2] [2 1]""#]
    {
        let preset = Preset::parse(&format!("(protograph: {form}, punctured_columns: [2])"), "form").unwrap();
        assert_eq!(preset.settings, settings("protograph=[1 2] [2 1] & punctured_columns=2"), "{form}");
    }
}

#[test]
fn any_valid_ron_opens() {
    let forms = [
        "(/* a /* nested */ comment, dv: 9 */ epsilon: 0.5f64, width: 0x10, decoder: cf, channel: r#deep-fade)",
        "Anything(epsilon: 5e-1_f32, width: 0b1_0000u8, r#decoder: r##\"cf\"##, seed: 0o1, view: View())",
        "#![enable(implicit_some, unwrap_newtypes)]\nOuter((epsilon: Some(Some(+.5)), w: 16i64, decoder: b\"cf\"))",
        "#![enable(unwrap_variant_newtypes)] Some(epsilon: 0.5f64, width: 0x10, decoder: \"\\x63\\u{66}\")",
        "{\"epsilon\" /* e */ : 0.5, \"width\": b'\\x10', \"decoder\": Some( // which\n CF), \"sweep\": []}",
    ];
    for form in forms {
        assert!(ron::from_str::<ron::Value>(form).is_ok(), "{form} is not valid");
        let preset = Preset::parse(form, "form").unwrap_or_else(|error| panic!("{form}: {error}"));
        assert_eq!(preset, Preset { settings: settings("e=0.5 & w=16 & decoder=cf"), ..Preset::default() });
    }
    let by_hand =
        Preset::parse("/* a /* b */ dv: 9 */ e = 0.5f64\nmatrix = [[0x3, 3u8]]", "by hand").unwrap();
    assert_eq!(by_hand.settings, settings("e=0.5 & protograph=[3 3]"));
}

#[test]
fn a_bare_description_may_mention_settings() {
    let descriptions =
        ["rerun, w=3", "rerun; dv = 3, w=3", "rerun (w=3)", "Some run #2, see https://example.org/a"];
    for description in descriptions {
        let forms = [
            format!("description: {description}\nepsilon: 0.4"),
            format!("(description: {description}, epsilon: 0.4)"),
            format!("(\n  description: {description}, # why\n  epsilon: 0.4,\n)"),
        ];
        for form in forms {
            let preset = Preset::parse(&form, "form").unwrap();
            assert_eq!(
                (preset.description.as_str(), preset.settings),
                (description, settings("e=0.4")),
                "{form}"
            );
        }
    }
}

#[test]
fn a_field_beside_a_bare_description_is_never_taken_or_left_in_silence() {
    let cases = [
        ("description: rerun, w: 3", "w=3", Some("'w' was read as a field")),
        ("dv=4, description= a rerun, w=3", "w=3", Some("'w' was read as a field")),
        ("(description: rerun, w=3)", "", Some("'w' was read as part of the description")),
        ("description: 'rerun, w=3', dv: 3", "dv=3", None),
        ("description: rerun, note=3,\nw: 3", "w=3", None),
        ("description: // to do\nepsilon: 0.3f32", "e=0.3", None),
        ("(\ndescription:\nw = 3\n)", "w=3", None),
        ("description:\n  Note: on its own line", "", None),
    ];
    for (form, changes, doubt) in cases {
        let preset = Preset::parse(form, "form").unwrap();
        assert_eq!(preset.settings, settings(changes), "{form}");
        assert_eq!(preset.doubts.len(), usize::from(doubt.is_some()), "{form}");
        assert!(Note::joined(&preset.doubts).contains(doubt.unwrap_or("")), "{form}");
    }
}

#[test]
fn a_fault_is_named_with_file_line_field_and_cause() {
    let cases = [
        ("epsilon: NaN", "epsilon: 'NaN' is not a finite number"),
        ("epsilon: 1e999", "epsilon: '1e999' is not a finite number"),
        ("epsilon: 0,52", "epsilon: '0,52' has a decimal comma"),
        ("epsilom: 0.5", "unknown field 'epsilom'; did you mean 'epsilon'?"),
        ("half_length: 1e7", "half_length: '1e7' is outside 0 to 1000000"),
        ("epsilon: sqrt(0.25)", "epsilon: 'sqrt(0.25)' is not a number"),
        ("ensemble: protograph", "ensemble: the other fields describe another kind"),
        ("dv: 3.5", "dv: '3.5' is not a whole number"),
        ("DC: 7", "DC: given twice, first on line 2"),
        ("rho: \"6:1\"", "rho replaces dc"),
        ("view: (plot: heetmap)", "plot: unknown value 'heetmap'; did you mean 'heatmap'?"),
        ("sweep: [\"dv=1..3\"]", "sweep: dv: '1' is outside 2 to 1000"),
        ("dv: ,", "near 'dv': expected a value"),
        ("description: \"open", "near 'description': a quotation mark is never closed"),
        ("version: 2, from_the_future: <>", "version: format 2 is from a newer relaywave"),
    ];
    for (line, message) in cases {
        let error =
            Preset::parse(&format!("( // first\ndc: 6,\n{line}\n)"), "mine.ron").unwrap_err().to_string();
        assert!(error.starts_with(&format!("mine.ron, line 3: {message}")), "{error}");
    }
}

#[test]
fn what_could_not_be_read_again_is_not_written() {
    let old = file_with("(sweep: \"w=2..4\")");
    let huge = Preset { description: "x".repeat(17 << 20), ..Preset::default() };
    assert!(huge.save(&old).unwrap_err().to_string().contains("16 MiB"));
    assert!(std::fs::read_to_string(&old).unwrap().contains("w=2..4"));
}

#[test]
fn a_newer_preset_is_left_alone_and_a_name_stays_in_its_folder() {
    let new = file_with("(version: 7)");
    assert!(Preset::default().save(&new).unwrap_err().to_string().contains("newer version"));
    assert_eq!(std::fs::read_to_string(&new).unwrap(), "(version: 7)");
    for name in ["../up", "/etc/x", "a/b", "a\\b", "..", ".hidden", "", "a\u{1b}b", "last"] {
        assert!(Store::locate().path_for(name).is_err(), "{name}");
    }
}

#[test]
fn a_setting_that_only_the_sweep_uses_draws_no_doubt_and_is_saved() {
    let typed = Preset::parse(r#"(window_iter: 50, sweep: ["window=7,8"])"#, "typed").unwrap();
    assert_eq!(typed.doubts, []);
    let saved = Preset::parse(&typed.to_ron(), "saved").unwrap();
    let points = combinations(&saved.settings, &saved.sweep).unwrap();
    assert_eq!(title::window(&points[1]).unwrap(), "window 8, I 50");
    assert_eq!(Preset::parse("(window_iter: 50)", "idle").unwrap().doubts.len(), 1);
}

//! A program that uses every item which `cargo doc` showed at 781de8c.

use std::{fmt::Debug, hash::Hash, path::PathBuf};

use relaywave::{
    Channel, Decoder, Distribution, Error, Evolution, Limits, Outcome, Rates, Result, Search, Setting,
    Settings, Threshold,
};

use crate::sandbox::RECORDINGS;

fn changed(changes: &[(Setting, &str)]) -> Result<Settings> {
    changes.iter().try_fold(Settings::default(), |settings, &(setting, value)| settings.with(setting, value))
}

/// The values of those settings of the ensemble that apply.
fn ensemble(changes: &[(Setting, &str)]) -> String {
    use Setting::{Dc, Dv, Ensemble, HalfLength, Lambda, Protograph, PuncturedColumns, Rho, Width};
    let settings = changed(changes).unwrap();
    let parts = [Ensemble, Dv, Dc, Lambda, Rho, Protograph, PuncturedColumns, HalfLength, Width];
    parts.into_iter().filter_map(|setting| settings.get(setting)).collect::<Vec<_>>().join("/")
}

#[test]
fn the_types_keep_their_traits() {
    fn value<T: Clone + Debug + Send + Sync + Unpin>() {}
    fn comparable<T: Clone + Debug + PartialEq + Send + Sync + Default + std::panic::UnwindSafe>() {}
    fn plain<T: Copy + Debug + PartialEq + Send + Sync>() {}
    fn key<T: Copy + Debug + Eq + Hash>() {}
    fn error<T: std::error::Error + Send + Sync + 'static>() {}
    let _ =
        (value::<Evolution>, value::<Search>, comparable::<Settings>, comparable::<Channel>, error::<Error>);
    let _ = (plain::<Distribution>, plain::<Limits>, plain::<Rates>, plain::<Threshold>, plain::<Outcome>);
    let _ = (key::<Decoder>, key::<Setting>);
    assert_eq!([Decoder::Jcf, Decoder::Cf, Decoder::Df].map(Decoder::name), ["jcf", "cf", "df"]);
    assert!(Decoder::ALL.starts_with(&[Decoder::Jcf, Decoder::Cf, Decoder::Df]));
    let outcomes = [Outcome::Decoded, Outcome::Stuck, Outcome::IterationLimit];
    assert_eq!(outcomes.map(Outcome::name), ["decoded", "stuck", "iteration-limit"]);
}

#[test]
fn settings_keep_their_names_and_defaults() {
    let defaults = [
        (Setting::Channel, "channel", Some("deep-fade")),
        (Setting::Epsilon, "epsilon", Some("0.52")),
        (Setting::Puncture, "puncture", Some("0")),
        (Setting::Ensemble, "ensemble", Some("regular")),
        (Setting::Dv, "dv", Some("4")),
        (Setting::Dc, "dc", Some("6")),
        (Setting::Lambda, "lambda", None),
        (Setting::Rho, "rho", None),
        (Setting::Protograph, "protograph", None),
        (Setting::PuncturedColumns, "punctured_columns", None),
        (Setting::HalfLength, "half_length", Some("64")),
        (Setting::Width, "width", Some("5")),
        (Setting::Decoder, "decoder", Some("jcf")),
        (Setting::MaxIter, "max_iter", Some("20000")),
        (Setting::Target, "target", Some("1e-5")),
        (Setting::Variables, "variables", Some("600")),
        (Setting::Seed, "seed", Some("1")),
    ];
    let settings = Settings::default();
    for (setting, name, value) in defaults {
        assert!(Setting::ALL.contains(&setting));
        assert_eq!((setting.name(), name.parse::<Setting>().unwrap()), (name, setting));
        assert_eq!((settings.get(setting).as_deref(), settings.applies(setting)), (value, value.is_some()));
        let listed =
            settings.values().find(|(other, _)| *other == setting).map(|(_, text): (_, String)| text);
        assert_eq!(listed.as_deref(), value);
    }
    let aliases =
        ["eps", "L", "w", "M", "max-iter", "unsent"].map(|name| name.parse::<Setting>().unwrap().name());
    assert_eq!(aliases, ["epsilon", "half_length", "width", "variables", "max_iter", "punctured_columns"]);
    let typed: (f64, Decoder, u64, f64) =
        (settings.epsilon(), settings.decoder(), settings.max_iter(), settings.target());
    assert_eq!(typed, (0.52, Decoder::Jcf, 20_000, 1e-5));
}

#[test]
fn one_kind_of_ensemble_replaces_another() {
    use Setting::{Dc, Dv, Ensemble, HalfLength, Lambda, Protograph, PuncturedColumns, Rho, Width};
    assert_eq!(ensemble(&[(Lambda, "0.5x+0.5x^2")]), "irregular/2:0.5,3:0.5/6:1/64/5");
    assert_eq!(ensemble(&[(Lambda, "3:1"), (Dv, "5")]), "regular/5/6/64/5");
    assert_eq!(ensemble(&[(Lambda, "3:1"), (Rho, "7:1"), (Dv, "5")]), "irregular/5:1/7:1/64/5");
    assert_eq!(ensemble(&[(Dv, "3"), (Ensemble, "irregular"), (Ensemble, "regular")]), "regular/3/6/64/5");
    assert_eq!(ensemble(&[(Dv, "3"), (Ensemble, "protograph")]), "protograph/[3 3]/");
    assert_eq!(ensemble(&[(Dc, "9"), (Protograph, "1 2; 2 1"), (Width, "2"), (Dv, "3")]), "regular/3/9/64/2");
    let chain = [(Protograph, "[1 2 1][2 1 1]"), (PuncturedColumns, "3, 1"), (HalfLength, "4")];
    assert_eq!(ensemble(&chain), "protograph/[1 2 1] [2 1 1]/1,3/4");
    assert_eq!(ensemble(&[&chain[..], &[(Protograph, "[3 3]")]].concat()), "protograph/[3 3]/");
    assert_eq!(changed(&[(Protograph, "[3 3]"), (Dc, "6")]).unwrap(), Settings::default());
    assert!(matches!(changed(&[(PuncturedColumns, "1")]), Err(Error::Invalid(_))));
}

#[test]
fn channels_and_rates() -> Result<()> {
    let names: Vec<&'static str> = Channel::names().collect();
    assert!(["deep-fade", "bec", "xor-bec", "independent", "adder"].iter().all(|name| names.contains(name)));
    let custom: Channel = "e, 0, 0, 0,  1-e".parse()?;
    assert_eq!((custom.name(), custom.is_custom()), ("custom", true));
    assert_eq!(custom.to_string(), "e, 0, 0, 0, 1-e");

    let settings = Settings::default().with(Setting::Epsilon, 0.25)?;
    let heard: Distribution = settings.channel().at(0.25)?;
    assert_eq!(heard, settings.distribution());
    assert_eq!(heard.probabilities(), [0.0625, 0.1875, 0.1875, 0.5625, 0.0]);
    assert_eq!(Decoder::Jcf.residual(heard), 0.4375);
    let Rates { cf, df, df_same_code, jcf, .. } = Rates::of(heard);
    assert_eq!([cf, df, df_same_code, jcf], [0.5625, 0.46875, 0.375, 0.5625]);
    assert_eq!(Rates::of(heard).bound(Decoder::Df), 0.375);
    Ok(())
}

#[test]
fn evolutions_and_searches() -> Result<()> {
    let settings = Settings::from_preset_file(format!("{RECORDINGS}/presets/plain.ron"))?;
    let mut evolution = Evolution::new(&settings);
    evolution.step();
    evolution.advance_to(300);
    assert_eq!((evolution.iteration(), evolution.outcome()), (300, None));
    assert_eq!((evolution.finish(), evolution.iteration()), (Outcome::Decoded, 599));
    assert!(evolution.residual() < 1e-5 && (evolution.wave_speed().unwrap() - 0.1022).abs() < 1e-4);
    let profile: Vec<Distribution> = evolution.profile();
    assert_eq!(profile.len(), 129);

    let found = Search::default().tolerance(1e-4)?.estimate(false).run(&settings)?;
    let Threshold { threshold, fails_at, estimated, error_floor, wave_speed, unlimited, limits, .. } = found;
    assert_eq!((threshold, fails_at, estimated, error_floor), (Some(0.57544), Some(0.57552), false, false));
    assert!(wave_speed.is_some() && (unlimited.unwrap() - 0.577).abs() < 1e-3);
    assert_eq!(limits, Limits::of(&settings)?);
    let Limits { rate, saturated, bound, bound_endless, .. } = limits;
    assert!(rate == settings.rate() && saturated < bound_endless && bound_endless < bound);

    let Err(Error::Input { path, line, reason, .. }) = Settings::from_preset_file("absent.ron") else {
        panic!("a missing file is a fault of the input");
    };
    let _: (PathBuf, Option<usize>, String) = (path, line, reason);
    Ok(())
}

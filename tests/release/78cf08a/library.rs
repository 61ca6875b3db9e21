//! A program that uses every item which `cargo doc` showed at 78cf08a, and not before.

use std::{fmt::Debug, process::ExitCode};

use relaywave::{
    Channel, Code, Decoder, ErrorRate, Evolution, Outcome, Result, Search, Setting, Settings,
    SettingsBuilder, Simulation, Tally, Threshold,
};

use crate::RECORDINGS;

fn uncoupled() -> SettingsBuilder {
    Settings::default().edit().regular(3, 6).half_length(0).width(1)
}

/// The text of each of the `wanted` settings.
fn values(builder: SettingsBuilder, wanted: &[Setting]) -> Result<String> {
    let settings = builder.build()?;
    let texts: Vec<_> = wanted.iter().map(|&setting| settings.get(setting).unwrap_or("-".into())).collect();
    Ok(texts.join("/"))
}

#[test]
fn the_types_keep_their_traits() {
    fn builder<T: Debug + Send + Sync>() {}
    fn value<T: Clone + Debug + Default + Send + Sync>() {}
    fn comparable<T: Clone + Debug + Eq + Send + Sync>() {}
    fn counts<T: Copy + Debug + Default + Eq + Send + Sync>() {}
    fn plain<T: Copy + Debug + PartialEq + Send + Sync>() {}
    let _ = (builder::<SettingsBuilder>, value::<Simulation>, comparable::<Code>);
    let _ = (counts::<Tally>, plain::<ErrorRate>);
    let _: fn() -> ExitCode = relaywave::main;
    assert_eq!(Decoder::Df.to_string(), "df");
}

#[test]
fn the_new_settings_keep_their_names() {
    use Setting::{CodeIter, Ebn0, Gain, Method, Phase, Positions, Samples, Sigma, Snr, Window, WindowIter};
    let new = [Sigma, Snr, Ebn0, Gain, Phase, Method, Samples, Positions, Window, WindowIter, CodeIter];
    let names = "sigma snr ebn0 gain phase method samples positions window window_iter code_iter";
    for (setting, name) in new.into_iter().zip(names.split(' ')) {
        assert!(Setting::ALL.contains(&setting));
        assert_eq!((setting.name(), name.parse::<Setting>().unwrap()), (name, setting));
    }
    assert!(["gaussian", "rayleigh", "awgn"].iter().all(|name| Channel::names().any(|known| known == *name)));
}

#[test]
fn the_builder_sets_the_ensemble_and_the_schedule() -> Result<()> {
    use Setting::*;
    let edit = || Settings::default().edit();
    let plain = edit().epsilon(0.3).puncture(0.1).decoder(relaywave::Decoder::Cf).target(1e-3);
    let wanted = [Epsilon, Puncture, Decoder, Target, Variables, Seed];
    assert_eq!(values(plain.variables(60).seed(9), &wanted)?, "0.3/0.1/cf/0.001/60/9");
    let irregular = edit().irregular(&[(2, 0.5), (3, 0.5)], &[(6, 1.0)]).positions(10);
    assert_eq!(values(irregular, &[Lambda, Rho, HalfLength, Positions])?, "2:0.5,3:0.5/6:1/-/10");
    let chain = edit().protograph(&[[[1, 2, 1]], [[2, 1, 1]]], &[3]);
    assert_eq!(values(chain, &[Protograph, PuncturedColumns])?, "[1 2 1] [2 1 1]/3");

    let schedule = [Window, WindowIter, MaxIter];
    assert_eq!(values(edit().window(12, 30), &schedule)?, "12/30/-");
    assert_eq!(values(edit().window(12, 30).without_window().max_iter(7), &schedule)?, "none/-/7");
    let [windowed, unlimited] = [edit().window(12, 30).build()?, edit().unlimited().build()?];
    assert_eq!((windowed.latency(), windowed.max_iter(), windowed.is_unlimited()), (Some(12), 3870, false));
    assert_eq!((unlimited.latency(), unlimited.max_iter(), unlimited.is_unlimited()), (None, u64::MAX, true));
    assert!(edit().regular(0, 6).build().is_err());
    Ok(())
}

#[test]
fn the_builder_sets_the_noise() -> Result<()> {
    use Setting::{CodeIter, Gain, Method, Phase, Samples};
    let gaussian: Channel = "gaussian".parse()?;
    let noisy = || uncoupled().channel(gaussian.clone());
    let tuned = noisy().gain(0.5).phase(45.0).exact(2000).code_iter(Some(30));
    assert_eq!(values(tuned, &[Gain, Phase, Method, Samples, CodeIter])?, "0.5/45/exact/2000/30");
    assert_eq!(values(noisy().matched().code_iter(None), &[Method, CodeIter])?, "matched/none");
    for (level, sigma) in
        [(noisy().sigma(0.8), 0.8), (noisy().snr(0.0), 0.5_f64.sqrt()), (noisy().ebn0(0.0), 1.0)]
    {
        assert!((level.build()?.sigma().unwrap() - sigma).abs() < 1e-12);
    }
    assert_eq!(Settings::default().sigma(), None);
    Ok(())
}

#[test]
fn jumps_sweeps_and_the_new_fields_of_a_threshold() -> Result<()> {
    let long = Settings::default().edit().half_length(2000).unlimited().build()?;
    let (mut jumping, mut full) = (Evolution::new(&long), Evolution::new(&long).every_iteration(true));
    assert_eq!((jumping.finish(), full.finish()), (Outcome::Decoded, Outcome::Decoded));
    assert!(
        jumping.jumped() > 0 && full.jumped() == 0 && jumping.iteration().abs_diff(full.iteration()) <= 1
    );

    let points: Vec<Settings> = Settings::default().vary(&["max_iter=20000,unlimited"])?;
    let found: Vec<Threshold> = Search::default().sweep(&points)?;
    let Threshold { by_fixed_points, set_by_target, unlimited_estimated, sigma, .. } = found[1];
    assert_eq!((by_fixed_points, set_by_target, unlimited_estimated, sigma), (true, false, false, None));
    assert_eq!([found[0].unlimited, found[1].threshold], [Some(0.5770784); 2]);

    let exact = uncoupled().channel("gaussian".parse()?).exact(2000).seed(2).build()?;
    let Threshold { sigma, sigma_uncertainty, .. } = Search::default().run(&exact)?;
    // A search may take other steps, and end elsewhere within its uncertainty.
    assert!((sigma.unwrap() - 0.753).abs() <= 0.009 && sigma_uncertainty > Some(0.0));
    Ok(())
}

#[test]
fn codes_and_simulations() -> Result<()> {
    let settings = uncoupled().variables(120).epsilon(0.2).seed(7).build()?;
    let code = Code::sample(&settings)?;
    assert_eq!((code.n(), code.k()), (120, Some(60)));
    let hamming = Code::read(format!("{RECORDINGS}/matrices/hamming.mtx"))?;
    assert!(hamming.k() == Some(4) && hamming != code && Code::sample(&settings)? == code);

    let simulation = Simulation::default().max_frames(3000);
    let tally: Tally = simulation.run(&code, &settings)?;
    let Tally { frames, frame_errors, bit_errors, .. } = tally;
    assert_eq!((frames, frame_errors), (3000, 545));
    let ErrorRate { rate, interval: [low, high], .. } = tally.frame_error_rate().unwrap();
    assert!(rate == 545.0 / 3000.0 && low < rate && rate < high);
    assert_eq!(tally.bit_error_rate(&code).unwrap().rate, bit_errors as f64 / 360_000.0);
    assert_eq!(simulation.clone().max_errors(10).run(&code, &settings)?.frame_errors, 10);
    assert!(simulation.optimal(true).run(&code, &settings)?.frame_errors < frame_errors);
    Ok(())
}

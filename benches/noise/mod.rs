//! Noisy channels, on one core.

#[cfg(feature = "_peer")]
mod peer;
mod tuned;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{
    command,
    evolution::{Evolution, PlainPopulations, Timeline},
    finite::{Code, Simulation, plain_soft_frame},
    model::{Settings, title},
    report, seconds,
    soft::plain::{Posterior, hear},
    support::Home,
    tests::support::settings,
};

pub fn populations() {
    let home = Home::new();
    for channel in ["deep-fade", "gaussian", "gaussian --phase 45", "rayleigh"] {
        command(&home, &format!("threshold --channel {channel} --threads 1"), 11);
    }
    for changes in ["dv=3 & L=0 & w=1 & sigma=0.85", "sigma=1.2"] {
        let settings = settings(&format!("channel=gaussian & phase=45 & method=exact & {changes}"));
        let (mut run, mut plain) = (Evolution::new(&settings), PlainPopulations::new(&settings));
        let fast = report(&format!("an iteration of {}", title::of(&settings)), "ms", 61, || {
            seconds(|| run.step()) * 1e3
        });
        let (mut timeline, mut iterations) = (Timeline::new(&settings, false), 1..);
        report("  as the explorer plays it, with the types", "ms", 61, || {
            seconds(|| timeline.seek(iterations.next().unwrap(), &mut || true)) * 1e3
        });
        let plain = report("  plain, in doubles", "ms", 3, || seconds(|| plain.step()) * 1e3);
        println!("  {:.0} times as fast", plain / fast);
    }
    for flags in [
        "awgn --uncoupled",
        "gaussian --phase 45 --uncoupled",
        "gaussian -L 12 -w 3",
        "gaussian --phase 45 -L 12 -w 3",
    ] {
        let arguments = format!("threshold --channel {flags} --dv 3 --method exact --threads 1");
        let mut found = serde_json::Value::Null;
        report(&arguments, "s", 3, || seconds(|| found = home.json(&arguments)));
        println!("  σ {} ± {}", found["threshold_sigma"], found["uncertainty_sigma"]);
    }
}

type Decode = fn(&Code, &Settings, &[Posterior]) -> usize;

/// All figures include the noise.
pub fn soft_decoding() {
    let code = Code::read("tests/data/wimax-576.qc").unwrap();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let fitted = |changes: &str| code.fit(&[settings(changes)]).unwrap().remove(0).settings;
    for changes in
        ["channel=awgn & ebn0=2", "channel=gaussian & sigma=0.72", "channel=gaussian & phase=45 & ebn0=2.5"]
    {
        let settings = fitted(changes);
        let simulation = Simulation::default().max_frames(20_000);
        let fast = report(&format!("a frame of WiMAX 576/288, {changes}"), "us", 7, || {
            seconds(|| simulation.run(&code, &settings)) * 1e6 / 2e4
        });
        let sigma = settings.sigma().unwrap();
        for (name, decode) in [("plain", plain_soft_frame as Decode), ("tuned", tuned::tuned_soft_frame)] {
            let mut frame = |_| {
                let heard: Vec<_> = (0..code.n()).map(|_| hear(&settings, sigma, &mut random)).collect();
                decode(&code, &settings, &heard)
            };
            let each = report(&format!("  {name}, one at a time"), "us", 5, || {
                seconds(|| (0..500).map(&mut frame).sum::<usize>()) * 1e6 / 500.0
            });
            println!("  {:.0} frames/s against {:.0}: {:.0} times", 1e6 / fast, 1e6 / each, each / fast);
        }
    }
    #[cfg(feature = "_peer")]
    peer::decoders(&code, &fitted("channel=awgn & ebn0=2"));
}

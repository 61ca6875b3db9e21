//! Noisy channels, on one core.

mod tuned;

use ldpc_toolbox::{
    decoder::factory::{DecoderFactory, DecoderImplementation},
    sparse::SparseMatrix,
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{
    command,
    evolution::{Evolution, PlainPopulations, Timeline},
    finite::{Code, Simulation, plain_soft_frame},
    model::Settings,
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
        let fast = report(&format!("an iteration of {}", settings.title()), "ms", 61, || {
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
    let fitted = |changes: &str| code.fit(&[settings(changes)]).unwrap().remove(0);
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
    peer(&code, &fitted("channel=awgn & ebn0=2"));
}

/// Every sum-product decoder of ldpc-toolbox. Those with HL are layered, and need about half the iterations.
fn peer(code: &Code, settings: &Settings) {
    use DecoderImplementation::{HLPhif32, HLPhif64, HLTanhf32, HLTanhf64, Phif32, Phif64, Tanhf32, Tanhf64};
    const FRAMES: u32 = 1000;
    let mut matrix = SparseMatrix::new(code.checks.row_count(), code.n());
    for (row, bits) in code.checks.rows().enumerate() {
        matrix.insert_row(row, bits.iter().map(|&bit| bit as usize));
    }
    let (sigma, mut random) = (settings.sigma().unwrap(), Xoshiro256PlusPlus::seed_from_u64(1));
    let mut log_ratio = || {
        let length = (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt();
        let noise = sigma * length * (std::f64::consts::TAU * random.random::<f64>()).cos();
        2.0 * (1.0 + noise) / (sigma * sigma)
    };
    for kind in [Phif64, Phif32, Tanhf64, Tanhf32, HLPhif64, HLPhif32, HLTanhf64, HLTanhf32] {
        let mut decoder = kind.build_decoder(matrix.clone());
        let mut fails =
            |_: &u32| decoder.decode(&(0..code.n()).map(|_| log_ratio()).collect::<Vec<_>>(), 100).is_err();
        let each = report(&format!("ldpc-toolbox {kind} on awgn at 2 dB"), "us", 3, || {
            seconds(|| (0..FRAMES).filter(&mut fails).count()) * 1e6 / f64::from(FRAMES)
        });
        println!("  {:.0} frames/s", 1e6 / each);
    }
}

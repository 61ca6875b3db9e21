//! The fast decoder against the plain one, frame by frame.

use fearless_simd::{Level, dispatch};

use super::{
    SoftLink, decode,
    messages::{Cell, MAX_LLR_AGAINST_ONE_CHECK, Messages},
    sender::Sent,
};
use crate::{
    evolution::instruction_sets,
    finite::{Code, Simulation, Simulator, Sparse, Tally, WatchedFrame, plain_soft_frame},
    model::Settings,
    soft::{Radio, plain::Posterior},
    tests::support::{assert_near, settings},
};

const SMALL: &str = "dv=3 & L=0 & w=1 & M=120";

fn heard(link: &SoftLink, frame: u64) -> Vec<Posterior> {
    let mut messages = Messages::<4, 3>::new(link);
    dispatch!(Level::new(), simd => Sent { frame, exchange: None }.transmit(simd, link, &mut messages, 0));
    let posterior = |cells: &[Cell; 4]| match cells.map(|cell| f64::from(cell.0[0])) {
        [p0, p1, p2, p3] if link.settings.decodes_one_bit() => [p0 + p3, p1 + p2, p1 + p2, p0 + p3],
        pairs => pairs,
    };
    messages.heard.iter().map(posterior).collect()
}

fn count(settings: &Settings, simulation: &Simulation) -> Tally {
    simulation.run(&Code::sample(settings).unwrap(), settings).unwrap()
}

/// A few iterations keep the rounding from growing, and leave hardly a tie to guess at. So
/// nearly every count of wrong bits is the same.
#[test]
fn each_frame_ends_as_under_the_plain_decoder() {
    const FRAMES: u32 = 100;
    let cases = [
        format!("channel=awgn & sigma=0.8 & {SMALL} & code_iter=8"),
        format!("channel=gaussian & sigma=0.75 & phase=45 & {SMALL} & code_iter=8"),
        format!("channel=gaussian & sigma=0.6 & decoder=cf & puncture=0.1 & {SMALL} & code_iter=8"),
        format!("channel=rayleigh & sigma=0.55 & decoder=df & {SMALL} & code_iter=8"),
        "channel=gaussian & sigma=0.7 & protograph=[0 0 1 0 2; 1 1 0 1 3; 1 2 0 2 1] & punctured_columns=5 & M=100 & code_iter=8".into(),
        "channel=gaussian & sigma=0.6 & phase=60 & dv=3 & L=3 & w=2 & M=24 & window=3 & window_iter=2".into(),
    ];
    for changes in cases {
        let settings = settings(&changes);
        let code = Code::sample(&settings).unwrap();
        let link = SoftLink::of(&code, &settings).unwrap().unwrap();
        let fast =
            decode(Level::new(), &link, (0..FRAMES).map(|frame| (frame.into(), None)), &|| false).unwrap();
        let plain =
            (0..FRAMES).map(|frame| plain_soft_frame(&code, &settings, &heard(&link, frame.into())) as u32);
        let differing = fast.iter().zip(plain).filter(|&(fast, plain)| fast.0 != plain).count();
        let failed = fast.iter().filter(|counts| counts.0 > 0).count();
        assert!(differing <= 1 && (5..95).contains(&failed), "{changes}: {differing} differ, {failed} fail");
    }
}

#[test]
fn a_seed_gives_the_same_counts_on_every_instruction_set_and_when_watched() {
    let settings = settings(&format!("channel=rayleigh & sigma=0.6 & puncture=0.05 & {SMALL}"));
    let (code, simulation) = (Code::sample(&settings).unwrap(), Simulation::default().max_frames(70));
    let mut watched = Tally::default();
    for number in 0..70 {
        let mut frame = WatchedFrame::new(&code, &settings, number).unwrap();
        frame.advance_to(u64::MAX, &mut || true);
        watched.add(Tally::of_frame((frame.residual(u64::MAX) * 120.0).round() as u32, 0));
    }
    for (name, level) in instruction_sets() {
        let simulator = Simulator::new(&code, &simulation).unwrap().on(level);
        assert_eq!(simulator.run(&settings, Tally::default(), drop).unwrap(), watched, "{name}");
    }
    // Users keep their seeds.
    assert_eq!((watched.frame_errors, watched.bit_errors), (39, 765));
}

#[test]
fn real_bits_fare_as_the_zero_codeword_does() {
    for changes in [
        "channel=awgn & sigma=0.8",
        "channel=gaussian & sigma=0.68",
        "channel=rayleigh & sigma=0.55 & decoder=df",
    ] {
        let (settings, zeros) =
            (settings(&format!("{changes} & {SMALL}")), Simulation::default().max_frames(4000));
        let real_bits = Simulation { real_bits: true, ..zeros.clone() };
        let [zeros, real] = [&zeros, &real_bits].map(|simulation| count(&settings, simulation));
        let errors = zeros.frame_errors as f64;
        assert!(errors > 200.0, "{changes}");
        assert_near(real.frame_errors as f64, errors, 4.0 * (2.0 * errors).sqrt(), changes);
        // Half the bits are message bits, and each wrong one reaches both nodes.
        assert!(
            (real.bit_errors / 2..real.bit_errors * 6 / 5).contains(&real.wrong_bits),
            "{changes}: {real:?}"
        );

        let clear = count(&settings.edit().sigma(0.1).build().unwrap(), &real_bits);
        assert_eq!((clear.frame_errors, clear.wrong_bits), (0, 0), "{changes}");
    }
}

#[test]
fn a_bit_of_which_nothing_is_known_is_guessed_with_or_without_real_bits() {
    for (decoder, wrong_share) in [("jcf", 0.5), ("cf", 0.5), ("df", 0.75)] {
        let silent = settings(&format!("channel=gaussian & puncture=0.999999 & decoder={decoder} & {SMALL}"));
        for real_bits in [false, true] {
            let tally = count(&silent, &Simulation { real_bits, ..Simulation::default().max_frames(100) });
            assert_near(tally.error_rate_of_bits(120).unwrap().rate, wrong_share, 0.02, (decoder, real_bits));
        }
    }
}

/// In each of these frames, the channel is more sure of one wrong bit than a check can be of the right one.
#[test]
fn a_variable_of_degree_1_is_never_beyond_correction() {
    // A repetition code, in which each check ties one variable to the first.
    let mut checks = Sparse::new(1000);
    (1..1000).for_each(|bit| checks.push_row([0, bit]));
    let code = Code::new(checks);
    let cases = [
        ("channel=awgn & snr=5.6", 13086),
        ("channel=gaussian & snr=6 & phase=90", 106),
        ("channel=gaussian & snr=6 & phase=90 & decoder=df", 11871),
        ("channel=gaussian & snr=6 & decoder=cf", 67984),
        ("channel=rayleigh & snr=6", 89277),
    ];
    for (changes, frame) in cases {
        let settings = settings(changes);
        let link = || SoftLink::of(&code, &settings).unwrap().unwrap();
        let uncapped = SoftLink { radio: Radio::of(&settings).unwrap(), ..link() };
        let wrong_bits = |link: &SoftLink| {
            decode(Level::new(), link, [(frame, None)].into_iter(), &|| false).unwrap()[0].0
        };
        assert_eq!([wrong_bits(&uncapped), wrong_bits(&link())], [1, 0], "{changes}");

        // The noise is the same, and only its largest LLRs are cut.
        let least = (-f64::from(MAX_LLR_AGAINST_ONE_CHECK)).exp();
        let [capped, whole] = [&link(), &uncapped].map(|link| heard(link, frame).concat());
        for (capped, whole) in capped.into_iter().zip(whole) {
            assert!(capped == whole || (whole < capped && capped <= whole + 2.001 * least), "{changes}");
        }
    }
}

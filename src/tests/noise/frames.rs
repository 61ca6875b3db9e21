//! Real codes in noise, against independent counts and against the evolution.

use rayon::prelude::*;

use super::{UNCOUPLED, extremes, gaussian};
use crate::{
    evolution::Evolution,
    finite::{Code, Simulation, Sparse, WatchedFrame},
    tests::{
        reference::{check_frames, rows},
        support::{assert_near, settings},
    },
};

fn wimax() -> Code {
    Code::read("tests/data/wimax-576.qc").unwrap()
}

/// The (128, 64) telecommand code of CCSDS 231.1, from the shifts of its circulants of size 16.
fn ccsds() -> Code {
    const SHIFTS: [[&[u32]; 8]; 4] = [
        [&[0, 7], &[2], &[14], &[6], &[], &[0], &[13], &[0]],
        [&[6], &[0, 15], &[0], &[1], &[0], &[], &[0], &[7]],
        [&[4], &[1], &[0, 15], &[14], &[11], &[0], &[], &[3]],
        [&[0], &[1], &[9], &[0, 13], &[14], &[1], &[0], &[]],
    ];
    let mut checks = Sparse::new(128);
    for (blocks, row) in SHIFTS.iter().flat_map(|blocks| (0..16).map(move |row| (blocks, row))) {
        let ones = |(block, shifts): (u32, &&'static [u32])| {
            shifts.iter().map(move |shift| 16 * block + (row + shift) % 16)
        };
        checks.push_row((0..).zip(blocks).flat_map(ones));
    }
    Code::new(checks)
}

#[test]
fn frame_errors_in_noise_agree() {
    rows(include_str!("../../../tests/data/noisy-frames.csv")).par_iter().for_each(|row| {
        check_frames(row, &if row["code"].starts_with("WIMAX") { wimax() } else { ccsds() });
    });
}

/// They are from aff3ct's references, which count only the message bits. Ours are 0.129 and 0.0154.
#[test]
#[ignore = "slow; CI runs it on the release build"]
fn published_frame_error_rates_in_noise_agree() {
    for (ebn0, published) in [(1.5, 0.116), (2.0, 0.0172)] {
        let tally = Simulation::default()
            .max_frames(200_000)
            .run(&wimax(), &settings(&format!("channel=awgn & ebn0={ebn0}")));
        let rate = tally.unwrap().frame_error_rate().unwrap().rate;
        assert!((0.85 * published..1.15 * published).contains(&rate), "{rate} at {ebn0} dB");
    }
}

#[test]
fn a_large_code_follows_the_exact_evolution() {
    for changes in ["phase=45 & sigma=0.85", "channel=rayleigh & sigma=0.6 & decoder=cf & puncture=0.1"] {
        let settings =
            gaussian(&format!("dv=3 & L=1 & w=2 & M=40000 & method=exact & samples=200000 & {changes}"));
        let mut frame = WatchedFrame::new(&Code::sample(&settings).unwrap(), &settings, 0).unwrap();
        let mut run = Evolution::new(&settings);
        frame.advance_to(3, &mut || true);
        run.advance_to(3);
        for (site, predicted) in run.profile().into_iter().enumerate() {
            for (real, predicted) in
                frame.at(site, 3).0.probabilities().into_iter().zip(predicted.probabilities())
            {
                assert_near(real, predicted, 0.015, (changes, site));
            }
        }
    }
}

#[test]
#[ignore = "slow; CI runs it on the release build"]
fn a_chain_gets_the_iterations_that_its_wave_needs() {
    let chain = settings("channel=awgn & dv=5 & dc=10 & L=40 & w=3 & M=400 & sigma=0.86");
    let code = Code::sample(&chain).unwrap();
    let failures = |settings| Simulation::default().max_frames(16).run(&code, settings).unwrap().frame_errors;
    let hurried = chain.edit().code_iter(Some(100)).build().unwrap();
    assert!(failures(&chain) <= 2 && failures(&hurried) >= 14, "{} {}", failures(&chain), failures(&hurried));
}

#[test]
fn an_ebn0_is_taken_at_the_rate_of_the_code_and_not_of_the_settings() {
    let own = settings(&format!("{UNCOUPLED} & channel=awgn & dv=3 & M=96 & ebn0=2"));
    let of_default_chain = settings("channel=awgn & ebn0=2");
    let code = Code::sample(&own).unwrap();
    let count = |settings| Simulation::default().max_frames(200).run(&code, settings).unwrap();
    assert!(count(&own).frame_errors > 0);
    assert_eq!(count(&of_default_chain), count(&own));
}

/// A NaN would be decided as 0, and so would pass for a success.
#[test]
fn no_sigma_and_no_gain_spoils_a_frame() {
    for settings in extremes(&format!("{UNCOUPLED} & M=96 & phase=40")) {
        let mut frame = WatchedFrame::new(&Code::sample(&settings).unwrap(), &settings, 0).unwrap();
        frame.advance_to(u64::MAX, &mut || true);
        let (types, wrong) = frame.at(0, u64::MAX);
        assert!(types.probabilities().iter().all(|p| (0.0..=1.0).contains(p)), "{settings:?}");
        let is_silent = settings.channel().noisy().unwrap().gain == 0.0;
        if is_silent || settings.sigma() == Some(100.0) {
            assert!(wrong > 0.2, "{settings:?}");
        } else if settings.sigma() == Some(0.01) {
            assert_eq!(wrong, 0.0, "{settings:?}");
        }
    }
}

//! The decoders of ldpc-toolbox, which `--features _peer` adds.

use ldpc_toolbox::{
    decoder::factory::{DecoderFactory, DecoderImplementation},
    sparse::SparseMatrix,
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{finite::Code, model::Settings, report, seconds};

/// Every sum-product decoder of ldpc-toolbox. Those with HL are layered, and need about half the iterations.
pub fn decoders(code: &Code, settings: &Settings) {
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

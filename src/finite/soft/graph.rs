//! A code, a noisy channel and a schedule, laid out for soft decoding.

use std::ops::Range;

use super::{SIDE_BY_SIDE, messages::MAX_LLR_AGAINST_ONE_CHECK};
use crate::{
    finite::{Code, Sparse, chained::ChainedCode},
    model::{Decoder, Error, Result, Settings},
    soft::Radio,
};

/// What one thread's frames may take, and those of all threads together.
const MAX_MIB: f64 = 2048.0;
const MAX_MIB_TOGETHER: f64 = 8192.0;

pub struct SoftLink {
    /// The bits of each check. An edge is known by its place in this matrix.
    pub(super) checks: Sparse,
    /// The edges of each bit.
    pub(super) edges: Sparse,
    pub(super) unsent: Vec<bool>,
    pub(super) chained: Option<ChainedCode>,
    pub(super) radio: Radio,
    pub(super) settings: Settings,
}

impl SoftLink {
    /// `None` on an erasure channel.
    pub fn of(code: &Code, settings: &Settings) -> Result<Option<Self>> {
        let Some(radio) = Radio::of(settings) else { return Ok(None) };
        check_memory(settings, code.checks.count_of_ones() as f64, code.n() as f64)?;
        // The cap is for all variables, since one of degree 1 that is punctured leaves its neighbours a check short.
        let has_degree_1 = code.bits.rows().any(|checks| checks.len() == 1);
        let radio = if has_degree_1 { radio.capped_at(MAX_LLR_AGAINST_ONE_CHECK) } else { radio };
        let chained = ChainedCode::of(code, settings)?;
        let checks = chained.as_ref().map_or(&code.checks, |chained| &chained.checks).clone();
        let mut bit_of_edge = Sparse::new(code.n());
        checks.rows().flatten().for_each(|&bit| bit_of_edge.push_row([bit]));
        let (edges, unsent) = (bit_of_edge.transposed(), code.unsent.clone());
        Ok(Some(Self { checks, edges, unsent, chained, radio, settings: settings.clone() }))
    }

    pub fn bits(&self) -> usize {
        self.unsent.len()
    }

    pub fn edge_count(&self) -> usize {
        self.checks.count_of_ones()
    }

    /// How many threads may decode at a time.
    pub fn most_threads(&self) -> usize {
        (MAX_MIB_TOGETHER / mib(&self.settings, self.edge_count() as f64, self.bits() as f64)) as usize
    }

    /// Whether both bits must be decided, and not just their XOR.
    pub(super) fn wants_pair(&self) -> bool {
        self.settings.decoder() == Decoder::Df && !self.settings.decodes_one_bit()
    }

    /// The checks and the bits that take part in an `iteration`. Iteration 0 clears them all.
    pub(super) fn active(&self, iteration: u64) -> (Range<usize>, Range<usize>) {
        match self.chained.as_ref().filter(|_| iteration > 0) {
            Some(chained) => {
                let placement = chained.window.placement_at(iteration);
                (chained.checks_in_window(placement), chained.bits_in_window(placement))
            }
            None => (0..self.checks.row_count(), 0..self.bits()),
        }
    }
}

/// An edge holds a message, and a bit what was heard and what is believed.
fn mib(settings: &Settings, edges: f64, bits: f64) -> f64 {
    let values = if settings.decodes_one_bit() { 2.0 } else { 4.0 };
    (edges + 2.0 * bits) * values * (SIDE_BY_SIDE * size_of::<f32>()) as f64 / f64::from(1 << 20)
}

pub fn check_memory(settings: &Settings, edges: f64, bits: f64) -> Result<()> {
    match mib(settings, edges, bits) {
        mib if settings.is_noisy() && mib > MAX_MIB => Err(Error::Invalid(format!(
            "decoding {bits} bits in noise would take {mib:.0} MiB on each thread, past the limit of {MAX_MIB}"
        ))),
        _ => Ok(()),
    }
}

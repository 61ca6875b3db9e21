//! Runs frames on all cores, with counts that depend on the seed alone.

use std::time::{Duration, Instant};

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::{
    Code, Dimension, Tally,
    exchange::{Encoder, Exchange},
    noise::GROUP,
    optimal::eliminate,
    peeling::Frames,
};
use crate::{
    analysis::Shard,
    model::{Result, Settings},
};

/// Groups decoded side by side, unless the code is so long that they would take 50 MB a thread.
const WIDE: usize = 8;
const MAX_WIDE_BITS: usize = 1 << 18;
/// Rounds grow until they take this long: long enough to keep threads busy, short enough to stop.
const ROUND: Duration = Duration::from_millis(50);

/// How frames are sent and decoded.
#[derive(Clone, Copy, Debug, Default)]
pub struct Method {
    pub real_bits: bool,
    pub optimal: bool,
}

/// Which frames to run.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub frames: u64,
    /// Stop at the frame that brings this many frame errors.
    pub errors: Option<u64>,
    pub shard: Shard,
}

impl Plan {
    /// How far `tally` is towards the end of this shard, from 0 to 1.
    pub fn share_done(self, tally: Tally) -> f64 {
        let (turn, first) = (self.shard.count * GROUP, (self.shard.number - 1) * GROUP);
        let frames = self.frames / turn * GROUP + (self.frames % turn).saturating_sub(first).min(GROUP);
        let share = |done: u64, all: u64| if done >= all { 1.0 } else { done as f64 / all as f64 };
        share(tally.frames, frames).max(self.errors.map_or(0.0, |errors| share(tally.frame_errors, errors)))
    }
}

pub struct Simulation<'a> {
    code: &'a Code,
    encoder: Option<Encoder<'a>>,
    optimal: bool,
    level: Level,
}

impl<'a> Simulation<'a> {
    pub fn new(code: &'a Code, method: Method) -> Result<Self> {
        let encoder = method.real_bits.then(|| Encoder::new(code)).transpose()?;
        Ok(Self { code, encoder, optimal: method.optimal, level: Level::new() })
    }

    /// The same on another instruction set.
    #[cfg(test)]
    pub fn on(self, level: Level) -> Self {
        Self { level, ..self }
    }

    pub fn dimension(&self) -> Dimension {
        let of_encoder = |encoder: &Encoder| Dimension { k: encoder.message_bits().len(), exact: true };
        self.encoder.as_ref().map_or_else(|| self.code.dimension(), of_encoder)
    }

    /// Runs the `plan` on the channel of `settings`. `go_on` is shown the counts now and then, and can stop it.
    pub fn run(&self, settings: &Settings, plan: Plan, mut go_on: impl FnMut(Tally) -> bool) -> Tally {
        let wide = self.encoder.is_none() && !self.optimal && self.code.n() <= MAX_WIDE_BITS;
        let batch = if wide { WIDE } else { 1 };
        let mut groups = plan.shard.items(plan.frames.div_ceil(GROUP)).peekable();
        let (mut tally, mut round_size) = (Tally::default(), batch * rayon::current_num_threads());
        while groups.peek().is_some() && go_on(tally) {
            let (round, started): (Vec<_>, _) = (groups.by_ref().take(round_size).collect(), Instant::now());
            let decode = |groups: &[u64]| match groups {
                &[group] => self.decode_one(settings, group, plan.frames),
                _ => self.decode_wide(settings, groups, plan.frames),
            };
            // Counting in frame order makes the stopping frame the same for any number of threads.
            for (erased, wrong) in
                round.par_chunks(batch).map(decode).collect::<Vec<_>>().into_iter().flatten()
            {
                tally.add(Tally::of_frame(erased, wrong));
                if Some(tally.frame_errors) == plan.errors {
                    return tally;
                }
            }
            if started.elapsed() < ROUND {
                round_size *= 2;
            }
        }
        tally
    }

    /// The erased and the wrong bits of each frame of `groups`, up to frame number `frames`.
    fn decode_wide(&self, settings: &Settings, groups: &[u64], frames: u64) -> Vec<(u32, u32)> {
        let mut counts = Vec::with_capacity(WIDE * GROUP as usize);
        dispatch!(self.level, _ => {
            let mut batch = Frames::<WIDE>::receive(self.code, settings, groups);
            batch.peel(self.code);
            for (word, &group) in groups.iter().enumerate() {
                counts.extend(batch.erasures(word)[..lanes(group, frames)].iter().map(|&erased| (erased, 0)));
            }
        });
        counts
    }

    fn decode_one(&self, settings: &Settings, group: u64, frames: u64) -> Vec<(u32, u32)> {
        let lanes = lanes(group, frames);
        let mut batch = Frames::<1>::receive(self.code, settings, &[group]);
        // Frames beyond the plan are given away, so that they cost nothing.
        batch.unknown.iter_mut().flatten().for_each(|[word]| *word &= u64::MAX >> (GROUP as usize - lanes));
        let exchange = self.encoder.as_ref().map(|encoder| Exchange::new(encoder, settings.seed(), group));
        exchange.iter().for_each(|exchange| exchange.transmit(&mut batch));
        batch.peel(self.code);
        if self.optimal {
            for (lane, _) in batch.erasures(0).into_iter().enumerate().filter(|&(_, erased)| erased > 0) {
                eliminate(self.code, &mut batch, lane);
            }
        }
        let wrong = exchange.map_or([0; GROUP as usize], |exchange| exchange.wrong_bits(&batch));
        batch.erasures(0).into_iter().zip(wrong).take(lanes).collect()
    }
}

/// How many frames of `group` are among the first `frames`.
fn lanes(group: u64, frames: u64) -> usize {
    (frames - group * GROUP).min(GROUP) as usize
}

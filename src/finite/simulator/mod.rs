//! Runs frames on all cores, with counts that depend on the seed alone.

mod decoding;
mod parcels;

use std::time::{Duration, Instant};

use fearless_simd::Level;
use rayon::prelude::*;

use self::decoding::Link;
use super::{
    Code, Dimension, Simulation, Tally,
    chained::ChainedCode,
    exchange::Encoder,
    soft::{self, SoftLink},
};
use crate::{
    analysis::Watcher,
    model::{Result, Settings, refuse},
};

/// Rounds grow until they take this long: long enough to keep threads busy, short enough to stop.
const ROUND: Duration = Duration::from_millis(50);

impl Simulation {
    /// Counts failures of `code` under the channel, puncturing, decoder, window and seed of `settings`.
    /// For a window, the code's bits are shared evenly between the settings' positions, in order.
    /// An Eb/N0 is taken at the design rate of the ensemble that the code was sampled from, or else at its own rate.
    ///
    /// It uses rayon's threads, and gives the counts of `relaywave simulate` on any number of them.
    pub fn run(&self, code: &Code, settings: &Settings) -> Result<Tally> {
        Simulator::new(code, self)?.run(
            &code.fit(std::slice::from_ref(settings))?[0].settings,
            Tally::default(),
            drop,
        )
    }

    /// Refuses `settings` under which it cannot run.
    pub(crate) fn check(&self, settings: &Settings) -> Result<()> {
        if self.optimal && settings.is_noisy() {
            refuse!(
                "in noise the MAP rule would have to weigh every codeword, so --optimal is for erasure channels"
            );
        }
        if self.optimal && settings.window().is_some() {
            refuse!("the MAP rule needs the whole chain, so it cannot follow a window");
        }
        Ok(())
    }
}

/// A simulation made ready for one code.
pub struct Simulator<'a> {
    code: &'a Code,
    simulation: &'a Simulation,
    encoder: Option<Encoder<'a>>,
    level: Level,
    watcher: &'a dyn Watcher,
}

impl<'a> Simulator<'a> {
    pub fn new(code: &'a Code, simulation: &'a Simulation) -> Result<Self> {
        let encoder = simulation.real_bits.then(|| Encoder::new(code)).transpose()?;
        Ok(Self { code, simulation, encoder, level: Level::new(), watcher: &() })
    }

    /// Refuses `settings` whose sampled code would be too large to decode in noise.
    pub fn check_memory(settings: &Settings) -> Result<()> {
        let bits = settings.coupled().positions() as f64 * settings.variables() as f64;
        soft::check_memory(settings, Code::sampled_edges(settings), bits)
    }

    /// Refuses `settings` if their code cannot be sampled or encoded, without most of the cost of doing so.
    pub fn check_sampled(settings: &Settings, simulation: &Simulation) -> Result<()> {
        Self::check_memory(settings)?;
        if simulation.real_bits {
            return Encoder::check(&Code::sample(settings)?);
        }
        Code::check_sampling(settings)
    }

    /// Once the `watcher` says so, a run ends with the counts so far. A frame in noise, which can take seconds, is given up.
    pub fn watched_by(self, watcher: &'a dyn Watcher) -> Self {
        Self { watcher, ..self }
    }

    /// The same on another instruction set.
    #[cfg(test)]
    pub fn on(self, level: Level) -> Self {
        Self { level, ..self }
    }

    pub fn dimension(&self) -> Dimension {
        match &self.encoder {
            Some(encoder) => Dimension { k: encoder.message_bits().len(), exact: true },
            None => self.code.dimension(),
        }
    }

    /// Goes on from the `tally` of the frames before, on the channel of `settings`. The counts `so_far` are shown
    /// before each round.
    pub fn run(&self, settings: &Settings, mut tally: Tally, so_far: impl Fn(Tally)) -> Result<Tally> {
        self.simulation.check(settings)?;
        let soft = SoftLink::of(self.code, settings)?;
        let chained = if soft.is_some() { None } else { ChainedCode::of(self.code, settings)? };
        let link = Link { settings, chained: chained.as_ref() };
        let threads = rayon::current_num_threads();
        // Rounds of a code so large that memory limits its threads are too slow to grow.
        let mut round_size = soft.as_ref().map_or(threads, |soft| soft.most_threads().min(threads));
        let mut parcels = soft
            .as_ref()
            .map_or_else(
                || self.parcels(tally.frames),
                |soft| self.soft_parcels(soft, round_size, tally.frames),
            )
            .peekable();
        while parcels.peek().is_some()
            && self.simulation.errors != Some(tally.frame_errors)
            && self.watcher.may_iterate()
        {
            so_far(tally);
            let started = Instant::now();
            let round: Vec<_> = parcels.by_ref().take(round_size).collect();
            let decoded: Vec<_> = round.into_par_iter().map(|parcel| self.decode(link, parcel)).collect();
            // Counting in frame order makes the stopping frame the same for any number of threads.
            for frames in decoded {
                let Some(frames) = frames.inspect_err(|_| so_far(tally))? else { return Ok(tally) };
                for (erased, wrong) in frames {
                    tally.add(Tally::of_frame(erased, wrong));
                    if Some(tally.frame_errors) == self.simulation.errors {
                        return Ok(tally);
                    }
                }
            }
            if started.elapsed() < ROUND {
                round_size *= 2;
            }
        }
        Ok(tally)
    }
}

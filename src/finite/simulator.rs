//! Runs frames on all cores, with counts that depend on the seed alone.

use std::{
    collections::BTreeMap,
    ops::Range,
    time::{Duration, Instant},
};

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::{
    Code, Dimension, Simulation, Tally,
    chained::ChainedCode,
    erasures::GROUP,
    exchange::{Encoder, Exchange},
    optimal::eliminate,
    peeling::Frames,
    soft::{self, SIDE_BY_SIDE, SoftLink},
    tally::FrameCounts,
};
use crate::model::{Error, Result, Settings};

/// Groups decoded side by side, unless the code is so long that they would take 50 MB a thread.
const WIDE: usize = 8;
const MAX_WIDE_BITS: usize = 1 << 18;
/// Past this length, elimination is so slow that each frame is counted as soon as it is done.
const MAX_GROUPED_OPTIMAL_BITS: usize = 1 << 13;
/// In noise, a thread is given frames of about so many edges at a time. The last of them leave lanes idle.
const SOFT_EDGES: usize = 4 << 20;
/// Rounds grow until they take this long: long enough to keep threads busy, short enough to stop.
const ROUND: Duration = Duration::from_millis(50);

impl Simulation {
    /// Counts failures of `code` under the channel, puncturing, decoder, window and seed of `settings`.
    /// For a window, the code's bits are shared evenly between the settings' positions, in order.
    /// An Eb/N0 is taken at the design rate of the ensemble that the code was sampled from, or else at its own rate.
    ///
    /// It uses rayon's threads, and gives the counts of `relaywave simulate` on any number of them.
    pub fn run(&self, code: &Code, settings: &Settings) -> Result<Tally> {
        Simulator::new(code, self)?.run(&code.fit(std::slice::from_ref(settings))?[0], |_| true)
    }

    /// Refuses `settings` under which it cannot run.
    pub(crate) fn check(&self, settings: &Settings) -> Result<()> {
        if self.optimal && settings.is_noisy() {
            return Err(Error::Invalid(
                "in noise the MAP rule would have to weigh every codeword, so --optimal is for erasure channels".into(),
            ));
        }
        if self.optimal && settings.window().is_some() {
            return Err(Error::Invalid(
                "the MAP rule needs the whole chain, so it cannot follow a window".into(),
            ));
        }
        Ok(())
    }
}

/// The channel and the decoder of one run.
#[derive(Clone, Copy)]
struct Link<'a> {
    settings: &'a Settings,
    /// Under a window.
    chained: Option<&'a ChainedCode>,
}

/// The frames that one thread decodes at a time.
enum Parcel<'a> {
    /// Up to [`WIDE`] groups.
    Groups(Vec<u64>),
    Lanes {
        group: u64,
        lanes: Range<usize>,
    },
    /// In noise, any frames by their numbers.
    Frames(&'a SoftLink, Vec<u64>),
}

/// A simulation made ready for one code.
pub struct Simulator<'a> {
    code: &'a Code,
    simulation: &'a Simulation,
    encoder: Option<Encoder<'a>>,
    level: Level,
    should_stop: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Simulator<'a> {
    pub fn new(code: &'a Code, simulation: &'a Simulation) -> Result<Self> {
        let encoder = simulation.real_bits.then(|| Encoder::new(code)).transpose()?;
        Ok(Self { code, simulation, encoder, level: Level::new(), should_stop: &|| false })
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

    /// A frame in noise can take seconds. It is given up once this says so, and the run ends with the counts so far.
    pub fn stopping_when(self, should_stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { should_stop, ..self }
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

    /// Runs on the channel of `settings`. `go_on` is shown the counts now and then, and can stop it.
    pub fn run(&self, settings: &Settings, mut go_on: impl FnMut(Tally) -> bool) -> Result<Tally> {
        self.simulation.check(settings)?;
        let soft = SoftLink::of(self.code, settings)?;
        let chained = if soft.is_some() { None } else { ChainedCode::of(self.code, settings)? };
        let link = Link { settings, chained: chained.as_ref() };
        let threads = rayon::current_num_threads();
        // Rounds of a code so large that memory limits its threads are too slow to grow.
        let mut round_size = soft.as_ref().map_or(threads, |soft| soft.most_threads().min(threads));
        let mut parcels = soft
            .as_ref()
            .map_or_else(|| self.parcels(), |soft| self.soft_parcels(soft, round_size))
            .peekable();
        let mut tally = Tally::default();
        while parcels.peek().is_some() && self.simulation.errors != Some(0) && go_on(tally) {
            let started = Instant::now();
            let round: Vec<_> = parcels.by_ref().take(round_size).collect();
            let decoded: Vec<_> = round.into_par_iter().map(|parcel| self.decode(link, parcel)).collect();
            // Counting in frame order makes the stopping frame the same for any number of threads.
            for frames in decoded {
                let Some(frames) = frames.inspect_err(|_| _ = go_on(tally))? else { return Ok(tally) };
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

    /// All frames of the shard, in order.
    fn parcels(&self) -> Box<dyn Iterator<Item = Parcel<'_>> + '_> {
        let Simulation { frames, errors, real_bits, optimal, shard } = *self.simulation;
        let mut groups = shard.items(frames.div_ceil(GROUP));
        if optimal && self.code.n() > MAX_GROUPED_OPTIMAL_BITS {
            let singly =
                |group| self.lanes(group).map(move |lane| Parcel::Lanes { group, lanes: lane..lane + 1 });
            return Box::new(groups.flat_map(singly));
        }
        let side_by_side = if real_bits || optimal || self.code.n() > MAX_WIDE_BITS { 1 } else { WIDE };
        // Where most frames fail, the first few groups bring all the errors that are wanted.
        let single_groups = if errors.is_some() { WIDE } else { 0 };
        let mut sizes = std::iter::repeat_n(1, single_groups);
        Box::new(std::iter::from_fn(move || {
            let next: Vec<_> = groups.by_ref().take(sizes.next().unwrap_or(side_by_side)).collect();
            match next[..] {
                [] => None,
                [group] => Some(Parcel::Lanes { group, lanes: self.lanes(group) }),
                _ => Some(Parcel::Groups(next)),
            }
        }))
    }

    /// The same in noise, where a frame's counts do not depend on which others it is decoded with.
    fn soft_parcels<'s>(
        &'s self,
        link: &'s SoftLink,
        threads: usize,
    ) -> Box<dyn Iterator<Item = Parcel<'s>> + 's> {
        let Simulation { frames, errors, shard, .. } = *self.simulation;
        let of_group = |group: u64| self.lanes(group).map(move |lane| group * GROUP + lane as u64);
        let mut numbers = shard.items(frames.div_ceil(GROUP)).flat_map(of_group);
        let for_each_thread = frames.div_ceil(shard.count).div_ceil(threads as u64);
        let most = (SOFT_EDGES / link.edge_count().max(1024))
            .min(for_each_thread as usize)
            .max(1)
            .next_multiple_of(SIDE_BY_SIDE);
        // Where most frames fail, the first few bring all the errors that are wanted.
        let mut size = if errors.is_some() { SIDE_BY_SIDE } else { most };
        Box::new(std::iter::from_fn(move || {
            let next: Vec<_> = numbers.by_ref().take(size).collect();
            size = (size + SIDE_BY_SIDE).min(most);
            (!next.is_empty()).then_some(Parcel::Frames(link, next))
        }))
    }

    /// The frames of `group` that are wanted: all of them, unless it is the last.
    fn lanes(&self, group: u64) -> Range<usize> {
        0..(self.simulation.frames - group * GROUP).min(GROUP) as usize
    }

    /// The counts of each frame, unless they were given up.
    fn decode(&self, link: Link, parcel: Parcel) -> Result<Option<Vec<FrameCounts>>> {
        match parcel {
            Parcel::Groups(groups) => Ok(Some(self.decode_groups(link, &groups))),
            Parcel::Lanes { group, lanes } => self.decode_lanes(link, group, lanes).map(Some),
            Parcel::Frames(soft, frames) => Ok(self.decode_soft(soft, link.settings, &frames)),
        }
    }

    fn decode_soft(&self, link: &SoftLink, settings: &Settings, frames: &[u64]) -> Option<Vec<FrameCounts>> {
        let mut exchanges = BTreeMap::new();
        if let Some(encoder) = &self.encoder {
            for group in frames.iter().map(|frame| frame / GROUP) {
                exchanges.entry(group).or_insert_with(|| Exchange::new(encoder, settings.seed(), group));
            }
        }
        let sent = frames.iter().map(|&frame| (frame, exchanges.get(&(frame / GROUP))));
        soft::decode(self.level, link, sent, self.should_stop)
    }

    #[inline(always)]
    fn pass_messages<const W: usize>(&self, link: Link, frames: &mut Frames<W>) {
        match link.chained {
            Some(chained) => frames.slide(chained),
            None => frames.peel(self.code),
        }
    }

    fn decode_groups(&self, link: Link, groups: &[u64]) -> Vec<FrameCounts> {
        let mut counts = Vec::with_capacity(WIDE * GROUP as usize);
        dispatch!(self.level, _ => {
            let mut batch = Frames::<WIDE>::receive(self.code, link.settings, groups);
            self.pass_messages(link, &mut batch);
            for (word, &group) in groups.iter().enumerate() {
                let erasures = batch.erasures(word);
                counts.extend(self.lanes(group).map(|lane| (erasures[lane], 0)));
            }
        });
        counts
    }

    fn decode_lanes(&self, link: Link, group: u64, lanes: Range<usize>) -> Result<Vec<FrameCounts>> {
        let mut batch = Frames::<1>::receive(self.code, link.settings, &[group]);
        // The other frames are given away, so that they cost nothing.
        let wanted = lanes.clone().fold(0, |mask, lane| mask | 1 << lane);
        for [unknown] in batch.unknown.iter_mut().flatten() {
            *unknown &= wanted;
        }
        let exchange =
            self.encoder.as_ref().map(|encoder| Exchange::new(encoder, link.settings.seed(), group));
        if let Some(exchange) = &exchange {
            exchange.transmit(&mut batch);
        }
        self.pass_messages(link, &mut batch);
        if self.simulation.optimal {
            let stalled = batch.erasures(0);
            for lane in lanes.clone().filter(|&lane| stalled[lane] > 0) {
                eliminate(self.code, &mut batch, lane)?;
            }
        }
        let erased = batch.erasures(0);
        let wrong = exchange.map_or([0; GROUP as usize], |exchange| exchange.wrong_bits(&batch));
        Ok(lanes.map(|lane| (erased[lane], wrong[lane])).collect())
    }
}

//! Decodes frames side by side. Most finish early, so a lane takes the next frame as soon as its own is done.

use fearless_simd::{Level, dispatch};

use super::{
    graph::SoftLink,
    messages::{Decisions, HIGH_HALF, Messages, SIDE_BY_SIDE},
    sender::Sent,
};
use crate::finite::{erasures::GROUP, exchange::Exchange, tally::FrameCounts};

/// Without a limit, a frame has so many iterations to make fewer checks fail than ever before.
const PATIENCE: u64 = 100;

/// The counts of each of the `frames`, unless it `should_stop` first.
pub fn decode<'a>(
    level: Level,
    link: &SoftLink,
    frames: impl ExactSizeIterator<Item = (u64, Option<&'a Exchange<'a>>)>,
    should_stop: &dyn Fn() -> bool,
) -> Option<Vec<FrameCounts>> {
    let mut counts = vec![(0, 0); frames.len()];
    let mut waiting = frames.map(|(frame, exchange)| Sent { frame, exchange }).enumerate();
    let mut batch = new_batch(level, link);
    let mut in_lanes = [None; SIDE_BY_SIDE];
    loop {
        for (lane, held) in in_lanes.iter_mut().enumerate().filter(|(_, held)| held.is_none()) {
            *held = waiting.next().inspect(|&(_, sent)| batch.start(link, lane, sent));
        }
        if in_lanes.iter().all(Option::is_none) {
            return Some(counts);
        }
        if should_stop() {
            return None;
        }
        let are_done = batch.iterate(link);
        for (lane, held) in in_lanes.iter_mut().enumerate().filter(|&(lane, _)| are_done[lane]) {
            if let Some((index, sent)) = held.take() {
                counts[index] = count(link, batch.decided(), lane, sent);
            }
        }
    }
}

/// The bits at which a frame misses the goal, and the message bits that the nodes then get wrong.
fn count(link: &SoftLink, decided: &[Decisions], lane: usize, sent: Sent) -> FrameCounts {
    let Some(exchange) = sent.exchange else {
        return (decided.iter().map(|&decisions| in_either_half(decisions) >> lane & 1).sum(), 0);
    };
    let decision = |bit: usize| [lane, lane + HIGH_HALF].map(|place| decided[bit] >> place & 1 == 1);
    let broadcast = |bit: usize| decision(bit)[0] ^ decision(bit)[1];
    let is_missed = |&bit: &usize| match sent.pair(bit) {
        pair if link.wants_pair() => decision(bit) != pair,
        [a, b] => broadcast(bit) != a ^ b,
    };
    (
        (0..link.bits()).filter(is_missed).count() as u32,
        exchange.wrongly_recovered(sent.frame % GROUP, broadcast),
    )
}

/// The lanes that have a 1 for A or for B.
pub fn in_either_half(decisions: Decisions) -> u32 {
    (decisions | decisions >> HIGH_HALF) & 0xffff
}

/// Frames under way, whichever kind of message they have.
pub trait Batch: Send {
    /// The frame's next iteration is its iteration 0, which only takes in what was heard.
    fn start(&mut self, link: &SoftLink, lane: usize, sent: Sent);
    /// Says for each lane whether its frame has come to its end.
    fn iterate(&mut self, link: &SoftLink) -> [bool; SIDE_BY_SIDE];
    fn decided(&self) -> &[Decisions];
    /// The belief about a bit of the frame in lane 0. Of a single bit, the last two values are 0.
    fn belief(&self, bit: usize) -> [f32; 4];
}

pub fn new_batch(level: Level, link: &SoftLink) -> Box<dyn Batch> {
    if link.settings.decodes_one_bit() {
        Box::new(Decoding::<2, 1>::new(level, link))
    } else {
        Box::new(Decoding::<4, 3>::new(level, link))
    }
}

/// How far the frame in one lane has come.
#[derive(Clone, Copy, Default)]
struct Course {
    /// The one that it runs next.
    iteration: u64,
    /// The fewest checks that have failed, and when.
    fewest: u32,
    fewest_at: u64,
}

impl Course {
    /// Takes the checks that `fail` after an iteration.
    fn ends(&mut self, fail: u32, limit: Option<u64>) -> bool {
        if self.iteration == 0 || fail < self.fewest {
            (self.fewest, self.fewest_at) = (fail, self.iteration);
        }
        fail == 0 || self.iteration >= limit.unwrap_or(self.fewest_at + PATIENCE)
    }
}

struct Decoding<const K: usize, const C: usize> {
    level: Level,
    messages: Messages<K, C>,
    courses: [Course; SIDE_BY_SIDE],
}

impl<const K: usize, const C: usize> Decoding<K, C> {
    fn new(level: Level, link: &SoftLink) -> Self {
        Self { level, messages: Messages::new(link), courses: Default::default() }
    }

    /// For each lane, the checks that its decisions fail. If they are not `counted`, 1 stands for any.
    fn failing_checks(&self, link: &SoftLink, counted: bool) -> [u32; SIDE_BY_SIDE] {
        let parity =
            |bits: &[u32]| bits.iter().fold(0, |sum, &bit| sum ^ self.messages.decided[bit as usize]);
        let failing_lanes = link.checks.rows().map(|bits| in_either_half(parity(bits)));
        let mut counts = [0; SIDE_BY_SIDE];
        let mut add = |lanes: u32| (0..SIDE_BY_SIDE).for_each(|lane| counts[lane] += lanes >> lane & 1);
        if counted {
            failing_lanes.for_each(add);
        } else {
            let (mut any, all) = (0, (1 << SIDE_BY_SIDE) - 1);
            for lanes in failing_lanes {
                any |= lanes;
                if any == all {
                    break;
                }
            }
            add(any);
        }
        counts
    }
}

impl<const K: usize, const C: usize> Batch for Decoding<K, C> {
    fn start(&mut self, link: &SoftLink, lane: usize, sent: Sent) {
        dispatch!(self.level, simd => sent.transmit(simd, link, &mut self.messages, lane));
        self.courses[lane] = Course::default();
    }

    fn iterate(&mut self, link: &SoftLink) -> [bool; SIDE_BY_SIDE] {
        // Under a window all frames begin and end together, so lane 0 speaks for them.
        let iteration = self.courses[0].iteration;
        let (checks, bits) = link.active(iteration);
        let fresh =
            (0..SIDE_BY_SIDE).filter(|&lane| self.courses[lane].iteration == 0).map(|lane| 1 << lane).sum();
        dispatch!(self.level, simd => {
            self.messages.update_checks(simd, link, checks, bits.start, fresh);
            self.messages.update_bits(simd, link, bits);
        });
        let are_done = if let Some(chained) = &link.chained {
            [iteration == chained.window.total_iterations(); SIDE_BY_SIDE]
        } else {
            let limit = link.settings.code_iter();
            let failing = self.failing_checks(link, limit.is_none());
            std::array::from_fn(|lane| self.courses[lane].ends(failing[lane], limit))
        };
        self.courses.iter_mut().for_each(|course| course.iteration += 1);
        are_done
    }

    fn decided(&self) -> &[Decisions] {
        &self.messages.decided
    }

    fn belief(&self, bit: usize) -> [f32; 4] {
        let values =
            std::array::from_fn(|value| self.messages.beliefs[bit].get(value).map_or(0.0, |cell| cell.0[0]));
        let sum: f32 = values.iter().sum();
        values.map(|value| value / sum)
    }
}

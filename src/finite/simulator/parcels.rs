//! Shares the frames of a shard out to the threads.

use std::ops::Range;

use super::Simulator;
use crate::finite::{
    Simulation,
    erasures::GROUP,
    soft::{SIDE_BY_SIDE, SoftLink},
};

/// Groups decoded side by side, unless the code is so long that they would take 50 MB a thread.
pub const WIDE: usize = 8;
const MAX_WIDE_BITS: usize = 1 << 18;
/// Past this length, elimination is so slow that each frame is counted as soon as it is done.
const MAX_GROUPED_OPTIMAL_BITS: usize = 1 << 13;
/// In noise, a thread is given frames of about so many edges at a time. The last of them leave lanes idle.
const SOFT_EDGES: usize = 4 << 20;

/// The frames that one thread decodes at a time.
pub enum Parcel<'a> {
    /// Up to [`WIDE`] groups.
    Groups(Vec<u64>),
    Lanes {
        group: u64,
        lanes: Range<usize>,
    },
    /// In noise, any frames by their numbers.
    Frames(&'a SoftLink, Vec<u64>),
}

impl Simulator<'_> {
    /// The frames of the shard in order, after the first so many that are `done`.
    pub(super) fn parcels(&self, done: u64) -> Box<dyn Iterator<Item = Parcel<'_>> + '_> {
        let Simulation { errors, real_bits, optimal, .. } = *self.simulation;
        let mut groups = self.groups(done);
        if optimal && self.code.n() > MAX_GROUPED_OPTIMAL_BITS {
            let singly = |(group, lanes): (u64, Range<usize>)| {
                lanes.map(move |lane| Parcel::Lanes { group, lanes: lane..lane + 1 })
            };
            return Box::new(groups.flat_map(singly));
        }
        let side_by_side = if real_bits || optimal || self.code.n() > MAX_WIDE_BITS { 1 } else { WIDE };
        // Where most frames fail, the first few groups bring all the errors that are wanted.
        // A group that was begun goes alone too.
        let single_groups = if errors.is_some() { WIDE } else { usize::from(!done.is_multiple_of(GROUP)) };
        let mut sizes = std::iter::repeat_n(1, single_groups);
        Box::new(std::iter::from_fn(move || {
            let next: Vec<_> = groups.by_ref().take(sizes.next().unwrap_or(side_by_side)).collect();
            match &next[..] {
                [] => None,
                [(group, lanes)] => Some(Parcel::Lanes { group: *group, lanes: lanes.clone() }),
                _ => Some(Parcel::Groups(next.iter().map(|&(group, _)| group).collect())),
            }
        }))
    }

    /// The same in noise, where a frame's counts do not depend on which others it is decoded with.
    pub(super) fn soft_parcels<'s>(
        &'s self,
        link: &'s SoftLink,
        threads: usize,
        done: u64,
    ) -> Box<dyn Iterator<Item = Parcel<'s>> + 's> {
        let Simulation { frames, errors, shard, .. } = *self.simulation;
        let of_group =
            |(group, lanes): (u64, Range<usize>)| lanes.map(move |lane| group * GROUP + lane as u64);
        let mut numbers = self.groups(done).flat_map(of_group);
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

    /// The shard's groups, each with its frames that are not among those `done`.
    fn groups(&self, done: u64) -> impl Iterator<Item = (u64, Range<usize>)> {
        let Simulation { frames, shard, .. } = *self.simulation;
        let mut first_lane = (done % GROUP) as usize;
        let left = shard.items(frames.div_ceil(GROUP)).skip((done / GROUP) as usize);
        left.map(move |group| (group, std::mem::take(&mut first_lane)..self.lanes(group).end))
    }

    /// The frames of `group` that are wanted: all of them, unless it is the last.
    pub(super) fn lanes(&self, group: u64) -> Range<usize> {
        0..(self.simulation.frames - group * GROUP).min(GROUP) as usize
    }
}

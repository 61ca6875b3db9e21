//! Finds the waves of a chain, and the plateaus between them.

use std::ops::Range;

use crate::evolution::folding::{Geometry, Outline};

/// A wave ends where its tail is this near the plateau. Two such tails act on each other by its square.
const FLAT: f64 = 1e-7;

/// A moving part of the chain, from one plateau to the next.
#[derive(Clone, Debug)]
pub struct Wave {
    /// The index of the plateau on its left.
    pub left: usize,
    pub sites: Range<usize>,
    /// Knowledge only grows, so a wave runs towards the plateau that knows less.
    pub runs_right: bool,
}

impl Wave {
    pub fn direction(&self) -> isize {
        if self.runs_right { 1 } else { -1 }
    }

    /// The index of the plateau that it leaves.
    pub fn behind(&self) -> usize {
        self.left + usize::from(!self.runs_right)
    }
}

#[derive(Clone, Debug)]
pub struct Survey {
    /// The flat stretches that stay as they are. All else that is not a wave is at rest too.
    pub plateaus: Vec<Range<usize>>,
    pub waves: Vec<Wave>,
}

impl Survey {
    /// `None` unless there are waves, and nothing else moves.
    pub fn of(outline: &Outline, geometry: Geometry) -> Option<Self> {
        let (plateaus, length) = (plateaus(outline, geometry), outline.length());
        // A wave can be a sheer step from one plateau to the next, so the edges of both belong to it.
        let with_edges = |gap: Range<usize>| {
            gap.start.saturating_sub(geometry.reach)..(gap.end + geometry.reach).min(length)
        };
        let moves = |sites: &Range<usize>| outline.runs(sites.clone()).any(|(_, state)| state.is_moving);

        let (first, last) = (plateaus.first()?, plateaus.last()?);
        for (end, plateau) in [(0..first.start, first), (last.end..length, last)] {
            let is_settling = end.is_empty() && is_known(outline, plateau);
            if !is_settling && moves(&with_edges(end)) {
                return None;
            }
        }
        let mut waves = Vec::new();
        for (left, [before, after]) in plateaus.array_windows().enumerate() {
            let sites = with_edges(before.end..after.start);
            if moves(&sites) {
                let runs_right = outline.amid(after).ignorance > outline.amid(before).ignorance;
                waves.push(Wave { left, sites, runs_right });
            }
        }
        // A uniform stretch that is still creeping has no shape to time, and may be a million sites long.
        let is_spelt_out = |wave: &Wave| outline.runs(wave.sites.clone()).all(|(run, _)| run.len() == 1);
        (!waves.is_empty() && waves.iter().all(is_spelt_out)).then_some(Self { plateaus, waves })
    }

    /// Whether the waves of both could be the same ones, at two times.
    pub fn is_like(&self, other: &Self) -> bool {
        self.waves.iter().map(Wave::direction).eq(other.waves.iter().map(Wave::direction))
    }
}

fn is_known(outline: &Outline, sites: &Range<usize>) -> bool {
    outline.amid(sites).ignorance < FLAT
}

fn plateaus(outline: &Outline, geometry: Geometry) -> Vec<Range<usize>> {
    let mut plateaus: Vec<Range<usize>> = Vec::new();
    for stretch in outline.uniform_stretches(FLAT) {
        let is_known = is_known(outline, &stretch);
        // The bits beyond an end are known, and make up the width.
        let is_at_end = stretch.start == 0 || (stretch.end == outline.length() && !geometry.is_mirrored);
        let is_wide = stretch.len() > geometry.reach || (is_known && is_at_end);
        if !is_wide || (!is_known && outline.amid(&stretch).is_moving) {
            continue;
        }
        // The last of a long tail can pass for a plateau of its own.
        let joins = |last: &Range<usize>| outline.amid(last).is_like(outline.amid(&stretch), 2.0 * FLAT);
        match plateaus.last_mut() {
            Some(last) if last.end == stretch.start && joins(last) => last.end = stretch.end,
            _ => plateaus.push(stretch),
        }
    }
    plateaus
}

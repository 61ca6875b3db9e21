//! Moves steady waves along their chain, as many iterations would.

use std::ops::Range;

use super::{
    leg::Pace,
    survey::{Survey, Wave},
};
use crate::evolution::{
    engine::Engine,
    folding::{Folded, Outline},
};

/// What it may cost, in iterations, to take a wave from between two of them.
const DOUBT_OF_LANDING: f64 = 0.03;

/// A jump from the iteration at which it was offered.
#[derive(Clone, Debug)]
pub struct Jump {
    survey: Survey,
    /// One for each wave.
    paces: Vec<Pace>,
    /// Waves move by multiples of this many sites.
    period: usize,
    length: u64,
}

/// The part of the chain between the middles of two plateaus, as it lands.
struct Piece {
    /// In sites, to the right.
    shift: isize,
    /// The iterations, with their fraction, that are still to run before it is moved.
    lead: f64,
}

impl Jump {
    /// The longest jump in which no wave runs into another, or into anything else.
    pub(super) fn new(survey: Survey, paces: Vec<Pace>, period: usize) -> Self {
        let mut closing_speeds = vec![0.0; survey.plateaus.len()];
        for (wave, pace) in survey.waves.iter().zip(&paces) {
            let velocity = wave.direction() as f64 / pace.iterations_per_site;
            closing_speeds[wave.left] -= velocity;
            closing_speeds[wave.left + 1] += velocity;
        }
        let closing = survey.plateaus.iter().zip(closing_speeds).filter(|&(_, speed)| speed > 0.0);
        let time_left = |(plateau, speed): (&Range<usize>, f64)| (plateau.len() - 1) as f64 / speed;
        let longest = closing.map(time_left).fold(f64::INFINITY, f64::min);
        Self { survey, paces, period, length: u64::MAX }.within(longest as u64)
    }

    /// The same of at most `iterations`. The slowest wave then has less than one iteration left to run.
    pub fn within(self, iterations: u64) -> Self {
        let slowest = self.paces.iter().map(|pace| pace.iterations_per_site).fold(0.0, f64::max);
        let stride = slowest * self.period as f64;
        let strides = (iterations.min(self.length) as f64 / stride).floor();
        Self { length: ((strides * stride).ceil() as u64).min(iterations), ..self }
    }

    /// In iterations.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// By how many iterations any wave may land too early or too late.
    pub fn doubt(&self) -> f64 {
        let error = self.paces.iter().map(|pace| pace.error).fold(0.0, f64::max);
        DOUBT_OF_LANDING + error * self.length as f64
    }

    /// The speed of the foremost wave that runs right, or left, and leaves sites that `is_decoded`.
    pub fn decoding_speed(&self, runs_right: bool, is_decoded: impl Fn(usize) -> bool) -> Option<f64> {
        let decodes = |wave: &Wave| {
            let behind = &self.survey.plateaus[wave.behind()];
            wave.runs_right == runs_right && is_decoded(behind.start.midpoint(behind.end))
        };
        let mut decoding = self.survey.waves.iter().zip(&self.paces).filter(|(wave, _)| decodes(wave));
        let (_, pace) = if runs_right { decoding.next_back() } else { decoding.next() }?;
        Some(1.0 / pace.iterations_per_site)
    }

    /// Makes the jump, with the waves `ahead` of their time by so many iterations, or behind it.
    ///
    /// An iteration must follow before the chain is read.
    pub fn make(&self, chain: &mut Folded, ahead: f64) {
        let (pieces, plateaus) = (self.pieces((self.length as f64 + ahead).max(0.0)), &self.survey.plateaus);
        let length = chain.geometry().length();
        let middles = plateaus.iter().map(|plateau| plateau.start.midpoint(plateau.end));
        let middles: Vec<_> = [0].into_iter().chain(middles).chain([length - 1]).collect();

        let mut landed = Outline::default();
        for (index, (piece, [now, next])) in pieces.iter().zip(states_after(chain, &pieces)).enumerate() {
            // It ends in the middle of what is left of the plateau on its right.
            let end = plateaus.get(index).map_or(length, |plateau| {
                let start = plateau.start.saturating_add_signed(piece.shift);
                start.midpoint(plateau.end.saturating_add_signed(pieces[index + 1].shift)).min(length)
            });
            let (first, last) = (middles[index], middles[index + 1]);
            let between = |site: usize| now.at(site).towards(next.at(site), piece.lead.fract());
            for (run, _) in now.runs(first..last + 1) {
                let run_end = run.end.saturating_add_signed(piece.shift).min(end);
                landed.extend_to(run_end, between(run.start.max(first)));
            }
            landed.extend_to(end, between(last));
        }
        chain.restore(&landed);
    }

    /// One before each plateau, and one after the last.
    fn pieces(&self, iterations: f64) -> Vec<Piece> {
        let mut pieces: Vec<_> =
            (0..=self.survey.plateaus.len()).map(|_| Piece { shift: 0, lead: 0.0 }).collect();
        for (wave, pace) in self.survey.waves.iter().zip(&self.paces) {
            let stride = pace.iterations_per_site * self.period as f64;
            let strides = (iterations / stride).floor();
            pieces[wave.left + 1] = Piece {
                shift: wave.direction() * (strides as usize * self.period) as isize,
                lead: (iterations - strides * stride).max(0.0),
            };
        }
        pieces
    }
}

/// For each of the `pieces`, the chain at the whole iterations just before and just after its lead.
fn states_after(chain: &Folded, pieces: &[Piece]) -> Vec<[Outline; 2]> {
    let mut by_lead: Vec<_> = (0..pieces.len()).collect();
    by_lead.sort_by(|&a, &b| pieces[a].lead.total_cmp(&pieces[b].lead));
    let (mut ahead, mut iterations) = (chain.clone(), 0);
    let mut states = vec![<[Outline; 2]>::default(); pieces.len()];
    for index in by_lead {
        while iterations < pieces[index].lead as u64 {
            ahead.step();
            iterations += 1;
        }
        let mut next = ahead.clone();
        next.step();
        states[index] = [ahead.outline(), next.outline()];
    }
    states
}

//! The fast engine for randomly coupled chains: half the chain, and only its moving stretches.

mod strip;

use std::ops::Range;

use fearless_simd::{Simd, dispatch, prelude::*};

use super::{
    Signal,
    engine::{Conditions, Engine, path_to_centre},
    kernel::{Rule, RunningSum, load, store, window_sum, with_channel},
    messages::{LINE, Messages, PHASES},
    stretches::Stretches,
};
use crate::model::{Distribution, Form, Polynomial, RandomChain, other_form};

#[derive(Clone)]
struct Nodes {
    variable_rule: Rule,
    check_rule: Rule,
    output_rule: Polynomial,
}

/// Position 0 is the end of the chain and `centre` its middle, or the first of its two middle positions. The
/// other half is a mirror image.
#[derive(Clone)]
pub(super) struct Chain<const N: usize> {
    conditions: Conditions,
    channel: [f64; N],
    positions: usize,
    centre: usize,
    width: usize,
    /// Positions before position 0 in either set of messages: the known bits outside the chain.
    margin: usize,
    nodes: Nodes,
    /// What the variables send, in the `at_most` form.
    to_check: Messages<N>,
    /// What the checks send, in the `known` form.
    to_variable: Messages<N>,
    /// For each column, the sum of `to_check` below which it counts as having moved again.
    ///
    /// The sum only falls. Measuring from its last move, and not from the last iteration, lets a slow
    /// drift add up, while rounding noise cannot keep a column awake.
    wakes_below: Vec<f64>,
    /// For each vector of a stretch, a bit for each lane that moved.
    lanes_moved: Vec<u8>,
    /// In columns.
    moved: Stretches,
    due: Stretches,
}

/// The components that a chain of `N` keeps of a form: the last `N`, since the others equal the first of those.
fn reduce<const N: usize>(form: Form) -> [f64; N] {
    let dropped = form.len() - N;
    std::array::from_fn(|c| form[dropped + c])
}

fn expand<const N: usize>(components: [f64; N]) -> Form {
    let dropped = 4 - N;
    std::array::from_fn(|c| components[c.saturating_sub(dropped)])
}

impl<const N: usize> Chain<N> {
    pub fn new(chain: &RandomChain, conditions: Conditions) -> Self {
        let nodes = Nodes {
            variable_rule: Rule::new(&chain.lambda.edge_polynomial()),
            check_rule: Rule::new(&chain.rho.edge_polynomial()),
            output_rule: chain.lambda.node_polynomial(),
        };
        Self::of(nodes, chain.positions, chain.width, conditions)
    }

    fn of(nodes: Nodes, positions: usize, width: usize, conditions: Conditions) -> Self {
        let centre = (positions - 1) / 2;
        let margin = (width + PHASES).next_multiple_of(PHASES * LINE);
        let columns = centre / PHASES + 1;
        let messages = || Messages::new(2 * margin / PHASES + columns + 2 * LINE);
        let channel = reduce(conditions.channel.at_most());
        let mut wakes_below = vec![f64::INFINITY; columns];
        wakes_below.resize(columns.next_multiple_of(LINE), f64::NEG_INFINITY);
        let mut engine = Self {
            conditions,
            channel,
            positions,
            centre,
            width,
            margin,
            nodes,
            to_check: messages(),
            to_variable: messages(),
            lanes_moved: vec![0; wakes_below.len() / 2],
            wakes_below,
            moved: Stretches::whole(columns),
            due: Stretches::default(),
        };
        engine.to_check.fill(margin..margin + centre + 1, channel);
        engine.reflect();
        engine
    }

    /// Copies the positions before the centre to those after it that the centre's column depends on.
    #[inline(always)]
    fn reflect(&mut self) {
        let rest_of_column = PHASES - 1 - self.centre % PHASES;
        let reach_of_window = self.width - 1;
        let first_image = self.centre + 1;
        let (from, to) = (self.margin + self.positions - 1 - first_image, self.margin + first_image);
        self.to_check.mirror(from, to, rest_of_column + reach_of_window);
    }

    #[inline(always)]
    fn iterate<S: Simd>(&mut self, simd: S) {
        let (columns, reach) = (self.centre / PHASES + 1, (self.width - 1).div_ceil(PHASES));
        let mirror_moved = self.moved.end() + reach >= columns;
        let mut due = std::mem::take(&mut self.due);

        due.spread_from(&self.moved, 0, reach, columns + reach);
        if mirror_moved {
            due.add(columns - 1..columns + reach);
        }
        for stretch in due.aligned(LINE) {
            self.update_checks(simd, stretch);
        }

        due.spread_from(&self.moved, reach, reach, columns);
        self.moved.clear();
        for stretch in due.aligned(LINE) {
            self.update_variables(simd, stretch);
        }
        if due.end() + reach + LINE >= columns {
            self.reflect();
        }
        self.due = due;
    }

    #[inline(always)]
    fn update_checks<S: Simd>(&mut self, simd: S, stretch: Range<usize>) {
        let (first, columns) = (self.margin + stretch.start * PHASES, stretch.len());
        let mut window = RunningSum::new(simd, &self.to_check, first + 1 - self.width, self.width);
        let mut out = self.to_variable.writer(first / PHASES);
        for column in (0..columns / S::f64s::LEN).map(|vector| vector * S::f64s::LEN) {
            let [early, late] = window.sums(column);
            out.store::<S>(column, 0, self.nodes.check_rule.of(simd, window.other_form(early)));
            out.store::<S>(column, 2, self.nodes.check_rule.of(simd, window.other_form(late)));
        }
    }

    #[inline(always)]
    fn update_variables<S: Simd>(&mut self, simd: S, stretch: Range<usize>) {
        let (first, columns, lanes) = (self.margin + stretch.start * PHASES, stretch.len(), S::f64s::LEN);
        let (channel, stillness) = (self.channel, self.conditions.stillness);
        let mut window = RunningSum::new(simd, &self.to_variable, first, self.width);
        let mut out = self.to_check.writer(first / PHASES);
        let wakes_below = &mut self.wakes_below[stretch.start..][..columns];
        let lanes_moved = &mut self.lanes_moved[..columns / lanes];
        for (vector, moved) in lanes_moved.iter_mut().enumerate() {
            let column = vector * lanes;
            let [early, late] = window.sums(column);
            let early = self.nodes.variable_rule.of(simd, window.other_form(early));
            let (early, early_total) = with_channel::<S, N>(early, channel);
            out.store::<S>(column, 0, early);
            let late = self.nodes.variable_rule.of(simd, window.other_form(late));
            let (late, late_total) = with_channel::<S, N>(late, channel);
            out.store::<S>(column, 2, late);
            let (total, limit) = (early_total + late_total, load(simd, wakes_below, column));
            let awake = total.simd_lt(limit);
            store::<S>(awake.select(total - stillness, limit), wakes_below, column);
            *moved = awake.to_bitmask() as u8;
        }
        for (vector, &moved) in lanes_moved.iter().enumerate().filter(|&(_, &moved)| moved != 0) {
            let column = stretch.start + vector * lanes;
            let (first_lane, last_lane) = (moved.trailing_zeros() as usize, moved.ilog2() as usize);
            self.moved.add(column + first_lane..column + last_lane + 1);
        }
    }

    /// Where `site`, or its mirror image, lies among the messages.
    fn position(&self, site: usize) -> usize {
        self.margin + site.min(self.positions - 1 - site)
    }

    /// The mean of what the checks send to `site`, in the `at_most` form.
    fn arriving(&self, site: usize) -> Form {
        let start = self.position(site);
        let sums =
            dispatch!(self.conditions.level, simd => window_sum(simd, &self.to_variable, start, self.width));
        other_form(expand(sums.map(|sum| sum / self.width as f64)))
    }
}

impl<const N: usize> Engine for Chain<N> {
    fn step(&mut self) -> bool {
        dispatch!(self.conditions.level, simd => self.iterate(simd));
        !self.moved.is_empty()
    }

    fn distribution(&self, site: usize, signal: Signal) -> Distribution {
        let at_most = match signal {
            Signal::Output => {
                let arriving = reduce::<N>(self.arriving(site));
                expand::<N>(std::array::from_fn(|c| self.channel[c] * self.nodes.output_rule.at(arriving[c])))
            }
            Signal::ToCheck => expand(self.to_check.get(self.position(site))),
            Signal::ToVariable => self.arriving(site),
        };
        self.conditions.decoder.sees(Distribution::from_at_most(at_most))
    }

    fn residual(&self, site: usize) -> f64 {
        self.conditions.decoder.residual(self.distribution(site, Signal::Output))
    }

    /// RunningSum means and nodes both preserve order, so knowledge never rises towards the centre.
    fn worst_site(&self, sites: Range<usize>) -> usize {
        self.centre.clamp(sites.start, sites.end - 1)
    }

    fn paths(&self) -> Vec<Vec<usize>> {
        path_to_centre(self.positions)
    }

    fn bytes(&self) -> usize {
        2 * self.to_check.bytes() + size_of_val(&self.wakes_below[..]) + self.lanes_moved.len()
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}

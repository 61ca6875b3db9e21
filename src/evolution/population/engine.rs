//! The populations of a whole ensemble, from one iteration to the next.

use std::sync::Arc;

use fearless_simd::Level;
use rayon::prelude::*;

use super::{
    chunk::{Chunk, Population},
    heard,
    kernel::{self, Ingredients},
    node::{Inbox, Spares, Surroundings, Wiring},
    protograph::ProtographWiring,
    random_chain::RandomWiring,
    sent::Sent,
    standstill::Standstill,
    threads::Threads,
};
use crate::{
    evolution::{Signal, engine::Engine},
    model::{Coupled, Decoder, Distribution, PopulationSize, SAMPLES_IN_CHUNK, Settings},
    random::{Purpose, Random},
    soft::{Entropies, Radio},
};

/// Types take logarithms, so they are read off only one in so many chunks, for each of [`Signal::ALL`].
const THINNING: [usize; 3] = [4, 16, 16];
/// A small population is thinned less, so that this many chunks are read.
const FEWEST_READ: usize = 4;

/// What stays the same through a run.
pub struct Setup<const C: usize> {
    pub wiring: Box<dyn Wiring>,
    pub decoder: Decoder,
    heard: Population<C>,
    /// The doubts of a bit that is known.
    known: Population<C>,
    spares: Spares<C>,
    seed: u64,
    level: Level,
}

#[derive(Clone)]
pub struct Populations<const C: usize> {
    pub setup: Arc<Setup<C>>,
    iteration: u64,
    /// Bits send doubts, and checks send odds.
    sent_by_bits: Sent<C>,
    sent_by_checks: Sent<C>,
    /// For each bit, the mean posterior of missing the goal.
    pub residuals: Vec<f64>,
    /// For each bit and each of [`Signal::ALL`], if they are to be kept. If not, they are drawn again on demand.
    pub types: Option<Vec<[Distribution; 3]>>,
    standstill: Standstill,
}

#[derive(Clone, Copy)]
enum Side {
    Bits,
    Checks,
}

impl<const C: usize> Setup<C> {
    /// Each node has a stream of its own in each iteration, so it does not matter which thread comes to it.
    fn inbox<'a>(
        &'a self,
        (side, index): (Side, usize),
        iteration: u64,
        sent: &'a Sent<C>,
        threads: Threads,
    ) -> Inbox<'a, C> {
        let node = match side {
            Side::Bits => self.wiring.bit(index),
            Side::Checks => self.wiring.check(index),
        };
        // The limit on memory keeps the nodes far below 2^23.
        let stream = iteration << 24 | (index as u64) << 1 | side as u64;
        let around = Surroundings {
            sent,
            known: &self.known,
            heard: &self.heard,
            spares: &self.spares,
            level: self.level,
            threads,
        };
        Inbox::new(node, around, Random::new(self.seed, Purpose::Node, stream))
    }

    /// The mean of the `types` of the bits at `site`, as the decoder sees it.
    pub fn types_at(&self, site: usize, types: impl Fn(usize) -> Distribution) -> Distribution {
        self.decoder.sees(Distribution::mixture(self.wiring.bits_at(site).map(|bit| (1.0, types(bit)))))
    }

    /// The largest of the `residuals` of the bits at `site`.
    pub fn residual_at(&self, site: usize, residuals: &[f64]) -> f64 {
        residuals[self.wiring.bits_at(site)].iter().copied().fold(0.0, f64::max)
    }

    fn stride(&self, signal: Signal) -> usize {
        THINNING[signal as usize].min(self.known.len() / FEWEST_READ).max(1)
    }

    /// Draws a bit's decisions. Gives their mean residual, and their entropies if those are wanted.
    fn decide(&self, inbox: &mut Inbox<C>, wants_types: bool) -> (f64, Entropies) {
        let stride = self.stride(Signal::Output);
        let read = inbox.decide(|index, doubts| {
            let is_read = wants_types && index.is_multiple_of(stride);
            (
                kernel::residuals(self.level, self.decoder, doubts),
                is_read.then(|| kernel::entropies(self.level, doubts)),
            )
        });
        let sum: f64 = read.iter().map(|&(residuals, _)| residuals).sum();
        (
            sum / (read.len() * SAMPLES_IN_CHUNK) as f64,
            read.into_iter().filter_map(|(_, entropies)| entropies).sum(),
        )
    }

    /// The types of a bit at each of [`Signal::ALL`].
    fn types(&self, inbox: &Inbox<C>, decided: Entropies, sent: &[Chunk<C>]) -> [Distribution; 3] {
        let sent: Vec<_> = sent.chunks(self.known.len()).collect();
        let of_doubts = |doubts: &Chunk<C>| kernel::entropies(self.level, doubts);
        let of_odds = |odds: &Chunk<C>| {
            let (nothing_else, mut doubts) =
                (Ingredients { index: 0, inputs: &[], classes: None }, Chunk::filled(0.0));
            kernel::at_bit(self.level, Some(odds.unturned()), nothing_else, &mut doubts);
            of_doubts(&doubts)
        };
        let over_edges = |entropies: &dyn Fn(usize) -> Entropies| {
            let ports = inbox.node.ports.iter().enumerate();
            Distribution::mixture(ports.map(|(index, port)| (port.edges as f64, entropies(index).types())))
        };
        [
            decided.types(),
            over_edges(&|port| sent[port].iter().step_by(self.stride(Signal::ToCheck)).map(of_doubts).sum()),
            over_edges(&|port| {
                inbox.arrived[port].iter().step_by(self.stride(Signal::ToVariable)).map(of_odds).sum()
            }),
        ]
    }
}

impl<const C: usize> Populations<C> {
    pub fn new(settings: &Settings, radio: Radio, level: Level, keeps_types: bool) -> Self {
        let (samples, seed) = (PopulationSize::of(settings).samples_in_chunks(), settings.seed());
        let mut random = Random::new(seed, Purpose::Population, 0);
        let heard = heard::draw(level, radio, samples, settings.puncture(), &mut random);
        let wiring: Box<dyn Wiring> = match settings.coupled() {
            Coupled::Random(chain) => Box::new(RandomWiring::new(chain, samples, &mut random)),
            Coupled::Protograph(chain) => Box::new(ProtographWiring::new(chain)),
        };
        let chunks = samples / SAMPLES_IN_CHUNK;
        let ports_of_bits = (0..wiring.bit_count()).map(|index| wiring.bit(index).ports.len());
        let ports_of_checks = (0..wiring.check_count()).map(|index| wiring.check(index).ports.len());
        let mut populations = Self {
            sent_by_bits: Sent::silent(ports_of_bits, chunks),
            sent_by_checks: Sent::silent(ports_of_checks, chunks),
            setup: Arc::new(Setup {
                wiring,
                decoder: settings.decoder(),
                heard,
                known: vec![Chunk::filled(0.0); chunks],
                spares: Spares::default(),
                seed,
                level,
            }),
            iteration: 0,
            residuals: Vec::new(),
            types: keeps_types.then(Vec::new),
            standstill: Standstill::default(),
        };
        populations.on_threads(Self::update_bits);
        populations
    }

    fn on_threads(&mut self, work: impl FnOnce(&mut Self, Threads) + Send) {
        let (populations, chunks) = (self.sent_by_bits.population_count(), self.setup.known.len());
        Threads::share(populations, chunks, |threads| work(self, threads));
    }

    fn update_checks(&mut self, threads: Threads) {
        let checks = self
            .sent_by_checks
            .of_each_node()
            .into_par_iter()
            .enumerate()
            .with_min_len(threads.least_nodes());
        checks.for_each(|(index, outgoing)| {
            self.setup
                .inbox((Side::Checks, index), self.iteration, &self.sent_by_bits, threads)
                .send_as_check(outgoing);
        });
    }

    fn update_bits(&mut self, threads: Threads) {
        let (setup, keeps_types) = (&*self.setup, self.types.is_some());
        let bits =
            self.sent_by_bits.of_each_node().into_par_iter().enumerate().with_min_len(threads.least_nodes());
        let update = |(index, outgoing): (usize, &mut [Chunk<C>])| {
            let mut inbox = setup.inbox((Side::Bits, index), self.iteration, &self.sent_by_checks, threads);
            // The decisions come first, so that they can be drawn again without the rest.
            let (residual, decided) = setup.decide(&mut inbox, keeps_types);
            inbox.send_as_bit(outgoing);
            (residual, keeps_types.then(|| setup.types(&inbox, decided, outgoing)))
        };
        let updated: Vec<_> = bits.map(update).collect();
        self.residuals = updated.iter().map(|&(residual, _)| residual).collect();
        self.types = updated.into_iter().map(|(_, types)| types).collect();
    }

    fn draw_types(&self, bit: usize) -> [Distribution; 3] {
        let mut inbox =
            self.setup.inbox((Side::Bits, bit), self.iteration, &self.sent_by_checks, Threads::One);
        let (_, decided) = self.setup.decide(&mut inbox, true);
        self.setup.types(&inbox, decided, self.sent_by_bits.of_node(bit))
    }
}

impl<const C: usize> Engine for Populations<C> {
    fn step(&mut self) -> bool {
        self.iteration += 1;
        self.on_threads(|populations, threads| {
            populations.update_checks(threads);
            populations.update_bits(threads);
        });
        self.standstill.is_moving_after(self.residuals.iter().sum())
    }

    fn distribution(&self, site: usize, signal: Signal) -> Distribution {
        self.setup.types_at(site, |bit| self.draw_types(bit)[signal as usize])
    }

    fn residual(&self, site: usize) -> f64 {
        self.setup.residual_at(site, &self.residuals)
    }

    fn paths(&self) -> Vec<Vec<usize>> {
        self.setup.wiring.paths()
    }

    fn bytes(&self) -> usize {
        self.sent_by_bits.bytes() + self.sent_by_checks.bytes()
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}

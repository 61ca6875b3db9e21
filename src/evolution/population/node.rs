//! An ensemble as nodes that send populations to each other.

use std::{
    borrow::Cow,
    ops::Range,
    sync::{Mutex, MutexGuard, PoisonError},
};

use fearless_simd::Level;
use rayon::prelude::*;

use super::{
    chunk::{Chunk, Population, Shuffled, Turned},
    classes::Classes,
    kernel::{self, Ingredients},
    sent::Sent,
    threads::Threads,
};
use crate::random::Random;

/// Which node hears which. A node stands for all bits, or all checks, of one kind at one position.
pub trait Wiring: Send + Sync {
    fn bit_count(&self) -> usize;
    fn check_count(&self) -> usize;
    fn bit(&self, index: usize) -> Node<'_>;
    fn check(&self, index: usize) -> Node<'_>;
    fn bits_at(&self, site: usize) -> Range<usize>;
    /// As [`Engine::paths`](crate::evolution::engine::Engine::paths).
    fn paths(&self) -> Vec<Vec<usize>>;
}

/// A node of the other side, and one of its ports.
#[derive(Clone, Copy)]
pub struct Source {
    pub node: usize,
    pub port: usize,
}

/// The edges of one kind at a node. A population comes in by them, and another goes out.
pub struct Port {
    /// What comes in is a mixture of these. Beyond the ends of the chain there is none, and all is known.
    pub sources: Vec<Option<Source>>,
    /// How many there are, at most.
    pub edges: usize,
}

#[derive(Default)]
pub struct Node<'a> {
    pub ports: Vec<Port>,
    /// Whether it is a bit that is sent through the channel.
    pub is_heard: bool,
    /// Which source each sample of a mixture comes from.
    pub mixing: Option<&'a Classes>,
    /// Where degrees vary, the inputs of each message that it sends, and those of each decision.
    pub sending: Option<&'a Classes>,
    pub deciding: Option<&'a Classes>,
}

/// What one half of an iteration reads.
#[derive(Clone, Copy)]
pub struct Surroundings<'a, const C: usize> {
    /// By the nodes of the other side.
    pub sent: &'a Sent<C>,
    pub known: &'a [Chunk<C>],
    pub heard: &'a [Chunk<C>],
    pub spares: &'a Spares<C>,
    pub level: Level,
    pub threads: Threads,
}

/// Populations that have held a mixture, kept for the next. Allocating one for each node leaves holes in the heap,
/// which came to a third of a large run's memory.
#[derive(Default)]
pub struct Spares<const C: usize>(Mutex<Vec<Population<C>>>);

impl<const C: usize> Spares<C> {
    fn lock(&self) -> MutexGuard<'_, Vec<Population<C>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A node with what has come in at its ports.
pub struct Inbox<'a, const C: usize> {
    pub node: Node<'a>,
    pub arrived: Vec<Cow<'a, [Chunk<C>]>>,
    around: Surroundings<'a, C>,
    random: Random,
}

impl<'a, const C: usize> Inbox<'a, C> {
    pub fn new(node: Node<'a>, around: Surroundings<'a, C>, mut random: Random) -> Self {
        let population = |source: &Option<Source>| match *source {
            Some(Source { node, port }) => around.sent.of_port(node, port),
            None => around.known,
        };
        let arrive = |port: &Port| {
            if let [only] = &port.sources[..] {
                return Cow::Borrowed(population(only));
            }
            let sources = port.sources.iter().map(|source| Shuffled::new(population(source), &mut random));
            let (sources, spare): (Vec<_>, _) = (sources.collect(), around.spares.lock().pop());
            let mut mixed = spare.unwrap_or_else(|| around.known.to_vec());
            around.fill(&mut mixed, &sources, node.mixing, |from, out| kernel::mix(around.level, from, out));
            Cow::Owned(mixed)
        };
        Self { arrived: node.ports.iter().map(arrive).collect(), node, around, random }
    }

    pub fn send_as_check(&mut self, outgoing: &mut [Chunk<C>]) {
        for (port, out) in outgoing.chunks_mut(self.around.known.len()).enumerate() {
            let inputs = inputs(&self.node, &self.arrived, Some(port), &mut self.random);
            let level = self.around.level;
            self.around.fill(out, &inputs, self.node.sending, |from, out| kernel::at_check(level, from, out));
        }
    }

    pub fn send_as_bit(&mut self, outgoing: &mut [Chunk<C>]) {
        for (port, out) in outgoing.chunks_mut(self.around.known.len()).enumerate() {
            let (heard, level) = (self.heard(), self.around.level);
            let inputs = inputs(&self.node, &self.arrived, Some(port), &mut self.random);
            self.around.fill(out, &inputs, self.node.sending, |from, out| {
                kernel::at_bit(level, heard.map(|heard| heard.chunk(from.index)), from, out);
            });
        }
    }

    /// The doubts of a bit that has taken in all its edges. They are not kept: each chunk is `read` with its index.
    pub fn decide<T: Send>(&mut self, read: impl Fn(usize, &Chunk<C>) -> T + Sync) -> Vec<T> {
        let (heard, Surroundings { level, threads, known, .. }) = (self.heard(), self.around);
        let inputs = inputs(&self.node, &self.arrived, None, &mut self.random);
        let decide = |(turned, doubts): &mut (Vec<_>, Chunk<C>), index: usize| {
            turned.clear();
            turned.extend(inputs.iter().map(|input| input.chunk(index)));
            let from = Ingredients { index, inputs: turned, classes: self.node.deciding };
            kernel::at_bit(level, heard.map(|heard| heard.chunk(index)), from, doubts);
            read(index, doubts)
        };
        let indices = (0..known.len()).into_par_iter().with_min_len(threads.least_chunks());
        indices.map_init(|| (Vec::new(), Chunk::filled(0.0)), decide).collect()
    }

    fn heard(&mut self) -> Option<Shuffled<'a, C>> {
        self.node.is_heard.then(|| Shuffled::new(self.around.heard, &mut self.random))
    }
}

impl<const C: usize> Drop for Inbox<'_, C> {
    fn drop(&mut self) {
        for arrived in self.arrived.drain(..) {
            if let Cow::Owned(mixture) = arrived {
                self.around.spares.lock().push(mixture);
            }
        }
    }
}

/// A draw for each edge, but for the one that leads `to_port`.
fn inputs<'a, const C: usize>(
    node: &Node,
    arrived: &'a [Cow<[Chunk<C>]>],
    to_port: Option<usize>,
    random: &mut Random,
) -> Vec<Shuffled<'a, C>> {
    let mut inputs = Vec::new();
    for (index, (port, population)) in node.ports.iter().zip(arrived).enumerate() {
        let edges = port.edges - usize::from(to_port == Some(index));
        inputs.extend((0..edges).map(|_| Shuffled::new(population, random)));
    }
    inputs
}

impl<const C: usize> Surroundings<'_, C> {
    fn fill<'a>(
        &self,
        out: &mut [Chunk<C>],
        inputs: &[Shuffled<'a, C>],
        classes: Option<&Classes>,
        make: impl Fn(Ingredients<C>, &mut Chunk<C>) + Sync,
    ) {
        let chunks = out.par_iter_mut().enumerate().with_min_len(self.threads.least_chunks());
        chunks.for_each_init(Vec::<Turned<'a, C>>::new, |turned, (index, chunk)| {
            turned.clear();
            turned.extend(inputs.iter().map(|input| input.chunk(index)));
            make(Ingredients { index, inputs: turned, classes }, chunk);
        });
    }
}

//! The populations that all variable nodes, or all check nodes, have sent.
//!
//! They share one allocation, which the allocator gives back to the system when the run ends. Many smaller ones it
//! would keep for the thread that made them, so that the next run on another thread took the memory again.

use super::chunk::Chunk;

#[derive(Clone)]
pub struct Sent<const C: usize> {
    /// Node by node, a population for each port.
    chunks: Vec<Chunk<C>>,
    /// Where the chunks of each node start, and where those of the last end.
    starts: Vec<usize>,
    chunks_in_population: usize,
}

impl<const C: usize> Sent<C> {
    /// For nodes with so many `ports`, none of which tells anything yet.
    pub fn silent(ports: impl Iterator<Item = usize>, chunks_in_population: usize) -> Self {
        let (mut starts, mut end) = (vec![0], 0);
        for count in ports {
            end += count * chunks_in_population;
            starts.push(end);
        }
        // A 1 is what tells nothing, as odds and as a doubt.
        Self { chunks: vec![Chunk::filled(1.0); end], starts, chunks_in_population }
    }

    pub fn population_count(&self) -> usize {
        self.chunks.len() / self.chunks_in_population
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.chunks[..])
    }

    /// The populations of its ports, one after the other.
    pub fn of_node(&self, node: usize) -> &[Chunk<C>] {
        &self.chunks[self.starts[node]..self.starts[node + 1]]
    }

    pub fn of_port(&self, node: usize, port: usize) -> &[Chunk<C>] {
        &self.of_node(node)[port * self.chunks_in_population..][..self.chunks_in_population]
    }

    /// [`of_node`](Self::of_node) for each node, to be written.
    pub fn of_each_node(&mut self) -> Vec<&mut [Chunk<C>]> {
        let mut rest = &mut self.chunks[..];
        self.starts.windows(2).filter_map(|ends| rest.split_off_mut(..ends[1] - ends[0])).collect()
    }
}

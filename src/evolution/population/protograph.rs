//! The nodes of a protograph: each of its columns and rows at each position, with a port for each entry.

use std::ops::Range;

use super::node::{Node, Port, Source, Wiring};
use crate::{
    evolution::engine::paths_from_both_ends,
    model::{Edge, ProtographChain},
};

/// An entry of the matrix, and the port that it is at the node on its far end.
#[derive(Clone, Copy)]
struct Link {
    edge: Edge,
    far_port: usize,
}

pub struct ProtographWiring {
    chain: ProtographChain,
    of_columns: Vec<Vec<Link>>,
    of_rows: Vec<Vec<Link>>,
}

impl ProtographWiring {
    pub fn new(chain: ProtographChain) -> Self {
        let mut of_columns = vec![Vec::new(); chain.graph.columns()];
        let mut of_rows = vec![Vec::new(); chain.graph.rows()];
        for edge in chain.graph.edges() {
            let (at_column, at_row) = (of_columns[edge.column].len(), of_rows[edge.row].len());
            of_columns[edge.column].push(Link { edge, far_port: at_row });
            of_rows[edge.row].push(Link { edge, far_port: at_column });
        }
        Self { chain, of_columns, of_rows }
    }
}

fn ports(links: &[Link], far_node: impl Fn(Edge) -> Option<usize>) -> Vec<Port> {
    let port = |&Link { edge, far_port }: &Link| Port {
        sources: vec![far_node(edge).map(|node| Source { node, port: far_port })],
        edges: edge.count as usize,
    };
    links.iter().map(port).collect()
}

impl Wiring for ProtographWiring {
    fn bit_count(&self) -> usize {
        self.chain.positions * self.of_columns.len()
    }

    fn check_count(&self) -> usize {
        (self.chain.positions + self.chain.graph.memory()) * self.of_rows.len()
    }

    fn bit(&self, index: usize) -> Node<'_> {
        let (position, column) = (index / self.of_columns.len(), index % self.of_columns.len());
        let check = |edge: Edge| Some((position + edge.shift) * self.of_rows.len() + edge.row);
        Node {
            ports: ports(&self.of_columns[column], check),
            is_heard: !self.chain.punctured[column],
            ..Node::default()
        }
    }

    fn check(&self, index: usize) -> Node<'_> {
        let (position, row) = (index / self.of_rows.len(), index % self.of_rows.len());
        let bit = |edge: Edge| {
            let from = position.checked_sub(edge.shift).filter(|&from| from < self.chain.positions)?;
            Some(from * self.of_columns.len() + edge.column)
        };
        Node { ports: ports(&self.of_rows[row], bit), ..Node::default() }
    }

    fn bits_at(&self, site: usize) -> Range<usize> {
        let each = if self.chain.is_single() { 1 } else { self.of_columns.len() };
        site * each..(site + 1) * each
    }

    fn paths(&self) -> Vec<Vec<usize>> {
        paths_from_both_ends(self.chain.sites())
    }
}

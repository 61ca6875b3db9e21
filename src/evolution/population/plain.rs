//! Population dynamics with a random draw for every input: the oracle of the fast one, and its baseline.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{
    model::{Coupled, Edge, Polynomial, PopulationSize, Settings},
    soft::plain::{NOTHING, Posterior, ZEROS, at_bit, at_check, hear, wants_pair},
};

/// A protograph has a population for each position and entry. Its messages are filed by their bit's position.
pub struct PlainPopulations {
    settings: Settings,
    edges: Vec<Edge>,
    heard: Vec<Posterior>,
    to_checks: Vec<Vec<Posterior>>,
    to_bits: Vec<Vec<Posterior>>,
    /// For each position, and each column there.
    pub residuals: Vec<Vec<f64>>,
    random: Xoshiro256PlusPlus,
}

impl PlainPopulations {
    pub fn new(settings: &Settings) -> Self {
        let (mut random, samples) = (
            Xoshiro256PlusPlus::seed_from_u64(settings.seed()),
            PopulationSize::of(settings).samples_in_chunks(),
        );
        let sigma = settings.sigma().unwrap();
        let (edges, populations) = match settings.coupled() {
            Coupled::Random(chain) => (Vec::new(), chain.positions + chain.width - 1),
            Coupled::Protograph(chain) => {
                (chain.graph.edges().collect(), chain.positions * chain.graph.edges().count())
            }
        };
        let mut plain = Self {
            heard: (0..4 * samples).map(|_| hear(settings, sigma, &mut random)).collect(),
            to_checks: Vec::new(),
            to_bits: vec![vec![NOTHING; samples]; populations],
            settings: settings.clone(),
            edges,
            residuals: Vec::new(),
            random,
        };
        plain.update_bits();
        plain
    }

    pub fn step(&mut self) {
        let ensemble = self.settings.coupled();
        self.to_bits = (0..self.to_bits.len()).map(|index| self.sent_by_check(&ensemble, index)).collect();
        self.update_bits();
    }

    fn sent_by_check(&mut self, ensemble: &Coupled, index: usize) -> Vec<Posterior> {
        let (samples, Self { edges, to_checks, random, .. }) =
            (PopulationSize::of(&self.settings).samples_in_chunks(), self);
        let from = |population: Option<usize>, random: &mut Xoshiro256PlusPlus| {
            population
                .and_then(|index| to_checks.get(index))
                .map_or(ZEROS, |population| pick(population, random))
        };
        match ensemble {
            Coupled::Random(chain) => {
                let rho = chain.rho.edge_polynomial();
                let message = |_| {
                    (0..degree(&rho, random)).fold(ZEROS, |sum, _| {
                        at_check(sum, from(index.checked_sub(random.random_range(0..chain.width)), random))
                    })
                };
                (0..samples).map(message).collect()
            }
            Coupled::Protograph(_) => {
                let (position, out) = (index / edges.len(), index % edges.len());
                let inputs = others(edges, Some(out), |edge| edge.row == edges[out].row);
                let source = |input: usize| {
                    Some((position + edges[out].shift).checked_sub(edges[input].shift)? * edges.len() + input)
                };
                let message =
                    |_| inputs.iter().fold(ZEROS, |sum, &input| at_check(sum, from(source(input), random)));
                (0..samples).map(message).collect()
            }
        }
    }

    fn update_bits(&mut self) {
        let (ensemble, wants_pair) = (self.settings.coupled(), wants_pair(&self.settings));
        let mean_residual = |decisions: Vec<Posterior>| {
            let missed = |p: &Posterior| p[1] + p[2] + if wants_pair { p[3] } else { 0.0 };
            decisions.iter().map(missed).sum::<f64>() / decisions.len() as f64
        };
        let (mut to_checks, mut residuals) = (Vec::new(), Vec::new());
        for position in 0..ensemble.positions() {
            match &ensemble {
                Coupled::Random(chain) => {
                    let mut send = |degrees: Polynomial| {
                        self.sent_by_bit(true, |random| {
                            let inputs = 0..degree(&degrees, random);
                            inputs.map(|_| position + random.random_range(0..chain.width)).collect()
                        })
                    };
                    to_checks.push(send(chain.lambda.edge_polynomial()));
                    residuals.push(vec![mean_residual(send(chain.lambda.node_polynomial()))]);
                }
                Coupled::Protograph(chain) => {
                    let edges = self.edges.clone();
                    let mut send = |column: usize, out: Option<usize>| {
                        let inputs = others(&edges, out, |edge| edge.column == column);
                        let sources = || inputs.iter().map(|input| position * edges.len() + input).collect();
                        self.sent_by_bit(!chain.punctured[column], |_| sources())
                    };
                    to_checks
                        .extend(edges.iter().enumerate().map(|(out, edge)| send(edge.column, Some(out))));
                    residuals.push(
                        (0..chain.graph.columns()).map(|column| mean_residual(send(column, None))).collect(),
                    );
                }
            }
        }
        (self.to_checks, self.residuals) = (to_checks, residuals);
    }

    /// `sources` gives the population of each input of one message.
    fn sent_by_bit(
        &mut self,
        is_heard: bool,
        sources: impl Fn(&mut Xoshiro256PlusPlus) -> Indices,
    ) -> Vec<Posterior> {
        let Self { heard, to_bits, random, .. } = self;
        let message = |_| {
            let start = if is_heard { pick(heard, random) } else { NOTHING };
            sources(random)
                .into_iter()
                .fold(start, |product, source| at_bit(product, pick(&to_bits[source], random)))
        };
        (0..to_bits[0].len()).map(message).collect()
    }
}

type Indices = smallvec::SmallVec<[usize; 8]>;

fn pick(population: &[Posterior], random: &mut Xoshiro256PlusPlus) -> Posterior {
    population[random.random_range(0..population.len())]
}

fn degree(Polynomial(shares): &Polynomial, random: &mut Xoshiro256PlusPlus) -> u32 {
    let mut left: f64 = random.random();
    let is_reached = |&&(_, share): &&(u32, f64)| {
        left -= share;
        left < 0.0
    };
    shares.iter().find(is_reached).unwrap_or(&shares[0]).0
}

/// The entry of each edge at a node, but for one edge of the entry `out`.
fn others(edges: &[Edge], out: Option<usize>, is_at_node: impl Fn(&Edge) -> bool) -> Indices {
    let at_node = edges.iter().enumerate().filter(|(_, edge)| is_at_node(edge));
    let copies =
        |(index, edge): (usize, &Edge)| vec![index; edge.count as usize - usize::from(out == Some(index))];
    at_node.flat_map(copies).collect()
}

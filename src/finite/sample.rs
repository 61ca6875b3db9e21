//! Draws a code from an ensemble, with no double edges.

use super::{Code, MAX_EDGES, Sparse};
use crate::{
    model::{CodeShape, Coupled, Degrees, Edge, Error, ProtographChain, RandomChain, Result, Settings},
    random::{Purpose, Random},
};

/// A socket of a check that leads outside the chain.
const OUTSIDE: u32 = u32::MAX;
/// How often a double edge tries to trade places before M is called too small.
const TRADES: usize = 10_000;

impl Code {
    /// About how many edges [`sample`](Self::sample) deals out, those that lead outside the chain included.
    pub(crate) fn sampled_edges(settings: &Settings) -> f64 {
        let variables = settings.variables() as f64;
        match settings.coupled() {
            Coupled::Random(chain) => {
                (chain.positions + chain.width - 1) as f64 * variables * chain.lambda.mean()
            }
            Coupled::Protograph(chain) => {
                let edges: f64 = chain.graph.edges().map(|edge| f64::from(edge.count)).sum();
                chain.positions as f64 * edges * lifting_size(&chain, settings) as f64
            }
        }
    }

    /// Draws a code with the settings' M and seed. Its bits are in the order of their positions.
    ///
    /// A protograph is lifted by M over its number of columns, rounded up.
    pub fn sample(settings: &Settings) -> Result<Self> {
        check_size(settings)?;
        let random = &mut Random::new(settings.seed(), Purpose::Graph, 0);
        let code = match settings.coupled() {
            Coupled::Random(chain) => couple(&chain, settings.variables(), random)
                .ok_or_else(|| refuse(settings, "is too small to avoid double edges"))?,
            Coupled::Protograph(chain) => lift(&chain, lifting_size(&chain, settings), random),
        };
        Ok(Self { ensemble_shape: Some(CodeShape::of_ensemble(settings)), ..code })
    }

    /// Refuses what [`sample`](Self::sample) refuses. It samples only where nothing else can tell.
    pub(crate) fn check_sampling(settings: &Settings) -> Result<()> {
        match settings.coupled() {
            Coupled::Random(chain) if is_cramped(&chain, settings.variables()) => {
                Self::sample(settings).map(drop)
            }
            _ => check_size(settings),
        }
    }
}

fn refuse(settings: &Settings, reason: &str) -> Error {
    Error::Invalid(format!("M = {} {reason}", settings.variables()))
}

fn check_size(settings: &Settings) -> Result<()> {
    let edges = Code::sampled_edges(settings);
    if edges > MAX_EDGES as f64 {
        return Err(refuse(settings, &format!("would give {edges:.0} edges, past the limit of {MAX_EDGES}")));
    }
    if let Coupled::Random(chain) = settings.coupled()
        && chain.lambda.has_idle_nodes()
        && node_degrees(&chain.lambda, settings.variables()).last().is_none_or(|&degree| degree == 0)
    {
        return Err(refuse(settings, "is too small for any bit to be in a check"));
    }
    if let Coupled::Protograph(chain) = settings.coupled()
        && chain.graph.edges().any(|edge| edge.count as usize > lifting_size(&chain, settings))
    {
        return Err(refuse(settings, "is too small to separate the parallel edges"));
    }
    Ok(())
}

fn lifting_size(chain: &ProtographChain, settings: &Settings) -> usize {
    settings.variables().div_ceil(chain.graph.columns())
}

/// Whether a double edge might find no place to trade. With more room, about half of all trades fit.
fn is_cramped(chain: &RandomChain, variables: usize) -> bool {
    let edges = variables as f64 * chain.lambda.mean();
    edges < 4.0 * f64::from(chain.lambda.largest() * (chain.rho.largest() + 1))
}

/// The degrees of `count` nodes, as near to the distribution as whole numbers allow.
fn node_degrees(degrees: &Degrees, count: usize) -> Vec<usize> {
    let (mut list, mut share_so_far) = (Vec::with_capacity(count), 0.0);
    for (degree, share) in degrees.node_polynomial().0 {
        share_so_far += share;
        list.resize((share_so_far * count as f64).round() as usize, degree as usize);
    }
    list
}

/// Check degrees that use exactly `edges` sockets, the remainder spread one to a check.
fn check_degrees(rho: &Degrees, edges: usize) -> Vec<usize> {
    let checks = ((edges as f64 / rho.mean()).round() as usize).max(1);
    let mut degrees = node_degrees(rho, checks);
    let mut total: usize = degrees.iter().sum();
    for index in (0..degrees.len()).rev().cycle() {
        if total == edges {
            break;
        } else if total < edges {
            degrees[index] += 1;
            total += 1;
        } else if degrees[index] > 1 {
            degrees[index] -= 1;
            total -= 1;
        }
    }
    degrees
}

/// Each position's edges are shuffled and dealt in equal parts to the `width` check positions it reaches.
fn couple(chain: &RandomChain, variables: usize, random: &mut Random) -> Option<Code> {
    let (positions, width) = (chain.positions, chain.width);
    let degrees = node_degrees(&chain.lambda, variables);
    let edges: usize = degrees.iter().sum();
    let check_degrees = check_degrees(&chain.rho, edges);
    let mut checks = Sparse::new(positions * variables);
    // The sockets gathered so far by the next `width` check positions, in a ring.
    let mut gathered = vec![Vec::new(); width];
    for position in 0..positions + width - 1 {
        if position < positions {
            let bits = (position * variables..).zip(&degrees);
            let mut sockets: Vec<_> =
                bits.flat_map(|(bit, &degree)| std::iter::repeat_n(bit as u32, degree)).collect();
            random.shuffle(&mut sockets);
            for (index, bit) in sockets.into_iter().enumerate() {
                let ahead = index * width / edges;
                gathered[(position + ahead) % width].push(bit);
            }
        }
        let sockets = &mut gathered[position % width];
        sockets.resize(edges, OUTSIDE);
        random.shuffle(sockets);
        for check in separate(sockets, &check_degrees, random)? {
            if check.iter().any(|&bit| bit != OUTSIDE) {
                checks.push_row(check.iter().copied().filter(|&bit| bit != OUTSIDE));
            }
        }
        sockets.clear();
    }
    Some(Code::new(checks))
}

/// Cuts `sockets` into checks of the given degrees, trading sockets until no check has a bit twice.
fn separate<'a>(
    sockets: &'a mut [u32],
    degrees: &[usize],
    random: &mut Random,
) -> Option<impl Iterator<Item = &'a [u32]>> {
    let (mut checks, mut start) = (Vec::new(), 0);
    for degree in degrees {
        checks.push(start..start + degree);
        start += degree;
    }
    let clashes = |check: &[u32], bit: u32| bit != OUTSIDE && check.contains(&bit);
    for check in &checks {
        for here in check.clone() {
            if clashes(&sockets[check.start..here], sockets[here]) {
                let there = (0..TRADES).find_map(|_| {
                    let other = checks[random.below(checks.len())].clone();
                    let there = other.start + random.below(other.len());
                    let fits = !clashes(&sockets[other], sockets[here]);
                    (fits && !clashes(&sockets[check.clone()], sockets[there])).then_some(there)
                })?;
                sockets.swap(here, there);
            }
        }
    }
    let sockets = &*sockets;
    Some(checks.into_iter().map(move |check| &sockets[check]))
}

/// Each edge of the protograph becomes a random permutation of `size` edges.
fn lift(chain: &ProtographChain, size: usize, random: &mut Random) -> Code {
    let (graph, columns) = (&chain.graph, chain.graph.columns());

    let mut rows = vec![Vec::new(); graph.rows()];
    graph.edges().for_each(|edge| rows[edge.row].push(edge));
    let mut checks = Sparse::new(chain.positions * columns * size);
    for (position, row) in
        (0..chain.positions + graph.memory()).flat_map(|p| rows.iter().map(move |row| (p, row)))
    {
        let mut layers = Vec::new();
        for &Edge { shift, column, count, .. } in row {
            if let Some(from) = position.checked_sub(shift).filter(|&from| from < chain.positions) {
                let first = ((from * columns + column) * size) as u32;
                layers.extend(disjoint_permutations(first, size, count as usize, random));
            }
        }
        if !layers.is_empty() {
            (0..size).for_each(|copy| checks.push_row(layers.iter().map(|layer| layer[copy])));
        }
    }
    let unsent = (0..checks.column_count()).map(|bit| chain.punctured[bit / size % columns]).collect();
    Code { unsent, ..Code::new(checks) }
}

/// `count` permutations of `size` bits from `first`, no two of which agree anywhere.
fn disjoint_permutations(first: u32, size: usize, count: usize, random: &mut Random) -> Vec<Vec<u32>> {
    let mut order: Vec<u32> = (first..).take(size).collect();
    random.shuffle(&mut order);
    // Rotations never agree. Random swaps that keep it so then remove their short cycles.
    let rotation = |by: usize| order[by..].iter().chain(&order[..by]).copied().collect::<Vec<_>>();
    let mut layers: Vec<_> = (0..count).map(rotation).collect();
    for layer in 1..count {
        for here in (0..size).chain(0..size) {
            let there = random.below(size);
            let (bit_here, bit_there) = (layers[layer][here], layers[layer][there]);
            if layers.iter().all(|other| other[here] != bit_there && other[there] != bit_here) {
                layers[layer].swap(here, there);
            }
        }
    }
    layers
}

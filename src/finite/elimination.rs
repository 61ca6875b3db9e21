//! Solves sparse linear systems over GF(2): for ranks, for encoding and for optimal decoding.
//!
//! Peeling does most of the work. Where it stalls, a few unknowns are set aside as if they were given.
//! The rows that this leaves over form a small dense system in those unknowns.
//!
//! Each value is a word, so 64 solutions are found at once.

use super::Sparse;

/// The outcome of peeling.
pub(super) struct Triangle<'a> {
    rows: &'a Sparse,
    /// Rows in the order in which they give their unknown.
    order: Vec<(u32, u32)>,
    set_aside: Vec<u32>,
    left_over: Vec<u32>,
}

impl<'a> Triangle<'a> {
    pub fn new(rows: &'a Sparse, columns: &Sparse) -> Self {
        let mut triangle = Self { rows, order: Vec::new(), set_aside: Vec::new(), left_over: Vec::new() };
        let mut open: Vec<usize> = rows.rows().map(<[u32]>::len).collect();
        // Rows by their open unknowns. A row is entered again when its count falls; stale entries are skipped.
        let mut by_open = vec![Vec::new(); open.iter().max().map_or(0, |most| most + 1)];
        (0..).zip(&open).for_each(|(row, &count)| by_open[count].push(row));
        let (mut settled, mut used) = (vec![false; rows.column_count()], vec![false; open.len()]);
        while let Some(row) = by_open.iter_mut().find_map(Vec::<u32>::pop) {
            if std::mem::replace(&mut used[row as usize], true) {
                continue;
            }
            let before = triangle.set_aside.len();
            for &unknown in rows.row(row as usize) {
                if !std::mem::replace(&mut settled[unknown as usize], true) {
                    triangle.set_aside.push(unknown);
                    for &other in columns.row(unknown as usize).iter().filter(|&&other| !used[other as usize])
                    {
                        open[other as usize] -= 1;
                        by_open[open[other as usize]].push(other);
                    }
                }
            }
            if triangle.set_aside.len() == before {
                triangle.left_over.push(row);
            } else {
                triangle.order.extend(triangle.set_aside.pop().map(|unknown| (row, unknown)));
            }
        }
        triangle
            .set_aside
            .extend((0..).zip(settled).filter(|&(_, settled)| !settled).map(|(unknown, _)| unknown));
        triangle
    }

    /// At most about this many word operations go into [`into_solver`](Self::into_solver).
    pub fn dense_work(&self) -> f64 {
        let (unknowns, rows) = (self.set_aside.len() as f64, self.left_over.len() as f64);
        let pivots = unknowns.min(rows);
        unknowns * pivots * rows / 64.0
    }

    fn parity(&self, row: u32, values: &[u64], right_side: Option<&[u64]>) -> u64 {
        let start = right_side.map_or(0, |side| side[row as usize]);
        self.rows.row(row as usize).iter().fold(start, |parity, &unknown| parity ^ values[unknown as usize])
    }

    /// Derives the peeled unknowns from those set aside. Returns by how much each left-over row fails.
    fn substitute(&self, values: &mut [u64], right_side: Option<&[u64]>) -> Vec<u64> {
        for &(row, unknown) in &self.order {
            values[unknown as usize] ^= self.parity(row, values, right_side);
        }
        self.left_over.iter().map(|&row| self.parity(row, values, right_side)).collect()
    }

    pub fn into_solver(self) -> Solver<'a> {
        let (rows, words) = (self.left_over.len(), self.left_over.len().div_ceil(64));
        let most_pivots = rows.min(self.set_aside.len());
        let (mut pivots, mut free) = (Vec::<Pivot>::new(), Vec::new());
        let mut values = vec![0; self.rows.column_count()];
        // The unknowns set aside last are the likeliest to settle the left-over rows.
        for batch in self.set_aside.rchunks(64) {
            if pivots.len() == rows {
                free.extend(batch);
                continue;
            }
            batch.iter().enumerate().for_each(|(lane, &unknown)| values[unknown as usize] = 1 << lane);
            let failures = self.substitute(&mut values, None);
            for (lane, &unknown) in batch.iter().enumerate() {
                values[unknown as usize] = 0;
                let mut bits = vec![0_u64; words + most_pivots.div_ceil(64)];
                failures
                    .iter()
                    .enumerate()
                    .for_each(|(row, word)| bits[row / 64] |= (word >> lane & 1) << (row % 64));
                for pivot in &pivots {
                    if bits[pivot.row / 64] >> (pivot.row % 64) & 1 == 1 {
                        bits.iter_mut().zip(&pivot.bits).for_each(|(word, other)| *word ^= other);
                    }
                }
                let first_row = ones(&bits[..words]).next();
                match first_row {
                    Some(row) => {
                        bits[words + pivots.len() / 64] |= 1 << (pivots.len() % 64);
                        bits.truncate(words + pivots.len() / 64 + 1);
                        pivots.push(Pivot { unknown, row, bits });
                    }
                    None => free.push(unknown),
                }
            }
        }
        Solver { triangle: self, pivots, free }
    }
}

/// The indices of the set bits.
fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| {
        let rest = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
        rest.take_while(|&word| word != 0).map(move |word| index * 64 + word.trailing_zeros() as usize)
    })
}

struct Pivot {
    unknown: u32,
    row: usize,
    /// A set of left-over rows that includes `row`; then, from the next word, the pivots that flip just those.
    bits: Vec<u64>,
}

pub(super) struct Solver<'a> {
    triangle: Triangle<'a>,
    pivots: Vec<Pivot>,
    free: Vec<u32>,
}

impl Solver<'_> {
    /// The unknowns that may take any value. Their number is the dimension of the solutions.
    pub fn free(&self) -> &[u32] {
        &self.free
    }

    /// Completes `values` from its free unknowns. The system must be solvable for `right_side`.
    pub fn solve(&self, values: &mut [u64], right_side: Option<&[u64]>) {
        let mut failures = self.triangle.substitute(values, right_side);
        let words = failures.len().div_ceil(64);
        for pivot in &self.pivots {
            let lanes = failures[pivot.row];
            if lanes != 0 {
                ones(&pivot.bits[..words]).for_each(|row| failures[row] ^= lanes);
                ones(&pivot.bits[words..])
                    .for_each(|other| values[self.pivots[other].unknown as usize] ^= lanes);
            }
        }
        self.triangle.substitute(values, right_side);
    }
}

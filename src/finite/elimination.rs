//! Solves sparse linear systems over GF(2): for ranks, for encoding and for optimal decoding.
//!
//! Peeling does most of the work. Where it stalls, a few unknowns are set aside as if they were given.
//! The rows that this leaves over form a small dense system in those unknowns.
//!
//! Each value is a word, so 64 solutions are found at once.

use fearless_simd::{Level, dispatch};

use super::Sparse;
use crate::random::{Purpose, Random};

/// While a span is not complete, a random vector lies in it at most half the time. So many words of them do so
/// with probability 2^-128.
const FRUITLESS_WORDS: usize = 2;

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
        let mut queue = RowQueue::new(rows);
        let mut settled = vec![false; rows.column_count()];
        while let Some(row) = queue.take_shortest() {
            // The row gives its last open unknown, and any others are set aside.
            let mut last_open = None;
            for &unknown in rows.row(row as usize) {
                if !settled[unknown as usize] {
                    settled[unknown as usize] = true;
                    queue.shorten(columns.row(unknown as usize));
                    triangle.set_aside.extend(last_open.replace(unknown));
                }
            }
            match last_open {
                Some(unknown) => triangle.order.push((row, unknown)),
                None => triangle.left_over.push(row),
            }
        }
        let in_no_row = (0..).zip(settled).filter(|&(_, settled)| !settled);
        triangle.set_aside.extend(in_no_row.map(|(unknown, _)| unknown));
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

    /// For each unknown of `batch`, the left-over rows that fail when it alone is 1, in `words` words.
    fn dense_columns(&self, batch: &[u32], words: usize) -> Vec<Vec<u64>> {
        let mut values = vec![0; self.rows.column_count()];
        for (lane, &unknown) in batch.iter().enumerate() {
            values[unknown as usize] = 1 << lane;
        }
        self.failing_rows(values, batch.len(), words)
    }

    /// For each of so many `lanes` of the `values` that are set aside, the left-over rows that fail, in `words` words.
    fn failing_rows(&self, mut values: Vec<u64>, lanes: usize, words: usize) -> Vec<Vec<u64>> {
        let mut columns = vec![vec![0; words]; lanes];
        for (row, lanes) in self.substitute(&mut values, None).into_iter().enumerate() {
            for lane in ones(&[lanes]) {
                columns[lane][row / 64] |= 1 << (row % 64);
            }
        }
        columns
    }

    /// The dimension of the solutions, which is the number of [free](Solver::free) unknowns.
    ///
    /// If any row depends on others, a solver must try every unknown that was set aside, and there can be a hundred
    /// times as many of those as rows. Random sums of their columns span the same space far sooner.
    pub fn dimension(&self) -> usize {
        let (rows, mut random) = (self.left_over.len(), Random::new(0, Purpose::Probes, 0));
        let (mut pivots, mut fruitless) = (Vec::new(), 0);
        while pivots.len() < rows && fruitless < FRUITLESS_WORDS {
            let mut values = vec![0; self.rows.column_count()];
            self.set_aside.iter().for_each(|&unknown| values[unknown as usize] = random.word());
            let mut columns = self.failing_rows(values, 64, rows.div_ceil(64));
            reduce(&mut columns, &pivots);
            let known = pivots.len();
            for mut bits in columns {
                reduce(std::slice::from_mut(&mut bits), &pivots[known..]);
                let first_row = ones(&bits).next();
                pivots.extend(first_row.map(|row| Pivot { row, bits }));
            }
            fruitless = if pivots.len() == known { fruitless + 1 } else { 0 };
        }
        self.set_aside.len() - pivots.len()
    }

    pub fn into_solver(self) -> Solver<'a> {
        let rows = self.left_over.len();
        let row_words = rows.div_ceil(64);
        let pivot_words = rows.min(self.set_aside.len()).div_ceil(64);
        let (mut pivots, mut pivot_unknowns, mut free) = (Vec::<Pivot>::new(), Vec::new(), Vec::new());
        // The unknowns set aside last are the likeliest to settle the left-over rows.
        for batch in self.set_aside.rchunks(64) {
            if pivots.len() == rows {
                free.extend(batch);
                continue;
            }
            // The pivots far outgrow the cache, so each is fetched once for the whole batch.
            let mut columns = self.dense_columns(batch, row_words + pivot_words);
            reduce(&mut columns, &pivots);
            let first_of_batch = pivots.len();
            for (&unknown, mut bits) in batch.iter().zip(columns) {
                reduce(std::slice::from_mut(&mut bits), &pivots[first_of_batch..]);
                let Some(row) = ones(&bits[..row_words]).next() else {
                    free.push(unknown);
                    continue;
                };
                let own_word = row_words + pivots.len() / 64;
                bits[own_word] |= 1 << (pivots.len() % 64);
                bits.truncate(own_word + 1);
                pivots.push(Pivot { row, bits });
                pivot_unknowns.push(unknown);
            }
        }
        Solver { triangle: self, pivots, pivot_unknowns, free }
    }
}

/// The rows that have not been taken, by how many of their unknowns are still open.
struct RowQueue {
    open: Vec<usize>,
    /// A row is entered again when its count falls. Its older entries are skipped.
    by_open: Vec<Vec<u32>>,
    taken: Vec<bool>,
}

impl RowQueue {
    fn new(rows: &Sparse) -> Self {
        let open: Vec<usize> = rows.rows().map(<[u32]>::len).collect();
        let mut by_open = vec![Vec::new(); open.iter().max().map_or(0, |most| most + 1)];
        for (row, &count) in (0..).zip(&open) {
            by_open[count].push(row);
        }
        Self { taken: vec![false; open.len()], open, by_open }
    }

    fn take_shortest(&mut self) -> Option<u32> {
        loop {
            let row = self.by_open.iter_mut().find_map(Vec::pop)?;
            if !self.taken[row as usize] {
                self.taken[row as usize] = true;
                return Some(row);
            }
        }
    }

    /// Notes that each of `rows` has one open unknown fewer.
    fn shorten(&mut self, rows: &[u32]) {
        for &row in rows.iter().filter(|&&row| !self.taken[row as usize]) {
            self.open[row as usize] -= 1;
            self.by_open[self.open[row as usize]].push(row);
        }
    }
}

/// Clears the row of each of the `pivots` from each of the `columns`.
fn reduce(columns: &mut [Vec<u64>], pivots: &[Pivot]) {
    dispatch!(Level::new(), _ => {
        for pivot in pivots {
            // A pivot has no row before its own.
            let first = pivot.row / 64;
            for column in columns.iter_mut().filter(|column| column[first] >> (pivot.row % 64) & 1 == 1) {
                for (word, other) in column[first..].iter_mut().zip(&pivot.bits[first..]) {
                    *word ^= other;
                }
            }
        }
    });
}

/// The indices of the set bits.
fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| {
        let rest = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
        rest.take_while(|&word| word != 0).map(move |word| index * 64 + word.trailing_zeros() as usize)
    })
}

struct Pivot {
    row: usize,
    /// A set of left-over rows that includes `row`. In a solver, the pivots that flip just those follow from the next word.
    bits: Vec<u64>,
}

pub(super) struct Solver<'a> {
    triangle: Triangle<'a>,
    pivots: Vec<Pivot>,
    pivot_unknowns: Vec<u32>,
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
                    .for_each(|other| values[self.pivot_unknowns[other] as usize] ^= lanes);
            }
        }
        self.triangle.substitute(values, right_side);
    }
}

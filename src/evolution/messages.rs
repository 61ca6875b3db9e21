//! The messages of a chain, laid out so that a sliding window is cheap in vector registers.
//!
//! Position 4k + r is stored in column k of row r. Consecutive positions then lie in the same lane of
//! different vectors, so most of a running sum is plain addition, and shifting by the coupling width is
//! an unaligned load.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{Simd, prelude::*};

/// Rows for each component, and so positions in each column.
pub const PHASES: usize = 4;
/// Columns in a cache line, which is also the widest vector.
pub const LINE: usize = 8;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
struct CacheLine([f64; LINE]);

/// `N` numbers at each position, all 0 at first.
#[derive(Clone)]
pub struct Messages<const N: usize> {
    lines: Vec<CacheLine>,
    row_length: usize,
}

impl<const N: usize> Messages<N> {
    pub fn new(columns: usize) -> Self {
        // An odd number of lines in a row keeps the rows from competing for the same cache sets.
        let lines_in_row = columns.div_ceil(LINE) | 1;
        Self { lines: vec![CacheLine::zeroed(); N * PHASES * lines_in_row], row_length: lines_in_row * LINE }
    }

    #[inline(always)]
    pub fn values(&self) -> &[f64] {
        bytemuck::cast_slice(&self.lines)
    }

    #[inline(always)]
    fn values_mut(&mut self) -> &mut [f64] {
        bytemuck::cast_slice_mut(&mut self.lines)
    }

    /// Where a component of a position lies in [`values`](Self::values). Position + 4 comes next.
    #[inline(always)]
    pub fn index(&self, component: usize, position: usize) -> usize {
        (component * PHASES + position % PHASES) * self.row_length + position / PHASES
    }

    /// Gives access for writing vectors, with columns counted from `first`.
    #[inline(always)]
    pub fn writer(&mut self, first: usize) -> Writer<'_, N> {
        Writer { row_length: self.row_length as u32, values: &mut self.values_mut()[first..] }
    }

    pub fn get(&self, position: usize) -> [f64; N] {
        std::array::from_fn(|c| self.values()[self.index(c, position)])
    }

    pub fn set(&mut self, position: usize, components: &[f64]) {
        for (c, &value) in components.iter().enumerate() {
            let index = self.index(c, position);
            self.values_mut()[index] = value;
        }
    }

    pub fn fill(&mut self, positions: Range<usize>, components: [f64; N]) {
        for start in positions.clone().take(PHASES) {
            for (c, value) in components.into_iter().enumerate() {
                let first = self.index(c, start);
                self.values_mut()[first..][..(positions.end - start).div_ceil(PHASES)].fill(value);
            }
        }
    }

    #[inline(always)]
    pub fn scale(&mut self, factors: [f64; N]) {
        let component_length = PHASES * self.row_length;
        for (component, factor) in self.values_mut().chunks_exact_mut(component_length).zip(factors) {
            component.iter_mut().for_each(|value| *value *= factor);
        }
    }

    /// Copies `count` positions, going down from `source`, to those going up from `image`.
    #[inline(always)]
    pub fn mirror(&mut self, source: usize, image: usize, count: usize) {
        for distance in 0..count.min(PHASES) {
            let length = (count - distance).div_ceil(PHASES);
            for c in 0..N {
                let (from, to) =
                    (self.index(c, source - distance) + 1 - length, self.index(c, image + distance));
                if let Ok([source, image]) =
                    self.values_mut().get_disjoint_mut([from..from + length, to..to + length])
                {
                    image.iter_mut().zip(source.iter().rev()).for_each(|(image, &source)| *image = source);
                }
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.values())
    }
}

pub struct Writer<'a, const N: usize> {
    values: &'a mut [f64],
    /// Being narrow, it lets the compiler drop most bounds checks.
    row_length: u32,
}

impl<const N: usize> Writer<'_, N> {
    /// Stores `phase` and the next of every component, from `column` on.
    #[inline(always)]
    pub fn store<S: Simd>(&mut self, column: usize, phase: usize, pair: [[S::f64s; N]; 2]) {
        let (row_length, lanes) = (self.row_length as usize, S::f64s::LEN);
        for (phase, vectors) in (phase..).zip(pair) {
            let rows =
                &mut self.values[phase * row_length + column..][..(N - 1) * PHASES * row_length + lanes];
            for (c, vector) in vectors.into_iter().enumerate() {
                vector.store_slice(&mut rows[c * PHASES * row_length..][..lanes]);
            }
        }
    }
}

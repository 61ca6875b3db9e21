//! The vector arithmetic of half an iteration, written once for every instruction set.
//!
//! A message has `N` components: all four of a [`Form`](crate::model::Form), three when A and B are
//! alike, or one when there is only erased and known.
//!
//! Everything here must be inlined into its caller's `dispatch!`, which enables the instructions.
//! Hence the plain loops: `array::map` and its closures are not reliably inlined.

use fearless_simd::{Simd, prelude::*};

use super::messages::{LINE, Messages, PHASES};
use crate::model::Polynomial;

/// Two phases of each component: enough independent work to hide the latency of multiplying, and little
/// enough to stay in registers.
pub type Pair<S, const N: usize> = [[<S as Simd>::f64s; N]; 2];

#[inline(always)]
pub fn load<S: Simd>(simd: S, values: &[f64], index: usize) -> S::f64s {
    S::f64s::from_slice(simd, &values[index..index + S::f64s::LEN])
}

#[inline(always)]
pub fn store<S: Simd>(vector: S::f64s, values: &mut [f64], index: usize) {
    vector.store_slice(&mut values[index..index + S::f64s::LEN]);
}

#[inline(always)]
fn multiply<S: Simd, const N: usize>(product: &mut Pair<S, N>, factor: Pair<S, N>) {
    for c in 0..N {
        product[0][c] *= factor[0][c];
        product[1][c] *= factor[1][c];
    }
}

/// Raises to a fixed power by squaring.
#[derive(Clone, Copy)]
struct Power {
    exponent: u32,
    /// Smaller bases are raised to this, as their powers would be subnormal and slow.
    floor: f64,
}

impl Power {
    /// Bases are differences of numbers near 1, so 0 or above 1e-18: powers up to this one stay normal.
    const SAFE: u32 = 16;

    fn new(exponent: u32) -> Self {
        Self { exponent, floor: 1e-250_f64.powf(1.0 / f64::from(exponent.max(1))) }
    }

    #[inline(always)]
    fn of<S: Simd, const N: usize>(self, simd: S, mut base: Pair<S, N>) -> Pair<S, N> {
        if self.exponent == 0 {
            return [[S::f64s::splat(simd, 1.0); N]; 2];
        }
        if self.exponent > Self::SAFE {
            for x in base.as_flattened_mut() {
                *x = x.max(self.floor);
            }
        }
        let mut result = base;
        let mut bit = 1 << self.exponent.ilog2();
        while bit > 1 {
            bit >>= 1;
            let square_root = result;
            multiply::<S, N>(&mut result, square_root);
            if self.exponent & bit != 0 {
                multiply::<S, N>(&mut result, base);
            }
        }
        result
    }
}

/// A node's polynomial, laid out for Horner's rule over the gaps between its exponents.
#[derive(Clone)]
pub struct Rule {
    lowest: Power,
    leading: f64,
    /// From the top down: the gap to the next term, and that term's coefficient.
    lower_terms: Vec<(Power, f64)>,
}

impl Rule {
    pub fn new(Polynomial(terms): &Polynomial) -> Self {
        Self {
            lowest: Power::new(terms.first().map_or(0, |term| term.0)),
            leading: terms.last().map_or(0.0, |term| term.1),
            lower_terms: terms
                .windows(2)
                .rev()
                .map(|two| (Power::new(two[1].0 - two[0].0), two[0].1))
                .collect(),
        }
    }

    #[inline(always)]
    pub fn of<S: Simd, const N: usize>(&self, simd: S, x: Pair<S, N>) -> Pair<S, N> {
        if self.lower_terms.is_empty() {
            return self.lowest.of(simd, x);
        }
        let mut sum = [[S::f64s::splat(simd, self.leading); N]; 2];
        for &(gap, coefficient) in &self.lower_terms {
            multiply::<S, N>(&mut sum, gap.of(simd, x));
            for term in sum.as_flattened_mut() {
                *term += coefficient;
            }
        }
        multiply::<S, N>(&mut sum, self.lowest.of(simd, x));
        sum
    }
}

/// Multiplies by the channel. Also returns the sum of all the products, in which movement shows.
#[inline(always)]
pub fn with_channel<S: Simd, const N: usize>(
    mut pair: Pair<S, N>,
    channel: [f64; N],
) -> (Pair<S, N>, S::f64s) {
    let mut total = pair[0][0];
    for c in 0..N {
        pair[0][c] *= channel[c];
        pair[1][c] *= channel[c];
        let both = pair[0][c] + pair[1][c];
        total = if c == 0 { both } else { total + both };
    }
    (pair, total)
}

/// The sum of each component over `width` positions from `start`.
#[inline(always)]
pub fn window_sum<S: Simd, const N: usize>(
    simd: S,
    source: &Messages<N>,
    start: usize,
    width: usize,
) -> [f64; N] {
    const LANE_NUMBERS: [f64; LINE] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
    let (zero, lanes) = (S::f64s::splat(simd, 0.0), S::f64s::LEN);
    let mut totals = [zero; N];
    for phase in 0..PHASES.min(width) {
        let columns = (width - phase).div_ceil(PHASES);
        let whole = columns - columns % lanes;
        let in_window = load(simd, &LANE_NUMBERS, 0).simd_lt((columns - whole) as f64);
        for (c, total) in totals.iter_mut().enumerate() {
            let row = &source.values()[source.index(c, start + phase)..][..whole + lanes];
            let mut sum = in_window.select(load(simd, row, whole), zero);
            for chunk in row[..whole].chunks_exact(lanes) {
                sum += S::f64s::from_slice(simd, chunk);
            }
            *total += sum;
        }
    }
    let mut sums = [0.0; N];
    for c in 0..N {
        sums[c] = totals[c].reduce_sum();
    }
    sums
}

/// The sums over a coupling width, as it slides along the messages one vector of columns at a time.
pub struct RunningSum<'a, S: Simd, const N: usize> {
    simd: S,
    scale: f64,
    values: &'a [f64],
    /// Where each phase of the first component enters and leaves the window.
    entering: [usize; PHASES],
    leaving: [usize; PHASES],
    /// From one component to the next. Being narrow, it lets the compiler drop most bounds checks.
    stride: u32,
    /// Hidden from the compiler, which would turn a shift with visible zeros into a slow `vexpandpd`.
    zero: S::f64s,
    /// The last sum so far.
    carried: [f64; N],
}

impl<'a, S: Simd, const N: usize> RunningSum<'a, S, N> {
    /// The first window begins at position `start`, which is at least 1.
    #[inline(always)]
    pub fn new(simd: S, source: &'a Messages<N>, start: usize, width: usize) -> Self {
        Self {
            simd,
            scale: 1.0 / width as f64,
            values: source.values(),
            entering: std::array::from_fn(|phase| source.index(0, start - 1 + phase + width)),
            leaving: std::array::from_fn(|phase| source.index(0, start - 1 + phase)),
            stride: source.index(1, 0) as u32,
            zero: S::f64s::splat(simd, std::hint::black_box(0.0)),
            carried: window_sum(simd, source, start - 1, width),
        }
    }

    /// The window sums from `column` on, which must follow those asked for last.
    ///
    /// Each stage runs over all components before the next, so that their latencies overlap.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "the component indexes several arrays")]
    pub fn sums(&mut self, column: usize) -> [Pair<S, N>; 2] {
        let (simd, stride, lanes) = (self.simd, self.stride as usize, S::f64s::LEN);
        // What a sum gains from each phase to the end of the column.
        let mut gains = [[self.zero; N]; PHASES];
        for phase in (0..PHASES).rev() {
            let entering = &self.values[self.entering[phase] + column..][..(N - 1) * stride + lanes];
            let leaving = &self.values[self.leaving[phase] + column..][..(N - 1) * stride + lanes];
            for c in 0..N {
                gains[phase][c] = load(simd, entering, c * stride) - load(simd, leaving, c * stride);
                if phase + 1 < PHASES {
                    gains[phase][c] += gains[phase + 1][c];
                }
            }
        }
        let mut at_end = gains[0];
        match lanes {
            8 => {
                self.add_earlier_lanes::<7>(&mut at_end);
                self.add_earlier_lanes::<6>(&mut at_end);
                self.add_earlier_lanes::<4>(&mut at_end);
            }
            4 => {
                self.add_earlier_lanes::<3>(&mut at_end);
                self.add_earlier_lanes::<2>(&mut at_end);
            }
            _ => self.add_earlier_lanes::<1>(&mut at_end),
        }
        let mut sums = [[at_end; 2]; 2];
        for c in 0..N {
            let at_end = at_end[c] + self.carried[c];
            self.carried[c] = at_end[lanes - 1];
            (sums[0][0][c], sums[0][1][c]) = (at_end - gains[1][c], at_end - gains[2][c]);
            (sums[1][0][c], sums[1][1][c]) = (at_end - gains[3][c], at_end);
        }
        sums
    }

    /// One stage of a running total: adds each vector's first `KEPT` lanes to its last `KEPT`.
    #[inline(always)]
    fn add_earlier_lanes<const KEPT: usize>(&self, vectors: &mut [S::f64s; N]) {
        for x in vectors {
            *x += self.zero.slide::<KEPT>(*x);
        }
    }

    /// [`other_form`](crate::model::other_form) of the means, with the division by the width folded in.
    #[inline(always)]
    pub fn other_form(&self, mut pair: Pair<S, N>) -> Pair<S, N> {
        for sums in &mut pair {
            let last = sums[N - 1];
            let total = match N {
                1 => last,
                3 => (sums[0] - last).mul_add(2.0, sums[N - 2]),
                _ => (sums[0] + sums[N - 3]) + last.mul_add(-2.0, sums[N - 2]),
            };
            sums[N - 1] = total.mul_add(-self.scale, 1.0);
            let shift = last.mul_add(-self.scale, sums[N - 1]);
            for sum in &mut sums[..N - 1] {
                *sum = sum.mul_add(self.scale, shift);
            }
        }
        pair
    }
}

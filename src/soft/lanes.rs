//! Sixteen numbers at a time, and the functions of them that vector instructions lack.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2, LOG2_E};

use fearless_simd::{Simd, f32x16, i32x16, prelude::*};

pub const LANES: usize = 16;

pub type Lanes<S> = f32x16<S>;

const MANTISSA_BITS: u32 = 23;

#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f32) -> Lanes<S> {
    f32x16::splat(simd, value)
}

/// The sum, taken in the same order on every instruction set.
#[inline(always)]
pub fn total<S: Simd>(lanes: Lanes<S>) -> f64 {
    lanes.to_array().into_iter().map(f64::from).sum()
}

/// The `coefficients` begin with that of the highest power.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(simd: S, x: Lanes<S>, coefficients: [f32; N]) -> Lanes<S> {
    let mut sum = splat(simd, coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum * x + coefficient;
    }
    sum
}

/// For x from −80 to 80.
#[inline(always)]
pub fn exp<S: Simd>(simd: S, x: Lanes<S>) -> Lanes<S> {
    let doublings = (x * LOG2_E).round_ties_even();
    let rest = x - doublings * LN_2;
    let series = polynomial(simd, rest, [1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0]);
    (series.bitcast::<i32x16<S>>() + (doublings.to_int::<i32x16<S>>() << MANTISSA_BITS)).bitcast()
}

/// For a normal x above 0.
#[inline(always)]
pub fn ln<S: Simd>(simd: S, x: Lanes<S>) -> Lanes<S> {
    // x is a power of two, times a rest between √½ and √2.
    let bits: i32x16<S> = x.bitcast();
    let doublings = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> MANTISSA_BITS;
    let rest: Lanes<S> = (bits - (doublings << MANTISSA_BITS)).bitcast();
    let z = (rest - 1.0) / (rest + 1.0);
    let series = polynomial(simd, z * z, [2.0 / 7.0, 2.0 / 5.0, 2.0 / 3.0, 2.0]);
    doublings.to_float::<Lanes<S>>() * LN_2 + z * series
}

/// The point on the unit circle that lies a `share` of the way round, from (−1, 0).
#[inline(always)]
pub fn on_circle<S: Simd>(simd: S, share: Lanes<S>) -> [Lanes<S>; 2] {
    // The series are short for a quarter of the angle, which is then doubled twice.
    let quarter = (share - 0.5) * FRAC_PI_2;
    let square = quarter * quarter;
    let mut cos = polynomial(simd, square, [1.0 / 40320.0, -1.0 / 720.0, 1.0 / 24.0, -0.5, 1.0]);
    let mut sin = polynomial(simd, square, [-1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0]) * quarter;
    for _ in 0..2 {
        (cos, sin) = (cos * cos - sin * sin, (cos + cos) * sin);
    }
    [cos, sin]
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use fearless_simd::{Level, dispatch};

    use super::*;

    #[test]
    fn each_function_is_that_of_the_standard_library() {
        for share in (0..=2000).map(|step| step as f32 / 2000.0) {
            let (power, positive) = (40.0 * share - 40.0, 1e-20_f32.powf(share));
            let [power_of_e, logarithm, cos, sin] = dispatch!(Level::new(), simd => {
                let [cos, sin] = on_circle(simd, splat(simd, share));
                [exp(simd, splat(simd, power))[3], ln(simd, splat(simd, positive))[3], cos[3], sin[3]]
            })
            .map(f64::from);
            assert!((power_of_e / f64::from(power).exp() - 1.0).abs() < 5e-6, "at {power}");
            assert!((logarithm - f64::from(positive).ln()).abs() <= -3e-7 * logarithm, "at {positive}");
            let angle = (f64::from(share) - 0.5) * TAU;
            assert!((cos - angle.cos()).hypot(sin - angle.sin()) < 2e-6, "at {share}");
        }
    }
}

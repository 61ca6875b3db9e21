//! Bisection: the edge between values at which a test holds and values at which it does not.

use super::Watched;

pub type Test<'a, T> = &'a dyn Fn(T) -> Watched<bool>;

/// Narrows the ends for as long as `between` gives a value to try. The test `holds` at the first, and not at the second.
pub fn bisect<T: Copy>(
    [mut good, mut bad]: [T; 2],
    mut between: impl FnMut(T, T) -> Option<T>,
    holds: Test<T>,
) -> Watched<[T; 2]> {
    while let Some(middle) = between(good, bad) {
        if holds(middle)? { good = middle } else { bad = middle }
    }
    Ok([good, bad])
}

/// Ends for [`bisect`]: the first of the falling `steps` at which the test `holds`, and the one before it or else `top`.
pub fn scan_down(
    mut top: f64,
    steps: impl Iterator<Item = f64>,
    holds: Test<f64>,
) -> Watched<Option<[f64; 2]>> {
    for step in steps {
        if holds(step)? {
            return Ok(Some([step, top]));
        }
        top = step;
    }
    Ok(None)
}

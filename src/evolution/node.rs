//! The arithmetic of one node of a protograph.

use crate::model::{Distribution, Form};

/// Knowledge below this is too near the rounding of 1 to be held as a difference from it.
pub const FAINT: f64 = 1e-6;

/// How a node joins two inputs.
pub trait Rule {
    /// The input that changes nothing.
    const NEUTRAL: Form;

    fn join(a: Form, b: Form) -> Form;

    /// `count` copies of `input` together.
    #[inline(always)]
    fn repeat(input: Form, count: u32) -> Form {
        (0..count).fold(Self::NEUTRAL, |joined, _| Self::join(joined, input))
    }
}

/// A check in the `known` form, or a variable in the `at_most` form.
pub struct Product;

impl Rule for Product {
    const NEUTRAL: Form = [1.0; 4];

    #[inline(always)]
    fn join(a: Form, b: Form) -> Form {
        [a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]]
    }
}

/// A variable in the `known` form. It is slower than a product, but accurate however faint the knowledge.
pub struct Pool;

impl Rule for Pool {
    const NEUTRAL: Form = [0.0; 4];

    /// A bit is known if either input knows it, or if each knows just one of the other two.
    #[inline(always)]
    fn join(first: Form, second: Form) -> Form {
        let [a1, b1, xor1] = [first[0] - first[3], first[1] - first[3], first[2] - first[3]];
        let [a2, b2, xor2] = [second[0] - second[3], second[1] - second[3], second[2] - second[3]];
        let [gives_a, gives_b, gives_xor] = [b1 * xor2 + xor1 * b2, a1 * xor2 + xor1 * a2, a1 * b2 + b1 * a2];
        let either = |c: usize| first[c] + second[c] * (1.0 - first[c]);
        [
            either(0) + gives_a,
            either(1) + gives_b,
            either(2) + gives_xor,
            either(3) + (gives_a + gives_b + gives_xor),
        ]
    }

    #[inline(always)]
    fn repeat(input: Form, count: u32) -> Form {
        if count == 0 { Self::NEUTRAL } else { (1..count).fold(input, |joined, _| Self::join(joined, input)) }
    }
}

/// A node's edge: where its messages lie, counted from those of the node's position.
#[derive(Clone, Copy)]
pub struct Socket {
    pub offset: usize,
    pub count: u32,
    /// Whether its variable is a [`Pool`].
    pub pools: bool,
}

/// Joins `start` and all the other inputs for each socket, and sends what `finish` makes of that.
#[inline(always)]
pub fn update<R: Rule>(
    start: Form,
    sockets: &[Socket],
    (inputs, outputs): (&[Form], &mut [Form]),
    mut finish: impl FnMut(Socket, Form) -> Form,
) {
    // A socket of several edges hears all but one of its own.
    let with_copies = |form: Form, socket: &Socket| match socket.count {
        1 => form,
        count => R::join(form, R::repeat(inputs[socket.offset], count - 1)),
    };
    let mut before = start;
    for socket in sockets {
        outputs[socket.offset] = with_copies(before, socket);
        before = R::join(outputs[socket.offset], inputs[socket.offset]);
    }
    let mut after = R::NEUTRAL;
    for socket in sockets.iter().rev() {
        outputs[socket.offset] = finish(*socket, R::join(outputs[socket.offset], after));
        after = R::join(after, with_copies(inputs[socket.offset], socket));
    }
}

/// The probabilities of hearing A, B and A⊕B that are faint or 0, if at least two are. Any two give the third.
pub fn scarce(channel: Distribution) -> Option<Vec<f64>> {
    let [a, b, xor, _] = channel.known();
    let scarce: Vec<_> = [a, b, xor].into_iter().filter(|&known| known < FAINT).collect();
    (scarce.len() >= 2).then_some(scarce)
}

/// How far faint knowledge still has to grow, on a log scale. It falls even while the knowledge is too small
/// to change any sum, so that a growing trace counts as movement.
#[inline(always)]
pub fn faintness(known: Form) -> f64 {
    let faint = known.into_iter().filter(|&known| known < FAINT);
    faint.map(|known| FAINT * (FAINT / known.max(f64::MIN_POSITIVE)).ln()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::other_form;

    #[test]
    fn pooling_is_the_product_in_the_other_form_and_keeps_a_trace() {
        let first = Distribution([0.5, 0.25, 0.125, 0.09375, 0.03125]);
        let second = Distribution([0.25, 0.0625, 0.375, 0.1875, 0.125]);
        let product = Product::join(first.at_most(), second.at_most());
        assert_eq!(Pool::join(first.known(), second.known()), other_form(product));
        assert_eq!(Pool::repeat([1e-100, 0.0, 0.0, 0.0], 2), [2e-100, 0.0, 0.0, 0.0]);
    }
}

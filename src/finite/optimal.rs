//! The paper's MAP rule: a bit is decoded when all codeword pairs that fit the observations agree on it.

use super::{
    Code, Sparse,
    elimination::{Solver, Triangle},
    peeling::{A, B, Frames, XOR},
};
use crate::{
    model::{Result, refuse},
    random::{Purpose, Random},
};

/// The word operations that the elimination of one frame may take: up to about half a minute.
const MAX_WORK: f64 = 5e11;
/// A bit that is not fixed is 1 in half of all differences between solutions. It escapes this many words of
/// random ones with probability 2^-128.
const PROBE_WORDS: usize = 2;

/// What A or B is at one bit: a constant, plus at most one unknown of the system.
#[derive(Clone, Copy, Default)]
struct Term {
    constant: u64,
    unknown: Option<u32>,
}

/// What peeling has left of one frame, as equations over GF(2).
struct System {
    /// For each bit, A and B. If only A⊕B takes part, it stands as A and B is 0.
    terms: Vec<[Term; 2]>,
    rows: Sparse,
    right_side: Vec<u64>,
}

/// Finishes the frame in `lane` by elimination, after peeling has stalled.
pub(super) fn eliminate(code: &Code, frames: &mut Frames<1>, lane: usize) -> Result<()> {
    let system = System::new(code, frames, lane);
    let triangle = Triangle::new(&system.rows, &system.rows.transposed());
    if triangle.dense_work() > MAX_WORK {
        refuse!(
            "the MAP rule would take {:.0e} operations on a frame of {} bits at this e, past the limit of \
             {MAX_WORK:e}; use a shorter code or a smaller e",
            triangle.dense_work(),
            code.n()
        );
    }
    let solver = triangle.into_solver();
    let varies = system.variation(&solver);
    let mut solution = vec![0; system.rows.column_count()];
    solver.solve(&mut solution, Some(&system.right_side));

    for (bit, &[a, b]) in system.terms.iter().enumerate() {
        let [a, b] = [a, b].map(|term| term.constant ^ term.unknown_part(&solution));
        let first_plane = if frames.joint { A } else { XOR };
        for plane in (first_plane..=XOR).filter(|&plane| !varies[bit][plane]) {
            frames.learn(plane, bit, [1 << lane], [[a, b, a ^ b][plane]]);
        }
    }
    Ok(())
}

impl Term {
    fn unknown_part(self, solution: &[u64]) -> u64 {
        self.unknown.map_or(0, |unknown| solution[unknown as usize])
    }
}

impl System {
    fn new(code: &Code, frames: &Frames<1>, lane: usize) -> Self {
        let is_known = |plane: usize, bit: usize| frames.unknown[plane][bit][0] >> lane & 1 == 0;
        let value =
            |plane: usize, bit: usize| frames.values.as_ref().map_or(0, |values| values[plane][bit][0]);
        let mut unknowns = 0;
        let mut term = |plane: usize, bit: usize| {
            if is_known(plane, bit) {
                return Term { constant: value(plane, bit), unknown: None };
            }
            unknowns += 1;
            Term { constant: 0, unknown: Some(unknowns - 1) }
        };
        let mut terms = Vec::with_capacity(code.n());
        for bit in 0..code.n() {
            terms.push(if !frames.joint {
                [term(XOR, bit), Term::default()]
            } else if is_known(XOR, bit) && !is_known(B, bit) {
                // With only A⊕B heard, A and B share their unknown.
                let a = term(A, bit);
                [a, Term { constant: value(XOR, bit), unknown: a.unknown }]
            } else {
                [term(A, bit), term(B, bit)]
            });
        }

        let (mut rows, mut right_side) = (Sparse::new(unknowns as usize), Vec::new());
        for node in [A, B] {
            for check in code.checks.rows() {
                let of_check = || check.iter().map(|&bit| terms[bit as usize][node]);
                if of_check().any(|term| term.unknown.is_some()) {
                    rows.push_row(of_check().filter_map(|term| term.unknown));
                    right_side.push(of_check().fold(0, |sum, term| sum ^ term.constant) & 1 << lane);
                }
            }
        }
        Self { terms, rows, right_side }
    }

    /// For each bit, whether A, B and A⊕B differ between solutions.
    fn variation(&self, solver: &Solver) -> Vec<[bool; 3]> {
        let mut varies = vec![[false; 3]; self.terms.len()];
        let mut random = Random::new(0, Purpose::Probes, 0);
        for _ in 0..PROBE_WORDS {
            let mut difference = vec![0; self.rows.column_count()];
            for &free in solver.free() {
                difference[free as usize] = random.word();
            }
            solver.solve(&mut difference, None);
            for (varies, terms) in varies.iter_mut().zip(&self.terms) {
                let [a, b] = terms.map(|term| term.unknown_part(&difference));
                for (varies, part) in varies.iter_mut().zip([a, b, a ^ b]) {
                    *varies |= part != 0;
                }
            }
        }
        varies
    }
}

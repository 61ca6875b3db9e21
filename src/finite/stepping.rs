//! The iterations of one frame: which bits each of them gives, and when.

use std::ops::Range;

use super::{
    Code, Sparse,
    chained::ChainedCode,
    peeling::{A, XOR},
};
use crate::model::Decoder;

pub const NEVER: u64 = u64::MAX;

/// The iterations at which A, B and A⊕B became known at one bit. What was heard has 0.
pub type Times = [u64; 3];

/// The bits of a check that are unknown in one plane.
#[derive(Clone, Copy, Default)]
struct Unknowns {
    count: u32,
    /// The XOR of their indices, which is the index itself once only one is left.
    sum: u32,
}

impl Unknowns {
    fn single(self) -> Option<u32> {
        (self.count == 1).then_some(self.sum)
    }
}

/// Iterates on the whole `code` to a standstill.
pub fn flood(code: &Code, decoder: Decoder, heard: Vec<Times>) -> Vec<Times> {
    let mut decoding = Decoding::new(&code.checks, &code.bits, decoder, heard);
    decoding.admit(0..code.checks.row_count());
    while decoding.iterate() {}
    decoding.learnt
}

/// Slides the window from one end of the `code` to the other.
pub fn slide(code: &ChainedCode, decoder: Decoder, heard: Vec<Times>) -> Vec<Times> {
    let window = code.window;
    let mut decoding = Decoding::new(&code.checks, &code.bits, decoder, heard);
    for placement in 0..window.chain {
        let in_window = code.bits_in_window(placement);
        decoding.admit(decoding.unknowns.len()..code.checks_in_window(placement).end);
        decoding.iteration = placement as u64 * window.iterations;
        for _ in 0..window.iterations {
            decoding.solved.retain(|&(bit, _)| in_window.contains(&(bit as usize)));
            if !decoding.iterate() {
                break;
            }
        }
    }
    decoding.learnt
}

/// A decoding under way.
struct Decoding<'a> {
    /// The bits of each check, and the checks of each bit.
    checks: &'a Sparse,
    bits: &'a Sparse,
    /// Those of A, B and A⊕B that take part.
    planes: Range<usize>,
    learnt: Vec<Times>,
    /// For each check that takes part so far, and each plane.
    unknowns: Vec<[Unknowns; 3]>,
    /// The bits and planes that checks will give in the next iteration.
    solved: Vec<(u32, usize)>,
    iteration: u64,
}

impl<'a> Decoding<'a> {
    fn new(checks: &'a Sparse, bits: &'a Sparse, decoder: Decoder, learnt: Vec<Times>) -> Self {
        let planes = (if decoder == Decoder::Cf { XOR } else { A })..XOR + 1;
        let unknowns = Vec::with_capacity(checks.row_count());
        Self { checks, bits, planes, learnt, unknowns, solved: Vec::new(), iteration: 0 }
    }

    /// Lets the next `checks` take part.
    fn admit(&mut self, checks: Range<usize>) {
        for check in checks {
            let mut of_check = [Unknowns::default(); 3];
            for plane in self.planes.clone() {
                let unknowns = &mut of_check[plane];
                for &bit in self.checks.row(check).iter().filter(|&&bit| !self.knows(bit, plane)) {
                    unknowns.count += 1;
                    unknowns.sum ^= bit;
                }
                self.solved.extend(unknowns.single().map(|bit| (bit, plane)));
            }
            self.unknowns.push(of_check);
        }
    }

    /// Runs an iteration, unless it would bring nothing. Says whether it did.
    fn iterate(&mut self) -> bool {
        if self.solved.iter().all(|&(bit, plane)| self.knows(bit, plane)) {
            return false;
        }
        self.iteration += 1;
        for (bit, news) in std::mem::take(&mut self.solved) {
            // Any two planes give the third.
            let gives_all = self.planes.clone().any(|plane| plane != news && self.knows(bit, plane));
            for plane in self.planes.clone() {
                if (plane == news || gives_all) && !self.knows(bit, plane) {
                    self.learn(bit, plane);
                }
            }
        }
        true
    }

    fn knows(&self, bit: u32, plane: usize) -> bool {
        self.learnt[bit as usize][plane] != NEVER
    }

    fn learn(&mut self, bit: u32, plane: usize) {
        self.learnt[bit as usize][plane] = self.iteration;
        for &check in self.bits.row(bit as usize) {
            let Some(of_check) = self.unknowns.get_mut(check as usize) else { continue };
            let unknowns = &mut of_check[plane];
            unknowns.count -= 1;
            unknowns.sum ^= bit;
            self.solved.extend(unknowns.single().map(|last| (last, plane)));
        }
    }
}

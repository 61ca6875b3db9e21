//! An LDPC code of finite length.

use super::{Sparse, elimination::Triangle};
use crate::model::{CodeShape, Fitted, Note, Result, Settings};

/// The most edges, and the most bits, that a code may have.
pub const MAX_EDGES: usize = 1 << 28;
/// Past these, the rank is not worth waiting for: in bits, and in word operations of dense elimination.
const MAX_RANK_BITS: usize = 200_000;
const MAX_RANK_WORK: f64 = 4e9;

/// A binary code: its parity-check matrix, and the bits that are never sent.
///
/// [`read`](Self::read) one from a file, or [`sample`](Self::sample) one from an ensemble.
#[derive(Clone, Debug)]
pub struct Code {
    /// The bits of each check.
    pub(crate) checks: Sparse,
    /// The checks of each bit.
    pub(crate) bits: Sparse,
    pub(crate) unsent: Vec<bool>,
    /// That of its ensemble, if it was sampled.
    pub(super) ensemble_shape: Option<CodeShape>,
    pub(crate) notes: Vec<Note>,
}

impl Eq for Code {}

/// Codes are equal if their checks and their unsent bits are, wherever they came from.
impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        // The bits of a check stand in any order, but the checks of a bit are sorted.
        (&self.bits, &self.unsent) == (&other.bits, &other.unsent)
    }
}

/// The number of message bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dimension {
    pub k: usize,
    /// If not, `k` is bits minus checks, which dependent checks can only raise.
    pub exact: bool,
}

impl Code {
    pub(crate) fn new(checks: Sparse) -> Self {
        Self {
            bits: checks.transposed(),
            unsent: vec![false; checks.column_count()],
            checks,
            ensemble_shape: None,
            notes: Vec::new(),
        }
    }

    /// How its file was understood, with a [warning](Note::is_warning) for each guess. A sampled code has none.
    pub fn caveats(&self) -> &[Note] {
        &self.notes
    }

    /// The length, unsent bits included.
    pub fn n(&self) -> usize {
        self.unsent.len()
    }

    /// The number of message bits, from the rank. `None` past 200,000 bits, or if the elimination would be too long.
    pub fn k(&self) -> Option<usize> {
        let Dimension { k, exact } = self.dimension();
        exact.then_some(k)
    }

    pub(crate) fn transmitted(&self) -> usize {
        self.unsent.iter().filter(|&&unsent| !unsent).count()
    }

    /// The `points` for this code, whatever their own ensembles. That of a file has its own rate, and is no chain.
    pub(crate) fn fit(&self, points: &[Settings]) -> Result<Vec<Fitted>> {
        let of_file = || {
            // The rank takes a while, and only noise has a use for it.
            let k = if points.iter().any(Settings::is_noisy) { self.dimension().k } else { 0 };
            CodeShape::of_file(k, self.transmitted())
        };
        let shape = self.ensemble_shape.unwrap_or_else(of_file);
        points.iter().map(|settings| shape.fit(settings)).collect()
    }

    pub(crate) fn dimension(&self) -> Dimension {
        let triangle = (self.n() <= MAX_RANK_BITS).then(|| Triangle::new(&self.checks, &self.bits));
        match triangle.filter(|triangle| triangle.dense_work() <= MAX_RANK_WORK) {
            Some(triangle) => Dimension { k: triangle.dimension(), exact: true },
            None => Dimension { k: self.n().saturating_sub(self.checks.row_count()), exact: false },
        }
    }
}

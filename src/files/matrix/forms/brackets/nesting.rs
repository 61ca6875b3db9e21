//! What values make when they stand together: rows make a matrix, and matrices make a chain.

use super::cursor::Gap;
use crate::files::matrix::{grid::Grid, remarks::Remarks};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rank {
    /// `[1 2]`
    Row,
    /// `[1 2; 2 1]`, which MATLAB may join with others into a larger matrix.
    Block,
    /// `[[1, 2], [2, 1]]`
    Matrix,
    Chain,
}

pub(super) struct Value {
    /// One, unless it is a chain.
    pub grids: Vec<Grid>,
    pub rank: Rank,
    /// Whether it is a row that runs over several lines.
    pub is_wrapped: bool,
}

const SIDE_BY_SIDE: &str = "blocks side by side are not joined; write each row out in full, or the components of \
                            a chain without the outer brackets";

impl Value {
    pub fn new(grid: Grid, rank: Rank) -> Self {
        Self { grids: vec![grid], rank, is_wrapped: false }
    }

    pub fn is_empty(&self) -> bool {
        self.grids.iter().all(|grid| grid.len() == 0)
    }

    /// Whether it is a list of short lists, like `[[0, 3], [1], [2, 9]]`. No useful component is so narrow.
    pub fn may_be_row_of_cells(&self) -> bool {
        // Rows of different lengths are no component at all.
        let is_narrow = |grid: &Grid| {
            let longest = grid.rows().map(|row| row.numbers.len()).max().unwrap_or(0);
            longest < grid.len() || (longest == grid.len() && grid.width().is_err())
        };
        self.rank == Rank::Matrix && self.grids.iter().all(is_narrow)
    }

    fn stacked(values: &[Self]) -> Self {
        Self::new(values.iter().flat_map(|value| &value.grids).flat_map(Grid::rows).collect(), Rank::Matrix)
    }

    fn chained(values: Vec<Self>) -> Self {
        let grids = values.into_iter().flat_map(|value| value.grids).collect();
        Self { grids, rank: Rank::Chain, is_wrapped: false }
    }

    /// The `values` in one pair of brackets, with the `gaps` between them.
    pub fn nest(
        values: Vec<Self>,
        gaps: &[Gap],
        is_cell_array: bool,
        remarks: &mut Remarks,
    ) -> Result<Self, &'static str> {
        let all_are = |ranks: &[Rank]| values.iter().all(|value| ranks.contains(&value.rank));
        let all_gaps_are = |kinds: &[Gap]| gaps.iter().all(|gap| kinds.contains(gap));
        match &values[..] {
            [Self { rank: Rank::Chain, .. }] => Ok(Self::chained(values)),
            [_] => Ok(Self::stacked(&values)),
            _ if all_are(&[Rank::Matrix]) => Ok(Self::chained(values)),
            _ if !all_are(&[Rank::Row, Rank::Block]) => Err("the brackets are not all equally deep"),
            _ if is_cell_array => Ok(Self::chained(values)),
            _ if all_gaps_are(&[Gap::Semicolon, Gap::NewLine]) => Ok(Self::stacked(&values)),
            _ if !all_are(&[Rank::Row]) => Err(SIDE_BY_SIDE),
            _ if all_gaps_are(&[Gap::Comma]) => Ok(Self::stacked(&values)),
            _ if all_gaps_are(&[Gap::Space]) && !values.iter().any(|value| value.is_wrapped) => {
                remarks.doubt(
                    "the inner brackets were taken as rows, but MATLAB joins them into \
                 one; a , or ; between them settles it",
                );
                Ok(Self::stacked(&values))
            }
            _ => Err(SIDE_BY_SIDE),
        }
    }

    /// The matrices that `values` are, with no brackets around them.
    pub fn list(values: Vec<Self>, gaps: &[Gap], remarks: &mut Remarks) -> Result<Vec<Grid>, &'static str> {
        let are_rows = values.len() > 1 && values.iter().all(|value| value.rank == Rank::Row);
        let listed = gaps.iter().filter(|&&gap| gap != Gap::Space).count();
        if !are_rows || listed == 0 {
            return Ok(Self::chained(values).grids);
        }
        if listed < gaps.len() {
            return Err("some brackets share a line and others do not; write each matrix as in [1 2; 2 1]");
        }
        remarks
            .fact("each pair of brackets is a row (on one line, with only spaces between, they are a chain)");
        Ok(Self::stacked(&values).grids)
    }
}

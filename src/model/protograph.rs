//! Base matrices, alone or as the components of a chain.

use std::fmt;

use ndarray::Array2;

use super::{MAX_DEGREE, number::gcd};

/// The most entries that the components may hold together.
pub const MAX_ENTRIES: usize = 1 << 22;

/// The parallel edges between a column at one position and a row `shift` positions further on.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub shift: usize,
    pub row: usize,
    pub column: usize,
    pub count: u32,
}

/// Matrices of edge counts B0…Bm, all of one shape, with no column left unconnected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Protograph(Vec<Array2<u32>>);

impl Protograph {
    pub fn new(components: Vec<Array2<u32>>) -> Result<Self, String> {
        let first = components.first().filter(|first| !first.is_empty()).ok_or("the matrix is empty")?;
        let (rows, columns) = first.dim();
        if let Some(index) = components.iter().position(|other| other.dim() != first.dim()) {
            let (other_rows, other_columns) = components[index].dim();
            return Err(format!("B{index} is {other_rows}x{other_columns}, but B0 is {rows}x{columns}"));
        }
        if first.len() * components.len() > MAX_ENTRIES {
            return Err(format!("more than {MAX_ENTRIES} entries"));
        }
        if let Some(entry) = components.iter().flatten().find(|&&entry| entry > MAX_DEGREE) {
            return Err(format!("{entry} is not an edge count from 0 to {MAX_DEGREE}"));
        }
        let graph = Self(components);
        match graph.column_degrees().iter().position(|&degree| degree == 0) {
            Some(column) => Err(format!("column {} is empty", column + 1)),
            None => Ok(graph),
        }
    }

    /// The smallest base matrix of the regular (`dv`, `dc`) ensemble.
    pub(super) fn regular(dv: u32, dc: u32) -> Self {
        let count = gcd(dv as usize, dc as usize) as u32;
        Self(vec![Array2::from_elem(((dv / count) as usize, (dc / count) as usize), count)])
    }

    /// From the rows of each component.
    pub(super) fn from_rows<Row: AsRef<[u32]>>(components: &[impl AsRef<[Row]>]) -> Result<Self, String> {
        let mut matrices = Vec::new();
        for component in components {
            let rows: Vec<&[u32]> = component.as_ref().iter().map(AsRef::as_ref).collect();
            let columns = rows.first().map_or(0, |row| row.len());
            if let Some(row) = rows.iter().position(|row| row.len() != columns) {
                return Err(format!("row {} is not as long as row 1", row + 1));
            }
            matrices.push(Array2::from_shape_fn((rows.len(), columns), |(row, column)| rows[row][column]));
        }
        Self::new(matrices)
    }

    /// The same chain, seen from its other end.
    pub fn reversed(&self) -> Self {
        Self(self.0.iter().rev().cloned().collect())
    }

    pub fn rows(&self) -> usize {
        self.0[0].nrows()
    }

    pub fn columns(&self) -> usize {
        self.0[0].ncols()
    }

    pub fn entry(&self, component: usize, row: usize, column: usize) -> u32 {
        self.0[component][(row, column)]
    }

    pub fn largest_entry(&self) -> u32 {
        self.0.iter().map(|matrix| matrix.fold(0, |largest, &entry| entry.max(largest))).max().unwrap_or(0)
    }

    pub fn column_degrees(&self) -> Vec<u64> {
        let mut degrees = vec![0; self.columns()];
        for edge in self.edges() {
            degrees[edge.column] += u64::from(edge.count);
        }
        degrees
    }

    /// How many positions further an edge can reach: m of B0…Bm.
    pub fn memory(&self) -> usize {
        self.0.len() - 1
    }

    /// The chain may fall into interleaved chains that never touch, as `[1 1] [0 0] [1 1]` does into two.
    /// This is the least shift that carries each of them onto itself.
    pub fn period(&self) -> usize {
        // The columns come first among the nodes, and then the rows.
        let mut neighbours = vec![Vec::new(); self.columns() + self.rows()];
        for Edge { shift, row, column, .. } in self.edges() {
            neighbours[column].push((self.columns() + row, shift as isize));
            neighbours[self.columns() + row].push((column, -(shift as isize)));
        }
        let (mut reached_at, mut period) = (vec![None; neighbours.len()], 1_usize);
        for root in 0..self.columns() {
            // A walk that comes back to a node at another position has found a shift.
            let (mut to_visit, mut least_shift) = (vec![(root, reached_at[root].unwrap_or(0_isize))], 0);
            while let Some((node, position)) = to_visit.pop() {
                if let Some(before) = reached_at[node] {
                    least_shift = gcd(least_shift, position.abs_diff(before));
                } else {
                    reached_at[node] = Some(position);
                    to_visit.extend(neighbours[node].iter().map(|&(next, shift)| (next, position + shift)));
                }
            }
            period = period.saturating_mul(least_shift.max(1) / gcd(period, least_shift.max(1)));
        }
        period
    }

    /// The nonzero entries, by shift, then row, then column.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.0.iter().enumerate().flat_map(|(shift, matrix)| {
            let entries = matrix.indexed_iter().filter(|&(_, &count)| count > 0);
            entries.map(move |((row, column), &count)| Edge { shift, row, column, count })
        })
    }
}

impl fmt::Display for Protograph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, matrix) in self.0.iter().enumerate() {
            f.write_str(if index == 0 { "[" } else { " [" })?;
            for ((row, column), count) in matrix.indexed_iter() {
                let separator = match (row, column) {
                    (0, 0) => "",
                    (_, 0) => "; ",
                    _ => " ",
                };
                write!(f, "{separator}{count}")?;
            }
            f.write_str("]")?;
        }
        Ok(())
    }
}

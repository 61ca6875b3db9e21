//! A reading as an ensemble to analyse.

use std::{collections::BTreeMap, sync::Arc};

use super::{Entries, Reading, entries::Matrix, remarks::some_of};
use crate::{
    files::Import,
    model::{Degrees, MAX_ENTRIES, Protograph, Result, Setting, Value},
};

impl Reading {
    pub fn ensemble(&self) -> Result<Import> {
        // Degrees cannot say which bits are unsent.
        if self.is_code && self.unsent.is_empty() { self.degrees() } else { self.protograph() }
    }

    fn protograph(&self) -> Result<Import> {
        let sizes = self.components.iter().map(|matrix| matrix.rows.saturating_mul(matrix.columns));
        if sizes.fold(0, usize::saturating_add) > MAX_ENTRIES {
            let shape = self.components[0].shape();
            return Err(self.refuse(format!(
                "more than {MAX_ENTRIES} entries, in {shape}; simulate --code takes a whole code, \
                 and its --write-alist gives a file whose degrees can be analysed"
            )));
        }
        let edges = |value| if self.has_shifts() { 1 } else { value };
        let graph = Protograph::new(self.components.iter().map(|matrix| matrix.dense(edges)).collect());
        let graph = graph.map_err(|reason| {
            match reason.ends_with("is empty") && self.entries == Entries::Counts {
                true => self.refuse(reason + "; if 0 is a shift, give --entries shifts"),
                false => self.refuse(reason),
            }
        })?;

        let shape = match graph.memory() {
            0 => format!("a {}x{} base matrix", graph.rows(), graph.columns()),
            memory => {
                format!("a chain of {} components, {}x{} each,", memory + 1, graph.rows(), graph.columns())
            }
        };
        let entries = match self.entries {
            Entries::Counts => "its entries as edge counts",
            Entries::Shifts => "its entries as circulant shifts (-1 or - is no edge, 0 is an edge)",
            Entries::RowLists => "each line as the columns of a row's 1s",
            Entries::ColumnLists => "each line as the rows of a column's 1s",
            Entries::Coordinates => "each line as the place of an entry",
        };
        let mut changes = vec![(Setting::Protograph, Value::Matrix(Arc::new(graph)))];
        if !self.unsent.is_empty() {
            changes.push((Setting::PuncturedColumns, Value::Columns(self.unsent.clone())));
        }
        let notes =
            self.remarks.clone().into_notes(format!("read {shape} from {}, taking {entries}", self.form()));
        Ok(Import { changes, notes })
    }

    fn degrees(&self) -> Result<Import> {
        let (matrix, mut remarks) = (&self.components[0], self.remarks.clone());
        let (mut bits, mut checks) = (vec![0; matrix.columns], vec![0; matrix.rows]);
        for entry in &matrix.entries {
            bits[entry.column as usize] += 1;
            checks[entry.row as usize] += 1;
        }
        if matrix.entries.is_empty() {
            return Err(self.refuse("the matrix has no 1s"));
        }
        if let Some(idle) = idle_bits(matrix) {
            remarks.doubt(idle);
        }
        // An empty check constrains nothing, and so costs no rate.
        if checks.contains(&0) {
            let empty =
                (1..).zip(&checks).filter(|&(_, &degree)| degree == 0).map(|(check, _): (usize, _)| check);
            remarks.fact(format!("the checks without bits ({}) are left out", some_of(empty)));
            checks.retain(|&degree| degree > 0);
        }
        let value = |setting: Setting, degrees: &[u32]| match distribution(degrees) {
            Ok(degrees) => Ok((setting, Value::Degrees(degrees))),
            Err(reason) => Err(setting.refuse(reason)),
        };
        let changes = vec![
            value(Setting::Lambda, &bits)?,
            value(Setting::Rho, &checks)?,
            (Setting::HalfLength, Value::Whole(0)),
            (Setting::Width, Value::Whole(1)),
        ];
        let summary = format!(
            "read a {} parity-check matrix from {}; its degree distributions are analysed, not the code",
            matrix.shape(),
            self.form()
        );
        Ok(Import { changes, notes: remarks.into_notes(summary) })
    }
}

/// Names the bits that are in no check, if there are any.
pub(super) fn idle_bits(matrix: &Matrix) -> Option<String> {
    let mut is_checked = vec![false; matrix.columns];
    matrix.entries.iter().for_each(|entry| is_checked[entry.column as usize] = true);
    let idle = (1..=matrix.columns).filter(|column| !is_checked[column - 1]);
    let subject = match idle.clone().count() {
        0 => return None,
        1 => format!("column {} is a bit", some_of(idle)),
        _ => format!("columns {} are bits", some_of(idle)),
    };
    Some(format!("{subject} in no check, which counts in the rate and is never corrected"))
}

/// Of nodes with these `degrees`.
fn distribution(degrees: &[u32]) -> Result<Degrees, String> {
    let mut nodes = BTreeMap::new();
    degrees.iter().for_each(|&degree| *nodes.entry(degree).or_insert(0.0) += 1.0);
    if nodes.contains_key(&0) {
        return Degrees::of_nodes(nodes.into_iter().collect());
    }
    let edges: f64 = degrees.iter().copied().map(f64::from).sum();
    Degrees::new(nodes.into_iter().map(|(degree, count)| (degree, f64::from(degree) * count / edges)))
}

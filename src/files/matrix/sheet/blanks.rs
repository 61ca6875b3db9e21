//! Finds empty cells. Closing them up would move entries into other columns.

use super::cells::{Cells, Separator};
use crate::files::Fault;

fn empty_cell(line: usize, cell: usize) -> Fault {
    Fault::at(line, format!("cell {} is empty; write 0 there, or - among shifts", cell + 1))
}

/// Tabs may be doubled for looks, but a comma or a semicolon always ends a cell.
pub fn check_row(line: usize, row: &Cells) -> Result<(), Fault> {
    let hole = (row.indent()..row.cells.len()).find(|&cell| row.cells[cell].is_empty());
    match hole {
        Some(cell) if row.separator != Separator::Tab => Err(empty_cell(line, cell)),
        _ => Ok(()),
    }
}

/// Checks that the `rows`, each a line and its text, keep to the same columns.
pub fn check_columns<'a>(rows: impl Iterator<Item = (usize, &'a str)> + Clone) -> Result<(), Fault> {
    let mut parted = rows.clone().filter(|(_, text)| text.contains(['\t', ',', ';', '|']));
    if let Some((first_line, first)) = parted.next().map(|(line, text)| (line, Cells::of(text))) {
        for (line, text) in parted {
            let row = Cells::of(text);
            let mut pairs = first.cells.iter().zip(&row.cells);
            if let Some(cell) = pairs.position(|(above, here)| above.is_empty() != here.is_empty()) {
                return Err(empty_cell(if row.cells[cell].is_empty() { line } else { first_line }, cell));
            }
        }
        return Ok(());
    }
    if rows.clone().any(|(_, text)| text.trim().contains("   ")) { check_spaced(rows) } else { Ok(()) }
}

/// Where only spaces part the cells, a blank shows as a skipped step in columns of one width.
fn check_spaced<'a>(rows: impl Iterator<Item = (usize, &'a str)> + Clone) -> Result<(), Fault> {
    let keep_to = |edge: Edge| {
        let mut all = rows.clone().map(|(_, text)| steps(text, edge));
        let first = all.next();
        all.all(|steps| Some(steps) == first)
    };
    if keep_to(Edge::Left) || keep_to(Edge::Right) {
        return Ok(());
    }
    for edge in [Edge::Right, Edge::Left] {
        let mut all_steps = rows.clone().flat_map(|(_, text)| steps(text, edge));
        let Some(width) = all_steps.clone().min() else { continue };
        if all_steps.all(|step| step.is_multiple_of(width)) {
            for (line, text) in rows.clone() {
                if let Some(before) = steps(text, edge).iter().position(|&step| step > width) {
                    return Err(empty_cell(line, before + 1));
                }
            }
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Edge {
    Left,
    Right,
}

/// How far it is from the `edge` of each word to that of the next.
fn steps(text: &str, edge: Edge) -> Vec<usize> {
    let (mut places, mut at) = (Vec::new(), 0);
    for word in text.split(' ') {
        if !word.is_empty() {
            places.push(if edge == Edge::Left { at } else { at + word.len() });
        }
        at += word.len() + 1;
    }
    places.windows(2).map(|two| two[1] - two[0]).collect()
}

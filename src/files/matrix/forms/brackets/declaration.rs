//! Holds an array of C to the sizes that it is declared with.

use super::name::Name;
use crate::files::{
    Fault,
    matrix::{grid::Grid, remarks::Remarks},
};

/// The `grids` in the shape that `name` declares. C lets one list fill all rows, and pads short rows with 0.
pub(super) fn fit(name: Name, mut grids: Vec<Grid>, remarks: &mut Remarks) -> Result<Vec<Grid>, Fault> {
    let sizes = sizes(name.text);
    match (&sizes[..], &mut grids[..]) {
        ([], _) => return Ok(grids),
        (&[length], [grid]) => {
            if length.is_some_and(|length| length != grid.numbers().len()) {
                return Err(name.fault(&format!("has {} entries", grid.numbers().len())));
            }
            remarks.doubt(
                "the array is flat, and each of its lines was taken as a row; declare it as B[rows][columns] \
                 to settle it",
            );
            return Ok(grids);
        }
        (&[_, Some(columns)], [grid]) if grid.len() == 1 => *grid = grid.reshaped(columns),
        (&[None, None], [grid]) if grid.len() == 1 => {
            return Err(name.fault("has all its entries in one list; give its sizes as numbers"));
        }
        _ => {}
    }

    let mut found = vec![grids[0].len(), grids[0].width()?];
    if grids.len() > 1 || sizes.len() == 3 {
        found.insert(0, grids.len());
    }
    let agrees =
        |(declared, found): (&Option<usize>, &usize)| declared.is_none_or(|declared| declared == *found);
    if sizes.len() == found.len() && sizes.iter().zip(&found).all(agrees) {
        return Ok(grids);
    }
    let shape: Vec<_> = found.iter().map(usize::to_string).collect();
    Err(name.fault(&format!("is declared with other sizes than those of its entries, {}", shape.join("x"))))
}

/// The sizes in `int B[2][4]` or `int B[2 * 4]`. One that is left open or given by a name is `None`.
fn sizes(declaration: &str) -> Vec<Option<usize>> {
    let Some((type_and_variable, sizes)) = declaration.split_once('[') else { return Vec::new() };
    if type_and_variable.split_whitespace().count() < 2 || !sizes.ends_with(']') {
        return Vec::new();
    }
    let factors = sizes.split('[').flat_map(|size| size.trim_end_matches([']', ' ']).split('*'));
    factors.map(|factor| factor.trim().parse().ok()).collect()
}

//! The calls that may stand around a matrix, since they only give its numbers another type.

use super::{
    cursor::{Cursor, is_word_character},
    nesting::Value,
};
use crate::{
    files::{Fault, matrix::grid::Grid},
    model::text::quoted,
};

/// Calls that leave whole numbers as they are.
#[rustfmt::skip]
const CONVERSIONS: &[&str] = &[
    "array", "asarray", "matrix", "Matrix", "mat", "tensor", "constant", "stack", "DataFrame", "sparse", "full",
    "csr_matrix", "csc_matrix", "coo_matrix", "csr_array", "csc_array", "coo_array", "arr2", "vec!", "array!",
    "dmatrix!", "Int", "int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "double", "single",
];
/// These do too, if the numbers are all 0 or 1.
const BINARY_CONVERSIONS: &[&str] = &["logical", "bool", "bool_", "gf", "GF2"];

/// Passes the name of a conversion with its module, as in `np.array`, if a bracket follows it.
pub(super) fn take_name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let path = cursor.take_while(|c| is_word_character(c) || ".:!".contains(c));
    let name = path.rsplit(['.', ':']).next()?;
    cursor.skip_spaces();
    let is_known = CONVERSIONS.contains(&name) || BINARY_CONVERSIONS.contains(&name);
    (is_known && path.starts_with(char::is_alphabetic) && matches!(cursor.peek(), Some('(' | '[')))
        .then_some(name)
}

/// Passes the first argument of Sage's `matrix(GF(2), …)`, and gives the type that it stands for.
pub(super) fn take_ring(cursor: &mut Cursor) -> Option<&'static str> {
    let rings = [("GF(2),", "GF2"), ("ZZ,", "int"), ("QQ,", "int")];
    let (_, kind) = rings.into_iter().find(|(ring, _)| cursor.take(ring))?;
    cursor.skip_blank();
    Some(kind)
}

/// Checks that the type or the conversion of this `name` keeps the numbers of `value`.
pub(super) fn check_type(name: &str, value: &Value, place: Cursor) -> Result<(), Fault> {
    let name = name.trim_matches(['"', '\'', ' ']);
    let bare = name.rsplit('.').next().unwrap_or(name);
    let kept = match bare {
        _ if BINARY_CONVERSIONS.contains(&bare) => 0..=1,
        "uint8" => 0..=255,
        "int8" => -128..=127,
        "uint" | "uint16" | "uint32" | "uint64" => 0..=i32::MAX,
        "int" | "int_" | "intc" | "long" | "float" | "float32" | "float64" | "object" => i32::MIN..=i32::MAX,
        _ if CONVERSIONS.contains(&bare) => i32::MIN..=i32::MAX,
        _ => {
            return Err(
                place.fault(format!("{} is not a type of number, and nothing is computed", quoted(name)))
            );
        }
    };
    match value.grids.iter().flat_map(Grid::numbers).find(|number| !kept.contains(number)) {
        Some(number) => Err(place.fault(format!("{} would change the entry {number}", quoted(name)))),
        None => Ok(()),
    }
}

//! Tells what a bracket opens: a matrix, a block of statements, or only an index, a size or a citation.
//!
//! Throughout, `rest` begins with the bracket, and `before` is the statement up to it.

use super::{
    conversion,
    cursor::{Cursor, is_word_character, short_group},
    latex,
};
use crate::files::matrix::grid::is_number;

/// Whether a matrix without a name begins at `cursor`.
pub(super) fn starts_matrix(mut cursor: Cursor) -> bool {
    let is_bracket = opens_matrix("", cursor.rest) && !opens_scope("", cursor.rest);
    is_bracket || conversion::take_name(&mut cursor).is_some()
}

/// A brace that holds statements, as in JSON or in a function of C.
pub(super) fn opens_scope(before: &str, rest: &str) -> bool {
    let Some(inside) = rest.strip_prefix('{').map(str::trim_start) else { return false };
    // As in LaTeX's `\mathbf{B}`.
    if before.ends_with(|c| is_word_character(c) || c == '^' || c == '}') {
        return false;
    }
    let starts_with_word = inside.starts_with(char::is_alphabetic);
    let after_key = inside.trim_start_matches(|c| is_word_character(c) || "\"' -".contains(c));
    let has_key = (starts_with_word || inside.starts_with(['"', '\''])) && after_key.starts_with(':');
    let is_body = starts_with_word && !before.contains('=') && short_group(rest).is_none();
    has_key || is_body
}

pub(super) fn opens_matrix(before: &str, rest: &str) -> bool {
    match rest.chars().next() {
        Some('(') => parenthesis_opens_matrix(before, rest),
        Some('[' | '{') => bracket_opens_matrix(before, rest),
        _ => latex::starts_matrix(rest),
    }
}

/// `((1, 2), (2, 1))` and `(1 2; 2 1)` do, but not the `(3,6)` of a title or the arguments of a call.
fn parenthesis_opens_matrix(before: &str, rest: &str) -> bool {
    const LOOK_AHEAD: usize = 40;
    let first = rest.chars().take(LOOK_AHEAD).find(|&c| !"([ \n".contains(c));
    let starts_with_entry = first.is_some_and(|c| c.is_ascii_digit() || c == '-');
    let holds_entries = starts_with_entry || latex::starts_matrix(rest[1..].trim_start());
    holds_entries && has_rows(rest) && !is_attached(before)
}

fn bracket_opens_matrix(before: &str, rest: &str) -> bool {
    let is_expected = before.trim_end().is_empty() || before.trim_end().ends_with(['=', ':', '(', '!']);
    // As in `Base matrix [draft 2]`.
    if !is_expected && rest[1..].trim_start().starts_with(char::is_alphabetic) {
        return false;
    }
    let Some(group) = short_group(rest) else { return true };
    let after = rest[group.len()..].trim_start_matches([' ', '\t']);

    let has_entries = group.contains(|c: char| c.is_ascii_digit() || c == '-');
    // `B[0]`, `B_{1}`
    let is_index = is_attached(before) && !has_rows(rest);
    // `int B [2][4] =`
    let is_size = !before.contains('=') && leads_to_sign(after);
    // `as in [3]`, `[3] A survey`
    let is_in_sentence = !is_expected || (before.is_empty() && after.starts_with(char::is_alphabetic));
    let is_citation = is_in_sentence && is_number(&group[1..group.len() - 1]);
    has_entries && !is_index && !is_size && !is_citation
}

fn is_attached(before: &str) -> bool {
    before.ends_with(|c| is_word_character(c) || "^]}>".contains(c))
}

fn has_rows(rest: &str) -> bool {
    let inside = rest[1..].trim_start();
    let is_nested = inside.starts_with(['[', '{', '(']) || latex::starts_matrix(inside);
    is_nested || short_group(rest).is_some_and(|group| group.contains(';'))
}

/// Whether `=` follows, perhaps after more sizes.
fn leads_to_sign(mut after: &str) -> bool {
    const MAX_SIZES: usize = 3;
    for _ in 0..MAX_SIZES {
        after = after[short_group(after).map_or(0, str::len)..].trim_start_matches([' ', '\t']);
    }
    after.starts_with('=') && !after.starts_with("==")
}

//! Reads a statement as far as its matrix.

use super::{
    cursor::{Cursor, is_word_character, short_group},
    latex,
    opening::{opens_matrix, opens_scope, starts_matrix},
};
use crate::files::matrix::grid::is_number;

pub(super) enum Lead<'a> {
    /// The whole statement, which has no matrix.
    Alone(&'a str),
    /// The names of a matrix, without the last `=`.
    ToMatrix(&'a str),
}

/// A longer text without a matrix is cut into several statements. This bounds the work of looking back.
const MAX_LENGTH: usize = 2000;

/// Leaves the `cursor` at the end of the statement, or where the formula of its matrix begins.
pub(super) fn read<'a>(cursor: &mut Cursor<'a>) -> Lead<'a> {
    let start = *cursor;
    // The depth in parentheses, and the place after the last `=` or `:` outside them.
    let (mut depth, mut after_sign) = (0_usize, None);
    loop {
        let before = start.up_to(*cursor);
        let Some(c) = cursor.peek().filter(|_| before.len() < MAX_LENGTH) else { return Lead::Alone(before) };
        let mut length = cursor.continuation().unwrap_or(c.len_utf8());
        match c {
            '\n' if !goes_on(before, *cursor) => return Lead::Alone(before),
            ';' | '}' if depth == 0 => return Lead::Alone(before),
            ',' if depth == 0 && after_sign.is_some() => return Lead::Alone(before),
            '{' if opens_scope(before, cursor.rest) => {
                cursor.advance(1);
                return Lead::Alone(before);
            }
            '[' | '{' | '(' | '\\' if opens_matrix(before, cursor.rest) => break,
            '[' | '{' => length = short_group(cursor.rest).map_or(1, str::len),
            '"' if after_sign.is_some() => length = length_of_prose(cursor.rest).unwrap_or(1),
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            ':' if cursor.rest.starts_with("::") => length = 2,
            '<' if cursor.rest.starts_with("<-") => length = 2,
            _ => {}
        }
        let passed = cursor.advance(length);
        if depth == 0 && matches!(passed, "=" | ":" | "<-" | "≜") {
            after_sign = Some(*cursor);
        }
    }
    let bracket = *cursor;
    *cursor = start;
    let name = match after_sign {
        Some(after) => {
            cursor.advance(start.up_to(after).len()).trim_end_matches(['=', ':', '≜']).trim_end_matches("<-")
        }
        None => cursor.advance(prose(start.up_to(bracket)).len()),
    };
    cursor.skip_blank();
    // All else between here and the bracket is a formula, which the reader of values must know.
    let between = cursor.up_to(bracket);
    let is_java = between.starts_with("new ") && !between.contains('(');
    let is_yaml_item = between == "- " && (cursor.line > start.line || start.up_to(bracket) == between);
    if is_java || is_yaml_item {
        *cursor = bracket;
    }
    Lead::ToMatrix(name)
}

/// The length of the string that begins `text`, unless it may hold a matrix. Its punctuation ends no statement.
fn length_of_prose(text: &str) -> Option<usize> {
    let end = 1 + text[1..].find(['"', '\n', '[', '{', '\\'])?;
    let holds_rows = text[1..end].trim_start().starts_with('(');
    (text[end..].starts_with('"') && !holds_rows).then_some(end + 1)
}

/// The words that introduce a matrix without `=`, as in `int B[2][4]{…}` or `The matrix is […]`.
fn prose(before: &str) -> &str {
    let is_declaration =
        before.trim_end().ends_with(']') || (before.contains("> ") && before.ends_with(is_word_character));
    if is_declaration && before.starts_with(char::is_alphabetic) && !before.contains('(') {
        return before;
    }
    let before = if before.trim_end().ends_with('(') { before.trim_end() } else { before };
    let words = &before[..before.rfind(char::is_whitespace).unwrap_or(0)];
    let is_plain = |word: &str| word.chars().all(|c| c.is_alphanumeric() || "_-.,'>[]".contains(c));
    let last_words = || words.split_whitespace().rev().take(2);
    let ends_in_word = words.ends_with(|c: char| is_word_character(c) || c == '>');
    if ends_in_word && last_words().all(|word| is_plain(word) && !is_number(word)) && !words.contains('(') {
        words
    } else {
        ""
    }
}

/// Whether the statement goes on past the end of its line, where `cursor` is.
fn goes_on(before: &str, mut cursor: Cursor) -> bool {
    if before.trim_end_matches([' ', '\t']).ends_with('\n') {
        return true;
    }
    cursor.skip_blank();
    let last = before.trim_end();
    let is_open = last.ends_with(['=', ':', '(', '*', '+', '/']);
    // Markdown's bold type.
    let is_open = is_open && !last.starts_with('*');
    let is_formula = last.contains('=') && latex::starts_matrix(cursor.rest);
    let has_matrix =
        cursor.rest.starts_with(['[', '{']) || cursor.rest.starts_with("- [") || starts_matrix(cursor);
    let is_assigned = cursor.rest.starts_with('=') && !cursor.rest.starts_with("==");
    last.contains(char::is_alphanumeric) && ((is_open && has_matrix) || is_formula || is_assigned)
}

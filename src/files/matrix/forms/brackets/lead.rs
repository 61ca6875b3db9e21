//! Reads a statement as far as its matrix, and tells a matrix's bracket from an index, a size or a citation.

use super::{
    conversion,
    cursor::{Cursor, is_word_character, short_group},
    latex,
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
        let mut length = c.len_utf8();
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
    let name = match after_sign {
        Some(after) => start.up_to(after).trim_end_matches(['=', ':', '≜']).trim_end_matches("<-"),
        None => prose(start.up_to(*cursor)),
    };
    let bracket = *cursor;
    *cursor = after_sign.unwrap_or(start);
    if after_sign.is_none() {
        cursor.advance(name.len());
    }
    cursor.skip_blank();
    // Java's `new int[][] {…}`, and an item of a list in YAML.
    let between = cursor.up_to(bracket);
    if (between.starts_with("new ") && !between.contains('('))
        || (between == "- " && cursor.line > start.line)
        || start.up_to(bracket) == "- "
    {
        *cursor = bracket;
    }
    Lead::ToMatrix(name)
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
    if before.ends_with('\n') || before.trim_end_matches([' ', '\t']).ends_with('\n') {
        return true;
    }
    cursor.skip_blank();
    let last = before.trim_end();
    let is_open =
        last.ends_with(['=', ':', '(', '*', '+', '/']) || last.ends_with("...") || last.ends_with('\\');
    // Markdown's bold type.
    let is_open = is_open && !last.starts_with('*');
    let is_formula = last.contains('=') && latex::starts_matrix(cursor.rest);
    let has_matrix =
        cursor.rest.starts_with(['[', '{']) || cursor.rest.starts_with("- [") || starts_matrix(cursor);
    let is_assigned = cursor.rest.starts_with('=') && !cursor.rest.starts_with("==");
    last.contains(char::is_alphanumeric) && ((is_open && has_matrix) || is_formula || is_assigned)
}

/// Whether a matrix without a name begins at `cursor`.
pub(super) fn starts_matrix(cursor: Cursor) -> bool {
    let mut call = cursor;
    opens_matrix("", cursor.rest) && !opens_scope("", cursor.rest)
        || conversion::take_name(&mut call).is_some()
}

/// Whether `rest` begins with a brace that holds statements, and not numbers.
pub(super) fn opens_scope(before: &str, rest: &str) -> bool {
    let Some(inside) = rest.strip_prefix('{').map(str::trim_start) else { return false };
    let after_key = inside.trim_start_matches(|c| is_word_character(c) || "\"' -".contains(c));
    let has_key = inside.starts_with(|c: char| c.is_alphabetic() || c == '"' || c == '\'')
        && after_key.starts_with(':');
    let is_attached = before.ends_with(|c| is_word_character(c) || c == '^' || c == '}');
    !is_attached
        && (has_key
            || (inside.starts_with(char::is_alphabetic)
                && !before.contains('=')
                && short_group(rest).is_none()))
}

fn opens_matrix(before: &str, rest: &str) -> bool {
    if !rest.starts_with(['[', '{', '(']) {
        return latex::starts_matrix(rest);
    }
    let (group, inside) = (short_group(rest), rest[1..].trim_start());
    let is_attached = before.ends_with(|c| is_word_character(c) || "^]}>".contains(c));
    let is_nested = inside.starts_with(['[', '{', '(']) || latex::starts_matrix(inside);
    let has_rows = is_nested || group.is_some_and(|group| group.contains(';'));
    if rest.starts_with('(') {
        let first = inside.chars().take(40).find(|&c| !"([ \n".contains(c));
        let starts_with_entry = first.is_some_and(|c| c.is_ascii_digit() || c == '-');
        return !is_attached && has_rows && (starts_with_entry || latex::starts_matrix(inside));
    }
    let is_expected = before.trim_end().is_empty() || before.trim_end().ends_with(['=', ':', '(', '!']);
    let Some(group) = group else { return is_expected || !inside.starts_with(char::is_alphabetic) };
    let after = rest[group.len()..].trim_start_matches([' ', '\t']);
    let is_cited = is_number(&group[1..group.len() - 1])
        && (!is_expected || before.is_empty() && after.starts_with(char::is_alphabetic));
    let is_name =
        is_target(after) && !before.contains('=') || !is_expected && inside.starts_with(char::is_alphabetic);
    group.contains(|c: char| c.is_ascii_digit() || c == '-')
        && (has_rows || !is_attached)
        && !is_cited
        && !is_name
}

/// Whether `=` follows, perhaps after more sizes.
fn is_target(mut after: &str) -> bool {
    for _ in 0..3 {
        after = after[short_group(after).map_or(0, str::len)..].trim_start_matches([' ', '\t']);
    }
    after.starts_with('=') && !after.starts_with("==")
}

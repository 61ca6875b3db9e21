//! Cuts a hand-typed preset into tokens. Whatever is never closed takes the rest, for ron to refuse.

use crate::model::text::plain;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// To be passed on as it is: a string with its quotes.
    Quoted(&'a str),
    /// Bare text, or what stood between other quotes.
    Word(&'a str),
    Mark(char),
}

/// Where a token stands, which decides how far text without quotes runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Place {
    Value,
    /// Prose, which may mention settings: `description: rerun, w=3`. Only a name with the description's own
    /// `separator` starts another field.
    Description {
        separator: char,
    },
    Other,
}

fn is_mark(c: char) -> bool {
    "()[]{},:=;".contains(plain(c))
}

fn starts_comment(rest: &str) -> bool {
    rest.starts_with('#') || rest.starts_with("//") || rest.starts_with("/*")
}

/// Skips white space, comments, and RON's extensions, whose forms are always understood.
pub(super) fn skip_blank(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start_matches(|c| plain(c).is_whitespace());
        if let Some(comment) = rest.strip_prefix("/*") {
            let Some(after) = after_block_comment(comment) else { return rest };
            rest = after;
        } else if let Some((_, after)) =
            rest.strip_prefix("#![enable(").and_then(|list| list.split_once(")]"))
        {
            rest = after;
        } else if starts_comment(rest) {
            rest = rest.trim_start_matches(|c| c != '\n');
        } else {
            return rest;
        }
    }
}

/// What follows the comment that `inside` lies in. Comments nest as in RON if they can, and else as in C.
fn after_block_comment(inside: &str) -> Option<&str> {
    let (first_part, after_first_end) = inside.split_once("*/")?;
    let mut depth = first_part.matches("/*").count();
    let mut rest = after_first_end;
    while depth > 0 {
        let Some((part, after)) = rest.split_once("*/") else { return Some(after_first_end) };
        depth = depth + part.matches("/*").count() - 1;
        rest = after;
    }
    Some(rest)
}

/// The name and its colon or equals sign, if `rest` begins as a field does.
pub(super) fn field_start(rest: &str) -> Option<(&str, char)> {
    let start = rest.trim_start().trim_start_matches(['"', '\'']);
    let after = start.trim_start_matches(|c: char| c.is_alphanumeric() || "_-\"'".contains(c));
    let name = start[..start.len() - after.len()].trim_end_matches(['"', '\'']);
    let separator = after.trim_start().chars().next().filter(|c| matches!(c, ':' | '='))?;
    name.starts_with(char::is_alphabetic).then_some((name, separator))
}

/// Whether `rest` begins with the bracket that opens a record, so that a word before it is a struct's name.
pub(super) fn starts_record(rest: &str) -> bool {
    let inside = skip_blank(rest).strip_prefix('(').map(skip_blank);
    inside.is_some_and(|inside| inside.starts_with(')') || field_start(inside).is_some())
}

/// The token at the start of `rest`, and its length.
pub(super) fn next(rest: &str, place: Place) -> Option<(Token<'_>, usize)> {
    let first = rest.chars().next()?;
    let inner = &rest[first.len_utf8()..];
    let quoted = |length: usize| (Token::Quoted(&rest[..length]), length);
    let between = |closers: &[char]| {
        let mut line = inner.char_indices().take_while(|&(_, c)| c != '\n');
        let (end, closer) = line.find(|(_, c)| closers.contains(c))?;
        Some((Token::Word(&inner[..end]), first.len_utf8() + end + closer.len_utf8()))
    };
    let closed = match first {
        '"' => string_length(inner).map(|length| quoted(length + 2)),
        'r' if inner.trim_start_matches('#').starts_with('"') => raw_string_length(rest).map(quoted),
        '“' | '”' | '„' | '«' => between(&['”', '“', '»', '"']),
        '\'' | '‘' | '’' => between(&['\'', '’']),
        _ if rest.starts_with("/*") => None,
        _ if is_mark(first) => Some((Token::Mark(plain(first)), first.len_utf8())),
        _ => {
            let text = bare(rest, place);
            Some((Token::Word(text), text.len()))
        }
    };
    Some(closed.unwrap_or_else(|| quoted(rest.len())))
}

/// The length of the string such as `r#"…"#` that `rest` begins with.
fn raw_string_length(rest: &str) -> Option<usize> {
    let (opening, inside) = rest.split_once('"')?;
    let closing = opening.replace('r', "\"");
    Some(opening.len() + 1 + inside.find(&closing)? + closing.len())
}

/// Up to the first quotation mark that is not escaped.
fn string_length(inner: &str) -> Option<usize> {
    let mut escaped = false;
    inner.find(|c| {
        let ends = c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        ends
    })
}

/// The word that `rest` begins with, or the whole of a value that has no quotes.
fn bare(rest: &str, place: Place) -> &str {
    let ends_word =
        |&(at, c): &(usize, char)| is_mark(c) || plain(c).is_whitespace() || starts_comment(&rest[at..]);
    let length = rest.char_indices().skip(1).find(ends_word).map_or(rest.len(), |(at, _)| at);
    let (word, after) = rest.split_at(length);
    match place {
        Place::Other => word,
        _ if word == "Some" && skip_blank(after).starts_with('(') => word,
        Place::Value if starts_record(after) => word,
        Place::Value | Place::Description { .. } => bare_value(rest, place),
    }
}

/// A bare value runs to the next field, a comment, the end of its line or the end of its record. So `0,52`
/// and `2:0.4,3:0.6` reach the setting's own parser whole.
fn bare_value(rest: &str, place: Place) -> &str {
    let mut depth = 0;
    for (at, c) in rest.char_indices() {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        let (before, here) = rest.split_at(at);
        let next_field = matches!(plain(c), ',' | ';').then(|| field_start(&here[c.len_utf8()..])).flatten();
        let is_interrupted = match place {
            Place::Description { separator } => {
                next_field.is_some_and(|(_, other)| other == separator)
                    || starts_comment_in_prose(before, here)
            }
            _ => next_field.is_some() || starts_comment(here),
        };
        if is_interrupted || depth < 0 || c == '\n' {
            return without_separators(before);
        }
    }
    without_separators(rest)
}

/// Neither `https://` nor `run #2` starts one.
fn starts_comment_in_prose(before: &str, here: &str) -> bool {
    let is_address = before.ends_with(':') && here.starts_with("//");
    let is_numbering =
        here.strip_prefix('#').is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()));
    starts_comment(here) && !is_address && !is_numbering
}

fn without_separators(value: &str) -> &str {
    value.trim_end_matches(|c| matches!(plain(c), ' ' | ',' | ';'))
}

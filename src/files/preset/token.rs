//! Cuts hand-typed RON into tokens. Whatever is never closed takes the rest, for ron to refuse.

use crate::model::text::plain;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// To be passed on as it is: a string with its quotes.
    Quoted(&'a str),
    /// Bare text, or what stood between other quotes.
    Word(&'a str),
    Mark(char),
}

fn is_mark(c: char) -> bool {
    "()[]{},:=;".contains(plain(c))
}

fn starts_comment(rest: &str) -> bool {
    rest.starts_with('#') || rest.starts_with("//") || rest.starts_with("/*")
}

/// Skips white space and comments.
pub(super) fn skip_blank(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start_matches(|c| plain(c).is_whitespace());
        rest = match rest.strip_prefix("/*").map(|comment| comment.split_once("*/")) {
            Some(Some((_, after))) => after,
            None if starts_comment(rest) => rest.trim_start_matches(|c| c != '\n'),
            _ => return rest,
        };
    }
}

/// Whether `rest` begins with a name and then a colon or an equals sign.
fn starts_field(rest: &str) -> bool {
    let name = rest.trim_start().trim_start_matches(['"', '\'']);
    let after = name.trim_start_matches(|c: char| c.is_alphanumeric() || "_-\"'".contains(c));
    name.starts_with(char::is_alphabetic) && after.trim_start().starts_with([':', '='])
}

/// Whether `rest` begins with the bracket that opens a record, so that a word before it is a struct's name.
pub(super) fn starts_record(rest: &str) -> bool {
    let inside = skip_blank(rest).strip_prefix('(').map(skip_blank);
    inside.is_some_and(|inside| inside.starts_with(')') || starts_field(inside))
}

/// The token at the start of `rest`, and its length. `is_value` says that it follows a field's name.
pub(super) fn next(rest: &str, is_value: bool) -> Option<(Token<'_>, usize)> {
    let first = rest.chars().next()?;
    let inner = &rest[first.len_utf8()..];
    let quoted = |length: Option<usize>| length.map(|length| (Token::Quoted(&rest[..length]), length));
    let between = |closers: &[char]| {
        let (end, closer) =
            inner.char_indices().take_while(|&(_, c)| c != '\n').find(|(_, c)| closers.contains(c))?;
        Some((Token::Word(&inner[..end]), first.len_utf8() + end + closer.len_utf8()))
    };
    let hashes = inner.len() - inner.trim_start_matches('#').len();
    let closed = match first {
        '"' => quoted(string_length(inner).map(|length| length + 2)),
        'r' if inner[hashes..].starts_with('"') => {
            let closing = format!("\"{}", &inner[..hashes]);
            quoted(inner[hashes + 1..].find(&closing).map(|length| length + 2 * hashes + 3))
        }
        '“' | '”' | '„' | '«' => between(&['”', '“', '»', '"']),
        '\'' | '‘' | '’' => between(&['\'', '’']),
        _ if rest.starts_with("/*") => None,
        _ if is_mark(first) => Some((Token::Mark(plain(first)), first.len_utf8())),
        _ => Some(bare(rest, is_value)),
    };
    closed.or(quoted(Some(rest.len())))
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

fn bare(rest: &str, is_value: bool) -> (Token<'_>, usize) {
    let ends_word =
        |&(at, c): &(usize, char)| is_mark(c) || plain(c).is_whitespace() || starts_comment(&rest[at..]);
    let word = rest.char_indices().skip(1).find(ends_word).map_or(rest, |(at, _)| &rest[..at]);
    let is_syntax = word == "Some" || starts_record(&rest[word.len()..]);
    let text = if is_value && !is_syntax { bare_value(rest) } else { word };
    (Token::Word(text), text.len())
}

/// A bare value runs to the next field, the end of its line or the end of its record. So `0,52` and
/// `2:0.4,3:0.6` reach the setting's own parser whole.
fn bare_value(rest: &str) -> &str {
    let mut depth = 0;
    let ends = |&(at, c): &(usize, char)| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        let next_field = matches!(plain(c), ',' | ';') && starts_field(&rest[at + c.len_utf8()..]);
        depth < 0 || c == '\n' || next_field || starts_comment(&rest[at..])
    };
    let value = rest.char_indices().find(ends).map_or(rest, |(at, _)| &rest[..at]);
    value.trim_end_matches(|c| matches!(plain(c), ' ' | ',' | ';'))
}

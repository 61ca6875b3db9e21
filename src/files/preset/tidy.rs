//! Rewrites hand-typed RON as strict RON, line for line.
//!
//! Every bare value becomes a string, so that the settings' own parsers read and explain it. Struct names
//! and comments go, missing commas and outer brackets are supplied, and curly quotes are straightened.

use super::VERSION;
use crate::model::{number, text::plain};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token<'a> {
    /// With its quotes, as RON writes it.
    Quoted(&'a str),
    /// A bare word, or what stood between other quotes.
    Word(&'a str),
    Mark(char),
}

/// A field's name as it was typed, and its line.
#[derive(Clone, Debug)]
pub(super) struct Key {
    pub name: String,
    pub line: usize,
}

pub(super) struct Tidy {
    /// Every field in it is named `field`.
    pub ron: String,
    /// The real names, in order.
    pub keys: Vec<Key>,
    version: Option<(usize, u64)>,
}

fn is_mark(c: char) -> bool {
    "()[]{},:=;".contains(plain(c))
}

fn skip_blank(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start_matches(|c| plain(c).is_whitespace());
        if rest.starts_with("//") || rest.starts_with('#') {
            rest = rest.trim_start_matches(|c| c != '\n');
        } else if let Some(end) = rest.strip_prefix("/*").and_then(|comment| comment.find("*/")) {
            rest = &rest[end + 4..];
        } else {
            return rest;
        }
    }
}

/// The token at the start of `rest`, and its length. A string that is never closed takes the rest.
fn token(rest: &str, is_value: bool) -> Option<(Token<'_>, usize)> {
    let first = rest.chars().next()?;
    let (inner, raw) = (&rest[first.len_utf8()..], rest.trim_start_matches('r').trim_start_matches('#'));
    let quoted = |length: Option<usize>| {
        length.map_or((Token::Quoted(rest), rest.len()), |n| (Token::Quoted(&rest[..n]), n))
    };
    let closers: &[char] = match first {
        '"' => {
            let mut escaped = false;
            let end = inner.find(|c| {
                !std::mem::replace(&mut escaped, false) && {
                    escaped = c == '\\';
                    c == '"'
                }
            });
            return Some(quoted(end.map(|end| end + 2)));
        }
        'r' if raw.starts_with('"') => {
            let opening = rest.len() - raw.len() + 1;
            let closing = format!("\"{}", &rest[1..opening - 1]);
            return Some(quoted(rest[opening..].find(&closing).map(|end| opening + end + closing.len())));
        }
        '“' | '”' | '„' | '«' => &['”', '“', '»', '"'],
        '\'' | '‘' | '’' => &['\'', '’'],
        _ if is_mark(first) => return Some((Token::Mark(plain(first)), first.len_utf8())),
        _ => &[],
    };
    if let Some((end, closer)) = inner
        .char_indices()
        .take_while(|&(_, c)| c != '\n' && !closers.is_empty())
        .find(|(_, c)| closers.contains(c))
    {
        return Some((Token::Word(&inner[..end]), first.len_utf8() + end + closer.len_utf8()));
    }
    // `0,52` and `20 000` are kept whole, for the number parser to explain.
    let splits_number = |at: usize, c: char| {
        let digit = |c: char| c.is_ascii_digit();
        is_value
            && matches!(plain(c), ',' | ' ')
            && rest[..at].ends_with(digit)
            && rest[at + c.len_utf8()..].starts_with(digit)
    };
    let ends = |&(at, c): &(usize, char)| {
        (is_mark(c)
            || plain(c).is_whitespace()
            || c == '#'
            || rest[at..].starts_with("//")
            || rest[at..].starts_with("/*"))
            && !splits_number(at, c)
    };
    let length = rest.char_indices().skip(1).find(ends).map_or(rest.len(), |(at, _)| at);
    Some((Token::Word(&rest[..length]), length))
}

impl Tidy {
    pub fn new(text: &str) -> Self {
        let mut tidy = Self { ron: String::new(), keys: Vec::new(), version: None };
        let (mut rest, mut line, mut depth) = (text, 1, 0_i64);
        let (mut last, mut wrapped) = (None, false);
        loop {
            let start = skip_blank(rest);
            let is_value = matches!(last, Some(Token::Mark(':' | '=')));
            let Some((token, length)) = token(start, is_value) else { break };
            let blank_lines = rest[..rest.len() - start.len()].matches('\n').count();
            tidy.ron.extend(std::iter::repeat_n('\n', blank_lines));
            line += blank_lines;
            rest = &start[length..];
            match (token, skip_blank(rest).chars().next().map(plain)) {
                (Token::Word(name) | Token::Quoted(name), Some(':' | '=')) if !is_value => {
                    if last.is_none() {
                        (wrapped, depth) = (true, 1);
                    }
                    let opening = match last {
                        None => "(",
                        Some(Token::Mark('(' | '{' | ',' | ';')) => "",
                        Some(_) => ",",
                    };
                    tidy.ron.extend([opening, "field"]);
                    tidy.keys.push(Key { name: name.trim_matches('"').into(), line });
                }
                (Token::Word("Some"), Some('(')) | (Token::Word("None"), _) => tidy.ron += &start[..length],
                (Token::Word(_), Some('(')) => continue,
                (Token::Word(word), _) => {
                    if is_value
                        && depth == 1
                        && tidy.keys.last().is_some_and(|key| key.name.eq_ignore_ascii_case("version"))
                    {
                        tidy.version = number::whole(word, 0, u64::MAX).ok().map(|version| (line, version));
                    }
                    tidy.ron.extend(["\"", &word.replace('\\', "\\\\").replace('"', "\\\""), "\""]);
                }
                (Token::Quoted(string), _) => tidy.ron += string,
                (Token::Mark(mark), _) => {
                    depth += i64::from("([{".contains(mark)) - i64::from(")]}".contains(mark));
                    tidy.ron.push(match mark {
                        '{' => '(',
                        '}' => ')',
                        '=' => ':',
                        ';' => ',',
                        other => other,
                    });
                }
            }
            line += start[..length].matches('\n').count();
            last = Some(token);
        }
        if wrapped {
            tidy.ron.push(')');
        }
        tidy
    }

    /// The line and number of a version that is too new. It is found even if the rest cannot be parsed.
    pub fn newer_version(&self) -> Option<(usize, u64)> {
        self.version.filter(|&(_, version)| version > VERSION)
    }
}

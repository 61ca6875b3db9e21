//! Rewrites hand-typed RON as strict RON, line for line.
//!
//! Every bare value becomes a string, so that the settings' own parsers read and explain it. Struct names
//! and comments go, missing commas and outer brackets are supplied, and curly quotes are straightened.

use super::{
    VERSION,
    token::{self, Token, skip_blank, starts_record},
};
use crate::model::{number, text::plain};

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

impl Tidy {
    pub fn new(text: &str) -> Self {
        let mut tidy = Self { ron: String::new(), keys: Vec::new(), version: None };
        let (mut rest, mut line, mut depth) = (text, 1, 0_i64);
        let (mut last, mut wrapped) = (None, false);
        loop {
            let start = skip_blank(rest);
            let is_value = matches!(last, Some(Token::Mark(':' | '=')));
            let Some((token, length)) = token::next(start, is_value) else { break };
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
                (Token::Word(_), _) if starts_record(rest) => continue,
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

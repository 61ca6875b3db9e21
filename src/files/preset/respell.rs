//! Rewrites a hand-typed preset as RON, line for line.
//!
//! Bare text gets its quotes, and curly quotes are straightened. Comments and the names of structs go, and
//! missing commas and outer brackets are supplied. Records become maps, whose keys may be spelt in any way.

use ron::error::SpannedError;

use super::token::{self, Place, Token, skip_blank, starts_record};
use crate::{
    files::Fault,
    model::text::{plain, quoted, same_name},
};

#[derive(Default)]
pub(super) struct Respelt {
    pub ron: String,
    /// The line and the text of the format's version, which is wanted even if the rest cannot be parsed.
    pub version: Option<(usize, String)>,
    /// Where the text could have meant something else.
    pub doubts: Vec<String>,
    /// Each field's line and name.
    names: Vec<(usize, String)>,
    /// For each bracket that is still open, where it stands in `ron`.
    open: Vec<usize>,
    line: usize,
}

impl Respelt {
    pub fn new(text: &str) -> Self {
        let mut respelt = Self { line: 1, ..Self::default() };
        let (mut rest, mut last) = (text, None);
        let (mut lacks_brackets, mut description_line) = (false, None);
        loop {
            let start = skip_blank(rest);
            let place = respelt.place_after(last);
            let Some((token, length)) = token::next(start, place) else { break };
            let new_lines = rest[..rest.len() - start.len()].matches('\n').count();
            respelt.ron.push_str(&"\n".repeat(new_lines));
            respelt.line += new_lines;
            rest = &start[length..];

            let following = skip_blank(rest).chars().next().map(plain);
            match token {
                Token::Word(name) | Token::Quoted(name)
                    if place == Place::Other && matches!(following, Some(':' | '=')) =>
                {
                    if last.is_none() {
                        lacks_brackets = true;
                        respelt.mark('(');
                    }
                    if description_line == Some(respelt.line) {
                        respelt.doubt_field(name);
                    }
                    let starts_line = last.is_none() || new_lines > 0;
                    description_line = (starts_line && is_description(name)).then_some(respelt.line);
                    respelt.name(name.trim_matches('"'), last);
                }
                // The name of a struct.
                Token::Word(_) if starts_record(rest) => continue,
                Token::Word("Some") if following == Some('(') => respelt.ron += "Some",
                Token::Word(word) => respelt.word(word, place),
                Token::Quoted(string) => {
                    description_line = None;
                    respelt.ron += string;
                }
                Token::Mark(mark) => respelt.mark(mark),
            }
            respelt.line += start[..length].matches('\n').count();
            last = Some(token);
        }
        if lacks_brackets {
            respelt.ron.push('}');
        }
        respelt
    }

    fn last_name(&self) -> &str {
        self.names.last().map_or("", |(_, name)| name)
    }

    fn place_after(&self, last: Option<Token>) -> Place {
        match last {
            Some(Token::Mark(separator @ (':' | '='))) if is_description(self.last_name()) => {
                Place::Description { separator }
            }
            Some(Token::Mark(':' | '=')) => Place::Value,
            _ => Place::Other,
        }
    }

    /// A field's name, which makes a map of the brackets around it.
    fn name(&mut self, name: &str, last: Option<Token>) {
        if let Some(&at) = self.open.last().filter(|&&at| self.ron[at..].starts_with('(')) {
            self.ron.replace_range(at..=at, "{");
        }
        if !matches!(last, None | Some(Token::Mark('(' | '{' | ',' | ';'))) {
            self.ron.push(',');
        }
        self.string(name);
        self.names.push((self.line, name.into()));
    }

    fn word(&mut self, word: &str, place: Place) {
        if place == Place::Value && self.open.len() == 1 && same_name(self.last_name(), "version") {
            self.version = Some((self.line, word.into()));
        }
        if word == "None" || matches!(ron::from_str(word), Ok(ron::Value::Number(_))) {
            self.ron += word;
        } else {
            self.string(word);
        }
    }

    fn string(&mut self, text: &str) {
        self.ron += &format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
    }

    /// Round and curly brackets count as one kind.
    fn mark(&mut self, mark: char) {
        let respelt = match mark {
            '(' | '{' | '[' => {
                self.open.push(self.ron.len());
                if mark == '[' { '[' } else { '(' }
            }
            ')' | '}' | ']' => {
                let opened_map = self.open.pop().is_some_and(|at| self.ron[at..].starts_with('{'));
                match mark {
                    ']' => ']',
                    _ if opened_map => '}',
                    _ => ')',
                }
            }
            '=' => ':',
            ';' => ',',
            other => other,
        };
        self.ron.push(respelt);
    }

    fn doubt_field(&mut self, name: &str) {
        self.doubts.push(format!(
            "on line {} of the preset, {} was read as a field; if it is part of the description, put that in quotes",
            self.line,
            quoted(name)
        ));
    }

    /// Why ron refuses even the respelt text, in the terms of what was typed.
    pub fn explain(&self, error: &SpannedError) -> Fault {
        use ron::Error::*;
        let reason = match &error.code {
            Eof | ExpectedStructLikeEnd | ExpectedMapEnd => {
                "expected a field such as dv: 3, or the closing ')'".into()
            }
            ExpectedStringEnd => "a quotation mark is never closed".into(),
            ExpectedIdentifier | ExpectedString | ExpectedMapColon | ExpectedComma => {
                "expected name: value, with a comma or a new line between fields; put text in quotes".into()
            }
            ExceededRecursionLimit => "the brackets are nested too deeply".into(),
            TrailingCharacters => "there is more text after the closing ')'".into(),
            UnexpectedChar('}') => "expected a value, found the closing bracket".into(),
            UnexpectedChar(c) => format!("expected a value, found {}", quoted(&c.to_string())),
            other => other.to_string(),
        };
        let line = error.span.end.line;
        match self.names.iter().take_while(|&&(on, _)| on <= line).last() {
            Some((_, name)) => Fault::at(line, format!("near {}: {reason}", quoted(name))),
            None => Fault::at(line, reason),
        }
    }
}

fn is_description(name: &str) -> bool {
    same_name(name.trim_matches('"'), "description")
}

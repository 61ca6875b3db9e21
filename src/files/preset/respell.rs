//! Rewrites a hand-typed preset as RON, line for line.
//!
//! Bare text gets its quotes, and curly quotes are straightened. Comments and the names of structs go, and
//! missing commas and outer brackets are supplied. Records become maps, whose keys may be spelt in any way.

use ron::error::SpannedError;

use super::{
    fields::PRESET,
    token::{self, Place, Token, field_start, skip_blank, starts_record},
};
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
    lacks_brackets: bool,
    line: usize,
}

impl Respelt {
    pub fn new(text: &str) -> Self {
        let mut respelt = Self { line: 1, ..Self::default() };
        let (mut rest, mut last) = (text, None);
        loop {
            let start = skip_blank(rest);
            let new_lines = rest[..rest.len() - start.len()].matches('\n').count();
            let mut place = respelt.place_after(last);
            // A description that was left empty must not take the next line's field for its text.
            if matches!(place, Place::Description { .. }) && new_lines > 0 && known_field(start).is_some() {
                respelt.string("");
                place = Place::Other;
            }
            let Some((token, length)) = token::next(start, place) else { break };
            respelt.ron.push_str(&"\n".repeat(new_lines));
            respelt.line += new_lines;
            rest = &start[length..];

            let following = skip_blank(rest).chars().next().map(plain);
            let is_name = place == Place::Other && matches!(following, Some(':' | '='));
            match token {
                Token::Word(name) | Token::Quoted(name) if is_name => {
                    respelt.name(name.trim_matches('"'), last)
                }
                // The name of a struct.
                Token::Word(_) if starts_record(rest) => continue,
                Token::Word("Some") if following == Some('(') => respelt.ron += "Some",
                Token::Word(word) => {
                    let is_bare = word.len() == length;
                    if is_bare && matches!(place, Place::Description { .. }) {
                        respelt.doubt_description(word, rest);
                    }
                    respelt.word(word, place);
                }
                Token::Quoted(string) => respelt.ron += string,
                Token::Mark(mark) => respelt.mark(mark),
            }
            respelt.line += start[..length].matches('\n').count();
            last = Some(token);
        }
        if respelt.lacks_brackets {
            respelt.ron.push('}');
        }
        respelt
    }

    fn last_name(&self) -> &str {
        self.names.last().map_or("", |(_, name)| name)
    }

    fn place_after(&self, last: Option<Token>) -> Place {
        match last {
            Some(Token::Mark(separator @ (':' | '='))) if same_name(self.last_name(), "description") => {
                Place::Description { separator }
            }
            Some(Token::Mark(':' | '=')) => Place::Value,
            _ => Place::Other,
        }
    }

    /// A field's name, which makes a map of the brackets around it.
    fn name(&mut self, name: &str, last: Option<Token>) {
        if last.is_none() {
            self.lacks_brackets = true;
            self.mark('(');
        }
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

    /// Says how a `description` without quotes was parted from the `rest`, if a field might have gone either way.
    fn doubt_description(&mut self, description: &str, rest: &str) {
        let rest_of_line = rest.lines().next().unwrap_or_default().trim_start();
        let next = rest_of_line.strip_prefix([',', ';']).and_then(known_field);
        let mentioned = description.split([',', ';']).skip(1).find_map(known_field);
        let readings = [(mentioned, "part of the description"), (next, "a field")];
        for (name, reading) in readings {
            let Some(name) = name else { continue };
            self.doubts.push(format!(
                "on line {} of the preset, {} was read as {reading}; quotes around the description settle it",
                self.line,
                quoted(name)
            ));
        }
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

/// The name, if `rest` begins with a field that a preset can have.
fn known_field(rest: &str) -> Option<&str> {
    field_start(rest).map(|(name, _)| name).filter(|name| PRESET.proper_name(name).is_ok())
}

//! What stands left of `=`: a variable, a component of a chain, or a declaration with sizes.

use super::cursor::is_word_character;
use crate::{
    files::{Fault, matrix::Choices},
    model::text::quoted,
};

const MARKUP: [&str; 7] = ["\\mathsf", "\\mathrm", "\\rm", "\\text", "{", "}", " "];
const TRANSPOSES: [&str; 6] = ["^T", "^t", "^\\top", "^\\intercal", "ᵀ", ".T"];
/// With a number, these name a part of one matrix or a base graph of 5G, and not a component of a chain.
const PARTS: [&str; 9] = ["r", "row", "c", "col", "column", "check", "v", "BG", "bg"];

#[derive(Clone, Copy, Debug)]
pub(super) struct Name<'a> {
    pub text: &'a str,
    pub line: usize,
}

impl<'a> Name<'a> {
    /// The names in `B0 = B1`.
    pub fn list(text: &'a str, line: usize, choices: &Choices) -> Result<Vec<Self>, Fault> {
        // A title before a colon may have an `=` of its own, as in `Base matrix (Z=27):`.
        let mut depth = 0;
        let parts = text.split(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == '=' && depth <= 0
        });
        let names = parts
            .map(|text| Self { text: text.trim().trim_matches('"'), line })
            .filter(|name| !name.text.is_empty());
        names.map(|name| name.check(choices).map(|()| name)).collect()
    }

    fn check(self, choices: &Choices) -> Result<(), Fault> {
        let bare = MARKUP.iter().fold(self.text.to_owned(), |text, markup| text.replace(markup, ""));
        let is_transposed = TRANSPOSES.iter().any(|mark| bare.ends_with(mark));
        // `B +=`, but not `B^* =`
        let is_update = self.text.ends_with(|c| "+-*/%^|@!~<".contains(c)) && !self.text.ends_with("^*");
        // `2B`, `2*B`, `B + I`
        let after_factor = bare.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
        let has_factor = after_factor != bare && (after_factor.starts_with('*') || after_factor.len() == 1);
        // `B(1,:)`, `B[0]`, but not the page `B(:,:,1)`
        let has_range =
            (bare.contains("(:") && !bare.contains("(:,:,")) || bare.contains(":)") || bare.contains(":]");
        let has_index = bare.ends_with(']') && !self.text.contains(char::is_whitespace);

        let reason = if is_transposed && choices.transpose.is_none() {
            "is a transpose; give --transpose if its rows are the bits, and else --no-transpose"
        } else if is_update {
            "changes a variable, and nothing is computed; write the entries out"
        } else if has_factor || self.text.contains(" + ") {
            "is a formula, and nothing is computed; give the matrix a plain name"
        } else if has_range || has_index {
            "is only a part of a matrix; write all its rows in one pair of brackets"
        } else {
            return Ok(());
        };
        Err(self.fault(reason))
    }

    pub fn fault(self, reason: &str) -> Fault {
        Fault::at(self.line, format!("{} {reason}", quoted(self.text)))
    }

    /// The variable and its indices or sizes, without a type or a title before it.
    fn last_word(self) -> &'a str {
        let end = self.text.find('[').unwrap_or(self.text.len());
        let words = self.text[..end].split(": ").next().unwrap_or_default().trim_end();
        let is_in_brackets = |text: &str| text.matches(['(', '{']).count() > text.matches([')', '}']).count();
        let starts = words.rmatch_indices([' ', '\t', '\n']).map(|(at, _)| at + 1);
        &words[starts.take(8).find(|&at| !is_in_brackets(&words[..at])).unwrap_or(0)..]
    }

    /// The word by which other statements would use it.
    pub fn variable(self) -> &'a str {
        let word = self.last_word().split(['(', '{']).next().unwrap_or_default();
        word.rsplit(|c| !is_word_character(c)).next().unwrap_or_default()
    }

    /// For a component of a chain such as `B1`, `B_{1}` or `B(:,:,1)`, its letters and its number.
    pub fn place(self) -> Option<(String, usize)> {
        let as_digit = |c: char| {
            ('₀'..='₉').position(|low| low == c).and_then(|digit| char::from_digit(digit as u32, 10))
        };
        // As in `Component 0`.
        let is_bare_number = self.last_word().starts_with(|c: char| c.is_ascii_digit());
        let word = if is_bare_number { self.text } else { self.last_word() };
        let word: String = word.chars().map(|c| as_digit(c).unwrap_or(c)).collect();
        let word = word.trim_end_matches([')', '}']);
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let letters: String = stem.chars().filter(|c| c.is_alphanumeric()).collect();
        let place = word[stem.len()..].parse().ok()?;
        (!letters.is_empty() && !PARTS.contains(&letters.as_str())).then_some((letters, place))
    }
}

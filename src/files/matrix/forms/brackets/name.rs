//! What stands left of `=`: a variable, a component of a chain, or a declaration with sizes.

use super::cursor::is_word_character;
use crate::{
    files::{
        Fault,
        matrix::{Choices, grid::Grid, remarks::Remarks},
    },
    model::text::quoted,
};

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
        let bare = ["\\mathsf", "\\mathrm", "\\rm", "\\text", "{", "}", " "]
            .iter()
            .fold(self.text.to_owned(), |text, markup| text.replace(markup, ""));
        let is_part =
            bare.contains("(:") && !bare.contains("(:,:,") || bare.contains(":)") || bare.contains(":]");
        let after_factor = bare.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
        let is_formula = self.text.contains(" + ")
            || (after_factor != bare && (after_factor.starts_with('*') || after_factor.len() == 1));
        let reason = if TRANSPOSES.iter().any(|mark| bare.ends_with(mark)) && choices.transpose.is_none() {
            "is a transpose; give --transpose if its rows are the bits, and else --no-transpose"
        } else if self.text.ends_with(['+', '-', '*', '/', '%', '^', '|', '@', '!', '~', '<'])
            && !self.text.ends_with("^*")
        {
            "changes a variable, and nothing is computed; write the entries out"
        } else if is_formula {
            "is a formula, and nothing is computed; give the matrix a plain name"
        } else if is_part || (bare.ends_with(']') && !self.is_declaration() && !self.text.contains(' ')) {
            "is only a part of a matrix; write all its rows in one pair of brackets"
        } else {
            return Ok(());
        };
        Err(Fault::at(self.line, format!("{} {reason}", quoted(self.text))))
    }

    /// The variable and its indices or sizes, without a type or a title before it.
    fn last_word(self) -> &'a str {
        let end = self.text.find('[').unwrap_or(self.text.len());
        let words = self.text[..end].split(": ").next().unwrap_or_default().trim_end();
        let depth = |text: &str| text.matches(['(', '{']).count() > text.matches([')', '}']).count();
        let starts = words.rmatch_indices([' ', '\n']).map(|(at, _)| at + 1);
        &words[starts.take(8).find(|&at| !depth(&words[..at])).unwrap_or(0)..]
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

    /// As in C: a type, a variable and its sizes.
    fn is_declaration(self) -> bool {
        let before_sizes = self.text.split('[').next().unwrap_or_default();
        self.text.ends_with(']')
            && before_sizes.split_whitespace().count() > 1
            && !before_sizes.contains(": ")
    }

    /// The sizes in a declaration; `None` for one that is left open or given by a name.
    fn sizes(self) -> Vec<Option<usize>> {
        let sizes = self.text.split('[').skip(1).filter(|_| self.is_declaration());
        let factors = sizes.flat_map(|size| size.trim_end_matches([']', ' ']).split('*'));
        factors.map(|factor| factor.trim().parse().ok()).collect()
    }

    /// The `grids` in the shape that was declared. C lets one list fill all rows, and pads short ones with 0.
    pub fn fit(self, mut grids: Vec<Grid>, remarks: &mut Remarks) -> Result<Vec<Grid>, Fault> {
        let sizes = self.sizes();
        let fault = |reason: String| Err(Fault::at(self.line, format!("{} {reason}", quoted(self.text))));
        match (&sizes[..], &mut grids[..]) {
            ([], _) => return Ok(grids),
            (&[length], [grid]) => {
                if length.is_some_and(|length| length != grid.numbers().len()) {
                    return fault(format!("has {} entries", grid.numbers().len()));
                }
                remarks.doubt("the array is flat, and each of its lines was taken as a row; declare it as B[rows][columns] to settle it");
                return Ok(grids);
            }
            (&[_, Some(columns)], [grid]) if grid.len() == 1 => *grid = grid.reshaped(columns),
            (&[None, None], [grid]) if grid.len() == 1 => {
                return fault("has all its entries in one list; give its sizes as numbers".into());
            }
            _ => {}
        }
        let found = [grids.len(), grids[0].len(), grids[0].width()?];
        let mut pairs = sizes.iter().rev().zip(found.iter().rev());
        let is_deep_enough = sizes.len() == 3 || (sizes.len() == 2 && grids.len() == 1);
        if !is_deep_enough
            || pairs.any(|(declared, found)| declared.is_some_and(|declared| declared != *found))
        {
            let shape: Vec<_> =
                found.iter().skip(usize::from(grids.len() == 1)).map(usize::to_string).collect();
            return fault(format!(
                "is declared with other sizes than those of its entries, {}",
                shape.join("x")
            ));
        }
        Ok(grids)
    }
}

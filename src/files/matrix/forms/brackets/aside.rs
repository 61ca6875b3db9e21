//! A statement without a matrix. It may pass as a title only if the matrix is the same without it.

use super::{cursor::is_word_character, latex, name::Name};
use crate::{
    files::{
        Fault,
        matrix::{grid::is_entry, sheet::words},
    },
    model::text::quoted,
};

/// Calls that make a number of a matrix.
const MEASURES: &[&str] =
    &["size", "len", "length", "numel", "shape", "sizeof", "rank", "matrix_rank", "nnz"];
/// Calls that show or save what they are given, whatever it is.
#[rustfmt::skip]
const OUTPUTS: &[&str] = &[
    "print", "println", "pprint", "printf", "fprintf", "disp", "display", "spy", "imagesc", "imshow", "matshow", "save",
    "savetxt", "savez", "savemat", "dump", "writematrix", "dlmwrite", "csvwrite", "mmwrite",
];
/// Calls that give a number, or values to sweep over.
const PARAMETERS: &[&str] = &[
    "range", "arange", "linspace", "logspace", "sqrt", "exp", "log", "log2", "log10", "floor", "ceil",
    "round",
];

pub(super) struct Aside<'a> {
    pub line: usize,
    pub text: &'a str,
}

impl Aside<'_> {
    /// `names` are those of the matrices.
    pub fn check(&self, names: &[Name], follows_matrix: bool) -> Result<(), Fault> {
        let text = self.text.trim();
        // The head of a function of MATLAB, which names its result.
        if text.starts_with("function ") && !follows_matrix {
            return Ok(());
        }
        // Every other piece is a string, which is no code.
        let code = text.split('"').step_by(2).collect::<Vec<_>>().join("\"\"");
        let (target, value) = code.split_once('=').or(code.split_once("\":")).unwrap_or_default();
        let starts_as_text = text.starts_with(|c: char| c.is_alphabetic() || "\"'(#_".contains(c))
            || latex::is_text_command(text)
            || (text.starts_with('[') && !value.is_empty());
        let called = code.split_once('(').map(|(called, _)| called).filter(|called| !called.contains('='));
        let is_output = called.is_some_and(|called| OUTPUTS.contains(&last_word(called)));
        // MATLAB calls a matrix without a name `ans`.
        let mut variables = names.iter().map(|name| name.variable()).chain(["ans"]);
        let pieces = words(&code).flat_map(|word| word.split(['[', ']'])).filter(|piece| !piece.is_empty());
        let numbers = pieces.clone().filter(|piece| is_entry(piece)).count();

        let reason = if follows_matrix && text.starts_with([']', ')']) {
            "closes nothing"
        } else if numbers > 2 && 2 * numbers > pieces.count() {
            "is a row outside the brackets"
        } else if follows_matrix && !starts_as_text {
            "follows the matrix, and is no part of it"
        } else if is_output {
            return Ok(());
        } else if follows_matrix && variables.any(|variable| uses(&code, variable)) {
            "works on the matrix, and nothing is computed"
        } else if may_be_matrix(value) || is_component(target, names, self.line) {
            "may be a second matrix, and nothing is computed"
        } else {
            return Ok(());
        };
        Err(Fault::at(self.line, format!("{} {reason}; take it out, or make it a comment", quoted(text))))
    }
}

/// Whether `value` has something in brackets, or a call that could give a matrix.
fn may_be_matrix(value: &str) -> bool {
    let value = value.replace("[]", "").replace("shape[", "");
    let makes_something = |(at, _)| {
        let called = last_word(&value[..at]);
        !called.is_empty() && !MEASURES.contains(&called) && !PARAMETERS.contains(&called)
    };
    value.contains(['[', '{']) || value.match_indices('(').any(makes_something)
}

/// Whether `target` is named like the components of the chain, as `B2` is beside `B0` and `B1`.
fn is_component(target: &str, names: &[Name], line: usize) -> bool {
    let stem = |name: &Name| name.place().map(|(stem, _)| stem);
    let own = Name::list(target, line, &Default::default()).ok().and_then(|own| stem(own.first()?));
    own.is_some() && own == names.first().and_then(stem)
}

/// Whether `code` does more with the `variable` than to speak of it or look at it.
fn uses(code: &str, variable: &str) -> bool {
    let is_use = |(at, _): (usize, &str)| {
        let (before, after) = (&code[..at], &code[at + variable.len()..]);
        if before.ends_with(is_word_character)
            || after.starts_with(is_word_character)
            || (after.starts_with(".shape") && !after.contains('='))
        {
            return false;
        }
        let (before, after) = (before.trim_end(), after.trim_start());
        if let Some(call) = before.strip_suffix('(') {
            return !MEASURES.contains(&last_word(call)) || !after.starts_with([')', ',']);
        }
        // A loop hands out the rows themselves.
        if before.starts_with("for") && last_word(before) == "in" {
            return true;
        }
        let ends_phrase = after.len() <= 1
            || after.starts_with(is_word_character)
            || after.starts_with([',', ':'])
            || after.starts_with(". ");
        !(before.is_empty() || before.ends_with(|c| is_word_character(c) || c == ':'))
            || !ends_phrase
            || after == "'"
    };
    !variable.is_empty() && code.match_indices(variable).any(is_use)
}

fn last_word(text: &str) -> &str {
    text.rsplit(|c| !is_word_character(c)).next().unwrap_or_default()
}

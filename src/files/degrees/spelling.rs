//! Respells what LaTeX, MATLAB, Python and typesetting add to a formula as plain arithmetic.

use crate::model::text::plain;

/// Replaced in this order, so a command comes before any that it begins with.
#[rustfmt::skip]
const RESPELT: &[(&str, &str)] = &[
    ("\\\\", " "), ("\\,", " "), ("\\;", " "), ("\\:", " "), ("\\!", ""), ("\\ ", " "), ("\\qquad", " "),
    ("\\quad", " "), ("\\[", " "), ("\\]", " "), ("\\(", " "), ("\\)", " "), ("\\left", ""), ("\\right", ""),
    ("\\nonumber", " "), ("\\begin{equation}", " "), ("\\end{equation}", " "), ("$", " "), ("&", " "),
    ("\\cdot", "*"), ("\\times", "*"), ("\\dfrac", "\\frac"), ("\\tfrac", "\\frac"),
    ("\\lambda", "λ"), ("\\Lambda", "Λ"), ("\\varrho", "ρ"), ("\\rho", "ρ"), ("ϱ", "ρ"), ("𝜆", "λ"), ("𝜌", "ρ"),
    ("...\n", " "), ("\n", " "), ("**", "^"), (".^", "^"), (".*", "*"), ("./", "/"), ("⁄", "/"), ("∗", "*"),
    ("½", "(1/2)"), ("⅓", "(1/3)"), ("⅔", "(2/3)"), ("¼", "(1/4)"), ("¾", "(3/4)"),
];

pub(super) fn respell(source: &str) -> String {
    let text = lowered(&source.chars().map(plain).collect::<String>());
    let text = RESPELT.iter().fold(text, |text, (from, to)| text.replace(from, to));
    // A formula may end a sentence or a statement.
    without_frac(text.trim().trim_end_matches(['.', ',', ';', ' ']))
}

/// Writes `x¹²` as `x^12`, and `λ₂` as `λ_2`.
fn lowered(text: &str) -> String {
    const SCRIPTS: [(char, &str); 2] = [('^', "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"), ('_', "₀₁₂₃₄₅₆₇₈₉₋")];
    let (mut lowered, mut previous_mark) = (String::new(), None);
    for c in text.chars() {
        let in_script = |&(mark, signs): &(char, &str)| {
            let mut pairs = signs.chars().zip("0123456789-".chars());
            pairs.find(|&(sign, _)| sign == c).map(|(_, digit)| (mark, digit))
        };
        let (mark, digit) = SCRIPTS.iter().find_map(in_script).unzip();
        if mark != previous_mark {
            // The space keeps a digit on the line from joining those above it.
            lowered.push(mark.unwrap_or(' '));
        }
        lowered.push(digit.unwrap_or(c));
        previous_mark = mark;
    }
    lowered
}

/// Writes `\frac{a}{b}` as `((a)/(b))`. One that is malformed stays, and is refused later.
fn without_frac(text: &str) -> String {
    let mut pieces = text.split("\\frac");
    let mut respelt = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let arguments = argument(piece).and_then(|(above, rest)| Some((above, argument(rest)?)));
        respelt += &match arguments {
            Some((above, (below, rest))) => format!("(({above})/({below})){rest}"),
            None => format!("\\frac{piece}"),
        };
    }
    respelt
}

/// The argument of a LaTeX command, which is a group in braces or else one character, and the rest.
fn argument(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        depth += i32::from(c == '{') - i32::from(c == '}');
        if depth == 0 {
            return Some(text.split_at(at + c.len_utf8()));
        }
    }
    None
}

//! Reads a sum of terms such as `0.75x^3`, `3/4*z^{3}` or `3x^3/4`.

use crate::model::{MAX_DEGREE, number, text::quoted};

/// Brackets may lie this deep. A `\frac` takes three levels.
const MAX_DEPTH: usize = 8;

#[derive(Clone, Copy)]
struct Term {
    coefficient: f64,
    exponent: u32,
}

/// The exponent and the coefficient of each term.
pub(super) fn terms(text: &str) -> Result<Vec<(u32, f64)>, String> {
    let (mut reader, mut terms) = (Reader { rest: text, letter: None }, Vec::new());
    loop {
        let Term { coefficient, exponent } = reader.product(0)?;
        terms.push((exponent, coefficient));
        if reader.peek().is_none() {
            return Ok(terms);
        }
        if !reader.take('+') {
            return Err(reader.unexpected());
        }
    }
}

/// A number, which may be a fraction.
pub(super) fn constant(text: &str) -> Result<f64, String> {
    number::real(text).or_else(|reason| match terms(text).as_deref() {
        Ok(&[(0, value)]) => Ok(value),
        _ => Err(reason),
    })
}

struct Reader<'a> {
    rest: &'a str,
    /// The variable, once it has been seen.
    letter: Option<char>,
}

impl<'a> Reader<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn take(&mut self, wanted: char) -> bool {
        let is_there = self.peek() == Some(wanted);
        if is_there {
            self.rest = &self.rest[wanted.len_utf8()..];
        }
        is_there
    }

    fn unexpected(&self) -> String {
        let found = if self.rest.is_empty() { "the end".into() } else { quoted(self.rest) };
        format!(
            "expected terms such as 0.6x^2, with ^ before each exponent and joined with +, but found {found}"
        )
    }

    fn product(&mut self, depth: usize) -> Result<Term, String> {
        let mut product = self.factor(depth)?;
        loop {
            // In `x3` the number is an exponent that copying has flattened, and in `x^3 (12)` it numbers the
            // equation.
            let is_implied =
                self.peek().is_some_and(|c| c.is_alphabetic() || (product.exponent == 0 && "({".contains(c)));
            if self.take('/') {
                let divisor = self.factor(depth)?;
                if divisor.exponent > 0 || divisor.coefficient == 0.0 {
                    return Err("a term can be divided only by a number above 0".into());
                }
                product.coefficient /= divisor.coefficient;
            } else if is_implied || self.take('*') {
                let factor = self.factor(depth)?;
                if product.exponent > 0 && factor.exponent > 0 {
                    return Err("a term has two powers; join terms with +".into());
                }
                product.coefficient *= factor.coefficient;
                product.exponent += factor.exponent;
            } else {
                return Ok(product);
            }
        }
    }

    fn factor(&mut self, depth: usize) -> Result<Term, String> {
        for (open, close) in [('(', ')'), ('{', '}')] {
            if depth < MAX_DEPTH && self.take(open) {
                let inner = self.product(depth + 1)?;
                return if self.take(close) { Ok(inner) } else { Err(self.unexpected()) };
            }
        }
        match self.peek() {
            Some(letter) if letter.is_alphabetic() => self.power_of(letter),
            Some('0'..='9' | '.') => {
                let mut coefficient = number::real(self.numeral())?;
                if coefficient == 10.0 && self.take('^') {
                    coefficient = number::real(&format!("1e{}", self.exponent()?))?;
                }
                Ok(Term { coefficient, exponent: 0 })
            }
            _ => Err(self.unexpected()),
        }
    }

    fn power_of(&mut self, letter: char) -> Result<Term, String> {
        let first = *self.letter.get_or_insert(letter);
        if !first.to_lowercase().eq(letter.to_lowercase()) {
            return Err(format!("{} has a second letter beside {first}", quoted(self.rest)));
        }
        self.take(letter);
        let exponent = if self.take('^') { self.exponent()? } else { "1" };
        let exponent =
            number::whole(exponent, 0, MAX_DEGREE.into()).map_err(|why| format!("exponent {why}"))?;
        Ok(Term { coefficient: 1.0, exponent: exponent as u32 })
    }

    /// The text of an exponent, without its brackets.
    fn exponent(&mut self) -> Result<&'a str, String> {
        for (open, close) in [('(', ')'), ('{', '}')] {
            if self.take(open) {
                let (inner, rest) = self.rest.split_once(close).ok_or_else(|| self.unexpected())?;
                self.rest = rest;
                return Ok(inner.trim());
            }
        }
        Ok(self.numeral())
    }

    /// Takes `0.25`, `-3` or `2.5e-1`.
    fn numeral(&mut self) -> &'a str {
        let after_digits = |text: &'a str| text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '_');
        let unsigned = |text: &'a str| text.strip_prefix(['+', '-']).unwrap_or(text);
        let whole_part = after_digits(unsigned(self.rest));
        let mut rest = whole_part.strip_prefix('.').map_or(whole_part, after_digits);
        // In `0.4e+0.6e^2` the letter is the variable.
        if let Some(power) = rest.strip_prefix(['e', 'E']).map(unsigned)
            && power.starts_with(|c: char| c.is_ascii_digit())
            && !after_digits(power).starts_with(['.', '/'])
        {
            rest = after_digits(power);
        }
        let numeral = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        numeral
    }
}

//! Where the text of a setting becomes its value. Flags, prompts, presets and sweeps all come through here.

use std::fmt::Display;

use super::{Choices, Import, Reading, Source, degrees};
use crate::model::{
    Decoder, Domain, EnsembleKind, Error, MAX_ENTRIES, Method, Note, Refusal, Result, Setting, Settings,
    Value, number, text,
};

impl Settings {
    /// A copy with one setting changed. `value` is a number, or text spelt as on the command line.
    ///
    /// A degree replaces the distribution or matrix that stood in its place, and the reverse.
    pub fn with(&self, setting: Setting, value: impl Display) -> Result<Self> {
        Ok(self.changed(setting.read(&value.to_string())?.changes)?)
    }
}

impl Setting {
    /// What `text` changes: this setting alone, unless it is a matrix that brings more, such as unsent columns.
    pub(crate) fn read(self, text: &str) -> Result<Import, Refusal> {
        let domain = self.spec().domain;
        let mut notes = Vec::new();
        let value = match domain {
            Domain::Matrix => {
                return embedded_matrix(text).map_err(|error| match error {
                    Error::Input { reason, .. } => self.refuse(reason),
                    other => self.refuse(other),
                });
            }
            Domain::Whole { min, max, .. } => number::whole(text, min, max).map(Value::Whole),
            Domain::Limit { .. } if is_unlimited(text) => Ok(Value::Unlimited),
            Domain::Limit { max } => count(text, max, "for no limit, write unlimited"),
            Domain::Optional { .. } if is_absent(text) => Ok(Value::Absent),
            Domain::Optional { max, .. } => count(text, max, "to do without, write none"),
            Domain::Share { .. } | Domain::Decades { .. } => real(domain, text),
            Domain::Measure { unit, .. } => real(domain, without_unit(text, unit)),
            Domain::Method => text::choose("name", text, &Method::ALL, Method::name).map(Value::Method),
            Domain::Channel => text.parse().map(Value::Channel).map_err(|error: Error| error.to_string()),
            Domain::Decoder => text::choose("name", text, Decoder::ALL, Decoder::name).map(Value::Decoder),
            Domain::Kind => {
                text::choose("kind", text, &EnsembleKind::ALL, EnsembleKind::name).map(Value::Kind)
            }
            Domain::Degrees => degrees::read(self, text, &mut notes).map(Value::Degrees),
            Domain::Columns => columns(text).map(Value::Columns),
        };
        Ok(Import { changes: vec![(self, value.map_err(|reason| self.refuse(reason))?)], notes })
    }
}

/// A matrix in a preset or a sweep. No flag reaches it there, so it has no guesses to settle.
fn embedded_matrix(text: &str) -> Result<Import> {
    let reading = Reading::of(&[Source::of_text(text)], &Choices::default())?;
    let mut import = reading.ensemble()?;
    // This is how presets are saved.
    let is_plain = text.chars().all(|c| c.is_ascii_digit() || "[],; ".contains(c));
    import.notes.truncate(if is_plain { 0 } else { 1 });
    if reading.has_more_checks_than_bits() {
        import
            .notes
            .push(Note::warning("the matrix has more checks than bits; each of its rows must be a check"));
    }
    Ok(import)
}

/// Whether `text` is one of the words that stand in place of a number.
pub(super) fn is_word_for_number(text: &str) -> bool {
    is_unlimited(text) || is_absent(text)
}

fn is_absent(text: &str) -> bool {
    ["none", "off"].iter().any(|name| name.eq_ignore_ascii_case(text.trim()))
}

fn is_unlimited(text: &str) -> bool {
    ["unlimited", "infinity", "inf", "∞"].iter().any(|name| name.eq_ignore_ascii_case(text.trim()))
}

/// A whole number from 1 to `max`. A refusal ends with the `other_way`.
fn count(text: &str, max: u64, other_way: &str) -> Result<Value, String> {
    number::whole(text, 1, max).map(Value::Whole).map_err(|reason| format!("{reason}; {other_way}"))
}

fn without_unit<'a>(text: &'a str, unit: &str) -> &'a str {
    let text = text.trim();
    match text.split_at_checked(text.len().saturating_sub(unit.len())) {
        Some((number, ending)) if ending.eq_ignore_ascii_case(unit) => number,
        _ => text,
    }
}

/// The range is checked here too, so that the message can quote the number as it was typed.
fn real(domain: Domain, text: &str) -> Result<Value, String> {
    let value = Value::Real(number::real(text)?);
    if domain.contains(&value) {
        Ok(value)
    } else {
        Err(format!("{} is outside {}", text::quoted(text), domain.describe()))
    }
}

/// Columns counted from 1, singly or as ranges with both ends: `1:2, 5` or `1-2`.
pub fn columns(list: &str) -> Result<Vec<usize>, String> {
    let list: String = list.chars().map(text::plain).collect();
    let list = list.split(':').map(str::trim).collect::<Vec<_>>().join(":");
    let column = |text: &str| number::whole(text, 1, MAX_ENTRIES as u64).map(|column| column as usize);
    let mut columns = Vec::new();
    for item in list.split([',', ';', ' ', '[', ']']).filter(|item| !["", "none"].contains(item)) {
        let ends = item.split_once([':', '-']).filter(|_| number::real(item).is_err());
        let (first, last) = ends.unwrap_or((item, item));
        let range = column(first)?..=column(last)?;
        if range.is_empty() {
            return Err(format!("the range {} must run upwards", text::quoted(item)));
        }
        columns.extend(range);
        if columns.len() > MAX_ENTRIES {
            return Err(format!("more than {MAX_ENTRIES} columns"));
        }
    }
    Ok(columns)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_may_be_ranges() {
        for list in ["1:3,7", "[1 : 3 7]", "1-3; 7", "1\u{2013}2 3:3 7"] {
            assert_eq!(columns(list), Ok(vec![1, 2, 3, 7]), "{list}");
        }
        let cases = [("3:1", "upwards"), ("0:1", "outside 1"), ("1:2:7", "not a number"), ("1:", "missing")];
        for (list, cause) in cases {
            assert!(columns(list).unwrap_err().contains(cause), "{list}");
        }
    }
}

//! Reads a setting's values for a sweep: `dv=3..9`, `puncture=0,0.3` or `puncture=0..0.8:0.1`.

use std::str::FromStr;

use super::values::is_word_for_number;
use crate::{
    analysis::{MAX_POINTS, Variation, combinations},
    model::{Change, Error, Note, Result, Setting, Settings, Value, number, refuse, text},
};

impl Settings {
    /// These settings under every combination of the `variations`, the last of which changes fastest.
    ///
    /// Each is spelt as for `--vary`: `dv=3..9`, `decoder=jcf,cf` or `puncture=0..0.8:0.1`.
    ///
    /// ```
    /// use relaywave::{Search, Settings};
    ///
    /// let points = Settings::default().vary(&["decoder=jcf,cf", "w=2..3"])?;
    /// let found = Search::default().sweep(&points)?;
    /// assert_eq!(found.len(), 4);
    /// assert!(found[0].threshold > found[2].threshold, "joint decoding gains");
    /// # Ok::<(), relaywave::Error>(())
    /// ```
    pub fn vary(&self, variations: &[&str]) -> Result<Vec<Self>> {
        let variations = variations.iter().map(|source| source.parse()).collect::<Result<Vec<_>>>()?;
        combinations(self, &variations)
    }
}

/// Names are read in either case, but papers write W for the window.
pub(super) const CAPITAL_W: &str = "W was read as w, the coupling width; the sliding window is called window";

impl FromStr for Variation {
    type Err = Error;

    fn from_str(source: &str) -> Result<Self> {
        // This is the text that a preset keeps, so it is the one that is read.
        let source = text::printable(source.trim());
        let (name, list) = source.split_once('=').ok_or_else(|| {
            Error::Invalid(format!("{} is not NAME=VALUES, as in dv=3..9", text::quoted(&source)))
        })?;
        let setting: Setting = name.parse()?;
        let (mut choices, mut notes) = (Vec::new(), Vec::new());
        if name.trim() == "W" {
            notes.push(Note::new(CAPITAL_W));
        }
        for item in list.split(separator(list)) {
            choices.extend(read_item(setting, item.trim(), &mut notes)?);
            if choices.len() > MAX_POINTS {
                return Err(Variation::too_many());
            }
        }
        notes.dedup();
        Ok(Self { setting, choices, source, notes })
    }
}

/// Values that hold commas of their own, such as matrices and degree distributions, are separated by bars.
fn separator(list: &str) -> char {
    let has_degrees = list.contains([':', '=', '\\']) && !list.contains("..");
    if has_degrees || list.contains(['|', '[']) { '|' } else { ',' }
}

/// One value, or all those of a range.
fn read_item(setting: Setting, item: &str, notes: &mut Vec<Note>) -> Result<Vec<Vec<Change>>> {
    if setting.spec().domain.is_numeric() && !is_word_for_number(item) {
        if let Some((first, rest)) = item.split_once("..") {
            let numbers = range(first, rest).map_err(Error::Invalid)?;
            return numbers
                .into_iter()
                .map(|number| Ok(vec![(setting, value_of(setting, number)?)]))
                .collect();
        }
        if number::real(item).is_err() && setting.read(item).is_err() {
            let item = text::quoted(item);
            refuse!("{item} is neither a number nor a range such as 2..6");
        }
    }
    if setting == Setting::Protograph {
        check_one_matrix(item).map_err(|reason| setting.refuse(reason))?;
    }
    let import = setting.read(item)?;
    notes.extend(import.notes);
    Ok(vec![import.changes])
}

/// Values meant as a list must not be read as the rows or the components of one.
fn check_one_matrix(item: &str) -> Result<(), &'static str> {
    if !item.contains('[') && item.contains(char::is_alphabetic) {
        return Err("write each matrix out, as in [3 3]|[4 4]; only --protograph takes a file");
    }
    let mut depth = 0;
    for c in item.chars() {
        depth += i32::from(c == '[') - i32::from(c == ']');
        if c == ',' && depth == 0 {
            return Err("separate the matrices to sweep with |, and the components of a chain with a space");
        }
    }
    Ok(())
}

fn range(first: &str, rest: &str) -> Result<Vec<f64>, String> {
    let (last, step) = rest.split_once(':').map_or((rest, None), |(last, step)| (last, Some(step)));
    let (first, last) = (number::real(first)?, number::real(last.trim_start_matches('='))?);
    let step = match step {
        Some(step) => number::real(step)?,
        None if first.fract() == 0.0 && last.fract() == 0.0 => 1.0,
        None => return Err(format!("the range needs a step, as in {first}..{last}:0.01")),
    };
    if step <= 0.0 || last < first {
        return Err("a range runs upwards, by a step above 0".into());
    }
    // Rounding in the quotient must not cost the last value.
    let steps = ((last - first) / step + 1e-9).floor();
    if steps >= MAX_POINTS as f64 {
        return Err(Variation::too_many().to_string());
    }
    if last > 2f64.powi(53) {
        return Err("a range must end below 2^53; list larger values".into());
    }
    let exact = |value: f64| match value {
        _ if value.fract() == 0.0 => value,
        // A range from below 0 passes it with nothing but dust.
        _ if first < 0.0 => number::rounded(value, 12),
        _ => number::tidy(value),
    };
    Ok((0..=steps as u32).map(|index| exact(first + f64::from(index) * step)).collect())
}

fn value_of(setting: Setting, number: f64) -> Result<Value> {
    let domain = setting.spec().domain;
    let refuse =
        |fault: String| Err(setting.refuse(format!("'{}' is {fault}", number::shortest(number))).into());
    let is_whole = domain.is_whole();
    if is_whole && number.fract() != 0.0 {
        return refuse("not a whole number".into());
    }
    if is_whole && number < 0.0 {
        return refuse("below 0".into());
    }
    let value = if is_whole { Value::Whole(number as u64) } else { Value::Real(number) };
    if domain.contains(&value) { Ok(value) } else { refuse(format!("outside {}", domain.describe())) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_and_ranges_include_both_ends() {
        let values = |source: &str| -> Vec<_> {
            let choices = source.parse::<Variation>().unwrap().choices;
            choices.iter().map(|changes| changes[0].1.to_string()).collect()
        };
        assert_eq!(values("dv=3..5,9"), ["3", "4", "5", "9"]);
        assert_eq!(
            values("seed=1700000000000001..1700000000000002"),
            ["1700000000000001", "1700000000000002"]
        );
        assert_eq!(values("EPS=0..0.3:0.1"), ["0", "0.1", "0.2", "0.3"]);
        assert_eq!(values("snr=-0.3..0.1:0.1,2 dB"), ["-0.3", "-0.2", "-0.1", "0", "0.1", "2"]);
        assert_eq!(values("lambda=2:0.5,3:0.5|3:1"), ["2:0.5,3:0.5", "3:1"]);
    }

    #[test]
    fn bad_ranges_are_refused_before_they_are_built() {
        let cases =
            [("e=0..1:1e-300", "at most"), ("e=0..0.5", "step"), ("dv=9..3", "upwards"), ("dv", "NAME=")];
        for (source, cause) in cases {
            assert!(source.parse::<Variation>().unwrap_err().to_string().contains(cause), "{source}");
        }
    }
}

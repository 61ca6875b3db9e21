//! Numbers as people type them. Flags, typed fields and presets all read them here.

use super::text::{plain, quoted};

/// Reads a finite number: `0.5`, `.5`, `1E-5`, `20_000`.
pub fn real(text: &str) -> Result<f64, String> {
    let clean: String = text.chars().map(plain).filter(|&c| c != '_').collect();
    match clean.trim().parse::<f64>() {
        // Adding zero turns -0 into 0.
        Ok(value) if value.is_finite() => Ok(value + 0.0),
        Ok(_) => Err(format!("{} is not a finite number", quoted(text))),
        Err(_) if clean.trim().is_empty() => Err("a number is missing".into()),
        Err(_) if clean.contains(',') && clean.trim().replace(',', "").parse::<f64>().is_ok() => Err(
            format!("{} has a decimal comma or a thousands separator; write 0.52 or 20_000", quoted(text)),
        ),
        Err(_) => Err(format!("{} is not a number", quoted(text))),
    }
}

/// Reads a whole number from `min` to `max`, which may be written `20000.0` or `2e4`.
pub fn whole(text: &str, min: u64, max: u64) -> Result<u64, String> {
    let outside = || format!("{} is outside {min} to {max}", quoted(text));
    // Plain digits are read directly, since a seed can be too large for a float to hold.
    let value = match text.trim().replace('_', "").parse::<u64>() {
        Ok(value) => value,
        Err(_) => match real(text)? {
            value if value.fract() != 0.0 => return Err(format!("{} is not a whole number", quoted(text))),
            value if !(0.0..=2f64.powi(53)).contains(&value) => return Err(outside()),
            value => value as u64,
        },
    };
    if (min..=max).contains(&value) { Ok(value) } else { Err(outside()) }
}

/// Reads a probability.
pub fn share(text: &str) -> Result<f64, String> {
    let value = real(text)?;
    if (0.0..=1.0).contains(&value) { Ok(value) } else { Err(format!("{} is outside 0 to 1", quoted(text))) }
}

/// The shortest text that reads back as `value`.
pub fn shortest(value: f64) -> String {
    if value != 0.0 && !(1e-3..1e16).contains(&value.abs()) {
        format!("{value:e}")
    } else {
        value.to_string()
    }
}

/// Rounds away the binary dust that adding decimal steps leaves.
pub fn tidy(value: f64) -> f64 {
    significant(value, 13)
}

/// Adding zero turns -0 into 0.
pub fn rounded(value: f64, decimals: usize) -> f64 {
    let scale = 10_f64.powi(decimals as i32);
    (value * scale).round() / scale + 0.0
}

/// The text of a value with so many `decimals`. It is never -0.
pub fn fixed(value: f64, decimals: usize) -> String {
    format!("{:.decimals$}", rounded(value, decimals))
}

pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.0$e}", digits - 1).parse().unwrap_or(value)
}

/// A computed e, without the digits that its method cannot vouch for.
pub fn nine_decimals(value: f64) -> f64 {
    rounded(value, 9)
}

pub fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_reads() {
        for (text, value) in [("1e-5", 1e-5), (".5", 0.5), ("1E\u{2212}5", 1e-5), ("\u{a0}0.5 ", 0.5)] {
            assert_eq!(real(text), Ok(value));
        }
        for text in ["20_000", "20000.0", "2e4", "+20000"] {
            assert_eq!(whole(text, 0, 20_000), Ok(20_000));
        }
        assert_eq!(whole("18446744073709551615", 0, u64::MAX), Ok(u64::MAX));
    }

    #[test]
    fn refusals_name_the_cause() {
        for (text, cause) in
            [("NaN", "finite"), ("1e999", "finite"), ("0,52", "decimal comma"), ("", "missing")]
        {
            assert!(real(text).unwrap_err().contains(cause), "{text}");
        }
        for (text, cause) in [("2.5", "whole"), ("-1", "outside"), ("1e30", "outside"), ("11", "outside")] {
            assert!(whole(text, 0, 10).unwrap_err().contains(cause), "{text}");
        }
    }
}

//! Settings varied over lists and ranges, and their division into shards.

use std::{fmt, str::FromStr};

use crate::model::{Error, Result, Setting, Settings, number, text};

const MAX_POINTS: usize = 100_000;

/// One setting and the values that it takes: `dv=3..9`, `puncture=0,0.3` or `puncture=0..0.8:0.1`.
#[derive(Clone, Debug, PartialEq)]
pub struct Variation {
    pub setting: Setting,
    pub values: Vec<String>,
    source: String,
}

impl FromStr for Variation {
    type Err = Error;

    fn from_str(source: &str) -> Result<Self> {
        let (name, list) = source.split_once('=').ok_or_else(|| {
            Error::Invalid(format!("{} is not NAME=VALUES, as in dv=3..9", text::quoted(source)))
        })?;
        let setting: Setting = name.parse()?;
        // Values that hold commas of their own, such as degree distributions, are separated by bars.
        let separator =
            if list.contains(['|', '[']) || list.contains(':') && !list.contains("..") { '|' } else { ',' };
        let mut values = Vec::new();
        for item in list.split(separator).map(str::trim) {
            match item.split_once("..").filter(|_| setting.spec().domain.is_numeric()) {
                Some((first, rest)) => values.extend(range(first, rest).map_err(Error::Invalid)?),
                None if setting.spec().domain.is_numeric() && number::real(item).is_err() => {
                    return Err(Error::Invalid(format!(
                        "{} is neither a number nor a range such as 2..6",
                        text::quoted(item)
                    )));
                }
                None => values.push(item.to_owned()),
            }
            if values.len() > MAX_POINTS {
                return Err(too_many());
            }
        }
        Ok(Self { setting, values, source: text::printable(source.trim()) })
    }
}

fn too_many() -> Error {
    Error::Invalid(format!("a sweep may have at most {MAX_POINTS} points"))
}

fn range(first: &str, rest: &str) -> Result<Vec<String>, String> {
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
    let steps = ((last - first) / step + 1e-9).floor();
    if steps >= MAX_POINTS as f64 {
        return Err(too_many().to_string());
    }
    if last > 2f64.powi(53) {
        return Err("a range must end below 2^53; list larger values".into());
    }
    let exact = |value: f64| if value.fract() == 0.0 { value } else { number::tidy(value) };
    Ok((0..=steps as u32).map(|i| number::shortest(exact(first + f64::from(i) * step))).collect())
}

impl fmt::Display for Variation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source)
    }
}

/// `base` under every combination of the `variations`, the last of which changes fastest.
pub fn combinations(base: &Settings, variations: &[Variation]) -> Result<Vec<Settings>> {
    let varied: Vec<_> = variations.iter().map(|variation| variation.setting).collect();
    Setting::check_together(&varied)?;
    let mut points = vec![base.clone()];
    for (index, &Variation { setting, ref values, .. }) in variations.iter().enumerate() {
        if varied[..index].contains(&setting) {
            return Err(Error::Invalid(format!("{} is varied twice", setting.name())));
        }
        if points.len() * values.len() > MAX_POINTS {
            return Err(too_many());
        }
        // A degree would replace a distribution or a matrix, and quietly sweep another ensemble.
        if setting.spec().domain.is_numeric() && points.iter().any(|point| !point.applies(setting)) {
            return Err(Error::Invalid(format!("this kind of ensemble has no {} to vary", setting.name())));
        }
        let changed = points.iter().flat_map(|point| values.iter().map(|value| point.with(setting, value)));
        points = changed.collect::<Result<_>>()?;
    }
    Ok(points)
}

/// Refuses `variations` of a setting that has no effect on the `result`.
pub fn check_effect(
    variations: &[Variation],
    result: &str,
    has_effect: impl Fn(Setting) -> bool,
) -> Result<()> {
    match variations.iter().find(|variation| !has_effect(variation.setting)) {
        Some(idle) => Err(Error::Invalid(format!("{result} does not depend on {}", idle.setting.name()))),
        None => Ok(()),
    }
}

/// One of `count` interleaved parts of some work, numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub number: u64,
    pub count: u64,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// This shard's items among the first `total`.
    pub fn items(self, total: u64) -> impl Iterator<Item = u64> {
        (self.number - 1..total).step_by(self.count as usize)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(source: &str) -> Result<Self> {
        let parse = || {
            let (number, count) = source.split_once('/').ok_or("write K/N, as in 1/4")?;
            let count = number::whole(count, 1, 1_000_000)?;
            Ok(Self { number: number::whole(number, 1, count)?, count })
        };
        parse().map_err(Error::Invalid)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_and_ranges_include_both_ends() {
        let values = |source: &str| source.parse::<Variation>().unwrap().values;
        assert_eq!(values("dv=3..5,9"), ["3", "4", "5", "9"]);
        assert_eq!(
            values("seed=1700000000000001..1700000000000002"),
            ["1700000000000001", "1700000000000002"]
        );
        assert_eq!(values("EPS=0..0.3:0.1"), ["0", "0.1", "0.2", "0.3"]);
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

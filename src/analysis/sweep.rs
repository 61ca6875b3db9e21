//! Settings varied over lists of values.

use std::fmt;

use crate::model::{Change, Error, Result, Setting, Settings};

pub const MAX_POINTS: usize = 100_000;

/// One setting and the values that it takes.
#[derive(Clone, Debug, PartialEq)]
pub struct Variation {
    pub setting: Setting,
    /// What each of the values changes.
    pub choices: Vec<Vec<Change>>,
    /// How it was written, as in `dv=3..9`.
    pub source: String,
}

impl Variation {
    pub fn too_many() -> Error {
        Error::Invalid(format!("a sweep may have at most {MAX_POINTS} points"))
    }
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
    for (index, &Variation { setting, ref choices, .. }) in variations.iter().enumerate() {
        if varied[..index].contains(&setting) {
            return Err(Error::Invalid(format!("{} is varied twice", setting.name())));
        }
        if points.len() * choices.len() > MAX_POINTS {
            return Err(Variation::too_many());
        }
        // A degree would replace a distribution or a matrix, and quietly sweep another ensemble.
        if setting.spec().domain.is_numeric() && points.iter().any(|point| !point.applies(setting)) {
            return Err(Error::Invalid(format!("this kind of ensemble has no {} to vary", setting.name())));
        }
        let changed =
            points.iter().flat_map(|point| choices.iter().map(|changes| point.changed(changes.clone())));
        points = changed.collect::<Result<_, _>>()?;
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

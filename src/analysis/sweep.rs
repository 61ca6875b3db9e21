//! Settings varied over lists of values.

use std::fmt;

use crate::model::{Change, EnsembleKind, Error, Note, Result, Role, Setting, Settings, Value, Work, refuse};

pub const MAX_POINTS: usize = 100_000;

/// One setting and the values that it takes.
#[derive(Clone, Debug, PartialEq)]
pub struct Variation {
    pub setting: Setting,
    /// What each of the values changes.
    pub choices: Vec<Vec<Change>>,
    /// How it was written, as in `dv=3..9`.
    pub source: String,
    /// How it was understood, where that may surprise.
    pub notes: Vec<Note>,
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
///
/// A point differs from `base` only in what is varied. A variation that would change more is refused.
pub fn combinations(base: &Settings, variations: &[Variation]) -> Result<Vec<Settings>> {
    let varied: Vec<_> = variations.iter().map(|variation| variation.setting).collect();
    Setting::check_together(&varied)?;
    let mut count = 1;
    for (index, variation) in variations.iter().enumerate() {
        let name = variation.setting.name();
        match varied[..index].iter().find(|earlier| earlier.is_same_as(variation.setting)) {
            Some(&earlier) if earlier == variation.setting => {
                refuse!("{name} is varied twice");
            }
            Some(earlier) => {
                refuse!("{} and {name} say the same; vary only one", earlier.name());
            }
            None => {}
        }
        check_keeps_ensemble(base, variation, &varied)?;
        count = variation.choices.len().saturating_mul(count);
        if count > MAX_POINTS {
            return Err(Variation::too_many());
        }
    }

    let points = (0..count).map(|index| point(base, variations, index)).collect::<Result<Vec<_>>>()?;
    match varied.into_iter().find(|&setting| is_idle_at_all(setting, &points)) {
        None => Ok(points),
        Some(idle) if idle.is_of_noise() || matches!(idle, Setting::WindowIter | Setting::MaxIter) => {
            Err(Error::Invalid(points[0].why_idle(idle)))
        }
        Some(idle) => Err(nothing_to_vary(idle)),
    }
}

/// Refuses a `variation` that would give up the ensemble, and sweep the default degrees in its place.
fn check_keeps_ensemble(base: &Settings, variation: &Variation, varied: &[Setting]) -> Result<()> {
    let kind = base.ensemble().kind();
    match variation.setting {
        Setting::Dv | Setting::Dc if kind != EnsembleKind::Regular => Err(nothing_to_vary(variation.setting)),
        Setting::Lambda | Setting::Rho if kind == EnsembleKind::Protograph => {
            let is_whole_ensemble = varied.contains(&Setting::Lambda) && varied.contains(&Setting::Rho);
            if is_whole_ensemble { Ok(()) } else { Err(nothing_to_vary(variation.setting)) }
        }
        Setting::Ensemble => {
            let kind = if varied.contains(&Setting::Protograph) {
                EnsembleKind::Protograph
            } else if varied.contains(&Setting::Lambda) || varied.contains(&Setting::Rho) {
                EnsembleKind::Irregular
            } else {
                kind
            };
            let converts = variation.choices.iter().flatten().any(|(_, value)| *value != Value::Kind(kind));
            if converts && kind != EnsembleKind::Regular {
                refuse!("only a regular ensemble can be varied into another kind");
            }
            Ok(())
        }
        _ => Ok(()),
    }
}

fn nothing_to_vary(setting: Setting) -> Error {
    Error::Invalid(format!("this kind of ensemble has no {} to vary", setting.name()))
}

/// The combination of that `index`, whose digits choose a value of each variation.
fn point(base: &Settings, variations: &[Variation], mut index: usize) -> Result<Settings> {
    let mut changes: Vec<Change> = Vec::new();
    for Variation { choices, .. } in variations.iter().rev() {
        changes.extend(choices[index % choices.len()].iter().cloned());
        index /= choices.len();
    }
    // A new matrix would send every column.
    let changes_it = |wanted: Setting| changes.iter().any(|&(setting, _)| setting == wanted);
    if changes_it(Setting::Protograph) && !changes_it(Setting::PuncturedColumns) {
        changes
            .extend(base.value(Setting::PuncturedColumns).map(|unsent| (Setting::PuncturedColumns, unsent)));
    }
    // A conversion starts from the varied degrees, and the unsent columns are those of the final matrix.
    changes.sort_by_key(|(setting, _)| match setting {
        Setting::Ensemble => 1,
        Setting::PuncturedColumns => 2,
        _ => 0,
    });
    Ok(base.changed(changes)?)
}

/// The first of the `points` that has a use for a `setting` which is idle in their `base`, and is not varied.
pub fn user_of_idle<'a>(
    setting: Setting,
    base: &Settings,
    variations: &[Variation],
    points: &'a [Settings],
) -> Option<&'a Settings> {
    let is_varied = variations.iter().any(|variation| variation.setting.is_same_as(setting));
    let is_idle = base.role(setting) == Role::Idle && !is_varied;
    points.iter().find(|point| is_idle && point.applies(setting))
}

pub fn is_idle_at_all(setting: Setting, points: &[Settings]) -> bool {
    points.iter().all(|point| point.role(setting) == Role::Idle)
}

/// Refuses `variations` of a setting that has no effect on the `work` of their `points`.
pub fn check_effect(variations: &[Variation], points: &[Settings], work: Work) -> Result<()> {
    let result = match work {
        Work::SampledFrames | Work::FileFrames => "this simulation",
        _ => work.noun(),
    };
    match variations.iter().find(|variation| !work.uses(variation.setting, points)) {
        Some(idle) => Err(Error::Invalid(format!("{result} does not depend on {}", idle.setting.name()))),
        None => Ok(()),
    }
}

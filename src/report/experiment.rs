//! A preset, the flags that override it, and the variations of both.

use std::path::PathBuf;

use anyhow::Result;

use super::unused::note_on;
use crate::{
    analysis::{Variation, combinations, is_idle_at_all},
    files::{Given, Preset, Store},
    model::{Change, Error, Method, Note, Setting, Settings, Value, Work, title},
};

/// What the flags say.
#[derive(Default)]
pub struct Overrides {
    pub changes: Vec<Change>,
    /// The settings that have a flag. A file of matrices can change others too.
    pub given: Vec<Setting>,
    /// How the values were understood.
    pub notes: Vec<Note>,
    pub matrix: Option<Given>,
    /// Whether that matrix held shifts.
    pub has_shifts: bool,
}

/// What a command varies.
#[derive(Clone, Copy)]
pub enum Vary<'a> {
    Just(&'a [Variation]),
    /// These if there are any, and else the preset's sweep.
    OrSweep(&'a [Variation]),
}

pub struct Resolved {
    pub preset: Preset,
    pub variations: Vec<Variation>,
    /// The preset's settings under every combination of the variations.
    pub points: Vec<Settings>,
    /// How the input was understood, where that may surprise.
    pub notes: Vec<Note>,
    /// The text of `--protograph`.
    pub matrix: Option<Given>,
    /// The files that were read, which no output may replace.
    pub inputs: Vec<PathBuf>,
}

impl Vary<'_> {
    pub const NOTHING: Self = Self::Just(&[]);
}

pub fn resolve(preset: Option<&str>, overrides: &Overrides, work: Work, vary: Vary) -> Result<Resolved> {
    let (preset, file) = preset.map(|name| Store::locate().find(name)).transpose()?.unwrap_or_default();
    let attempt = |stand_in| apply(preset.clone(), overrides, stand_in, work, vary);
    // Settings are checked as a whole, but one that the command has no use for must not refuse its work.
    let mut resolved = attempt(None).or_else(|refusal| {
        let without_unused = |stand_in: Change| {
            let (setting, resolved) = (stand_in.0, attempt(Some(stand_in)).ok()?);
            (!work.uses(setting, &resolved.points)).then_some(resolved)
        };
        stand_ins().into_iter().find_map(without_unused).ok_or(refusal)
    })?;
    resolved.inputs.extend(file);
    Ok(resolved)
}

/// For each setting that can be at odds with others, a value that never is.
fn stand_ins() -> [Change; 3] {
    [
        // The exact method takes no window, and its populations must fit in memory.
        (Setting::Method, Value::Method(Method::Matched)),
        // So must a chain of protographs.
        (Setting::HalfLength, Value::Whole(0)),
        // An Eb/N0 needs a rate above 0.
        (Setting::Sigma, Value::Real(1.0)),
    ]
}

/// The `stand_in` takes the place of what the `preset` or the `overrides` say of its setting.
fn apply(
    mut preset: Preset,
    overrides: &Overrides,
    stand_in: Option<Change>,
    work: Work,
    vary: Vary,
) -> Result<Resolved> {
    let (Vary::Just(varied) | Vary::OrSweep(varied)) = vary;
    let mut notes = std::mem::take(&mut preset.doubts);
    if matches!(vary, Vary::OrSweep([]))
        && let Some(start) = preset.swept_from.take()
    {
        if !start.agrees_on(Work::Threshold, &preset.settings) {
            notes.push(Note::new(format!(
                "the preset's sweep starts from {}, as it did in the explorer",
                title::of(&start)
            )));
        }
        // Even where they agree, only the start has the values that the sweep brings into use.
        preset.settings = start;
    }
    let mut changes: Vec<_> = overrides.changes.iter().chain(&stand_in).cloned().collect();
    if work == Work::FileFrames && needs_other_rate(&preset.settings, &changes, varied) {
        let of_rate_half = [(Setting::Dv, 3), (Setting::Dc, 6), (Setting::Width, 1)];
        changes.extend(of_rate_half.map(|(setting, value)| (setting, Value::Whole(value))));
    }
    let settings = overridden(&preset.settings, &changes, varied)?;
    notes.extend(overrides.notes.clone());
    if work != Work::FileFrames {
        notes.extend(lost_from_matrix(&preset.settings, &settings, overrides).map(Note::new));
    }

    // A sweep that the explorer has begun is a record, which flags do not change.
    if preset.swept_from.is_none() {
        preset
            .sweep
            .retain(|variation| !overrides.given.iter().any(|given| given.is_same_as(variation.setting)));
    }
    let had_sweep = !preset.sweep.is_empty();
    if settings == preset.settings {
        // They may still differ in idle values, which a variation can bring into use.
        preset.settings = settings;
    } else {
        preset.change(settings);
    }
    let variations = match vary {
        Vary::OrSweep([]) if had_sweep && preset.sweep.is_empty() => {
            notes.push(Note::new("the preset's sweep does not fit this ensemble, and is left out"));
            Vec::new()
        }
        Vary::OrSweep([]) => preset.sweep.clone(),
        _ => varied.to_vec(),
    };
    notes.extend(variations.iter().flat_map(|variation| variation.notes.clone()));
    let points = combinations(&preset.settings, &variations)?;
    let mut unused = Vec::new();
    for &setting in &overrides.given {
        let is_unused = !work.uses(setting, &points);
        // A reason that comes from the stand-in would puzzle the user, who never gave that.
        match why_idle(setting, &variations, &points).filter(|_| stand_in.is_none() || !is_unused) {
            Some(reason) => notes.push(Note::new(reason)),
            None if is_unused => unused.push(setting),
            None => {}
        }
    }
    notes.extend(note_on(&unused, work));
    let inputs = overrides.matrix.iter().flat_map(Given::files).collect();
    Ok(Resolved { preset, variations, points, notes, matrix: overrides.matrix.clone(), inputs })
}

/// Until the file of a code is read, an Eb/N0 goes by the rate of the unused ensemble. That does no harm, unless the
/// rate is below 0, or an erasure channel is varied in and keeps the e that follows from it.
fn needs_other_rate(settings: &Settings, changes: &[Change], varied: &[Variation]) -> bool {
    let is_varied = |setting| varied.iter().any(|variation| variation.setting == setting);
    let mut levels = changes.iter().map(|&(setting, _)| setting).chain([settings.given_level()]);
    let has_rate = || overridden(settings, changes, varied).is_ok_and(|own| own.rate() > 0.0);
    (is_varied(Setting::Ebn0) || levels.any(|level| level == Setting::Ebn0))
        && (is_varied(Setting::Channel) || !has_rate())
}

/// `settings` with the `changes` of the flags.
fn overridden(settings: &Settings, changes: &[Change], varied: &[Variation]) -> Result<Settings, Error> {
    settings.changed(changes.to_vec()).or_else(|refusal| {
        // Unsent columns need their matrix, and a large matrix a short chain. A σ needs its channel.
        // Each may come from --vary.
        let completes = |variation: &&Variation| {
            matches!(variation.setting, Setting::Protograph | Setting::Channel)
                || variation.setting.is_length()
        };
        let is_noisy =
            |(_, value): &Change| matches!(value, Value::Channel(channel) if channel.noisy().is_some());
        let first_choices = varied.iter().filter(completes).flat_map(|variation| {
            let noisy = variation.choices.iter().find(|changes| changes.iter().any(is_noisy));
            noisy.unwrap_or(&variation.choices[0]).clone()
        });
        settings.changed(first_choices.chain(changes.to_vec())).map_err(|_| refusal.into())
    })
}

/// What went with a preset's matrix when a flag replaced it.
fn lost_from_matrix(before: &Settings, after: &Settings, overrides: &Overrides) -> Option<&'static str> {
    let was_punctured = !before.value(Setting::PuncturedColumns)?.is_empty();
    match after.value(Setting::PuncturedColumns) {
        None => Some("degrees replace the preset's matrix"),
        Some(unsent)
            if unsent.is_empty()
                && was_punctured
                && !overrides.given.contains(&Setting::PuncturedColumns) =>
        {
            Some("the preset's unsent columns went with its matrix; --punctured-columns gives new ones")
        }
        Some(_) => None,
    }
}

/// Why the flag of `setting` reaches none of the `points`, if it does not.
fn why_idle(setting: Setting, variations: &[Variation], points: &[Settings]) -> Option<String> {
    let mut varied = variations.iter().map(|variation| variation.setting);
    if let Some(varied) = varied.find(|&varied| varied.is_same_as(setting) || varied.replaces(setting)) {
        return Some(format!(
            "the varied {} takes the place of the {} that was given",
            varied.name(),
            setting.name()
        ));
    }
    is_idle_at_all(setting, points).then(|| points[0].why_idle(setting))
}

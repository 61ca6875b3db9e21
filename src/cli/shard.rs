//! Marks the results of a shard, so that `merge` can tell what belongs together.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::reporter::{Format, Reporter};
use crate::{
    analysis::Shard,
    files::{Digest, checkpoint::Identity},
    finite::Code,
    model::{Role, Setting, Settings, Work},
    report::Record,
};

/// The settings that the first release had. Its digests list them whatever their values. A later setting
/// counts only where it is neither at its default nor implied by these, so adding one parts no shards.
const FIRST_SETTINGS: [Setting; 17] = {
    use Setting::*;
    [
        Channel,
        Epsilon,
        Puncture,
        Ensemble,
        Dv,
        Dc,
        Lambda,
        Rho,
        Protograph,
        PuncturedColumns,
        HalfLength,
        Width,
        Decoder,
        MaxIter,
        Target,
        Variables,
        Seed,
    ]
};

/// The fields that a shard adds to each of its records.
#[derive(Clone, Serialize, Deserialize)]
pub struct Stamp {
    pub shard: String,
    /// A digest of the command as it was given.
    pub job: String,
    /// The same, with all that plays no part put back to its default. The first release lacks it.
    pub work: Option<String>,
    /// The record's place among the `rows` of the whole job, from 0.
    pub row: u64,
    pub rows: u64,
}

impl Stamp {
    pub const FIELDS: [&str; 5] = ["shard", "job", "work", "row", "rows"];
}

/// A whole command, of which a shard does a part.
pub struct Job<'a> {
    pub points: &'a [Settings],
    pub work: Work,
    /// The command and its own flags, as text that stays the same from release to release.
    pub flags: String,
    /// The same with those that play no part at their defaults.
    pub flags_that_matter: String,
    /// A code from a file.
    pub code: Option<&'a Code>,
}

impl Job<'_> {
    pub fn stamp(&self, shard: Shard) -> Stamp {
        let uses = |setting| self.work.uses(setting, self.points);
        Stamp {
            shard: shard.to_string(),
            job: self.digest(&self.flags, |setting| FIRST_SETTINGS.contains(&setting) || uses(setting)),
            work: Some(self.digest(&self.flags_that_matter, uses)),
            row: 0,
            rows: self.points.len() as u64,
        }
    }

    /// That of a checkpoint. It also depends on the named `flags`, which must include all that shape the progress.
    pub fn identity(&self, flags: &[(&str, String)]) -> Identity {
        let uses = |setting| self.work.uses(setting, self.points);
        let mut outline: BTreeMap<_, _> =
            flags.iter().map(|(name, value)| (name.to_string(), value.clone())).collect();
        let digest = self
            .digest(&flags.iter().map(|(name, value)| format!("{name} {value};")).collect::<String>(), uses);
        for &setting in
            Setting::ALL.iter().filter(|&&setting| uses(setting) && setting != Setting::HalfLength)
        {
            let stated = |point: &Settings| {
                point.get(setting).filter(|_| setting.is_length() || point.role(setting) == Role::Stated)
            };
            let mut ends: Vec<_> = [self.points.first(), self.points.last()]
                .into_iter()
                .filter_map(|end| stated(end?))
                .collect();
            ends.dedup();
            outline.extend((!ends.is_empty()).then(|| (setting.name().into(), ends.join(" to "))));
        }
        Identity { digest, outline }
    }

    /// Of the settings that do not `count`, it takes the defaults.
    fn digest(&self, flags: &str, counts: impl Fn(Setting) -> bool) -> String {
        let mut digest = Digest::default();
        digest.add(flags.as_bytes());
        // Asking whether a setting counts goes through all points, so it is done once.
        let settings: Vec<_> =
            Setting::ALL.iter().map(|&setting| (setting, counts(setting), setting.default_value())).collect();
        for point in self.points {
            for &(setting, counts, ref default) in &settings {
                let value = if counts { point.value(setting) } else { default.clone() };
                // The last digits of an e that follows from a σ may differ between machines.
                let is_listed = match FIRST_SETTINGS.contains(&setting) {
                    true => setting != Setting::Epsilon || point.given_level() == setting,
                    false => value != *default && point.role(setting) == Role::Stated,
                };
                if let Some(value) = value.filter(|_| is_listed) {
                    digest.add(format!(";{}={value}", setting.name()).as_bytes());
                }
            }
        }
        if let Some(code) = self.code {
            digest.add_code(code);
        }
        digest.to_string()
    }
}

/// Only a shard has a `stamp`.
pub fn stamped(record: Record, stamp: Option<&Stamp>, row: u64) -> Record {
    match stamp {
        Some(stamp) => record.and(json!(Stamp { row, ..stamp.clone() })),
        None => record,
    }
}

/// A shard is meant for `merge`, which reads JSON.
pub fn reporter(reporter: Reporter, shard: Option<Shard>) -> Reporter {
    Reporter { format: reporter.format.or(shard.map(|_| Format::Json)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::settings;

    #[test]
    fn a_later_setting_counts_only_off_its_default() {
        let digest = |changes: &str, knows_gain: bool| {
            let points = [settings(&format!("channel=gaussian & {changes}"))];
            let (flags, flags_that_matter) = Default::default();
            let job = Job { points: &points, work: Work::Run, flags, flags_that_matter, code: None };
            job.digest("", |setting| knows_gain || setting != Setting::Gain)
        };
        assert_eq!(digest("gain=1", true), digest("gain=1", false));
        assert_ne!(digest("gain=2", true), digest("gain=2", false));
    }

    #[test]
    fn whether_a_setting_plays_a_part_is_not_asked_for_each_point() {
        let (points, asked) = (vec![Settings::default(); 100], std::cell::Cell::new(0));
        let (flags, flags_that_matter) = Default::default();
        let job = Job { points: &points, work: Work::Run, flags, flags_that_matter, code: None };
        job.digest("", |_| asked.replace(asked.get() + 1) > 0);
        assert_eq!(asked.get(), Setting::ALL.len());
    }
}

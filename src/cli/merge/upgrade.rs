//! Gives the shards of an earlier release the fields that came later.

use serde_json::{Value, json};

use super::Part;
use crate::{
    model::{Setting, Settings},
    report::{Fields, OF_WINDOW},
};

pub fn fill_in_later_fields(parts: &mut [Part]) {
    let defaults = defaults_of_listed_fields(parts);
    for (_, record) in parts.iter_mut().flat_map(|part| &mut part.records) {
        if defaults.contains_key(Setting::Positions.name()) {
            add_positions(record);
        }
        for (name, default) in &defaults {
            record.entry(name).or_insert_with(|| default.clone());
        }
    }
}

/// A shard of an earlier release lacks the settings that came later, and was made with their defaults. So it had
/// no window, and lacks the results of one too.
fn defaults_of_listed_fields(parts: &[Part]) -> Fields {
    let default = |&setting: &Setting| (setting.name(), json!(Settings::default().value(setting)));
    // The results of an erasure channel have no fields of noise in any release.
    let of_every_channel = Setting::ALL.iter().filter(|setting| !setting.is_of_noise());
    let defaults = of_every_channel.map(default).chain(OF_WINDOW.map(|name| (name, Value::Null)));
    let is_listed = |name: &str| parts.iter().any(|part| part.records[0].1.contains_key(name));
    defaults.filter(|(name, _)| is_listed(name)).map(|(name, value)| (name.into(), value)).collect()
}

/// A shard of an earlier release gives the length of its chain only as L.
fn add_positions(record: &mut Fields) {
    let half_length = record.get(Setting::HalfLength.name()).and_then(Value::as_u64);
    let positions = half_length.map(|half_length| half_length.saturating_mul(2).saturating_add(1));
    record.entry(Setting::Positions.name()).or_insert(json!(positions));
}

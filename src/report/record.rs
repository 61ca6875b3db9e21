//! The fields of every result. Scripts rely on these names: add, but never rename or remove.

use serde_json::{Map, Value, json};

use crate::model::{Setting, Settings};

pub type Record = Map<String, Value>;

/// The results that are null without a window.
pub const OF_WINDOW: [&str; 5] = ["latency", "latency_symbols", "first_miss", "misses", "shortfall"];

pub fn fields(object: Value) -> Record {
    if let Value::Object(record) = object { record } else { Record::new() }
}

/// Says that the output which holds `record` lacks some of what was asked for.
pub fn mark_partial(record: &mut Record) {
    record.insert("partial".into(), true.into());
}

/// Says that the work of `record` itself was cut short.
pub fn mark_interrupted(record: &mut Record) {
    record.insert("interrupted".into(), true.into());
    mark_partial(record);
}

/// `results` after the `wanted` settings, of which those that do not apply are null. An erasure channel's
/// results have no fields of noise at all.
pub fn after_settings(settings: &Settings, wanted: impl Fn(Setting) -> bool, results: Value) -> Record {
    let field = |setting: Setting| (setting.name().to_owned(), json!(settings.value(setting)));
    Setting::ALL
        .iter()
        .copied()
        .filter(|&setting| wanted(setting) && (settings.is_noisy() || !setting.is_of_noise()))
        .map(field)
        .chain(fields(results))
        .collect()
}

/// Each record with null for the fields that only others have, as shards of two releases or two kinds of channel may.
pub fn with_same_fields(
    records: impl Iterator<Item = Record> + Clone,
) -> impl Iterator<Item = Record> + Clone {
    let blank: Record = records.clone().flatten().map(|(name, _)| (name, Value::Null)).collect();
    records.map(move |record| {
        if record.keys().eq(blank.keys()) {
            record
        } else {
            blank.clone().into_iter().chain(record).collect()
        }
    })
}

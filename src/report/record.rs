//! The fields of every result. Scripts rely on these names: add, but never rename or remove.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::{
    finite::Tally,
    model::{
        Error, Result, Setting, Settings, Work, {self},
    },
};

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

/// The settings with which `record` begins. Those that it lacks have their defaults.
pub fn settings(record: &Record) -> Result<Settings> {
    let mut changes = Vec::new();
    // The kind of ensemble follows from the other fields, and so do the dB.
    let follows = |setting: &Setting| matches!(setting, Setting::Ensemble | Setting::Snr | Setting::Ebn0);
    for &setting in Setting::ALL.iter().filter(|setting| !follows(setting)) {
        let text = match record.get(setting.name()) {
            Some(Value::Null) if setting == Setting::MaxIter => model::Value::Unlimited.to_string(),
            Some(Value::Null) if setting == Setting::CodeIter => model::Value::Absent.to_string(),
            None | Some(Value::Null) => continue,
            Some(Value::String(text)) => text.clone(),
            Some(number) => number.to_string(),
        };
        changes.extend(setting.read(&text)?.changes);
    }
    Ok(Settings::default().changed(changes)?)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CodeOrigin {
    Sampled,
    File,
    /// A file that is cut into positions, since some point of the simulation has a window.
    FileInPositions,
}

/// Of the code's bits, so many are `transmitted` before random puncturing.
pub fn simulation(settings: &Settings, origin: CodeOrigin, transmitted: usize, details: Value) -> Record {
    let work = if origin == CodeOrigin::Sampled { Work::SampledFrames } else { Work::Frames };
    let is_listed = |setting| {
        work.uses(setting, [settings])
            || (setting == Setting::Positions && origin == CodeOrigin::FileInPositions)
    };
    let mut record = after_settings(settings, is_listed, details);
    let symbols = settings.latency_symbols(transmitted);
    record.extend(fields(json!({ "latency": settings.latency(), "latency_symbols": symbols })));
    record
}

/// A [`Tally`] under the names that results give its counts.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Tally")]
struct Counts {
    frames: u64,
    frame_errors: u64,
    #[serde(rename = "erased_bits")]
    bit_errors: u64,
    #[serde(rename = "erased_bits_squared")]
    bit_errors_squared: u64,
    wrong_bits: u64,
}

/// The counts, and the rates that follow from them for a code of `n` bits.
pub fn tally(tally: Tally, n: usize) -> Record {
    let (frames, bits) = (tally.frame_error_rate(), tally.error_rate_of_bits(n));
    let mut record = fields(Counts::serialize(&tally, serde_json::value::Serializer).unwrap_or_default());
    record.extend(fields(json!({
        "fer": frames.map(|frames| frames.rate),
        "fer_interval": frames.map(|frames| frames.interval),
        "bit_erasure_rate": bits.map(|bits| bits.rate),
        "bit_erasure_rate_interval": bits.map(|bits| bits.interval),
    })));
    record
}

/// The counts that [`tally`] wrote.
pub fn counts(record: &Record) -> Result<Tally> {
    Counts::deserialize(record).map_err(|error| Error::Invalid(format!("a result is damaged: {error}")))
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

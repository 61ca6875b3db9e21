//! An answer as fields, for JSON, CSV and tables. Scripts rely on their names: add, but never rename or remove.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::Caveat;
use crate::model::{Note, Setting, Settings};

pub type Fields = Map<String, Value>;

/// The results that are null without a window.
pub const OF_WINDOW: [&str; 5] = ["latency", "latency_symbols", "first_miss", "misses", "shortfall"];

#[derive(Clone, Debug, Default)]
pub struct Record {
    pub fields: Fields,
    /// How the input was understood.
    pub notes: Vec<Note>,
    pub caveats: Vec<Caveat>,
    /// These decide which columns a table needs.
    pub is_noisy: bool,
    pub has_window: bool,
}

impl From<Value> for Record {
    fn from(object: Value) -> Self {
        Self {
            fields: if let Value::Object(fields) = object { fields } else { Fields::new() },
            ..Self::default()
        }
    }
}

impl Serialize for Record {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.fields.serialize(serializer)
    }
}

impl Record {
    /// `results` after the settings that are `listed`, of which those that do not apply are null. An erasure
    /// channel's results have no fields of noise at all.
    pub fn new(settings: &Settings, is_listed: impl Fn(Setting) -> bool, results: Value) -> Self {
        let (is_noisy, has_window) = (settings.is_noisy(), settings.window().is_some());
        let listed = Setting::ALL
            .iter()
            .filter(|&&setting| is_listed(setting) && (is_noisy || !setting.is_of_noise()));
        let fields = listed.map(|&setting| (setting.name().into(), json!(settings.value(setting)))).collect();
        Self { fields, is_noisy, has_window, ..Self::default() }.and(results)
    }

    /// A field that it has already keeps its place.
    pub fn and(mut self, more: impl Into<Self>) -> Self {
        self.fields.extend(more.into().fields);
        self
    }

    pub fn with_caveats(self, caveats: Vec<Caveat>) -> Self {
        Self { caveats, ..self }
    }

    /// Says that the output which holds it lacks some of what was asked for.
    pub fn partial_unless(mut self, is_whole: bool) -> Self {
        if !is_whole {
            self.fields.insert("partial".into(), true.into());
            let is_said =
                matches!(self.caveats.last(), Some(Caveat::Interrupted | Caveat::InterruptedCounts));
            self.caveats.extend((!is_said).then_some(Caveat::Partial));
        }
        self
    }

    /// Says that its own work was cut short.
    pub fn interrupted_unless(mut self, is_whole: bool) -> Self {
        if !is_whole {
            self.fields.insert("interrupted".into(), true.into());
            self.caveats.push(Caveat::Interrupted);
        }
        self.partial_unless(is_whole)
    }

    /// Adds the field `note`: the `notes` on the input, the caveats that no other field shows, and last the warnings.
    pub fn noted(mut self, notes: &[Note]) -> Self {
        self.notes.extend_from_slice(notes);
        self.notes.extend(self.caveats.extract_if(.., |caveat| !caveat.has_field()).map(Note::new));
        self.notes.sort_by_key(Note::is_warning);
        for note in &mut self.notes {
            // It may quote a title, in which those words must not pass for the start of a warning.
            note.text = note.text.replace(&format!("; {}", Note::WARNING), &format!(", {}", Note::WARNING));
        }
        if !self.notes.is_empty() {
            self.fields.insert("note".into(), Note::joined(&self.notes).into());
        }
        self
    }
}

/// Each record with null for the fields that only others have, as shards of two releases or two kinds of channel may.
pub fn with_same_fields(
    records: impl Iterator<Item = Record> + Clone,
) -> impl Iterator<Item = Record> + Clone {
    let all = records.clone().flat_map(|record| record.fields);
    let blank: Fields = all.map(|(name, _)| (name, Value::Null)).collect();
    records.map(move |mut record| {
        if !record.fields.keys().eq(blank.keys()) {
            record.fields = blank.clone().into_iter().chain(record.fields).collect();
        }
        record
    })
}

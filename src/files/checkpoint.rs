//! The progress of a long job, as text: a line with the format's version, one that says which job it is, one for
//! each piece of progress, and a checksum of those. The lines between the first and the last are RON.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::Digest;
use crate::model::text::quoted;

const HEADING: &str = "relaywave checkpoint ";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Identity {
    /// Of all that the results depend on. It alone decides.
    pub digest: String,
    /// The flags and the settings by name, to tell how two jobs differ.
    pub outline: BTreeMap<String, String>,
}

impl Identity {
    /// The entry of the outline that says what is computed.
    pub const KIND: &str = "the work";
}

pub fn write<T: Serialize>(job: &Identity, progress: &[T]) -> Result<String, ron::Error> {
    let mut lines = vec![format!("{HEADING}{VERSION}"), ron::to_string(job)?];
    for piece in progress {
        lines.push(ron::to_string(piece)?);
    }
    lines.push(checksum(&lines));
    Ok(lines.join("\n") + "\n")
}

/// The progress that `text` holds for this `job`, or why it holds none.
pub fn read<T: DeserializeOwned>(text: &str, job: &Identity) -> Result<Vec<T>, String> {
    let lines: Vec<_> = text.lines().collect();
    let version =
        lines.first().and_then(|first| first.strip_prefix(HEADING)).ok_or("it is not a checkpoint")?;
    if version.parse().is_ok_and(|version: u32| version > VERSION) {
        return Err(format!("it has format {version}, of a later relaywave; this one reads {VERSION}"));
    }
    let damaged = |cause: &dyn std::fmt::Display| format!("the checkpoint is damaged ({cause})");
    let (identity, progress) = match &lines[..] {
        [_, identity, progress @ .., last] if *last == checksum(&lines[..lines.len() - 1]) => {
            (identity, progress)
        }
        _ => return Err(damaged(&"it was cut short or changed, and its checksum does not match")),
    };
    let stored: Identity = ron::from_str(identity).map_err(|error| damaged(&error))?;
    if stored.digest != job.digest {
        return Err(format!("the checkpoint is of other settings ({})", difference(&stored, job)));
    }
    progress.iter().map(|piece| ron::from_str(piece).map_err(|error| damaged(&error))).collect()
}

fn checksum(lines: &[impl AsRef<str>]) -> String {
    let mut digest = Digest::default();
    for line in lines {
        digest.add(line.as_ref().as_bytes());
        digest.add(b"\n");
    }
    format!("checksum {digest}")
}

fn difference(stored: &Identity, job: &Identity) -> String {
    let differs = |name: &&str| stored.outline.get(*name) != job.outline.get(*name);
    let mut names = [Identity::KIND]
        .into_iter()
        .chain(job.outline.keys().chain(stored.outline.keys()).map(String::as_str));
    let Some(name) = names.find(differs) else {
        return "the varied values, their order or the code differ".into();
    };
    let [there, here] =
        [stored, job].map(|of| of.outline.get(name).map_or("not set".into(), |value| quoted(value)));
    format!("{name} is {there} there, and {here} here")
}

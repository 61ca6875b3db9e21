//! Saves a preset, unless that would lose something.

use std::{fs, path::Path};

use anyhow::Result;

use super::contents::{MAX_MIB, Preset};
use crate::files::{cannot_write, write_atomically};

impl Preset {
    pub fn save(&self, path: &Path) -> Result<()> {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).map_err(|cause| cannot_write(folder, cause))?;
        }
        if Self::is_from_newer_version(path) {
            return Err(cannot_write(path, "it is from a newer version of relaywave"));
        }
        let text = self.to_ron();
        if text.len() as u64 > MAX_MIB << 20 {
            return Err(cannot_write(path, format!("it would pass the limit of {MAX_MIB} MiB")));
        }
        write_atomically(path, text.as_bytes())
    }
}

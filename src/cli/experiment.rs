//! The arguments that say which settings a command is about.

use anyhow::Result;
use clap::Args;

use super::setting_flags::SettingFlags;
use crate::{
    model::Work,
    report::{Resolved, Vary, resolve},
};

#[derive(Args)]
pub struct Experiment {
    /// A built-in or saved preset, or its path; flags override it
    pub preset: Option<String>,
    #[command(flatten)]
    pub flags: SettingFlags,
}

impl Experiment {
    pub fn resolve(&self, work: Work, vary: Vary) -> Result<Resolved> {
        resolve(self.preset.as_deref(), &self.flags.read()?, work, vary)
    }
}

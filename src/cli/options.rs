//! Flags that several commands share.

use std::path::Path;

use anyhow::Result;
use clap::Args;

use super::reporter::warn;
use crate::{analysis::Search, model::number};

/// Reads a whole number in any spelling that a setting would take.
pub fn whole(min: u64, max: u64) -> impl Fn(&str) -> Result<u64, String> + Clone {
    move |text| number::whole(text, min, max)
}

/// Whether unfinished work may be drawn to `path`. It never replaces a figure, which may be a whole one.
pub fn may_draw_partly(path: &Path) -> bool {
    let exists = path.exists();
    if exists {
        warn(format!("{} is left as it was", path.display()));
    }
    !exists
}

#[derive(Args)]
pub struct Threads {
    /// Threads to use [default: one for each core]
    ///
    /// The results do not depend on it.
    #[arg(long, value_name = "N", value_parser = whole(1, 1024))]
    threads: Option<u64>,
}

impl Threads {
    pub fn start(&self) -> Result<()> {
        Ok(rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0) as usize).build_global()?)
    }
}

#[derive(Args, Clone, Copy)]
pub struct JumpFlag {
    /// Make no jumps
    ///
    /// Otherwise the iterations in which steady waves only travel are jumped over.
    #[arg(long)]
    pub every_iteration: bool,
}

#[derive(Args)]
pub struct SearchFlags {
    /// The widest bracket of e
    #[arg(long, value_name = "E", default_value = "1e-6", value_parser = number::real)]
    pub tolerance: f64,
    /// Predict the threshold, and do not confirm it
    #[arg(long)]
    pub estimate: bool,
    #[command(flatten)]
    pub jumps: JumpFlag,
    #[command(flatten)]
    threads: Threads,
}

impl SearchFlags {
    pub fn start(&self) -> Result<Search> {
        self.threads.start()?;
        self.search()
    }

    pub fn search(&self) -> Result<Search> {
        Ok(Search::default()
            .tolerance(self.tolerance)?
            .estimate(self.estimate)
            .every_iteration(self.jumps.every_iteration))
    }

    /// The flags that shape the results, as text that stays the same from release to release.
    pub fn identity(&self) -> String {
        format!("tolerance {} estimate {}", self.tolerance, self.estimate)
    }

    /// The [`identity`](Self::identity) of the defaults.
    pub const DEFAULT_IDENTITY: &str = "tolerance 0.000001 estimate false";
}

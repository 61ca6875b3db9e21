//! `--checkpoint`: keeps a job's progress in a file, and goes on from it.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use clap::Args;
use serde::Serialize;

use super::{
    interrupt::{Ended, watch},
    invalid,
    reporter::warn,
};
use crate::{
    analysis::Watcher,
    files::{
        checkpoint::{self, Identity},
        is_same_file, is_written_in_place, read_text, write_atomically,
    },
    model::refuse,
    report::Resumable,
};

const KEEP_EVERY: Duration = Duration::from_secs(1);
/// The pause after a write is at least this many times as long as that was, so writing takes under 2% of the time.
const PAUSE_PER_WRITE: u32 = 50;
const MAX_MIB: u64 = 256;

#[derive(Args)]
pub struct CheckpointFlag {
    /// Keep the progress here, and go on from it
    ///
    /// After any kill, the same command prints what an uninterrupted one would.
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
}

impl CheckpointFlag {
    /// [Watches](watch) the `work` on a `job`. The checkpoint must be none of the command's other `files`.
    pub fn watch<J: Resumable, T: Send + 'static>(
        &self,
        job: &Arc<J>,
        identity: impl FnOnce() -> Identity,
        files: &[PathBuf],
        work: impl FnOnce(&J, &dyn Watcher) -> T + Send + 'static,
    ) -> Result<Ended<T>> {
        let shared = job.clone();
        let work = move |watcher: &dyn Watcher| work(&shared, watcher);
        let Some(path) = &self.checkpoint else { return watch(work, || ()) };
        check_path(path, files)?;
        let mut keeper = Keeper::resume(&**job, identity(), path)?;
        let ended = watch(work, || {
            if Instant::now() >= keeper.due {
                keeper.write_or_warn(&job.progress());
            }
        });
        let progress = job.progress();
        keeper.write_or_warn(&progress);
        if progress.is_empty() {
            // The job was refused or stopped at once, and the file must not stand in the way of a corrected one.
            _ = keeper.replace(String::new());
        }
        ended
    }
}

fn check_path(path: &Path, files: &[PathBuf]) -> Result<()> {
    let name = path.display();
    if let Some(other) = files.iter().find(|other| is_same_file(path, other)) {
        refuse!("the checkpoint {name} is also {}; choose another name", other.display());
    }
    if path.is_dir() || is_written_in_place(path) {
        refuse!("the checkpoint {name} must be a file of its own, which can be read again");
    }
    Ok(())
}

struct Keeper<'a> {
    path: &'a Path,
    identity: Identity,
    /// What the file holds, unless another job has written to it.
    written: String,
    due: Instant,
    has_warned: bool,
}

impl<'a> Keeper<'a> {
    fn resume(job: &impl Resumable, identity: Identity, path: &'a Path) -> Result<Self> {
        let refuse = |cause: String| {
            invalid(format!("{cause}. It is left as it was: name another file, or remove it"))
        };
        let written = contents(path).map_err(|error| refuse(error.to_string()))?;
        let mut keeper =
            Self { path, identity, written, due: Instant::now() + KEEP_EVERY, has_warned: false };
        if keeper.written.is_empty() {
            // A file that cannot be written is refused before the work, and so is another job that names this one.
            keeper.write(&job.progress())?;
        } else {
            let foreign = || "the checkpoint is damaged (it holds points that the job has not)".into();
            checkpoint::read(&keeper.written, &keeper.identity)
                .and_then(|progress| job.resume(progress).ok_or_else(foreign))
                .map_err(|cause| refuse(format!("{}: {cause}", path.display())))?;
        }
        Ok(keeper)
    }

    fn write(&mut self, progress: &[impl Serialize]) -> Result<()> {
        let started = Instant::now();
        let outcome = self.replace(checkpoint::write(&self.identity, progress)?);
        self.due = Instant::now() + KEEP_EVERY.max(PAUSE_PER_WRITE * started.elapsed());
        outcome
    }

    fn replace(&mut self, text: String) -> Result<()> {
        if text != self.written {
            let found = contents(self.path)?;
            ensure!(
                found.is_empty() || found == self.written,
                "another job has written {}",
                self.path.display()
            );
            write_atomically(self.path, text.as_bytes())?;
            self.written = text;
        }
        Ok(())
    }

    /// A full disk must not end the work, whose result can still be printed.
    fn write_or_warn(&mut self, progress: &[impl Serialize]) {
        if let Err(error) = self.write(progress)
            && !std::mem::replace(&mut self.has_warned, true)
        {
            warn(format!("{error:#}; this job's progress is not being kept"));
        }
    }
}

/// A missing file is as good as an empty one, which `mktemp` makes.
fn contents(path: &Path) -> Result<String> {
    Ok(if path.metadata().is_ok_and(|found| found.len() > 0) {
        read_text(path, MAX_MIB)?
    } else {
        String::new()
    })
}

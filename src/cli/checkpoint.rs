//! `--checkpoint`: keeps a job's progress in a file, and goes on from it.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::{Duration, Instant},
};

use anyhow::Result;
use clap::Args;

use super::{
    interrupt::{Ended, watch},
    invalid,
    reporter::warn,
};
use crate::{
    analysis::Watcher,
    files::{
        checkpoint::{self, Identity},
        is_same_file, read_text, write_atomically,
    },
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
        let identity = identity();
        check_path(path, files)?;
        resume(&**job, &identity, path)?;

        let mut keeper =
            Keeper { path, identity, written: String::new(), due: Instant::now(), has_warned: false };
        // At once, so that another job with the same file is refused.
        keeper.write(&**job)?;
        let ended = watch(work, || {
            if Instant::now() >= keeper.due {
                keeper.write_or_warn(&**job);
            }
        });
        keeper.write_or_warn(&**job);
        ended
    }
}

fn check_path(path: &Path, files: &[PathBuf]) -> Result<()> {
    let name = path.display();
    if let Some(other) = files.iter().find(|other| is_same_file(path, other)) {
        return Err(invalid(format!(
            "the checkpoint {name} is also {}; choose another name",
            other.display()
        )));
    }
    let is_stream = ["/dev/stdout", "/dev/stderr"].iter().any(|stream| is_same_file(path, Path::new(stream)));
    if is_stream || (path.exists() && !path.is_file()) {
        return Err(invalid(format!(
            "the checkpoint {name} must be a file of its own, which can be read again"
        )));
    }
    Ok(())
}

fn resume(job: &impl Resumable, identity: &Identity, path: &Path) -> Result<()> {
    // `mktemp` makes an empty one.
    if !path.metadata().is_ok_and(|found| found.len() > 0) {
        return Ok(());
    }
    let refuse =
        |cause: String| invalid(format!("{cause}. It is left as it was: name another file, or remove it"));
    let text = read_text(path, MAX_MIB).map_err(|error| refuse(error.to_string()))?;
    let resumed = checkpoint::read(&text, identity).and_then(|progress| {
        job.resume(progress)
            .ok_or_else(|| "the checkpoint is damaged (it holds points that the job has not)".into())
    });
    resumed.map_err(|cause| refuse(format!("{}: {cause}", path.display())))
}

struct Keeper<'a> {
    path: &'a Path,
    identity: Identity,
    written: String,
    due: Instant,
    has_warned: bool,
}

impl Keeper<'_> {
    fn write(&mut self, job: &impl Resumable) -> Result<()> {
        let started = Instant::now();
        let text = checkpoint::write(&self.identity, &job.progress())?;
        let outcome =
            if text == self.written { Ok(()) } else { write_atomically(self.path, text.as_bytes()) };
        self.due = Instant::now() + KEEP_EVERY.max(PAUSE_PER_WRITE * started.elapsed());
        outcome.map(|()| self.written = text)
    }

    /// A full disk must not end the work, whose result can still be printed.
    fn write_or_warn(&mut self, job: &impl Resumable) {
        if let Err(error) = self.write(job)
            && !std::mem::replace(&mut self.has_warned, true)
        {
            warn(format!("{error:#}; the checkpoint falls behind"));
        }
    }
}

//! The thread that steps the evolution. It takes the newest job and keeps the newest picture, so no queue grows.

use std::{
    io,
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use super::{
    Job, Snapshot,
    memory::{MEMORY, population_mib},
    playback::Playback,
    slot::Slot,
};
use crate::model::Error;

/// Jobs are numbered, and a snapshot carries the number of the job that it answers.
pub struct Player {
    jobs: Arc<Slot<(u64, Job)>>,
    snapshots: Arc<Slot<(u64, Snapshot)>>,
    assigned: Option<Job>,
    number: u64,
}

impl Player {
    /// `announce` is called when there is a picture to [`take`](Self::take).
    ///
    /// `refuse` is called with a job for which the system gives no memory.
    pub fn start(
        announce: impl Fn() + Send + 'static,
        refuse: impl Fn((Job, Error)) + Send + 'static,
    ) -> io::Result<Self> {
        let player = Self { jobs: Slot::new(), snapshots: Slot::new(), assigned: None, number: 0 };
        let (jobs, snapshots) = (player.jobs.clone(), player.snapshots.clone());
        thread::Builder::new().name("player".into()).spawn(move || {
            let mut current: Option<(u64, Playback)> = None;
            loop {
                let due = current.as_ref().and_then(|(_, playback)| playback.next_tick());
                let patience = due
                    .map_or(Duration::from_secs(3600), |due| due.saturating_duration_since(Instant::now()));
                if let Some((number, job)) = jobs.take(patience, |_| true) {
                    let runs = [&job.settings].into_iter().chain(&job.pinned);
                    match MEMORY.claim_for_screen(population_mib(runs)) {
                        Ok(()) => {
                            current = Some((number, Playback::new(job, current.take().map(|(_, old)| old))))
                        }
                        Err(error) => refuse((job, error)),
                    }
                }
                if let Some((number, playback)) = &mut current
                    && let Some(snapshot) = playback.tick(&|| jobs.is_full())
                    && snapshots.put((*number, snapshot))
                {
                    announce();
                }
            }
        })?;
        Ok(player)
    }

    /// Says whether `job` is a new one.
    pub fn assign(&mut self, job: Job) -> bool {
        let is_new = self.assigned.as_ref() != Some(&job);
        if is_new {
            self.number += 1;
            self.jobs.put((self.number, job.clone()));
            self.assigned = Some(job);
        }
        is_new
    }

    /// The newest picture, after waiting up to `patience` for one of the newest job.
    pub fn take(&self, patience: Duration) -> Option<Snapshot> {
        self.snapshots.take(patience, |&(number, _)| number == self.number).map(|(_, snapshot)| snapshot)
    }
}

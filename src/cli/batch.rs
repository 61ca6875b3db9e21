//! The same computation at many points, on all cores. What is done outlasts a signal, or a fault elsewhere.

use std::sync::Arc;

use anyhow::Result;
use rayon::prelude::*;

use super::interrupt::{check_all_done, supervise};
use crate::{
    analysis::{Unfinished, Watcher},
    model::{Error, Settings},
    report::{Record, record},
};

pub struct Batch<T> {
    /// For each point, its result if that is done.
    pub results: Vec<Option<T>>,
    /// The first point that failed, and why.
    fault: Option<(usize, Error)>,
}

impl<T: Send + 'static> Batch<T> {
    /// `compute` is given each point, and its watcher.
    pub fn run(
        points: &[Settings],
        compute: impl Fn(&Settings, &dyn Watcher) -> Result<T, Unfinished> + Send + Sync + 'static,
    ) -> Result<Self> {
        let mut batch = Self { results: points.iter().map(|_| None).collect(), fault: None };
        let points: Arc<[Settings]> = points.into();
        supervise(
            move |task| {
                points.par_iter().with_max_len(1).enumerate().for_each(|(index, settings)| {
                    if task.may_iterate() {
                        task.report((index, compute(settings, task)));
                    }
                });
                Ok(())
            },
            |(index, outcome)| batch.take(index, outcome),
        )?;
        Ok(batch)
    }

    fn take(&mut self, index: usize, outcome: Result<T, Unfinished>) {
        match outcome {
            Ok(result) => self.results[index] = Some(result),
            Err(Unfinished::Failed(error)) if self.fault.as_ref().is_none_or(|(first, _)| index < *first) => {
                self.fault = Some((index, error));
            }
            Err(_) => {}
        }
    }

    /// The points that are done, by their index.
    pub fn done(&self) -> impl Iterator<Item = (usize, &T)> + Clone {
        self.results.iter().enumerate().filter_map(|(index, result)| Some((index, result.as_ref()?)))
    }

    pub fn has_failed(&self) -> bool {
        self.fault.is_some()
    }

    pub fn is_whole(&self) -> bool {
        self.results.iter().all(Option::is_some)
    }

    /// A record for each point that is done, marked if others are not.
    pub fn records(
        &self,
        record: impl Fn(usize, &T) -> Record + Clone,
    ) -> impl Iterator<Item = Record> + Clone {
        let is_whole = self.is_whole();
        self.done().map(move |(index, result)| {
            let mut record = record(index, result);
            if !is_whole {
                record::mark_partial(&mut record);
            }
            record
        })
    }

    /// The command's error, if not all points are done.
    pub fn verdict(self) -> Result<()> {
        let (done, all) = (self.done().count(), self.results.len());
        match self.fault {
            Some((_, error)) if all == 1 => Err(error.into()),
            Some((index, error)) => {
                Err(anyhow::Error::from(error).context(format!("point {} of {all}", index + 1)))
            }
            None => check_all_done(done, all),
        }
    }
}

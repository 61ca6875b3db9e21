//! The work of `simulate`: each point in turn, with news of its counts as they grow.

use std::path::PathBuf;

use anyhow::Result;

use super::given_code::GivenCode;
use crate::{
    analysis::{Watcher, threshold_of_long_codes},
    cli::interrupt::Task,
    files::{write_alist, write_atomically},
    finite::{Code, Dimension, Simulation, Simulator, Tally},
    model::{Settings, Work},
};

pub struct Counting {
    pub points: Vec<Settings>,
    pub simulation: Simulation,
    /// A code from a file. Without one, codes are sampled.
    pub file: Option<GivenCode>,
    pub write_alist: Option<PathBuf>,
    /// The points whose thresholds are wanted for the plot.
    pub plotted: Vec<usize>,
}

pub enum News {
    /// A step that counts no frames has begun.
    Busy(&'static str),
    Counted(Counted),
    /// A point's index, and its threshold.
    Threshold(usize, f64),
}

/// What has been counted at one point so far.
#[derive(Clone, Copy)]
pub struct Counted {
    pub index: usize,
    pub n: usize,
    pub dimension: Dimension,
    pub transmitted: usize,
    pub tally: Tally,
}

impl Counting {
    /// The points, in runs that share their code.
    pub fn by_code(&self) -> impl Iterator<Item = &[Settings]> {
        self.points.chunk_by(|a, b| self.file.is_some() || a.agrees_on(Work::SampledCode, b))
    }

    pub fn run(&self, task: &Task<News>) -> Result<()> {
        // The first code is about to be sampled anyway.
        for later in self.by_code().skip(1) {
            Simulator::check_sampled(&later[0], &self.simulation)?;
        }
        self.count(task)?;
        // After an interruption too: most take a moment, and the command does not wait for the others.
        for &index in &self.plotted {
            task.report(News::Busy("finding the threshold"));
            if let Some(threshold) = self.threshold(&self.points[index]) {
                task.report(News::Threshold(index, threshold));
            }
        }
        Ok(())
    }

    fn count(&self, task: &Task<News>) -> Result<()> {
        let mut index = 0;
        for points in self.by_code() {
            let code = match &self.file {
                Some(given) => &given.code,
                None => {
                    task.report(News::Busy("sampling the code"));
                    &Code::sample(&points[0])?
                }
            };
            if let Some(path) = &self.write_alist {
                write_atomically(path, write_alist(code).as_bytes())?;
            }
            task.report(News::Busy("finding the code's rank"));
            let simulator = Simulator::new(code, &self.simulation)?.watched_by(task);
            let (n, dimension, transmitted) = (code.n(), simulator.dimension(), code.transmitted());
            for settings in points {
                let report =
                    |tally| task.report(News::Counted(Counted { index, n, dimension, transmitted, tally }));
                report(simulator.run(settings, report)?);
                if !task.may_iterate() {
                    return Ok(());
                }
                index += 1;
            }
        }
        Ok(())
    }

    /// For a code from a file, that of its degree distributions or its base matrix.
    fn threshold(&self, settings: &Settings) -> Option<f64> {
        let ensemble = match &self.file {
            // The file does not say how its positions are coupled.
            Some(_) if settings.window().is_some() => return None,
            Some(given) => given.ensemble()?.apply(settings).ok()?,
            None => settings.clone(),
        };
        threshold_of_long_codes(&ensemble, &()).ok()?
    }
}

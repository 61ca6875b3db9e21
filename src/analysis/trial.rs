//! One run of a search.

use super::{Narrowing, Watched, Watcher};
use crate::{
    analysis::Progress,
    evolution::{Evolution, Outcome},
    model::{Decoder, Settings},
};

/// A run that meets the limit goes on for this many times as long, to show by how much it missed.
const OVERTIME: f64 = 1.5;

/// What a run at one erasure parameter showed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trial {
    pub epsilon: f64,
    pub outcome: Outcome,
    /// The iterations that it takes to decode, with the fraction that makes them a smooth function of e.
    pub iterations: Option<f64>,
    pub wave_speed: Option<f64>,
    /// Whether it came to rest only just short of the target.
    pub is_near_miss: bool,
}

impl Trial {
    pub fn decoded(&self) -> bool {
        self.outcome == Outcome::Decoded
    }
}

/// Makes runs for as long as its watcher allows.
#[derive(Clone, Copy)]
pub(super) struct Runner<'a> {
    pub watcher: &'a dyn Watcher,
    pub every_iteration: bool,
}

impl Runner<'_> {
    pub fn trial(&self, settings: &Settings, epsilon: f64) -> Watched<Trial> {
        let mut run = self.start(settings, epsilon)?;
        if settings.window().is_some() {
            let missed_by = self.first_miss(&mut run)?.map(|site| run.worst_residual(site..site + 1));
            let outcome = if missed_by.is_some() { Outcome::Stuck } else { Outcome::Decoded };
            let is_near_miss = missed_by.is_some_and(|residual| residual < 2.0 * settings.target());
            return Ok(Trial { epsilon, outcome, iterations: None, wave_speed: None, is_near_miss });
        }
        let outcome = self.finish(&mut run)?;
        let is_near_miss = outcome == Outcome::Stuck && run.residual() < 2.0 * settings.target();
        let wave_speed = run.wave_speed();

        let overtime = OVERTIME * settings.max_iter() as f64;
        if outcome == Outcome::IterationLimit
            && run.iterations_needed().is_none_or(|needed| needed < overtime)
        {
            run.raise_limit(overtime as u64);
            self.finish(&mut run)?;
        }
        let iterations = run.iterations_needed().filter(|_| run.outcome() == Some(Outcome::Decoded));
        Ok(Trial { epsilon, outcome, iterations, wave_speed, is_near_miss })
    }

    pub fn decodes(&self, settings: &Settings, epsilon: f64) -> Watched<bool> {
        let mut run = self.start(settings, epsilon)?;
        // Without a window nothing misses, and the run comes to its outcome.
        self.first_miss(&mut run)?;
        Ok(run.outcome() == Some(Outcome::Decoded))
    }

    pub fn start(&self, settings: &Settings, epsilon: f64) -> Watched<Evolution> {
        let settings = cheapest(settings.edit().epsilon(epsilon).build()?)?;
        Ok(Evolution::new(&settings).every_iteration(self.every_iteration))
    }

    /// Slides the window of `run` until a site misses the target, or to the end.
    pub fn first_miss(&self, run: &mut Evolution) -> Watched<Option<usize>> {
        run_while(run, self.watcher, |run| run.first_miss().is_none())?;
        Ok(run.first_miss())
    }

    pub fn finish(&self, run: &mut Evolution) -> Watched<Outcome> {
        run_while(run, self.watcher, |_| true)?;
        // It has its outcome by now.
        Ok(run.finish())
    }

    pub fn narrowed(&self, estimate: Option<f64>, decodes: Option<f64>, fails: Option<f64>) {
        self.watcher.hear(Progress::Narrowed(Narrowing { estimate, decodes, fails }));
    }
}

/// [`Evolution::finish`], for as long as the `watcher` allows and the run `is_wanted`.
pub fn run_while(
    run: &mut Evolution,
    watcher: &dyn Watcher,
    is_wanted: impl Fn(&Evolution) -> bool,
) -> Watched<()> {
    while run.outcome().is_none() && is_wanted(run) {
        watcher.check()?;
        run.leap();
    }
    Ok(())
}

/// Whether a run decodes at the `settings`' own e.
pub fn decodes(settings: &Settings, watcher: &dyn Watcher) -> Watched<bool> {
    Runner { watcher, every_iteration: false }.decodes(settings, settings.epsilon())
}

/// Where A and B are never heard alone, `jcf` succeeds exactly when the cheaper `cf` does.
pub(super) fn cheapest(settings: Settings) -> Watched<Settings> {
    let [_, only_a, only_b, ..] = settings.distribution().probabilities();
    if settings.decoder() == Decoder::Jcf && only_a + only_b == 0.0 {
        return Ok(settings.edit().decoder(Decoder::Cf).build()?);
    }
    Ok(settings)
}

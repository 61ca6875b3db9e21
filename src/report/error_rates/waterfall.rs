//! A curve of error rates that chooses its own points, down the waterfall.

use super::{Counting, ErrorReport};
use crate::{
    analysis::{
        Diverted, Progress, Watched, Watcher, bisect, evenly_down, scan_down, threshold_of_long_codes,
    },
    finite::{Code, Simulation},
    model::{Error, Result, Settings, Value, number},
};

/// Sampling and decoding cannot be interrupted, so a code is kept to a fraction of a second.
const MAX_EDGES: f64 = 3e6;
/// Each e gets frames until so many have failed, or about so many edges have been decoded.
const ERRORS: u64 = 100;
const EDGES_AT_EACH: f64 = 1e9;
const MAX_POINTS: usize = 24;
/// The waterfall is looked for with one group of frames at a time, first in steps and then by halving one.
const PROBE_FRAMES: u64 = 64;
const SCAN_STEPS: u32 = 16;
const HALVINGS: u32 = 5;
/// About so many points lie between the e at which all of a probe fails and that at which none does.
const POINTS_ON_SLOPE: f64 = 4.0;
/// In noise an edge takes far more memory and time.
const MAX_SOFT_EDGES: f64 = 1e6;
const SOFT_EDGES_AT_EACH: f64 = 3e7;
const LEAST_SOFT_FRAMES: u64 = 32;
/// A waterfall in noise falls over some steps of this many dB, over the root of M.
const SOFT_STEP: f64 = 10.0;

pub fn sample_to_watch(settings: &Settings) -> Result<Code> {
    let most = if settings.is_noisy() { MAX_SOFT_EDGES } else { MAX_EDGES };
    match Code::sampled_edges(settings) {
        edges if edges <= most => Code::sample(settings),
        edges => Err(Error::Invalid(format!(
            "A real code of {edges:.0} edges is too large to watch: lower M or L."
        ))),
    }
}

/// What `simulate` must be given to count the same.
#[derive(Clone)]
pub struct Levels {
    /// Of the settings' gauge, from the worst channel on. They are a `step` apart.
    pub readings: Vec<f64>,
    pub step: f64,
    pub simulation: Simulation,
}

/// Goes down in e until no frame fails. The report is shown `so_far` as it grows.
pub fn waterfall(
    settings: &Settings,
    watcher: &dyn Watcher,
    so_far: &(dyn Fn(ErrorReport, &Levels) + Sync),
) -> Watched<(ErrorReport, Levels)> {
    let code = sample_to_watch(settings)?;
    let threshold = threshold_of_long_codes(settings, watcher)?;
    let Plan { step, multiples, max_frames } = if settings.is_noisy() {
        Plan::in_noise(settings, threshold)
    } else {
        Plan::probed(&code, settings, watcher)
    }?;
    let readings: Vec<_> =
        multiples.into_iter().map(|multiple| number::tidy(f64::from(multiple) * step)).collect();
    let at = |&reading| settings.changed([(settings.gauge().setting(), Value::Real(reading))]).ok();
    let points: Vec<_> = readings.iter().map_while(at).collect();
    let simulation = Simulation::default().max_frames(max_frames).max_errors(ERRORS);

    let counting = Counting::until_clear(&points, simulation.clone(), code, threshold)?;
    let levels = Levels { readings, step, simulation };
    let show = |progress| {
        if let Progress::Share(_) = progress {
            so_far(counting.report(), &levels);
        }
    };
    counting.run(&Diverted(watcher, &show))?;
    watcher.check()?;
    Ok((counting.report(), levels))
}

/// Where to count: at these multiples of a step of the settings' gauge, from the worst channel on.
struct Plan {
    step: f64,
    multiples: Vec<i32>,
    max_frames: u64,
}

impl Plan {
    fn probed(code: &Code, settings: &Settings, watcher: &dyn Watcher) -> Watched<Self> {
        let [clear, hopeless] = slope(code, settings, watcher)?;
        let step = round_down(((hopeless - clear) / POINTS_ON_SLOPE).max(1e-4) * 1.5);
        Ok(Self {
            step,
            multiples: (0..=(hopeless / step).ceil() as i32).rev().take(MAX_POINTS).collect(),
            max_frames: round_down(EDGES_AT_EACH / Code::sampled_edges(settings).max(1e3)) as u64,
        })
    }

    /// Probing would take as long as counting, so it starts at the `threshold`.
    fn in_noise(settings: &Settings, threshold: Option<f64>) -> Watched<Self> {
        let threshold =
            threshold.ok_or_else(|| Error::Invalid("No noise is faint enough for this ensemble.".into()))?;
        let step = round_down(SOFT_STEP / (settings.variables() as f64).sqrt());
        let first = (settings.gauge().read(threshold) / step).floor() as i32;
        let frames = round_down(SOFT_EDGES_AT_EACH / Code::sampled_edges(settings).max(1e3)) as u64;
        Ok(Self {
            step,
            multiples: (first..).take(MAX_POINTS).collect(),
            max_frames: frames.max(LEAST_SOFT_FRAMES),
        })
    }
}

/// About where frames begin to fail, and where all do.
fn slope(code: &Code, settings: &Settings, watcher: &dyn Watcher) -> Watched<[f64; 2]> {
    let probe = Simulation::default().max_frames(PROBE_FRAMES);
    let failures = |epsilon: f64| -> Watched<u64> {
        watcher.check()?;
        Ok(probe.run(code, &settings.edit().epsilon(epsilon).build()?)?.frame_errors)
    };
    let hopeless = edge_below(1.0, |epsilon| Ok(failures(epsilon)? < PROBE_FRAMES))?.unwrap_or(1.0);
    let clear = edge_below(hopeless, |epsilon| Ok(failures(epsilon)? == 0))?.unwrap_or(0.0);
    Ok([clear, hopeless])
}

/// Going down from `top`, the last e before `is_good` first holds, to a small part of a step.
fn edge_below(top: f64, is_good: impl Fn(f64) -> Watched<bool>) -> Watched<Option<f64>> {
    let steps = evenly_down(SCAN_STEPS).filter(|&epsilon| epsilon <= top);
    let Some(ends) = scan_down(top, steps, &is_good)? else { return Ok(None) };
    let mut halvings = 0..HALVINGS;
    let [_, bad] = bisect(ends, |good, bad| halvings.next().map(|_| good.midpoint(bad)), &is_good)?;
    Ok(Some(bad))
}

/// The largest of 1, 2 and 5 times a power of ten that does not pass `value`.
fn round_down(value: f64) -> f64 {
    let decade = 10_f64.powf(value.log10().floor());
    let factor = [5.0, 2.0].into_iter().find(|factor| factor * decade <= value).unwrap_or(1.0);
    number::tidy(factor * decade)
}

//! A real code for the explorer, and its error rates down the waterfall.

use crate::{
    analysis::{Unfinished, Watcher},
    finite::{Code, Dimension, Simulation, Simulator, Tally},
    model::{Error, Result, Settings, number},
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

pub fn sample(settings: &Settings) -> Result<Code> {
    match Code::sampled_edges(settings) {
        ..=MAX_EDGES => Code::sample(settings),
        edges => Err(Error::Invalid(format!(
            "A real code of {edges:.0} edges is too large to watch: lower M or L."
        ))),
    }
}

/// What has been counted so far. `simulate` gives the same counts for the same limits.
#[derive(Clone, Debug)]
pub struct Waterfall {
    pub n: usize,
    pub transmitted: usize,
    pub dimension: Dimension,
    pub max_errors: u64,
    pub max_frames: u64,
    /// From the largest e down, a `step` apart.
    pub tallies: Vec<(f64, Tally)>,
    pub step: f64,
    pub is_done: bool,
}

impl Waterfall {
    /// Goes down in e until no frame fails. `report` is shown the counts as they grow.
    pub fn count(
        settings: &Settings,
        watcher: &dyn Watcher,
        report: &dyn Fn(&Self),
    ) -> Result<Self, Unfinished> {
        let code = sample(settings)?;
        let [clear, hopeless] = slope(&code, settings, watcher)?;
        let mut waterfall = Self {
            n: code.n(),
            transmitted: code.transmitted(),
            dimension: code.dimension(),
            max_errors: ERRORS,
            max_frames: round_down(EDGES_AT_EACH / Code::sampled_edges(settings).max(1e3)) as u64,
            tallies: Vec::new(),
            step: round_down(((hopeless - clear) / POINTS_ON_SLOPE).max(1e-4) * 1.5),
            is_done: false,
        };
        let simulation = Simulation::default().frames(waterfall.max_frames).errors(ERRORS);
        let simulator = Simulator::new(&code, &simulation)?;
        let top = (hopeless / waterfall.step).ceil() as u32;
        for multiple in (0..=top).rev().take(MAX_POINTS) {
            let epsilon = number::tidy(f64::from(multiple) * waterfall.step);
            let index = waterfall.tallies.len();
            waterfall.tallies.push((epsilon, Tally::default()));
            let tally = simulator.run(&settings.edit().epsilon(epsilon).build()?, |tally| {
                waterfall.tallies[index].1 = tally;
                report(&waterfall);
                watcher.may_iterate()
            })?;
            watcher.check()?;
            waterfall.tallies[index].1 = tally;
            if tally.frame_errors == 0 {
                break;
            }
        }
        Ok(Self { is_done: true, ..waterfall })
    }
}

/// About where frames begin to fail, and where all do.
fn slope(code: &Code, settings: &Settings, watcher: &dyn Watcher) -> Result<[f64; 2], Unfinished> {
    let probe = Simulation::default().frames(PROBE_FRAMES);
    let failures = |epsilon: f64| -> Result<u64, Unfinished> {
        watcher.check()?;
        Ok(probe.run(code, &settings.edit().epsilon(epsilon).build()?)?.frame_errors)
    };
    let hopeless = edge_below(1.0, |epsilon| Ok(failures(epsilon)? < PROBE_FRAMES))?.unwrap_or(1.0);
    let clear = edge_below(hopeless, |epsilon| Ok(failures(epsilon)? == 0))?.unwrap_or(0.0);
    Ok([clear, hopeless])
}

/// Going down from `top`, the last e before `is_good` first holds, to a small part of a step.
fn edge_below(
    top: f64,
    is_good: impl Fn(f64) -> Result<bool, Unfinished>,
) -> Result<Option<f64>, Unfinished> {
    let steps = (0..=SCAN_STEPS).rev().map(|step| f64::from(step) / f64::from(SCAN_STEPS));
    let (mut bad, mut good) = (top, None);
    for epsilon in steps.filter(|&epsilon| epsilon <= top) {
        if is_good(epsilon)? {
            good = Some(epsilon);
            break;
        }
        bad = epsilon;
    }
    let Some(mut good) = good else { return Ok(None) };
    for _ in 0..HALVINGS {
        let middle = good.midpoint(bad);
        if is_good(middle)? { good = middle } else { bad = middle }
    }
    Ok(Some(bad))
}

/// The largest of 1, 2 and 5 times a power of ten that does not pass `value`.
fn round_down(value: f64) -> f64 {
    let decade = 10_f64.powf(value.log10().floor());
    let factor = [5.0, 2.0].into_iter().find(|factor| factor * decade <= value).unwrap_or(1.0);
    number::tidy(factor * decade)
}

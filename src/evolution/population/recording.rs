//! Populations that can be scrubbed. They are too large for checkpoints, so they run once, and what each
//! iteration showed is kept. A copy of this engine is only a place in that record.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, PoisonError},
};

use fearless_simd::Level;

use super::engine::{Populations, Setup};
use crate::{
    evolution::{Signal, engine::Engine},
    model::{Distribution, Settings},
    soft::Radio,
};

/// Past this the oldest iterations are forgotten. Going back to one of them runs the populations again.
const MAX_BYTES: usize = 256 << 20;

/// What one iteration showed of each bit.
struct Still {
    types: Vec<[Distribution; 3]>,
    residuals: Vec<f64>,
    is_moving: bool,
}

impl Still {
    fn of<const C: usize>(populations: &Populations<C>, is_moving: bool) -> Arc<Self> {
        Arc::new(Self {
            types: populations.types.clone().unwrap_or_default(),
            residuals: populations.residuals.clone(),
            is_moving,
        })
    }
}

struct Tape<const C: usize> {
    start: Box<dyn Fn() -> Populations<C> + Send>,
    /// At the last of the `stills`. Starting again drops them first, so that two never take memory at once.
    populations: Option<Populations<C>>,
    forgotten: usize,
    stills: VecDeque<Arc<Still>>,
}

impl<const C: usize> Tape<C> {
    fn at(&mut self, iteration: usize) -> Arc<Still> {
        if iteration < self.forgotten {
            (self.populations, self.forgotten, self.stills) = (None, 0, VecDeque::new());
        }
        let populations = self.populations.get_or_insert_with(&self.start);
        if self.stills.is_empty() {
            self.stills.push_back(Still::of(populations, true));
        }
        let bytes_each = size_of_val(&self.stills[0].types[..]) + size_of_val(&self.stills[0].residuals[..]);
        while self.forgotten + self.stills.len() <= iteration {
            let is_moving = populations.step();
            self.stills.push_back(Still::of(populations, is_moving));
            if (self.stills.len() - 1) * bytes_each > MAX_BYTES {
                self.stills.pop_front();
                self.forgotten += 1;
            }
        }
        self.stills[iteration - self.forgotten].clone()
    }
}

#[derive(Clone)]
pub struct Recording<const C: usize> {
    setup: Arc<Setup<C>>,
    tape: Arc<Mutex<Tape<C>>>,
    iteration: usize,
    now: Arc<Still>,
}

impl<const C: usize> Recording<C> {
    pub fn new(settings: &Settings, radio: Radio, level: Level) -> Self {
        let settings = settings.clone();
        let start = Box::new(move || Populations::new(&settings, radio, level, true));
        let populations = start();
        let (setup, now) = (populations.setup.clone(), Still::of(&populations, true));
        let tape = Tape { start, populations: Some(populations), forgotten: 0, stills: [now.clone()].into() };
        Self { setup, tape: Arc::new(Mutex::new(tape)), iteration: 0, now }
    }
}

impl<const C: usize> Engine for Recording<C> {
    fn step(&mut self) -> bool {
        self.iteration += 1;
        self.now = self.tape.lock().unwrap_or_else(PoisonError::into_inner).at(self.iteration);
        self.now.is_moving
    }

    fn distribution(&self, site: usize, signal: Signal) -> Distribution {
        self.setup.types_at(site, |bit| self.now.types[bit][signal as usize])
    }

    fn residual(&self, site: usize) -> f64 {
        self.setup.residual_at(site, &self.now.residuals)
    }

    fn paths(&self) -> Vec<Vec<usize>> {
        self.setup.wiring.paths()
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.now.types[..])
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}

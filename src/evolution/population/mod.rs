//! Exact evolution in noise, by population dynamics.
//!
//! Each kind of message is a population of posteriors, and each new one is made from randomly drawn old ones.

mod chunk;
mod classes;
mod engine;
mod heard;
mod kernel;
mod node;
#[cfg(test)]
mod plain;
mod protograph;
mod random_chain;
mod recording;
mod sent;
mod standstill;
mod threads;

use fearless_simd::Level;

#[cfg(test)]
pub use self::plain::PlainPopulations;
use self::{engine::Populations, recording::Recording};
use super::engine::Engine;
use crate::{model::Settings, soft::Radio};

pub(super) fn build(settings: &Settings, radio: Radio, level: Level) -> Box<dyn Engine> {
    if settings.decodes_one_bit() {
        Box::new(Populations::<1>::new(settings, radio, level, false))
    } else {
        Box::new(Populations::<3>::new(settings, radio, level, false))
    }
}

/// The same, as an engine whose copies cost nothing.
pub(super) fn recorded(settings: &Settings, radio: Radio, level: Level) -> Box<dyn Engine> {
    if settings.decodes_one_bit() {
        Box::new(Recording::<1>::new(settings, radio, level))
    } else {
        Box::new(Recording::<3>::new(settings, radio, level))
    }
}

//! One frame as a picture shows it: site by site and iteration by iteration, on either kind of channel.

use super::{
    Code, Flooding,
    soft::{SoftFrame, SoftLink},
};
use crate::model::{Decoder, Distribution, Result, Settings};

pub enum WatchedFrame {
    /// It is decoded at once.
    Erased { flooding: Flooding, bits_at_site: usize, decoder: Decoder },
    /// It takes as long as a wave does to watch.
    Noisy(Box<SoftFrame>),
}

impl WatchedFrame {
    /// The frame that a simulation with these settings numbers `frame`, from 0.
    pub fn new(code: &Code, settings: &Settings, frame: u64) -> Result<Self> {
        if let Some(link) = SoftLink::of(code, settings)? {
            return Ok(Self::Noisy(SoftFrame::new(link, frame).into()));
        }
        let (flooding, sites) =
            (Flooding::of_frame(code, settings, frame)?, settings.coupled().sites().count);
        Ok(Self::Erased { bits_at_site: flooding.bits() / sites, flooding, decoder: settings.decoder() })
    }

    /// Decodes up to `iteration` or to the end, while `go_on` allows. Says whether it got there.
    pub fn advance_to(&mut self, iteration: u64, go_on: &mut impl FnMut() -> bool) -> bool {
        let Self::Noisy(frame) = self else { return true };
        while !frame.is_finished() && frame.iterations() < iteration {
            if !go_on() {
                return false;
            }
            frame.step();
        }
        true
    }

    /// Those that are known so far.
    pub fn iterations(&self) -> u64 {
        match self {
            Self::Erased { flooding, .. } => flooding.iterations(),
            Self::Noisy(frame) => frame.iterations(),
        }
    }

    /// The last iteration, once that is known.
    pub fn end(&self) -> Option<u64> {
        Some(self.iterations()).filter(|_| !matches!(self, Self::Noisy(frame) if !frame.is_finished()))
    }

    /// The share of all bits at which the goal is missed.
    pub fn residual(&self, iteration: u64) -> f64 {
        match self {
            Self::Erased { flooding, .. } => flooding.residual(iteration),
            Self::Noisy(frame) => frame.residual(iteration),
        }
    }

    /// The types at `site`, and the share of its bits at which the goal is missed.
    pub fn at(&self, site: usize, iteration: u64) -> (Distribution, f64) {
        match self {
            Self::Erased { flooding, bits_at_site, decoder } => {
                let types = flooding.shares(site * bits_at_site..(site + 1) * bits_at_site, iteration);
                (types, decoder.residual(types))
            }
            Self::Noisy(frame) => frame.at(site, iteration),
        }
    }
}

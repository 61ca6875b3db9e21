//! One frame in noise, decoded as far as it is watched. What each iteration showed at each site is kept.

use fearless_simd::{Level, dispatch, prelude::*};

use super::{
    batch::{Batch, in_either_half, new_batch},
    graph::SoftLink,
    sender::Sent,
};
use crate::{
    model::Distribution,
    soft::{Entropies, LANES, Lanes, total},
};

const MAX_BYTES: usize = 256 << 20;

/// The types at one site, and the share of its bits that are decided wrongly.
#[derive(Clone, Copy)]
struct Still {
    types: [f32; 5],
    wrong: f32,
}

pub struct SoftFrame {
    link: SoftLink,
    /// Until the frame has come to its end.
    batch: Option<Box<dyn Batch>>,
    sites: usize,
    /// Those that have been run, and how the last left each site.
    iterations: u64,
    latest: Vec<Still>,
    /// The same for every `stride`th iteration from 0. When they take too much, every other one is dropped.
    earlier: Vec<Vec<Still>>,
    stride: u64,
}

impl SoftFrame {
    /// The frame that a simulation numbers so, at iteration 0.
    pub fn new(link: SoftLink, frame: u64) -> Self {
        let mut batch = new_batch(Level::new(), &link);
        batch.start(&link, 0, Sent { frame, exchange: None });
        let sites = link.settings.coupled().sites().count;
        let mut new = Self {
            link,
            batch: Some(batch),
            sites,
            iterations: 0,
            latest: Vec::new(),
            earlier: Vec::new(),
            stride: 1,
        };
        new.iterate();
        new
    }

    /// It must not be finished.
    pub fn step(&mut self) {
        if self.iterations.is_multiple_of(self.stride) {
            self.earlier.push(std::mem::take(&mut self.latest));
        }
        if self.earlier.len() * self.sites * size_of::<Still>() > MAX_BYTES {
            self.earlier = std::mem::take(&mut self.earlier).into_iter().step_by(2).collect();
            self.stride *= 2;
        }
        self.iterations += 1;
        self.iterate();
    }

    fn iterate(&mut self) {
        let Some(mut batch) = self.batch.take() else { return };
        let [is_done, ..] = batch.iterate(&self.link);
        self.latest = (0..self.sites).map(|site| self.still(&*batch, site)).collect();
        self.batch = (!is_done).then_some(batch);
    }

    fn still(&self, batch: &dyn Batch, site: usize) -> Still {
        let size = self.link.bits() / self.sites;
        let bits = site * size..(site + 1) * size;
        let beliefs: Vec<_> = bits.clone().map(|bit| batch.belief(bit)).collect();
        let is_one_bit = self.link.settings.decodes_one_bit();
        let entropies = |beliefs: &[[f32; 4]]| {
            dispatch!(Level::new(), simd => {
                // The lanes that are left over hold zeros, which add no entropy.
                let value = |index: usize| Lanes::from_fn(simd, |lane| beliefs.get(lane).map_or(0.0, |belief| belief[index]));
                let terms = if is_one_bit {
                    Entropies::of_bit(simd, [value(0), value(1)])
                } else {
                    Entropies::of_pairs(simd, [value(0), value(1), value(2), value(3)])
                };
                Entropies { sums: terms.map(total), count: beliefs.len() as f64 }
            })
        };
        let types = beliefs.chunks(LANES).map(entropies).sum::<Entropies>().types();
        let wrong: u32 = batch.decided()[bits].iter().map(|&decisions| in_either_half(decisions) & 1).sum();
        Still {
            types: self.link.settings.decoder().sees(types).0.map(|p| p as f32),
            wrong: wrong as f32 / size as f32,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.batch.is_none()
    }

    /// Those that have been run.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// The types at `site`, and the share of wrong decisions there.
    pub fn at(&self, site: usize, iteration: u64) -> (Distribution, f64) {
        let stills = if iteration < self.iterations {
            &self.earlier[(iteration / self.stride) as usize]
        } else {
            &self.latest
        };
        let Still { types, wrong } = stills[site];
        (Distribution(types.map(f64::from)), wrong.into())
    }

    pub fn residual(&self, iteration: u64) -> f64 {
        (0..self.sites).map(|site| self.at(site, iteration).1).sum::<f64>() / self.sites as f64
    }
}

//! Plain ways to a window's threshold and to a design, as baselines.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{
    evolution::{Evolution, LiteralWindow, Outcome},
    model::Settings,
};

/// The largest share from 0 to 1 at which `holds`, to within `tolerance`.
fn bisect(tolerance: f64, holds: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (0.0, 1.0);
    while high - low > tolerance {
        let middle = f64::midpoint(low, high);
        if holds(middle) { low = middle } else { high = middle }
    }
    low
}

pub fn window_threshold(settings: &Settings) -> f64 {
    bisect(1e-6, |epsilon| LiteralWindow::new(&settings.edit().epsilon(epsilon).build().unwrap()).decodes())
}

fn decodes(code: &Settings) -> bool {
    Evolution::new(code).finish() == Outcome::Decoded
}

/// The ensemble of a weight for each degree from 2, and then the mean degree of the checks.
fn ensemble(settings: &Settings, genes: &[f64]) -> Option<Settings> {
    let (&checks, weights) = genes.split_last()?;
    let total: f64 = weights.iter().sum();
    let lambda: Vec<_> = (2..).zip(weights).map(|(degree, weight)| (degree, weight / total)).collect();
    let rho = [(checks as u32, 1.0 - checks.fract()), (checks as u32 + 1, checks.fract())];
    settings.edit().half_length(0).width(1).irregular(&lambda, &rho).build().ok().filter(|_| checks >= 2.0)
}

/// The highest rate that differential evolution finds in so many generations.
pub fn differential_evolution(settings: &Settings, max_degree: usize, generations: usize) -> f64 {
    let (mut random, size) = (Xoshiro256PlusPlus::seed_from_u64(1), 8 * max_degree);
    let rate_above = |genes: &[f64], least: f64| {
        ensemble(settings, genes).filter(|code| code.rate() > least && decodes(code)).map(|code| code.rate())
    };
    let mut population = Vec::new();
    for _ in 0..size {
        let mut genes: Vec<f64> = (1..max_degree).map(|_| random.random()).collect();
        genes.push(random.random_range(2.0..12.0));
        population.push((rate_above(&genes, f64::MIN).unwrap_or(f64::MIN), genes));
    }
    for index in (0..size).cycle().take(size * generations) {
        let [a, b, c] = [(); 3].map(|()| &population[random.random_range(0..size)].1);
        let genes: Vec<_> =
            (0..max_degree).map(|gene| (a[gene] + 0.6 * (b[gene] - c[gene])).max(0.0)).collect();
        if let Some(rate) = rate_above(&genes, population[index].0) {
            population[index] = (rate, genes);
        }
    }
    population.iter().map(|&(rate, _)| rate).fold(f64::MIN, f64::max)
}

/// The highest rate of all chains with dv 3 to 8, dc up to 30 and w 2 to 6, each punctured as far as it decodes.
pub fn every_chain(settings: &Settings) -> f64 {
    let mut best = 0.0_f64;
    for (dv, dc) in (3..=8).flat_map(|dv| (dv + 1..=30).map(move |dc| (dv, dc))) {
        for width in 2..=6 {
            let punctured =
                |share| settings.edit().regular(dv, dc).width(width).puncture(share).build().unwrap();
            if decodes(&punctured(0.0)) {
                best = best.max(punctured(bisect(1e-4, |share| decodes(&punctured(share)))).rate());
            }
        }
    }
    best
}

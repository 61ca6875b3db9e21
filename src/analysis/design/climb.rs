//! The degrees of the bits that give the highest rate with given checks, by an interior-point method.
//!
//! Newton's method finds the least [`Cost`], the goal is given more weight in it, and so on.

use ndarray::Array1;

use super::{
    cost::{Cost, Demands, Point},
    linear::Cholesky,
    path::Recursion,
    quest::Quest,
};
use crate::{
    analysis::Watched,
    model::{Degrees, Form, Polynomial},
};

/// More iterations than this gain too little to design for.
const MOST_ITERATIONS: f64 = 1e5;
/// The goal's weight grows by this factor, after at most so many Newton steps.
const GROWTH: f64 = 4.0;
const MOST_STEPS: usize = 16;
/// Steps end once the next would lower the cost by less than this.
const CENTRED: f64 = 0.05;
/// A step is halved at most so often, and may multiply the iterations by at most so much.
const MOST_HALVINGS: i32 = 12;
const MOST_SLOWING: f64 = 8.0;

/// The checks have two neighbouring degrees. The mean over the edges says which, and in what shares.
fn checks_of_degree(mean: f64) -> Vec<(u32, f64)> {
    let (low, high_share) = (mean.floor() as u32, mean.fract());
    [(low, 1.0 - high_share), (low + 1, high_share)].into_iter().filter(|&(_, share)| share > 0.0).collect()
}

/// Where a climb has come to.
#[derive(Clone, Debug)]
pub struct Summit {
    pub lambda: Vec<(u32, f64)>,
    pub check_degree: f64,
    /// The logarithm of the bits for each check.
    pub height: f64,
}

pub struct Climb<'a> {
    quest: &'a Quest<'a>,
    /// What is received, as an `at_most` form.
    channel: Form,
    degrees: &'a [u32],
    check_degree: f64,
    rho: Polynomial,
    checks_per_edge: f64,
}

impl<'a> Climb<'a> {
    /// The `degrees` of the bits are in ascending order.
    pub fn new(quest: &'a Quest, channel: Form, degrees: &'a [u32], check_degree: f64) -> Option<Self> {
        let checks = Degrees::new(checks_of_degree(check_degree)).ok()?;
        let (rho, checks_per_edge) = (checks.edge_polynomial(), 1.0 / checks.mean());
        Some(Self { quest, channel, degrees, check_degree, rho, checks_per_edge })
    }

    /// Climbs until about the share `accuracy` is left to gain. `None` if nothing decodes.
    pub fn run(&self, accuracy: f64) -> Watched<Option<Summit>> {
        let Some(start) = self.safest() else { return Ok(None) };
        let demands = self.demands();
        let Point { unknowns, .. } = self.ascend(start, &demands, accuracy)?;
        Ok(Some(Summit {
            height: (demands.objective.dot(&unknowns) / self.checks_per_edge).ln(),
            lambda: self.degrees.iter().copied().zip(unknowns).collect(),
            check_degree: self.check_degree,
        }))
    }

    fn for_each_degree(&self, value: impl Fn(u32) -> f64) -> Array1<f64> {
        self.degrees.iter().copied().map(value).collect()
    }

    /// With the checks given, the rate rises with the number of bits for each edge.
    fn demands(&self) -> Demands {
        let share_of = |own: u32| self.for_each_degree(|degree| f64::from(degree == own));
        let mut barriers: Vec<_> = self.degrees.iter().copied().map(share_of).collect();
        let cap = self.quest.design.max_degree_2_share;
        if cap < 1.0 && self.degrees.contains(&2) {
            barriers.push(self.for_each_degree(|degree| (cap - f64::from(degree == 2)) / f64::from(degree)));
        }
        Demands { objective: self.for_each_degree(|degree| 1.0 / f64::from(degree)), barriers }
    }

    /// Nearly all edges have the largest degree. If that does not decode, nothing does.
    fn safest(&self) -> Option<Point> {
        let (&largest, others) = self.degrees.split_last()?;
        let most_of_degree_2 = self.quest.design.max_degree_2_share / f64::from(largest);
        [1e-2, 1e-5].into_iter().find_map(|spread: f64| {
            let share = |degree| {
                if degree == 2 { spread.min(most_of_degree_2) } else { spread / others.len() as f64 }
            };
            let rest = 1.0 - others.iter().copied().map(share).sum::<f64>();
            let unknowns =
                self.for_each_degree(|degree| if degree == largest { rest } else { share(degree) });
            self.try_point(unknowns, self.limit())
        })
    }

    fn ascend(&self, mut point: Point, demands: &Demands, accuracy: f64) -> Watched<Point> {
        let mut held_back = 1.0_f64;
        loop {
            let cost = Cost::new(demands, held_back, self.limit());
            for _ in 0..MOST_STEPS {
                self.quest.watcher.check()?;
                let Some(better) = self.newton_step(&point, &cost) else { break };
                point = better;
            }
            if held_back <= accuracy {
                return Ok(point);
            }
            held_back = (held_back / GROWTH).max(accuracy);
        }
    }

    /// `None` if there is next to nothing to gain.
    fn newton_step(&self, point: &Point, cost: &Cost) -> Option<Point> {
        let slopes = self.recursion(&point.unknowns)?.slopes(&point.path);
        let (gradient, curvature) = cost.slopes(point, slopes);

        // The step keeps the sum of the shares.
        let curvature = Cholesky::of(curvature)?;
        let (free, sideways) = (curvature.solve(&gradient), curvature.solve(&Array1::ones(gradient.len())));
        let step = &sideways * (free.sum() / sideways.sum()) - free;
        let promised = -gradient.dot(&step);
        if promised <= CENTRED {
            return None;
        }

        let (now, limit) = (cost.at(point), self.limit().min(MOST_SLOWING * (point.path.iterations + 1.0)));
        (0..MOST_HALVINGS).map(|halvings| 0.5_f64.powi(halvings)).find_map(|length| {
            let moved = &point.unknowns + &step * length;
            let unknowns = Some(&moved / moved.sum()).filter(|unknowns| cost.allows(unknowns))?;
            let next = self.try_point(unknowns, limit)?;
            (cost.at(&next) < now - 0.01 * length * promised).then_some(next)
        })
    }

    fn limit(&self) -> f64 {
        (self.quest.base.max_iter() as f64).min(MOST_ITERATIONS)
    }

    fn try_point(&self, unknowns: Array1<f64>, limit: f64) -> Option<Point> {
        let path = self.recursion(&unknowns)?.run(limit)?;
        Some(Point { unknowns, path })
    }

    fn recursion<'b>(&'b self, unknowns: &'b Array1<f64>) -> Option<Recursion<'b>> {
        Some(Recursion {
            degrees: self.degrees,
            lambda: unknowns.as_slice()?,
            rho: &self.rho,
            channel: self.channel,
            decoder: self.quest.base.decoder(),
            target: self.quest.base.target(),
        })
    }
}

//! The best degrees of the bits for given checks, by an interior-point method.
//!
//! Newton's method finds the least [`Cost`], the goal is given more weight in it, and so on.

use ndarray::{Array1, s};

use super::{
    Goal,
    cost::{Cost, Demands, Point},
    linear::Cholesky,
    path::Recursion,
    quest::Quest,
};
use crate::{
    analysis::Unfinished,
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
    /// The logarithm of what the goal asks to be high.
    pub height: f64,
}

pub struct Climb<'a> {
    quest: &'a Quest<'a>,
    degrees: &'a [u32],
    check_degree: f64,
    rho: Polynomial,
    checks_per_edge: f64,
}

impl<'a> Climb<'a> {
    /// The `degrees` of the bits are in ascending order.
    pub fn new(quest: &'a Quest, degrees: &'a [u32], check_degree: f64) -> Option<Self> {
        let checks = Degrees::new(checks_of_degree(check_degree)).ok()?;
        let (rho, checks_per_edge) = (checks.edge_polynomial(), 1.0 / checks.mean());
        Some(Self { quest, degrees, check_degree, rho, checks_per_edge })
    }

    /// Climbs until about the share `accuracy` is left to gain. `None` if nothing decodes.
    pub fn run(&self, accuracy: f64) -> Result<Option<Summit>, Unfinished> {
        let (start, demands) = match self.quest.design.goal {
            Goal::Rate => (self.safest(self.quest.base.epsilon()), self.for_rate()),
            Goal::Threshold { rate } => (self.reach_rate(rate, accuracy)?, self.for_threshold(rate)),
        };
        let Some(start) = start else { return Ok(None) };
        let Point { unknowns, .. } = self.ascend(start, &demands, accuracy, |_| false)?;
        let objective = demands.objective.dot(&unknowns);
        Ok(Some(Summit {
            height: if demands.moves_epsilon {
                objective.ln()
            } else {
                (objective / self.checks_per_edge).ln()
            },
            lambda: self.degrees.iter().copied().zip(unknowns).collect(),
            check_degree: self.check_degree,
        }))
    }

    /// The weights of the unknowns in a sum, from those of the degrees and that of e.
    fn weights(&self, of_degree: impl Fn(u32) -> f64, of_epsilon: f64) -> Array1<f64> {
        self.degrees.iter().map(|&degree| of_degree(degree)).chain([of_epsilon]).collect()
    }

    /// With the checks given, the rate rises with the number of bits for each edge.
    fn for_rate(&self) -> Demands {
        let share_of = |own: u32| self.weights(|degree| f64::from(degree == own), 0.0);
        let mut barriers: Vec<_> = self.degrees.iter().copied().map(share_of).collect();
        let cap = self.quest.design.max_degree_2_share;
        if cap < 1.0 && self.degrees.contains(&2) {
            barriers.push(self.weights(|degree| (cap - f64::from(degree == 2)) / f64::from(degree), 0.0));
        }
        Demands {
            objective: self.weights(|degree| 1.0 / f64::from(degree), 0.0),
            barriers,
            moves_epsilon: false,
        }
    }

    fn for_threshold(&self, rate: f64) -> Demands {
        // The shares add up to 1, so they can stand for a constant.
        let below_one = self.weights(|_| 1.0, -1.0);
        let barriers =
            self.for_rate().barriers.into_iter().chain([self.surplus_over(rate), below_one]).collect();
        Demands { objective: self.weights(|_| 0.0, 1.0), barriers, moves_epsilon: true }
    }

    /// The bits for each edge, less those that `rate` needs.
    fn surplus_over(&self, rate: f64) -> Array1<f64> {
        let needed = self.checks_per_edge / (1.0 - rate * (1.0 - self.quest.base.puncture()));
        self.weights(|degree| 1.0 / f64::from(degree) - needed, 0.0)
    }

    /// Nearly all edges have the largest degree. If that does not decode, nothing does.
    fn safest(&self, epsilon: f64) -> Option<Point> {
        let (&largest, others) = self.degrees.split_last()?;
        let most_of_degree_2 = self.quest.design.max_degree_2_share / f64::from(largest);
        [1e-2, 1e-5].into_iter().find_map(|spread: f64| {
            let share = |degree| {
                if degree == 2 { spread.min(most_of_degree_2) } else { spread / others.len() as f64 }
            };
            let rest = 1.0 - others.iter().copied().map(share).sum::<f64>();
            let unknowns =
                self.weights(|degree| if degree == largest { rest } else { share(degree) }, epsilon);
            self.try_point(unknowns, self.limit())
        })
    }

    /// A point of more than this `rate`, at an e whose bound leaves room for it.
    fn reach_rate(&self, rate: f64, accuracy: f64) -> Result<Option<Point>, Unfinished> {
        let (bounds, surplus) = (&self.quest.bounds, self.surplus_over(rate));
        let has_rate = |point: &Point| surplus.dot(&point.unknowns) > 0.0;
        for room in [0.5, 0.9, 0.999] {
            let roomy = bounds.largest_allowing(rate + room * (bounds.peak.1 - rate));
            if let Some(start) = roomy.and_then(|epsilon| self.safest(epsilon.clamp(1e-5, 0.999))) {
                let point = self.ascend(start, &self.for_rate(), accuracy, has_rate)?;
                if has_rate(&point) {
                    return Ok(Some(point));
                }
            }
        }
        Ok(None)
    }

    fn ascend(
        &self,
        mut point: Point,
        demands: &Demands,
        accuracy: f64,
        is_enough: impl Fn(&Point) -> bool,
    ) -> Result<Point, Unfinished> {
        let mut held_back = 1.0_f64;
        loop {
            let cost = Cost::new(demands, held_back, self.limit());
            for _ in 0..MOST_STEPS {
                self.quest.check()?;
                if is_enough(&point) {
                    return Ok(point);
                }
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
        let epsilon = point.unknowns[self.degrees.len()];
        let worsening = if cost.demands.moves_epsilon { self.worsening(epsilon)? } else { [0.0; 4] };
        let slopes = self.recursion(&point.unknowns)?.slopes(&point.path, worsening);
        let (gradient, curvature) = cost.slopes(point, slopes);

        // The step keeps the sum of the shares.
        let (curvature, total) = (Cholesky::of(curvature)?, self.weights(|_| 1.0, 0.0));
        let (free, sideways) = (curvature.solve(&gradient), curvature.solve(&total));
        let step = &sideways * (total.dot(&free) / total.dot(&sideways)) - free;
        let promised = -gradient.dot(&step);

        let (now, limit) = (cost.at(point), self.limit().min(MOST_SLOWING * (point.path.iterations + 1.0)));
        let mut lengths =
            (0..MOST_HALVINGS).map(|halvings| 0.5_f64.powi(halvings)).filter(|_| promised > CENTRED);
        lengths.find_map(|length| {
            let mut unknowns = &point.unknowns + &step * length;
            let sum = total.dot(&unknowns);
            unknowns.slice_mut(s![..-1]).mapv_inplace(|share| share / sum);
            let next = self.try_point(Some(unknowns).filter(|unknowns| cost.allows(unknowns))?, limit)?;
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
        let (&epsilon, lambda) = unknowns.as_slice()?.split_last()?;
        let (channel, target) = (self.channel(epsilon)?, self.quest.base.target());
        Some(Recursion {
            degrees: self.degrees,
            lambda,
            rho: &self.rho,
            channel,
            decoder: self.quest.base.decoder(),
            target,
        })
    }

    fn channel(&self, epsilon: f64) -> Option<Form> {
        Some(self.quest.base.received_at(epsilon).ok()?.at_most())
    }

    /// The slope of the channel against e.
    fn worsening(&self, epsilon: f64) -> Option<Form> {
        let step = 1e-6 * epsilon.min(1.0 - epsilon).max(1e-3);
        let (low, high) = ((epsilon - step).max(0.0), (epsilon + step).min(1.0));
        let (better, worse) = (self.channel(low)?, self.channel(high)?);
        Some(std::array::from_fn(|c| (worse[c] - better[c]) / (high - low)))
    }
}

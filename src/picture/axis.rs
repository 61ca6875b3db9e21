//! An axis: its range, and evenly spaced ticks with their labels.

use crate::model::{Gauge, number};

/// A fitted axis reaches this share of its length beyond the data, at each end.
const MARGIN: f64 = 0.05;

#[derive(Clone, Debug, PartialEq)]
pub enum Spacing {
    Linear,
    /// Linear, with ticks only at whole numbers.
    Whole,
    Log {
        base: f64,
    },
    /// The value 0 stands for the first name, 1 for the second, and so on.
    Names(Vec<String>),
}

/// A value has a place, which is its logarithm on a log axis and else the value itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub name: String,
    /// The name where there is room for only a word.
    pub word: String,
    pub spacing: Spacing,
    /// The places of its ends.
    pub low: f64,
    pub high: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    pub place: f64,
    pub label: String,
}

impl Axis {
    /// A linear axis from 0 to 1.
    pub fn new(name: impl Into<String>, word: impl Into<String>) -> Self {
        Self { name: name.into(), word: word.into(), spacing: Spacing::Linear, low: 0.0, high: 1.0 }
    }

    pub fn epsilon() -> Self {
        Self::new("erasure parameter ε", "ε")
    }

    /// An axis of the channel's e, whose values are readings of the `gauge`.
    pub fn of(gauge: Gauge) -> Self {
        match gauge {
            Gauge::Epsilon => Self::epsilon(),
            _ => Self::new(format!("{} (dB)", gauge.label()), "dB"),
        }
    }

    pub fn spaced(self, spacing: Spacing) -> Self {
        Self { spacing, ..self }
    }

    pub fn between(self, first: f64, last: f64) -> Self {
        Self { low: self.place(first), high: self.place(last), ..self }
    }

    /// Just long enough for `values`, if there are any.
    pub fn fitted(self, values: impl IntoIterator<Item = f64>) -> Self {
        let places: Vec<_> = values.into_iter().map(|value| self.place(value)).collect();
        let ends = places.iter().copied().reduce(f64::min).zip(places.iter().copied().reduce(f64::max));
        let Some((low, high)) = ends else { return self };
        let margin = match self.spacing {
            Spacing::Names(_) => 0.4,
            _ if high > low => (high - low) * MARGIN,
            Spacing::Linear => 0.01,
            Spacing::Whole | Spacing::Log { .. } => 1.0,
        };
        Self { low: low - margin, high: high + margin, ..self }
    }

    /// Keeps the `span` around `centre`, both as shares of its length, but nothing beyond its ends.
    pub fn narrow(&mut self, centre: f64, span: f64) {
        let (start, length) = ((centre - span / 2.0).clamp(0.0, 1.0 - span), self.length());
        self.low += start * length;
        self.high = self.low + span * length;
    }

    pub fn place(&self, value: f64) -> f64 {
        match self.spacing {
            Spacing::Log { base } => value.max(f64::MIN_POSITIVE).log(base),
            _ => value,
        }
    }

    pub fn value(&self, place: f64) -> f64 {
        match self.spacing {
            Spacing::Log { base } => base.powf(place),
            _ => place,
        }
    }

    pub fn length(&self) -> f64 {
        self.high - self.low
    }

    /// How far along the axis `value` lies: 0 at its low end, and 1 at its high one.
    pub fn share(&self, value: f64) -> f64 {
        (self.place(value) - self.low) / self.length()
    }

    /// The round distances between ticks, upwards from the first that gives no more than `most` intervals.
    pub fn steps(&self, most: f64) -> impl Iterator<Item = f64> + use<> {
        let finest = match self.spacing {
            Spacing::Linear => 1e-12,
            Spacing::Log { .. } if self.length() < 2.0 => 1e-12,
            _ => 1.0,
        };
        let least = (self.length() / most.max(1.0)).max(finest);
        let first_decade = least.log10().floor() as i32;
        let decades = (first_decade..first_decade + 4).map(|power| 10_f64.powi(power));
        // The slack keeps rounding from skipping a step.
        decades
            .flat_map(|decade| [decade, 2.0 * decade, 5.0 * decade])
            .filter(move |&step| step >= least * 0.999)
    }

    /// The ticks at the multiples of `step`.
    pub fn ticks(&self, step: f64) -> Vec<Tick> {
        let first = (self.low / step - 1e-9).ceil() as i64;
        let last = (self.high / step + 1e-9).floor() as i64;
        let places = (first..=last).map(|multiple| multiple as f64 * step);
        places.map(|place| Tick { place, label: self.label(place, step) }).collect()
    }

    fn label(&self, place: f64, step: f64) -> String {
        match &self.spacing {
            Spacing::Names(names) => names.get(place.round() as usize).cloned().unwrap_or_default(),
            Spacing::Log { .. } if step < 1.0 => {
                let digits = decimals(step);
                format!("{:.digits$e}", self.value(place))
            }
            Spacing::Log { base } if *base == 10.0 && !(0.0..=3.0).contains(&place) => {
                format!("1e{place:.0}")
            }
            Spacing::Log { .. } => number::shortest(number::tidy(self.value(place))),
            Spacing::Linear | Spacing::Whole => {
                linear_label(place, step, self.high.abs().max(self.low.abs()))
            }
        }
    }
}

/// The decimals that multiples of `step` need.
fn decimals(step: f64) -> usize {
    (-step.log10() - 1e-9).ceil().max(0.0) as usize
}

/// All labels of an axis get the same unit and decimals, which its `step` and its `largest` value decide.
fn linear_label(value: f64, step: f64, largest: f64) -> String {
    if value == 0.0 {
        return "0".into();
    }
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let shortens = |&(size, _): &(f64, &str)| largest >= size.max(1e4) && step >= size / 10.0;
    let (size, unit) = units.into_iter().find(shortens).unwrap_or((1.0, ""));
    let decimals = decimals(step / size);
    format!("{:.decimals$}{unit}", value / size)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(spacing: Spacing, first: f64, last: f64) -> String {
        let axis = Axis::epsilon().spaced(spacing).between(first, last);
        let ticks = axis.ticks(axis.steps(4.0).next().unwrap());
        ticks.into_iter().map(|tick| tick.label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn labels_are_round_short_and_never_alike() {
        assert_eq!(labels(Spacing::Linear, 0.0, 1.0), "0 0.5 1.0");
        assert_eq!(labels(Spacing::Linear, 0.5749, 0.5753), "0.5749 0.5750 0.5751 0.5752 0.5753");
        assert_eq!(labels(Spacing::Whole, 1.9, 4.1), "2 3 4");
        assert_eq!(labels(Spacing::Whole, -1e6, 1e6), "-1.0M -0.5M 0 0.5M 1.0M");
        assert_eq!(labels(Spacing::Whole, 999_990.0, 1e6), "999990 999995 1000000");
        assert_eq!(labels(Spacing::Log { base: 10.0 }, 1e-6, 1.0), "1e-6 1e-4 1e-2 1");
        assert_eq!(labels(Spacing::Log { base: 10.0 }, 0.1, 0.5), "1.0e-1 1.6e-1 2.5e-1 4.0e-1");
        assert_eq!(labels(Spacing::Log { base: 2.0 }, 8.0, 64.0), "8 16 32 64");
    }
}

//! The results of a sweep against one of its settings, with a curve for each value of the others.

use std::collections::HashMap;

use super::{
    Axis, Chart, Hue, Kind, Line, Marker, Point, Series, Spacing,
    naming::{approximation, brief_values, differing, names, shared_title},
};
use crate::{
    evolution::Outcome,
    model::{Domain, Gauge, Setting, Settings, Work, number},
};

/// Values that span at least this ratio may get a log axis.
const LOG_FROM_RATIO: f64 = 8.0;

/// How the points of a sweep fall into curves.
pub struct Curves<'a> {
    points: &'a [&'a Settings],
    /// The setting along the horizontal axis.
    pub against: Setting,
    /// The kind of gauge that suits all of the points.
    measure: Gauge,
    /// Each curve's name, and the indices of its points.
    pub members: Vec<(String, Vec<usize>)>,
}

impl<'a> Curves<'a> {
    pub fn new(points: &'a [&'a Settings], against: Setting) -> Self {
        let mut others = differing(points, Work::Threshold);
        others.retain(|&setting| !setting.is_same_as(against));
        let (mut members, mut index_of) = (Vec::<(String, Vec<usize>)>::new(), HashMap::new());
        for (point, name) in names(points, &others).into_iter().enumerate() {
            let curve = *index_of.entry(name.clone()).or_insert(members.len());
            match members.get_mut(curve) {
                Some((_, indices)) => indices.push(point),
                None => members.push((name, vec![point])),
            }
        }
        Self { points, against, measure: Gauge::shared(points.iter().map(|point| point.gauge())), members }
    }

    /// The first number that varies, or else the first setting that does.
    pub fn usual_axis(points: &[&Settings]) -> Option<Setting> {
        let varied = differing(points, Work::Threshold);
        let is_number = |setting: &Setting| {
            setting.spec().domain.is_numeric() && points.iter().all(|point| point.applies(*setting))
        };
        varied.iter().copied().find(is_number).or(varied.first().copied())
    }

    /// A point without a threshold is left out.
    pub fn of_thresholds(&self, thresholds: &[Option<f64>]) -> Chart {
        let reading =
            |(point, threshold): (&&Settings, &Option<f64>)| Some(self.gauge(point).read((*threshold)?));
        let readings: Vec<_> = self.points.iter().zip(thresholds).map(reading).collect();
        let measure = self.points.first().map_or(Gauge::Epsilon, |first| self.gauge(first));
        let name = if measure.is_in_decibels() { Axis::of(measure).name } else { "ε".into() };
        let y =
            Axis::new(format!("threshold {name}"), "threshold").fitted(readings.iter().flatten().copied());
        self.chart("Thresholds", y, |index| Some((readings[index]?, Kind::Computed)))
    }

    /// For each curve, where its thresholds would lie if all were `epsilon`. The first has the `name`.
    pub fn guides(&self, mut name: String, epsilon: f64) -> Vec<Series> {
        let level = self.of_thresholds(&vec![Some(epsilon); self.points.len()]);
        let guide = |curve: Series| {
            let places = curve.points.iter().map(|point| (point.x, point.y));
            Series::line(std::mem::take(&mut name), Hue::Faint, Line::Guide, places)
        };
        level.series.into_iter().map(guide).collect()
    }

    /// The measure of the thresholds, for the rate of `settings`.
    pub fn gauge(&self, settings: &Settings) -> Gauge {
        self.measure.at_rate_of(settings.gauge())
    }

    /// `runs` holds the outcome of each point, and its iterations.
    pub fn of_runs(&self, runs: &[(Outcome, u64)]) -> Chart {
        let counts: Vec<_> = runs.iter().map(|&(_, iterations)| iterations as f64).collect();
        let is_wide = ratio(&counts).is_some_and(|ratio| ratio >= 100.0);
        let spacing = if is_wide { Spacing::Log { base: 10.0 } } else { Spacing::Whole };
        let y = Axis::new("iterations", "iterations").spaced(spacing).fitted(counts.iter().copied());
        self.chart("Iterations", y, |index| {
            let kind = if runs[index].0 == Outcome::Decoded { Kind::Computed } else { Kind::Failed };
            Some((counts[index], kind))
        })
    }

    fn chart(&self, subject: &str, y: Axis, result: impl Fn(usize) -> Option<(f64, Kind)>) -> Chart {
        let (x, places) = self.across();
        let title = match shared_title(self.points) {
            shared if shared.is_empty() => subject.into(),
            shared => format!("{subject}: {shared}"),
        };

        let mut chart = Chart::new(title, x, y);
        chart.remarks.extend(self.shared_limit().into_iter().chain(approximation(self.points)));
        for (curve, (name, indices)) in self.members.iter().enumerate() {
            let point = |&index: &usize| {
                let (y, kind) = result(index)?;
                Some(Point { kind, ..Point::at(places[index], y) })
            };
            let mut points: Vec<_> = indices.iter().filter_map(point).collect();
            points.sort_by(|a, b| a.x.total_cmp(&b.x));
            let series = Series::markers(name, Hue::Series(curve), Marker::nth(curve), points);
            // There is nothing between two names.
            let is_continuous = self.against.spec().domain.is_numeric();
            chart.series.push(if is_continuous { series.joined(Line::Solid) } else { series });
        }
        chart
    }

    fn shared_limit(&self) -> Option<String> {
        let first = self.points.first()?;
        let mut each_placement = self.points.iter().filter_map(|point| Some(point.window()?.iterations));
        if let Some(iterations) = each_placement.next() {
            let is_shared = each_placement.all(|other| other == iterations);
            return is_shared.then(|| format!("{iterations} iterations at each placement"));
        }
        let is_shared = self.points.iter().all(|point| point.max_iter() == first.max_iter());
        let limit = if first.is_unlimited() {
            "no iteration limit".into()
        } else {
            format!("at most {} iterations", first.max_iter())
        };
        is_shared.then_some(limit)
    }

    /// The horizontal axis, and the value of each point on it.
    pub fn across(&self) -> (Axis, Vec<f64>) {
        let spec = self.against.spec();
        let axis = match self.against {
            Setting::Epsilon => Axis::epsilon(),
            _ => Axis::new(axis_name(self.against), spec.label),
        };
        let number =
            |point: &&Settings| point.value(self.against)?.number().filter(|number| number.is_finite());
        let numbers: Vec<_> = self.points.iter().map(number).collect();
        let (spacing, values) = match numbers.iter().copied().collect::<Option<Vec<_>>>() {
            Some(numbers) => (spacing_of(&numbers, spec.domain), numbers),
            None => by_name(&brief_values(self.points, self.against), &numbers),
        };
        (axis.spaced(spacing).fitted(values.iter().copied()), values)
    }
}

fn axis_name(setting: Setting) -> &'static str {
    match setting {
        Setting::Channel => "channel",
        Setting::Sigma => "deviation of the noise σ",
        Setting::Snr => "Es/N0 (dB)",
        Setting::Ebn0 => "Eb/N0 (dB)",
        Setting::Gain => "gain of B's signal",
        Setting::Phase => "phase between the signals (degrees)",
        Setting::Puncture => "share of bits punctured",
        Setting::Dv => "variable degree dv",
        Setting::Dc => "check degree dc",
        Setting::HalfLength => "half length L",
        Setting::Positions => "positions N",
        Setting::Width => "coupling width w",
        Setting::Window => "positions in the window",
        Setting::WindowIter => "iterations at each placement I",
        Setting::MaxIter => "iteration limit",
        other => other.spec().label,
    }
}

/// The largest of `values` over the smallest, if all are positive.
fn ratio(values: &[f64]) -> Option<f64> {
    let least = values.iter().copied().reduce(f64::min).filter(|&least| least > 0.0)?;
    Some(values.iter().copied().fold(least, f64::max) / least)
}

/// Values that grow by factors, as 8, 16, 32 do, get a log axis.
fn spacing_of(values: &[f64], domain: Domain) -> Spacing {
    if matches!(domain, Domain::Measure { unit, .. } if !unit.is_empty()) {
        return Spacing::Linear;
    }
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.dedup();
    let is_whole = domain.is_whole();
    let linear = if is_whole { Spacing::Whole } else { Spacing::Linear };
    let Some(ratio) = ratio(&sorted).filter(|&ratio| ratio >= LOG_FROM_RATIO && sorted.len() > 2) else {
        return linear;
    };
    let (least, most) = (sorted[0], sorted[sorted.len() - 1]);
    let median = sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2]);
    let off_centre = |share: f64| (share - 0.5).abs();
    if off_centre((median / least).log(ratio)) >= off_centre((median - least) / (most - least)) {
        return linear;
    }
    let are_powers_of_two = sorted.iter().all(|value| number::tidy(value.log2()).fract() == 0.0);
    Spacing::Log { base: if is_whole && (are_powers_of_two || ratio < 100.0) { 2.0 } else { 10.0 } }
}

/// Each text gets a place of its own. Those with `numbers` rise, and the others follow as they first appear.
fn by_name(texts: &[String], numbers: &[Option<f64>]) -> (Spacing, Vec<f64>) {
    let size = |&index: &usize| numbers[index].unwrap_or(f64::INFINITY);
    let mut order: Vec<_> = (0..texts.len()).collect();
    order.sort_by(|a, b| size(a).total_cmp(&size(b)));

    let (mut names, mut places) = (Vec::<String>::new(), vec![0.0; texts.len()]);
    for index in order {
        let place = names.iter().position(|name| *name == texts[index]).unwrap_or(names.len());
        if place == names.len() {
            names.push(texts[index].clone());
        }
        places[index] = place as f64;
    }
    (Spacing::Names(names), places)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chart(variations: &[&str]) -> Chart {
        let points = Settings::default().vary(variations).unwrap();
        let points: Vec<_> = points.iter().collect();
        let thresholds: Vec<_> = (0..points.len()).map(|index| Some(index as f64)).collect();
        Curves::new(&points, Curves::usual_axis(&points).unwrap()).of_thresholds(&thresholds)
    }

    #[test]
    fn the_first_number_is_the_axis_and_the_rest_name_the_curves() {
        let chart = chart(&["decoder=jcf,cf", "w=4,2", "dv=3,5"]);
        assert_eq!((&*chart.title, &*chart.x.word), ("Thresholds: (dv,6,64,w) on deep-fade", "w"));
        let names: Vec<_> = chart.series.iter().map(|series| &series.name).collect();
        assert_eq!(names, ["jcf, dv 3", "jcf, dv 5", "cf, dv 3", "cf, dv 5"]);
        assert_eq!(chart.series[2].points, [Point::at(2.0, 6.0), Point::at(4.0, 4.0)]);
    }

    #[test]
    fn the_axis_suits_the_values() {
        let cases = [
            ("w=1..20", Spacing::Whole),
            ("puncture=0.01..0.5:0.01", Spacing::Linear),
            ("L=8,16,32,64", Spacing::Log { base: 2.0 }),
            ("L=10,100,1000", Spacing::Log { base: 10.0 }),
            ("L=0,10,100,1000", Spacing::Whole),
            ("limit=100,unlimited", Spacing::Names(vec!["100".into(), "unlimited".into()])),
            ("window=none,12,8", Spacing::Names(vec!["8".into(), "12".into(), "none".into()])),
        ];
        for (variation, spacing) in cases {
            assert_eq!(chart(&[variation]).x.spacing, spacing, "{variation}");
        }
    }
}

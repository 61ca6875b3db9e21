//! The course of the runs: their residuals, or their five types, against the iteration.

use super::{Axis, Chart, Hue, Lane, Line, Sample, Series, Source, Spacing, Wave, signal_name};
use crate::{evolution::Signal, model::TYPE_NAMES, view::Scale};

impl Wave {
    fn time_axis(&self) -> Axis {
        Axis::new("iteration", "iter").spaced(Spacing::Whole).between(0.0, self.span.max(1) as f64)
    }

    pub fn residual_chart(&self) -> Chart {
        let floor = 10_f64.powf((self.target.log10() - 1.0).floor());
        let y = Axis::new("residual erasure, 1 − P_dec", "residual").spaced(Spacing::Log { base: 10.0 });
        let mut chart = Chart::new(self.title.clone(), self.time_axis(), y.between(floor, 1.0));
        chart.remarks.extend(self.caveat.clone());
        chart.add_level("target".into(), Hue::Faint, self.target);

        for (index, lane) in self.lanes.iter().enumerate() {
            let curve = |name: &str, line, residual: fn(&Sample) -> Option<f64>| {
                // What falls below the axis runs along it, so that a curve ends where its run does.
                let point = |sample: &Sample| Some((sample.iteration as f64, residual(sample)?.max(floor)));
                Series::line(name, Hue::Series(index), line, lane.course.iter().filter_map(point))
            };
            let (worst, mean) = (|sample: &Sample| sample.worst, |sample: &Sample| Some(sample.mean));
            let (word, detail) = (lane.source.word(), lane.name.trim_start_matches(lane.source.word()));
            match lane.source {
                Source::Code => {
                    chart.add_curve(curve(word, Line::Solid, mean).detailed(format!("{detail}, mean")))
                }
                Source::Current if !self.is_single_site() => {
                    let of_chain = curve("mean", Line::Dashed, mean).detailed(format!(" of all{detail}"));
                    chart.add_curve(Series { hue: Hue::Series(3), ..of_chain });
                    chart.add_curve(
                        curve("worst", Line::Solid, worst)
                            .detailed(format!(" {}{detail}", self.sites.noun())),
                    );
                }
                _ => chart.add_curve(curve(word, Line::Solid, worst).detailed(detail)),
            }
        }
        chart
    }

    /// A run that decodes goes up to 1. The types of a stuck one lie close together, and need the room.
    fn highest_probability(&self) -> f64 {
        if !self.lanes.iter().all(|lane| lane.progress.is_stalling) {
            return 1.0;
        }
        let samples = self.lanes.iter().flat_map(|lane| &lane.course);
        let highest = samples.flat_map(|sample| sample.middle.probabilities()).fold(0.0, f64::max);
        (highest * 10.0).ceil() / 10.0
    }

    /// The five types at the middle site of `lane`.
    pub fn types_chart(&self, lane: &Lane) -> Chart {
        let signal = if lane.source == Source::Code { Signal::Output } else { self.viewport.signal };
        let y = Axis::new(format!("probability, {}", signal_name(signal)), "probability");
        let (y, floor) = match self.viewport.scale {
            Scale::Linear => (y.between(0.0, self.highest_probability()), 0.0),
            Scale::Log => {
                let floor = 10_f64.powf(-Scale::DECADES);
                (y.spaced(Spacing::Log { base: 10.0 }).between(floor, 1.0), floor)
            }
        };
        let mut chart = Chart::new(self.title.clone(), self.time_axis(), y);
        chart.remarks.extend(self.caveat.clone().filter(|_| lane.source != Source::Code));
        for (index, name) in TYPE_NAMES.into_iter().enumerate() {
            let point =
                |sample: &Sample| (sample.iteration as f64, sample.middle.probabilities()[index].max(floor));
            let line = [Line::Dotted, Line::Dashed, Line::Dashed, Line::Solid, Line::Solid][index];
            chart.add_curve(Series::line(name, Hue::Type(index), line, lane.course.iter().map(point)));
        }
        chart
    }
}

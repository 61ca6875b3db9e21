//! The paper's figure: rate bounds against e, with thresholds as points.

use plotters::{element::DashedPathElement, prelude::*};

use super::canvas::{COLOURS, Figure, axes, frame, legend, plain_number};
use crate::model::{Channel, Rates, Result, Setting, Settings, Work};

type Bound = fn(Rates) -> f64;

/// Thresholds that share a marker.
struct Series<'a> {
    group: usize,
    points: Vec<(&'a Settings, f64)>,
}

impl Series<'_> {
    /// The decoder and the ensemble, and then the range of each number that differs among the points.
    fn label(&self) -> String {
        let first = self.points[0].0;
        let mut label = format!("{} {}", first.decoder(), self.ensemble_title());
        for setting in shaping_settings().filter(|&setting| self.is_named(setting)) {
            let numbers = || self.points.iter().filter_map(|(settings, _)| settings.value(setting)?.number());
            let (Some(least), Some(most)) = (numbers().reduce(f64::min), numbers().reduce(f64::max)) else {
                continue;
            };
            let name = setting.spec().label;
            if least < most {
                label += &format!(", {name} {least} to {most}");
            } else if setting == Setting::Puncture && least > 0.0 {
                label += &format!(", {name} {least}");
            }
        }
        label
    }

    /// The title that the points share, with names in place of the numbers that differ.
    fn ensemble_title(&self) -> String {
        let first = self.points[0].0;
        if shaping_settings().any(|setting| !setting.spec().domain.is_numeric() && self.varies(setting)) {
            return "several ensembles".into();
        }
        if self.points.iter().all(|(settings, _)| settings.ensemble_title() == first.ensemble_title()) {
            return first.ensemble_title();
        }
        let part = |setting: Setting| {
            let (value, name) = (first.get(setting)?, setting.spec().label);
            Some(match (self.varies(setting), setting) {
                (true, _) => name.into(),
                (false, Setting::Positions) => format!("{name}={value}"),
                (false, _) => value,
            })
        };
        let parts = [Setting::Dv, Setting::Dc, Setting::HalfLength, Setting::Positions, Setting::Width];
        let named = parts.into_iter().filter(|&setting| self.is_named(setting));
        format!("({})", named.filter_map(part).collect::<Vec<_>>().join(","))
    }

    /// The length is given once: as L if every point has one, and else in positions.
    fn is_named(&self, setting: Setting) -> bool {
        let all_have_l = self.points.iter().all(|(settings, _)| settings.applies(Setting::HalfLength));
        !setting.is_length() || all_have_l == (setting == Setting::HalfLength)
    }

    fn varies(&self, setting: Setting) -> bool {
        let first = self.points[0].0.value(setting);
        self.points.iter().any(|(settings, _)| settings.value(setting) != first)
    }
}

fn shaping_settings() -> impl Iterator<Item = Setting> {
    Setting::ALL.iter().copied().filter(|setting| setting.affects(Work::Threshold))
}

/// The bounds at `steps` + 1 values of e from 0 to 1, leaving out any at which the channel is invalid.
pub fn rate_curves(channel: &Channel, steps: u32) -> Vec<(f64, Rates)> {
    let epsilons = (0..=steps).map(|step| f64::from(step) / f64::from(steps));
    epsilons.filter_map(|e| Some((e, Rates::of(channel.at(e).ok()?)))).collect()
}

/// The corners of a marker around the origin: a circle, a triangle, a square, a diamond, and round again.
fn marker(index: usize) -> Vec<(i32, i32)> {
    let (corners, turn, radius) =
        [(32, 0.0, 24.0), (3, 0.0, 34.0), (4, 0.125, 30.0), (4, 0.0, 32.0)][index % 4];
    let corner = |i: i32| ((f64::from(i) / f64::from(corners) + turn) * std::f64::consts::TAU).sin_cos();
    (0..corners)
        .map(corner)
        .map(|(x, y)| ((x * radius).round() as i32, (-y * radius).round() as i32))
        .collect()
}

/// Draws the bounds and the `thresholds`, each with its group. A group has a marker for each decoder.
pub fn rate_figure<'a>(
    channel: &Channel,
    thresholds: impl Iterator<Item = (usize, &'a Settings, f64)>,
    is_partial: bool,
) -> Result<Figure> {
    let mut all: Vec<Series> = Vec::new();
    for (group, settings, threshold) in thresholds {
        match all
            .iter_mut()
            .find(|series| series.group == group && series.points[0].0.decoder() == settings.decoder())
        {
            Some(series) => series.points.push((settings, threshold)),
            None => all.push(Series { group, points: vec![(settings, threshold)] }),
        }
    }
    let curves = rate_curves(channel, 600);
    let curve = |rate: Bound| curves.iter().map(move |&(e, rates)| (e, rate(rates)));
    Figure::draw(2400, |sheet| {
        let caveat = if is_partial { " (partial)" } else { "" };
        let title = format!("Rate bounds and thresholds on the {} channel{caveat}", channel.name());
        let mut chart = frame(sheet, &title).build_cartesian_2d(0.0..1.0, 0.0..1.0)?;
        axes(&mut chart, ["erasure parameter ε", "rate (bits per channel use)"], &plain_number)?;

        let envelope = RGBColor(205, 205, 205).stroke_width(26);
        chart
            .draw_series(LineSeries::new(curve(|rates| rates.jcf), envelope))?
            .label("JCF: the larger of CF and DF")
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 130, y)], envelope));
        let ink = RGBColor(30, 30, 30).stroke_width(6);
        let bounds: [(&str, Bound, u32, u32); 3] = [
            ("CF", |rates| rates.cf, 100_000, 1),
            ("DF", |rates| rates.df, 50, 28),
            ("DF with the same code", |rates| rates.df_same_code, 8, 20),
        ];
        for (label, rate, dash, gap) in bounds {
            chart
                .draw_series(DashedLineSeries::new(curve(rate), dash, gap, ink))?
                .label(label)
                .legend(move |(x, y)| DashedPathElement::new([(x, y), (x + 130, y)], dash, gap, ink));
        }

        for (index, series) in all.iter().enumerate() {
            let style = COLOURS[index % COLOURS.len()].mix(0.9).filled();
            let points = series.points.iter().map(|&(settings, threshold)| (threshold, settings.rate()));
            let inside = points.filter(|(_, rate)| (0.0..=1.0).contains(rate));
            chart
                .draw_series(inside.map(|at| EmptyElement::at(at) + Polygon::new(marker(index), style)))?
                .label(series.label())
                .legend(move |(x, y)| EmptyElement::at((x + 65, y)) + Polygon::new(marker(index), style));
        }
        legend(&mut chart, SeriesLabelPosition::UpperRight)
    })
}

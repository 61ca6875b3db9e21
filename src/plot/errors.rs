//! Simulated erasure rates against e, on a log axis.

use plotters::{element::DashedPathElement, prelude::*};

use super::canvas::{COLOURS, Figure, axes, frame, legend};
use crate::model::{Result, text::printable};

#[derive(Clone, Copy, Debug)]
pub struct ErrorPoint {
    pub epsilon: f64,
    pub rate: f64,
    pub interval: [f64; 2],
}

#[derive(Clone, Debug)]
pub struct ErrorCurve {
    pub label: String,
    pub points: Vec<ErrorPoint>,
}

/// Draws `curves` with their intervals, and a line at each labelled threshold.
pub fn error_figure(title: &str, curves: &[ErrorCurve], thresholds: &[(String, f64)]) -> Result<Figure> {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let epsilons = || points().map(|point| point.epsilon).chain(thresholds.iter().map(|&(_, e)| e));
    let (left, right) = (epsilons().fold(1.0, f64::min), epsilons().fold(0.0, f64::max));
    let margin = ((right - left) * 0.05).max(0.002);
    let lowest =
        points().map(|p| if p.rate > 0.0 { p.interval[0] } else { p.interval[1] }).fold(0.1, f64::min);
    let floor = 10_f64.powf(lowest.max(1e-30).log10().floor());
    Figure::draw(2400, |sheet| {
        let across = left.min(right) - margin..right.max(left) + margin;
        let mut chart = frame(sheet, title).build_cartesian_2d(across, (floor..1.0).log_scale())?;
        axes(&mut chart, ["erasure parameter ε", "erasure rate, with 95% intervals"], &|rate| {
            format!("{rate:.0e}")
        })?;
        for (ErrorCurve { label, points }, colour) in curves.iter().zip(COLOURS.iter().cycle()) {
            let (line, seen) = (colour.stroke_width(7), points.iter().filter(|point| point.rate > 0.0));
            chart
                .draw_series(LineSeries::new(seen.clone().map(|point| (point.epsilon, point.rate)), line))?
                .label(printable(label))
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 130, y)], line));
            chart.draw_series(seen.clone().map(|p| Circle::new((p.epsilon, p.rate), 16, colour.filled())))?;
            chart.draw_series(
                seen.map(|p| PathElement::new(p.interval.map(|end| (p.epsilon, end.max(floor))), line)),
            )?;
        }
        let arrow = || PathElement::new([(-22, -16), (22, -16), (0, 22), (-22, -16)], BLACK.stroke_width(5));
        let unseen: Vec<_> = points().filter(|point| point.rate == 0.0).collect();
        if !unseen.is_empty() {
            chart
                .draw_series(unseen.iter().map(|p| EmptyElement::at((p.epsilon, p.interval[1])) + arrow()))?
                .label("no failure seen: upper limit")
                .legend(move |(x, y)| EmptyElement::at((x + 65, y)) + arrow());
        }
        for ((label, epsilon), dash) in thresholds.iter().zip([40, 12, 80].into_iter().cycle()) {
            let ink = BLACK.stroke_width(5);
            chart
                .draw_series(DashedLineSeries::new([(*epsilon, floor), (*epsilon, 1.0)], dash, 24, ink))?
                .label(format!("{} {epsilon:.4}", printable(label)))
                .legend(move |(x, y)| DashedPathElement::new([(x, y), (x + 130, y)], dash, 24, ink));
        }
        legend(&mut chart, SeriesLabelPosition::UpperLeft)
    })
}

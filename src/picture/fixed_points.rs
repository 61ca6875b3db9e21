//! Why decoding stops: the states that iterating does not change, against e.

use super::{Axis, Chart, Hue, Line, Series, naming::approximation};
use crate::{
    analysis::Curve,
    evolution::FixedPoint,
    model::{Settings, title},
    report::Caveat,
};

/// The axis reaches at least this far beyond the least e of the curve.
const LEAST_REACH: f64 = 0.06;

pub fn least_fixed_point(curve: &Curve) -> Option<&FixedPoint> {
    curve.points.iter().min_by(|a, b| a.epsilon.total_cmp(&b.epsilon))
}

/// `None` if the curve has no points.
pub fn fixed_point_chart(settings: &Settings, curve: &Curve) -> Option<Chart> {
    let (has_window, settings) = (settings.window().is_some(), &settings.flooded());
    let (now, least) = (settings.epsilon(), least_fixed_point(curve)?.epsilon);
    let gauge = settings.gauge();
    let x = Axis::of(gauge).fitted([now, least, (least + LEAST_REACH).min(1.0)].map(|e| gauge.read(e)));
    let y = Axis::new("residual erasure, mean along the chain", "residual");
    let mut chart = Chart::new(format!("Fixed points of {}", title::of(settings)), x, y);
    let points = curve.all().map(|point| (gauge.read(point.epsilon), point.mean_residual));
    chart.series.push(Series::line("fixed points", Hue::Series(0), Line::Solid, points));
    chart.add_upright(format!("{} {}", gauge.label(), gauge.brief(now)), Hue::Plain, gauge.read(now));
    chart.remarks.extend(has_window.then(|| Caveat::CurveWithoutWindow.brief()));
    let is_shortened = settings.positions().is_some_and(|positions| positions > curve.positions);
    chart.remarks.push(if now < least {
        let side = if gauge.is_in_decibels() { "above" } else { "below" };
        let sign = if is_shortened { '≈' } else { '=' };
        format!("none {side} {} {sign} {} to stop at", gauge.label(), gauge.show(least, 6))
    } else {
        "decoding stops at the highest crossing".into()
    });
    chart
        .remarks
        .extend(is_shortened.then(|| Caveat::CurveOfShorterChain { positions: curve.positions }.brief()));
    chart.remarks.extend(approximation(&[settings]));
    Some(chart)
}

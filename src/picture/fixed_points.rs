//! Why decoding stops: the states that iterating does not change, against e.

use super::{Axis, Chart, Hue, Line, Series};
use crate::{analysis::Curve, evolution::FixedPoint, model::Settings};

/// The axis reaches at least this far beyond the least e of the curve.
const LEAST_REACH: f64 = 0.06;

pub fn least_fixed_point(curve: &Curve) -> Option<&FixedPoint> {
    curve.points.iter().min_by(|a, b| a.epsilon.total_cmp(&b.epsilon))
}

/// `None` if the curve has no points.
pub fn fixed_point_chart(settings: &Settings, curve: &Curve) -> Option<Chart> {
    let (now, least) = (settings.epsilon(), least_fixed_point(curve)?.epsilon);
    let x = Axis::epsilon().fitted([now, least, (least + LEAST_REACH).min(1.0)]);
    let y = Axis::new("residual erasure, mean along the chain", "residual");
    let mut chart = Chart::new(format!("Fixed points of {}", settings.title()), x, y);
    let points = curve.all().map(|point| (point.epsilon, point.mean_residual));
    chart.series.push(Series::line("fixed points", Hue::Series(0), Line::Solid, points));
    chart.add_upright(format!("ε {now}"), Hue::Plain, now);
    let is_shortened = settings.positions().is_some_and(|positions| positions > curve.positions);
    chart.remarks.push(if now < least {
        format!("none below ε {} {least:.6} to stop at", if is_shortened { '≈' } else { '=' })
    } else {
        "decoding stops at the highest crossing".into()
    });
    chart
        .remarks
        .extend(is_shortened.then(|| format!("traced on a shorter chain, of {} positions", curve.positions)));
    Some(chart)
}

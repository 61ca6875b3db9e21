//! The error rates of real codes against e or Eb/N0, beside the thresholds that the evolution predicts.

use super::{
    Axis, Chart, Hue, Kind, Line, Marker, Point, Series, Spacing,
    naming::{differing, names, shared_conditions, shared_ensemble},
};
use crate::{
    finite::{ErrorRate, Tally},
    model::{Gauge, Settings, Work},
    report::{Caveat, CodeSize, Counted, ErrorReport},
};

/// The points of one code and decoder.
type Curve<'a> = Vec<&'a Counted>;

/// Each code has one colour: for its frames, its bits, their upper limits, and a threshold that is its alone.
pub fn error_chart(report: &ErrorReport) -> Chart {
    let rows = |curve: Vec<usize>| curve.into_iter().map(|row| &report.rows[row]).collect();
    let codes: Vec<Curve> = report.curves().into_iter().map(rows).collect();
    let settings: Vec<_> = codes.iter().map(|code| &code[0].point.settings).collect();
    let names = names(&settings, &differing(&settings, Work::SampledFrames));
    let measure = Gauge::shared(codes.iter().map(|code| code[0].point.gauge));
    let gauge = |code: &Curve| measure.at_rate_of(code[0].point.gauge);
    let thresholds: Vec<_> = codes.iter().map(|code| Some(gauge(code).read(code[0].threshold?))).collect();
    let mut series = Vec::new();
    for (index, (code, name)) in codes.iter().zip(&names).enumerate() {
        let name = |noun: &str| if name.is_empty() { noun.into() } else { format!("{noun}, {name}") };
        let (frames, mut bits) = (
            points(code, gauge(code), Tally::frame_error_rate),
            points(code, gauge(code), |tally| tally.error_rate_of_bits(code[0].counts.size.n)),
        );
        // An upper limit is the same for both.
        bits.retain(|point| point.kind != Kind::UpperLimit);
        let hue = Hue::Series(index);
        series.push(Series::markers(name("frames"), hue, Marker::Circle, frames).joined(Line::Solid));
        series.push(Series::markers(name("bits"), hue, Marker::Square, bits).joined(Line::Dashed));
    }

    let all = || series.iter().flat_map(|series| &series.points);
    let places = all().map(|point| point.x).chain(thresholds.iter().flatten().copied());
    let lowest = |point: &Point| if let Kind::Sampled([low, _]) = point.kind { low } else { point.y };
    let floor = all().map(lowest).fold(0.01, f64::min).max(1e-30);
    let noun =
        if settings.iter().any(|settings| settings.is_noisy()) { "error rate" } else { "erasure rate" };
    let mut rate = Axis::new(format!("{noun}, with 95% intervals"), noun).spaced(Spacing::Log { base: 10.0 });
    (rate.low, rate.high) = (floor.log10().floor(), 0.0);

    let mut chart =
        Chart::new(title(&codes, &settings, report.file.as_deref()), Axis::of(measure).fitted(places), rate);
    let name = |index: usize| {
        let (settings, threshold) = (settings[index], codes[index][0].threshold);
        // Whatever the settings' method, the threshold of long codes is found with matched types.
        let method = if settings.is_noisy() { "matched " } else { "" };
        format!("{method}threshold {}", gauge(&codes[index]).show(threshold.unwrap_or(0.0), 4))
    };
    add_thresholds(&mut chart, &thresholds, name, &names);
    let predicted =
        codes.iter().filter(|code| code[0].threshold.is_some()).map(|code| &code[0].point.settings);
    let has_window = predicted.clone().any(|settings| settings.window().is_some());
    let is_matched = predicted.clone().any(Settings::is_noisy);
    chart.remarks.extend(is_matched.then(|| Caveat::MatchedThreshold { has_window }.brief()));
    chart
        .remarks
        .extend(report.optimal.then(|| "optimal decoding; a threshold is that of message passing".into()));
    chart.remarks.extend(report.basis_of_thresholds.map(String::from));
    chart.series.extend(series);
    chart.partial_unless(report.is_whole)
}

fn title(codes: &[Curve], settings: &[&Settings], file: Option<&str>) -> String {
    let shared = |name: &str, size: fn(CodeSize) -> usize| {
        let first = size(codes.first()?[0].counts.size);
        codes.iter().all(|code| size(code[0].counts.size) == first).then(|| format!("{name} = {first}"))
    };
    let noun = if codes.len() == 1 { "Sampled code" } else { "Sampled codes" };
    let sampled = || shared_ensemble(settings).map_or(noun.into(), |ensemble| format!("{noun} {ensemble}"));
    let parts = [
        Some(file.map_or_else(sampled, String::from)),
        shared("n", |size| size.n),
        shared("k", |size| size.k),
        Some(shared_conditions(settings)).filter(|conditions| !conditions.is_empty()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// Where nothing failed, the top of the interval is all that is known.
fn points(code: &Curve, gauge: Gauge, rate: impl Fn(Tally) -> Option<ErrorRate>) -> Vec<Point> {
    let point = |row: &&Counted| {
        let (ErrorRate { rate, interval }, level) =
            (rate(row.counts.tally)?, gauge.read(row.point.settings.epsilon()));
        Some(if rate == 0.0 {
            Point { kind: Kind::UpperLimit, ..Point::at(level, interval[1]) }
        } else {
            Point { kind: Kind::Sampled(interval), ..Point::at(level, rate) }
        })
    };
    let mut points: Vec<_> = code.iter().filter_map(point).collect();
    points.sort_by(|a, b| a.x.total_cmp(&b.x));
    points
}

/// Codes that differ only in their size or their seed share a threshold.
fn add_thresholds(
    chart: &mut Chart,
    thresholds: &[Option<f64>],
    name: impl Fn(usize) -> String,
    codes: &[String],
) {
    for (index, &threshold) in thresholds.iter().enumerate().rev() {
        let owners: Vec<_> = (0..codes.len())
            .filter(|&other| thresholds[other] == threshold && name(other) == name(index))
            .collect();
        let Some(threshold) = threshold.filter(|_| owners[0] == index) else { continue };
        if owners.len() == codes.len() {
            chart.add_upright(name(index), Hue::Plain, threshold);
        } else {
            let owners: Vec<_> = owners.into_iter().map(|owner| codes[owner].as_str()).collect();
            let name = format!("{}: {}", name(index), owners.join("; "));
            chart.add_upright(name, Hue::Series(index), threshold);
        }
    }
}

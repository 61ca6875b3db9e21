//! The paper's figure: the rate bounds against e, with thresholds as points.

use super::{
    Axis, Chart, Hue, Line, Marker, Point, Series,
    naming::{approximation, brief_values, differing, shared_ensemble},
};
use crate::model::{Channel, Gauge, Rates, Setting, Settings, Work};

/// The bounds are straight between so many steps of e.
const STEPS: u32 = 600;
/// More points than this in one series get no labels, which would bury them.
const MOST_LABELLED: usize = 24;

pub struct RatePoint<'a> {
    /// The points of one group and one decoder are a series.
    pub group: usize,
    pub settings: &'a Settings,
    pub threshold: f64,
}

/// In noise, the axis holds the thresholds and the e that is `also_in_view`.
pub fn rate_chart(channel: &Channel, points: &[RatePoint], also_in_view: Option<f64>) -> Chart {
    let title = format!("Rate bounds and thresholds on the {} channel", channel.title());
    let x = match channel.gauge() {
        Gauge::Epsilon => Axis::epsilon(),
        _ => decibel_axis(channel, points.iter().map(|point| point.threshold).chain(also_in_view)),
    };
    let mut chart = Chart::new(title, x, Axis::new("rate (bits per channel use)", "rate"));
    add_bounds(&mut chart, channel);

    let mut groups: Vec<Vec<&RatePoint>> = Vec::new();
    for point in points {
        let key = |point: &RatePoint| (point.group, point.settings.decoder());
        match groups.iter_mut().find(|group| key(group[0]) == key(point)) {
            Some(group) => group.push(point),
            None => groups.push(vec![point]),
        }
    }
    chart.series.extend(groups.iter().enumerate().map(|(index, group)| thresholds(index, group)));
    let outside = points.iter().filter(|point| !(0.0..=1.0).contains(&point.settings.rate())).count();
    chart.remarks.extend((outside > 0).then(|| format!("not shown: {outside} with a rate outside 0 to 1")));
    chart.remarks.extend(approximation(&points.iter().map(|point| point.settings).collect::<Vec<_>>()));
    chart
}

/// The stretch of Es/N0 in which the bound rises, and that of the `epsilons`, between multiples of 5 dB.
fn decibel_axis(channel: &Channel, epsilons: impl Iterator<Item = f64>) -> Axis {
    const ROUND: f64 = 5.0;
    let bound = |decibels: f64| bounds_at(channel, decibels).map_or(0.0, |rates| rates.jcf);
    let steps = || (-8..=7).map(|step| f64::from(step) * ROUND);
    let highest = steps().map(bound).fold(0.0, f64::max);
    let low = steps().rfind(|&decibels| bound(decibels) < 0.1 * highest).unwrap_or(-10.0);
    let high = steps().find(|&decibels| decibels > low && bound(decibels) > 0.97 * highest).unwrap_or(10.0);
    let (low, high) = epsilons.map(|e| Gauge::Snr.read(e) / ROUND).fold((low, high), |(low, high), place| {
        (low.min(place.floor() * ROUND), high.max(place.ceil() * ROUND))
    });
    Axis::of(Gauge::Snr).between(low, high)
}

/// At a `reading` of the channel's gauge.
fn bounds_at(channel: &Channel, reading: f64) -> Option<Rates> {
    channel.at(channel.gauge().epsilon(reading)).ok().map(Rates::of)
}

/// The bound for the XOR alone has its colour, and so have those for both bits.
fn add_bounds(chart: &mut Chart, channel: &Channel) {
    let places = (0..=STEPS).map(|step| chart.x.low + chart.x.length() * f64::from(step) / f64::from(STEPS));
    let rates: Vec<_> = places.filter_map(|x| Some((x, bounds_at(channel, x)?))).collect();
    let curve = |name, hue, line, rate: fn(Rates) -> f64| {
        Series::line(name, hue, line, rates.iter().map(|&(x, rates)| (x, rate(rates))))
    };
    let envelope = curve("JCF", Hue::Plain, Line::Envelope, |rates| rates.jcf);
    chart.add_curve(envelope.detailed(": the larger of CF and DF"));
    chart.add_curve(curve("CF", Hue::XOR, Line::Solid, |rates| rates.cf));
    chart.add_curve(curve("DF", Hue::BOTH, Line::Dashed, |rates| rates.df));
    let same_code = curve("DF'", Hue::BOTH, Line::Dotted, |rates| rates.df_same_code);
    chart.add_curve(same_code.detailed(": DF with the same code at both nodes"));
}

fn thresholds(index: usize, group: &[&RatePoint]) -> Series {
    let all: Vec<_> = group.iter().map(|point| point.settings).collect();
    let gauge = all[0].channel().gauge();
    let mut points: Vec<_> =
        group.iter().map(|point| Point::at(gauge.read(point.threshold), point.settings.rate())).collect();

    let varied = differing(&all, Work::Threshold);
    let mut detail = format!(" {}", shared_ensemble(&all).unwrap_or("of several ensembles".into()));
    if !varied.contains(&Setting::Puncture) && all[0].puncture() > 0.0 {
        detail += &format!(" punctured {}", all[0].puncture());
    }
    if !varied.is_empty() && all.len() <= MOST_LABELLED {
        let values: Vec<_> = varied.iter().map(|&setting| brief_values(&all, setting)).collect();
        for (row, point) in points.iter_mut().enumerate() {
            point.label =
                Some(values.iter().map(|values| values[row].as_str()).collect::<Vec<_>>().join(", "));
        }
        let labels: Vec<_> = varied.iter().map(|setting| setting.spec().label).collect();
        detail += &format!(", labelled with {}", labels.join(", "));
    } else {
        detail.extend(varied.iter().filter_map(|&setting| range(&all, setting)));
    }
    Series::markers(all[0].decoder().name(), Hue::Series(index), Marker::nth(index), points).detailed(detail)
}

fn range(points: &[&Settings], setting: Setting) -> Option<String> {
    let numbers = || points.iter().filter_map(|point| point.value(setting)?.number());
    let (least, most) = (numbers().reduce(f64::min)?, numbers().reduce(f64::max)?);
    Some(format!(", {} {least} to {most}", setting.spec().label))
}

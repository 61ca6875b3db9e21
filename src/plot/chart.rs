//! Draws a chart as a figure.

use std::collections::HashMap;

use super::{
    Figure, axes, labels, legend, marks,
    sheet::{Area, LARGE, MARGIN, PALETTE, SMALL, Sheet, Stroke, WIDTH},
};
use crate::picture::{Chart, Kind, Series};

const HEIGHT: f64 = 470.0;
const ROOM_RIGHT: f64 = 32.0;
const GRID: [u8; 3] = [230, 230, 230];

pub fn chart_figure(chart: &Chart) -> Figure {
    let mut sheet = Sheet::default();
    let bottom = draw(&mut sheet, chart, MARGIN, HEIGHT);
    sheet.finish(bottom + MARGIN)
}

/// Draws the title, axes of this `height` and the legend from `top` down. Returns the bottom.
pub(super) fn draw(sheet: &mut Sheet, chart: &Chart, mut top: f64, height: f64) -> f64 {
    top = sheet.heading(&chart.title, top, LARGE);
    if !chart.remarks.is_empty() {
        top = sheet.heading(&chart.remarks.join("; "), top, SMALL);
    }
    top += MARGIN;

    let upwards = axes::ticks_upwards(&chart.y, height);
    let area = Area { left: axes::room_left(&upwards), top, right: WIDTH - ROOM_RIGHT, bottom: top + height };
    let across = axes::ticks_across(&chart.x, area.width());
    for (share, _) in &across {
        sheet.line(&[area.at([*share, 0.0]), area.at([*share, 1.0])], Stroke::solid(GRID, 0.8));
    }
    for (share, _) in &upwards {
        sheet.line(&[area.at([0.0, *share]), area.at([1.0, *share])], Stroke::solid(GRID, 0.8));
    }
    axes::frame(sheet, area);
    axes::across(sheet, area, &chart.x.name, &across);
    axes::upwards(sheet, area, &chart.y.name, &upwards);

    let mut marked = HashMap::new();
    for series in &chart.series {
        draw_series(sheet, chart, series, area, &mut marked);
    }
    labels::draw(sheet, chart, area);
    legend::draw(sheet, chart, area.bottom + axes::ROOM_BELOW + 6.0)
}

/// `marked` counts the markers so far at each pixel.
fn draw_series(
    sheet: &mut Sheet,
    chart: &Chart,
    series: &Series,
    area: Area,
    marked: &mut HashMap<[i32; 2], usize>,
) {
    if let Some(line) = series.line {
        for stroke in chart.strokes(series) {
            let spots: Vec<_> = stroke.into_iter().map(|shares| area.at(shares)).collect();
            sheet.line(&spots, marks::stroke(series.hue, line));
        }
    }
    let Some(marker) = series.marker else { return };
    for ([across, up], point) in chart.visible(series) {
        if let Kind::Sampled(interval) = point.kind {
            let stroke = Stroke::solid(PALETTE.of(series.hue), 1.2);
            let ends = interval.map(|end| area.at([across, chart.y.share(end).clamp(0.0, 1.0)]));
            sheet.line(&ends, stroke);
            for [x, y] in ends {
                sheet.line(&[[x - 3.0, y], [x + 3.0, y]], stroke);
            }
        }
        let spot = area.at([across, up]);
        let earlier = marked.entry(spot.map(|pixels| pixels as i32)).or_default();
        marks::mark(sheet, spot, series.hue, (marker, point.kind), *earlier);
        *earlier += 1;
    }
}

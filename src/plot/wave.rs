//! The figure of a moment: each lane along the chain, and under them the history.

use super::{
    Figure, axes, chart,
    sheet::{Anchor, Area, LARGE, MARGIN, NORMAL, PALETTE, SMALL, Sheet, Stroke, WIDTH, text_width},
};
use crate::{
    model::TYPE_NAMES,
    picture::{
        Axis, Chart, Hue, Lane, Moment, Rgb, Rows, Shade, Spacing, Viewport, Wave, band_strength,
        signal_name, sites_in_view,
    },
    view::{Plot, Scale, View},
};

const MAX_COLUMNS: usize = 400;
const MAX_ROWS: u64 = 200;
const LEFT: f64 = 118.0;
const RIGHT: f64 = WIDTH - 40.0;
const BAND_HEIGHT: f64 = 30.0;
const HISTORY_HEIGHT: f64 = 300.0;
const CAPTION_HEIGHT: f64 = 32.0;
/// Neighbouring cells within one of this many steps of colour are drawn as one.
const SHADES: f64 = 128.0;

/// Draws `moment` as `view` looks at it.
pub fn wave_figure(moment: Moment, view: &View) -> Figure {
    let wave = resolved(moment, view);
    let mut sheet = Sheet::default();
    let bottom = match view.plot {
        Plot::Residual => return chart::chart_figure(&wave.residual_chart()),
        _ if wave.is_single_site() => draw_types(&mut sheet, &wave),
        plot => draw_chain(&mut sheet, &wave, plot),
    };
    sheet.finish(bottom + MARGIN)
}

/// `moment` as finely as a figure can show it. Its history ends at the present.
pub fn resolved(moment: Moment, view: &View) -> Wave {
    let (sites, iterations) = (moment.current.now.sites(), moment.current.now.iteration().max(1));
    let columns = sites_in_view(sites.count, view.zoom, 0).len().min(MAX_COLUMNS);
    let count = iterations.min(MAX_ROWS);
    let rows = Rows { count: count as usize, iterations_each: iterations as f64 / count as f64 };
    Wave::new(moment, Viewport::new(view, sites, columns), rows)
}

fn draw_types(sheet: &mut Sheet, wave: &Wave) -> f64 {
    if let [only] = &wave.lanes[..] {
        return chart::draw(sheet, &wave.types_chart(only), MARGIN, 440.0);
    }
    let mut top = sheet.heading(&wave.title, MARGIN, LARGE);
    for lane in &wave.lanes {
        let chart = Chart { title: caption(lane), ..wave.types_chart(lane) };
        top = chart::draw(sheet, &chart, top + MARGIN, 270.0);
    }
    top
}

fn caption(lane: &Lane) -> String {
    format!("{}: {}", lane.name, lane.progress.in_words())
}

fn draw_chain(sheet: &mut Sheet, wave: &Wave, plot: Plot) -> f64 {
    let mut top = sheet.heading(&format!("{}, iteration {}", wave.title, wave.iteration), MARGIN, LARGE);
    if let Some(caveat) = &wave.caveat {
        top = sheet.heading(caveat, top, SMALL);
    }
    let mut next_area = |sheet: &mut Sheet, caption: &str, height: f64| {
        top = sheet.heading(caption, top + 8.0, NORMAL).max(top + CAPTION_HEIGHT) + height;
        Area { left: LEFT, top: top - height, right: RIGHT, bottom: top }
    };
    let signal = signal_name(wave.viewport.signal);
    for lane in &wave.lanes {
        let mut caption =
            if wave.lanes.len() > 1 { caption(lane) } else { format!("probability of each type: {signal}") };
        caption.extend(lane.window.as_ref().map(|_| "; the frame is the window"));
        let area = next_area(sheet, &caption, 5.0 * BAND_HEIGHT);
        match plot {
            Plot::Profile => draw_profile(sheet, lane, area),
            _ => draw_bands(sheet, lane, wave.viewport.scale, area),
        }
        draw_window(sheet, lane, area);
    }
    let owner = if wave.lanes.len() > 1 { " of the prediction" } else { "" };
    let area = next_area(sheet, &format!("history{owner}"), HISTORY_HEIGHT);
    draw_history(sheet, wave, area);
    let axis = wave.axis();
    axes::across(sheet, area, &axis.name, &axes::ticks_across(&axis, area.width()));

    let y = area.bottom + axes::ROOM_BELOW + 16.0;
    if plot == Plot::Profile {
        let types =
            TYPE_NAMES.into_iter().enumerate().map(|(index, name)| (PALETTE.of(Hue::Type(index)), name));
        draw_swatches(sheet, "types:", types, y);
    } else {
        draw_scale(sheet, wave.viewport.scale, y);
    }
    let shades = Shade::KEY.into_iter().map(|(shade, name)| (PALETTE.history(shade), name));
    draw_swatches(sheet, "history:", shades, y + 28.0);
    y + 40.0
}

fn draw_bands(sheet: &mut Sheet, lane: &Lane, scale: Scale, area: Area) {
    for (index, name) in TYPE_NAMES.into_iter().enumerate() {
        let top = area.top + index as f64 * BAND_HEIGHT;
        let band = Area { top, bottom: top + BAND_HEIGHT - 2.0, ..area };
        let levels = lane.cells.iter().map(|types| scale.level(types.probabilities()[index]));
        fill_row(sheet, band, levels.map(|level| PALETTE.band(index, stepped(band_strength(level)))));
        sheet.text(name, [LEFT - 9.0, band.at([0.0, 0.5])[1]], Anchor::End, NORMAL, Hue::Plain);
    }
}

fn draw_window(sheet: &mut Sheet, lane: &Lane, area: Area) {
    if let Some(columns) = &lane.window {
        let [left, right] =
            [columns.start, columns.end].map(|column| column as f64 / lane.cells.len() as f64);
        let corners = [[left, 0.0], [left, 1.0], [right, 1.0], [right, 0.0]].map(|shares| area.at(shares));
        sheet.outline(&corners, Stroke::solid(PALETTE.of(Hue::Plain), 2.0));
    }
}

/// The types are stacked, the best known at the bottom. Each is painted over the one above it.
fn draw_profile(sheet: &mut Sheet, lane: &Lane, area: Area) {
    let count = lane.cells.len() as f64;
    for index in 0..TYPE_NAMES.len() {
        let mut outline = vec![area.at([1.0, 0.0]), area.at([0.0, 0.0])];
        for (column, types) in lane.cells.iter().enumerate() {
            let height = types.probabilities()[index..].iter().sum();
            outline.extend([column, column + 1].map(|edge| area.at([edge as f64 / count, height])));
        }
        sheet.fill_shape(&outline, PALETTE.of(Hue::Type(index)));
    }
    axes::frame(sheet, area);
    let ticks = [0.0, 0.5, 1.0].map(|share| (share, share.to_string()));
    axes::upwards(sheet, area, "probability", &ticks.into());
}

/// Time runs downwards, as it does in the explorer.
fn draw_history(sheet: &mut Sheet, wave: &Wave, area: Area) {
    let Rows { count, iterations_each } = wave.past.rows;
    let height = area.height() / count as f64;
    for (row, shades) in wave.past.shades.rows().into_iter().enumerate() {
        let top = area.top + row as f64 * height;
        // Each row reaches under the next, or smoothing would draw a line between them.
        let strip = Area { top, bottom: (top + height + 1.0).min(area.bottom), ..area };
        let colour = |shade: &Shade| {
            PALETTE.history(Shade { light: stepped(shade.light), green: stepped(shade.green) })
        };
        fill_row(sheet, strip, shades.iter().map(colour));
    }
    let axis = Axis::new("iteration", "").spaced(Spacing::Whole).between(0.0, count as f64 * iterations_each);
    let downwards =
        axes::ticks_upwards(&axis, area.height()).into_iter().map(|(share, label)| (1.0 - share, label));
    axes::frame(sheet, area);
    axes::upwards(sheet, area, &axis.name, &downwards.collect());
}

fn stepped(share: f64) -> f64 {
    (share * SHADES).round() / SHADES
}

/// Fills `area` from the left with cells of equal width. Each reaches under the next.
fn fill_row(sheet: &mut Sheet, area: Area, colours: impl Iterator<Item = Rgb>) {
    let colours: Vec<_> = colours.collect();
    let (width, mut left) = (area.width() / colours.len() as f64, area.left);
    for run in colours.chunk_by(|a, b| a == b) {
        let right = left + width * run.len() as f64;
        sheet.fill(Area { left, right: (right + 1.0).min(area.right), ..area }, run[0]);
        left = right;
    }
}

fn draw_swatches<'a>(sheet: &mut Sheet, title: &str, swatches: impl Iterator<Item = (Rgb, &'a str)>, y: f64) {
    sheet.text(title, [LEFT - 9.0, y], Anchor::End, NORMAL, Hue::Plain);
    let mut left = LEFT;
    for (colour, name) in swatches {
        sheet.fill(Area::around([left + 12.0, y], 24.0, 16.0), colour);
        sheet.text(name, [left + 30.0, y], Anchor::Start, NORMAL, Hue::Plain);
        left += text_width(name, NORMAL) + 54.0;
    }
}

/// A band's strength at some probabilities, in the colour of the first type.
fn draw_scale(sheet: &mut Sheet, scale: Scale, y: f64) {
    let names = match scale {
        Scale::Linear => ["0", "0.25", "0.5", "0.75", "1"],
        Scale::Log => ["10⁻¹²", "10⁻⁹", "10⁻⁶", "10⁻³", "1"],
    };
    let swatch = |(step, name)| (PALETTE.band(0, band_strength(step as f64 / 4.0)), name);
    draw_swatches(sheet, "probability:", names.into_iter().enumerate().map(swatch), y);
}

//! A run's picture: the five types along the chain, and under them its history.

use plotters::{
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

use super::{
    Figure,
    canvas::{Area, Drawn, font, plain_number},
};
use crate::{
    evolution::{Evolution, History, Signal, share},
    model::{Result, Settings, TYPE_NAMES},
    view::Scale,
};

const MAX_COLUMNS: usize = 400;
const MAX_ROWS: usize = 200;
/// Neighbouring cells within one of this many colour steps are drawn as one.
const SHADES: f64 = 128.0;

/// Draws `evolution` as it is now, and its `history` up to then.
pub fn wave_figure(
    settings: &Settings,
    evolution: &Evolution,
    history: &History,
    signal: Signal,
    scale: Scale,
) -> Result<Figure> {
    let (sites, iteration) = (evolution.sites(), evolution.iteration());
    let columns = sites.count.min(MAX_COLUMNS);
    let covered = |column: usize| share(&(0..sites.count), columns, column);
    let profile: Vec<_> =
        (0..columns).map(|c| evolution.distribution(evolution.worst_site(covered(c)), signal)).collect();
    let across = sites.first as f64 - 0.5..sites.label(sites.count) as f64 - 0.5;
    let whole = |value: &f64| if value.fract() == 0.0 { plain_number(value) } else { String::new() };

    Figure::draw(2600, |sheet| {
        let title = format!("{}, ε = {}, iteration {iteration}", settings.title(), settings.epsilon());
        let body = sheet.margin(40, 20, 20, 0).titled(&title, font(76))?;
        let (maps, bar) = body.split_horizontally(2760);
        let (top, bottom) = maps.split_vertically(800);
        let chart = |area, caption: &str, x_room, down| {
            let mut builder = ChartBuilder::on(area);
            builder.margin(30).caption(caption, font(64)).x_label_area_size(x_room).y_label_area_size(340);
            builder.build_cartesian_2d(across.clone(), down)
        };

        let types = chart(&top, "probability of each type", 0, 0.0..5.0)?;
        let bands = types.plotting_area().strip_coord_spec();
        let band_height = bands.dim_in_pixel().1 / 5;
        for (index, (name, band)) in TYPE_NAMES.iter().zip(bands.split_evenly((5, 1))).enumerate() {
            paint(&band.margin(0, 10, 0, 0), (columns, 1), |column, _| {
                scale.level(profile[column].0[index])
            })?;
            let (x, y) = band.get_base_pixel();
            let label = font(64).pos(Pos::new(HPos::Right, VPos::Center));
            sheet.draw_text(name, &label, (x - 30, y + band_height as i32 / 2))?;
        }

        // Time runs downwards, as it does in the explorer.
        let mut past = chart(
            &bottom,
            "history of the residual erasure, 1 − P_dec",
            190,
            -(iteration.max(1) as f64)..0.0,
        )?;
        let rows = (iteration as usize + 1).min(MAX_ROWS);
        paint(&past.plotting_area().strip_coord_spec(), (columns, rows), |column, row| {
            scale.level(
                history
                    .worst(iteration * row as u64 / (rows as u64 - 1).max(1), covered(column))
                    .residual
                    .into(),
            )
        })?;
        let downwards = |value: &f64| whole(&-value);
        let mut mesh = past.configure_mesh();
        mesh.disable_mesh()
            .x_desc(sites.noun())
            .y_desc("iteration")
            .label_style(font(64))
            .axis_desc_style(font(76));
        mesh.x_labels(9).y_labels(8).x_label_formatter(&whole).y_label_formatter(&downwards);
        mesh.set_all_tick_mark_size(20).axis_style(BLACK.stroke_width(4)).draw()?;
        colour_bar(&bar, scale)
    })
}

/// Fills `area` with a grid of cells coloured by `level`, from 0 to 1.
fn paint(area: &Area, (columns, rows): (usize, usize), level: impl Fn(usize, usize) -> f64) -> Drawn {
    let (width, height) = area.dim_in_pixel();
    let corner =
        |column, row| ((column * width as usize / columns) as i32, (row * height as usize / rows) as i32);
    for row in 0..rows {
        let shades: Vec<_> = (0..columns).map(|column| (level(column, row) * SHADES).round()).collect();
        let mut start = 0;
        for run in shades.chunk_by(|a, b| a == b) {
            let (r, g, b) = colorous::VIRIDIS.eval_continuous(run[0] / SHADES).as_tuple();
            let corners = [corner(start, row), corner(start + run.len(), row + 1)];
            area.draw(&Rectangle::new(corners, RGBColor(r, g, b).filled()))?;
            start += run.len();
        }
    }
    Ok(())
}

fn colour_bar(area: &Area, scale: Scale) -> Drawn {
    let mut builder = ChartBuilder::on(area);
    builder.margin_top(130).margin_bottom(220).margin_left(40).margin_right(30).right_y_label_area_size(270);
    let mut bar = builder.build_cartesian_2d(0.0..1.0, 0.0..1.0)?;
    paint(&bar.plotting_area().strip_coord_spec(), (1, MAX_ROWS), |_, row| {
        1.0 - row as f64 / MAX_ROWS as f64
    })?;
    let probability = |level: &f64| match scale {
        Scale::Linear => plain_number(level),
        Scale::Log => format!("1e{}", plain_number(&((level - 1.0) * Scale::DECADES))),
    };
    let mut mesh = bar.configure_mesh();
    mesh.disable_mesh().y_labels(if scale == Scale::Log { 3 } else { 6 }).y_label_formatter(&probability);
    mesh.y_desc("probability").label_style(font(64)).axis_desc_style(font(70));
    mesh.set_all_tick_mark_size(20).axis_style(BLACK.stroke_width(4)).draw()
}

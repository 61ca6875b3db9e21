//! The table of thresholds.

use ratatui::{
    layout::{Margin, Rect},
    style::{Style, Stylize},
    text::{Line, Span},
};

use super::pen::Pen;
use crate::{
    model::{Setting, title},
    tui::{
        layout::TableLayout,
        look::Ink,
        state::{Best, State},
        table::Heading,
    },
    view::{Column, Pane},
};

pub fn draw(state: &State, pen: &mut Pen, area: Rect) {
    let (table, points) = (state.table(), &state.document.thresholds);
    let title =
        if points.is_empty() { "Thresholds".into() } else { format!("Thresholds · {}", points.len()) };
    let inner = pen.pane(state, Pane::Table, area, &title);
    let Some(chosen) = state.chosen_point() else {
        let advice = "None yet. S sweeps settings, and t keeps the threshold of these.";
        return pen.paragraph(inner.inner(Margin::new(1, 0)), pen.muted(advice));
    };
    let (layout, best) = (state.table_layout(area), state.best());
    for &(index, place) in &layout.headings {
        pen.line(place, heading(state, &table.headings[index], pen));
    }
    for (row, line) in table.rows[layout.rows.clone()].iter().zip(layout.body.rows()) {
        let (is_chosen, is_best) = (row.point == chosen, best == Best::Point(row.point));
        let decodes = state.row_decodes(row.point) == Some(true);
        let (mark, mut style) = match (is_best, decodes) {
            (true, _) => ("★", pen.theme.ink(Ink::Good).bold()),
            (_, true) => ("✓", Style::new()),
            (_, false) => (" ", pen.theme.ink(Ink::Muted)),
        };
        if is_chosen && state.document.view.focus == Pane::Table {
            style = style.reversed();
        }
        let cell = |&(index, _): &(usize, Rect)| {
            format!("{:>1$} ", row.cells[index], usize::from(table.headings[index].width - 1))
        };
        let text: String = layout.headings.iter().map(cell).collect();
        let marks = [pen.span(if is_chosen { "▸" } else { " " }, Ink::Accent), pen.span(mark, Ink::Good)];
        pen.line(line, Line::from_iter(marks.into_iter().chain([Span::styled(text, style)])));
    }
    pen.line(layout.detail, pen.muted(format!(" {}", title::of(&points[chosen].settings))));
    draw_scroll_bar(&layout, table.rows.len(), pen);

    let hidden = table.headings.len() - layout.headings.len();
    let more = (hidden > 0).then(|| pen.muted(format!("{hidden} more → f")).into());
    let mut legend = key(state, best, pen);
    legend.splice(1..1, more);
    pen.legend(area, &legend);
}

/// What the marks mean, or else what to try.
fn key(state: &State, best: Best, pen: &Pen) -> Vec<Line<'static>> {
    let level = state.settings().channel().gauge().equation(state.settings().epsilon());
    let varies = |setting| state.table().has_column(Column::Setting(setting));
    let entry =
        |mark: &'static str, meaning: String| Line::from(vec![pen.span(mark, Ink::Good), pen.muted(meaning)]);
    match best {
        Best::Point(_) => {
            let merit = if varies(Setting::Window) { "best rate, least window" } else { "best rate" };
            vec![entry("★", format!(" {merit} at {level}")), entry("✓", " decodes".into())]
        }
        Best::Unknown => vec![pen.muted(format!("rows are yet to be run at {level}")).into()],
        Best::NoneDecodes => {
            let advice = (varies(Setting::Window) && !varies(Setting::WindowIter)).then_some("sweep I too");
            let none = pen.muted(format!("none decodes at {level}")).into();
            [none].into_iter().chain(advice.map(|advice| pen.span(advice, Ink::Accent).into())).collect()
        }
        Best::OtherChannel => vec![pen.muted("these are of another channel").into()],
    }
}

fn heading(state: &State, heading: &Heading, pen: &Pen) -> Span<'static> {
    let sort = state.document.view.sort;
    let name = format!("{:>1$}", heading.name, usize::from(heading.width - 1));
    match (heading.column == sort.column, sort.is_descending) {
        (true, true) => pen.span(name + "↓", Ink::Accent).bold(),
        (true, false) if sort.column != Column::Order => pen.span(name + "↑", Ink::Accent).bold(),
        _ => name.bold(),
    }
}

/// On the right border, if some of `all` rows are out of sight.
fn draw_scroll_bar(TableLayout { rows, body, .. }: &TableLayout, all: usize, pen: &mut Pen) {
    if rows.len() < all {
        let height = usize::from(body.height);
        for line in rows.start * height / all..(rows.end * height).div_ceil(all) {
            pen.put(body.right(), body.y + line as u16, '█', pen.theme.ink(Ink::Muted));
        }
    }
}

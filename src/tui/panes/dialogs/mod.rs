//! What floats above the panes.

mod batch;
mod browser;
mod help;
mod matrix;
mod palette;
mod prompt;

use ratatui::{layout::Rect, style::Stylize};
use tui_input::Input;

use super::pen::Pen;
use crate::{
    model::text::printable,
    tui::{
        layout::{Layout, centred, wrapped},
        look::Ink,
        state::{Dialog, State},
        workers::Doubt,
    },
};

const WIDTH: u16 = 64;

pub fn draw(state: &State, pen: &mut Pen, layout: &Layout) {
    let room = Rect { height: layout.status.y, ..state.screen };
    match &state.dialog {
        None => {}
        Some(Dialog::Help { scroll }) => help::draw(pen, state.screen, *scroll),
        Some(Dialog::Matrix(view)) => matrix::draw(state, view, pen, room),
        Some(Dialog::Browser(browser)) => browser::draw(browser, pen, centred(room, 100, 24)),
        Some(Dialog::Prompt(prompt)) => prompt::draw(state, prompt, pen, layout, room),
        Some(Dialog::Palette(palette)) => palette::draw(state, palette, pen, room),
        Some(Dialog::Batch(batch)) => batch::draw(batch, pen, room),
        Some(Dialog::Confirm(doubt)) => draw_confirmation(doubt, pen, room),
    }
}

fn draw_confirmation(Doubt { verb, reasons, .. }: &Doubt, pen: &mut Pen, room: Rect) {
    let lines: Vec<_> =
        reasons.iter().flat_map(|reason| wrapped(&printable(reason), text_width(room))).collect();
    let area = centred(room, WIDTH, lines.len() as u16 + 4);
    let inner = pen.dialog(area, &format!("Really {verb}?"), &format!("y {verb} · n back · Esc cancel"));
    lines.into_iter().zip(below(inner, 1).rows()).for_each(|(line, row)| pen.line(row, line));
}

/// What the border and the padding leave of a dialog's width.
fn text_width(room: Rect) -> usize {
    WIDTH.min(room.width).saturating_sub(4).into()
}

fn below(area: Rect, rows: u16) -> Rect {
    Rect { y: area.y + rows.min(area.height), height: area.height.saturating_sub(rows), ..area }
}

/// Draws the part of `input` around its cursor on the first line of `area`.
fn draw_input(input: &Input, all_selected: bool, pen: &mut Pen, area: Rect) {
    let room = usize::from(area.width).saturating_sub(4);
    let hidden = input.cursor().saturating_sub(room);
    let visible = |skip: usize, take: usize| {
        printable(&input.value().chars().skip(skip).take(take).collect::<String>().replace(['\n', '\r'], "↵"))
    };
    let (before, under) = (visible(hidden, input.cursor() - hidden), visible(input.cursor(), 1));
    let spans = vec![
        pen.span(if hidden > 0 { "… " } else { "▸ " }, Ink::Accent),
        if all_selected { before.reversed() } else { before.into() },
        (if under.is_empty() { " ".into() } else { under }).reversed(),
        visible(input.cursor() + 1, room).into(),
    ];
    pen.line(Rect { height: area.height.min(1), ..area }, spans);
}

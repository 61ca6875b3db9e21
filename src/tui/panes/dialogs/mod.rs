//! What floats above the panes.

mod browser;
mod help;
mod matrix;
mod prompt;

use ratatui::{layout::Rect, style::Stylize, text::Line};
use tui_input::Input;

use super::pen::Pen;
use crate::{
    model::text::printable,
    tui::{
        layout::{Layout, centred},
        look::Ink,
        state::{Dialog, Question, State},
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
        Some(Dialog::Prompt(prompt)) => {
            let mut area = centred(room, WIDTH, 7);
            let mut fields = layout.panes.iter().flat_map(|&(pane, area)| state.field_places(pane, area));
            if let Some((_, field)) =
                fields.find(|&(setting, _)| prompt.question == Question::Setting(setting))
            {
                area = Rect { x: field.x, y: field.bottom(), ..area }.clamp(room);
            }
            prompt::draw(prompt, pen, area);
        }
        Some(Dialog::Overwrite(paths, _)) => {
            let inner =
                pen.dialog(centred(room, WIDTH, 6), "Overwrite?", "y overwrite · n rename · Esc cancel");
            let line =
                |path: &std::path::PathBuf| printable(&format!("{} already exists.", path.display())).into();
            pen.paragraph(inner, paths.iter().map(line).collect::<Vec<Line>>());
        }
    }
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

//! The command palette: what is typed, and the commands that it finds, each with its key or its value.

use ratatui::{layout::Rect, style::Stylize, text::Line};

use super::{Pen, below, draw_input};
use crate::{
    model::text::printable,
    tui::{
        action::Action,
        commands::{self, Command},
        layout::centred,
        look::Ink,
        state::{Palette, State},
    },
};

const NAME_WIDTH: usize = 18;
const KEY_WIDTH: usize = 9;

pub fn draw(state: &State, palette: &Palette, pen: &mut Pen, room: Rect) {
    let height = (room.height * 3 / 4).clamp(17, 28);
    let keys = "a value may follow, as in dv 5 · ↑↓ choose · Enter do · Esc close";
    let inner = pen.dialog(centred(room, 100, height), "Commands and settings", keys);
    draw_input(&palette.input, false, pen, inner);

    let (found, _) = commands::find(palette.input.value());
    let list = below(inner, 2);
    let hidden = (palette.selected + 1).saturating_sub(list.height.into());
    for ((index, command), row) in found.iter().enumerate().skip(hidden).zip(list.rows()) {
        pen.line(row, entry(state, command, index == palette.selected, pen));
    }
    let message = match &palette.error {
        Some(error) => pen.span(format!("error: {}", printable(error)), Ink::Bad),
        None if found.is_empty() => pen.muted("Nothing matches."),
        None => return,
    };
    pen.paragraph(below(list, found.len() as u16 + u16::from(!found.is_empty())), message);
}

fn entry(state: &State, command: &Command, is_chosen: bool, pen: &Pen) -> Line<'static> {
    let name = format!("{:NAME_WIDTH$}", command.name);
    let key_or_value = match (command.key(), command.action) {
        (Some(key), _) => pen.span(key, Ink::Accent),
        (None, Action::Set(setting)) => match state.settings().get(setting).unwrap_or_default() {
            // Cut short, it would read as another value.
            long if long.chars().count() > KEY_WIDTH => "…".into(),
            value => printable(&value).into(),
        },
        (None, _) => "".into(),
    };
    let padding = " ".repeat(KEY_WIDTH + 1 - key_or_value.width().min(KEY_WIDTH));
    Line::from(vec![
        pen.span(if is_chosen { "▸ " } else { "  " }, Ink::Accent),
        if is_chosen { name.bold().reversed() } else { name.into() },
        " ".into(),
        key_or_value,
        padding.into(),
        pen.muted(command.help),
    ])
}

//! The command for a batch job. Its lines are bare from edge to edge, so that they can be selected as they are.

use ratatui::{
    layout::Rect,
    style::Stylize,
    text::Line,
    widgets::{Clear, Widget},
};

use super::{Pen, below};
use crate::{
    report::CommandLine,
    tui::{
        layout::centred,
        look::Ink,
        state::{Batch, Subject},
    },
};

const CONTINUED: &str = " \\";

pub fn draw(batch: &Batch, pen: &mut Pen, room: Rect) {
    let entry = |(index, (subject, _)): (usize, &(Subject, _))| match index == batch.selected {
        true => Line::from(vec![pen.span("▸ ", Ink::Accent), subject.caption().bold().reversed()]),
        false => Line::from(format!("  {}", subject.caption())),
    };
    let entries: Vec<_> = batch.commands.iter().enumerate().map(entry).collect();
    let most_lines = usize::from(room.height).saturating_sub(entries.len() + 4);
    let shown =
        batch.chosen().map(|line| broken(line, room.width.into()).filter(|lines| lines.len() <= most_lines));
    let title = if batch.is_copied { "Copied to the clipboard" } else { "Too long to copy" };
    let lines: Vec<Line> = match shown.flatten() {
        Some(lines) => lines.into_iter().map(Line::from).collect(),
        None if batch.is_copied => vec![pen.muted("  It is too long to show here.").into()],
        None => vec![pen.span("  Save with s, and give the command the preset's name.", Ink::Bad).into()],
    };

    let area = centred(room, room.width, (entries.len() + lines.len() + 4) as u16);
    let inner = pen.dialog(area, title, "↑↓ copy another · or select it with the mouse · Esc close");
    let bare = Rect { x: area.x, width: area.width, ..below(inner, entries.len() as u16) };
    entries.into_iter().zip(inner.rows()).for_each(|(line, row)| pen.line(row, line));
    Clear.render(bare.intersection(pen.buffer.area), pen.buffer);
    lines.into_iter().zip(below(bare, 1).rows()).for_each(|(line, row)| pen.line(row, line));
}

/// `line` as a shell would continue it over lines of this `width`; `None` if one flag is too long for that.
fn broken(line: &CommandLine, width: usize) -> Option<Vec<String>> {
    let fits = |text: &str| text.chars().count() + CONTINUED.len() <= width;
    let mut lines: Vec<String> = Vec::new();
    for part in &line.parts {
        match lines.last_mut() {
            None => lines.push(part.clone()),
            Some(last) if fits(&format!("{last} {part}")) => last.extend([" ", part]),
            Some(last) => {
                last.push_str(CONTINUED);
                lines.push(Some(format!("  {part}")).filter(|next| fits(next))?);
            }
        }
    }
    Some(lines)
}

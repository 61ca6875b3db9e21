//! The list of presets.

use ratatui::{
    layout::Rect,
    style::Stylize,
    text::{Line, Span},
};

use super::{Pen, below, draw_input};
use crate::{
    files::Entry,
    model::text::printable,
    tui::{look::Ink, state::Browser},
};

pub fn draw(browser: &Browser, pen: &mut Pen, area: Rect) {
    const DETAIL_ROWS: u16 = 3;
    /// From this width on, an exploration has room for its whole time beside its settings.
    const WIDE_LIST: u16 = 86;
    let inner =
        pen.dialog(area, "Open a preset", "type to filter · Enter open · ^R rename · ^D delete · Esc close");
    draw_input(&browser.filter, false, pen, inner);
    let list = Rect { height: inner.height.saturating_sub(DETAIL_ROWS + 3).max(1), ..below(inner, 2) }
        .intersection(inner);
    let entries = browser.matches();
    let name_width = entries.iter().map(|entry| entry.name.chars().count()).max().unwrap_or(0).min(24);
    let hidden = (browser.selected + 1).saturating_sub(list.height.into());
    let origin = |entry: &Entry| {
        if list.width < WIDE_LIST { entry.origin.short_label() } else { entry.origin.label() }
    };
    let describe = |description: &Result<String, String>| match description {
        Ok(description) => Span::raw(description.clone()),
        Err(fault) => pen.span(format!("unreadable: {fault}"), Ink::Bad),
    };
    let detail = match (&browser.error, entries.get(browser.selected)) {
        (Some(error), _) => pen.span(format!("error: {}", printable(error)), Ink::Bad),
        (None, Some(entry)) => {
            let described = describe(&entry.description);
            let label = entry.origin.label().map_or(String::new(), |label| format!("{label}: "));
            Span::styled(label + &described.content, described.style)
        }
        (None, None) if browser.entries.is_none() => pen.muted("Reading the presets…"),
        (None, None) => pen.muted("Nothing matches. Enter opens what you typed as a path."),
    };
    let lines = entries.iter().enumerate().skip(hidden).take(list.height.into()).map(|(index, entry)| {
        let name = format!("{:name_width$.name_width$}", entry.name);
        let is_chosen = index == browser.selected;
        Line::from(vec![
            pen.span(if is_chosen { "▸ " } else { "  " }, Ink::Accent),
            if is_chosen { name.bold().reversed() } else { name.into() },
            pen.span(origin(entry).map_or("  ".into(), |label| format!("  {label}: ")), Ink::Good),
            entry
                .description
                .as_ref()
                .map_or_else(|_| describe(&entry.description), |description| pen.muted(description)),
        ])
    });
    for (line, row) in lines.collect::<Vec<_>>().into_iter().zip(list.rows()) {
        pen.line(row, line);
    }
    pen.paragraph(below(inner, list.height + 3), detail);
}

//! Prompts and the preset browser.

use ratatui::{
    layout::Rect,
    style::Stylize,
    text::{Line, Span},
};
use tui_input::Input;

use super::{help, matrix, pen::Pen};
use crate::{
    files::Entry,
    model::{Setting, text::printable},
    tui::{
        layout::{Layout, centred},
        look::{Ink, label},
        state::{Browser, Dialog, Prompt, Question, State},
    },
};

const WIDTH: u16 = 64;

pub fn draw(state: &State, pen: &mut Pen, layout: &Layout) {
    let room = Rect { height: layout.status.y, ..state.screen };
    match &state.dialog {
        None => {}
        Some(Dialog::Help { scroll }) => help::draw(pen, state.screen, *scroll),
        Some(Dialog::Matrix(view)) => matrix::draw(state, view, pen, room),
        Some(Dialog::Browser(browser)) => draw_browser(browser, pen, centred(room, 100, 24)),
        Some(Dialog::Prompt(prompt)) => {
            let mut area = centred(room, WIDTH, 7);
            let mut fields = layout.panes.iter().flat_map(|&(pane, area)| state.field_places(pane, area));
            if let Some((_, field)) =
                fields.find(|&(setting, _)| prompt.question == Question::Setting(setting))
            {
                area = Rect { x: field.x, y: field.bottom(), ..area }.clamp(room);
            }
            draw_prompt(prompt, pen, area);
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

fn draw_prompt(prompt: &Prompt, pen: &mut Pen, area: Rect) {
    let (title, help) = match prompt.question {
        Question::Setting(Setting::Protograph) => {
            ("Base matrix", "Type or paste a matrix, or give a file's path. Several, as in [1 1] [1 1] [1 1], make a chain.".into())
        }
        Question::Setting(setting) => {
            let range = Some(setting.spec().domain.describe()).filter(|range| !range.is_empty());
            (label(setting, pen.theme.glyphs), format!("{}{}.", setting.spec().help, range.map_or(String::new(), |r| format!(" ({r})"))))
        }
        Question::Iteration => ("Go to iteration", "The run pauses there, or at its end.".into()),
        Question::Sweep => ("Sweep", "A threshold for each combination of values, as in dv=3..5 w=2,4 puncture=0..0.4:0.1. A name alone, such as L, gets its usual values.".into()),
        Question::Save => ("Save as", "A name for the settings, the view, the thresholds and this iteration.".into()),
        Question::Export => ("Export", "A .svg, .png or .pdf file. The data goes beside it as CSV, and so does the rate plot if it has points.".into()),
    };
    let inner = pen.dialog(area, title, "Enter accept · Esc cancel");
    draw_input(&prompt.input, prompt.untouched, pen, inner);
    let message = prompt
        .error
        .as_ref()
        .map_or(pen.muted(help), |error| pen.span(format!("error: {}", printable(error)), Ink::Bad));
    pen.paragraph(below(inner, if message.width() > 150 { 1 } else { 2 }), message);
}

fn draw_browser(browser: &Browser, pen: &mut Pen, area: Rect) {
    const DETAIL_ROWS: u16 = 3;
    /// From this width on, an exploration has room for its whole time beside its settings.
    const WIDE_LIST: u16 = 86;
    let inner = pen.dialog(area, "Open a preset", "type to filter · ↑↓ choose · Enter open · Esc cancel");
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

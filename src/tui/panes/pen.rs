//! Drawing that clips: nothing here can write outside the screen.

use ratatui::{
    buffer::{Buffer, Cell},
    layout::{Margin, Position, Rect},
    style::{Style, Stylize},
    symbols::border,
    text::{Line, Span, Text},
    widgets::{Block, Clear, Paragraph, Widget, Wrap},
};

use crate::{
    model::TYPE_NAMES,
    picture::Hue,
    tui::{
        layout::{GUTTER, inside},
        look::{Ink, Theme},
        state::State,
    },
    view::{Choice, Pane},
};

pub struct Pen<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
}

impl Pen<'_> {
    pub fn span(&self, text: impl Into<String>, ink: Ink) -> Span<'static> {
        Span::styled(text.into(), self.theme.ink(ink))
    }

    pub fn muted(&self, text: impl Into<String>) -> Span<'static> {
        self.span(text, Ink::Muted)
    }

    pub fn hued(&self, text: impl Into<String>, hue: Hue) -> Span<'static> {
        Span::styled(text.into(), self.theme.hue(hue))
    }

    /// The name of a message type, in its hue.
    pub fn type_name(&self, index: usize) -> Span<'static> {
        self.hued(TYPE_NAMES[index], Hue::Type(index))
    }

    pub fn cell(&mut self, x: u16, y: u16, paint: impl FnOnce(&mut Cell)) {
        self.buffer.cell_mut((x, y)).map(paint);
    }

    pub fn shows(&self, at: Position, symbol: char) -> bool {
        self.buffer.cell(at).is_some_and(|cell| cell.symbol().starts_with(symbol))
    }

    pub fn put(&mut self, x: u16, y: u16, symbol: char, style: Style) {
        self.cell(x, y, |cell| _ = cell.set_char(symbol).set_style(style));
    }

    /// Writes on a cell of a picture as on an empty one, since no ink shows on every shade.
    pub fn over(&mut self, x: u16, y: u16, symbol: char) {
        self.put(x, y, symbol, Style::reset().bold());
    }

    /// Writes one line, ending it with an ellipsis if it does not fit.
    pub fn line<'t>(&mut self, area: Rect, line: impl Into<Line<'t>>) {
        let (area, line) = (area.intersection(self.buffer.area), line.into());
        if line.width() <= area.width.into() {
            line.render(area, self.buffer);
        } else if !area.is_empty() {
            line.left_aligned().render(Rect { width: area.width - 1, ..area }, self.buffer);
            self.put(area.right() - 1, area.y, '…', Style::new());
        }
    }

    pub fn paragraph<'t>(&mut self, area: Rect, text: impl Into<Text<'t>>) {
        Paragraph::new(text)
            .wrap(Wrap { trim: true })
            .render(area.intersection(self.buffer.area), self.buffer);
    }

    /// Writes a label in the gutter left of `plot`, on line `y`.
    pub fn label(&mut self, plot: Rect, y: u16, text: Span) {
        let area = Rect::new(plot.x.saturating_sub(GUTTER), y, GUTTER - 1, 1);
        self.line(area, Line::from(text).right_aligned());
    }

    /// Draws a box and returns its inside. A box that starts on another's last line is joined to it.
    pub fn frame(&mut self, area: Rect, title: &str, focused: bool) -> Rect {
        let is_joined = self.shows(area.as_position(), '╰');
        let corners = if is_joined {
            border::Set { top_left: "├", top_right: "┤", ..border::ROUNDED }
        } else {
            border::ROUNDED
        };
        let (area, ink) = (
            area.intersection(self.buffer.area),
            self.theme.ink(if focused { Ink::Accent } else { Ink::Border }),
        );
        Clear.render(area, self.buffer);
        Block::bordered().border_set(corners).border_style(ink).render(area, self.buffer);
        // Reverse video marks the focus where there is no colour.
        let style = if focused { ink.reversed() } else { Style::reset() };
        self.line(
            Rect { height: area.height.min(1), ..area.inner(Margin::new(1, 0)) },
            Span::styled(format!(" {title} "), style).bold(),
        );
        inside(area)
    }

    /// Draws a dialog's box, with its keys on the last line. Returns the room for text.
    pub fn dialog(&mut self, area: Rect, title: &str, keys: &str) -> Rect {
        // A dialog floats above the panes, and must not be joined to one whose corner it lands on.
        self.cell(area.x, area.y, |cell| cell.reset());
        let inner = self.frame(area, title, true);
        self.footer(area, self.muted(format!(" {keys} ")).into());
        inner.inner(Margin::new(1, 0))
    }

    /// Draws the box of a numbered pane.
    pub fn pane(&mut self, state: &State, pane: Pane, area: Rect, title: &str) -> Rect {
        let is_focused = state.document.view.focus == pane && state.dialog.is_none();
        self.frame(area, &format!("{} {title}", pane.index() + 1), is_focused)
    }

    /// Writes on the right of the last line of a box.
    pub fn footer(&mut self, area: Rect, text: Line) {
        let width = text.width().min(area.width.saturating_sub(4).into()) as u16;
        let place =
            Rect::new(area.right().saturating_sub(width + 2), area.bottom().saturating_sub(1), width, 1);
        Clear.render(place.intersection(self.buffer.area), self.buffer);
        self.line(place, text);
    }

    /// Writes as many `entries` as fit on the last line of a box, and counts the rest. Returns their width.
    pub fn legend(&mut self, area: Rect, entries: &[Line<'static>]) -> u16 {
        let room = usize::from(area.width).saturating_sub(4);
        let first = |count: usize| {
            let rest = entries.len() - count;
            let more = (rest > 0).then(|| self.muted(format!(" +{rest} more ")));
            let padded =
                |entry: &Line<'static>| [vec![" ".into()], entry.spans.clone(), vec![" ".into()]].concat();
            entries[..count].iter().flat_map(padded).chain(more).collect::<Line>()
        };
        let mut longest_first = (1..=entries.len().min(room / 4)).rev().map(first);
        let line = longest_first.find(|line| line.width() <= room).unwrap_or_default();
        let width = line.width() as u16;
        self.footer(area, line);
        width
    }
}

//! A question, its answer so far, and help with it.

use ratatui::layout::Rect;

use super::{Pen, below, draw_input};
use crate::{
    model::{Setting, text::printable},
    tui::{
        look::{Ink, label},
        state::{Prompt, Question},
    },
};

pub fn draw(prompt: &Prompt, pen: &mut Pen, area: Rect) {
    let (title, help) = match &prompt.question {
        Question::Setting(Setting::Protograph) => {
            ("Base matrix", "Type or paste a matrix, or give a file's path. Several, as in [1 1] [1 1] [1 1], make a chain.".into())
        }
        Question::Setting(setting) => {
            let range = Some(setting.spec().domain.describe()).filter(|range| !range.is_empty());
            (label(*setting, pen.theme.glyphs), format!("{}{}.", setting.spec().help, range.map_or(String::new(), |r| format!(" ({r})"))))
        }
        Question::Iteration => ("Go to iteration", "The run pauses there, or at its end.".into()),
        Question::Sweep => ("Sweep", "A threshold for each combination of values, as in dv=3..5 w=2,4 puncture=0..0.4:0.1. A name alone, such as L, gets its usual values.".into()),
        Question::Save => ("Save as", "A name for the settings, the view, the thresholds and this iteration.".into()),
        Question::Rename(old) => ("Rename", format!("A new name for the preset {old}.")),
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

//! A question, its answer so far, and help with it.

use ratatui::{layout::Rect, text::Line};

use super::{Pen, WIDTH, below, draw_input, text_width};
use crate::{
    model::{Channel, NoiseKind, Setting, text::printable},
    tui::{
        keys::HAS_PASTE,
        layout::{Layout, centred, wrapped},
        look::{Ink, label},
        state::{Prompt, Question, State},
    },
};

const DESIGN_OPTIONS: [(&str, &str); 5] = [
    ("rate=0.5", "the highest threshold at this rate instead"),
    ("coupled", "a regular chain, with this L and window"),
    ("max-degree=8", "the most checks on a bit"),
    ("degree-2=0.4", "the largest share of bits with two checks"),
    ("puncture=0", "keep this share of bits unsent"),
];

pub fn draw(state: &State, prompt: &Prompt, pen: &mut Pen, layout: &Layout, room: Rect) {
    let (title, help) = title_and_help(&prompt.question, pen);
    let lines_of = |text: &str, ink| -> Vec<Line> {
        wrapped(&printable(text), text_width(room))
            .into_iter()
            .map(|line| pen.span(line, ink).into())
            .collect()
    };
    let mut lines = match &prompt.error {
        Some(error) => lines_of(&format!("error: {error}"), Ink::Bad),
        None => lines_of(&help, Ink::Muted),
    };
    if prompt.question == Question::Setting(Setting::Channel) {
        lines.extend(families(pen));
    }
    if prompt.question == Question::Design {
        let option = |(name, meaning)| {
            Line::from(vec![pen.span(format!("{name:15}"), Ink::Accent), pen.muted(meaning)])
        };
        lines.extend(DESIGN_OPTIONS.map(option));
    }

    // A setting's prompt opens under its row.
    let mut area = centred(room, WIDTH, lines.len().clamp(2, 20) as u16 + 4);
    let mut fields = layout.panes.iter().flat_map(|&(pane, area)| state.field_places(pane, area));
    if let Some((_, field)) = fields.find(|&(setting, _)| prompt.question == Question::Setting(setting)) {
        area = Rect { x: field.x, y: field.bottom(), ..area }.clamp(room);
    }
    let completing = if prompt.question.takes_path() { "Tab complete · " } else { "" };
    let inner = pen.dialog(area, title, &format!("{completing}Enter accept · Esc cancel"));
    draw_input(&prompt.input, prompt.untouched, pen, inner);
    lines.into_iter().zip(below(inner, 2).rows()).for_each(|(line, row)| pen.line(row, line));
}

fn title_and_help(question: &Question, pen: &Pen) -> (&'static str, String) {
    let (title, help) = match question {
        Question::Setting(Setting::Channel) => {
            ("Channel", "A family's name, or five expressions in e that add up to 1.")
        }
        Question::Setting(Setting::Protograph) if !HAS_PASTE => (
            "Base matrix",
            "Type a matrix on one line, or give a file's path. Several, as in [1 1] [1 1] [1 1], make a chain. \
             On Windows a paste acts as keys, so put a matrix of several lines in a file.",
        ),
        Question::Setting(Setting::Protograph) => (
            "Base matrix",
            "Type or paste a matrix, or give a file's path. Several, as in [1 1] [1 1] [1 1], make a chain.",
        ),
        Question::Setting(setting) => {
            let range = Some(setting.spec().domain.describe()).filter(|range| !range.is_empty());
            let range = range.map_or(String::new(), |range| format!(" ({range})"));
            return (label(*setting, pen.theme.glyphs), format!("{}{range}.", setting.spec().help));
        }
        Question::Iteration => ("Go to iteration", "The run pauses there, or at its end."),
        Question::Position => {
            ("Go to position", "The cursor reads the five probabilities there. [ and ] move it by one.")
        }
        Question::Sort => {
            ("Sort by", "rate, threshold, gap, order or a setting. After a minus, the largest comes first.")
        }
        Question::Sweep => (
            "Sweep",
            "A threshold for each combination of values, as in dv=3..5 w=2,4 puncture=0..0.4:0.1. \
             Names alone, as in L w, get their usual values.",
        ),
        Question::Design => ("Design", "The irregular code of the highest rate at this ε. Options:"),
        Question::Save => {
            ("Save as", "A name for the settings, the view, the thresholds and this iteration.")
        }
        Question::Rename(old) => return ("Rename", format!("A new name for the preset {old}.")),
        Question::Export => (
            "Export",
            "A .svg, .png or .pdf file for the picture that has the focus, as it is now. Its data goes beside it as CSV, and so does another picture on the screen.",
        ),
    };
    (title, help.into())
}

/// The order of the five expressions, and those of each family.
fn families(pen: &Pen) -> Vec<Line<'static>> {
    let types = (0..5).flat_map(|index| [pen.muted(", "), pen.type_name(index)]).skip(1);
    let order = [pen.muted(format!("{:13}", "in order"))].into_iter().chain(types).collect();
    let family = |(name, formulas): (&str, &'static str)| {
        vec![pen.span(format!("{name:13}"), Ink::Accent), formulas.into()].into()
    };
    let noisy = NoiseKind::ALL.map(|kind| (kind.name(), kind.description()));
    [Line::default(), order].into_iter().chain(Channel::formulas().chain(noisy).map(family)).collect()
}

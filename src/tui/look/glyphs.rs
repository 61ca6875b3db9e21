//! Panes draw with the full range of characters; this replaces those that the terminal lacks.

use ratatui::buffer::Buffer;

use crate::{model::Setting, tui::look::GlyphSet};

/// A character, what a console font has for it, and what ASCII has.
#[rustfmt::skip]
const STAND_INS: &[(char, char, char)] = &[
    ('╭', '┌', '+'), ('╮', '┐', '+'), ('╰', '└', '+'), ('╯', '┘', '+'), ('├', '├', '+'), ('┤', '┤', '+'),
    ('★', '*', '*'), ('┃', '│', '|'), ('✓', '√', 'v'), ('└', '└', '+'), ('┬', '┬', '+'), ('◇', '◊', '$'),
    ('┏', '┌', '+'), ('┓', '┐', '+'), ('┗', '└', '+'), ('┛', '┘', '+'),
    ('─', '─', '-'), ('│', '│', '|'), ('━', '═', '='), ('·', '·', '.'), ('…', '~', '~'), ('≈', '≈', '~'),
    ('σ', 'σ', 's'), ('°', '°', 'd'), ('±', '±', '~'),
    ('ε', 'ε', 'e'), ('λ', 'l', 'l'), ('ρ', 'r', 'r'), ('⊕', '^', '^'), ('−', '-', '-'), ('▸', '>', '>'), ('↵', '/', '/'),
    ('←', '←', '<'), ('→', '→', '>'), ('↑', '↑', '^'), ('↓', '↓', 'v'),
    ('◆', '♦', '@'), ('●', 'o', 'o'), ('■', '■', 'x'), ('▲', '▲', 'A'), ('▼', '▼', 'v'), ('█', '█', '#'), ('▌', '▌', '|'),
];

pub fn simplify(buffer: &mut Buffer, glyphs: GlyphSet) {
    if glyphs == GlyphSet::Braille {
        return;
    }
    for cell in buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
        match (STAND_INS.iter().find(|(full, ..)| cell.symbol().starts_with(*full)), glyphs) {
            (Some(&(_, _, ascii)), GlyphSet::Ascii) => _ = cell.set_char(ascii),
            (Some(&(_, console, _)), _) => _ = cell.set_char(console),
            (None, GlyphSet::Ascii) => _ = cell.set_char('?'),
            (None, _) => {}
        }
    }
}

/// A setting's name on this terminal.
pub fn label(setting: Setting, glyphs: GlyphSet) -> &'static str {
    let spec = setting.spec();
    if spec.label.is_ascii() || glyphs == GlyphSet::Braille { spec.label } else { spec.name }
}

//! What the help says: the keys from their table, the ideas in a few lines, and the settings from theirs.

use ratatui::layout::Rect;

use super::{
    keys::KEYS,
    layout::{centred, wrapped},
    look::label,
};
use crate::{model::Setting, tui::look::GlyphSet};

pub const TERM_WIDTH: usize = 14;
/// From this width on, the keys and the explanations stand side by side.
const TWO_COLUMNS: u16 = 112;

#[rustfmt::skip]
const IDEAS: [(&str, &[(&str, &str)]); 5] = [
    ("What the relay knows of a pair of bits", &[
        ("none", "nothing: both were erased"),
        ("A, B", "only that node's bit"),
        ("A⊕B", "only their XOR, which is all that it must forward"),
        ("both", "both bits; any two of A, B and A⊕B give the third"),
        ("P_dec", "the chance that it knows the XOR (under df, both bits)"),
    ]),
    ("The chain", &[
        ("bands", "how likely each type is at each position"),
        ("window", "the brackets: the positions that the relay holds. Those behind it are final"),
        ("history", "the iterations, downwards: dark is unknown, orange the XOR alone, green both bits. What is yet to be played is dim"),
    ]),
    ("The rate plot", &[
        ("CF", "the most that decoding only the XOR can carry"),
        ("DF, DF'", "the most that decoding both messages can: with two codes, or one"),
        ("JCF", "the larger of CF and DF, which jcf approaches"),
        ("2 to 9, +", "so many points in one cell; z zooms in on them"),
    ]),
    ("In noise", &[
        ("σ, Es/N0", "other ways to give ε. Eb/N0 is one too, and moves with the rate"),
        ("matched", "the five types with the noise's informations: instant, and approximate"),
        ("exact", "a population of messages: slower, and as sure as its samples allow"),
    ]),
    ("The result", &[
        ("threshold", "the largest ε that decodes within the iteration limit"),
        ("✓ = ≈", "confirmed by runs, computed from fixed points, or approximate"),
        ("unlimited", "the threshold without an iteration limit or a window"),
        ("saturated", "the threshold of an endless, widely coupled chain of these degrees; beyond it no wave can cross one"),
        ("bound", "the ε at which the rate plot's curve falls to this rate"),
        ("gap", "the decoder's own bound less the threshold"),
        ("speed", "positions that the wave gains in an iteration"),
        ("latency", "what a window must receive before it puts out its first position"),
    ]),
];

pub enum Row {
    Heading(&'static str),
    /// A term, and one line of what it means.
    Entry(String, String),
}

/// Appends a section, wrapping each meaning to a column of `width`.
fn section(
    rows: &mut Vec<Row>,
    width: u16,
    title: &'static str,
    entries: impl Iterator<Item = (String, &'static str)>,
) {
    let room = usize::from(width).saturating_sub(TERM_WIDTH + 2);
    if !rows.is_empty() {
        rows.push(Row::Heading(""));
    }
    rows.push(Row::Heading(title));
    for (mut term, meaning) in entries {
        rows.extend(
            wrapped(meaning, room).into_iter().map(|line| Row::Entry(std::mem::take(&mut term), line)),
        );
    }
}

pub fn area(screen: Rect) -> Rect {
    centred(Rect { height: screen.height.saturating_sub(2), ..screen }, 150, 56)
}

/// Each column's width and rows.
pub fn columns(screen: Rect, glyphs: GlyphSet) -> Vec<(u16, Vec<Row>)> {
    let width = area(screen).width.saturating_sub(4);
    let key_width = if width >= TWO_COLUMNS { 56 } else { width };
    let mut columns = vec![(key_width, Vec::new())];
    for keys in KEYS {
        let entries = keys.bindings.iter().map(|binding| (binding.label(), binding.help));
        section(&mut columns[0].1, key_width, keys.title, entries);
    }
    columns.extend((key_width < width).then(|| (width - key_width, Vec::new())));
    if let Some((width, rows)) = columns.last_mut() {
        for (title, ideas) in IDEAS {
            section(rows, *width, title, ideas.iter().map(|&(term, meaning)| (term.into(), meaning)));
        }
        let entry = |&setting: &Setting| (label(setting, glyphs).into(), setting.spec().help);
        section(rows, *width, "The settings", Setting::ALL.iter().map(entry));
    }
    columns
}

/// How many rows do not fit on the screen.
pub fn overflow(screen: Rect) -> u16 {
    let longest = columns(screen, GlyphSet::Ascii).iter().map(|(_, rows)| rows.len()).max().unwrap_or(0);
    (longest as u16).saturating_sub(area(screen).height.saturating_sub(2))
}

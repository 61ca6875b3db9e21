//! The one table of keys. Handling and help are made from it, and hints look their keys up in it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::Action;
use crate::{model::Setting, view::Pane};

/// On Windows, crossterm reports a paste as the keys that would type it.
pub const HAS_PASTE: bool = !cfg!(windows);
const OPEN_MATRIX: &str =
    if HAS_PASTE { "open or paste a base matrix" } else { "open a base matrix (a paste acts as keys)" };

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Plain(KeyCode),
    Shift(KeyCode),
    Control(char),
}

/// Related keys, described together.
pub struct Binding {
    pub keys: &'static [(Key, Action)],
    pub help: &'static str,
}

pub struct Section {
    pub title: &'static str,
    pub bindings: &'static [Binding],
}

const fn key(c: char) -> Key {
    Key::Plain(KeyCode::Char(c))
}

const fn bind(keys: &'static [(Key, Action)], help: &'static str) -> Binding {
    Binding { keys, help }
}

impl Binding {
    pub fn label(&self) -> String {
        self.keys.iter().map(|(key, _)| key.label()).collect::<Vec<_>>().join(" ")
    }
}

#[rustfmt::skip]
pub const KEYS: &[Section] = {
    use {Action::*, Key::{Control, Plain, Shift}, KeyCode::{BackTab, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up}};
    &[
        Section { title: "Change", bindings: &[
            bind(&[(key(':'), Palette)], "find any command or setting by name, as in dv 5 or position 1234"),
            bind(&[(Plain(Tab), NextPane(1)), (Plain(BackTab), NextPane(-1))], "next or previous pane"),
            bind(&[(key('1'), Focus(Pane::Channel)), (key('2'), Focus(Pane::Ensemble)), (key('3'), Focus(Pane::Chain)),
                (key('4'), Focus(Pane::Graph)), (key('5'), Focus(Pane::Table))], "go to a pane"),
            bind(&[(Plain(Up), Select(-1)), (Plain(Down), Select(1)), (key('k'), Select(-1)), (key('j'), Select(1))],
                "choose a setting or a row; in a picture, zoom"),
            bind(&[(Plain(PageUp), Page(-1)), (Plain(PageDown), Page(1))], "by a page; scrub the chain, pan the plot"),
            bind(&[(Plain(Left), Coarse(-1)), (Plain(Right), Coarse(1))], "nudge it; in the chain, move the cursor"),
            bind(&[(key('['), Fine(-1)), (key(']'), Fine(1))], "the same by a fine step"),
            bind(&[(Shift(Left), Fine(-1)), (Shift(Right), Fine(1))], "the same by a fine step"),
            bind(&[(Plain(Enter), Type)], "type a value; in the table, watch the row"),
            bind(&[(key('u'), Undo), (key('U'), Redo), (Control('r'), Redo)], "undo, redo"),
        ] },
        Section { title: "Play", bindings: &[
            bind(&[(key(' '), Pause)], "pause or play"),
            bind(&[(key(','), Step(-1)), (key('.'), Step(1))], "one iteration back or on"),
            bind(&[(key('<'), Scrub(-1)), (key('>'), Scrub(1))], "scrub through the run"),
            bind(&[(Plain(Home), Jump(-1)), (Plain(End), Jump(1))], "its start or its end"),
            bind(&[(key('g'), GoTo)], "go to an iteration"),
            bind(&[(key('r'), Restart)], "restart"),
            bind(&[(key('-'), Pace(-1)), (key('+'), Pace(1)), (key('='), Pace(0))], "slower, faster, automatic"),
        ] },
        Section { title: "Analyse", bindings: &[
            bind(&[(key('t'), Threshold)], "keep the threshold as a point, or stop"),
            bind(&[(key('T'), NearThreshold)], "set ε just under the threshold"),
            bind(&[(key('S'), Sweep)], "sweep a setting for thresholds"),
            bind(&[(key('D'), CustomDesign)], "design the best code or chain, and load it"),
            bind(&[(key('a'), SortByNext), (key('A'), ReverseSort)], "sort the table by the next column; reverse"),
            bind(&[(key('C'), ClearPoints)], "clear the table and its points"),
            bind(&[(key('p'), Pin)], "pin this run to compare, or unpin"),
            bind(&[(key('c'), Code)], "show a real code beside it"),
            bind(&[(key('n'), NewFrame)], "send the code a new frame"),
        ] },
        Section { title: "Look", bindings: &[
            bind(&[(key('v'), Plot)], "heatmap, profile or residual; in the plot, the next one"),
            bind(&[(key('V'), NextGraph)], "plot the rates, the sweep, the error rate or the fixed points"),
            bind(&[(key('X'), NextAxis)], "plot the sweep against the next setting"),
            bind(&[(key('l'), Scale)], "linear or log colour"),
            bind(&[(key('d'), Signal)], "output, or either message"),
            bind(&[(key('z'), Zoom(1)), (key('Z'), Zoom(-1))], "zoom the chain, or the plot if it has the focus"),
            bind(&[(key('{'), Pan(-1)), (key('}'), Pan(1))], "pan"),
            bind(&[(key('F'), Follow)], "follow the front"),
            bind(&[(key('b'), ShowMatrix)], "the base matrix, and its unsent columns"),
            bind(&[(key('f'), Maximise)], "fill the screen with a pane"),
            bind(&[(key('m'), Mouse)], "mouse off, to select text"),
        ] },
        Section { title: "Keep", bindings: &[
            bind(&[(key('s'), Save)], "save the exploration"),
            bind(&[(key('o'), Open)], "open a preset"),
            bind(&[(key('O'), Set(Setting::Protograph))], OPEN_MATRIX),
            bind(&[(key('x'), Export)], "export what is on the screen, and its data"),
            bind(&[(key('y'), CommandLine)], "copy the command that computes it"),
        ] },
        Section { title: "Leave", bindings: &[
            bind(&[(Plain(Esc), Escape)], "close, cancel, hide the cursor"),
            bind(&[(Control('l'), Repaint), (Control('z'), Suspend)], "repaint, suspend"),
            bind(&[(key('?'), Help)], "this help"),
            bind(&[(key('q'), Quit), (Control('c'), Quit)], "quit; `relaywave last` resumes"),
        ] },
    ]
};

/// The rows by which `event` moves through a list that takes no text, and has so many in a `page`.
pub fn rows_moved(event: KeyEvent, page: isize) -> isize {
    match action(event) {
        Some(Action::Select(way)) => way.into(),
        Some(Action::Page(way)) => page * isize::from(way),
        _ => 0,
    }
}

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    KEYS.iter().flat_map(|section| section.bindings)
}

pub fn action(event: KeyEvent) -> Option<Action> {
    let pressed = match event.code {
        KeyCode::Char(c) if event.modifiers == KeyModifiers::CONTROL => Key::Control(c),
        KeyCode::Left | KeyCode::Right if event.modifiers == KeyModifiers::SHIFT => Key::Shift(event.code),
        code => Key::Plain(code),
    };
    bindings().flat_map(|binding| binding.keys).find(|&&(key, _)| key == pressed).map(|&(_, action)| action)
}

/// The first key that does `action`, as it is written on the screen.
pub fn label_of(action: Action) -> Option<String> {
    let mut keys = bindings().flat_map(|binding| binding.keys);
    keys.find(|&&(_, other)| other == action).map(|(key, _)| key.label())
}

impl Key {
    fn label(self) -> String {
        match self {
            Self::Control(c) => format!("^{}", c.to_ascii_uppercase()),
            Self::Shift(code) => format!("Shift{}", Self::Plain(code).label()),
            Self::Plain(KeyCode::BackTab) => "ShiftTab".into(),
            Self::Plain(KeyCode::Enter) => "Enter".into(),
            Self::Plain(KeyCode::PageUp) => "PgUp".into(),
            Self::Plain(KeyCode::PageDown) => "PgDn".into(),
            Self::Plain(KeyCode::Up) => "↑".into(),
            Self::Plain(KeyCode::Down) => "↓".into(),
            Self::Plain(KeyCode::Left) => "←".into(),
            Self::Plain(KeyCode::Right) => "→".into(),
            Self::Plain(code) => code.to_string(),
        }
    }
}

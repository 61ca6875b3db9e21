//! The one table of keys. Handling, hints and help are all made from it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::view::Pane;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Pause,
    Step(i8),
    Scrub(i8),
    Jump(i8),
    GoTo,
    Restart,
    Pace(i8),
    NextPane(i8),
    Focus(Pane),
    /// Up and down: the field, or the zoom.
    Select(i8),
    /// Left and right: the value, or the cursor.
    Coarse(i8),
    Fine(i8),
    Type,
    Undo,
    Redo,
    Maximise,
    Plot,
    Scale,
    Signal,
    Zoom(i8),
    Pan(i8),
    Follow,
    Pin,
    Code,
    NewFrame,
    Threshold,
    NearThreshold,
    Sweep,
    ClearPoints,
    Save,
    Open,
    OpenMatrix,
    ShowMatrix,
    Export,
    Mouse,
    Escape,
    Repaint,
    Suspend,
    Help,
    Quit,
}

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
    pub hint: Option<Hint>,
}

/// How a binding appears on the last line.
#[derive(Clone, Copy)]
pub struct Hint {
    pub word: &'static str,
    /// When room runs out, the hints of the highest rank go first.
    pub rank: u8,
    /// The panes in which it is shown; none means all.
    pub panes: &'static [Pane],
}

pub struct Section {
    pub title: &'static str,
    pub bindings: &'static [Binding],
}

const fn key(c: char) -> Key {
    Key::Plain(KeyCode::Char(c))
}

const fn bind(keys: &'static [(Key, Action)], help: &'static str) -> Binding {
    Binding { keys, help, hint: None }
}

impl Binding {
    const fn hint(self, rank: u8, word: &'static str, panes: &'static [Pane]) -> Self {
        Self { hint: Some(Hint { word, rank, panes }), ..self }
    }

    pub fn label(&self) -> String {
        self.keys.iter().map(|(key, _)| key.label()).collect::<Vec<_>>().join(" ")
    }

    /// The first key alone if the others only do the same.
    pub fn short_label(&self) -> String {
        match self.keys {
            [(first, action), rest @ ..] if rest.iter().all(|(_, other)| other == action) => first.label(),
            [(first, _), (second, _), ..] if first.label().chars().count() == 1 => {
                first.label() + &second.label()
            }
            keys => keys.first().map(|(key, _)| key.label()).unwrap_or_default(),
        }
    }
}

const SETTINGS: &[Pane] = &[Pane::Channel, Pane::Ensemble];

#[rustfmt::skip]
pub const KEYS: &[Section] = {
    use {Action::*, Key::{Control, Plain, Shift}, KeyCode::{BackTab, Down, End, Enter, Esc, Home, Left, Right, Tab, Up}};
    &[
        Section { title: "Change", bindings: &[
            bind(&[(Plain(Tab), NextPane(1)), (Plain(BackTab), NextPane(-1))], "next or previous pane").hint(5, "pane", &[]),
            bind(&[(key('1'), Focus(Pane::Channel)), (key('2'), Focus(Pane::Ensemble)), (key('3'), Focus(Pane::Chain)),
                (key('4'), Focus(Pane::Rate))], "go to a pane"),
            bind(&[(Plain(Up), Select(-1)), (Plain(Down), Select(1))], "choose a setting; in the chain, zoom").hint(6, "choose", SETTINGS),
            bind(&[(Plain(Left), Coarse(-1)), (Plain(Right), Coarse(1))], "nudge it; in the chain, move the cursor").hint(1, "nudge", &[]),
            bind(&[(key('['), Fine(-1)), (key(']'), Fine(1))], "the same by a fine step"),
            bind(&[(Shift(Left), Fine(-1)), (Shift(Right), Fine(1))], "the same by a fine step"),
            bind(&[(Plain(Enter), Type)], "type a value").hint(4, "type", SETTINGS),
            bind(&[(key('u'), Undo), (key('U'), Redo), (Control('r'), Redo)], "undo, redo"),
        ] },
        Section { title: "Play", bindings: &[
            bind(&[(key(' '), Pause)], "pause or play").hint(1, "pause", &[]),
            bind(&[(key(','), Step(-1)), (key('.'), Step(1))], "one iteration back or on").hint(4, "step", &[Pane::Chain]),
            bind(&[(key('<'), Scrub(-1)), (key('>'), Scrub(1))], "scrub through the run"),
            bind(&[(Plain(Home), Jump(-1)), (Plain(End), Jump(1))], "its start or its end"),
            bind(&[(key('g'), GoTo)], "go to an iteration"),
            bind(&[(key('r'), Restart)], "restart"),
            bind(&[(key('-'), Pace(-1)), (key('+'), Pace(1)), (key('='), Pace(0))], "slower, faster, automatic"),
        ] },
        Section { title: "Analyse", bindings: &[
            bind(&[(key('t'), Threshold)], "keep the threshold as a point, or stop").hint(2, "keep", &[]),
            bind(&[(key('T'), NearThreshold)], "set ε just under the threshold"),
            bind(&[(key('S'), Sweep)], "sweep a setting for thresholds").hint(4, "sweep", &[Pane::Rate]),
            bind(&[(key('C'), ClearPoints)], "clear the rate plot").hint(7, "clear", &[Pane::Rate]),
            bind(&[(key('p'), Pin)], "pin this run to compare, or unpin").hint(9, "pin", &[]),
            bind(&[(key('c'), Code)], "show a real code beside it"),
            bind(&[(key('n'), NewFrame)], "send the code a new frame"),
        ] },
        Section { title: "Look", bindings: &[
            bind(&[(key('v'), Plot)], "heatmap, profile or residual").hint(4, "view", &[Pane::Chain]),
            bind(&[(key('l'), Scale)], "linear or log colour"),
            bind(&[(key('d'), Signal)], "output, or either message"),
            bind(&[(key('z'), Zoom(1)), (key('Z'), Zoom(-1))], "zoom in or out").hint(7, "zoom", &[Pane::Chain]),
            bind(&[(key('{'), Pan(-1)), (key('}'), Pan(1))], "pan"),
            bind(&[(key('F'), Follow)], "follow the front"),
            bind(&[(key('b'), ShowMatrix)], "the base matrix, and its unsent columns"),
            bind(&[(key('f'), Maximise)], "fill the screen with a pane"),
            bind(&[(key('m'), Mouse)], "mouse off, to select text"),
        ] },
        Section { title: "Keep", bindings: &[
            bind(&[(key('s'), Save)], "save the exploration").hint(3, "save", &[]),
            bind(&[(key('o'), Open)], "open a preset").hint(3, "open", &[]),
            bind(&[(key('O'), OpenMatrix)], "open or paste a base matrix"),
            bind(&[(key('x'), Export)], "export the picture and its data").hint(8, "export", &[]),
        ] },
        Section { title: "Leave", bindings: &[
            bind(&[(Plain(Esc), Escape)], "close, cancel, hide the cursor"),
            bind(&[(Control('l'), Repaint), (Control('z'), Suspend)], "repaint, suspend"),
            bind(&[(key('?'), Help)], "this help").hint(0, "help", &[]),
            bind(&[(key('q'), Quit), (Control('c'), Quit)], "quit; `relaywave last` resumes").hint(0, "quit", &[]),
        ] },
    ]
};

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

impl Key {
    fn label(self) -> String {
        match self {
            Self::Control(c) => format!("^{}", c.to_ascii_uppercase()),
            Self::Shift(code) => format!("Shift{}", Self::Plain(code).label()),
            Self::Plain(KeyCode::BackTab) => "ShiftTab".into(),
            Self::Plain(KeyCode::Enter) => "Enter".into(),
            Self::Plain(KeyCode::Up) => "↑".into(),
            Self::Plain(KeyCode::Down) => "↓".into(),
            Self::Plain(KeyCode::Left) => "←".into(),
            Self::Plain(KeyCode::Right) => "→".into(),
            Self::Plain(code) => code.to_string(),
        }
    }
}

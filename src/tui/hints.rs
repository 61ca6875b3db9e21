//! What each pane says about its keys, the most needed first.

use super::{
    action::Action::{self, *},
    keys,
};
use crate::view::{Graph, Pane, View};

pub struct Hint {
    actions: &'static [Action],
    /// For the last line of the screen.
    pub word: &'static str,
    /// For the box that a tall screen has room for.
    pub phrase: &'static str,
}

const fn hint(actions: &'static [Action], word: &'static str, phrase: &'static str) -> Hint {
    Hint { actions, word, phrase }
}

impl Hint {
    pub fn keys(&self) -> String {
        self.actions.iter().filter_map(|&action| keys::label_of(action)).collect()
    }
}

const UP_DOWN: &[Action] = &[Select(-1), Select(1)];
const LEFT_RIGHT: &[Action] = &[Coarse(-1), Coarse(1)];
const ZOOM: &[Action] = &[Zoom(1), Zoom(-1)];

const NEXT_PANE: Hint = hint(&[NextPane(1)], "pane", "go to the next pane");
const SWEEP: Hint = hint(&[Sweep], "sweep", "sweep settings for thresholds");
const DESIGN: Hint = hint(&[CustomDesign], "design", "design the best code");
const PAUSE: Hint = hint(&[Pause], "pause", "pause or play");
const EXPORT: Hint = hint(&[Export], "export", "export the picture and its data");
const COPY: Hint = hint(&[CommandLine], "copy", "copy it as a command line");

/// These end the line in every pane.
pub const ALWAYS: &[Hint] = &[
    hint(&[Palette], "commands", "find a command by name"),
    hint(&[Help], "help", "all keys"),
    hint(&[Quit], "quit", "quit"),
];

const SETTINGS: &[Hint] = &[
    hint(UP_DOWN, "choose", "choose a setting"),
    hint(LEFT_RIGHT, "nudge", "nudge it"),
    hint(&[Type], "type", "type its value"),
    SWEEP,
    NEXT_PANE,
    PAUSE,
    DESIGN,
    hint(&[Open], "open", "open a preset"),
    hint(&[Save], "save", "save the exploration"),
    hint(&[Threshold], "keep", "keep the threshold as a point"),
    COPY,
    hint(&[NearThreshold], "near", "set ε just under the threshold"),
    hint(&[Pin], "pin", "pin this run to compare"),
    hint(&[Undo], "undo", "undo"),
];

const CHAIN: &[Hint] = &[
    PAUSE,
    hint(LEFT_RIGHT, "cursor", "read the values at a position"),
    hint(ZOOM, "zoom", "zoom in or out"),
    hint(&[Plot], "view", "heatmap, profile or residual"),
    NEXT_PANE,
    hint(&[Step(-1), Step(1)], "step", "one iteration back or on"),
    hint(&[GoTo], "go to", "go to an iteration"),
    hint(&[Code], "real code", "show a real code beside it"),
    COPY,
    EXPORT,
    hint(&[Follow], "follow", "follow the front"),
    hint(&[Scale], "log", "linear or log colour"),
    hint(&[Maximise], "fill", "fill the screen"),
];

const PAN: Hint = hint(&[Pan(-1), Pan(1)], "pan", "pan; the page keys go up and down");
const NEXT_AXIS: Hint = hint(&[NextAxis], "axis", "against the next setting");

const PLOT: &[Hint] = &[
    hint(&[Plot], "view", "the next plot"),
    hint(ZOOM, "zoom", "zoom in or out"),
    hint(LEFT_RIGHT, "ε", "nudge ε"),
    SWEEP,
    NEXT_PANE,
    COPY,
    DESIGN,
    EXPORT,
    hint(&[Threshold], "keep", "keep the threshold as a point"),
    hint(&[ClearPoints], "clear", "clear the points"),
    hint(&[Maximise], "fill", "fill the screen"),
];

const TABLE: &[Hint] = &[
    hint(UP_DOWN, "row", "choose a row"),
    hint(&[Type], "watch", "watch its code at this ε"),
    hint(LEFT_RIGHT, "ε", "nudge ε"),
    hint(&[SortByNext], "sort", "sort by the next column"),
    hint(&[Focus(Pane::Graph)], "plot", "go to the plot"),
    SWEEP,
    hint(ZOOM, "zoom", "zoom the plot in on this row"),
    hint(&[ReverseSort], "reverse", "reverse the order"),
    COPY,
    EXPORT,
    hint(&[ClearPoints], "clear", "clear the points"),
    hint(&[Maximise], "fill", "fill the screen"),
];

pub fn of(view: &View) -> Vec<&'static Hint> {
    let hints = match view.focus {
        Pane::Channel | Pane::Ensemble => SETTINGS,
        Pane::Chain => CHAIN,
        Pane::Graph => PLOT,
        Pane::Table => TABLE,
    };
    let mut hints: Vec<_> = hints.iter().collect();
    if view.focus == Pane::Graph {
        let for_now = [(view.lens.zoom > 0, &PAN), (view.graph == Graph::Sweep, &NEXT_AXIS)];
        hints.splice(2..2, for_now.into_iter().filter(|(applies, _)| *applies).map(|(_, hint)| hint));
    }
    hints
}

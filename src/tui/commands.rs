//! Every action and setting by name, and the search among them.

use std::cmp::Reverse;

use nucleo_matcher::{Config, Matcher, Utf32Str};

use super::{action::Action, keys};
use crate::{
    analysis::design::Family,
    model::{Setting, text},
    view::{Graph, Pane, Plot},
};

#[derive(Clone, Debug)]
pub struct Command {
    pub name: String,
    pub action: Action,
    pub help: &'static str,
}

/// The palette opens on the first of these, so those without a key of their own lead.
#[rustfmt::skip]
const ACTIONS: &[(&str, Action, &str)] = &[
    ("position", Action::GoToPosition, "read the exact values at a position"),
    ("sweep", Action::Sweep, "find many thresholds, or the shortest window"),
    ("design", Action::Design(Family::Irregular), "find the best irregular code at this ε"),
    ("chain design", Action::Design(Family::Chain), "find the best regular chain at this ε"),
    ("custom design", Action::CustomDesign, "for a rate, or within limits on the degrees"),
    ("error rate", Action::ShowGraph(Graph::Errors), "plot FER and BER beside the threshold"),
    ("fixed points", Action::ShowGraph(Graph::FixedPoints), "plot why decoding stops"),
    ("threshold curve", Action::ShowGraph(Graph::Sweep), "plot the sweep against a setting"),
    ("rate plot", Action::ShowGraph(Graph::Rate), "plot the thresholds against the rate bounds"),
    ("command line", Action::CommandLine, "copy what is on the screen as a batch job"),
    ("export", Action::Export, "write the picture and its data to files"),
    ("save", Action::Save, "keep the exploration as a preset"),
    ("open", Action::Open, "load a preset, such as the paper's chain"),
    ("rename preset", Action::Open, "in the list of presets, with ^R"),
    ("delete preset", Action::Open, "in the list of presets, with ^D"),
    ("table", Action::Focus(Pane::Table), "list the thresholds, and mark the best rate"),
    ("sort", Action::SortBy, "order the table by a column"),
    ("next column", Action::SortByNext, "sort the table by it"),
    ("reverse", Action::ReverseSort, "turn the table's order round"),
    ("next axis", Action::NextAxis, "plot the sweep against another setting"),
    ("next plot", Action::NextGraph, "rate, sweep, error rate or fixed points"),
    ("keep threshold", Action::Threshold, "add it to the table, or stop its search"),
    ("near threshold", Action::NearThreshold, "set ε just under it"),
    ("clear points", Action::ClearPoints, "empty the table and the plots"),
    ("pin", Action::Pin, "keep this run to compare, or unpin it"),
    ("real code", Action::Code, "show one beside the prediction, or hide it"),
    ("new frame", Action::NewFrame, "send the real code another"),
    ("pause", Action::Pause, "or play"),
    ("restart", Action::Restart, "play from iteration 0"),
    ("iteration", Action::GoTo, "go to one, and pause"),
    ("start", Action::Jump(-1), "go to the start of the run"),
    ("end", Action::Jump(1), "go to the end of the run"),
    ("step on", Action::Step(1), "by one iteration"),
    ("step back", Action::Step(-1), "by one iteration"),
    ("scrub on", Action::Scrub(1), "by a fiftieth of the run"),
    ("scrub back", Action::Scrub(-1), "by a fiftieth of the run"),
    ("faster", Action::Pace(1), "play more iterations a second"),
    ("slower", Action::Pace(-1), "play fewer iterations a second"),
    ("automatic pace", Action::Pace(0), "make the run last about ten seconds"),
    ("heatmap", Action::ShowPlot(Plot::Heatmap), "show the types as five bands"),
    ("profile", Action::ShowPlot(Plot::Profile), "show the types stacked"),
    ("residual", Action::ShowPlot(Plot::Residual), "show the erasure against the iteration"),
    ("log scale", Action::Scale, "or linear, for the probabilities"),
    ("messages", Action::Signal, "show the output, or either message"),
    ("zoom in", Action::Zoom(1), "on the chain, or the plot if it has the focus"),
    ("zoom out", Action::Zoom(-1), "of the chain, or the plot if it has the focus"),
    ("pan left", Action::Pan(-1), "when zoomed in"),
    ("pan right", Action::Pan(1), "when zoomed in"),
    ("follow", Action::Follow, "keep the front in view"),
    ("grid", Action::ShowMatrix, "show the base matrix and its unsent columns"),
    ("fill screen", Action::Maximise, "with the focused pane, or stop"),
    ("next pane", Action::NextPane(1), "move the focus"),
    ("undo", Action::Undo, "take back an edit or a load"),
    ("redo", Action::Redo, "make it again"),
    ("mouse", Action::Mouse, "turn it off to select text, or on"),
    ("repaint", Action::Repaint, "draw the whole screen again"),
    ("suspend", Action::Suspend, "go back to the shell until fg"),
    ("help", Action::Help, "all keys, and what the words mean"),
    ("quit", Action::Quit, "`relaywave last` resumes"),
];

pub fn all() -> Vec<Command> {
    let action = |&(name, action, help): &(&str, _, _)| Command { name: name.into(), action, help };
    let setting = |&setting: &Setting| Command {
        name: setting.hyphenated(),
        action: Action::Set(setting),
        help: setting.spec().help,
    };
    ACTIONS.iter().map(action).chain(Setting::ALL.iter().map(setting)).collect()
}

impl Command {
    /// The key that does it, or that goes through the views of which it shows one.
    pub fn key(&self) -> Option<String> {
        keys::label_of(match self.action {
            Action::ShowPlot(_) => Action::Plot,
            Action::ShowGraph(_) => Action::NextGraph,
            action => action,
        })
    }

    fn takes_text(&self) -> bool {
        use Action::{Export, GoTo, GoToPosition, Open, Save, Set, SortBy, Sweep};
        match self.action {
            // Renaming and deleting open the list too.
            Open => self.name == "open",
            Action::Design(_) | Action::CustomDesign => true,
            action => matches!(action, Set(_) | GoTo | GoToPosition | Sweep | SortBy | Save | Export),
        }
    }
}

/// Tells the commands of that very `name`. A setting has several.
fn is_called(name: &str) -> impl Fn(&&Command) -> bool {
    let setting = name.parse().ok().map(Action::Set);
    move |command| text::same_name(&command.name, name) || Some(command.action) == setting
}

/// The commands that `typed` may mean, the likeliest first, and the text that it gives them.
pub fn find(typed: &str) -> (Vec<Command>, &str) {
    let typed = typed.trim();
    let Some((name, argument)) = typed.split_once([' ', '=']) else { return (ranked(all(), typed), "") };
    let argument = argument.trim_start().trim_start_matches('=').trim_start();
    let takers: Vec<_> = all().into_iter().filter(Command::takes_text).collect();
    for command in takers.iter().filter(|command| command.name.contains(' ')) {
        if let Some(options) = typed.strip_prefix(&command.name).and_then(|rest| rest.strip_prefix(' ')) {
            return (vec![command.clone()], options.trim_start());
        }
    }
    if let Some(named) = takers.iter().find(is_called(name)) {
        return (vec![named.clone()], argument);
    }
    match ranked(all(), typed) {
        whole if whole.is_empty() => (by_name(&takers, name), argument),
        whole => (whole, ""),
    }
}

/// By its exact name, then by letters of its name, and then by words of its help.
fn ranked(commands: Vec<Command>, typed: &str) -> Vec<Command> {
    let typed = typed.to_lowercase();
    let is_described = |command: &&Command| {
        let text = format!("{} {}", command.name, command.help.to_lowercase());
        typed.split_whitespace().all(|word| text.split(' ').any(|other| other.starts_with(word)))
    };
    let mut found: Vec<_> = commands.iter().filter(is_called(&typed)).cloned().collect();
    for command in by_name(&commands, &typed).iter().chain(commands.iter().filter(is_described)) {
        if found.iter().all(|earlier| earlier.name != command.name) {
            found.push(command.clone());
        }
    }
    found
}

/// Those whose names hold the `typed` letters in their order, the closest match first.
fn by_name(commands: &[Command], typed: &str) -> Vec<Command> {
    if typed.is_empty() || !typed.is_ascii() {
        return Vec::new();
    }
    let mut config = Config::DEFAULT;
    config.prefer_prefix = true;
    let (mut matcher, typed) = (Matcher::new(config), typed.to_lowercase());
    let score = |command: &Command| {
        let [name, typed] = [&command.name, &typed].map(|text| Utf32Str::Ascii(text.as_bytes()));
        Some((matcher.fuzzy_match(name, typed)?, command.clone()))
    };
    let mut matches: Vec<_> = commands.iter().filter_map(score).collect();
    matches.sort_by_key(|&(score, _)| Reverse(score));
    matches.into_iter().map(|(_, command)| command).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_typed_finds_its_command_and_argument() {
        let cases = [
            ("", "position", ""),
            ("position 1234", "position", "1234"),
            ("positions 50", "positions", "50"),
            ("pos -7", "position", "-7"),
            ("dv 5", "dv", "5"),
            ("L = 8", "half-length", "8"),
            ("ε=0.3", "epsilon", "0.3"),
            ("w", "width", ""),
            ("punc 0.2", "puncture", "0.2"),
            ("sweep dv=3..5 w", "sweep", "dv=3..5 w"),
            ("fxp", "fixed points", ""),
            ("Zoom Out", "zoom out", ""),
            ("why stops", "fixed points", ""),
            ("err", "error rate", ""),
            ("paper", "open", ""),
            ("shortest window", "sweep", ""),
            ("design rate 0.5", "design", "rate 0.5"),
            ("chain design", "chain design", ""),
            ("chain design rate=0.3", "chain design", "rate=0.3"),
        ];
        for (typed, name, argument) in cases {
            let (commands, given) = find(typed);
            assert_eq!((commands[0].name.as_str(), given), (name, argument), "{typed}");
        }
        assert!(find("qqq 3").0.is_empty());
    }

    #[test]
    fn every_key_has_a_command_but_those_that_only_move() {
        use Action::*;
        for &(_, action) in keys::bindings().flat_map(|binding| binding.keys) {
            let moves = matches!(
                action,
                Select(_) | Page(_) | Coarse(_) | Fine(_) | Focus(_) | NextPane(_) | Type | Escape | Palette
            );
            assert!(
                moves || all().iter().any(|command| command.key() == keys::label_of(action)),
                "{action:?}"
            );
        }
    }
}

//! The commands that compute what is on the screen.

use crossterm::event::{KeyCode, KeyEvent};

use super::{Dialog, State, sweep_prompt::short_name};
use crate::{
    analysis::combinations,
    evolution::Signal,
    model::{MAX_ITERATIONS, Setting, Settings, Work},
    picture::Curves,
    report::{CommandLine, Levels},
    tui::{clipboard::MAX_COPIED_BYTES, event::Effect, keys},
    view::{Choice, Graph, Pane},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Run,
    Profile,
    Pinned,
    Frames,
    Threshold,
    Sweep,
    Points,
    ErrorRates,
    FixedPoints,
    Design,
}

impl Subject {
    #[rustfmt::skip]
    const ALL: [Self; 10] = [
        Self::Run, Self::Profile, Self::Pinned, Self::Frames,
        Self::Threshold, Self::Sweep, Self::Points, Self::ErrorRates, Self::FixedPoints, Self::Design,
    ];

    pub fn caption(self) -> &'static str {
        match self {
            Self::Run => "this run, to its end",
            Self::Profile => "the values at each position, at this iteration",
            Self::Pinned => "the pinned run",
            Self::Frames => "the real code's frames, up to this one",
            Self::Threshold => "the threshold",
            Self::Sweep => "the last sweep",
            Self::Points => "the thresholds on the screen",
            Self::ErrorRates => "the error rates, as far down as they have come",
            Self::FixedPoints => "the fixed points",
            Self::Design => "the design",
        }
    }
}

pub struct Batch {
    pub commands: Vec<(Subject, CommandLine)>,
    pub selected: usize,
    /// Whether the chosen command was sent to the clipboard.
    pub is_copied: bool,
}

impl Batch {
    /// `None` if it is too long to be of use.
    pub fn chosen(&self) -> Option<&CommandLine> {
        Some(&self.commands[self.selected].1).filter(|line| line.to_string().len() <= MAX_COPIED_BYTES)
    }
}

impl State {
    /// Lists the commands, and copies the one for the focused pane.
    pub(super) fn show_commands(&mut self) {
        let commands: Vec<_> =
            Subject::ALL.into_iter().filter_map(|subject| Some((subject, self.command(subject)?))).collect();
        let index_of = |wanted| commands.iter().position(|(subject, _)| *subject == wanted);
        let selected = self.focused_subjects().iter().find_map(|&subject| index_of(subject)).unwrap_or(0);
        self.dialog = Some(self.copied(commands, selected));
    }

    /// The first of these that has a command is meant.
    fn focused_subjects(&self) -> &'static [Subject] {
        let view = &self.document.view;
        match (view.focus, view.graph) {
            (Pane::Graph, Graph::Errors) => &[Subject::ErrorRates, Subject::Threshold],
            (Pane::Graph, Graph::FixedPoints) => &[Subject::FixedPoints, Subject::Threshold],
            (Pane::Graph, Graph::Rate) if self.trail.is_some() => &[Subject::Design],
            (Pane::Graph | Pane::Table, _) => &[Subject::Points, Subject::Sweep, Subject::Threshold],
            (Pane::Chain, _) if view.cursor.is_some() => &[Subject::Profile],
            (Pane::Channel | Pane::Ensemble | Pane::Chain, _) => &[Subject::Run],
        }
    }

    fn command(&self, subject: Subject) -> Option<CommandLine> {
        let (document, settings) = (&self.document, self.settings());
        let evolving = |line: CommandLine| line.with_switch("--every-iteration", self.every_iteration);
        Some(match subject {
            Subject::Run => evolving(CommandLine::new("run", settings, Work::Run)),
            Subject::Profile => {
                // The run may have ended before the others on the screen.
                let iteration = self.wave().map_or(self.iteration(), |wave| wave.progress().iteration);
                let iteration = Some(iteration).filter(|&iteration| iteration <= MAX_ITERATIONS)?;
                let line = CommandLine::new("run", settings, Work::Run);
                let line = line.with("--iterations", iteration).with_switch("--profile", true);
                match document.view.signal {
                    Signal::Output => line,
                    messages => line.with("--signal", messages.name()),
                }
            }
            Subject::Pinned => evolving(CommandLine::new("run", document.pinned.as_ref()?, Work::Run)),
            Subject::Frames => CommandLine::new("simulate", settings, Work::SampledFrames)
                .with("--frames", document.view.code_frame?.checked_add(1)?),
            Subject::Threshold => evolving(CommandLine::searching(self.searched_settings(), &[])),
            Subject::Sweep => {
                let from = document.swept_from.as_ref().filter(|_| !document.sweep.is_empty())?;
                evolving(CommandLine::searching(from, &document.sweep))
            }
            Subject::Points => {
                let shown = self.shown_points().into_iter().map(|index| &document.thresholds[index].settings);
                let shown: Vec<_> = shown.collect();
                if self.is_last_sweep(&shown) {
                    return None;
                }
                commands_for(&shown, self.sweep_axis()).into_iter().map(evolving).reduce(CommandLine::then)?
            }
            Subject::ErrorRates => {
                let (report, Levels { readings, step, simulation }) = self.waterfall().ok()?;
                let (first, last) = (*readings.first()?, *readings[..report.rows.len()].last()?);
                let name = short_name(settings.gauge().setting());
                let levels =
                    format!("{name}={}..{}:{step}", first.min(last), first.max(last)).parse().ok()?;
                let line = CommandLine::varying("simulate", settings, Work::SampledFrames, &[levels]);
                line.with("--errors", simulation.errors?).with("--frames", simulation.frames)
            }
            Subject::Design => {
                self.trail.as_ref().map(|trail| CommandLine::designing(&trail.design, &trail.from))?
            }
            Subject::FixedPoints => {
                self.fixed_points().ok()?;
                CommandLine::new("threshold", settings, Work::Threshold).with_switch("--curve", true)
            }
        })
    }

    fn is_last_sweep(&self, points: &[&Settings]) -> bool {
        let start = self.document.swept_from.as_ref();
        let swept = start.and_then(|start| combinations(start, &self.document.sweep).ok());
        swept.is_some_and(|swept| !self.document.sweep.is_empty() && are_same(&swept, points))
    }

    fn copied(&mut self, commands: Vec<(Subject, CommandLine)>, selected: usize) -> Dialog {
        let text = commands[selected].1.to_string();
        let is_copied = self.clipboard.sequence(&text).is_some();
        self.effects.extend(is_copied.then_some(Effect::Copy(text)));
        Dialog::Batch(Batch { commands, selected, is_copied })
    }

    pub(super) fn key_in_batch(&mut self, batch: Batch, key: KeyEvent) -> Option<Dialog> {
        let count = batch.commands.len();
        match keys::rows_moved(key, count as isize) {
            0 if matches!(key.code, KeyCode::Enter | KeyCode::Char('y')) => None,
            0 => Some(Dialog::Batch(batch)),
            rows => {
                Some(self.copied(batch.commands, batch.selected.saturating_add_signed(rows).min(count - 1)))
            }
        }
    }
}

fn are_same(some: &[Settings], others: &[&Settings]) -> bool {
    some.len() == others.len() && some.iter().zip(others).all(|(a, b)| a.agrees_on(Work::Threshold, b))
}

/// A sweep for each curve `against` a setting. The points that are left over may lie on a curve against another.
fn commands_for(points: &[&Settings], against: Option<Setting>) -> Vec<CommandLine> {
    let (mut commands, mut left_over) = (Vec::new(), Vec::new());
    if let Some(against) = against {
        for (_, indices) in Curves::new(points, against).members {
            let curve: Vec<_> = indices.into_iter().map(|index| points[index]).collect();
            match sweep_through(&curve, against) {
                Some(sweep) => commands.push(sweep),
                None => left_over.extend(curve),
            }
        }
    }
    if commands.is_empty() {
        return points.iter().map(|point| CommandLine::searching(point, &[])).collect();
    }
    commands.extend(commands_for(&left_over, Curves::usual_axis(&left_over)));
    commands
}

fn sweep_through(curve: &[&Settings], against: Setting) -> Option<CommandLine> {
    let values = curve.iter().map(|point| point.get(against)).collect::<Option<Vec<_>>>()?;
    let separator = if against.spec().domain.is_numeric() { "," } else { "|" };
    let variation = [format!("{}={}", short_name(against), values.join(separator)).parse().ok()?];
    let gives_them = curve.len() > 1 && are_same(&combinations(curve[0], &variation).ok()?, curve);
    gives_them.then(|| CommandLine::searching(curve[0], &variation))
}

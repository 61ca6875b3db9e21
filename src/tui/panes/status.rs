//! The last two lines: how the run stands, and a notice or the hints.

use ratatui::{
    layout::Rect,
    style::Stylize,
    text::{Line, Span},
};

use super::{axis, pen::Pen};
use crate::{
    analysis::Narrowing,
    evolution::Outcome,
    model::Decoder,
    picture::{Lane, Progress, Source},
    tui::{
        hints::{self, Hint},
        layout::Layout,
        look::Ink,
        state::{Dialog, State},
        workers::Snapshot,
    },
};

/// From this width on, the line has room for where a window failed as well as for why.
const ROOM_FOR_MISS: u16 = 110;

pub fn draw(state: &State, pen: &mut Pen, layout: &Layout) {
    let Standing { words, details } = state
        .shown
        .as_ref()
        .map_or(Standing::new("starting", Ink::Muted, Vec::new()), |shown| standing(state, shown));
    let iteration = state.wave().map_or(state.iteration(), |wave| wave.iteration);
    let mut parts: Vec<_> = words.into_iter().map(|(word, ink)| pen.span(word, ink).bold()).collect();
    // However many lanes there are to name, the iteration stays in sight.
    parts.insert(1, format!("iteration {iteration}").into());
    parts.extend(details.into_iter().map(Span::raw));
    let separated = parts.into_iter().flat_map(|part| [pen.muted(" · "), part]).skip(1);
    let line: Line = [" ".into()].into_iter().chain(separated).collect();

    let mut room = layout.status;
    // The notice of a failed save goes with the next key, but this stays.
    let unsaved = state.is_autosave_failing.then(|| pen.span(" NOT AUTOSAVED ", Ink::Bad).bold());
    let activity = activity(state)
        .map(|activity| [pen.span(format!(" {activity}"), Ink::Warning), pen.muted(" · Esc cancels ")]);
    let aside: Line = unsaved.into_iter().chain(activity.into_iter().flatten()).collect();
    let width = (aside.width() as u16).min(room.width / 2);
    room.width -= width;
    pen.line(Rect { x: room.right(), width, ..room }, aside);
    pen.line(room, line);

    let line = match &state.notice {
        Some(notice) if notice.is_error => pen.span(format!(" error: {}", notice.text), Ink::Bad).into(),
        Some(notice) => pen.span(format!(" {}", notice.text), Ink::Accent).into(),
        None if matches!(state.dialog, Some(Dialog::Matrix(_))) => {
            pen.muted(" Any other key closes the grid, and does what it always does.").into()
        }
        None if state.dialog.is_some() => Line::default(),
        None => hint_line(state, pen, layout.hints.width),
    };
    pen.line(layout.hints, line);
}

struct Standing {
    /// The first sums it up. Any others are about single lanes.
    words: Vec<(String, Ink)>,
    details: Vec<String>,
}

impl Standing {
    fn new(word: &str, ink: Ink, details: Vec<String>) -> Self {
        Self { words: vec![(word.into(), ink)], details }
    }
}

/// What is settled about a lane, if anything is.
fn verdict(progress: Progress) -> Option<(&'static str, Ink)> {
    match progress.outcome {
        Some(_) if progress.first_miss.is_some() => Some(("failed", Ink::Bad)),
        None if progress.first_miss.is_some() => Some(("failing", Ink::Bad)),
        Some(Outcome::Decoded) => Some(("decoded", Ink::Good)),
        Some(Outcome::Stuck) => Some(("stuck", Ink::Bad)),
        Some(_) => Some(("limit", Ink::Warning)),
        None => progress.is_stalling.then_some(("stalling", Ink::Bad)),
    }
}

fn standing(state: &State, shown: &Snapshot) -> Standing {
    if shown.seeking {
        let goal = if state.seeks_unknown_end() { "the end".into() } else { state.iteration().to_string() };
        return Standing::new("seeking", Ink::Warning, vec![format!("on the way to {goal}")]);
    }
    let (lanes, progress) = (&shown.wave.lanes, shown.wave.progress());
    let is_shared = lanes.iter().all(|lane| verdict(lane.progress) == verdict(progress));
    let is_held = state.paused && !state.is_at_end();
    if let Some((word, ink)) = verdict(progress).filter(|_| is_shared && !is_held) {
        return Standing::new(word, ink, vec![explanation(state, progress)]);
    }

    let mut standing = if is_held {
        Standing::new("paused", Ink::Warning, Vec::new())
    } else if lanes.iter().any(|lane| verdict(lane.progress).is_none()) {
        Standing::new("running", Ink::Accent, Vec::new())
    } else {
        Standing { words: Vec::new(), details: Vec::new() }
    };
    let named = |lane: &Lane| {
        let (word, ink) = verdict(lane.progress)?;
        Some((if lanes.len() > 1 { format!("{} {word}", lane.source.word()) } else { word.into() }, ink))
    };
    if progress.first_miss.is_some() {
        // The captions say how the other lanes stand, and the reason needs the room.
        standing.words.extend(named(&lanes[0]));
        standing.details.push(explanation(state, progress));
        return standing;
    }
    standing.words.extend(lanes.iter().filter_map(named));
    if lanes.iter().any(|lane| lane.source == Source::Code && lane.progress.first_miss.is_some()) {
        standing.details.push("it needs more margin or a larger M".into());
        return standing;
    }
    if !state.is_at_end() {
        standing
            .details
            .push(shown.rate.map_or("flat out".into(), |rate| format!("{}/s", axis::brief(rate as f64))));
    }
    if progress.outcome.is_none() {
        standing.details.push(format!("{}% decoded", (progress.decoded_share * 100.0).floor()));
    }
    standing
}

fn explanation(state: &State, progress: Progress) -> String {
    if let Some(position) = progress.first_miss {
        return match state.shortfall() {
            Some(reason) if state.screen.width < ROOM_FOR_MISS => reason.in_brief().into(),
            Some(reason) => format!("{} · first miss at {position}", reason.in_words()),
            None => format!("first miss at {position}"),
        };
    }
    match (progress.outcome, progress.iterations_needed) {
        (Some(Outcome::Decoded), _) => {
            let goal = if state.settings().decoder() == Decoder::Df { "both bits" } else { "A⊕B" };
            format!("the relay got {goal} in {} iterations", progress.iteration)
        }
        (Some(Outcome::Stuck) | None, _) => why_stuck(state),
        (_, Some(needed)) => format!("still moving at the limit; needs about {needed:.0}"),
        (_, None) => "still moving at the limit".into(),
    }
}

fn why_stuck(state: &State) -> String {
    let (epsilon, gauge) = (state.settings().epsilon(), state.settings().gauge());
    let beyond = |name: &str, limit: f64| {
        if gauge.is_in_decibels() {
            let lack = gauge.read(limit) - gauge.read(epsilon);
            return format!("{} is {lack:.2} dB short of the {name} {}", gauge.label(), gauge.show(limit, 4));
        }
        let digits = if epsilon - limit < 1e-3 { 6 } else { 4 };
        format!("ε is {:.digits$} beyond the {name} {limit:.digits$}", epsilon - limit)
    };
    match (state.threshold(), state.analysis.limits.and_then(|limits| limits.saturated)) {
        (Some(Some(threshold)), _) if threshold < epsilon => beyond("threshold", threshold),
        (Some(Some(threshold)), _) => format!("yet a larger ε decodes, up to {}", gauge.show(threshold, 4)),
        (Some(None), _) => "no ε decodes with these settings".into(),
        (None, Some(saturated)) if saturated < epsilon => beyond("saturated threshold", saturated),
        (None, _) => "no more of it will be decoded".into(),
    }
}

fn activity(state: &State) -> Option<String> {
    let search = state.analysis.search.as_ref().map(|search| match search.narrowing {
        Narrowing { estimate: Some(estimate), .. } => {
            format!("searching ≈{}", search.settings.gauge().show(estimate, 6))
        }
        _ => "searching".into(),
    });
    let design = state.trail.as_ref().and_then(|trail| trail.share_done);
    let design = design.map(|share| format!("designing {:.0}%", share * 100.0));
    design.or(search).or(state.analysis.sweep.map(|(done, all)| format!("sweeping {done} of {all}")))
}

/// As many of the focused pane's hints as fit.
fn hint_line(state: &State, pen: &Pen, width: u16) -> Line<'static> {
    let of_pane = hints::of(&state.document.view);
    let spans = |hint: &Hint| {
        let word = if hint.word == "ε" { state.plot_gauge().label() } else { hint.word };
        [" ".into(), pen.span(hint.keys(), Ink::Accent), pen.muted(format!(" {word}")), " ".into()]
    };
    let with_first = |count: usize| {
        let mut line: Line = of_pane[..count].iter().copied().chain(hints::ALWAYS).flat_map(spans).collect();
        line.spans.pop();
        line
    };
    let mut longest_first = (1..=of_pane.len()).rev().map(with_first);
    longest_first.find(|line| line.width() <= width.into()).unwrap_or(with_first(0))
}

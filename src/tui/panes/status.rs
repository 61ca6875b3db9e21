//! The last two lines: how the run stands, and a notice or the hints.

use ratatui::{
    style::Stylize,
    text::{Line, Span},
};

use super::{axis, pen::Pen};
use crate::{
    evolution::Outcome,
    picture::Progress,
    tui::{
        keys::{self, Binding, Hint},
        layout::Layout,
        look::Ink,
        state::{Dialog, State},
        workers::Narrowing,
    },
};

pub fn draw(state: &State, pen: &mut Pen, layout: &Layout) {
    let (word, ink, details) = standing(state);
    let iteration = state.wave().map_or(state.iteration(), |wave| wave.iteration);
    let dot = || pen.muted(" · ");
    let mut spans =
        vec![pen.span(format!(" {word}"), ink).bold(), dot(), format!("iteration {iteration}").into()];
    spans.extend(details.into_iter().flat_map(|detail| [dot(), detail.into()]));
    pen.line(layout.status, spans);

    let line = match (&state.notice, activity(state)) {
        (Some(notice), _) if notice.is_error => pen.span(format!(" error: {}", notice.text), Ink::Bad).into(),
        (Some(notice), None) => pen.span(format!(" {}", notice.text), Ink::Accent).into(),
        (_, Some(activity)) => {
            vec![pen.span(format!(" {activity}"), Ink::Warning), pen.muted(" · Esc cancels")].into()
        }
        (None, None) if matches!(state.dialog, Some(Dialog::Matrix(_))) => {
            pen.muted(" Any other key closes the grid, and does what it always does.").into()
        }
        (None, None) => hints(state, pen, layout.hints.width),
    };
    pen.line(layout.hints, line);
}

fn standing(state: &State) -> (&'static str, Ink, Vec<String>) {
    let Some(shown) = &state.shown else { return ("starting", Ink::Muted, Vec::new()) };
    let Progress { outcome, iteration, decoded_share, iterations_needed, .. } = shown.wave.progress();
    let pace = shown.rate.map_or("flat out".into(), |rate| format!("{}/s", axis::brief(rate as f64)));
    let under_way = vec![pace, format!("{}% decoded", (decoded_share * 100.0).floor())];
    match outcome.filter(|_| state.is_at_end()) {
        _ if shown.seeking && state.seeks_unknown_end() => {
            ("seeking", Ink::Warning, vec!["on the way to the end".into()])
        }
        _ if shown.seeking => ("seeking", Ink::Warning, vec![format!("on the way to {}", state.iteration())]),
        Some(Outcome::Decoded) => {
            let goal =
                if state.settings().decoder() == crate::model::Decoder::Df { "both bits" } else { "A⊕B" };
            ("decoded", Ink::Good, vec![format!("the relay got {goal} in {iteration} iterations")])
        }
        Some(Outcome::Stuck) => ("stuck", Ink::Bad, vec![why_stuck(state)]),
        Some(_) => {
            let need = iterations_needed.map_or(String::new(), |needed| format!("; needs about {needed:.0}"));
            ("limit", Ink::Warning, vec![format!("still moving at the limit{need}")])
        }
        None if state.paused => ("paused", Ink::Warning, under_way),
        None => ("running", Ink::Accent, under_way),
    }
}

fn why_stuck(state: &State) -> String {
    let epsilon = state.settings().epsilon();
    let beyond = |name: &str, limit: f64| {
        let digits = if epsilon - limit < 1e-3 { 6 } else { 4 };
        format!("ε is {:.digits$} beyond the {name} {limit:.digits$}", epsilon - limit)
    };
    match (state.threshold(), state.analysis.limits.and_then(|limits| limits.saturated)) {
        (Some(Some(threshold)), _) if threshold < epsilon => beyond("threshold", threshold),
        (Some(Some(threshold)), _) => format!("yet a larger ε decodes, up to {threshold:.4}"),
        (Some(None), _) => "no ε decodes with these settings".into(),
        (None, Some(saturated)) if saturated < epsilon => beyond("saturated threshold", saturated),
        (None, _) => "nothing moves any more".into(),
    }
}

fn activity(state: &State) -> Option<String> {
    let search = state.analysis.search.as_ref().map(|search| {
        let Narrowing { estimate, decodes, fails } = search.narrowing;
        let estimate = estimate.map_or(String::new(), |e| format!(" ≈{e:.6}"));
        let bracket = decodes.zip(fails).map(|(low, high)| format!(", between {low:.6} and {high:.6}"));
        format!("searching: threshold{estimate}{}", bracket.unwrap_or_default())
    });
    search.or(state.analysis.sweep.map(|(done, all)| format!("sweeping: {done} of {all} thresholds")))
}

/// As many of the focused pane's hints as fit.
fn hints(state: &State, pen: &Pen, width: u16) -> Line<'static> {
    let hint = |binding: &Binding| {
        let Hint { word, rank, panes } = binding.hint?;
        let spans =
            [pen.span(format!(" {}", binding.short_label()), Ink::Accent), pen.muted(format!(" {word} "))];
        (panes.is_empty() || panes.contains(&state.document.view.focus)).then_some((rank, spans))
    };
    let mut hints: Vec<_> = keys::bindings().filter_map(hint).collect();
    // The last hint's trailing space need not fit.
    let room = usize::from(width) + 1;
    while hints.iter().flat_map(|(_, spans)| spans).map(Span::width).sum::<usize>() > room {
        let least_needed = (0..hints.len()).max_by_key(|&index| hints[index].0).unwrap_or(0);
        hints.remove(least_needed);
    }
    let mut line: Line = hints.into_iter().flat_map(|(_, spans)| spans).collect();
    if let Some(last) = line.spans.last_mut() {
        last.content.to_mut().pop();
    }
    line
}

//! Designing a code: its point climbs on the rate plot, and the best one is loaded.

use super::State;
use crate::{
    analysis::design::{Design, Family, Goal, Verdict},
    model::{Error, Result, Settings, number, text},
    tui::workers::News,
    view::{Graph, Pane},
};

/// It stays on the plot until the settings change.
pub struct Climb {
    pub design: Design,
    /// The settings that it was asked of.
    pub from: Settings,
    /// The e and the rate of each code that was the best in its turn.
    pub trail: Vec<(f64, f64)>,
    /// Where it would meet the bound.
    pub summit: Option<(f64, f64)>,
    /// From 0 to 1, while it goes on.
    pub share_done: Option<f64>,
}

impl State {
    pub(super) fn design(&mut self, design: Design) -> Result<()> {
        let from = design.base(self.settings())?;
        design.check(&from)?;
        self.request_design(Some((design, from.clone())));
        self.climb = Some(Climb {
            design,
            summit: design.limit(&from)?,
            from,
            trail: Vec::new(),
            share_done: Some(0.0),
        });
        self.show_graph(Graph::Rate);
        self.document.view.focus = Pane::Rate;
        Ok(())
    }

    pub fn is_designing(&self) -> bool {
        self.climb.as_ref().is_some_and(|climb| climb.share_done.is_some())
    }

    /// Stops a design, or takes a finished one off the plot.
    pub(super) fn drop_climb(&mut self) {
        if self.is_designing() {
            self.request_design(None);
            self.tell("the design is cancelled");
        }
        self.climb = None;
    }

    pub(super) fn learn_of_design(&mut self, news: News) {
        let Some(mut climb) = self.climb.take() else { return };
        match news {
            News::Progressed(share) => climb.share_done = Some(share),
            News::Improved { epsilon, rate } => climb.trail.push((epsilon, rate)),
            News::Designed(code, verdict) => {
                climb.share_done = None;
                self.tell(summary(&climb.design, &code, &verdict));
                self.edit(*code);
            }
            News::Failed(reason) => return self.warn(reason),
            _ => {}
        }
        self.climb = Some(climb);
    }
}

fn summary(design: &Design, code: &Settings, verdict: &Verdict) -> String {
    let merit = match design.goal {
        Goal::Rate => format!("rate {:.4} of the bound's {:.4}", code.rate(), verdict.rate_bound),
        Goal::Threshold { .. } => {
            let bound = verdict.threshold.limits.bound.map(|bound| format!(" of the bound's {bound:.4}"));
            format!("threshold {:.4}{}", code.epsilon(), bound.unwrap_or_default())
        }
    };
    let caveat = if verdict.is_at_edge_of_stability() { ", at the edge of stability" } else { "" };
    format!("loaded: {merit}{caveat} · u undoes")
}

#[derive(Clone, Copy)]
enum Word {
    Rate,
    MaxDegree,
    MaxDegree2Share,
    Puncture,
    Coupled,
}

/// Those of the command's flags, and some shorter ones.
const WORDS: [(&str, Word); 7] = [
    ("rate", Word::Rate),
    ("max-degree", Word::MaxDegree),
    ("max-degree-2-share", Word::MaxDegree2Share),
    ("degree-2", Word::MaxDegree2Share),
    ("puncture", Word::Puncture),
    ("coupled", Word::Coupled),
    ("chain", Word::Coupled),
];

/// Reads `rate=0.5 max-degree=16`, or `coupled`. The flags of the command are read too.
pub(super) fn read_design(typed: &str) -> Result<Design> {
    let (mut design, mut words) =
        (Design::default(), typed.split([' ', '=']).filter(|word| !word.is_empty()));
    while let Some(typed) = words.next() {
        let (name, word) = text::choose("option", typed, &WORDS, |(name, _)| name).map_err(Error::Invalid)?;
        let mut value = || words.next().unwrap_or_default();
        let outcome = match word {
            Word::Rate => Design::read_rate(value()).map(|rate| design.goal = Goal::Threshold { rate }),
            Word::MaxDegree => Design::read_max_degree(value()).map(|degree| design.max_degree = degree),
            Word::MaxDegree2Share => number::share(value()).map(|share| design.max_degree_2_share = share),
            Word::Puncture => number::share(value()).map(|share| design.pinned.puncture = Some(share)),
            Word::Coupled => {
                design.family = Family::Chain;
                Ok(())
            }
        };
        outcome.map_err(|reason| Error::Invalid(format!("{name}: {reason}")))?;
    }
    Ok(design)
}

//! Designing a code: its point climbs on the rate plot, and the best one is loaded.

use super::State;
use crate::{
    analysis::{
        Progress,
        design::{Design, Goal, Verdict},
    },
    model::{Result, Settings},
    report::{Caveat, DesignReport},
    tui::workers::{News, Purpose},
    view::{Graph, Pane},
};

/// It stays on the plot until the settings change.
pub struct Trail {
    pub design: Design,
    /// The settings that it was asked of.
    pub from: Settings,
    /// The e and the rate of each code that was the best in its turn.
    pub points: Vec<(f64, f64)>,
    /// Where it would meet the bound.
    pub at_bound: Option<(f64, f64)>,
    /// From 0 to 1, while it goes on.
    pub share_done: Option<f64>,
}

impl State {
    pub(super) fn design(&mut self, design: Design) -> Result<()> {
        let from = design.base(self.settings())?;
        design.check(&from)?;
        self.send_request(Purpose::Design, vec![from.clone()], design.clone());
        self.trail = Some(Trail {
            at_bound: design.limit(&from)?,
            design,
            from,
            points: Vec::new(),
            share_done: Some(0.0),
        });
        self.show_graph(Graph::Rate);
        self.document.view.focus = Pane::Graph;
        Ok(())
    }

    pub fn is_designing(&self) -> bool {
        self.trail.as_ref().is_some_and(|trail| trail.share_done.is_some())
    }

    /// Stops a design, or takes a finished one off the plot.
    pub(super) fn drop_trail(&mut self) {
        if self.is_designing() {
            self.request(Purpose::Design, Vec::new());
            self.tell("the design is cancelled");
        }
        self.trail = None;
    }

    pub(super) fn learn_of_design(&mut self, news: News) {
        let Some(mut trail) = self.trail.take() else { return };
        match news {
            News::Progressed(Progress::Share(share)) => trail.share_done = Some(share),
            News::Progressed(Progress::Improved(code)) => trail.points.push((code.epsilon(), code.rate())),
            News::Designed(report) => {
                trail.share_done = None;
                report.verdict.iter().for_each(|verdict| self.tell(summary(&report, verdict)));
                self.edit(report.code);
            }
            News::Failed(reason) => return self.warn(reason),
            _ => {}
        }
        self.trail = Some(trail);
    }
}

fn summary(report: &DesignReport, verdict: &Verdict) -> String {
    let DesignReport { design, code, .. } = report;
    let merit = match design.goal {
        Goal::Rate => format!("rate {:.4} of the bound's {:.4}", code.rate(), verdict.rate_bound),
        Goal::Threshold { .. } => {
            let show = |epsilon| code.gauge().show(epsilon, 4);
            let bound =
                verdict.threshold.limits.bound.map(|bound| format!(" of the bound's {}", show(bound)));
            format!("threshold {}{}", show(code.epsilon()), bound.unwrap_or_default())
        }
    };
    // The line has room for one, and the Result pane tells of matched types.
    let caveats = report.caveats();
    let gravest =
        caveats.iter().find(|caveat| matches!(caveat, Caveat::FailsBelow { .. } | Caveat::LessStableInNoise));
    let caveat = match gravest.or(caveats.first()) {
        Some(caveat @ (Caveat::HighFloor(_) | Caveat::LessStableInNoise)) => format!("; {}", caveat.brief()),
        None | Some(Caveat::Matched { .. } | Caveat::MatchedDesign) => String::new(),
        Some(caveat) => format!(", {}", caveat.brief()),
    };
    format!("loaded: {merit}{caveat} · u undoes")
}

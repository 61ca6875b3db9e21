//! What to know before a result is quoted: which caveats it has, and their words.

use std::fmt;

use crate::{
    analysis::{
        Threshold,
        design::{Design, Verdict},
    },
    model::{Method, Settings},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Caveat {
    /// Matched types stand in for the noise. The exact method takes no window.
    Matched {
        has_window: bool,
    },
    /// The same for a threshold that is drawn beside counts, for a design, and for a curve of fixed points.
    MatchedThreshold {
        has_window: bool,
    },
    MatchedDesign,
    MatchedCurve,
    CurveOfShorterChain {
        positions: usize,
    },
    CurveWithoutWindow,
    FailsBelow {
        epsilon: f64,
    },
    /// These three come from bits of degree 2.
    PastStability(Cure),
    AtEdgeOfStability(Cure),
    HighFloor(Cure),
    LessStableInNoise,
    AlistLacksUnsent,
    UnsentTakenAsEven,

    RateNotPositive,
    RateAboveOne,
    /// These three make a threshold depend on the target.
    ErrorFloor,
    WindowResidual,
    GentleResidual {
        is_noisy: bool,
    },
    FewSamples,
    Estimate,
    UnlimitedEstimate,
    RankUnknown,
    Interrupted,
    InterruptedCounts,
    Partial,
}

/// What is left to do about a design's bits of degree 2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cure {
    None,
    Cap,
    LowerCap,
}

impl Caveat {
    /// Those of any result of an evolution.
    pub fn of_evolution(settings: &Settings) -> Vec<Self> {
        let rate = settings.rate();
        let of_rate = [(rate <= 0.0, Self::RateNotPositive), (rate > 1.0, Self::RateAboveOne)];
        Self::if_matched(&[settings]).into_iter().chain(those_that_hold(of_rate)).collect()
    }

    /// If any of the `points` is only matched to its noise.
    pub fn if_matched(points: &[&Settings]) -> Option<Self> {
        let is_matched = points.iter().any(|point| point.method() == Some(Method::Matched));
        is_matched.then(|| Self::Matched { has_window: points.iter().any(|point| point.window().is_some()) })
    }

    pub fn of_threshold(settings: &Settings, found: &Threshold) -> Vec<Self> {
        let residual = match settings.window() {
            _ if found.error_floor => Self::ErrorFloor,
            Some(_) => Self::WindowResidual,
            None => Self::GentleResidual { is_noisy: settings.is_noisy() },
        };
        let own = [
            (found.set_by_target || found.error_floor, residual),
            (found.set_by_target && found.sigma_uncertainty.is_some(), Self::FewSamples),
            (found.estimated, Self::Estimate),
            (found.unlimited_estimated, Self::UnlimitedEstimate),
        ];
        Self::of_evolution(settings).into_iter().chain(those_that_hold(own)).collect()
    }

    /// What may disappoint whoever builds the `code`.
    pub fn of_design(design: &Design, code: &Settings, verdict: Option<&Verdict>) -> Vec<Self> {
        let mut caveats = Vec::new();
        if let Some(verdict) = verdict {
            caveats.extend(verdict.also_fails_at.map(|epsilon| Self::FailsBelow { epsilon }));
            caveats.extend(Self::of_stability(design, verdict));
            caveats.extend(verdict.is_flattered_by_matching(code).then_some(Self::LessStableInNoise));
        }
        caveats.extend(Self::of_evolution(code).into_iter().map(|caveat| match caveat {
            Self::Matched { has_window: false } => Self::MatchedDesign,
            other => other,
        }));
        caveats
    }

    fn of_stability(design: &Design, verdict: &Verdict) -> Option<Self> {
        let cure = match design {
            Design { max_degree: 2, .. } => Cure::None,
            Design { max_degree_2_share: ..1.0, .. } => Cure::LowerCap,
            _ => Cure::Cap,
        };
        let worst_first = [
            (verdict.stability? > 1.0, Self::PastStability(cure)),
            (verdict.is_at_edge_of_stability(), Self::AtEdgeOfStability(cure)),
            (verdict.has_high_floor(), Self::HighFloor(cure)),
        ];
        those_that_hold(worst_first).next()
    }

    /// Whether a result's own fields show it. The others go into its field `note`.
    #[rustfmt::skip]
    pub fn has_field(self) -> bool {
        use Caveat::*;
        matches!(self, RateNotPositive | RateAboveOne | ErrorFloor | WindowResidual | GentleResidual { .. } | FewSamples
            | Estimate | UnlimitedEstimate | RankUnknown | Interrupted | InterruptedCounts | Partial)
    }

    /// For a figure or the explorer, which have little room.
    pub fn brief(self) -> String {
        match self {
            Self::Matched { has_window: true } => format!("{MATCHED} without the window"),
            Self::CurveOfShorterChain { positions } => {
                format!("traced on a shorter chain, of {positions} positions")
            }
            Self::CurveWithoutWindow => "without the window, which can stop it sooner".into(),
            Self::FailsBelow { epsilon } => format!("but it fails at ε {epsilon}"),
            Self::PastStability(_) | Self::AtEdgeOfStability(_) => "at the edge of stability".into(),
            Self::HighFloor(_) => "high floor in real codes".into(),
            Self::LessStableInNoise => "check with :method exact".into(),
            Self::ErrorFloor => FLOOR.into(),
            Self::GentleResidual { .. } => "the residual grows gently here".into(),
            Self::Estimate => "estimated".into(),
            _ => self.to_string(),
        }
    }
}

fn those_that_hold<const N: usize>(cases: [(bool, Caveat); N]) -> impl Iterator<Item = Caveat> {
    cases.into_iter().filter_map(|(holds, caveat)| holds.then_some(caveat))
}

const MATCHED: &str = "matched types are an approximation; --method exact gives the exact result";
const FLOOR: &str = "this ensemble has an error floor";

impl fmt::Display for Caveat {
    #[rustfmt::skip]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const ON_TARGET: &str = "so its threshold depends on --target";
        const GENTLE: &str = "the residual grows gently from 0 here, and --target";
        const POOR: &str = "and makes a poor finite code";
        match self {
            Self::Matched { has_window: false } => write!(f, "{MATCHED}"),
            Self::Matched { has_window: true } => write!(f, "{MATCHED} without the window, and `simulate` a real code's with it"),
            Self::MatchedThreshold { has_window } => {
                let place = if *has_window { " without the window" } else { "" };
                write!(f, "a matched threshold is an approximation; `threshold --method exact` gives the exact one{place}")
            }
            Self::MatchedDesign => write!(f, "{MATCHED} for this code, in `run` or `threshold`"),
            Self::MatchedCurve => write!(f, "this is the curve of the matched types, an approximation"),
            Self::CurveOfShorterChain { positions } => write!(f, "this is the curve of {positions} positions, and a longer chain's may reach lower"),
            Self::CurveWithoutWindow => write!(f, "window plays no part in the curve"),
            Self::FailsBelow { epsilon } => write!(f, "it does not decode at every smaller e: a run at e = {epsilon} fails"),
            Self::PastStability(cure) => write!(f, "it sits just past the edge of stability, with a floor below the target, {POOR}; {cure}"),
            Self::AtEdgeOfStability(cure) => write!(f, "it sits at the edge of stability, {POOR}; {cure}"),
            Self::HighFloor(cure) => write!(f, "a real code of it has a high error floor, from its bits of degree 2; {cure}"),
            Self::LessStableInNoise => write!(f, "with so many bits of degree 2 it may need up to a dB more in real noise; a lower --max-degree-2-share helps"),
            Self::AlistLacksUnsent => write!(f, "an alist cannot mark the bits that are never sent"),
            Self::UnsentTakenAsEven => write!(f, "the latency in symbols takes the unsent bits as evenly spread"),
            Self::RateNotPositive => write!(f, "a rate of zero or less means as many checks as bits: the code carries nothing"),
            Self::RateAboveOne => write!(f, "a rate above 1 sends fewer bits than the message has: it cannot decode"),
            Self::ErrorFloor => write!(f, "{FLOOR}, {ON_TARGET}"),
            Self::WindowResidual => write!(f, "a window leaves some residual behind, {ON_TARGET}"),
            Self::GentleResidual { is_noisy: true } => write!(f, "{GENTLE} moves the threshold to more noise than where it starts"),
            Self::GentleResidual { is_noisy: false } => write!(f, "{GENTLE} lifts the threshold above where it starts"),
            Self::FewSamples => write!(f, "more --samples would move it towards less noise too, by more than its uncertainty"),
            Self::Estimate => write!(f, "an estimate is predicted from nearby runs, and not confirmed"),
            Self::UnlimitedEstimate => write!(f, "the unlimited threshold, and with it the last two gaps, is extrapolated"),
            Self::RankUnknown => write!(f, "the code is too long to find its rank: k is bits minus checks"),
            Self::Interrupted => write!(f, "interrupted: this is as far as it came"),
            Self::InterruptedCounts => write!(f, "interrupted: these are the counts so far"),
            Self::Partial => write!(f, "partial: the command stopped before all its work was done"),
        }
    }
}

impl fmt::Display for Cure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::None => "it has only bits of degree 2",
            Self::Cap => "--max-degree-2-share trades rate for that",
            Self::LowerCap => "a lower --max-degree-2-share trades rate for that",
        })
    }
}

//! How an exploration is being looked at. The explorer and the figures follow it, and presets keep it.

use std::{fmt, str::FromStr};

use crate::{
    evolution::Signal,
    model::{Setting, text},
};

/// One of a few alternatives, each with a name in presets.
pub trait Choice: Copy + PartialEq + 'static {
    const NAMED: &'static [(Self, &'static str)];

    fn name(self) -> &'static str {
        Self::NAMED[self.index()].1
    }

    fn index(self) -> usize {
        Self::NAMED.iter().position(|&(choice, _)| choice == self).unwrap_or(0)
    }

    fn next(self) -> Self {
        Self::NAMED[(self.index() + 1) % Self::NAMED.len()].0
    }

    fn previous(self) -> Self {
        Self::NAMED[(self.index() + Self::NAMED.len() - 1) % Self::NAMED.len()].0
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pane {
    #[default]
    Channel,
    Ensemble,
    Chain,
    /// It shows one [`Graph`].
    Graph,
    Table,
}

impl Choice for Pane {
    const NAMED: &[(Self, &str)] = &[
        (Self::Channel, "channel"),
        (Self::Ensemble, "ensemble"),
        (Self::Chain, "chain"),
        // Presets know it by its first graph.
        (Self::Graph, "rate"),
        (Self::Table, "table"),
    ];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Plot {
    #[default]
    Heatmap,
    Profile,
    Residual,
}

impl Choice for Plot {
    const NAMED: &[(Self, &str)] =
        &[(Self::Heatmap, "heatmap"), (Self::Profile, "profile"), (Self::Residual, "residual")];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scale {
    #[default]
    Linear,
    Log,
}

impl Choice for Scale {
    const NAMED: &[(Self, &str)] = &[(Self::Linear, "linear"), (Self::Log, "log")];
}

impl Scale {
    /// The decades that a log scale spans.
    pub const DECADES: f64 = 12.0;

    /// Where a probability lies on the colour bar, from 0 to 1.
    pub fn level(self, probability: f64) -> f64 {
        match self {
            Self::Linear => probability,
            Self::Log => 1.0 + probability.max(f64::MIN_POSITIVE).log10() / Self::DECADES,
        }
        .clamp(0.0, 1.0)
    }
}

impl Choice for Signal {
    const NAMED: &[(Self, &str)] =
        &[(Self::Output, "output"), (Self::ToCheck, "to-check"), (Self::ToVariable, "to-variable")];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pace {
    /// Whatever makes the run last about ten seconds.
    #[default]
    Auto,
    PerSecond(u64),
    FlatOut,
}

/// What the plot pane shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Graph {
    #[default]
    Rate,
    Sweep,
    /// The error rate of a real code.
    Errors,
    FixedPoints,
}

impl Choice for Graph {
    const NAMED: &[(Self, &str)] = &[
        (Self::Rate, "rate"),
        (Self::Sweep, "sweep"),
        (Self::Errors, "errors"),
        (Self::FixedPoints, "fixed-points"),
    ];
}

/// The part of a plot that is in view.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lens {
    /// How many times its axes have been halved.
    pub zoom: u32,
    /// Its middle, as shares of the whole axes. Without one, it follows what is chosen.
    pub centre: Option<[f64; 2]>,
}

impl Lens {
    pub const MAX_ZOOM: u32 = 16;

    /// The share of an axis that is in view.
    pub fn span(self) -> f64 {
        0.5_f64.powf(self.zoom.into())
    }
}

/// A column of the table of thresholds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Column {
    /// The order in which the points were asked for.
    #[default]
    Order,
    Setting(Setting),
    Rate,
    Threshold,
    Gap,
}

impl Column {
    const OWN: [Self; 4] = [Self::Order, Self::Rate, Self::Threshold, Self::Gap];

    pub fn name(self) -> &'static str {
        match self {
            Self::Order => "order",
            Self::Setting(setting) => setting.name(),
            Self::Rate => "rate",
            Self::Threshold => "threshold",
            Self::Gap => "gap",
        }
    }
}

/// It is written as the name of its column, behind a minus if the largest comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sort {
    pub column: Column,
    pub is_descending: bool,
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_descending { "-" } else { "" }, self.column.name())
    }
}

impl FromStr for Sort {
    type Err = String;

    fn from_str(typed: &str) -> Result<Self, String> {
        let typed = typed.trim();
        let (name, is_descending) = typed.strip_prefix('-').map_or((typed, false), |name| (name, true));
        let own = || text::choose("column", name, &Column::OWN, Column::name);
        Ok(Self { column: name.parse().map(Column::Setting).or_else(|_| own())?, is_descending })
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct View {
    pub focus: Pane,
    /// Whether the focused pane fills the screen.
    pub maximised: bool,
    pub plot: Plot,
    pub scale: Scale,
    pub signal: Signal,
    pub pace: Pace,
    /// How many times the width of the window on the chain has been halved.
    pub zoom: u32,
    /// The position in the middle of that window, unless it follows the front.
    pub centre: i64,
    pub follow: bool,
    pub cursor: Option<i64>,
    /// The frame of a sampled code that is shown beside the prediction.
    pub code_frame: Option<u64>,
    pub graph: Graph,
    pub lens: Lens,
    /// The setting along the horizontal axis of the sweep.
    pub against: Option<Setting>,
    pub sort: Sort,
    /// The index of the point that is chosen in the table. Without one, the choice follows the best.
    pub row: Option<usize>,
}

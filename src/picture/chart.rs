//! Curves and points on two axes.

use super::Axis;

/// What a colour stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hue {
    /// A message type, by its index.
    Type(usize),
    /// One of several curves that are compared, by its index.
    Series(usize),
    /// That of text.
    Plain,
    Faint,
}

impl Hue {
    pub const XOR: Self = Self::Type(3);
    pub const BOTH: Self = Self::Type(4);
}

/// How points are joined. Dashes and dots are for figures: a terminal's are too coarse, but for a guide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    Solid,
    Dashed,
    Dotted,
    /// A curve that runs along others.
    Envelope,
    /// A level to compare the curves with.
    Guide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Star,
    /// The settings that are being explored.
    Here,
}

impl Marker {
    /// There is one fewer of them than of colours, so that thirty series all differ.
    pub fn nth(index: usize) -> Self {
        [Self::Circle, Self::Square, Self::Triangle, Self::Diamond, Self::Star][index % 5]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Computed,
    /// With its 95% interval.
    Sampled([f64; 2]),
    /// The value lies somewhere below. No line leads here.
    UpperLimit,
    /// A run that did not decode. No line leads here.
    Failed,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub kind: Kind,
    pub label: Option<String>,
}

impl Point {
    pub fn at(x: f64, y: f64) -> Self {
        Self { x, y, kind: Kind::Computed, label: None }
    }

    fn is_joined(&self) -> bool {
        matches!(self.kind, Kind::Computed | Kind::Sampled(_))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub name: String,
    /// What a legend with room adds to the name.
    pub detail: String,
    pub hue: Hue,
    pub line: Option<Line>,
    pub marker: Option<Marker>,
    pub points: Vec<Point>,
}

impl Series {
    pub fn line(
        name: impl Into<String>,
        hue: Hue,
        line: Line,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let points = points.into_iter().map(|(x, y)| Point::at(x, y)).collect();
        Self { name: name.into(), detail: String::new(), hue, line: Some(line), marker: None, points }
    }

    pub fn markers(name: impl Into<String>, hue: Hue, marker: Marker, points: Vec<Point>) -> Self {
        Self { name: name.into(), detail: String::new(), hue, line: None, marker: Some(marker), points }
    }

    pub fn joined(self, line: Line) -> Self {
        Self { line: Some(line), ..self }
    }

    pub fn detailed(self, detail: impl Into<String>) -> Self {
        Self { detail: detail.into(), ..self }
    }
}

/// A place on a chart, as the shares of its two axes.
pub type Shares = [f64; 2];

#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    /// Only what holds for all the series.
    pub title: String,
    /// Lines under the title.
    pub remarks: Vec<String>,
    pub x: Axis,
    pub y: Axis,
    /// Later ones are drawn over earlier ones.
    pub series: Vec<Series>,
}

impl Chart {
    pub fn new(title: String, x: Axis, y: Axis) -> Self {
        Self { title, remarks: Vec::new(), x, y, series: Vec::new() }
    }

    pub fn partial_unless(mut self, is_whole: bool) -> Self {
        if !is_whole {
            self.title += " (partial)";
        }
        self
    }

    /// Adds a curve, or only its name if an earlier one runs just the same way and would hide it.
    pub fn add_curve(&mut self, curve: Series) {
        let is_same = |other: &&mut Series| {
            let mut pairs = other.points.iter().zip(&curve.points);
            other.points.len() == curve.points.len()
                && pairs.all(|(a, b)| a.x == b.x && (a.y - b.y).abs() <= 1e-12)
        };
        match self.series.iter_mut().find(is_same) {
            Some(earlier) => {
                earlier.name += &format!(" = {}", curve.name);
                earlier.detail.clear();
            }
            None => self.series.push(curve),
        }
    }

    /// Adds a guide from the bottom to the top.
    pub fn add_upright(&mut self, name: String, hue: Hue, x: f64) {
        let ends = [self.y.low, self.y.high].map(|place| (x, self.y.value(place)));
        self.series.insert(0, Series::line(name, hue, Line::Guide, ends));
    }

    /// Adds a guide from the left to the right.
    pub fn add_level(&mut self, name: String, hue: Hue, y: f64) {
        let ends = [self.x.low, self.x.high].map(|place| (self.x.value(place), y));
        self.series.insert(0, Series::line(name, hue, Line::Guide, ends));
    }

    pub fn shares(&self, x: f64, y: f64) -> Shares {
        [self.x.share(x), self.y.share(y)]
    }

    /// The points of `series` that lie within the axes.
    pub fn visible<'a>(&'a self, series: &'a Series) -> impl Iterator<Item = (Shares, &'a Point)> {
        let placed = series.points.iter().map(|point| (self.shares(point.x, point.y), point));
        placed.filter(|(at, _)| at.iter().all(|share| (-1e-9..=1.0 + 1e-9).contains(share)))
    }

    /// Whether any of `series` lies within the axes.
    pub fn shows(&self, series: &Series) -> bool {
        self.visible(series).next().is_some() || (series.line.is_some() && !self.strokes(series).is_empty())
    }

    /// The unbroken stretches of the line of `series` that lie within the axes.
    pub fn strokes(&self, series: &Series) -> Vec<Vec<Shares>> {
        let mut strokes: Vec<Vec<Shares>> = Vec::new();
        for pair in series.points.windows(2).filter(|pair| pair.iter().all(Point::is_joined)) {
            let [from, to] = [&pair[0], &pair[1]].map(|point| self.shares(point.x, point.y));
            let Some([from, to]) = clipped(from, to) else { continue };
            match strokes.last_mut().filter(|stroke| stroke.last() == Some(&from)) {
                Some(stroke) => stroke.push(to),
                None => strokes.push(vec![from, to]),
            }
        }
        strokes
    }
}

/// The part of a straight line that lies within the unit square.
fn clipped(from: Shares, to: Shares) -> Option<[Shares; 2]> {
    // The line is inside between these two shares of its length.
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for (start, end) in from.into_iter().zip(to) {
        if start == end {
            if !(0.0..=1.0).contains(&start) {
                return None;
            }
            continue;
        }
        let [at_0, at_1] = [0.0, 1.0].map(|edge| (edge - start) / (end - start));
        enters = enters.max(at_0.min(at_1));
        leaves = leaves.min(at_0.max(at_1));
    }
    let along = |share: f64| [0, 1].map(|axis| from[axis] * (1.0 - share) + to[axis] * share);
    (enters <= leaves).then(|| [along(enters), along(leaves)])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chart() -> Chart {
        Chart::new(String::new(), Axis::epsilon(), Axis::epsilon())
    }

    #[test]
    fn a_line_is_cut_where_it_leaves_the_axes_or_meets_an_upper_limit() {
        let corners = [(0.0, 0.5), (0.25, 0.5), (0.5, 1.5), (0.75, 0.5), (1.0, 0.5)];
        let mut series = Series::line("", Hue::Plain, Line::Solid, corners);
        series.points[4].kind = Kind::UpperLimit;
        let expected = [vec![[0.0, 0.5], [0.25, 0.5], [0.375, 1.0]], vec![[0.625, 1.0], [0.75, 0.5]]];
        assert_eq!(chart().strokes(&series), expected);
    }

    #[test]
    fn a_curve_that_would_be_hidden_shares_the_name_of_the_other() {
        let mut chart = chart();
        for (name, y) in [("A", 0.5), ("none", 0.25), ("B", 0.5)] {
            chart.add_curve(Series::line(name, Hue::Plain, Line::Solid, [(0.0, 0.0), (1.0, y)]));
        }
        assert_eq!(chart.series.iter().map(|series| &series.name).collect::<Vec<_>>(), ["A = B", "none"]);
    }
}

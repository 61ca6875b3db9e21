//! Where a chart's axes lie among the cells. A step between ticks takes a whole number of them.

use ratatui::layout::Rect;

use super::GUTTER;
use crate::picture::{Axis, Chart, Tick};

/// A ruler with more ticks is preferred if the axis fills this share of its cells.
const WELL_FILLED: f64 = 0.85;
/// A third tick is worth filling only this share.
const FAIRLY_FILLED: f64 = 0.75;
/// From this height on, the horizontal axis has a line of its own above its labels.
const RULED_FROM: u16 = 12;
const LONGEST_LABEL: u16 = 10;

/// An axis laid along a row or a column. Whole numbers of cells are the centres of cells.
pub struct Ruler {
    /// The cells of the axis's low end, and those from there to its high end.
    start: f64,
    length: f64,
    /// Each tick's cell and label.
    pub ticks: Vec<(u16, String)>,
}

impl Ruler {
    /// `least_gap` gives the cells that some ticks need between them.
    fn new(axis: &Axis, cells: u16, least_gap: impl Fn(&[Tick]) -> usize) -> Self {
        let room = f64::from(cells.saturating_sub(1));
        let with_step = |step: f64| {
            let (ticks, gap) = (axis.ticks(step), (room * step / axis.length() + 1e-9).floor());
            let is_usable = ticks.len() >= 2 && gap >= least_gap(&ticks) as f64;
            is_usable.then(|| Self::through(ticks, axis, gap * axis.length() / step))
        };
        // The rulers come in order, from the most ticks to the fewest.
        let mut usable: Vec<_> = axis.steps(room).filter_map(with_step).collect();
        if usable.iter().any(|ruler| ruler.ticks.len() > 2 && ruler.length >= FAIRLY_FILLED * room) {
            usable.retain(|ruler| ruler.ticks.len() > 2);
        }
        if let Some(index) = usable.iter().position(|ruler| ruler.length >= WELL_FILLED * room) {
            return usable.swap_remove(index);
        }
        usable.into_iter().max_by(|a, b| a.length.total_cmp(&b.length)).unwrap_or_else(|| {
            let mut lone = axis.steps(2.0).next().map_or(Vec::new(), |step| axis.ticks(step));
            lone.truncate(1);
            Self::through(lone, axis, room)
        })
    }

    /// So many cells long, and shifted by less than half of one to centre the first of the `ticks`.
    fn through(ticks: Vec<Tick>, axis: &Axis, length: f64) -> Self {
        let unshifted = |tick: &Tick| (tick.place - axis.low) / axis.length() * length;
        let start = ticks.first().map_or(0.0, |first| unshifted(first).round() - unshifted(first));
        let place = |tick: Tick| ((start + unshifted(&tick)).round() as u16, tick.label);
        Self { start, length, ticks: ticks.into_iter().map(place).collect() }
    }

    pub fn cell_of(&self, share: f64) -> f64 {
        self.start + share * self.length
    }

    pub fn share_at(&self, cell: u16) -> f64 {
        ((f64::from(cell) - self.start) / self.length.max(1.0)).clamp(0.0, 1.0)
    }
}

pub struct PlotLayout {
    /// Where the curves go. The vertical axis is the column left of it.
    pub area: Rect,
    pub across: Ruler,
    pub upwards: Ruler,
    pub is_ruled: bool,
}

impl PlotLayout {
    pub fn new(chart: &Chart, room: Rect) -> Self {
        let is_ruled = room.height >= RULED_FROM;
        let height = room.height.saturating_sub(1 + u16::from(is_ruled));
        let upwards = Ruler::new(&chart.y, height, |_| if height > 7 { 2 } else { 1 });

        let widest = upwards.ticks.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0);
        let gutter = (widest as u16 + 1).clamp(GUTTER, LONGEST_LABEL + 1).min(room.width);
        let area = Rect::new(room.x + gutter, room.y, room.width.saturating_sub(gutter + 1), height);
        let gap_across = |ticks: &[Tick]| {
            let widest = ticks.iter().map(|tick| tick.label.chars().count()).max().unwrap_or(0);
            widest + (widest / 2).max(3)
        };
        Self { area, across: Ruler::new(&chart.x, area.width, gap_across), upwards, is_ruled }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::Spacing;

    #[test]
    fn ticks_are_evenly_spaced_and_at_their_values_at_every_size() {
        let axes = [
            Axis::epsilon(),
            Axis::epsilon().fitted([0.5641, 0.5769]),
            Axis::epsilon().spaced(Spacing::Whole).between(0.0, 600.0),
            Axis::epsilon().spaced(Spacing::Log { base: 10.0 }).between(1e-6, 1.0),
        ];
        for axis in axes {
            for cells in 5..200 {
                let ruler = Ruler::new(&axis, cells, |_| 1);
                let gaps: Vec<_> = ruler.ticks.windows(2).map(|pair| pair[1].0 - pair[0].0).collect();
                assert!(!gaps.is_empty() && gaps.iter().all(|&gap| gap == gaps[0]), "{axis:?} in {cells}");
                assert!(ruler.cell_of(0.0) >= -0.5 && ruler.cell_of(1.0) <= f64::from(cells) - 0.5);
                for (cell, label) in &ruler.ticks {
                    let meant = ruler.cell_of(axis.share(label.parse().unwrap()));
                    assert!((meant - f64::from(*cell)).abs() < 1e-6, "{label} of {axis:?} in {cells}");
                }
            }
        }
    }
}

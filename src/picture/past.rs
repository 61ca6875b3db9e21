//! The history of a run as a grid of shades: dark is unknown, orange the XOR alone, and green both bits.

use ndarray::Array2;

use super::lane::{Columns, Run};
use crate::{evolution::Missing, view::Scale};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shade {
    /// From 0, where decoding has added nothing to the channel, to 1, where the XOR is known.
    pub light: f64,
    /// From 0 for the XOR alone to 1 for both bits.
    pub green: f64,
}

impl Shade {
    /// The shades that a legend names.
    pub const KEY: [(Self, &'static str); 3] = [
        (Self { light: 0.0, green: 0.0 }, "unknown"),
        (Self { light: 1.0, green: 0.0 }, "A⊕B alone"),
        (Self { light: 1.0, green: 1.0 }, "both"),
    ];

    /// It goes by the share of the `channel`'s erasures that is filled, so that a stuck run is dark at any e.
    fn new(missing: Missing, channel: Missing, scale: Scale) -> Self {
        let filled = |now: f32, at_first: f32| match now {
            0.0 => 1.0,
            _ => 1.0 - scale.level((now / at_first).into()),
        };
        let (xor, both) = (filled(missing.xor, channel.xor), filled(missing.both, channel.both));
        // Ahead of a wave some erasures are filled too. The powers keep that from looking like its work.
        let green = if xor > 0.0 { (both / xor).min(1.0).powi(3) } else { 0.0 };
        Self { light: xor.powi(2), green }
    }
}

/// How the iterations are dealt out to the rows of a history.
#[derive(Clone, Copy, Debug)]
pub struct Rows {
    pub count: usize,
    pub iterations_each: f64,
}

impl Rows {
    /// The iteration at the top of a row.
    pub fn start_of(self, row: usize) -> u64 {
        (row as f64 * self.iterations_each).ceil() as u64
    }
}

#[derive(Clone, Debug)]
pub struct Past {
    pub rows: Rows,
    /// By row and column, as far as the run is known. A row shows the last of its iterations.
    pub shades: Array2<Shade>,
    /// How many rows, from the top, have been reached.
    pub played: usize,
}

impl Past {
    pub(super) fn new(run: Run, columns: &Columns, rows: Rows, scale: Scale) -> Self {
        let rows_to = |iteration: u64| {
            ((iteration as f64 / rows.iterations_each).ceil() as usize).max(1).min(rows.count)
        };
        let played = rows_to(run.now.iteration());
        // What a jump has passed over is left blank until it is recorded.
        let known = rows_to(run.furthest.iteration().min(run.history.end())).max(played);
        let (channel, covered) =
            (Missing::of(run.settings.received()), columns.covered().collect::<Vec<_>>());
        let shade = |(row, column): (usize, usize)| {
            let (last, sites) = (rows.start_of(row + 1), covered[column].clone());
            let missing = if row + 1 == played {
                Missing::among(run.now, sites)
            } else if last >= run.furthest.iteration() {
                Missing::among(run.furthest, sites)
            } else {
                run.history.worst(last, sites)
            };
            Shade::new(missing, channel, scale)
        };
        Self { rows, shades: Array2::from_shape_fn((known, columns.count), shade), played }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        evolution::{Signal, Timeline},
        model::Settings,
    };

    #[test]
    fn what_lies_ahead_is_blank_or_a_wave_that_moves_on() {
        let settings = Settings::default().edit().half_length(20_000).max_iter(1_000_000).build().unwrap();
        let columns =
            Columns { count: 100, sites: 40_001, in_view: 0..40_001, cursor: None, signal: Signal::Output };
        let rows = Rows { count: 19, iterations_each: 10_000.0 };
        let mut timeline = Timeline::new(&settings, false);
        let mut rows_shown = 0;
        while !timeline.is_scouted() {
            let mut work = 0..50;
            timeline.scout(&mut || work.next().is_some());
            let past = Past::new((&timeline).into(), &columns, rows, Scale::Linear);
            let lit = |row| past.shades.row(row).iter().filter(|shade| shade.light > 0.99).count();
            rows_shown = past.shades.nrows();
            // The last row may be only begun.
            assert!((2..rows_shown).all(|row| lit(row - 2) < lit(row - 1)));
        }
        assert_eq!(rows_shown, rows.count);
    }
}

//! Which cells of a plot are taken, and by what, so that names can go where they hide nothing.

use ratatui::layout::{Position, Rect};

use crate::{picture::Shares, tui::layout::PlotLayout};

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Nobody,
    Series(usize),
    Text,
}

pub struct Board {
    pub layout: PlotLayout,
    /// Row by row.
    owners: Vec<Owner>,
}

impl Board {
    /// The plot must not be empty.
    pub fn new(layout: PlotLayout) -> Self {
        Self { owners: vec![Owner::Nobody; layout.area.area() as usize], layout }
    }

    /// Counted from the top left, where a cell has so many dots `across` and `down`.
    pub fn dot_at(&self, [x, y]: Shares, across: u16, down: u16) -> (u16, u16) {
        let PlotLayout { area, across: horizontal, upwards: vertical, .. } = &self.layout;
        let dot = |cell: f64, in_cell: u16, cells: u16| {
            (((cell + 0.5) * f64::from(in_cell)) as u16).min(cells * in_cell - 1)
        };
        let from_top = f64::from(area.height - 1) - vertical.cell_of(y);
        (dot(horizontal.cell_of(x), across, area.width), dot(from_top, down, area.height))
    }

    pub fn cell_at(&self, shares: Shares) -> Position {
        let (x, y) = self.dot_at(shares, 1, 1);
        Position::new(self.layout.area.x + x, self.layout.area.y + y)
    }

    fn index(&self, at: Position) -> usize {
        let area = self.layout.area;
        usize::from(at.y - area.y) * usize::from(area.width) + usize::from(at.x - area.x)
    }

    pub fn claim(&mut self, at: Position, series: usize) {
        let index = self.index(at);
        self.owners[index] = Owner::Series(series);
    }

    /// The cells in which `series` shows, from the right.
    pub fn cells_of(&self, series: usize) -> Vec<Position> {
        let all = self.layout.area.columns().rev().flat_map(|column| column.positions());
        all.filter(|&at| self.owners[self.index(at)] == Owner::Series(series)).collect()
    }

    /// Takes room for a text of `series` beside one of the `anchors`, if possible well away from the others.
    pub fn room_beside(&mut self, anchors: &[Position], series: usize, width: u16) -> Option<Rect> {
        let is_free = |place: &Rect| {
            self.layout.area.intersection(*place) == *place
                && self.owners_around(*place, 0, 0).all(|owner| owner == Owner::Nobody)
                && self.owners_around(*place, 1, 0).all(|owner| owner != Owner::Text)
        };
        let is_apart = |place: &Rect, columns, rows| {
            let mut near = self.owners_around(*place, columns, rows);
            near.all(|owner| owner == Owner::Nobody || owner == Owner::Series(series))
        };
        let free: Vec<_> = anchors.iter().flat_map(|&at| places_beside(at, width)).filter(is_free).collect();
        let with_margin = |(columns, rows)| free.iter().copied().find(|place| is_apart(place, columns, rows));
        let place = [(2, 1), (0, 1), (1, 0), (0, 0)].into_iter().find_map(with_margin)?;
        for at in place.positions() {
            let index = self.index(at);
            self.owners[index] = Owner::Text;
        }
        Some(place)
    }

    fn owners_around(&self, place: Rect, columns: u16, rows: u16) -> impl Iterator<Item = Owner> {
        let (left, top) = (place.x.saturating_sub(columns), place.y.saturating_sub(rows));
        let around = Rect::new(left, top, place.right() + columns - left, place.bottom() + rows - top);
        around.intersection(self.layout.area).positions().map(|at| self.owners[self.index(at)])
    }
}

/// Right of a cell, left of it, above it and below it.
fn places_beside(at: Position, width: u16) -> impl Iterator<Item = Rect> {
    let back = -(width as i16);
    let offsets = [(1, 0), (back, 0), (0, -1), (back + 1, -1), (0, 1), (back + 1, 1)];
    offsets.into_iter().filter_map(move |(right, down)| {
        Some(Rect::new(at.x.checked_add_signed(right)?, at.y.checked_add_signed(down)?, width, 1))
    })
}

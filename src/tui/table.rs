//! The kept thresholds as a table, with a column for each setting in which they differ.

use std::cmp::Ordering;

use ratatui::layout::Size;

use crate::{
    files::Point,
    model::{Gauge, Work, number},
    picture::{brief_values, differing},
    view::{Column, Sort},
};

/// Left of the columns stand the marks of the chosen row and of the best one.
pub const MARKS_WIDTH: u16 = 2;
/// The borders, the headings, and the line that names the chosen row in full.
const OTHER_ROWS: u16 = 4;
const LEAST_SIZE: Size = Size::new(34, 6);

pub struct Heading {
    pub column: Column,
    pub name: &'static str,
    /// That of its widest text, and a space.
    pub width: u16,
}

pub struct Row {
    /// The index of its point.
    pub point: usize,
    pub cells: Vec<String>,
    rate: f64,
    /// As they are shown.
    threshold: Option<f64>,
    gap: Option<f64>,
}

pub struct Table {
    pub headings: Vec<Heading>,
    pub rows: Vec<Row>,
    pub is_in_decibels: bool,
}

impl Table {
    pub fn new(points: &[Point], sort: Sort) -> Self {
        let settings: Vec<_> = points.iter().map(|point| &point.settings).collect();
        let measure = Gauge::shared(settings.iter().map(|point| point.gauge()));
        let row = |(index, point): (usize, &Point)| {
            let gauge = measure.at_rate_of(point.settings.gauge());
            let gap = point.gap(gauge);
            let threshold = point.threshold().map(|epsilon| gauge.read(epsilon));
            Row { point: index, cells: Vec::new(), rate: point.settings.rate(), threshold, gap }
        };
        let (rows, is_in_decibels) = (points.iter().enumerate().map(row).collect(), measure.is_in_decibels());
        let mut table = Self { headings: Vec::new(), rows, is_in_decibels };

        table.add_column(Column::Order, "#", (1..=points.len()).map(|number| number.to_string()).collect());
        for setting in differing(&settings, Work::Threshold) {
            let cells = brief_values(&settings, setting);
            table.add_column(Column::Setting(setting), setting.spec().label, cells);
        }
        let threshold = |row: &Row| match (row.threshold, &points[row.point]) {
            (Some(decibels), point) if is_in_decibels && point.settings.is_exact() => {
                number::fixed(decibels, 2)
            }
            (Some(decibels), _) if is_in_decibels => number::fixed(decibels, 3),
            (Some(threshold), _) => format!("{threshold:.6}"),
            (None, point) if point.is_pending() => "…".into(),
            (None, _) => "none".into(),
        };
        let gap = |row: &Row| {
            row.gap.map_or(String::new(), |gap| number::fixed(gap, if is_in_decibels { 2 } else { 4 }))
        };
        let heading = match measure {
            Gauge::Epsilon => "threshold",
            Gauge::Snr => "Es/N0 dB",
            Gauge::Ebn0 { .. } => "Eb/N0 dB",
        };
        let rate = |row: &Row| format!("{:.4}", row.rate);
        table.add_column(Column::Rate, "rate", table.rows.iter().map(rate).collect());
        table.add_column(Column::Threshold, heading, table.rows.iter().map(threshold).collect());
        table.add_column(Column::Gap, "gap", table.rows.iter().map(gap).collect());
        table.sort(points, sort);
        table
    }

    fn add_column(&mut self, column: Column, name: &'static str, cells: Vec<String>) {
        let widest = cells.iter().map(String::as_str).chain([name]).map(|text| text.chars().count()).max();
        self.headings.push(Heading { column, name, width: widest.unwrap_or(0) as u16 + 1 });
        self.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.cells.push(cell));
    }

    /// Rows that are alike keep their order, and those without a number come last.
    fn sort(&mut self, points: &[Point], Sort { column, is_descending }: Sort) {
        let Some(index) = self.headings.iter().position(|heading| heading.column == column) else { return };
        let number = |row: &Row| match column {
            Column::Order => Some(row.point as f64),
            Column::Setting(setting) => points[row.point].settings.value(setting)?.number(),
            Column::Rate => Some(row.rate),
            Column::Threshold => row.threshold,
            Column::Gap => row.gap,
        };
        let directed = |order: Ordering| if is_descending { order.reverse() } else { order };
        self.rows.sort_by(|a, b| match (number(a), number(b)) {
            (Some(a), Some(b)) => directed(a.total_cmp(&b)),
            (None, None) => directed(a.cells[index].cmp(&b.cells[index])),
            (a, b) => a.is_none().cmp(&b.is_none()),
        });
    }

    pub fn has_column(&self, column: Column) -> bool {
        self.headings.iter().any(|heading| heading.column == column)
    }

    /// That of a box which would hold all of it.
    pub fn size(&self) -> Size {
        let width = self.headings.iter().map(|heading| heading.width).sum::<u16>() + MARKS_WIDTH + 2;
        let height = self.rows.len().min(1000) as u16 + OTHER_ROWS;
        Size::new(width.max(LEAST_SIZE.width), height.max(LEAST_SIZE.height))
    }
}

//! Choosing, sorting and loading the rows of the table.

use ratatui::layout::{Position, Rect};

use super::State;
use crate::{
    model::{Error, Result, Setting, Settings, Work, refuse, title},
    tui::{layout::TableLayout, table::Table},
    view::{Column, Pane, Sort},
};

impl State {
    pub fn table(&self) -> &Table {
        self.table.get_or_init(|| Table::new(&self.document.thresholds, self.document.view.sort))
    }

    pub fn table_layout(&self, area: Rect) -> TableLayout {
        TableLayout::new(self.table(), self.chosen_row(), area)
    }

    /// Its place among the sorted rows.
    pub fn chosen_row(&self) -> usize {
        let point = self.document.view.row.or_else(|| self.best_point());
        self.table().rows.iter().position(|row| Some(row.point) == point).unwrap_or(0)
    }

    pub fn chosen_point(&self) -> Option<usize> {
        self.table().rows.get(self.chosen_row()).map(|row| row.point)
    }

    fn choose_row(&mut self, row: usize) {
        let rows = &self.table().rows;
        self.document.view.row = rows.get(row).or(rows.last()).map(|row| row.point);
        self.document.view.lens.centre = None;
    }

    pub(super) fn move_in_table(&mut self, rows: isize) {
        self.choose_row(self.chosen_row().saturating_add_signed(rows));
    }

    pub(super) fn rows_in_sight(&self) -> isize {
        self.table_layout(self.layout().of(Pane::Table)).rows.len() as isize
    }

    pub(super) fn sort_as_typed(&mut self, text: &str) -> Result<()> {
        let sort: Sort = text.parse().map_err(Error::Invalid)?;
        if !self.table().has_column(sort.column) {
            refuse!("the rows do not differ in {}", sort.column.name());
        }
        self.sort(sort);
        Ok(())
    }

    fn sort(&mut self, sort: Sort) {
        self.table.take();
        let view = &mut self.document.view;
        (view.sort, view.focus) = (sort, Pane::Table);
        // Whoever sorts wants to see what comes first.
        self.choose_row(0);
    }

    /// A high rate or threshold is the good one, so those start from the top. In dB a low threshold is.
    fn sort_by(&mut self, column: Column) {
        let is_descending =
            column == Column::Rate || (column == Column::Threshold && !self.table().is_in_decibels);
        self.sort(Sort { column, is_descending });
    }

    pub(super) fn sort_by_next_column(&mut self) {
        let headings = &self.table().headings;
        let now = headings.iter().position(|heading| heading.column == self.document.view.sort.column);
        self.sort_by(headings[(now.unwrap_or(0) + 1) % headings.len()].column);
    }

    pub(super) fn reverse_sort(&mut self) {
        let sort = self.document.view.sort;
        self.sort(Sort { is_descending: !sort.is_descending, ..sort });
    }

    /// Plays the chosen row's code at the present e.
    pub(super) fn watch_row(&mut self) {
        let Some(point) = self.chosen_point() else { return };
        match self.under_present_conditions(&self.document.thresholds[point].settings) {
            Ok(settings) => {
                self.tell(format!("watching {}", title::of(&settings)));
                self.edit(settings);
                self.play_from(0);
                (self.document.view.row, self.document.view.focus) = (Some(point), Pane::Chain);
            }
            Err(error) => self.warn(error),
        }
    }

    fn under_present_conditions(&self, settings: &Settings) -> Result<Settings> {
        let present = |setting| Some((setting, self.settings().value(setting)?));
        // An Eb/N0 would be another noise at the row's rate.
        let level = match self.settings().given_level() {
            given @ (Setting::Sigma | Setting::Snr) if settings.is_noisy() => given,
            _ => Setting::Epsilon,
        };
        let kept = [level, Setting::Variables, Setting::Seed].into_iter();
        let kept = kept.filter(|&setting| !Work::Threshold.uses(setting, [settings])).filter_map(present);
        Ok(settings.changed(kept)?)
    }

    /// A click on a heading sorts by it, or the other way round.
    pub(super) fn click_table(&mut self, layout: &TableLayout, at: Position) {
        let heading = layout.headings.iter().find(|(_, place)| place.contains(at));
        match heading.map(|&(index, _)| self.table().headings[index].column) {
            Some(column) if column == self.document.view.sort.column => self.reverse_sort(),
            Some(column) => self.sort_by(column),
            None if layout.body.contains(at) => {
                self.choose_row(layout.rows.start + usize::from(at.y - layout.body.y))
            }
            None => {}
        }
    }
}

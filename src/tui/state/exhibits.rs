//! What an export holds: the pictures that are on the screen, the focused one first.

use serde_json::json;

use super::State;
use crate::{
    files::Preset,
    model::{Error, Gauge, Result, number},
    picture::Chart,
    report::{Levels, RateReport, Record, bracket_record, fixed_point_records},
    tui::workers::{Exhibit, Export},
    view::{Choice, Graph, Pane},
};

/// Without points, the data of the rate plot is its bounds, at so many steps of e.
const BOUND_STEPS: u32 = 100;

impl State {
    pub(super) fn export(&self) -> Result<Export> {
        let (view, layout) = (&self.document.view, self.layout());
        let is_shown = |pane| !layout.of(pane).is_empty();
        let chain = || {
            let preset = Preset { pinned: self.shown_pinned().cloned(), ..self.preset() };
            Exhibit::Chain { preset: preset.into(), every_iteration: self.every_iteration }
        };
        // The chain is run again for its figure.
        let room = self.check_room("an export", self.on_screen_mib());
        let has_results = view.graph != Graph::Rate || self.document.plotted().next().is_some();
        let side_plot = || self.plot_exhibit().ok().filter(|_| has_results && is_shown(Pane::Graph));
        let side_chain = (is_shown(Pane::Chain) && room.is_ok()).then(chain);
        let exhibits = match (view.focus, view.graph) {
            (Pane::Table, Graph::Errors | Graph::FixedPoints) => {
                vec![Some(self.table_exhibit()?), side_plot(), side_chain]
            }
            (Pane::Table, Graph::Sweep) if self.sweep_axis().is_none() => {
                vec![Some(self.table_exhibit()?), side_chain]
            }
            (Pane::Graph | Pane::Table, _) => {
                vec![Some(self.plot_exhibit().map_err(Error::Invalid)?), side_chain]
            }
            _ => vec![Some(room.map(|()| chain())?), side_plot()],
        };
        Ok(Export(exhibits.into_iter().flatten().collect()))
    }

    /// For a table whose points are not on the plot that is shown. Their picture is the rate plot.
    fn table_exhibit(&self) -> Result<Exhibit> {
        self.exhibit(Graph::Rate, self.rate_plot().chart, self.point_records()).map_err(Error::Invalid)
    }

    fn plot_exhibit(&self) -> Result<Exhibit, String> {
        let graph = self.document.view.graph;
        let chart = self.chart().map_err(|excuse| format!("the plot is empty. {excuse}"))?;
        let records = match graph {
            Graph::Rate if self.shown_points().is_empty() => self.bound_records(),
            Graph::Rate | Graph::Sweep => self.point_records(),
            Graph::Errors => self.error_records()?,
            Graph::FixedPoints => fixed_point_records(self.settings(), self.fixed_points()?),
        };
        self.exhibit(graph, chart, records)
    }

    fn exhibit(&self, graph: Graph, chart: Chart, records: Vec<Record>) -> Result<Exhibit, String> {
        if records.is_empty() {
            return Err("there is no point to export yet".into());
        }
        let is_unfinished = matches!(graph, Graph::Rate | Graph::Sweep) && self.analysis.sweep.is_some();
        Ok(Exhibit::Plot { name: graph.name(), chart: chart.partial_unless(!is_unfinished).into(), records })
    }

    fn bound_records(&self) -> Vec<Record> {
        let at = |step| self.settings().edit().epsilon(f64::from(step) / f64::from(BOUND_STEPS)).build().ok();
        (0..=BOUND_STEPS).filter_map(at).map(|settings| RateReport::of(&settings).record()).collect()
    }

    /// In the order of the table.
    fn point_records(&self) -> Vec<Record> {
        let shown = self.shown_points();
        let record = |index: usize| {
            let point = &self.document.thresholds[index];
            (shown.binary_search(&index).is_ok() && !point.is_pending()).then(|| {
                let gap = |gauge| point.gap(gauge).map(number::nine_decimals);
                let record = bracket_record(&point.settings, point.threshold(), point.fails_at());
                let record = record.and(json!({ "gap": gap(Gauge::Epsilon) }));
                if record.is_noisy { record.and(json!({ "gap_db": gap(Gauge::Snr) })) } else { record }
            })
        };
        self.table().rows.iter().filter_map(|row| record(row.point)).collect()
    }

    fn error_records(&self) -> Result<Vec<Record>, String> {
        let (report, Levels { readings, .. }) = self.waterfall()?;
        let mut records: Vec<_> = (0..report.rows.len()).map(|row| report.record(row)).collect();
        // These come from flags of `simulate`, and the explorer has none.
        let is_of_flag = |name: &str| ["code", "real_bits", "optimal", "interrupted"].contains(&name);
        records.iter_mut().for_each(|record| record.fields.retain(|name, _| !is_of_flag(name)));
        if !readings.is_sorted() {
            records.reverse();
        }
        Ok(records)
    }
}

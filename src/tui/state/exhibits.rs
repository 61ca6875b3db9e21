//! What an export holds: the pictures that are on the screen, the focused one first.

use serde_json::json;

use super::State;
use crate::{
    cli::record::{self, Record},
    files::Point,
    model::{Error, Result, number},
    tui::workers::{Exhibit, Export},
    view::{Choice, Graph, Pane},
};

/// Without points, the data of the rate plot is its bounds, at so many steps of e.
const BOUND_STEPS: u32 = 100;

impl State {
    pub(super) fn export(&self) -> Result<Export> {
        let (view, layout) = (&self.document.view, self.layout());
        let is_shown = |pane| !layout.of(pane).is_empty();
        let chain = || Exhibit::Chain { preset: self.preset().into(), every_iteration: self.every_iteration };
        let exhibits = if matches!(view.focus, Pane::Rate | Pane::Table) {
            [Some(self.plot_exhibit().map_err(Error::Invalid)?), is_shown(Pane::Chain).then(chain)]
        } else {
            let has_results = view.graph != Graph::Rate || self.document.plotted().next().is_some();
            [Some(chain()), self.plot_exhibit().ok().filter(|_| has_results && is_shown(Pane::Rate))]
        };
        Ok(Export(exhibits.into_iter().flatten().collect()))
    }

    fn plot_exhibit(&self) -> Result<Exhibit, String> {
        let graph = self.document.view.graph;
        let chart = self.chart().map_err(|excuse| format!("the plot is empty. {excuse}"))?;
        let is_unfinished = matches!(graph, Graph::Rate | Graph::Sweep) && self.analysis.sweep.is_some();
        let records = match graph {
            Graph::Rate if self.document.plotted().next().is_none() => self.bound_records(),
            Graph::Rate => {
                self.point_records(|_, point| point.settings.channel() == self.settings().channel())
            }
            Graph::Sweep => {
                let plotted = self.sweep_axis().map_or(Vec::new(), |against| self.on_sweep_plot(against));
                self.point_records(|index, _| plotted.binary_search(&index).is_ok())
            }
            Graph::Errors => self.error_records()?,
            Graph::FixedPoints => self.fixed_points()?.all().map(record::fixed_point).collect(),
        };
        if records.is_empty() {
            return Err("the plot has no point yet".into());
        }
        Ok(Exhibit::Plot { name: graph.name(), chart: chart.partial_unless(!is_unfinished).into(), records })
    }

    fn bound_records(&self) -> Vec<Record> {
        let at = |step| self.settings().edit().epsilon(f64::from(step) / f64::from(BOUND_STEPS)).build().ok();
        (0..=BOUND_STEPS).filter_map(at).map(|settings| record::rates(&settings)).collect()
    }

    /// In the order of the table. While that has the focus, all its rows count.
    fn point_records(&self, is_plotted: impl Fn(usize, &Point) -> bool) -> Vec<Record> {
        let record = |index: usize| {
            let point = &self.document.thresholds[index];
            let is_wanted = self.document.view.focus == Pane::Table || is_plotted(index, point);
            (is_wanted && !point.is_pending()).then(|| {
                let mut record = record::point(&point.settings, point.threshold(), point.fails_at());
                record.insert("gap".into(), json!(point.gap().map(number::nine_decimals)));
                record
            })
        };
        self.table().rows.iter().filter_map(|row| record(row.point)).collect()
    }

    fn error_records(&self) -> Result<Vec<Record>, String> {
        let waterfall = self.waterfall()?;
        let code = json!({
            "n": waterfall.n,
            "k": waterfall.dimension.k,
            "k_exact": waterfall.dimension.exact,
            "transmitted": waterfall.transmitted,
        });
        let record = |&(epsilon, tally)| {
            let settings =
                self.settings().edit().epsilon(epsilon).build().map_err(|error| error.to_string())?;
            let mut record = record::simulation(&settings, true, code.clone());
            record.extend(record::tally(tally, waterfall.n));
            if !waterfall.is_done {
                record::mark_partial(&mut record);
            }
            Ok(record)
        };
        waterfall.tallies.iter().rev().map(record).collect()
    }
}

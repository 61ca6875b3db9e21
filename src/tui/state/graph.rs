//! What the plot pane shows, and the part of it that is in view.

use super::{State, Trail};
use crate::{
    analysis::Curve,
    model::{Gauge, Setting, Settings, Work, title},
    picture::{
        Chart, Curves, Hue, Line, Marker, Point, RatePoint, Series, differing, error_chart,
        fixed_point_chart, least_fixed_point, rate_chart,
    },
    tui::workers::Waterfall,
    view::{Graph, Lens, Pane},
};

/// A whole plot, and the values at which zooming aims.
pub(super) struct Whole {
    pub chart: Chart,
    aim: Option<(f64, f64)>,
}

/// What stands in the pane while there is nothing to plot.
type Excuse = String;

impl State {
    pub fn chart(&self) -> Result<Chart, Excuse> {
        let whole = self.whole()?;
        let ([x, y], span) = (self.centre(&whole), self.document.view.lens.span());
        let mut chart = whole.chart;
        if let Some(trail) =
            self.trail.as_ref().filter(|_| self.document.view.graph == Graph::Rate && span == 1.0)
        {
            frame_trail(&mut chart, trail, self.plot_gauge());
        }
        chart.x.narrow(x, span);
        // A waterfall and the wiggles of the fixed points are narrow, and spread over the whole height.
        if matches!(self.document.view.graph, Graph::Rate | Graph::Sweep) {
            chart.y.narrow(y, span);
        }
        Ok(chart)
    }

    fn whole(&self) -> Result<Whole, Excuse> {
        match self.document.view.graph {
            Graph::Rate => Ok(self.rate_plot()),
            Graph::Sweep => self.sweep_plot(),
            Graph::Errors => self.error_plot(),
            Graph::FixedPoints => self.fixed_point_plot(),
        }
    }

    fn centre(&self, Whole { chart, aim }: &Whole) -> [f64; 2] {
        self.document.view.lens.centre.or(aim.map(|(x, y)| chart.shares(x, y))).unwrap_or([0.5; 2])
    }

    pub(super) fn rate_plot(&self) -> Whole {
        let now = self.settings();
        let points =
            self.document.plotted().map(|(settings, threshold)| RatePoint { group: 0, settings, threshold });
        let mut chart = rate_chart(now.channel(), &points.collect::<Vec<_>>(), Some(now.epsilon()));
        let gauge = now.channel().gauge();
        if let Some(trail) = &self.trail {
            add_trail(&mut chart, trail, gauge);
        }
        let on_plot = |index: usize| {
            let point = Some(&self.document.thresholds[index])
                .filter(|point| point.settings.channel() == now.channel())?;
            Some((index, (gauge.read(point.threshold()?), point.settings.rate())))
        };
        let aim = match self.marked_point().and_then(on_plot) {
            Some((index, at)) => {
                chart.add_upright(self.level_name(gauge), Hue::Faint, gauge.read(now.epsilon()));
                self.mark_point(&mut chart, index, at)
            }
            None => {
                let detail = format!(": {} at {}", title::of(now), self.level_name(gauge));
                mark(&mut chart, "you".into(), detail, (gauge.read(now.epsilon()), now.rate()))
            }
        };
        Whole { chart, aim: Some(aim) }
    }

    fn sweep_plot(&self) -> Result<Whole, Excuse> {
        let Some(against) = self.sweep_axis() else {
            return Err("No sweep yet. Press S, and give a setting such as w or L.".into());
        };
        let indices = self.on_sweep_plot(against);
        let points: Vec<_> = indices.iter().map(|&index| &self.document.thresholds[index]).collect();
        let settings: Vec<_> = points.iter().map(|point| &point.settings).collect();
        let thresholds: Vec<_> = points.iter().map(|point| point.threshold()).collect();
        let curves = Curves::new(&settings, against);
        let mut chart = curves.of_thresholds(&thresholds);
        let (now, gauge) = (self.settings(), curves.gauge(self.settings()));
        // Without noise or without a rate, the present settings have no place among dB.
        if !gauge.is_in_decibels() || now.applies(gauge.setting()) {
            if settings.iter().all(|point| curves.gauge(point) == gauge) {
                chart.add_level(self.level_name(gauge), Hue::Faint, gauge.read(now.epsilon()));
            } else {
                // The table's marks go by the present noise, which is another Eb/N0 at each rate.
                chart.series.splice(..0, curves.guides(self.level_name(Gauge::Snr), now.epsilon()));
            }
        }

        let aim = self.marked_point().and_then(|marked| {
            let place = indices.iter().position(|&index| index == marked)?;
            let reading = curves.gauge(settings[place]).read(thresholds[place]?);
            Some(self.mark_point(&mut chart, marked, (curves.across().1[place], reading)))
        });
        Ok(Whole { chart, aim })
    }

    pub fn waterfall(&self) -> Result<&Waterfall, Excuse> {
        let result = self.studies.errors.result.as_ref();
        let result = result.ok_or("Sampling a real code, and looking for its waterfall…")?;
        result.as_ref().map_err(Clone::clone)
    }

    fn error_plot(&self) -> Result<Whole, Excuse> {
        let (report, _) = self.waterfall()?;
        let (chart, middle) = (error_chart(report), report.rows.get(report.rows.len() / 2));
        let aim = middle.map(|row| (self.plot_gauge().read(row.point.settings.epsilon()), 1.0));
        Ok(Whole { chart, aim })
    }

    pub fn fixed_points(&self) -> Result<&Curve, Excuse> {
        let result = self.studies.fixed_points.result.as_ref().ok_or("Following the fixed points…")?;
        result.as_ref().map_err(Clone::clone)
    }

    fn fixed_point_plot(&self) -> Result<Whole, Excuse> {
        let curve = self.fixed_points()?;
        let chart = fixed_point_chart(self.settings(), curve)
            .ok_or("No curve was found. It needs an ε that decodes, and one above it that gets stuck.")?;
        let aim = least_fixed_point(curve)
            .map(|point| (self.plot_gauge().read(point.epsilon), point.mean_residual));
        Ok(Whole { chart, aim })
    }

    /// The table's chosen point is marked while it is being chosen, or zoomed in on.
    fn marked_point(&self) -> Option<usize> {
        let view = &self.document.view;
        self.chosen_point().filter(|_| view.focus == Pane::Table || view.lens.zoom > 0)
    }

    fn mark_point(&self, chart: &mut Chart, index: usize, at: (f64, f64)) -> (f64, f64) {
        let title = title::of(&self.document.thresholds[index].settings);
        mark(chart, format!("#{}", index + 1), format!(": {title}"), at)
    }

    fn level_name(&self, gauge: Gauge) -> String {
        format!("{} {}", gauge.label(), gauge.brief(self.settings().epsilon()))
    }

    /// How the plot measures e. The rate plot has all rates, and so no Eb/N0.
    pub fn plot_gauge(&self) -> Gauge {
        let now = self.settings();
        if self.document.view.graph == Graph::Rate { now.channel().gauge() } else { now.gauge() }
    }

    fn kept_settings(&self) -> Vec<&Settings> {
        self.document.thresholds.iter().map(|point| &point.settings).collect()
    }

    /// The settings that the sweep can be plotted against.
    pub fn sweep_axes(&self) -> Vec<Setting> {
        differing(&self.kept_settings(), Work::Threshold)
    }

    pub fn sweep_axis(&self) -> Option<Setting> {
        let wanted = self.document.view.against;
        let chosen =
            self.sweep_axes().into_iter().find(|&axis| wanted.is_some_and(|wanted| wanted.is_same_as(axis)));
        chosen.or_else(|| Curves::usual_axis(&self.kept_settings()))
    }

    /// The points that lie on a curve. Those of an earlier sweep, of another setting, would each be alone.
    pub fn on_sweep_plot(&self, against: Setting) -> Vec<usize> {
        let all = self.kept_settings();
        let curves = Curves::new(&all, against).members.into_iter().map(|(_, indices)| indices);
        let mut joined: Vec<_> = curves.filter(|indices| indices.len() > 1).flatten().collect();
        joined.sort_unstable();
        if joined.is_empty() { (0..all.len()).collect() } else { joined }
    }

    /// Those of the table while it has the focus, and else those of the plot.
    pub(super) fn shown_points(&self) -> Vec<usize> {
        let (view, points) = (&self.document.view, &self.document.thresholds);
        let all = 0..points.len();
        match (view.focus, view.graph) {
            (Pane::Table, _) => all.collect(),
            (_, Graph::Rate) => {
                all.filter(|&index| points[index].settings.channel() == self.settings().channel()).collect()
            }
            (_, Graph::Sweep) => self.sweep_axis().map_or(Vec::new(), |against| self.on_sweep_plot(against)),
            (_, Graph::Errors | Graph::FixedPoints) => Vec::new(),
        }
    }

    pub(super) fn show_graph(&mut self, graph: Graph) {
        (self.document.view.graph, self.document.view.lens) = (graph, Lens::default());
    }

    pub(super) fn plot_against_next(&mut self) {
        let axes = self.sweep_axes();
        if let Some(now) = axes.iter().position(|&axis| Some(axis) == self.sweep_axis()) {
            // From another plot, the first press only shows the sweep.
            let step = usize::from(self.document.view.graph == Graph::Sweep);
            self.document.view.against = Some(axes[(now + step) % axes.len()]);
        }
        self.show_graph(Graph::Sweep);
    }

    pub(super) fn zoom_graph(&mut self, way: i8) {
        let lens = &mut self.document.view.lens;
        lens.zoom = lens.zoom.saturating_add_signed(way.into()).min(Lens::MAX_ZOOM);
        if lens.zoom == 0 {
            lens.centre = None;
        }
    }

    /// Moves by so many quarters of the view, rightwards and upwards.
    pub(super) fn pan_graph(&mut self, quarters: [i8; 2]) {
        let (Ok(whole), lens) = (self.whole(), self.document.view.lens) else { return };
        if lens.zoom == 0 {
            return self.tell("the whole plot is in view; z zooms in");
        }
        let (centre, span) = (self.centre(&whole), lens.span());
        let inside = |share: f64| share.max(span / 2.0).min(1.0 - span / 2.0);
        let moved = |axis: usize| inside(inside(centre[axis]) + f64::from(quarters[axis]) * span / 4.0);
        self.document.view.lens.centre = Some([0, 1].map(moved));
    }
}

/// The way that a design has come, and a marker at its head while it goes on. After that, the head is "you".
fn add_trail(chart: &mut Chart, trail: &Trail, gauge: Gauge) {
    let hue = Hue::Series(2);
    let way = trail.points.iter().map(|&(epsilon, rate)| (gauge.read(epsilon), rate));
    chart.series.push(Series::line("design", hue, Line::Solid, way));
    if let Some(&(epsilon, rate)) = trail.points.last().filter(|_| trail.share_done.is_some()) {
        let name = format!("rate {rate:.4} at {} {}", gauge.label(), gauge.show(epsilon, 4));
        let head = vec![Point::at(gauge.read(epsilon), rate)];
        chart.series.push(Series::markers(name, hue, Marker::Triangle, head));
    }
}

/// Zooms in on the way from the first code of a `trail` to the bound.
fn frame_trail(chart: &mut Chart, trail: &Trail, gauge: Gauge) {
    const LEAST_SPAN: f64 = 0.04;
    let (Some(&first), Some(at_bound)) = (trail.points.first(), trail.at_bound) else { return };
    let [from, to] = [first, at_bound].map(|(epsilon, rate)| chart.shares(gauge.read(epsilon), rate));
    let span = (1.5 * (to[0] - from[0]).abs().max((to[1] - from[1]).abs())).clamp(LEAST_SPAN, 1.0);
    chart.x.narrow(from[0].midpoint(to[0]), span);
    chart.y.narrow(from[1].midpoint(to[1]), span);
}

/// Returns the place again.
fn mark(chart: &mut Chart, name: String, detail: String, (x, y): (f64, f64)) -> (f64, f64) {
    chart
        .series
        .push(Series::markers(name, Hue::Plain, Marker::Here, vec![Point::at(x, y)]).detailed(detail));
    (x, y)
}

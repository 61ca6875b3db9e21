//! The rate bounds against e, with the operating point and the thresholds found so far.

use ratatui::{layout::Rect, style::Stylize};

use super::{
    axis,
    dots::{self, Stroke},
    pen::Pen,
};
use crate::{
    model::{Decoder, Rates},
    tui::{layout, look::Ink, state::State},
    view::Pane,
};

struct Bound {
    name: &'static str,
    rate: fn(Rates) -> f64,
    stroke: Stroke,
}

/// Later ones are drawn over earlier ones.
const BOUNDS: [Bound; 4] = [
    Bound {
        name: "DF'",
        rate: |r| r.df_same_code,
        stroke: Stroke { ink: Some(Ink::Muted), on: 1, period: 3, letter: ':' },
    },
    Bound {
        name: "DF",
        rate: |r| r.df,
        stroke: Stroke { ink: Some(Ink::Warning), on: 3, period: 5, letter: '-' },
    },
    Bound {
        name: "CF",
        rate: |r| r.cf,
        stroke: Stroke { ink: Some(Ink::Accent), on: 1, period: 2, letter: '.' },
    },
    Bound { name: "best", rate: |r| r.jcf, stroke: Stroke { ink: None, on: 1, period: 1, letter: '*' } },
];

fn marker(decoder: Decoder) -> (char, Ink) {
    match decoder {
        Decoder::Cf => ('■', Ink::Accent),
        Decoder::Df => ('▲', Ink::Muted),
        _ => ('●', Ink::Good),
    }
}

pub fn draw(state: &State, pen: &mut Pen, pane: Rect) {
    pen.pane(state, Pane::Rate, pane, "Rate");
    let (area, settings) = (layout::plot_area(pane), state.settings());
    if area.is_empty() {
        return;
    }
    dots::rule(pen, area);
    for tick in axis::ticks(0.0, 1.0, area.height / 2, 0.1) {
        pen.label(area, dots::cell_at(area, (0.0, tick)).1, pen.muted(tick.to_string()));
    }
    let ticks = axis::ticks(0.0, 1.0, area.width / 7, 0.1).map(|tick| (tick, tick.to_string()));
    axis::across(pen, Rect { y: area.bottom(), height: 1, ..area }, "ε", ticks);

    let epsilons = (0..=area.width).map(|step| f64::from(step) / f64::from(area.width));
    let curves: Vec<_> =
        epsilons.filter_map(|e| Some((e, Rates::of(settings.channel().at(e).ok()?)))).collect();
    for bound in &BOUNDS {
        dots::curve(pen, area, bound.stroke, curves.iter().map(|&(e, rates)| (e, (bound.rate)(rates))));
    }
    let mut legend = dots::legend(pen, BOUNDS.iter().rev().map(|bound| (bound.name, bound.stroke)));
    legend.extend([
        pen.span("◆", Ink::Bad),
        pen.muted(if area.width < 56 { " you " } else { " you are here " }),
    ]);
    // On the top border, right of the title.
    pen.footer(Rect { x: pane.x + 8, width: pane.width - 8, height: 1, ..pane }, legend);

    let mut mark = |e: f64, rate: f64, (symbol, ink): (char, Ink)| {
        let (x, y) = dots::cell_at(area, (e, rate));
        pen.put(x, y, symbol, pen.theme.ink(ink).bold());
    };
    let points: Vec<_> = state.document.plotted().collect();
    points
        .iter()
        .for_each(|point| mark(point.threshold, point.settings.rate(), marker(point.settings.decoder())));
    mark(settings.epsilon(), settings.rate(), ('◆', Ink::Bad));

    let decoders = Decoder::ALL
        .iter()
        .filter(|&&decoder| points.iter().any(|point| point.settings.decoder() == decoder));
    let key = decoders.flat_map(|&decoder| {
        [pen.span(marker(decoder).0, marker(decoder).1).bold(), pen.muted(format!(" {} ", decoder.name()))]
    });
    if !points.is_empty() {
        pen.footer(pane, [pen.muted(" thresholds ")].into_iter().chain(key).collect());
    }
}

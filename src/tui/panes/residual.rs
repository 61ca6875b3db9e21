//! The residual erasure against the iteration, on a log axis.

use ratatui::layout::Rect;

use super::{
    axis,
    dots::{self, Stroke},
    pen::Pen,
};
use crate::{
    picture::{Source, Wave},
    tui::{layout, look::Ink},
};

pub fn draw(shown: &Wave, pen: &mut Pen, pane: Rect) {
    let (area, target, span) = (layout::plot_area(pane), shown.target, shown.span as f64);
    if area.is_empty() {
        return;
    }
    let decades = (1.0 - target.log10()).ceil();
    let height = |residual: f64| (1.0 + residual.max(f64::MIN_POSITIVE).log10() / decades).clamp(0.0, 1.0);
    dots::rule(pen, area);
    for decade in axis::ticks(0.0, decades, area.height * 2 / 3, 1.0) {
        let label = match decade {
            0.0 => "1".into(),
            10.0.. => format!("e-{decade}"),
            _ => format!("1e-{decade}"),
        };
        pen.label(area, dots::cell_at(area, (0.0, 1.0 - decade / decades)).1, pen.muted(label));
    }
    let ticks = axis::ticks(0.0, span, area.width / 8, 1.0).map(|tick| (tick / span, axis::brief(tick)));
    axis::across(pen, Rect { y: area.bottom(), height: 1, ..area }, "iter", ticks);

    let level = [(0.0, target), (span, target)];
    let mut curves =
        vec![("target", Stroke { ink: Some(Ink::Muted), on: 1, period: 4, letter: '.' }, level.to_vec())];
    for lane in shown.lanes.iter().rev() {
        let stroke = |ink, on, period, letter| Stroke { ink: Some(ink), on, period, letter };
        let mean = lane.course.iter().map(|at| (at.iteration as f64, at.mean)).collect();
        let worst = lane.course.iter().filter_map(|at| Some((at.iteration as f64, at.worst?))).collect();
        match lane.source {
            Source::Current => {
                if shown.sites.count > 1 {
                    curves.push(("mean", stroke(Ink::Good, 1, 2, '-'), mean));
                }
                curves.push(("worst", stroke(Ink::Accent, 1, 1, '*'), worst));
            }
            Source::Pinned => curves.push(("pinned", stroke(Ink::Bad, 3, 5, 'p'), worst)),
            Source::Code => curves.push(("code", stroke(Ink::Warning, 2, 3, 'c'), mean)),
        }
    }
    for &(_, stroke, ref points) in &curves {
        dots::curve(
            pen,
            area,
            stroke,
            points.iter().map(|&(iteration, residual)| (iteration / span, height(residual))),
        );
    }
    pen.footer(pane, dots::legend(pen, curves.iter().rev().map(|&(name, stroke, _)| (name, stroke))));
}

//! Ticks and their labels.

use ratatui::layout::Rect;

use super::pen::Pen;

/// Round values from `low` to `high`, at most about `most` of them, no closer than `finest`.
pub fn ticks(low: f64, high: f64, most: u16, finest: f64) -> impl Iterator<Item = f64> {
    let least_step = ((high - low) / f64::from(most.max(1))).max(finest);
    let decade = 10_f64.powf(least_step.log10().floor());
    let round_steps = [1.0, 2.0, 5.0].map(|factor| factor * decade);
    // The slack here and below keeps rounding from skipping a step, or the last tick.
    let step = round_steps.into_iter().find(|&step| step >= least_step * 0.999).unwrap_or(10.0 * decade);
    let (first, last) = ((low / step).ceil() as i64, (high / step + 1e-9).floor() as i64);
    (first..=last).map(move |multiple| (multiple as f64 * step * 1e9).round() / 1e9)
}

/// A count in at most four characters.
pub fn brief(count: f64) -> String {
    let (scaled, unit) = match count {
        ..1e4 => return format!("{count:.0}"),
        1e4..1e6 => (count / 1e3, 'k'),
        1e6..1e9 => (count / 1e6, 'M'),
        _ => (count / 1e9, 'G'),
    };
    let decimals = usize::from(scaled < 10.0);
    format!("{scaled:.decimals$}{unit}")
}

/// A count with all its digits, and a unit in place of the thousands if it has many.
pub fn in_units(count: u64) -> String {
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    match units.into_iter().find(|&(size, _)| count as f64 >= f64::max(size, 1e4)) {
        Some((size, unit)) => format!("{}{unit}", count as f64 / size),
        None => count.to_string(),
    }
}

/// Writes `name` in the gutter, and each label centred at its share of `row`, unless it would touch the last.
pub fn across(pen: &mut Pen, row: Rect, name: &str, labels: impl Iterator<Item = (f64, String)>) {
    if row.is_empty() {
        return;
    }
    pen.label(row, row.y, pen.muted(name));
    let mut free_from = 0;
    for (share, label) in labels {
        let width = label.chars().count() as u16;
        let x = ((share * f64::from(row.width)) as u16)
            .saturating_sub(width / 2)
            .min(row.width.saturating_sub(width));
        if x >= free_from {
            pen.line(Rect::new(row.x + x, row.y, width.min(row.width), 1), pen.muted(label));
            free_from = x + width + 1;
        }
    }
}

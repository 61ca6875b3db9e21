//! Settings in a few words.

use super::{Ensemble, Quoted, Setting, Settings};

/// The ensemble, the decoder and the channel in brief.
pub fn of(settings: &Settings) -> String {
    let share = settings.puncture();
    let punctured = if share > 0.0 { format!(" punctured {share}") } else { String::new() };
    let window = window(settings).map_or(String::new(), |window| format!(", {window}"));
    let method = settings.method().map_or(String::new(), |method| format!(", {}", method.name()));
    let (decoder, channel) = (settings.decoder(), settings.channel().title());
    format!("{}{punctured} {decoder} on {channel}{window}{method}", ensemble(settings))
}

/// Such as `(4,6,64,5)`, or `(4,6,N=50,5)` where there is no L.
pub fn ensemble(settings: &Settings) -> String {
    let length = match settings.half_length() {
        Some(half_length) => Some(half_length.to_string()),
        None => settings.positions().map(|positions| format!("N={positions}")),
    };
    let coupling = match (length, settings.width()) {
        (None, _) => String::new(),
        (_, Some(1)) if settings.positions() == Some(1) => String::new(),
        (Some(length), None) => format!(",{length}"),
        (Some(length), Some(width)) => format!(",{length},{width}"),
    };
    match settings.ensemble() {
        Ensemble::Regular { dv, dc } => format!("({dv},{dc}{coupling})"),
        Ensemble::Irregular { .. } => format!("(irregular{coupling})"),
        Ensemble::Protograph { graph, .. } => {
            format!("({}x{} protograph{coupling})", graph.rows(), graph.columns())
        }
    }
}

/// How bad the channel is, as in `e = 0.52`, or `σ = 0.8, Es/N0 = -1.07 dB, Eb/N0 = 1.94 dB`.
pub fn level(settings: &Settings) -> String {
    if !settings.is_noisy() {
        return format!("e = {}", settings.epsilon());
    }
    let equation = |(setting, unit): (Setting, &str)| {
        Some(format!("{} = {}{unit}", setting.spec().label, settings.rounded_value(setting)?))
    };
    let levels = [(Setting::Sigma, ""), (Setting::Snr, " dB"), (Setting::Ebn0, " dB")];
    levels.into_iter().filter_map(equation).collect::<Vec<_>>().join(", ")
}

/// A threshold of the `settings`, with the digits that it has: as an e, or in noise as their gauge reads it.
pub fn threshold(settings: &Settings, epsilon: f64) -> String {
    match settings.is_exact().then(|| Quoted::threshold(settings, epsilon)) {
        Some(Quoted { snr, ebn0, uncertainty: Some([_, decibels]), .. }) => {
            format!("{}±{decibels} dB", ebn0.unwrap_or(snr))
        }
        _ => settings.gauge().show(epsilon, 6),
    }
}

/// The window's length and iterations, such as `window 12, I 20`.
pub fn window(settings: &Settings) -> Option<String> {
    settings.window().map(|window| format!("window {}, I {}", window.length, window.iterations))
}

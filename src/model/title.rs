//! Settings in a few words.

use super::{Ensemble, Quoted, Setting, Settings};

impl Settings {
    /// The ensemble in brief, such as `(4,6,64,5)`, or `(4,6,N=50,5)` where there is no L.
    pub(crate) fn ensemble_title(&self) -> String {
        let length = match self.half_length() {
            Some(half_length) => Some(half_length.to_string()),
            None => self.positions().map(|positions| format!("N={positions}")),
        };
        let coupling = match (length, self.width()) {
            (None, _) => String::new(),
            (_, Some(1)) if self.positions() == Some(1) => String::new(),
            (Some(length), None) => format!(",{length}"),
            (Some(length), Some(width)) => format!(",{length},{width}"),
        };
        match self.ensemble() {
            Ensemble::Regular { dv, dc } => format!("({dv},{dc}{coupling})"),
            Ensemble::Irregular { .. } => format!("(irregular{coupling})"),
            Ensemble::Protograph { graph, .. } => {
                format!("({}x{} protograph{coupling})", graph.rows(), graph.columns())
            }
        }
    }

    /// The ensemble, the decoder and the channel in brief.
    pub(crate) fn title(&self) -> String {
        let share = self.puncture();
        let punctured = if share > 0.0 { format!(" punctured {share}") } else { String::new() };
        let window = self.window_title().map_or(String::new(), |window| format!(", {window}"));
        let method = self.method().map_or(String::new(), |method| format!(", {}", method.name()));
        format!(
            "{}{punctured} {} on {}{window}{method}",
            self.ensemble_title(),
            self.decoder(),
            self.channel().title()
        )
    }

    /// How bad the channel is, as in `e = 0.52`, or `σ = 0.8, Es/N0 = -1.07 dB, Eb/N0 = 1.94 dB`.
    pub(crate) fn level_title(&self) -> String {
        if !self.is_noisy() {
            return format!("e = {}", self.epsilon());
        }
        let equation = |(setting, unit): (Setting, &str)| {
            Some(format!("{} = {}{unit}", setting.spec().label, self.rounded_value(setting)?))
        };
        let levels = [(Setting::Sigma, ""), (Setting::Snr, " dB"), (Setting::Ebn0, " dB")];
        levels.into_iter().filter_map(equation).collect::<Vec<_>>().join(", ")
    }

    /// A threshold of these settings, with the digits that it has: as an e, or in noise as their gauge reads it.
    pub(crate) fn threshold_title(&self, epsilon: f64) -> String {
        match self.is_exact().then(|| Quoted::threshold(self, epsilon)) {
            Some(Quoted { snr, ebn0, uncertainty: Some([_, decibels]), .. }) => {
                format!("{}±{decibels} dB", ebn0.unwrap_or(snr))
            }
            _ => self.gauge().show(epsilon, 6),
        }
    }

    /// The window's length and iterations, such as `window 12, I 20`.
    pub(crate) fn window_title(&self) -> Option<String> {
        self.window().map(|window| format!("window {}, I {}", window.length, window.iterations))
    }
}

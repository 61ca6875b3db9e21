//! Settings in a few words.

use super::{Ensemble, Settings};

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
        format!(
            "{}{punctured} {} on {}{window}",
            self.ensemble_title(),
            self.decoder(),
            self.channel().name()
        )
    }

    /// The window's length and iterations, such as `window 12, I 20`.
    pub(crate) fn window_title(&self) -> Option<String> {
        self.window().map(|window| format!("window {}, I {}", window.length, window.iterations))
    }
}

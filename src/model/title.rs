//! Settings in a few words.

use super::{Ensemble, Settings};

impl Settings {
    /// The ensemble in brief, such as `(4,6,64,5)`.
    pub(crate) fn ensemble_title(&self) -> String {
        let coupling = match (self.half_length(), self.width()) {
            (None, _) | (Some(0), Some(1)) => String::new(),
            (Some(half_length), None) => format!(",{half_length}"),
            (Some(half_length), Some(width)) => format!(",{half_length},{width}"),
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
        format!("{}{punctured} {} on {}", self.ensemble_title(), self.decoder(), self.channel().name())
    }
}

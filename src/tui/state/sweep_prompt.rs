//! A sweep as it is typed in the explorer: `dv=3..5 dc=6,8`, or just `dv dc` for their usual values.

use super::State;
use crate::{
    analysis::Variation,
    files::Point,
    model::{Channel, Ensemble, Error, NoiseKind, Note, Result, Setting, refuse},
    view::{Graph, Pane},
};

/// With more variations than this, a curve for each combination would be a thicket.
const MOST_AS_CURVES: usize = 2;

impl State {
    /// The last sweep, unless the focus is on another setting that can be varied.
    pub(super) fn suggested_sweep(&self) -> String {
        let last = &self.document.sweep;
        let is_new = |setting: &Setting| last.iter().all(|variation| variation.setting != *setting);
        let chosen = self.selected(self.document.view.focus).filter(is_new);
        let usual =
            |setting: Setting| Some(format!("{}={}", short_name(setting), self.usual_values(setting)?));
        let again =
            (!last.is_empty()).then(|| last.iter().map(ToString::to_string).collect::<Vec<_>>().join(" & "));
        let first_choice = [Setting::Dv, Setting::Puncture].into_iter().find_map(usual);
        chosen.and_then(usual).or(again).or(first_choice).unwrap_or_default()
    }

    fn usual_values(&self, setting: Setting) -> Option<String> {
        Some(match (setting, self.settings().ensemble()) {
            (Setting::Dv, &Ensemble::Regular { dc: dc @ 4.., .. }) => format!("3..{}", dc.min(13) - 1),
            (Setting::Dc, &Ensemble::Regular { dv, .. }) if dv < 100 => format!("{}..{}:2", dv + 2, dv + 8),
            (Setting::Puncture, _) => "0..0.4:0.1".into(),
            (Setting::HalfLength, _) => "4,8,16,32,64,128,256".into(),
            (Setting::Positions, _) => "8,16,32,64,128,256,512".into(),
            (Setting::Width, _) => "2..8".into(),
            (Setting::Decoder, _) => "jcf,cf,df".into(),
            (Setting::Channel, _) if self.settings().is_noisy() => {
                NoiseKind::ALL.map(NoiseKind::name).join(",")
            }
            (Setting::Channel, _) => Channel::formulas().map(|(name, _)| name).collect::<Vec<_>>().join(","),
            (Setting::Method, _) => "matched,exact".into(),
            (Setting::Gain, _) => "0.4..1.6:0.1".into(),
            (Setting::Phase, _) => "0..90:10".into(),
            (Setting::Window, _) => "4,5,6,7,8,10,12,16,24".into(),
            (Setting::WindowIter, _) => "5,10,20,50,100,200,500".into(),
            (Setting::MaxIter, _) => "100,1000,10000,100000".into(),
            (Setting::Target, _) => "1e-9,1e-7,1e-5,1e-3".into(),
            _ => return None,
        })
    }

    /// Starts the sweep, and turns the screen to its results.
    pub(super) fn sweep_as_typed(&mut self, text: &str) -> Result<()> {
        let variations = parts(text).iter().map(|part| self.variation(part)).collect::<Result<Vec<_>>>()?;
        if variations.is_empty() {
            refuse!("give a setting to vary, as in w=2..8");
        }
        let settings = variations
            .iter()
            .filter(|variation| variation.choices.len() > 1)
            .map(|variation| variation.setting);
        let varied: Vec<_> = settings.collect();
        let mut notes: Vec<_> = variations.iter().flat_map(|variation| variation.notes.clone()).collect();
        self.sweep(variations)?;
        notes.extend(self.forewarning().map(Note::new));

        let first_number = varied.iter().find(|setting| setting.spec().domain.is_numeric());
        let has_curves = first_number.is_some() && varied.len() <= MOST_AS_CURVES;
        self.show_graph(if has_curves { Graph::Sweep } else { Graph::Rate });
        (self.document.view.against, self.document.view.focus) = (first_number.copied(), Pane::Table);
        if !notes.is_empty() {
            self.tell(Note::joined(&notes));
        }
        Ok(())
    }

    fn forewarning(&self) -> Option<&'static str> {
        let is_slow = |point: &Point| {
            point.is_pending() && point.settings.is_exact() && point.settings.positions() > Some(1)
        };
        let has_slow_point = self.document.thresholds.iter().any(is_slow);
        has_slow_point.then_some("an exact threshold of a chain takes minutes; with L 0 and w 1, a second")
    }

    fn variation(&self, part: &str) -> Result<Variation> {
        if part.contains('=') {
            return part.parse();
        }
        let setting: Setting = part.parse()?;
        let needs_values = || Error::Invalid(format!("give the values of {part}, as in NAME=VALUES"));
        format!("{}={}", short_name(setting), self.usual_values(setting).ok_or_else(needs_values)?).parse()
    }
}

pub(super) fn short_name(setting: Setting) -> String {
    setting.spec().short.map_or(setting.name().into(), String::from)
}

/// A part ends at `&`, and before a word that is the name of a setting.
fn parts(text: &str) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    for piece in text.split('&') {
        let first = parts.len();
        for word in piece.split_whitespace() {
            let name = word.split('=').next().unwrap_or(word).trim_end_matches(',');
            // In a channel's expressions, e is no name of a setting.
            let starts_part =
                name.parse().is_ok_and(|setting: Setting| setting != Setting::Epsilon || word.contains('='));
            match parts[first..].last_mut().filter(|_| !starts_part) {
                Some(part) => part.extend([" ", word]),
                None => parts.push(word.into()),
            }
        }
    }
    parts.iter().map(|part| part.trim_end_matches([',', ' ']).into()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_are_told_apart_by_their_names() {
        let cases: [(_, &[_]); 5] = [
            ("dv=3..5 dc=6, 8 & w = 2,3", &["dv=3..5", "dc=6, 8", "w = 2,3"]),
            ("dv, dc, puncture", &["dv", "dc", "puncture"]),
            ("matrix=[1 2; 2 1]|[3 3] L=4", &["matrix=[1 2; 2 1]|[3 3]", "L=4"]),
            ("channel=bec|e, 0, 0, 0, 1 - e", &["channel=bec|e, 0, 0, 0, 1 - e"]),
            (" & ", &[]),
        ];
        for (text, expected) in cases {
            assert_eq!(parts(text), expected);
        }
    }
}

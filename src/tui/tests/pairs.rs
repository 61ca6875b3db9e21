//! Each feature beside a pinned run, in an export, and as a copied command.

use super::*;
use crate::{
    evolution::Evolution,
    tui::{state::Subject, workers::Chore},
};

/// What is typed into the palette to bring each feature about.
pub const FEATURES: [&[&str]; 9] = [
    &["window 4"],
    &["limit unlimited"],
    &["positions 6"],
    &["channel gaussian", "phase 45"],
    &["channel rayleigh", "method exact", "samples 1000"],
    &["kind protograph"],
    &["puncture 0.1"],
    &["chain design max-degree=3"],
    &["design max-degree=3"],
];

impl Session {
    pub fn type_in_palette(&mut self, commands: &[&str]) -> &mut Self {
        for command in commands {
            self.hurry(&format!(":{command}\r"));
        }
        self
    }

    /// Writes the exports that have been asked for into `folder`.
    pub fn write_exports(&mut self, folder: &std::path::Path) {
        for effect in std::mem::take(&mut self.state.effects) {
            match effect {
                Effect::Chore { chore: Chore::Export { export, .. }, .. } => {
                    export.write(&export.files(folder.join("export").to_str().unwrap()).unwrap()).unwrap()
                }
                other => self.state.effects.push_back(other),
            }
        }
    }
}

#[test]
fn a_feature_is_pinned_exported_and_copied_whichever_lane_has_it() {
    let folder = tempfile::tempdir().unwrap();
    for feature in FEATURES {
        let mut session = Session::new("default", 120, 40);
        session.type_in_palette(&["L 8", "w 2", "e 0.25", "limit 40", "pin"]);
        let plain = session.state.settings().clone();
        session.type_in_palette(feature).analyse();
        let featured = session.state.settings().clone();
        assert_ne!(featured, plain, "{feature:?}");

        for lanes in [[featured.clone(), plain.clone()], [plain, featured]] {
            let [settings, pinned] = lanes.clone();
            let preset = Preset { settings, pinned: Some(pinned), ..Preset::default() };
            let mut session = Session::of(Preset::parse(&preset.to_ron(), "saved").unwrap(), 120, 40);
            session.press("⇥").hurry("x\r").write_exports(folder.path());
            let data = std::fs::read_to_string(folder.path().join("export.csv")).unwrap();
            assert!(data.contains("\nprediction,") && data.contains("\npinned,"), "{feature:?}: {data}");

            let shown = session.state.wave().unwrap().lanes.clone();
            let Some(Dialog::Batch(batch)) = &session.hurry("y").state.dialog else { panic!("no commands") };
            for ((subject, lane), settings) in [Subject::Run, Subject::Pinned].iter().zip(shown).zip(&lanes) {
                let mut alone = Evolution::new(settings);
                assert_eq!(
                    (lane.progress.outcome, lane.progress.iteration),
                    (Some(alone.finish()), alone.iteration())
                );
                let (_, line) = batch.commands.iter().find(|(other, _)| other == subject).unwrap();
                assert!(line.read_back()[0].agrees_on(crate::model::Work::Run, settings), "{line}");
            }
        }
    }
}

//! The explorations that are saved automatically: the last 20, each instance's in a file of its own.

use std::{
    cmp::Reverse,
    fs,
    path::{Path, PathBuf},
    time::SystemTime,
};

use anyhow::Result;

use super::Preset;

const KEPT: usize = 20;
pub(super) const FOLDER: &str = "explorations";
pub(super) const LAST: &str = "last";
pub(super) const PREVIOUS: &str = "previous";

pub(super) struct Exploration {
    pub path: PathBuf,
    pub saved_at: SystemTime,
}

/// The name of the exploration that has `newer` ones before it. No saved preset can have an `@`.
pub(super) fn name(newer: usize) -> String {
    match newer {
        0 => LAST.into(),
        1 => PREVIOUS.into(),
        _ => format!("{LAST}@{}", newer + 1),
    }
}

/// The explorations in the `state` folder, the newest first.
pub(super) fn list(state: &Path) -> Vec<Exploration> {
    // The first release kept just these two. They take their turn with the others.
    let [last, mut previous] = [LAST, PREVIOUS].map(|name| found_at(state.join(format!("{name}.ron"))));
    if let (Some(last), Some(previous)) = (&last, &mut previous) {
        // Copying the folder can change their times, but not their order.
        previous.saved_at = previous.saved_at.min(last.saved_at);
    }
    let mut paths = ron_files(&state.join(FOLDER));
    // Of two that have the same time, the one that was begun later counts as newer.
    paths.reverse();
    let mut all: Vec<_> = paths.into_iter().filter_map(found_at).chain(last).chain(previous).collect();
    all.sort_by_key(|exploration| Reverse(exploration.saved_at));
    all
}

/// The preset files in `folder`, by name. Opening a pipe would wait for ever, so it is none.
pub(super) fn ron_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let is_ron = |path: &PathBuf| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ron"));
    let mut files: Vec<_> =
        entries.map(|entry| entry.path()).filter(|path| is_ron(path) && path.is_file()).collect();
    files.sort();
    files
}

fn found_at(path: PathBuf) -> Option<Exploration> {
    let saved_at = fs::metadata(&path).ok().filter(fs::Metadata::is_file)?.modified().ok()?;
    Some(Exploration { path, saved_at })
}

/// Where one running instance saves its exploration.
pub struct Autosave {
    state: PathBuf,
    own: PathBuf,
}

impl Autosave {
    pub(super) fn new(state: &Path) -> Self {
        Self { state: state.into(), own: unused_path(state) }
    }

    pub fn save(&mut self, preset: &Preset) -> Result<()> {
        if self.own.exists() && Preset::read(&self.own).is_err() {
            self.own = unused_path(&self.state);
        }
        preset.save(&self.own)
    }

    /// Removes copies of this exploration, as resuming one and changing nothing makes, and those too old.
    ///
    /// It is for the end: until then, an edit could leave such a copy as the only one.
    /// A file that cannot be read stays, since it may be from a newer release, or mendable by hand.
    pub fn prune(&self) {
        let mut kept = 1;
        for Exploration { path, .. } in list(&self.state).into_iter().filter(|other| other.path != self.own) {
            let is_surplus = kept >= KEPT || have_same_contents(&path, &self.own);
            // One that cannot be removed now will be at a later end.
            let is_removed = is_surplus && Preset::read(&path).is_ok() && fs::remove_file(&path).is_ok();
            kept += usize::from(!is_removed);
        }
    }
}

/// Machines that share a home can share process numbers too, but hardly the nanosecond as well.
fn unused_path(state: &Path) -> PathBuf {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
    state.join(FOLDER).join(format!("{now}-{}.ron", std::process::id()))
}

fn have_same_contents(a: &Path, b: &Path) -> bool {
    let length = |path| fs::metadata(path).map(|file| file.len()).ok();
    length(a) == length(b)
        && fs::read(a).is_ok_and(|contents| fs::read(b).is_ok_and(|other| contents == other))
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::model::Settings;

    fn with_seed(seed: u64) -> Preset {
        Preset { settings: Settings::default().edit().seed(seed).build().unwrap(), ..Preset::default() }
    }

    fn seeds(state: &Path) -> Vec<Option<u64>> {
        list(state).iter().map(|found| Some(Preset::read(&found.path).ok()?.settings.seed())).collect()
    }

    fn write_aged(path: &Path, contents: &str, minutes: u64) {
        fs::write(path, contents).unwrap();
        let saved_at = SystemTime::now() - Duration::from_secs(60 * minutes);
        fs::File::options().write(true).open(path).unwrap().set_modified(saved_at).unwrap();
    }

    #[test]
    fn the_last_twenty_are_kept_and_so_is_whatever_cannot_be_read() {
        let folder = tempfile::tempdir().unwrap();
        let state = folder.path();
        write_aged(&state.join("last.ron"), "(seed: 100)", 9);
        write_aged(&state.join("previous.ron"), "(version: 99)", 5);
        assert_eq!(seeds(state), [Some(100), None]);
        for seed in 1..=25 {
            let mut instance = Autosave::new(state);
            instance.save(&with_seed(seed)).unwrap();
            instance.prune();
        }
        assert_eq!(seeds(state), (6..=25).rev().map(Some).chain([None]).collect::<Vec<_>>());
    }

    #[test]
    fn an_exploration_outlasts_being_resumed_left_alone_and_then_edited() {
        let folder = tempfile::tempdir().unwrap();
        Autosave::new(folder.path()).save(&with_seed(1)).unwrap();
        let mut resumed = Autosave::new(folder.path());
        resumed.save(&with_seed(1)).unwrap();
        resumed.save(&with_seed(2)).unwrap();
        resumed.prune();
        assert_eq!(seeds(folder.path()), [Some(2), Some(1)]);
    }

    #[test]
    fn an_instance_replaces_only_its_own_file_and_not_even_that_if_it_is_damaged() {
        let folder = tempfile::tempdir().unwrap();
        let (mut first, mut second) = (Autosave::new(folder.path()), Autosave::new(folder.path()));
        first.save(&with_seed(1)).unwrap();
        second.save(&with_seed(2)).unwrap();
        second.save(&with_seed(3)).unwrap();
        assert_eq!(seeds(folder.path()), [Some(3), Some(1)]);
        write_aged(&first.own, "(seed: ", 1);
        first.save(&with_seed(4)).unwrap();
        assert_eq!(seeds(folder.path()), [Some(4), Some(3), None]);
    }
}

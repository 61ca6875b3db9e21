//! What a shell would do with a typed path.

use std::fs;

/// A path with as much added as all its matches share.
pub struct Completion {
    pub typed: String,
    pub completed: String,
    /// The names of those matches, with a slash after each folder's.
    pub names: Vec<String>,
}

pub fn expand_home(typed: &str) -> String {
    match (typed.trim().strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest).to_string_lossy().into(),
        _ => typed.trim().into(),
    }
}

pub fn complete(typed: &str) -> Completion {
    let (folder, start) = typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |slash| slash + 1));
    let entries = fs::read_dir(if folder.is_empty() { ".".into() } else { expand_home(folder) });
    let matching = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok().filter(|name| name.starts_with(start))?;
        let is_hidden = name.starts_with('.') && start.is_empty();
        (!is_hidden).then(|| if entry.path().is_dir() { name + "/" } else { name })
    };
    let mut names: Vec<_> = entries.into_iter().flatten().flatten().filter_map(matching).collect();
    names.sort();
    // In sorted order, what the first and the last share is shared by all.
    let shared = names.first().zip(names.last()).map_or(start.into(), |(first, last)| {
        first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|(c, _)| c).collect::<String>()
    });
    Completion { typed: typed.into(), completed: format!("{folder}{shared}"), names }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_grows_as_far_as_its_matches_agree() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("plots")).unwrap();
        for name in ["base-ε1.txt", "base-ε2.txt", ".hidden"] {
            fs::write(folder.path().join(name), "").unwrap();
        }
        let cases =
            [("b", "base-ε", 2), ("p", "plots/", 1), ("", "", 3), (".", ".hidden", 1), ("x/y", "x/y", 0)];
        for (typed, expected, matches) in cases {
            let within = |name| format!("{}/{name}", folder.path().display());
            let Completion { completed, names, .. } = complete(&within(typed));
            assert_eq!((completed, names.len()), (within(expected), matches));
        }
    }
}

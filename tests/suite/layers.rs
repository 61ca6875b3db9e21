//! Each folder of the source uses only those above it in docs/architecture.md.

use std::{fs, path::Path};

/// The source of a file or a folder, without its tests.
fn source(path: &Path) -> String {
    if path.file_stem().is_some_and(|name| name == "tests") {
        String::new()
    } else if path.is_dir() {
        path.read_dir().unwrap().map(|entry| source(&entry.unwrap().path())).collect()
    } else {
        let text = fs::read_to_string(path).unwrap_or_default();
        text.split("#[cfg(test)]\nmod tests {").next().unwrap().into()
    }
}

/// The first word of each path that starts from the crate.
fn modules_used(source: &str) -> Vec<&str> {
    let mut paths = Vec::new();
    for rest in source.split("crate::").skip(1) {
        match rest.strip_prefix('{') {
            // rustfmt indents what is nested further, or keeps it within braces on its line.
            Some(list) if list.starts_with('\n') => {
                let lines = list.lines().take_while(|line| !line.starts_with('}'));
                paths.extend(lines.filter_map(|line| line.strip_prefix("    ")));
            }
            Some(list) => paths.extend(list.split(';').next().unwrap().split(", ")),
            None => paths.push(rest),
        }
    }
    paths.into_iter().filter_map(|path| path.split(|c: char| !c.is_alphanumeric()).next()).collect()
}

#[test]
fn no_folder_uses_one_below_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let rows: Vec<_> =
        manual.lines().filter_map(|line| line.strip_prefix("| `src/")?.split('`').next()).collect();
    let layers = &rows[..=rows.iter().position(|&row| row == "cli").unwrap()];
    for (index, layer) in layers.iter().enumerate() {
        let source = source(&root.join("src").join(layer));
        let used = modules_used(&source);
        for lower in &layers[index + 1..] {
            assert!(!used.contains(&lower.trim_end_matches(".rs")), "{layer} uses {lower}");
        }
        assert!(*layer != "tui" || used.contains(&"report"));
    }
}

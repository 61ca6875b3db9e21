//! Writes files whole or not at all.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::{Result, anyhow};
use atomic_write_file::AtomicWriteFile;

/// Replaces `path` by `contents` in one step. After a failure or a crash the old file is intact.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || {
        match fs::metadata(path) {
            // A device or a pipe must be written to, not replaced.
            Ok(found) if !found.is_file() => return fs::write(path, contents),
            Ok(found) if found.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
            _ => {}
        }
        let mut file = AtomicWriteFile::open(behind_links(path))?;
        file.write_all(contents)?;
        file.commit()
    };
    write().map_err(|cause| cannot_write(path, cause))
}

/// The file that `path` leads to, which need not exist. Replacing a link would cut it off from its target.
fn behind_links(path: &Path) -> PathBuf {
    let follow = |path: &PathBuf| Some(path.with_file_name("").join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(40).last().unwrap_or_default()
}

pub fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("cannot write {}: {cause}", path.display())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn writing_goes_through_a_link_and_respects_a_read_only_file() {
        let folder = tempfile::tempdir().unwrap();
        let (link, target) = (folder.path().join("link"), folder.path().join("target"));
        std::os::unix::fs::symlink("target", &link).unwrap();
        write_atomically(&link, b"kept").unwrap();
        assert!(link.is_symlink());
        fs::set_permissions(&target, std::os::unix::fs::PermissionsExt::from_mode(0o444)).unwrap();
        assert!(write_atomically(&link, b"lost").is_err());
        assert_eq!(fs::read(&target).unwrap(), b"kept");
    }
}

//! Writes files whole or not at all.

use std::{
    fs::{self, File, Metadata},
    io::{self, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::Result;
use atomic_write_file::AtomicWriteFile;

use crate::model::refuse;

/// The system gives up on a chain of this many links too.
const MAX_LINKS: usize = 40;
/// A younger temporary file may belong to a save that is under way.
const ABANDONED_AFTER: Duration = Duration::from_secs(60);

/// Refuses `path` before any work is spent on it, if it is one of the `inputs` or cannot be written.
pub fn check_output(path: &Path, inputs: &[PathBuf]) -> Result<()> {
    if let Some(input) = inputs.iter().find(|input| is_same_file(path, input)) {
        let (path, input) = (path.display(), input.display());
        refuse!("writing {path} would replace the input {input}; choose another name");
    }
    let trial = replacement(path).and_then(|file| file.map_or(Ok(()), AtomicWriteFile::discard));
    trial.map_err(|cause| cannot_write(path, cause))
}

/// Whether two paths lead to one regular file, by whatever links, or would do so once it is made.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    if one.exists() || other.exists() {
        // Comparing opens them, and a pipe would wait for its other end.
        return one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false);
    }
    let place = |path: &Path| {
        let target = Path::new(".").join(target_of(path));
        Some(target.parent()?.canonicalize().ok()?.join(target.file_name()?))
    };
    place(one).is_some_and(|one| Some(one) == place(other))
}

/// Replaces `path` by `contents` in one step. After a failure or a crash the old file is intact.
///
/// What is not ours to replace is written to instead: a device, a pipe, or a file that the shell has opened.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    write(path, contents).map_err(|cause| cannot_write(path, cause))
}

fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    if let Some(mut stream) = fs::metadata(path).ok().and_then(|found| own_stream(&found)) {
        return stream.write_all(contents);
    }
    let Some(mut file) = replacement(path)? else {
        return File::options().append(true).open(path)?.write_all(contents);
    };
    file.write_all(contents)?;
    file.commit()
}

/// Whether `path` is not ours to replace, so that writing adds to it.
pub fn is_written_in_place(path: &Path) -> bool {
    replacement(path).is_ok_and(|file| file.map(AtomicWriteFile::discard).is_none())
}

/// The temporary file that will take the place of `path`, or `None` if that is not ours to replace.
fn replacement(path: &Path) -> io::Result<Option<AtomicWriteFile>> {
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Ok(found) if !found.is_file() || own_stream(&found).is_some() => return Ok(None),
        Ok(_) if links_from(path).any(|link| is_descriptor(&link)) => return Ok(None),
        // Replacing a file takes only the right to write its folder, so its own rights are tried here.
        Ok(found) if found.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        Ok(_) => drop(File::options().write(true).open(path)?),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => {}
        // As for a loop of links.
        Err(cause) => return Err(cause),
    }
    AtomicWriteFile::open(target_of(path)).map(Some)
}

/// Removes the temporary files that killed saves of presets have left in `folder`.
pub fn remove_abandoned_saves(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let age = entry.metadata().ok().and_then(|found| found.modified().ok()?.elapsed().ok());
        if age > Some(ABANDONED_AFTER) && is_temporary_preset(&entry.file_name().to_string_lossy()) {
            // One that cannot be removed does no harm.
            _ = fs::remove_file(entry.path());
        }
    }
}

/// That of `a.ron` is `.a.ron.` and six random letters and digits. A word, as in `.a.ron.backup`, is the user's.
fn is_temporary_preset(name: &str) -> bool {
    let Some((stem, ending)) = name.rsplit_once(".ron.") else { return false };
    let is_random = ending.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && !ending.bytes().all(|byte| byte.is_ascii_lowercase());
    stem.starts_with('.') && ending.len() == 6 && is_random
}

/// What `path` leads to. Replacing a link itself would cut it off from that.
fn target_of(path: &Path) -> PathBuf {
    links_from(path).last().unwrap_or_default()
}

/// `path`, and then whatever each link leads to. The last need not exist.
fn links_from(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(link.with_file_name("").join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS + 1)
}

/// Whether `path` names an open file by its number, as `/dev/fd/3` does.
fn is_descriptor(path: &Path) -> bool {
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
    folder.is_some_and(|folder| {
        folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
    })
}

/// Standard output or error, if it goes to `file`. Writing through it keeps all output in order.
#[cfg(unix)]
fn own_stream(file: &Metadata) -> Option<File> {
    use std::os::{fd::AsFd, unix::fs::MetadataExt};

    let descriptors = [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let is_same = |other: Metadata| (other.dev(), other.ino()) == (file.dev(), file.ino());
    descriptors.into_iter().flatten().map(File::from).find(|stream| stream.metadata().is_ok_and(is_same))
}

#[cfg(not(unix))]
fn own_stream(_: &Metadata) -> Option<File> {
    None
}

#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub struct CannotWrite {
    path: PathBuf,
    pub cause: String,
}

pub fn cannot_write(path: &Path, cause: impl ToString) -> anyhow::Error {
    CannotWrite { path: path.into(), cause: cause.to_string() }.into()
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

    #[test]
    fn a_loop_of_links_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let [first, second] = ["first", "second"].map(|name| folder.path().join(name));
        std::os::unix::fs::symlink(&first, &second).unwrap();
        std::os::unix::fs::symlink(&second, &first).unwrap();
        assert!(write_atomically(&first, b"lost").is_err());
        assert!(first.is_symlink() && second.is_symlink());
    }

    #[test]
    fn only_the_old_temporary_files_of_presets_are_removed() {
        let folder = tempfile::tempdir().unwrap();
        let names =
            || -> Vec<_> { folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path()).collect() };
        // As in a process that is killed. Some of four random names are no words.
        for _ in 0..4 {
            std::mem::forget(replacement(&folder.path().join("a.ron")).unwrap());
        }
        let users =
            ["a.ron", ".a.ron.backup", "a.ron.Ab3xYz", ".a.svg.Ab3xYz"].map(|name| folder.path().join(name));
        users.iter().for_each(|path| fs::write(path, "").unwrap());
        remove_abandoned_saves(folder.path());
        assert_eq!(names().len(), 8);

        let long_ago = std::time::SystemTime::now() - 2 * ABANDONED_AFTER;
        names().iter().for_each(|path| File::open(path).unwrap().set_modified(long_ago).unwrap());
        remove_abandoned_saves(folder.path());
        assert!(names().len() < 8 && users.iter().all(|path| path.exists()));
    }
}

//! Paths, and reading and writing the teacher's own files, with errors that name them.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::base::diagnostic::Diagnostic;
use crate::base::files::failure;
use crate::course::CONFIG_NAME;
use crate::course::files::CourseFiles;

/// The files of a course that is on disk.
pub struct Disk;

impl CourseFiles for Disk {
    fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        read(path)
    }

    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let Ok(entries) = fs::read_dir(folder) else { return Vec::new() };
        entries.flatten().map(|entry| entry.path()).collect()
    }
}

/// The nearest `grader.toml` in `start` or above it that is not inside `excluded`.
pub fn find_config(start: &Path, excluded: Option<&Path>) -> Option<PathBuf> {
    let start = start.canonicalize().ok()?;
    for folder in start.ancestors() {
        let config = folder.join(CONFIG_NAME);
        let is_excluded = excluded.is_some_and(|excluded| is_inside(&config, excluded));
        if !is_excluded && config.is_file() {
            return Some(shortened(&config));
        }
    }
    None
}

pub fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    // Opening a named pipe would wait for ever.
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        return Err(failure("read", path, "it is not a plain file"));
    }
    fs::read(path).map_err(|error| failure("read", path, error))
}

/// Replaces the file in one step, so that no reader ever sees half of it. Gives what `write` gives.
pub fn write_atomically<T>(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T, Diagnostic> {
    write_and_rename(path, write).map_err(|error| failure("write", path, error))
}

fn write_and_rename<T>(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let folder = dot_if_empty(path.parent().unwrap_or(Path::new("")));
    fs::create_dir_all(folder)?;
    let mut builder = tempfile::Builder::new();
    // A temporary file is private by default; this one gets the permissions of any new file.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = BufWriter::new(builder.tempfile_in(folder)?);
    let outcome = write(&mut file)?;
    file.into_inner()?.persist(path)?;
    Ok(outcome)
}

/// Whether anything has this path, even a link that leads nowhere.
pub fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

pub fn is_inside(path: &Path, folder: &Path) -> bool {
    resolved(path).starts_with(resolved(folder))
}

/// The path from the working directory, if it is inside that.
pub fn shortened(path: &Path) -> PathBuf {
    let working_directory = resolved(Path::new("."));
    path.strip_prefix(working_directory).unwrap_or(path).to_owned()
}

/// The absolute path with links resolved, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(dot_if_empty(path)).unwrap_or_else(|_| path.to_owned());
    for ancestor in absolute.ancestors() {
        if let Ok(existing) = ancestor.canonicalize()
            && let Ok(rest) = absolute.strip_prefix(ancestor)
        {
            return existing.join(rest);
        }
    }
    absolute
}

fn dot_if_empty(path: &Path) -> &Path {
    if path.as_os_str().is_empty() { Path::new(".") } else { path }
}

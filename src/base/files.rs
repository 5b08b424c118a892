//! Paths, and reading and writing the teacher's own files, with errors that name them.

use std::io::Write;
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::diagnostic::Diagnostic;

pub fn failure(action: &str, path: &Path, error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("cannot {action} {}: {error}", path.display()))
}

pub fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    // Opening a named pipe would wait for ever.
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        return Err(failure("read", path, "it is not a plain file"));
    }
    std::fs::read(path).map_err(|error| failure("read", path, error))
}

/// Replaces the file in one step, so that no reader ever sees half of it.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
) -> Result<(), Diagnostic> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let attempt = || {
        std::fs::create_dir_all(folder)?;
        let mut builder = tempfile::Builder::new();
        // A temporary file is private by default; this one gets the permissions of any new file.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = std::io::BufWriter::new(builder.tempfile_in(folder)?);
        write(&mut file)?;
        file.into_inner()?.persist(path)?;
        Ok::<(), std::io::Error>(())
    };
    attempt().map_err(|error| failure("write", path, error))
}

/// The absolute path with links resolved, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(if path.as_os_str().is_empty() { Path::new(".") } else { path })
        .unwrap_or_else(|_| path.to_owned());
    path.ancestors()
        .find_map(|known| Some(known.canonicalize().ok()?.join(path.strip_prefix(known).ok()?)))
        .unwrap_or(path)
}

pub fn is_inside(path: &Path, folder: &Path) -> bool {
    resolved(path).starts_with(resolved(folder))
}

/// The path from the working directory, if it is inside that.
pub fn shortened(path: PathBuf) -> PathBuf {
    path.strip_prefix(resolved(Path::new("."))).map(Path::to_owned).unwrap_or(path)
}

/// The name in NFC, since macOS stores accents apart from their letters.
pub fn composed(name: &str) -> String {
    if name.is_ascii() { name.to_owned() } else { name.nfc().collect() }
}

/// A file name for `id` that is safe on every system, and that no other id shares even where case is ignored.
pub fn safe_name(id: &str) -> String {
    const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];
    let is_safe = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "-_.@".contains(c);
    let stem = id.split('.').next().unwrap_or(id).trim_end_matches(|c: char| c.is_ascii_digit());
    if id.len() <= 64
        && id.starts_with(|c: char| c.is_ascii_alphanumeric())
        && !id.ends_with('.')
        && id.chars().all(is_safe)
        && !DEVICES.contains(&stem)
    {
        return id.to_owned();
    }
    let readable: String =
        id.nfd().filter(|c| c.is_ascii()).take(40).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    let digest = <sha2::Sha256 as sha2::Digest>::digest(id);
    format!("{readable}+{}", super::text::join(digest[..6].iter().map(|byte| format!("{byte:02x}")), ""))
}

//! The names of files, and errors that name them. Reading and writing are the host's job.

use std::fmt::Display;
use std::path::Path;

use sha2::{Digest, Sha256};
use unicode_normalization::UnicodeNormalization;

use super::diagnostic::Diagnostic;
use super::text::hexadecimal;

pub fn failure(action: &str, path: &Path, error: impl Display) -> Diagnostic {
    Diagnostic::new(format!("cannot {action} {}: {error}", path.display()))
}

/// The name in NFC, since macOS stores accents apart from their letters.
pub fn composed(name: &str) -> String {
    if name.is_ascii() { name.to_owned() } else { name.nfc().collect() }
}

/// A file name for `id` that is safe on every system, and that no other id shares even where case is ignored.
pub fn safe_name(id: &str) -> String {
    if is_safe_name(id) {
        return id.to_owned();
    }
    let mut readable = String::new();
    for c in id.nfd().filter(char::is_ascii).take(40) {
        readable.push(if c.is_ascii_alphanumeric() { c } else { '_' });
    }
    let digest = Sha256::digest(id);
    format!("{readable}+{}", hexadecimal(&digest[..6]))
}

fn is_safe_name(name: &str) -> bool {
    const WINDOWS_DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];
    let stem = name.split('.').next().unwrap_or(name);
    let is_device = WINDOWS_DEVICES.contains(&stem.trim_end_matches(|c: char| c.is_ascii_digit()));
    name.len() <= 64
        && name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && !name.ends_with('.')
        && name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || "-_.@".contains(c))
        && !is_device
}

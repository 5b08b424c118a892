//! Zips, read in memory and never unpacked to disk.

use std::io::{Cursor, Read};
use std::sync::Arc;

use zip::ZipArchive;

use super::is_litter;
use crate::base::files::composed;
use crate::base::limits::Limit;

/// Cloning shares the bytes and the directory.
#[derive(Clone)]
pub struct Archive(ZipArchive<Cursor<Shared>>);

#[derive(Clone)]
struct Shared(Arc<Vec<u8>>);

/// An entry that is not litter. Its path has `/` between its parts and nothing that leads out of the zip.
pub struct Member {
    pub path: String,
    pub index: usize,
    pub is_folder: bool,
}

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// Reads until the end, or until one byte past the limit for what the first bytes turn out to be.
pub fn read_bounded(mut source: impl Read, limit: impl Fn(&[u8]) -> Limit) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::with_capacity(4096);
    loop {
        let allowed = limit(&bytes);
        allowed.check(bytes.len()).map_err(|limit| format!("this file is past {limit}"))?;
        let room = (allowed.most + 1 - bytes.len()) as u64;
        if (source
            .by_ref()
            .take(room)
            .read_to_end(&mut bytes)
            .map_err(|error| format!("this file cannot be read: {error}"))? as u64)
            < room
        {
            return Ok(bytes);
        }
    }
}

impl Archive {
    pub fn open(bytes: Vec<u8>, entries: Limit) -> Result<Archive, String> {
        let archive = ZipArchive::new(Cursor::new(Shared(Arc::new(bytes))))
            .map_err(|error| format!("this zip is damaged: {error}"))?;
        entries.check(archive.len()).map_err(|limit| format!("this zip is past {limit}"))?;
        Ok(Archive(archive))
    }

    pub fn has_repeated_names(&self) -> bool {
        self.0.has_duplicate_names()
    }

    pub fn index_of(&self, path: &str) -> Option<usize> {
        self.0.index_for_name(path)
    }

    pub fn members(&self) -> Vec<Member> {
        let member = |(index, (raw, decoded)): (usize, (&[u8], zip::result::ZipResult<std::borrow::Cow<'_, str>>))| {
            // macOS writes UTF-8 names without saying so.
            let name = str::from_utf8(raw).map_or_else(|_| decoded.map(String::from).unwrap_or_default(), composed);
            let parts: Vec<&str> = name.split(['/', '\\']).filter(|part| !["", ".", ".."].contains(part)).collect();
            let is_kept = !parts.is_empty() && !parts.iter().any(|part| is_litter(part));
            is_kept.then(|| Member { path: parts.join("/"), index, is_folder: name.ends_with(['/', '\\']) })
        };
        self.0.file_names_raw().zip(self.0.file_names()).enumerate().filter_map(member).collect()
    }

    pub fn read(&self, index: usize, limit: impl Fn(&[u8]) -> Limit) -> Result<Vec<u8>, String> {
        let mut archive = self.0.clone();
        let entry = archive.by_index(index).map_err(|error| format!("this file cannot be unpacked: {error}"))?;
        if entry.is_symlink() {
            return Err("this is a link, and links are not followed".to_owned());
        }
        read_bounded(entry, limit)
    }
}

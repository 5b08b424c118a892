//! Zips, read in memory and never unpacked to disk.

use std::io::{BufReader, Cursor};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use zip::{CompressionMethod, ZipArchive};

use super::inflate::Inflater;
use crate::base::files::composed;
use crate::base::limits::Limit;
use crate::intake::contents::{Contents, ReadError, SizeLimit, read_bounded};
use crate::intake::file_names::is_litter;

/// Cloning shares the bytes and the directory.
#[derive(Clone)]
pub struct Archive(ZipArchive<Cursor<SharedBytes>>);

#[derive(Clone)]
struct SharedBytes(Arc<Vec<u8>>);

/// An entry that is not litter. Its path has `/` between its parts and nothing that leads out of the zip.
#[derive(Clone)]
pub struct Member {
    pub path: String,
    /// Its index in the archive, unless it is a folder.
    pub file_index: Option<usize>,
}

#[derive(Clone)]
pub struct ZippedFile {
    pub archive: Archive,
    pub index: usize,
}

impl Archive {
    pub fn open(bytes: Vec<u8>, most_entries: Limit) -> Result<Archive, ReadError> {
        let bytes = SharedBytes(Arc::new(bytes));
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(ReadError::DamagedZip)?;
        most_entries.check(archive.len()).map_err(ReadError::ZipPastLimit)?;
        Ok(Archive(archive))
    }

    pub fn has_repeated_names(&self) -> bool {
        self.0.has_duplicate_names()
    }

    /// Whether it has any file at all, even litter.
    pub fn has_files(&self) -> bool {
        self.0.file_names_raw().any(|name| !name.ends_with(b"/") && !name.ends_with(b"\\"))
    }

    pub fn index_of(&self, path: &str) -> Option<usize> {
        self.0.index_for_name(path)
    }

    pub fn members(&self) -> Vec<Member> {
        let mut members = Vec::new();
        let mut folders_with_litter = FxHashSet::default();
        for (index, (raw_name, decoded_name)) in self.0.file_names_raw().zip(self.0.file_names()).enumerate() {
            // macOS writes UTF-8 names without saying so.
            let name = match str::from_utf8(raw_name) {
                Ok(name) => composed(name),
                Err(_) => decoded_name.map(String::from).unwrap_or_default(),
            };
            let parts: Vec<&str> = name.split(['/', '\\']).filter(|part| !["", ".", ".."].contains(part)).collect();
            if parts.is_empty() {
                continue;
            }
            if let Some(depth) = parts.iter().position(|part| is_litter(part)) {
                // A zip need not list its folders, and one that holds only litter may still be a student.
                let folder = parts[..depth].join("/");
                if depth > 0 && folders_with_litter.insert(folder.clone()) {
                    members.push(Member { path: folder, file_index: None });
                }
                continue;
            }
            let file_index = if name.ends_with(['/', '\\']) { None } else { Some(index) };
            members.push(Member { path: parts.join("/"), file_index });
        }
        members
    }

    pub fn read(&self, index: usize, limit: SizeLimit) -> Result<Vec<u8>, ReadError> {
        let mut archive = self.0.clone();
        let entry = archive.by_index_raw(index).map_err(ReadError::CannotUnpack)?;
        if entry.is_symlink() {
            return Err(ReadError::Link);
        }
        if entry.compression() == CompressionMethod::Deflated && !entry.encrypted() {
            let checksum = entry.crc32();
            return read_bounded(Inflater::new(BufReader::new(entry), checksum), limit);
        }
        drop(entry);
        read_bounded(archive.by_index(index).map_err(ReadError::CannotUnpack)?, limit)
    }
}

impl Contents for ZippedFile {
    fn read(&self, limit: SizeLimit) -> Result<Vec<u8>, ReadError> {
        self.archive.read(self.index, limit)
    }
}

impl AsRef<[u8]> for SharedBytes {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

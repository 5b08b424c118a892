//! What is directly inside a class's folder or zip.

use std::path::Path;
use std::{fs, io};

use rustc_hash::FxHashMap;

use super::bundle::{Location, Part};
use crate::base::diagnostic::Diagnostic;
use crate::base::files::{composed, failure};
use crate::base::limits::{CLASS_ZIP_BYTES, CLASS_ZIP_ENTRIES, FILE_BYTES};
use crate::intake::contents::{Contents, SizeLimit, is_zip};
use crate::intake::file_names::{extension, is_litter};
use crate::intake::formats::archive::{Archive, Member, ZippedFile};
use crate::intake::formats::rich::package::Package;
use crate::intake::formats::{ZipKind, zip_kind};

/// The zip at `path` as a folder, or nothing if the file is a document.
pub fn open_class_zip(path: &Path) -> Result<Option<Location>, Diagnostic> {
    let is_named_zip = extension(&path.to_string_lossy()) == "zip";
    let limit = SizeLimit { for_zip: CLASS_ZIP_BYTES, for_other: FILE_BYTES };
    let bytes = match Location::File(path.to_owned()).read(limit) {
        Ok(bytes) if is_zip(&bytes) || is_named_zip => bytes,
        Err(error) if is_named_zip => return Err(failure("read", path, error)),
        Ok(_) | Err(_) => return Ok(None),
    };
    let archive = Archive::open(bytes, CLASS_ZIP_ENTRIES).map_err(|error| failure("read", path, error))?;
    if archive.has_repeated_names() {
        return Err(failure("read", path, "two of its entries have the same name, so one would be lost"));
    }
    if matches!(zip_kind(&mut Package::new(&archive)), ZipKind::Document(_)) {
        return Ok(None);
    }
    let members = archive.members();
    Ok(Some(Location::ZippedFolder(archive, members)))
}

/// What is directly inside a folder, by name, with `prefix` before each path.
pub fn parts_inside(location: &Location, prefix: &str) -> Result<Vec<Part>, Diagnostic> {
    let mut parts = match location {
        Location::Folder(folder) => parts_on_disk(folder, prefix).map_err(|error| failure("read", folder, error))?,
        Location::ZippedFolder(archive, members) => parts_in_zip(archive, members, prefix),
        Location::File(_) | Location::Link | Location::SpecialFile | Location::ZippedFile(_) => Vec::new(),
    };
    parts.sort_unstable_by(|one, other| one.path.cmp(&other.path));
    Ok(parts)
}

/// A walk would open every student's folder here, one after another; each is walked later, in parallel.
fn parts_on_disk(folder: &Path, prefix: &str) -> io::Result<Vec<Part>> {
    let mut parts = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let location = Location::on_disk(entry.path(), entry.file_type()?);
        let name = composed(&entry.file_name().to_string_lossy());
        if !is_litter(&name) {
            parts.push(Part::new(format!("{prefix}{name}"), location));
        }
    }
    Ok(parts)
}

fn parts_in_zip(archive: &Archive, members: &[Member], prefix: &str) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut folders: FxHashMap<&str, Vec<Member>> = FxHashMap::default();
    for Member { path, file_index } in members {
        if let Some((folder, inner_path)) = path.split_once('/') {
            folders.entry(folder).or_default().push(Member { path: inner_path.to_owned(), file_index: *file_index });
        } else if let Some(index) = *file_index {
            let file = ZippedFile { archive: archive.clone(), index };
            parts.push(Part::new(format!("{prefix}{path}"), Location::ZippedFile(file)));
        } else {
            // An empty folder is a student too.
            folders.entry(path).or_default();
        }
    }
    for (name, inner_members) in folders {
        parts.push(Part::new(format!("{prefix}{name}"), Location::ZippedFolder(archive.clone(), inner_members)));
    }
    parts
}

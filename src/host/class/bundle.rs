//! What one student handed in, on disk or in the class's zip, and reading it into a hand-in.

use std::fs::{File, FileType};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::base::files::composed;
use crate::base::limits::{FOLDER_DEPTH, Limit};
use crate::host::pdf;
use crate::intake::Review;
use crate::intake::contents::{Contents, ReadError, SizeLimit, read_bounded};
use crate::intake::document::Origin;
use crate::intake::file_names::{is_litter, last_name};
use crate::intake::formats::archive::{Archive, Member, ZippedFile};
use crate::intake::hand_in::{HandIn, HandInReader};
use crate::intake::upload::{Platform, Upload};

/// Everything that one student handed in, not yet read.
#[derive(Clone, Default)]
pub struct Bundle {
    pub id: String,
    pub platform: Option<Platform>,
    pub name: Option<String>,
    pub is_late: bool,
    pub parts: Vec<Part>,
}

/// One entry at the top of the class.
#[derive(Clone)]
pub struct Part {
    /// Its path in the class, for messages.
    pub path: String,
    pub location: Location,
    pub upload: Option<Box<Upload>>,
    /// The id of another student, if the two are named as copies of one file are.
    pub namesake: Option<Box<str>>,
}

/// What an entry is, and where its bytes are.
#[derive(Clone)]
pub enum Location {
    Folder(PathBuf),
    File(PathBuf),
    Link,
    /// A pipe or a device.
    SpecialFile,
    ZippedFile(ZippedFile),
    /// The paths of the members start inside the folder.
    ZippedFolder(Archive, Vec<Member>),
}

impl Bundle {
    pub fn read(&self) -> HandIn {
        let mut reader = HandInReader::new(pdf::extractor());
        for part in &self.parts {
            if let Err(limit) = part.read_into(&mut reader) {
                return HandIn::past_limit(&part.path, limit);
            }
        }
        reader.finish()
    }
}

impl Part {
    pub fn new(path: String, location: Location) -> Part {
        Part { path, location, upload: None, namesake: None }
    }

    pub fn name(&self) -> &str {
        last_name(&self.path)
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.location, Location::Folder(_) | Location::ZippedFolder(..))
    }

    /// The name that the student gave it. A folder at the top of the class is named by the platform or the TA.
    fn own_name(&self) -> &str {
        if self.is_folder() {
            return "";
        }
        match &self.upload {
            Some(upload) => &upload.file,
            None => self.name(),
        }
    }

    fn read_into(&self, reader: &mut HandInReader) -> Result<(), Limit> {
        let origin = Origin::new(&self.path, self.own_name(), self.upload.as_deref());
        if self.upload.is_some() {
            reader.note_upload();
        }
        if let Some(upload) = &self.upload
            && upload.is_ambiguous
        {
            let message =
                format!("more than one number in this name could be the student's id; {} was taken", upload.id);
            reader.report(Review::Always, &origin, message);
        }
        if let Some(namesake) = &self.namesake {
            let message =
                format!("this and `{namesake}` were graded apart, but are named like copies from one student");
            reader.report(Review::Always, &origin, message);
        }
        match &self.location {
            Location::Folder(folder) => read_folder(folder, &origin, reader),
            Location::ZippedFolder(archive, members) => reader.add_members(&origin, archive, members),
            Location::File(_) | Location::Link | Location::SpecialFile | Location::ZippedFile(_) => {
                reader.add_file(&origin, &self.location)
            }
        }
    }
}

impl Location {
    pub fn on_disk(path: PathBuf, kind: FileType) -> Location {
        if kind.is_dir() {
            Location::Folder(path)
        } else if kind.is_file() {
            Location::File(path)
        } else if kind.is_symlink() {
            Location::Link
        } else {
            Location::SpecialFile
        }
    }
}

impl Contents for Location {
    fn read(&self, limit: SizeLimit) -> Result<Vec<u8>, ReadError> {
        match self {
            Location::File(path) => read_bounded(File::open(path).map_err(ReadError::CannotOpen)?, limit),
            Location::ZippedFile(file) => file.read(limit),
            Location::Link => Err(ReadError::Link),
            Location::SpecialFile => Err(ReadError::SpecialFile),
            Location::Folder(_) | Location::ZippedFolder(..) => Err(ReadError::Folder),
        }
    }

    fn is_refused(&self) -> bool {
        matches!(self, Location::Link | Location::SpecialFile)
    }
}

fn read_folder(folder: &Path, origin: &Origin<'_>, reader: &mut HandInReader) -> Result<(), Limit> {
    // The walk goes one level past the limit, to see whether anything is there.
    let walk = WalkDir::new(folder).min_depth(1).max_depth(FOLDER_DEPTH.most + 1);
    for entry in walk.into_iter().filter_entry(is_worth_a_look) {
        reader.count_entry()?;
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) => {
                let inner = origin.inside(&path_within(folder, error.path().unwrap_or(folder)));
                let cause = error.io_error().map(ToString::to_string).unwrap_or_default();
                reader.add_closed_folder(&inner, format!("this folder cannot be read: {cause}"));
                continue;
            }
        };
        let inner = origin.inside(&path_within(folder, entry.path()));
        let kind = entry.file_type();
        if !kind.is_dir() {
            reader.add_file(&inner, &Location::on_disk(entry.into_path(), kind))?;
        } else if entry.depth() > FOLDER_DEPTH.most {
            reader.add_closed_folder(&inner, format!("this folder is past {FOLDER_DEPTH}"));
        }
    }
    Ok(())
}

fn is_worth_a_look(entry: &DirEntry) -> bool {
    entry.depth() == 0 || !is_litter(&entry.file_name().to_string_lossy())
}

/// The path from `folder`, written the same on every system.
fn path_within(folder: &Path, path: &Path) -> String {
    let inner = path.strip_prefix(folder).unwrap_or(path);
    composed(&inner.to_string_lossy()).replace(MAIN_SEPARATOR, "/")
}

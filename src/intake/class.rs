//! Who is a student: sorts what is in a folder or a zip into one bundle for each.

use std::fs::FileType;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::archive::{Archive, is_zip, read_bounded};
use super::platforms::{self, Platform, Upload};
use super::{docx, gradescope, is_litter, is_of_any_repository, is_usual_extension, split_extension};
use crate::base::diagnostic::Diagnostic;
use crate::base::encoding::decode;
use crate::base::files::{composed, failure};
use crate::base::limits::{CLASS_ZIP_BYTES, CLASS_ZIP_ENTRIES, FILE_BYTES, Limit, STUDENT_BYTES};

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
    pub content: Content,
    pub upload: Option<Box<Upload>>,
}

#[derive(Clone)]
pub enum Content {
    Folder(PathBuf),
    File(PathBuf),
    /// A link or a special file, and which.
    Refused(&'static str),
    ZippedFile(Archive, usize),
    /// The paths inside the folder, with the index of each that is a file.
    ZippedFolder(Archive, Vec<(String, Option<usize>)>),
}

/// The students of the class at `path`. `is_sheet` tells a sheet's name, which no student is taken to have.
pub fn list_class(path: &Path, is_sheet: impl Fn(&str) -> bool) -> Result<Vec<Bundle>, Diagnostic> {
    let mut parts = match path.metadata().map_err(|error| failure("read", path, error))? {
        found if found.is_dir() => Content::Folder(path.to_owned()).entries("")?,
        found => match found.is_file().then(|| open_class_zip(path)).transpose()?.flatten() {
            Some(zip) => zip.entries("")?,
            None => return Ok(vec![one_student(path)?]),
        },
    };
    let is_zipped = path.is_file();
    while let Some(inside) = wrapped_class(&parts, is_zipped, &is_sheet)? {
        parts = inside;
    }
    let uploads = recognise(&parts)?;
    if uploads.iter().all(Vec::is_empty) && looks_like_one_student(&parts, &is_sheet) {
        return Ok(vec![one_student(path)?]);
    }
    Ok(bundle(parts, uploads))
}

/// What is inside the only entry that matters, if that is a class in a wrapper and not a class of one.
fn wrapped_class(
    parts: &[Part],
    is_zipped: bool,
    is_sheet: &impl Fn(&str) -> bool,
) -> Result<Option<Vec<Part>>, Diagnostic> {
    let [only] = parts.iter().filter(|part| !is_furniture(part)).collect::<Vec<_>>()[..] else { return Ok(None) };
    if recognise(parts)?.iter().any(|uploads| !uploads.is_empty()) || only.path.matches('/').count() > 2 {
        return Ok(None);
    }
    let zip = match &only.content {
        // If it cannot be opened, that is reported as the problem of a class of one.
        Content::File(path) if split_extension(only.name()).1 == "zip" => open_class_zip(path).ok().flatten(),
        _ => None,
    };
    let Ok(inside) = zip.as_ref().unwrap_or(&only.content).entries(&format!("{}/", only.path)) else { return Ok(None) };
    let folders = inside.iter().filter(|part| part.is_folder()).count();
    let is_a_class = recognise(&inside)?.iter().any(|uploads| !uploads.is_empty())
        || !looks_like_one_student(&inside, is_sheet)
            && match is_zipped || is_sheet(only.name()) {
                true => inside.len() > 1 || folders > 0,
                false => zip.is_some() && folders > 1,
            };
    Ok(is_a_class.then_some(inside))
}

/// All of a file, folder or zip as one student's.
pub fn one_student(path: &Path) -> Result<Bundle, Diagnostic> {
    let found = path.metadata().map_err(|error| failure("read", path, error))?;
    let full = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let name = composed(&full.file_name().unwrap_or_default().to_string_lossy());
    let (content, shown, id) = match found {
        _ if found.is_dir() => (Content::Folder(path.to_owned()), String::new(), name),
        _ if found.is_file() => (Content::File(path.to_owned()), name.clone(), split_extension(&name).0.to_owned()),
        _ => return Err(failure("read", path, "it is neither a file nor a folder")),
    };
    Ok(Bundle { id, parts: vec![Part { path: shown, content, upload: None }], ..Bundle::default() })
}

/// The zip at `path` as a folder, or nothing if the file is a document.
fn open_class_zip(path: &Path) -> Result<Option<Content>, Diagnostic> {
    let is_named_zip = split_extension(&path.to_string_lossy()).1 == "zip";
    let limit = |start: &[u8]| if is_zip(start) { CLASS_ZIP_BYTES } else { FILE_BYTES };
    let bytes = match Content::File(path.to_owned()).read(limit) {
        Ok(bytes) if is_zip(&bytes) || is_named_zip => bytes,
        Err(error) if is_named_zip => return Err(failure("read", path, error)),
        _ => return Ok(None),
    };
    let archive = Archive::open(bytes, CLASS_ZIP_ENTRIES).map_err(|error| failure("read", path, error))?;
    if archive.has_repeated_names() {
        return Err(failure("read", path, "two of its entries have the same name, so one would be lost"));
    }
    Ok(archive.index_of(docx::BODY).is_none().then(|| Content::unzipped(archive)))
}

fn looks_like_one_student(parts: &[Part], is_sheet: &impl Fn(&str) -> bool) -> bool {
    let is_own = |part: &&Part| {
        let stem = if part.is_folder() { part.name() } else { part.name().split('.').next().unwrap_or("") };
        is_sheet(stem)
            || is_sheet(split_extension(part.name()).0)
            || ["answers", "solutions"].contains(&stem.to_lowercase().as_str())
    };
    // One stray `hw1.txt` among many students' files or folders does not make them all one student.
    let others = parts.iter().filter(|part| {
        !is_own(part)
            && !is_furniture(part)
            && !["exercises", "notes"].contains(&split_extension(part.name()).0)
            && !split_extension(part.name()).0.strip_suffix("-questions").is_some_and(is_sheet)
            && (part.is_folder()
                || !matches!(split_extension(part.name()).1.as_str(), "pdf" | "png" | "jpg" | "ml" | "hs" | "sml"))
    });
    parts.iter().any(|part| is_own(&part)) && others.count() == 0
}

/// A file that lies among the hand-ins without being one.
fn is_furniture(part: &Part) -> bool {
    let (stem, extension) = split_extension(part.name());
    !part.is_folder()
        && (["csv", "tsv", "xlsx", "json", "yml", "yaml"].contains(&extension.as_str())
            || is_of_any_repository(stem)
            || ["index", "grader", "overrides"].contains(&stem.to_lowercase().as_str()))
}

/// For each part, whose the platform says that it is. A Gradescope group has several owners.
fn recognise(parts: &[Part]) -> Result<Vec<Vec<Upload>>, Diagnostic> {
    let text_of = |part: &Part| part.content.read(|_| STUDENT_BYTES).map(|bytes| decode(bytes).text);
    if let Some(metadata) = parts.iter().find(|part| part.name() == gradescope::METADATA) {
        let submitters = text_of(metadata).and_then(|text| gradescope::submitters(&text));
        let mut submitters = submitters.map_err(|error| failure("read", Path::new(&metadata.path), error))?;
        return Ok(parts.iter().map(|part| submitters.remove(part.name()).unwrap_or_default()).collect());
    }
    let names: Vec<(&str, bool)> = parts.iter().map(|part| (part.name(), part.is_folder())).collect();
    Ok(platforms::recognise(&names, |index| text_of(&parts[index]).ok()).into_iter().map(Vec::from_iter).collect())
}

fn bundle(parts: Vec<Part>, uploads: Vec<Vec<Upload>>) -> Vec<Bundle> {
    let (mut bundles, mut positions) =
        (Vec::<Bundle>::with_capacity(parts.len()), FxHashMap::<String, usize>::default());
    let mut add = |id: &str, part: Part| {
        let position = *positions.entry(id.to_owned()).or_insert(bundles.len());
        if position == bundles.len() {
            bundles.push(Bundle { id: id.to_owned(), parts: Vec::with_capacity(1), ..Bundle::default() });
        }
        let bundle = &mut bundles[position];
        if let Some(upload) = &part.upload {
            bundle.platform = Some(upload.platform);
            bundle.name = bundle.name.take().or_else(|| upload.name.clone());
            bundle.is_late |= upload.is_late;
        }
        bundle.parts.push(part);
    };
    for (part, uploads) in parts.into_iter().zip(uploads) {
        for upload in &uploads {
            add(&upload.id, Part { upload: Some(Box::new(upload.clone())), ..part.clone() });
        }
        if uploads.is_empty() && !is_furniture(&part) {
            // In `ada.lovelace`, what follows the dot is part of the name.
            let has_extension = matches!(part.content, Content::File(_) | Content::ZippedFile(..))
                && is_usual_extension(&split_extension(part.name()).1);
            let id = if has_extension { split_extension(part.name()).0 } else { part.name() }.to_owned();
            add(&id, part);
        }
    }
    bundles
}

impl Part {
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or("")
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.content, Content::Folder(_) | Content::ZippedFolder(..))
    }
}

impl Content {
    pub fn unzipped(archive: Archive) -> Content {
        let members =
            archive.members().into_iter().map(|member| (member.path, (!member.is_folder).then_some(member.index)));
        Content::ZippedFolder(archive, members.collect())
    }

    pub fn on_disk(path: PathBuf, kind: FileType) -> Content {
        match kind {
            kind if kind.is_dir() => Content::Folder(path),
            kind if kind.is_file() => Content::File(path),
            kind if kind.is_symlink() => Content::Refused("this is a link, and links are not followed"),
            _ => Content::Refused("this is a special file, such as a pipe or a device, and was not opened"),
        }
    }

    pub fn read(&self, limit: impl Fn(&[u8]) -> Limit) -> Result<Vec<u8>, String> {
        match self {
            Content::File(path) => read_bounded(
                std::fs::File::open(path).map_err(|error| format!("this file cannot be opened: {error}"))?,
                limit,
            ),
            Content::ZippedFile(archive, index) => archive.read(*index, limit),
            Content::Refused(reason) => Err((*reason).to_owned()),
            Content::Folder(_) | Content::ZippedFolder(..) => Err("this is a folder".to_owned()),
        }
    }

    /// What is directly inside a folder, by name, with `prefix` before each path.
    fn entries(&self, prefix: &str) -> Result<Vec<Part>, Diagnostic> {
        let mut parts = Vec::new();
        match self {
            Content::Folder(folder) => {
                // A walk would open every student's folder here, one after another; each is walked later, in parallel.
                for entry in std::fs::read_dir(folder).map_err(|error| failure("read", folder, error))? {
                    let (kind, entry) = entry
                        .and_then(|entry| Ok((entry.file_type()?, entry)))
                        .map_err(|error| failure("read", folder, error))?;
                    let name = composed(&entry.file_name().to_string_lossy());
                    parts.extend((!is_litter(&name)).then(|| Part {
                        path: prefix.to_owned() + &name,
                        content: Content::on_disk(entry.path(), kind),
                        upload: None,
                    }));
                }
            }
            Content::ZippedFolder(archive, members) => {
                let mut folders = FxHashMap::<&str, Vec<(String, Option<usize>)>>::default();
                for (path, index) in members {
                    match (path.split_once('/'), index) {
                        (Some((folder, rest)), _) => folders.entry(folder).or_default().push((rest.to_owned(), *index)),
                        (None, None) => drop(folders.entry(path).or_default()),
                        (None, Some(index)) => parts.push(Part {
                            path: format!("{prefix}{path}"),
                            content: Content::ZippedFile(archive.clone(), *index),
                            upload: None,
                        }),
                    }
                }
                let folder = |(name, inside)| Part {
                    path: format!("{prefix}{name}"),
                    content: Content::ZippedFolder(archive.clone(), inside),
                    upload: None,
                };
                parts.extend(folders.into_iter().map(folder));
            }
            Content::File(_) | Content::Refused(_) | Content::ZippedFile(..) => {}
        }
        parts.sort_unstable_by(|one, other| one.path.cmp(&other.path));
        Ok(parts)
    }
}

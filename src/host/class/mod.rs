//! Who is a student: sorts what is in a folder or a zip into one bundle for each.
//!
//! A *bundle* is everything that one student handed in, still unread. Its *parts* are entries at the top of the class.

pub mod bundle;
mod bystanders;
mod copies;
mod listing;

use std::path::Path;

use rustc_hash::FxHashMap;

use self::bundle::{Bundle, Location, Part};
use self::bystanders::{Owner, owner};
use self::copies::note_namesakes;
use self::listing::{open_class_zip, parts_inside};
use super::platforms::{is_platforms_own, uploads_of_parts};
use crate::base::diagnostic::Diagnostic;
use crate::base::files::{composed, failure};
use crate::course::Course;
use crate::intake::file_names::{extension, is_backup, is_data_extension, is_hidden_work, is_usual_extension, stem};
use crate::intake::upload::Upload;

pub struct Class {
    pub bundles: Vec<Bundle>,
    /// The paths of what lies among the hand-ins and was taken to be nobody's.
    pub passed_over: Vec<String>,
}

/// What the class was given as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Container {
    Folder,
    Zip,
}

/// The students of the class at `path`. No student is taken to have the name of one of the course's sheets.
pub fn list_class(path: &Path, course: &Course) -> Result<Class, Diagnostic> {
    let found = path.metadata().map_err(|error| failure("read", path, error))?;
    let (container, top) = if found.is_dir() {
        (Container::Folder, Location::Folder(path.to_owned()))
    } else if found.is_file()
        && let Some(zip) = open_class_zip(path)?
    {
        (Container::Zip, zip)
    } else {
        return class_of_one(path);
    };
    let mut parts = parts_inside(&top, "")?;
    let mut passed_over = Vec::new();
    while let Some(inner_parts) = wrapped_class(&parts, container, course)? {
        passed_over.extend(parts.into_iter().filter(|part| owner(part) != Owner::Student).map(|part| part.path));
        parts = inner_parts;
    }
    let uploads = uploads_of_parts(&parts)?;
    if uploads.iter().all(Vec::is_empty) && looks_like_one_student(&parts, course) {
        return class_of_one(path);
    }
    let bundles = sort_into_bundles(parts, uploads, &mut passed_over);
    Ok(Class { bundles, passed_over })
}

fn class_of_one(path: &Path) -> Result<Class, Diagnostic> {
    Ok(Class { bundles: vec![one_student(path)?], passed_over: Vec::new() })
}

/// All of a file, folder or zip as one student's.
pub fn one_student(path: &Path) -> Result<Bundle, Diagnostic> {
    let found = path.metadata().map_err(|error| failure("read", path, error))?;
    let full_path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let name = composed(&full_path.file_name().unwrap_or_default().to_string_lossy());
    if found.is_dir() {
        let part = Part::new(String::new(), Location::Folder(path.to_owned()));
        Ok(Bundle { id: name, parts: vec![part], ..Bundle::default() })
    } else if found.is_file() {
        let id = stem(&name).to_owned();
        let part = Part::new(name, Location::File(path.to_owned()));
        Ok(Bundle { id, parts: vec![part], ..Bundle::default() })
    } else {
        Err(failure("read", path, "it is neither a file nor a folder"))
    }
}

/// What is inside the only entry that matters, if that is a class in a wrapper and not a class of one.
fn wrapped_class(parts: &[Part], container: Container, course: &Course) -> Result<Option<Vec<Part>>, Diagnostic> {
    let hand_ins: Vec<&Part> = parts.iter().filter(|part| owner(part) == Owner::Student).take(2).collect();
    let [wrapper] = hand_ins[..] else { return Ok(None) };
    if is_from_a_platform(parts)? || wrapper.path.matches('/').count() > 2 {
        return Ok(None);
    }
    let zip = match &wrapper.location {
        // If it cannot be opened, that is reported as the problem of a class of one.
        Location::File(path) if extension(wrapper.name()) == "zip" => open_class_zip(path).unwrap_or(None),
        _ => None,
    };
    let location = zip.as_ref().unwrap_or(&wrapper.location);
    let Ok(inner_parts) = parts_inside(location, &format!("{}/", wrapper.path)) else { return Ok(None) };
    if is_from_a_platform(&inner_parts)? {
        return Ok(Some(inner_parts));
    }
    if looks_like_one_student(&inner_parts, course) {
        return Ok(None);
    }
    let entries: Vec<&Part> =
        inner_parts.iter().filter(|part| !is_backup(part.name()) && !is_hidden_work(part.name())).collect();
    let folders = entries.iter().filter(|part| part.is_folder()).count();
    let is_a_class = if container == Container::Zip || is_sheet(wrapper.name(), course) {
        entries.len() > 1 || folders > 0
    } else {
        zip.is_some() && folders > 1
    };
    Ok(if is_a_class { Some(inner_parts) } else { None })
}

fn is_from_a_platform(parts: &[Part]) -> Result<bool, Diagnostic> {
    Ok(uploads_of_parts(parts)?.iter().any(|uploads| !uploads.is_empty()))
}

fn is_sheet(name: &str, course: &Course) -> bool {
    course.sheets.iter().any(|sheet| sheet.name.eq_ignore_ascii_case(name))
}

/// One stray `hw1.txt` among many students' files or folders does not make them all one student.
fn looks_like_one_student(parts: &[Part], course: &Course) -> bool {
    parts.iter().any(|part| is_named_as_answers(part, course) && owner(part) != Owner::Nobody)
        && parts.iter().all(|part| is_named_as_answers(part, course) || may_lie_beside_answers(part, course))
}

fn is_named_as_answers(part: &Part, course: &Course) -> bool {
    let name = part.name();
    let first_word = if part.is_folder() { name } else { name.split('.').next().unwrap_or("") };
    is_sheet(first_word, course)
        || is_sheet(stem(name), course)
        || ["answers", "solutions"].contains(&first_word.to_lowercase().as_str())
}

/// Whether it is part of a kit, or something else that a student keeps with their answers.
fn may_lie_beside_answers(part: &Part, course: &Course) -> bool {
    let stem = stem(part.name());
    let is_questions = stem.strip_suffix("-questions").is_some_and(|name| is_sheet(name, course));
    let is_scan_or_code =
        !part.is_folder() && matches!(extension(part.name()).as_str(), "pdf" | "png" | "jpg" | "ml" | "hs" | "sml");
    let is_data = !part.is_folder() && is_data_extension(&extension(part.name()));
    is_data || stem == "exercises" || stem == "notes" || is_questions || is_scan_or_code || owner(part) == Owner::Nobody
}

/// `uploads` says for each part whose it is. A part of which it says nothing goes by its own name.
fn sort_into_bundles(parts: Vec<Part>, uploads: Vec<Vec<Upload>>, passed_over: &mut Vec<String>) -> Vec<Bundle> {
    let is_a_download = uploads.iter().any(|uploads| !uploads.is_empty());
    let mut class = Bundles::default();
    for (part, uploads) in parts.into_iter().zip(uploads) {
        if !uploads.is_empty() {
            for upload in uploads {
                let id = upload.id.clone();
                class.add(id, Part { upload: Some(Box::new(upload)), ..part.clone() });
            }
            continue;
        }
        let is_a_hand_in = match owner(&part) {
            Owner::Student => true,
            // In a download, a student's file would have the platform's kind of name.
            Owner::Unknown => !is_a_download,
            Owner::Nobody => false,
        };
        if is_a_hand_in {
            class.add(id_from_name(&part).to_owned(), part);
        } else if !is_platforms_own(part.name()) {
            passed_over.push(part.path);
        }
    }
    note_namesakes(&mut class.bundles, &class.positions);
    class.bundles
}

/// In `ada.lovelace`, what follows the dot is part of the name.
fn id_from_name(part: &Part) -> &str {
    let is_file = matches!(part.location, Location::File(_) | Location::ZippedFile(_));
    if is_file && is_usual_extension(&extension(part.name())) { stem(part.name()) } else { part.name() }
}

#[derive(Default)]
struct Bundles {
    bundles: Vec<Bundle>,
    /// Where the bundle with each id stands.
    positions: FxHashMap<String, usize>,
}

impl Bundles {
    fn add(&mut self, id: String, part: Part) {
        let position = *self.positions.entry(id.clone()).or_insert(self.bundles.len());
        if position == self.bundles.len() {
            self.bundles.push(Bundle { id, ..Bundle::default() });
        }
        let bundle = &mut self.bundles[position];
        if let Some(upload) = &part.upload {
            bundle.platform = Some(upload.platform);
            bundle.is_late |= upload.is_late;
            if bundle.name.is_none() {
                bundle.name = upload.name.clone();
            }
        }
        bundle.parts.push(part);
    }
}

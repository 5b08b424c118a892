//! What a platform's download says about whose each entry is. One file for each platform.

mod blackboard;
mod brightspace;
mod canvas;
mod gradescope;
mod moodle;

use std::path::Path;

use super::class::bundle::Part;
use crate::base::diagnostic::Diagnostic;
use crate::base::encoding::decode;
use crate::base::files::failure;
use crate::base::limits::STUDENT_BYTES;
use crate::intake::contents::{Contents, ReadError, SizeLimit};
use crate::intake::upload::{Platform, Upload};

/// For each part, whose the platform says that it is. A Gradescope group has several owners.
pub fn uploads_of_parts(parts: &[Part]) -> Result<Vec<Vec<Upload>>, Diagnostic> {
    if let Some(metadata) = parts.iter().find(|part| part.name() == gradescope::METADATA) {
        let path = Path::new(&metadata.path);
        let text = read_text(metadata).map_err(|error| failure("read", path, error))?;
        let mut submitters = gradescope::submitters(&text).map_err(|error| failure("read", path, error))?;
        return Ok(parts.iter().map(|part| submitters.remove(part.name()).unwrap_or_default()).collect());
    }
    let mut uploads: Vec<Option<Upload>> = parts.iter().map(upload_by_name).collect();
    // One name by itself leaves things open that the others settle.
    canvas::reject_lookalikes(&mut uploads);
    blackboard::split_titles_from_users(&mut uploads, parts);
    brightspace::forget_partial_orders(&mut uploads);
    Ok(uploads.into_iter().map(Vec::from_iter).collect())
}

/// Whether it is the file in which a platform says whose each entry is.
pub fn is_platforms_own(name: &str) -> bool {
    name == gradescope::METADATA
}

fn upload_by_name(part: &Part) -> Option<Upload> {
    for recognise in [moodle::recognise, blackboard::recognise, brightspace::recognise] {
        if let Some(upload) = recognise(part.name()) {
            return Some(upload);
        }
    }
    if part.is_folder() { None } else { canvas::recognise(part.name()) }
}

fn read_text(part: &Part) -> Result<String, ReadError> {
    let bytes = part.location.read(SizeLimit::for_any(STUDENT_BYTES))?;
    Ok(decode(bytes).text)
}

fn uploads_from(platform: Platform, uploads: &mut [Option<Upload>]) -> impl Iterator<Item = &mut Upload> {
    uploads.iter_mut().flatten().filter(move |upload| upload.platform == platform)
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

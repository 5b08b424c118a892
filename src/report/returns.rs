//! The zip of feedback files that Moodle or Canvas takes back.

use std::io::{self, Write};

use super::{Report, text};
use crate::base::zipping::Zip;
use crate::intake::platforms::{Platform, Upload};

/// The name under which the platform will give a file to this student. It goes by the numbers, so the student's own
/// name is cut down to letters, and can steer nothing.
fn entry_name(upload: &Upload) -> Option<String> {
    let letters: String =
        upload.name.as_deref().unwrap_or("").chars().filter(|c| c.is_ascii_alphabetic()).take(40).collect();
    let (id, name) = (&upload.id, format!("student{}", letters.to_lowercase()));
    let is_number = id.bytes().all(|byte| byte.is_ascii_digit());
    match upload.platform {
        Platform::Moodle if is_number => Some(format!("{name}_{id}_assignsubmission_file_feedback.txt")),
        // Canvas takes feedback only as a reply to an attachment.
        Platform::Canvas if upload.attempt > 0 && id.bytes().all(|byte| byte.is_ascii_alphanumeric()) => {
            Some(format!("{}_{id}_{}_feedback.txt", if upload.name.is_some() { &name } else { "anon" }, upload.attempt))
        }
        _ => None,
    }
}

/// Whether the class came from a platform that takes feedback back.
pub fn applies(report: &Report<'_>) -> bool {
    report.results.students.iter().any(|student| {
        student.upload.as_ref().is_some_and(|upload| matches!(upload.platform, Platform::Moodle | Platform::Canvas))
    })
}

/// The students of such a platform to whom it cannot pass a file.
pub fn unreachable<'a>(report: &Report<'a>) -> impl Iterator<Item = &'a String> {
    report
        .results
        .students
        .iter()
        .filter(|student| student.upload.as_ref().is_some_and(|upload| entry_name(upload).is_none()))
        .map(|student| &student.id)
}

pub fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    // The members of a group share one entry.
    let (mut zip, mut names) = (Zip::new(), rustc_hash::FxHashSet::default());
    for student in &report.results.students {
        if let Some(name) = student.upload.as_deref().and_then(entry_name).filter(|name| names.insert(name.clone())) {
            let mut feedback = Vec::new();
            text::feedback(report, student, &mut feedback)?;
            zip.add(&name, &feedback, false)?;
        }
    }
    out.write_all(&zip.finish()?)
}

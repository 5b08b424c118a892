//! The zip of feedback files that Moodle or Canvas takes back.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use crate::base::zipping::Zip;
use crate::grading::results::Results;
use crate::intake::upload::{Platform, Upload};
use crate::report::{Report, text};

pub fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut zip = Zip::new();
    let mut names = FxHashSet::default();
    for student in &report.results.students {
        let Some(name) = student.upload.as_deref().and_then(entry_name) else { continue };
        // The members of a group share one entry.
        if names.contains(&name) {
            continue;
        }
        let mut feedback = Vec::new();
        text::feedback(report, student, &mut feedback)?;
        zip.add(&name, &feedback, false)?;
        names.insert(name);
    }
    out.write_all(&zip.finish()?)
}

/// Whether the class came from a platform that takes feedback back.
pub fn applies(results: &Results<'_>) -> bool {
    let mut uploads = results.students.iter().filter_map(|student| student.upload.as_ref());
    uploads.any(|upload| matches!(upload.platform, Platform::Moodle | Platform::Canvas))
}

/// The ids of the students of such a platform to whom it cannot pass a file.
pub fn unreachable<'a>(results: &'a Results<'_>) -> Vec<&'a str> {
    let mut ids = Vec::new();
    for student in &results.students {
        if student.upload.as_ref().is_some_and(|upload| entry_name(upload).is_none()) {
            ids.push(student.id.as_str());
        }
    }
    ids
}

/// The name under which the platform will give a file to this student.
fn entry_name(upload: &Upload) -> Option<String> {
    match upload.platform {
        Platform::Moodle => moodle_entry_name(upload),
        Platform::Canvas => canvas_entry_name(upload),
        Platform::Blackboard | Platform::Brightspace | Platform::Gradescope => None,
    }
}

fn moodle_entry_name(upload: &Upload) -> Option<String> {
    if !upload.id.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let name = harmless_name(upload.name.as_deref().unwrap_or(""));
    Some(format!("{name}_{}_assignsubmission_file_feedback.txt", upload.id))
}

fn canvas_entry_name(upload: &Upload) -> Option<String> {
    // Canvas takes feedback only as a reply to an attachment, whose number is the attempt.
    if upload.attempt == 0 || !upload.id.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return None;
    }
    let name = match &upload.name {
        Some(name) => harmless_name(name),
        None => "anon".to_owned(),
    };
    Some(format!("{name}_{}_{}_feedback.txt", upload.id, upload.attempt))
}

/// The platform goes by the numbers, so the student's own name is cut down to letters, and can steer nothing.
fn harmless_name(name: &str) -> String {
    let letters: String = name.chars().filter(char::is_ascii_alphabetic).take(40).collect();
    format!("student{}", letters.to_lowercase())
}

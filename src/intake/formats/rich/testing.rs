//! Shows what a reader makes of a file as one string, for tests.

use crate::base::zipping::Zip;
use crate::intake::hand_in::HandIn;

/// The text, and then in brackets what else is known of it. An error is the reason why it was not read.
pub fn outcome_of_file(name: &str, bytes: &[u8]) -> Result<String, String> {
    let hand_in = HandIn::from_bytes(name, bytes);
    if let Some(problem) = hand_in.problems.first() {
        return Err(problem.message.clone());
    }
    let document = &hand_in.documents[0];
    let mut shown = document.text.trim_end().to_owned();
    for line in &document.picture_lines {
        shown.push_str(&format!(" (picture on line {line})"));
    }
    if document.is_guessed {
        shown.push_str(" (guessed)");
    }
    Ok(shown)
}

pub fn outcome_of_zip(parts: &[(&str, &str)]) -> Result<String, String> {
    let mut zip = Zip::new();
    for (path, text) in parts {
        zip.add(path, text.as_bytes(), false).unwrap();
    }
    outcome_of_file("hw1", &zip.finish().unwrap())
}

#[track_caller]
pub fn text_of_zip(parts: &[(&str, &str)]) -> String {
    outcome_of_zip(parts).unwrap()
}

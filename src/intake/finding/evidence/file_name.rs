//! A file that is named after one exercise, as `2a.txt` and `Exercise_3.hs` are, and has no ids in it.

use std::borrow::Cow;

use super::ids_in_code::answer_in_code;
use super::sections::narrow;
use crate::intake::document::Document;
use crate::intake::file_names::{last_name, stem};
use crate::intake::finding::candidate::{Candidate, Flaw, FoundBy};
use crate::intake::finding::labels::after_word_for_exercise;
use crate::intake::finding::outline::Outline;
use crate::intake::formats::comments;
use crate::question::AnswerForm;

/// The number that a file is named after, with any letter.
pub fn number_in(file_name: &str) -> Option<&str> {
    let name = stem(last_name(file_name));
    for rest in after_word_for_exercise(name).chain([name]) {
        let number = rest.trim_start_matches(['_', '-', '.']).trim_start_matches('0');
        if number.starts_with(|c: char| c.is_ascii_digit()) {
            return Some(number);
        }
    }
    None
}

pub fn propose<'a>(document: &'a Document, outline: &Outline) -> Option<Candidate<'a>> {
    let name = stem(last_name(&document.own_path));
    if name.eq_ignore_ascii_case(&outline.name) {
        return None;
    }
    let id = number_in(&document.own_path).unwrap_or(name);
    let slot = outline.slot(id).or_else(|| {
        let (group, part) = id.split_once(['_', '-', '.'])?;
        outline.part(group, part)
    })?;
    let is_a_tree = outline.subjects.get(slot.exercise).form == AnswerForm::Tree;
    let candidate = match document.comments {
        Some(style) => answer_in_code(&comments::of_source(&document.text, style), slot.exercise, outline)?,
        None => narrow(
            Candidate::by_id(
                slot.exercise,
                1,
                Cow::Borrowed(if is_a_tree { document.text.trim_end() } else { document.text.trim() }),
            ),
            outline,
        ),
    };
    if candidate.text.is_empty() || candidate.flaw == Some(Flaw::IsNoAnswer) {
        return None;
    }
    Some(Candidate { found_by: FoundBy::Guess, ..candidate })
}

//! Which sheet a document says that it answers, by a `sheet:` line, by its name, or by what it is about.

use rustc_hash::FxHashSet;

use super::answers::Answers;
use super::candidate::FoundBy;
use super::header::header;
use super::outline::Outline;
use crate::base::text::letters_and_digits;
use crate::intake::document::Document;
use crate::intake::file_names::{last_name, stem};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Claim<'a> {
    Sheet {
        index: usize,
        /// Whether the document's name is the sheet's and nothing more.
        is_named_exactly: bool,
    },
    /// Its `sheet:` line says this, which is no sheet of the course.
    Unknown(&'a str),
    Nothing,
}

pub fn claim<'a>(document: &'a Document, sheets: &[Outline]) -> Claim<'a> {
    let namesake = sheets.iter().position(|sheet| is_named_after(document, sheet));
    let claim_of = |index: usize| Claim::Sheet { index, is_named_exactly: namesake == Some(index) };
    if let Some(stated) = header(&document.text, "sheet") {
        if let Some(index) = sheet_mentioned_in(stated, sheets) {
            return claim_of(index);
        }
        // A line without a number may be a title, which does not contradict the file's name.
        let may_be_a_title = sheets.len() > 1 && !stated.contains(|c: char| c.is_ascii_digit());
        return match namesake {
            Some(index) if may_be_a_title => claim_of(index),
            _ => Claim::Unknown(stated),
        };
    }
    match namesake.or_else(|| sheet_mentioned_in_path(&document.own_path, sheets)) {
        Some(index) => claim_of(index),
        None => Claim::Nothing,
    }
}

/// The sheet whose names and terms the document gives the most types to. Ids tell nothing, since sheets share them.
pub fn claim_by_content<'a>(document: &Document, sheets: &[Outline]) -> Claim<'a> {
    let mut counts = Vec::new();
    for sheet in sheets {
        let mut exercises = FxHashSet::default();
        for candidate in Answers::read(document, sheet).candidates {
            if matches!(candidate.found_by, FoundBy::Name | FoundBy::Term) && candidate.flaw.is_none() {
                exercises.insert(candidate.exercise);
            }
        }
        counts.push(exercises.len());
    }
    let most = counts.iter().copied().max().unwrap_or(0);
    let best: Vec<usize> = (0..sheets.len()).filter(|index| counts[*index] == most).collect();
    match best[..] {
        [index] if most > 0 => Claim::Sheet { index, is_named_exactly: false },
        _ => Claim::Nothing,
    }
}

pub fn is_named_after(document: &Document, sheet: &Outline) -> bool {
    sheet.name.eq_ignore_ascii_case(stem(last_name(&document.own_path)))
}

/// The file's own name counts most, and then each folder from the inside out.
fn sheet_mentioned_in_path(path: &str, sheets: &[Outline]) -> Option<usize> {
    for name in path.rsplit('/') {
        for text in [stem(name), name] {
            if let Some(index) = sheet_mentioned_in(text, sheets) {
                return Some(index);
            }
        }
    }
    None
}

/// `hw1-extra` also mentions `hw1`; but a name that mentions two unrelated sheets tells nothing.
fn sheet_mentioned_in(name: &str, sheets: &[Outline]) -> Option<usize> {
    let mentioned: Vec<usize> = (0..sheets.len()).filter(|index| mentions(name, &sheets[*index].name)).collect();
    for index in &mentioned {
        if mentioned.iter().all(|other| mentions(&sheets[*index].name, &sheets[*other].name)) {
            return Some(*index);
        }
    }
    None
}

/// Whether `name` holds the sheet's name, whatever its case and spacing: `Ada_HW 1 (2)` holds `hw1`; `hw10` does not.
fn mentions(name: &str, sheet_name: &str) -> bool {
    if letters_and_digits(name) == letters_and_digits(sheet_name) {
        return true;
    }
    let sheet_pieces = words_and_numbers(sheet_name);
    !sheet_pieces.is_empty() && words_and_numbers(name).windows(sheet_pieces.len()).any(|run| run == sheet_pieces)
}

/// The words in lower case, and the numbers without zeros in front.
fn words_and_numbers(name: &str) -> Vec<String> {
    let characters: Vec<char> = name.chars().collect();
    let mut pieces = Vec::new();
    for piece in characters.chunk_by(|one, next| are_in_one_piece(*one, *next)) {
        if !piece[0].is_alphanumeric() {
            continue;
        }
        let zeros = if piece.len() > 1 { piece.iter().take_while(|c| **c == '0').count() } else { 0 };
        pieces.push(piece[zeros..].iter().flat_map(|c| c.to_lowercase()).collect());
    }
    pieces
}

fn are_in_one_piece(one: char, next: char) -> bool {
    let starts_a_camel_case_word = one.is_lowercase() && next.is_uppercase();
    let are_in_one_word = one.is_alphabetic() && next.is_alphabetic() && !starts_a_camel_case_word;
    are_in_one_word || (one.is_numeric() && next.is_numeric())
}

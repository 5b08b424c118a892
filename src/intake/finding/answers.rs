//! The answers to one sheet that one document holds.

use std::borrow::Cow;

use super::buried::note_buried_ids;
use super::lines::read_lines;
use super::outline::{Outline, Slot, stage_of};
use super::questions::{Remainder, without_questions};
use super::toml_answers::{FileKind, read_toml};
use crate::answer::stages::adds_a_stage;
use crate::base::text::one_line;

#[derive(Debug)]
pub struct Answers<'a> {
    /// One place for each exercise of the sheet.
    pub found: Vec<Option<Found<'a>>>,
    pub strays: Vec<Stray>,
    /// The exercises whose answers stand among questions, and could not be told from them for sure.
    pub entangled: Vec<usize>,
    /// Whether the document is the kit's questions and nothing more.
    pub is_only_questions: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found<'a> {
    pub text: Cow<'a, str>,
    pub line: u32,
    /// The line of an earlier answer to the same id that says something else.
    pub replaces: Option<u32>,
}

/// A line that looks like an answer, but does not start with an id of this sheet.
#[derive(Debug)]
pub struct Stray {
    pub line: u32,
    pub id: String,
}

impl<'a> Answers<'a> {
    pub fn read(text: &'a str, file_name: &str, outline: &Outline) -> Answers<'a> {
        let file_kind = FileKind::of(file_name);
        let may_be_toml = file_kind == FileKind::Toml || text.contains("= \"");
        if may_be_toml && let Some(answers) = read_toml(text, outline) {
            return answers;
        }
        match without_questions(text, outline) {
            Some(remainder) => Answers::of_remainder(remainder, file_kind, outline),
            None => Answers::of_lines(text, file_kind, outline),
        }
    }

    fn of_lines(text: &'a str, file_kind: FileKind, outline: &Outline) -> Answers<'a> {
        let mut answers = read_lines(text, file_kind, outline);
        note_buried_ids(text, outline, &mut answers);
        answers
    }

    fn of_remainder(remainder: Remainder, file_kind: FileKind, outline: &Outline) -> Answers<'a> {
        let borrowed = Answers::of_lines(&remainder.text, file_kind, outline);
        let mut found = Vec::new();
        for answer in borrowed.found {
            found.push(answer.map(|Found { text, line, replaces }| Found {
                text: text.into_owned().into(),
                line,
                replaces,
            }));
        }
        let is_only_questions = !remainder.has_own_text;
        Answers { found, strays: borrowed.strays, entangled: remainder.entangled, is_only_questions }
    }

    pub fn is_empty(&self) -> bool {
        self.found.iter().all(Option::is_none)
    }

    pub(super) fn none_yet(outline: &Outline) -> Answers<'a> {
        Answers {
            found: vec![None; outline.ids.len()],
            strays: Vec::new(),
            entangled: Vec::new(),
            is_only_questions: false,
        }
    }

    /// A later answer replaces an earlier one, but the stages of an exercise add up to one answer.
    pub(super) fn add(&mut self, slot: Slot, written_id: &str, line: u32, text: Cow<'a, str>) {
        if text.trim().is_empty() {
            return;
        }
        let place = &mut self.found[slot.exercise];
        let stage = if slot.is_stage { Some(stage_of(written_id)) } else { None };
        match (stage, place.as_mut()) {
            (Some(stage), Some(earlier)) => earlier.text.to_mut().push_str(&format!("\n{stage}: {text}")),
            (Some(stage), None) => {
                *place = Some(Found { text: format!("{stage}: {text}").into(), line, replaces: None });
            }
            (None, Some(earlier)) if adds_a_stage(&earlier.text, &text) => {
                earlier.text.to_mut().push_str(&format!("\n{text}"));
            }
            (None, Some(earlier)) => {
                let is_repeated = one_line(&earlier.text) == one_line(&text);
                let replaces = if is_repeated { earlier.replaces } else { Some(earlier.line) };
                *place = Some(Found { text, line, replaces });
            }
            (None, None) => *place = Some(Found { text, line, replaces: None }),
        }
    }
}

//! The candidates that one document holds for one sheet: all that any kind of evidence proposes.

use rustc_hash::FxHashSet;

use super::buried::{first_answer_in_a_remark, note_buried_ids};
use super::candidate::{Candidate, Flaw};
use super::evidence::ids::read_lines;
use super::evidence::ids_in_code::{self, Setting};
use super::evidence::sections::{is_bare, narrow};
use super::evidence::toml_answers::{FileKind, read_toml};
use super::evidence::{WITHOUT_IDS, file_name};
use super::outline::{Outline, Slot, stage_of};
use super::questions::without_questions;
use super::statements::{Says, Statements};
use crate::answer::stages::adds_a_stage;
use crate::intake::document::Document;
use crate::intake::formats::comments;
use crate::intake::formats::page::CommentStyle;
use crate::question::AnswerForm;

#[derive(Debug)]
pub struct Answers<'a> {
    pub candidates: Vec<Candidate<'a>>,
    pub strays: Vec<Stray>,
    /// The exercises whose answers stand among questions, and could not be told from them for sure.
    pub entangled: Vec<usize>,
    /// Whether the document is the kit's questions and nothing more.
    pub is_only_questions: bool,
    /// The first line that speaks of types, and that no evidence has taken for an answer.
    pub loose_line: Option<u32>,
    /// Whether there is more to the document than ids with bare answers.
    pub(super) has_other_text: bool,
    /// For each exercise, the index of the last candidate that its id gave.
    last_sections: Vec<Option<usize>>,
}

/// A line that looks like an answer, but does not start with an id of this sheet.
#[derive(Debug)]
pub struct Stray {
    pub line: u32,
    pub id: String,
}

impl<'a> Answers<'a> {
    pub fn read(document: &'a Document, outline: &Outline) -> Answers<'a> {
        let Document { text, own_path, .. } = document;
        let mut answers;
        if document.comments.is_some() {
            answers = Answers::none_yet(outline);
            answers.add_from_code(text, own_path, document.comments, outline);
        } else if let Some(entries) = Answers::of_toml(text, own_path, outline) {
            answers = entries;
        } else if let Some(remainder) = without_questions(text, outline) {
            answers = Answers::of_text(&remainder.text, own_path, outline).into_owned();
            answers.entangled = remainder.entangled;
            answers.is_only_questions = !remainder.has_own_text;
        } else {
            answers = Answers::of_text(text, own_path, outline);
        }
        if answers.last_sections.iter().all(Option::is_none) && !answers.is_only_questions {
            answers.candidates.extend(file_name::propose(document, outline));
        }
        if answers.loose_line.is_none() && answers.last_sections.contains(&None) {
            answers.loose_line = first_answer_in_a_remark(text, outline, &answers.answered());
        }
        answers
    }

    fn of_toml(text: &str, file_name: &str, outline: &Outline) -> Option<Answers<'a>> {
        if FileKind::of(file_name) != FileKind::Toml && !text.contains("= \"") {
            return None;
        }
        let mut answers = read_toml(text, outline)?;
        answers.narrow_sections(outline);
        Some(answers)
    }

    fn of_text(text: &'a str, file_name: &str, outline: &Outline) -> Answers<'a> {
        let mut answers = read_lines(text, file_name, outline);
        answers.narrow_sections(outline);
        if answers.has_other_text && !answers.is_certain_of_all() {
            answers.add_from_code(text, file_name, None, outline);
        }
        note_buried_ids(text, outline, &mut answers);
        answers
    }

    pub(super) fn none_yet(outline: &Outline) -> Answers<'a> {
        Answers {
            candidates: Vec::with_capacity(outline.ids.len()),
            strays: Vec::new(),
            entangled: Vec::new(),
            is_only_questions: false,
            loose_line: None,
            has_other_text: false,
            last_sections: vec![None; outline.ids.len()],
        }
    }

    pub fn is_empty(&self) -> bool {
        self.candidates.is_empty()
    }

    /// For each exercise, whether there is a candidate.
    pub fn answered(&self) -> Vec<bool> {
        let mut is_answered = vec![false; self.last_sections.len()];
        for candidate in &self.candidates {
            is_answered[candidate.exercise] = true;
        }
        is_answered
    }

    /// Adds what stands under an id. The stages of an exercise add up to one candidate.
    pub(super) fn add_section(&mut self, slot: Slot, written_id: &str, mut section: Candidate<'a>) {
        if section.text.trim().is_empty() {
            return;
        }
        if slot.is_stage {
            section.text = format!("{}: {}", stage_of(written_id), section.text).into();
        }
        if let Some(index) = self.last_sections[slot.exercise] {
            let earlier = &mut self.candidates[index];
            if slot.is_stage || adds_a_stage(&earlier.text, &section.text) {
                earlier.text.to_mut().push_str(&format!("\n{}", section.text));
                earlier.found_by = earlier.found_by.min(section.found_by);
                return;
            }
        }
        self.last_sections[slot.exercise] = Some(self.candidates.len());
        self.candidates.push(section);
    }

    fn narrow_sections(&mut self, outline: &Outline) {
        for section in &mut self.candidates {
            if !is_bare(&section.text, outline.subjects.get(section.exercise)) {
                let flaw = section.flaw;
                *section = narrow(section.clone(), outline);
                section.flaw = flaw.or(section.flaw);
                self.has_other_text = true;
            }
        }
    }

    fn is_certain_of_all(&self) -> bool {
        self.last_sections.iter().all(|last| last.is_some_and(|index| self.candidates[index].is_certain()))
    }

    /// Adds what the comments and the code give, with ids or without.
    fn add_from_code(&mut self, text: &str, file_name: &str, comments: Option<CommentStyle>, outline: &Outline) {
        let (passages, setting) = match comments {
            Some(style) => (comments::of_source(text, style), Setting::SourceFile),
            None => (comments::of_document(text, outline.subjects.comment_style()), Setting::Document),
        };
        ids_in_code::propose(text, &passages, file_name, setting, outline, self);
        let statements = Statements::read(&passages, outline);
        for propose in WITHOUT_IDS {
            self.candidates.extend(propose(&statements, outline));
        }
        self.loose_line = self.first_loose_line(&statements, outline);
    }

    fn first_loose_line(&self, statements: &Statements, outline: &Outline) -> Option<u32> {
        let mut taken = FxHashSet::default();
        for candidate in &self.candidates {
            if candidate.flaw != Some(Flaw::IsNoAnswer) || !candidate.is_in_comment {
                taken.extend(candidate.text.lines().map(str::trim));
            }
        }
        let mut lines: FxHashSet<u32> = self.candidates.iter().map(|candidate| candidate.line).collect();
        for candidate in &self.candidates {
            if outline.subjects.get(candidate.exercise).form == AnswerForm::Tree {
                lines.extend((candidate.line..).take(candidate.text.lines().count()));
            }
        }
        let is_answered = self.answered();
        // The last line of the statement before, if that restates an exercise which has no answer.
        let mut end_of_open_term = None;
        for statement in &statements.all {
            let is_words = matches!(statement.says, Says::Other | Says::Denial) && !statement.text.is_empty();
            let is_beside_a_term = !statement.is_item && end_of_open_term.is_some_and(|end| statement.line <= end + 1);
            let is_on_a_term = (is_words && is_beside_a_term && !outline.subjects.is_stated(&statement.text))
                || (statement.restates.is_empty()
                    && outline.subjects.is_added_to_a_term(&statement.text, &is_answered));
            if is_on_a_term && !lines.contains(&statement.line) {
                return Some(statement.line);
            }
            let is_open = statement.restates.iter().any(|exercise| !is_answered[*exercise]);
            end_of_open_term = if is_open { Some(statement.last_line) } else { None };
            let text = statement.answer().map_or(&statement.text, |answer| &answer.text);
            let is_taken = lines.contains(&statement.line) || text.lines().all(|line| taken.contains(line.trim()));
            let is_of_types = statement.answer().is_some() || outline.subjects.mentions_an_answer(text);
            if is_of_types && !is_taken && !outline.subjects.is_given(&statement.text) {
                return Some(statement.line);
            }
        }
        None
    }

    fn into_owned(self) -> Answers<'static> {
        Answers { candidates: self.candidates.into_iter().map(Candidate::into_owned).collect(), ..self }
    }
}

//! What was made of an answer, and all the wording of it.
//!
//! An [`assessment::Assessment`] holds facts: a verdict, and a *finding* about what is wrong. A finding is worded only
//! when someone shows it, through [`Feedback`]. There, only methods with `reveal` in their name may be given anything
//! of the reference, and they hold it back below the level `full`.

mod applications;
pub mod assessment;
pub mod constraints;
pub mod derivations;
mod diagnoses;
mod differences;
mod excerpt;
pub mod inhabitants;
pub mod judgments;
pub mod principal_type;
pub mod rectification;
mod refutation;
pub mod runs;
pub mod stages;
pub mod substitutions;
pub mod unifiers;
mod weak_variables;

use serde::Deserialize;

use self::assessment::{Assessment, Verdict};
use self::diagnoses::Circumstance;
use self::excerpt::{MOST_BYTES_SHOWN, excerpts};
use crate::base::Span;
use crate::base::text::{clip, visible};
use crate::base::tree::Tree;
use crate::compare::diff::Marked;
use crate::language::Language;
use crate::syntax::SyntaxError;

/// How much feedback gives away.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "kebab-case")]
pub enum FeedbackLevel {
    /// Only the verdict, and why an answer could not be read
    Verdict,
    /// Where to look, without the answer
    Hint,
    /// The reference answer, and exactly what differs
    Full,
}

/// One line of feedback. Its text has no control characters.
#[derive(Clone, Debug)]
pub enum Line {
    /// A label, and text with parts to underline.
    Shown(&'static str, Marked),
    Said(String),
    /// The student's tree with its faulty lines marked, for the formats that can draw it.
    Drawn(Tree),
}

/// An answer, and where it stands.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub text: &'a str,
    /// The line of the file on which each of its rows stands. Without any, they are counted from the first.
    pub file_lines: &'a [u32],
}

impl Line {
    pub fn said(text: &str) -> Line {
        Line::Said(visible(&clip(text, 2 * MOST_BYTES_SHOWN)).into_owned())
    }
}

/// The feedback on one answer, while it is being worded.
pub struct Feedback<'a> {
    language: &'a Language,
    answer: &'a str,
    file_lines: &'a [u32],
    reference: &'a str,
    level: FeedbackLevel,
    lines: Vec<Line>,
    /// How many of the first lines show the student's answer. The reference goes after them.
    answer_lines: usize,
    needs_reference: bool,
    /// What the finding has seen that decides how a diagnosis is put.
    circumstance: Circumstance,
}

/// What to tell the student who wrote `answer`, giving away no more than `level` allows.
pub fn word(
    assessment: &Assessment,
    answer: Written<'_>,
    reference: &str,
    level: FeedbackLevel,
    language: &Language,
) -> Vec<Line> {
    if matches!(assessment.verdict, Verdict::Correct | Verdict::Missing) {
        return Vec::new();
    }
    let mut feedback =
        Feedback { file_lines: answer.file_lines, ..Feedback::new(language, answer.text, reference, level) };
    assessment.finding.word(&mut feedback);
    feedback.add_reference();
    if let Some(diagnosis) = assessment.diagnosis {
        let nudge = diagnoses::nudge(diagnosis, feedback.circumstance, language);
        feedback.hint_or_reveal(nudge, diagnoses::explanation(diagnosis, feedback.circumstance, language));
    }
    feedback.lines
}

impl<'a> Feedback<'a> {
    fn new(language: &'a Language, answer: &'a str, reference: &'a str, level: FeedbackLevel) -> Feedback<'a> {
        Feedback {
            language,
            answer,
            file_lines: &[],
            reference,
            level,
            lines: Vec::new(),
            answer_lines: 0,
            needs_reference: true,
            circumstance: Circumstance::Plain,
        }
    }

    /// The line of the file on which this part of the answer starts.
    fn line_of(&self, place: Span) -> usize {
        let row = Span::new(0, place.start).of(self.answer).matches('\n').count();
        self.file_lines.get(row).map_or(row + 1, |line| *line as usize)
    }

    fn draw(&mut self, tree: Tree) {
        self.lines.push(Line::Drawn(tree));
    }

    /// Has the reference follow all that has been said so far.
    fn keep_reference_last(&mut self) {
        self.answer_lines = self.lines.len();
    }

    /// Shows the answer as it was written.
    fn show_answer(&mut self) {
        self.show_answer_as(self.answer, &[]);
    }

    /// The same, with a place underlined if hints are given.
    fn show_answer_with_hint_at(&mut self, place: Span) {
        let marks = self.hint_marks(place);
        self.show_answer_as(self.answer, &marks);
    }

    /// Shows the answer in another form, such as printed anew.
    fn show_answer_as(&mut self, text: &str, marks: &[Span]) {
        let is_first = self.lines.len() == self.answer_lines;
        self.show_public("yours", text, marks);
        if is_first {
            self.answer_lines = self.lines.len();
        }
    }

    fn hint_marks(&self, place: Span) -> Vec<Span> {
        if self.level >= FeedbackLevel::Hint { vec![place] } else { Vec::new() }
    }

    /// Shows text that the student has already: the question, or their own work.
    fn show_public(&mut self, label: &'static str, text: &str, marks: &[Span]) {
        let mut label = label;
        for line in excerpts(text, marks) {
            self.lines.push(Line::Shown(label, line));
            label = "";
        }
    }

    /// Says something that is part of the verdict, and so is said at every level.
    fn say_with_verdict(&mut self, sentence: impl AsRef<str>) {
        self.lines.push(Line::said(sentence.as_ref()));
    }

    /// Says where to look.
    fn hint(&mut self, sentence: impl AsRef<str>) {
        if self.level >= FeedbackLevel::Hint {
            self.lines.push(Line::said(sentence.as_ref()));
        }
    }

    /// Says something that may give the reference away.
    fn reveal(&mut self, sentence: impl AsRef<str>) {
        if self.may_reveal() {
            self.lines.push(Line::said(sentence.as_ref()));
        }
    }

    /// Says `revealing` where the reference may be given away, and otherwise `hint`.
    fn hint_or_reveal(&mut self, hint: impl AsRef<str>, revealing: impl AsRef<str>) {
        if self.may_reveal() { self.reveal(revealing) } else { self.hint(hint) }
    }

    /// Shows the reference, or the part of it that matters.
    fn reveal_text(&mut self, label: &'static str, text: &str, marks: &[Span]) {
        if self.may_reveal() {
            self.needs_reference = false;
            self.show_public(label, text, marks);
        }
    }

    fn may_reveal(&self) -> bool {
        self.level == FeedbackLevel::Full
    }

    fn gives_hints(&self) -> bool {
        self.level >= FeedbackLevel::Hint
    }

    /// Keeps the reference from being added, where it would say nothing about what went wrong.
    fn omit_reference(&mut self) {
        self.needs_reference = false;
    }

    fn say_why_unreadable(&mut self, error: &SyntaxError) {
        match &error.help {
            Some(help) => self.say_with_verdict(format!("{} {}", sentence(&error.cause), sentence(help))),
            None => self.say_with_verdict(sentence(&error.cause)),
        }
    }

    /// Words the finding about one part of the answer, as if that part were all of it.
    fn word_part(&mut self, assessment: &Assessment, answer: &str, reference: &str) {
        let mut inner = Feedback::new(self.language, answer, reference, self.level);
        assessment.finding.word(&mut inner);
        inner.add_reference();
        self.omit_reference();
        self.lines.extend(inner.lines);
    }

    /// Adds the reference after the answer, unless the finding has shown it.
    fn add_reference(&mut self) {
        if self.needs_reference && !self.reference.is_empty() {
            let later = self.lines.split_off(self.answer_lines);
            self.reveal_text("expected", self.reference, &[]);
            self.lines.extend(later);
        }
    }
}

/// The clause with a capital and a full stop.
pub fn sentence(clause: &str) -> String {
    let mut sentence = clause.to_owned();
    if let Some(first) = sentence.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if !sentence.ends_with(['.', '?']) {
        sentence.push('.');
    }
    sentence
}

//! The kinds of question. Each has one file, which works out its reference, reads an answer, and judges it.
//!
//! Nothing here knows of files or points. A [`Assessment`] is plain data, and is worded only if someone shows it.

pub mod given;
pub mod judgments;
pub mod kinds;

use self::kinds::*;
use crate::answer::spelling;
use crate::compare::misconceptions::Diagnosis;
use std::sync::Arc;

use self::given::GivenTerm;
use crate::answer::cache_key::CacheKey;
use crate::base::diagnostic::Text;
use crate::base::limits::ANSWER_BYTES;
use crate::base::toml_table::Table;
use crate::base::{Name, Span};
use crate::feedback::assessment::{Assessment, Verdict};
use crate::feedback::{Feedback, FeedbackLevel, Line};
use crate::language::Language;
use crate::syntax::types::Equation;
use crate::syntax::{Parse, SyntaxError};

pub static KINDS: &[&QuestionKind] = &[
    &principal_type::KIND,
    &judgment::KIND,
    &unify::KIND,
    &steps::KIND,
    &rectify::KIND,
    &constraints::KIND,
    &solution::KIND,
    &substitute::KIND,
    &inference::KIND,
    &inhabit::KIND,
];

pub struct QuestionKind {
    /// The value of `ask`.
    pub name: &'static str,
    /// The keys that an exercise of this kind may have, besides those of every exercise.
    pub keys: &'static [&'static str],
    /// What a student is told to do.
    pub task: &'static str,
    /// An answer to some other question, to show how one is written.
    pub sample: &'static str,
    /// Reads the exercise and works out its reference. It gives nothing only after noting an error.
    pub build: fn(&Setup<'_>) -> Option<Box<dyn Rubric>>,
}

/// An exercise as the teacher wrote it.
pub struct Setup<'a> {
    pub table: &'a Table<'a>,
    pub language: &'a Arc<Language>,
    /// Its `term`, or one of its `variants`.
    pub term: Option<&'a Text>,
}

/// What one kind of question does.
pub trait Rubric: Send + Sync {
    fn language(&self) -> &Language;

    /// What is given, as the student sees it.
    fn statement(&self) -> String;

    /// An answer that earns full marks.
    fn reference(&self) -> String;

    fn assess(&self, answer: &str) -> Parse<Assessment>;

    /// What a worked solution would be about.
    fn subject(&self) -> Subject<'_> {
        Subject::Other(Vec::new())
    }

    /// Conditions that the student must be told of.
    fn conditions(&self) -> Vec<String> {
        Vec::new()
    }

    /// The type variables that belong to the question, or `None` if an answer is not about type variables.
    fn variables(&self) -> Option<&[Name]> {
        None
    }

    fn cache_key(&self, answer: &str) -> CacheKey {
        CacheKey::Text(answer.to_owned())
    }

    /// The names of the parts that are answered on lines of their own, as in `4.rectify:`.
    fn stages(&self) -> &'static [&'static str] {
        &[]
    }

    /// Whether an answer can earn part of the points by being partly right.
    fn has_parts(&self) -> bool {
        !self.stages().is_empty()
    }

    /// The codes of the misconceptions that an answer could show.
    fn exposes(&self) -> Vec<Diagnosis> {
        Vec::new()
    }

    /// The answer as it was understood, if that is not plain from how it is written.
    fn reading(&self, _answer: &str) -> Option<String> {
        None
    }
}

pub enum Subject<'a> {
    Term(&'a GivenTerm),
    Equations(&'a [Equation]),
    /// Neither. Such working as there is comes as lines.
    Other(Vec<String>),
}

/// One question, ready to judge answers.
pub struct Question {
    pub kind: &'static QuestionKind,
    pub statement: String,
    pub reference: String,
    rubric: Box<dyn Rubric>,
}

impl Question {
    pub fn new(kind: &'static QuestionKind, setup: &Setup<'_>) -> Option<Question> {
        let rubric = (kind.build)(setup)?;
        Some(Question { kind, statement: rubric.statement(), reference: rubric.reference(), rubric })
    }

    pub fn assess(&self, answer: &str) -> Assessment {
        let within_limit = ANSWER_BYTES.check(answer.len()).map_err(|limit| SyntaxError::limit(Span::default(), limit));
        let mut assessment =
            within_limit.and_then(|()| self.rubric.assess(answer)).unwrap_or_else(Assessment::unreadable);
        if !matches!(assessment.verdict, Verdict::Correct | Verdict::Unreadable) && self.is_right_if_respelled(answer) {
            assessment.doubt =
                Some("it would be correct if variables that differ only in their quotes were one".into());
        }
        assessment
    }

    fn is_right_if_respelled(&self, answer: &str) -> bool {
        let respelled = self.rubric.variables().and_then(|own| spelling::merge_spellings(answer, self.language(), own));
        respelled.is_some_and(|answer| {
            self.rubric.assess(&answer).is_ok_and(|assessment| assessment.verdict == Verdict::Correct)
        })
    }

    pub fn cache_key(&self, answer: &str) -> CacheKey {
        if ANSWER_BYTES.check(answer.len()).is_err() {
            return CacheKey::Text(answer.to_owned());
        }
        self.rubric.cache_key(answer)
    }

    /// What to tell the student who wrote `answer`, giving away no more than `level` allows.
    pub fn feedback(&self, answer: &str, assessment: &Assessment, level: FeedbackLevel) -> Vec<Line> {
        let mut feedback = Feedback::new(self.language(), answer, &self.reference, level);
        assessment.finding.word(&mut feedback);
        feedback.finish(assessment)
    }

    /// Remarks on how anything unusual in the answer was read.
    pub fn readings(&self, answer: &str) -> Vec<String> {
        let mut remarks = spelling::unusual_characters(answer);
        remarks.extend(self.rubric.reading(answer).map(|reading| format!("read as {reading}")));
        remarks
    }

    pub fn language(&self) -> &Language {
        self.rubric.language()
    }

    pub fn subject(&self) -> Subject<'_> {
        self.rubric.subject()
    }

    pub fn conditions(&self) -> Vec<String> {
        self.rubric.conditions()
    }

    pub fn stages(&self) -> &'static [&'static str] {
        self.rubric.stages()
    }

    pub fn has_parts(&self) -> bool {
        self.rubric.has_parts()
    }

    pub fn exposes(&self) -> Vec<Diagnosis> {
        self.rubric.exposes()
    }
}

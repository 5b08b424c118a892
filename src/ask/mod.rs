//! The kinds of question. Each has one file, which works out its reference, reads an answer, and judges it.
//!
//! Nothing here knows of files or points. A [`Judgement`] is plain data, and is worded only if someone shows it.

mod constraints;
mod differences;
pub mod fingerprint;
mod inference;
mod inhabit;
pub mod judgement;
mod judgment;
mod matching;
mod pasted;
pub mod posed;
mod principal;
mod rectify;
mod refusal;
mod runs;
mod solution;
pub mod spelling;
mod steps;
mod substitute;
pub mod turnstile;
mod unify;
pub mod wording;
mod words;

use std::sync::Arc;

use self::fingerprint::Fingerprint;
use self::judgement::{Judgement, Verdict};
use self::posed::Posed;
use self::wording::{Feedback, Level, Line};
use crate::base::fault::Text;
use crate::base::limits::ANSWER_BYTES;
use crate::base::table::Table;
use crate::base::{Name, Span};
use crate::language::Language;
use crate::syntax::types::Equation;
use crate::syntax::{Parse, SyntaxError};

pub static KINDS: &[&Kind] = &[
    &principal::KIND,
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

pub struct Kind {
    /// The value of `ask`.
    pub name: &'static str,
    /// The keys that an exercise of this kind may have, besides those of every exercise.
    pub keys: &'static [&'static str],
    /// What a student is told to do.
    pub task: &'static str,
    /// An answer to some other question, to show how one is written.
    pub sample: &'static str,
    /// Reads the exercise and works out its reference. It gives nothing only after noting a fault.
    build: fn(&Setup<'_>) -> Option<Box<dyn Asks>>,
}

/// An exercise as the teacher wrote it.
pub struct Setup<'a> {
    pub table: &'a Table<'a>,
    pub language: &'a Arc<Language>,
    /// Its `term`, or one of its `variants`.
    pub term: Option<&'a Text>,
}

/// What one kind of question does.
trait Asks: Send + Sync {
    fn language(&self) -> &Language;

    /// What is given, as the student sees it.
    fn statement(&self) -> String;

    /// An answer that earns full marks.
    fn reference(&self) -> String;

    fn judge(&self, answer: &str) -> Parse<Judgement>;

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

    /// Writes bytes that are equal only for answers that get the same judgement, if there is a quick way to.
    fn fingerprint(&self, _answer: &str, _key: &mut Fingerprint) -> Option<()> {
        None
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
    fn exposes(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// The answer as it was understood, if that is not plain from how it is written.
    fn reading(&self, _answer: &str) -> Option<String> {
        None
    }
}

pub enum Subject<'a> {
    Term(&'a Posed),
    Equations(&'a [Equation]),
    /// Neither. Such working as there is comes as lines.
    Other(Vec<String>),
}

/// One question, ready to judge answers.
pub struct Question {
    pub kind: &'static Kind,
    pub statement: String,
    pub reference: String,
    asks: Box<dyn Asks>,
}

impl Question {
    pub fn new(kind: &'static Kind, setup: &Setup<'_>) -> Option<Question> {
        let asks = (kind.build)(setup)?;
        Some(Question { kind, statement: asks.statement(), reference: asks.reference(), asks })
    }

    pub fn judge(&self, answer: &str) -> Judgement {
        let within_limit = ANSWER_BYTES.check(answer.len()).map_err(|limit| SyntaxError::limit(Span::default(), limit));
        let mut judgement = within_limit.and_then(|()| self.asks.judge(answer)).unwrap_or_else(Judgement::unreadable);
        if !matches!(judgement.verdict, Verdict::Correct | Verdict::Unreadable) && self.is_right_if_respelled(answer) {
            judgement.doubt = Some("it would be correct if variables that differ only in their quotes were one".into());
        }
        judgement
    }

    fn is_right_if_respelled(&self, answer: &str) -> bool {
        let respelled = self.asks.variables().and_then(|own| spelling::merge_spellings(answer, self.language(), own));
        respelled
            .is_some_and(|answer| self.asks.judge(&answer).is_ok_and(|judgement| judgement.verdict == Verdict::Correct))
    }

    /// Adds a key for the answer to `key`, and says whether that is its exact text. Answers with equal keys get the
    /// same judgement, except that the reason why one is unreadable holds only for that text.
    pub fn fingerprint(&self, answer: &str, key: &mut Fingerprint) -> bool {
        let start = key.bytes.len();
        key.bytes.push(0);
        let is_exact = answer.len() > ANSWER_BYTES.most || self.asks.fingerprint(answer, key).is_none();
        if is_exact {
            key.bytes.truncate(start);
            key.bytes.push(1);
            key.bytes.extend_from_slice(answer.as_bytes());
        }
        is_exact
    }

    /// What to tell the student who wrote `answer`, giving away no more than `level` allows.
    pub fn feedback(&self, answer: &str, judgement: &Judgement, level: Level) -> Vec<Line> {
        let mut feedback = Feedback::new(self.language(), answer, &self.reference, level);
        judgement.finding.word(&mut feedback);
        feedback.finish(judgement)
    }

    /// Remarks on how anything unusual in the answer was read.
    pub fn readings(&self, answer: &str) -> Vec<String> {
        let mut remarks = spelling::unusual_characters(answer);
        remarks.extend(self.asks.reading(answer).map(|reading| format!("read as {reading}")));
        remarks
    }

    pub fn language(&self) -> &Language {
        self.asks.language()
    }

    pub fn subject(&self) -> Subject<'_> {
        self.asks.subject()
    }

    pub fn conditions(&self) -> Vec<String> {
        self.asks.conditions()
    }

    pub fn stages(&self) -> &'static [&'static str] {
        self.asks.stages()
    }

    pub fn has_parts(&self) -> bool {
        self.asks.has_parts()
    }

    pub fn exposes(&self) -> Vec<&'static str> {
        self.asks.exposes()
    }
}

//! Questions: what is given, the reference that follows from it, and the assessment of an answer against that.
//!
//! Each of the [`kinds`] has one file. What several kinds check in the same way stands in `checks`, so no kind uses
//! another. Nothing here knows of files or points, and nothing here is worded.

mod checks;
pub mod given;
mod kinds;

use std::sync::Arc;

pub use self::given::Setup;
pub use self::kinds::{KINDS, QuestionKind};
use crate::answer::cache_key::CacheKey;
use crate::answer::spelling::{self, Likeness, Respeller};
use crate::base::limits::{ANSWER_BYTES, Limit};
use crate::base::tree::Tree;
use crate::base::{Name, Span};
use crate::compare::misconceptions::Diagnosis;
use crate::feedback::assessment::{Assessment, Verdict};
use crate::feedback::{self, FeedbackLevel, Line, Written};
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::syntax::types::Equation;
use crate::syntax::{Parse, SyntaxError};

/// One question, ready to assess answers.
pub struct Question {
    pub kind: &'static QuestionKind,
    pub statement: String,
    pub reference: String,
    rubric: Box<dyn Rubric>,
}

/// How one kind of question is stated and marked.
trait Rubric: Send + Sync {
    fn language(&self) -> &Arc<Language>;

    fn answer_form(&self) -> AnswerForm {
        AnswerForm::Other
    }

    fn size_limit(&self) -> Limit {
        ANSWER_BYTES
    }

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

    /// The variables that belong to the question, and that an answer must call by the same names.
    fn variables(&self) -> &[Name] {
        &[]
    }

    /// The names in the question's term, if an answer writes the term out.
    fn term_names(&self) -> Vec<Name> {
        Vec::new()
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
        false
    }

    /// The misconceptions that an answer could show.
    fn exposes(&self) -> Vec<Diagnosis> {
        Vec::new()
    }

    /// The answer as it was understood, if that is not plain from how it is written.
    fn reading(&self, _answer: &str) -> Option<String> {
        None
    }
}

/// What an answer looks like, which tells where in a file it may be found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnswerForm {
    /// A type, or that there is none.
    Type,
    /// A term or a definition.
    Term,
    /// Lines that may start from the question as it was given.
    Working,
    /// A derivation, whose columns and rows of dashes matter.
    Tree,
    Other,
}

pub enum Subject<'a> {
    Term(&'a GivenTerm),
    Equations(&'a [Equation]),
    /// A term whose tree is all the working there is.
    Tree {
        given: &'a GivenTerm,
        tree: &'a Tree,
    },
    /// None of these. Such working as there is comes as lines.
    Other(Vec<String>),
}

impl Question {
    /// Reads the exercise and works out its reference. It gives nothing only after noting an error.
    pub fn new(kind: &'static QuestionKind, setup: &Setup<'_>) -> Option<Question> {
        let rubric = (kind.build)(setup)?;
        Some(Question { kind, statement: rubric.statement(), reference: rubric.reference(), rubric })
    }

    pub fn assess(&self, answer: &str) -> Assessment {
        if let Err(limit) = self.rubric.size_limit().check(answer.len()) {
            return Assessment::unreadable(SyntaxError::limit(Span::default(), limit));
        }
        let assessment = self.rubric.assess(answer).unwrap_or_else(Assessment::unreadable);
        let is_settled = matches!(assessment.verdict, Verdict::Correct | Verdict::Unreadable);
        if !is_settled && assessment.doubt.is_none() && self.earns_more_if_respelled(answer, &assessment) {
            return assessment.doubted("it would earn more if variables that differ only in their spelling were one");
        }
        assessment
    }

    fn earns_more_if_respelled(&self, answer: &str, as_written: &Assessment) -> bool {
        let language = self.language();
        let given = self.rubric.variables();
        let term_names = self.rubric.term_names();
        let mut respellers = vec![
            Respeller { language, likeness: Likeness::Quotes, given, term_names: &term_names },
            Respeller { language, likeness: Likeness::Letters, given, term_names: &term_names },
        ];
        if !term_names.is_empty() {
            // A type variable may be called what a name in the term is, and a name in the term may be respelled too.
            respellers.push(Respeller { language, likeness: Likeness::Letters, given, term_names: &[] });
            respellers.push(Respeller { language, likeness: Likeness::Letters, given: &term_names, term_names: &[] });
        }
        let mut tried = Vec::new();
        for respeller in respellers {
            if let Some(respelled) = respeller.respell(answer)
                && !tried.contains(&respelled)
            {
                if self.rubric.assess(&respelled).is_ok_and(|other| other.earns_more_than(as_written)) {
                    return true;
                }
                tried.push(respelled);
            }
        }
        false
    }

    /// Answers with equal keys get the same assessment, but for the reason why one is unreadable.
    pub fn cache_key(&self, answer: &str) -> CacheKey {
        if ANSWER_BYTES.check(answer.len()).is_err() {
            return CacheKey::Text(answer.to_owned());
        }
        self.rubric.cache_key(answer)
    }

    /// What to tell the student who wrote `answer`, giving away no more than `level` allows.
    pub fn feedback(&self, answer: &str, assessment: &Assessment, level: FeedbackLevel) -> Vec<Line> {
        self.feedback_in_file(Written { text: answer, file_lines: &[] }, assessment, level)
    }

    /// The same for an answer whose place in a file is known.
    pub fn feedback_in_file(&self, answer: Written<'_>, assessment: &Assessment, level: FeedbackLevel) -> Vec<Line> {
        feedback::word(assessment, answer, &self.reference, level, self.language())
    }

    /// Remarks on how anything unusual in the answer was read.
    pub fn readings(&self, answer: &str) -> Vec<String> {
        let mut remarks = spelling::unusual_characters(answer);
        if let Some(reading) = self.rubric.reading(answer) {
            remarks.push(format!("read as {reading}"));
        }
        remarks
    }

    pub fn language(&self) -> &Arc<Language> {
        self.rubric.language()
    }

    pub fn answer_form(&self) -> AnswerForm {
        self.rubric.answer_form()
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

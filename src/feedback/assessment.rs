//! What was made of one answer. A wrong answer is a result, not an error.

use std::borrow::Cow;

use super::Feedback;
use crate::base::Span;
use crate::base::limits::Limit;
use crate::compare::misconceptions::{Diagnosis, Predictions};
use crate::compare::{Comparer, Relation};
use crate::syntax::SyntaxError;
use crate::syntax::types::{Scheme, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    Correct,
    TooSpecific,
    TooGeneral,
    Partial,
    Wrong,
    Unreadable,
    Missing,
}

pub struct Assessment {
    pub verdict: Verdict,
    pub diagnosis: Option<Diagnosis>,
    pub share: Share,
    /// Whether it could be written under every question unread, as `Int` and `untypable` can.
    pub is_a_stock_answer: bool,
    /// Why a person should look at this answer, if one should.
    pub doubt: Option<Cow<'static, str>>,
    /// The verdict on each step or stage.
    pub parts: Vec<(String, Verdict)>,
    /// The answer in a form that is the same for all who wrote it, whatever they called their variables.
    pub canonical: Option<String>,
    pub finding: Box<dyn Finding>,
}

/// How much of the points an answer that is not correct earns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Share {
    /// What the course gives for its diagnosis or its verdict.
    Credit,
    /// Only what the course gives for its diagnosis.
    CreditForDiagnosis,
    /// Only what the course gives for its verdict: the diagnosis is not all that is wrong with it.
    CreditForVerdict,
    /// So many parts out of so many, whatever the course gives.
    Fraction(u32, u32),
}

impl Share {
    pub const NOTHING: Share = Share::Fraction(0, 1);
}

/// The facts about an answer that feedback is made from.
pub trait Finding: Send + Sync {
    fn word(&self, feedback: &mut Feedback<'_>);
}

impl Finding for () {
    fn word(&self, _: &mut Feedback<'_>) {}
}

impl Finding for SyntaxError {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.show_answer_as(feedback.answer, &[self.span]);
        feedback.say_why_unreadable(self);
    }
}

impl Verdict {
    pub const ALL: [Verdict; 7] = [
        Verdict::Correct,
        Verdict::TooSpecific,
        Verdict::TooGeneral,
        Verdict::Partial,
        Verdict::Wrong,
        Verdict::Unreadable,
        Verdict::Missing,
    ];

    /// Its name in files and in JSON.
    pub fn code(self) -> &'static str {
        match self {
            Verdict::Correct => "correct",
            Verdict::TooSpecific => "too-specific",
            Verdict::TooGeneral => "too-general",
            Verdict::Partial => "partial",
            Verdict::Wrong => "wrong",
            Verdict::Unreadable => "unreadable",
            Verdict::Missing => "missing",
        }
    }

    /// Its name in a sentence.
    pub fn words(self) -> String {
        self.code().replace('-', " ")
    }

    pub fn of(relation: &Relation) -> Verdict {
        match relation {
            Relation::Same => Verdict::Correct,
            Relation::TooSpecific(_) => Verdict::TooSpecific,
            Relation::TooGeneral(_) => Verdict::TooGeneral,
            Relation::Unrelated => Verdict::Wrong,
        }
    }
}

impl Assessment {
    pub fn new(verdict: Verdict, finding: impl Finding + 'static) -> Assessment {
        Assessment {
            verdict,
            diagnosis: None,
            share: Share::Credit,
            is_a_stock_answer: false,
            doubt: None,
            parts: Vec::new(),
            canonical: None,
            finding: Box::new(finding),
        }
    }

    pub fn correct() -> Assessment {
        Assessment::new(Verdict::Correct, ())
    }

    pub fn wrong(finding: impl Finding + 'static) -> Assessment {
        Assessment::new(Verdict::Wrong, finding)
    }

    pub fn missing() -> Assessment {
        Assessment::new(Verdict::Missing, ())
    }

    pub fn unreadable(error: SyntaxError) -> Assessment {
        Assessment { doubt: Some(error.cause.clone().into()), ..Assessment::new(Verdict::Unreadable, error) }
    }

    /// The assessment for a type that stands in this relation to the reference. Vagueness earns nothing.
    pub fn related(relation: &Relation, submitted: &Type, finding: impl Finding + 'static) -> Assessment {
        let share = if submitted.as_variable().is_some() && !matches!(relation, Relation::Same) {
            Share::NOTHING
        } else if relation.is_vague(submitted) {
            Share::CreditForDiagnosis
        } else {
            Share::Credit
        };
        Assessment { share, ..Assessment::new(Verdict::of(relation), finding) }
    }

    /// The assessment for work in parts, of which `earned` out of `total` count.
    pub fn in_parts(
        earned: usize,
        total: usize,
        parts: Vec<(String, Verdict)>,
        finding: impl Finding + 'static,
    ) -> Assessment {
        let (verdict, share) = if earned == 0 {
            (Verdict::Wrong, Share::NOTHING)
        } else if earned == total {
            (Verdict::Correct, Share::Credit)
        } else {
            (Verdict::Partial, Share::Fraction(earned as u32, total as u32))
        };
        Assessment { share, parts, ..Assessment::new(verdict, finding) }
    }

    pub fn is_correct(&self) -> bool {
        self.verdict == Verdict::Correct
    }

    pub fn is_plainly_correct(&self) -> bool {
        self.is_correct() && self.doubt.is_none()
    }

    /// Whether it is correct where the other is not, or has more of its parts right.
    pub fn earns_more_than(&self, other: &Assessment) -> bool {
        self.part_that_is_right() > other.part_that_is_right()
    }

    fn part_that_is_right(&self) -> f64 {
        match self.share {
            Share::Fraction(earned, total) => f64::from(earned) / f64::from(total),
            _ if self.is_correct() => 1.0,
            Share::Credit | Share::CreditForDiagnosis | Share::CreditForVerdict => 0.0,
        }
    }

    /// The same assessment, for an answer that shows no work on the question and so earns no credit of any kind.
    pub fn without_credit(self) -> Assessment {
        Assessment { share: Share::NOTHING, ..self }
    }

    /// The same assessment, flagged for a person.
    pub fn doubted(self, reason: impl Into<Cow<'static, str>>) -> Assessment {
        Assessment { doubt: Some(reason.into()), ..self }
    }

    pub fn diagnosed(self, diagnosis: Diagnosis) -> Assessment {
        Assessment { diagnosis: Some(diagnosis), ..self }
    }

    /// The same assessment, with the diagnosis of a submitted type. No diagnosis pays for a blind guess.
    pub fn with_diagnosis_of(
        self,
        submitted: &Scheme,
        predictions: &Predictions,
        comparer: &Comparer<'_>,
    ) -> Assessment {
        let diagnosis = predictions.diagnose(Some(submitted), comparer);
        let is_a_guess = diagnosis.is_some_and(|diagnosis| predictions.is_a_guess(submitted, diagnosis));
        let share = match self.share {
            Share::Credit if is_a_guess => Share::CreditForVerdict,
            Share::CreditForDiagnosis if is_a_guess => Share::NOTHING,
            share => share,
        };
        Assessment { diagnosis, share, ..self }
    }

    pub fn written_as(self, canonical: impl Into<String>) -> Assessment {
        Assessment { canonical: Some(canonical.into()), ..self }
    }
}

/// Running out of work is never a wrong answer: it is an answer that could not be checked.
impl From<Limit> for SyntaxError {
    fn from(limit: Limit) -> SyntaxError {
        SyntaxError::new(Span::default(), format!("checking this is past {limit}"))
    }
}

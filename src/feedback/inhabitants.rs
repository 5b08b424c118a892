//! Feedback on a term that should have a given type.

use std::sync::Arc;

use super::assessment::Finding;
use super::{Feedback, differences, weak_variables};
use crate::answer::source_code::source;
use crate::base::Span;
use crate::compare::Comparer;
use crate::infer::error::TypeError;
use crate::language::Language;
use crate::syntax::types::Scheme;

pub enum InhabitantFinding {
    Forbidden {
        what: String,
        place: Span,
    },
    /// The language is the one that the answer's own declarations have extended.
    Untypable {
        error: Box<TypeError>,
        language: Arc<Language>,
    },
    OtherType {
        found: Scheme,
        asked_for: Scheme,
    },
    NeverReturns,
    UnknownModule {
        place: Span,
    },
}

impl Finding for InhabitantFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        let text = source(feedback.answer, feedback.language);
        match self {
            InhabitantFinding::Forbidden { what, place } => {
                feedback.omit_reference();
                feedback.show_answer_as(&text, &feedback.hint_marks(*place));
                feedback.hint(format!("This exercise does not allow {what}."));
            }
            InhabitantFinding::Untypable { error, language } => {
                feedback.omit_reference();
                feedback.show_answer_as(&text, &feedback.hint_marks(error.span));
                feedback.hint(format!("Your term has no type. {}", error.describe(&text, language)));
            }
            InhabitantFinding::OtherType { found, asked_for } => {
                feedback.omit_reference();
                feedback.show_answer_as(&text, &[]);
                // The student did not choose their term's variable names, so use those of the exercise.
                let comparer = Comparer::new(feedback.language);
                let renaming = comparer.renaming_into(asked_for, found);
                let found = found.map(|ty| renaming.apply(ty));
                differences::from_type_asked_for(&comparer, &found, asked_for, feedback);
                if let Some(sentence) = weak_variables::why_weak(&found) {
                    feedback.hint(sentence);
                }
            }
            InhabitantFinding::UnknownModule { place } => {
                feedback.omit_reference();
                feedback.show_answer_as(&text, &feedback.hint_marks(*place));
                feedback.hint("This name is not in the library that is known here, so your term could not be checked.");
            }
            InhabitantFinding::NeverReturns => {
                feedback.show_answer();
                feedback.hint("This term has the type only because it never returns a result.");
            }
        }
    }
}

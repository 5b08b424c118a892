//! Feedback on applying or composing substitutions.

use super::Feedback;
use super::assessment::Finding;
use super::diagnoses::Circumstance;
use crate::base::Name;
use crate::compare::diff::diff;
use crate::syntax::types::Scheme;

pub enum SubstitutionFinding {
    OtherType { submitted: Scheme, reference: Scheme },
    OtherBinding(Name),
    StillAComposition,
}

impl Finding for SubstitutionFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        match self {
            SubstitutionFinding::OtherType { submitted, reference } => {
                if feedback.may_reveal() && reference.bound.is_empty() && submitted.bound.is_empty() {
                    let difference = diff(submitted, reference, &feedback.language.notation);
                    feedback.show_answer_as(&difference.submitted.text, &difference.submitted.marks);
                    feedback.reveal_text("expected", &difference.reference.text, &difference.reference.marks);
                } else {
                    feedback.show_answer();
                }
                feedback.hint("Replace each free variable once, leave quantified ones alone, and rename nothing else.");
            }
            SubstitutionFinding::OtherBinding(variable) => {
                feedback.circumstance = Circumstance::Composition;
                feedback.show_answer();
                feedback.hint(format!("Follow {variable} through the substitutions, one after another."));
            }
            SubstitutionFinding::StillAComposition => {
                feedback.show_answer();
                feedback.hint("This is still a composition. Work it out into one substitution.");
            }
        }
    }
}

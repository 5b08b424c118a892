//! Feedback on a set of constraints.

use super::Feedback;
use super::assessment::Finding;
use crate::base::text::count;

pub enum ConstraintsFinding {
    AlreadySolved,
    /// How many equations that say something each set has.
    OtherCount {
        submitted: usize,
        reference: usize,
    },
    Differs,
}

impl Finding for ConstraintsFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.show_answer();
        match self {
            ConstraintsFinding::AlreadySolved => feedback.hint(
                "These have the right solution, but they are not what the rules generate. Write each equation as its \
                 rule gives it, unsolved.",
            ),
            ConstraintsFinding::OtherCount { submitted, reference } => {
                let hint = if submitted < reference {
                    "An equation is missing. Go through the term rule by rule."
                } else {
                    "There are more equations here than the rules give."
                };
                let equations = count(*reference, "equation");
                feedback.hint_or_reveal(
                    hint,
                    format!("The rules give {equations} that say something; you have {submitted}."),
                );
            }
            ConstraintsFinding::Differs => feedback.hint(
                "No renaming of the fresh variables turns these into what the rules give. Check which type goes on \
                 which side of each arrow.",
            ),
        }
    }
}

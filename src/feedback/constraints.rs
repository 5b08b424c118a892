//! Feedback on a set of constraints.

use super::Feedback;
use super::assessment::Finding;
use crate::syntax::types::Equation;

pub enum ConstraintsFinding {
    AlreadySolved,
    /// The subterm whose rule gives an equation that is not there, and that equation if it can be shown.
    AbsentEquation {
        subterm: String,
        equation: Option<Equation>,
    },
    ExtraEquation,
    OtherType,
    /// The fault lies where the notes have no rule, or could not be found.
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
            ConstraintsFinding::AbsentEquation { subterm, equation } => {
                feedback.hint(format!("The rule for `{subterm}` gives an equation that is missing here, or differs."));
                if let Some(equation) = equation {
                    let equation = feedback.language.notation.equation(equation);
                    feedback.reveal(format!("Here that rule gives {equation}."));
                }
            }
            ConstraintsFinding::ExtraEquation => {
                feedback.hint("All that the rules give is here, but so is an equation that no rule gives.");
            }
            ConstraintsFinding::OtherType => {
                feedback.hint("The equations that the rules give are here, but the type in front of them is another.");
            }
            ConstraintsFinding::Differs => {
                feedback.hint("These are not the term's constraints. Go through it rule by rule.");
            }
        }
    }
}

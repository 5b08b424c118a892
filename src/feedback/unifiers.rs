//! Feedback on a unifier, on a solution `(σ, T)`, and on the reason that there is none.

use super::Feedback;
use super::assessment::Finding;
use crate::syntax::types::Equation;
use crate::textbook::unification::Step;

pub enum UnifierFinding {
    /// An equation, and what the student's substitution makes of it. One that is not public is part of the reference.
    Unsolved {
        equation: Equation,
        applied: Equation,
        is_public: bool,
    },
    TooSpecific,
    /// The student gives a substitution, but unification fails at this step.
    HasNoUnifier(Step),
    HasAUnifier,
    OtherReason,
}

pub enum SolutionFinding {
    HasASolution,
    NotPrincipal,
    NotASolution,
    /// It would be a solution if its bindings were applied to one another.
    NotComposed,
}

impl Finding for UnifierFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.show_answer();
        let notation = &feedback.language.notation;
        match self {
            UnifierFinding::Unsolved { equation, applied, is_public } => {
                let sentence = format!(
                    "Your substitution turns {} into {}, whose sides differ.",
                    notation.equation(equation),
                    notation.equation(applied)
                );
                if *is_public {
                    feedback.hint(sentence);
                } else {
                    feedback.hint_or_reveal("Your substitution does not unify the term's constraints.", sentence);
                }
            }
            UnifierFinding::TooSpecific => {
                feedback.hint("Your substitution unifies the equations, but it decides more than they force.");
            }
            UnifierFinding::HasNoUnifier(step) => feedback.hint_or_reveal(
                "Apply your substitution to each equation, and compare the two sides.",
                format!(
                    "Unification comes to {}, which fails by {}.",
                    notation.equation(&step.equation),
                    step.rule.name()
                ),
            ),
            UnifierFinding::HasAUnifier => {
                feedback.hint("Decompose the equations again, and check each clash and each occurs check.");
            }
            UnifierFinding::OtherReason => {
                feedback.hint("No legal run of unification fails for the reason that you give.")
            }
        }
    }
}

impl Finding for SolutionFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.show_answer();
        feedback.hint(match self {
            SolutionFinding::HasASolution => "Generate the constraints, and solve them again.",
            SolutionFinding::NotPrincipal => "This is a solution, but it decides more than the term forces.",
            SolutionFinding::NotASolution | SolutionFinding::NotComposed => {
                "With your σ applied to the context and the term, the term does not have your type."
            }
        });
        if matches!(self, SolutionFinding::NotComposed) && !feedback.language.working.composition.pairs_in_turn {
            feedback.hint("The bindings of σ apply all at once.");
        }
    }
}

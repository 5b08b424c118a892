//! Feedback on the type of a term.

use std::sync::Arc;

use super::assessment::Finding;
use super::{Feedback, differences};
use crate::answer::types::{self, TypeAnswer};
use crate::base::{Name, Span};
use crate::compare::{Comparer, Relation};
use crate::infer::TypingProblem;
use crate::infer::error::{Site, TypeError, quote};
use crate::infer::given::GivenTerm;
use crate::syntax::Parse;
use crate::syntax::types::Scheme;

/// A term, and its principal type or the reason that it has none.
pub struct TypedTerm {
    pub given: GivenTerm,
    /// The variables that belong to the question.
    pub rigid: Vec<Name>,
    pub reference: Result<Scheme, Box<TypeError>>,
}

/// The answer is not the reference. All who gave it share this finding, so how it differs is worked out again from
/// each student's own variable names.
pub struct NotPrincipal(pub Arc<TypedTerm>);

impl TypedTerm {
    pub fn comparer(&self) -> Comparer<'_> {
        Comparer { language: &self.given.language, rigid: &self.rigid }
    }

    pub fn read_answer(&self, answer: &str) -> Parse<TypeAnswer> {
        types::read(answer, &self.given.text.value, &self.rigid, &self.given.language)
    }
}

impl Finding for NotPrincipal {
    fn word(&self, feedback: &mut Feedback<'_>) {
        let typed = &*self.0;
        let Ok(TypeAnswer::Type(submitted)) = typed.read_answer(feedback.answer) else {
            feedback.show_answer();
            feedback.reveal_text("principal", feedback.reference, &[]);
            let hint = "Give each name a type variable, and solve the equations again.";
            feedback.hint_or_reveal(hint, "The term does have a type.");
            return;
        };
        match &typed.reference {
            Ok(principal) => {
                let comparer = typed.comparer();
                differences::from_principal_type(&comparer, &submitted, principal, feedback);
                if !matches!(comparer.relate(&submitted, principal), Relation::TooSpecific(_)) {
                    refute(&typed.given, &submitted, feedback);
                }
            }
            Err(error) => {
                feedback.show_answer();
                point_at(&typed.given, error, "Look closely at", feedback);
            }
        }
    }
}

/// Points at the subterm that shows that the term does not have the claimed type.
fn refute(given: &GivenTerm, claim: &Scheme, feedback: &mut Feedback<'_>) {
    let problem = TypingProblem { claim: Some(claim), ..given.problem() };
    let Err(error) = problem.infer() else {
        if given.language.typing.equality.is_some() && claim.variables().is_empty() {
            feedback.reveal("Where nothing decides an overloaded operator, it takes its default type.");
        }
        return;
    };
    let text = &given.text.value;
    if feedback.may_reveal()
        && let Some(function) = function_fed_its_own_result(given, &error)
    {
        feedback.show_public("term", text, &[error.span]);
        feedback.reveal(format!(
            "{} is applied to its own result here, so its argument and result types are equal.",
            quote(function, text)
        ));
    } else if feedback.may_reveal() || error.span != given.term.span {
        point_at(given, &error, "Your type does not fit", feedback);
    } else {
        feedback.hint("Work out the type from the inside of the term outwards, and compare.");
    }
}

/// The inner `f`, if the error is at the `f x` of `f (f x)`.
fn function_fed_its_own_result(given: &GivenTerm, error: &TypeError) -> Option<Span> {
    let Site::Argument(outer) = error.site else { return None };
    let argument = given.term.subterms().find(|term| term.span == error.span)?;
    let (inner, arguments) = argument.spine();
    let text = &given.text.value;
    if arguments.len() == 1 && outer.of(text) == inner.span.of(text) { Some(inner.span) } else { None }
}

fn point_at(given: &GivenTerm, error: &TypeError, lead: &str, feedback: &mut Feedback<'_>) {
    if !feedback.gives_hints() || error.span == Span::default() {
        return;
    }
    let text = &given.text.value;
    feedback.show_public("term", text, &[error.span]);
    feedback.hint_or_reveal(format!("{lead} {}.", quote(error.span, text)), error.describe(text, &given.language));
}

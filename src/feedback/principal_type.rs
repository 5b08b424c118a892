//! Feedback on the type of a term.

use std::sync::Arc;

use super::assessment::Finding;
use super::diagnoses::Circumstance;
use super::{Feedback, applications, differences, refutation, weak_variables};
use crate::answer::types::{self, TypeAnswer};
use crate::base::Name;
use crate::compare::{Comparer, Relation};
use crate::infer::error::TypeError;
use crate::infer::given::GivenTerm;
use crate::syntax::Parse;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Scheme, Type};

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
        match (typed.read_answer(feedback.answer), &typed.reference) {
            (Ok(TypeAnswer::Type(submitted)), Ok(principal)) => {
                word_other_type(typed, &typed.comparer().validly_spelt(&submitted), principal, feedback);
            }
            (Ok(TypeAnswer::Type(submitted)), Err(error)) => {
                feedback.show_answer();
                refutation::word_untypable(typed, error, &submitted, feedback);
            }
            (_, Ok(principal)) => word_has_a_type(typed, principal, feedback),
            (_, Err(_)) => feedback.show_answer(),
        }
    }
}

fn word_has_a_type(typed: &TypedTerm, principal: &Scheme, feedback: &mut Feedback<'_>) {
    feedback.show_answer();
    feedback.reveal_text("principal", feedback.reference, &[]);
    let hint = "Give each name a type variable, and solve the equations again.";
    feedback.hint_or_reveal(hint, "The term does have a type.");
    if !feedback.may_reveal() {
        return;
    }
    if let Some(application) = typed.given.problem().application() {
        applications::reveal_steps(typed, &application, principal, &principal.variables(), feedback);
    }
    if let Some(sentence) = weak_variables::why_weak(principal) {
        feedback.reveal(sentence);
    }
}

fn word_other_type(typed: &TypedTerm, submitted: &Scheme, principal: &Scheme, feedback: &mut Feedback<'_>) {
    let comparer = typed.comparer();
    let renaming = comparer.renaming_for_showing(submitted, principal);
    let principal = principal.map(|ty| renaming.apply(ty));
    differences::from_principal_type(&comparer, submitted, &principal, feedback);
    if !feedback.gives_hints() {
        return;
    }
    feedback.circumstance = Circumstance::of_types(&submitted.body, &principal.body, &comparer);
    let taken = [submitted.variables(), principal.variables()].concat();

    let mut has_shown_steps = false;
    if feedback.may_reveal()
        && !have_one_shape(&submitted.body, &principal.body)
        && let Some(application) = typed.given.problem().application()
    {
        applications::reveal_steps(typed, &application, &principal, &taken, feedback);
        has_shown_steps = true;
    }

    let why_weak = weak_variables::why_weak(&principal);
    if !matches!(comparer.relate(submitted, &principal), Relation::TooSpecific(_)) {
        match typed.given.problem().refute(submitted) {
            // It would only say again that the application's type is not the submitted one.
            Some(error) if has_shown_steps && error.remark.is_none() => {}
            Some(error) => refutation::word_refuted(typed, *error, submitted, &taken, feedback),
            None if why_weak.is_none() && typed.given.language.typing.equality.is_some() => {
                feedback.reveal("Where nothing decides an overloaded operator, it takes its default type.");
            }
            None => {}
        }
    }
    for sentence in [why_weak, weak_variables::why_not_weak(submitted, &principal, &comparer)].into_iter().flatten() {
        feedback.reveal(sentence);
    }
}

/// Whether the types differ only in the names and the sorts of their variables.
fn have_one_shape(one: &Type, other: &Type) -> bool {
    with_numbered_variables(one) == with_numbered_variables(other)
}

fn with_numbered_variables(ty: &Type) -> Type {
    let mut numbering = Substitution::default();
    for (number, variable) in ty.variables().into_iter().enumerate() {
        numbering.bind(variable, Type::variable(number.to_string()));
    }
    numbering.apply(ty)
}

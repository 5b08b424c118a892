//! Points at the subterm that shows that a term does not have the submitted type, or has none at all.

use super::Feedback;
use super::principal_type::TypedTerm;
use crate::base::{Name, Span};
use crate::infer::TypingProblem;
use crate::infer::error::{Cause, Claimed, Site, TypeError, quote};
use crate::infer::given::GivenTerm;
use crate::syntax::terms::{Pattern, Term, TermKind};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Scheme, Type};

/// Words the error of a term that has no type.
pub fn word_untypable(typed: &TypedTerm, error: &TypeError, submitted: &Scheme, feedback: &mut Feedback<'_>) {
    let mut error = error.clone();
    rename_apart(typed, &mut error, Substitution::default(), &submitted.variables());
    point_at(&typed.given, &error, Claimed::Nothing, "Look closely at", feedback);
}

/// Words the error that the `submitted` type leads to. `taken` are all the variables that have been shown.
pub fn word_refuted(
    typed: &TypedTerm,
    mut error: TypeError,
    submitted: &Scheme,
    taken: &[Name],
    feedback: &mut Feedback<'_>,
) {
    let given = &typed.given;
    let text = &given.text.value;
    if !feedback.may_reveal() {
        if error.span == given.term.span {
            feedback.hint("Work out the type from the inside of the term outwards, and compare.");
        } else {
            point_at(given, &error, Claimed::Place, "Your type does not fit", feedback);
        }
        return;
    }
    if let Some(function) = parameter_fed_its_own_result(given, &error) {
        feedback.show_public("term", text, &[error.span]);
        feedback.reveal(format!(
            "{} is applied to its own result here, so its argument and result types are equal.",
            quote(function, text)
        ));
        return;
    }
    let own_names = names_of_true_type(typed, &error, submitted);
    let claimed = if own_names.is_some() { Claimed::Place } else { Claimed::Subterm };
    let mut renaming = own_names.unwrap_or_default();
    keep(&mut renaming, submitted.variables());
    rename_apart(typed, &mut error, renaming, taken);
    point_at(given, &error, claimed, "Your type does not fit", feedback);
}

/// If the subterm has the type that the error gives it whatever the answer is, the names that the variables of that
/// type have in the principal type as it is shown.
fn names_of_true_type(typed: &TypedTerm, error: &TypeError, submitted: &Scheme) -> Option<Substitution> {
    let Cause::Mismatch(mismatch) = &error.cause else { return Some(Substitution::default()) };
    let found = &mismatch.found.body;
    let comparer = typed.comparer();
    if submitted.variables().iter().any(|name| !typed.rigid.contains(name) && found.mentions(name)) {
        return None;
    }
    // A pattern's type is its own.
    if error.site == Site::Pattern {
        return Some(Substitution::default());
    }
    let inferred = TypingProblem { keeps_parts: true, ..typed.given.problem() }.infer().ok()?;
    let in_derivation = comparer.renaming_onto(found, inferred.subterms.get(&error.span)?)?;
    let as_shown = comparer.renaming_for_showing(submitted, &inferred.scheme);
    let mut renaming = Substitution::default();
    for (variable, ty) in in_derivation.bindings() {
        if ty.as_variable().is_some_and(|name| inferred.scheme.body.mentions(name)) {
            renaming.bind(variable.clone(), as_shown.apply(ty));
        }
    }
    Some(renaming)
}

/// Names the error's variables by the `renaming`, and keeps those that the term has written. The rest get new names.
fn rename_apart(typed: &TypedTerm, error: &mut TypeError, mut renaming: Substitution, taken: &[Name]) {
    let written = typed.given.term.annotation_variables();
    let taken = [taken, &written].concat();
    let mut from_annotations = error.variables();
    from_annotations
        .retain(|name| written.iter().any(|other| other.trim_end_matches('\'') == name.trim_end_matches('\'')));
    keep(&mut renaming, from_annotations);
    typed.comparer().name_the_rest(&mut renaming, &error.variables(), &taken);
    error.rename(&renaming);
}

fn keep(renaming: &mut Substitution, variables: Vec<Name>) {
    for variable in variables {
        renaming.bind(variable.clone(), Type::variable(variable));
    }
}

/// The inner `f`, if the error is at the `f x` of `f (f x)` and `f` is a parameter. Any other name may be polymorphic.
fn parameter_fed_its_own_result(given: &GivenTerm, error: &TypeError) -> Option<Span> {
    let Site::Argument(outer) = error.site else { return None };
    let argument = given.term.subterms().find(|term| term.span == error.span)?;
    let (inner, arguments) = argument.spine();
    let uses = given.term.uses();
    let binder_at = |span: Span| uses.iter().find(|found| found.span == span)?.binder;
    let binder = binder_at(inner.span)?;
    if arguments.len() != 1 || binder_at(outer) != Some(binder) {
        return None;
    }
    let functions = given.term.subterms().filter(|term| matches!(term.kind, TermKind::Lambda(..) | TermKind::Cases(_)));
    let is_a_parameter = functions.flat_map(Term::patterns).flat_map(Pattern::names).any(|(_, span)| span == binder);
    if is_a_parameter { Some(inner.span) } else { None }
}

fn point_at(given: &GivenTerm, error: &TypeError, claimed: Claimed, lead: &str, feedback: &mut Feedback<'_>) {
    if !feedback.gives_hints() || error.span == Span::default() {
        return;
    }
    let text = &given.text.value;
    feedback.show_public("term", text, &[error.span]);
    let hint = format!("{lead} {}.", quote(error.span, text));
    feedback.hint_or_reveal(hint, error.describe_under_claim(claimed, text, &given.language));
}

//! Words how a student's type differs from the reference.

use super::Feedback;
use crate::base::Name;
use crate::base::text::join;
use crate::compare::diff::{Diff, diff};
use crate::compare::{Comparer, Relation};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Scheme, Sort, Type};

/// Words how a submitted type differs from the principal type, which is the reference and so is hidden below `full`.
/// Its variables must have been brought into line with the student's.
pub fn from_principal_type(
    comparer: &Comparer<'_>,
    submitted: &Scheme,
    principal: &Scheme,
    feedback: &mut Feedback<'_>,
) {
    if !feedback.may_reveal() {
        feedback.show_answer();
        match comparer.relate(submitted, principal) {
            Relation::TooSpecific(_) => {
                feedback.hint("The term has this type, but also a more general one. Keep only what the term forces.");
            }
            Relation::TooGeneral(_) => feedback.hint("The term asks for more than your type says."),
            Relation::Same | Relation::Unrelated => {}
        }
        return;
    }
    let difference = Difference::new(comparer, submitted, principal);
    feedback.show_answer_as(&difference.diff.submitted.text, &difference.diff.submitted.marks);
    feedback.reveal_text("principal", &difference.diff.reference.text, &difference.diff.reference.marks);
    let mut sentence = difference.describe("the principal type");
    if let Relation::TooSpecific(substitution) = &difference.relation {
        if is_identity(substitution) {
            sentence.push_str(" Nothing in the term needs that.");
        } else {
            sentence.push_str(&format!(" Nothing in the term forces {}.", assumptions(comparer, substitution)));
        }
    }
    feedback.reveal(sentence);
}

/// Words how the type of a student's term differs from the one that the exercise asks for, which is public.
pub fn from_type_asked_for(comparer: &Comparer<'_>, found: &Scheme, asked_for: &Scheme, feedback: &mut Feedback<'_>) {
    if !feedback.gives_hints() {
        return;
    }
    let difference = Difference::new(comparer, found, asked_for);
    feedback.show_public("its type", &difference.diff.submitted.text, &difference.diff.submitted.marks);
    feedback.show_public("asked for", &difference.diff.reference.text, &difference.diff.reference.marks);
    feedback.hint(difference.describe("the type asked for"));
}

/// Two types whose variables have been brought into line.
struct Difference<'a> {
    comparer: &'a Comparer<'a>,
    submitted: &'a Scheme,
    reference: &'a Scheme,
    relation: Relation,
    diff: Diff,
}

impl<'a> Difference<'a> {
    fn new(comparer: &'a Comparer<'a>, submitted: &'a Scheme, reference: &'a Scheme) -> Difference<'a> {
        let relation = comparer.relate(submitted, reference);
        let mut diff = diff(submitted, reference, &comparer.language.notation);
        // The marks under a too specific type say it all; its counterparts are just variables.
        if matches!(relation, Relation::TooSpecific(_)) {
            diff.reference.marks.clear();
        }
        Difference { comparer, submitted, reference, relation, diff }
    }

    /// How the two are related. `name` is what the reference is called.
    fn describe(&self, name: &str) -> String {
        match &self.relation {
            Relation::TooSpecific(substitution) if is_identity(substitution) => {
                let added = self.extra_predicates(self.submitted, self.reference, substitution);
                format!("Yours is {name} with {added} added.")
            }
            Relation::TooSpecific(substitution) => {
                format!("Yours is {name} with {}.", bindings(self.comparer, substitution))
            }
            Relation::TooGeneral(substitution) if is_identity(substitution) => {
                format!("Yours lacks {}.", self.extra_predicates(self.reference, self.submitted, substitution))
            }
            Relation::TooGeneral(substitution) => {
                format!("Yours becomes {name} only with {}.", bindings(self.comparer, substitution))
            }
            Relation::Same | Relation::Unrelated => {
                let Some((submitted, reference)) = &self.diff.parting else {
                    return "The constraints differ.".to_owned();
                };
                let notation = &self.comparer.language.notation;
                format!(
                    "They part where yours has {} and {name} has {}.",
                    notation.ty(submitted),
                    notation.ty(reference)
                )
            }
        }
    }

    /// The constraints of `specific` that do not follow from those of `general`.
    fn extra_predicates(&self, specific: &Scheme, general: &Scheme, substitution: &Substitution) -> String {
        let language = self.comparer.language;
        let granted = general.map(|ty| substitution.apply(ty)).predicates;
        let extra = specific.predicates.iter().filter(|predicate| !language.classes.entails(&granted, predicate));
        join(extra.map(|predicate| language.notation.predicate(predicate)), " and ")
    }
}

fn is_identity(substitution: &Substitution) -> bool {
    substitution.essential().bindings().is_empty()
}

/// `a := τ, b := σ`
pub fn bindings(comparer: &Comparer<'_>, substitution: &Substitution) -> String {
    let mut bindings = Vec::new();
    for (variable, ty) in substitution.essential().bindings() {
        bindings.push(format!("{variable} := {}", comparer.language.notation.ty(ty)));
    }
    bindings.join(", ")
}

/// What a too specific type assumes.
fn assumptions(comparer: &Comparer<'_>, substitution: &Substitution) -> String {
    let mut assumptions = Vec::new();
    for (variable, ty) in substitution.essential().bindings() {
        assumptions.push(assumption(comparer, variable, ty));
    }
    assumptions.dedup();
    assumptions.join(" or ")
}

fn assumption(comparer: &Comparer<'_>, variable: &Name, ty: &Type) -> String {
    let Some(other) = ty.as_variable() else { return comparer.language.notation.ty(ty) };
    let changes_sort = Sort::of(other) != Sort::of(variable);
    match Sort::of(other) {
        Sort::Equality if changes_sort => "an equality type".to_owned(),
        Sort::Weak if changes_sort => "a weak variable".to_owned(),
        Sort::Ordinary | Sort::Equality | Sort::Weak => format!("{variable} to equal {other}"),
    }
}

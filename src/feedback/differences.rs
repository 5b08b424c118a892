//! Words how a student's type differs from the one that was wanted.

use crate::base::Name;
use crate::base::text::join;
use crate::compare::diff::diff;
use crate::compare::{Comparer, Relation};
use crate::feedback::{Feedback, FeedbackLevel};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Predicate, Scheme, Sort, Type};

/// What the two types are called.
pub struct Roles {
    pub label: &'static str,
    pub wanted_label: &'static str,
    pub wanted: &'static str,
    /// Whether the student has been told the wanted type, so that showing it gives nothing away.
    pub is_public: bool,
}

pub const PRINCIPAL: Roles =
    Roles { label: "yours", wanted_label: "principal", wanted: "the principal type", is_public: false };

/// Shows both types with their differences underlined, and says how they are related.
pub fn word(
    comparer: &Comparer<'_>,
    submitted: &Scheme,
    wanted: &Scheme,
    roles: &Roles,
    feedback: &mut Feedback<'_>,
) -> Relation {
    let notation = &comparer.language.notation;
    if feedback.level < if roles.is_public { FeedbackLevel::Hint } else { FeedbackLevel::Full } {
        let relation = comparer.relate(submitted, wanted);
        if !roles.is_public {
            feedback.yours(&[]);
        }
        match relation {
            Relation::TooSpecific(_) => {
                feedback.hint("The term has this type, but also a more general one. Keep only what the term forces.")
            }
            Relation::TooGeneral(_) => feedback.hint("The term asks for more than your type says."),
            Relation::Same | Relation::Unrelated => {}
        }
        return relation;
    }
    let renaming = if roles.is_public { Substitution::default() } else { comparer.renaming_into(submitted, wanted) };
    let wanted = wanted.map(|ty| renaming.apply(ty));
    let (difference, relation) = (diff(submitted, &wanted, notation), comparer.relate(submitted, &wanted));
    feedback.show(roles.label, &difference.submitted.text, &difference.submitted.marks);
    // The marks under a too specific type say it all; its counterparts are just variables.
    let marks = if matches!(relation, Relation::TooSpecific(_)) { &[][..] } else { &difference.reference.marks };
    match roles.is_public {
        true => feedback.show(roles.wanted_label, &difference.reference.text, marks),
        false => feedback.reveal(roles.wanted_label, &difference.reference.text, marks),
    }
    let name = roles.wanted;
    let lacking = |has: &Scheme, lacks: &Scheme, substitution: &Substitution| {
        let granted = lacks.map(|ty| substitution.apply(ty)).predicates;
        let extra: Vec<&Predicate> =
            has.predicates.iter().filter(|p| !comparer.language.classes.entails(&granted, p)).collect();
        join(extra.into_iter().map(|predicate| notation.predicate(predicate)), " and ")
    };
    feedback.hint(match (&relation, &difference.parting) {
        (Relation::TooSpecific(substitution), _) if substitution.essential().bindings().is_empty() => {
            format!(
                "Yours is {name} with {} added. Nothing in the term needs that.",
                lacking(submitted, &wanted, substitution)
            )
        }
        (Relation::TooSpecific(substitution), _) if roles.is_public => {
            format!("Yours is {name} with {}.", bindings(comparer, substitution))
        }
        (Relation::TooSpecific(substitution), _) => {
            format!(
                "Yours is {name} with {}. Nothing in the term forces {}.",
                bindings(comparer, substitution),
                forced(comparer, substitution)
            )
        }
        (Relation::TooGeneral(substitution), _) if substitution.essential().bindings().is_empty() => {
            format!("Yours lacks {}.", lacking(&wanted, submitted, substitution))
        }
        (Relation::TooGeneral(substitution), _) => {
            format!("Yours becomes {name} only with {}.", bindings(comparer, substitution))
        }
        (_, Some((theirs, ours))) => {
            format!("They part where yours has {} and {name} has {}.", notation.ty(theirs), notation.ty(ours))
        }
        (_, None) => "The constraints differ.".to_owned(),
    });
    relation
}

pub fn bindings(comparer: &Comparer<'_>, substitution: &Substitution) -> String {
    let binding = |(variable, ty): &(Name, Type)| format!("{variable} := {}", comparer.language.notation.ty(ty));
    join(substitution.essential().bindings().iter().map(binding), ", ")
}

/// What a too specific type assumes.
fn forced(comparer: &Comparer<'_>, substitution: &Substitution) -> String {
    let assumption = |(variable, ty): &(Name, Type)| match ty.as_variable().map(|name| (name, Sort::of(name))) {
        Some((_, Sort::Equality)) if Sort::of(variable) != Sort::Equality => "an equality type".to_owned(),
        Some((_, Sort::Weak)) if Sort::of(variable) != Sort::Weak => "a weak variable".to_owned(),
        Some((name, _)) => format!("{variable} to equal {name}"),
        None => comparer.language.notation.ty(ty),
    };
    let mut assumptions: Vec<String> = substitution.essential().bindings().iter().map(assumption).collect();
    assumptions.dedup();
    join(assumptions, " or ")
}

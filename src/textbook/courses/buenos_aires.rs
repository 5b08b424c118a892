//! Buenos Aires: rectify, annotate, generate constraints with I, and unify by Martelli-Montanari.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{EquationOrder, Rules};
use crate::base::{Name, Span};
use crate::language::Language;
use crate::syntax::terms::{Term, TermKind};
use crate::syntax::types::{Context, Equation, Sort, Type};
use crate::textbook::derivation::Construct;
use crate::textbook::names_in_use;
use crate::textbook::unification::{Move, Rule};

pub static RULES: Rules = Rules { name: rule_name, order: EquationOrder::OwnFirst, special: |_, _| None };

/// The ten cases of I, by their numbers in the notes. A λ is annotated before I sees it.
fn rule_name(construct: &Construct) -> Option<&'static str> {
    let number = match construct {
        Construct::Truth(true) => "1",
        Construct::Truth(false) => "2",
        Construct::Variable => "3",
        Construct::If => "4",
        Construct::Application => "5",
        Construct::Abstraction { .. } => "6",
        Construct::Numeral => "7",
        Construct::Constant(name, 0) if name == "zero" => "7",
        Construct::Constant(name, 1) if name == "succ" => "8",
        Construct::Constant(name, 1) if name == "pred" => "9",
        Construct::Constant(name, 1) if name == "isZero" => "10",
        _ => return None,
    };
    Some(number)
}

/// Any order is legal. Decomposing only when nothing else applies gives the three runs that the notes print.
pub fn martelli_montanari(equations: &[Equation]) -> Move {
    let index = equations.iter().position(|equation| Rule::for_equation(equation) != Rule::Decompose).unwrap_or(0);
    Move { rule: Rule::for_equation(&equations[index]), index, appends: false }
}

/// The binders whose names repeat an earlier binder's or equal a free name.
pub fn unrectified(term: &Term) -> Vec<(&Name, Span)> {
    let mut seen: FxHashSet<&Name> = term.free_names().iter().map(|free| free.name).collect();
    let mut repeated = Vec::new();
    for (name, binder) in term.bound_names() {
        if !seen.insert(name) {
            repeated.push((name, binder));
        }
    }
    repeated
}

/// The term with a new name for each [`unrectified`] binder.
pub fn rectify(term: &Term, language: &Language) -> Term {
    let mut taken: FxHashSet<Name> = term.uses().iter().map(|found| found.name.clone()).collect();
    for (name, _) in term.bound_names() {
        taken.insert(name.clone());
    }
    let mut renaming = FxHashMap::default();
    for (name, binder) in unrectified(term) {
        let new_name = unused_name_like(name, &taken, language);
        taken.insert(new_name.clone());
        renaming.insert(binder, new_name);
    }
    term.rename_bound(&renaming)
}

/// For `x` or `x7`, the first of `x1`, `x2`, … that means nothing yet.
fn unused_name_like(name: &str, taken: &FxHashSet<Name>, language: &Language) -> Name {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let mut number = 1;
    loop {
        let candidate = Name::from(format!("{stem}{number}"));
        if !taken.contains(&candidate) && !language.defines(&candidate) {
            return candidate;
        }
        number += 1;
    }
}

/// Γ₀ and M₀: a fresh unknown for each free name that `given` lacks, and for each λ that has no annotation.
pub fn annotate(term: &Term, given: &Context, language: &Language) -> (Context, Term) {
    let mut next_name = language.notation.fresh_variables(&names_in_use(term, given));
    let mut fresh = || Type::variable(next_name(Sort::Ordinary));
    let mut context = given.clone();
    for free in term.free_names() {
        if !language.defines(free.name) && !given.contains(free.name) {
            context.assume(free.name.clone(), fresh().into());
        }
    }
    let mut unknowns = FxHashMap::default();
    for (binder, is_annotated) in lambda_binders(term) {
        if !is_annotated {
            unknowns.insert(binder, fresh());
        }
    }
    (context, with_annotations(term, |binder| unknowns.get(&binder).cloned()))
}

/// Where each λ binds a plain name, and whether that has an annotation.
pub fn lambda_binders(term: &Term) -> Vec<(Span, bool)> {
    let mut binders = Vec::new();
    for subterm in term.subterms() {
        if let TermKind::Lambda(pattern, _) = &subterm.kind
            && pattern.as_name().is_some()
        {
            binders.push((pattern.span, pattern.annotation().is_some()));
        }
    }
    binders
}

/// The term with the annotation of each λ set to what `type_at` gives for its binder.
pub fn with_annotations(term: &Term, type_at: impl Fn(Span) -> Option<Type>) -> Term {
    let mut annotated = term.clone();
    annotated.rewrite(&mut |subterm| annotate_lambda(subterm, &type_at));
    annotated
}

fn annotate_lambda(term: &mut Term, type_at: &impl Fn(Span) -> Option<Type>) {
    if let TermKind::Lambda(pattern, _) = &mut term.kind
        && pattern.as_name().is_some()
        && let Some(ty) = type_at(pattern.span)
    {
        *pattern = pattern.without_annotation().clone().typed(ty);
    }
}

//! Buenos Aires: rectify, annotate, generate constraints with I, and unify by Martelli-Montanari.

use rustc_hash::{FxHashMap, FxHashSet};

use super::constraints::{Construct, Rules};
use super::names_in_use;
use super::unification::{Move, Rule};
use crate::base::{Name, Span};
use crate::language::Language;
use crate::syntax::terms::{PatternKind, Term, TermKind};
use crate::syntax::types::Context;
use crate::syntax::types::{Equation, Sort, Type};

/// The ten cases of I, by their numbers in the notes. A λ is annotated before I sees it.
pub static RULES: Rules = Rules {
    name: |construct| {
        Some(match construct {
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
        })
    },
    own_first: true,
    special: |_, _| None,
};

/// Any order is legal. Decomposing only when nothing else applies gives the three runs that the notes print.
pub fn martelli_montanari(equations: &[Equation]) -> Move {
    let index = equations.iter().position(|equation| Rule::for_equation(equation) != Rule::Decompose).unwrap_or(0);
    Move { rule: Rule::for_equation(&equations[index]), index, appends: false }
}

/// The binders whose names repeat an earlier binder's or equal a free name.
pub fn unrectified(term: &Term) -> Vec<(&Name, Span)> {
    let mut seen: FxHashSet<&Name> = term.free_names().iter().map(|free| free.name).collect();
    term.bound_names().into_iter().filter(|(name, _)| !seen.insert(name)).collect()
}

pub fn rectify(term: &Term, language: &Language) -> Term {
    let mut taken: FxHashSet<Name> = term
        .uses()
        .iter()
        .map(|found| found.name)
        .chain(term.bound_names().iter().map(|(name, _)| *name))
        .cloned()
        .collect();
    let mut renaming = FxHashMap::default();
    for (name, binder) in unrectified(term) {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let candidates = (1..).map(|number| Name::from(format!("{stem}{number}")));
        renaming.extend(
            candidates
                .filter(|new| !language.defines(new))
                .find(|new| taken.insert(new.clone()))
                .map(|new| (binder, new)),
        );
    }
    term.rename_bound(&renaming)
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
    let unknowns: FxHashMap<Span, Type> = lambda_binders(term)
        .into_iter()
        .filter(|(_, is_annotated)| !is_annotated)
        .map(|(at, _)| (at, fresh()))
        .collect();
    (context, with_annotations(term, |binder| unknowns.get(&binder).cloned()))
}

/// Where each λ binds a plain name, and whether that has an annotation.
pub fn lambda_binders(term: &Term) -> Vec<(Span, bool)> {
    let binder = |term: &Term| match &term.kind {
        TermKind::Lambda(pattern, _) if pattern.as_name().is_some() => {
            Some((pattern.span, pattern.annotation().is_some()))
        }
        _ => None,
    };
    term.subterms().filter_map(binder).collect()
}

/// The term with the annotation of each λ set to what `ty` gives for its binder.
pub fn with_annotations(term: &Term, ty: impl Fn(Span) -> Option<Type>) -> Term {
    let mut annotated = term.clone();
    annotated.rewrite(&mut |term| {
        if let TermKind::Lambda(pattern, _) = &mut term.kind
            && let (PatternKind::Name(_), Some(ty)) = (&pattern.without_annotation().kind, ty(pattern.span))
        {
            *pattern = pattern.without_annotation().clone().typed(ty);
        }
    });
    annotated
}

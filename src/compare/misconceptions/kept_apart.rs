//! The misconception that leaves two variables apart although an application makes them equal.
//!
//! A *split* is the reference with a new variable at some of the occurrences of one of its own.

use super::rearranged::small_reference;
use super::{Case, Prediction, is_a_blind_guess};
use crate::base::Name;
use crate::compare::Comparer;
use crate::infer::Application;
use crate::infer::error::Site;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Head, Scheme, Sort, Type};

/// The splits of a variable double with each occurrence, and each split is tried against the term.
const MOST_OCCURRENCES: usize = 7;
const MOST_SPLITS: usize = 96;

/// The splits that an application rules out.
pub struct Splits {
    bodies: Vec<Scheme>,
    reference: Scheme,
}

impl Splits {
    /// Either of the two variables may have the constraints, as long as they are the reference's once the two are one.
    pub fn contains(&self, submitted: &Scheme, comparer: &Comparer<'_>) -> bool {
        let body = Scheme::from(submitted.body.clone());
        if !self.bodies.iter().any(|split| comparer.same(&body, split)) {
            return false;
        }
        let Some(merging) = comparer.instance(&body, &self.reference) else { return false };
        comparer.same(&submitted.map(|ty| merging.apply(ty)), &self.reference)
    }
}

/// `(b → c) → (a → d) → a → c` for `λf g x. f (g x)`
pub fn variables_kept_apart(case: &Case<'_>) -> Vec<Prediction> {
    let Some(reference) = small_reference(case) else { return Vec::new() };
    let application = case.problem.application();
    let mut bodies = Vec::new();
    for split in splits(reference, &case.comparer) {
        if is_a_blind_guess(&split) {
            continue;
        }
        let Some(error) = case.problem.refute(&split) else { continue };
        let fails_at_an_argument = matches!(error.site, Site::Argument(_) | Site::InArgument(_));
        if fails_at_an_argument || application.as_ref().is_some_and(|steps| stops_short(&split, steps, &case.comparer))
        {
            bodies.push(split.body.into());
        }
    }
    if bodies.is_empty() {
        return Vec::new();
    }
    vec![Prediction::Split(Splits { bodies, reference: reference.clone() })]
}

/// Whether the split suits the function alone or an argument alone, so that only applying one to the other rules it out.
fn stops_short(split: &Scheme, application: &Application, comparer: &Comparer<'_>) -> bool {
    if let Some(promised) = &application.promised
        && promised.as_variable().is_none()
        && comparer.has_instance(promised, &split.body)
    {
        return true;
    }
    let body = Scheme::from(split.body.clone());
    application.arguments.iter().any(|argument| comparer.same(&argument.found.body.clone().into(), &body))
}

/// The first few splits. The new variable has the constraints of the old one.
fn splits(reference: &Scheme, comparer: &Comparer<'_>) -> Vec<Scheme> {
    let variables = reference.variables();
    let mut fresh = comparer.language.notation.fresh_variables(&[&variables[..], comparer.rigid].concat());
    let mut splits = Vec::new();
    for variable in variables {
        let head = Head::Variable(variable.clone());
        let occurrences = reference.body.subtrees().filter(|subtree| subtree.head == head).count();
        if comparer.rigid.contains(&variable) || !(2..=MOST_OCCURRENCES).contains(&occurrences) {
            continue;
        }
        let new = fresh(Sort::of(&variable));
        let renaming = Substitution::single(variable, Type::variable(new.clone()));
        let mut predicates = reference.predicates.clone();
        predicates.extend(reference.map(|ty| renaming.apply(ty)).predicates);
        // The last occurrence always keeps the old variable, or each split would come twice.
        for mut chosen in 1..1_u32 << (occurrences - 1) {
            let mut body = reference.body.clone();
            replace_chosen(&mut body, &head, &new, &mut chosen);
            splits.push(Scheme { bound: Vec::new(), predicates: predicates.clone(), body });
            if splits.len() == MOST_SPLITS {
                return splits;
            }
        }
    }
    splits
}

/// Each occurrence of `old` uses up the lowest bit of `chosen`, and is replaced if that is set.
fn replace_chosen(ty: &mut Type, old: &Head, new: &Name, chosen: &mut u32) {
    if ty.head == *old {
        if *chosen % 2 == 1 {
            ty.head = Head::Variable(new.clone());
        }
        *chosen /= 2;
    }
    for argument in &mut ty.arguments {
        replace_chosen(argument, old, new, chosen);
    }
}

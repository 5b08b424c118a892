//! How a submitted type relates to the reference, where they differ, and what misconception would explain it.
//!
//! Nothing here knows of points.

pub mod constraint_sets;
pub mod diff;
pub mod embedding;
mod instance;
pub mod misconceptions;
mod naming;
pub mod resemblance;
pub mod slips;
#[cfg(test)]
mod tests;

use crate::base::Name;
use crate::language::Language;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Scheme, Sort, Type};

#[derive(Clone, Debug)]
pub enum Relation {
    /// Equal under a renaming that is one-to-one both ways.
    Same,
    /// The submitted type is what this substitution makes of the reference.
    TooSpecific(Substitution),
    /// The reference is what this substitution makes of the submitted type.
    TooGeneral(Substitution),
    Unrelated,
}

/// Compares types of one language. Each side's variables are its own, except the `rigid` ones, which are shared.
#[derive(Clone, Copy)]
pub struct Comparer<'a> {
    pub language: &'a Language,
    pub rigid: &'a [Name],
}

impl<'a> Comparer<'a> {
    pub fn new(language: &'a Language) -> Comparer<'a> {
        Comparer { language, rigid: &[] }
    }

    /// Two types that are instances of each other differ only by a renaming.
    pub fn relate(&self, submitted: &Scheme, reference: &Scheme) -> Relation {
        match (self.instance(reference, submitted), self.instance(submitted, reference)) {
            (Some(_), Some(_)) => Relation::Same,
            (Some(substitution), None) => Relation::TooSpecific(substitution),
            (None, Some(substitution)) => Relation::TooGeneral(substitution),
            (None, None) => Relation::Unrelated,
        }
    }

    /// Relates two rows of types under one renaming.
    pub fn relate_all(&self, submitted: Vec<Type>, reference: Vec<Type>) -> Relation {
        self.relate(&Type::tuple(submitted).into(), &Type::tuple(reference).into())
    }

    pub fn same(&self, one: &Scheme, other: &Scheme) -> bool {
        self.instance(one, other).is_some() && self.instance(other, one).is_some()
    }

    /// The scheme with the course's own variable names in order of appearance, and its constraints in a fixed order.
    pub fn canonical(&self, scheme: &Scheme) -> Scheme {
        let mut fresh = self.language.notation.fresh_variables(self.rigid);
        let mut renaming = Substitution::default();
        for variable in scheme.variables() {
            if !self.rigid.contains(&variable) {
                let name = fresh(Sort::of(&variable));
                renaming.bind(variable, Type::variable(name));
            }
        }
        let mut renamed = scheme.map(|ty| renaming.apply(ty));
        renamed.predicates.sort();
        let predicates = self.language.classes.simplify(&renamed.predicates);
        Scheme { bound: Vec::new(), predicates, body: renamed.body }
    }
}

impl Relation {
    /// Whether a too general type says too little to earn anything: it is a bare variable, or lacks the reference's shape.
    pub fn is_vague(&self, submitted: &Type) -> bool {
        let Relation::TooGeneral(substitution) = self else { return false };
        submitted.as_variable().is_some() || substitution.bindings().iter().any(|(_, ty)| !ty.arguments.is_empty())
    }
}

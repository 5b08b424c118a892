//! How a submitted type relates to the reference, where they differ, and what misconception would explain it.
//!
//! Nothing here knows of points.

pub mod constraint_sets;
pub mod diff;
pub mod misconceptions;
mod misinferred;
mod rearranged;

use crate::base::Name;
use crate::language::Language;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Head, Predicate, Scheme, Sort, Type};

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

    /// The substitution that turns `general` into `specific`, if the latter's constraints cover the former's.
    pub fn instance(&self, general: &Scheme, specific: &Scheme) -> Option<Substitution> {
        let mut substitution = Substitution::default();
        if !self.matches(&general.body, &specific.body, &mut substitution) {
            return None;
        }
        let classes = &self.language.classes;
        let reduced = |p: &Predicate| classes.reduce(&p.class, &p.subject).unwrap_or_else(|| vec![p.clone()]);
        let given: Vec<Predicate> = specific.predicates.iter().flat_map(reduced).collect();
        let follows = |p: &Predicate| {
            p.subject
                .variables()
                .iter()
                .all(|variable| self.rigid.contains(variable) || substitution.get(variable).is_some())
                && classes
                    .entails(&given, &Predicate { class: p.class.clone(), subject: substitution.apply(&p.subject) })
        };
        general.predicates.iter().all(follows).then_some(substitution)
    }

    fn matches(&self, pattern: &Type, target: &Type, substitution: &mut Substitution) -> bool {
        let Some(own) = target.arguments.len().checked_sub(pattern.arguments.len()) else { return false };
        let (kept, passed) = target.arguments.split_at(own);
        let heads_fit = match &pattern.head {
            Head::Variable(variable) if !self.rigid.contains(variable) => match substitution.get(variable) {
                Some(bound) => bound.head == target.head && bound.arguments == kept,
                None => {
                    let bound = Type::new(target.head.clone(), kept.to_vec());
                    let fits = self.has_sort(&bound, Sort::of(variable));
                    substitution.bind(variable.clone(), bound);
                    fits
                }
            },
            head => *head == target.head && kept.is_empty(),
        };
        heads_fit
            && pattern.arguments.iter().zip(passed).all(|(pattern, target)| self.matches(pattern, target, substitution))
    }

    fn has_sort(&self, ty: &Type, sort: Sort) -> bool {
        let all_are = |ty: &Type| {
            ty.variables().iter().all(|name| Sort::of(name) == sort || sort == Sort::Weak && self.rigid.contains(name))
        };
        match (sort, &self.language.typing.equality) {
            (Sort::Ordinary, _) => true,
            (Sort::Equality, Some(class)) => {
                self.language.classes.reduce(class, ty).is_some_and(|rest| rest.iter().all(|p| all_are(&p.subject)))
            }
            (Sort::Equality, None) | (Sort::Weak, _) => all_are(ty),
        }
    }

    /// The scheme with the course's own variable names in order of appearance, and its constraints in a fixed order.
    pub fn canonical(&self, scheme: &Scheme) -> Scheme {
        let mut fresh = self.language.notation.fresh_variables(self.rigid);
        let own = scheme.variables().into_iter().filter(|variable| !self.rigid.contains(variable));
        let renaming: Substitution =
            own.map(|variable| (variable.clone(), Type::variable(fresh(Sort::of(&variable))))).collect();
        let mut renamed = scheme.map(|ty| renaming.apply(ty));
        renamed.predicates.sort();
        Scheme {
            bound: Vec::new(),
            predicates: self.language.classes.simplify(&renamed.predicates),
            body: renamed.body,
        }
    }
}

impl Relation {
    /// Whether a too general type says too little to earn anything: it is a bare variable, or lacks the reference's shape.
    pub fn is_vague(&self, submitted: &Type) -> bool {
        let Relation::TooGeneral(substitution) = self else { return false };
        submitted.as_variable().is_some() || substitution.bindings().iter().any(|(_, ty)| !ty.arguments.is_empty())
    }
}

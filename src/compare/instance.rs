//! Whether one type is an instance of another, by matching: only the general type's variables may be replaced.

use super::Comparer;
use crate::base::Name;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Head, Predicate, Scheme, Sort, Type};

impl Comparer<'_> {
    /// The substitution that turns `general` into `specific`, if the latter's constraints cover the former's.
    pub fn instance(&self, general: &Scheme, specific: &Scheme) -> Option<Substitution> {
        let mut substitution = Substitution::default();
        if !self.matches(&general.body, &specific.body, &mut substitution) {
            return None;
        }
        let given = self.reduced(&specific.predicates);
        for predicate in &general.predicates {
            if !self.follows_from(&given, predicate, &substitution) {
                return None;
            }
        }
        Some(substitution)
    }

    /// Whether some substitution turns `general` into `specific`, with no regard to classes.
    pub fn has_instance(&self, general: &Type, specific: &Type) -> bool {
        self.matches(general, specific, &mut Substitution::default())
    }

    /// Extends the substitution so that it turns `general` into `specific`, if it can be.
    pub fn matches(&self, general: &Type, specific: &Type, substitution: &mut Substitution) -> bool {
        // When `f a` matches `Either e b`, the head `f` stands for `Either e`, and only `b` is left for `a`.
        let Some(surplus) = specific.arguments.len().checked_sub(general.arguments.len()) else { return false };
        let (head_arguments, arguments) = specific.arguments.split_at(surplus);
        let heads_match = match &general.head {
            Head::Variable(variable) if !self.rigid.contains(variable) => {
                self.matches_variable(variable, &specific.head, head_arguments, substitution)
            }
            head => *head == specific.head && head_arguments.is_empty(),
        };
        if !heads_match {
            return false;
        }
        for (general, specific) in general.arguments.iter().zip(arguments) {
            if !self.matches(general, specific, substitution) {
                return false;
            }
        }
        true
    }

    /// Lets `variable` stand for `head` applied to `arguments`, unless it stands for another type or its sort forbids.
    fn matches_variable(
        &self,
        variable: &Name,
        head: &Head,
        arguments: &[Type],
        substitution: &mut Substitution,
    ) -> bool {
        if let Some(bound) = substitution.get(variable) {
            return bound.head == *head && bound.arguments == arguments;
        }
        let ty = Type::new(head.clone(), arguments.to_vec());
        if !self.has_sort(&ty, Sort::of(variable)) {
            return false;
        }
        substitution.bind(variable.clone(), ty);
        true
    }

    /// Whether a variable of this sort may stand for the type.
    fn has_sort(&self, ty: &Type, sort: Sort) -> bool {
        match sort {
            Sort::Ordinary => true,
            Sort::Equality => self.admits_equality(ty),
            Sort::Weak => ty.variables().iter().all(|name| Sort::of(name) == Sort::Weak || self.rigid.contains(name)),
        }
    }

    fn admits_equality(&self, ty: &Type) -> bool {
        let Some(class) = &self.language.typing.equality else { return has_only_equality_variables(ty) };
        let Some(conditions) = self.language.classes.reduce(class, ty) else { return false };
        conditions.iter().all(|condition| has_only_equality_variables(&condition.subject))
    }

    /// The predicates taken apart by the instances, so that `Eq [a]` is `Eq a`. One with no instance stays as it is.
    fn reduced(&self, predicates: &[Predicate]) -> Vec<Predicate> {
        let mut reduced = Vec::new();
        for predicate in predicates {
            match self.language.classes.reduce(&predicate.class, &predicate.subject) {
                Some(conditions) => reduced.extend(conditions),
                None => reduced.push(predicate.clone()),
            }
        }
        reduced
    }

    /// Whether a predicate of the general type, after the substitution, follows from those that are `given`.
    fn follows_from(&self, given: &[Predicate], predicate: &Predicate, substitution: &Substitution) -> bool {
        for variable in predicate.subject.variables() {
            // A variable that is not in the type's body has no counterpart on the other side.
            if !self.rigid.contains(&variable) && substitution.get(&variable).is_none() {
                return false;
            }
        }
        let required = Predicate { class: predicate.class.clone(), subject: substitution.apply(&predicate.subject) };
        self.language.classes.entails(given, &required)
    }
}

fn has_only_equality_variables(ty: &Type) -> bool {
    ty.variables().iter().all(|name| Sort::of(name) == Sort::Equality)
}

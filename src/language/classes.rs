//! Classes of types: Haskell's, and Standard ML's equality types and overloading, which work the same way.

use rustc_hash::FxHashMap;
use serde::Deserialize;

use crate::base::Name;
use crate::syntax::types::{Head, Predicate, Type};

#[derive(Clone, Debug, Default)]
pub struct Classes(FxHashMap<Name, Class>);

#[derive(Clone, Debug, Default)]
pub struct Class {
    pub superclasses: Vec<Name>,
    /// A variable with this constraint, and nothing else to decide it, may take a default type.
    pub defaulting: bool,
    /// A variable with this constraint is never generalised.
    pub overloading: bool,
    /// What a variable with this constraint is usually called.
    pub letter: Option<Name>,
    /// A tuple is an instance when its parts are.
    has_tuples: bool,
    instances: FxHashMap<Head, Needs>,
}

/// The conditions of an instance: for each argument of its constructor, the class that it must be in, if any.
pub type Needs = Vec<Option<Name>>;

/// A `[[class]]` table of a dialect's file. In `instances`, `Either * _, Int` means that `Either a b` is one when `a`
/// is, and that `Int` is. Another class's name may stand in place of `*`.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ClassFile {
    pub name: Name,
    superclasses: Vec<Name>,
    defaulting: bool,
    overloading: bool,
    letter: Option<Name>,
    tuples: bool,
    instances: String,
}

/// The constructor that a dialect's file writes as `word`.
pub fn head_named(word: &str) -> Head {
    match word {
        "[]" | "list" => Head::List,
        "()" => Head::Tuple(0),
        "(,)" => Head::Tuple(2),
        "(,,)" => Head::Tuple(3),
        "(->)" => Head::Arrow,
        name => Head::Named(name.into()),
    }
}

impl ClassFile {
    fn to_class(&self) -> Class {
        let mut instances = FxHashMap::default();
        for instance in self.instances.split(", ") {
            let mut words = instance.split_whitespace();
            let Some(constructor) = words.next() else { continue };
            let needs = words.map(|word| self.need(word)).collect();
            instances.insert(head_named(constructor), needs);
        }
        Class {
            superclasses: self.superclasses.clone(),
            defaulting: self.defaulting,
            overloading: self.overloading,
            letter: self.letter.clone(),
            has_tuples: self.tuples,
            instances,
        }
    }

    /// The class that an argument must be in, when `instances` writes it as `word`.
    fn need(&self, word: &str) -> Option<Name> {
        match word {
            "_" => None,
            "*" => Some(self.name.clone()),
            other_class => Some(other_class.into()),
        }
    }
}

impl Classes {
    pub fn from_files(files: &[ClassFile]) -> Classes {
        Classes(files.iter().map(|file| (file.name.clone(), file.to_class())).collect())
    }

    pub fn get(&self, class: &str) -> Option<&Class> {
        self.0.get(class)
    }

    pub fn set_instance(&mut self, class: &str, head: Head, needs: Needs) {
        if let Some(class) = self.0.get_mut(class) {
            class.instances.insert(head, needs);
        }
    }

    pub fn remove_instance(&mut self, class: &str, head: &Head) {
        if let Some(class) = self.0.get_mut(class) {
            class.instances.remove(head);
        }
    }

    /// Forgets the instances of a type that is being declared anew.
    pub fn forget(&mut self, head: &Head) {
        for class in self.0.values_mut() {
            class.instances.remove(head);
        }
    }

    /// What the arguments of `head` must be in for it to be in `class`, or nothing if it never is.
    pub fn instance(&self, class: &Name, head: &Head) -> Option<Needs> {
        let found = self.get(class)?;
        if let Head::Tuple(width) = head
            && found.has_tuples
        {
            return Some(vec![Some(class.clone()); *width]);
        }
        found.instances.get(head).cloned()
    }

    /// The classes just above `class`.
    pub fn superclasses(&self, class: &str) -> &[Name] {
        match self.get(class) {
            Some(found) => &found.superclasses,
            None => &[],
        }
    }

    /// Whether every instance of `class` is one of `other`.
    pub fn implies(&self, class: &str, other: &str) -> bool {
        class == other || self.superclasses(class).iter().any(|superclass| self.implies(superclass, other))
    }

    /// Whether `other` is about the same type as `predicate`, and asks for its class or for a superclass of that.
    fn predicate_implies(&self, predicate: &Predicate, other: &Predicate) -> bool {
        predicate.subject == other.subject && self.implies(&predicate.class, &other.class)
    }

    fn any_implies(&self, predicates: &[Predicate], other: &Predicate) -> bool {
        predicates.iter().any(|predicate| self.predicate_implies(predicate, other))
    }

    /// The constraints on variables that `class subject` comes down to, or nothing if an instance is lacking.
    pub fn reduce(&self, class: &Name, subject: &Type) -> Option<Vec<Predicate>> {
        if let Head::Variable(_) = subject.head {
            return Some(vec![Predicate { class: class.clone(), subject: subject.clone() }]);
        }
        let needs = self.instance(class, &subject.head)?;
        let mut reduced = Vec::new();
        for (need, argument) in needs.iter().zip(&subject.arguments) {
            if let Some(class) = need {
                reduced.extend(self.reduce(class, argument)?);
            }
        }
        Some(reduced)
    }

    /// Whether `goal` follows from `given` and the instances.
    pub fn entails(&self, given: &[Predicate], goal: &Predicate) -> bool {
        if self.any_implies(given, goal) {
            return true;
        }
        let Some(subgoals) = self.reduce(&goal.class, &goal.subject) else { return false };
        subgoals.iter().all(|subgoal| self.any_implies(given, subgoal))
    }

    /// The predicates without repeats, and without those that a subclass implies.
    pub fn simplify(&self, predicates: &[Predicate]) -> Vec<Predicate> {
        let mut kept: Vec<Predicate> = Vec::new();
        for next in predicates {
            if self.any_implies(&kept, next) {
                continue;
            }
            kept.retain(|earlier| !self.predicate_implies(next, earlier));
            kept.push(next.clone());
        }
        kept
    }
}

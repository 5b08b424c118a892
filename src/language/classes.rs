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
    /// For each instance, the class that each argument must be in.
    instances: FxHashMap<Head, Vec<Option<Name>>>,
}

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

impl Classes {
    pub fn from_files(files: &[ClassFile]) -> Classes {
        let class = |file: &ClassFile| {
            let need = |word: &str| (word != "_").then(|| if word == "*" { file.name.clone() } else { word.into() });
            let instance = |text: &str| {
                let mut words = text.split_whitespace();
                Some((head_named(words.next()?), words.map(need).collect()))
            };
            let ClassFile { defaulting, overloading, tuples: has_tuples, .. } = *file;
            let instances = file.instances.split(", ").filter_map(instance).collect();
            (
                file.name.clone(),
                Class {
                    superclasses: file.superclasses.clone(),
                    defaulting,
                    overloading,
                    letter: file.letter.clone(),
                    has_tuples,
                    instances,
                },
            )
        };
        Classes(files.iter().map(class).collect())
    }

    pub fn get(&self, class: &str) -> Option<&Class> {
        self.0.get(class)
    }

    pub fn set_instance(&mut self, class: &str, head: Head, needs: Option<Vec<Option<Name>>>) {
        let Some(class) = self.0.get_mut(class) else { return };
        match needs {
            Some(needs) => class.instances.insert(head, needs),
            None => class.instances.remove(&head),
        };
    }

    /// Forgets the instances of a type that is being declared anew.
    pub fn forget(&mut self, head: &Head) {
        self.0.values_mut().for_each(|class| drop(class.instances.remove(head)));
    }

    /// What the arguments of `head` must be in for it to be in `class`, or nothing if it never is.
    pub fn instance(&self, class: &Name, head: &Head) -> Option<Vec<Option<Name>>> {
        let found = self.0.get(class)?;
        match head {
            Head::Tuple(width) if found.has_tuples => Some(vec![Some(class.clone()); *width]),
            head => found.instances.get(head).cloned(),
        }
    }

    /// Whether every instance of `class` is one of `other`.
    pub fn implies(&self, class: &str, other: &str) -> bool {
        class == other
            || self.0.get(class).is_some_and(|found| found.superclasses.iter().any(|above| self.implies(above, other)))
    }

    /// The constraints on variables that `class subject` comes down to, or nothing if an instance is lacking.
    pub fn reduce(&self, class: &Name, subject: &Type) -> Option<Vec<Predicate>> {
        if let Head::Variable(_) = subject.head {
            return Some(vec![Predicate { class: class.clone(), subject: subject.clone() }]);
        }
        let mut reduced = Vec::new();
        for (need, argument) in self.instance(class, &subject.head)?.iter().zip(&subject.arguments) {
            if let Some(class) = need {
                reduced.extend(self.reduce(class, argument)?);
            }
        }
        Some(reduced)
    }

    /// Whether `wanted` follows from `given` and the instances.
    pub fn entails(&self, given: &[Predicate], wanted: &Predicate) -> bool {
        let is_given = |wanted: &Predicate| {
            given.iter().any(|p| p.subject == wanted.subject && self.implies(&p.class, &wanted.class))
        };
        is_given(wanted) || self.reduce(&wanted.class, &wanted.subject).is_some_and(|parts| parts.iter().all(is_given))
    }

    /// The predicates without repeats, and without those that a subclass implies.
    pub fn simplify(&self, predicates: &[Predicate]) -> Vec<Predicate> {
        let mut kept: Vec<Predicate> = Vec::new();
        for next in predicates {
            if !kept.iter().any(|p| p.subject == next.subject && self.implies(&p.class, &next.class)) {
                kept.retain(|p| !(p.subject == next.subject && self.implies(&next.class, &p.class)));
                kept.push(next.clone());
            }
        }
        kept
    }
}

//! Γ: the types that are assumed for names.

use super::{Scheme, Type};
use crate::base::Name;

/// Assumptions in the order in which they were made. A later one hides an earlier one of the same name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Context {
    assumptions: Vec<Assumption>,
}

/// `name : scheme`
#[derive(Clone, Debug, PartialEq, Eq)]
struct Assumption {
    name: Name,
    scheme: Scheme,
}

/// ∅
pub static EMPTY_CONTEXT: Context = Context { assumptions: Vec::new() };

impl Context {
    /// Γ, name : scheme
    pub fn assume(&mut self, name: Name, scheme: Scheme) {
        self.assumptions.push(Assumption { name, scheme });
    }

    /// Γ(name)
    pub fn lookup(&self, name: &str) -> Option<&Scheme> {
        let assumption = self.assumptions.iter().rfind(|assumption| assumption.name == name)?;
        Some(&assumption.scheme)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.lookup(name).is_some()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Name, &Scheme)> {
        self.assumptions.iter().map(|assumption| (&assumption.name, &assumption.scheme))
    }

    /// Keeps the first `length` assumptions, as on leaving a scope.
    pub fn truncate(&mut self, length: usize) {
        self.assumptions.truncate(length);
    }

    /// The assumptions that were made after the first `count`.
    pub fn after(&self, count: usize) -> Context {
        Context { assumptions: self.assumptions[count..].to_vec() }
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.assumptions.iter().map(|assumption| &assumption.name)
    }

    /// Each assumed type, without its quantifier.
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.assumptions.iter().map(|assumption| &assumption.scheme.body)
    }

    /// FV(Γ), each variable once and in order of appearance.
    pub fn free_variables(&self) -> Vec<Name> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut free = Vec::new();
        for assumption in &self.assumptions {
            for variable in assumption.scheme.free_variables() {
                if seen.insert(variable.clone()) {
                    free.push(variable);
                }
            }
        }
        free
    }

    /// The context with `change` applied to each scheme.
    pub fn map(&self, change: impl Fn(&Scheme) -> Scheme) -> Context {
        let mut changed = Context::default();
        for Assumption { name, scheme } in &self.assumptions {
            changed.assume(name.clone(), change(scheme));
        }
        changed
    }

    pub fn len(&self) -> usize {
        self.assumptions.len()
    }

    pub fn is_empty(&self) -> bool {
        self.assumptions.is_empty()
    }
}

impl FromIterator<(Name, Scheme)> for Context {
    fn from_iter<I: IntoIterator<Item = (Name, Scheme)>>(assumptions: I) -> Context {
        let mut context = Context::default();
        for (name, scheme) in assumptions {
            context.assume(name, scheme);
        }
        context
    }
}

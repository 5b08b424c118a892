//! Types as plain trees, and what can be done with them without inference.

mod context;
pub mod lexer;
pub mod names;
pub mod parser;
pub mod printer;
pub mod sets;
pub mod substitution;
#[cfg(test)]
mod tests;
pub mod word_parts;

pub use self::context::{Context, EMPTY_CONTEXT};
use crate::base::Name;

/// A head applied to arguments. `a` is a variable with none, `f a` a variable with one, and `Either e` is a
/// constructor that still lacks one.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type {
    pub head: Head,
    pub arguments: Vec<Type>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Head {
    /// The name keeps its sigil, which tells its [`Sort`].
    Variable(Name),
    Arrow,
    /// A product of this many types; of none, the unit type.
    Tuple(usize),
    Sum,
    List,
    Named(Name),
}

/// What a variable may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Ordinary,
    /// `''a`: any type whose values can be compared.
    Equality,
    /// `'_a`: one type that is not known yet.
    Weak,
}

/// A class constraint, such as `Eq a`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Predicate {
    pub class: Name,
    pub subject: Type,
}

/// A type with the quantifier and the constraints written in front of it, if any.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scheme {
    pub bound: Vec<Name>,
    pub predicates: Vec<Predicate>,
    pub body: Type,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Equation {
    pub left: Type,
    pub right: Type,
}

impl Type {
    pub fn new(head: Head, arguments: Vec<Type>) -> Type {
        Type { head, arguments }
    }

    pub fn variable(name: impl Into<Name>) -> Type {
        Type::new(Head::Variable(name.into()), Vec::new())
    }

    pub fn named(name: impl Into<Name>) -> Type {
        Type::new(Head::Named(name.into()), Vec::new())
    }

    pub fn arrow(from: Type, to: Type) -> Type {
        Type::new(Head::Arrow, vec![from, to])
    }

    /// The curried function from `parameters` to `result`.
    pub fn function(parameters: impl IntoIterator<Item = Type, IntoIter: DoubleEndedIterator>, result: Type) -> Type {
        let mut function = result;
        for parameter in parameters.into_iter().rev() {
            function = Type::arrow(parameter, function);
        }
        function
    }

    pub fn tuple(parts: Vec<Type>) -> Type {
        Type::new(Head::Tuple(parts.len()), parts)
    }

    pub fn list(element: Type) -> Type {
        Type::new(Head::List, vec![element])
    }

    /// The name, if this is a variable with no arguments.
    pub fn as_variable(&self) -> Option<&Name> {
        match &self.head {
            Head::Variable(name) if self.arguments.is_empty() => Some(name),
            _ => None,
        }
    }

    pub fn as_arrow(&self) -> Option<(&Type, &Type)> {
        match (&self.head, &self.arguments[..]) {
            (Head::Arrow, [from, to]) => Some((from, to)),
            _ => None,
        }
    }

    /// The parameters and the final result of a curried function.
    pub fn uncurried(&self) -> (Vec<&Type>, &Type) {
        let mut parameters = Vec::new();
        let mut result = self;
        while let Some((from, to)) = result.as_arrow() {
            parameters.push(from);
            result = to;
        }
        (parameters, result)
    }

    /// Every subtree, parents first and then from left to right.
    pub fn subtrees(&self) -> impl Iterator<Item = &Type> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.arguments.iter().rev());
            Some(next)
        })
    }

    /// Each variable once, in order of appearance.
    pub fn variables(&self) -> Vec<Name> {
        variables_of([self])
    }

    pub fn mentions(&self, variable: &Name) -> bool {
        matches!(&self.head, Head::Variable(name) if name == variable)
            || self.arguments.iter().any(|argument| argument.mentions(variable))
    }

    pub fn size(&self) -> usize {
        1 + self.arguments.iter().map(Type::size).sum::<usize>()
    }

    pub fn depth(&self) -> usize {
        self.arguments.iter().map(|argument| argument.depth() + 1).max().unwrap_or(0)
    }

    /// The type with each variable replaced, all at once, by what `replacement` gives for it.
    pub fn replace(&self, replacement: &impl Fn(&Name) -> Option<Type>) -> Type {
        let replaced = match &self.head {
            Head::Variable(name) => replacement(name),
            _ => None,
        };
        let mut result = replaced.unwrap_or_else(|| Type::new(self.head.clone(), Vec::new()));
        // A replacement may bring arguments of its own: `f a` with `f := Either e` is `Either e a`.
        result.arguments.extend(self.arguments.iter().map(|argument| argument.replace(replacement)));
        result
    }
}

/// Each variable of the types once, in order of appearance.
pub fn variables_of<'a>(types: impl IntoIterator<Item = &'a Type>) -> Vec<Name> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut variables = Vec::new();
    for subtree in types.into_iter().flat_map(Type::subtrees) {
        if let Head::Variable(name) = &subtree.head
            && seen.insert(name)
        {
            variables.push(name.clone());
        }
    }
    variables
}

impl Sort {
    pub fn of(variable: &str) -> Sort {
        if variable.trim_start_matches('\'').starts_with('_') {
            Sort::Weak
        } else if variable.starts_with("''") {
            Sort::Equality
        } else {
            Sort::Ordinary
        }
    }
}

impl From<Type> for Scheme {
    fn from(body: Type) -> Scheme {
        Scheme { bound: Vec::new(), predicates: Vec::new(), body }
    }
}

impl Scheme {
    /// The body, then what each predicate constrains.
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        std::iter::once(&self.body).chain(self.predicates.iter().map(|predicate| &predicate.subject))
    }

    pub fn variables(&self) -> Vec<Name> {
        variables_of(self.types())
    }

    pub fn free_variables(&self) -> Vec<Name> {
        self.variables().into_iter().filter(|variable| !self.bound.contains(variable)).collect()
    }

    /// The scheme with every variable quantified.
    pub fn closed(self) -> Scheme {
        Scheme { bound: self.variables(), ..self }
    }

    /// The scheme with `change` applied to its body and predicates. The quantifier is left as it is.
    pub fn map(&self, change: impl Fn(&Type) -> Type) -> Scheme {
        let mut predicates = Vec::new();
        for Predicate { class, subject } in &self.predicates {
            predicates.push(Predicate { class: class.clone(), subject: change(subject) });
        }
        Scheme { bound: self.bound.clone(), predicates, body: change(&self.body) }
    }
}

impl Equation {
    pub fn new(left: Type, right: Type) -> Equation {
        Equation { left, right }
    }

    pub fn sides(&self) -> [&Type; 2] {
        [&self.left, &self.right]
    }

    pub fn flipped(&self) -> Equation {
        Equation::new(self.right.clone(), self.left.clone())
    }

    pub fn map(&self, change: impl Fn(&Type) -> Type) -> Equation {
        Equation::new(change(&self.left), change(&self.right))
    }

    pub fn size(&self) -> usize {
        self.left.size() + self.right.size()
    }
}

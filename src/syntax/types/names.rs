//! The type and class names that a language knows, and its few habits of spelling.

use rustc_hash::FxHashMap;
use smol_str::StrExt;

use super::{Head, Type};
use crate::base::Name;

#[derive(Clone, Debug, Default)]
pub struct TypeNames {
    entries: Vec<TypeName>,
    exact: FxHashMap<Name, usize>,
    any_case: FxHashMap<Name, usize>,
    has_single_letters: bool,
    /// Haskell: lower-case words are variables, variables take arguments, and `=>` ends a context.
    pub higher_kinded: bool,
    /// The letter `x` between two types is a product.
    pub letter_x_is_product: bool,
}

#[derive(Clone, Debug)]
pub struct TypeName {
    pub name: Name,
    pub arity: usize,
    pub meaning: Meaning,
}

#[derive(Clone, Debug)]
pub enum Meaning {
    Constructor(Head),
    Synonym { parameters: Vec<Name>, body: Type },
    Class,
}

impl TypeNames {
    pub fn declare(&mut self, name: Name, arity: usize, meaning: Meaning) {
        if name.len() == 1 {
            self.has_single_letters = true;
        }
        self.exact.insert(name.clone(), self.entries.len());
        // A lone letter in the other case is a variable: `t` is not the type `T`.
        if name.chars().count() > 1 {
            self.any_case.insert(name.to_lowercase_smolstr(), self.entries.len());
        }
        self.entries.push(TypeName { name, arity, meaning });
    }

    pub fn declare_type(&mut self, name: Name, arity: usize) {
        let head = if name == "list" && arity == 1 { Head::List } else { Head::Named(name.clone()) };
        self.declare(name, arity, Meaning::Constructor(head));
    }

    pub fn find_exact(&self, word: &str) -> Option<usize> {
        // Most words in a type are variables of one letter, which need no look-up.
        if word.len() == 1 && !self.has_single_letters {
            return None;
        }
        self.exact.get(word).copied()
    }

    /// The name as it is written, or else in any case.
    pub fn find(&self, word: &str) -> Option<usize> {
        if let Some(index) = self.find_exact(word) {
            return Some(index);
        }
        if word.len() <= 1 {
            return None;
        }
        self.any_case.get(&word.to_lowercase_smolstr()).copied()
    }

    pub fn entry(&self, index: usize) -> &TypeName {
        &self.entries[index]
    }

    pub fn lookup(&self, word: &str) -> Option<&TypeName> {
        self.find(word).map(|index| self.entry(index))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.name.as_str())
    }
}

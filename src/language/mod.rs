//! A language: a built-in dialect with the `[language]` tables on top of it, resolved into one checked value.
//!
//! Nothing here knows of exercises, and no other module knows a dialect by name.

pub mod classes;
mod datatypes;
pub mod dialect;
mod resolve;
pub mod settings;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use self::classes::Classes;
use self::dialect::{Literals, Typing, Working};
pub use self::resolve::qualified_name_of;
use self::settings::{Annotations, LetRule, Unbound};
use crate::base::diagnostic::Text;
use crate::base::{Name, Span};
use crate::syntax::Parse;
use crate::syntax::terms::grammar::{Family, Grammar, Role};
use crate::syntax::terms::printer::TermPrinter;
use crate::syntax::terms::{Binding, Builtin, Group, Literal, Term};
use crate::syntax::types::Scheme;
use crate::syntax::types::parser::{TypeParser, parse_scheme};
use crate::syntax::types::printer::Notation;

#[derive(Clone, Debug)]
pub struct Language {
    pub dialect: Name,
    pub grammar: Grammar,
    pub notation: Notation,
    pub let_rule: LetRule,
    pub annotations: Annotations,
    pub unbound: Unbound,
    pub typing: Typing,
    pub working: Working,
    pub constants: FxHashMap<Name, Constant>,
    /// The type of each piece of built-in syntax that the language has. All its variables are quantified.
    pub builtins: FxHashMap<Builtin, Scheme>,
    pub classes: Classes,
    /// For each datatype, which of its parameters are never to the left of an arrow or inside a mutable cell.
    pub covariant: FxHashMap<Name, Vec<bool>>,
    /// The values that `declarations` define, in order, each with the text that it came from.
    pub definitions: Vec<(Text, Vec<Group>)>,
    literals: Literals<Scheme>,
}

#[derive(Clone, Debug)]
pub struct Constant {
    /// All its variables are quantified.
    pub scheme: Scheme,
    /// For a constructor, how many fields it was declared with.
    pub fields: Option<usize>,
    pub kind: ConstantKind,
}

/// What the value restriction and the courses' rules know of a constant beyond its type. It belongs to the constant
/// and not to its name, so whatever hides or replaces the constant does not inherit it.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum ConstantKind {
    /// Nothing is known of what applying it does.
    Ordinary,
    /// It only builds data, so applied to values it is a value.
    Constructor,
    /// The infix constructor of lists, for which a course may have a rule of its own.
    Cons,
    /// It raises an exception, and so has no result that could hold a mutable cell.
    Raise,
    /// It makes a mutable cell, so it gives no value even where it is a constructor.
    Ref,
}

impl Language {
    /// Reads a term or definitions. If they declare types, the language that comes back has those too.
    pub fn read_term(self: &Arc<Self>, text: &str) -> Parse<(Arc<Language>, Term)> {
        let mut program = self.grammar.parse(text, Role::Term)?;
        let mut language = self.clone();
        if let Some(grammar) = program.grammar.take() {
            let extended = Arc::make_mut(&mut language);
            extended.grammar = grammar;
            extended.add_datatypes(&program.datatypes)?;
        }
        let term = program.into_term(text)?;
        Ok((language, term))
    }

    pub fn read_scheme(&self, text: &str) -> Parse<Scheme> {
        parse_scheme(text, &self.grammar.types)
    }

    pub fn type_parser<'a>(&'a self, text: &'a str) -> TypeParser<'a> {
        TypeParser::new(text, Span::whole(text), &self.grammar.types)
    }

    pub fn term_printer(&self) -> TermPrinter<'_> {
        TermPrinter { grammar: &self.grammar, notation: &self.notation }
    }

    /// Whether terms are in the grammar of the teaching dialects, and not in that of a real language.
    pub fn is_teaching(&self) -> bool {
        self.grammar.style.family == Family::Teaching
    }

    pub fn literal(&self, literal: Literal) -> &Scheme {
        let of_its_own = match literal {
            Literal::Int => return &self.literals.int,
            Literal::Bool => return &self.literals.bool,
            Literal::Float => &self.literals.float,
            Literal::Char => &self.literals.char,
            Literal::String => &self.literals.string,
        };
        of_its_own.as_ref().expect("a dialect gives a type to each kind of literal that its lexer reads")
    }

    /// This language, but with integer literals of the type that they have in `other`.
    pub fn with_numerals_of(&self, other: &Language) -> Language {
        let mut changed = self.clone();
        changed.literals.int = other.literals.int.clone();
        changed
    }

    /// Every name that a term may use without binding it.
    pub fn global_names(&self) -> impl Iterator<Item = &str> {
        self.constants.keys().chain(self.declared_names()).map(Name::as_str)
    }

    /// The names that `declarations` define. Each hides any constant of the same name.
    pub fn declared_names(&self) -> impl Iterator<Item = &Name> {
        self.declared_bindings().flat_map(|binding| binding.pattern.names()).map(|(name, _)| name)
    }

    fn declared_bindings(&self) -> impl Iterator<Item = &Binding> {
        let groups = self.definitions.iter().flat_map(|(_, groups)| groups);
        groups.flat_map(|group| &group.bindings)
    }

    pub fn defines(&self, name: &str) -> bool {
        self.constants.contains_key(name) || self.declared_names().any(|declared| declared == name)
    }
}

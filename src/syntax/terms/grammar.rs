//! What a parser needs to know of a language, and the way in to the parsers.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::forms::Form;
use super::lexer::Source;
use super::parser::Parser;
use super::{Program, haskell, ocaml, sml, teaching};
use crate::base::limits::{ANSWER_BYTES, DEPTH};
use crate::base::{Name, Span};
use crate::syntax::types::names::TypeNames;
use crate::syntax::{Parse, SyntaxError};

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub style: Style,
    pub types: TypeNames,
    pub forms: Vec<Arc<Form>>,
    pub operators: FxHashMap<Name, Fixity>,
    pub constructors: FxHashMap<Name, Constructor>,
    /// The names such as `Queue.pop` whose types the course gives.
    pub qualified_names: Vec<Name>,
}

/// What a parser needs to know of a data constructor.
#[derive(Clone, Copy, Debug)]
pub struct Constructor {
    /// Whether its type has no other, so that matching it cannot fail.
    pub is_only_one: bool,
}

/// The `[grammar]` table of a dialect's file.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Style {
    pub family: Family,
    /// Other spellings of words, and the dialect's own for each.
    pub aliases: FxHashMap<Name, Name>,
    /// Constants that take the next one with its argument: `succ succ 0` is `succ (succ 0)`.
    pub prefixes: Vec<Name>,
    pub list_literals: bool,
    pub rec_terms: bool,
    /// How a λ is printed: what comes before its binder, and after.
    pub lambda: [String; 2],
    /// The modules whose names may be written with a dot.
    pub modules: Vec<Name>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Family {
    #[default]
    Teaching,
    Ocaml,
    Sml,
    Haskell,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub level: u8,
    pub associativity: Associativity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

/// Whether source text is an exercise or answer, or the `declarations` that prepare for one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Term,
    Declarations,
}

impl Grammar {
    pub fn parse(&self, text: &str, role: Role) -> Parse<Program> {
        let past_limit = |limit| SyntaxError::limit(Span::new(0, 0), limit);
        ANSWER_BYTES.check(text.len()).map_err(past_limit)?;
        let mut parser = Parser::new(text, self, Source::Program)?;
        let mut program = match self.style.family {
            Family::Teaching => teaching::program(&mut parser)?,
            Family::Ocaml => ocaml::program(&mut parser)?,
            Family::Sml => sml::program(&mut parser)?,
            Family::Haskell => haskell::program(&mut parser, role)?,
        };
        // Each group becomes a `let` around the rest of the program.
        DEPTH.check(program.groups.len()).map_err(past_limit)?;
        parser.expect_end()?;
        for group in &mut program.groups {
            group.is_top = true;
        }
        program.datatypes = parser.datatypes;
        // The parser copies the grammar only when a declaration changes it.
        if let Cow::Owned(grammar) = parser.grammar {
            program.grammar = Some(grammar);
        }
        Ok(program)
    }

    /// Makes `name` an infix operator, with the precedence that it usually has in this family of languages.
    pub fn add_operator(&mut self, name: &Name) {
        let fixity = match self.style.family {
            Family::Teaching => teaching::usual_fixity(name),
            Family::Sml => sml::usual_fixity(name).unwrap_or(Fixity::left(0)),
            // In these two, how an operator is spelled or used is enough to tell that it is one.
            Family::Ocaml | Family::Haskell => return,
        };
        self.operators.entry(name.clone()).or_insert(fixity);
    }

    /// The dialect's own spelling of a word.
    pub fn spelling(&self, word: Name) -> Name {
        self.style.aliases.get(&word).cloned().unwrap_or(word)
    }
}

impl Fixity {
    pub const HIGHEST_LEVEL: u8 = 9;

    /// The level that a fixity declaration writes as `digits`. Anything but 0 to 9 counts as the highest.
    pub fn written_level(digits: &str) -> u8 {
        digits.parse().unwrap_or(Fixity::HIGHEST_LEVEL).min(Fixity::HIGHEST_LEVEL)
    }

    pub const fn left(level: u8) -> Fixity {
        Fixity { level, associativity: Associativity::Left }
    }

    pub const fn right(level: u8) -> Fixity {
        Fixity { level, associativity: Associativity::Right }
    }

    pub const fn neither(level: u8) -> Fixity {
        Fixity { level, associativity: Associativity::Neither }
    }

    /// The lowest level of operator that may stand without brackets in the operand on this `side`.
    pub fn operand_level(self, side: Associativity) -> u8 {
        if self.associativity == side { self.level } else { self.level + 1 }
    }
}

//! The one inference engine: Hindley-Milner over an arena, with union-find, levels and class constraints.
//!
//! Inference never sees a path, a score or a dialect's name. All its state lives in one [`engine::Engine`] value, and
//! what it hands out is plain, finished types.

mod arena;
mod bindings;
mod engine;
pub mod error;
mod export;
pub mod given;
mod patterns;
mod predicates;
mod schemes;
mod value_restriction;

use rustc_hash::FxHashMap;

use self::engine::Engine;
use self::error::TypeError;
pub use self::value_restriction::ValueTest;
use crate::base::diagnostic::Diagnostics;
use crate::base::text::likely_meant;
use crate::base::{Name, Span};
use crate::language::Language;
use crate::language::settings::LetRule;
use crate::syntax::terms::{Term, TermKind};
use crate::syntax::types::Context;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{EMPTY_CONTEXT, Equation, Scheme, Type};

/// A term to type, and on what terms.
#[derive(Clone, Copy)]
pub struct TypingProblem<'a> {
    pub language: &'a Language,
    pub term: &'a Term,
    pub context: &'a Context,
    /// The context's free variables are unknowns, not rigid, and any other free name gets an unknown type too.
    pub is_open: bool,
    /// A type that the term is claimed to have, for every choice of its variables.
    pub claim: Option<&'a Scheme>,
    pub mistake: Option<Mistake>,
    /// Whether to keep the type of every subterm and binder.
    pub keeps_parts: bool,
}

/// One rule to get wrong on purpose, as a student might.
#[derive(Clone, Copy, Debug)]
pub enum Mistake {
    Let(LetRule),
    /// `let` also generalises variables that are free in the context.
    OverGeneralise,
    SkipOccursCheck,
    /// Each use of the name bound at `binder` may have any type, except the one at `kept`.
    LooseUses {
        binder: Span,
        kept: Option<Span>,
    },
}

/// What inference found. All its types share one naming of variables.
#[derive(Clone, Debug)]
pub struct Inferred {
    pub scheme: Scheme,
    /// For an open problem, the type of each free name.
    pub assumptions: Vec<(Name, Type)>,
    /// For an open problem, what became of the variables in the context and in annotations.
    pub unknowns: Substitution,
    pub subterms: FxHashMap<Span, Type>,
    pub binders: FxHashMap<Span, Scheme>,
    /// Under [`Mistake::LooseUses`], the type that each loosened use turned out to need.
    pub loose_uses: Vec<Type>,
}

impl<'a> TypingProblem<'a> {
    pub fn new(language: &'a Language, term: &'a Term) -> TypingProblem<'a> {
        TypingProblem {
            language,
            term,
            context: &EMPTY_CONTEXT,
            is_open: false,
            claim: None,
            mistake: None,
            keeps_parts: false,
        }
    }

    pub fn infer(self) -> Result<Inferred, Box<TypeError>> {
        Engine::new(self).run()
    }

    /// The equations that the engine solves, in order and up to any that fails, each with the subterm that asked for it.
    pub fn equations(self) -> Vec<(Span, Equation)> {
        let mut engine = Engine::new(self);
        engine.equations = Some(Vec::new());
        // A failure is the caller's to report, from `infer`; here it only ends the list.
        drop(engine.run());
        engine.equations.unwrap_or_default()
    }
}

/// Notes an error for a declaration that has no type, and for a form that uses a name that does not exist.
pub fn check_language(language: &Language, diagnostics: &Diagnostics) {
    for form in &language.grammar.forms {
        for term in form.means.subterms() {
            let missing = match &term.kind {
                TermKind::Global(name) if !language.defines(name) => Some(name.clone()),
                TermKind::Builtin(builtin) if !language.builtins.contains_key(builtin) => Some(builtin.spelling()),
                _ => None,
            };
            if let Some(name) = missing {
                let help = likely_meant(&name, language.global_names()).map(|meant| format!("did you mean `{meant}`?"));
                let diagnostic =
                    form.source.error_at(term.span, format!("`{name}` is not a constant of this language"));
                diagnostics.add(diagnostic.help(help.unwrap_or_else(|| "give its type in `constants`".to_owned())));
            }
        }
    }
    let nothing = Term::unit(Span::default());
    let mut engine = Engine::new(TypingProblem::new(language, &nothing));
    for (text, groups) in &language.definitions {
        if let Err(error) = engine.define(groups) {
            return diagnostics.add(error.diagnostic(text, language));
        }
    }
}

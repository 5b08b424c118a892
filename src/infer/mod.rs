//! The one inference engine: Hindley-Milner over an arena, with union-find, levels and class constraints.
//!
//! Inference never sees a path, a score or a dialect's name. All its state lives in one [`engine::Engine`] value, and
//! what it hands out is plain, finished types.
//!
//! Start at `rules` for terms and `patterns` for patterns. `let_binding` and `generalise` hold the rule for `let`, and
//! `value_restriction`, `signatures`, `classes` and `selections` are the steps that some languages add to it. `import`
//! and `export` carry types into the `arena` and out of it. Rules that are wrong on purpose are all in `mistakes`.
//! `mismatch` and `applications` gather the types that messages show.

mod applications;
mod arena;
mod classes;
mod engine;
mod equations;
pub mod error;
mod export;
mod generalise;
pub mod given;
mod import;
mod let_binding;
mod mismatch;
mod mistakes;
mod patterns;
mod rules;
mod selections;
mod signatures;
#[cfg(test)]
mod tests;
mod value_restriction;

use rustc_hash::FxHashMap;

pub use self::applications::Application;
use self::engine::Engine;
pub use self::equations::LocatedEquation;
use self::error::{Cause, Remark, Site, TypeError};
pub use self::mistakes::Mistake;
pub use self::value_restriction::ValueTest;
use crate::base::diagnostic::Diagnostics;
use crate::base::text::likely_meant;
use crate::base::{Name, Span};
use crate::language::Language;
use crate::language::settings::LetRule;
use crate::syntax::terms::forms::Form;
use crate::syntax::terms::{Term, TermKind};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Context, EMPTY_CONTEXT, Scheme, Type};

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
        let mut engine = Engine::new(self);
        engine.type_declarations()?;
        let mut error = match engine.type_term() {
            Ok(inferred) => return Ok(inferred),
            Err(error) => error,
        };
        let may_be_the_restriction =
            !engine.restricted.is_empty() && self.mistake.is_none() && !matches!(error.cause, Cause::Limit(_));
        let unrestricted = TypingProblem { mistake: Some(Mistake::Let(LetRule::Poly)), keeps_parts: false, ..self };
        if may_be_the_restriction && unrestricted.infer().is_ok() {
            let non_value = if let [only] = engine.restricted[..] { Some(only) } else { None };
            error.remark = Some(Remark::ValueRestriction(non_value));
        }
        Err(error)
    }

    /// The error that shows best that the term does not have the claimed type, if inference finds one.
    ///
    /// The claimed parameters are tried first with the result left free. A use that they do not suit is the cause, and
    /// the result's being wrong only follows from it.
    pub fn refute(self, claim: &Scheme) -> Option<Box<TypeError>> {
        let error = TypingProblem { claim: Some(claim), ..self }.infer().err()?;
        let (parameters, _) = claim.body.uncurried();
        if parameters.is_empty() || error.site != Site::Claim {
            return Some(error);
        }
        let body = Type::function(parameters.into_iter().cloned(), Type::variable("%result"));
        let of_parameters = Scheme { body, ..claim.clone() };
        match (TypingProblem { claim: Some(&of_parameters), ..self }).infer() {
            Err(at_a_use) if at_a_use.site != Site::Claim && at_a_use.span != Span::default() => Some(at_a_use),
            _ => Some(error),
        }
    }
}

/// Notes an error for a declaration that has no type, and for a form that uses a name that does not exist.
pub fn check_language(language: &Language, diagnostics: &Diagnostics) {
    for form in &language.grammar.forms {
        check_form(form, language, diagnostics);
    }
    let nothing = Term::unit(Span::default());
    let mut engine = Engine::new(TypingProblem::new(language, &nothing));
    for (text, groups) in &language.definitions {
        if let Err(error) = engine.declare(groups) {
            diagnostics.add(error.diagnostic(text, language));
            return;
        }
    }
}

fn check_form(form: &Form, language: &Language, diagnostics: &Diagnostics) {
    for term in form.means.subterms() {
        let missing = match &term.kind {
            TermKind::Global(name) if !language.defines(name) => name.clone(),
            TermKind::Builtin(builtin) if !language.builtins.contains_key(builtin) => builtin.spelling(),
            _ => continue,
        };
        let help = match likely_meant(&missing, language.global_names()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "give its type in `constants`".to_owned(),
        };
        let message = format!("`{missing}` is not a constant of this language");
        diagnostics.add(form.source.error_at(term.span, message).help(help));
    }
}

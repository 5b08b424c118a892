//! Typing judgments, `Γ ⊢ M : τ`, as the notes write them: with an annotation on every λ.

use rustc_hash::FxHashMap;

use super::buenos_aires::with_annotations;
use crate::base::Span;
use crate::infer::Inferred;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::syntax::terms::{Pattern, Term};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Context, Scheme, Type};

#[derive(Clone)]
pub struct Judgment {
    pub context: Context,
    pub term: Term,
    pub ty: Type,
    /// The types of the binders that are not annotated, where they are known.
    binders: FxHashMap<Span, Scheme>,
}

impl Judgment {
    pub fn new(context: Context, term: Term, ty: Type) -> Judgment {
        Judgment { context, term, ty, binders: FxHashMap::default() }
    }

    /// The most general judgment. Inference must have kept the types of the term's parts.
    pub fn principal(given: &GivenTerm, inferred: Inferred) -> Judgment {
        let context = given.solved_context(&inferred);
        let solved = given.term.map_annotations(&|ty| inferred.unknowns.apply(ty));
        let term = with_annotations(&solved, |binder| inferred.binders.get(&binder).map(|scheme| scheme.body.clone()));
        Judgment { context, term, ty: inferred.scheme.body, binders: inferred.binders }
    }

    pub fn show(&self, language: &Language) -> String {
        let notation = &language.notation;
        let term = language.term_printer().term(&self.term);
        format!("{} {} {term} : {}", notation.context(&self.context), notation.turnstile, notation.ty(&self.ty))
    }

    /// S(Γ) ⊢ S(M) : S(τ)
    pub fn under(&self, substitution: &Substitution) -> Judgment {
        let context = self.context.map(|scheme| {
            let replacement = |variable: &_| {
                if scheme.bound.contains(variable) { None } else { substitution.get(variable).cloned() }
            };
            scheme.map(|ty| ty.replace(&replacement))
        });
        let term = self.term.map_annotations(&|ty| substitution.apply(ty));
        Judgment::new(context, term, substitution.apply(&self.ty))
    }

    /// The type of one of the term's patterns, if it is known.
    pub fn type_of(&self, pattern: &Pattern) -> Option<Type> {
        if let Some(annotation) = pattern.annotation() {
            return Some(annotation.clone());
        }
        if pattern.as_name().is_some() {
            return Some(self.binders.get(&pattern.span)?.body.clone());
        }
        let mut parts = Vec::new();
        for part in pattern.parts() {
            parts.push(self.type_of(part)?);
        }
        if parts.len() > 1 { Some(Type::tuple(parts)) } else { None }
    }
}

impl GivenTerm {
    /// The principal type, or for an open term the judgment, which needs the parts to have been kept.
    pub fn answer(&self, inferred: Inferred) -> String {
        if self.is_open {
            Judgment::principal(self, inferred).show(&self.language)
        } else {
            self.language.notation.scheme(&inferred.scheme)
        }
    }
}

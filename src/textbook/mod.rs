//! The four courses' algorithms, as their notes give them, returning their steps as data.
//!
//! Someone holding the notes should recognise this code. Speed belongs in the engine; here there is only a budget.

pub mod constraints;
mod courses;
pub mod derivation;
pub mod judgment;
#[cfg(test)]
mod tests;
pub mod unification;

pub use self::courses::{algorithm_of, buenos_aires, porto_alegre, siegen};
use crate::base::Name;
use crate::infer::TypingProblem;
use crate::language::Language;
use crate::language::settings::Annotations;
use crate::syntax::terms::Term;
use crate::syntax::types::{Context, Head, Scheme, Type};

/// The term and context with each rigid variable made a constant of the same name, so that nothing can bind it.
pub fn with_rigid_variables(language: &Language, term: &Term, context: &Context) -> (Term, Context) {
    let mut rigid = context.free_variables();
    if language.annotations == Annotations::Rigid {
        rigid.extend(term.annotation_variables());
    }
    let frozen_term = term.map_annotations(&|ty| freeze(ty, &rigid, &[]));
    let frozen_context = context.map(|scheme| scheme.map(|ty| freeze(ty, &rigid, &scheme.bound)));
    (frozen_term, frozen_context)
}

/// The type with a constant for each `rigid` variable, except those that a quantifier has `bound`.
fn freeze(ty: &Type, rigid: &[Name], bound: &[Name]) -> Type {
    ty.replace(&|name| {
        if rigid.contains(name) && !bound.contains(name) { Some(Type::named(name.clone())) } else { None }
    })
}

/// The type of a constant, a declared name or a piece of built-in syntax, with every variable quantified.
pub fn global_scheme(language: &Language, global: &Term) -> Option<Scheme> {
    // A declaration may hide any constant, and only the engine knows the types of declarations.
    if !language.definitions.is_empty() {
        let inferred = TypingProblem::new(language, global).infer().ok()?;
        return Some(inferred.scheme.closed());
    }
    let scheme = match global.as_builtin() {
        Some(builtin) => language.builtins.get(&builtin)?,
        None => &language.constants.get(global.name()?)?.scheme,
    };
    Some(scheme.clone().closed())
}

/// What to call a name or a piece of built-in syntax that has no type.
fn unbound_name(global: &Term) -> Name {
    match global.as_builtin() {
        Some(builtin) => builtin.spelling(),
        None => global.name().cloned().unwrap_or_default(),
    }
}

/// Every name that a fresh variable must not have.
fn names_in_use(term: &Term, context: &Context) -> Vec<Name> {
    let written = term.subterms().flat_map(Term::own_annotations).chain(context.types());
    let mut names = Vec::new();
    for ty in written.flat_map(Type::subtrees) {
        if let Head::Variable(name) | Head::Named(name) = &ty.head {
            names.push(name.clone());
        }
    }
    names
}

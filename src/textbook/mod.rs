//! The four courses' algorithms, as their notes give them, returning their steps as data.
//!
//! Someone holding the notes should recognise this code. Speed belongs in the engine; here there is only a budget.

pub mod buenos_aires;
pub mod constraints;
pub mod florence;
pub mod judgment;
pub mod porto_alegre;
pub mod siegen;
pub mod unification;

use self::constraints::Rules;
use self::unification::Strategy;
use crate::base::Name;
use crate::infer::TypingProblem;
use crate::language::Language;
use crate::language::dialect::Algorithm;
use crate::language::settings::Annotations;
use crate::syntax::terms::Term;
use crate::syntax::types::Context;
use crate::syntax::types::{Head, Scheme, Type};

impl Algorithm {
    /// The rules by which the course generates constraints. Siegen's notes solve as they go, and give none.
    pub fn rules(self) -> &'static Rules {
        match self {
            Algorithm::BuenosAires => &buenos_aires::RULES,
            Algorithm::Florence => &florence::RULES,
            Algorithm::PortoAlegre => &porto_alegre::RULES,
            Algorithm::Siegen => &constraints::NO_NOTES,
        }
    }

    pub fn strategy(self) -> Strategy {
        match self {
            Algorithm::BuenosAires | Algorithm::Siegen => buenos_aires::martelli_montanari,
            Algorithm::Florence => florence::robinson,
            Algorithm::PortoAlegre => porto_alegre::unify,
        }
    }

    /// Whether `τ = X` must be turned round before `X` is bound.
    pub fn swaps(self) -> bool {
        matches!(self, Algorithm::BuenosAires | Algorithm::Siegen)
    }
}

/// The algorithm of the language's own course. Martelli-Montanari serves those that have none.
pub fn algorithm_of(language: &Language) -> Algorithm {
    language.working.algorithm.unwrap_or(Algorithm::BuenosAires)
}

/// The type of a constant, a declared name or a piece of built-in syntax, with every variable quantified.
fn global_scheme(language: &Language, global: &Term) -> Option<Scheme> {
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

/// The term and context with each rigid variable made a constant of the same name, so that nothing can bind it.
pub fn with_rigid_variables(language: &Language, term: &Term, context: &Context) -> (Term, Context) {
    let mut rigid: Vec<Name> = context.iter().flat_map(|(_, scheme)| scheme.free_variables()).collect();
    if language.annotations == Annotations::Rigid {
        rigid.extend(term.annotation_variables());
    }
    let freeze = |ty: &Type, bound: &[Name]| {
        ty.replace(&|name| {
            (rigid.contains(name) && !bound.contains(name)).then(|| Type::new(Head::Named(name.clone()), Vec::new()))
        })
    };
    let context = context.iter().map(|(name, scheme)| (name.clone(), scheme.map(|ty| freeze(ty, &scheme.bound))));
    (term.map_annotations(&|ty| freeze(ty, &[])), context.collect())
}

/// Every name that a fresh variable must not have.
fn names_in_use(term: &Term, context: &Context) -> Vec<Name> {
    let written = term.subterms().flat_map(Term::own_annotations).chain(context.iter().map(|(_, scheme)| &scheme.body));
    let name =
        |ty: &Type| if let Head::Variable(name) | Head::Named(name) = &ty.head { Some(name.clone()) } else { None };
    written.flat_map(Type::subtrees).filter_map(name).collect()
}

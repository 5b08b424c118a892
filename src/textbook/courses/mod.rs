//! One file for each course: which rules its notes have, what they call them, and where they depart from the others.

pub mod buenos_aires;
pub mod florence;
pub mod porto_alegre;
pub mod siegen;

use super::derivation::Construct;
use super::unification::Strategy;
use crate::language::Language;
use crate::language::dialect::Algorithm;
use crate::syntax::types::{Equation, Type};

/// What sets one course's generation of constraints apart.
pub struct Rules {
    /// What the notes call the rule for a construct, if they have one.
    pub name: fn(&Construct) -> Option<&'static str>,
    pub order: EquationOrder,
    /// The rule for a constant with arguments of these types, where the obvious rule is not the notes'.
    pub special: fn(&Construct, &[Type]) -> Option<SpecialRule>,
}

/// Where a rule's own equations stand among those of its premises.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EquationOrder {
    OwnFirst,
    PremisesFirst,
}

/// A type, and the equation under which a term has it.
pub struct SpecialRule {
    pub ty: Type,
    pub equation: Equation,
}

static NO_NOTES: Rules = Rules { name: |_| None, order: EquationOrder::PremisesFirst, special: |_, _| None };

/// The algorithm of the language's own course. Martelli-Montanari serves those that have none.
pub fn algorithm_of(language: &Language) -> Algorithm {
    language.working.algorithm.unwrap_or(Algorithm::BuenosAires)
}

impl Algorithm {
    /// The rules by which the course generates constraints. Siegen's notes solve as they go, and give none.
    pub fn rules(self) -> &'static Rules {
        match self {
            Algorithm::BuenosAires => &buenos_aires::RULES,
            Algorithm::Florence => &florence::RULES,
            Algorithm::PortoAlegre => &porto_alegre::RULES,
            Algorithm::Siegen => &NO_NOTES,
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

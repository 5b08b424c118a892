//! A derivation of `Γ ⊢ t : T | C`: which rule was used for each subterm, and what it added.

use super::courses::{EquationOrder, Rules};
use crate::base::{Name, Span};
use crate::syntax::types::{Context, Equation, Type};

/// One use of a rule, and the uses above it.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub construct: Construct,
    pub span: Span,
    /// The names that the term has bound so far.
    pub bound: Context,
    pub ty: Type,
    /// The variables and the equations of this rule alone.
    pub fresh: Vec<Name>,
    pub equations: Vec<Equation>,
    pub premises: Vec<Derivation>,
}

/// What a rule is for. Each course has its own name for the rule, or none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Construct {
    Variable,
    Truth(bool),
    Numeral,
    Abstraction {
        is_annotated: bool,
    },
    Application,
    If,
    Let,
    LetRec,
    /// A `let` whose definition is typed anew at each use, or such a use.
    LetPoly,
    Pair,
    Nil,
    Cons,
    Raise,
    Try,
    /// Any other constant, with this many arguments.
    Constant(Name, usize),
    /// Something that no course's notes have a rule for.
    Other,
}

impl Derivation {
    /// C: the equations of every rule, in the order in which the course writes them.
    pub fn all_equations(&self, order: EquationOrder) -> Vec<Equation> {
        let mut equations = Vec::new();
        self.collect_equations(order, &mut equations);
        equations
    }

    fn collect_equations(&self, order: EquationOrder, equations: &mut Vec<Equation>) {
        if order == EquationOrder::OwnFirst {
            equations.extend_from_slice(&self.equations);
        }
        for premise in &self.premises {
            premise.collect_equations(order, equations);
        }
        if order == EquationOrder::PremisesFirst {
            equations.extend_from_slice(&self.equations);
        }
    }

    /// The set χ of Florence's rules: every variable that the derivation makes up, in the order of making.
    pub fn all_fresh_variables(&self) -> Vec<&Name> {
        let mut variables = Vec::new();
        self.collect_fresh_variables(&mut variables);
        variables
    }

    fn collect_fresh_variables<'d>(&'d self, variables: &mut Vec<&'d Name>) {
        let own_come_last = self.construct == Construct::Application;
        if !own_come_last {
            variables.extend(&self.fresh);
        }
        for premise in &self.premises {
            premise.collect_fresh_variables(variables);
        }
        if own_come_last {
            variables.extend(&self.fresh);
        }
    }

    /// The outermost use of a rule for the subterm at this place.
    pub fn at(&self, span: Span) -> Option<&Derivation> {
        if self.span == span {
            return Some(self);
        }
        self.premises.iter().find_map(|premise| premise.at(span))
    }

    /// Every type that stands in it, in no particular order.
    pub fn all_types(&self) -> Vec<&Type> {
        let mut types = vec![&self.ty];
        types.extend(self.bound.types().chain(self.equations.iter().flat_map(Equation::sides)));
        types.extend(self.premises.iter().flat_map(Derivation::all_types));
        types
    }

    /// Whether the course's notes have every rule that is used.
    pub fn follows_notes(&self, rules: &Rules) -> bool {
        (rules.name)(&self.construct).is_some() && self.premises.iter().all(|premise| premise.follows_notes(rules))
    }

    /// Whether some definition is typed anew at each use.
    pub fn copies_a_definition(&self) -> bool {
        self.construct == Construct::LetPoly || self.premises.iter().any(Derivation::copies_a_definition)
    }
}

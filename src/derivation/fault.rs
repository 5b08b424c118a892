//! Why a step does not hold.

use crate::base::{Name, Span};
use crate::syntax::types::{Equation, Scheme, Type};

pub enum Fault {
    LacksAPremise,
    /// With its place in the answer.
    SparePremise(Span),
    /// Its premise is about the same term, and the language has no Gen or Inst.
    RepeatsItsPremise,
    /// Variables that are left in `required` may stand for any type.
    OtherType {
        place: Place,
        required: Box<Type>,
        found: Box<Scheme>,
    },
    Quantifier(Place),
    /// The context of the premise about this subterm differs from what the rule gives it, at this name.
    Context {
        premise: String,
        name: Name,
        difference: Difference,
    },
    NotInContext(Name),
    /// A line for Inst, whose type is no instance of this scheme of its premise.
    NoInstanceOfPremise(Box<Scheme>),
    NoInstance {
        of: String,
        scheme: Box<Scheme>,
        needed: Box<Scheme>,
    },
    NotGeneralisable {
        variable: Name,
        hindrance: Hindrance,
    },
    Annotation {
        name: Name,
        annotation: Box<Type>,
        found: Box<Type>,
    },
    /// The premise about this subterm annotates it otherwise.
    OtherAnnotation(String),
    /// These are the equations that the rule adds.
    Equations(Vec<Equation>),
    /// The same, where only equations such as `Nat = Nat` are lacking or to spare.
    TrivialEquations(Vec<Equation>),
    NotFresh(Name),
    /// The root's context is not the exercise's.
    RootContext,
    /// The root's type is not the one that is asked for.
    RootType,
    NotPrincipal,
}

/// Which type of a step.
pub enum Place {
    Conclusion,
    /// That of the premise about this subterm.
    Premise(String),
    /// The one that a premise's context gives to this name.
    Binder(Name),
}

#[derive(Clone, Copy)]
pub enum Difference {
    Lacks,
    Adds,
    Changes,
}

#[derive(Clone, Copy)]
pub enum Hindrance {
    MonomorphicLet,
    FreeInContext,
    NotAValue,
    InAnnotation,
}

//! Why a step does not hold.

use crate::base::Name;
use crate::syntax::types::{Equation, Scheme, Type};

pub enum Fault {
    LacksAPremise,
    SparePremise,
    /// Its premise is about the same term, and the language has no Gen or Inst.
    RepeatsItsPremise,
    /// Variables that are left in `required` may stand for any type.
    OtherType {
        place: Place,
        required: Type,
        found: Scheme,
    },
    Quantifier(Place),
    /// The context of the premise about this subterm differs from what the rule gives it, at this name.
    Context {
        premise: String,
        name: Name,
        difference: Difference,
    },
    NotInContext(Name),
    NoInstance {
        of: String,
        scheme: Scheme,
        needed: Scheme,
    },
    NotGeneralisable {
        variable: Name,
        hindrance: Hindrance,
    },
    Annotation {
        name: Name,
        annotation: Type,
        found: Type,
    },
    /// The premise about this subterm annotates it otherwise.
    OtherAnnotation(String),
    /// These are the equations that the rule adds.
    Equations(Vec<Equation>),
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
}

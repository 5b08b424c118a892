//! Why a term has no type: the facts. Their wording is in `wording`.

mod wording;

pub use self::wording::{quote, unbound_help};
use crate::base::limits::Limit;
use crate::base::{Name, Span};
use crate::syntax::types::{Predicate, Type};

#[derive(Clone, Debug)]
pub struct TypeError {
    pub span: Span,
    pub site: Site,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub enum Cause {
    /// `parts` are the pieces of the two types that cannot be made equal.
    Clash {
        found: Type,
        expected: Type,
        parts: [Type; 2],
    },
    Occurs {
        found: Type,
        expected: Type,
        variable: Type,
        inside: Type,
    },
    /// The error is at a parameter, where no function was expected.
    ExtraParameter(Type),
    Unbound(Name),
    NoInstance(Predicate),
    Ambiguous(Predicate),
    /// An annotation's variable turns out to depend on something outside its declaration.
    Escape(Type),
    Fields {
        constructor: Name,
        takes: usize,
        given: usize,
    },
    BoundTwice(Name),
    OnOneSideOnly(Name),
    NoSuchPart(usize),
    UnknownWidth,
    /// Inference gave up. The term may have a type.
    Limit(Limit),
}

/// Why a type was expected of a subterm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// Nothing was expected when the subterm was entered.
    Free,
    /// It is passed to the function written there.
    Argument(Span),
    /// It is a part of what is passed to the function written there.
    InArgument(Span),
    Applied,
    Condition,
    Branch,
    Clause,
    Element,
    Annotation,
    Pattern,
    /// It is matched against the pattern written there.
    Bound(Span),
    /// It defines the recursive name written there.
    Recursion(Span),
    /// Someone's answer says so.
    Claim,
}

impl From<Limit> for Box<TypeError> {
    fn from(limit: Limit) -> Box<TypeError> {
        TypeError::at(Span::default(), Cause::Limit(limit))
    }
}

impl TypeError {
    pub fn at(span: Span, cause: Cause) -> Box<TypeError> {
        Box::new(TypeError { span, site: Site::Free, cause })
    }
}

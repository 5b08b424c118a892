//! Why a term has no type: the facts. Their wording is in `wording`.

mod wording;

pub use self::wording::{Claimed, quote, shown_scheme, unbound_help};
use crate::base::limits::Limit;
use crate::base::{Name, Span};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Predicate, Scheme, Type, variables_of};

#[derive(Clone, Debug)]
pub struct TypeError {
    pub span: Span,
    pub site: Site,
    pub cause: Cause,
    pub remark: Option<Remark>,
    /// How many nodes that share the span the error has come up through. If several, it is at one that nobody wrote.
    pub(super) nodes_at_span: usize,
}

/// A rule of the language that lies behind an error, and that the types do not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    /// The subterm is an `if` without `else`.
    NoElse,
    /// There would be no error without the value restriction. If it held back only one term's type, this is the term.
    ValueRestriction(Option<Span>),
}

/// The type of a subterm and the type of its place, as they were before the attempt to make them equal.
#[derive(Clone, Debug)]
pub struct Mismatch {
    pub found: Scheme,
    pub expected: Scheme,
    pub conflict: Conflict,
}

#[derive(Clone, Debug)]
pub enum Conflict {
    /// Two pieces of the types that would have to be equal.
    Clash(Type, Type),
    Occurs {
        variable: Type,
        inside: Type,
    },
}

#[derive(Clone, Debug)]
pub enum Cause {
    Mismatch(Box<Mismatch>),
    /// The error is at a parameter, where this type was expected and no function.
    ExtraParameter(Scheme),
    /// The same for a function that has no written parameter.
    IsAFunction(Scheme),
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
    /// It is the branch of an `if` without `else`.
    LoneBranch,
    /// The type is not the subterm's own, but that of the part of a tuple that it selects.
    Selected,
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
        Box::new(TypeError { span, site: Site::Free, cause, remark: None, nodes_at_span: 0 })
    }

    /// The type variables that the message shows, in order.
    pub fn variables(&self) -> Vec<Name> {
        let mut error = self.clone();
        variables_of(error.types_mut().into_iter().map(|ty| &*ty))
    }

    pub fn rename(&mut self, renaming: &Substitution) {
        for ty in self.types_mut() {
            *ty = renaming.apply(ty);
        }
    }

    fn types_mut(&mut self) -> Vec<&mut Type> {
        match &mut self.cause {
            Cause::Mismatch(mismatch) => {
                let mut types = types_of(&mut mismatch.found);
                types.extend(types_of(&mut mismatch.expected));
                match &mut mismatch.conflict {
                    Conflict::Clash(one, other) => types.extend([one, other]),
                    Conflict::Occurs { variable, inside } => types.extend([variable, inside]),
                }
                types
            }
            Cause::ExtraParameter(expected) | Cause::IsAFunction(expected) => types_of(expected),
            Cause::NoInstance(predicate) | Cause::Ambiguous(predicate) => vec![&mut predicate.subject],
            Cause::Escape(variable) => vec![variable],
            Cause::Unbound(_)
            | Cause::Fields { .. }
            | Cause::BoundTwice(_)
            | Cause::OnOneSideOnly(_)
            | Cause::NoSuchPart(_)
            | Cause::UnknownWidth
            | Cause::Limit(_) => Vec::new(),
        }
    }
}

fn types_of(scheme: &mut Scheme) -> Vec<&mut Type> {
    let mut types = vec![&mut scheme.body];
    for predicate in &mut scheme.predicates {
        types.push(&mut predicate.subject);
    }
    types
}

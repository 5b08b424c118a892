//! Types that only a term that never returns can have.

use crate::base::Name;
use crate::syntax::types::{Head, Scheme, Sort};

/// Whether a function of this type would have to make a value of a type that it knows nothing about.
pub fn never_returns(scheme: &Scheme) -> bool {
    let (parameters, result) = scheme.body.uncurried();
    let is_known = |variable: &Name| {
        Sort::of(variable) == Sort::Equality
            || parameters.iter().any(|parameter| parameter.mentions(variable))
            || scheme.predicates.iter().any(|predicate| predicate.subject.mentions(variable))
    };
    let mut to_make = vec![result];
    while let Some(ty) = to_make.pop() {
        if ty.as_variable().is_some_and(|variable| !is_known(variable)) {
            return true;
        }
        if let Head::Tuple(_) = ty.head {
            to_make.extend(&ty.arguments);
        }
    }
    false
}

//! Types that only a term that never returns can have.
//!
//! Read as a proposition, the type of a term that always returns is a theorem, by Curry and Howard. So if some choice
//! of empty and inhabited types for its variables makes it false, the term loops or raises.

use crate::base::Name;
use crate::syntax::types::{Head, Scheme, Sort, Type};

/// Every choice is tried for so many variables. The rest are taken to be inhabited.
const MOST_VARIABLES_TRIED: usize = 10;

/// Whether the term must make a value of a type, or is handed one.
#[derive(Clone, Copy)]
enum Side {
    Makes,
    Takes,
}

pub fn never_returns(scheme: &Scheme) -> bool {
    // A class may supply values of its own, as `Num` supplies 0.
    let is_unconstrained = |variable: &Name| {
        Sort::of(variable) != Sort::Equality
            && !scheme.predicates.iter().any(|predicate| predicate.subject.mentions(variable))
    };
    let variables: Vec<Name> =
        scheme.variables().into_iter().filter(is_unconstrained).take(MOST_VARIABLES_TRIED).collect();
    let mut choices: Vec<Vec<&Name>> = vec![Vec::new()];
    for variable in &variables {
        for mut choice in choices.clone() {
            choice.push(variable);
            choices.push(choice);
        }
    }
    choices.iter().any(|empty| !is_inhabited(&scheme.body, Side::Makes, empty))
}

/// Whether the type has a value if the `empty` variables have none. What is not known goes the term's way: it can
/// make any list or datatype, and get the parts out of any that it takes.
fn is_inhabited(ty: &Type, side: Side, empty: &[&Name]) -> bool {
    let other_side = match side {
        Side::Makes => Side::Takes,
        Side::Takes => Side::Makes,
    };
    let has_value = |part: &Type| is_inhabited(part, side, empty);
    if let Some(variable) = ty.as_variable() {
        return !empty.contains(&variable);
    }
    if let Some((from, to)) = ty.as_arrow() {
        return !is_inhabited(from, other_side, empty) || has_value(to);
    }
    match (&ty.head, side) {
        (Head::Sum, _) => ty.arguments.iter().any(has_value),
        (Head::Tuple(_), _) | (_, Side::Takes) => ty.arguments.iter().all(has_value),
        (_, Side::Makes) => true,
    }
}

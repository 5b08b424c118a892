//! Names the value restriction, where a type has a weak variable or an answer has one too many.

use crate::base::Name;
use crate::base::text::{clip, join};
use crate::compare::{Comparer, Relation};
use crate::syntax::types::{Scheme, Sort};

/// Why an inferred type has weak variables, if it has any.
pub fn why_weak(inferred: &Scheme) -> Option<String> {
    let weak = weak_variables(inferred);
    let names = clip(&join(&weak, " and "), 200).into_owned();
    match weak.len() {
        0 => None,
        1 => Some(format!(
            "{names} is weak: it comes from an expression that is not a value, so the value restriction keeps it from \
             being generalised. It stands for one type that is not known yet."
        )),
        _ => Some(format!(
            "{names} are weak: they come from expressions that are not values, so the value restriction keeps them \
             from being generalised. Each stands for one type that is not known yet."
        )),
    }
}

/// Why a variable of the answer should not be weak, if one should not.
pub fn why_not_weak(submitted: &Scheme, principal: &Scheme, comparer: &Comparer<'_>) -> Option<String> {
    let mut needless = weak_variables(submitted);
    needless.retain(|name| !comparer.rigid.contains(name));
    if !weak_variables(principal).is_empty() {
        let Relation::TooSpecific(substitution) = comparer.relate(submitted, principal) else { return None };
        for (variable, ty) in substitution.bindings() {
            if Sort::of(variable) == Sort::Weak {
                needless.retain(|name| !ty.mentions(name));
            }
        }
    }
    let name = needless.first()?;
    Some(format!("Only the value restriction makes a variable weak, and here it does not do so for {name}."))
}

fn weak_variables(scheme: &Scheme) -> Vec<Name> {
    scheme.variables().into_iter().filter(|name| Sort::of(name) == Sort::Weak).collect()
}

//! Instantiation and generalisation, as side conditions of the rules.

use super::drawing::Assumptions;
use super::fault::{Difference, Fault, Hindrance, Place};
use crate::base::Name;
use crate::compare::Comparer;
use crate::language::Language;
use crate::language::settings::LetRule;
use crate::syntax::types::{Scheme, Type};

/// Where a type is generalised.
#[derive(Clone, Copy)]
pub struct Generalisation<'a> {
    pub language: &'a Language,
    pub context: &'a Assumptions,
    /// The type of the term that is generalised, and whether that term is a value.
    pub of: &'a Type,
    pub is_value: bool,
}

/// σ ⪰ σ′: the body of σ′ is that of σ with types for its quantified variables, and σ′ captures nothing of σ.
pub fn is_instance(general: &Scheme, specific: &Scheme, language: &Language) -> bool {
    if general == specific {
        return true;
    }
    let rigid = general.free_variables();
    let captures = specific.bound.iter().any(|variable| rigid.contains(variable));
    !captures && Comparer { language, rigid: &rigid }.instance(general, specific).is_some()
}

/// Up to the names of their quantified variables.
pub fn are_same(one: &Scheme, other: &Scheme, language: &Language) -> bool {
    one == other || (is_instance(one, other, language) && is_instance(other, one, language))
}

/// The first name, other than those that are `bound`, at which `found` is not `expected`.
pub fn difference(
    expected: &Assumptions,
    found: &Assumptions,
    bound: &[Name],
    language: &Language,
) -> Option<(Name, Difference)> {
    for (name, scheme) in expected {
        match found.get(name) {
            _ if bound.contains(name) => {}
            None => return Some((name.clone(), Difference::Lacks)),
            Some(other) if !are_same(scheme, other, language) => return Some((name.clone(), Difference::Changes)),
            Some(_) => {}
        }
    }
    let added = found.keys().find(|name| !expected.contains_key(*name) && !bound.contains(name))?;
    Some((added.clone(), Difference::Adds))
}

pub fn is_free_in(context: &Assumptions, variable: &Name) -> bool {
    context.values().any(|scheme| scheme.body.mentions(variable) && !scheme.bound.contains(variable))
}

impl Generalisation<'_> {
    /// The variables ᾱ, if the scheme is `∀ᾱ. τ` and they may be generalised here.
    pub fn check(self, ty: &Type, scheme: &Scheme, place: Place) -> Result<Vec<Name>, Fault> {
        let free = scheme.free_variables();
        let other_type = Fault::OtherType { place, required: Box::new(ty.clone()), found: Box::new(scheme.clone()) };
        let comparer = Comparer { language: self.language, rigid: &free };
        let Some(renaming) = comparer.instance(scheme, &ty.clone().into()) else { return Err(other_type) };
        let mut generalised: Vec<&Name> = Vec::new();
        for (_, image) in renaming.bindings() {
            match image.as_variable() {
                Some(variable) if !generalised.contains(&variable) && !free.contains(variable) => {
                    generalised.push(variable)
                }
                _ => return Err(other_type),
            }
        }
        for variable in generalised.iter().copied() {
            if let Some(hindrance) = self.hindrance(variable) {
                return Err(Fault::NotGeneralisable { variable: variable.clone(), hindrance });
            }
        }
        Ok(generalised.into_iter().cloned().collect())
    }

    fn hindrance(self, variable: &Name) -> Option<Hindrance> {
        if self.language.let_rule == LetRule::Mono {
            return Some(Hindrance::MonomorphicLet);
        }
        if is_free_in(self.context, variable) {
            return Some(Hindrance::FreeInContext);
        }
        let is_spared = self.language.typing.generalise_covariant && self.language.is_covariant_in(self.of, variable);
        let is_restricted = self.language.let_rule == LetRule::Value && !self.is_value && !is_spared;
        if is_restricted { Some(Hindrance::NotAValue) } else { None }
    }
}

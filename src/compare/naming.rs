//! Names for the variables of types that are shown together, so that one name is one variable throughout.

use rustc_hash::FxHashSet;

use super::{Comparer, Relation};
use crate::base::Name;
use crate::language::dialect::WeakNames;
use crate::syntax::types::printer::{Notation, Variables};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Scheme, Sort, Type};

impl Comparer<'_> {
    /// The renaming under which a principal type is shown. It lends the student's names, except one that would then be
    /// replaced on one side and kept on the other, as in `a := a list`.
    pub fn renaming_for_showing(&self, submitted: &Scheme, principal: &Scheme) -> Substitution {
        let by_place = self.renaming_into(submitted, principal);
        let replaced = match self.relate(submitted, &principal.map(|ty| by_place.apply(ty))) {
            Relation::TooSpecific(substitution) | Relation::TooGeneral(substitution) => substitution.essential(),
            Relation::Same | Relation::Unrelated => return by_place,
        };
        let taken = submitted.variables();
        let mut renaming = Substitution::default();
        for (variable, ty) in by_place.bindings() {
            let Some(name) = ty.as_variable() else { continue };
            if taken.contains(name) && replaced.get(name).is_none() {
                renaming.bind(variable.clone(), ty.clone());
            }
        }
        self.name_the_rest(&mut renaming, &principal.variables(), &taken);
        renaming
    }

    /// Extends the renaming to all the `variables` but the rigid ones, with names that are not `taken`. In a teaching
    /// dialect they are in the style of the first that is taken.
    pub fn name_the_rest(&self, renaming: &mut Substitution, variables: &[Name], taken: &[Name]) {
        let mut notation: Notation = self.language.notation.clone();
        if self.language.is_teaching()
            && let Some(style) = taken.first().and_then(style_of)
        {
            notation.variables = style;
        }
        let taken = [taken, self.rigid].concat();
        let mut fresh = notation.fresh_variables(&taken);
        let mut weak_names = (1..).map(|number| Name::from(format!("'_weak{number}")));
        for variable in variables {
            let sort = Sort::of(variable);
            let keeps_its_name = self.rigid.contains(variable) || (sort == Sort::Weak && !taken.contains(variable));
            if keeps_its_name || renaming.get(variable).is_some() {
                continue;
            }
            let mut name = None;
            if sort == Sort::Weak && self.numbers_weak_variables() {
                name = weak_names.find(|name| !taken.contains(name) && !variables.contains(name));
            }
            renaming.bind(variable.clone(), Type::variable(name.unwrap_or_else(|| fresh(sort))));
        }
    }

    /// If `specific` is an instance of `general`, the part of the substitution that only renames, one to one.
    pub fn renaming_onto(&self, general: &Type, specific: &Type) -> Option<Substitution> {
        let substitution = self.instance(&general.clone().into(), &specific.clone().into())?;
        let mut renaming = Substitution::default();
        let mut used = FxHashSet::default();
        for (variable, ty) in substitution.bindings() {
            if let Some(name) = ty.as_variable()
                && !self.rigid.contains(name)
                && used.insert(name)
            {
                renaming.bind(variable.clone(), ty.clone());
            }
        }
        Some(renaming)
    }

    /// The submitted type with variables that the real language would accept, as close to the student's as can be.
    pub fn validly_spelt(&self, submitted: &Scheme) -> Scheme {
        if self.language.is_teaching() {
            return submitted.clone();
        }
        let variables = submitted.variables();
        let mut taken = variables.clone();
        let mut renaming = Substitution::default();
        for variable in &variables {
            let Some(name) = self.valid_spelling(variable) else { continue };
            if name == *variable || !(taken.contains(&name) || self.rigid.contains(&name)) {
                taken.push(name.clone());
                renaming.bind(variable.clone(), Type::variable(name));
            }
        }
        self.name_the_rest(&mut renaming, &variables, &taken);
        submitted.map(|ty| renaming.apply(ty))
    }

    /// The variable's own letters, as the language writes a variable of that sort.
    fn valid_spelling(&self, variable: &Name) -> Option<Name> {
        let letters = variable.trim_start_matches('\'');
        if self.rigid.contains(variable) {
            return Some(variable.clone());
        }
        if !letters.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'') {
            return None;
        }
        let is_quoted = self.language.notation.variables == Variables::Quoted;
        match Sort::of(variable) {
            Sort::Weak if self.numbers_weak_variables() => Some(format!("'{letters}").into()),
            Sort::Weak | Sort::Equality => Some(variable.clone()),
            Sort::Ordinary if is_quoted => Some(format!("'{letters}").into()),
            Sort::Ordinary if letters.starts_with(|c: char| c.is_ascii_lowercase()) => Some(letters.into()),
            Sort::Ordinary => Some(letters.to_ascii_lowercase().into()),
        }
    }

    fn numbers_weak_variables(&self) -> bool {
        matches!(self.language.typing.weak, Some(WeakNames::Numbered))
    }
}

fn style_of(variable: &Name) -> Option<Variables> {
    match variable.chars().next()? {
        '\'' => Some(Variables::Quoted),
        'X' if variable.len() > 1 => Some(Variables::Numbered),
        'A'..='Z' => Some(Variables::Capitals),
        'a'..='z' => Some(Variables::Letters),
        'α'..='ω' => Some(Variables::Greek),
        _ => None,
    }
}

//! Substitutions of types for variables. All bindings of one substitution apply at once.

use rustc_hash::FxHashMap;

use super::{Head, Predicate, Scheme, Type, variables_of};
use crate::base::Name;
use crate::base::limits::{Budget, DEPTH, Limit, TYPE_NODES};

/// Bindings in the order in which they were written or found. No variable is bound twice.
#[derive(Clone, Debug, Default)]
pub struct Substitution {
    bindings: Vec<(Name, Type)>,
    positions: FxHashMap<Name, usize>,
}

impl Substitution {
    pub fn single(variable: Name, ty: Type) -> Substitution {
        Substitution::from_iter([(variable, ty)])
    }

    pub fn bindings(&self) -> &[(Name, Type)] {
        &self.bindings
    }

    pub fn get(&self, variable: &Name) -> Option<&Type> {
        self.positions.get(variable).map(|position| &self.bindings[*position].1)
    }

    /// Adds a binding, unless the variable has one already.
    pub fn bind(&mut self, variable: Name, ty: Type) {
        if !self.positions.contains_key(&variable) {
            self.positions.insert(variable.clone(), self.bindings.len());
            self.bindings.push((variable, ty));
        }
    }

    /// The substitution without its bindings of a variable to itself.
    pub fn essential(&self) -> Substitution {
        self.bindings.iter().filter(|(variable, ty)| ty.as_variable() != Some(variable)).cloned().collect()
    }

    /// For substitutions that cannot make a type much larger, such as renamings. Otherwise use [`Self::apply_within`].
    pub fn apply(&self, ty: &Type) -> Type {
        ty.replace(&|variable| self.get(variable).cloned())
    }

    /// Applies the substitution, unless the result would be past a limit.
    pub fn apply_within(&self, ty: &Type, budget: &mut Budget) -> Result<Type, Limit> {
        let mut size = 0;
        for subtree in ty.subtrees() {
            size += match &subtree.head {
                Head::Variable(name) => self.get(name).map_or(1, Type::size),
                _ => 1,
            };
            TYPE_NODES.check(size)?;
        }
        budget.spend(size)?;
        let result = self.apply(ty);
        DEPTH.check(result.depth())?;
        Ok(result)
    }

    /// Applies the substitution to a scheme's free variables, renaming bound ones that would capture.
    pub fn apply_to_scheme(&self, scheme: &Scheme, budget: &mut Budget) -> Result<Scheme, Limit> {
        let free = scheme.free_variables();
        let mut restricted: Substitution =
            self.bindings.iter().filter(|(name, _)| free.contains(name)).cloned().collect();
        let incoming = variables_of(restricted.bindings.iter().map(|(_, ty)| ty));
        budget.spend(self.bindings.len() + incoming.len() * scheme.bound.len())?;
        let mut bound = scheme.bound.clone();
        for index in 0..bound.len() {
            let variable = bound[index].clone();
            if !incoming.contains(&variable) {
                continue;
            }
            let mut renamed = variable.clone();
            while incoming.contains(&renamed) || free.contains(&renamed) || bound.contains(&renamed) {
                renamed = format!("{renamed}'").into();
            }
            bound[index] = renamed.clone();
            restricted.bind(variable, Type::variable(renamed));
        }

        let body = restricted.apply_within(&scheme.body, budget)?;
        let mut predicates = Vec::new();
        for Predicate { class, subject } in &scheme.predicates {
            predicates.push(Predicate { class: class.clone(), subject: restricted.apply_within(subject, budget)? });
        }
        Ok(Scheme { bound, predicates, body })
    }

    /// The substitution that does this one first and then `later`: `later ∘ self`.
    pub fn then(&self, later: &Substitution, budget: &mut Budget) -> Result<Substitution, Limit> {
        let mut composed = Substitution::default();
        for (variable, ty) in &self.bindings {
            composed.bind(variable.clone(), later.apply_within(ty, budget)?);
        }
        for (variable, ty) in &later.bindings {
            composed.bind(variable.clone(), ty.clone());
        }
        Ok(composed.essential())
    }

    /// The substitution that makes each binding in turn.
    pub fn in_turn(bindings: &[(Name, Type)], budget: &mut Budget) -> Result<Substitution, Limit> {
        let mut composed = Substitution::default();
        for (variable, ty) in bindings {
            composed = composed.then(&Substitution::single(variable.clone(), ty.clone()), budget)?;
        }
        Ok(composed)
    }
}

/// Two substitutions are equal when they do the same to every type.
impl PartialEq for Substitution {
    fn eq(&self, other: &Substitution) -> bool {
        for (name, _) in self.bindings.iter().chain(&other.bindings) {
            let unchanged = Type::variable(name.clone());
            if self.get(name).unwrap_or(&unchanged) != other.get(name).unwrap_or(&unchanged) {
                return false;
            }
        }
        true
    }
}

impl FromIterator<(Name, Type)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (Name, Type)>>(bindings: I) -> Substitution {
        let mut substitution = Substitution::default();
        for (variable, ty) in bindings {
            substitution.bind(variable, ty);
        }
        substitution
    }
}

//! Brings written types into the arena: those of constants, of the context and of a claim.

use super::arena::{GENERIC, Id, Level, Node};
use super::classes::Constraint;
use super::engine::{Engine, Expected, NamedType, ScopeEntry, Typed};
use super::error::Site;
use crate::base::limits::Limit;
use crate::base::{Name, Span};
use crate::syntax::types::{Head, Scheme, Type};

/// What to make of a variable that has no node yet.
#[derive(Clone, Copy)]
pub enum Fresh {
    Variable(Level),
    Rigid(Level),
}

/// A scheme in the arena.
pub struct Imported {
    pub ty: Id,
    pub constraints: Vec<Constraint>,
}

/// Whether a variable stands for a `_` in a written type. The type parser gives each one a name that nobody can write.
pub fn is_blank(variable: &str) -> bool {
    variable.starts_with('%')
}

impl Engine<'_> {
    /// A new instance of a scheme whose variables are all quantified. The subterm at `span` wants its constraints.
    pub fn instance_of(&mut self, scheme: &Scheme, span: Span) -> Typed<Id> {
        let imported = self.import_scheme(scheme, &mut Vec::new(), Fresh::Variable(self.level))?;
        for constraint in imported.constraints {
            self.want(constraint, span);
        }
        Ok(imported.ty)
    }

    /// Starts Γ with the problem's context.
    pub fn assume_context(&mut self) -> Typed<()> {
        let fresh = if self.problem.is_open { Fresh::Variable(0) } else { Fresh::Rigid(0) };
        for (name, scheme) in self.problem.context.iter() {
            for variable in scheme.free_variables() {
                self.name_variable(variable, fresh);
            }
            let mut names = self.named.iter().filter(|free| !scheme.bound.contains(&free.name)).cloned().collect();
            let Imported { ty, mut constraints } = self.import_scheme(scheme, &mut names, Fresh::Variable(GENERIC))?;
            let is_generic = !scheme.bound.is_empty();
            if !is_generic {
                self.given.append(&mut constraints);
            }
            self.scope.push(ScopeEntry { name: name.clone(), binder: Span::default(), ty, is_generic, constraints });
        }
        Ok(())
    }

    /// Makes a variable for `name`, unless it has one, and grants the constraint that the name implies.
    pub fn name_variable(&mut self, name: Name, fresh: Fresh) {
        if self.named.iter().any(|known| known.name == name) {
            return;
        }
        let variable = self.new_variable(name, fresh);
        if let Some(constraint) = self.implied_constraint(&variable) {
            self.given.push(constraint);
        }
        self.named.push(variable);
    }

    /// A claimed type, with its variables rigid. Those that the context names are the context's.
    pub fn claimed(&mut self, claim: &Scheme) -> Typed<Expected> {
        let imported = self.import_scheme(claim, &mut self.named.clone(), Fresh::Rigid(0))?;
        self.given.extend(imported.constraints);
        Ok(Expected { ty: imported.ty, site: Site::Claim })
    }

    /// A scheme's body and its constraints, among them those that the names of its new variables imply. A variable
    /// that is among `names` is the one there, and any other is added to them.
    pub fn import_scheme(
        &mut self,
        scheme: &Scheme,
        names: &mut Vec<NamedType>,
        fresh: Fresh,
    ) -> Result<Imported, Limit> {
        let known = names.len();
        let ty = self.import(&scheme.body, names, fresh)?;
        let mut constraints = Vec::new();
        for predicate in &scheme.predicates {
            let subject = self.import(&predicate.subject, names, fresh)?;
            constraints.push(Constraint { class: predicate.class.clone(), subject });
        }
        for variable in &names[known..] {
            if let Some(constraint) = self.implied_constraint(variable) {
                constraints.push(constraint);
            }
        }
        Ok(Imported { ty, constraints })
    }

    fn import(&mut self, ty: &Type, names: &mut Vec<NamedType>, fresh: Fresh) -> Result<Id, Limit> {
        self.arena.budget.spend(1 + names.len() / 16)?;
        let mut applied = match &ty.head {
            Head::Variable(name) => self.import_variable(name, names, fresh),
            head => self.arena.add(Node::Constructor(head.clone())),
        };
        for argument in &ty.arguments {
            let argument = self.import(argument, names, fresh)?;
            applied = self.arena.add(Node::Apply(applied, argument));
        }
        Ok(applied)
    }

    fn import_variable(&mut self, name: &Name, names: &mut Vec<NamedType>, fresh: Fresh) -> Id {
        if let Some(known) = names.iter().rfind(|known| known.name == *name) {
            return known.ty;
        }
        let variable = self.new_variable(name.clone(), fresh);
        let ty = variable.ty;
        names.push(variable);
        ty
    }

    /// A `_` promises nothing, so it is never rigid.
    fn new_variable(&mut self, name: Name, fresh: Fresh) -> NamedType {
        let node = match fresh {
            Fresh::Rigid(level) if !is_blank(&name) => Node::Rigid(name.clone(), level),
            Fresh::Variable(level) | Fresh::Rigid(level) => Node::Variable(level),
        };
        NamedType { name, ty: self.arena.add(node) }
    }
}

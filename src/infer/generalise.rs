//! From a type to a scheme, and back: `generalise` is the notes' Closure, and `instantiate` their new instance.
//!
//! A variable is free in Γ exactly if its level is not deeper than the present one, so Γ is never searched.

use rustc_hash::FxHashMap;

use super::arena::{GENERIC, Id, Node};
use super::classes::Constraint;
use super::engine::{Engine, ScopeEntry, Typed};
use crate::base::Span;

impl Engine<'_> {
    /// Quantifies the variables that only these names' types hold, together with the `constraints` on them.
    pub fn generalise(&mut self, entries: &mut [ScopeEntry], constraints: &[Constraint]) -> Typed<()> {
        for entry in entries.iter_mut() {
            self.generalise_entry(entry, constraints)?;
        }
        for entry in entries.iter() {
            if entry.constraints.len() < constraints.len() {
                self.check_unambiguous(entry, constraints)?;
            }
        }
        Ok(())
    }

    /// Closure(τ) = ∀α₁ … αₙ. τ, where α₁ … αₙ are the variables of τ that are not free in Γ.
    fn generalise_entry(&mut self, entry: &mut ScopeEntry, constraints: &[Constraint]) -> Typed<()> {
        let quantified = self.arena.deeper_than(entry.ty, self.level)?;
        for constraint in constraints {
            let constrained = self.arena.deeper_than(constraint.subject, self.level)?;
            if constrained.iter().all(|variable| quantified.contains(variable)) {
                entry.constraints.push(constraint.clone());
            }
        }
        entry.is_generic = !quantified.is_empty();
        for variable in quantified {
            self.arena.set(variable, Node::Variable(GENERIC));
        }
        Ok(())
    }

    /// The entry's type with a new variable for each quantified one. The use at `span` wants its constraints.
    pub fn instantiate(&mut self, entry: &ScopeEntry, span: Span) -> Typed<Id> {
        if !entry.is_generic {
            return Ok(entry.ty);
        }
        let mut copies = FxHashMap::default();
        for constraint in &entry.constraints {
            let subject = self.arena.instantiate(constraint.subject, self.level, &mut copies)?;
            self.want(Constraint { class: constraint.class.clone(), subject }, span);
        }
        Ok(self.arena.instantiate(entry.ty, self.level, &mut copies)?)
    }
}

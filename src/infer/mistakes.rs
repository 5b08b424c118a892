//! Inference with one rule wrong on purpose, to predict the answer of a student who has that misconception.
//!
//! The real rules call in here at three places, and each call does nothing unless the problem asks for its mistake.

use rustc_hash::FxHashMap;

use super::arena::{GENERIC, Id, Node};
use super::engine::{Engine, ScopeEntry};
use crate::base::Span;
use crate::base::limits::Limit;
use crate::language::settings::LetRule;

/// One rule to get wrong on purpose, as a student might.
#[derive(Clone, Copy, Debug)]
pub enum Mistake {
    /// `let` follows this rule and not the language's.
    Let(LetRule),
    /// `let` also generalises variables that are free in the context.
    OverGeneralise,
    SkipOccursCheck,
    /// Each use of the name bound at `binder` may have any type, except the one at `kept`.
    LooseUses {
        binder: Span,
        kept: Option<Span>,
    },
}

#[derive(Default)]
pub struct Mistakes {
    /// Nothing while the declarations are typed: they mean what they say, whatever a student does with the term.
    active: Option<Mistake>,
    /// The type of each use that [`Mistake::LooseUses`] has loosened.
    pub loose_uses: Vec<Id>,
}

impl Engine<'_> {
    pub fn start_making_the_mistake(&mut self) {
        self.mistakes.active = self.problem.mistake;
        match self.problem.mistake {
            Some(Mistake::Let(rule)) => self.let_rule = rule,
            Some(Mistake::SkipOccursCheck) => self.arena.skips_occurs_check = true,
            Some(Mistake::OverGeneralise | Mistake::LooseUses { .. }) | None => {}
        }
    }

    /// For the use of a name at `span`, a type that has nothing to do with the name's own.
    pub fn loosen_by_mistake(&mut self, entry: &ScopeEntry, span: Span) -> Option<Id> {
        let Some(Mistake::LooseUses { binder, kept }) = self.mistakes.active else { return None };
        if binder != entry.binder || kept == Some(span) {
            return None;
        }
        let loose = self.arena.add(Node::Variable(0));
        self.mistakes.loose_uses.push(loose);
        Some(loose)
    }

    /// Quantifies even the variables that an enclosing λ holds. It quantifies copies, so the λ keeps its own.
    pub fn over_generalise_by_mistake(&mut self, entries: &mut [ScopeEntry]) -> Result<(), Limit> {
        if !matches!(self.mistakes.active, Some(Mistake::OverGeneralise)) {
            return Ok(());
        }
        for entry in entries {
            let mut copies = FxHashMap::default();
            for variable in self.arena.deeper_than(entry.ty, 0)? {
                copies.insert(variable, self.arena.add(Node::Variable(GENERIC)));
            }
            entry.ty = self.arena.instantiate(entry.ty, GENERIC, &mut copies)?;
        }
        Ok(())
    }
}

//! Standard ML's `#n`, which has a type only once something else has decided how wide its tuple is.

use super::arena::{Id, Node};
use super::classes::Undecided;
use super::engine::{Engine, Expected, Typed};
use super::error::{Cause, Site, TypeError};
use crate::base::Span;
use crate::syntax::types::Head;

/// A use of `#n` on a tuple whose width may not be known yet.
pub struct Selection {
    tuple: Id,
    /// Counted from 1.
    position: usize,
    part: Id,
    span: Span,
}

impl Engine<'_> {
    /// Notes that the selector at `span` takes `tuple` to `part`.
    pub fn want_selection(&mut self, tuple: Id, position: usize, part: Id, span: Span) {
        self.selections.push(Selection { tuple, position, part, span });
    }

    /// Carries out each selection whose tuple is known.
    pub fn resolve_selections(&mut self) -> Typed<()> {
        self.arena.budget.spend(self.selections.len())?;
        while let Some(index) = self.selections.iter().position(|selection| !self.arena.is_unknown(selection.tuple)) {
            self.arena.budget.spend(self.selections.len())?;
            let Selection { tuple, position, part, span } = self.selections.remove(index);
            let (head, parts) = self.arena.spine(tuple);
            let is_tuple = matches!(self.arena.node(head), Node::Constructor(Head::Tuple(_)));
            if !is_tuple || position > parts.len() {
                return Err(TypeError::at(span, Cause::NoSuchPart(position)));
            }
            self.expect(parts[position - 1], Expected { ty: part, site: Site::Selected }, span)?;
        }
        Ok(())
    }

    /// Keeps the types of the selections that must wait from being generalised. None can wait past the top.
    pub fn postpone_selections(&mut self, undecided: Undecided) -> Typed<()> {
        for selection in &self.selections {
            if undecided == Undecided::DecideNow {
                return Err(TypeError::at(selection.span, Cause::UnknownWidth));
            }
            if let Some(tuple_level) = self.arena.level(selection.tuple) {
                let level = tuple_level.min(self.level);
                self.arena.pin(selection.tuple, level)?;
                self.arena.pin(selection.part, level)?;
            }
        }
        Ok(())
    }
}

//! From a failure to unify to the plain types that a message shows.
//!
//! They are the types as they were before the attempt, each with the class constraints on its variables.

use super::arena::{Failure, Id};
use super::engine::{Engine, Typed};
use super::error::{Cause, Conflict, Mismatch};
use super::export::{Exporter, Names};
use crate::base::Span;

impl Engine<'_> {
    /// The unification must have been undone. Inference ends here, so the engine's state is not kept.
    pub fn cause_of(&mut self, failure: Failure, found: Id, expected: Id, span: Span) -> Typed<Cause> {
        if let Failure::Limit(limit) = failure {
            return Ok(Cause::Limit(limit));
        }
        // A constraint that cannot be met is an earlier error, and the subterm that wants it has no type to show.
        self.reduce_wanted(0)?;
        self.default_hidden_in(span, &[found, expected])?;
        self.default_overloading_in(found)?;
        let mut names = Names::default();
        let found_scheme = self.export_constrained(found, &mut names)?;
        let expected_scheme = self.export_constrained(expected, &mut names)?;

        // Defaulting may have moved the place where the two part.
        let failure = self.arena.unify(expected, found).err().unwrap_or(failure);
        // A variable may come to occur in a type only through the bindings on the way, so those then stay.
        if !matches!(failure, Failure::Occurs { .. }) {
            self.arena.undo_unification();
        }
        let mut exporter = Exporter::for_error(self, names);
        let conflict = match failure {
            Failure::Clash(in_expected, in_found) => Conflict::Clash(exporter.ty(in_found)?, exporter.ty(in_expected)?),
            Failure::Occurs { variable, inside } => {
                Conflict::Occurs { variable: exporter.ty(variable)?, inside: exporter.ty(inside)? }
            }
            Failure::Escape { rigid } => return Ok(Cause::Escape(exporter.ty(rigid)?)),
            Failure::Limit(limit) => return Ok(Cause::Limit(limit)),
        };
        Ok(Cause::Mismatch(Box::new(Mismatch { found: found_scheme, expected: expected_scheme, conflict })))
    }
}

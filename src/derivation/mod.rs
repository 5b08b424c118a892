//! Typing derivations: the lines that a term's tree must have, and whether one line follows from its premises.
//!
//! A *goal* is one line of the term's shortest tree, and `rules` gives each its rule. A *drawing* is a tree as a student
//! wrote it, in whatever notation. A *step* is a line of a drawing with its premises; `steps` checks one by the
//! declarative rules, and `constraint_steps` by a course's rules with constraints. `model` writes a tree that is right.

pub mod constraint_steps;
pub mod drawing;
pub mod fault;
pub mod goal;
pub mod model;
pub mod names;
mod rules;
pub mod schemes;
pub mod steps;
mod subterms;

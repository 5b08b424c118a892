//! The kinds of question, one file each.

mod constraints;
mod derivation;
mod inference;
mod inhabit;
mod judgment;
mod principal_type;
mod rectify;
mod solution;
mod steps;
mod substitute;
mod unify;

use super::{Rubric, Setup};

/// The first is the default.
pub static KINDS: &[&QuestionKind] = &[
    &principal_type::KIND,
    &judgment::KIND,
    &unify::KIND,
    &steps::KIND,
    &rectify::KIND,
    &constraints::KIND,
    &solution::KIND,
    &substitute::KIND,
    &inference::KIND,
    &inhabit::KIND,
    &derivation::KIND,
];

pub struct QuestionKind {
    /// The value of `ask`.
    pub name: &'static str,
    /// The keys that an exercise of this kind may have, besides those of every exercise.
    pub keys: &'static [&'static str],
    /// What a student is told to do.
    pub task: &'static str,
    /// An answer to some other question, to show how one is written.
    pub sample: &'static str,
    /// Reads the exercise and works out its reference. It gives nothing only after noting an error.
    pub(super) build: fn(&Setup<'_>) -> Option<Box<dyn Rubric>>,
}

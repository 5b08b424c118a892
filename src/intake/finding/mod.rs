//! Finds a sheet's answers in a student's documents, in three steps.
//!
//! 1. `selection` says which documents are for which sheet, by their `claim`.
//! 2. In each of them, every kind of `evidence` proposes *candidates*. `answers` gathers those of one document.
//! 3. `choice` picks one candidate for each exercise, or says why a person should look.
//!
//! An *outline* is all that finding knows of a sheet, and a *label* is an id as a student wrote it. No step has the
//! references, so no reading can be picked for being right.

pub mod answers;
mod attempts;
mod buried;
pub mod candidate;
pub mod choice;
pub mod claim;
mod evidence;
pub mod header;
pub mod labels;
pub mod outline;
mod questions;
pub mod selection;
mod statements;
mod subjects;

#[cfg(test)]
mod tests;

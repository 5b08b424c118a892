//! Finds a sheet's answers in a student's documents.
//!
//! An *outline* is the ids of one sheet, and a *label* is an id as a student wrote it before an answer. `selection`
//! picks the document for each sheet, and `answers` splits one document, as `lines` of text or as `toml_answers`.
//! `questions` first takes a copy of the kit's questions out of it.

pub mod answers;
mod buried;
pub mod claim;
pub mod header;
pub mod labels;
mod lines;
pub mod outline;
mod questions;
mod rivals;
pub mod selection;
mod toml_answers;

#[cfg(test)]
mod tests;

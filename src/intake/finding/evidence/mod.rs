//! The kinds of evidence that a text answers an exercise. Each proposes candidates, and none chooses.
//!
//! `ids`, `ids_in_code` and `toml_answers` split a document at its ids, with `numbering` for the parts of a group, and
//! `sections` finds the answer in what stands under one. A `file_name` may be an id too. The others read its statements, and are listed in [`WITHOUT_IDS`].

pub mod file_name;
pub mod ids;
pub mod ids_in_code;
mod inhabitants;
mod names;
mod neighbours;
mod numbering;
mod replies;
pub mod sections;
mod terms;
pub mod toml_answers;
mod tree_rows;
mod unsigned_ids;

use super::candidate::Candidate;
use super::outline::Outline;
use super::statements::Statements;

type Propose = fn(&Statements, &Outline) -> Vec<Candidate<'static>>;

pub const WITHOUT_IDS: [Propose; 5] =
    [names::propose, terms::propose, replies::propose, neighbours::propose, inhabitants::propose];

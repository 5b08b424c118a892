//! The real `grade` binary, run on real folders. One module for each subject.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, clippy::disallowed_macros)]

mod browser;
mod class;
mod course_errors;
mod derivations;
mod diagnosis;
mod documents;
mod downloads;
mod example;
mod explain;
mod faint_text;
mod files;
mod finding;
mod formats;
mod forms;
mod gradebook;
mod guesses;
mod hedges;
mod limits;
mod messages;
mod notes;
mod output;
mod pdf;
mod publishing;
mod questions;
mod real_languages;
mod released;
mod slips;
mod spelling;
mod stages;
mod support;
mod traps;
mod true_feedback;
mod typeset;
mod unseen;
mod week;
mod working;

//! All that the core leaves to the computer it runs on: files, threads and a shared cache, and with them a whole
//! class, from a platform's download to the gradebook and feedback that go back.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "the host is where the core meets the world")]

mod cache;
pub mod class;
pub mod disk;
pub mod earlier_results;
mod enrolment;
mod exports;
pub mod gradebook;
pub mod grading;
pub mod pdf;
mod platforms;
pub mod returns;
pub mod roster;
pub mod spreadsheet;
pub mod threads;

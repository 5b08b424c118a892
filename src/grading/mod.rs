//! Marks one student, and holds the results of a class. Nothing here knows of formats, files or threads.

pub mod changes;
pub mod marks;
pub mod results;
pub mod student;
pub mod tally;
mod unread;
pub mod variant_codes;

#[cfg(test)]
mod tests;

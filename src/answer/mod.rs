//! Reading an answer: from what a student wrote to the type, substitution, judgment or run that it says.
//!
//! Nothing here knows the reference, so no reading can be chosen because it is the right one.

pub mod cache_key;
pub mod constraints;
mod headings;
pub mod judgments;
mod labels;
pub mod no_solution;
mod part;
pub mod prose;
pub mod runs;
pub mod solutions;
pub mod source_code;
pub mod spelling;
pub mod stages;
pub mod substitutions;
pub mod terms;
pub mod trees;
pub mod types;
pub mod words;
pub mod wrappers;

pub use self::part::Part;

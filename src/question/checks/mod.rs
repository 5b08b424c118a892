//! What the kinds of question check, one subject to a file. Several kinds share most of these.

pub mod annotation;
pub mod constraints;
pub mod derivation;
pub mod forbidden;
pub mod judgment;
pub mod rectification;
pub mod run;
pub mod stages;
pub mod totality;
pub mod unifier;

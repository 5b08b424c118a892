//! Seeded properties that span several layers. One file for each subject.

mod algorithms;

#[cfg(feature = "cli")]
mod class_order;

mod comparison;

mod derivations;

mod messages;

mod printing;

mod runs;

mod stages;

//! Seeded properties that span several layers. One file for each subject.

mod algorithms;

mod comparison;

mod printing;

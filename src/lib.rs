//! Marks type-inference homework. This is the library behind the `grade` command.
//!
//! It has three things to offer: load a course, grade a class, and infer a type. They need the default feature
//! `cli`. Without it only the pure core is built, which touches no file, thread, clock or environment.
//!
//! ```
//! # #[cfg(feature = "cli")] {
//! assert_eq!(typegrade::infer(r"\f x. f (f x)", "hm")?.as_deref(), Some("(a -> a) -> a -> a"));
//! assert_eq!(typegrade::infer("fun x -> x x", "ocaml")?, None);
//!
//! let course = typegrade::Course::load("grader.toml")?;
//! let results: serde_json::Value = serde_json::from_str(&course.grade("submissions-example")?)?;
//! assert_eq!(results["format"], 1);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(feature = "cli"), allow(dead_code, reason = "the core exports nothing by itself"))]
#![cfg_attr(test, allow(clippy::disallowed_methods, clippy::disallowed_types, clippy::disallowed_macros))]

// From the bottom up: each module uses only those before it.
mod base;

mod syntax;

mod language;

mod infer;

mod textbook;

mod compare;

mod answer;
mod derivation;

mod feedback;

mod question;

mod course;

mod intake;

mod grading;

mod report;

mod explain;

mod publish;

// The core ends here. clippy.toml keeps all that is above pure.
#[cfg(feature = "cli")]
mod host;

#[cfg(feature = "cli")]
mod cli;

#[cfg(feature = "cli")]
mod library;

#[cfg(all(feature = "cli", any(test, fuzzing)))]
pub mod fuzz;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod testing;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use self::cli::main;
#[cfg(feature = "cli")]
pub use self::library::{Course, Error, infer};

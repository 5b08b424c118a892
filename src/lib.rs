//! Marks type-inference homework. This is the library behind the `grade` command.
//!
//! It has three things to offer: load a course, grade a class, and infer a type.
//!
//! ```
//! assert_eq!(typegrade::infer(r"\f x. f (f x)", "hm")?.as_deref(), Some("(a -> a) -> a -> a"));
//! assert_eq!(typegrade::infer("fun x -> x x", "ocaml")?, None);
//!
//! let course = typegrade::Course::load("grader.toml")?;
//! let results: serde_json::Value = serde_json::from_str(&course.grade("submissions-example")?)?;
//! assert_eq!(results["format"], 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// From the bottom up: each module uses only those before it.
mod base;

mod syntax;

mod language;

mod infer;

mod textbook;

mod compare;

mod answer;

mod feedback;

mod question;

mod course;

mod intake;

mod grading;

mod report;

mod explain;

mod publish;

mod cli;

#[cfg(any(test, fuzzing))]
pub mod fuzz;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod testing;

use std::fmt;
use std::path::Path;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Text};
use crate::language::settings::Settings;
use crate::question::given::GivenTerm;

/// A course whose files have been read and checked.
pub struct Course(course::Course);

/// Why a job could not be done. It displays as the command line would show it.
#[derive(Debug)]
pub struct Error(Vec<Diagnostic>);

impl Course {
    /// Reads the course that the `grader.toml` at `config` describes.
    pub fn load(config: impl AsRef<Path>) -> Result<Course, Error> {
        let config = config.as_ref();
        on_a_large_stack(|| course::Course::load(config).map(Course).map_err(Error))
    }

    /// Grades the class in a folder or a zip, and gives the JSON that `grade --format json` prints.
    pub fn grade(&self, class: impl AsRef<Path>) -> Result<String, Error> {
        let (course, class) = (&self.0, class.as_ref());
        on_a_large_stack(|| {
            let pool = grading::thread_pool(None)?;
            let request =
                grading::Request { sheets: None, roster: None, is_check: false, pool: Some(&pool), progress: &|| {} };
            let results = grading::grade(course, grading::list(course, class)?, &request)?;
            results.require_answers(class)?;
            let report = report::Report {
                results: &results,
                level: course.class_feedback,
                colour: false,
                is_check: false,
                base: "",
                changes: None,
            };
            let mut json = Vec::new();
            report::json::render(&report, &mut json).map_err(|error| Diagnostic::new(error.to_string()))?;
            Ok(String::from_utf8_lossy(&json).into_owned())
        })
    }
}

/// The principal type of a closed term in the dialect's own notation, or `None` if it has no type.
pub fn infer(term: &str, dialect: &str) -> Result<Option<String>, Error> {
    on_a_large_stack(|| {
        let diagnostics = Diagnostics::default();
        let infer = || {
            let language =
                course::sheet::Languages::default().resolve(&[&Settings::for_dialect(dialect)], &diagnostics)?;
            let given = GivenTerm::read(&language, &Text::standalone("term", term), &[], false, &diagnostics)?;
            given.require_closed(&diagnostics)?;
            Some(given.infer(false, &diagnostics)?.ok().map(|inferred| given.answer(inferred)))
        };
        infer().ok_or_else(|| Error(diagnostics.into_vec()))
    })
}

/// Runs the `grade` command on this process's arguments.
#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    cli::main()
}

fn on_a_large_stack<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    base::limits::on_a_large_stack(work).map_err(Error::from)?
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error(vec![diagnostic])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&base::text::join(self.0.iter().map(|diagnostic| diagnostic.render(false)), "\n\n"))
    }
}

impl std::error::Error for Error {}

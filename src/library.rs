//! What the crate offers to other programs.

use std::fmt;
use std::path::Path;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Text};
use crate::base::text::join;
use crate::course;
use crate::course::sheet::Languages;
use crate::host::class::list_class;
use crate::host::disk::Disk;
use crate::host::grading::{Request, grade_class};
use crate::host::threads::{Workers, on_a_large_stack};
use crate::infer::given::GivenTerm;
use crate::language::settings::Settings;
use crate::report::classroom50::Job;
use crate::report::{Report, json};

/// A course whose files have been read and checked.
pub struct Course(course::Course);

/// Why a job could not be done. It displays as the command line would show it.
#[derive(Debug)]
pub struct Error(Vec<Diagnostic>);

impl Course {
    /// Reads the course that the `grader.toml` at `config` describes.
    pub fn load(config: impl AsRef<Path>) -> Result<Course, Error> {
        let config = config.as_ref();
        match on_a_large_stack(|| course::Course::load(&Disk, config))? {
            Ok(course) => Ok(Course(course)),
            Err(diagnostics) => Err(Error(diagnostics)),
        }
    }

    /// Grades the class in a folder or a zip, and gives the JSON that `grade --format json` prints.
    pub fn grade(&self, class: impl AsRef<Path>) -> Result<String, Error> {
        let class = class.as_ref();
        on_a_large_stack(|| grade_to_json(&self.0, class))?
    }
}

/// The principal type of a closed term in the dialect's own notation, or `None` if it has no type.
pub fn infer(term: &str, dialect: &str) -> Result<Option<String>, Error> {
    on_a_large_stack(|| principal_type(term, dialect))?
}

fn grade_to_json(course: &course::Course, class: &Path) -> Result<String, Error> {
    let workers = Workers::pool(None)?;
    let results = grade_class(course, list_class(class, course)?.bundles, &Request::new(&workers))?;
    results.require_answers(class)?;
    let report = Report {
        results: &results,
        level: course.class_feedback,
        colour: false,
        is_check: false,
        base: "",
        changes: None,
        job: &Job::default(),
    };
    let mut json = Vec::new();
    json::render(&report, &mut json).map_err(|error| Diagnostic::new(error.to_string()))?;
    Ok(String::from_utf8_lossy(&json).into_owned())
}

fn principal_type(term: &str, dialect: &str) -> Result<Option<String>, Error> {
    let diagnostics = Diagnostics::default();
    if let Some(given) = read_closed_term(term, dialect, &diagnostics)
        && let Some(inference) = given.infer(false, &diagnostics)
    {
        return Ok(inference.ok().map(|inferred| given.answer(inferred)));
    }
    Err(Error(diagnostics.into_vec()))
}

fn read_closed_term(term: &str, dialect: &str, diagnostics: &Diagnostics) -> Option<GivenTerm> {
    let language = Languages::default().resolve(&[&Settings::for_dialect(dialect)], diagnostics)?;
    let given = GivenTerm::read(&language, &Text::standalone("term", term), &[], false, diagnostics)?;
    given.require_closed(diagnostics)?;
    Some(given)
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error(vec![diagnostic])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&join(self.0.iter().map(|diagnostic| diagnostic.render(false)), "\n\n"))
    }
}

impl std::error::Error for Error {}

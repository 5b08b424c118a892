//! The flags that grading a class and checking one student share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::source::Source;
use crate::base::diagnostic::Diagnostic;
use crate::course::Course;
use crate::feedback::FeedbackLevel;
use crate::report::{Audience, FORMATS, Format};

#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    pub source: Source,
    /// Grade this sheet; may be repeated [default: `sheets` in grader.toml, else those handed in]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub sheet: Vec<String>,
    /// Print only this student; may be repeated
    #[arg(long, value_name = "ID")]
    pub student: Vec<String>,
    /// What to print
    #[arg(long, default_value = "text", value_parser = formats())]
    pub format: &'static Format,
    /// How much feedback gives away [default: as in grader.toml; `hint` for CI formats]
    #[arg(long, value_name = "LEVEL")]
    pub feedback: Option<FeedbackLevel>,
    /// A CSV list of the students, for names and absences; may be repeated
    #[arg(long, value_name = "FILE")]
    pub roster: Vec<PathBuf>,
    /// List whose marks have moved since this results.json, and why
    #[arg(long, value_name = "FILE")]
    pub since: Option<PathBuf>,
    /// Write results.json, grades.csv, report.html and feedback/ into this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Exit with status 1 if anyone is below this percentage
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    pub fail_under: Option<f64>,
    /// How many threads to use [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub jobs: Option<u16>,
}

impl Flags {
    /// The sheets that `--sheet` names, if it is given.
    pub fn sheets(&self, course: &Course) -> Result<Option<Vec<usize>>, Diagnostic> {
        if self.sheet.is_empty() {
            return Ok(None);
        }
        let mut indices = Vec::new();
        for name in &self.sheet {
            indices.push(course.sheet_index(name.trim().trim_end_matches(".toml"))?);
        }
        Ok(Some(indices))
    }

    /// A platform takes the result of one student, and takes any exit status but 0 for a failure of the grader.
    pub fn is_for_a_platform(&self) -> bool {
        matches!(self.format.audience, Audience::Platform { .. })
    }

    pub fn is_for_a_terminal(&self) -> bool {
        self.format.name == "text"
    }
}

fn formats() -> impl TypedValueParser<Value = &'static Format> {
    PossibleValuesParser::new(FORMATS.iter().map(|format| format.name)).map(format_named)
}

fn format_named(name: String) -> &'static Format {
    FORMATS.iter().find(|format| format.name == name).expect("clap has checked the name")
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    match text.trim_end_matches('%').parse() {
        Ok(percent) if (0.0..=100.0).contains(&percent) => Ok(percent),
        _ => Err("a number from 0 to 100 is needed"),
    }
}

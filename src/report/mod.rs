//! One file for each format. A renderer only shows the results; it never works out a score.

pub mod classroom50;
pub mod csv;
mod github;
mod gradescope;
pub mod html;
pub mod json;
mod junit;
mod lines;
pub mod markdown;
pub mod text;

use std::io::{self, Write};

use self::classroom50::Job;
use crate::base::text::join;
use crate::feedback::FeedbackLevel;
use crate::grading::changes::Change;
use crate::grading::results::Results;

pub static FORMATS: &[&Format] = &[
    &text::FORMAT,
    &json::FORMAT,
    &csv::FORMAT,
    &markdown::FORMAT,
    &html::FORMAT,
    &junit::FORMAT,
    &github::FORMAT,
    &gradescope::FORMAT,
    &classroom50::FORMAT,
];

pub type Render = fn(&Report<'_>, &mut dyn Write) -> io::Result<()>;

/// Writes a valid result that holds only a message.
pub type RenderFailure = fn(&str, &Job, &mut dyn Write) -> io::Result<()>;

pub struct Format {
    pub name: &'static str,
    pub render: Render,
    pub audience: Audience,
}

#[derive(Clone, Copy)]
pub enum Audience {
    /// Staff, or a program of theirs. The report has a place for changed marks if it `shows_changes`.
    Staff { shows_changes: bool },
    /// Students, through CI, so feedback defaults to hints. `summary` is for the job's own page.
    Ci { summary: Option<Render> },
    /// Students, through a platform that needs a valid result whatever happens, and exit status 0 for wrong answers.
    Platform { failure: RenderFailure },
}

#[derive(Clone, Copy)]
pub struct Report<'a> {
    pub results: &'a Results<'a>,
    pub level: FeedbackLevel,
    pub colour: bool,
    /// Whether one student is checking their own work.
    pub is_check: bool,
    /// What to put before a file's path in the class to get its path from the working directory.
    pub base: &'a str,
    pub changes: Option<&'a [Change]>,
    pub job: &'a Job,
}

impl Report<'_> {
    pub fn title(&self) -> String {
        let sheets = join(self.results.sheets().map(|sheet| &sheet.name), ", ");
        match &self.results.course.title {
            Some(title) => format!("{title}: {sheets}"),
            None => sheets,
        }
    }

    /// Says which sheets were not graded, if any.
    pub fn left_out(&self) -> Option<String> {
        if self.results.left_out.is_empty() {
            return None;
        }
        let names = self.results.left_out.iter().map(|index| &self.results.course.sheets[*index].name);
        Some(format!("Not graded: {}.", join(names, ", ")))
    }
}

//! `grade lint`: the course's own files.

use super::Outcome;
use super::console::Console;
use super::source::Source;
use crate::base::text::{count, one_line, visible};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Show each exercise's answer, and the misconceptions that it can expose
    #[arg(long, short)]
    verbose: bool,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let course = arguments.source.course(console)?;
    let exercises =
        || course.sheets.iter().flat_map(|sheet| sheet.exercises.iter().map(move |exercise| (sheet, exercise)));
    console.write(|out| {
        for (sheet, exercise) in exercises().filter(|_| arguments.verbose) {
            for question in &exercise.questions {
                writeln!(
                    out,
                    "{}",
                    visible(&format!("{} {}   {}", sheet.name, exercise.id, one_line(&question.statement)))
                )?;
                writeln!(out, "  answer   {}", visible(&question.reference.replace('\n', "; ")))?;
                let codes: Vec<&str> = question.exposes().iter().map(|diagnosis| diagnosis.code()).collect();
                writeln!(out, "  exposes  {}", if codes.is_empty() { "none".to_owned() } else { codes.join(", ") })?;
            }
        }
        writeln!(
            out,
            "No errors in {} and {}.",
            count(course.sheets.len(), "sheet"),
            count(exercises().count(), "exercise")
        )
    })?;
    // Freeing thousands of exercises one by one would be most of the run.
    std::mem::forget(course);
    Ok(true)
}

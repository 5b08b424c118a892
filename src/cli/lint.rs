//! `grade lint`: the course's own files.

use std::io::{self, Write};

use super::console::Console;
use super::source::Source;
use super::{Outcome, Status};
use crate::base::text::{count, one_line, visible};
use crate::course::Course;
use crate::course::traps::traps;
use crate::question::Question;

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
    console.complain(&traps(&course));
    if arguments.verbose {
        console.write(|out| write_questions(&course, out))?;
    }
    let sheets = count(course.sheets.len(), "sheet");
    let exercises = count(course.sheets.iter().map(|sheet| sheet.exercises.len()).sum(), "exercise");
    console.write(|out| writeln!(out, "No errors in {sheets} and {exercises}."))?;
    Ok(Status::AllWell)
}

fn write_questions(course: &Course, out: &mut dyn Write) -> io::Result<()> {
    for sheet in &course.sheets {
        for exercise in &sheet.exercises {
            for question in &exercise.questions {
                write_question(&format!("{} {}", sheet.name, exercise.id), question, out)?;
            }
        }
    }
    Ok(())
}

fn write_question(label: &str, question: &Question, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", visible(&format!("{label}   {}", one_line(&question.statement))))?;
    writeln!(out, "  answer   {}", visible(&question.reference.replace('\n', "; ")))?;
    let codes: Vec<&str> = question.exposes().iter().map(|diagnosis| diagnosis.code()).collect();
    if codes.is_empty() { writeln!(out, "  exposes  none") } else { writeln!(out, "  exposes  {}", codes.join(", ")) }
}

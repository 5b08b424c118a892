//! Gradescope's `results.json`.

use std::io::{self, Write};

use serde::Serialize;

use super::{Audience, Format, Report, json, lines};
use crate::base::text::{join, one_line, visible};
use crate::course::points::Points;

pub static FORMAT: Format = Format { name: "gradescope", render, audience: Audience::Platform { failure } };

#[derive(Serialize)]
struct Results {
    score: Points,
    output: String,
    /// The default is a kind of HTML, in which `<` and `&` would not be text.
    output_format: &'static str,
    test_output_format: &'static str,
    test_name_format: &'static str,
    tests: Vec<Test>,
}

#[derive(Serialize)]
struct Test {
    name: String,
    score: Points,
    max_score: Points,
    status: &'static str,
    output: String,
}

fn write(score: Points, output: String, tests: Vec<Test>, out: &mut dyn Write) -> io::Result<()> {
    json::write(
        &Results { score, output, output_format: "text", test_output_format: "text", test_name_format: "text", tests },
        out,
    )
}

fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let Some(student) = report.results.students.first() else { return failure("No answers were found.", out) };
    let test = |entry: crate::grading::results::MarkedAnswer<'_>| Test {
        name: entry.label(),
        score: entry.score(),
        max_score: entry.exercise.points,
        status: if entry.passes() { "passed" } else { "failed" },
        output: format!(
            "{}\n{}\n{}",
            visible(&one_line(&entry.question().statement)),
            entry.verdict().words(),
            lines::message(&entry, report.level)
        )
        .trim_end()
        .to_owned(),
    };
    let notes = [
        (!student.has_answers(), "No answers were found."),
        (student.needs_review, "Part of this hand-in needs a person's look."),
    ];
    let notes = notes.into_iter().filter(|(holds, _)| *holds).map(|(_, note)| note.to_owned());
    let output = join(notes.chain(report.results.concerns(student).iter().map(lines::concern)), "\n");
    write(student.score, output, report.results.entries(student).map(test).collect(), out)
}

fn failure(message: &str, out: &mut dyn Write) -> io::Result<()> {
    write(Points::ZERO, message.to_owned(), Vec::new(), out)
}

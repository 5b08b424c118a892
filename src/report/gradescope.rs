//! Gradescope's `results.json`.

use std::io::{self, Write};

use serde::Serialize;

use super::{Audience, Format, Report, json, lines};
use crate::course::points::Points;
use crate::grading::results::MarkedAnswer;

pub static FORMAT: Format = Format {
    name: "gradescope",
    render,
    audience: Audience::Platform { failure: |message, _, out| failure(message, out) },
};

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

fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let Some(student) = report.results.students.first() else { return failure("No answers were found.", out) };
    let mut notes = Vec::new();
    if !student.has_answers() {
        notes.push("No answers were found.".to_owned());
    }
    if student.needs_review {
        notes.push("Part of this hand-in needs a person's look.".to_owned());
    }
    for concern in report.results.concerns(student) {
        notes.push(lines::concern(&concern));
    }
    let tests = report.results.entries(student).map(|entry| test(report, &entry)).collect();
    write(student.score, notes.join("\n"), tests, out)
}

fn test(report: &Report<'_>, entry: &MarkedAnswer<'_>) -> Test {
    let output = [lines::statement(entry), entry.verdict().words(), lines::message(entry, report.level)].join("\n");
    Test {
        name: entry.label(),
        score: entry.score(),
        max_score: entry.exercise.points,
        status: if entry.passes() { "passed" } else { "failed" },
        output: output.trim_end().to_owned(),
    }
}

fn failure(message: &str, out: &mut dyn Write) -> io::Result<()> {
    write(Points::ZERO, message.to_owned(), Vec::new(), out)
}

fn write(score: Points, output: String, tests: Vec<Test>, out: &mut dyn Write) -> io::Result<()> {
    let results =
        Results { score, output, output_format: "text", test_output_format: "text", test_name_format: "text", tests };
    json::write(&results, out)
}

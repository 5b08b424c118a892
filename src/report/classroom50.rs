//! Classroom 50's `result.json`. Its scores are integers, so a course that can give fractions reports hundredths.

use std::io::{self, Write};
use std::time::SystemTime;

use serde::Serialize;

use super::{Audience, Format, Report, json};
use crate::course::points::Points;

pub static FORMAT: Format = Format { name: "classroom50", render, audience: Audience::Platform { failure } };

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct Results {
    schema: &'static str,
    classroom: String,
    assignment: String,
    submission: String,
    commit: String,
    release: String,
    review: String,
    datetime: String,
    score: u64,
    max_score: u64,
    tests: Vec<Test>,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct Test {
    test_name: String,
    passed: bool,
    score: u64,
    max_score: u64,
}

fn write(tests: Vec<Test>, out: &mut dyn Write) -> io::Result<()> {
    let given = |name: &str| std::env::var(name).unwrap_or_default();
    let results = Results {
        schema: "classroom50/result/v1",
        classroom: given("CLASSROOM"),
        assignment: given("ASSIGNMENT"),
        submission: given("SUBMISSION_TAG"),
        commit: given("COMMIT_URL"),
        release: given("RELEASE_URL"),
        review: std::env::var("REVIEW_URL").unwrap_or_else(|_| given("COMMIT_URL")),
        datetime: humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
        score: tests.iter().map(|test| test.score).sum(),
        max_score: tests.iter().map(|test| test.max_score).sum(),
        tests,
    };
    json::write(&results, out)
}

fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let results = report.results;
    // The scale depends on the course alone, so that every student has the same maximum.
    let gives_fractions = results.exercises().any(|(_, exercise)| {
        !exercise.points.is_whole()
            || exercise.questions[0].has_parts()
            || results.course.credit.shares().any(|share| !exercise.points.times(share).is_whole())
    });
    let scale = if gives_fractions || results.course.overrides.iter().any(|ruling| !ruling.points.is_whole()) {
        100.0
    } else {
        1.0
    };
    let scaled = |points: Points| (points.rounded() * scale).round() as u64;
    let entries = results.students.iter().take(1).flat_map(|student| results.entries(student));
    let test = |entry: crate::grading::results::MarkedAnswer<'_>| Test {
        test_name: format!(
            "{}: {}{}",
            entry.label(),
            entry.verdict().words(),
            if entry.applied_override().is_some() { " (overridden)" } else { "" }
        ),
        passed: entry.passes(),
        score: scaled(entry.score().min(entry.exercise.points)),
        max_score: scaled(entry.exercise.points),
    };
    write(entries.map(test).collect(), out)
}

fn failure(message: &str, out: &mut dyn Write) -> io::Result<()> {
    write(vec![Test { test_name: message.to_owned(), passed: false, score: 0, max_score: 0 }], out)
}

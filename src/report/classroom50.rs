//! Classroom 50's `result.json`. Its scores are integers, so a course that can give fractions reports hundredths.

use std::io::{self, Write};

use serde::Serialize;

use super::{Audience, Format, Report, json};
use crate::course::Course;
use crate::course::points::Points;
use crate::course::sheet::Exercise;
use crate::grading::results::{MarkedAnswer, Results};

pub static FORMAT: Format = Format { name: "classroom50", render, audience: Audience::Platform { failure } };

/// What Classroom 50 says about the job that runs `grade`, and the time. The result repeats it all.
#[derive(Default, Serialize)]
pub struct Job {
    pub classroom: String,
    pub assignment: String,
    pub submission: String,
    pub commit: String,
    pub release: String,
    pub review: String,
    /// In RFC 3339.
    pub datetime: String,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct ResultJson<'a> {
    schema: &'static str,
    #[serde(flatten)]
    job: &'a Job,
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

fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let scale = scale(report.results);
    let mut tests = Vec::new();
    if let Some(student) = report.results.students.first() {
        for entry in report.results.entries(student) {
            tests.push(test(&entry, scale));
        }
    }
    write(tests, report.job, out)
}

fn failure(message: &str, job: &Job, out: &mut dyn Write) -> io::Result<()> {
    let test = Test { test_name: message.to_owned(), passed: false, score: 0, max_score: 0 };
    write(vec![test], job, out)
}

fn write(tests: Vec<Test>, job: &Job, out: &mut dyn Write) -> io::Result<()> {
    let result = ResultJson {
        schema: "classroom50/result/v1",
        job,
        score: tests.iter().map(|test| test.score).sum(),
        max_score: tests.iter().map(|test| test.max_score).sum(),
        tests,
    };
    json::write(&result, out)
}

/// The scale depends on the course alone, so that every student has the same maximum.
fn scale(results: &Results<'_>) -> f64 {
    let by_exercise = results.exercises().any(|(_, exercise)| can_earn_a_fraction(exercise, results.course));
    let by_override = results.course.overrides.iter().any(|one| !one.points.is_whole());
    if by_exercise || by_override { 100.0 } else { 1.0 }
}

fn can_earn_a_fraction(exercise: &Exercise, course: &Course) -> bool {
    !exercise.points.is_whole()
        || exercise.questions[0].has_parts()
        || course.credit.shares().any(|share| !exercise.points.times(share).is_whole())
}

fn test(entry: &MarkedAnswer<'_>, scale: f64) -> Test {
    let mut test_name = format!("{}: {}", entry.label(), entry.verdict().words());
    if entry.applied_override().is_some() {
        test_name.push_str(" (overridden)");
    }
    Test {
        test_name,
        passed: entry.passes(),
        score: scaled(entry.score().min(entry.exercise.points), scale),
        max_score: scaled(entry.exercise.points, scale),
    }
}

fn scaled(points: Points, scale: f64) -> u64 {
    (points.rounded() * scale).round() as u64
}

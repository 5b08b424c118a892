//! JSON for other programs. These structs are a promise: fields may be added, but never renamed or removed.

use std::io::{self, Write};

use serde::{Deserialize, Serialize, Serializer};
use serde_json::ser::Formatter;

use super::{Audience, Format, Report, lines};
use crate::base::text::is_invisible;
use crate::course::points::Points;
use crate::grading::changes::Change;
use crate::grading::results::{Concern, MarkedAnswer, Student};
use crate::intake::finding::candidate::FoundBy;

pub static FORMAT: Format = Format { name: "json", render, audience: Audience::Staff { shows_changes: true } };

#[derive(Serialize)]
struct Top<'a> {
    format: u32,
    sheets: Vec<&'a str>,
    students: Students<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Vec<ChangeJson<'a>>>,
}

/// Serialised one student at a time, so that a large class's messages are never all in memory.
struct Students<'a>(&'a Report<'a>);

#[derive(Serialize)]
struct StudentJson<'a> {
    id: &'a str,
    platform_id: Option<&'a String>,
    name: Option<&'a String>,
    score: Points,
    max: Points,
    review: bool,
    handed_in: bool,
    late: bool,
    variant: Option<&'a String>,
    problems: Vec<ProblemJson>,
    answers: Vec<AnswerJson<'a>>,
}

#[derive(Serialize)]
struct ProblemJson {
    message: String,
    file: Option<String>,
    line: Option<u32>,
    review: bool,
}

#[derive(Serialize)]
struct AnswerJson<'a> {
    sheet: &'a str,
    exercise: &'a str,
    verdict: &'static str,
    diagnosis: Option<&'static str>,
    score: Points,
    max: Points,
    term: &'a str,
    #[serde(rename = "override")]
    applied_override: Option<OverrideJson<'a>>,
    parts: Vec<PartJson<'a>>,
    submitted: Option<&'a str>,
    expected: Option<&'a str>,
    message: String,
    file: Option<&'a str>,
    line: Option<u32>,
    found_by: Option<&'static str>,
}

/// The parts of a [`Top`] that `--since` reads back. It may have been written by an earlier version.
#[derive(Deserialize)]
pub struct Earlier {
    pub format: u32,
    pub students: Vec<EarlierStudent>,
}

/// The parts of a [`StudentJson`] that are read back.
#[derive(Deserialize)]
pub struct EarlierStudent {
    pub id: String,
    pub platform_id: Option<String>,
    pub score: f64,
    pub answers: Vec<EarlierAnswer>,
}

/// The parts of an [`AnswerJson`] that are read back.
#[derive(Deserialize)]
pub struct EarlierAnswer {
    pub sheet: String,
    pub exercise: String,
    pub verdict: String,
    pub score: f64,
    pub max: f64,
    pub term: Option<String>,
    pub submitted: Option<String>,
    #[serde(rename = "override")]
    pub applied_override: Option<serde::de::IgnoredAny>,
}

#[derive(Serialize)]
struct OverrideJson<'a> {
    points: Points,
    was: Points,
    comment: Option<&'a String>,
}

#[derive(Serialize)]
struct PartJson<'a> {
    name: &'a str,
    verdict: &'static str,
}

#[derive(Serialize)]
struct ChangeJson<'a> {
    student: &'a str,
    before: Option<f64>,
    after: Option<f64>,
    reasons: &'a [String],
}

pub fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let top = Top {
        format: 1,
        sheets: report.results.sheets().map(|sheet| sheet.name.as_str()).collect(),
        students: Students(report),
        changes: report.changes.map(|changes| changes.iter().map(change).collect()),
    };
    write(&top, out)
}

fn change(change: &Change) -> ChangeJson<'_> {
    ChangeJson { student: &change.student, before: change.before, after: change.after, reasons: &change.reasons }
}

impl Serialize for Students<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Students(report) = self;
        let max = report.results.max();
        serializer.collect_seq(report.results.students.iter().map(|one| student(report, one, max)))
    }
}

fn student<'a>(report: &Report<'a>, student: &'a Student, max: Points) -> StudentJson<'a> {
    StudentJson {
        id: &student.id,
        platform_id: student.platform_id(),
        name: student.name.as_ref(),
        score: student.score,
        max,
        review: student.needs_review,
        handed_in: student.has_handed_in,
        late: student.is_late,
        variant: student.codes.first(),
        problems: report.results.concerns(student).into_iter().map(problem).collect(),
        answers: report.results.entries(student).map(|entry| answer(report, entry)).collect(),
    }
}

fn problem(concern: Concern) -> ProblemJson {
    ProblemJson { message: concern.message, file: concern.file, line: concern.line, review: concern.needs_review }
}

fn answer<'a>(report: &Report<'_>, entry: MarkedAnswer<'a>) -> AnswerJson<'a> {
    let mut parts = Vec::new();
    for (name, verdict) in &entry.assessment().parts {
        parts.push(PartJson { name, verdict: verdict.code() });
    }
    AnswerJson {
        sheet: &entry.sheet.name,
        exercise: &entry.exercise.id,
        verdict: entry.verdict().code(),
        diagnosis: entry.diagnosis(report.level),
        score: entry.score(),
        max: entry.exercise.points,
        term: &entry.question().statement,
        applied_override: applied_override(&entry),
        parts,
        submitted: entry.submitted(),
        expected: entry.expected(report.level),
        message: lines::message(&entry, report.level),
        file: entry.file(),
        line: entry.line(),
        found_by: entry.found_by().map(FoundBy::code),
    }
}

fn applied_override<'a>(entry: &MarkedAnswer<'a>) -> Option<OverrideJson<'a>> {
    let applied = entry.applied_override()?;
    Some(OverrideJson { points: applied.points, was: entry.graded_score(), comment: applied.comment.as_ref() })
}

/// Writes JSON that is also safe in a terminal, a CI log and an HTML `<script>` element.
pub fn write(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Inert))?;
    writeln!(out)
}

/// Compact JSON that escapes more than it has to. A reader gets the same strings back.
struct Inert;

impl Formatter for Inert {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        let mut written = 0;
        for (at, c) in fragment.char_indices() {
            if needs_escape(c, &fragment[at..]) {
                write!(out, "{}\\u{:04x}", &fragment[written..at], u32::from(c))?;
                written = at + c.len_utf8();
            }
        }
        out.write_all(&fragment.as_bytes()[written..])
    }
}

/// Whether `c`, which `rest` starts with, could end a `<script>`, open a CI command, or hide or break up text.
fn needs_escape(c: char, rest: &str) -> bool {
    match c {
        '<' | '\u{2028}' | '\u{2029}' => true,
        '#' => rest.starts_with("##["),
        '\u{7f}'.. => c.is_control() || is_invisible(c),
        _ => false,
    }
}

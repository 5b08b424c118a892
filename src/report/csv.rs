//! A row for each student and a column for each exercise, safe to open in a spreadsheet.

use std::borrow::Cow;
use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use csv::ByteRecord;

use super::{Audience, Format, Report};
use crate::base::text::visible;
use crate::course::points::Points;
use crate::grading::results::{Results, Student};

pub static FORMAT: Format = Format { name: "csv", render, audience: Audience::Staff { shows_changes: false } };

/// The columns that come before those of the exercises.
const FIXED_COLUMNS: [&str; 8] = ["id", "name", "score", "max", "handed_in", "late", "review", "overrides"];

pub fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let results = report.results;
    let mut writer = csv::Writer::from_writer(out);
    let mut row = Row::default();
    for column in FIXED_COLUMNS {
        row.push_text(column);
    }
    for (sheet, exercise) in results.exercises() {
        row.push_text(&format!("{}/{}", sheet.name, exercise.id));
    }
    writer.write_byte_record(&row.cells).map_err(into_io)?;

    let max = results.max();
    for student in &results.students {
        row.cells.clear();
        push_student(&mut row, results, student, max);
        writer.write_byte_record(&row.cells).map_err(into_io)?;
    }
    writer.flush()
}

fn push_student(row: &mut Row, results: &Results<'_>, student: &Student, max: Points) {
    row.push_text(&student.id);
    row.push_text(student.name.as_deref().unwrap_or(""));
    // Blank cells tell "handed in nothing" from "scored 0".
    let shown_score = student.shown_score();
    match shown_score {
        Some(score) => row.push_value(score),
        None => row.push_text(""),
    }
    row.push_value(max);
    row.push_value(student.has_handed_in);
    row.push_value(student.is_late);
    row.push_value(student.needs_review);
    row.push_text(&overridden_exercises(results, student));
    for answer in &student.answers {
        if shown_score.is_some() {
            row.push_value(answer.score(results.course));
        } else {
            row.push_text("");
        }
    }
}

fn overridden_exercises(results: &Results<'_>, student: &Student) -> String {
    if !student.is_overridden() {
        return String::new();
    }
    let mut names = Vec::new();
    for entry in results.entries(student) {
        if entry.applied_override().is_some() {
            names.push(format!("{}/{}", entry.sheet.name, entry.exercise.id));
        }
    }
    names.join(" ")
}

/// One row's buffers serve for all, since a large class has half a million cells.
#[derive(Default)]
struct Row {
    cells: ByteRecord,
    value: String,
}

impl Row {
    fn push_text(&mut self, text: &str) {
        self.cells.push_field(inert(text).as_bytes());
    }

    /// Adds a number or a truth value, which cannot be a formula.
    fn push_value(&mut self, value: impl Display) {
        self.value.clear();
        write!(self.value, "{value}").expect("writing to a string cannot fail");
        self.cells.push_field(self.value.as_bytes());
    }
}

/// Text that no spreadsheet will run as a formula, even one that takes `;` for the separator.
pub fn inert(text: &str) -> Cow<'_, str> {
    let text = visible(text);
    if !text.contains(starts_formula) {
        return text;
    }
    let mut pieces = Vec::new();
    for piece in text.split(';') {
        if piece.trim_start_matches([' ', '"']).starts_with(starts_formula) {
            pieces.push(format!("'{piece}"));
        } else {
            pieces.push(piece.to_owned());
        }
    }
    Cow::Owned(pieces.join(";"))
}

fn starts_formula(c: char) -> bool {
    "=+-@＝＋－＠".contains(c)
}

/// Keeps the kind of an I/O error, so that a closed pipe is still seen as one.
pub fn into_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

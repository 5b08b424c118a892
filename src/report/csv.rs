//! A row for each student and a column for each exercise, safe to open in a spreadsheet.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};

use super::{Audience, Format, Report};
use crate::base::text::{join, visible};
use crate::course::points::Points;

pub static FORMAT: Format = Format { name: "csv", render, audience: Audience::Staff { shows_changes: false } };

/// Text that no spreadsheet will run as a formula, even one that takes `;` for the separator.
pub fn inert(text: &str) -> Cow<'_, str> {
    let is_trigger = |c: char| "=+-@＝＋－＠".contains(c);
    let text = visible(text);
    if !text.contains(is_trigger) {
        return text;
    }
    let guarded = |piece: &str| {
        if piece.trim_start_matches([' ', '"']).starts_with(is_trigger) {
            format!("'{piece}")
        } else {
            piece.to_owned()
        }
    };
    Cow::Owned(join(text.split(';').map(guarded), ";"))
}

pub fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let results = report.results;
    let mut writer = csv::Writer::from_writer(out);
    let exercises =
        results.exercises().map(|(sheet, exercise)| inert(&format!("{}/{}", sheet.name, exercise.id)).into_owned());
    let fixed = ["id", "name", "score", "max", "handed_in", "late", "review", "overrides"].map(str::to_owned);
    writer.write_record(fixed.into_iter().chain(exercises)).map_err(into_io)?;
    let (max, mut number, mut row) = (results.max().to_string(), String::new(), csv::ByteRecord::new());
    for student in &results.students {
        // Blank cells tell "handed in nothing" from "scored 0".
        let is_blank = student.shown_score().is_none();
        let mut push_points = |row: &mut csv::ByteRecord, points: Points| {
            number.clear();
            match points {
                _ if is_blank => {}
                Points::ZERO => number.push('0'),
                Points::ONE => number.push('1'),
                _ => write!(number, "{points}").expect("writing to a string cannot fail"),
            }
            row.push_field(number.as_bytes());
        };
        let overridden = results
            .entries(student)
            .filter(|entry| entry.applied_override().is_some())
            .map(|entry| format!("{}/{}", entry.sheet.name, entry.exercise.id));
        let overridden = if results.course.overrides.is_empty() { String::new() } else { join(overridden, " ") };
        row.clear();
        row.extend(
            [inert(&student.id), inert(student.name.as_deref().unwrap_or(""))].iter().map(|text| text.as_bytes()),
        );
        push_points(&mut row, student.score);
        row.push_field(max.as_bytes());
        row.extend(
            [student.has_handed_in, student.is_late, student.needs_review]
                .map(|holds| if holds { "true" } else { "false" }),
        );
        row.push_field(inert(&overridden).as_bytes());
        student.answers.iter().for_each(|answer| push_points(&mut row, answer.score(results.course)));
        writer.write_byte_record(&row).map_err(into_io)?;
    }
    writer.flush()
}

/// Keeps the kind of an I/O error, so that a closed pipe is still seen as one.
pub fn into_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

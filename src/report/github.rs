//! GitHub Actions: annotations on the student's own lines, and a job summary.
//!
//! Any line of a job's output can be a command. So every line written here is either a command of ours, with all
//! that a student wrote escaped inside it, or holds nothing that a student wrote.

use std::io::{self, Write};

use super::{Audience, Format, Report, lines, markdown};
use crate::base::text::{clip, count, one_line, visible};

pub static FORMAT: Format = Format { name: "github", render, audience: Audience::Ci { summary: Some(summary) } };

/// GitHub drops a larger summary whole, and cuts a longer message.
const MOST_SUMMARY_BYTES: usize = 1_000_000;
const MOST_MESSAGE_CHARACTERS: usize = 4000;

fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let results = report.results;
    for student in &results.students {
        let whose = if report.is_check { String::new() } else { format!("{}: ", student.id) };
        for concern in results.concerns(student).iter().filter(|concern| concern.needs_review) {
            let title = format!("{whose}needs a person's look");
            command(
                report,
                "warning",
                (concern.file.as_deref(), concern.line),
                &title,
                &visible(&concern.message),
                out,
            )?;
        }
        if !student.has_answers() {
            command(report, "error", (None, None), &format!("{whose}no answers"), "No answers were found.", out)?;
        }
        for entry in results
            .entries(student)
            .filter(|entry| student.has_answers() && (!entry.passes() || entry.applied_override().is_some()))
        {
            let title = format!("{whose}{}: {}", entry.label(), lines::outcome(&entry));
            let message = format!(
                "{}\n{}",
                visible(&one_line(&entry.question().statement)),
                lines::message(&entry, report.level)
            );
            command(
                report,
                if entry.passes() { "notice" } else { "error" },
                (entry.file(), entry.line()),
                &title,
                message.trim_end(),
                out,
            )?;
        }
    }
    match &results.students[..] {
        [student] => writeln!(out, "Score: {}/{}", student.score, results.max()),
        students => writeln!(
            out,
            "Graded {}; {} to review.",
            count(students.len(), "student"),
            students.iter().filter(|student| student.needs_review).count()
        ),
    }
}

fn command(
    report: &Report<'_>,
    kind: &str,
    place: (Option<&str>, Option<u32>),
    title: &str,
    message: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |text: &str| data(&visible(text)).replace(':', "%3A").replace(',', "%2C");
    let file = place.0.map_or(String::new(), |file| format!("file={},", property(&format!("{}{file}", report.base))));
    let line = place.1.map_or(String::new(), |line| format!("line={line},"));
    writeln!(out, "::{kind} {file}{line}title={}::{}", property(title), data(&clip(message, MOST_MESSAGE_CHARACTERS)))
}

fn summary(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut size = 0;
    for section in markdown::sections(report) {
        size += section.len();
        if size > MOST_SUMMARY_BYTES {
            return writeln!(out, "\nThe rest does not fit in a job summary. Use `--out` for the whole report.");
        }
        out.write_all(section.as_bytes())?;
    }
    Ok(())
}

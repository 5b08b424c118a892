//! GitHub Actions: annotations on the student's own lines, and a job summary.
//!
//! Any line of a job's output can be a command. So every line written here is either a command of ours, with all
//! that a student wrote escaped inside it, or holds nothing that a student wrote.

use std::io::{self, Write};

use super::{Audience, Format, Report, lines, markdown};
use crate::base::text::{clip, count, visible};
use crate::grading::results::Student;

pub static FORMAT: Format = Format { name: "github", render, audience: Audience::Ci { summary: Some(summary) } };

/// GitHub drops a larger summary whole, and cuts a longer message.
const MOST_SUMMARY_BYTES: usize = 1_000_000;
const MOST_MESSAGE_CHARACTERS: usize = 4000;

/// A workflow command that GitHub shows beside a line of a file.
struct Annotation<'a> {
    severity: Severity,
    file: Option<&'a str>,
    line: Option<u32>,
    title: String,
    message: &'a str,
}

#[derive(Clone, Copy)]
enum Severity {
    Notice,
    Warning,
    Error,
}

fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let students = &report.results.students;
    for student in students {
        annotate_student(report, student, out)?;
    }
    if let [student] = &students[..] {
        return writeln!(out, "Score: {}/{}", student.score, report.results.max());
    }
    let to_review = students.iter().filter(|student| student.needs_review).count();
    writeln!(out, "Graded {}; {to_review} to review.", count(students.len(), "student"))
}

fn annotate_student(report: &Report<'_>, student: &Student, out: &mut dyn Write) -> io::Result<()> {
    let whose = if report.is_check { String::new() } else { format!("{}: ", student.id) };
    for concern in lines::concerns_to_review(report.results, student) {
        let annotation = Annotation {
            severity: Severity::Warning,
            file: concern.file.as_deref(),
            line: concern.line,
            title: format!("{whose}needs a person's look"),
            message: &visible(&concern.message),
        };
        annotation.write(report, out)?;
    }
    if !student.has_answers() {
        let annotation = Annotation {
            severity: Severity::Error,
            file: None,
            line: None,
            title: format!("{whose}no answers"),
            message: "No answers were found.",
        };
        return annotation.write(report, out);
    }
    for entry in report.results.entries(student).filter(lines::is_notable) {
        let message = format!("{}\n{}", lines::statement(&entry), lines::message(&entry, report.level));
        let annotation = Annotation {
            severity: if entry.passes() { Severity::Notice } else { Severity::Error },
            file: entry.file(),
            line: entry.line(),
            title: format!("{whose}{}: {}", entry.label(), lines::outcome(&entry)),
            message: message.trim_end(),
        };
        annotation.write(report, out)?;
    }
    Ok(())
}

impl Annotation<'_> {
    fn write(&self, report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
        let command = match self.severity {
            Severity::Notice => "notice",
            Severity::Warning => "warning",
            Severity::Error => "error",
        };
        let mut properties = Vec::new();
        if let Some(file) = self.file {
            let path = format!("{}{file}", report.base);
            properties.push(format!("file={}", escape_property(&path)));
        }
        if let Some(line) = self.line {
            properties.push(format!("line={line}"));
        }
        properties.push(format!("title={}", escape_property(&self.title)));
        let message = escape_data(&clip(self.message, MOST_MESSAGE_CHARACTERS));
        writeln!(out, "::{command} {}::{message}", properties.join(","))
    }
}

fn escape_data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn escape_property(text: &str) -> String {
    escape_data(&visible(text)).replace(':', "%3A").replace(',', "%2C")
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

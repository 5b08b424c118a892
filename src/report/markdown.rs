//! Markdown, for a pull request, a wiki or a CI job's summary.

use std::io::{self, Write};

use super::lines::{self, percent};
use super::{Audience, Format, Report};
use crate::base::markup::{code_block, markdown_code, markdown_text as escape};
use crate::base::text::one_line;
use crate::grading::results::Student;

pub static FORMAT: Format = Format { name: "markdown", render, audience: Audience::Staff { shows_changes: true } };

fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    sections(report).try_for_each(|section| out.write_all(section.as_bytes()))
}

/// The report in pieces, the most important first. It is valid Markdown if it is cut after any of them.
pub fn sections<'a>(report: &'a Report<'a>) -> impl Iterator<Item = String> {
    let (results, max) = (report.results, report.results.max());
    let head = format!("# {}\n\n| Student | Score | | |\n|---|--:|--:|---|\n", escape(&report.title()));
    let rows = results.students.iter().map(move |student| {
        format!(
            "| {} | {}/{max} | {} | {} |\n",
            escape(&student.title()),
            student.score,
            percent(student.score.share_of(max)),
            lines::remarks(student)
        )
    });
    let left_out = report.left_out().map(|note| format!("\n{}\n", escape(&note)));
    let concerns = results.students.iter().flat_map(move |student| {
        let flagged = results.concerns(student).into_iter().filter(|concern| concern.needs_review);
        flagged.map(|concern| format!("- **{}**: {}\n", escape(&student.id), escape(&lines::concern(&concern))))
    });
    let review = results
        .students
        .iter()
        .any(|student| student.needs_review)
        .then(|| "\n## Needs a person's look\n\n".to_owned());
    let moved = report
        .changes
        .map(|changes| format!("\n## Marks that have moved\n\n{}", if changes.is_empty() { "None.\n" } else { "" }));
    let changes = report.changes.into_iter().flatten().map(|change| {
        format!(
            "- **{}**: {} ({})\n",
            escape(&change.student),
            lines::movement(change),
            escape(&change.reasons.join("; "))
        )
    });
    let details =
        results.students.iter().filter(|student| student.has_handed_in).map(move |student| details(report, student));
    std::iter::once(head)
        .chain(rows)
        .chain(left_out)
        .chain(review)
        .chain(concerns)
        .chain(moved)
        .chain(changes)
        .chain(details)
}

fn details(report: &Report<'_>, student: &Student) -> String {
    let mut text = String::new();
    for entry in report.results.entries(student).filter(|entry| !entry.passes() || entry.applied_override().is_some()) {
        let statement = markdown_code(&one_line(&entry.question().statement));
        text.push_str(&format!("\n**{}** {statement}: {}\n", escape(&entry.label()), lines::outcome(&entry)));
        let message = lines::message(&entry, report.level);
        text.extend((!message.is_empty()).then(|| format!("\n{}", code_block(&message))));
    }
    if text.is_empty() { text } else { format!("\n## {}\n{text}", escape(&student.title())) }
}

//! Markdown, for a pull request, a wiki or a CI job's summary.

use std::io::{self, Write};

use super::lines::{self, percent};
use super::{Audience, Format, Report};
use crate::base::markup::{code_block, markdown_code, markdown_text as escape};
use crate::base::text::one_line;
use crate::grading::changes::Change;
use crate::grading::results::{Results, Student};

pub static FORMAT: Format = Format { name: "markdown", render, audience: Audience::Staff { shows_changes: true } };

fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    for section in sections(report) {
        out.write_all(section.as_bytes())?;
    }
    Ok(())
}

/// The report in pieces, the most important first. It is valid Markdown if it is cut after any of them.
pub fn sections<'a>(report: &'a Report<'a>) -> impl Iterator<Item = String> {
    let mut overview = scores(report);
    overview.extend(review(report.results));
    if let Some(moved) = report.changes {
        overview.extend(changes(moved));
    }
    // The details are most of the report, so each student's are worded only when they are wanted.
    let handed_in = report.results.students.iter().filter(|student| student.has_handed_in);
    overview.into_iter().chain(handed_in.map(|student| details(report, student)))
}

fn scores(report: &Report<'_>) -> Vec<String> {
    let max = report.results.max();
    let mut sections = vec![format!("# {}\n\n| Student | Score | | |\n|---|--:|--:|---|\n", escape(&report.title()))];
    for student in &report.results.students {
        let title = escape(&student.title());
        let share = percent(student.score.share_of(max));
        sections.push(format!("| {title} | {}/{max} | {share} | {} |\n", student.score, lines::remarks(student)));
    }
    if let Some(note) = report.left_out() {
        sections.push(format!("\n{}\n", escape(&note)));
    }
    sections
}

fn review(results: &Results<'_>) -> Vec<String> {
    let mut sections = Vec::new();
    if results.students.iter().any(|student| student.needs_review) {
        sections.push("\n## Needs a person's look\n\n".to_owned());
    }
    for student in &results.students {
        for concern in lines::concerns_to_review(results, student) {
            sections.push(format!("- **{}**: {}\n", escape(&student.id), escape(&lines::concern(&concern))));
        }
    }
    sections
}

fn changes(changes: &[Change]) -> Vec<String> {
    let heading = "\n## Marks that have moved\n\n";
    if changes.is_empty() {
        return vec![format!("{heading}None.\n")];
    }
    let mut sections = vec![heading.to_owned()];
    for change in changes {
        let reasons = escape(&change.reasons.join("; "));
        sections.push(format!("- **{}**: {} ({reasons})\n", escape(&change.student), lines::movement(change)));
    }
    sections
}

fn details(report: &Report<'_>, student: &Student) -> String {
    let mut text = String::new();
    for entry in report.results.entries(student).filter(lines::is_notable) {
        let statement = markdown_code(&one_line(&entry.question().statement));
        text.push_str(&format!("\n**{}** {statement}: {}\n", escape(&entry.label()), lines::outcome(&entry)));
        let message = lines::message(&entry, report.level);
        if !message.is_empty() {
            text.push('\n');
            text.push_str(&code_block(&message));
        }
    }
    if text.is_empty() {
        return text;
    }
    format!("\n## {}\n{text}", escape(&student.title()))
}

//! The report for a terminal: each student's diffs, the commonest wrong answers, the class, and what needs a look.

use std::io::{self, Write};

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::lines::{self, lay_out, paint, percent, verdict_style};
use super::{Audience, Format, Report};
use crate::answer::wrappers::code_span;
use crate::base::text::{clip, count, one_line, visible};
use crate::course::points::Points;
use crate::course::sheet::Sheet;
use crate::feedback::assessment::Verdict;
use crate::grading::changes::Change;
use crate::grading::results::{MarkedAnswer, Results, Student};
use crate::grading::tally::{Group, averages, tally};
use crate::intake::file_names::last_name;
use crate::intake::finding::candidate::FoundBy;

pub static FORMAT: Format = Format { name: "text", render, audience: Audience::Staff { shows_changes: true } };

/// In a larger class, diffs are shown for each common wrong answer and not for each student.
const MOST_STUDENTS_IN_FULL: usize = 30;
const COMMON_ANSWERS_SHOWN: usize = 10;
const MOST_CONCERNS_SHOWN: usize = 5;
const STATEMENT_WIDTH: usize = 32;
const BOLD: Style = Style::new().bold();

fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let students = &report.results.students;
    if report.is_check
        && let [student] = &students[..]
    {
        return check(report, student, out);
    }
    if !is_large_class(report) {
        for student in students {
            student_diffs(report, student, out)?;
        }
    }
    common_answers(report, out)?;
    if let Some(moved) = report.changes {
        changes(moved, out)?;
    }
    class(report, out)?;
    if is_large_class(report) {
        writeln!(out, "For one student's diffs use --student ID; for everyone's, --out DIR.")?;
    }
    review(report, out)
}

fn is_large_class(report: &Report<'_>) -> bool {
    report.results.students.len() > MOST_STUDENTS_IN_FULL
}

/// One student's whole feedback, which holds nothing of anyone else.
pub fn feedback(report: &Report<'_>, student: &Student, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}\n{}\n", visible(&report.title()), visible(&student.title()))?;
    all_answers(report, student, out)?;
    summary(report, student, out)
}

fn check(report: &Report<'_>, student: &Student, out: &mut dyn Write) -> io::Result<()> {
    all_answers(report, student, out)?;
    summary(report, student, out)?;
    if let Some(moved) = report.changes {
        changes(moved, out)?;
    }
    if let Some(note) = report.left_out() {
        writeln!(out, "{}", visible(&note))?;
    }
    Ok(())
}

fn summary(report: &Report<'_>, student: &Student, out: &mut dyn Write) -> io::Result<()> {
    let results = report.results;
    writeln!(out)?;
    for concern in results.concerns(student) {
        writeln!(out, "note: {}", lines::concern(&concern))?;
    }
    if !student.has_answers() {
        let reason = if student.has_handed_in { "No answers were found." } else { "Nothing was handed in." };
        write!(out, "{reason} ")?;
    }
    let correct = results.entries(student).filter(MarkedAnswer::passes).count();
    let mut total =
        format!("{correct} of {} correct, {}/{} points.", student.answers.len(), student.score, results.max());
    if student.is_late {
        total.push_str(" Handed in late.");
    }
    writeln!(out, "{}", paint(&total, BOLD, report.colour))
}

fn all_answers(report: &Report<'_>, student: &Student, out: &mut dyn Write) -> io::Result<()> {
    for entry in report.results.entries(student) {
        answer_with_readings(report, &entry, out)?;
    }
    Ok(())
}

/// The student's answers that lost marks or were overridden, if there are any.
fn student_diffs(report: &Report<'_>, student: &Student, out: &mut dyn Write) -> io::Result<()> {
    let entries: Vec<MarkedAnswer<'_>> = report.results.entries(student).collect();
    if !student.has_handed_in || !entries.iter().any(lines::is_notable) {
        return Ok(());
    }
    let heading = format!("── {} ──", visible(&student.title()));
    writeln!(out, "{}", paint(&heading, BOLD, report.colour))?;
    for of_one_sheet in entries.chunk_by(|one, other| one.sheet.name == other.sheet.name) {
        sheet_diffs(report, of_one_sheet, out)?;
    }
    writeln!(out)
}

/// The notable answers to one sheet. Those that are missing share a line at the end.
fn sheet_diffs(report: &Report<'_>, entries: &[MarkedAnswer<'_>], out: &mut dyn Write) -> io::Result<()> {
    let mut missing = Vec::new();
    for entry in entries {
        if entry.verdict() == Verdict::Missing && entry.applied_override().is_none() {
            missing.push(entry.exercise.id.as_str());
        } else if lines::is_notable(entry) {
            answer_with_readings(report, entry, out)?;
        }
    }
    if missing.is_empty() {
        return Ok(());
    }
    let label = paint("missing:", verdict_style(Verdict::Missing), report.colour);
    let which = if missing.len() == entries.len() { "all".to_owned() } else { missing.join(", ") };
    writeln!(out, "{}   {label} {which}", visible(&entries[0].sheet.name))
}

/// An answer, and for students who check their own work, how it was found and read.
fn answer_with_readings(report: &Report<'_>, entry: &MarkedAnswer<'_>, out: &mut dyn Write) -> io::Result<()> {
    answer(report, entry, "", out)?;
    if report.is_check
        && let Some(how) = entry.found_by().and_then(FoundBy::words)
        && let (Some(file), Some(line)) = (entry.file(), entry.line())
    {
        writeln!(out, "  ({}:{line}: {how})", visible(last_name(file)))?;
    }
    if report.is_check
        && entry.verdict() != Verdict::Unreadable
        && let Some(submitted) = entry.submitted()
    {
        for reading in entry.question().readings(submitted) {
            writeln!(out, "  ({})", visible(&clip(&reading, 200)))?;
        }
    }
    Ok(())
}

/// A line with the verdict and then `suffix`, and the feedback under it.
fn answer(report: &Report<'_>, entry: &MarkedAnswer<'_>, suffix: &str, out: &mut dyn Write) -> io::Result<()> {
    let label = paint(&pad(&visible(&entry.label()), entry.sheet.name.width() + 4), BOLD, report.colour);
    let statement = pad(&visible(&clip(&one_line(&entry.question().statement), 70)), STATEMENT_WIDTH);
    let verdict = paint(&pad(&entry.verdict().words(), 14), verdict_style(entry.verdict()), report.colour);
    writeln!(out, "{label} {statement}   {verdict} {}/{}{suffix}", entry.score(), entry.exercise.points)?;
    for line in lay_out(&entry.feedback(report.level), report.colour) {
        writeln!(out, "  {line}")?;
    }
    Ok(())
}

fn common_answers(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let tallies = tally(report.results);
    let mut groups: Vec<&Group<'_>> = tallies.iter().flat_map(|tally| &tally.wrong).collect();
    groups.retain(|group| group.count > 1);
    groups.sort_by_key(|group| std::cmp::Reverse(group.count));
    groups.truncate(COMMON_ANSWERS_SHOWN);
    if groups.is_empty() {
        return Ok(());
    }
    writeln!(out, "{}", paint("Commonest wrong answers", BOLD, report.colour))?;
    if is_large_class(report) {
        for group in groups {
            answer(report, &group.example, &format!("   {}", count(group.count, "student")), out)?;
        }
    } else {
        let rows: Vec<Vec<String>> = groups.iter().map(|group| common_answer_row(report, group)).collect();
        table(&rows, &[Align::Right, Align::Left, Align::Left, Align::Left], out)?;
    }
    writeln!(out)
}

fn common_answer_row(report: &Report<'_>, group: &Group<'_>) -> Vec<String> {
    let example = &group.example;
    let submitted = example.submitted().unwrap_or("");
    let shown = clip(&one_line(code_span(submitted).unwrap_or(submitted)), 50).into_owned();
    let cause = match example.diagnosis(report.level) {
        Some(code) => code.to_owned(),
        None => example.verdict().words(),
    };
    vec![format!("{}×", group.count), example.label(), shown, cause]
}

pub fn changes(changes: &[Change], out: &mut dyn Write) -> io::Result<()> {
    let heading = if changes.is_empty() { "No marks have moved." } else { "Marks that have moved" };
    writeln!(out, "{heading}")?;
    for change in changes {
        writeln!(out, "  {}: {}", visible(&change.student), lines::movement(change))?;
        for reason in &change.reasons {
            writeln!(out, "    {}", visible(reason))?;
        }
    }
    writeln!(out)
}

/// A row for each student: the name, a score for each sheet if there are several, the total, its share, and remarks.
fn class(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let results = report.results;
    let sheets: Vec<&Sheet> = if results.sheets.len() > 1 { results.sheets().collect() } else { Vec::new() };

    let mut header = vec!["student".to_owned()];
    let mut alignments = vec![Align::Left];
    for sheet in &sheets {
        header.push(sheet.name.clone());
        alignments.push(Align::Right);
    }
    header.extend(["score".to_owned(), String::new(), String::new()]);
    alignments.extend([Align::Right, Align::Right, Align::Left]);

    let max = results.max();
    let mut rows = vec![header];
    for student in &results.students {
        rows.push(student_row(results, student, &sheets, max));
    }
    writeln!(out, "{}", paint(&visible(&report.title()), BOLD, report.colour))?;
    table(&rows, &alignments, out)?;
    writeln!(out, "{}", visible(&class_figures(report)))
}

fn student_row(results: &Results<'_>, student: &Student, sheets: &[&Sheet], max: Points) -> Vec<String> {
    let mut row = vec![clip(&student.title(), 48).into_owned()];
    if let Some(total) = student.shown_score() {
        let mut scores = student.answers.iter().map(|answer| answer.score(results.course));
        for sheet in sheets {
            let on_sheet: Points = scores.by_ref().take(sheet.exercises.len()).sum();
            row.push(on_sheet.to_string());
        }
        row.push(format!("{total}/{max}"));
        row.push(percent(total.share_of(max)));
    } else {
        row.extend(vec!["–".to_owned(); sheets.len()]);
        row.push("–".to_owned());
        row.push(String::new());
    }
    row.push(lines::remarks(student));
    row
}

/// "8 students; mean 3.5, median 4."
fn class_figures(report: &Report<'_>) -> String {
    let students = report.results.students.len();
    let mut text = count(students, "student");
    if students > 1
        && let Some((mean, median)) = averages(report.results)
    {
        text.push_str(&format!("; mean {:.1}, median {median}", mean.rounded()));
    }
    text.push('.');
    if let Some(note) = report.left_out() {
        text.push_str(&format!(" {note}"));
    }
    text
}

fn review(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let flagged: Vec<&Student> = report.results.students.iter().filter(|student| student.needs_review).collect();
    if flagged.is_empty() {
        return writeln!(out, "Nothing needs a person's look.");
    }
    let heading = format!("Needs a person's look ({})", count(flagged.len(), "student"));
    writeln!(out, "\n{}", paint(&heading, verdict_style(Verdict::Unreadable), report.colour))?;
    for student in flagged {
        writeln!(out, "  {}", visible(&student.title()))?;
        let concerns = lines::concerns_to_review(report.results, student);
        for concern in concerns.iter().take(MOST_CONCERNS_SHOWN) {
            writeln!(out, "    {}", lines::concern(concern))?;
        }
        if concerns.len() > MOST_CONCERNS_SHOWN {
            writeln!(out, "    and {} more", concerns.len() - MOST_CONCERNS_SHOWN)?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Align {
    Left,
    Right,
}

/// Every row has a cell for each of the `alignments`.
fn table(rows: &[Vec<String>], alignments: &[Align], out: &mut dyn Write) -> io::Result<()> {
    let mut widths = vec![0; alignments.len()];
    for row in rows {
        for (column, cell) in row.iter().enumerate() {
            widths[column] = widths[column].max(visible(cell).width());
        }
    }
    for row in rows {
        let mut cells = Vec::new();
        for (column, cell) in row.iter().enumerate() {
            let cell = visible(cell);
            let gap = " ".repeat(widths[column] - cell.width());
            match alignments[column] {
                Align::Left => cells.push(format!("{cell}{gap}")),
                Align::Right => cells.push(format!("{gap}{cell}")),
            }
        }
        writeln!(out, "  {}", cells.join("  ").trim_end())?;
    }
    Ok(())
}

fn pad(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

//! The report for a terminal: each student's diffs, the commonest wrong answers, the class, and what needs a look.

use std::io::{self, Write};

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::lines::{self, lay_out, paint, percent, verdict_style};
use super::{Audience, Format, Report};
use crate::answer::wrappers::code_span;
use crate::base::text::{clip, count, join, one_line, visible};
use crate::course::points::Points;
use crate::feedback::assessment::Verdict;
use crate::grading::changes::Change;
use crate::grading::results::{MarkedAnswer, Student};
use crate::grading::tally::{Group, averages, tally};

pub static FORMAT: Format = Format { name: "text", render, audience: Audience::Staff { shows_changes: true } };

/// In a larger class, diffs are shown for each common wrong answer and not for each student.
const MOST_STUDENTS_IN_FULL: usize = 30;
const COMMON_ANSWERS_SHOWN: usize = 10;
const STATEMENT_WIDTH: usize = 32;
const BOLD: Style = Style::new().bold();

fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let students = &report.results.students;
    if let (true, [student]) = (report.is_check, &students[..]) {
        return check(report, student, out);
    }
    let is_large = students.len() > MOST_STUDENTS_IN_FULL;
    for student in students.iter().filter(|student| !is_large && student.has_handed_in) {
        if report.results.entries(student).any(|entry| !entry.passes() || entry.applied_override().is_some()) {
            writeln!(out, "{}", paint(&format!("── {} ──", visible(&student.title())), BOLD, report.colour))?;
            answers(report, student, false, out)?;
            writeln!(out)?;
        }
    }
    common_answers(report, is_large, out)?;
    report.changes.map_or(Ok(()), |moved| changes(moved, out))?;
    class(report, out)?;
    if is_large {
        writeln!(out, "For one student's diffs use --student ID; for everyone's, --out DIR.")?;
    }
    review(report, out)
}

/// One student's whole feedback, which holds nothing of anyone else.
pub fn feedback(report: &Report<'_>, student: &Student, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}\n{}\n", visible(&report.title()), visible(&student.title()))?;
    answers(report, student, true, out)?;
    summary(report, student, out)
}

fn check(report: &Report<'_>, student: &Student, out: &mut dyn Write) -> io::Result<()> {
    answers(report, student, true, out)?;
    summary(report, student, out)?;
    report.changes.map_or(Ok(()), |moved| changes(moved, out))?;
    report.left_out().map_or(Ok(()), |note| writeln!(out, "{}", visible(&note)))
}

fn summary(report: &Report<'_>, student: &Student, out: &mut dyn Write) -> io::Result<()> {
    let concerns = report.results.concerns(student);
    writeln!(out)?;
    concerns.iter().try_for_each(|concern| writeln!(out, "note: {}", lines::concern(concern)))?;
    let correct = report.results.entries(student).filter(MarkedAnswer::passes).count();
    let late = if student.is_late { " Handed in late." } else { "" };
    let total = format!(
        "{correct} of {} correct, {}/{} points.{late}",
        student.answers.len(),
        student.score,
        report.results.max()
    );
    let nothing = if student.has_handed_in { "No answers were found. " } else { "Nothing was handed in. " };
    writeln!(out, "{}{}", if student.has_answers() { "" } else { nothing }, paint(&total, BOLD, report.colour))
}

/// The answers that lost marks, or with `shows_all` every one.
fn answers(report: &Report<'_>, student: &Student, shows_all: bool, out: &mut dyn Write) -> io::Result<()> {
    let entries: Vec<MarkedAnswer<'_>> = report.results.entries(student).collect();
    for sheet in entries.chunk_by(|one, other| one.sheet.name == other.sheet.name) {
        let is_blank = |entry: &&MarkedAnswer<'_>| {
            entry.verdict() == Verdict::Missing && entry.applied_override().is_none() && !shows_all
        };
        for entry in sheet
            .iter()
            .filter(|entry| shows_all || !is_blank(entry) && (!entry.passes() || entry.applied_override().is_some()))
        {
            answer(report, entry, "", out)?;
            let readings = entry
                .submitted()
                .filter(|_| report.is_check && entry.verdict() != Verdict::Unreadable)
                .map(|text| entry.question().readings(text));
            readings.iter().flatten().try_for_each(|reading| writeln!(out, "  ({})", visible(&clip(reading, 200))))?;
        }
        let blank: Vec<&str> = sheet.iter().filter(is_blank).map(|entry| entry.exercise.id.as_str()).collect();
        if !blank.is_empty() {
            let which = if blank.len() == sheet.len() { "all".to_owned() } else { blank.join(", ") };
            writeln!(
                out,
                "{}   {} {which}",
                visible(&sheet[0].sheet.name),
                paint("missing:", verdict_style(Verdict::Missing), report.colour)
            )?;
        }
    }
    Ok(())
}

fn answer(report: &Report<'_>, entry: &MarkedAnswer<'_>, suffix: &str, out: &mut dyn Write) -> io::Result<()> {
    let label = pad(&visible(&entry.label()), entry.sheet.name.width() + 4);
    let statement = pad(&visible(&clip(&one_line(&entry.question().statement), 70)), STATEMENT_WIDTH);
    let verdict = paint(&pad(&entry.verdict().words(), 14), verdict_style(entry.verdict()), report.colour);
    writeln!(
        out,
        "{} {statement}   {verdict} {}/{}{suffix}",
        paint(&label, BOLD, report.colour),
        entry.score(),
        entry.exercise.points
    )?;
    lay_out(&entry.feedback(report.level), report.colour).iter().try_for_each(|line| writeln!(out, "  {line}"))
}

fn common_answers(report: &Report<'_>, with_diffs: bool, out: &mut dyn Write) -> io::Result<()> {
    let tallies = tally(report.results);
    let mut groups: Vec<&Group<'_>> =
        tallies.iter().flat_map(|tally| &tally.wrong).filter(|group| group.count > 1).collect();
    groups.sort_by_key(|group| std::cmp::Reverse(group.count));
    groups.truncate(COMMON_ANSWERS_SHOWN);
    if groups.is_empty() {
        return Ok(());
    }
    writeln!(out, "{}", paint("Commonest wrong answers", BOLD, report.colour))?;
    if with_diffs {
        groups.iter().try_for_each(|group| {
            answer(report, &group.example, &format!("   {}", count(group.count, "student")), out)
        })?;
    } else {
        let row = |Group { example, count }: &Group<'_>| {
            let written = example.submitted().unwrap_or("");
            let text = clip(&one_line(code_span(written).unwrap_or(written)), 50).into_owned();
            vec![
                format!("{count}×"),
                example.label(),
                text,
                example.diagnosis(report.level).map_or(example.verdict().words(), str::to_owned),
            ]
        };
        table(groups.into_iter().map(row).collect(), |column| column == 0, out)?;
    }
    writeln!(out)
}

pub fn changes(changes: &[Change], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", if changes.is_empty() { "No marks have moved." } else { "Marks that have moved" })?;
    for change in changes {
        writeln!(out, "  {}: {}", visible(&change.student), lines::movement(change))?;
        change.reasons.iter().try_for_each(|reason| writeln!(out, "    {}", visible(reason)))?;
    }
    writeln!(out)
}

fn class(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (results, max) = (report.results, report.results.max());
    let sheets: Vec<_> = results.sheets().filter(|_| results.sheets.len() > 1).collect();
    let row = |first: String, by_sheet: Vec<String>, last: [String; 3]| [vec![first], by_sheet, last.to_vec()].concat();
    let mut rows = vec![row(
        "student".to_owned(),
        sheets.iter().map(|sheet| sheet.name.clone()).collect(),
        ["score", "", ""].map(str::to_owned),
    )];
    for student in &results.students {
        let mut scores = student.answers.iter().map(|answer| answer.score(results.course));
        let by_sheet =
            sheets.iter().map(|sheet| scores.by_ref().take(sheet.exercises.len()).sum::<Points>().to_string());
        let totals =
            [format!("{}/{max}", student.score), percent(student.score.share_of(max)), lines::remarks(student)];
        rows.push(match student.shown_score().is_some() {
            true => row(clip(&student.title(), 48).into_owned(), by_sheet.collect(), totals),
            false => row(
                clip(&student.title(), 48).into_owned(),
                vec!["–".to_owned(); sheets.len()],
                ["–".to_owned(), String::new(), lines::remarks(student)],
            ),
        });
    }
    writeln!(out, "{}", paint(&visible(&report.title()), BOLD, report.colour))?;
    table(rows, |column| (1..sheets.len() + 3).contains(&column), out)?;
    let middle = averages(results)
        .filter(|_| results.students.len() > 1)
        .map(|(mean, median)| format!("; mean {:.1}, median {median}", mean.rounded()));
    let notes = [
        Some(format!("{}{}.", count(results.students.len(), "student"), middle.unwrap_or_default())),
        report.left_out(),
    ];
    writeln!(out, "{}", visible(&join(notes.into_iter().flatten(), " ")))
}

fn review(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    const MOST_FOR_ONE_STUDENT: usize = 5;
    let flagged: Vec<&Student> = report.results.students.iter().filter(|student| student.needs_review).collect();
    if flagged.is_empty() {
        return writeln!(out, "Nothing needs a person's look.");
    }
    writeln!(
        out,
        "\n{}",
        paint(
            &format!("Needs a person's look ({})", count(flagged.len(), "student")),
            verdict_style(Verdict::Unreadable),
            report.colour
        )
    )?;
    for student in flagged {
        let concerns: Vec<_> =
            report.results.concerns(student).into_iter().filter(|concern| concern.needs_review).collect();
        writeln!(out, "  {}", visible(&student.title()))?;
        concerns
            .iter()
            .take(MOST_FOR_ONE_STUDENT)
            .try_for_each(|concern| writeln!(out, "    {}", lines::concern(concern)))?;
        if concerns.len() > MOST_FOR_ONE_STUDENT {
            writeln!(out, "    and {} more", concerns.len() - MOST_FOR_ONE_STUDENT)?;
        }
    }
    Ok(())
}

fn pad(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

fn table(rows: Vec<Vec<String>>, is_numeric: impl Fn(usize) -> bool, out: &mut dyn Write) -> io::Result<()> {
    let rows: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(|cell| visible(cell).into_owned()).collect()).collect();
    let widths: Vec<usize> =
        (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0)).collect();
    for row in &rows {
        let cell = |(column, cell): (usize, &String)| {
            if is_numeric(column) { pad("", widths[column] - cell.width()) + cell } else { pad(cell, widths[column]) }
        };
        writeln!(out, "  {}", join(row.iter().enumerate().map(cell), "  ").trim_end())?;
    }
    Ok(())
}

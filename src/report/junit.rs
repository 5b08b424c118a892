//! JUnit XML: a suite for each student and a case for each exercise.

use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::{Audience, Format, Report, lines};
use crate::base::files::safe_name;
use crate::base::text::{join, visible};
use crate::feedback::assessment::Verdict;
use crate::grading::results::{MarkedAnswer, Student};

pub static FORMAT: Format = Format { name: "junit", render, audience: Audience::Ci { summary: None } };

struct Case {
    name: String,
    file: Option<String>,
    line: Option<u32>,
    /// Nothing, if the case passes.
    problem: Option<Problem>,
    details: String,
}

struct Problem {
    kind: ProblemKind,
    /// The verdict's code, or `review`.
    code: &'static str,
    summary: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ProblemKind {
    /// The answer is not right.
    Failure,
    /// It could not be checked.
    Error,
}

fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = Writer::new_with_indent(&mut *out, b' ', 2);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let suites = writer.create_element("testsuites").with_attribute(("name", visible(&report.title())));
    suites.write_inner_content(|writer| write_suites(report, writer))?;
    writeln!(out)
}

fn write_suites<W: Write>(report: &Report<'_>, writer: &mut Writer<W>) -> io::Result<()> {
    for student in &report.results.students {
        let cases = cases(report, student);
        let suite = writer
            .create_element("testsuite")
            .with_attribute(("name", &*visible(&student.title())))
            .with_attribute(("tests", cases.len().to_string().as_str()))
            .with_attribute(("failures", count_problems(&cases, ProblemKind::Failure).to_string().as_str()))
            .with_attribute(("errors", count_problems(&cases, ProblemKind::Error).to_string().as_str()));
        suite.write_inner_content(|writer| write_cases(&cases, &ascii(&student.id), writer))?;
    }
    Ok(())
}

fn count_problems(cases: &[Case], kind: ProblemKind) -> usize {
    let problems = cases.iter().filter_map(|case| case.problem.as_ref());
    problems.filter(|problem| problem.kind == kind).count()
}

fn write_cases<W: Write>(cases: &[Case], class: &str, writer: &mut Writer<W>) -> io::Result<()> {
    for case in cases {
        let mut element =
            writer.create_element("testcase").with_attributes([("classname", class), ("name", case.name.as_str())]);
        if let Some(file) = &case.file {
            element = element.with_attribute(("file", &*visible(file)));
        }
        if let Some(line) = case.line {
            element = element.with_attribute(("line", line.to_string().as_str()));
        }
        if case.problem.is_none() && case.details.is_empty() {
            element.write_empty()?;
        } else {
            element.write_inner_content(|writer| write_details(case, writer))?;
        }
    }
    Ok(())
}

fn write_details<W: Write>(case: &Case, writer: &mut Writer<W>) -> io::Result<()> {
    let element = match &case.problem {
        Some(Problem { kind, code, summary }) => {
            let name = match kind {
                ProblemKind::Failure => "failure",
                ProblemKind::Error => "error",
            };
            writer.create_element(name).with_attributes([("type", *code), ("message", summary.as_str())])
        }
        None => writer.create_element("system-out"),
    };
    element.write_text_content(BytesText::new(case.details.trim_end()))?;
    Ok(())
}

fn cases(report: &Report<'_>, student: &Student) -> Vec<Case> {
    let mut cases: Vec<Case> = report.results.entries(student).map(|entry| answer_case(report, &entry)).collect();
    if student.needs_review {
        let problem = Problem { kind: ProblemKind::Error, code: "review", summary: "needs a person's look".to_owned() };
        let details = join(report.results.concerns(student).iter().map(lines::concern), "\n");
        cases.push(Case { name: "review".to_owned(), file: None, line: None, problem: Some(problem), details });
    }
    cases
}

fn answer_case(report: &Report<'_>, entry: &MarkedAnswer<'_>) -> Case {
    let message = lines::message(entry, report.level);
    let has_nothing_to_say = entry.passes() && message.is_empty();
    Case {
        name: format!("{} {}", ascii(&entry.sheet.name), ascii(&entry.exercise.id)),
        file: entry.file().map(|file| format!("{}{file}", report.base)),
        line: entry.line(),
        problem: problem(entry),
        details: if has_nothing_to_say { String::new() } else { format!("{}\n{message}", lines::statement(entry)) },
    }
}

fn problem(entry: &MarkedAnswer<'_>) -> Option<Problem> {
    if entry.passes() {
        return None;
    }
    let kind = if entry.verdict() == Verdict::Unreadable { ProblemKind::Error } else { ProblemKind::Failure };
    Some(Problem { kind, code: entry.verdict().code(), summary: lines::outcome(entry) })
}

/// GitLab tells cases apart by their ASCII letters and digits only, so names that have others get a hash.
fn ascii(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) { name.to_owned() } else { safe_name(name) }
}

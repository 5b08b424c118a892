//! JUnit XML: a suite for each student and a case for each exercise.

use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::{Audience, Format, Report, lines};
use crate::base::files::safe_name;
use crate::base::text::{join, visible};
use crate::feedback::assessment::Verdict;
use crate::grading::results::Student;

pub static FORMAT: Format = Format { name: "junit", render, audience: Audience::Ci { summary: None } };

struct Case {
    name: String,
    file: Option<String>,
    line: Option<u32>,
    /// `failure` or `error`, the verdict, and a summary.
    problem: Option<(&'static str, &'static str, String)>,
    details: String,
}

fn render(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = Writer::new_with_indent(&mut *out, b' ', 2);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let suites = writer.create_element("testsuites").with_attribute(("name", visible(&report.title())));
    suites.write_inner_content(|writer| {
        report.results.students.iter().try_for_each(|student| suite(report, student, writer))
    })?;
    writeln!(out)
}

/// GitLab tells cases apart by their ASCII letters and digits only, so names that have others get a hash.
fn ascii(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) { name.to_owned() } else { safe_name(name) }
}

fn cases(report: &Report<'_>, student: &Student) -> Vec<Case> {
    let of_answers = report.results.entries(student).map(|entry| {
        let element = if entry.verdict() == Verdict::Unreadable { "error" } else { "failure" };
        Case {
            name: format!("{} {}", ascii(&entry.sheet.name), ascii(&entry.exercise.id)),
            file: entry.file().map(|file| format!("{}{file}", report.base)),
            line: entry.line(),
            problem: (!entry.passes()).then(|| (element, entry.verdict().code(), lines::outcome(&entry))),
            details: match lines::message(&entry, report.level) {
                message if message.is_empty() && entry.passes() => message,
                message => format!("{}\n{message}", visible(&crate::base::text::one_line(&entry.question().statement))),
            },
        }
    });
    let review = student.needs_review.then(|| Case {
        name: "review".to_owned(),
        file: None,
        line: None,
        problem: Some(("error", "review", "needs a person's look".to_owned())),
        details: join(report.results.concerns(student).iter().map(lines::concern), "\n"),
    });
    of_answers.chain(review).collect()
}

fn suite<W: Write>(report: &Report<'_>, student: &Student, writer: &mut Writer<W>) -> io::Result<()> {
    let cases = cases(report, student);
    let with = |element: &str| {
        cases
            .iter()
            .filter(|case| case.problem.as_ref().is_some_and(|problem| problem.0 == element))
            .count()
            .to_string()
    };
    let attributes = [
        ("name", visible(&student.title()).into_owned()),
        ("tests", cases.len().to_string()),
        ("failures", with("failure")),
        ("errors", with("error")),
    ];
    let suite = writer
        .create_element("testsuite")
        .with_attributes(attributes.iter().map(|(key, value)| (*key, value.as_str())));
    suite.write_inner_content(|writer| {
        cases.iter().try_for_each(|case| write_case(case, &ascii(&student.id), writer))
    })?;
    Ok(())
}

fn write_case<W: Write>(case: &Case, class: &str, writer: &mut Writer<W>) -> io::Result<()> {
    let place = [
        ("file", case.file.as_deref().map(|file| visible(file).into_owned())),
        ("line", case.line.map(|line| line.to_string())),
    ];
    let element =
        writer.create_element("testcase").with_attributes([("classname", class), ("name", case.name.as_str())]);
    let element = element.with_attributes(place.iter().filter_map(|(key, value)| Some((*key, value.as_deref()?))));
    if case.problem.is_none() && case.details.is_empty() {
        return element.write_empty().map(drop);
    }
    element.write_inner_content(|writer| {
        let inner = match &case.problem {
            Some((name, kind, summary)) => {
                writer.create_element(*name).with_attributes([("type", *kind), ("message", summary.as_str())])
            }
            None => writer.create_element("system-out"),
        };
        inner.write_text_content(BytesText::new(case.details.trim_end())).map(drop)
    })?;
    Ok(())
}

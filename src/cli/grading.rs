//! What grading a class and checking one student share: the flags, and delivering the results.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console::Console;
use super::output::Folder;
use super::source::Source;
use super::{Outcome, Stop};
use crate::base::diagnostic::Diagnostic;
use crate::base::files::{composed, failure, safe_name};
use crate::base::text::likely_meant;
use crate::course::Course;
use crate::feedback::FeedbackLevel;
use crate::grading::changes::Earlier;
use crate::grading::results::Results;
use crate::report::gradebook::Gradebook;
use crate::report::{self, Audience, FORMATS, Format, Report};

#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    pub source: Source,
    /// Grade this sheet; may be repeated [default: `sheets` in grader.toml, else those handed in]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    sheet: Vec<String>,
    /// Print only this student; may be repeated
    #[arg(long, value_name = "ID")]
    student: Vec<String>,
    /// What to print
    #[arg(long, default_value = "text", value_parser = formats())]
    pub format: &'static Format,
    /// How much feedback gives away [default: as in grader.toml; `hint` for CI formats]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<FeedbackLevel>,
    /// A CSV list of the students, for names and absences; may be repeated
    #[arg(long, value_name = "FILE")]
    pub roster: Vec<PathBuf>,
    /// List whose marks have moved since this results.json, and why
    #[arg(long, value_name = "FILE")]
    since: Option<PathBuf>,
    /// Write results.json, grades.csv, report.html and feedback/ into this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Exit with status 1 if anyone is below this percentage
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    pub fail_under: Option<f64>,
    /// How many threads to use [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub jobs: Option<u16>,
}

/// What a run needs besides the results in order to deliver them.
pub struct Delivery<'a> {
    pub path: &'a Path,
    pub is_check: bool,
    pub gradebook: Option<(&'a Gradebook, &'a Path, Option<&'a str>)>,
}

fn formats() -> impl TypedValueParser<Value = &'static Format> {
    let named = |name: String| *FORMATS.iter().find(|format| format.name == name).expect("clap has checked the name");
    PossibleValuesParser::new(FORMATS.iter().map(|format| format.name)).map(named)
}

fn percentage(text: &str) -> Result<f64, String> {
    text.trim_end_matches('%')
        .parse()
        .ok()
        .filter(|value| (0.0..=100.0).contains(value))
        .ok_or_else(|| "a number from 0 to 100 is needed".to_owned())
}

impl Flags {
    pub fn sheets(&self, course: &Course) -> Result<Option<Vec<usize>>, Diagnostic> {
        let indices = self
            .sheet
            .iter()
            .map(|name| course.sheet_index(name.trim().trim_end_matches(".toml")))
            .collect::<Result<Vec<_>, _>>()?;
        Ok((!indices.is_empty()).then_some(indices))
    }

    /// Runs the job. If it cannot be done, a platform still gets a valid result. That names no detail, since an error
    /// in a course may quote an answer.
    pub(super) fn guarded(&self, console: &Console, job: impl FnOnce() -> Outcome) -> Outcome {
        let outcome = job();
        if let (Err(_), Audience::Platform { failure }) = (&outcome, self.format.audience) {
            console.write(|out| failure("This submission could not be graded. Please tell the course staff.", out))?;
        }
        outcome
    }

    /// Writes the files for the whole class, and prints the report for the students that were asked for.
    pub(super) fn deliver(
        &self,
        results: &mut Results<'_>,
        delivery: &Delivery<'_>,
        console: &Console,
    ) -> Result<(), Stop> {
        let wanted = self.students(results)?;
        let mut changes = self.since.as_deref().map(Earlier::open).transpose()?.map(|earlier| earlier.changes(results));
        let level = self.feedback.unwrap_or(match self.format.audience {
            Audience::Ci { .. } | Audience::Platform { .. } => FeedbackLevel::Hint.min(results.course.check_feedback),
            Audience::Staff { .. } if delivery.is_check => results.course.check_feedback,
            Audience::Staff { .. } => results.course.class_feedback,
        });
        if matches!(self.format.audience, Audience::Platform { .. })
            && wanted.as_ref().map_or(results.students.len(), Vec::len) > 1
        {
            return Err(Diagnostic::new(format!("the format {} is for one student", self.format.name))
                .help("use `grade check`, or --student")
                .into());
        }
        let (base, is_check) = (base(delivery.path), delivery.is_check);
        if let Some(folder) = &self.out {
            write_files(
                folder,
                &Report { results, level, colour: false, is_check, base: &base, changes: changes.as_deref() },
                delivery,
                console,
            )?;
        }
        if let Some(wanted) = wanted {
            results.students.retain(|student| wanted.contains(&student.id));
            changes.iter_mut().for_each(|changes| changes.retain(|change| wanted.contains(&change.student)));
        }
        let report =
            Report { results, level, colour: console.colour, is_check, base: &base, changes: changes.as_deref() };
        console.write(|out| (self.format.render)(&report, out))?;
        self.add_what_the_format_lacks(&report, console)
    }

    fn students(&self, results: &Results<'_>) -> Result<Option<Vec<String>>, Diagnostic> {
        let find = |asked: &String| {
            let (asked, students) = (composed(asked), &results.students);
            let found = students.iter().find(|student| student.id == asked).or_else(|| {
                students.iter().find(|student| student.all_ids().any(|id| id.eq_ignore_ascii_case(&asked)))
            });
            found.map(|student| student.id.clone()).ok_or_else(|| {
                let named = students.iter().find(|student| {
                    student.name.as_ref().is_some_and(|name| name.to_lowercase().contains(&asked.to_lowercase()))
                });
                let meant = named
                    .map(|student| student.id.as_str())
                    .or_else(|| likely_meant(&asked, students.iter().map(|student| student.id.as_str())));
                Diagnostic {
                    help: meant.map(|id| format!("did you mean `{id}`?")),
                    ..Diagnostic::new(format!("there is no student with the id `{asked}`"))
                }
            })
        };
        (!self.student.is_empty()).then(|| self.student.iter().map(find).collect()).transpose()
    }

    fn add_what_the_format_lacks(&self, report: &Report<'_>, console: &Console) -> Result<(), Stop> {
        if !matches!(self.format.audience, Audience::Staff { shows_changes: true }) {
            let mut text = Vec::new();
            report
                .changes
                .iter()
                .try_for_each(|changes| report::text::changes(changes, &mut text))
                .expect("writing to memory cannot fail");
            String::from_utf8_lossy(&text).lines().for_each(|line| console.note(line));
        }
        if let Some(note) = report
            .left_out()
            .filter(|_| self.sheet.is_empty() && report.results.course.current.is_none() && self.format.name != "text")
        {
            console.note(&note);
        }
        if let (Audience::Ci { summary: Some(summary) }, Some(path)) =
            (self.format.audience, std::env::var_os("GITHUB_STEP_SUMMARY").filter(|path| !path.is_empty()))
        {
            let mut text = Vec::new();
            let append = summary(report, &mut text)
                .and_then(|()| std::fs::File::options().append(true).create(true).open(&path)?.write_all(&text));
            append.map_err(|error| failure("write", Path::new(&path), error))?;
        }
        Ok(())
    }
}

/// What comes before a file's path in the class, seen from the working directory.
fn base(path: &Path) -> String {
    let folder = if path.is_dir() { path } else { path.parent().unwrap_or(Path::new("")) };
    let folder = crate::base::files::shortened(folder.to_owned()).to_string_lossy().replace('\\', "/");
    match folder.trim_start_matches("./").trim_end_matches('/') {
        "" | "." => String::new(),
        folder => format!("{folder}/"),
    }
}

fn write_files(path: &Path, report: &Report<'_>, delivery: &Delivery<'_>, console: &Console) -> Result<(), Stop> {
    let filled = delivery
        .gradebook
        .map(|(book, source, assignment)| book.fill(report.results, assignment).map(|filled| (filled, source)))
        .transpose()?;
    let mut folder = Folder::new(path);
    folder.add("results.json", |out| report::json::render(report, out));
    folder.add("grades.csv", |out| report::csv::render(report, out));
    folder.add("report.html", |out| report::html::render(report, out));
    for student in &report.results.students {
        folder.add(format!("feedback/{}.txt", safe_name(&student.id)), move |out| {
            report::text::feedback(report, student, out)
        });
    }
    if report::returns::applies(report) {
        folder.add("feedback.zip", |out| report::returns::render(report, out));
        let unreachable = crate::base::text::join(report::returns::unreachable(report), ", ");
        if !unreachable.is_empty() {
            console.complain(&[Diagnostic::new(format!(
                "the platform cannot take a feedback file for: {unreachable}"
            ))
            .help("theirs are in feedback/")
            .warning()]);
        }
    }
    if let Some((filled, source)) = &filled {
        let name = source.file_name().unwrap_or_default().to_string_lossy();
        let name = if ["grades.csv", "results.json", "report.html", "feedback.zip", "feedback"]
            .contains(&name.to_lowercase().as_str())
        {
            format!("filled-{name}")
        } else {
            name.into_owned()
        };
        console.complain(&filled.warnings);
        console.note(&format!(
            "Filled in {} in {}.",
            crate::base::text::count(filled.count, "mark"),
            path.join(&name).display()
        ));
        folder.add(name, |out| out.write_all(&filled.bytes));
    }
    console.complain(&folder.write(true)?);
    console.note(&format!("Wrote the results to {0}; open {1}.", path.display(), path.join("report.html").display()));
    Ok(())
}

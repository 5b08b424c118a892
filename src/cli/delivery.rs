//! Delivers the results of grading a class or checking one student: the report, and the files under `--out`.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::time::SystemTime;

use super::console::Console;
use super::flags::Flags;
use super::output::{Folder, StaleFiles};
use super::{Outcome, Stop};
use crate::base::diagnostic::Diagnostic;
use crate::base::files::{composed, failure, safe_name};
use crate::base::text::{count, likely_meant};
use crate::course::Course;
use crate::feedback::FeedbackLevel;
use crate::grading::changes::Change;
use crate::grading::results::{Results, Student};
use crate::host::earlier_results::changes_since;
use crate::host::gradebook::Gradebook;
use crate::host::{disk, returns};
use crate::report::classroom50::Job;
use crate::report::{self, Audience, Render, Report};

/// What a run needs besides the results in order to deliver them.
pub struct Delivery<'a> {
    pub flags: &'a Flags,
    pub console: &'a Console,
    /// What was graded.
    pub path: &'a Path,
    pub is_check: bool,
    pub gradebook: Option<GradebookToFill<'a>>,
}

pub struct GradebookToFill<'a> {
    pub book: Gradebook,
    pub path: &'a Path,
    pub assignment: Option<&'a str>,
}

/// Passes the outcome on. If the job could not be done, a platform still gets a valid result. That names no detail,
/// since an error in a course may quote an answer.
pub(super) fn with_result_for_platform(outcome: Outcome, flags: &Flags, console: &Console) -> Outcome {
    if outcome.is_err()
        && let Audience::Platform { failure } = flags.format.audience
    {
        let message = "This submission could not be graded. Please tell the course staff.";
        console.write(|out| failure(message, &this_job(), out))?;
    }
    outcome
}

impl Delivery<'_> {
    /// Writes the files for the whole class, and prints the report for the students that were asked for.
    /// Only those stay in `results`.
    pub(super) fn deliver(&self, results: &mut Results<'_>) -> Result<(), Stop> {
        let asked_for = self.ids_asked_for(&results.students)?;
        let mut changes = match &self.flags.since {
            Some(path) => Some(changes_since(path, results)?),
            None => None,
        };
        let printed_students = if asked_for.is_empty() { results.students.len() } else { asked_for.len() };
        if self.flags.is_for_a_platform() && printed_students > 1 {
            let diagnostic = Diagnostic::new(format!("the format {} is for one student", self.flags.format.name));
            return Err(diagnostic.help("use `grade check`, or --student").into());
        }
        let base = path_prefix(self.path);
        let job = this_job();
        if let Some(folder) = &self.flags.out {
            self.write_files(folder, &self.report(results, changes.as_deref(), &base, &job))?;
        }
        if !asked_for.is_empty() {
            results.students.retain(|student| asked_for.contains(&student.id));
            if let Some(changes) = &mut changes {
                changes.retain(|change| asked_for.contains(&change.student));
            }
        }
        let report = Report { colour: self.console.colour, ..self.report(results, changes.as_deref(), &base, &job) };
        self.console.write(|out| (self.flags.format.render)(&report, out))?;
        self.add_what_the_format_lacks(&report)
    }

    fn ids_asked_for(&self, students: &[Student]) -> Result<Vec<String>, Diagnostic> {
        let mut ids = Vec::new();
        for asked in &self.flags.student {
            ids.push(find_student(&composed(asked), students)?.id.clone());
        }
        Ok(ids)
    }

    fn report<'a>(
        &self,
        results: &'a Results<'a>,
        changes: Option<&'a [Change]>,
        base: &'a str,
        job: &'a Job,
    ) -> Report<'a> {
        let level = self.feedback_level(results.course);
        Report { results, level, colour: false, is_check: self.is_check, base, changes, job }
    }

    fn feedback_level(&self, course: &Course) -> FeedbackLevel {
        if let Some(level) = self.flags.feedback {
            return level;
        }
        match self.flags.format.audience {
            Audience::Ci { .. } | Audience::Platform { .. } => FeedbackLevel::Hint.min(course.check_feedback),
            Audience::Staff { .. } if self.is_check => course.check_feedback,
            Audience::Staff { .. } => course.class_feedback,
        }
    }

    fn write_files(&self, path: &Path, report: &Report<'_>) -> Result<(), Stop> {
        let mut folder = Folder::new(path);
        folder.add("results.json", |out| report::json::render(report, out));
        folder.add("grades.csv", |out| report::csv::render(report, out));
        folder.add("report.html", |out| report::html::render(report, out));
        for student in &report.results.students {
            let name = format!("feedback/{}.txt", safe_name(&student.id));
            folder.add(name, move |out| report::text::feedback(report, student, out));
        }
        let filled = match &self.gradebook {
            Some(gradebook) => Some(gradebook.book.fill(report.results, gradebook.assignment)?),
            None => None,
        };
        if returns::applies(report.results) {
            folder.add("feedback.zip", |out| returns::render(report, out));
            self.warn_of_unreachable_students(report.results);
        }
        if let (Some(gradebook), Some(filled)) = (&self.gradebook, filled) {
            let name = name_of_filled_gradebook(gradebook.path);
            self.console.complain(&filled.warnings);
            self.console.note(&format!("Filled in {} in {}.", count(filled.count, "mark"), path.join(&name).display()));
            folder.add(name, move |out| out.write_all(&filled.bytes));
        }
        self.console.complain(&folder.write(StaleFiles::Remove)?);
        let page = path.join("report.html");
        self.console.note(&format!("Wrote the results to {}; open {}.", path.display(), page.display()));
        Ok(())
    }

    fn warn_of_unreachable_students(&self, results: &Results<'_>) {
        let ids = returns::unreachable(results).join(", ");
        if !ids.is_empty() {
            let diagnostic = Diagnostic::new(format!("the platform cannot take a feedback file for: {ids}"));
            self.console.complain(&[diagnostic.help("theirs are in feedback/").warning()]);
        }
    }

    fn add_what_the_format_lacks(&self, report: &Report<'_>) -> Result<(), Stop> {
        let audience = self.flags.format.audience;
        let shows_changes = matches!(audience, Audience::Staff { shows_changes: true });
        if !shows_changes && let Some(changes) = report.changes {
            self.note_changes(changes);
        }
        let were_sheets_named = !self.flags.sheet.is_empty() || report.results.course.current.is_some();
        if !were_sheets_named
            && !self.flags.is_for_a_terminal()
            && let Some(note) = report.left_out()
        {
            self.console.note(&note);
        }
        if let Audience::Ci { summary: Some(summary) } = audience
            && let Some(path) = std::env::var_os("GITHUB_STEP_SUMMARY")
            && !path.is_empty()
        {
            let path = Path::new(&path);
            append(path, summary, report).map_err(|error| failure("write", path, error))?;
        }
        Ok(())
    }

    fn note_changes(&self, changes: &[Change]) {
        let mut text = Vec::new();
        report::text::changes(changes, &mut text).expect("writing to memory cannot fail");
        for line in String::from_utf8_lossy(&text).lines() {
            self.console.note(line);
        }
    }
}

/// The time, and what Classroom 50 has put in the environment.
fn this_job() -> Job {
    let commit = variable("COMMIT_URL");
    Job {
        classroom: variable("CLASSROOM"),
        assignment: variable("ASSIGNMENT"),
        submission: variable("SUBMISSION_TAG"),
        release: variable("RELEASE_URL"),
        review: std::env::var("REVIEW_URL").unwrap_or_else(|_| commit.clone()),
        commit,
        datetime: humantime::format_rfc3339_seconds(SystemTime::now()).to_string(),
    }
}

fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_default()
}

fn find_student<'a>(asked: &str, students: &'a [Student]) -> Result<&'a Student, Diagnostic> {
    if let Some(student) = students.iter().find(|student| student.id == asked) {
        return Ok(student);
    }
    if let Some(student) = students.iter().find(|student| student.all_ids().any(|id| id.eq_ignore_ascii_case(asked))) {
        return Ok(student);
    }
    let diagnostic = Diagnostic::new(format!("there is no student with the id `{asked}`"));
    match id_meant(asked, students) {
        Some(id) => Err(diagnostic.help(format!("did you mean `{id}`?"))),
        None => Err(diagnostic),
    }
}

/// The id of a student whose name holds `asked`, or else an id for which it could be a slip.
fn id_meant<'a>(asked: &str, students: &'a [Student]) -> Option<&'a str> {
    let lower_case = asked.to_lowercase();
    for student in students {
        if student.name.as_ref().is_some_and(|name| name.to_lowercase().contains(&lower_case)) {
            return Some(&student.id);
        }
    }
    likely_meant(asked, students.iter().map(|student| student.id.as_str()))
}

/// What comes before a file's path in the class, seen from the working directory.
fn path_prefix(class: &Path) -> String {
    let folder = if class.is_dir() { class } else { class.parent().unwrap_or(Path::new("")) };
    let folder = disk::shortened(folder).to_string_lossy().replace('\\', "/");
    match folder.trim_start_matches("./").trim_end_matches('/') {
        "" | "." => String::new(),
        folder => format!("{folder}/"),
    }
}

/// The gradebook keeps its name, unless another of our files has that.
fn name_of_filled_gradebook(original: &Path) -> String {
    const OUR_NAMES: [&str; 5] = ["grades.csv", "results.json", "report.html", "feedback.zip", "feedback"];
    let name = original.file_name().unwrap_or_default().to_string_lossy();
    if OUR_NAMES.contains(&name.to_lowercase().as_str()) { format!("filled-{name}") } else { name.into_owned() }
}

fn append(path: &Path, render: Render, report: &Report<'_>) -> io::Result<()> {
    let mut text = Vec::new();
    render(report, &mut text)?;
    File::options().append(true).create(true).open(path)?.write_all(&text)
}

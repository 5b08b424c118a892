//! `grade [PATH]`: a whole class.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::CommandFactory;
use indicatif::{ProgressBar, ProgressDrawTarget};

use super::console::Console;
use super::delivery::{Delivery, GradebookToFill, with_result_for_platform};
use super::flags::Flags;
use super::{Call, Outcome, Status, source};
use crate::base::diagnostic::Diagnostic;
use crate::base::text::{join, likely_meant};
use crate::course::Course;
use crate::grading::results::Results;
use crate::host::class::{Class, list_class};
use crate::host::disk::is_inside;
use crate::host::gradebook::Gradebook;
use crate::host::grading::{Request, grade_class};
use crate::host::roster::{Purpose, Roster};
use crate::host::threads::Workers;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder or a zip of hand-ins [default: `submissions` in grader.toml]
    path: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags,
    /// A Moodle worksheet or Canvas export; a copy with the marks filled in is written under --out
    #[arg(long, value_name = "FILE", requires = "out")]
    gradebook: Option<PathBuf>,
    /// The title or number of the Canvas assignment to fill in, if that is not clear
    #[arg(long, value_name = "NAME", requires = "gradebook")]
    assignment: Option<String>,
}

/// A bar on standard error, which appears only if someone is watching and the run is slow.
struct Progress {
    bar: ProgressBar,
    started: Instant,
    is_watched: bool,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    with_result_for_platform(grade_and_deliver(arguments, console), &arguments.flags, console)
}

fn grade_and_deliver(arguments: &Arguments, console: &Console) -> Outcome {
    let flags = &arguments.flags;
    if let Some(path) = &arguments.path
        && !path.exists()
    {
        return Err(no_such_class(path).into());
    }
    let course = flags.source.course_for_class(arguments.path.as_deref(), console)?;
    let path = arguments.path.as_deref().unwrap_or(&course.submissions);
    if flags.out.as_ref().is_some_and(|out| is_inside(out, path)) {
        let diagnostic = Diagnostic::new("--out is among the hand-ins, where the next run would take it for a student");
        return Err(diagnostic.help("choose a folder outside them").into());
    }
    let gradebook = open_gradebook(arguments)?;
    let mut roster = source::roster(&flags.roster)?;
    if let (Some(roster), Some(gradebook)) = (&mut roster, &gradebook) {
        roster.add(&gradebook.book.sheet, Purpose::LinkIds)?;
    }

    let mut results = grade(&course, path, roster.as_ref(), flags, console)?;
    results.require_answers(path)?;
    console.complain(&results.idle_overrides());
    Delivery { flags, console, path, is_check: false, gradebook }.deliver(&mut results)?;
    Ok(status(&results, flags))
}

fn open_gradebook(arguments: &Arguments) -> Result<Option<GradebookToFill<'_>>, Diagnostic> {
    let Some(path) = &arguments.gradebook else { return Ok(None) };
    let book = Gradebook::open(path)?;
    Ok(Some(GradebookToFill { book, path, assignment: arguments.assignment.as_deref() }))
}

fn grade<'c>(
    course: &'c Course,
    path: &Path,
    roster: Option<&Roster>,
    flags: &Flags,
    console: &Console,
) -> Result<Results<'c>, Diagnostic> {
    let workers = Workers::pool(flags.jobs.map(usize::from))?;
    let Class { bundles, passed_over } = list_class(path, course)?;
    if !passed_over.is_empty() {
        console.complain(&[nobodys(&passed_over)]);
    }
    let sheets = flags.sheets(course)?;
    let progress = Progress::new(bundles.len());
    let request = Request { sheets, roster, workers: &workers, progress: &|| progress.advance() };
    let results = grade_class(course, bundles, &request);
    progress.bar.finish_and_clear();
    results
}

fn nobodys(paths: &[String]) -> Diagnostic {
    const MOST_NAMED: usize = 20;
    let mut names = join(paths.iter().take(MOST_NAMED), ", ");
    if paths.len() > MOST_NAMED {
        names.push_str(&format!(" and {} more", paths.len() - MOST_NAMED));
    }
    let diagnostic = Diagnostic::new(format!("not taken for anyone's hand-in: {names}"));
    diagnostic.help("if one is a student's, put it in a folder named after them").warning()
}

fn status(results: &Results<'_>, flags: &Flags) -> Status {
    let Some(percent) = flags.fail_under else { return Status::AllWell };
    let max = results.max();
    let is_anyone_below = results.students.iter().any(|student| student.score.is_below(percent, max));
    if is_anyone_below && !flags.is_for_a_platform() { Status::FellShort } else { Status::AllWell }
}

/// A path that does not exist may be a command that was mistyped.
fn no_such_class(path: &Path) -> Diagnostic {
    let diagnostic = Diagnostic::new(format!("there is no folder or zip {}", path.display()));
    let command = Call::command();
    match likely_meant(&path.to_string_lossy(), command.get_subcommands().map(clap::Command::get_name)) {
        Some(name) => diagnostic.help(format!("did you mean `grade {name}`?")),
        None => diagnostic,
    }
}

impl Progress {
    fn new(students: usize) -> Progress {
        Progress {
            bar: ProgressBar::with_draw_target(Some(students as u64), ProgressDrawTarget::hidden()),
            started: Instant::now(),
            is_watched: std::io::stderr().is_terminal(),
        }
    }

    fn advance(&self) {
        if !self.is_watched {
            return;
        }
        self.bar.inc(1);
        if self.started.elapsed() > Duration::from_secs(1) && self.bar.is_hidden() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
    }
}

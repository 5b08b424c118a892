//! `grade [PATH]`: a whole class.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget};

use super::Outcome;
use super::console::Console;
use super::grading::{Delivery, Flags};
use super::source;
use crate::base::diagnostic::Diagnostic;
use crate::base::files::is_inside;
use crate::grading::{Request, grade, list, thread_pool};
use crate::report::Audience;
use crate::report::gradebook::Gradebook;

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

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    arguments.flags.guarded(console, || grade_class(arguments, console))
}

fn grade_class(Arguments { path, flags, gradebook, assignment }: &Arguments, console: &Console) -> Outcome {
    if let Some(path) = path.as_deref().filter(|path| !path.exists()) {
        return Err(no_such_class(path).into());
    }
    let course = flags.source.course_for_class(path.as_deref(), console)?;
    let path = path.as_deref().unwrap_or(&course.submissions);
    if flags.out.as_ref().is_some_and(|out| is_inside(out, path)) {
        return Err(Diagnostic::new("--out is among the hand-ins, where the next run would take it for a student")
            .help("choose a folder outside them")
            .into());
    }
    let book = gradebook.as_deref().map(Gradebook::open).transpose()?;
    let mut roster = source::roster(&flags.roster)?;
    if let Some((roster, book)) = roster.as_mut().zip(book.as_ref()) {
        roster.add(&book.sheet, true)?;
    }
    let pool = thread_pool(flags.jobs.map(usize::from))?;
    let bundles = list(&course, path)?;

    let (bar, started) =
        (ProgressBar::with_draw_target(Some(bundles.len() as u64), ProgressDrawTarget::hidden()), Instant::now());
    let is_watched = std::io::stderr().is_terminal();
    let progress = || {
        if is_watched {
            bar.inc(1);
            if started.elapsed() > Duration::from_secs(1) && bar.is_hidden() {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
        }
    };
    let graded = grade(
        &course,
        bundles,
        &Request {
            sheets: flags.sheets(&course)?,
            roster: roster.as_ref(),
            is_check: false,
            pool: Some(&pool),
            progress: &progress,
        },
    );
    bar.finish_and_clear();
    let mut results = graded?;
    results.require_answers(path)?;
    console.complain(&results.idle_overrides());
    let gradebook = book.as_ref().zip(gradebook.as_deref()).map(|(book, source)| (book, source, assignment.as_deref()));
    flags.deliver(&mut results, &Delivery { path, is_check: false, gradebook }, console)?;
    let is_below = |percent: f64| results.students.iter().any(|student| student.score.is_below(percent, results.max()));
    let all_pass =
        !flags.fail_under.is_some_and(is_below) || matches!(flags.format.audience, Audience::Platform { .. });
    // The process is about to end, and freeing a large class piece by piece would take longer than printing it.
    std::mem::forget(results);
    Ok(all_pass)
}

/// A path that does not exist may be a command that was mistyped.
fn no_such_class(path: &Path) -> Diagnostic {
    let command = <super::Call as clap::CommandFactory>::command();
    let meant = crate::base::text::likely_meant(
        &path.to_string_lossy(),
        command.get_subcommands().map(clap::Command::get_name),
    );
    Diagnostic {
        help: meant.map(|name| format!("did you mean `grade {name}`?")),
        ..Diagnostic::new(format!("there is no folder or zip {}", path.display()))
    }
}

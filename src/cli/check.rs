//! `grade check [PATH]`: one student's own answers, once or on every save.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use walkdir::WalkDir;

use super::console::Console;
use super::grading::{Delivery, Flags};
use super::{Outcome, Stop, source};
use crate::base::limits::{FOLDER_DEPTH, STUDENT_FILES};
use crate::base::text::{clip, one_line, visible};
use crate::grading::results::{MarkedAnswer, Results, Student};
use crate::grading::{Request, grade};
use crate::intake::class::one_student;
use crate::report::Audience;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  grade check                  in your kit\n  grade check hw1.txt --watch  again on every save"
)]
pub struct Arguments {
    /// Your answer file, or its folder
    #[arg(default_value = ".")]
    path: PathBuf,
    /// Check again whenever a file is saved
    #[arg(long, conflicts_with = "out")]
    watch: bool,
    #[command(flatten)]
    flags: Flags,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    if arguments.watch {
        watch(arguments, console)
    } else {
        arguments.flags.guarded(console, || check(arguments, console))
    }
}

fn check(Arguments { path, watch, flags }: &Arguments, console: &Console) -> Outcome {
    let course = source::load(&flags.source.find(Some(path), None)?, console)?;
    let roster = source::roster(&flags.roster)?;
    let request = Request {
        sheets: flags.sheets(&course)?,
        roster: roster.as_ref(),
        is_check: true,
        pool: None,
        progress: &|| {},
    };
    let mut results = grade(&course, vec![one_student(path)?], &request)?;
    // The others in a roster are not absent: they are just not being checked.
    results.students.retain(|student| roster.is_none() || student.has_handed_in);
    flags.deliver(&mut results, &Delivery { path, is_check: true, gradebook: None }, console)?;
    if *watch && flags.format.name == "text" {
        console.write(|out| writeln!(out, "{}", progress(&results)))?;
    }
    let passes = |student: &Student| match flags.fail_under {
        _ if matches!(flags.format.audience, Audience::Platform { .. }) => true,
        Some(percent) => !student.score.is_below(percent, results.max()),
        None => results.entries(student).all(|entry| entry.passes()),
    };
    let all_pass = results.has_answers() && results.students.iter().all(passes);
    if !*watch {
        // The process is about to end, which frees all this sooner.
        std::mem::forget(results);
        std::mem::forget(course);
    }
    Ok(all_pass)
}

/// A bar, and the next question that is still open.
fn progress(results: &Results<'_>) -> String {
    const WIDTH: usize = 30;
    let entries: Vec<MarkedAnswer<'_>> = results.students.iter().flat_map(|student| results.entries(student)).collect();
    let done = entries.iter().filter(|entry| entry.passes()).count();
    let filled = done * WIDTH / entries.len().max(1);
    let next = entries.iter().find(|entry| !entry.passes()).map_or("All done.".to_owned(), |entry| {
        visible(&format!("Next: {}   {}", entry.label(), clip(&one_line(&entry.question().statement), 100)))
            .into_owned()
    });
    format!(
        "\n[{}{}] {done}/{}\n{next}\nWatching for changes; Ctrl+C stops.",
        "#".repeat(filled),
        "-".repeat(WIDTH - filled),
        entries.len()
    )
}

/// Looks at the files by name a few times a second. Unlike a notification tied to one file, that goes on working
/// when an editor saves by renaming, and on network drives.
fn watch(arguments: &Arguments, console: &Console) -> Outcome {
    let config = arguments.flags.source.find(Some(&arguments.path), None)?;
    let mut watched = vec![arguments.path.clone(), config.clone()];
    watched.extend(crate::course::Course::load(&config).map(|course| course.sources).unwrap_or_default());
    let (mut shown, mut last) = (None, snapshot(&watched));
    loop {
        // Waiting until two looks agree lets a save finish.
        let now = snapshot(&watched);
        if now == last && shown.as_ref() != Some(&now) {
            let clear = if std::io::stdout().is_terminal() { "\x1b[2J\x1b[H" } else { "\n" };
            let mut is_open = true;
            console.write(|out| {
                out.write_all(clear.as_bytes()).and_then(|()| out.flush()).inspect_err(|_| is_open = false)
            })?;
            if !is_open {
                return Ok(true);
            } else if let Err(Stop(diagnostics)) = check(arguments, console) {
                console.complain(&diagnostics);
            }
            shown = Some(now.clone());
        }
        last = now;
        std::thread::sleep(Duration::from_millis(120));
    }
}

fn snapshot(paths: &[PathBuf]) -> Vec<(PathBuf, Option<(u64, SystemTime)>)> {
    let walk = |path: &PathBuf| {
        let entries = WalkDir::new(path).max_depth(FOLDER_DEPTH.most).sort_by_file_name().into_iter();
        entries
            .filter_entry(|entry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.'))
            .flatten()
            .take(STUDENT_FILES.most)
    };
    let stamp = |path: &Path| path.metadata().ok().and_then(|found| Some((found.len(), found.modified().ok()?)));
    paths
        .iter()
        .flat_map(walk)
        .filter(|entry| !entry.file_type().is_dir())
        .map(|entry| (entry.path().to_owned(), stamp(entry.path())))
        .collect()
}

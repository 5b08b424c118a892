//! `grade check --watch`: the same check again on every save.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use walkdir::{DirEntry, WalkDir};

use super::console::{Console, Pipe};
use super::{Outcome, Status, Stop};
use crate::base::limits::{FOLDER_DEPTH, STUDENT_FILES};
use crate::base::text::{clip, one_line, visible};
use crate::grading::results::{MarkedAnswer, Results};

const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(120);
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// Enough about a file to see that it has been saved.
#[derive(Clone, PartialEq, Eq)]
struct FileState {
    path: PathBuf,
    length: Option<u64>,
    modified: Option<SystemTime>,
}

/// Looks at the files by name a few times a second. Unlike a notification tied to one file, that goes on working
/// when an editor saves by renaming, and on network drives. The `paths` are asked for each time, since a save can
/// change them.
pub(super) fn watch(paths: impl Fn() -> Vec<PathBuf>, console: &Console, check: impl Fn() -> Outcome) -> Outcome {
    let mut checked = None;
    let mut previous = snapshot(&paths());
    loop {
        let current = snapshot(&paths());
        // Waiting until two looks agree lets a save finish.
        if current == previous && checked.as_ref() != Some(&current) {
            let clear = if std::io::stdout().is_terminal() { CLEAR_SCREEN } else { "\n" };
            if console.write(|out| out.write_all(clear.as_bytes()))? == Pipe::Closed {
                return Ok(Status::AllWell);
            }
            if let Err(Stop(diagnostics)) = check() {
                console.complain(&diagnostics);
            }
            checked = Some(current.clone());
        }
        previous = current;
        std::thread::sleep(TIME_BETWEEN_LOOKS);
    }
}

/// A bar, and the next question that is still open.
pub fn progress(results: &Results<'_>) -> String {
    const WIDTH: usize = 30;
    let entries: Vec<MarkedAnswer<'_>> = results.students.iter().flat_map(|student| results.entries(student)).collect();
    let done = entries.iter().filter(|entry| entry.passes()).count();
    let filled = done * WIDTH / entries.len().max(1);
    let bar = "#".repeat(filled) + &"-".repeat(WIDTH - filled);
    let next = match entries.iter().find(|entry| !entry.passes()) {
        Some(entry) => format!("Next: {}   {}", entry.label(), clip(&one_line(&entry.question().statement), 100)),
        None => "All done.".to_owned(),
    };
    format!("\n[{bar}] {done}/{}\n{}\nWatching for changes; Ctrl+C stops.", entries.len(), visible(&next))
}

fn snapshot(paths: &[PathBuf]) -> Vec<FileState> {
    let mut files = Vec::new();
    for path in paths {
        let walk = WalkDir::new(path).max_depth(FOLDER_DEPTH.most).sort_by_file_name();
        for entry in walk.into_iter().filter_entry(|entry| !is_hidden(entry)).flatten().take(STUDENT_FILES.most) {
            if !entry.file_type().is_dir() {
                files.push(file_state(entry.into_path()));
            }
        }
    }
    files
}

fn is_hidden(entry: &DirEntry) -> bool {
    entry.depth() > 0 && entry.file_name().to_string_lossy().starts_with('.')
}

fn file_state(path: PathBuf) -> FileState {
    match path.metadata() {
        Ok(found) => FileState { path, length: Some(found.len()), modified: found.modified().ok() },
        Err(_) => FileState { path, length: None, modified: None },
    }
}

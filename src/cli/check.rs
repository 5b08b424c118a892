//! `grade check [PATH]`: one student's own answers, once or on every save.

use std::path::PathBuf;

use super::console::Console;
use super::delivery::{Delivery, with_result_for_platform};
use super::flags::Flags;
use super::watch::{progress, watch};
use super::{Outcome, Status, source};
use crate::course::sources_of;
use crate::grading::results::{Results, Student};
use crate::host::class::one_student;
use crate::host::disk::Disk;
use crate::host::grading::{Request, check_student};
use crate::host::threads::Workers;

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
    if !arguments.watch {
        return with_result_for_platform(check(arguments, console), &arguments.flags, console);
    }
    let config = arguments.flags.source.find(Some(&arguments.path), None)?;
    let watched = || {
        let mut paths = sources_of(&Disk, &config);
        paths.push(arguments.path.clone());
        paths
    };
    watch(watched, console, || check(arguments, console))
}

fn check(Arguments { path, watch, flags }: &Arguments, console: &Console) -> Outcome {
    let config = flags.source.find(Some(path), None)?;
    let course = source::load(&config, console)?;
    let roster = source::roster(&flags.roster)?;
    let workers = Workers::ThisThread;
    let request = Request { sheets: flags.sheets(&course)?, roster: roster.as_ref(), ..Request::new(&workers) };
    let mut results = check_student(&course, one_student(path)?, &request)?;
    Delivery { flags, console, path, is_check: true, gradebook: None }.deliver(&mut results)?;
    if *watch && flags.is_for_a_terminal() {
        console.write(|out| writeln!(out, "{}", progress(&results)))?;
    }
    let all_pass = results.students.iter().all(|student| passes(student, &results, flags));
    if all_pass && results.has_answers() { Ok(Status::AllWell) } else { Ok(Status::FellShort) }
}

fn passes(student: &Student, results: &Results<'_>, flags: &Flags) -> bool {
    if flags.is_for_a_platform() {
        return true;
    }
    match flags.fail_under {
        Some(percent) => !student.score.is_below(percent, results.max()),
        None => results.entries(student).all(|entry| entry.passes()),
    }
}

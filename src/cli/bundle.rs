//! `grade bundle SHEET`: a Gradescope autograder zip.

use std::path::PathBuf;

use super::Outcome;
use super::console::Console;
use super::source::Source;
use crate::base::diagnostic::Diagnostic;
use crate::base::files;
use crate::publish::autograder::{bundle, is_static};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  grade bundle hw1 --out autograder.zip")]
pub struct Arguments {
    /// The sheets that the assignment covers
    #[arg(required = true)]
    sheets: Vec<String>,
    /// The zip to write
    #[arg(long, value_name = "FILE", default_value = "autograder.zip")]
    out: PathBuf,
    /// A static `grade` for x86-64 Linux [default: this program]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    #[command(flatten)]
    source: Source,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    const HELP: &str = "pass the static Linux build with --binary; docs/install.md says how to make it";
    let course = arguments.source.course(console)?;
    let mut indices = arguments.sheets.iter().map(|name| course.sheet_index(name)).collect::<Result<Vec<_>, _>>()?;
    indices.sort_unstable();
    indices.dedup();
    let path = arguments
        .binary
        .clone()
        .map_or_else(std::env::current_exe, Ok)
        .map_err(|error| Diagnostic::new(format!("cannot find this program: {error}")).help(HELP))?;
    let binary = files::read(&path)?;
    match is_static(&binary) {
        None => {
            return Err(Diagnostic::new(format!(
                "{} is not a program for x86-64 Linux, which Gradescope runs",
                path.display()
            ))
            .help(HELP)
            .into());
        }
        Some(false) => console.complain(&[Diagnostic::new(format!(
            "{} needs shared libraries that Gradescope's image may lack",
            path.display()
        ))
        .help(HELP)
        .warning()]),
        Some(true) => {}
    }
    if arguments.out.exists() && !std::fs::read(&arguments.out).is_ok_and(|old| old.get(30..38) == Some(b"setup.sh")) {
        return Err(Diagnostic::new(format!("{} is there already, and is not an autograder", arguments.out.display()))
            .help("choose another name with --out")
            .into());
    }
    let sheets: Vec<_> = indices.into_iter().map(|index| &course.sheets[index]).collect();
    files::write_atomically(&arguments.out, |out| out.write_all(&bundle(&course, &sheets, &binary)?))?;
    console.write(|out| writeln!(out, "Wrote {}", arguments.out.display())).map(|()| true)
}

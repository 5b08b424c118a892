//! `grade bundle SHEET`: a Gradescope autograder zip.

use std::path::{Path, PathBuf};

use super::console::Console;
use super::source::Source;
use super::{Outcome, Status};
use crate::base::diagnostic::Diagnostic;
use crate::host::disk;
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

const BINARY_HELP: &str = "pass the static Linux build with --binary; docs/install.md says how to make it";

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let course = arguments.source.course(console)?;
    let mut indices = Vec::new();
    for name in &arguments.sheets {
        indices.push(course.sheet_index(name)?);
    }
    indices.sort_unstable();
    indices.dedup();
    let sheets: Vec<_> = indices.into_iter().map(|index| &course.sheets[index]).collect();

    let binary = match &arguments.binary {
        Some(path) => read_binary(path, console)?,
        None => read_binary(&this_program()?, console)?,
    };
    let zip = &arguments.out;
    if zip.exists() && !is_an_autograder(zip) {
        let diagnostic = Diagnostic::new(format!("{} is there already, and is not an autograder", zip.display()));
        return Err(diagnostic.help("choose another name with --out").into());
    }
    disk::write_atomically(zip, |out| out.write_all(&bundle(&course, &sheets, &binary)?))?;
    console.write(|out| writeln!(out, "Wrote {}", zip.display()))?;
    Ok(Status::AllWell)
}

fn this_program() -> Result<PathBuf, Diagnostic> {
    std::env::current_exe()
        .map_err(|error| Diagnostic::new(format!("cannot find this program: {error}")).help(BINARY_HELP))
}

fn read_binary(path: &Path, console: &Console) -> Result<Vec<u8>, Diagnostic> {
    let binary = disk::read(path)?;
    let Some(is_static) = is_static(&binary) else {
        let message = format!("{} is not a program for x86-64 Linux, which Gradescope runs", path.display());
        return Err(Diagnostic::new(message).help(BINARY_HELP));
    };
    if !is_static {
        let message = format!("{} needs shared libraries that Gradescope's image may lack", path.display());
        console.complain(&[Diagnostic::new(message).help(BINARY_HELP).warning()]);
    }
    Ok(binary)
}

/// The name of a zip's first entry starts at byte 30, and in ours that entry is the setup script.
fn is_an_autograder(path: &Path) -> bool {
    std::fs::read(path).is_ok_and(|zip| zip.get(30..38) == Some(b"setup.sh"))
}

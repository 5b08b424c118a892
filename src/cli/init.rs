//! `grade init [DIR]`: a small working course.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::console::Console;
use super::source::{dialect_named, dialects};
use super::{Outcome, Status};
use crate::base::diagnostic::Diagnostic;
use crate::base::files::failure;
use crate::host::disk::is_taken;
use crate::language::dialect;
use crate::publish::starter;

const NEXT_STEPS: &str =
    "In that folder, `grade` grades the example student and `grade handout hw1 --out kit` makes the students' kit.";

#[derive(clap::Args)]
pub struct Arguments {
    /// Where to put it
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// The course's language
    #[arg(long, value_parser = dialects(), default_value = dialect::DEFAULT)]
    dialect: String,
}

pub(super) fn run(Arguments { folder, dialect }: &Arguments, console: &Console) -> Outcome {
    let mut files = Vec::new();
    for (name, text) in starter::course(&dialect_named(dialect)?)? {
        let path = folder.join(name);
        if is_taken(&path) {
            let diagnostic = Diagnostic::new(format!("{} is there already", path.display()));
            return Err(diagnostic.help("nothing was written; choose another folder").into());
        }
        files.push((path, text));
    }
    let mut summary = String::new();
    for (path, text) in &files {
        create(path, text).map_err(|error| failure("write", path, error))?;
        summary.push_str(&format!("Wrote {}\n", path.display()));
    }
    console.write(|out| writeln!(out, "{summary}{NEXT_STEPS}"))?;
    Ok(Status::AllWell)
}

fn create(path: &Path, text: &str) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    File::create_new(path)?.write_all(text.as_bytes())
}

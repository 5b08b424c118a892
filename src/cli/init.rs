//! `grade init [DIR]`: a small working course.

use std::io::Write;
use std::path::PathBuf;

use super::Outcome;
use super::console::Console;
use super::source::{dialect_named, dialects};
use crate::base::diagnostic::Diagnostic;
use crate::base::files::failure;
use crate::language::dialect;
use crate::publish::starter;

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
    let files: Vec<_> =
        starter::course(&dialect_named(dialect)?)?.into_iter().map(|(name, text)| (folder.join(name), text)).collect();
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Diagnostic::new(format!("{} is there already", path.display()))
            .help("nothing was written; choose another folder")
            .into());
    }
    for (path, text) in &files {
        let write = || {
            std::fs::create_dir_all(path.parent().unwrap_or(folder))?;
            std::fs::File::create_new(path)?.write_all(text.as_bytes())
        };
        write().map_err(|error| failure("write", path, error))?;
    }
    console.write(|out| {
        files.iter().try_for_each(|(path, _)| writeln!(out, "Wrote {}", path.display()))?;
        writeln!(out, "In that folder, `grade` grades the example student and `grade handout hw1 --out kit` makes the students' kit.")
    })?;
    Ok(true)
}

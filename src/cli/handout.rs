//! `grade handout SHEET --out DIR`: the students' kit.

use std::path::PathBuf;

use super::Outcome;
use super::console::Console;
use super::output::Folder;
use super::source::{self, Source};
use crate::base::diagnostic::Diagnostic;
use crate::base::files::safe_name;
use crate::base::text::count;
use crate::course::variants::{SHARED_CODE, code_for};
use crate::publish::kit::kit;
use crate::report::csv::{inert, into_io};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  grade handout hw1 --out kit\n  grade handout hw1 --out kits --roster roster.csv")]
pub struct Arguments {
    /// The sheet's name
    sheet: String,
    /// The folder to write the kit into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Make a kit for each student, with a variant code of their own
    #[arg(long, value_name = "FILE")]
    roster: Vec<PathBuf>,
    #[command(flatten)]
    source: Source,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let course = arguments.source.course(console)?;
    let sheet = &course.sheets[course.sheet_index(&arguments.sheet)?];
    let (roster, mut folder) = (source::roster(&arguments.roster)?, Folder::new(&arguments.out));
    let kits: Vec<(String, Option<String>)> = match &roster {
        Some(roster) => roster
            .people
            .iter()
            .map(|person| (format!("{}/", safe_name(&person.id)), Some(code_for(&person.id))))
            .collect(),
        None => vec![(String::new(), sheet.has_variants().then(|| SHARED_CODE.to_owned()))],
    };
    for (prefix, code) in &kits {
        for (name, text) in kit(&course, sheet, code.as_deref()) {
            folder.add(format!("{prefix}{name}"), move |out| out.write_all(text.as_bytes()));
        }
    }
    match &roster {
        Some(roster) => folder.add("variants.csv", |out| {
            let mut writer = csv::Writer::from_writer(out);
            writer.write_record(["id", "name", "variant", "folder"]).map_err(into_io)?;
            for person in &roster.people {
                let row = [
                    person.id.clone(),
                    person.name.clone().unwrap_or_default(),
                    code_for(&person.id),
                    safe_name(&person.id),
                ];
                writer.write_record(row.map(|cell| inert(&cell).into_owned())).map_err(into_io)?;
            }
            writer.flush()
        }),
        None if sheet.has_variants() => {
            console.complain(&[Diagnostic::new("without --roster, every student gets the same variants").warning()])
        }
        None => {}
    }
    console.complain(&folder.write(false)?);
    console
        .write(|out| {
            writeln!(out, "Wrote {} for {} to {}", count(kits.len(), "kit"), sheet.name, arguments.out.display())
        })
        .map(|()| true)
}

//! `grade handout SHEET --out DIR`: the students' kit.

use std::io::{self, Write};
use std::path::PathBuf;

use super::console::Console;
use super::output::{Folder, StaleFiles};
use super::source::{self, Source};
use super::{Outcome, Status};
use crate::base::diagnostic::Diagnostic;
use crate::base::files::safe_name;
use crate::base::text::count;
use crate::course::variants::{SHARED_CODE, code_for};
use crate::host::roster::Roster;
use crate::publish::kit::kit;
use crate::publish::source_file::SourceLanguage;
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
    /// Give the answer file as Haskell, OCaml or Standard ML, with the definitions in place
    #[arg(long)]
    as_source: bool,
    #[command(flatten)]
    source: Source,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let course = arguments.source.course(console)?;
    let sheet = &course.sheets[course.sheet_index(&arguments.sheet)?];
    let roster = source::roster(&arguments.roster)?;
    let language = if arguments.as_source { Some(SourceLanguage::of_sheet(sheet)?) } else { None };
    let mut folder = Folder::new(&arguments.out);
    let mut add_kit = |prefix: &str, code: Option<&str>| {
        for (name, text) in kit(&course, sheet, code, language) {
            folder.add(format!("{prefix}{name}"), move |out| out.write_all(text.as_bytes()));
        }
    };
    if let Some(roster) = &roster {
        for person in &roster.people {
            let prefix = format!("{}/", safe_name(&person.id));
            add_kit(&prefix, Some(&code_for(&person.id)));
        }
        folder.add("variants.csv", |out| write_variant_list(roster, out));
    } else if sheet.has_variants() {
        add_kit("", Some(SHARED_CODE));
        console.complain(&[Diagnostic::new("without --roster, every student gets the same variants").warning()]);
    } else {
        add_kit("", None);
    }
    console.complain(&folder.write(StaleFiles::Keep)?);
    let kits = roster.as_ref().map_or(1, |roster| roster.people.len());
    console
        .write(|out| writeln!(out, "Wrote {} for {} to {}", count(kits, "kit"), sheet.name, arguments.out.display()))?;
    Ok(Status::AllWell)
}

/// Who has which code, and which folder.
fn write_variant_list(roster: &Roster, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(["id", "name", "variant", "folder"]).map_err(into_io)?;
    for person in &roster.people {
        let name = person.name.clone().unwrap_or_default();
        let row = [person.id.clone(), name, code_for(&person.id), safe_name(&person.id)];
        writer.write_record(row.map(|cell| inert(&cell).into_owned())).map_err(into_io)?;
    }
    writer.flush()
}

//! Finds the course, or the language, that a command is about.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::PossibleValuesParser;

use super::Stop;
use super::console::Console;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::files::is_inside;
use crate::course::sheet::Languages;
use crate::course::{Course, find_config};
use crate::intake::roster::Roster;
use crate::intake::spreadsheet::Spreadsheet;
use crate::language::settings::Settings;
use crate::language::{Language, dialect};

#[derive(clap::Args)]
pub struct Source {
    /// The course's grader.toml [default: the nearest one, from here upward]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

pub fn dialects() -> PossibleValuesParser {
    PossibleValuesParser::new(dialect::names())
}

impl Source {
    /// `--config`, else the nearest from the working directory upward, else the nearest above `near`.
    pub fn find(&self, near: Option<&Path>, excluded: Option<&Path>) -> Result<PathBuf, Diagnostic> {
        let named = self
            .config
            .as_ref()
            .map(|config| if config.is_dir() { config.join(crate::course::CONFIG_NAME) } else { config.clone() });
        named.or_else(|| find_config(Path::new("."), excluded)).or_else(|| find_config(near?, excluded)).ok_or_else(
            || match excluded.filter(|folder| folder.join(crate::course::CONFIG_NAME).exists()) {
                Some(folder) => among_the_hand_ins(&folder.join(crate::course::CONFIG_NAME)),
                None => Diagnostic::new("there is no grader.toml here or in any folder above")
                    .help("name one with --config, or start a course with `grade init`"),
            },
        )
    }

    pub(super) fn course(&self, console: &Console) -> Result<Course, Stop> {
        load(&self.find(None, None)?, console)
    }

    /// The course for grading `class`. Students can write anything there, so nothing in it is configuration.
    pub(super) fn course_for_class(&self, class: Option<&Path>, console: &Console) -> Result<Course, Stop> {
        let config = self.find(class, class)?;
        if class.is_some_and(|class| is_inside(&config, class)) {
            return Err(among_the_hand_ins(&config).into());
        }
        let course = load(&config, console)?;
        match course.sources.iter().find(|source| is_inside(source, class.unwrap_or(&course.submissions))) {
            Some(source) => Err(among_the_hand_ins(source).into()),
            None => Ok(course),
        }
    }

    /// The dialect if one is named, else the language of the course if there is one, else the default dialect.
    pub(super) fn language(&self, dialect: Option<&str>) -> Result<Arc<Language>, Stop> {
        let config = self.find(None, None).ok().filter(|_| dialect.is_none() || self.config.is_some());
        let diagnostics = Diagnostics::default();
        let of_course =
            config.and_then(|config| crate::course::read_language(&config, &diagnostics)).unwrap_or_default();
        resolve(&[&of_course, &dialect.map(Settings::for_dialect).unwrap_or_default()], diagnostics)
    }
}

pub(super) fn dialect_named(name: &str) -> Result<Arc<Language>, Stop> {
    resolve(&[&Settings::for_dialect(name)], Diagnostics::default())
}

fn resolve(layers: &[&Settings], diagnostics: Diagnostics) -> Result<Arc<Language>, Stop> {
    Languages::default()
        .resolve(layers, &diagnostics)
        .filter(|_| diagnostics.errors() == 0)
        .ok_or_else(|| Stop(diagnostics.into_vec()))
}

pub(super) fn load(config: &Path, console: &Console) -> Result<Course, Stop> {
    let course = Course::load(config)?;
    console.complain(&course.warnings);
    Ok(course)
}

fn among_the_hand_ins(path: &Path) -> Diagnostic {
    Diagnostic::new(format!(
        "{} is among the hand-ins, and nothing there is read as part of the course",
        path.display()
    ))
    .help("give the folder that holds only the students' work; for your own answers use `grade check`")
}

pub fn roster(paths: &[PathBuf]) -> Result<Option<Roster>, Diagnostic> {
    let mut roster = Roster::default();
    paths.iter().try_for_each(|path| roster.add(&Spreadsheet::open(path)?, false))?;
    Ok((!paths.is_empty()).then_some(roster))
}

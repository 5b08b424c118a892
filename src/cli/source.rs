//! Finds the course, or the language, that a command is about.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::PossibleValuesParser;

use super::Stop;
use super::console::Console;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::course::sheet::Languages;
use crate::course::{CONFIG_NAME, Course, read_language};
use crate::host::disk::{Disk, find_config, is_inside};
use crate::host::roster::{Purpose, Roster};
use crate::host::spreadsheet::Spreadsheet;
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
        if let Some(config) = &self.config {
            return Ok(if config.is_dir() { config.join(CONFIG_NAME) } else { config.clone() });
        }
        if let Some(config) = find_config(Path::new("."), excluded) {
            return Ok(config);
        }
        if let Some(config) = near.and_then(|near| find_config(near, excluded)) {
            return Ok(config);
        }
        if let Some(config) = excluded.map(|folder| folder.join(CONFIG_NAME))
            && config.exists()
        {
            return Err(among_the_hand_ins(&config));
        }
        let diagnostic = Diagnostic::new("there is no grader.toml here or in any folder above");
        Err(diagnostic.help("name one with --config, or start a course with `grade init`"))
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
        let hand_ins = class.unwrap_or(&course.submissions);
        if let Some(source) = course.sources.iter().find(|source| is_inside(source, hand_ins)) {
            return Err(among_the_hand_ins(source).into());
        }
        Ok(course)
    }

    /// The dialect if one is named, else the language of the course if there is one, else the default dialect.
    pub(super) fn language(&self, dialect: Option<&str>) -> Result<Arc<Language>, Stop> {
        let diagnostics = Diagnostics::default();
        let mut of_course = Settings::default();
        let uses_the_course = dialect.is_none() || self.config.is_some();
        if uses_the_course && let Ok(config) = self.find(None, None) {
            of_course = read_language(&Disk, &config, &diagnostics).unwrap_or_default();
        }
        let of_dialect = dialect.map(Settings::for_dialect).unwrap_or_default();
        resolve(&[&of_course, &of_dialect], diagnostics)
    }
}

pub(super) fn dialect_named(name: &str) -> Result<Arc<Language>, Stop> {
    resolve(&[&Settings::for_dialect(name)], Diagnostics::default())
}

fn resolve(layers: &[&Settings], diagnostics: Diagnostics) -> Result<Arc<Language>, Stop> {
    match Languages::default().resolve(layers, &diagnostics) {
        Some(language) if diagnostics.errors() == 0 => Ok(language),
        _ => Err(Stop(diagnostics.into_vec())),
    }
}

pub(super) fn load(config: &Path, console: &Console) -> Result<Course, Stop> {
    let course = Course::load(&Disk, config)?;
    console.complain(&course.warnings);
    Ok(course)
}

fn among_the_hand_ins(path: &Path) -> Diagnostic {
    let message = format!("{} is among the hand-ins, and nothing there is read as part of the course", path.display());
    let help = "give the folder that holds only the students' work; for your own answers use `grade check`";
    Diagnostic::new(message).help(help)
}

/// One roster made of all the files, if there are any.
pub fn roster(paths: &[PathBuf]) -> Result<Option<Roster>, Diagnostic> {
    if paths.is_empty() {
        return Ok(None);
    }
    let mut roster = Roster::default();
    for path in paths {
        roster.add(&Spreadsheet::open(path)?, Purpose::ListPeople)?;
    }
    Ok(Some(roster))
}

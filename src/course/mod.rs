//! A course: `grader.toml`, its sheets and its overrides, read and checked. Nothing here knows of students.

pub mod credit;
pub mod files;
pub mod overrides;
pub mod points;
pub mod sheet;
pub mod task;
pub mod traps;
pub mod variants;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use self::credit::Credit;
use self::files::CourseFiles;
use self::overrides::Override;
use self::sheet::{Exercise, Languages, Sheet};
use crate::base::diagnostic::{Diagnostic, Diagnostics, File, Place};
use crate::base::files::composed;
use crate::base::text::{help_with_choices, natural_order};
use crate::base::toml_table::{Table, read_file};
use crate::base::{Span, encoding};
use crate::feedback::FeedbackLevel;
use crate::language::settings::Settings;
use crate::question::Question;

/// Marks the questions in a students' kit, so that they are never themselves taken for answers.
pub const QUESTIONS_MARK: &str = "These are the questions; answers go in the answer file.";
pub const CONFIG_NAME: &str = "grader.toml";
pub const OVERRIDES_NAME: &str = "overrides.toml";

pub struct Course {
    pub title: Option<String>,
    pub config: Arc<File>,
    /// The files and folders that the course was read from.
    pub sources: Vec<PathBuf>,
    pub submissions: PathBuf,
    pub language: Settings,
    pub sheets: Vec<Sheet>,
    /// The sheets that `grader.toml` says are being graded now, by index.
    pub current: Option<Vec<usize>>,
    pub credit: Credit,
    pub class_feedback: FeedbackLevel,
    pub check_feedback: FeedbackLevel,
    pub overrides: Vec<Override>,
    pub warnings: Vec<Diagnostic>,
}

/// Which question of a course is meant. Each field is an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct QuestionAddress {
    pub sheet: usize,
    pub exercise: usize,
    pub variant: usize,
}

impl Course {
    /// Reads the course whose `grader.toml` is at `config` among `files`, or gives every error in it.
    pub fn load(files: &dyn CourseFiles, config: &Path) -> Result<Course, Vec<Diagnostic>> {
        let diagnostics = Diagnostics::default();
        let root = config.parent().unwrap_or(Path::new(""));
        let Some(file) = open(files, config, &diagnostics) else { return Err(diagnostics.into_vec()) };
        let course = read_file(&file, &diagnostics, |table| Course::read(files, &table, file.clone(), root));
        match course {
            Some(course) if diagnostics.errors() == 0 => Ok(Course { warnings: diagnostics.into_vec(), ..course }),
            _ => Err(diagnostics.into_vec()),
        }
    }

    fn read(files: &dyn CourseFiles, table: &Table<'_>, config: Arc<File>, root: &Path) -> Course {
        table.allow(&["title", "exercises", "submissions", "sheets", "language", "credit", "feedback"]);
        let feedback = table.table("feedback");
        if let Some(feedback) = &feedback {
            feedback.allow(&["class", "check"]);
        }
        let exercises_folder = read_folder(table, "exercises", root);
        let overrides_path = root.join(OVERRIDES_NAME);
        let language = Settings::read(table);
        let mut course = Course {
            title: table.get("title"),
            config,
            submissions: read_folder(table, "submissions", root),
            sheets: read_sheets(files, &exercises_folder, &language, table),
            language,
            current: None,
            credit: Credit::read(table),
            class_feedback: feedback.and_then(|levels| levels.get("class")).unwrap_or(FeedbackLevel::Full),
            check_feedback: feedback.and_then(|levels| levels.get("check")).unwrap_or(FeedbackLevel::Hint),
            overrides: Vec::new(),
            warnings: Vec::new(),
            sources: vec![exercises_folder, overrides_path.clone()],
        };
        course.current = course.read_current_sheets(table);
        if files.exists(&overrides_path)
            && let Some(file) = open(files, &overrides_path, table.diagnostics)
        {
            let overrides = read_file(&file, table.diagnostics, |table| overrides::read(&table, &course));
            course.overrides = overrides.unwrap_or_default();
        }
        course
    }

    fn read_current_sheets(&self, table: &Table<'_>) -> Option<Vec<usize>> {
        let mut indices = Vec::new();
        for name in table.texts("sheets")? {
            match self.sheet_index(&name.value) {
                Ok(index) => indices.push(index),
                Err(diagnostic) => table.diagnostics.add(diagnostic.at(&name.place)),
            }
        }
        Some(indices)
    }

    pub fn sheet_index(&self, name: &str) -> Result<usize, Diagnostic> {
        if let Some(index) = position_of_sheet(&self.sheets, name) {
            return Ok(index);
        }
        let names: Vec<&str> = self.sheets.iter().map(|sheet| sheet.name.as_str()).collect();
        Err(Diagnostic::new(format!("there is no sheet `{name}`")).help(help_with_choices(name, "sheets", &names)))
    }

    pub fn exercise(&self, address: QuestionAddress) -> &Exercise {
        &self.sheets[address.sheet].exercises[address.exercise]
    }

    pub fn question(&self, address: QuestionAddress) -> &Question {
        &self.exercise(address).questions[address.variant]
    }
}

/// Only the `[language]` table of a `grader.toml`.
pub fn read_language(files: &dyn CourseFiles, config: &Path, diagnostics: &Diagnostics) -> Option<Settings> {
    let file = open(files, config, diagnostics)?;
    read_file(&file, diagnostics, |table| Settings::read(&table))
}

/// The files and folders that a course would be read from, whatever errors they have.
pub fn sources_of(files: &dyn CourseFiles, config: &Path) -> Vec<PathBuf> {
    let root = config.parent().unwrap_or(Path::new(""));
    let mut sources = vec![config.to_owned(), root.join(OVERRIDES_NAME)];
    let diagnostics = Diagnostics::default();
    if let Some(file) = open(files, config, &diagnostics) {
        sources.extend(read_file(&file, &diagnostics, |table| read_folder(&table, "exercises", root)));
    }
    sources
}

/// Reads a course file. A wrong guess at its encoding could change a term, so any guess is warned of.
fn open(files: &dyn CourseFiles, path: &Path, diagnostics: &Diagnostics) -> Option<Arc<File>> {
    let bytes = diagnostics.note(files.read(path))?;
    let decoded = encoding::decode(bytes);
    let file = Arc::new(File { name: path.display().to_string(), text: decoded.text });
    if let Some(at) = decoded.first_guess {
        let place = Place { file: file.clone(), span: Span::new(at, at + 1) };
        let diagnostic = place.error("this file is not Unicode, so this character was read as Windows-1252");
        diagnostics.add(diagnostic.help("save the file as UTF-8").warning());
    }
    Some(file)
}

/// The folder that `key` names. By default it has the key's own name.
fn read_folder(table: &Table<'_>, key: &str, root: &Path) -> PathBuf {
    let name: Option<String> = table.get(key);
    root.join(name.as_deref().unwrap_or(key))
}

fn read_sheets(files: &dyn CourseFiles, folder: &Path, language: &Settings, config: &Table<'_>) -> Vec<Sheet> {
    let diagnostics = config.diagnostics;
    let mut paths = files.list(folder);
    paths.retain(|path| is_sheet_file(path));
    paths.sort_by(|one, other| natural_order(&one.to_string_lossy(), &other.to_string_lossy()));
    if paths.is_empty() {
        let diagnostic = config.place("exercises").error(format!("there are no sheets in {}", folder.display()));
        diagnostics.add(diagnostic.help("a sheet is a TOML file there, such as hw1.toml; `grade init` writes one"));
    }
    let mut sheets: Vec<Sheet> = Vec::new();
    let mut languages = Languages::default();
    for path in paths {
        let name = composed(&path.file_stem().unwrap_or_default().to_string_lossy());
        if let Some(twin) = position_of_sheet(&sheets, &name) {
            let message = format!("the names of {} and {} differ only in case", sheets[twin].file.name, path.display());
            diagnostics.add(Diagnostic::new(message));
        }
        if let Some(file) = open(files, &path, diagnostics) {
            sheets.push(Sheet::read(name, file, language, &mut languages, diagnostics));
        }
    }
    sheets
}

fn is_sheet_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.ends_with(".toml") && !name.starts_with(['.', '~', '#']) && name != CONFIG_NAME && name != OVERRIDES_NAME
}

fn position_of_sheet(sheets: &[Sheet], name: &str) -> Option<usize> {
    sheets.iter().position(|sheet| sheet.name.to_lowercase() == name.to_lowercase())
}

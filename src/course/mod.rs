//! A course: `grader.toml`, its sheets and its overrides, read and checked. Nothing here knows of students.

pub mod credit;
pub mod overrides;
pub mod points;
pub mod sheet;
pub mod variants;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use self::credit::Credit;
use self::overrides::Override;
use self::sheet::{Languages, Sheet};
use crate::base::diagnostic::{Diagnostic, Diagnostics, File, Place};
use crate::base::text::{natural_order, nearest};
use crate::base::toml_table::{Table, read_file};
use crate::base::{Span, encoding, files};
use crate::feedback::FeedbackLevel;
use crate::language::settings::Settings;

/// Marks the questions in a students' kit, so that they are never taken for answers.
pub const QUESTIONS_MARK: &str = "These are the questions; answers go in the answer file.";
pub const CONFIG_NAME: &str = "grader.toml";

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

impl Course {
    /// Reads the course, or gives every error in it.
    pub fn load(config: &Path) -> Result<Course, Vec<Diagnostic>> {
        let diagnostics = Diagnostics::default();
        let root = config.parent().unwrap_or(Path::new(""));
        let course = open(config, &diagnostics)
            .and_then(|file| read_file(&file, &diagnostics, |table| Course::read(&table, file.clone(), root)));
        match (diagnostics.errors(), course) {
            (0, Some(course)) => Ok(Course { warnings: diagnostics.into_vec(), ..course }),
            _ => Err(diagnostics.into_vec()),
        }
    }

    fn read(table: &Table<'_>, config: Arc<File>, root: &Path) -> Course {
        table.allow(&["title", "exercises", "submissions", "sheets", "language", "credit", "feedback"]);
        let folder = |key: &str| root.join(table.get::<String>(key).unwrap_or_else(|| key.to_owned()));
        let feedback = table.table("feedback");
        feedback.inspect(|feedback| feedback.allow(&["class", "check"]));
        let level =
            |key: &str, default: FeedbackLevel| feedback.and_then(|feedback| feedback.get(key)).unwrap_or(default);
        let (exercises, overrides, language) =
            (folder("exercises"), root.join("overrides.toml"), Settings::read(table));
        let mut course = Course {
            title: table.get("title"),
            config,
            submissions: folder("submissions"),
            sheets: read_sheets(&exercises, &language, table),
            language,
            current: None,
            credit: Credit::read(table),
            class_feedback: level("class", FeedbackLevel::Full),
            check_feedback: level("check", FeedbackLevel::Hint),
            overrides: Vec::new(),
            warnings: Vec::new(),
            sources: vec![exercises, overrides.clone()],
        };
        course.current = table.texts("sheets").map(|names| {
            names
                .iter()
                .filter_map(|name| {
                    table
                        .diagnostics
                        .note(course.sheet_index(&name.value).map_err(|diagnostic| diagnostic.at(&name.place)))
                })
                .collect()
        });
        if let Some(file) = overrides.exists().then(|| open(&overrides, table.diagnostics)).flatten() {
            course.overrides =
                read_file(&file, table.diagnostics, |table| overrides::read(&table, &course)).unwrap_or_default();
        }
        course
    }

    pub fn sheet_index(&self, name: &str) -> Result<usize, Diagnostic> {
        self.sheets.iter().position(|sheet| sheet.name.to_lowercase() == name.to_lowercase()).ok_or_else(|| {
            let meant = nearest(name, self.sheets.iter().map(|sheet| sheet.name.as_str())).unwrap_or_default();
            Diagnostic::new(format!("there is no sheet `{name}`")).help(format!("did you mean `{meant}`?"))
        })
    }
}

/// The nearest `grader.toml` in `start` or above it that is not inside `excluded`.
pub fn find_config(start: &Path, excluded: Option<&Path>) -> Option<PathBuf> {
    let start = start.canonicalize().ok()?;
    let found = start.ancestors().map(|folder| folder.join(CONFIG_NAME));
    found
        .filter(|config| !excluded.is_some_and(|excluded| files::is_inside(config, excluded)))
        .find(|config| config.is_file())
        .map(files::shortened)
}

/// Only the `[language]` table of a `grader.toml`.
pub fn read_language(config: &Path, diagnostics: &Diagnostics) -> Option<Settings> {
    read_file(&open(config, diagnostics)?, diagnostics, |table| Settings::read(&table))
}

/// Reads a course file. A wrong guess at its encoding could change a term, so only Unicode is taken.
fn open(path: &Path, diagnostics: &Diagnostics) -> Option<Arc<File>> {
    let decoded = encoding::decode(diagnostics.note(files::read(path))?);
    let file = Arc::new(File { name: path.display().to_string(), text: decoded.text });
    if let Some(at) = decoded.first_guess {
        let diagnostic = Place { file: file.clone(), span: Span::new(at, at + 1) }
            .error("this file is not Unicode, so this character was read as Windows-1252");
        diagnostics.add(diagnostic.help("save the file as UTF-8").warning());
    }
    Some(file)
}

fn read_sheets(folder: &Path, language: &Settings, config: &Table<'_>) -> Vec<Sheet> {
    let is_sheet = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        name.ends_with(".toml") && !name.starts_with(['.', '~', '#']) && name != CONFIG_NAME && name != "overrides.toml"
    };
    let listed = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut paths: Vec<PathBuf> = listed.filter(is_sheet).collect();
    paths.sort_by(|one, other| natural_order(&one.to_string_lossy(), &other.to_string_lossy()));
    if paths.is_empty() {
        let diagnostic = config.place("exercises").error(format!("there are no sheets in {}", folder.display()));
        config
            .diagnostics
            .add(diagnostic.help("a sheet is a TOML file there, such as hw1.toml; `grade init` writes one"));
    }
    let (mut sheets, mut languages) = (Vec::<Sheet>::new(), Languages::default());
    for path in paths {
        let name = files::composed(&path.file_stem().unwrap_or_default().to_string_lossy());
        if let Some(twin) = sheets.iter().find(|sheet| sheet.name.to_lowercase() == name.to_lowercase()) {
            config.diagnostics.add(Diagnostic::new(format!(
                "the names of {} and {} differ only in case",
                twin.file.name,
                path.display()
            )));
        }
        sheets.extend(
            open(&path, config.diagnostics)
                .map(|file| Sheet::read(name, file, language, &mut languages, config.diagnostics)),
        );
    }
    sheets
}

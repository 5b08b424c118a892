//! A sheet of exercises, with each reference worked out once.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::points::Points;
use crate::base::Span;
use crate::base::diagnostic::{Diagnostic, Diagnostics, File, Text};
use crate::base::escapes::swallowed_lambda;
use crate::base::text::{help_with_choices, join, one_line};
use crate::base::toml_table::{Table, read_file};
use crate::feedback::assessment::Verdict;
use crate::feedback::{FeedbackLevel, Line};
use crate::infer::check_language;
use crate::language::Language;
use crate::language::settings::Settings;
use crate::question::{KINDS, Question, QuestionKind, Setup};

/// The keys that any exercise may have. All but `expected` may be shown to students.
pub const COMMON_KEYS: [&str; 7] = ["id", "ask", "points", "prompt", "hint", "language", "expected"];

pub struct Sheet {
    pub name: String,
    pub title: Option<String>,
    pub file: Arc<File>,
    pub language: Settings,
    pub exercises: Vec<Exercise>,
}

pub struct Exercise {
    pub id: String,
    pub points: Points,
    pub prompt: Option<String>,
    pub hint: Option<String>,
    pub language: Settings,
    /// The one question, or one for each of the `variants`.
    pub questions: Vec<Question>,
    /// The terms of the pool as they were written, if it is a pool.
    pub variants: Vec<Text>,
    /// Its `term`, if it has one.
    pub term: Option<Text>,
    /// Whether the teacher has said what answer they expect.
    pub has_expected: bool,
}

/// The languages resolved so far, so that exercises with the same settings share one.
#[derive(Default)]
pub struct Languages(FxHashMap<String, Option<Arc<Language>>>);

impl Languages {
    pub fn resolve(&mut self, layers: &[&Settings], diagnostics: &Diagnostics) -> Option<Arc<Language>> {
        let fingerprint = join(layers.iter().map(|layer| layer.fingerprint()), "");
        self.0.entry(fingerprint).or_insert_with(|| checked_language(layers, diagnostics)).clone()
    }
}

fn checked_language(layers: &[&Settings], diagnostics: &Diagnostics) -> Option<Arc<Language>> {
    let errors_before = diagnostics.errors();
    let language = Language::resolve(layers, diagnostics)?;
    check_language(&language, diagnostics);
    if diagnostics.errors() > errors_before {
        return None;
    }
    Some(Arc::new(language))
}

impl Sheet {
    /// Reads as much as can be read, and notes an error for the rest.
    pub fn read(
        name: String,
        file: Arc<File>,
        course_settings: &Settings,
        languages: &mut Languages,
        diagnostics: &Diagnostics,
    ) -> Sheet {
        let mut sheet =
            Sheet { name, title: None, file: file.clone(), language: Settings::default(), exercises: Vec::new() };
        read_file(&file, diagnostics, |table| sheet.read_table(&table, course_settings, languages));
        sheet
    }

    fn read_table(&mut self, table: &Table<'_>, course_settings: &Settings, languages: &mut Languages) {
        table.allow(&["title", "language", "exercise"]);
        if table.tables("exercise").is_empty() {
            let diagnostic = table.place("exercise").error("this sheet has no exercises");
            table.diagnostics.add(diagnostic.help("each starts with the line [[exercise]]"));
        }
        self.language = Settings::read(table);
        let sheet_language = OnceCell::new();
        let mut ids = FxHashMap::default();
        for exercise_table in table.tables("exercise") {
            let settings = Settings::read(&exercise_table);
            let language = if exercise_table.has("language") {
                languages.resolve(&[course_settings, &self.language, &settings], table.diagnostics)
            } else {
                let layers = [course_settings, &self.language];
                sheet_language.get_or_init(|| languages.resolve(&layers, table.diagnostics)).clone()
            };
            let id = read_id(&exercise_table, &mut ids);
            if let Some(exercise) = Exercise::read(&exercise_table, id, settings, language) {
                self.exercises.push(exercise);
            }
        }
        self.title = table.get("title");
    }

    pub fn exercise_index(&self, id: &str) -> Result<usize, Diagnostic> {
        let lower_case = id.to_lowercase();
        if let Some(index) = self.exercises.iter().position(|exercise| exercise.id.to_lowercase() == lower_case) {
            return Ok(index);
        }
        let ids = join(self.exercises.iter().take(30).map(|exercise| &exercise.id), ", ");
        let diagnostic = Diagnostic::new(format!("the sheet `{}` has no exercise `{id}`", self.name));
        Err(diagnostic.help(format!("its exercises are {ids}")))
    }

    pub fn max(&self) -> Points {
        self.exercises.iter().map(|exercise| exercise.points).sum()
    }
}

fn read_id(table: &Table<'_>, seen: &mut FxHashMap<String, Text>) -> Option<String> {
    let id = table.required("id", Table::label)?;
    table.diagnostics.note(check_id(&id, seen))?;
    Some(id.value)
}

/// `seen` has the sheet's ids so far, in lower case, and gains this one.
fn check_id(id: &Text, seen: &mut FxHashMap<String, Text>) -> Result<(), Diagnostic> {
    if !can_be_written_by_students(&id.value) {
        let diagnostic = id.error("students could not write this id in an answer file");
        return Err(diagnostic.help("use letters and digits, with `.`, `-` or `_` between them"));
    }
    let lower_case = id.value.to_lowercase();
    if lower_case == "sheet" || lower_case == "variant" {
        let diagnostic = id.error(format!("`{}` has a meaning of its own in answer files", id.value));
        return Err(diagnostic.help("choose another id"));
    }
    if let Some(earlier) = seen.insert(lower_case, id.clone()) {
        let diagnostic = id.error(format!("the id `{}` is repeated", id.value));
        return Err(diagnostic.help(format!("it is also on line {}", earlier.place.line())));
    }
    Ok(())
}

fn can_be_written_by_students(id: &str) -> bool {
    id.starts_with(char::is_alphanumeric)
        && !id.ends_with([' ', '.'])
        && id.len() <= 64
        && id.chars().all(|c| c.is_alphanumeric() || "._- ()'".contains(c))
}

/// What the questions of an exercise are about.
enum Terms {
    /// Its `term`, which some kinds of question do without.
    Single(Option<Text>),
    /// Its `variants`, of which there is at least one.
    Pool(Vec<Text>),
}

impl Exercise {
    fn read(
        table: &Table<'_>,
        id: Option<String>,
        settings: Settings,
        language: Option<Arc<Language>>,
    ) -> Option<Exercise> {
        let kind = read_kind(table)?;
        table.allow(&[&COMMON_KEYS, kind.keys].concat());
        let points = Points::read(table, "points").unwrap_or(Points::ONE);
        let prompt = table.get("prompt");
        let hint = table.get("hint");
        let expected = table.text("expected");
        let terms = read_terms(table)?;
        let questions = build_questions(kind, table, &language?, &terms)?;
        if let Some(expected) = &expected {
            for question in &questions {
                table.diagnostics.note(check_expected(expected, question));
            }
        }
        let (term, variants) = match terms {
            Terms::Single(term) => (term, Vec::new()),
            Terms::Pool(pool) => (None, pool),
        };
        let has_expected = expected.is_some();
        Some(Exercise { id: id?, points, prompt, hint, language: settings, questions, variants, term, has_expected })
    }
}

fn read_kind(table: &Table<'_>) -> Option<&'static QuestionKind> {
    if !table.has("ask") {
        return Some(KINDS[0]);
    }
    let ask = table.text("ask")?;
    if let Some(kind) = KINDS.iter().find(|kind| kind.name == ask.value) {
        return Some(kind);
    }
    let names: Vec<&str> = KINDS.iter().map(|kind| kind.name).collect();
    let diagnostic = ask.error(format!("`{}` is not a kind of question", ask.value));
    table.diagnostics.add(diagnostic.help(help_with_choices(&ask.value, "kinds", &names)));
    None
}

fn read_terms(table: &Table<'_>) -> Option<Terms> {
    let term = table.text("term");
    let variants = table.texts("variants");
    let has_bad_term = table.has("term") && term.is_none();
    let has_bad_variants = table.has("variants") && variants.is_none();
    if has_bad_term || has_bad_variants {
        return None;
    }
    let Some(pool) = variants else { return Some(Terms::Single(term)) };
    if term.is_some() || pool.is_empty() {
        let message = "`variants` is one or more terms, and stands in place of `term`";
        table.diagnostics.add(table.place("variants").error(message));
        return None;
    }
    Some(Terms::Pool(pool))
}

fn build_questions(
    kind: &'static QuestionKind,
    table: &Table<'_>,
    language: &Arc<Language>,
    terms: &Terms,
) -> Option<Vec<Question>> {
    let build = |term| Question::new(kind, &Setup { table, language, term });
    // Every variant is built before any is given up on, so that each bad one is reported.
    let questions: Vec<Option<Question>> = match terms {
        Terms::Single(term) => vec![build(term.as_ref())],
        Terms::Pool(pool) => pool.iter().map(|term| build(Some(term))).collect(),
    };
    questions.into_iter().collect()
}

/// The teacher's `expected` is assessed like a student's answer, since answer keys are sometimes wrong.
fn check_expected(expected: &Text, question: &Question) -> Result<(), Diagnostic> {
    let assessment = question.assess(&expected.value);
    if assessment.verdict == Verdict::Correct {
        return Ok(());
    }
    if assessment.verdict == Verdict::Unreadable
        && let Some(diagnostic) = swallowed_lambda(expected, Span::whole(&expected.value))
    {
        return Err(diagnostic);
    }
    let mut reasons = Vec::new();
    for line in question.feedback(&expected.value, &assessment, FeedbackLevel::Full) {
        if let Line::Said(reason) = line {
            reasons.push(reason);
        }
    }
    let mut message = format!("`expected` is {}", assessment.verdict.words());
    if question.reference != expected.value.trim() {
        message.push_str(&format!("; inference gives {}", one_line(&question.reference)));
    }
    Err(expected.error(message).help(format!("judged as a student's answer: {}", reasons.join(" "))))
}

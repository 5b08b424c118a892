//! A sheet of exercises, with each reference worked out once.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::points::Points;
use crate::base::diagnostic::{Diagnostic, Diagnostics, File, Text};
use crate::base::text::{join, nearest, one_line};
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
    pub variants: Vec<String>,
}

/// The languages resolved so far, so that exercises with the same settings share one.
#[derive(Default)]
pub struct Languages(FxHashMap<String, Option<Arc<Language>>>);

impl Languages {
    pub fn resolve(&mut self, layers: &[&Settings], diagnostics: &Diagnostics) -> Option<Arc<Language>> {
        let resolve = || {
            let (errors, language) = (diagnostics.errors(), Language::resolve(layers, diagnostics)?);
            check_language(&language, diagnostics);
            (diagnostics.errors() == errors).then(|| Arc::new(language))
        };
        self.0.entry(join(layers.iter().map(|layer| layer.fingerprint()), "")).or_insert_with(resolve).clone()
    }
}

impl Sheet {
    /// Reads as much as can be read, and notes an error for the rest.
    pub fn read(
        name: String,
        file: Arc<File>,
        course: &Settings,
        languages: &mut Languages,
        diagnostics: &Diagnostics,
    ) -> Sheet {
        let read = |table: Table<'_>| {
            table.allow(&["title", "language", "exercise"]);
            if !table.has("exercise") || table.tables("exercise").is_empty() {
                diagnostics.add(
                    table
                        .place("exercise")
                        .error("this sheet has no exercises")
                        .help("each starts with the line [[exercise]]"),
                );
            }
            let own = Settings::read(&table);
            let (mut ids, mut shared) = (FxHashMap::default(), None);
            let mut exercise = |table: &Table<'_>| {
                let settings = Settings::read(table);
                let language = match table.has("language") {
                    true => languages.resolve(&[course, &own, &settings], diagnostics),
                    false => shared.get_or_insert_with(|| languages.resolve(&[course, &own], diagnostics)).clone(),
                };
                Exercise::read(table, read_id(table, &mut ids), settings, language)
            };
            let exercises = table.tables("exercise").iter().filter_map(&mut exercise).collect();
            (table.get("title"), own, exercises)
        };
        let (title, language, exercises) = read_file(&file, diagnostics, read).unwrap_or_default();
        Sheet { name, title, file, language, exercises }
    }

    pub fn exercise_index(&self, id: &str) -> Result<usize, Diagnostic> {
        self.exercises.iter().position(|exercise| exercise.id.to_lowercase() == id.to_lowercase()).ok_or_else(|| {
            let ids = join(self.exercises.iter().take(30).map(|exercise| &exercise.id), ", ");
            Diagnostic::new(format!("the sheet `{}` has no exercise `{id}`", self.name))
                .help(format!("its exercises are {ids}"))
        })
    }

    pub fn max(&self) -> Points {
        self.exercises.iter().map(|exercise| exercise.points).sum()
    }
}

fn read_id(table: &Table<'_>, seen: &mut FxHashMap<String, Text>) -> Option<String> {
    let id = table.required("id", Table::label)?;
    let is_allowed = |c: char| c.is_alphanumeric() || "._- ()'".contains(c);
    let diagnostic = if !id.value.starts_with(char::is_alphanumeric)
        || id.value.ends_with([' ', '.'])
        || id.value.len() > 64
        || !id.value.chars().all(is_allowed)
    {
        Some(
            id.error("students could not write this id in an answer file")
                .help("use letters and digits, with `.`, `-` or `_` between them"),
        )
    } else if ["sheet", "variant"].contains(&id.value.to_lowercase().as_str()) {
        Some(id.error(format!("`{}` has a meaning of its own in answer files", id.value)).help("choose another id"))
    } else {
        let first = seen.insert(id.value.to_lowercase(), id.clone());
        first.map(|first| {
            id.error(format!("the id `{}` is repeated", id.value))
                .help(format!("it is also on line {}", first.place.line()))
        })
    };
    table.diagnostics.note(diagnostic.map_or(Ok(id.value), Err))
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
        let (prompt, hint, expected) = (table.get("prompt"), table.get("hint"), table.text("expected"));
        let (term, variants) = (table.text("term"), table.texts("variants"));
        if table.has("term") && term.is_none() || table.has("variants") && variants.is_none() {
            return None;
        } else if term.is_some() && variants.is_some() || variants.as_ref().is_some_and(Vec::is_empty) {
            return table.diagnostics.note(Err(table
                .place("variants")
                .error("`variants` is one or more terms, and stands in place of `term`")));
        }
        let terms: Vec<Option<&Text>> =
            variants.as_ref().map_or_else(|| vec![term.as_ref()], |pool| pool.iter().map(Some).collect());
        let language = language?;
        let questions: Vec<_> =
            terms.into_iter().map(|term| Question::new(kind, &Setup { table, language: &language, term })).collect();
        let questions: Vec<Question> = questions.into_iter().collect::<Option<_>>()?;
        for (claim, question) in
            expected.iter().flat_map(|claim| questions.iter().map(move |question| (claim, question)))
        {
            table.diagnostics.note(check_claim(claim, question));
        }
        Some(Exercise {
            id: id?,
            points,
            prompt,
            hint,
            language: settings,
            questions,
            variants: variants.into_iter().flatten().map(|text| text.value).collect(),
        })
    }
}

fn read_kind(table: &Table<'_>) -> Option<&'static QuestionKind> {
    if !table.has("ask") {
        return Some(KINDS[0]);
    }
    let ask = table.text("ask")?;
    table.diagnostics.note(KINDS.iter().copied().find(|kind| kind.name == ask.value).ok_or_else(|| {
        let names = || KINDS.iter().map(|kind| kind.name);
        let help = format!(
            "did you mean `{}`? The kinds are {}",
            nearest(&ask.value, names()).unwrap_or_default(),
            join(names(), ", ")
        );
        ask.error(format!("`{}` is not a kind of question", ask.value)).help(help)
    }))
}

/// The teacher's `expected` is judged like a student's answer, since answer keys are sometimes wrong.
fn check_claim(claim: &Text, question: &Question) -> Result<(), Diagnostic> {
    let assessment = question.assess(&claim.value);
    if assessment.verdict == Verdict::Correct {
        return Ok(());
    }
    let lines = question.feedback(&claim.value, &assessment, FeedbackLevel::Full);
    let reasons =
        join(lines.iter().filter_map(|line| if let Line::Said(text) = line { Some(text) } else { None }), " ");
    let inferred = if question.reference == claim.value.trim() {
        String::new()
    } else {
        format!("; inference gives {}", one_line(&question.reference))
    };
    Err(claim
        .error(format!("`expected` is {}{inferred}", assessment.verdict.words()))
        .help(format!("judged as a student's answer: {reasons}")))
}

//! The students' kit: the questions, a blank answer file, and course files made only of what is public.

use super::source_file::{SourceLanguage, blank_source};
use super::{Files, answer_lines};
use crate::base::text::{count, one_line};
use crate::course::points::Points;
use crate::course::sheet::{COMMON_KEYS, Exercise, Sheet};
use crate::course::task::{HERE_LET_IS, THE_LANGUAGE_IS, YOU_MAY_ASSUME, conditions};
use crate::course::{CONFIG_NAME, Course, QUESTIONS_MARK};
use crate::explain::document::{Block, Medium, render};
use crate::intake::formats::sealed::seal;
use crate::language::settings::Settings;
use crate::question::{KINDS, Question};

/// Which sheets a public course grades.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Graded {
    /// Its `grader.toml` names no sheets, so what is handed in decides.
    SheetsHandedIn,
    AllSheets,
}

/// An exercise, and the question from its pool that this student gets.
pub(super) struct Assigned<'a> {
    pub exercise: &'a Exercise,
    pub question: &'a Question,
}

const HOW_TO_ANSWER: &str = "Leave the lines above as they are. Write each answer after its id, and indent any further\n\
                             lines of it. Lines like this one are comments.";

/// The kit for one student. `code` chooses their terms from the pools. With a `source` language, the answer file is in it.
pub fn kit(course: &Course, sheet: &Sheet, code: Option<&str>, source: Option<SourceLanguage>) -> Files {
    let mut assigned = Vec::new();
    for exercise in &sheet.exercises {
        let variant = code.map_or(0, |code| exercise.variant_for(code, sheet));
        assigned.push(Assigned { exercise, question: &exercise.questions[variant] });
    }
    let answer_file = format!("{}.{}", sheet.name, source.map_or("txt", SourceLanguage::extension));
    let blank = match source {
        Some(language) => blank_source(course, sheet, &assigned, code, language),
        None => blank_answers(sheet, &assigned, code),
    };
    let page = questions(course, sheet, &assigned, &answer_file);
    let mut files = public_course(course, &[sheet], Graded::SheetsHandedIn);
    files.extend([
        (format!("{}-questions.md", sheet.name), render(&page, Medium::Markdown)),
        (format!("{}-questions.tex", sheet.name), seal(&render(&page, Medium::Latex))),
        (answer_file, blank),
    ]);
    files
}

/// `grader.toml` and the sheets, written anew from a list of the keys that may be seen. So nothing leaks by default:
/// no `expected`, and no comment.
pub fn public_course(course: &Course, sheets: &[&Sheet], graded: Graded) -> Files {
    let mut config = with_only_keys(&course.config.text, &["title", "language", "credit", "feedback"]);
    if let Some(toml::Value::Table(feedback)) = config.get_mut("feedback") {
        feedback.retain(|key, _| key == "check");
    }
    if graded == Graded::AllSheets {
        let names: Vec<String> = sheets.iter().map(|sheet| sheet.name.clone()).collect();
        config.insert("sheets".to_owned(), names.into());
    }
    let mut files = vec![(CONFIG_NAME.to_owned(), config.to_string())];
    for sheet in sheets {
        files.push((format!("exercises/{}.toml", sheet.name), public_sheet(sheet)));
    }
    files
}

fn public_sheet(sheet: &Sheet) -> String {
    let mut table = with_only_keys(&sheet.file.text, &["title", "language", "exercise"]);
    if let Some(toml::Value::Array(exercises)) = table.get_mut("exercise") {
        for exercise in exercises.iter_mut().filter_map(toml::Value::as_table_mut) {
            exercise.retain(|key, _| is_public_exercise_key(key));
        }
    }
    table.to_string()
}

fn is_public_exercise_key(key: &str) -> bool {
    let is_known = COMMON_KEYS.contains(&key) || KINDS.iter().any(|kind| kind.keys.contains(&key));
    is_known && key != "expected"
}

fn with_only_keys(text: &str, keys: &[&str]) -> toml::Table {
    let mut table: toml::Table = text.parse().expect("the course has been read once already");
    table.retain(|key, _| keys.contains(&key));
    table
}

fn questions(course: &Course, sheet: &Sheet, assigned: &[Assigned<'_>], answer_file: &str) -> Vec<Block> {
    let sheet_title = sheet.title.as_ref().unwrap_or(&sheet.name);
    let title = match &course.title {
        Some(course_title) => format!("{course_title}: {sheet_title}"),
        None => sheet_title.clone(),
    };
    let how = format!(
        "{QUESTIONS_MARK} It is called {answer_file}. Run `grade check` in this folder to see how you are doing."
    );
    let mut blocks = vec![Block::Heading(1, title), Block::Text(how)];

    // A sheet that names its dialect has the last word on it.
    let mut course_language = course.language.clone();
    if sheet.language.dialect.is_some() {
        course_language.dialect = None;
    }
    blocks.extend(language(&course_language));
    blocks.extend(language(&sheet.language));

    for one in assigned {
        blocks.extend(question_blocks(one));
    }
    blocks
}

fn question_blocks(Assigned { exercise, question }: &Assigned<'_>) -> Vec<Block> {
    let mut blocks = vec![Block::Heading(2, format!("{} ({})", exercise.id, worth(exercise.points)))];
    if let Some(prompt) = &exercise.prompt {
        for paragraph in prompt.split("\n\n") {
            blocks.push(Block::Text(one_line(paragraph)));
        }
    }
    blocks.extend(language(&exercise.language));
    let mut task = vec![question.kind.task.to_owned()];
    task.extend(conditions(question));
    blocks.push(Block::Text(task.join(" ")));
    blocks.push(Block::lines(&question.statement));
    blocks
}

fn worth(points: Points) -> String {
    if points.is_whole() { count(points.rounded() as usize, "point") } else { format!("{points} points") }
}

/// What a `[language]` table tells the student.
fn language(settings: &Settings) -> Vec<Block> {
    let mut given = Vec::new();
    for text in settings.declarations.iter().chain(&settings.constants) {
        given.push(text.value.trim().to_owned());
    }
    for (syntax, means) in &settings.forms {
        given.push(format!("{}   means   {}", syntax.value, means.value).replace('$', ""));
    }

    let mut sentences = Vec::new();
    if let Some(dialect) = &settings.dialect {
        sentences.push(format!("{THE_LANGUAGE_IS} {}.", dialect.value));
    }
    if let Some(rule) = settings.let_rule {
        sentences.push(format!("{HERE_LET_IS} {}.", rule.words()));
    }
    if !given.is_empty() {
        sentences.push(YOU_MAY_ASSUME.to_owned());
    }
    if sentences.is_empty() {
        return Vec::new();
    }
    vec![Block::Text(sentences.join(" ")), Block::lines(&given.join("\n"))]
}

fn blank_answers(sheet: &Sheet, assigned: &[Assigned<'_>], code: Option<&str>) -> String {
    let mut text = format!("sheet: {}\n", sheet.name);
    if let Some(code) = code {
        text.push_str(&format!("variant: {code}\n"));
    }
    text.push('\n');
    text.push_str(&comment(HOW_TO_ANSWER));
    let mut earlier_kinds = Vec::new();
    for one in assigned {
        let kind = one.question.kind;
        text.push('\n');
        if earlier_kinds.last() != Some(&kind.name) {
            text.push_str(&comment(kind.task));
        }
        if !earlier_kinds.contains(&kind.name) {
            text.push_str(&comment(&answer_lines("An answer looks like this", kind.sample)));
        }
        earlier_kinds.push(kind.name);
        text.push_str(&blank_answer(one));
    }
    text
}

/// What is given, as comments, and then a line to fill in for the answer or for each of its stages.
fn blank_answer(Assigned { exercise, question }: &Assigned<'_>) -> String {
    // Each line has a word in front, since a comment that is only an id would be a heading.
    let mut given: Vec<String> = question.statement.lines().map(|line| format!("given: {line}")).collect();
    given.extend(conditions(question));
    let mut text = comment(&given.join("\n"));
    if question.stages().is_empty() {
        text.push_str(&format!("{}: \n", exercise.id));
    }
    for stage in question.stages() {
        text.push_str(&format!("{}.{stage}: \n", exercise.id));
    }
    text
}

fn comment(text: &str) -> String {
    let mut commented = String::new();
    for line in text.lines() {
        commented.push_str(&format!("# {line}\n"));
    }
    commented
}

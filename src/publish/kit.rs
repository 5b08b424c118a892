//! The students' kit: the questions, a blank answer file, and course files made only of what is public.

use super::{Files, answer_lines};
use crate::base::text::{count, join, one_line};
use crate::course::QUESTIONS_MARK;
use crate::course::sheet::{COMMON_KEYS, Exercise, Sheet};
use crate::course::{CONFIG_NAME, Course};
use crate::explain::document::{Block, Medium, render};
use crate::language::settings::Settings;
use crate::question::{KINDS, Question};

/// The kit for one student. `code` chooses their terms from the pools.
pub fn kit(course: &Course, sheet: &Sheet, code: Option<&str>) -> Files {
    let chosen: Vec<(&Exercise, &Question)> = sheet
        .exercises
        .iter()
        .map(|exercise| (exercise, &exercise.questions[code.map_or(0, |code| exercise.variant_for(code, sheet))]))
        .collect();
    let page = questions(course, sheet, &chosen);
    let mut files = public_course(course, &[sheet], false);
    files.extend([
        (format!("{}-questions.md", sheet.name), render(&page, Medium::Markdown)),
        (format!("{}-questions.tex", sheet.name), format!("% {QUESTIONS_MARK}\n{}", render(&page, Medium::Latex))),
        (format!("{}.txt", sheet.name), blank_answers(sheet, &chosen, code)),
    ]);
    files
}

/// `grader.toml` and the sheets, written anew from a list of the keys that may be seen. So nothing leaks by default:
/// no `expected`, and no comment. With `names_sheets`, the sheets are always all graded.
pub fn public_course(course: &Course, sheets: &[&Sheet], names_sheets: bool) -> Files {
    let only = |text: &str, keys: &[&str]| {
        let mut table: toml::Table = text.parse().expect("the course has been read once already");
        table.retain(|key, _| keys.contains(&key));
        table
    };
    let mut config = only(&course.config.text, &["title", "language", "credit", "feedback"]);
    if let Some(toml::Value::Table(feedback)) = config.get_mut("feedback") {
        feedback.retain(|key, _| key == "check");
    }
    if names_sheets {
        config.insert("sheets".to_owned(), sheets.iter().map(|sheet| sheet.name.clone()).collect::<Vec<_>>().into());
    }
    let public: Vec<&str> = COMMON_KEYS
        .iter()
        .chain(KINDS.iter().flat_map(|kind| kind.keys))
        .copied()
        .filter(|key| *key != "expected")
        .collect();
    let sheet_file = |sheet: &&Sheet| {
        let mut table = only(&sheet.file.text, &["title", "language", "exercise"]);
        let exercises = table.get_mut("exercise").and_then(toml::Value::as_array_mut).into_iter().flatten();
        exercises
            .filter_map(toml::Value::as_table_mut)
            .for_each(|exercise| exercise.retain(|key, _| public.contains(&key)));
        (format!("exercises/{}.toml", sheet.name), table.to_string())
    };
    std::iter::once((CONFIG_NAME.to_owned(), config.to_string())).chain(sheets.iter().map(sheet_file)).collect()
}

fn questions(course: &Course, sheet: &Sheet, chosen: &[(&Exercise, &Question)]) -> Vec<Block> {
    let title = join(course.title.iter().chain([sheet.title.as_ref().unwrap_or(&sheet.name)]), ": ");
    let how = format!(
        "{QUESTIONS_MARK} It is called {}.txt. Run `grade check` in this folder to see how you are doing.",
        sheet.name
    );
    let mut blocks = vec![Block::Heading(1, title), Block::Text(how)];
    // A sheet that names its dialect has the last word on it.
    let outer = Settings {
        dialect: course.language.dialect.clone().filter(|_| sheet.language.dialect.is_none()),
        ..course.language.clone()
    };
    blocks.extend([&outer, &sheet.language].into_iter().flat_map(language));
    for (exercise, question) in chosen {
        let worth = if exercise.points.is_whole() {
            count(exercise.points.rounded() as usize, "point")
        } else {
            format!("{} points", exercise.points)
        };
        blocks.push(Block::Heading(2, format!("{} ({worth})", exercise.id)));
        blocks.extend(
            exercise
                .prompt
                .iter()
                .flat_map(|prompt| prompt.split("\n\n"))
                .map(|paragraph| Block::Text(one_line(paragraph))),
        );
        blocks.extend(language(&exercise.language));
        blocks.push(Block::Text(join([question.kind.task.to_owned()].into_iter().chain(question.conditions()), " ")));
        blocks.push(Block::lines(&question.statement));
    }
    blocks
}

/// What a `[language]` table tells the student.
fn language(settings: &Settings) -> Vec<Block> {
    let rule = settings.let_rule.map(|rule| format!("Here `let` is {}.", rule.words()));
    let sentences: Vec<String> =
        settings.dialect.iter().map(|name| format!("The language is {}.", name.value)).chain(rule).collect();
    let forms = settings
        .forms
        .iter()
        .map(|(syntax, means)| format!("{}   means   {}", syntax.value, means.value).replace('$', ""));
    let given: Vec<String> = settings
        .declarations
        .iter()
        .chain(&settings.constants)
        .map(|text| text.value.trim().to_owned())
        .chain(forms)
        .collect();
    let lead = join(sentences.iter().map(String::as_str).chain((!given.is_empty()).then_some("You may assume:")), " ");
    if lead.is_empty() { Vec::new() } else { vec![Block::Text(lead), Block::lines(&given.join("\n"))] }
}

fn blank_answers(sheet: &Sheet, chosen: &[(&Exercise, &Question)], code: Option<&str>) -> String {
    let comment = |text: &str| join(text.lines().map(|line| format!("# {line}\n")), "");
    let mut text =
        format!("sheet: {}\n{}\n", sheet.name, code.map_or(String::new(), |code| format!("variant: {code}\n")));
    text.push_str(&comment("Leave the lines above as they are. Write each answer after its id, and indent any further\nlines of it. Lines like this one are comments.\n"));
    let mut explained = Vec::new();
    for (exercise, question) in chosen {
        text.push('\n');
        if explained.last() != Some(&question.kind.name) {
            text.push_str(&comment(question.kind.task));
        }
        if !explained.contains(&question.kind.name) {
            text.push_str(&comment(&answer_lines("An answer looks like this", question.kind.sample)));
        }
        explained.push(question.kind.name);
        // Each line has a word in front, since a comment that is only an id would be a heading.
        let given = question.statement.lines().map(|line| format!("given: {line}")).chain(question.conditions());
        text.push_str(&comment(&join(given, "\n")));
        match question.stages() {
            [] => text.push_str(&format!("{}: \n", exercise.id)),
            stages => text.extend(stages.iter().map(|stage| format!("{}.{stage}: \n", exercise.id))),
        }
    }
    text
}

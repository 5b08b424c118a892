//! `overrides.toml`: marks that a person has decided.

use super::Course;
use super::points::{Fraction, Points};
use super::sheet::Exercise;
use crate::base::diagnostic::{Place, Text};
use crate::base::files::composed;
use crate::base::text::one_line;
use crate::base::toml_table::Table;
use crate::feedback::assessment::Assessment;

pub struct Override {
    pub sheet: usize,
    pub exercise: usize,
    pub target: Target,
    pub points: Points,
    pub comment: Option<String>,
    pub place: Place,
}

pub enum Target {
    Student(String),
    /// For each question of the exercise that it applies to, the [`answer_group`] that is meant.
    Answer(Vec<Option<String>>),
}

/// The same text for all who gave this answer, up to renaming and spacing.
pub fn answer_group(answer: &str, assessment: &Assessment) -> String {
    assessment.canonical.clone().unwrap_or_else(|| one_line(answer))
}

pub fn read(file: &Table<'_>, course: &Course) -> Vec<Override> {
    file.allow(&["override"]);
    // With a sheet in error its exercises are not all there, and every override of one would be blamed too.
    let sheets_are_whole = file.diagnostics.errors() == 0;
    let mut overrides = Vec::new();
    for table in file.tables("override") {
        check_keys(&table);
        let sheet_name = table.required("sheet", Table::label);
        let exercise_id = table.required("exercise", Table::label);
        if sheets_are_whole
            && let (Some(sheet_name), Some(exercise_id)) = (sheet_name, exercise_id)
            && let Some(one) = read_override(&table, course, &sheet_name, &exercise_id)
        {
            overrides.push(one);
        }
    }
    overrides
}

fn check_keys(table: &Table<'_>) {
    table.allow(&["sheet", "exercise", "student", "answer", "term", "points", "credit", "comment"]);
    for [one, other] in [["student", "answer"], ["points", "credit"]] {
        if table.has(one) == table.has(other) {
            let message = format!("an override needs either `{one}` or `{other}`, and not both");
            table.diagnostics.add(table.place(other).error(message));
        }
    }
}

fn read_override(table: &Table<'_>, course: &Course, sheet_name: &Text, exercise_id: &Text) -> Option<Override> {
    let sheet_index = course.sheet_index(&sheet_name.value).map_err(|error| error.at(&sheet_name.place));
    let sheet_index = table.diagnostics.note(sheet_index)?;
    let sheet = &course.sheets[sheet_index];
    let exercise_index = sheet.exercise_index(&exercise_id.value).map_err(|error| error.at(&exercise_id.place));
    let exercise_index = table.diagnostics.note(exercise_index)?;
    let exercise = &sheet.exercises[exercise_index];

    let points = read_points(table, exercise)?;
    let target = read_target(table, exercise)?;
    let target_key = if table.has("student") { "student" } else { "answer" };
    Some(Override {
        sheet: sheet_index,
        exercise: exercise_index,
        target,
        points,
        comment: table.get("comment"),
        place: table.place(target_key),
    })
}

fn read_points(table: &Table<'_>, exercise: &Exercise) -> Option<Points> {
    let points = match Points::read(table, "points") {
        Some(points) => points,
        None => exercise.points.times(Fraction::read_share(table, "credit")?),
    };
    if points > exercise.points {
        let message = format!("this is more than the {} that the exercise is worth", exercise.points);
        table.diagnostics.add(table.place("points").error(message).warning());
    }
    Some(points)
}

fn read_target(table: &Table<'_>, exercise: &Exercise) -> Option<Target> {
    let term = table.text("term").map(|term| one_line(&term.value));
    let student = table.label("student");
    let answer = table.text("answer");
    if let Some(student) = student {
        return Some(Target::Student(composed(&student.value)));
    }
    let answer = answer?.value;
    let mut groups = Vec::new();
    for (variant, question) in exercise.questions.iter().enumerate() {
        let own_term = exercise.variants.get(variant).map(|own| one_line(&own.value));
        if term.is_none() || term == own_term {
            groups.push(Some(answer_group(&answer, &question.assess(&answer))));
        } else {
            groups.push(None);
        }
    }
    Some(Target::Answer(groups))
}

//! `overrides.toml`: marks that a person has decided.

use super::Course;
use super::points::{Fraction, Points};
use crate::base::diagnostic::Place;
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
    file.tables("override").iter().filter_map(|table| read_one(table, course, sheets_are_whole)).collect()
}

fn read_one(table: &Table<'_>, course: &Course, sheets_are_whole: bool) -> Option<Override> {
    table.allow(&["sheet", "exercise", "student", "answer", "term", "points", "credit", "comment"]);
    for [one, other] in [["student", "answer"], ["points", "credit"]] {
        if table.has(one) == table.has(other) {
            table
                .diagnostics
                .add(table.place(other).error(format!("an override needs either `{one}` or `{other}`, and not both")));
        }
    }
    let (name, id) = (table.required("sheet", Table::label), table.required("exercise", Table::label));
    let (name, id) = name.zip(id).filter(|_| sheets_are_whole)?;
    let sheet =
        table.diagnostics.note(course.sheet_index(&name.value).map_err(|diagnostic| diagnostic.at(&name.place)))?;
    let index = table
        .diagnostics
        .note(course.sheets[sheet].exercise_index(&id.value).map_err(|diagnostic| diagnostic.at(&id.place)))?;
    let exercise = &course.sheets[sheet].exercises[index];
    let points = Points::read(table, "points")
        .or_else(|| Some(exercise.points.times(Fraction::read_share(table, "credit")?)))?;
    if points > exercise.points {
        table.diagnostics.add(
            table
                .place("points")
                .error(format!("this is more than the {} that the exercise is worth", exercise.points))
                .warning(),
        );
    }
    let term = table.text("term").map(|term| one_line(&term.value));
    let target = match (table.label("student"), table.text("answer")) {
        (Some(student), _) => Target::Student(crate::base::files::composed(&student.value)),
        (None, answer) => {
            let answer = answer?.value;
            let applies =
                |index: usize| term.is_none() || exercise.variants.get(index).map(|own| one_line(own)) == term;
            let group = |(index, question): (usize, &crate::question::Question)| {
                applies(index).then(|| answer_group(&answer, &question.assess(&answer)))
            };
            Target::Answer(exercise.questions.iter().enumerate().map(group).collect())
        }
    };
    let place = table.place(if table.has("student") { "student" } else { "answer" });
    Some(Override { sheet, exercise: index, target, points, comment: table.get("comment"), place })
}

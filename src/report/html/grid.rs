//! The data behind the students × exercises grid. Its shape is private to `report.js`.

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use super::SIGNS;
use crate::base::Span;
use crate::base::text::{clip, join, visible};
use crate::base::tree::Tree;
use crate::course::points::Points;
use crate::feedback::Line;
use crate::feedback::assessment::Verdict;
use crate::grading::results::{MarkedAnswer, Student};
use crate::report::{Report, lines};

#[derive(Serialize)]
pub struct Data {
    max: Points,
    verdicts: Vec<Legend>,
    exercises: Vec<Exercise>,
    students: Vec<Row>,
    /// Each distinct thing that a cell can open to.
    cells: Vec<Cell>,
}

#[derive(Serialize)]
struct Exercise {
    sheet: String,
    id: String,
    max: Points,
    statements: Vec<String>,
}

#[derive(Serialize)]
struct Row {
    id: String,
    name: String,
    score: Option<Points>,
    review: bool,
    remarks: String,
    concerns: Vec<String>,
    /// For each exercise, an index into [`Data::cells`].
    cells: Vec<usize>,
}

/// How a verdict is shown.
struct Legend(Verdict);

impl Serialize for Legend {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Legend(verdict) = *self;
        (verdict.code(), verdict.words(), SIGNS[verdict as usize]).serialize(serializer)
    }
}

struct Cell {
    verdict: Verdict,
    score: Points,
    variant: usize,
    is_overridden: bool,
    is_in_doubt: bool,
    feedback: Vec<FeedbackJson>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum FeedbackJson {
    /// A sentence, or a label followed by pieces that are plain and marked in turn.
    Text(Vec<String>),
    Tree(Tree),
}

/// A cell is written as an array, since the names of its fields would be much of the page.
impl Serialize for Cell {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Cell { verdict, score, variant, is_overridden, is_in_doubt, feedback } = self;
        (*verdict as usize, score, variant, is_overridden, is_in_doubt, feedback).serialize(serializer)
    }
}

/// Answers with equal keys open to the same cell.
#[derive(PartialEq, Eq, Hash)]
struct CellKey<'a> {
    column: usize,
    variant: usize,
    submitted: Option<&'a str>,
    file_lines: &'a [u32],
    /// Where the override that applies is written.
    applied_override: Option<Span>,
    is_in_doubt: bool,
}

#[derive(Default)]
struct DistinctCells<'a> {
    cells: Vec<Cell>,
    indices: FxHashMap<CellKey<'a>, usize>,
}

pub fn data(report: &Report<'_>) -> Data {
    let results = report.results;
    let mut exercises = Vec::new();
    for (sheet, exercise) in results.exercises() {
        exercises.push(Exercise {
            sheet: visible(&sheet.name).into_owned(),
            id: exercise.id.clone(),
            max: exercise.points,
            statements: exercise.questions.iter().map(|question| shown(&question.statement)).collect(),
        });
    }
    let mut distinct = DistinctCells::default();
    let mut students = Vec::new();
    for student in &results.students {
        students.push(row(report, student, &mut distinct));
    }
    let verdicts = Verdict::ALL.into_iter().map(Legend).collect();
    Data { max: results.max(), verdicts, exercises, students, cells: distinct.cells }
}

fn row<'a>(report: &Report<'a>, student: &'a Student, distinct: &mut DistinctCells<'a>) -> Row {
    let mut cells = Vec::new();
    for (column, entry) in report.results.entries(student).enumerate() {
        cells.push(distinct.index_of(report, column, &entry));
    }
    Row {
        id: visible(&student.id).into_owned(),
        name: visible(student.name.as_deref().unwrap_or("")).into_owned(),
        score: student.shown_score(),
        review: student.needs_review,
        remarks: lines::remarks(student),
        concerns: report.results.concerns(student).iter().map(lines::concern).collect(),
        cells,
    }
}

impl<'a> DistinctCells<'a> {
    /// The index of the answer's cell, which is added if it is new.
    fn index_of(&mut self, report: &Report<'_>, column: usize, entry: &MarkedAnswer<'a>) -> usize {
        let key = CellKey {
            column,
            variant: entry.variant(),
            submitted: entry.submitted(),
            file_lines: entry.file_lines(),
            applied_override: entry.applied_override().map(|applied| applied.place.span),
            is_in_doubt: entry.is_in_doubt(),
        };
        if let Some(index) = self.indices.get(&key) {
            return *index;
        }
        let index = self.cells.len();
        self.cells.push(cell(report, entry));
        self.indices.insert(key, index);
        index
    }
}

fn cell(report: &Report<'_>, entry: &MarkedAnswer<'_>) -> Cell {
    let mut feedback = Vec::new();
    // A correct answer has no feedback that would show it.
    if entry.verdict() == Verdict::Correct
        && let Some(submitted) = entry.submitted()
    {
        feedback.push(FeedbackJson::Text(vec!["yours".to_owned(), shown(submitted)]));
    }
    for line in entry.feedback(report.level) {
        feedback.push(feedback_line(line));
    }
    Cell {
        verdict: entry.verdict(),
        score: entry.score(),
        variant: entry.variant(),
        is_overridden: entry.applied_override().is_some(),
        is_in_doubt: entry.is_in_doubt(),
        feedback,
    }
}

fn feedback_line(line: Line) -> FeedbackJson {
    match line {
        Line::Said(text) => FeedbackJson::Text(vec![text]),
        Line::Drawn(tree) => FeedbackJson::Tree(tree),
        Line::Shown(label, marked) => {
            let mut parts = vec![label.to_owned()];
            for piece in lines::pieces(&marked) {
                parts.push(piece.text.to_owned());
            }
            FeedbackJson::Text(parts)
        }
    }
}

fn shown(text: &str) -> String {
    join(clip(text, 2000).lines().map(visible), "\n")
}

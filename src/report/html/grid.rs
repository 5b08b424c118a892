//! The data behind the students × exercises grid. Its shape is private to `report.js`.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::SIGNS;
use crate::base::text::{clip, join, visible};
use crate::course::points::Points;
use crate::feedback::Line;
use crate::feedback::assessment::Verdict;
use crate::grading::results::{MarkedAnswer, Student};
use crate::report::{Report, lines};

#[derive(Serialize)]
pub struct Data {
    max: Points,
    verdicts: Vec<[String; 3]>,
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
    cells: Vec<usize>,
}

/// The verdict, the score, the variant, whether it is overridden, whether it is in doubt, and the feedback.
/// A line of feedback is a sentence, or a label followed by pieces that are plain and marked in turn.
#[derive(Serialize)]
struct Cell(usize, Points, usize, bool, bool, Vec<Vec<String>>);

fn shown(text: &str) -> String {
    join(clip(text, 2000).lines().map(visible), "\n")
}

pub fn data(report: &Report<'_>) -> Data {
    let results = report.results;
    let (mut cells, mut known) = (Vec::new(), FxHashMap::default());
    let mut row = |student| {
        let student: &Student = student;
        let mut index = |(column, entry): (usize, MarkedAnswer<'_>)| {
            let key = (
                column,
                entry.variant(),
                entry.submitted().map(str::to_owned),
                entry.applied_override().map(|ruling| ruling.place.span),
                entry.is_in_doubt(),
            );
            *known.entry(key).or_insert_with(|| {
                cells.push(cell(report, &entry));
                cells.len() - 1
            })
        };
        Row {
            id: visible(&student.id).into_owned(),
            name: visible(student.name.as_deref().unwrap_or("")).into_owned(),
            score: student.shown_score(),
            review: student.needs_review,
            remarks: lines::remarks(student),
            concerns: results.concerns(student).iter().map(lines::concern).collect(),
            cells: results.entries(student).enumerate().map(&mut index).collect(),
        }
    };
    let students = results.students.iter().map(&mut row).collect();
    let exercises = results.exercises().map(|(sheet, exercise)| Exercise {
        sheet: visible(&sheet.name).into_owned(),
        id: exercise.id.clone(),
        max: exercise.points,
        statements: exercise.questions.iter().map(|question| shown(&question.statement)).collect(),
    });
    let verdicts = Verdict::ALL
        .map(|verdict| [verdict.code().to_owned(), verdict.words(), SIGNS[verdict as usize].to_owned()])
        .to_vec();
    Data { max: results.max(), verdicts, exercises: exercises.collect(), students, cells }
}

fn cell(report: &Report<'_>, entry: &MarkedAnswer<'_>) -> Cell {
    let line = |line: &Line| match line {
        Line::Said(text) => vec![text.clone()],
        Line::Shown(label, marked) => std::iter::once(*label)
            .chain(lines::pieces(marked).into_iter().map(|(piece, _)| piece))
            .map(str::to_owned)
            .collect(),
    };
    let answer = entry
        .submitted()
        .filter(|_| entry.verdict() == Verdict::Correct)
        .map(|text| vec!["yours".to_owned(), shown(text)]);
    let feedback = answer.into_iter().chain(entry.feedback(report.level).iter().map(line)).collect();
    Cell(
        entry.verdict() as usize,
        entry.score(),
        entry.variant(),
        entry.applied_override().is_some(),
        entry.is_in_doubt(),
        feedback,
    )
}

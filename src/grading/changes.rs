//! `--since`: whose marks have moved since an earlier `results.json`, and why.

use std::path::Path;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::results::{MarkedAnswer, Results};
use crate::base::diagnostic::Diagnostic;
use crate::base::{encoding, files};

/// The parts of `results.json` that are compared.
#[derive(Deserialize)]
pub struct Earlier {
    format: u32,
    students: Vec<EarlierStudent>,
}

#[derive(Deserialize)]
struct EarlierStudent {
    id: String,
    platform_id: Option<String>,
    score: f64,
    answers: Vec<EarlierAnswer>,
}

#[derive(Deserialize)]
struct EarlierAnswer {
    sheet: String,
    exercise: String,
    verdict: String,
    score: f64,
    max: f64,
    term: Option<String>,
    submitted: Option<String>,
    #[serde(rename = "override")]
    ruling: Option<serde::de::IgnoredAny>,
}

pub struct Change {
    pub student: String,
    /// The total before and after. `None` if the student is not in that run.
    pub before: Option<f64>,
    pub after: Option<f64>,
    pub reasons: Vec<String>,
}

impl Earlier {
    pub fn open(path: &Path) -> Result<Earlier, Diagnostic> {
        let unusable =
            |cause: String| files::failure("use", path, cause).help("--since takes a results.json that `grade` wrote");
        let earlier: Earlier = serde_json::from_str(&encoding::decode(files::read(path)?).text)
            .map_err(|error| unusable(error.to_string()))?;
        if earlier.format == 1 {
            Ok(earlier)
        } else {
            Err(unusable(format!("its format {} is newer than this version knows", earlier.format)))
        }
    }

    pub fn changes(&self, results: &Results<'_>) -> Vec<Change> {
        let mut unseen: FxHashMap<&String, &EarlierStudent> =
            self.students.iter().map(|student| (&student.id, student)).collect();
        let mut changes = Vec::new();
        for student in &results.students {
            // A roster that was added since gives a student a new id.
            let by_platform = student
                .platform_id()
                .filter(|id| unseen.get(id).is_some_and(|old| old.platform_id.as_ref() == Some(id)));
            let old = unseen.remove(&student.id).or_else(|| unseen.remove(by_platform?));
            let reasons = old.map_or_else(
                || vec!["not in the earlier results".to_owned()],
                |old| reasons(old, results.entries(student)),
            );
            if !reasons.is_empty() {
                changes.push(Change {
                    student: student.id.clone(),
                    before: old.map(|old| old.score),
                    after: Some(student.score.rounded()),
                    reasons,
                });
            }
        }
        let gone = self.students.iter().filter(|old| unseen.contains_key(&old.id));
        changes.extend(gone.map(|old| Change {
            student: old.id.clone(),
            before: Some(old.score),
            after: None,
            reasons: vec!["no longer in the class".to_owned()],
        }));
        changes
    }
}

fn reasons<'a>(old: &EarlierStudent, entries: impl Iterator<Item = MarkedAnswer<'a>>) -> Vec<String> {
    let mut unseen: FxHashMap<(&str, &str), &EarlierAnswer> =
        old.answers.iter().map(|answer| ((&*answer.sheet, &*answer.exercise), answer)).collect();
    let mut reasons = Vec::new();
    for entry in entries {
        let before = unseen.remove(&(entry.sheet.name.as_str(), entry.exercise.id.as_str()));
        let score = before.map_or(0.0, |before| before.score);
        if (score - entry.score().rounded()).abs() > 1e-9 {
            reasons.push(format!(
                "{}: {score} → {}, {}",
                entry.label(),
                entry.score(),
                before.map_or("newly graded".to_owned(), |before| cause(before, &entry))
            ));
        }
    }
    let dropped = old
        .answers
        .iter()
        .filter(|answer| answer.score > 0.0 && unseen.contains_key(&(&*answer.sheet, &*answer.exercise)));
    reasons.extend(
        dropped.map(|answer| {
            format!("{} {}: {} → nothing, no longer graded", answer.sheet, answer.exercise, answer.score)
        }),
    );
    reasons
}

fn cause(before: &EarlierAnswer, entry: &MarkedAnswer<'_>) -> String {
    let verdicts = format!("{} → {}", before.verdict.replace('-', " "), entry.verdict().words());
    match entry.applied_override() {
        Some(ruling) => {
            format!("by an override{}", ruling.comment.as_ref().map_or(String::new(), |comment| format!(": {comment}")))
        }
        None if before.ruling.is_some() => "an override no longer applies".to_owned(),
        None if before.submitted.as_deref() != entry.submitted() => format!("the answer changed ({verdicts})"),
        None if before.term.as_ref() != Some(&entry.question().statement) => {
            format!("the exercise changed ({verdicts})")
        }
        None if before.verdict != entry.verdict().code() => {
            format!("the same answer is judged differently ({verdicts})")
        }
        None if (before.max - entry.exercise.points.rounded()).abs() > 1e-9 => {
            format!("the exercise is now worth {}", entry.exercise.points)
        }
        None => format!("the credit for a {} answer changed", entry.verdict().words()),
    }
}

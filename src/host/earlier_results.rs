//! `--since`: whose marks have moved since an earlier `results.json`, and why.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::disk;
use crate::base::diagnostic::Diagnostic;
use crate::base::encoding::decode;
use crate::base::files::failure;
use crate::course::points::Points;
use crate::grading::changes::Change;
use crate::grading::results::{MarkedAnswer, Results, Student};
use crate::report::json::{Earlier, EarlierAnswer, EarlierStudent};

pub fn changes_since(path: &Path, results: &Results<'_>) -> Result<Vec<Change>, Diagnostic> {
    let earlier = open(path)?;
    let mut unmatched: FxHashMap<&str, &EarlierStudent> =
        earlier.students.iter().map(|student| (student.id.as_str(), student)).collect();
    let mut changes = Vec::new();
    for student in &results.students {
        let before = take_match(student, &mut unmatched);
        let reasons = match before {
            Some(before) => reasons(before, results.entries(student)),
            None => vec!["not in the earlier results".to_owned()],
        };
        if !reasons.is_empty() {
            let before = before.map(|before| before.score);
            changes.push(Change { student: student.id.clone(), before, after: Some(student.score.rounded()), reasons });
        }
    }
    for before in &earlier.students {
        if unmatched.contains_key(before.id.as_str()) {
            let reasons = vec!["no longer in the class".to_owned()];
            changes.push(Change { student: before.id.clone(), before: Some(before.score), after: None, reasons });
        }
    }
    Ok(changes)
}

fn open(path: &Path) -> Result<Earlier, Diagnostic> {
    let text = decode(disk::read(path)?).text;
    let cause = match serde_json::from_str::<Earlier>(&text) {
        Ok(earlier) if earlier.format == 1 => return Ok(earlier),
        Ok(earlier) => format!("its format {} is newer than this version knows", earlier.format),
        Err(error) => error.to_string(),
    };
    Err(failure("use", path, cause).help("--since takes a results.json that `grade` wrote"))
}

fn take_match<'a>(
    student: &Student,
    unmatched: &mut FxHashMap<&str, &'a EarlierStudent>,
) -> Option<&'a EarlierStudent> {
    if let Some(before) = unmatched.remove(student.id.as_str()) {
        return Some(before);
    }
    // A roster that was added since gives a student a new id.
    let platform_id = student.platform_id()?;
    let before = unmatched.get(platform_id.as_str())?;
    if before.platform_id.as_ref() != Some(platform_id) {
        return None;
    }
    unmatched.remove(platform_id.as_str())
}

fn reasons<'a>(student_before: &EarlierStudent, entries: impl Iterator<Item = MarkedAnswer<'a>>) -> Vec<String> {
    let mut unmatched: FxHashMap<(&str, &str), &EarlierAnswer> =
        student_before.answers.iter().map(|answer| (sheet_and_exercise(answer), answer)).collect();
    let mut reasons = Vec::new();
    for entry in entries {
        let before = unmatched.remove(&(entry.sheet.name.as_str(), entry.exercise.id.as_str()));
        let score_before = before.map_or(0.0, |before| before.score);
        if !differs(score_before, entry.score()) {
            continue;
        }
        let cause = match before {
            Some(before) => cause(before, &entry),
            None => "newly graded".to_owned(),
        };
        reasons.push(format!("{}: {score_before} → {}, {cause}", entry.label(), entry.score()));
    }
    for before in &student_before.answers {
        if before.score > 0.0 && unmatched.contains_key(&sheet_and_exercise(before)) {
            reasons.push(format!("{} {}: {} → nothing, no longer graded", before.sheet, before.exercise, before.score));
        }
    }
    reasons
}

fn sheet_and_exercise(answer: &EarlierAnswer) -> (&str, &str) {
    (&answer.sheet, &answer.exercise)
}

fn differs(before: f64, now: Points) -> bool {
    (before - now.rounded()).abs() > 1e-9
}

fn cause(before: &EarlierAnswer, entry: &MarkedAnswer<'_>) -> String {
    if let Some(applied) = entry.applied_override() {
        return match &applied.comment {
            Some(comment) => format!("by an override: {comment}"),
            None => "by an override".to_owned(),
        };
    }
    let verdicts = format!("{} → {}", before.verdict.replace('-', " "), entry.verdict().words());
    if before.applied_override.is_some() {
        "an override no longer applies".to_owned()
    } else if before.submitted.as_deref() != entry.submitted() {
        format!("the answer changed ({verdicts})")
    } else if before.term.as_ref() != Some(&entry.question().statement) {
        format!("the exercise changed ({verdicts})")
    } else if before.verdict != entry.verdict().code() {
        format!("the same answer is judged differently ({verdicts})")
    } else if differs(before.max, entry.exercise.points) {
        format!("the exercise is now worth {}", entry.exercise.points)
    } else {
        format!("the credit for a {} answer changed", entry.verdict().words())
    }
}

//! Leaves out the documents that a later attempt has replaced.

use super::choice::Reading;
use crate::base::text::{join, one_line};
use crate::intake::{Problem, Review};

/// Only the platform's word spares a flag. An answer that was left out of the later attempt is not taken from the earlier.
pub fn without_replaced<'a>(readings: Vec<Reading<'a>>, problems: &mut Vec<Problem>) -> Vec<Reading<'a>> {
    let is_replaced: Vec<bool> = readings.iter().map(|old| readings.iter().any(|new| replaces(new, old))).collect();
    if !is_replaced.contains(&true) {
        return readings;
    }
    let mut current = Vec::new();
    let mut replaced = Vec::new();
    for (reading, is_replaced) in readings.into_iter().zip(is_replaced) {
        if is_replaced { replaced.push(reading) } else { current.push(reading) }
    }
    replaced.retain(|old| !current.iter().any(|new| texts(new) == texts(old)));
    if let Some(graded) = current.first()
        && !replaced.is_empty()
    {
        let review =
            if replaced.iter().any(|old| has_more_than(old, &current)) { Review::IfIncomplete } else { Review::Never };
        problems.push(other_answers(
            review,
            &graded.document.path,
            replaced.iter().map(|old| old.document.path.as_str()),
        ));
    }
    current
}

pub fn other_answers<'a>(review: Review, graded: &str, others: impl Iterator<Item = &'a str>) -> Problem {
    Problem::at(
        review,
        graded,
        format!("this was graded, but there are other answers in {}", join(others.take(5), ", ")),
    )
}

/// Files of two series may have been handed in together, so the order of their attempts says nothing. Nor does a file
/// that may have come only as a supplement, such as source code after an answer file.
fn replaces(new: &Reading<'_>, old: &Reading<'_>) -> bool {
    new.document.attempt > old.document.attempt
        && new.document.series == old.document.series
        && !new.document.is_furniture()
        && (!new.document.is_secondary || old.document.is_secondary)
}

fn texts(reading: &Reading<'_>) -> Vec<(usize, String)> {
    reading.answers.candidates.iter().map(|candidate| (candidate.exercise, one_line(&candidate.text))).collect()
}

/// Whether it answers an exercise that none of the others does.
fn has_more_than(old: &Reading<'_>, others: &[Reading<'_>]) -> bool {
    let mut is_lost = old.answers.answered();
    for candidate in others.iter().flat_map(|other| &other.answers.candidates) {
        is_lost[candidate.exercise] = false;
    }
    is_lost.contains(&true)
}

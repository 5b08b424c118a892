//! Tells the TA of what a student's documents hold besides the answers that were found in them.

use super::results::Student;
use crate::base::text::{clip, join};
use crate::intake::finding::choice::{Chosen, Reading};
use crate::intake::finding::outline::Outline;
use crate::intake::{Problem, Review};

/// To be called before the answers to the sheet are added to the student's.
pub fn note_what_may_be_unread(student: &mut Student, chosen: &Chosen<'_>, sheet: &Outline) {
    let first_index = student.answers.len();
    let is_complete = chosen.found.iter().all(Option::is_some);
    for (index, reading) in chosen.readings.iter().enumerate() {
        let mut report = |review: Review, message: String| {
            student.problems.push(Problem::at(review, &reading.document.path, message));
        };
        let is_beside_the_work = index > 0 && reading.document.is_furniture();
        if is_beside_the_work {
            continue;
        }
        if let Some(message) = strays(reading, sheet) {
            report(Review::IfIncomplete, message);
        } else if !is_complete && let Some(message) = where_more_may_be(reading) {
            report(Review::IfIncomplete, message);
        }
        for exercise in &reading.answers.entangled {
            // Where another file's answer was graded, the choice has weighed this one against it.
            if chosen.found[*exercise].as_ref().is_some_and(|found| found.reading != index) {
                continue;
            }
            let message =
                format!("the answer to {} could not be told from its question for sure", sheet.ids[*exercise]);
            report(Review::UnlessCorrect(first_index + exercise), message);
        }
        for (exercise, review) in pictures(chosen, index, first_index) {
            match exercise {
                Some(exercise) => {
                    report(
                        review,
                        format!("the answer to {} goes on in a picture, which needs a person", sheet.ids[exercise]),
                    );
                }
                None => report(review, "this holds pictures, which need a person".to_owned()),
            }
        }
    }
}

fn strays(Reading { document, answers, .. }: &Reading<'_>, sheet: &Outline) -> Option<String> {
    if answers.strays.is_empty() {
        return None;
    }
    let mut places = Vec::new();
    for stray in answers.strays.iter().take(5) {
        places.push(format!("`{}` on line {}", clip(&stray.id, 24), document.file_line(stray.line)));
    }
    Some(format!(
        "not graded, because {} has no such id, or it does not start its line with a `:` after it: {}",
        sheet.name,
        join(places, ", ")
    ))
}

fn where_more_may_be(Reading { document, answers, .. }: &Reading<'_>) -> Option<String> {
    if document.is_guessed {
        return Some("not every answer was found, and some of this file may not have been read".to_owned());
    }
    let line = document.file_line(answers.loose_line?);
    Some(format!("not every answer was found, and line {line} speaks of a type or a term, but was taken for no answer"))
}

/// For the pictures of one reading: the exercise in whose answer each stands, and when it needs a person.
fn pictures(chosen: &Chosen<'_>, reading: usize, first_index: usize) -> Vec<(Option<usize>, Review)> {
    let picture_lines = &chosen.readings[reading].document.picture_lines;
    let mut pictures = Vec::new();
    if picture_lines.is_empty() {
        return pictures;
    }
    let mut starts = Vec::new();
    for (exercise, found) in chosen.found.iter().enumerate() {
        if let Some(found) = found
            && found.reading == reading
        {
            starts.push((found.line, exercise));
        }
    }
    starts.sort_unstable();
    for line in picture_lines {
        let answers_above = &starts[..starts.partition_point(|(start, _)| start <= line)];
        pictures.push(match answers_above.last() {
            // What is left of the line may be right, and the whole wrong.
            Some((start, exercise)) if start == line => (Some(*exercise), Review::Always),
            Some((_, exercise)) if answers_above.len() < starts.len() => {
                (Some(*exercise), Review::UnlessCorrect(first_index + exercise))
            }
            None if !starts.is_empty() => (None, Review::IfIncomplete),
            // Pictures at the end may be the rest of any answer.
            _ => (None, Review::UnlessAllCorrect),
        });
    }
    pictures.dedup();
    pictures
}

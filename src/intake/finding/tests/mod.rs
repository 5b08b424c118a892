//! Tables of files and what is found in them.

mod choice;
mod evidence;
mod ids;
mod remarks;

use super::choice::Matters;
use super::outline::Outline;
use super::selection::{Occasion, PickedBy, Sheets, find_answers};
use crate::intake::Review;
use crate::intake::hand_in::HandIn;
use crate::testing::courses::course;

const HASKELL: &str = r#"
language.dialect = "haskell"
exercise = [
    { id = "1a", term = "[True]" },
    { id = "1b", term = "('p', '0')" },
    { id = "2", term = "twice f x = f (f x)" },
    { id = "3", term = "swap (x, y) = (y, x)" },
    { id = "4", ask = "inhabit", type = "a -> b -> a" },
]"#;

fn outline_of(sheet: &str) -> Outline {
    Outline::of_sheet(&course(&[("grader.toml", ""), ("exercises/hw1.toml", sheet)]).sheets[0])
}

/// Each answer as `id evidence [text]`, with `?` if it is flagged unless correct and `!` if always. A last `!` says
/// that the hand-in as a whole is flagged.
fn found_in(sheet: &str, files: &[(&str, &str)]) -> String {
    let outlines = [outline_of(sheet)];
    let mut documents = Vec::new();
    for (name, text) in files {
        documents.extend(HandIn::from_bytes(name, text.as_bytes()).documents);
    }
    let mut problems = Vec::new();
    let sheets = Sheets { all: &outlines, graded: &[0], picked_by: PickedBy::Teacher };
    let chosen = find_answers(&documents, &sheets, Occasion::Class, &mut problems).remove(0);
    let mut printed = Vec::new();
    for (id, found) in outlines[0].ids.iter().zip(chosen.iter().flat_map(|chosen| &chosen.found)) {
        let Some(found) = found else { continue };
        let flag = match found.doubt.as_ref().map(|doubt| doubt.matters) {
            Some(Matters::Always) => "!",
            Some(Matters::UnlessCorrect) => "?",
            None => "",
        };
        printed.push(format!("{id} {} [{}]{flag}", found.found_by.code(), found.text));
    }
    if problems.iter().any(|problem| problem.review == Review::Always) {
        printed.push("!".to_owned());
    }
    printed.join(", ")
}

#[track_caller]
fn check(name: &str, text: &str, expected: &str) {
    assert_eq!(found_in(HASKELL, &[(name, text)]), expected);
}

//! The whole way from texts to feedback, with no file.

use super::marks::Uncached;
use super::results::Results;
use super::student::{Identity, Marker};
use crate::feedback::{FeedbackLevel, Line};
use crate::intake::finding::outline::Outline;
use crate::intake::finding::selection::{Occasion, PickedBy, Sheets};
use crate::intake::hand_in::HandIn;
use crate::testing::courses::course;

const SHEET: &str = r"
exercise = [
    { id = '1a', term = '\x. x' },
    { id = '1b', term = '\x y. x', points = 2, hint = 'Is y used?' },
    { id = '2', term = '\x. x x' },
    { id = '3', term = '\f x. f x' },
]";

const OVERRIDES: &str =
    "override = [{ sheet = 'hw1', exercise = 3, student = 'ada', points = 1, comment = 'On paper.' }]";

#[test]
fn a_hand_in_is_marked_and_worded_in_memory() {
    let course = course(&[
        ("grader.toml", "credit = { too-specific = 0.25 }"),
        ("exercises/hw1.toml", SHEET),
        ("overrides.toml", OVERRIDES),
    ]);
    let page = b"<p>1. a) p &rarr; p</p><p>1b: p -&gt; p -&gt; p</p><p>2: untypable</p>";
    let hand_in = HandIn::from_bytes("hw1.html", page);

    let outlines = [Outline::of_sheet(&course.sheets[0])];
    let sheets = Sheets { all: &outlines, graded: &[0], picked_by: PickedBy::Teacher };
    let identity = Identity { id: "ada".to_owned(), ..Identity::default() };
    let student = Marker::new(&course, sheets, Occasion::SelfCheck).mark(identity, hand_in, &mut Uncached);
    let results = Results::new(&course, vec![0], vec![student]);

    let student = &results.students[0];
    let mut printed = Vec::new();
    for entry in results.entries(student) {
        printed.push(format!("{}: {}, {}", entry.label(), entry.verdict().words(), entry.score()));
        for line in entry.feedback(FeedbackLevel::Hint) {
            if let Line::Said(sentence) = line {
                printed.push(format!("  {sentence}"));
            }
        }
    }
    let expected = [
        "hw1 1a: correct, 1",
        "hw1 1b: too specific, 0.5",
        "  The term has this type, but also a more general one. Keep only what the term forces.",
        "  Hint: Is y used?",
        "hw1 2: correct, 1",
        "hw1 3: missing, 1",
        "  Overridden from 0 to 1. On paper.",
    ];
    assert_eq!(printed, expected);
    assert_eq!(student.score.to_string(), "3.5");
    assert!(!student.needs_review);
}

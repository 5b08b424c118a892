//! What a student is told does not depend on who was graded before them, although the class shares a cache.

use proptest::prelude::*;
use proptest::sample::select;

use crate::base::limits::STUDENT_FILES;
use crate::base::zipping::Zip;
use crate::course::Course;
use crate::feedback::FeedbackLevel;
use crate::host::class::bundle::{Bundle, Location, Part};
use crate::host::grading::{Request, grade_class};
use crate::host::threads::Workers;
use crate::intake::formats::archive::{Archive, ZippedFile};
use crate::report::classroom50::Job;
use crate::report::{Report, json};
use crate::testing::check_property;
use crate::testing::courses::course;

const SHEET: &str = r"
exercise = [
    { id = 1, term = '\x. x' },
    { id = 2, term = '\x y -> x', language = { dialect = 'haskell' } },
    { id = 3, term = 'fun (x, y) -> x', language = { dialect = 'ocaml' } },
]";

/// Right, wrong and broken types, with a space between any two tokens.
const TYPES: [&str; 9] =
    ["A -> A", "A -> B -> A", "( A -> A )", "A -> A -> A", "A * B -> A", "A ->", "( A -> A", "A - > A", "untypable"];
const VARIABLES: [[&str; 2]; 6] = [["a", "b"], ["b", "a"], ["'a", "'b"], ["a", "'a"], ["α", "β"], ["t1", "x"]];
const SPACES: [&str; 3] = [" ", "", "   "];
const WRAPPERS: [[&str; 2]; 7] =
    [["", ""], ["**", "**"], ["* *", "* *"], ["`", "`"], ["", "."], ["$", "$"], ["", " (* sure *)"]];

#[test]
fn results_do_not_depend_on_the_order_of_the_students() {
    let course = example_course();
    let class = proptest::collection::vec(answer(), 2..12).prop_map(with_ids);
    let two_orders = class.prop_flat_map(|class| (Just(class.clone()), Just(class).prop_shuffle()));
    check_property(200, two_orders, |(class, shuffled)| {
        prop_assert_eq!(results(&course, &class), results(&course, &shuffled));
        Ok(())
    });
}

#[test]
fn stars_that_are_apart_are_not_taken_for_a_classmates_bold() {
    let course = example_course();
    let mut class = with_ids(vec!["**a -> a**".to_owned(), "* *a -> a* *".to_owned()]);
    let bold_first = results(&course, &class);
    class.reverse();
    assert_eq!(results(&course, &class), bold_first);
}

#[derive(Clone, Debug)]
struct Student {
    id: String,
    /// They give it to every exercise.
    answer: String,
}

fn example_course() -> Course {
    course(&[("grader.toml", "credit = { too-specific = 0.5 }"), ("exercises/hw1.toml", SHEET)])
}

fn answer() -> impl Strategy<Value = String> {
    let spelt = (select(&TYPES[..]), select(&VARIABLES[..]), select(&SPACES[..]), select(&WRAPPERS[..]));
    let spelt = spelt.prop_map(|(ty, [first, second], space, [opening, closing])| {
        let ty = ty.replace('A', first).replace('B', second).replace(' ', space);
        format!("{opening}{ty}{closing}")
    });
    // These two differ only in their spaces, but one is bold and the other cannot be read.
    prop_oneof![8 => spelt, 1 => Just("**a -> a**".to_owned()), 1 => Just("* *a -> a* *".to_owned())]
}

fn with_ids(answers: Vec<String>) -> Vec<Student> {
    answers.into_iter().enumerate().map(|(index, answer)| Student { id: format!("s{index}"), answer }).collect()
}

/// The JSON of the class, with every message, when it is graded in this order.
fn results(course: &Course, class: &[Student]) -> String {
    let bundles = class.iter().map(bundle).collect();
    let results = grade_class(course, bundles, &Request::new(&Workers::ThisThread)).unwrap();
    assert!(results.students.iter().all(|student| student.has_answers()));
    let report = Report {
        results: &results,
        level: FeedbackLevel::Full,
        colour: false,
        is_check: false,
        base: "",
        changes: None,
        job: &Job::default(),
    };
    let mut json = Vec::new();
    json::render(&report, &mut json).unwrap();
    String::from_utf8(json).unwrap()
}

fn bundle(Student { id, answer }: &Student) -> Bundle {
    let mut zip = Zip::new();
    zip.add("hw1.txt", format!("1: {answer}\n2: {answer}\n3: {answer}\n").as_bytes(), false).unwrap();
    let archive = Archive::open(zip.finish().unwrap(), STUDENT_FILES).unwrap();
    let part = Part::new(format!("{id}/hw1.txt"), Location::ZippedFile(ZippedFile { archive, index: 0 }));
    Bundle { id: id.clone(), parts: vec![part], ..Bundle::default() }
}

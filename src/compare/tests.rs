//! In every case the submitted text comes first, and then the reference.

use super::constraint_sets::{are_same, essential};
use super::diff::{Marked, diff};
use super::{Comparer, Relation};
use crate::base::Name;
use crate::base::limits::Budget;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::{Equation, Type};
use crate::testing::language;

fn names(text: &str) -> Vec<Name> {
    text.split_whitespace().map(Name::from).collect()
}

#[track_caller]
fn check_relation(dialect: &str, submitted: &str, reference: &str, expected: &str) {
    check_relation_with_rigid(dialect, "", submitted, reference, expected);
}

#[track_caller]
fn check_relation_with_rigid(dialect: &str, rigid: &str, submitted: &str, reference: &str, expected: &str) {
    let language = language(dialect);
    let comparer = Comparer { language: &language, rigid: &names(rigid) };
    let submitted = language.read_scheme(submitted).unwrap();
    let relation = comparer.relate(&submitted, &language.read_scheme(reference).unwrap());
    let mut printed = match &relation {
        Relation::Same => "same".to_owned(),
        Relation::TooSpecific(by) => format!("too specific {}", language.notation.substitution(&by.essential())),
        Relation::TooGeneral(by) => format!("too general {}", language.notation.substitution(&by.essential())),
        Relation::Unrelated => "unrelated".to_owned(),
    };
    if relation.is_vague(&submitted.body) {
        printed.push_str(", vague");
    }
    assert_eq!(printed, expected);
}

#[track_caller]
fn check_canonical(dialect: &str, scheme: &str, expected: &str) {
    let language = language(dialect);
    let canonical = Comparer::new(&language).canonical(&language.read_scheme(scheme).unwrap());
    assert_eq!(language.notation.scheme(&canonical), expected);
}

/// The submitted type and the renamed reference are written with `⟦⟧` around what should be marked.
#[track_caller]
fn check_diff(dialect: &str, submitted: &str, reference: &str, expected_reference: &str) {
    let language = language(dialect);
    let submitted_scheme = language.read_scheme(&submitted.replace(['⟦', '⟧'], "")).unwrap();
    let reference = language.read_scheme(reference).unwrap();
    let renaming = Comparer::new(&language).renaming_into(&submitted_scheme, &reference);
    let difference = diff(&submitted_scheme, &reference.map(|ty| renaming.apply(ty)), &language.notation);
    assert_eq!([with_marks(&difference.submitted), with_marks(&difference.reference)], [submitted, expected_reference]);
}

fn with_marks(marked: &Marked) -> String {
    let mut text = marked.text.clone();
    for mark in marked.marks.iter().rev() {
        text.insert(mark.end, '⟧');
        text.insert(mark.start, '⟦');
    }
    text
}

/// Reads `τ | equations`.
fn constrained(text: &str) -> (Type, Vec<Equation>) {
    let language = language("hm");
    let (ty, equations) = text.split_once('|').unwrap();
    (language.read_scheme(ty).unwrap().body, language.type_parser(equations).all(TypeParser::equations).unwrap())
}

fn are_same_sets(fixed: &str, submitted: &str, reference: &str) -> bool {
    let (submitted_type, submitted_equations) = constrained(submitted);
    let (reference_type, reference_equations) = constrained(reference);
    let submitted = (&submitted_type, &submitted_equations[..]);
    let reference = (&reference_type, &reference_equations[..]);
    are_same(submitted, reference, &names(fixed), &mut Budget::default()).unwrap()
}

#[test]
fn a_renaming_is_one_to_one() {
    check_relation("hm", "q -> p -> q", "a -> b -> a", "same");
    check_relation("hm", "b -> a", "a -> b", "same");
    check_relation("hm", "p -> p", "a -> b", "too specific {a := p, b := p}");
    check_relation("hm", "p -> q", "a -> a", "too general {p := a, q := a}");
}

#[test]
fn instances() {
    check_relation("hm", "[Int] -> Int", "[a] -> a", "too specific {a := Int}");
    check_relation("hm", "[a] -> [a]", "a -> a", "too specific {a := [a]}");
    check_relation("hm", "p -> Bool", "Int -> Bool", "too general {p := Int}");
    check_relation("hm", "p -> q", "[a] -> a", "too general {p := [a], q := a}, vague");
    check_relation("hm", "p", "Int", "too general {p := Int}, vague");
    check_relation("hm", "Int -> p", "a -> Bool", "unrelated");
    check_relation("hm", "p -> q -> q", "a -> b -> a", "unrelated");
    check_relation("hm", "(p, q)", "(a, b, c)", "unrelated");
}

#[test]
fn sorts_limit_what_a_variable_stands_for() {
    check_relation("sml", "''p -> bool", "''a -> bool", "same");
    check_relation("sml", "'p -> bool", "''a -> bool", "too general {'p := ''a}");
    check_relation("sml", "int list -> bool", "''a -> bool", "too specific {''a := int list}");
    check_relation("sml", "'p list -> bool", "''a -> bool", "unrelated");
    check_relation("sml", "(int -> int) -> bool", "''a -> bool", "unrelated");
    check_relation("ocaml", "'_p list", "'_weak1 list", "same");
    check_relation("ocaml", "'p list", "'_weak1 list", "too general {'p := '_weak1}");
    check_relation("ocaml", "int list", "'_weak1 list", "too specific {'_weak1 := int}");
}

#[test]
fn classes() {
    check_relation("haskell", "(Show q, Eq p) => p -> q", "(Eq a, Show b) => a -> b", "same");
    check_relation("haskell", "(Eq a, Ord a) => a", "Ord a => a", "same");
    check_relation("haskell", "Eq [a] => a", "Eq a => a", "same");
    check_relation("haskell", "Ord a => [a]", "Eq a => [a]", "too specific {}");
    check_relation("haskell", "[a]", "Eq a => [a]", "too general {}");
    check_relation("haskell", "[Int]", "Eq a => [a]", "too specific {a := Int}");
    check_relation("haskell", "[Int -> Int]", "Eq a => [a]", "unrelated");
    check_relation("haskell", "Show a => [a]", "Eq a => [a]", "unrelated");
    check_relation("haskell", "Either e a", "Functor f => f a", "too specific {f := Either e}");
}

#[test]
fn rigid_variables_are_shared() {
    check_relation_with_rigid("hm", "r", "r -> p", "r -> a", "same");
    check_relation_with_rigid("hm", "r", "p -> p", "r -> r", "too general {p := r}");
    check_relation_with_rigid("hm", "r", "Int", "r", "unrelated");
    check_relation_with_rigid("hm", "r s", "s -> r", "r -> s", "unrelated");
}

#[test]
fn canonical_names() {
    check_canonical("lambda", "q -> p -> q", "X1 → X2 → X1");
    check_canonical("sml", "'q -> ''p", "'a -> ''b");
    check_canonical("haskell", "(Ord q, Eq q, Eq p) => p -> q", "(Eq a, Ord b) => a -> b");
}

#[test]
fn diffs_mark_only_what_differs() {
    check_diff("hm", "q -> p", "a -> b", "q -> p");
    check_diff("hm", "p -> ⟦Int⟧", "a -> Bool", "p -> ⟦Bool⟧");
    check_diff("hm", "p -> q -> ⟦q⟧", "a -> b -> a", "p -> q -> ⟦p⟧");
    check_diff("hm", "⟦[p]⟧ -> Int", "a -> Int", "⟦p⟧ -> Int");
    check_diff("hm", "Bool -> Bool", "Int -> Bool -> Bool", "⟦Int ->⟧ Bool -> Bool");
    check_diff("haskell", "⟦Ord p⟧ => p", "Eq a => a", "⟦Eq p⟧ => p");
}

#[test]
fn new_variables_in_a_diff_follow_the_submitted_style() {
    check_diff("hm", "α -> ⟦α⟧", "a -> b", "α -> ⟦β⟧");
    check_diff("hm", "X1 -> ⟦X1⟧", "a -> b", "X1 -> ⟦X2⟧");
    check_diff("ocaml", "⟦'a⟧ list", "'_weak1 list", "⟦'_weak1⟧ list");
}

#[test]
fn constraint_sets_ignore_order_sides_repeats_and_names() {
    assert!(are_same_sets("", "p | q = Int, p = [q]", "a | [b] = a, b = Int"));
    assert!(are_same_sets("", "p | p = Int, Int = p, q = q", "a | a = Int"));
    assert!(are_same_sets("", "Int | p = q, q = r, r = s", "Int | c = a, b = d, a = b"));
    assert!(are_same_sets("r", "p | p = [r]", "a | a = [r]"));
}

#[test]
fn constraint_sets_need_one_renaming_for_everything() {
    assert!(!are_same_sets("", "p | p = Int", "a | a = Int, b = Int"));
    assert!(!are_same_sets("", "q | p = [q]", "a | a = [b]"));
    assert!(!are_same_sets("", "p | p = q -> q", "a | a = b -> c"));
    assert!(!are_same_sets("", "Int | p = q, q = r, r = s", "Int | a = b, a = c, a = d"));
    assert!(!are_same_sets("r", "p | p = [q]", "a | a = [r]"));
}

#[test]
fn essential_equations_say_something_once() {
    let (_, equations) = constrained("p | Int = p, q = q, p = Int");
    assert_eq!(language("hm").notation.equations(&essential(&equations)), "{p = Int}");
}

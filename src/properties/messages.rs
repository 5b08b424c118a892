//! Every "`e` has type τ" in a message agrees with inference on that subterm.

use std::cell::Cell;
use std::sync::Arc;

use proptest::prelude::*;

use crate::base::diagnostic::{Diagnostics, Text};
use crate::compare::Comparer;
use crate::feedback::assessment::Assessment;
use crate::feedback::principal_type::{NotPrincipal, TypedTerm};
use crate::feedback::{self, FeedbackLevel, Line, Written};
use crate::infer::TypingProblem;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::syntax::types::{Context, Scheme, Type};
use crate::testing::terms::any_term;
use crate::testing::types::any_type;
use crate::testing::{TEACHING_DIALECTS, check_property, language};

const HASKELL_PARTS: &[&str] = &[
    "map", "flip", "foldr", "(.)", "(==)", "(+)", "show", "length", "fst", "not", "zip", "sum", "'p'", "1", "[]",
    "True",
];

/// A dialect, a term that may have no type, and an answer that is most likely wrong.
fn teaching_exercise() -> impl Strategy<Value = (&'static str, String, Type)> {
    proptest::sample::select(&TEACHING_DIALECTS[..]).prop_flat_map(|dialect| {
        let application = (any_term(dialect, true), any_term(dialect, false));
        let term = prop_oneof![
            3 => any_term(dialect, true),
            1 => application.prop_map(|(function, argument)| format!("{function} {argument}")),
        ];
        (Just(dialect), term, any_type(&language(dialect), 3))
    })
}

fn haskell_exercise() -> impl Strategy<Value = (&'static str, String, Type)> {
    let leaf = proptest::sample::select(HASKELL_PARTS).prop_map(str::to_owned);
    let term = leaf.prop_recursive(3, 6, 2, |part| {
        prop_oneof![
            4 => (part.clone(), part.clone()).prop_map(|(function, argument)| format!("({function} {argument})")),
            1 => (part.clone(), part.clone()).prop_map(|(left, right)| format!("({left}, {right})")),
            1 => part.prop_map(|element| format!("[{element}]")),
        ]
    });
    (Just("haskell"), term, any_type(&language("haskell"), 3))
}

#[test]
fn has_type_is_true_in_the_teaching_dialects() {
    check_statements(teaching_exercise());
}

#[test]
fn has_type_is_true_with_class_constraints() {
    check_statements(haskell_exercise());
}

fn check_statements(exercises: impl Strategy<Value = (&'static str, String, Type)>) {
    let checked = Cell::new(0);
    check_property(1500, exercises, |(dialect, term, answer)| {
        let language = language(dialect);
        for sentence in sentences(&language, &term, &answer, FeedbackLevel::Full) {
            for (subterm, ty) in statements(&sentence) {
                prop_assert!(is_true(&language, subterm, ty, term.contains("let")), "{sentence}");
                checked.set(checked.get() + 1);
            }
        }
        Ok(())
    });
    assert!(checked.get() > 500, "only {} statements were checked", checked.get());
}

#[test]
fn hints_show_no_type() {
    check_property(500, prop_oneof![teaching_exercise(), haskell_exercise()], |(dialect, term, answer)| {
        for sentence in sentences(&language(dialect), &term, &answer, FeedbackLevel::Hint) {
            let outside_quotes: String = sentence.split('`').step_by(2).collect();
            let is_prose = outside_quotes.chars().all(|c| c.is_ascii_alphabetic() || " .,".contains(c));
            prop_assert!(is_prose && !sentence.contains("has type") && !sentence.contains("of type"), "{sentence}");
        }
        Ok(())
    });
}

/// What is said about the answer, which is nothing if it happens to be right.
fn sentences(language: &Arc<Language>, term: &str, answer: &Type, level: FeedbackLevel) -> Vec<String> {
    let given =
        GivenTerm::read(language, &Text::standalone("term", term), &[], false, &Diagnostics::default()).unwrap();
    let reference = given.problem().infer().map(|inferred| inferred.scheme);
    if reference.as_ref().is_ok_and(|principal| Comparer::new(language).same(principal, &answer.clone().into())) {
        return Vec::new();
    }
    let assessment = Assessment::wrong(NotPrincipal(Arc::new(TypedTerm { given, rigid: Vec::new(), reference })));
    let mut sentences = Vec::new();
    let written = Written { text: &language.notation.ty(answer), file_lines: &[] };
    for line in feedback::word(&assessment, written, "", level, language) {
        if let Line::Said(sentence) = line {
            sentences.push(sentence);
        }
    }
    sentences
}

/// Each subterm and type of which the sentence says "has type", unless one of them has been cut short.
fn statements(sentence: &str) -> Vec<(&str, &str)> {
    let mut statements = Vec::new();
    for (at, marker) in sentence.match_indices("` has type ") {
        let subterm = sentence[..at].rsplit('`').next().unwrap();
        let rest = &sentence[at + marker.len()..];
        let ty = rest.split(", but ").next().unwrap().split('.').next().unwrap();
        if !subterm.contains('…') && !ty.contains('…') {
            statements.push((subterm, ty));
        }
    }
    statements
}

/// A closed subterm has just that type. An open one has it as an instance, where its free names are unknown.
fn is_true(language: &Arc<Language>, subterm: &str, ty: &str, may_be_polymorphic: bool) -> bool {
    let (_, term) = language.read_term(subterm).unwrap();
    let stated = language.read_scheme(ty).unwrap();
    let mut context = Context::default();
    for free in term.free_names() {
        if !language.defines(free.name) {
            let unknown = Scheme::from(Type::variable(free.name.clone()));
            context.assume(free.name.clone(), if may_be_polymorphic { unknown.closed() } else { unknown });
        }
    }
    let is_open = !context.is_empty();
    let problem = TypingProblem { context: &context, is_open, ..TypingProblem::new(language, &term) };
    let Ok(inferred) = problem.infer() else { return false };
    let comparer = Comparer::new(language);
    if is_open {
        comparer.instance(&inferred.scheme, &stated).is_some()
    } else {
        comparer.same(&inferred.scheme, &stated)
    }
}

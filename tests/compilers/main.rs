//! Agreement with the real compilers. These tests need `ocaml`, `poly` and `ghci`, so they run only when asked for:
//!
//!     TERMS=10000 SEED=1 cargo test --release --test compilers -- --ignored --nocapture
//!
//! A compiler's answers are handed in as a student's, and each must be marked correct.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, clippy::disallowed_macros)]

mod terms;
mod toplevels;

use std::fmt::Write;

use serde_json::Value;

use toplevels::Toplevel;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// The answers that are not marked correct, each with the term and both types.
fn disagreements(dialect: &str, cases: &[(&String, &String)]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let (mut sheet, mut answers) = (String::new(), String::new());
    for (id, (term, answer)) in cases.iter().enumerate() {
        writeln!(sheet, "[[exercise]]\nid = {id}\nterm = {}", toml::Value::from(term.as_str())).unwrap();
        writeln!(answers, "{id}: {answer}").unwrap();
    }
    let config = format!("language.dialect = '{dialect}'");
    for (path, text) in [("grader.toml", config), ("exercises/s.toml", sheet), ("class/compiler/s.txt", answers)] {
        std::fs::create_dir_all(folder.path().join(path).parent().unwrap()).unwrap();
        std::fs::write(folder.path().join(path), text).unwrap();
    }
    let course = typegrade::Course::load(folder.path().join("grader.toml")).unwrap_or_else(|error| panic!("{error}"));
    let results: Value = serde_json::from_str(&course.grade(folder.path().join("class")).unwrap()).unwrap();
    let marked = results["students"][0]["answers"].as_array().unwrap();
    assert_eq!(marked.len(), cases.len());
    let text = |answer: &Value, key: &str| answer[key].as_str().unwrap_or("").to_owned();
    let wrong = marked.iter().filter(|answer| answer["verdict"] != "correct");
    wrong
        .map(|one| {
            format!("{}\n  theirs: {}\n  ours:   {}", text(one, "term"), text(one, "submitted"), text(one, "expected"))
        })
        .collect()
}

fn agree_on_random_terms(toplevel: &Toplevel) {
    let terms = terms::random(toplevel.dialect, setting("TERMS", 600) as usize, setting("SEED", 1));
    let answers = toplevel.types_of(&terms);
    let (known, cases): (Vec<_>, Vec<_>) =
        terms.iter().zip(&answers).partition(|(_, answer)| (toplevel.differs_on_purpose)(answer));
    let untypable = answers.iter().filter(|answer| answer.starts_with("untypable")).count();
    let found = disagreements(toplevel.dialect, &cases);
    println!(
        "{}: {} terms, {untypable} untypable, {} documented differences, {} others",
        toplevel.dialect,
        terms.len(),
        known.len(),
        found.len()
    );
    assert!(untypable * 10 > terms.len() && untypable * 2 < terms.len(), "the terms should be of both kinds");
    assert!(known.len() * 10 < terms.len(), "the documented differences should be rare");
    assert!(found.is_empty(), "{}", found[..found.len().min(25)].join("\n"));
}

/// The name and type of each constant in a dialect's file.
fn library(dialect: &str) -> Vec<(String, String)> {
    let file: toml::Table =
        std::fs::read_to_string(format!("src/language/dialects/{dialect}.toml")).unwrap().parse().unwrap();
    let entries = file["language"]["constants"]
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| entry.as_str().unwrap().split_once(" : ").unwrap());
    entries.map(|(name, ty)| (name.to_owned(), ty.to_owned())).collect()
}

fn agree_on_the_library(toplevel: &Toplevel) {
    let as_term = |(name, _): (String, String)| match (
        toplevel.dialect,
        name.strip_prefix('(').and_then(|name| name.strip_suffix(')')),
    ) {
        ("sml", Some(operator)) => format!("op {operator}"),
        ("ocaml", Some(operator)) => format!("( {operator} )"),
        _ => name,
    };
    let terms: Vec<String> = library(toplevel.dialect).into_iter().map(as_term).collect();
    let answers = toplevel.types_of(&terms);
    println!("{}: {} library names", toplevel.dialect, terms.len());
    assert!(terms.len() > 100);
    assert_eq!(disagreements(toplevel.dialect, &terms.iter().zip(&answers).collect::<Vec<_>>()).join("\n"), "");
}

#[test]
#[ignore = "needs ocaml"]
fn ocaml() {
    agree_on_the_library(&toplevels::OCAML);
    agree_on_random_terms(&toplevels::OCAML);
}

#[test]
#[ignore = "needs poly"]
fn sml() {
    agree_on_the_library(&toplevels::POLY);
    agree_on_random_terms(&toplevels::POLY);
}

#[test]
#[ignore = "needs ghci"]
fn haskell() {
    agree_on_the_library(&toplevels::GHCI);
    agree_on_random_terms(&toplevels::GHCI);
}

#[test]
#[ignore = "needs ghci"]
fn haskell98_types_are_instances_of_the_real_ones() {
    let terms: Vec<String> = library("haskell98").iter().map(|(name, ty)| format!("({name} :: {ty})")).collect();
    let answers = toplevels::GHCI.types_of(&terms);
    assert!(answers.iter().all(|answer| !answer.starts_with("untypable")), "{answers:?}");
    assert_eq!(disagreements("haskell98", &terms.iter().zip(&answers).collect::<Vec<_>>()).join("\n"), "");
}

//! The example course, and what the README and the docs say about it.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use crate::support::{Scratch, run};

fn results() -> Value {
    serde_json::from_str(&run(&["submissions-example", "--format", "json"]).out).unwrap()
}

#[test]
fn the_students_earn_every_verdict() {
    let results = results();
    let answers =
        results["students"].as_array().unwrap().iter().flat_map(|student| student["answers"].as_array().unwrap());
    let verdicts: BTreeSet<&str> = answers.map(|answer| answer["verdict"].as_str().unwrap()).collect();
    assert_eq!(
        Vec::from_iter(verdicts),
        ["correct", "missing", "partial", "too-general", "too-specific", "unreadable", "wrong"]
    );
}

#[test]
fn every_kind_of_reference_as_printed_earns_full_marks() {
    let sheets: String = std::fs::read_dir("exercises")
        .unwrap()
        .map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap())
        .collect();
    for kind in [
        "judgment",
        "unify",
        "steps",
        "rectify",
        "constraints",
        "solution",
        "substitute",
        "inference",
        "inhabit",
        "derivation",
    ] {
        assert!(sheets.contains(&format!("ask = \"{kind}\"")), "the example course lacks {kind}");
    }
    let scratch = Scratch::empty();
    let mut files = std::collections::BTreeMap::<String, String>::new();
    for answer in results()["students"][0]["answers"].as_array().unwrap() {
        let [sheet, id, expected] = ["sheet", "exercise", "expected"].map(|key| answer[key].as_str().unwrap());
        *files.entry(format!("{sheet}.txt")).or_default() += &format!("{id}: {}\n", expected.replace('\n', "\n    "));
    }
    for (name, text) in &files {
        scratch.put(name, text);
    }
    let checked = run(&["check", scratch.path("").to_str().unwrap(), "--config", "grader.toml"]);
    assert_eq!(checked.status, 0, "{}", checked.out);
}

fn pages() -> impl Iterator<Item = String> {
    let docs = std::fs::read_dir("docs")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    docs.chain([Path::new("README.md").to_owned()]).map(|path| std::fs::read_to_string(path).unwrap().replace('\r', ""))
}

fn blocks(page: &str, fence: &str) -> Vec<String> {
    page.split(fence).skip(1).map(|rest| rest.split("```").next().unwrap().to_owned()).collect()
}

/// In a `console` block each `$ grade …` is run, and must print the lines below it. A line `...` skips any.
#[test]
fn the_commands_in_the_docs_print_what_they_show() {
    let sessions: Vec<String> = pages().flat_map(|page| blocks(&page, "```console\n")).collect();
    assert!(sessions.len() >= 2);
    for example in sessions.iter().flat_map(|session| session.split("$ grade ").skip(1)) {
        let (call, shown) = example.split_once('\n').unwrap();
        let words = call
            .split('\'')
            .enumerate()
            .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() });
        let printed = run(&words.collect::<Vec<_>>());
        let mut rest = printed.out.as_str();
        for (index, piece) in shown.split("...\n").enumerate() {
            let at = rest
                .find(piece)
                .filter(|at| index > 0 || *at == 0)
                .unwrap_or_else(|| panic!("grade {call}\nshown:\n{piece}\nprinted:\n{rest}"));
            rest = &rest[at + piece.len()..];
        }
        assert!(rest.is_empty() || shown.ends_with("...\n"), "grade {call} also printed:\n{rest}");
    }
}

#[test]
fn the_sheets_in_the_docs_have_no_errors() {
    let sheets: Vec<String> =
        pages().flat_map(|page| blocks(&page, "```toml\n")).filter(|block| block.contains("[[exercise]]")).collect();
    assert!(sheets.len() > 10);
    for sheet in sheets {
        let run = Scratch::with_sheet(&sheet).run(&["lint"]);
        assert_eq!(run.status, 0, "{}", run.err);
    }
}

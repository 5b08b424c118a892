//! The two promises: programs written against a release keep working, and files stored with it still open.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{Scratch, assert_has, run_in};

fn course() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/format-1")
}

fn stored(name: &str) -> String {
    std::fs::read_to_string(course().join(name)).unwrap()
}

/// Every stored field must still be there with its value. New fields may appear, and prose may be reworded.
fn assert_keeps(stored: &Value, now: &Value, path: &str) {
    match stored {
        Value::Object(fields) => {
            for (name, value) in fields {
                let found = now.get(name).unwrap_or_else(|| panic!("{path}.{name} is gone"));
                assert_keeps(value, found, &format!("{path}.{name}"));
            }
        }
        Value::Array(items) => {
            assert_eq!(items.len(), now.as_array().unwrap().len(), "{path}");
            for (index, item) in items.iter().enumerate() {
                assert_keeps(item, &now[index], &format!("{path}[{index}]"));
            }
        }
        Value::String(_) if path.ends_with(".message") => assert!(now.is_string(), "{path}"),
        _ => assert_eq!(stored, now, "{path}"),
    }
}

#[test]
fn the_course_and_its_overrides_give_the_stored_results() {
    let run = run_in(&course(), &["--roster", "roster.csv", "--format", "json"]);
    assert_eq!((run.status, run.err.as_str()), (0, ""));
    let stored: Value = serde_json::from_str(&stored("results.json")).unwrap();
    assert_keeps(&stored, &serde_json::from_str(&run.out).unwrap(), "results");
}

#[test]
fn the_stored_results_open_and_no_mark_has_moved() {
    let run = run_in(&course(), &["--roster", "roster.csv", "--since", "results.json", "--format", "json"]);
    assert_eq!(serde_json::from_str::<Value>(&run.out).unwrap()["changes"], serde_json::json!([]));
}

#[test]
fn the_stored_kit_still_checks() {
    let run = run_in(&course().join("kit"), &["check"]);
    assert_eq!(run.status, 0, "{}", run.err);
    assert_has(&run.out, "13 of 13 correct");
}

#[test]
fn a_student_keeps_their_variant_code_and_their_term() {
    let scratch = Scratch::empty();
    let kits = scratch.path("kits");
    let run = run_in(&course(), &["handout", "hw1", "--roster", "roster.csv", "--out", kits.to_str().unwrap()]);
    assert_eq!(run.status, 0, "{}", run.err);
    let results: Value = serde_json::from_str(&stored("results.json")).unwrap();
    for student in results["students"].as_array().unwrap().iter().filter(|student| student["handed_in"] == true) {
        let blank = scratch.read(&format!("kits/{}/hw1.txt", student["id"].as_str().unwrap()));
        assert_has(&blank, &format!("variant: {}", student["variant"].as_str().unwrap()));
        assert_has(&blank, student["answers"][0]["term"].as_str().unwrap());
    }
}

#[test]
fn every_command_keeps_its_flags() {
    for line in stored("flags.txt").lines() {
        let (command, flags) = line.split_once(": ").unwrap();
        let mut call: Vec<&str> = command.split(' ').skip(1).collect();
        call.push("--help");
        let help = run_in(&course(), &call);
        assert_eq!(help.status, 0, "{command}");
        for flag in flags.split(' ') {
            assert_has(&help.out, flag);
        }
    }
}

#[test]
fn exit_statuses_keep_their_meanings() {
    let status = |call: &[&str]| run_in(&course(), call).status;
    assert_eq!(status(&["submissions"]), 0);
    assert_eq!(status(&["submissions", "--fail-under", "50"]), 1);
    assert_eq!(status(&["check", "submissions/bo"]), 1);
    assert_eq!(status(&["infer", "λx. x x"]), 1);
    assert_eq!(status(&["no-such-folder"]), 2);
}

#[test]
fn the_library_keeps_its_exports() {
    fn is_an_error<T: std::error::Error + Send + Sync + 'static>() {}
    fn can_be_shared<T: Send + Sync>() {}
    is_an_error::<typegrade::Error>();
    can_be_shared::<typegrade::Course>();
    let _: fn() -> std::process::ExitCode = typegrade::main;

    let loaded = typegrade::Course::load(course().join("grader.toml")).unwrap();
    let json = loaded.grade(course().join("submissions")).unwrap();
    assert_eq!(json, run_in(&course(), &["--format", "json"]).out);
    assert_eq!(typegrade::infer(r"\x. x", "hm").unwrap().as_deref(), Some("a -> a"));
    assert_eq!(typegrade::infer(r"\x. x x", "hm").unwrap(), None);
    assert_has(&typegrade::infer("y", "hm").unwrap_err().to_string(), "`y` is not defined");
}

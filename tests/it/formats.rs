//! Every format renders the same class, and is read back by a reader that is not ours.

use serde_json::Value;

use crate::support::{RIGHT, SHEET, Scratch, assert_has, command, finish, run, zip};

const HOSTILE: &str = "=cmd(),\"<script>\u{1b}[2J##[error]%0A";

fn class() -> Scratch {
    let scratch = Scratch::course();
    let bad =
        format!("1: -> \u{1b}[31m \u{ffff} ]]> <b> ##[warning]x\n   ::stop-commands::x\n2: 'a -> 'a\n3: {HOSTILE}\n");
    let entries = [
        (format!("{HOSTILE}_7_assignsubmission_file/hw1.txt"), bad),
        ("Ada_8_assignsubmission_file/hw1.txt".to_owned(), RIGHT.to_owned()),
        ("::x.txt".to_owned(), "1: a".to_owned()),
    ];
    scratch.put("class.zip", zip(&entries.each_ref().map(|(name, text)| (name.as_str(), text.as_bytes()))));
    scratch
}

#[test]
fn no_format_lets_text_drive_a_terminal_or_a_ci_log() {
    for format in ["text", "json", "csv", "markdown", "html", "junit", "github", "gradescope", "classroom50"] {
        for student in ["7", "::x"] {
            let out = class().run(&["class.zip", "--format", format, "--student", student]).out;
            assert!(!out.is_empty() && !out.contains(['\u{1b}', '\r']) && !out.contains("##["), "{format}:\n{out}");
            let is_ours =
                |line: &str| format == "github" && (line.starts_with("::error ") || line.starts_with("::warning "));
            assert!(out.lines().all(|line| !line.trim_start().starts_with("::") || is_ours(line)), "{format}:\n{out}");
        }
    }
}

#[test]
fn json_has_the_promised_fields() {
    let students = class().students(&["class.zip"]);
    let keys = |value: &Value| value.as_object().unwrap().keys().cloned().collect::<Vec<_>>().join(" ");
    assert_eq!(keys(&students[0]), "answers handed_in id late max name platform_id problems review score variant");
    assert_eq!(
        keys(&students[0]["answers"][0]),
        "diagnosis exercise expected file found_by line max message override parts score sheet submitted term verdict"
    );
    assert_eq!(students[0]["name"], HOSTILE);
    assert_eq!(students[0]["answers"][1]["submitted"], "'a -> 'a");
    assert_eq!(students[0]["answers"][1]["line"], 3);
}

#[test]
fn csv_cells_cannot_become_formulas() {
    let scratch = Scratch::course();
    scratch
        .put("submissions/'a.txt", RIGHT)
        .put("submissions/-1+2.txt", RIGHT)
        .put("submissions/x;=y.txt", RIGHT)
        .put("submissions/@z.txt", RIGHT);
    let out = scratch.run(&["--format", "csv"]).out;
    let ids: Vec<String> =
        csv::Reader::from_reader(out.as_bytes()).records().map(|row| row.unwrap()[0].to_owned()).collect();
    assert_eq!(ids, ["'a", "'-1+2", "'@z", "x;'=y"]);
}

#[test]
fn junit_is_well_formed_and_its_cases_are_distinct() {
    let out = class().run(&["class.zip", "--format", "junit"]).out;
    let document = roxmltree::Document::parse(&out).unwrap();
    let named = |name: &'static str| document.descendants().filter(move |node| node.has_tag_name(name));
    let cases: std::collections::BTreeSet<_> =
        named("testcase").map(|case| (case.attribute("classname"), case.attribute("name"))).collect();
    assert_eq!(
        (named("testsuite").count(), cases.len(), named("failure").count(), named("error").count()),
        (3, 10, 4, 3)
    );
}

#[test]
fn github_annotates_the_students_line_and_writes_a_summary() {
    let scratch = Scratch::course();
    scratch.put("work/a,b/hw1.txt", "\n1: int\n").put("summary.md", "before\n");
    let run = finish(
        command(&scratch.path(""), &["check", "work", "--format", "github"]).env("GITHUB_STEP_SUMMARY", "summary.md"),
    );
    assert_has(&run.out, "::error file=work/a%2Cb/hw1.txt,line=2,title=hw1 1%3A wrong%2C 0/1::λx. λy. y%0Ayours");
    assert!(scratch.read("summary.md").starts_with("before\n# hw1\n"));
    assert_eq!(run.status, 1);
}

#[test]
fn markdown_keeps_text_as_text() {
    let out = class().run(&["class.zip", "--format", "markdown"]).out;
    let events: Vec<_> = pulldown_cmark::Parser::new_ext(&out, pulldown_cmark::Options::ENABLE_TABLES).collect();
    assert!(
        !events
            .iter()
            .any(|event| matches!(event, pulldown_cmark::Event::Html(_) | pulldown_cmark::Event::InlineHtml(_)))
    );
    assert_eq!(
        events
            .iter()
            .filter(|event| matches!(event, pulldown_cmark::Event::Start(pulldown_cmark::Tag::TableRow)))
            .count(),
        3
    );
}

#[test]
fn platform_formats_give_a_valid_result_whatever_happens() {
    let scratch = Scratch::course();
    scratch.put("work/hw1.txt", "1: int -> int -> int\n3: untypable").put("grader.toml", "credit.too-specific = 0.5");
    let result = |format: &str, status: i32| {
        let run = finish(command(&scratch.path(""), &["check", "work", "--format", format]).env("CLASSROOM", "pl"));
        assert_eq!(run.status, status);
        serde_json::from_str::<Value>(&run.out).unwrap()
    };
    let (gradescope, classroom) = (result("gradescope", 0), result("classroom50", 0));
    assert_eq!((gradescope["score"].as_f64(), gradescope["tests"][2]["status"].as_str()), (Some(1.5), Some("passed")));
    assert_eq!(
        (classroom["score"].as_u64(), classroom["max-score"].as_u64(), classroom["classroom"].as_str()),
        (Some(150), Some(300), Some("pl"))
    );
    scratch.put("exercises/hw1.toml", format!("{SHEET}expected = 'int'"));
    assert_eq!([&result("gradescope", 2)["score"], &result("classroom50", 2)["score"]], [0, 0]);
}

#[test]
fn no_format_leaks_a_reference_below_full() {
    let full: Value = serde_json::from_str(&run(&["--format", "json"]).out).unwrap();
    let squeezed = |text: &str| text.replace("&gt;", ">").replace("&apos;", "'").replace("->", "→").replace(' ', "");
    for student in full["students"].as_array().unwrap().iter().skip(1) {
        let answers = student["answers"].as_array().unwrap();
        let given: String = answers
            .iter()
            .flat_map(|answer| [&answer["submitted"], &answer["term"]])
            .filter_map(Value::as_str)
            .map(squeezed)
            .collect();
        // The reference both as the course prints it, and as renamed for this student.
        let shown = answers.iter().filter(|answer| answer["verdict"] != "correct").flat_map(|answer| {
            let renamed = answer["message"].as_str().unwrap().lines().filter_map(|line| line.strip_prefix("principal"));
            answer["expected"].as_str().unwrap().lines().chain(renamed).map(squeezed)
        });
        let secrets: Vec<String> = shown.filter(|secret| !given.contains(secret)).collect();
        assert!(!secrets.is_empty());
        for format in ["text", "json", "csv", "markdown", "html", "junit", "github", "gradescope", "classroom50"] {
            let by_default = ["junit", "github", "gradescope", "classroom50"].contains(&format).then_some(&[][..]);
            for level in [&["--feedback", "hint"][..], &["--feedback", "verdict"]].into_iter().chain(by_default) {
                let out = squeezed(
                    &run(&[&["--format", format, "--student", student["id"].as_str().unwrap()], level].concat()).out,
                );
                assert!(
                    secrets.iter().all(|secret| !out.contains(secret)),
                    "{format} {level:?} leaks one of {secrets:?}"
                );
            }
        }
    }
}

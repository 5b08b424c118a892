//! A class run: which course, which sheets, which students, and the exit status.

use std::process::Stdio;

use crate::support::{RIGHT, SHEET, Scratch, WRONG, assert_has, command, finish, run, run_in};

fn class() -> Scratch {
    let scratch = Scratch::course();
    scratch.put("submissions/ada/hw1.txt", RIGHT).put("submissions/bob/hw1.txt", "1: a -> b -> b\n2: int\n");
    scratch
}

#[test]
fn exit_statuses() {
    let scratch = class();
    let cases: [(&[&str], i32); 9] = [
        (&[], 0),
        (&["--fail-under", "33.3"], 0),
        (&["--fail-under", "34"], 1),
        (&["check", "submissions/ada"], 0),
        (&["check", "submissions/bob/hw1.txt"], 1),
        (&["check", "exercises"], 1),
        (&["nowhere"], 2),
        (&["--sheet", "hw9"], 2),
        (&["--student", "cy"], 2),
    ];
    for (arguments, status) in cases {
        assert_eq!(scratch.run(arguments).status, status, "{arguments:?}");
    }
    assert_eq!(Scratch::course().put("submissions/ada/hw1.txt", "no idea").run(&[]).status, 2);
    assert_eq!(Scratch::empty().run(&["infer", "\\x. y"]).out, "y : a ⊢ \\x : b. y : b -> a\n");
}

#[test]
fn nothing_among_the_hand_ins_is_configuration() {
    let scratch = class();
    scratch.put("submissions/grader.toml", "credit.wrong = 1").put("submissions/bob/grader.toml", "credit.wrong = 1");
    assert_has(&run_in(&scratch.path("submissions/bob"), &[".."]).out, "1/3");
    assert_has(
        &run_in(Scratch::empty().path("").as_path(), &[scratch.path("submissions").to_str().unwrap()]).out,
        "1/3",
    );
    assert_has(&scratch.run(&["."]).err, "among the hand-ins");
}

#[test]
fn sheets_are_those_named_or_those_handed_in() {
    let scratch = class();
    scratch
        .put("exercises/hw2.toml", SHEET)
        .put("exercises/hw10.toml", SHEET)
        .put("submissions/ada/Ada_HW 2.txt", RIGHT)
        .put("submissions/bob/x.txt", format!("sheet: hw2\n{RIGHT}"));
    for name in ["cy", "di", "ed"] {
        scratch.put(&format!("submissions/{name}/hw1/answers.txt"), WRONG);
    }
    scratch.put("submissions/ed/hw10.txt", RIGHT).put("submissions/di/mystery.txt", RIGHT);
    assert_eq!(scratch.marks(&[]), "ada 6, bob 4, cy 0, di 0 review, ed 0 review");
    assert_has(&scratch.run(&[]).out, "Not graded: hw10.");
    assert_eq!(scratch.marks(&["--sheet", "hw10", "--student", "ed"]), "ed 3");
    assert_eq!(scratch.put("grader.toml", "sheets = ['hw2']").marks(&["--student", "ada"]), "ada 3");
}

#[test]
fn output_is_the_same_for_any_number_of_threads() {
    for format in ["text", "json", "csv", "markdown", "html", "junit", "github"] {
        let outputs = ["1", "2", "7"].map(|jobs| run(&["--format", format, "--jobs", jobs]).out);
        assert!(outputs[0].len() > 500 && outputs.iter().all(|output| *output == outputs[0]), "{format}");
    }
}

#[test]
fn answers_that_share_a_judgement_keep_their_own_words() {
    let scratch = Scratch::course();
    scratch.put("submissions/a.txt", "1: p -> q -> p\n2: (a").put("submissions/b.txt", "1: 'u->'v->'u\n2: ( b");
    let students = scratch.students(&["--jobs", "1"]);
    assert_has(students[0]["answers"][0]["message"].as_str().unwrap(), "principal  p → q → q");
    assert_has(students[1]["answers"][0]["message"].as_str().unwrap(), "principal  'u → 'v → 'v");
}

#[test]
fn a_large_class_stays_readable() {
    let scratch = Scratch::course();
    for index in 0..100 {
        scratch.put(&format!("submissions/s{index}.txt"), WRONG);
    }
    let out = scratch.run(&[]).out;
    assert!(out.lines().count() < 140, "{out}");
    assert_has(&out, "100 students\n  yours");
}

#[test]
fn colour_only_when_it_is_wanted() {
    let scratch = class();
    assert!(scratch.run(&["--color", "always"]).out.contains("\x1b["));
    assert!(!scratch.run(&[]).out.contains('\x1b'));
    assert!(
        finish(command(&scratch.path(""), &[]).env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR")).out.contains('\x1b')
    );
    assert!(
        !finish(command(&scratch.path(""), &[]).env("CLICOLOR_FORCE", "1").env("NO_COLOR", "1")).out.contains('\x1b')
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for format in ["text", "json", "csv", "junit"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run =
            finish(command(env!("CARGO_MANIFEST_DIR").as_ref(), &["--format", format]).stdout(Stdio::from(writer)));
        assert_eq!((run.status, run.err.as_str()), (0, ""), "{format}");
    }
}

//! Answers in the files that learners write, from the download to the mark. The kinds of evidence have their own
//! tables beside the code.

use crate::support::{Scratch, assert_has};

const HASKELL: &str = r#"language.dialect = "haskell"
exercise = [
    { id = "1", term = "twice f x = f (f x)" },
    { id = "2", term = "[True]" },
    { id = "3", ask = "inhabit", type = "a -> b -> a" },
]"#;

const TWICE: &str = "twice :: (t -> t) -> t -> t\ntwice f x = f (f x)\n";
const OTHERS: &str = "-- [True] :: [Bool]\n-- 3:\nfirst x y = x\n";

/// `expected` is the one student's score, and perhaps ` review`.
#[track_caller]
fn check_files(files: &[(&str, &str)], expected: &str) {
    let scratch = Scratch::with_sheet(HASKELL);
    scratch.put("submissions/z/hw1.txt", "1: a");
    for (name, text) in files {
        scratch.put(&format!("submissions/a/{name}"), text);
    }
    assert_eq!(scratch.marks(&[]), format!("a {expected}, z 0"), "{files:?}");
}

#[test]
fn a_guess_is_flagged_only_if_it_costs_a_mark() {
    check_files(&[("A.hs", &format!("-- (a -> a) -> a -> a\ntwice f x = f (f x)\n{OTHERS}"))], "3");
    check_files(&[("A.hs", &format!("-- a -> a\ntwice f x = f (f x)\n{OTHERS}"))], "2 review");
    check_files(&[("A.hs", &format!("twice :: a -> a\ntwice f x = f (f x)\n{OTHERS}"))], "2");
}

#[test]
fn a_missing_answer_is_flagged_if_it_may_be_there() {
    check_files(&[("A.hs", TWICE)], "1");
    check_files(&[("A.hs", &format!("{TWICE}\n-- The list has Bool in it.\n"))], "1 review");
    check_files(&[("A.hs", "twice f x = f (f x)\n")], "0 review");
}

#[test]
fn an_answer_that_may_have_been_passed_over_is_flagged() {
    let others = "\n2: [Bool]\n3: \\x y -> x\n";
    for unread in ["# 1: a -> a", "1:\n# a -> a", "# given: twice f x = f (f x) :: a -> a\n1:", "1: none"] {
        check_files(&[("hw1.txt", &format!("{unread}{others}"))], "2 review");
    }
    check_files(&[("hw1.txt", &format!("# given: twice f x = f (f x)\n1:{others}"))], "2");
    check_files(&[("A.hs", &format!("{TWICE}\n-- [True] is a list of truths\n"))], "1 review");
}

#[test]
fn the_results_say_how_and_where_each_answer_was_found() {
    let scratch = Scratch::with_sheet(HASKELL);
    scratch.put("submissions/a/One.hs", format!("\n{TWICE}")).put("submissions/a/Two.hs", OTHERS);
    let student = &scratch.students(&[])[0];
    let places: Vec<String> = (0..3)
        .map(|index| &student["answers"][index])
        .map(|answer| format!("{} {}:{}", answer["found_by"], answer["file"], answer["line"]).replace('"', ""))
        .collect();
    assert_eq!(places, ["name a/One.hs:2", "term a/Two.hs:1", "id a/Two.hs:3"]);
    assert_eq!(student["review"], false);
    let checked = scratch.run(&["check", "submissions/a"]).out;
    assert_has(&checked, "(One.hs:2: found by the name that the exercise defines)");
}

#[test]
fn a_file_that_names_no_sheet_is_known_by_its_terms() {
    let scratch = Scratch::with_sheet(HASKELL);
    scratch.put("exercises/hw2.toml", "language.dialect = 'haskell'\nexercise = [{ id = 1, term = 'dup v = (v, v)' }]");
    scratch
        .put("submissions/a/Types.hs", format!("{TWICE}{OTHERS}"))
        .put("submissions/a/More.hs", "dup :: a -> (a, a)");
    assert_eq!(scratch.marks(&[]), "a 4");
}

#[test]
fn a_kit_as_source_earns_nothing_until_it_is_filled_in() {
    let ocaml = r#"language = { dialect = "ocaml", declarations = ["type t = A"] }
        exercise = [
            { id = "1", term = "let inc (n : int) : int = n + 1" },
            { id = "2", term = "[A]" },
            { id = "3", ask = "inhabit", type = "'a -> 'a" },
        ]"#;
    let haskell_answers = [
        ("-- 1: \n", "-- 1: \ntwice :: (a -> a) -> a -> a\n"),
        ("-- 2: ", "-- 2: [Bool]"),
        ("-- 3: \n", "-- 3:\nk x _ = x"),
    ];
    let ocaml_answers =
        [("(* 1: ", "(* 1: int -> int"), ("(* 2: ", "(* 2: t list"), ("(* 3:  *)", "(* 3: *)\nlet id x = x")];
    for (sheet, name, answers) in [(HASKELL, "hw1.hs", haskell_answers), (ocaml, "hw1.ml", ocaml_answers)] {
        let scratch = Scratch::with_sheet(sheet);
        assert_eq!(scratch.run(&["handout", "hw1", "--out", "kit", "--as-source"]).status, 0);
        assert_has(&scratch.read("kit/hw1-questions.md"), name);
        let mut text = scratch.read(&format!("kit/{name}"));
        for (count, (blank, filled)) in answers.iter().enumerate() {
            scratch.put(&format!("submissions/s{count}/{name}"), &text);
            text = text.replace(blank, filled);
        }
        scratch.put(&format!("submissions/s3/{name}"), &text);
        assert_eq!(scratch.marks(&[]), "s0 0 review, s1 1, s2 2, s3 3", "{text}");
    }
}

#[test]
fn only_a_real_language_has_source_files() {
    let run = Scratch::course().run(&["handout", "hw1", "--out", "kit", "--as-source"]);
    assert_eq!(run.status, 2);
    assert_has(&run.err, "the answers to hw1 cannot be a source file");
}

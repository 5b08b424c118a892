//! Snapshots of what people read. Read a changed one as the student would before accepting it.

use crate::support::{Scratch, one_exercise, run};

fn feedback(level: &str, cases: &[(&str, &str, &str)]) -> String {
    let one = |(dialect, keys, answer): &(&str, &str, &str)| {
        let out = one_exercise(dialect, keys, &[answer]).run(&["check", "submissions/s0", "--feedback", level]).out;
        out.split("\n\n").next().unwrap().to_owned() + "\n\n"
    };
    cases.iter().map(one).collect()
}

const ANSWERS: &[(&str, &str, &str)] = &[
    ("lml", "term = 'λf. λx. f (f x)'", "(int -> int) -> int -> int"),
    ("lml", "term = 'λf. λx. f (f x)'", "('b -> 'c) -> 'b -> 'c"),
    ("lml", "term = 'λx. λy. x'", "t -> t -> t"),
    ("hm", "term = '\\x y. if x then y + 1 else 0'", "Bool -> Bool -> Int"),
    ("hm", "term = '\\x y z. (x, z)'", "a -> b -> (a, b)"),
    ("hm", "term = '\\x. x x'", "(a -> b) -> b"),
    ("hm", "term = '\\x. x'", "untypable"),
    ("hm", "term = '\\x. x'", "(a -> a"),
    ("hm", "term = 'not'", "Bool -> Boool"),
    ("haskell", "term = '\\x -> x == x'", "Ord a => a -> Bool"),
    ("ocaml", "ask = 'inhabit'\ntype = \"'x list -> 'x\"", "fun l -> List.hd l + 1"),
    ("lambda", "ask = 'judgment'\nterm = 'λx. f x'", "f : a -> b |- λx : b. f x : a -> b"),
    ("lambda", "ask = 'steps'\nequations = ['[A] = [Nat]']", "swap {A = Nat}\neliminate {}\nmgu {A := Nat}"),
];

#[test]
fn full_feedback() {
    insta::assert_snapshot!(feedback("full", ANSWERS));
}

#[test]
fn hints() {
    insta::assert_snapshot!(feedback("hint", ANSWERS));
}

#[test]
fn why_a_term_has_no_type() {
    let terms = [
        ("hm", "\\x. x x"),
        ("hm", "if 1 then 2 else 3"),
        ("hm", "if true then 2 else []"),
        ("hm", "[1, 2, true]"),
        ("hm", "1 2"),
        ("hm", "(\\p. fst p + 1) (true, 2)"),
        ("hm", "let rec f x = f in f"),
        ("ocaml", "function [] -> 0 | None -> 1"),
        ("sml", "1.0 = 2.0"),
        ("haskell", "not 1"),
    ];
    let complaint = |(dialect, term): (&str, &str)| {
        let run = run(&["infer", "--dialect", dialect, term]);
        assert_eq!((run.status, run.out.as_str()), (1, "untypable\n"));
        run.err
    };
    insta::assert_snapshot!(terms.map(complaint).concat());
}

#[test]
fn every_error_in_a_course() {
    let scratch = Scratch::with_sheet(
        "[[exercise]]\nid = 1\nterm = \"\\f. f\"\n\n[[exercise]]\nid = 1\nterm = '\\x. (x'\npoint = 2\n\n\
         [[exercise]]\nid = 3\nterm = '\\x. x'\nexpected = 'Int -> Int'\npoints = -1\n\n[[exercise]]\nid = 4\nterm = \"\\\\l. (1 true, hed l)\"\n",
    );
    let run = scratch.put("grader.toml", "[credit]\ntoo-specfic = 0.5\nwrong = 2\n").run(&["lint"]);
    assert_eq!(run.status, 2);
    insta::assert_snapshot!(run.err.replace("exercises\\", "exercises/"));
}

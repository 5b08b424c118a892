//! What the words around an answer do to it.

use super::{HASKELL, check, found_in};

const OCAML: &str = r#"
language.dialect = "ocaml"
exercise = [
    { id = "1", term = "let dup v = (v, v)" },
    { id = "2", term = "1 +. 2" },
    { id = "3", ask = "inhabit", type = "'a -> 'a" },
    { id = "4", term = "fun x -> x" },
]"#;

#[track_caller]
fn check_ocaml(name: &str, text: &str, expected: &str) {
    assert_eq!(found_in(OCAML, &[(name, text)]), expected);
}

#[test]
fn an_answer_that_is_taken_back_is_always_flagged() {
    let endings = [
        "\nFinal answer: Int",
        "\nFinal: Int",
        "\nSorry, I meant b -> Int",
        "\nOn second thought it is Int",
        "\nSo the most general type is a -> b",
        "\n2 (corrected): Int",
        "\nFinal answer: untypable",
        "\nNo, that is wrong.",
        "\nIgnore the line above.",
        " # or Int",
        " -- or a -> b",
        " # this is wrong",
        " :: Int",
    ];
    for ending in endings {
        let found = found_in(HASKELL, &[("hw1.txt", &format!("2: a -> a{ending}"))]);
        assert!(found.ends_with("]!"), "{ending}: {found}");
    }
    check("hw1.txt", "2: untypable # or a -> a", "2 id [untypable # or a -> a]!");
    check("a.hs", "-- not this:\n-- twice :: a -> a", "2 name [a -> a]!");
    check("a.hs", "-- twice :: a -> a\n-- no, that is wrong", "2 name [a -> a]!");
    check("a.hs", "-- 2: a -> a\n\n-- Correction: Int", "2 guess [a -> a]!");
    check("a.md", "I doubt that `twice :: a -> a`.", "");
}

#[test]
fn an_explanation_takes_nothing_back() {
    for ending in ["\nx is not used", "\nf must be a function", "\nThe type of f is b -> b", " # f is b -> b"] {
        let found = found_in(HASKELL, &[("hw1.txt", &format!("2: a -> a{ending}"))]);
        assert!(found.contains("[a -> a") && !found.contains('!'), "{ending}: {found}");
    }
}

#[test]
fn words_are_not_type_variables() {
    for text in ["It is (a -> a) -> a", "The type is (a -> a) -> a", "so (a -> a) -> a", "(a -> a) -> a ok"] {
        check("hw1.txt", &format!("2. {text}"), "2 guess [(a -> a) -> a]?");
    }
    check("hw1.txt", "2. a -> a (checked with ghci)", "2 guess [a -> a]?");
    check("hw1.txt", "2. f (a -> b) -> f a", "2 id [f (a -> b) -> f a]");
    check("a.txt", "Finally: swap :: a -> a", "3 name [a -> a]");
}

#[test]
fn what_the_sheet_gives_is_no_answer() {
    let sheet = "language.dialect = 'haskell'\nexercise = [{ id = 1, term = \"inc :: Int -> Int\\ninc x = x + 1\" }]";
    assert_eq!(found_in(sheet, &[("a.hs", "-- 1: \ninc :: Int -> Int\ninc x = x + 1")]), "");
    check_ocaml("a.ml", "(* 3: *)\n\n(* fun x -> x *)\n(* 4: *)", "");
}

#[test]
fn a_type_may_wrap_in_a_comment() {
    check_ocaml("a.ml", "(* dup : 'a\n *  -> 'a * 'a\n *)", "1 name ['a -> 'a * 'a]");
    check_ocaml("a.ml", "(* dup : 'a -> 'a\n      * 'a *)", "1 name ['a -> 'a * 'a]");
    check_ocaml("a.ml", "(* dup : 'a -> 'a\n   list * 'a *)", "1 name ['a -> 'a list * 'a]");
    check_ocaml("a.ml", "(* dup : 'a -> 'a\n * 'a *)", "1 guess ['a -> 'a]?");
}

#[test]
fn a_refusal_by_the_compiler_is_a_guess_of_untypable() {
    let error = "Error: This expression has type int but an expression was expected of type\n         float";
    let place = "Line 1, characters 0-1:\n1 | 1 +. 2;;\n    ^";
    check_ocaml("a.txt", &format!("# 1 +. 2;;\n{error}"), "2 guess [untypable]?");
    check_ocaml("a.txt", &format!("# 1 +. 2;;\n{place}\n{error}"), "2 guess [untypable]?");
    check_ocaml("a.txt", "# 1 +. 2;;\nError: Syntax error", "");
    check_ocaml("a.ml", "(* 1 +. 2 does not have a type *)", "2 guess [untypable]?");
    check("a.txt", "ghci> :t [True]\n<interactive>:1:1: error:\n    • Couldn't match type", "1a guess [untypable]?");
}

#[test]
fn only_what_markdown_shows_is_read() {
    check("a.md", "<!--\n2: Int\n-->\ntwice :: a -> a", "2 name [a -> a]");
    check("a.md", "# Exercise 2: a -> a", "2 id [a -> a]");
    check_ocaml("a.md", r"1: 'a \* 'a", "1 id ['a * 'a]");
}

#[test]
fn an_id_without_a_sign_is_a_guess() {
    check("hw1.txt", "1a [Bool]\n2   twice   a -> a", "1a guess [[Bool]]?, 2 guess [a -> a]?");
    check("hw1.txt", "2 more to go", "");
}

#[test]
fn a_denial_may_stand_above_an_id() {
    check("hw1.txt", "Wrong answer:\n2: a -> a", "2 id [a -> a]!");
    check("a.hs", "-- not this:\n-- 2: a -> a", "2 id [a -> a]!");
}

#[test]
fn parts_may_share_a_line() {
    check("hw1.txt", "1. a) (a -> b) -> a  b) Int", "1a guess [(a -> b) -> a]?, 1b guess [Int]?");
    check("hw1.txt", "1. a) (a -> b) -> a", "1a id [(a -> b) -> a]");
}

#[test]
fn what_leads_up_to_an_answer_is_left_out() {
    check("a.md", "## 4\nWe return the first:\n```\nk x y = x\n```", "4 guess [k x y = x]?");
    check("a.txt", "4. The term is \\x y -> x.", "4 guess [\\x y -> x]?");
    check("a.txt", "\x1b[?1h\x1b=ghci> :t twice\x1bE\x1b[?1l\x1b>twice :: a -> a", "2 name [a -> a]");
    check_ocaml("a.ml", "let dup : 'a. 'a -> 'a * 'a = fun v -> (v, v)", "1 name ['a -> 'a * 'a]");
    // The definition is not recognised under `type a.`, so it may be another.
    check_ocaml("a.ml", "let dup : type a. a -> a * a = fun v -> (v, v)", "1 name ['a -> 'a * 'a]?");
}

#[test]
fn rivals_are_different_answers() {
    check("hw1.txt", "2. twice :: Int", "2 id [twice :: Int]");
    check("hw1.txt", "2: f :: a -> a", "2 guess [f :: a -> a]?");
    check("a.hs", "twice :: a -> a\ntwice f x = f (f x)\ntwice' :: Int\ntwice' f x = f (f x)", "2 name [a -> a]!");
    check("hw1.json", r#"{"2": "Int", "2": "a -> a"}"#, "2 id [a -> a]!");
}

#[test]
fn a_clause_may_have_its_guards_below_it() {
    let definition = "size [] = 0\nsize (y:ys)\n  | y = 1\n  | otherwise = size ys";
    let sheet = format!("language.dialect = 'haskell'\nexercise = [{{ id = 1, term = {definition:?} }}]");
    assert_eq!(found_in(&sheet, &[("a.hs", &format!("size :: Int\n{definition}"))]), "1 name [Int]");
}

//! What each kind of evidence finds, and what it leaves alone.

use super::{check, found_in};

const OCAML: &str = r#"
language.dialect = "ocaml"
exercise = [
    { id = "1", term = "let wrap v = [v]" },
    { id = "2", term = "1 :: []" },
    { id = "3", term = "let sum (a : int) : int = a + 1" },
]"#;

const SML: &str = r#"
language.dialect = "sml"
exercise = [{ id = "1", term = "fun wrap v = [v]" }, { id = "2", term = "(1, true)" }]"#;

#[track_caller]
fn check_ocaml(name: &str, text: &str, expected: &str) {
    assert_eq!(found_in(OCAML, &[(name, text)]), expected);
}

#[test]
fn an_id_may_stand_in_a_comment() {
    check("a.hs", "-- 1\n-- a) [Bool]\n-- b) (Char, Char)", "1a id [[Bool]], 1b id [(Char, Char)]");
    check("a.hs", "{- Exercise 2:\n  a -> a\n-}\nmain = print 1", "2 id [a -> a]");
    check("a.hs", "-- 2. What is its type?\ntwice :: a -> a\ntwice f x = f (f x)", "2 id [a -> a]");
    check("a.hs", "-- 1\n-- a\n(* 9) 6\n[True] :: [Bool]\n-- b\n-- Char", "1a id [[Bool]], 1b id [Char]");
    check("a.md", "```\n-- 1a: [Bool]\n```", "1a id [[Bool]]");
    check("a.hs", "-- 2. Write a function that halves a list.\nhalve :: [a] -> [a]\nhalve = id", "");
    check("a.hs", "n = 1 + 1 -- 2\n-- Int", "");
    check_ocaml("a.ml", "(* 2: int list *)", "2 id [int list]");
}

#[test]
fn a_name_finds_its_signature() {
    check("a.hs", "twice :: (a -> a)\n  -> a -> a\ntwice f x = f (f x)", "2 name [(a -> a) -> a -> a]");
    check("a.txt", "ghci> :t swap\nswap :: (a, b) -> (b, a)", "3 name [(a, b) -> (b, a)]");
    check("a.txt", "7.twice :: a -> a = <fun>", "2 name [a -> a]");
    check("a.lhs", "Twice:\n\n> twice :: a -> a", "2 name [a -> a]");
    check("a.hs", "twice :: a -> (a", "2 name [a -> (a]");
    check("a.hs", "twice :: Int -> Int\ntwice n = 2 * n", "2 name [Int -> Int]?");
    check_ocaml("a.mli", "val wrap : 'a -> 'a list", "1 name ['a -> 'a list]");
    check_ocaml("a.ml", "let wrap (v : 'a) : 'a list = [v]", "1 name ['a -> 'a list]");
    check_ocaml("a.ml", "let _ = (wrap : int -> int list)", "1 name [int -> int list]");
    assert_eq!(found_in(SML, &[("a.txt", "> val wrap = fn: 'a -> 'a list")]), "1 name ['a -> 'a list]");
}

#[test]
fn a_term_is_known_however_it_is_copied() {
    check("a.txt", "[ True ] :: [Bool]\n(’p’, ’O’) => (Char, Char)", "1a term [[Bool]], 1b term [(Char, Char)]");
    check("a.hs", "v = [True] :: [Bool]", "1a term [[Bool]]");
    check("a.hs", "twice' :: a -> a\ntwice' g y = g (g y)", "2 term [a -> a]");
    check("a.txt", "[False] :: [Bool]", "");
    check_ocaml("a.txt", "# 1 :: [];;\n- : int list = [1]", "2 term [int list]");
    assert_eq!(found_in(SML, &[("a.txt", "- (1,true);\nval it = (1,true) : int * bool")]), "2 term [int * bool]");
}

#[test]
fn a_type_beside_a_term_is_a_guess() {
    check("a.hs", "-- a -> a\ntwice f x = f (f x)", "2 guess [a -> a]?");
    check("a.txt", "[True]\n[Bool]\n\nswap (x,y) = (y,x)\nInt", "1a guess [[Bool]]?, 3 guess [Int]?");
    check_ocaml("a.ml", "let wrap v = [v] (* 'a -> 'a *)", "1 guess ['a -> 'a]?");
    check("a.hs", "twice f x = f (f x) -- :: a -> a\nn = 1 -- Int\nswap (x,y) = (y,x)", "2 guess [a -> a]?");
    check_ocaml("a.ml", "let _ = 1 :: [] (* [1]:int list *)\nlet wrap v = [v]", "2 guess [int list]?");
    check("hw1.md", "2. I think that its type is `a -> a`.", "2 guess [a -> a]?");
}

#[test]
fn the_question_is_never_the_answer() {
    check("a.hs", "twice f x = f (f x)\nswap (x, y) = (y, x)", "");
    check("a.hs", "twice :: undefined\nswap :: ???", "");
    check("hw1.txt", "1b: ('p', '0')\n(Char, Char)", "1b id [(Char, Char)]");
    check("hw1.txt", "1b: ('p', '0')", "1b guess [('p', '0')]?");
    check_ocaml("a.ml", "let sum (a : int) : int = a + 1", "");
}

#[test]
fn two_spellings_are_one_answer_and_two_types_none() {
    check("hw1.txt", "1a: String or [Char]", "1a id [String]");
    check("hw1.txt", "1a: Char or [Char]", "1a id [Char or [Char]]");
    check("a.hs", "-- twice :: a -> a\n-- or maybe Int -> Int", "2 name [a -> a]!");
}

#[test]
fn a_term_that_is_asked_for_is_code() {
    check("a.hs", "-- 4:\nfirst :: a -> b -> a\nfirst x _ = x", "4 id [first x _ = x]");
    check("a.hs", "first :: p -> q -> p\nfirst x _ = x", "4 guess [first x _ = x]?");
    check("a.hs", "-- 4: \\x y -> x", "4 id [\\x y -> x]");
}

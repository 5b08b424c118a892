//! Which of several candidates is graded, and when a person is asked.

use super::{HASKELL, check, found_in};

#[track_caller]
fn check_files(files: &[(&str, &str)], expected: &str) {
    assert_eq!(found_in(HASKELL, files), expected);
}

#[test]
fn stronger_evidence_wins() {
    check("a.hs", "twice :: a -> a\n-- twice :: Int\ntwice f x = f (f x)", "2 name [a -> a]");
    check("a.hs", "swap :: a -> a\nswap (x, y) = (y, x)\n\nswap :: Int\nswap x y = y", "3 name [a -> a]?");
    check("hw1.txt", "twice :: Int\n\n2: a -> a", "2 id [a -> a]?");
}

#[test]
fn a_tie_is_flagged_unless_it_is_one_answer() {
    check("hw1.txt", "2: a -> a\n2: Int", "2 id [Int]!");
    check("hw1.txt", "2: a -> a\n2: b  ->  b", "2 id [b  ->  b]");
    check("hw1.txt", "2: a -> a\n2: parametric", "2 id [a -> a]!");
    check("a.hs", "-- twice :: a -> a\n-- twice :: Int", "2 name [Int]!");
    check("a.hs", "-- a -> a\n-- Int\ntwice f x = f (f x)", "2 guess [Int]!");
}

#[test]
fn answers_may_be_spread_over_files() {
    check_files(&[("one.txt", "1a: [Bool]"), ("Two.hs", "twice :: a -> a")], "1a id [[Bool]], 2 name [a -> a]");
    check_files(&[("hw1.txt", "2: a -> a"), ("Two.hs", "twice :: t -> t")], "2 id [a -> a]");
    check_files(&[("hw1.txt", "2: a -> a"), ("Two.hs", "twice :: Int")], "2 id [a -> a], !");
    check_files(&[("2.txt", "a -> a"), ("ex3.hs", "-- Int")], "2 guess [a -> a]?, 3 guess [Int]?");
}

#[test]
fn a_sample_in_a_readme_is_no_answer() {
    check_files(&[("hw1.txt", "1a: [Bool]"), ("README.md", "2: a -> a")], "1a id [[Bool]]");
    check_files(&[("hw1.txt", "2: Int"), ("README.md", "2: a -> a")], "2 id [Int]?");
    check_files(&[("README.md", "2: a -> a")], "2 id [a -> a]");
}

//! How ids are recognised, and how answer files are split.

use super::outline_of;
use crate::intake::finding::answers::Answers;
use crate::intake::finding::labels::{Sign, read_label};
use crate::intake::finding::outline::{Outline, Slot, stage_of};
use crate::intake::hand_in::HandIn;

/// Only the answers to `type` questions are looked into, so here each is what stands under its id.
fn outline() -> Outline {
    let mut sheet = "language.dialect = 'lambda'\n".to_owned();
    for id in ["1a", "1b", "2", "3.1", "3.2", "10", "f"] {
        sheet.push_str(&format!("[[exercise]]\nid = '{id}'\nask = 'rectify'\nterm = 'zero'\n"));
    }
    outline_of(&(sheet + "[[exercise]]\nid = '4'\nask = 'inference'\nterm = 'zero'\n"))
}

/// `expected` is the sheet's id, or `?` and an id that it lacks, and then the rest of the line in brackets.
#[track_caller]
fn check_label(line: &str, expected: &str) {
    let outline = outline();
    let Some(label) = read_label(line, &outline, None, Sign::Required) else {
        return assert_eq!("no label", expected);
    };
    let id = match label.slot {
        Some(Slot { exercise, is_stage: true }) => format!("{}.{}", outline.ids[exercise], stage_of(label.id)),
        Some(Slot { exercise, is_stage: false }) => outline.ids[exercise].clone(),
        None => format!("?{}", label.id),
    };
    assert_eq!(format!("{id} [{}]", label.rest), expected);
}

/// `expected` has each answer as `id@line [text]`, and then each stray as `?id@line`.
#[track_caller]
fn check_file(name: &str, text: &str, expected: &str) {
    let outline = outline();
    let hand_in = HandIn::from_bytes(name, text.as_bytes());
    let answers = Answers::read(&hand_in.documents[0], &outline);
    let mut printed = Vec::new();
    for candidate in &answers.candidates {
        printed.push(format!("{}@{} [{}]", outline.ids[candidate.exercise], candidate.line, candidate.text));
    }
    for stray in &answers.strays {
        printed.push(format!("?{}@{}", stray.id, stray.line));
    }
    assert_eq!(printed.join(" "), expected);
}

#[track_caller]
fn check_text(text: &str, expected: &str) {
    check_file("hw1.txt", text, expected);
}

#[test]
fn an_id_ends_in_any_usual_sign() {
    check_label("2: int", "2 [int]");
    check_label("2) int", "2 [int]");
    check_label("2. int", "2 [int]");
    check_label("2 = int", "2 [int]");
    check_label("2 => int", "2 [int]");
    check_label("2 - int", "2 [int]");
    check_label("2\tint", "2 [int]");
    check_label("2：int", "2 [int]");
    check_label("2): int", "2 [int]");
    check_label("2:", "2 []");
}

#[test]
fn an_id_may_be_decorated() {
    check_label("(1a) int", "1a [int]");
    check_label("[1a] int", "1a [int]");
    check_label("- 1a: int", "1a [int]");
    check_label("**1a.** int", "1a [int]");
    check_label("**1a: int**", "1a [int]");
    check_label("`1a`: int", "1a [int]");
    check_label("| 1a | int |", "1a [int]");
    check_label("Q1a. int", "1a [int]");
    check_label("Exercise 2: int", "2 [int]");
    check_label("Aufgabe 2", "2 []");
    check_label("Question 2 (3 points)", "2 []");
}

#[test]
fn an_id_may_be_respelt() {
    check_label("1A: int", "1a [int]");
    check_label("02: int", "2 [int]");
    check_label("1.a: int", "1a [int]");
    check_label("1 a) int", "1a [int]");
    check_label("1(a) int", "1a [int]");
    check_label("1\u{200b}a: int", "1a [int]");
}

#[test]
fn the_longest_id_wins() {
    check_label("10: int", "10 [int]");
    check_label("3.1. int", "3.1 [int]");
    check_label("4.unify: {}", "4.unify [{}]");
    check_label("4. unify it", "4 [unify it]");
}

#[test]
fn only_a_number_is_taken_for_an_unknown_id() {
    check_label("9: int", "?9 [int]");
    check_label("2.5: int", "?2.5 [int]");
    check_label("Exercise 7b) int", "?7b [int]");
    check_label("g: int", "no label");
    check_label("2 int", "no label");
    check_label("2", "no label");
    check_label("f :: a -> a", "no label");
}

#[test]
fn an_answer_runs_to_the_next_id() {
    check_text("1a: a\n\n2: b", "1a@1 [a] 2@3 [b]");
    check_text("1a: a ->\nb\n2: c", "1a@1 [a ->\nb] 2@3 [c]");
    check_text("1a:\n  x\n    y", "1a@1 [x\n  y]");
    check_text("1a: a\n  2: b", "1a@1 [a\n2: b] ?2@2");
    check_text("1a: a\n9: b\nc", "1a@1 [a] ?9@2");
    check_text("1a: a\nName: Ada\nthanks", "1a@1 [a]");
    check_text("1a:\n2: b", "2@2 [b]");
    check_text("2:\nf = tail", "2@1 [f = tail]");
    check_text("4.rectify: x\n4.unify: y", "4@1 [rectify: x\nunify: y]");
}

#[test]
fn a_part_belongs_to_the_group_above_it() {
    check_text("1.\na) x\nb) y", "1a@2 [x] 1b@3 [y]");
    check_text("1. a) x\n   b) y", "1a@1 [x] 1b@2 [y]");
    check_text("1. a. x\n   b. y", "1a@1 [x] 1b@2 [y]");
    check_text("1) a) x\nb) y", "1a@1 [x] 1b@2 [y]");
    check_text("1. a) x\n      b) y", "1a@1 [x\nb) y]");
    check_text("## Exercise 3\n1) x\n2) y", "3.1@2 [x] 3.2@3 [y] ?2@3");
    check_text("1. Give the types.\na) x", "1a@2 [x]");
    check_text("1a) x\nb) y", "1a@1 [x] 1b@2 [y]");
    check_text("1.\na) x\n7.\na) y", "1a@2 [x]");
    check_text("1. Types\n   1. x\n   2. y\n2. z", "1a@2 [x] 1b@3 [y] 2@4 [z]");
    check_file("exercise_1.txt", "a) x", "1a@1 [x]");
    check_file("a.md", "1. Types\n   1. x\n   1. y\n1. z", "1a@2 [x] 1b@3 [y] 2@4 [z]");
    check_file("1b.txt", "x", "1b@1 [x]");
    check_text("a) x", "");
}

#[test]
fn markdown_is_not_part_of_an_answer() {
    check_text("## 2\n```\nint\n```\n---", "2@1 [int]");
    check_text("## 2: int", "2@1 [int]");
    check_text("# 2: int", "");
    check_text("2: int\n# a comment\n<!-- another -->", "2@1 [int]");
    check_text("2:\n# let x = 1;;", "2@1 [# let x = 1;;]");
    check_text("2: ```\nname: int\n```", "2@1 [name: int]");
}

#[test]
fn each_answer_to_an_id_is_a_candidate() {
    check_text("2: a\n2: b", "2@1 [a] 2@2 [b]");
    check_text("2: a\n2:", "2@1 [a]");
}

#[test]
fn code_is_never_an_id() {
    check_text("1.\na) x\n[b] -> b\n(b) -> b\nb = c\nb : c", "1a@2 [x\n[b] -> b\n(b) -> b\nb = c\nb : c]");
    check_text("2: x\nf.e. this\n[2] :: [Int]", "2@1 [x\nf.e. this\n[2] :: [Int]]");
}

#[test]
fn a_misplaced_id_is_pointed_out() {
    check_text("2 a -> a", "?2@1");
    check_text("Nr. 2: a -> a", "?2@1");
    check_text("1a: int, 2: bool", "1a@1 [int, 2: bool] ?2@1");
    check_text("1a: x\n2 {a = b -> b}", "1a@1 [x\n2 {a = b -> b}]");
}

#[test]
fn toml_is_read_even_if_it_is_broken() {
    check_file("hw1.toml", "name = 'Ada'\n[answers]\n1a = 'x'\n9 = 'y'", "1a@3 [x] ?9@4");
    check_file("hw1.toml", "[3]\n1 = ['x', 'y']", "3.1@2 [x\ny]");
    check_file("hw1.toml", r#"2 = "\f. f""#, r"2@1 [\f. f]");
    check_file("hw1.toml", "1a = \"x\n2 = “y” # sure", "1a@1 [x] 2@2 [y]");
    check_file("hw1.txt", "2 = \"x\"", "2@1 [x]");
    check_file("hw1.txt", "2 = 'a -> a'", "2@1 ['a -> a']");
}

#[test]
fn any_word_may_name_a_stage() {
    check_file("a.txt", "4.Judgement: x\n4.anotación: y", "4@1 [judgement: x\nanotación: y]");
    check_file("a.toml", "4.mgu = 'x'\n'4.constraint' = 'y'", "4@1 [mgu: x\nconstraint: y]");
}

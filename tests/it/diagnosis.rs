//! A misconception is named only when the answer is the one that it leads to.

use crate::support::{Scratch, assert_has, check, one_exercise, run};

#[test]
fn rewritten_references() {
    check(
        "lml",
        "term = 'λf. λx. [(f x, 1)]'",
        &[
            ("a -> b -> a -> (b * int) list", "wrong missing-parentheses"),
            ("(a -> b) -> a -> b * int list", "wrong missing-parentheses"),
            ("a -> (b * int) list", "wrong result-only"),
            ("(a -> b) * a -> (b * int) list", "wrong curried-vs-tupled"),
            ("a -> (a -> b) -> (b * int) list", "wrong swapped-arguments"),
            ("(a -> b) -> a -> b * int", "wrong list-vs-element"),
            ("(a -> b) -> a list -> (b * int) list", "wrong list-vs-element"),
            ("(a -> b) -> b -> (a * int) list", "wrong -"),
            ("untypable", "wrong -"),
        ],
    );
    check(
        "sml",
        "term = 'fn (a, b) => a = b'",
        &[("'a * 'a -> bool", "too-general missing-constraint"), ("'a * 'b -> bool", "too-general -")],
    );
    check(
        "haskell",
        "term = '\\x -> show (x < 1) ++ show x'",
        &[
            ("(Ord a, Num a) => a -> String", "too-general missing-constraint"),
            ("(Eq a, Num a, Show a) => a -> String", "too-general -"),
        ],
    );
}

#[test]
fn one_rule_wrong() {
    check("hm", "term = '\\f g x. f g (g x)'", &[("(a -> b) -> (a -> a) -> a -> b", "wrong misgrouped-application")]);
    check(
        "hm",
        "term = 'let e = [] in (e, e)'",
        &[("([a], [a])", "too-specific monomorphic-let"), ("untypable", "wrong -")],
    );
    check("lambda", "term = 'let i = λx. x in i i'", &[("a -> a", "wrong polymorphic-let")]);
    check("hm", "term = '\\x. let y = x in (y, y)'", &[("a -> (b, c)", "too-general over-generalised")]);
    check(
        "hm",
        "term = '\\f. f f 1'",
        &[("(a -> Int -> b) -> b", "wrong skipped-occurs-check"), ("Int", "wrong -"), ("Bool -> Bool", "wrong -")],
    );
    check(
        "hm",
        "term = '\\g. (g 1, g [])'",
        &[("(a -> b) -> (b, b)", "wrong lambda-polymorphism"), ("(a -> b) -> b", "wrong -")],
    );
    check("hm", "term = '(\\x. x + x) true'", &[("Int", "wrong -")]);
    check(
        "hm",
        "term = '\\g x y. (g x, g y)'",
        &[
            ("(a -> b) -> a -> c -> (b, b)", "too-general uses-not-unified"),
            ("(a -> b) -> a -> a -> (b, c)", "too-general -"),
        ],
    );
}

#[test]
fn a_diagnosis_can_carry_credit_but_vagueness_earns_nothing() {
    let scratch = one_exercise(
        "hm",
        "term = '\\f x. f (f x)'",
        &["a -> a -> a -> a", "(a -> b) -> a -> b", "b -> a -> a", "a", "(a -> a) -> a -> b"],
    );
    scratch.put(
        "grader.toml",
        "credit = { too-general = 0.25, missing-parentheses = 0.5, uses-not-unified = 0.1, result-only = 0.3 }",
    );
    assert_eq!(scratch.marks(&[]), "s0 0.5, s1 0.1, s2 0, s3 0, s4 0.25");
}

#[test]
fn lint_shows_what_each_exercise_can_expose() {
    let out = Scratch::with_sheet("exercise = [{ id = 1, term = '\\x. x x' }]").run(&["lint", "--verbose"]).out;
    assert_has(&out, "exposes  skipped-occurs-check");
    assert_has(&run(&["lint", "-v"]).out, "lost-binding, not-composed");
}

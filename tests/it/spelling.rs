//! A student is marked on the type, not on typography; and leniency never makes a wrong answer right.

use crate::support::{assert_has, check, one_exercise};

fn all(dialect: &str, term: &str, verdict: &str, answers: &[&str]) {
    check(
        dialect,
        &format!("term = {}", crate::support::quoted(term)),
        &answers.iter().map(|answer| (*answer, verdict)).collect::<Vec<_>>(),
    );
}

#[test]
fn variables_arrows_and_wrappings() {
    for dialect in ["hm", "lambda", "lml", "tapl", "l1"] {
        all(
            dialect,
            "λx. λy. x",
            "correct",
            &[
                "'a->'b->'a",
                "a' -> b' -> a'",
                "alpha → β → α",
                "X_1 ⟶ X2 --> X₁",
                "tau_2 -> t1 -> τ2",
                "?1 -> ?X0 -> ?1",
                "ZZ –> z −> ZZ",
                "´a -> `b -> ’a",
                "`a -> `b -> `a",
                "x -> X -> x",
                "𝛼 → 𝛽 → α",
                "\u{430} -> b -> a",
                "a\u{200b} -\u{feff}> b\u{a0}-> a",
                "ａ －＞ ｂ -> a",
                "forall a b. a -> b -> a",
                "∀α, β. α → β → α",
                "forall A. forall B. A -> (B -> A)",
                "val k : 'a -> 'b -> 'a = <fun>",
                "- : 'a -> 'b -> 'a = <fun>",
                "val it = fn : 'a -> 'b -> 'a",
                "k :: a -> b -> a",
                "`a -> b -> a`.",
                "(* a -> b -> a *)",
                "a -> b -> a!",
                "a -> b -> a -- const",
                "a -> b -> a # I think",
                "a -> b -> a (* (* nested *) *)",
                r"$\alpha \to \beta \to \alpha$",
                "X_{1} -> X_{2} -> X1",
                "**a -> b -> a**",
            ],
        );
    }
}

#[test]
fn products_and_constructors() {
    all(
        "l1",
        "fn x => (x :: nil, true)",
        "correct",
        &[
            "X -> X list x bool",
            "a -> ([a], Bool)",
            "a → List a × boolean",
            "a -> LIST(a) * BOOL",
            "x -> x list x bool",
        ],
    );
    all("lml", "λx. ((x, x), x)", "wrong", &["a -> a * a * a", "a -> a * (a * a)"]);
    all("lml", "[[1]]", "unreadable", &["List List int", "List int list", "list", "int int"]);
    all(
        "haskell",
        "(: \"\")",
        "correct",
        &["Char -> String", "char -> [char]", "Char -> Char list", "(: \"\") :: Char -> [Char]"],
    );
    all("haskell", "id", "correct", &["elem -> elem"]);
    all("haskell", "id", "too-specific", &["int -> int"]);
}

#[test]
fn nothing_wrong_becomes_right() {
    all(
        "lml",
        "λx. x",
        "unreadable",
        &[
            "boool -> boool",
            "a -> a or a -> b",
            "untypable, or else a -> a",
            "(a -> a",
            "a -> a)",
            "a => a",
            "a > a",
            "ℕ → ℕ",
            "α² → α²",
            "? -> ?",
            "_ -> _",
            "untypable: a -> a",
            "int -> int or f :: a -> a",
            "error -> error",
            "a -> a?",
        ],
    );
    all("lml", "λx. x", "too-general review", &["a -> 'a", "a' -> a", "'a -> a'", "a -> A", "a -> α"]);
    all("lml", "λx. x", "too-general", &["a -> b", "a -> β"]);
    all("lml", "λx. λy. x", "too-specific", &["X1 -> X_1 -> X₁", "a -> \u{430} -> a"]);
    all("lml", "λx. λy. x", "correct", &["a -> a' -> a"]);
    all("haskell", "id", "unreadable", &["a -> a or a -> b"]);
}

#[test]
fn ways_to_say_that_there_is_no_type() {
    all(
        "hm",
        "\\x. x x",
        "correct",
        &[
            "untypeable",
            "Ill-typed",
            "TYPE ERROR",
            "not well-typed.",
            "no type",
            "error",
            "fail",
            "No tipa",
            "no es tipable",
            "falla por occurs check",
            "mal tipada",
            "falha",
            "nicht wohlgetypt",
            "Typfehler!",
            "non tipabile",
            "untypable: a = a -> b has no solution",
            "The term is untypable",
            "untypable (x is a or a function)",
        ],
    );
    all(
        "hm",
        "\\x. x x",
        "unreadable",
        &["no type error", "typable", "untypable?", "not untypable", "untypable or a -> b", "no"],
    );
}

#[test]
fn the_question_keeps_its_own_variables() {
    check(
        "hm",
        "term = '\\y. x'\ncontext = ['x : a']",
        &[
            ("b -> a", "correct"),
            ("a -> a", "too-specific"),
            ("b -> c", "too-general"),
            ("b -> 'a", "too-general review"),
            ("forall a. b -> a", "too-general"),
        ],
    );
}

#[test]
fn check_says_how_it_read_what_is_unusual() {
    let run =
        one_exercise("lml", "term = 'λx. x'", &["val f : ’a ->\u{200b} ’a = <fun>"]).run(&["check", "submissions/s0"]);
    assert_eq!(run.status, 0);
    for remark in ["read ’ (U+2019) as '", "skipped the invisible character U+200B", "read as 'a → 'a"] {
        assert_has(&run.out, remark);
    }
}

//! `ask = "derivation"`, from the sheet to the report. Notations have their own table beside the readers.

use crate::support::{Scratch, assert_has, check, one_exercise, refusal};

fn keys(term: &str, more: &str) -> String {
    format!("ask = 'derivation'\nterm = '{term}'\n{more}")
}

const APPLY: &str = "\
⊢ λf. f 1 : (Int → a) → a
  f : Int → a ⊢ f 1 : a
    f : Int → a ⊢ f : Int → a
    f : Int → a ⊢ 1 : Int";

#[test]
fn bound_names_and_annotations_are_the_students_to_choose() {
    let renamed = APPLY.replace("f", "g");
    check(
        "hm",
        &keys(r"\f. f 1", "points = 4"),
        &[
            (&renamed, "correct"),
            (&renamed.replace("λg. g 1", "λf. f 1"), "correct"),
            (&APPLY.replace("λf.", "λf : Int → a."), "correct"),
            (&APPLY.replace("λf.", "λf : Bool → a."), "partial =3"),
            (&APPLY.replace("a → a", "b → b").replace("(Int → a) → a", "(Int → b) → b"), "partial =3"),
        ],
    );
    check(
        "hm",
        &keys(r"\x : Int. x", "points = 2"),
        &[("⊢ λx. x : Int → Int\n  x : Int ⊢ x : Int", "correct"), ("⊢ λx. x : a → a\n  x : a ⊢ x : a", "partial =1")],
    );
    check(
        "tapl",
        &keys("λx:X. λy:X. x", "points = 3"),
        &[
            (
                "⊢ λx. λy. x : Nat → Nat → Nat\n  x : Nat ⊢ λy:X. x : Nat → Nat\n    x : Nat, y : Nat ⊢ x : Nat",
                "correct",
            ),
            ("⊢ λx. λy. x : Nat → Y → Nat\n  x : Nat ⊢ λy. x : Y → Nat\n    x : Nat, y : Y ⊢ x : Nat", "partial =2"),
        ],
    );
}

#[test]
fn equal_subterms_may_stand_either_way_round() {
    let tree = "Γ ⊢ i i : a → a\n  Γ ⊢ i : a → a\n  Γ ⊢ i : (a → a) → a → a";
    check("hm", &keys("i i", "context = ['i : forall a. a -> a']"), &[(tree, "correct")]);
}

#[test]
fn a_skipped_line_costs_only_itself() {
    let tree = "⊢ succ (pred (succ 0)) : Nat\n  ⊢ succ 0 : Nat\n    ⊢ 0 : Nat";
    check("tapl", &keys("succ (pred (succ 0))", "points = 4"), &[(tree, "partial =3")]);
}

#[test]
fn an_operator_may_have_lines_of_its_own() {
    let curried = "⊢ 1 + 2 : int\n  ⊢ (+) 1 : int -> int\n    ⊢ + : int -> int -> int\n    ⊢ 1 : int\n  ⊢ 2 : int";
    check(
        "ocaml",
        &keys("1 + 2", "points = 3"),
        &[
            (curried, "correct"),
            (&curried.replace("+ : int -> int", "+ : bool -> int"), "partial =2"),
            (&curried.replace("(+) 1", "(-) 1"), "partial =2"),
        ],
    );
    let cons = "⊢ Some 1 :: [] : int option list\n  ⊢ (::) : int option -> int option list -> int option list\n  \
                ⊢ Some 1 : int option\n    ⊢ 1 : int\n  ⊢ [] : int option list";
    check("ocaml", &keys("Some 1 :: []", ""), &[(cons, "correct")]);
}

#[test]
fn a_form_is_checked_by_its_meaning() {
    let term = "case s of left(x) ⇝ x | right(y) ⇝ zero";
    let tree = format!("Γ ⊢ {term} : Nat\n  Γ ⊢ s : Nat + Bool\n  Γ, x : Nat ⊢ x : Nat\n  Γ, y : Bool ⊢ 0 : Nat");
    check(
        "lambda",
        &keys(term, "context = ['s : Nat + Bool']\npoints = 4"),
        &[
            (&tree, "correct"),
            (&tree.replace(" | ", " [] "), "correct"),
            (&tree.replace("y : Bool", "y : Nat"), "partial =3"),
        ],
    );
    let form = "language.form = [{ syntax = 'do $N given $x is $M', means = 'let $x = $M in $N' }]";
    let tree = "⊢ do i i given i is λx. x : a → a\n  ⊢ λx. x : b → b\n    x : b ⊢ x : b\n  G1 ⊢ i i : a → a\n    \
                G1 ⊢ i : (a → a) → a → a\n    G1 ⊢ i : a → a\nG1 = i : ∀c. c → c";
    check("hm", &keys("do i i given i is λx. x", form), &[(tree, "correct")]);
}

#[test]
fn only_a_flawless_tree_is_too_specific() {
    let specific = APPLY.replace('a', "Int");
    check(
        "hm",
        &keys(r"\f. f 1", "principal = true\npoints = 4"),
        &[(APPLY, "correct"), (&specific, "too-specific =0"), (&format!("{specific}  (Var)"), "partial =2 review")],
    );
}

#[test]
fn what_may_have_been_misread_is_flagged() {
    check(
        "hm",
        &keys(r"\f. f 1", "points = 4"),
        &[
            (&format!("⊢ λf. f 1 : (Int → a) → a\n{APPLY}"), "correct"),
            (&format!("{APPLY}\n{}", APPLY.replace('a', "b")), "correct review"),
            (&APPLY.replace("f : Int → a ⊢ 1", "… ⊢ 1"), "partial =3 review"),
            (&APPLY.replace("⊢ f 1 : a", "f 1 : a"), "partial =3 review"),
            (&APPLY.replace("    f : Int → a ⊢ 1", "  f : Int → a ⊢ 1"), "partial =1 review"),
            (&APPLY.replace('1', "2"), "wrong =0 review"),
            (
                &APPLY
                    .replace(" : a\n", " : a | {}\n")
                    .replace("⊢ f : Int → a", "⊢ f : Int → a | {}")
                    .replace("1 : Int", "1 : Int | {}"),
                "unreadable",
            ),
            (&format!("{APPLY}\nuntypable"), "wrong review"),
            ("(Int → a) → a", "unreadable"),
        ],
    );
    check("hm", &keys("1 1", ""), &[("⊢ 1 1 : a\n  ⊢ 1 : Int → a   XXX\n  ⊢ 1 : Int", "wrong review")]);
}

#[test]
fn constraints_follow_the_students_own_premises() {
    let tree = "Γ ⊢ f (f 0) : Y |_χ C1 ∪ {X → Y = F}\n  Γ ⊢ f : F\n  Γ ⊢ f 0 : X ⊣ C1\n    Γ ⊢ f : F | ∅\n    Γ ⊢ 0 : Nat -| {}\n\
                C1 = {F = Nat → X}";
    check(
        "tapl",
        &keys("f (f 0)", "constraints = true\ncontext = ['f : F']\npoints = 5"),
        &[
            (tree, "correct"),
            (&tree.replace("C1 ∪ ", ""), "correct"),
            (&format!("{tree}\nNot typable, since the set has no unifier."), "correct"),
            (&tree.replace('Y', "X"), "partial =4"),
            (&tree.replace('Y', "Nat"), "partial =4"),
            (&tree.replace("Nat → X", "X → Nat"), "partial =4"),
            ("untypable", "wrong"),
        ],
    );
}

#[test]
fn a_tree_keeps_its_columns_and_numbers_in_any_file() {
    let scratch = Scratch::with_sheet(
        "language.dialect = 'tapl'\nexercise = [{ id = 1, ask = 'derivation', term = 'succ 0' }, { id = 2, term = '0' }]",
    );
    let files = [
        ("a/hw1.txt", "1:\n0 : Nat\n-------\nsucc 0 : Nat\n\n2: Nat"),
        ("b/hw1.md", "## 1\n\n```\n1. ⊢ 0 : Nat\n2. ⊢ succ 0 : Nat  by Succ from 1\n```\n---\n## 2\nNat"),
        ("c/hw1.toml", "1 = '''\n     ⊢ 0 : Nat\n---------\n⊢ succ 0 : Nat\n'''\n2 = 'Nat'"),
        ("d/hw1.hs", "-- 1:\n-- ⊢ 0 : Nat\n-- ---------\n-- ⊢ succ 0 : Nat\n-- 2: Nat"),
        ("e/hw1.ml", "(* 1:\n(1) ⊢ 0 : Nat\n(2) ⊢ succ 0 : Nat [Succ 1] *)\n(* 2: Nat *)"),
        ("f/hw1.txt", "1: ⊢ succ 0 : Nat\n  ⊢ 0 : Nat\n2: Nat"),
        ("f2/hw1.txt", "1: ⊢ succ 0\n⊢ succ 0 : Nat\n  ⊢ 0 : Nat\n2: Nat"),
        ("g/hw1.html", "<p>1:</p><pre>⊢ succ 0 : Nat\n  ⊢ 0 : Nat</pre><p>2: Nat</p>"),
    ];
    for (path, text) in files {
        scratch.put(&format!("submissions/{path}"), text);
    }
    assert_eq!(scratch.marks(&[]), "a 2, b 2, c 2, d 2, e 2, f 2, f2 2, g 2");
}

#[test]
fn feedback_names_the_line_and_below_full_nothing_more() {
    let scratch = one_exercise("hm", &keys(r"\f. f 1", ""), &[]);
    scratch.put("submissions/a/hw1.txt", format!("# mine\n\nq:\n{}", APPLY.replace("1 : Int", "1 : Bool")));
    let message =
        |level| scratch.students(&["--feedback", level])[0]["answers"][0]["message"].as_str().unwrap().to_owned();
    assert_has(&message("full"), "Line 7: T-Const takes the type of `1`, and that is Int, not Bool.");
    assert_eq!(
        message("hint"),
        "yours      f : Int → a ⊢ 1 : Bool\nLine 7 is at fault.\nOf the 4 lines that the tree needs, 3 count."
    );
    assert_eq!(message("verdict"), "");
    let parts = &scratch.students(&[])[0]["answers"][0]["parts"];
    assert_eq!(parts[3].to_string(), r#"{"name":"1","verdict":"wrong"}"#);
    assert_has(&scratch.run(&["--format", "html"]).out, "<code><mark>f : Int → a ⊢ 1 : Bool</mark></code>");
}

#[test]
fn an_exercise_without_rules_is_an_error_in_the_course() {
    let refused =
        |dialect: &str, keys: &str| refusal(&format!("language.dialect = '{dialect}'\n[[exercise]]\nid = 1\n{keys}"));
    assert_has(&refused("haskell", &keys("id", "")), "a derivation cannot be set in `haskell`");
    assert_has(&refused("ocaml", &keys("fun x -> while x do () done", "")), "no rule for `while x do () done`");
    assert_has(&refused("ocaml", &keys("let f x = x", "")), "no rule for `let f x = x`");
    assert_has(&refused("hm", &keys("1", "type = 'Int'\nprincipal = true")), "`principal` cannot go with `type`");
    assert_has(&refused("tapl", &keys("let i = λx. x in i", "constraints = true")), "no polymorphic `let`");
}

#[test]
fn a_tree_past_the_limits_is_refused_and_flagged() {
    let many_lines = format!("{APPLY}{}", "\n    ⊢ 1 : Int".repeat(5000));
    check("hm", &keys(r"\f. f 1", ""), &[(&many_lines, "unreadable")]);
}

#[test]
fn a_variable_of_an_annotation_is_one_type() {
    let tree = "⊢ let f = λx:a. x in f 1 : Int\n  ⊢ λx:a. x : a → a\n    x : a ⊢ x : a\n  G1 ⊢ f 1 : Int\n    \
                G1 ⊢ f : Int → Int\n    G1 ⊢ 1 : Int\nG1 = f : ∀a. a → a";
    let monomorphic =
        tree.replace("∀a. ", "").replace("a → a", "Int → Int").replace("x : a ⊢ x : a", "x : Int ⊢ x : Int");
    check("hm", &keys("let f = λx:a. x in f 1", "points = 6"), &[(tree, "partial =5"), (&monomorphic, "correct")]);
    let merged = "⊢ λx. λy. x : a → a → a\n  x : a ⊢ λy. x : a → a\n    x : a, y : a ⊢ x : a";
    let rigid = keys("λx:a. λy:b. x", "language.annotations = 'rigid'\npoints = 3");
    check("hm", &rigid, &[(merged, "partial =2")]);
}

#[test]
fn remarks_cost_nothing_and_hedges_are_flagged() {
    let tree = "x : a ⊢ x : a\n------------- Abs\n⊢ λx. x : a → a";
    check(
        "hm",
        &keys("λx. x", ""),
        &[
            (&format!("Type: a -> a\n{tree}"), "correct"),
            (&format!("We want to show ⊢ λx. x : a → a.\n{tree}"), "correct"),
            (&format!("{tree}\nNo type error occurs, so the term is typable."), "correct review"),
            (&format!("{tree}\n\nor untypable"), "correct review"),
            (&format!("{tree}\n\n**untypable**"), "wrong review"),
            (&format!("{tree}\n\n⊢ λx. x : Int → Bool"), "correct review"),
            (&format!("G1 = x : a\nG1 = x : b\n{}", tree.replace("x : a ⊢", "G1 ⊢")), "correct review"),
            (
                &format!("(A)\n------\n⊢ λx. x : a → a\n\n(A) =\n{}", tree.replace("⊢ λx. x : a → a", "⊢ 1 : Int")),
                "wrong review",
            ),
        ],
    );
    check("hm", &keys("1 1", ""), &[("⊢ 1 1 : a\n  ⊢ 1 : Int\nFinal answer: untypable", "correct")]);
    check("hm", &keys("succ 0", "points = 3"), &[("⊢ succ 0 : Int\n  ⊢ 0 : Int", "partial =1 review")]);
    check(
        "tapl",
        &keys("succ 0", "constraints = true\npoints = 2"),
        &[
            ("⊢ succ 0 : Nat | C1 U {Nat = Nat}\n  ⊢ 0 : Nat | {}", "correct"),
            ("⊢ succ 0 : Nat | {}\n  ⊢ 0 : Nat | {}", "partial =1 review"),
            ("⊢ succ 0 : Nat | C\n  ⊢ 0 : Nat | C", "unreadable"),
        ],
    );
}

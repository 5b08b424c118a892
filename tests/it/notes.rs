//! The typing examples and the rules of the four courses' notes.

use crate::support::{check, check_types};

#[test]
fn porto_alegre_examples() {
    check_types(
        "dialect = 'l1'",
        &[
            ("fn f => f (f 3)", "(int → int) → int"),
            ("fn f => f (f true)", "(bool → bool) → bool"),
            ("fn f => f (f 3, f 4)", "untypable"),
            ("fn f => f 3", "(int → X) → X"),
            ("fn x => x", "X → X"),
            ("let id = fn x => x in (id 3, id true)", "untypable"),
        ],
    );
    check_types("dialect = 'l1'\nlet = 'poly'", &[("let id = fn x => x in (id 3, id true)", "int × bool")]);
    check(
        "l1",
        "ask = 'substitute'\nsubstitution = '[(X, bool), (Y, X → X)]'\ntype = 'X → Y'",
        &[("bool → (X → X)", "correct"), ("bool → bool → bool", "wrong")],
    );
}

#[test]
fn porto_alegre_rules() {
    check_types(
        "dialect = 'l1'",
        &[
            ("fn a => fn b => a * b - a / b", "int → int → int"),
            ("fn a => fn b => a = b", "int → int → bool"),
            ("fn a => fn b => ¬ a or a and b", "bool → bool → bool"),
            ("fn p => (snd p, fst p)", "X × Y → Y × X"),
            ("fn l => hd tl l :: nil", "X list → X list"),
            ("fn l => if isempty l then raise else try hd l with 0", "int list → int"),
            ("let rec f = fn y => f (y + 1) in f", "int → X"),
            ("true <= false", "untypable"),
        ],
    );
}

#[test]
fn siegen_constants_and_cases() {
    check_types(
        "dialect = 'lml'",
        &[
            ("[]", "α list"),
            ("cons", "α * α list → α list"),
            ("hd", "α list → α"),
            ("tl", "α list → α list"),
            ("is_empty", "α list → bool"),
            ("fst", "α1 * α2 → α1"),
            ("snd", "α1 * α2 → α2"),
            ("rec loop. λn. loop (n mod 2)", "int → α"),
            ("let id = λx. x in (id 3, id true)", "int * bool"),
            ("λx. let y = x in (y 1, y true)", "untypable"),
            ("λ(a, b, c). [a; b + c]", "int * int * int → int list"),
        ],
    );
    check(
        "lml",
        "ask = 'substitute'\nsubstitution = '[int/α1, int/α2]'\ntype = '∀α1. α2 → α1'",
        &[("∀α1. int → α1", "correct"), ("∀β. int → β", "correct"), ("int → int", "wrong")],
    );
    check(
        "lml",
        "ask = 'substitute'\nsubstitution = '[α/β]'\ntype = '∀α. β → α'",
        &[("∀γ. α → γ", "correct"), ("∀α. α → α", "wrong")],
    );
    check(
        "lml",
        "ask = 'substitute'\nsubstitution = '[β/α] [int/β]'",
        &[("[int/α, int/β]", "correct"), ("[β/α, int/β]", "wrong not-composed")],
    );
}

#[test]
fn florence_examples() {
    check_types(
        "dialect = 'tapl'",
        &[
            ("λf:X → X. (λa:X. f (f a))", "(X → X) → (X → X)"),
            ("λf:Y. λa:X. f (f a)", "(X → X) → X → X"),
            ("λx. if iszero x then succ succ 0 else pred x", "Nat → Nat"),
            ("let i = λx. x in if i true then i 0 else 0", "Nat"),
            ("let i = λx:X. x in if i true then i 0 else 0", "untypable"),
        ],
    );
    check_types(
        "dialect = 'tapl'\nannotations = 'rigid'",
        &[("λf:X → X. λa:X. f (f a)", "(X → X) → X → X"), ("λf:Y. λa:X. f (f a)", "untypable")],
    );
    check(
        "tapl",
        "ask = 'substitute'\nsubstitution = '[X ↦ Bool, Y ↦ X → X]'\ntype = 'Y'",
        &[("X → X", "correct"), ("Bool → Bool", "wrong")],
    );
}

#[test]
fn florence_solutions_with_the_misprinted_fifth() {
    check(
        "tapl",
        "ask = 'solution'\nterm = 'f a'\ncontext = ['f : X', 'a : Y']",
        &[
            ("([X ↦ Y → Nat], Nat)", "correct"),
            ("([X ↦ Y → Z], Z)", "correct"),
            ("([X ↦ Y → Z, Z ↦ Nat], Z)", "correct"),
            ("([X ↦ Y → Nat → Nat], Nat → Nat)", "correct"),
            ("([X ↦ Nat → Nat, Y ↦ Nat], Nat → Nat)", "wrong"),
            ("([X ↦ Nat → Nat, Y ↦ Nat], Nat)", "correct"),
        ],
    );
}

#[test]
fn buenos_aires_rules() {
    check_types(
        "dialect = 'lambda'",
        &[
            ("if True then zero else succ(zero)", "Nat"),
            ("λf. λx. f succ(x) isZero(pred(x))", "(Nat → Bool → X1) → Nat → X1"),
            ("λx : Bool. succ(x)", "untypable"),
            ("\\x \\y -> Succ(iszero(x))", "untypable"),
            ("λp. ⟨π2(p), π1(p)⟩", "X1 × X2 → X2 × X1"),
            ("λs. case s of left(x) ⇝ right(x) [] right(y) ⇝ left(y)", "X1 + X2 → X2 + X1"),
            ("λs. case s of left(f) ⇝ f [] [] right(y) ⇝ []", "([X1] → [X2]) + X3 → [X2]"),
            ("fix (λlen. λl. case l of [ ] ⇝ zero ; h :: t ⇝ succ(len t))", "[X1] → Nat"),
        ],
    );
}

#[test]
fn every_way_to_write_a_lambda() {
    let terms = [
        "λx. λy. x",
        "\\x. \\y. x",
        "\\x y -> x",
        "\\x \\y -> x",
        "lambda x. lambda y. x",
        "fn x => fn y => x",
        "fun x -> fun y -> x",
        "let k x y = x in k",
        "let k x y = x",
    ];
    for dialect in ["hm", "lambda", "lml", "tapl", "l1"] {
        check_types(&format!("dialect = '{dialect}'"), &terms.map(|term| (term, "a -> b -> a")));
    }
    check_types(
        "",
        &[
            ("fun x : Int -> x", "Int -> Int"),
            ("\\g. g \\x. x", "((a -> a) -> b) -> b"),
            ("let f : Int -> Int = \\x. x in f", "Int -> Int"),
        ],
    );
}

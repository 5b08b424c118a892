//! The kinds of question other than `type`.

use crate::support::{assert_has, check, one_exercise, refusal};

#[test]
fn judgment() {
    check(
        "lambda",
        "ask = 'judgment'\nterm = 'λx. f (g x)'",
        &[
            ("g : a -> b, f : b -> c ⊢ a -> c", "correct"),
            ("{f : t -> s}, {g : r -> t} |- \\k : r. f (g k) : r -> s", "correct"),
            ("Γ = {f : t -> s, g : r -> t} ▷ λx. f (g x) : r -> s", "correct"),
            ("f : a -> a, g : a -> a ⊢ a -> a", "too-specific"),
            ("f : b -> c, g : a -> b ⊢ λx : d. f (g x) : a -> c", "too-general"),
            ("f : b -> c ⊢ a -> c", "wrong"),
            ("f : b -> c, g : a -> b, h : a ⊢ a -> c", "wrong"),
            ("f : b -> c, g : a -> b ⊢ λx. g (f x) : a -> c", "wrong review"),
            ("f : b -> c, f : Nat, g : a -> b ⊢ a -> c", "wrong"),
            ("no tipa", "wrong"),
        ],
    );
    check(
        "lambda",
        "ask = 'judgment'\nterm = 'λx. λy. x'\nannotated = true",
        &[
            ("⊢ λx : a. λy : b. x : a -> b -> a", "correct"),
            ("∅ ⊢ λx : a. λy. x : a -> b -> a", "wrong"),
            ("{} ⊢ a -> b -> a", "wrong"),
            ("⊢ λx : a. λx : b. x : a -> b -> a", "wrong review"),
        ],
    );
}

#[test]
fn unify() {
    check(
        "lambda",
        "ask = 'unify'\nequations = ['A -> B = B -> [C]']",
        &[
            ("{A := [C], B := [C]}", "correct"),
            ("mgu = {[Z]/A, [Z]/B, Z/C}", "correct"),
            ("[B |-> [C]] ° [A ↦ B]", "correct"),
            ("A <- [C], B ← [C]", "correct"),
            ("{A = [C]; B = [C]}", "correct"),
            ("{A := [Nat], B := [Nat], C := Nat}", "too-specific"),
            ("{A := B, B := [C]}", "wrong not-composed"),
            ("{B := [C]}", "wrong lost-binding"),
            ("{A := Nat}", "wrong -"),
            ("{A := [C], A := B}", "unreadable"),
            ("falla", "wrong"),
        ],
    );
    check("lambda", "ask = 'unify'\nequations = []", &[("{}", "correct"), ("∅", "correct"), ("no unifier", "wrong")]);
    check(
        "lml",
        "ask = 'unify'\nequations = ['α = β list', 'β = int']",
        &[("[β list/α] [int/β]", "correct"), ("[int/β] [β list/α]", "wrong")],
    );
}

#[test]
fn a_reason_must_be_one_that_some_run_reaches() {
    let cases = |clash, occurs| {
        [("no unifier (clash)", clash), ("fails by the occurs check", occurs), ("no unifier", "correct")]
    };
    check("lambda", "ask = 'unify'\nreason = true\nequations = ['A = [B]', 'B = A']", &cases("wrong", "correct"));
    check("lambda", "ask = 'unify'\nreason = true\nequations = ['A = [A]', 'A = Nat']", &cases("correct", "correct"));
    check("lambda", "ask = 'unify'\nequations = ['A = [B]', 'B = A']", &cases("correct", "correct"));
    check("hm", "term = '1 + true'\nreason = true", &cases("correct", "wrong"));
}

#[test]
fn steps() {
    // The reference run has four steps, so there are five points.
    check(
        "lambda",
        "ask = 'steps'\npoints = 5\nequations = ['A -> Nat = [B] -> B']",
        &[
            (
                "1 {A = [B], Nat = B}\n↦4 {A := [B]} {Nat = B}\n-> swap {B = Nat}\nelim ∅\nmgu {A := [Nat], B := Nat}",
                "correct",
            ),
            (
                "{A -> Nat ≟ [B] -> B}\nDescomposición {A ≐ [B], Nat ?= B}\nswap {B =? Nat, A =.= [B]}\neliminate {}\n{A := [Nat], B := Nat}",
                "correct",
            ),
            (
                "{A = [B], Nat = B}\n{Nat = B}\n{B = Nat}\n{}\nmgu {B := Nat} ∘ {A := [B]}\n = {A := [Nat], B := Nat}",
                "correct",
            ),
            ("1 {A = [B], Nat = B}\n4 {Nat = B}\n2 {B = Nat}\n4 {}\nmgu {A := [Nat], B := Nat}", "partial =3"),
            ("1 {A = [B], Nat = B}\n4 {Nat = B}\n4 {}\nmgu {A := [Nat], B := Nat}", "partial =2"),
            ("1 {A = [B], Nat = B}\n4 {Nat = B}\n3 {B = Nat}\n4 {}", "partial =4"),
            ("1 {A = [B], Bool = B}\n4 {Bool = B}\n3 {B = Bool}\n4 {}\nmgu {A := [Bool], B := Bool}", "partial =3"),
            (
                "1 {A = [B], Nat = B}\n3 {A = [B], B = Nat}\n4 {B := Nat} {A = [B]}\n4 {A := [B]} {}\nmgu {A := [B], B := Nat}",
                "partial =3",
            ),
            ("1 {}\nmgu {A := [Nat], B := Nat}", "wrong =0"),
            ("mgu {A := [Nat], B := Nat}", "wrong =0"),
            ("wibble {}", "wrong review"),
            ("decompose {A = }", "unreadable"),
        ],
    );
    check(
        "tapl",
        "ask = 'steps'\nequations = ['Nat = X']",
        &[("eliminate {}\nmgu [X ↦ Nat]", "correct"), ("swap {X = Nat}\neliminate {}\nmgu [X ↦ Nat]", "correct")],
    );
    check(
        "lambda",
        "ask = 'steps'\nequations = ['[A] = [[A]]']",
        &[
            ("decompose {A = [A]}\noccurs check\nno unifier", "correct"),
            ("decompose {A = [A]}\nfalla", "correct"),
            ("decompose {A = [A]}\nclash", "wrong"),
            ("fail", "wrong"),
        ],
    );
}

#[test]
fn steps_name_the_first_illegal_line() {
    let scratch = one_exercise("lambda", "ask = 'steps'\nequations = ['Nat = A']", &["eliminate {}\nmgu {A := Nat}"]);
    assert_has(&scratch.run(&[]).out, "eliminate does not apply to any equation of the set before it");
}

#[test]
fn rectify() {
    check(
        "lambda",
        "ask = 'rectify'\nterm = 'y (λy. case y of left(y) ⇝ y [] right(z) ⇝ y)'",
        &[
            ("y (λa. case a of left(b) ~> b [] right(z) -> a)", "correct"),
            ("y (λa. case a of left(b) ⇝ b [] right(b) ⇝ a)", "wrong"),
            ("y (λa. case a of left(b) ⇝ a [] right(z) ⇝ a)", "wrong"),
            ("w (λa. case a of left(b) ⇝ b [] right(z) ⇝ a)", "wrong"),
        ],
    );
}

#[test]
fn constraints() {
    check(
        "l1",
        "ask = 'constraints'\nterm = 'fn x => try x :: nil with x'",
        &[
            ("A -> A | {A list = B list, B list = A}", "correct"),
            ("(A -> A, {A = B list, B list = A list, A = A, A = B list})", "correct"),
            ("A -> B list | {A list = B list, B list = A}", "wrong"),
        ],
    );
    // The notes have no rule for `fst`, so that may be any with the same solution.
    check(
        "l1",
        "ask = 'constraints'\nterm = 'fn p => fst p + 1'",
        &[
            ("P -> int | {P = A * B, A = int}", "correct"),
            ("P -> int | {P = int * B}", "correct review"),
            ("P -> R | {P = int * B, R = int}", "wrong"),
            ("P -> int | {P = A * A, A = int}", "wrong"),
        ],
    );
    assert_has(
        &refusal("language.dialect = 'tapl'\n[[exercise]]\nid = 1\nask = 'constraints'\nterm = 'let x = 0 in x'"),
        "polymorphic `let`",
    );
}

#[test]
fn inference_gives_follow_through_credit() {
    let work = |annotate: &str, constraints: &str, unify: &str, judgment: &str| {
        format!(
            "rectify: λz. g (g z)\nannotate: {annotate}\nconstraints: {constraints}\nunify: {unify}\njudgment: {judgment}"
        )
    };
    let (annotate, constraints) = ("g : G ⊢ λz : Z. g (g z)", "Z -> B | {G = Z -> A, G = A -> B}");
    let (unify, judgment) = ("{G := B -> B, Z := B, A := B}", "g : B -> B ⊢ λz : B. g (g z) : B -> B");
    check(
        "lambda",
        "ask = 'inference'\nterm = 'λx. g (g x)'\npoints = 5",
        &[
            (&work(annotate, constraints, unify, judgment), "correct =5"),
            (&work("g : Z ⊢ λz : Z. g (g z)", "Z -> B | {Z = Z -> A, Z = A -> B}", "falla", "no tipa"), "partial =4"),
            (
                &work(annotate, constraints, "{G := Z -> B, A := Z}", "g : Z -> B ⊢ λz : Z. g (g z) : Z -> B"),
                "partial =4",
            ),
            (&work(annotate, constraints, "{}", "g : G ⊢ λz : Z. g (g z) : Z -> B"), "partial =3"),
            (&work(annotate, constraints, "{G := (", judgment), "partial =4 review"),
            (&format!("judgment: {judgment}"), "partial =1"),
        ],
    );
}

#[test]
fn inhabit() {
    check(
        "ocaml",
        "ask = 'inhabit'\ntype = 'int -> int list'",
        &[
            ("fun n -> [n + 1]", "correct"),
            ("`let rec down n = if n = 0 then [] else n :: down (n - 1)`", "correct"),
            ("fun n -> [n]", "too-general"),
            ("fun (n : int) -> [n]", "wrong"),
            ("fun n -> n :: n", "wrong"),
            ("fun n -> [unheard_of n]", "wrong review"),
            ("fun n -> [n", "unreadable"),
        ],
    );
    check(
        "haskell",
        "ask = 'inhabit'\ntype = 'Int -> [Int]'\nexact = false",
        &[
            ("f x = [x]", "correct"),
            ("f 0 = []\nf x = [x]", "correct"),
            ("undefined", "wrong"),
            ("f x = f x", "wrong"),
            ("\\x -> error \"no\"", "wrong"),
            ("\\x -> head []", "wrong"),
        ],
    );
    check(
        "sml",
        "ask = 'inhabit'\ntype = 'int -> int'\nexact = false",
        &[("fn x => raise Empty", "wrong"), ("fun f x = x", "correct")],
    );
    check(
        "hm",
        "ask = 'inhabit'\ntype = 'Int -> Int'\nforbid = ['succ', 'recursion']",
        &[("\\x : Int. x", "correct"), ("succ", "wrong"), ("fix (\\f x. f x + x)", "wrong")],
    );
    for dialect in ["lambda", "lml", "tapl", "l1"] {
        check(
            dialect,
            "ask = 'inhabit'\ntype = 'a -> (a -> b) -> b'",
            &[("λx. λf. f x", "correct"), ("λx. λf. f (f x)", "too-specific")],
        );
    }
}

#[test]
fn a_result_that_follows_from_a_slip_is_not_a_second_slip() {
    check(
        "lambda",
        "ask = 'steps'\nequations = ['X1 -> X2 = Nat -> X1']\npoints = 4",
        &[
            ("1 {X1 = Nat, X2 = X1}\n4 {X2 = X1}\n4 {}\nmgu {X1 := Nat, X2 := X1}", "partial =2"),
            ("1 {X1 = Nat, X2 = X1}\n4 {X2 = Nat}\n4 {X2 := Bool} {}\nmgu {X1 := Nat, X2 := Bool}", "partial =2"),
            ("1 {X1 = Nat, X2 = X1}\n4 {X2 = Nat}\n4 {}\n{X1 = Nat, X2 = Nat}", "correct"),
        ],
    );
    let stages = "rectify: λx. y x\nannotate: ⊢ λx : X2. y x\nconstraints: X2 -> X3 | {X1 = X2 -> X3}\n\
        unify: {X1 := X2 -> X3}\njudgment: y : X2 -> X3 ⊢ λx : X2. y x : X2 -> X3";
    check("lambda", "ask = 'inference'\nterm = 'λx. y x'\npoints = 5", &[(stages, "partial =4")]);
}

#[test]
fn each_course_may_write_its_working_its_own_way() {
    check("lambda", "ask = 'steps'\nequations = ['X = X']", &[("2 ∅\n∅", "correct"), ("2 ∅", "partial")]);
    check(
        "l1",
        "ask = 'steps'\nequations = ['int = int', 'X = int']",
        &[("delete [(X, int)]\n[]\n[(X, int)]", "correct")],
    );
    check("lambda", "ask = 'constraints'\nterm = 'λf. f zero'", &[("?1 -> ?2 | {?1=?Nat->?2}", "correct")]);
    check("lambda", "ask = 'unify'\nequations = ['X = X -> X']", &[("occurs check", "correct")]);
    check("hm", "ask = 'judgment'\nterm = 'λx. x : y'", &[("y : [a] ⊢ λx. x :: y : a -> [a]", "correct")]);
}

#[test]
fn quantifiers_in_a_context_and_annotations_in_a_term_count() {
    check("lambda", "ask = 'judgment'\nterm = 'λx. y'", &[("y : ∀a. a ⊢ λx : b. y : b -> a", "wrong")]);
    check(
        "tapl",
        "ask = 'rectify'\nterm = 'λx:Nat. λx:Bool. x'",
        &[("λx:Nat. λy:Bool. y", "correct"), ("λx:Bool. λy:Nat. y", "wrong"), ("λx. λy. y", "wrong")],
    );
}

#[test]
fn a_refusal_may_give_a_reason_but_not_be_taken_back() {
    check(
        "hm",
        "term = 'if true then true else 1'",
        &[
            ("untypable: then is Bool, else Int", "correct"),
            ("untypable\nActually no, it is a -> b", "unreadable"),
            ("untypable. Edit: sorry, it is a -> b", "unreadable"),
        ],
    );
}

#[test]
fn what_the_exercise_gives_must_be_kept() {
    check(
        "hm",
        "ask = 'judgment'\nterm = 'i y'\ncontext = ['i : forall a. a -> a']",
        &[("i : Bool, y : b |- i y : b", "wrong"), ("i : ∀c. c -> c, y : b |- i y : b", "correct")],
    );
    let stages = ["annotate: |- λx:Bool. λy:X2. x", "annotate: |- λx:X1. λy:X2. x", "annotate: |- λx:Bool. λy:Bool. x"];
    let cases = [(stages[0], "partial"), (stages[1], "wrong"), (stages[2], "wrong")];
    check("lambda", "ask = 'inference'\nterm = 'λx:Bool. λy. x'", &cases);
}

#[test]
fn prose_is_not_marked_as_if_it_were_the_answer() {
    check(
        "haskell",
        "term = 'id'",
        &[("a -> a\nthanks", "correct"), ("a -> b\nthanks", "too-general review"), ("value -> value", "correct")],
    );
    check("haskell", r"term = '\x -> x x'", &[("infinite type", "correct"), ("occurs check fails", "correct")]);
    check("ocaml", "term = 'let f x = x'", &[("val f : 'a -> 'a = <fun>\nval f : int -> int = <fun>", "unreadable")]);
    check(
        "lambda",
        "ask = 'unify'\nreason = true\nequations = ['Nat = Bool']",
        &[("no unifier: a clash occurs between Nat and Bool", "correct"), ("no unifier: occurs check", "wrong")],
    );
}

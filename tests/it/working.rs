//! Working as students and their notes write it, and working that shows no work.

use crate::support::{assert_has, check, one_exercise};

/// The reference run has five steps, so there are six points.
const RUN: &str = "ask = 'steps'\npoints = 6\nequations = ['A -> B -> Nat = [B] -> C -> C']";

#[track_caller]
fn message(dialect: &str, keys: &str, answer: &str, level: &str) -> String {
    let students = one_exercise(dialect, keys, &[answer]).students(&["--feedback", level]);
    students[0]["answers"][0]["message"].as_str().unwrap().to_owned()
}

#[test]
fn a_run_may_be_laid_out_in_many_ways() {
    let keys = "ask = 'steps'\nequations = ['A -> B = [B] -> Nat']";
    let right = [
        "1) {A = [B], B = Nat}\n2) {B = Nat}\n3) {}\n4) mgu {A := [Nat], B := Nat}",
        "(1) decompose {A = [B], B = Nat}\n(2) eliminate {B = Nat}\n(3) eliminate {}\nmgu {A := [Nat], B := Nat}",
        "Step 1: {A = [B], B = Nat}\nStep 2: ↦4 {B = Nat}\nStep 3: ↦4 ∅\nThe unifier is\n{A := [Nat], B := Nat}",
        "{A = [B], B = Nat}   (decompose)\n{B = Nat}   by rule 4 with {A := [B]}\n{}  [elim]\nS = {A := [Nat], B := Nat}",
        "{A -> B = [B] -> Nat}  decompose\n{A = [B], B = Nat}  eliminate A := [B]\n{B = Nat}  eliminate\n{}\nmgu {A := [Nat], B := Nat}",
        "{A -> B = [B] -> Nat} ↦1 {A = [B], B = Nat} ↦4 {A := [B]} {B = Nat} ↦4 {B := Nat} ∅\nmgu = {B := Nat} ∘ {A := [B]}",
        "{A = [B], B = Nat}, S = {}\n{B = Nat}, S = {A := [B]}\n{}, S = {A := [Nat], B := Nat}\nmgu {A := [Nat], B := Nat}",
        "{A = [B], B = Nat}\n{B = Nat}\nS = {A := [B]}\n{}\nS = {A := [B], B := Nat}\nmgu {A := [Nat], B := Nat}",
        "decompose: A = [B], B = Nat\neliminate A := [B] {B = Nat}\neliminate (B := Nat) {}\nmgu: A := [Nat], B := Nat",
        "= unify({A = [B], B = Nat})\n= unify({B = Nat}) ∘ [A ↦ [B]]\n= unify({}) ∘ [B ↦ Nat] ∘ [A ↦ [B]]\n= [A ↦ [Nat], B ↦ Nat]",
        "decompose {A = [B],\n  B = Nat}\neliminate, as A does not occur in [B]: {B = Nat}\neliminate {}\nmgu {A := [Nat], B := Nat}",
        "Unify([], [(A, [B]), (B, Nat)])\n= Unify([] @ [(A, [B])], [(B, Nat)])\n= Unify([(A, [B]), (B, Nat)], [])\n= {A := [Nat], B := Nat}",
    ];
    check("lambda", keys, &right.map(|run| (run, "correct")));
    check(
        "lambda",
        "ask = 'steps'\nequations = ['[A] = [[A]]']",
        &[
            ("{A = [A]} ↦ falla (regla 6)", "correct"),
            ("1. {A = [A]}\n2. ⊥", "correct"),
            ("{A = [A]}\nfails: {A} is in [A]", "correct"),
        ],
    );
}

#[test]
fn a_binding_may_stand_wherever_the_notes_put_it() {
    let right = [
        "eliminate {Q = Bool -> R, R = Nat}\neliminate {R = Nat}\n{}\nmgu:\nP := Bool\nQ := Bool -> Nat,\nR := Nat",
        "{Q = Bool -> R, R = Nat}\n{R = Nat}\n{}\nP = Bool\nQ = Bool -> Nat\nR = Nat",
        "unify([P ↦ Bool]{Q = P -> R, R = Nat}) ∘ [P ↦ Bool]\n= unify({Q = Bool -> R, R = Nat}) ∘ [P ↦ Bool]\n\
         = unify([R ↦ Nat] {Q = Bool -> R}) ∘ [R ↦ Nat] ∘ [P ↦ Bool]\n= [] ∘ [Q ↦ Bool -> Nat] ∘ [R ↦ Nat] ∘ [P ↦ Bool]",
        "↦4 {Q = P -> R, R = Nat} {P := Bool} = {Q = Bool -> R, R = Nat}\n↦4 {R = Nat}\n↦4 ∅\nmgu {P := Bool, Q := Bool -> Nat, R := Nat}",
        "{P = Bool, Q = P -> R, R = Nat} [P ↦ Bool]\n{Q = Bool -> R, R = Nat} [R ↦ Nat]\n{Q = Bool -> Nat} [Q ↦ Bool -> Nat]\n{}\n\
         mgu [P ↦ Bool, Q ↦ Bool -> Nat, R ↦ Nat]",
        "eliminate {P := Bool}\n{Q = Bool -> R, R = Nat}\neliminate {R := Nat}\n{Q = Bool -> Nat}\neliminate {Q := Bool -> Nat}\n∅\n\
         mgu {P := Bool, Q := Bool -> Nat, R := Nat}",
        "Unify([(P, Bool)], {Bool/P}[(Q, P -> R), (R, Nat)])\n= Unify([(P, Bool)], (Q, Bool -> R) :: (R, Nat) :: [])\n\
         = Unify([(P, Bool), (Q, Bool -> R)], (R, Nat) :: [])\n= Unify([(P, Bool), (Q, Bool -> R), (R, Nat)], [])\n\
         = [(P, Bool), (Q, Bool -> R), (R, Nat)]",
    ];
    let keys = "ask = 'steps'\npoints = 4\nequations = ['P = Bool', 'Q = P -> R', 'R = Nat']";
    check("tapl", keys, &right[..6].iter().map(|run| (*run, "correct")).collect::<Vec<_>>());
    check("l1", &keys.replace("Nat", "Int"), &[(&right[6].replace("Nat", "Int"), "correct")]);
    let forgets_to_substitute =
        "eliminate {P := Bool} {Q = P -> R, R = Nat}\n{R = Nat}\n{}\nmgu {P := Bool, Q := Bool -> Nat, R := Nat}";
    check("tapl", keys, &[(forgets_to_substitute, "partial =2")]);
}

#[test]
fn crossing_out_equations_or_inventing_a_failure_earns_nothing() {
    check(
        "lambda",
        "ask = 'steps'\npoints = 4\nequations = ['A = [B]', 'B = C -> C', 'C = Nat']",
        &[
            ("{B = C -> C, C = Nat}\n{C = Nat}\n{}\nmgu {}", "wrong =0 review"),
            ("{B = C -> C, C = Nat}\n{C = Nat}\n{}", "wrong =0 review"),
            ("{B = C -> C, C = Nat}\n{C = Nat}\n{}\nmgu {A := [B], B := C -> C, C := Nat}", "wrong =0 review"),
            ("{B = C -> C, C = Nat}\n{C = Nat}\n{}\nmgu {A := [Nat -> Nat], B := Nat -> Nat, C := Nat}", "correct"),
        ],
    );
    check(
        "lambda",
        "ask = 'steps'\npoints = 4\nequations = ['[A] = [Nat]', 'A = Bool']",
        &[
            ("{[A] = [Nat], A = Bool, Z = [Z]}\nfail", "wrong =0 review"),
            ("{A = Nat, A = Bool}\n{Nat = Bool}\nclash\noccurs check", "partial =3 review"),
            ("{A = Nat, A = Bool}\n{Nat = Bool}\nclash\nfail", "correct"),
        ],
    );
}

#[test]
fn the_runs_that_explain_prints_are_correct() {
    for (dialect, base) in [("lambda", "Nat"), ("lml", "int"), ("tapl", "Nat"), ("l1", "int")] {
        for equation in [format!("A -> B -> {base} = B -> C -> C"), format!("A -> A = (B -> {base}) -> B")] {
            let keys = format!("ask = 'steps'\nequations = ['{equation}']");
            let printed =
                one_exercise(dialect, &keys, &[]).run(&["explain", "--dialect", dialect, "--equations", &equation]).out;
            let (_, run) = printed.split_once("Unification").unwrap();
            let run: Vec<&str> = run.lines().skip(1).map(str::trim).filter(|line| !line.is_empty()).collect();
            check(dialect, &keys, &[(&run.join("\n"), "correct")]);
        }
    }
}

#[test]
fn numbers_that_may_be_lines_or_rules_flag_only_if_it_matters() {
    let keys = "ask = 'steps'\nequations = ['[A] = [Nat]']";
    check(
        "lambda",
        keys,
        &[("1 {A = Nat}\n2 {}\nmgu {A := Nat}", "correct review"), ("1 {A = Nat}\n4 {}\nmgu {A := Nat}", "correct")],
    );
    check(
        "l1",
        "ask = 'steps'\nequations = ['X = Y list', 'Y = int']",
        &[("[(Y, int)], [(X, Y list)]\n[], [(X, Y list), (Y, int)]\n[(X, Y list), (Y, int)]", "wrong review")],
    );
}

#[test]
fn either_variable_of_an_equation_may_be_bound() {
    for dialect in ["lambda", "tapl", "l1", "lml"] {
        let runs =
            ["{B := A} {C = A -> A}\n{}\nmgu {B := A, C := A -> A}", "{C = A -> A}\n{}\nmgu {B := A, C := A -> A}"];
        check(dialect, "ask = 'steps'\nequations = ['A = B', 'C = B -> B']", &runs.map(|run| (run, "correct")));
    }
}

#[test]
fn filler_earns_nothing_in_a_run() {
    let filler = [
        "{A = A, B = B, C = C}\n{B = B, C = C}\n{C = C}\n{}\nmgu {}",
        "{A = Nat, B = Bool, C = Bool}\n{B = Bool, C = Bool}\n{C = Bool}\n{}\nmgu {A := Nat, B := Bool, C := Bool}",
        "{[[[P]]] = [[[Q]]]}\n{[[P]] = [[Q]]}\n{[P] = [Q]}\n{P = Q}\n{}\nmgu {P := Q}",
        "{Nat = Bool}\nclash",
        "{A -> B -> Nat = [B] -> C -> C}",
        "{A -> B -> Nat = [B] -> C -> C, [[[A]]] = [[[A]]]}\n{A -> B -> Nat = [B] -> C -> C, [[A]] = [[A]]}\n{A -> B -> Nat = [B] -> C -> C, [A] = [A]}\n{A -> B -> Nat = [B] -> C -> C, A = A}",
    ];
    for run in filler {
        assert_eq!(one_exercise("lambda", RUN, &[run]).students(&[])[0]["score"], 0, "{run}");
    }
    check(
        "lambda",
        "ask = 'steps'\nequations = ['A = Nat', 'B = Bool']",
        &[("{}", "wrong"), ("{}\nmgu {}", "wrong"), ("{}\nmgu {A := Nat, B := Bool}", "correct")],
    );
}

#[test]
fn an_unreadable_line_costs_only_itself() {
    let keys = "ask = 'steps'\npoints = 4\nequations = ['A -> B = [B] -> Nat']";
    check(
        "lambda",
        keys,
        &[
            (
                "decompose {A = [B], B = Nta}\neliminate {B = Nat}\neliminate {}\nmgu {A := [Nat], B := Nat}",
                "partial =3 review",
            ),
            (
                "decompose {A = [B], B = Nat}\neliminate {B = Nat\neliminate {}\nmgu {A := [Nat], B := Nat}",
                "partial =3 review",
            ),
            ("decompose {A = [B], B = Nat}\nmgu {A := [Nat], B := Nat}", "partial =2"),
            ("decompose {A = [B], B = Nat}\neliminate {A = [Nat], B = Nat}", "wrong =0 review"),
            ("I did not get to this one", "unreadable"),
        ],
    );
}

#[test]
fn one_wrong_binding_among_many_is_found_within_the_limit() {
    let each = |write: &dyn Fn(usize) -> String| (1..=24).map(write).collect::<Vec<_>>().join(", ");
    let keys = format!("ask = 'steps'\nequations = ['{}']", each(&|n| format!("X{n} = Nat")));
    let bindings = |odd: usize| each(&|n| format!("X{n} := {}", if n == odd { "Bool" } else { "Nat" }));
    let run = |odd: usize| format!("eliminate {{{}}} {{}}\nmgu {{{}}}", bindings(odd), bindings(0));
    check("lambda", &keys, &[(&run(0), "correct"), (&run(7), "partial")]);
}

#[test]
fn feedback_on_a_run_is_about_the_students_own_step() {
    let keys = "ask = 'steps'\nequations = ['A = [B]', 'C = Nat', 'D = C -> A']";
    assert_has(
        &message("lambda", keys, "eliminate {A = [B], D = Bool -> A}", "full"),
        "The rule gives {A ≟ [B], D ≟ Nat → A}",
    );
    assert_has(&message("lambda", keys, "{A = [B], C = Nat, D = C -> A}", "hint"), "only repeats the question");
}

#[test]
fn the_notes_own_notations_are_read() {
    let right = |answers: &[&'static str]| answers.iter().map(|answer| (*answer, "correct")).collect::<Vec<_>>();
    check(
        "tapl",
        "ask = 'constraints'\nterm = 'λf:F. f 0'",
        &right(&[
            "F → X |_{X} {F = Nat → X}",
            "F → X |_χ {F = Nat → X}",
            "⊢ λf:F. f 0 : F → X |_{{X}} {F = Nat → X}",
            "I(∅ | λf:F. f(0)) = (F → X | {F ≟ Nat → X})",
            "collect(∅, e) = (F → X, [(F, Nat → X)])",
            "T = F → X, C = {F = Nat → X}",
            "F → X ⊣ {F = Nat → X}",
            "F → X -| {F = Nat → X}",
        ]),
    );
    check(
        "tapl",
        "ask = 'solution'\nterm = 'g 0'\ncontext = ['g : G']",
        &right(&["σ = [G ↦ Nat → R], T = R", "σ = [G ↦ Nat → R]\nT = R"]),
    );
    check(
        "lml",
        "ask = 'unify'\nequations = ['α = int list']",
        &right(&["[α ⇒ int list]", "σ1 = [int list/α]", "(α ↦ int list)"]),
    );
    check("lml", "term = 'λx. λy. λz. x'", &right(&["α → α′ → α″ → α"]));
    check("ocaml", "term = 'fun x -> x'", &right(&["'a -> 'a = fun", "'a -> 'a = <fun>"]));
    check(
        "lambda",
        "ask = 'judgment'\nterm = 'λx. g x'",
        &right(&["g : a -> b ⊢ M : a -> b", "g : a -> b ⊢ S(M0) : a -> b"]),
    );
    check(
        "lambda",
        "ask = 'rectify'\nterm = 'λx. g x'",
        &right(&["already rectified", "Ya está rectificado.", "λx. g x (it is already rectified)"]),
    );
    check(
        "lambda",
        "ask = 'rectify'\nterm = 'λx. λx. x'",
        &[("already rectified", "wrong"), ("not rectified", "wrong review")],
    );
    check("hm", r"term = '\x. x x'", &right(&["mal typé", "Nein", "⊥", "El término no es tipable"]));
    check("hm", "ask = 'unify'\nequations = ['a = [a]']", &right(&["kein Unifikator", "não unifica", "No hay MGU"]));
    let stages = "rectify: already rectified\nannotate: Γ0 = {g : G}, M0 = λx : X. g x\nconstraint: I(Γ0 | M0) = (X → R | {G = X → R})\n\
        mgu: S = {G := X → R}\njudgement: g : X → R ⊢ M : X → R";
    check("lambda", "ask = 'inference'\nterm = 'λx. g x'", &[(stages, "correct")]);
}

#[test]
fn an_excuse_is_not_an_answer() {
    let excuses = [
        "error: my editor would not start",
        "no solution yet",
        "failure to finish in time",
        "untypable, sorry, no idea",
    ];
    check("hm", r"term = '\x. x x'", &excuses.map(|excuse| (excuse, "unreadable")));
    let answers = ["error: x is applied to itself", "fails: a = a -> b", "type error (x is used twice)"];
    check("hm", r"term = '\x. x x'", &answers.map(|answer| (answer, "correct")));
}

#[test]
fn a_reason_counts_only_if_it_is_unmistakable() {
    check(
        "hm",
        "term = '\\x. x x'\nreason = true",
        &[
            ("untypable: type mismatch", "correct review"),
            ("untypable: x occurs in its own type, so there is a clash", "correct"),
            ("untypable: not a clash but the occurs check", "correct"),
            ("falla (regla 6)", "correct"),
            ("falla (regla 5)", "wrong"),
            ("untypable: clash", "wrong"),
        ],
    );
    check(
        "hm",
        "term = '1 + true'\nreason = true",
        &[("untypable: true occurs where a number must", "correct"), ("untypable: infinite type", "wrong")],
    );
}

#[test]
fn a_respelt_variable_is_flagged_in_every_kind() {
    check(
        "lml",
        "term = 'λx. x'",
        &[("α → 'a", "too-general review"), ("A → a", "too-general review"), ("a → b", "too-general")],
    );
    check("lambda", "ask = 'judgment'\nterm = 'y'", &[("y : X1 ⊢ y : x1", "too-general review")]);
    check("lambda", "ask = 'constraints'\nterm = 'λx : X1. succ(x)'", &[("x1 → Nat | {x1 = Nat}", "wrong review")]);
    check("lambda", "ask = 'steps'\nequations = ['[A] = [Nat]']", &[("{a = Nat}\n{}\nmgu {a := Nat}", "wrong review")]);
    check("lambda", "ask = 'rectify'\nterm = 'y (λy. y)'", &[("Y (λz. z)", "wrong review")]);
    check("tapl", "ask = 'solution'\nterm = 'g 0'\ncontext = ['g : G']", &[("([g ↦ Nat → R], R)", "wrong review")]);
    check("lml", "ask = 'substitute'\nsubstitution = '[int/α]'\ntype = 'α → β'", &[("int -> 'b", "wrong review")]);
    check("ocaml", "ask = 'inhabit'\ntype = \"'a -> 'a\"", &[("fun x' -> x", "wrong review")]);
    let stages = "annotate: ⊢ λx : X1. succ(x)\nconstraints: X1 → Nat | {x1 = Nat}";
    check("lambda", "ask = 'inference'\nterm = 'λx. succ(x)'", &[(stages, "partial review")]);
}

#[test]
fn a_construct_without_a_rule_relaxes_only_its_own_equations() {
    check(
        "lambda",
        "ask = 'constraints'\nterm = 'λg. ⟨g zero, True⟩'",
        &[
            ("G → R × Bool | {G = Nat → R}", "correct"),
            ("G → P | {G = Nat → R, P = R × Bool}", "correct"),
            ("(Nat → R) → R × Bool | {}", "wrong"),
            ("G → R × Bool | {G = N → R, N = Nat}", "wrong"),
        ],
    );
    check(
        "lambda",
        "ask = 'constraints'\nterm = 'λs. case s of left(x) ⇝ succ(x) [] right(y) ⇝ y'",
        &[("S → Nat | {S = A + B, A = Nat, Nat = B}", "correct"), ("Nat + Nat → Nat | {}", "wrong")],
    );
    check(
        "hm",
        "ask = 'constraints'\nterm = '\\g. g 1'",
        &[("t | {t = g -> r, g = n -> r, n = Int}", "correct"), ("(Int -> r) -> r | {}", "wrong review")],
    );
}

#[test]
fn feedback_on_constraints_names_the_subterm() {
    let keys = "ask = 'constraints'\nterm = 'λg. isZero(g zero)'";
    assert_has(&message("lambda", keys, "G → Bool | {G = Nat → R, R = Bool}", "hint"), "The rule for `isZero(g zero)`");
    assert_has(&message("lambda", keys, "G → Bool | {R = Nat}", "hint"), "The rule for `g zero`");
    assert_has(&message("lambda", keys, "G → Nat | {G = Nat → R, R = Nat}", "hint"), "the type in front of them");
    assert_has(
        &message("lambda", keys, "G → Bool | {G = Nat → R, R = Nat, G = Bool}", "hint"),
        "an equation that no rule gives",
    );
}

#[test]
fn stages_earn_only_for_work_on_this_term() {
    let other = "rectify: λp. λq. q p\nannotate: ⊢ λp : P. λq : Q. q p\nconstraints: P → Q → R | {Q = P → R}\nunify: {Q := P → R}";
    let keys = "ask = 'inference'\npoints = 5\nterm = 'λf. λx. f (f x)'";
    check(
        "lambda",
        keys,
        &[
            (&format!("{other}\njudgment: ⊢ P → (P → R) → R"), "wrong =0"),
            (&format!("{other}\njudgment: ⊢ (A → A) → A → A"), "partial =1"),
            ("constraints: A | {Nat = Bool}\nunify: no unifier\njudgment: untypable", "wrong =0"),
        ],
    );
    let lucky = "rectify: λn. succ(True)\nconstraints: N → Nat | {Bool = Nat}\nunify: no unifier\njudgment: untypable";
    check("lambda", "ask = 'inference'\nterm = 'λx. x x'", &[(lucky, "wrong =0")]);
    // The use of `x` is given to the wrong binder, and the rest follows from that.
    let captured = "rectify: λx. λy. succ(x)\nannotate: ⊢ λx : A. λy : B. succ(x)\nconstraints: A → B → Nat | {A = Nat}\n\
        unify: {A := Nat}\njudgment: ⊢ Nat → B → Nat";
    check("lambda", "ask = 'inference'\npoints = 5\nterm = 'λx. λx. succ(x)'", &[(captured, "partial =4")]);
}

#[test]
fn hints_on_stages_show_no_constraint_that_the_student_has_not_written() {
    let keys = "ask = 'inference'\nterm = 'λf. isZero(f True)'";
    for guess in
        ["unify: {}", "unify: {X1 := X1 → X2}", "unify: {X2 := Nat}", "constraints: X1 | {}\nunify: {X2 := Nat}"]
    {
        let hint = message("lambda", keys, guess, "hint");
        assert!(!hint.contains('≟') && !hint.contains("Bool"), "{hint}");
    }
}

#[test]
fn feedback_on_an_open_term_is_true_of_its_free_names() {
    let keys = "ask = 'inference'\nterm = 'x (λy. succ(y))'";
    let unsolved = message("lambda", keys, "constraints: X3 | {X1 = Bool → X3}", "full");
    assert_has(&unsolved, "gives an equation that is missing here");
    let stages = "annotate: x (λy:X2. succ(y))\nconstraints: X3 | {X1 = (X2 → Nat) → X3, X2 = Nat}\n\
                  unify: {X2 := Nat, X1 := (Nat → Nat) → X3}\njudgment: x:Bool ⊢ x (λy:Nat. succ(y)) : X3";
    assert_has(&message("lambda", keys, stages, "full"), "The type of `x` does not follow from your earlier stages");
}

#[test]
fn no_credit_is_paid_for_junk() {
    let credit =
        "credit = { lost-binding = 0.5, bound-variable-in-context = 0.5, result-only = 0.5, list-vs-element = 0.5 }";
    let marks =
        |keys: &str, answers: &[&str]| one_exercise("lambda", keys, answers).put("grader.toml", credit).marks(&[]);
    assert_eq!(marks("ask = 'unify'\nequations = ['A = Nat']", &["{}"]), "s0 0");
    assert_eq!(marks("ask = 'substitute'\nsubstitution = '{A := Nat} ∘ {}'", &["{}"]), "s0 0");
    assert_eq!(marks("term = 'λx. λy. succ(y)'", &["a", "Nat -> Nat"]), "s0 0, s1 0.5");
    assert_eq!(marks("term = '[ ]'", &["a"]), "s0 0");
    assert_eq!(
        marks("ask = 'judgment'\nterm = 'λx. succ(x)'", &["x : Nat ⊢ Nat → Nat", "x : Bool ⊢ Bool"]),
        "s0 0.5, s1 0"
    );
    assert_eq!(marks("ask = 'judgment'\nterm = 'λx. succ(g x)'", &["Nat", "g : a → Nat ⊢ Nat"]), "s0 0, s1 0.5");
}

#[test]
fn a_term_that_cannot_return_does_not_inhabit_a_type() {
    check(
        "haskell",
        "ask = 'inhabit'\nexact = false\ntype = '(a -> b) -> (a, Int) -> Maybe b -> b'",
        &[
            (r"\f p m -> f (fst p)", "correct"),
            (r"\f p m -> f (head [])", "wrong"),
            (r"\f p m -> id (f (last []))", "wrong"),
        ],
    );
    check(
        "haskell",
        "ask = 'inhabit'\nexact = false\ntype = '[Int] -> Int'",
        &[("head", "correct"), ("const 0", "correct")],
    );
}

#[test]
fn a_substitution_applies_to_class_constraints() {
    let keys = "ask = 'substitute'\nsubstitution = '{a := b}'\ntype = 'Ord a => [a] -> a'";
    check("haskell", keys, &[("Ord b => [b] -> b", "correct"), ("[b] -> b", "wrong"), ("Eq b => [b] -> b", "wrong")]);
}

#[test]
fn a_failure_that_is_denied_is_no_failure() {
    let steps = "eliminate {A := Nat} {B = [Nat]}\neliminate {B := [Nat]} {}\n";
    let endings = [
        "It does not fail.\nmgu {A := Nat, B := [Nat]}",
        "No error: mgu = {A := Nat, B := [Nat]}",
        "Como no falla, el MGU es {A := Nat, B := [Nat]}",
        "mgu {A := Nat, B := [Nat]} (without failure)",
    ];
    let keys = "ask = 'steps'\nequations = ['A = Nat', 'B = [A]']";
    for ending in endings {
        check("lambda", keys, &[(&format!("{steps}{ending}"), "correct")]);
    }
    check("lambda", keys, &[("{B = [Nat]}, S = {A := Nat}\n{}, S = {A := Nat, B := [Nat]}", "correct")]);
    check(
        "lambda",
        "ask = 'steps'\npoints = 4\nequations = ['[A] = [Nat]', 'A = Bool']",
        &[("{A = Nat, A = Bool}\n{Nat = Bool}\nIt does not fail, mgu {A := Nat}", "partial =1 review")],
    );
}

#[test]
fn an_answer_after_no_solution_is_flagged_whichever_is_right() {
    let answer = "untypable\nFinal answer: a -> a";
    check("hm", r"term = '\x. x x'", &[(answer, "correct review")]);
    check("hm", r"term = '\x. x'", &[(answer, "wrong review")]);
    check("hm", "ask = 'unify'\nequations = ['a = [a]']", &[("no unifier\nmgu {a := [a]}", "correct review")]);
    check("hm", "ask = 'judgment'\nterm = 'g g'", &[("untypable; g : a -> b ⊢ M : b", "correct review")]);
    check("tapl", "ask = 'solution'\nterm = 'succ true'", &[("no solution, ([X ↦ Nat], Nat)", "correct review")]);
    check(
        "hm",
        r"term = '\x. x x'",
        &[
            ("untypable because I never learned the occurs check", "correct review"),
            ("untypable because I cannot unify a with a -> b", "correct"),
            ("untypable.\nx would need both a and a -> b.", "correct"),
        ],
    );
}

#[test]
fn padding_does_not_hide_that_constraints_are_solved() {
    let in_two_halves = "d -> e | {d = c -> c, e = c -> c}";
    check("hm", "ask = 'constraints'\nterm = 'λg. λy. g (g y)'", &[(in_two_halves, "wrong review")]);
    let padded =
        ["(c -> c) -> c -> c | {p = q -> r, s = t -> u}", "d -> d | {d = c -> c, p = d -> r, s -> t = u -> v}"];
    check("hm", "ask = 'constraints'\nterm = 'λg. λy. g (g y)'", &padded.map(|answer| (answer, "wrong review")));
}

#[test]
fn a_run_is_not_followed_once_most_of_the_problem_is_dropped() {
    let keys = "ask = 'steps'\nequations = ['A -> B -> C -> D = [B] -> [C] -> [D] -> Nat', 'E = Nat']";
    check("lambda", keys, &[("{E = Nat}\n{E := Nat} {}\nmgu {E := Nat}", "wrong review")]);
}

#[test]
fn a_line_that_skips_a_step_and_miscopies_too_is_not_followed() {
    let keys = "ask = 'steps'\nequations = ['A -> B = B -> C', 'C = [A]']";
    check("tapl", keys, &[("decompose {A = B}\neliminate {}\nmgu {A := B}", "wrong review")]);
}

#[test]
fn a_remark_that_was_read_as_a_part_of_a_term_is_flagged() {
    check(
        "hm",
        "ask = 'inhabit'\ntype = 'a -> b -> a'",
        &[
            ("λx. λy. x (constant)", "wrong review"),
            ("Answer: λx. λy. x", "wrong review"),
            ("λx. λy. z", "wrong"),
            ("λx. λy. [x] (just x)", "wrong review"),
        ],
    );
}

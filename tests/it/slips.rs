//! One small slip is followed in silence. Anything looser earns nothing by following, or is flagged.

use crate::support::{assert_has, check, one_exercise};

const TWICE: &str = "ask = 'inference'\npoints = 5\nterm = 'λf. λx. f (f x)'";

fn stages(term: &str, annotated: &str, rest: [&str; 3]) -> String {
    let [constraints, unifier, judgment] = rest;
    format!(
        "rectify: {term}\nannotate: {annotated}\nconstraints: {constraints}\nunify: {unifier}\njudgment: {judgment}"
    )
}

fn twice(binders: &str, rest: [&str; 3]) -> String {
    stages("λf. λx. f (f x)", &format!("⊢ {binders} f (f x)"), rest)
}

#[test]
fn untypable_follows_only_from_the_students_own_failure() {
    let merged = "A → A → C | {A = A → B, A = B → C}";
    check(
        "lambda",
        TWICE,
        &[
            ("annotate: ⊢ λf : Nat. λx : Nat. f (f x)\njudgment: untypable", "wrong =0"),
            ("annotate: ⊢ λf : A. λx : A. f (f x)\njudgment: untypable", "wrong =0"),
            (
                &format!("annotate: ⊢ λf : A. λx : A. f (f x)\nconstraints: {merged}\njudgment: untypable"),
                "partial =1 review",
            ),
            (&twice("λf : A. λx : A.", [merged, "no unifier", "untypable"]), "partial =4"),
        ],
    );
}

#[test]
fn a_short_cut_to_a_failure_is_flagged() {
    let fails = |binders: &str, constraints: &str| twice(binders, [constraints, "no unifier", "untypable"]);
    check(
        "lambda",
        TWICE,
        &[
            (&fails("λf : Nat. λx : Nat.", "Nat → Nat → C | {Nat = Nat → B, Nat = B → C}"), "partial =4 review"),
            (&fails("λf : Nat. λx : A.", "Nat → A → C | {Nat = A → B, Nat = B → C}"), "partial =4 review"),
            (&fails("λf : F. λx : A.", "F → A → C | {F = A → B, F = B → C, Nat = Bool}"), "partial =4 review"),
            (&fails("λf : F. λx : A.", "F → A → C | {F = A → B, F = Nat}"), "partial =2 review"),
        ],
    );
}

#[test]
fn constraints_are_followed_in_silence_from_one_slip_only() {
    let term = "λx. if x then f y else succ(y)";
    let work = |equations: &str, function: &str| {
        let constraints = format!("X → R | {{{equations}}}");
        let unifier = format!("{{F := {function}, Y := Nat, X := Nat, R := Nat}}");
        let judgment = format!("f : {function}, y : Nat ⊢ M : Nat → Nat");
        stages(term, "f : F, y : Y ⊢ λx : X. if x then f y else succ(y)", [&constraints, &unifier, &judgment])
    };
    check(
        "lambda",
        &format!("ask = 'inference'\npoints = 5\nterm = '{term}'"),
        &[
            (&work("F = Y → R, Y = Nat, X = Nat, R = Nat", "Nat → Nat"), "partial =4"),
            (&work("F = Y → Y, Y = Nat, X = Nat, R = Nat", "Nat → Nat"), "partial =4 review"),
            (&work("F = Nat, Y = Nat, X = Nat, R = Nat", "Nat"), "partial =2 review"),
        ],
    );
    let reused = ["F → A → B | {F = A → B, F = B → B}", "{F := B → B, A := B}", "⊢ (B → B) → B → B"];
    check("lambda", TWICE, &[(&twice("λf : F. λx : A.", reused), "partial =4")]);
    let constant = |ty: &str| stages("λx. λy. x", "⊢ λx : A. λy : B. x", [&format!("{ty} | {{}}"), "{}", ty]);
    check(
        "lambda",
        "ask = 'inference'\npoints = 5\nterm = 'λx. λy. x'",
        &[(&constant("A → B → B"), "partial =4"), (&constant("A → B → C"), "partial =2 review")],
    );
}

#[test]
fn filler_that_comes_near_a_small_problem_is_flagged() {
    let clash = stages("λx. succ(x)", "⊢ λx : A. succ(x)", ["A → Nat | {Bool = Nat}", "no unifier", "untypable"]);
    check("lambda", "ask = 'inference'\npoints = 5\nterm = 'λx. succ(x)'", &[(&clash, "partial =4 review")]);
    let all_int = ["a -> b -> Int | {a = b -> c, c = Int}", "{a := Int, b := Int, c := Int}", "Int -> Int -> Int"];
    let all_int = stages("λf. λx. f x + 1", "⊢ λf : a. λx : b. f x + 1", all_int);
    check("hm", "ask = 'inference'\npoints = 5\nterm = 'λf. λx. f x + 1'", &[(&all_int, "partial =3 review")]);
}

#[test]
fn equivalent_constraints_need_evidence_of_generation() {
    check(
        "hm",
        "ask = 'constraints'\nterm = 'λx. λy. if x then y else y + 1'",
        &[
            ("Bool -> Int -> a | {a = Int}", "wrong review"),
            ("a -> b | {a = Bool, b = Int -> Int}", "wrong review"),
            ("t | {t = x -> u, u = y -> r, x = Bool, y = r, r = Int, y = Int}", "correct"),
        ],
    );
    check(
        "hm",
        "ask = 'constraints'\nterm = 'λf. λx. f (f x)'",
        &[
            ("a -> a | {a = b -> b, a = c -> c}", "wrong review"),
            ("f -> x -> r | {f = b -> b, f = c -> c, x = b, r = b}", "wrong review"),
            ("t | {t = a -> b, b = c -> d, a = e -> d, a = g -> e, g = c}", "correct"),
        ],
    );
}

#[test]
fn a_run_is_followed_in_silence_from_one_slip_only() {
    let run = |rest: &str| format!("{{A = Bool, B -> C = Nat -> [A]}}\n{{A = Bool, B = Nat, C = [A]}}\n{rest}");
    let all_nat = "{A := Nat, B := Nat, C := Nat}";
    check(
        "lambda",
        "ask = 'steps'\npoints = 6\nequations = ['A -> B -> C = Bool -> Nat -> [A]']",
        &[
            (&run("{A := Nat} {B = Nat, C = [Nat]}\n{}\nmgu {A := Nat, B := Nat, C := [Nat]}"), "partial =4"),
            (&run(&format!("{{A = Nat, B = Nat, C = Nat}}\n{{}}\nmgu {all_nat}")), "partial =1 review"),
            (&run(&format!("eliminate {all_nat} {{}}\nmgu {all_nat}")), "partial =3 review"),
            (&run("swap {}"), "partial =1"),
        ],
    );
}

#[test]
fn going_round_in_circles_earns_nothing() {
    check(
        "tapl",
        "ask = 'steps'\npoints = 3\nequations = ['Nat = X', 'X = Bool']",
        &[
            ("{X = Nat, X = Bool}\n{Nat = X, X = Bool}\nfail", "wrong =0"),
            ("{X = Nat, X = Bool}\nfail", "wrong =0"),
            ("{X = Nat, X = Bool}\n{Nat = Bool}\nfail", "correct"),
        ],
    );
    let repeats = "{A = A, A = A, B = [B]}\ndelete {A = A, A = A, A = A, B = [B]}\ndelete {A = A, A = A, B = [B]}";
    let keys = "ask = 'steps'\npoints = 6\nequations = ['A -> A -> B = A -> A -> [B]']";
    check("lambda", keys, &[(repeats, "partial =2")]);
}

#[test]
fn a_failure_counts_only_where_the_run_is_about_to_show_it() {
    check(
        "tapl",
        "ask = 'steps'\npoints = 6\nequations = ['Nat = X', 'Bool = Y', 'X -> Y = Z -> Z']",
        &[
            ("{Bool = Y, Nat -> Y = Z -> Z}\nfail", "partial =1 review"),
            ("{Nat -> Bool = Z -> Z}\n{Nat = Z, Bool = Z}\nfail", "partial =4"),
        ],
    );
}

#[test]
fn a_rule_on_a_line_of_its_own_must_fit() {
    check(
        "lambda",
        "ask = 'steps'\nequations = ['[A] = [Nat]']",
        &[
            ("decompose\n{A = Nat}\neliminate\n{}\nmgu {A := Nat}", "correct"),
            ("{A = Nat}\n(decompose)\n{}\n(eliminate)\nmgu {A := Nat}", "correct"),
            ("swap\n{A = Nat}\ndelete\n{}\nmgu {A := Nat}", "correct review"),
            ("decompose\neliminate\nmgu {A := Nat}", "wrong review"),
        ],
    );
}

#[test]
fn a_loose_reason_is_flagged_if_it_points_the_wrong_way() {
    let clashes = ["untypable: the types do not match", "untypable: incompatible types"];
    let cycles = ["untypable: circular", "untypable: the type contains itself", "untypable: a occurs in a -> b"];
    for (term, right, wrong) in [("λx. x x", &cycles[..], &clashes[..]), ("1 + True", &clashes[..], &cycles[..])] {
        let mut cases: Vec<(&str, &str)> = right.iter().map(|answer| (*answer, "correct")).collect();
        cases.extend(wrong.iter().map(|answer| (*answer, "correct review")));
        check("hm", &format!("term = '{term}'\nreason = true"), &cases);
    }
}

#[test]
fn a_substituted_type_may_follow_the_given_one() {
    check(
        "tapl",
        "ask = 'substitute'\nsubstitution = '[X ↦ Bool, Y ↦ Nat]'\ntype = 'X → Y'",
        &[
            ("X → Y ⟶ Bool → Nat", "correct"),
            ("X -> Y = Bool -> Nat", "correct"),
            ("X → Y ⟶ Bool → Y", "wrong"),
            ("X → Y → Bool → Nat", "wrong review"),
            ("X → Y ⟶ Bool → Y ⟶ Bool → Nat", "wrong review"),
        ],
    );
}

#[test]
fn fresh_variables_are_not_taken_for_the_result() {
    let cases = [("f : A ⊢ λx : B. f x : C", "too-general -"), ("f : A → B ⊢ B", "wrong result-only")];
    check("lambda", "ask = 'judgment'\nterm = 'λx. f x'", &cases);
    check("lambda", "ask = 'judgment'\nterm = 'λg. λx. g x'", &[("⊢ λg : A. λx : B. g x : A → B", "wrong -")]);
}

#[test]
fn feedback_says_when_it_goes_by_the_students_own_slip() {
    let answer = "annotate: ⊢ λf : Nat. λx : Nat. f (f x)\nconstraints: Nat → Nat → C | {Nat = Nat → B}";
    let students = one_exercise("lambda", TWICE, &[answer]).students(&[]);
    let message = students[0]["answers"][0]["message"].as_str().unwrap();
    assert_has(message, "what follows from your own work");
    assert!(!message.contains("the expected answer"), "{message}");
}

#[test]
fn binders_run_together_are_flagged() {
    check("hm", "ask = 'inhabit'\ntype = 'a -> b -> a'", &[("λxy. x", "wrong review")]);
    check("lambda", "ask = 'rectify'\nterm = 'λx. λx. x'", &[("λab. b", "wrong review")]);
}

#[test]
fn credit_is_not_paid_for_a_term_that_never_returns_or_beside_a_wrong_context() {
    let marks = |keys: &str, answers: &[&str]| {
        let credit = "credit = { too-general = 0.5, result-only = 0.5 }";
        one_exercise("hm", keys, answers).put("grader.toml", credit).marks(&[])
    };
    assert_eq!(marks("ask = 'inhabit'\ntype = 'a -> a -> a'", &["λx y. head []", "λx y. x"]), "s0 0, s1 0.5");
    let judgments = ["g : Bool ⊢ Int", "g : a -> Int ⊢ Int"];
    assert_eq!(marks("ask = 'judgment'\nterm = 'λx. g x + 1'", &judgments), "s0 0, s1 0.5");
}

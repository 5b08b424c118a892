//! The stages of inference, together and as questions of their own: what earns nothing, and what must not be lost.

use crate::support::{assert_has, check, one_exercise};

const KEYS: &str = "ask = 'inference'\npoints = 5\nterm = 'λn. isZero(g n)'";
const STAGES: [&str; 5] = [
    "λn. isZero(g n)",
    "g : G ⊢ λn : N. isZero(g n)",
    "N → Bool | {R = Nat, G = N → R}",
    "{R := Nat, G := N → Nat}",
    "g : N → Nat ⊢ λn : N. isZero(g n) : N → Bool",
];
const HEADINGS: [&str; 5] = ["rectify:", "annotate:", "constraints:", "unify:", "judgment:"];

fn work(headings: [&str; 5], stages: [&str; 5]) -> String {
    let lines: Vec<String> = headings.iter().zip(stages).map(|(heading, text)| format!("{heading} {text}")).collect();
    lines.join("\n")
}

fn with_stage(index: usize, text: &str) -> String {
    let mut stages = STAGES;
    stages[index] = text;
    work(HEADINGS, stages)
}

fn message(dialect: &str, keys: &str, answer: &str) -> String {
    let students = one_exercise(dialect, keys, &[answer]).students(&[]);
    students[0]["answers"][0]["message"].as_str().unwrap().to_owned()
}

#[test]
fn filler_is_not_followed() {
    for term in ["λy. y y", "λg. λy. g (g y)", "λg. succ(g zero)"] {
        let mut answers = Vec::new();
        for ty in ["B", "C", "A -> C"] {
            answers.push(format!("constraints: {ty} | {{A = B -> C}}\nunify: {{A := B -> C}}\njudgment: |- M : {ty}"));
        }
        let answers: Vec<&str> = answers.iter().map(String::as_str).collect();
        for student in one_exercise("lambda", &format!("ask = 'inference'\nterm = '{term}'"), &answers).students(&[]) {
            assert_eq!(student["answers"][0]["verdict"], "wrong", "{term}");
        }
    }
}

#[test]
fn a_slip_is_followed_on_evidence_but_not_to_a_bare_variable() {
    let unannotated = "constraints: N → Bool | {R = Bool, G = N → R}\nunify: {R := Bool, G := N → Bool}\n\
        judgment: g : N → Bool ⊢ M : N → Bool";
    check("lambda", "ask = 'inference'\npoints = 5\nterm = 'λn. isZero(g n)'", &[(unannotated, "partial =2")]);
    let bare = "annotate: ⊢ λg : G. λy : Y. g y\nconstraints: R | {G = Y → R}\nunify: {G := Y → R}\njudgment: ⊢ M : R";
    check("lambda", "ask = 'inference'\npoints = 5\nterm = 'λg. λy. g y'", &[(bare, "partial =2 review")]);
}

#[test]
fn solved_constraints_are_refused_in_any_disguise() {
    check(
        "hm",
        "ask = 'constraints'\nterm = '\\g. \\y. g (g y)'",
        &[
            ("t | {t = (b -> b) -> b -> b}", "wrong review"),
            ("t | {t = u, u = s -> s, s = b -> b}", "wrong review"),
            ("t | {t = (b -> b) -> b -> b, p = q -> q, q = s -> s}", "wrong review"),
            ("g -> y -> r | {g = b -> b, y = b, r = b}", "wrong review"),
            ("t | {t = g -> u, u = y -> r, g = y -> s, g = s -> r}", "correct"),
        ],
    );
}

#[test]
fn words_around_a_rectified_term_are_not_variables() {
    check(
        "lambda",
        "ask = 'rectify'\nterm = 'k (λk. k)'",
        &[
            ("k (λz. z) (renamed k to z)", "correct"),
            ("k (λz. z) (k renamed to z)", "correct"),
            ("k (λz. z) since k is free", "correct"),
            ("k (λz. z) [k := z]", "correct"),
            ("The rectified term is k (λz. z)", "correct"),
            ("renaming k to z: k (λz. z)", "correct"),
            ("k (λk. k) is already rectified", "wrong"),
            ("no changes", "wrong"),
            ("z (λk. k)", "wrong"),
            ("k (λz. z) is not it", "wrong review"),
            ("k (λz. z) voilà", "wrong review"),
        ],
    );
    let right =
        ["nothing to rename", "no hace falta renombrar", "λy. g y (no change)", "unchanged, as y is bound once"];
    let keys = "ask = 'rectify'\nterm = 'λy. g y'";
    check("lambda", keys, &right.map(|answer| (answer, "correct")));
    check(
        "lambda",
        keys,
        &[("λy.gy", "wrong review"), ("no rectificado", "wrong review"), ("no idea", "wrong review")],
    );
    let closed = "ask = 'inference'\npoints = 5\nterm = 'λy. y'";
    let annotations =
        [("annotate: λy : Y. y in the empty context", "partial =1"), ("annotate: λy : Y. y done", "wrong review")];
    check("lambda", closed, &annotations);
}

#[test]
fn stages_may_stand_under_many_headings() {
    for headings in [
        [
            "1. Rectificación:",
            "2. Anotación\n",
            "Paso 3 (Generación de restricciones):",
            "Unificación de restricciones:",
            "Conclusión:",
        ],
        ["Step 1 - rectify:", "Annotated term:", "Equations:", "Solve:", "Final type judgement:"],
        ["1)", "2)", "3)", "4)", "5)"],
        ["retcify:", "anotate:", "contraints:", "unifer:", "Result:"],
    ] {
        check("lambda", KEYS, &[(&work(headings, STAGES), "correct =5")]);
    }
    let spaced = work(["q. rectify:", "q. annotate:", "q. constraints:", "q.unify:", "q. judgement:"], STAGES);
    assert_eq!(one_exercise("lambda", KEYS, &[]).put("submissions/ada/hw1.txt", spaced).marks(&[]), "ada 5");
}

#[test]
fn an_unknown_heading_costs_only_its_own_stage() {
    let answer = work(["rectify:", "annotate:", "constraints:", "crunch:", "judgment:"], STAGES);
    check("lambda", KEYS, &[(&answer, "partial =4 review")]);
    let message = message("lambda", KEYS, &answer);
    assert_has(&message, "names no stage");
    assert!(!message.contains("The stage `constraints`"), "{message}");
}

#[test]
fn a_stage_may_show_its_working() {
    for (index, text) in [
        (1, "λn : N. isZero(g n) with Γ = {g : G}"),
        (2, "I(g : G, n : N | g n) = (R | {G = N → R})\nI(Γ0 | M0) = (N → Bool | {R = Nat, G = N → R})"),
        (2, "Type: N → Bool\nConstraints: R = Nat, G = N → R"),
        (2, "E = {R = Nat, G = N → R}, τ = N → Bool"),
        (3, "S = mgu(E) = {R := Nat, G := N → Nat}"),
        (3, "eliminate: {G = N → Nat}\neliminate: {}\nmgu: {R := Nat, G := N → Nat}"),
        (4, "Γ = {g : N → Nat}\nΓ ⊢ M : N → Bool"),
        (4, "Γ ⊢ M : N → Bool where Γ = {g : N → Nat}"),
    ] {
        check("lambda", KEYS, &[(&with_stage(index, text), "correct =5")]);
    }
    let unfinished = with_stage(3, "↦4 {R := Nat} {G = N → Nat}\n{G := N → Nat}");
    check("lambda", KEYS, &[(&unfinished, "partial =4 review")]);
}

#[test]
fn a_result_may_be_named() {
    check("tapl", "ask = 'solution'\nterm = 'g 0'\ncontext = ['g : G']", &[("(σ, T) = ([G ↦ Nat → R], R)", "correct")]);
    check("tapl", "ask = 'constraints'\nterm = 'λg:G. g 0'", &[("(T, C) = (G → R, {G = Nat → R})", "correct")]);
    check("tapl", "ask = 'unify'\nequations = ['A = Nat']", &[("unify({A = Nat}) = [A ↦ Nat]", "correct")]);
    check(
        "tapl",
        "ask = 'substitute'\nsubstitution = '[A ↦ Nat]'\ntype = 'A → B'",
        &[("σ(A → B) = Nat → B", "correct"), ("σ(A → B) = Nat → Nat", "wrong")],
    );
}

#[test]
fn bindings_are_said_to_apply_at_once_only_if_that_is_the_cause() {
    let keys = "ask = 'solution'\nterm = 'g 0'\ncontext = ['g : G']";
    assert_has(&message("tapl", keys, "([G ↦ A → Bool, A ↦ Nat], Bool)"), "all at once");
    assert!(!message("tapl", keys, "([], Bool)").contains("all at once"));
}

#[test]
fn a_doubtful_remark_after_no_solution_is_flagged_in_a_solution_and_in_a_stage() {
    let excuse = "untypable before next Monday";
    check("tapl", "ask = 'solution'\nterm = 'succ true'", &[("untypable", "correct"), (excuse, "correct review")]);
    check("lambda", "ask = 'inference'\nterm = 'succ(true)'", &[(&format!("judgment: {excuse}"), "partial review")]);
}

#[test]
fn work_that_ends_with_the_failure_of_unification_is_flagged() {
    let stages = "rectify: succ(true)\nannotate: ∅ ⊢ succ(true)\nconstraints: Nat | {Bool = Nat}\nunify: no unifier";
    check("lambda", "ask = 'inference'\npoints = 5\nterm = 'succ(true)'", &[(stages, "partial =4 review")]);
}

//! Two results in one answer are flagged, and a piece of the question copied back earns nothing in silence.

use crate::support::{check, one_exercise};

/// Each answer's score, with `?` after it if it is flagged, where some diagnoses pay half.
fn scores(dialect: &str, keys: &str, answers: &[&str]) -> String {
    let credit = "credit = { lost-binding = 0.5, not-composed = 0.5, result-only = 0.5 }";
    let mut scores = Vec::new();
    for student in one_exercise(dialect, keys, answers).put("grader.toml", credit).students(&[]) {
        let flag = if student["review"] == true { "?" } else { "" };
        scores.push(format!("{}{flag}", student["answers"][0]["score"]));
    }
    scores.join(" ")
}

fn check_endings(keys: &str, working: &str, plain: &[&str], hedged: &[&str]) {
    let score = |ending: &str| scores("hm", keys, &[&format!("{working}\n{ending}")]);
    for ending in plain {
        assert_eq!(score(ending), "1", "{ending}");
    }
    for ending in hedged {
        assert!(score(ending).ends_with('?'), "{ending}");
    }
}

#[test]
fn a_failure_beside_a_unifier_is_flagged() {
    check_endings(
        "ask = 'steps'\nequations = ['a -> b = b -> [a]']",
        "decompose {a = b, b = [a]}\neliminate {a := b} {b = [b]}",
        &["occurs check", "occurs check: b occurs in [b]", "fail: no unifier for {b = [b]}"],
        &[
            "fail or mgu {a := b}",
            "occurs check, or else the mgu is {a := [b], b := [b]}",
            "occurs check\no si no mgu {a := b}",
            "occurs check / {a := b}",
            "fail; mgu {a = b}",
            "fail, a := b",
            "falla o mgu {a := b}",
            "mgu {a := b}\nfail",
        ],
    );
}

#[test]
fn two_unifiers_are_flagged() {
    check_endings(
        "ask = 'steps'\nequations = ['a -> b = b -> [c]']",
        "decompose {a = b, b = [c]}\neliminate {a := b} {b = [c]}\neliminate {b := [c]} {}",
        &["mgu {a := [c], b := [c]}", "mgu {b := [c]} o {a := b} = {a := [c], b := [c]}"],
        &[
            "mgu {a := [c], b := [c]} or {a := Int, b := Bool}",
            "mgu {a := [c], b := [c]} / {a := Int, b := Bool}",
            "mgu {a := b, b := [c]} or {a := [c], b := [c]}",
            "mgu {a := [c], b := [c]} o {a := b, b := [c]}",
            "mgu {a := b, b := [c]}\nor {a := [c], b := [c]}",
            "mgu {a := [c], b := [c]}\nor {a := b, b := [c]}",
        ],
    );
}

#[test]
fn dropping_the_hard_equation_is_flagged() {
    let keys = "ask = 'steps'\nequations = ['X → Y = Y → Z', 'Z = U → W']";
    check("tapl", keys, &[("{Z = U → W}\n[Z ↦ U → W] {}\n[Z ↦ U → W]", "partial review")]);
}

#[test]
fn copied_bindings_earn_nothing_in_silence() {
    let keys = "ask = 'substitute'\nsubstitution = '[Y ↦ Nat] ∘ [X ↦ Y → Y]'";
    assert_eq!(scores("tapl", keys, &["[Y ↦ Nat]", "[Y ↦ Nat, X ↦ Y → Y]", "[X ↦ Nat → Nat]"]), "0 0.5? 0.5");
    check("tapl", keys, &[("[Y ↦ Nat]", "wrong lost-binding")]);
    let keys = "ask = 'unify'\nequations = ['X = Nat', 'Y → Z = Z → Y']";
    assert_eq!(scores("tapl", keys, &["{X = Nat}", "[Y ↦ Z]"]), "0 0.5");
}

#[test]
fn a_result_that_is_a_variable_is_paid_beside_the_right_context() {
    let keys = "ask = 'judgment'\nterm = 'λx. if f (succ(x)) then g x else y'";
    let answers =
        ["f : Nat → Bool, g : Nat → A, y : A ⊢ M : A", "f : Nat → Bool, g : Nat → A, y : A ⊢ M : B", "y : A ⊢ M : A"];
    assert_eq!(scores("lambda", keys, &answers), "0.5 0 0");
}

#[test]
fn a_dropped_quantifier_is_flagged() {
    check(
        "lml",
        "ask = 'substitute'\nsubstitution = '[int/α, bool/β]'\ntype = '∀α. β → α'",
        &[
            ("∀γ. bool → γ", "correct"),
            ("bool → α", "correct review"),
            ("bool → γ", "wrong review"),
            ("bool → int", "wrong"),
        ],
    );
}

#[test]
fn untypable_is_flagged_after_junk_or_a_unifier() {
    let start = "rectify: λx. x x\nannotate: ⊢ λx : A. x x\nconstraints: A → B | {A = A → B}";
    check(
        "lambda",
        "ask = 'inference'\npoints = 5\nterm = 'λx. x x'",
        &[
            (&format!("{start}\nunify: no unifier\njudgment: untypable"), "correct"),
            (&format!("{start}\nunify: {{A := A → B}}\njudgment: untypable"), "partial =4 review"),
            (
                &format!("{start}\nunify: {{A = A → B}}\nso mgu {{A := B}} here\nfail\njudgment: untypable"),
                "partial =4 review",
            ),
            ("constraints: X | {}\nunify: fail\njudgment: untypable", "partial =1 review"),
        ],
    );
}

#[test]
fn working_before_the_right_type_is_flagged() {
    let answers = ["a -> b -> a -> a", "a -> b ⟶ a -> a", "a -> b ⇝ a -> a", "a -> b --> a -> a", "a ⟶ a"];
    assert_eq!(scores("hm", "term = 'λx. x'", &answers), "0 0? 0? 0? 1");
}

#[test]
fn untypable_may_be_a_sentence_in_portuguese() {
    let answer = "A expressão é mal tipada. O contexto tem restrições de tipo conflitantes";
    check("l1", "term = 'if 1 then 2 else 3'", &[(answer, "correct")]);
}

#[test]
fn a_second_substitution_or_result_is_not_passed_over() {
    let unifiers = ["[X ↦ Bool] o [X ↦ Nat, Y ↦ Nat]", "[X ↦ Nat, Y ↦ Nat] o [X ↦ Bool]", "[Y ↦ Nat] o [X ↦ Y]"];
    assert_eq!(scores("tapl", "ask = 'unify'\nequations = ['X = Y', 'Y = Nat']", &unifiers), "0? 0? 1");
    let results = [
        "σ(X → Y) = Bool, maybe σ(X → Y) = Nat → Y",
        "σ(X → Y) = Bool = Nat → Y",
        "σ(X → Y) = σ(X) → σ(Y) = Nat → Y",
        "[X ↦ Nat](X → Y) = Nat → Y",
    ];
    assert_eq!(scores("tapl", "ask = 'substitute'\nsubstitution = '[X ↦ Nat]'\ntype = 'X → Y'", &results), "0? 0? 1 1");
}

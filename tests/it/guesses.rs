//! Hedges, excuses and blind guesses earn nothing in silence, and honest answers keep their marks.

use crate::support::{check, one_exercise};

const UNTYPABLE: &str = r"term = '\g. g g'";

#[test]
fn a_hedge_is_two_answers() {
    let hedges = [
        "untypable, perhaps (p -> q) -> q",
        "ill-typed unless it is Int",
        "untypable; if not then p -> p",
        "untypable, but if it is typable then p -> p",
        "no tipa, tal vez p -> p",
    ];
    check("hm", UNTYPABLE, &hedges.map(|hedge| (hedge, "unreadable")));
    check("lambda", "ask = 'unify'\nequations = ['Nat = Bool']", &[("fail {p := Char}", "unreadable")]);
}

#[test]
fn a_doubtful_remark_is_flagged_and_an_explanation_is_not() {
    check(
        "hm",
        UNTYPABLE,
        &[
            ("untypable by the occurs check, though it might be p -> p", "correct review"),
            ("untypable, maybe p -> p but who knows", "correct review"),
            ("cannot be typed on my phone", "correct review"),
            ("untypable: g would need p = p -> q", "correct"),
            ("untypable unless p = p -> q", "correct"),
            ("untypable: g is p but must be p -> q", "correct"),
            ("untypable: if g is p -> q then its argument is too", "correct"),
            ("untypable unless we allow recursive types", "correct"),
            ("untypable because of g g", "correct"),
        ],
    );
}

#[test]
fn naming_both_reasons_is_flagged_unless_both_are_true() {
    let both = ["fail: occurs check or clash", "fail: rule 5 or 6", "fail: clash, circular", "infinite type, clash"];
    let keys = |equations: &str| format!("ask = 'unify'\nreason = true\nequations = [{equations}]");
    check("hm", &keys("'p = [p]'"), &both.map(|answer| (answer, "correct review")));
    check("hm", &keys("'p = [p]', 'Int = Bool'"), &both.map(|answer| (answer, "correct")));
    check("hm", &keys("'Int = Bool'"), &[("fail: no clash, occurs check", "wrong")]);
}

fn marks(keys: &str, answers: &[&str]) -> String {
    let scratch = one_exercise("hm", keys, answers);
    let codes = "lambda-polymorphism skipped-occurs-check result-only over-generalised lost-binding not-composed";
    let shares: String = codes.split(' ').map(|code| format!("{code} = 0.5\n")).collect();
    scratch.put("grader.toml", format!("[credit]\n{shares}")).marks(&[])
}

#[test]
fn no_diagnosis_pays_for_a_guess() {
    assert_eq!(marks(UNTYPABLE, &["p -> p", "p -> q -> p", "(p -> q) -> q"]), "s0 0, s1 0, s2 0.5");
    assert_eq!(marks(r"term = '\m n. m'", &["p -> q"]), "s0 0");
    assert_eq!(marks(r"term = '\m. let n = m in n'", &["p -> q"]), "s0 0");
    assert_eq!(marks("ask = 'unify'\nequations = ['(p, q) = (p, Int)']", &["{r := Int}", "{p := r}"]), "s0 0, s1 0");
    assert_eq!(marks("ask = 'unify'\nequations = ['p = [q]', 'Int = q']", &["{p = [q], q = Int}"]), "s0 0");
    assert_eq!(marks("ask = 'unify'\nequations = ['(p, q) = ([q], Int)']", &["{p = [q], q = Int}"]), "s0 0.5");
}

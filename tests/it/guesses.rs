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

#[test]
fn a_sentence_that_does_not_assert_its_answer_earns_nothing() {
    let denials = [
        "I don't think it is untypable",
        "I wouldn’t say it is untypable",
        "It is false that it is untypable",
        "I couldn't work out whether it is untypable",
        "Only a fool would claim it is untypable",
        "Tell me if it is untypable",
    ];
    check("hm", UNTYPABLE, &denials.map(|answer| (answer, "unreadable")));
    let assertions = ["I think it is untypable", "g is applied to itself, so the term is untypable"];
    check("hm", UNTYPABLE, &assertions.map(|answer| (answer, "correct")));
    let doubts = ["I don't think it is p -> p", "I wonder whether it is p -> p", "It is false that it is p -> p"];
    check("hm", r"term = '\m. m'", &doubts.map(|answer| (answer, "unreadable")));
}

#[test]
fn the_failure_of_a_run_is_blamed_on_a_rule_only_if_that_is_unmistakable() {
    let check_endings = |right_side: &str, endings: &[(&str, &str)]| {
        let keys = format!("ask = 'steps'\npoints = 3\nequations = ['[[p]] = [{right_side}]']");
        for (ending, expected) in endings {
            check("hm", &keys, &[(&format!("decompose {{[p] = {right_side}}}\n{ending}"), expected)]);
        }
    };
    check_endings(
        "Int",
        &[
            ("fail: an error occurs since a list is not Int", "correct"),
            ("fail: a list is not Int (no occurs check involved)", "correct"),
            ("I don't know if it fails", "correct review"),
            ("no unifier: occurs check", "wrong =0"),
            ("fail: p occurs in it", "wrong =0 review"),
        ],
    );
    let occurs = "ask = 'steps'\nequations = ['[p] = [[p]]']";
    for ending in ["p is on both sides (no clash)", "not a clash", "p clashes with a type that contains p"] {
        check("hm", occurs, &[(&format!("decompose {{p = [p]}}\nfail: {ending}"), "correct")]);
    }
}

#[test]
fn constraints_with_an_equal_type_in_front_are_flagged() {
    let keys = "ask = 'constraints'\nterm = 'λb:B. λx:X. λy:Y. if b then x else y'";
    let answer = |result: &str| format!("B -> X -> Y -> {result} | {{B = Bool, X = Y}}");
    check("tapl", keys, &[(&answer("X"), "correct"), (&answer("Y"), "wrong review")]);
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

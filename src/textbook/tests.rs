//! Runs of the courses' algorithms: text in, and the printed steps out.

use super::unification::{Rule, can_fail_by, run};
use super::{algorithm_of, buenos_aires, constraints, siegen};
use crate::base::limits::Budget;
use crate::base::text::join;
use crate::language::Language;
use crate::syntax::types::{Context, Equation};
use crate::testing::language;

fn read_equations(language: &Language, text: &str) -> Vec<Equation> {
    language.type_parser(text).all(|parser| parser.equations()).unwrap()
}

/// `expected` is `T | C`, with a `*` after it if the notes lack one of the rules.
#[track_caller]
fn check_constraints(dialect: &str, text: &str, expected: &str) {
    let (language, term) = language(dialect).read_term(text).unwrap();
    let rules = algorithm_of(&language).rules();
    let generated = constraints::generate(&language, rules, &term, &Context::default()).unwrap();
    let ty = language.notation.ty(&generated.derivation.ty);
    let equations = language.notation.equations(&generated.equations);
    let mark = if generated.follows_notes { "" } else { " *" };
    assert_eq!(format!("{ty} | {equations}{mark}"), expected);
}

/// `expected` is the rules that the dialect's course applies, and then any unifier.
#[track_caller]
fn check_unification(dialect: &str, text: &str, expected: &str) {
    let language = language(dialect);
    let equations = read_equations(&language, text);
    let run = run(&equations, algorithm_of(&language).strategy(), &mut Budget::default()).unwrap();
    let mut printed = join(run.steps.iter().map(|step| step.rule.name()), ", ");
    if let Some(unifier) = &run.unifier {
        printed = format!("{printed}: {}", language.notation.substitution(unifier));
    }
    assert_eq!(printed, expected);
}

#[track_caller]
fn check_failures(text: &str, expected: &[Rule]) {
    let equations = read_equations(&language("lambda"), text);
    let mut possible = vec![Rule::Clash, Rule::OccursCheck];
    possible.retain(|failure| can_fail_by(&equations, *failure, &mut Budget::default()).unwrap());
    assert_eq!(possible, expected);
}

/// `expected` is the case of each call, and then the type.
#[track_caller]
fn check_solution(text: &str, expected: &str) {
    let (language, term) = language("lml").read_term(text).unwrap();
    let solution = siegen::solve(&language, &term, &Context::default()).unwrap();
    let mut cases = Vec::new();
    for step in &solution.steps {
        if let siegen::Event::Call { case, .. } = &step.event {
            cases.push(case.label());
        }
    }
    let ty = solution.ty.map_or("fail".to_owned(), |ty| language.notation.ty(&ty));
    assert_eq!(format!("{}: {ty}", cases.join(" ")), expected);
}

#[track_caller]
fn check_preparation(text: &str, expected: &str) {
    let (language, term) = language("lambda").read_term(text).unwrap();
    let rectified = buenos_aires::rectify(&term, &language);
    let (context, annotated) = buenos_aires::annotate(&rectified, &Context::default(), &language);
    let printed = format!("{} ⊢ {}", language.notation.context(&context), language.term_printer().term(&annotated));
    assert_eq!(printed, expected);
}

#[test]
fn buenos_aires_writes_the_equations_of_a_rule_before_those_of_its_premises() {
    check_constraints("lambda", "λf. succ(f True)", "X1 → Nat | {X2 ≟ Nat, X1 ≟ Bool → X2}");
    check_constraints("lambda", "λb. if b then zero else b", "X1 → Nat | {X1 ≟ Bool, Nat ≟ X1}");
    check_constraints("lambda", "λp. π1(p)", "X1 → X2 | {X1 ≟ X2 × X3} *");
}

#[test]
fn florence_writes_them_after() {
    check_constraints("tapl", "λf. succ (f true)", "X → Nat | {X = Bool → Y, Y = Nat}");
    check_constraints("tapl", "λn : Bool. iszero n", "Bool → Bool | {Bool = Nat}");
    check_constraints("tapl", "let n = 0 in n", "Y | {Y = Nat, X = Nat} *");
}

#[test]
fn porto_alegre_has_rules_for_let_lists_and_exceptions() {
    check_constraints("l1", "let n = 1 in n + 2", "int | {X = int, int = int, X = int}");
    check_constraints("l1", "true :: nil", "X list | {bool list = X list}");
    check_constraints("l1", "try raise with 1", "int | {X = int}");
    check_constraints("l1", "fn hd => hd 1", "X → Y | {X = int → Y}");
}

#[test]
fn the_courses_unify_in_their_own_ways() {
    check_unification("lambda", "Nat -> X1 = X2 -> X1", "decompose, swap, eliminate, delete: {X2 := Nat}");
    check_unification("lambda", "Nat = Nat, X1 = [X1]", "occurs check");
    check_unification("tapl", "Nat -> X = Y -> X, Nat = Nat", "decompose, delete, eliminate, delete: [Y ↦ Nat]");
    check_unification("l1", "int -> X = Y -> X, int = int", "decompose, eliminate, delete, decompose: [(Y, int)]");
    check_unification("l1", "X = int, X list = bool list", "eliminate, decompose, clash");
}

#[test]
fn the_order_of_steps_may_decide_how_unification_fails() {
    check_failures("X1 = Nat", &[]);
    check_failures("X1 = Nat, X1 = Bool", &[Rule::Clash]);
    check_failures("X1 = [X2], X2 = [X1]", &[Rule::OccursCheck]);
    check_failures("X1 = Nat, X1 = [X1]", &[Rule::Clash, Rule::OccursCheck]);
}

#[test]
fn siegen_takes_the_cases_of_its_notes() {
    check_solution("λb. if b then 1 else 2", "f d b a a: bool → int");
    check_solution("let i = λx. x in (i 1, i true)", "h f b e c b a c b a: int * bool");
    check_solution("rec n. n + 1", "g c c a b a: int");
    check_solution("λx. x x", "f c b b: fail");
}

#[test]
fn buenos_aires_rectifies_and_annotates() {
    check_preparation("x (λx. x)", "x : X1 ⊢ x (λx1 : X2. x1)");
    check_preparation("λy. λy : Nat. y y1", "y1 : X1 ⊢ λy : X2. λy2 : Nat. y2 y1");
}

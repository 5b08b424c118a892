//! Each case is a term, a wrong answer for it, and the misconception that is named, or "none".

use super::{Case, Diagnosis, Predictions};
use crate::compare::Comparer;
use crate::infer::TypingProblem;
use crate::testing::language;

#[track_caller]
fn check(dialect: &str, term: &str, submitted: &str, expected: &str) {
    let (language, term) = language(dialect).read_term(term).unwrap();
    let problem = TypingProblem::new(&language, &term);
    let reference = problem.infer().ok().map(|inferred| inferred.scheme);
    let comparer = Comparer::new(&language);
    let predictions = Predictions::new(&Case { problem, reference: reference.as_ref(), comparer });
    let submitted = if submitted == "untypable" { None } else { Some(language.read_scheme(submitted).unwrap()) };
    let diagnosis = predictions.diagnose(submitted.as_ref(), &comparer);
    assert_eq!(diagnosis.map_or("none", Diagnosis::code), expected);
}

#[test]
fn missing_parentheses() {
    check("hm", r"\f. f 1", "Int -> p -> p", "missing-parentheses");
    check("ocaml", "fun x y -> [(x, y)]", "'p -> 'q -> 'p * 'q list", "missing-parentheses");
    check("ocaml", "fun x -> ((x, 1), x)", "'p -> 'p * int * 'p", "missing-parentheses");
    check("hm", r"\f. f 1", "Bool -> p -> p", "none");
}

#[test]
fn result_only() {
    check("ocaml", "fun x y -> x +. 1.0 < y", "bool", "result-only");
    check("ocaml", "fun x y -> x +. 1.0 < y", "float -> bool", "result-only");
    check("ocaml", "fun x y -> x +. 1.0 < y", "float", "none");
}

#[test]
fn curried_vs_tupled() {
    check("ocaml", "fun x y -> [y; x + 1]", "int * int -> int list", "curried-vs-tupled");
    check("ocaml", "fun (x, y) -> [y]", "'p -> 'q -> 'q list", "curried-vs-tupled");
    check("ocaml", "fun (x, y) -> [y]", "'p -> 'q -> 'p list", "none");
}

#[test]
fn swapped_arguments() {
    check("ocaml", "fun b n -> if b then n else 0", "int -> bool -> int", "swapped-arguments");
    check("ocaml", "fun (b, n) -> if b then n else 0", "int * bool -> int", "swapped-arguments");
    check("ocaml", "fun x y z -> (z, x)", "'p -> 'q -> 'r -> 'p * 'q", "swapped-arguments");
    check("ocaml", "fun b n -> if b then n else 0", "int -> int -> bool", "none");
}

#[test]
fn list_vs_element() {
    check("ocaml", "fun x -> [x; x]", "'p -> 'p", "list-vs-element");
    check("ocaml", "fun x -> [x; x]", "'p list -> 'p list", "list-vs-element");
    check("ocaml", "fun x -> [[x]]", "'p -> 'p", "none");
    check("tapl", r"\x. x", "X -> List X", "none");
}

#[test]
fn missing_constraint() {
    check("haskell", r"\x -> x == x", "p -> Bool", "missing-constraint");
    check("haskell", r"\x y -> (x == x, show y)", "Eq p => p -> q -> (Bool, String)", "missing-constraint");
    check("sml", "fn x => fn y => (x = x, y)", "'a -> 'b -> bool * 'b", "missing-constraint");
    check("sml", "fn x => fn y => (x = x, y)", "'a -> 'a -> bool * 'a", "none");
    check("haskell", r"\x -> x < x", "Eq p => p -> Bool", "none");
}

#[test]
fn misgrouped_application() {
    check("hm", r"\f g. f g 1", "(p -> q) -> (Int -> p) -> q", "misgrouped-application");
    check("hm", r"\f g h. f g h 1", "(p -> q -> r) -> p -> (Int -> q) -> r", "misgrouped-application");
    check("hm", r"\f g h. f g h 1", "(q -> r) -> (p -> q) -> (Int -> p) -> r", "misgrouped-application");
}

#[test]
fn mistaken_rules_for_let() {
    check("hm", r"let i = \x. x in (i 1, i true)", "untypable", "monomorphic-let");
    check("hm", r"let i = \x. x in (i 1, i)", "(Int, Int -> Int)", "monomorphic-let");
    check("l1", "let i = fn x => x in if i true then i 1 else 2", "int", "polymorphic-let");
    check("ocaml", "fun u -> let r = ref [] in (1 :: !r, true :: !r)", "'p -> int list * bool list", "polymorphic-let");
    check("hm", r"\x. let y = x in (y, 1)", "p -> (q, Int)", "over-generalised");
    check("hm", r"let i = \x. x in i 1", "untypable", "none");
}

#[test]
fn types_for_terms_that_have_none() {
    check("hm", r"\x. (x x, 1)", "(p -> q) -> (q, Int)", "skipped-occurs-check");
    check("hm", r"\f. (f 1, f true)", "(p -> p) -> (Int, Bool)", "lambda-polymorphism");
    check("hm", r"\x. (x x, 1)", "Int", "none");
    check("hm", r"\x. (x x, 1)", "(p -> Bool) -> (Bool, Int)", "none");
}

#[test]
fn uses_not_unified() {
    check("hm", r"\f x. (f x, f 1)", "(p -> q) -> p -> (q, q)", "uses-not-unified");
    check("hm", r"\f x. (f x, f 1)", "(Int -> q) -> Int -> (q, r)", "none");
    check("hm", r"(\g y. g (g y)) tail", "[p] -> [q]", "none");
    let each = "let rec each g l = if null l then [] else g (head l) :: each g (tail l) in each";
    check("hm", each, "(p -> q) -> [r] -> [q]", "variables-kept-apart");
}

#[test]
fn codes_name_their_diagnoses() {
    for diagnosis in Diagnosis::ALL {
        assert_eq!(Diagnosis::from_code(diagnosis.code()), Some(*diagnosis));
    }
}

#[test]
fn variables_kept_apart() {
    check("hm", r"\g h x. g (h x)", "(p -> q) -> (r -> s) -> r -> q", "variables-kept-apart");
    check("haskell", r"\x y -> x < y", "Ord p => p -> q -> Bool", "variables-kept-apart");
    check("haskell", "map id", "[p] -> [q]", "variables-kept-apart");
    check("haskell", r"until (const True) (\(x, y) -> (y, x))", "(p, q) -> (q, p)", "variables-kept-apart");
    check("haskell", r"\x y -> x < y", "p -> q -> Bool", "none");
    check("haskell", "zip []", "[q] -> [(p, r)]", "none");
    check("hm", r"\x y. if true then x else y", "p -> q -> p", "none");
    check("haskell", "id id", "p -> q", "none");
    check("hm", r"\f x. f x", "(p -> q) -> r -> s", "none");
}

#[test]
fn needless_constraint() {
    check("haskell", r"\x -> [x]", "Show p => p -> [p]", "needless-constraint");
    check("haskell", r"\x -> x == x", "Ord p => p -> Bool", "needless-constraint");
    check("sml", "fn x => [x]", "''p -> ''p list", "needless-constraint");
    check("haskell", r"\x y -> x", "Eq p => p -> p -> p", "none");
    check("haskell", r"\x -> x == x", "Show p => p -> Bool", "none");
    check("haskell", "undefined", "Eq p => p", "none");
}

#[test]
fn argument_count() {
    check("hm", r"\b n. if b then n else 0", "Bool -> Int", "argument-count");
    check("haskell", "map not", "(Bool -> Bool) -> [Bool] -> [Bool]", "argument-count");
    check("ocaml", "fun n -> n + 1", "int -> int -> int", "argument-count");
    check("ocaml", "fun n -> n + 1", "string -> int -> int", "none");
    check("hm", r"\x y. x", "p -> p", "none");
    check("hm", r"let rec f x y = f x y in f", "p -> q -> r -> s", "none");
}

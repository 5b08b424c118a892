//! What a wrong answer is told is true of its term and its dialect.

use crate::support::{assert_has, one_exercise, quoted};

fn message(dialect: &str, keys: &str, answer: &str, level: &str) -> String {
    let students = one_exercise(dialect, keys, &[answer]).students(&["--feedback", level]);
    students[0]["answers"][0]["message"].as_str().unwrap().to_owned()
}

#[track_caller]
fn check_exercise(dialect: &str, keys: &str, answer: &str, said: &str, never_said: &str) {
    let message = message(dialect, keys, answer, "full");
    assert_has(&message, said);
    assert!(!message.contains(never_said), "`{never_said}` is in:\n{message}");
}

#[track_caller]
fn check(dialect: &str, term: &str, answer: &str, said: &str, never_said: &str) {
    check_exercise(dialect, &format!("term = {}", quoted(term)), answer, said, never_said);
}

#[test]
fn what_follows_from_the_answer_is_not_stated_as_a_fact() {
    check("hm", r"\n. succ n", "Bool -> Int", "By your type, `n` would be of type Bool, but `succ` needs", "has type");
    check("hm", r"\g. g 0", "(Bool -> a) -> a", "`0` has type Int, but by your type `g` needs", "would be");
    check(
        "haskell",
        "(True, fst)",
        "(Bool, Int)",
        "`fst` has type (a, b) -> a, but your type makes it Int",
        "would be",
    );
}

#[test]
fn the_use_that_forces_a_parameter_is_pointed_at() {
    check(
        "hm",
        r"\g. (g, g true)",
        "a -> (b, c)",
        "`g` would be of type a, but it is applied to an argument",
        "needs b",
    );
}

#[test]
fn only_a_parameter_fed_its_own_result_has_equal_argument_and_result_types() {
    check("hm", r"\g. g (g 1)", "(Int -> a) -> a", "`g` is applied to its own result", "would be");
    check("hm", r"\p. fst (fst p)", "(a, b) -> a", "`fst p` would be of type a", "own result");
}

#[test]
fn an_application_is_worked_out() {
    let program = "let again f x = f (f x)\nlet turn (x, y) = (y, x)\nlet v = fun p -> again turn p";
    check("ocaml", program, "'a * 'b -> 'b * 'a", "`again turn` needs an argument of type 'c * 'c", "has type");
    let steps = "So `iterate` needs an argument of type d -> d, and `reverse` has type [c] -> [c]";
    check("haskell", "v = iterate reverse", "a -> [b]", steps, "your type makes");
    check("haskell", "map negate", "[a] -> a", "`negate` has type Num a => a -> a", "your type makes");
    check("sml", "not o null", "bool", "Next it needs one of type 'd -> bool, and `null` has type", "your type makes");
    check("hm", r"let k = \x y. x in k 1", "untypable", "Making them equal gives b := Int", "your type makes");
}

#[test]
fn the_value_restriction_is_named() {
    check("ocaml", "ref []", "'a list ref", "the value restriction keeps it from being generalised", "overloaded");
    check("sml", "rev []", "int", "_a is weak", "overloaded");
    check("ocaml", "fun x -> [x]", "'_a -> '_a list", "Only the value restriction makes a variable weak", "is weak");
    let less_general = "fun () -> let r = ref [] in (1 :: !r, !r)";
    check("ocaml", less_general, "unit -> int list * 'a list", "value restriction: `ref []` is not a value", "weak");
    let keys = "ask = 'inhabit'\ntype = \"'a list -> int\"";
    check_exercise("ocaml", keys, "List.fold_left (fun n _ -> n + 1) 0", "value restriction", "Nothing in the term");
}

#[test]
fn a_real_language_gets_types_that_it_would_accept() {
    check("ocaml", "fun x y -> (y, x, 1)", "t -> int", "'t -> 'a -> 'a * 't * int", " t ");
    check("sml", "fn x => fn y => [x]", "α -> int", "'a -> 'b -> 'a list", "α");
    check("haskell", r"\x y -> [x]", "'p -> Int", "p -> a -> [p]", "'");
}

#[test]
fn a_miswritten_constraint_gets_the_right_advice() {
    check("haskell", "maximum", "Ord => [a] -> a", "as in `Ord a => …`", "arrow");
    check("haskell", "negate", "Num b -> b", "Replace this arrow with `=>`", "Remove");
    check("haskell", "negate", "Num -> Num", "`Num` is a class, not a type", "Remove");
}

#[test]
fn a_diagnosis_is_worded_for_its_case() {
    check("ocaml", "fun a b -> (b, a)", "'p -> 'q -> 'p * 'q", "parts of the pair", "wrong order");
    check("haskell", "flip take", "Int -> [a] -> [a]", "wrong order", "binds");
    let keys = "ask = 'unify'\nequations = ['U = V list', 'V = bool']";
    check_exercise("l1", keys, "[(V, bool), (U, V list)]", "not composed", "all at once");
    let keys = "ask = 'substitute'\nsubstitution = '{Y := Bool} ∘ {X := [Y]}'";
    check_exercise("lambda", keys, "{X := [Bool]}", "The composition needs one", "unifier");
}

#[test]
fn a_student_is_not_told_to_change_the_course() {
    check_exercise("ocaml", "ask = 'inhabit'\ntype = 'int -> int'", "Int32.neg", "not in the library", "constants");
}

#[test]
fn hints_give_no_type_of_an_application() {
    for answer in ["Int", "[a] -> [b]", "untypable", "Ord a => [a] -> [a]"] {
        let hint = message("haskell", "term = 'map fromEnum'", answer, "hint");
        assert!(!hint.contains("Enum a") && !hint.contains("[Int]") && !hint.contains("has type"), "{hint}");
    }
}

#[test]
fn one_name_is_not_used_for_two_variables() {
    check("ocaml", "List.length", "'a -> int", "only with 'a := 'b list", ":= 'a list");
}

#[test]
fn a_tuple_and_a_pattern_are_called_what_they_are() {
    check("ocaml", "fun (b, n) -> if b then n else 0", "int * bool -> int", "takes one tuple", "The arguments");
    check("ocaml", "function [] -> 0 | _ -> 1", "int", "With an argument to match `[]`", "parameter");
}

#[test]
fn a_weak_variable_does_not_hide_another_difference() {
    check("ocaml", "List.map (fun x -> [x])", "'a list -> 'a list", "has '_weak1 list.", "has '_weak1.");
}

#[test]
fn a_name_from_an_unknown_module_is_wrong_and_flagged() {
    let keys = "ask = 'inhabit'\ntype = 'bool -> bool'";
    check_exercise("ocaml", keys, "Bool.not", "not in the library that is known here", "out of scope");
    crate::support::check("ocaml", keys, &[("Bool.not", "wrong review")]);
}

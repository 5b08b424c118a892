//! Terms in, and printed types or messages out.

use std::sync::Arc;

use super::{Mistake, TypingProblem};
use crate::base::diagnostic::{Diagnostics, Text};
use crate::language::Language;
use crate::language::settings::{LetRule, Settings};
use crate::syntax::types::Context;
use crate::testing::language;

/// The printed type of the term, or the message that says why it has none.
fn outcome(language: &Arc<Language>, text: &str, context: &[&str], mistake: Option<Mistake>) -> String {
    let (language, term) = language.read_term(text).unwrap();
    let read = |entry: &&str| language.read_assumption(&Text::standalone("test", entry)).unwrap();
    let context: Context = context.iter().map(read).collect();
    match (TypingProblem { context: &context, mistake, ..TypingProblem::new(&language, &term) }).infer() {
        Ok(inferred) => language.notation.scheme(&inferred.scheme),
        Err(error) => error.describe(text, &language),
    }
}

#[track_caller]
fn check(dialect: &str, text: &str, expected: &str) {
    assert_eq!(outcome(&language(dialect), text, &[], None), expected);
}

#[track_caller]
fn check_in_context(context: &[&str], text: &str, expected: &str) {
    assert_eq!(outcome(&language("hm"), text, context, None), expected);
}

#[track_caller]
fn check_let_rule(rule: LetRule, text: &str, expected: &str) {
    let mut settings = Settings { let_rule: Some(rule), ..Settings::for_dialect("hm") };
    settings.declarations.push(Text::standalone("test", r"let same = \x. x"));
    let language = Language::resolve(&[&settings], &Diagnostics::default()).unwrap();
    assert_eq!(outcome(&Arc::new(language), text, &[], None), expected);
}

#[track_caller]
fn check_mistake(mistake: Mistake, text: &str, expected: &str) {
    assert_eq!(outcome(&language("hm"), text, &[], Some(mistake)), expected);
}

#[test]
fn each_dialect_prints_in_its_own_notation() {
    check("hm", r"\f g x. g (f x)", "(a -> b) -> (b -> c) -> a -> c");
    check("lambda", "λp. ⟨π2(p), π1(p)⟩", "X1 × X2 → X2 × X1");
    check("lml", "rec f. λl. if is_empty l then 0 else f (tl l)", "α list → int");
    check("tapl", "λf. iszero (f true)", "(Bool → Nat) → Bool");
    check("l1", "fn l => hd l :: nil", "X list → X list");
    check("ocaml", "fun (a, b) -> [a; b]", "'a * 'a -> 'a list");
    check("sml", "fn f => f o f", "('a -> 'a) -> 'a -> 'a");
    check("haskell", r"\x -> (x, [x])", "a -> (a, [a])");
}

#[test]
fn built_in_syntax() {
    check("hm", r"\n. -n", "Int -> Int");
    check("l1", "fn x => try x with 0", "int → int");
    check("lambda", "λs. case s of left(n) ⇝ isZero(n) | right(b) ⇝ b", "Nat + Bool → Bool");
    check("lambda", "λl. case l of [] ⇝ zero | h :: t ⇝ h", "[Nat] → Nat");
    check("ocaml", "fun a x -> for i = 0 to 1 do a.(i) <- x done", "'a array -> 'a -> unit");
    check("ocaml", "fun f -> try f () with Exit -> assert false", "(unit -> 'a) -> 'a");
    check("sml", "fn (a, e) => a andalso (raise e)", "bool * exn -> bool");
    check("haskell", r"\p xs -> [x | x <- xs, p x]", "(a -> Bool) -> [a] -> [a]");
    check("haskell", r"\m -> do { x <- m; x }", "Monad m => m (m a) -> m a");
}

#[test]
fn let_rules() {
    let not_polymorphic = "`true` has type Bool, but `i` needs an argument of type Int.";
    let restricted = format!(
        "{not_polymorphic} The cause is the value restriction: `same same` is not a value, so its type is not generalised."
    );
    check_let_rule(LetRule::Poly, r"let i = same same in (i 1, i true)", "(Int, Bool)");
    check_let_rule(LetRule::Value, r"let i = same same in (i 1, i true)", &restricted);
    check_let_rule(LetRule::Value, r"let i = \x. x in (i 1, i true)", "(Int, Bool)");
    check_let_rule(LetRule::Mono, r"let i = \x. x in (i 1, i true)", not_polymorphic);
    check_let_rule(LetRule::Mono, "(same 1, same true)", "(Int, Bool)");
    check_let_rule(LetRule::Poly, r"\f. let i = f in (i 1, i true)", not_polymorphic);
    check_let_rule(LetRule::Poly, r"let rec i = \x. fst (x, (i 1, i true)) in i", not_polymorphic);
}

#[test]
fn recursion() {
    check("hm", r"let rec loop = \x. loop x in loop", "a -> b");
    check("ocaml", "let rec ev n = n = 0 || od (n - 1) and od n = ev n", "int -> bool");
    check("haskell", "f :: a -> Bool\nf x = f [x]", "a -> Bool");
}

#[test]
fn the_variables_of_a_context_are_rigid() {
    check_in_context(&["x : b"], r"\y. (x, y)", "a -> (b, a)");
    check_in_context(&["f : a -> a"], "f 1", "`1` has type Int, but `f` needs an argument of type a.");
    check_in_context(&["f : forall a. a -> a"], "(f 1, f true)", "(Int, Bool)");
}

#[test]
fn only_ocaml_generalises_covariant_variables() {
    check("ocaml", "List.rev []", "'a list");
    check("ocaml", "(List.rev [], ref [])", "'a list * '_weak1 list ref");
    check("sml", "rev []", "_a list");
}

#[test]
fn patterns() {
    check("ocaml", "function [] -> None | [x] | [_; x] -> Some x | _ :: _ -> None", "'a list -> 'a option");
    check("ocaml", "function None as n -> n | Some _ -> None", "'a option -> 'b option");
    check("sml", "fn n as NONE => n | SOME _ => NONE", "'a option -> 'a option");
    check("ocaml", "match fun x -> x with i -> (i 1, i true)", "int * bool");
    check("ocaml", "type t = P of int * int;; fun (P _) -> 0", "t -> int");
    check("haskell", r"\(Just (x : _)) -> x", "Maybe [a] -> a");
}

#[test]
fn errors_in_patterns() {
    check("ocaml", "fun (x, x) -> x", "`x` is bound twice in one pattern.");
    check("ocaml", "function Some x | None -> 1", "`x` is bound on only one side of this `|`.");
    check("ocaml", "type t = P of int * int;; fun p -> P p", "`P` takes 2 arguments, but here it has 1.");
    check("haskell", r"\(Just x y) -> x", "`Just` takes 1 argument, but here it has 2.");
}

#[test]
fn annotations_and_signatures() {
    check("ocaml", "fun (x : 'a) -> x + 1", "int -> int");
    check("ocaml", "fun (x : 'a) (y : 'a) (z : _) -> z", "'a -> 'a -> 'b -> 'b");
    check("sml", "fn (x : 'a) => not x", "`x` has type 'a, but `not` needs an argument of type bool.");
    check("sml", "let fun i (x : 'a) = x in (i 1, i true) end", "int * bool");
    check(
        "sml",
        "val r : 'a list ref = ref []",
        "'a must stand for every type, but at `r` it is tied to one. The cause is the value restriction: `ref []` is not a \
         value, so its type is not generalised.",
    );
    check("haskell", "f :: a -> a -> Bool\nf x y = x == y", "`==` needs Eq a, which the type does not promise.");
    check("haskell", "f :: Ord a => a -> Bool\nf x = x == x", "Ord a => a -> Bool");
}

#[test]
fn classes() {
    check("haskell", r"\x y -> x == y || x < y", "Ord a => a -> a -> Bool");
    check("haskell", r"\x -> [x] == []", "Eq a => a -> Bool");
    check("haskell", r"\0 -> True", "(Eq a, Num a) => a -> Bool");
    check("haskell", "show 1", "[Char]");
    check("haskell", "not == not", "`==` needs Eq (Bool -> Bool), and there is no such instance.");
}

#[test]
fn equality_overloading_and_selection_in_sml() {
    check("sml", "fn (a, b) => [a] = b", "''a * ''a list -> bool");
    check("sml", "fn x => x * x", "int -> int");
    check("sml", "let fun square x = x * x in square 2.0 end", "real");
    check("sml", "1.0 = 2.0", "`=` compares values of type real, which does not admit equality.");
    check("sml", "true + true", "`+` is not defined on the type bool.");
    check("sml", "#2 (1, true)", "bool");
    check("sml", "#3 (1, true)", "`#3` is applied to something that is not a tuple with a part 3.");
    check("sml", "fn p => #1 p", "Nothing tells how many parts the tuple given to `#1` has.");
}

#[test]
fn an_error_says_why_a_type_was_expected() {
    check("hm", "if 1 then 2 else 3", "`1` has type Int, but a condition must be Bool.");
    check("hm", "if true then 2 else false", "`false` has type Bool, but the other branch makes it Int.");
    check("hm", "[1, true]", "`true` has type Bool, but the elements before it make it Int.");
    check("hm", "1 2", "`1` has type Int, but it is applied to an argument, so it must be a function.");
    check(
        "hm",
        r"succ (\n. n)",
        "With the parameter `n` this is a function, but `succ` needs an argument of type Int.",
    );
    check("hm", "nowhere", "`nowhere` is not defined.");
    check("ocaml", "function 0 -> 1 | _ -> true", "`true` has type bool, but an earlier case makes it int.");
}

#[test]
fn the_occurs_check() {
    let message = "`x` has type a -> b, but `x` needs an argument of type a. \
                   a occurs in a -> b, so no finite type makes them equal.";
    check("hm", r"\x. x x", message);
}

#[test]
fn mistakes() {
    check_mistake(Mistake::Let(LetRule::Mono), r"let i = \x. x in (i 1, i)", "(Int, Int -> Int)");
    check_mistake(Mistake::OverGeneralise, r"\x. let y = x in y", "a -> b");
    check_mistake(Mistake::SkipOccursCheck, r"\x. x x", "(a -> b) -> b");
}

#[test]
fn an_error_shows_the_whole_type_of_a_subterm() {
    check("hm", "not (1, [true])", "`(1, [true])` has type (Int, [Bool]), but `not` needs an argument of type Bool.");
    check("haskell", "not [1, 2]", "`[1, 2]` has type Num a => [a], but `not` needs an argument of type Bool.");
    check("haskell", "not max", "`max` has type Ord a => a -> a -> a, but `not` needs an argument of type Bool.");
    check("sml", "not (op =)", "`=` has type ''a * ''a -> bool, but `not` needs an argument of type bool.");
    check("sml", "not (op * )", "`*` has type int * int -> int, but `not` needs an argument of type bool.");
    check(
        "ocaml",
        "match 1 with Some [true] -> 0",
        "`Some [true]` has type bool list option, but it is matched against a value of type int.",
    );
    check("sml", "(fn p => not (#1 p)) (1, 2)", "The part that `#1` selects is of type int, but bool is needed here.");
}

#[test]
fn an_error_shows_types_as_they_were_before_unification() {
    check_in_context(
        &["g : (Int -> Bool) -> Int", "i : forall a. a -> a"],
        "g i",
        "`i` has type a -> a, but `g` needs an argument of type Int -> Bool: Int clashes with Bool.",
    );
}

#[test]
fn variables_of_two_signatures_are_told_apart() {
    let program = "f :: a -> a\nf x = g x where { g :: a -> a; g y = x }";
    check("haskell", program, "`x` has type a, but the annotation makes it a'.");
}

#[test]
fn an_if_without_else() {
    check("ocaml", "if true then 'c'", "`'c'` has type char, but an `if` without `else` needs its branch to be unit.");
    check("ocaml", "fun b x -> if b then x", "bool -> unit -> unit");
}

#[test]
fn the_value_restriction_is_named_only_where_it_is_the_cause() {
    let clash = "`true` has type bool, but `not_yet` needs an argument of type int.";
    let cause = "The cause is the value restriction: `Fun.id Fun.id` is not a value, so its type is not generalised.";
    check("ocaml", "let not_yet = Fun.id Fun.id in (not_yet 1, not_yet true)", &format!("{clash} {cause}"));
    check("ocaml", "let r = ref [] in fun not_yet -> (not_yet 1, not_yet true)", clash);
}

//! Which terms are values, asked of the engine and, in a teaching dialect, of both textbook algorithms too.

use std::sync::Arc;

use crate::base::diagnostic::{Diagnostics, Text};
use crate::compare::Comparer;
use crate::infer::TypingProblem;
use crate::language::Language;
use crate::language::settings::{LetRule, Settings};
use crate::syntax::types::{Context, Type};
use crate::textbook::{algorithm_of, constraints, siegen, unification};

const UNTYPABLE: &str = "untypable";

/// Where a name gets a meaning outside the term.
#[derive(Clone, Copy)]
enum Outside {
    Nothing,
    Context(&'static str),
    Declaration(&'static str),
    Constant(&'static str),
}

#[track_caller]
fn check(dialect: &str, text: &str, expected: &str) {
    check_with(dialect, Outside::Nothing, text, expected);
}

#[track_caller]
fn check_with(dialect: &str, outside: Outside, text: &str, expected: &str) {
    let mut settings = Settings { let_rule: Some(LetRule::Value), ..Settings::for_dialect(dialect) };
    match outside {
        Outside::Declaration(entry) => settings.declarations.push(Text::standalone("test", entry)),
        Outside::Constant(entry) => settings.constants.push(Text::standalone("test", entry)),
        Outside::Nothing | Outside::Context(_) => {}
    }
    let language = Arc::new(Language::resolve(&[&settings], &Diagnostics::default()).unwrap());
    let (language, term) = language.read_term(text).unwrap();
    let mut context = Context::default();
    if let Outside::Context(entry) = outside {
        let (name, scheme) = language.read_assumption(&Text::standalone("test", entry)).unwrap();
        context.assume(name, scheme);
    }

    let by_engine = match (TypingProblem { context: &context, ..TypingProblem::new(&language, &term) }).infer() {
        Ok(inferred) => language.notation.scheme(&inferred.scheme),
        Err(_) => UNTYPABLE.to_owned(),
    };
    assert_eq!(by_engine, expected, "by the engine");
    if !language.is_teaching() {
        return;
    }

    let by_recursion = siegen::solve(&language, &term, &context).unwrap().ty;
    assert_eq!(printed(&language, by_recursion), expected, "by recursion");

    let generated = constraints::generate(&language, algorithm_of(&language).rules(), &term, &context).unwrap();
    let unifier = unification::most_general_unifier(&generated.equations).unwrap();
    let by_constraints = unifier.map(|unifier| unifier.apply(&generated.derivation.ty));
    assert_eq!(printed(&language, by_constraints), expected, "by constraints");
}

fn printed(language: &Language, ty: Option<Type>) -> String {
    match ty {
        Some(ty) => language.notation.scheme(&Comparer::new(language).canonical(&ty.into())),
        None => UNTYPABLE.to_owned(),
    }
}

#[test]
fn a_constructor_applied_to_values_is_a_value() {
    check("hm", r"let l = cons (\x. x) nil in (hd l 1, hd l true)", "(Int, Bool)");
    check("hm", r"let l = (\x. x) :: nil in (hd l 1, hd l true)", "(Int, Bool)");
    check("hm", r"let l = (\x. x) : nil in (hd l 1, hd l true)", "(Int, Bool)");
    check("hm", r"let l = (\x. x) :: tl nil in (hd l 1, hd l true)", UNTYPABLE);
    check("lml", "let l = cons (λx. x, []) in (hd l 1, hd l true)", "int * bool");
    check("l1", "let l = (fn x => x) :: nil in ((hd l) 1, (hd l) true)", "int × bool");
    check(
        "lambda",
        "let s = left(zero) in ⟨if True then s else right(zero), if True then s else right(True)⟩",
        "(Nat + Nat) × (Nat + Bool)",
    );
    check("ocaml", "Some (fun x -> x)", "('a -> 'a) option");
    check("sml", "SOME []", "'a list option");
}

#[test]
fn a_new_cell_is_no_value() {
    check("ocaml", "ref []", "'_weak1 list ref");
    check("sml", "let val r = ref [] in (1 :: !r, true :: !r) end", UNTYPABLE);
}

#[test]
fn only_ocaml_has_compound_values() {
    check("ocaml", "let y = 1 in fun x -> x", "'a -> 'a");
    check("ocaml", "print_int 1; fun x -> x", "'a -> 'a");
    check("ocaml", "if not true then raise Exit else fun x -> x", "'a -> 'a");
    check("ocaml", "if true then assert false else fun x -> x", "'a -> 'a");
    check("ocaml", "if true then failwith \"\" else fun x -> x", "'_weak1 -> '_weak1");
    check("ocaml", "match 1 with _ when not true -> (fun x -> x)", "'_weak1 -> '_weak1");
    check("ocaml", "[||]", "'a array");
    check("hm", r"let f = if true then \x. x else \x. x in (f 1, f true)", UNTYPABLE);
}

#[test]
fn a_bound_name_is_not_the_constant_that_it_hides() {
    check("hm", r"let left = \x. x in let g = left (\y. y) in (g true, g 0)", UNTYPABLE);
    check("hm", r"let cons = \x. x in let f = cons (\y. y) in (f 1, f true)", UNTYPABLE);
    check("hm", r"let (cons, n) = (\x. x, 1) in let f = cons (\y. y) in (f n, f true)", UNTYPABLE);
    check("hm", r"\cons. let p = (cons 1, \y. y) in (snd p 1, snd p true)", UNTYPABLE);
    check("hm", r"let rec cons = \x. x and p = (cons 1, \y. y) in (snd p 1, snd p true)", UNTYPABLE);
    check("lambda", "let left = λx. x in let i = λy. y in let f = left i in ⟨f zero, f True⟩", UNTYPABLE);
    check("ocaml", "let raise = fun x -> ref x in raise []", "'_weak1 list ref");
    check("ocaml", "let raise x = ref x;; let r = raise []", "'_weak1 list ref");
    check("ocaml", "match ref with raise -> raise []", "'_weak1 list ref");
}

#[test]
fn a_name_hides_a_constant_only_in_its_scope() {
    check("hm", r"let cons = cons (\x. x) nil in (hd cons 1, hd cons true)", "(Int, Bool)");
    check("ocaml", "((let raise = 1 in raise), if true then raise Exit else fun x -> x)", "int * ('a -> 'a)");
}

#[test]
fn a_name_from_the_course_is_not_the_constant_that_it_hides() {
    let text = r"let f = cons (\y. y) in (f 1, f true)";
    check_with("hm", Outside::Context("cons : forall a. a -> a"), text, UNTYPABLE);
    check_with("hm", Outside::Declaration(r"let cons = \x. x"), text, UNTYPABLE);
    check_with("hm", Outside::Constant("cons : a -> a"), text, UNTYPABLE);
    check_with("ocaml", Outside::Declaration("let raise x = ref x"), "raise []", "'_weak1 list ref");
    check_with("ocaml", Outside::Constant("raise : 'a -> 'a ref"), "raise []", "'_weak1 list ref");
    check_with("l1", Outside::Constant("(::) : X → Y → X"), "1 :: true", "int");
}

#[test]
fn a_form_means_the_constant_unless_a_declaration_hides_it() {
    let text = "let p = ⟨left(zero), λy. y⟩ in ⟨π2(p) zero, π2(p) True⟩";
    check_with("lambda", Outside::Context("left : Nat"), text, "Nat × Bool");
    check_with("lambda", Outside::Declaration("let left = λx. x"), text, UNTYPABLE);
}

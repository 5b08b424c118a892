//! What settings and declarations add to a language, seen through the types of terms.

use std::sync::Arc;

use super::Language;
use super::settings::Settings;
use crate::base::diagnostic::{Diagnostics, File};
use crate::base::toml_table::read_file;
use crate::infer::TypingProblem;

/// The settings in a `[language]` table with these lines.
fn settings(lines: &str) -> Settings {
    let file = Arc::new(File { name: "grader.toml".to_owned(), text: format!("[language]\n{lines}") });
    let diagnostics = Diagnostics::default();
    let settings = read_file(&file, &diagnostics, |table| Settings::read(&table));
    assert_eq!(diagnostics.into_vec(), []);
    settings.unwrap()
}

/// The type of `text`, or the first error in the layers or in the text.
fn type_under(layers: &[&str], text: &str) -> String {
    let layers: Vec<Settings> = layers.iter().map(|lines| settings(lines)).collect();
    let diagnostics = Diagnostics::default();
    let Some(language) = Language::resolve(&layers.iter().collect::<Vec<_>>(), &diagnostics) else {
        return diagnostics.into_vec().remove(0).message;
    };
    type_in(&Arc::new(language), text)
}

fn type_in(language: &Arc<Language>, text: &str) -> String {
    let (language, term) = match language.read_term(text) {
        Ok(read) => read,
        Err(error) => return error.cause,
    };
    match TypingProblem::new(&language, &term).infer() {
        Ok(inferred) => language.notation.scheme(&inferred.scheme),
        Err(_) => "untypable".to_owned(),
    }
}

#[track_caller]
fn check_layers(layers: &[&str], text: &str, expected: &str) {
    assert_eq!(type_under(layers, text), expected);
}

#[track_caller]
fn check_type(dialect: &str, text: &str, expected: &str) {
    assert_eq!(type_in(&crate::testing::language(dialect), text), expected);
}

#[test]
fn inner_settings_win_and_lists_add_up() {
    let polymorphic_use = r"let i = \x. x in (i 1, i true)";
    check_layers(&["let = 'poly'", "let = 'mono'"], polymorphic_use, "untypable");
    check_layers(&["let = 'mono'", "let = 'poly'", ""], polymorphic_use, "(Int, Bool)");
    check_layers(&["constants = ['p : Int']", "constants = ['q : Bool']"], "(p, q)", "(Int, Bool)");
    check_layers(&["constants = ['p : Int']", "constants = ['p : Bool']"], "p", "Bool");
    check_layers(&["types = ['Nat']\nnumerals = 'Nat'"], "3", "Nat");
    check_layers(&["dialect = 'camel'"], "3", "there is no dialect `camel`");
}

#[test]
fn types_are_declared_with_their_parameters_on_either_side() {
    check_layers(&["types = ['Tree a']\nconstants = ['t : Tree Int']"], "t", "Tree Int");
    check_layers(&["types = ['Map(k, v)']\nconstants = ['t : Map Int Bool']"], "t", "Map Int Bool");
    check_layers(&["dialect = 'ocaml'\ntypes = [\"'a t\"]\nconstants = ['x : int t']"], "x", "int t");
    check_layers(&["types = ['Tree Int']"], "1", "this is not a type's name with its parameters");
    check_layers(&["types = ['']"], "1", "this is not a type's name with its parameters");
}

#[test]
fn declarations_define_names() {
    check_layers(&["declarations = ['let twice f x = f (f x)']"], "twice succ", "Int -> Int");
    check_layers(&["declarations = ['1 + 2']"], "1", "this is a term, not a declaration");
    check_layers(&["dialect = 'haskell'\ndeclarations = ['f :: Int -> Int', 'f x = x']"], "f", "Int -> Int");
}

#[test]
fn an_operator_with_no_name_is_an_error() {
    // Its name is the text of the token at the end, so the parser must not step past that.
    check_layers(&["constants = ['() : Int']\ndeclarations = ['let x = 1']"], "x", "expected a name, but found `(`");
}

#[test]
fn an_inner_form_replaces_an_outer_one_of_the_same_syntax() {
    let one = "form = [{ syntax = 'dup $M', means = '($M, $M)' }]";
    let other = "form = [{ syntax = 'dup $N', means = '[$N]' }]";
    let both = "form = [{ syntax = 'dup $M', means = '$M' }, { syntax = 'dup $N', means = '$N' }]";
    check_layers(&[one], "dup 1", "(Int, Int)");
    check_layers(&[one, other], "dup 1", "[Int]");
    check_layers(&[both], "dup 1", "this form is ambiguous with `dup $M`");
}

#[test]
fn instances_are_derived_from_the_fields() {
    check_type("haskell", "data T a = L | N a (T a) deriving Eq\nf x = N x L == L", "Eq a => a -> Bool");
    check_type("haskell", "data T a = T Int deriving Eq\nf :: T a -> Bool\nf x = x == x", "T a -> Bool");
    check_type("haskell", "data T = T deriving Ord\nx = T", "deriving `Ord` needs `Eq` too");
    check_type("haskell", "data T = T deriving Num\nx = T", "`Num` cannot be derived for `T`");
    let no_instance = "`Eq` cannot be derived for `T`: a field's type has no instance";
    check_type("haskell", "data T = T (Int -> Int) deriving Eq\nx = 1", no_instance);
    check_type("sml", "datatype 'a t = T of 'a; fn x => T x = T x", "''a -> bool");
    check_type("sml", "datatype t = T of u and u = U of int -> int; fn x => T x = T x", "untypable");
}

#[test]
fn only_covariant_parameters_of_a_non_value_are_generalised() {
    check_type("ocaml", "type 'a t = N | C of 'a * 'a t let x = Fun.id N", "'a t");
    check_type("ocaml", "type 'a t = N | C of ('a -> int) let x = Fun.id N", "'_weak1 t");
    check_type("ocaml", "type 'a t = N | C of 'a u and 'a u = U of 'a ref let x = Fun.id N", "'_weak1 t");
}

#[test]
fn a_type_may_be_declared_again_with_more_parameters() {
    let text = "type 'a t = A of ('a -> int) type ('a, 'b) t = N | B of 'a * 'b let x = Fun.id N";
    check_type("ocaml", text, "('a, 'b) t");
}

#[test]
fn fingerprints_are_equal_only_for_settings_that_say_the_same() {
    let fingerprint = |lines: &str| settings(lines).fingerprint();
    assert_eq!(fingerprint("let = 'mono'\ntypes = ['A']"), fingerprint("types = [ \"A\" ]\n\nlet = 'mono'"));
    let all_different = [
        "",
        "let = 'mono'",
        "let = 'poly'",
        "annotations = 'flexible'",
        "unbound = 'error'",
        "dialect = 'A'",
        "numerals = 'A'",
        "types = ['']",
        "types = ['A']",
        "types = ['A', 'B']",
        "types = ['AB']",
        "types = ['A1:B']",
        "types = ['A']\nconstants = ['B']",
        "types = ['A;1:B']",
        "constants = ['A']",
        "declarations = ['A']",
        "form = [{ syntax = 'A', means = 'B' }]",
        "form = [{ syntax = 'B', means = 'A' }]",
    ];
    for (index, one) in all_different.iter().enumerate() {
        for other in &all_different[..index] {
            assert!(!fingerprint(one).starts_with(&fingerprint(other)), "{one} and {other}");
            assert!(!fingerprint(other).starts_with(&fingerprint(one)), "{one} and {other}");
        }
    }
}

//! Text is read in one dialect and printed again in it. An error is printed as `⟦place⟧ cause`.

use super::parser::TypeParser;
use crate::base::Span;
use crate::base::limits::Budget;
use crate::syntax::Parse;
use crate::testing::language;

fn shown(text: &str, printed: Parse<String>) -> String {
    match printed {
        Ok(printed) => printed,
        Err(error) => format!("⟦{}⟧ {}", error.span.of(text), error.cause),
    }
}

#[track_caller]
fn check_scheme(dialect: &str, text: &str, expected: &str) {
    let language = language(dialect);
    let printed = language.read_scheme(text).map(|scheme| language.notation.scheme(&scheme));
    assert_eq!(shown(text, printed), expected);
}

#[track_caller]
fn check_in_source(dialect: &str, text: &str, expected: &str) {
    let language = language(dialect);
    let scheme = TypeParser::in_source(text, Span::whole(text), &language.grammar.types).all(TypeParser::scheme);
    assert_eq!(shown(text, scheme.map(|scheme| language.notation.scheme(&scheme))), expected);
}

#[track_caller]
fn check_help(dialect: &str, text: &str, expected: &str) {
    assert_eq!(language(dialect).read_scheme(text).unwrap_err().help.unwrap(), expected);
}

#[track_caller]
fn check_equations(dialect: &str, text: &str, expected: &str) {
    let language = language(dialect);
    let equations = language.type_parser(text).all(TypeParser::equations);
    assert_eq!(shown(text, equations.map(|equations| language.notation.equations(&equations))), expected);
}

#[track_caller]
fn check_substitution(dialect: &str, text: &str, expected: &str) {
    let language = language(dialect);
    let written = language.type_parser(text).all(|parser| parser.substitution(language.working.composition));
    let printed = written.map(|written| {
        let remark = if written.is_worked_out { "" } else { ", once worked out" };
        format!("{}{remark}", language.notation.substitution(&written.meaning))
    });
    assert_eq!(shown(text, printed), expected);
}

#[track_caller]
fn check_applied(dialect: &str, substitution: &str, scheme: &str, expected: &str) {
    let language = language(dialect);
    let written = language.type_parser(substitution).all(|parser| parser.substitution(language.working.composition));
    let scheme = language.read_scheme(scheme).unwrap();
    let applied = written.unwrap().meaning.apply_to_scheme(&scheme, &mut Budget::default()).unwrap();
    assert_eq!(language.notation.scheme(&applied), expected);
}

#[track_caller]
fn check_context(dialect: &str, text: &str, expected: &str) {
    let language = language(dialect);
    let context = language.type_parser(text).all(TypeParser::context);
    assert_eq!(shown(text, context.map(|context| language.notation.context(&context))), expected);
}

#[test]
fn signs_have_many_spellings() {
    for arrow in ["->", "-->", "--->", "-→", "→", "⟶", "–>", "\u{f0e0}", r"\to", r"\rightarrow"] {
        check_scheme("hm", &format!("p {arrow} q"), "p -> q");
    }
    for times in ["*", "×", "⨯", r"\times"] {
        check_scheme("hm", &format!("p {times} q"), "(p, q)");
    }
    check_scheme("l1", "X x Y", "X × Y");
    check_scheme("l1", "x -> x", "x → x");
}

#[test]
fn variables_have_one_name_however_they_are_spelled() {
    check_scheme("lambda", "X1 -> X_1 -> X₁ -> X_{1}", "X1 → X1 → X1 → X1");
    check_scheme("lml", r"alpha -> \alpha -> α -> 𝛼", "α → α → α → α");
    check_scheme("lml", "beta_2 -> Gamma", "β2 → Γ");
    check_scheme("ocaml", "'key -> ’key -> `key", "'key -> 'key -> 'key");
    check_scheme("ocaml", "'_weak1 -> _w", "'_weak1 -> _w");
    check_scheme("sml", "''e -> \"e", "''e -> ''e");
    check_scheme("hm", "t' -> t'' -> ?1", "t' -> t'' -> ?1");
    check_scheme("hm", "\u{430} -> a\u{200b}", "a -> a");
    check_scheme("haskell", "key -> value", "key -> value");
}

#[test]
fn constructors_are_read_in_any_notation() {
    check_scheme("hm", "int -> BOOL", "Int -> Bool");
    check_scheme("tapl", "ℕ -> 𝔹", "Nat → Bool");
    check_scheme("hm", "p list -> List p -> List(p)", "[p] -> [p] -> [p]");
    check_scheme("ocaml", "[int] -> ()", "int list -> unit");
    check_scheme("haskell", "Either(p, q) -> (p, q) Either", "Either p q -> Either p q");
    check_scheme("haskell", "String", "[Char]");
}

#[test]
fn comments_are_blank() {
    check_scheme("hm", "p (* one (* two *) *) -> q", "p -> q");
    check_scheme("hm", "p -- the argument\n -> q # the result", "p -> q");
}

#[test]
fn source_code_has_wildcards_and_exact_case() {
    check_in_source("ocaml", "_ list -> _", "_ list -> _");
    check_in_source("haskell", "int -> Int", "int -> Int");
    check_in_source("haskell", "T", "⟦T⟧ `T` is not a type here");
}

#[test]
fn precedence() {
    check_scheme("hm", "p -> (q -> r)", "p -> q -> r");
    check_scheme("hm", "((p -> q)) -> r", "(p -> q) -> r");
    check_scheme("hm", "p * q -> r * s", "(p, q) -> (r, s)");
    check_scheme("hm", "p * q list", "(p, [q])");
    check_scheme("hm", "p * q + r -> s", "(p, q) + r -> s");
    check_scheme("hm", "p * q * r", "(p, q, r)");
    check_scheme("ocaml", "((p, q), r)", "(p * q) * r");
    check_scheme("ocaml", "[(p, q)] ref", "(p * q) list ref");
    check_scheme("haskell", "m p -> m (Maybe p)", "m p -> m (Maybe p)");
    check_scheme("haskell", "Maybe(p) list", "[Maybe p]");
}

#[test]
fn quantifiers_and_constraints() {
    check_scheme("hm", "∀p, q. p -> q", "forall p q. p -> q");
    check_scheme("hm", "forall p. forall q. p", "forall p q. p");
    check_scheme("lml", "∀α ∀β. α", "∀α, β. α");
    check_scheme("haskell", "(Eq p) ⇒ p", "Eq p => p");
    check_scheme("haskell", "Eq p => Show q => p -> q", "(Eq p, Show q) => p -> q");
}

#[test]
fn errors_point_at_their_cause() {
    check_scheme("hm", "p ->", "⟦⟧ expected a type, but it ends here");
    check_scheme("hm", "p -> (q", "⟦(⟧ this bracket is never closed");
    check_scheme("hm", "[p)", "⟦)⟧ expected `]`, but found `)`");
    check_scheme("hm", "p q", "⟦q⟧ expected nothing more, but found `q`");
    check_scheme("hm", "p + q + r", "⟦+⟧ a sum has two sides");
    check_scheme("hm", "p or q", "⟦or⟧ this gives two answers");
    check_scheme("hm", "thing", "⟦thing⟧ `thing` is not a type here");
    check_scheme("hm", "ℝ", "⟦ℝ⟧ `ℝ` is not a type here");
    check_scheme("hm", r"\x", r"⟦\x⟧ expected a type, but found `\x`");
    check_scheme("hm", "∀p -> p", "⟦->⟧ expected `.` after the quantified variables, but found `->`");
    check_scheme("haskell", "Either p", "⟦Either⟧ `Either` takes 2 arguments");
    check_scheme("haskell", "Maybe p list", "⟦Maybe p list⟧ this can be read in two ways");
    check_scheme("haskell", "Eq p -> p", "⟦->⟧ expected `=>` after the constraints, but found `->`");
}

#[test]
fn errors_suggest_a_repair() {
    check_help("hm", "p => q", "a function arrow is written `->`");
    check_help("hm", "p, q", "a tuple needs brackets, as in `(a, b)`");
    check_help("hm", "p)", "check that the brackets pair up");
    check_help("hm", "Boool", "did you mean `Bool`?");
}

#[test]
fn a_chain_of_constructors_is_limited() {
    let refusal = "⟦list⟧ this is past the limit of 1000 levels of nesting in a term or type";
    check_scheme("hm", &format!("p{}", " list".repeat(1001)), refusal);
}

#[test]
fn equations() {
    for equals in ["=", "≟", "≐", "=?", "?=", "=.="] {
        check_equations("hm", &format!("p {equals} Int"), "{p = Int}");
    }
    check_equations("hm", "∅", "{}");
    check_equations("hm", "p = q; q = r", "{p = q, q = r}");
    check_equations("hm", "{p = q} ∪ {} U {q = r}", "{p = q, q = r}");
    check_equations("hm", "[p] = q", "{[p] = q}");
    check_equations("l1", "[(X, int), (X, Y) = Z]", "{X = int, X × Y = Z}");
    check_equations("hm", "p =?1", "{p = ?1}");
    check_equations("hm", "p =?q", "{p = q}");
    check_equations("hm", "?p =?q, ?p =?Int", "{?p = ?q, ?p = Int}");
    check_equations("hm", "{p, q}", "⟦,⟧ expected `=`, but found `,`");
    check_equations("hm", "{p = q", "⟦⟧ expected `,` or `}`, but it ends here");
}

#[test]
fn substitutions() {
    for text in ["{p := Int}", "[p ↦ Int]", "[p |-> Int]", "p <- Int", "p = Int", "[Int/p]", "[(p, Int)]"] {
        check_substitution("hm", text, "{p := Int}");
    }
    check_substitution("hm", "id", "{}");
    check_substitution("lml", "α := int, β := α", "[int/α, α/β]");
    check_substitution("tapl", "{T := X}", "[T ↦ X]");
    check_substitution("hm", "{p := Int, p := Bool}", "⟦{p := Int, p := Bool}⟧ `p` is bound twice");
    check_substitution("hm", "{Int := p}", "⟦Int⟧ only a variable can be bound");
    check_substitution("hm", "{p * q}", "⟦}⟧ expected `:=`, but found `}`");
}

#[test]
fn compositions_follow_the_course() {
    check_substitution("hm", "{q := Int} ∘ {p := q}", "{p := Int, q := Int}, once worked out");
    check_substitution("hm", "{p := q} o {q := Int}", "{q := Int, p := q}, once worked out");
    check_substitution("lml", "[β/α] [int/β]", "[int/α, int/β], once worked out");
    check_substitution("l1", "[(X, Y), (Y, int)]", "[(X, int), (Y, int)], once worked out");
    check_substitution("hm", "[(p, q), (q, Int)]", "{p := q, q := Int}");
    check_substitution("hm", "{q := Int} ∘ {p := q} = {q := Int, p := Int}", "{q := Int, p := Int}");
    check_substitution("hm", "{p := q} = {q := p}", "⟦=⟧ the two sides of this `=` are different substitutions");
}

#[test]
fn substitutions_apply_at_once_and_do_not_capture() {
    check_applied("hm", "{p := q, q := p}", "p -> q", "q -> p");
    check_applied("hm", "{p := Int}", "forall p. p -> q", "forall p. p -> q");
    check_applied("hm", "{q := [p]}", "forall p. p -> q", "forall p'. p' -> [p]");
    check_applied("haskell", "{p := [q]}", "Eq p => m p", "Eq [q] => m [q]");
}

#[test]
fn contexts() {
    check_context("hm", "", "∅");
    check_context("hm", "Γ = ∅", "∅");
    check_context("hm", "{x : Int} ∪ {go' :: p -> p}", "x : Int, go' : p -> p");
    check_context("hm", "same : ∀p. p -> p, n : Int", "same : forall p. p -> p, n : Int");
    check_context("ocaml", "(**) : float, List.hd : 'a, ! : int", "** : float, List.hd : 'a, ! : int");
    check_context("hm", "x Int", "⟦Int⟧ expected `:`, but found `Int`");
    check_context("hm", "{: Int}", "⟦:⟧ expected a name, but found `:`");
}

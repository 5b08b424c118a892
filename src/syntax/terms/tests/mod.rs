//! The syntax of terms, as tables: source text in, and the core term or the error out.

mod core_text;
mod forms;
mod haskell;
mod ocaml;
mod sml;
mod teaching;

use super::grammar::Role;
use crate::base::limits::DEPTH;
use crate::host::threads::on_a_large_stack;
use crate::language::Language;
use crate::syntax::SyntaxError;
use crate::testing::language;

/// The program in the notation of [`core_text`], or the error.
fn parsed(language: &Language, text: &str) -> String {
    match language.grammar.parse(text, Role::Term) {
        Ok(program) => core_text::program(&program, &language.notation),
        Err(error) => error_text(&error, text),
    }
}

/// What the error points at, its cause, and any help.
fn error_text(error: &SyntaxError, text: &str) -> String {
    let located = format!("«{}» {}", error.span.of(text), error.cause);
    match &error.help {
        Some(help) => format!("{located} ({help})"),
        None => located,
    }
}

#[track_caller]
fn check_parse(dialect: &str, text: &str, expected: &str) {
    assert_eq!(parsed(&language(dialect), text), expected, "in {dialect}: {text}");
}

#[track_caller]
fn check_out_of_scope(dialect: &str, text: &str, feature: &str) {
    let error = language(dialect).grammar.parse(text, Role::Term).unwrap_err();
    assert_eq!(error.cause, format!("{feature} are out of scope"));
}

/// Checks that `inner` can be read between 100 of `before` and of `after`, and is refused between too many.
#[track_caller]
fn check_depth_limit(dialect: &str, before: &str, inner: &str, after: &str) {
    let error_at_depth = |depth: usize| {
        let text = format!("{}{inner}{}", before.repeat(depth), after.repeat(depth));
        let error = on_a_large_stack(|| language(dialect).grammar.parse(&text, Role::Term).err()).unwrap();
        error.map(|error| error.cause)
    };
    assert_eq!(error_at_depth(100), None);
    assert_eq!(error_at_depth(DEPTH.most + 1), Some(format!("this is past {DEPTH}")));
}

#[test]
fn nesting_is_limited_in_every_family() {
    for dialect in ["hm", "ocaml", "sml", "haskell"] {
        check_depth_limit(dialect, "(", "x", ")");
        check_depth_limit(dialect, "[", "x", "]");
        check_depth_limit(dialect, "", "f", " x");
        check_depth_limit(dialect, "", "x", " + x");
        check_depth_limit(dialect, "if a then b else ", "c", "");
    }
    check_depth_limit("lambda", "succ(", "0", ")");
    check_depth_limit("ocaml", "x; ", "x", "");
    check_depth_limit("sml", "local in ", "val x = 1", " end");
}

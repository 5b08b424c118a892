//! A subterm as a line of a tree writes it.

use crate::base::text::one_line;
use crate::language::Language;
use crate::syntax::terms::{Term, TermKind};

/// `source` is the text that the term was read from.
pub fn written(term: &Term, source: &str, language: &Language) -> String {
    if language.is_teaching() {
        return language.term_printer().term(term);
    }
    match &term.kind {
        // Nobody wrote the `fun y -> …` of `fun x y -> …` or of `let f y = …`.
        TermKind::Lambda(parameter, body) => {
            let pattern = one_line(parameter.without_annotation().span.of(source));
            let parameter = match (parameter.annotation(), parameter.as_name()) {
                (Some(ty), Some(name)) => format!("({name} : {})", language.notation.ty(ty)),
                (None, Some(name)) => name.to_string(),
                (_, None) => format!("({pattern})"),
            };
            format!("fun {parameter} -> {}", written(body, source, language))
        }
        _ => one_line(term.span.of(source)),
    }
}

//! An answer that should be a substitution.

use super::Part;
use super::no_solution::NoSolution;
use super::words::{Word, words};
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::types::sets::Written;
use crate::syntax::types::substitution::Substitution;

const RESULT_WORDS: [&str; 13] = [
    "mgu",
    "umg",
    "result",
    "resultado",
    "unifier",
    "unificador",
    "unificatore",
    "unificateur",
    "unifikator",
    "solution",
    "solucion",
    "answer",
    "respuesta",
];
const SUBSTITUTION_NAMES: [&str; 8] = ["s", "σ", "θ", "sigma", "theta", "sub", "subst", "substitution"];
const JOINING_WORDS: [&str; 9] = ["the", "most", "general", "is", "el", "es", "o", "e", "ist"];

pub enum UnifierAnswer {
    Substitution(Substitution),
    NoUnifier(NoSolution),
}

pub fn read_unifier(part: Part<'_>, language: &Language) -> Parse<UnifierAnswer> {
    match NoSolution::read(part, language)? {
        Some(no_solution) => Ok(UnifierAnswer::NoUnifier(no_solution)),
        None => Ok(UnifierAnswer::Substitution(read(part, language)?.meaning)),
    }
}

pub fn read(part: Part<'_>, language: &Language) -> Parse<Written> {
    let bindings = part.narrowed(without_label(part.text));
    bindings.type_parser(language).all(|parser| parser.substitution(language.working.composition))
}

/// The text without a name in front, such as `mgu` or `S =`.
fn without_label(text: &str) -> &str {
    let (label, rest) = text.split_at(text.find(['{', '[', '∅']).unwrap_or(0));
    let is_a_label = !label.contains(":=")
        && !label.contains(['(', '←', '↦', '>', '→', '⇒'])
        && words(label)
            .iter()
            .all(|word| is_a_result_word(word) || is_a_substitution_name(word) || word.is_any(&JOINING_WORDS));
    // In `S = [Nat]`, the bracket starts a list type and `S` is a variable.
    let is_a_list_type =
        rest.starts_with('[') && !rest.contains([':', '/', '↦', '←', '⇒', '|', '(', '=']) && !rest.ends_with("[]");
    if is_a_label && !is_a_list_type { rest } else { text }
}

pub(super) fn is_a_result_word(word: &Word) -> bool {
    word.is_any(&RESULT_WORDS)
}

/// `S`, `σ1`, `θ′` and the like.
pub(super) fn is_a_substitution_name(word: &Word) -> bool {
    SUBSTITUTION_NAMES.contains(&word.text.trim_end_matches(|c: char| c.is_ascii_digit()))
}

/// The bindings in order of their variables, so that everyone who wrote them has the same text.
pub fn canonical(substitution: &Substitution, language: &Language) -> String {
    let mut bindings = substitution.essential().bindings().to_vec();
    bindings.sort();
    language.notation.substitution(&bindings.into_iter().collect())
}

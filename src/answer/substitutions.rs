//! An answer that should be a substitution.

use rustc_hash::FxHashSet;

use super::Part;
use super::labels::split_call;
use super::no_solution::{NoSolution, offers_an_alternative};
use super::runs::prose::Prose;
use super::words::{Word, words};
use crate::base::Name;
use crate::base::text::letters_and_digits;
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::types::sets::Written;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Scheme, Type};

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

/// A type with more arrows than this is nobody's exercise in substitution.
const MOST_SIGNS_TRIED: usize = 32;

pub enum UnifierAnswer {
    Substitution(Substitution),
    NoUnifier(NoSolution),
}

pub fn read_unifier(part: Part<'_>, language: &Language) -> Parse<UnifierAnswer> {
    let part = part.narrowed(without_call(part.text));
    match NoSolution::read(part, language)? {
        Some(no_solution) => Ok(UnifierAnswer::NoUnifier(no_solution)),
        None => Ok(UnifierAnswer::Substitution(read(part, language)?.meaning)),
    }
}

/// The last line of some working, if that is a unifier or a failure and no line before it is called the result.
pub fn read_end_of_run(part: Part<'_>, language: &Language) -> Option<UnifierAnswer> {
    let (working, last) = part.text.rsplit_once('\n')?;
    let is_an_answer = |line| read_unifier(part.narrowed(line).unwrapped(), language).is_ok();
    for line in working.lines() {
        let is_called_the_result = words(line).iter().any(is_a_result_word);
        if is_called_the_result && is_an_answer(line) {
            return None;
        }
    }
    let has_a_step = working.lines().any(|line| line.replace(":=", "").contains(['=', '≟']));
    if !has_a_step || offers_an_alternative(part.text, "") {
        return None;
    }
    // The arrow and the rule's number of `↦6 falla`.
    let last = last.trim_start_matches(|c: char| !c.is_alphabetic() && !"{[(∅⊥".contains(c));
    let answer = read_unifier(part.narrowed(last).unwrapped(), language).ok()?;
    let gives_another_result = |line: &str| match answer {
        UnifierAnswer::Substitution(_) => Prose::new(line).says_it_fails(),
        UnifierAnswer::NoUnifier(_) => line.split(['{', '[']).any(|text| Prose::new(text).offers_a_result()),
    };
    if working.lines().any(gives_another_result) { None } else { Some(answer) }
}

/// The bindings of a composition as they stand in its text, before any is applied to another.
pub fn bindings_as_written(text: &str, language: &Language) -> Vec<(Name, Type)> {
    let mut habits = language.working.composition;
    habits.pairs_in_turn = false;
    let mut bindings = Vec::new();
    let mut depth = 0;
    let mut start = 0;
    for (at, c) in text.char_indices() {
        if matches!(c, '{' | '[') {
            if depth == 0 {
                start = at;
            }
            depth += 1;
        } else if matches!(c, '}' | ']') && depth > 0 {
            depth -= 1;
            if depth == 0
                && let Ok(written) = language.type_parser(&text[start..=at]).all(|parser| parser.substitution(habits))
            {
                bindings.extend_from_slice(written.meaning.bindings());
            }
        }
    }
    bindings
}

/// The text without `mgu(E) =` or `S = unify({…}) =` in front.
fn without_call(text: &str) -> &str {
    let Some(call) = split_call(text) else { return text };
    let words = words(call.function);
    let is_a_name = |word: &Word| is_a_result_word(word) || is_a_substitution_name(word) || word.text == "unify";
    if !words.is_empty()
        && words.iter().all(is_a_name)
        && !call.function.contains(['{', '['])
        && !call.function.ends_with('=')
    {
        return call.result.trim_start();
    }
    text
}

/// The type that `σ(X → Y) = …` ends in. No type has a plain `=` in it.
pub fn without_application(text: &str) -> &str {
    let words = words(text);
    let is_named = words.first().is_some_and(|word| {
        is_a_substitution_name(word) || is_a_result_word(word) || word.text.starts_with(['σ', 'θ'])
    });
    let has_a_rival = offers_an_alternative(text, "") || words.iter().any(|word| word.is_any(&["or", "o", "ou"]));
    if !(is_named || text.starts_with(['[', '{'])) || has_a_rival {
        return text;
    }
    let is_plain = |at: &usize| !text[*at..].starts_with("=>") && !text[..*at].ends_with(':');
    let mut signs = text.rmatch_indices('=').map(|(at, _)| at).filter(is_plain);
    let Some(last) = signs.next() else { return text };
    let result = &text[last + 1..];
    // In `σ(τ) = τ₁ = τ₂`, a τ₁ with nothing left to apply is a result too.
    if let Some(before) = signs.next().map(|sign| &text[sign + 1..last])
        && !is_still_to_be_applied(before)
        && letters_and_digits(before) != letters_and_digits(result)
    {
        return text;
    }
    result
}

fn is_still_to_be_applied(text: &str) -> bool {
    let names_one = |word: &Word| is_a_substitution_name(word) || word.text.starts_with(['σ', 'θ']);
    text.contains(['{', '}', '↦', '/', ':', '←', '⇒']) || text.contains("](") || words(text).iter().any(names_one)
}

/// What follows `given ⟶`, if the answer starts with the given type and a sign.
pub struct AfterGiven<'a> {
    pub result: Part<'a>,
    /// Whether the sign is a plain arrow or stands elsewhere too, so that the whole may be one long type.
    pub may_be_an_arrow: bool,
}

pub fn after_given<'a>(part: Part<'a>, given: &Scheme, language: &Language) -> Option<AfterGiven<'a>> {
    let mut rest = part.text;
    for _ in 0..MOST_SIGNS_TRIED {
        let start = rest.find(is_part_of_a_sign)?;
        let before = &part.text[..part.text.len() - rest.len() + start];
        let after = rest[start..].trim_start_matches(is_part_of_a_sign);
        let sign = &rest[start..rest.len() - after.len()];
        if language.read_scheme(before).is_ok_and(|written| written.body == given.body) {
            return Some(AfterGiven {
                result: part.narrowed(after.trim_start()),
                may_be_an_arrow: ["->", "→"].contains(&sign) || before.contains(sign) || after.contains(sign),
            });
        }
        rest = after;
    }
    None
}

/// What follows the last sign that is not a plain arrow, as in `… ⟶ result`.
pub fn after_last_sign(text: &str) -> Option<&str> {
    let mut rest = text;
    loop {
        let through_sign = rest.trim_end_matches(|c| !is_part_of_a_sign(c));
        rest = through_sign.trim_end_matches(is_part_of_a_sign);
        match &through_sign[rest.len()..] {
            "" => return None,
            "->" | "→" => {}
            _ => return Some(text[through_sign.len()..].trim_start()),
        }
    }
}

fn is_part_of_a_sign(c: char) -> bool {
    matches!(c, '-' | '=' | '>' | '~' | '|' | '→' | '⟶' | '↦' | '⟼' | '⇒' | '⟹' | '⇝' | '↝')
}

pub fn read(part: Part<'_>, language: &Language) -> Parse<Written> {
    let bindings = part.narrowed(without_label(part.text));
    if bindings.text.contains(" o ") && binds_a_variable_twice(bindings.text, language) {
        let error = bindings.error("the `o` between these substitutions may mean \"or\"");
        return Err(error.help("give one substitution, or compose them with `∘`"));
    }
    bindings.type_parser(language).all(|parser| parser.substitution(language.working.composition))
}

fn binds_a_variable_twice(text: &str, language: &Language) -> bool {
    let mut variables = FxHashSet::default();
    bindings_as_written(text, language).into_iter().any(|(variable, _)| !variables.insert(variable))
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

//! An answer that should be the exercise's term, rectified.
//!
//! Any row of words is also a term, so prose is told from the term by its vocabulary and by the exercise's names.

use super::Part;
use super::labels::after_label;
use super::words::{Word, words};
use crate::base::Name;
use crate::infer::given::GivenTerm;
use crate::syntax::Parse;
use crate::syntax::terms::Term;

const WORDS_FOR_RECTIFIED: [&str; 7] = ["rectif", "retific", "rettific", "unchanged", "same", "igual", "mismo"];
const WORDS_FOR_RENAMING: [&str; 7] = ["renam", "renombr", "renome", "rinomin", "chang", "cambi", "substitut"];
const WORDS_FOR_NONE: [&str; 8] = ["no", "nothing", "none", "nada", "sin", "without", "nao", "ningun"];

/// All else that "it is already rectified" is made of. A negation is not among them.
#[rustfmt::skip]
const OTHER_WORDS: &[&str] = &[
    "already", "it", "its", "is", "the", "this", "term", "stays", "remains", "as", "given", "ya", "esta", "estaba",
    "se", "encuentra", "el", "termino", "es", "queda", "ja", "o", "termo", "gia", "e", "il", "termine", "deja", "u", "m",
];

/// All else that "there is no need to rename anything" is made of.
#[rustfmt::skip]
const WORDS_FOR_NEED: &[&str] = &[
    "need", "needs", "needed", "necessary", "required", "to", "do", "be", "there", "are", "anything", "variable",
    "variables", "hace", "falta", "hay", "que", "hacer", "para", "necesario", "necesita", "precisa",
];

const WORDS_FOR_RESULT: [&str; 7] = ["result", "resultado", "answer", "respuesta", "we", "get", "after"];

/// Words that open a remark after the term, besides those for renaming and rectifying.
#[rustfmt::skip]
const REMARK_OPENERS: &[&str] = &[
    "because", "since", "as", "is", "it", "its", "the", "this", "which", "where", "with", "by", "we", "already", "after",
    "porque", "pues", "ya", "esta", "es", "se", "el", "la", "donde", "con", "queda",
];

/// A remark with one of these may offer another answer, or take this one back.
const HEDGES: [&str; 11] = ["or", "o", "ou", "not", "isnt", "but", "pero", "maybe", "wrong", "actually", "instead"];

pub struct RectifiedTerm {
    pub term: Term,
    /// Where the term starts in the answer, unless the answer only refers to it.
    pub offset: Option<usize>,
}

/// Reads the term. "Already rectified" stands for the `given` one.
pub fn read_rectified(part: Part<'_>, given: &GivenTerm) -> Parse<RectifiedTerm> {
    let read = |text| {
        let part = part.narrowed(text).unwrapped();
        Ok(RectifiedTerm { term: part.read_term(&given.language)?, offset: Some(part.span().start) })
    };
    let has_no_strange_name = |read: &RectifiedTerm| strange_names(&read.term, given).is_empty();

    let as_written: Parse<RectifiedTerm> = read(after_label(part.text).unwrap_or(part.text));
    if as_written.as_ref().is_ok_and(has_no_strange_name) {
        return as_written;
    }
    if says_it_is_rectified(part.text) || says_so_with_a_reason(part.text) {
        return Ok(RectifiedTerm { term: given.term.clone(), offset: None });
    }
    let names = given.names();
    let text = without_lead_in(part.text, &names);
    let text = after_label(text).unwrap_or(text);
    for candidate in [text, without_remark(text, &names)] {
        if let Ok(rectified) = read(candidate)
            && !may_be_misread(&rectified.term, given)
        {
            return Ok(rectified);
        }
    }
    as_written
}

/// Whether the term has free names that the exercise's lacks, unless they plainly stand in the places of others.
pub fn may_be_misread(term: &Term, given: &GivenTerm) -> bool {
    let strange = strange_names(term, given);
    if strange.is_empty() {
        return false;
    }
    let has_a_word = strange.iter().any(|name| name.chars().filter(|c| c.is_alphabetic()).count() > 1);
    let are_letters_bound = strange.first().is_some_and(|name| may_be_bound_by_letters(name, term));
    has_a_word || are_letters_bound || term.uses().len() != given.term.uses().len()
}

/// Whether the name is a letter of a longer bound one, as `x` is in `λxy. x`.
pub fn may_be_bound_by_letters(name: &Name, term: &Term) -> bool {
    let is_a_row_of_letters = |bound: &Name| bound.chars().count() > 1 && bound.chars().all(char::is_alphabetic);
    name.chars().count() == 1
        && term.bound_names().iter().any(|(bound, _)| is_a_row_of_letters(bound) && bound.contains(name.as_str()))
}

fn strange_names(term: &Term, given: &GivenTerm) -> Vec<Name> {
    let known = given.names();
    let mut names: Vec<Name> = term.free_names().iter().map(|free| free.name.clone()).collect();
    names.retain(|name| !known.contains(name));
    names
}

fn says_it_is_rectified(text: &str) -> bool {
    if text.contains(['λ', '\\', '?']) {
        return false;
    }
    let mut words = words(text);
    words.retain(|word| !word.is_any(OTHER_WORDS));
    if !words.is_empty() && words.iter().all(|word| word.starts_with_any(&WORDS_FOR_RECTIFIED)) {
        return true;
    }
    // "No renaming needed", but not "no está rectificado".
    let Some((first, rest)) = words.split_first() else { return false };
    let is_about_need = |word: &Word| {
        let is_the_deed = word.is_any(&["rectify", "rectification", "rectificar"]);
        is_the_deed || word.starts_with_any(&WORDS_FOR_RENAMING) || word.is_any(WORDS_FOR_NEED)
    };
    first.is_any(&WORDS_FOR_NONE) && !rest.is_empty() && rest.iter().all(is_about_need)
}

/// "Already rectified, x is bound only once".
fn says_so_with_a_reason(text: &str) -> bool {
    let words = words(text);
    let because = words.iter().find(|word| word.is_any(&["because", "since", "porque", "pues"]));
    let ends = [text.find([',', ';', ':', '(', '.', '\n']), because.map(|word| word.span.start)];
    let Some(end) = ends.into_iter().flatten().min() else { return false };
    let (claim, reason) = text.split_at(end);
    let is_prose = words.iter().any(|word| word.span.start >= end && opens_a_remark(word));
    let tells_of_renaming = !says_it_is_rectified(reason)
        && words.iter().any(|word| word.span.start >= end && word.starts_with_any(&WORDS_FOR_RENAMING));
    says_it_is_rectified(claim) && is_prose && !tells_of_renaming && is_harmless(reason) && !reason.contains('=')
}

/// The text after "The rectified term is" or "rename x to y:".
fn without_lead_in<'a>(text: &'a str, names: &[Name]) -> &'a str {
    let words = words(text);
    if words.first().is_some_and(|word| word.starts_with_any(&WORDS_FOR_RENAMING))
        && let Some((lead_in, rest)) = text.split_once([':', '\n'])
        && is_harmless(lead_in)
    {
        return rest;
    }
    let mut end = 0;
    for word in &words {
        let is_prose = word.is_any(OTHER_WORDS)
            || word.is_any(&WORDS_FOR_RESULT)
            || word.starts_with_any(&WORDS_FOR_RECTIFIED)
            || word.starts_with_any(&WORDS_FOR_RENAMING);
        let is_next = text[end..word.span.start].chars().all(is_punctuation);
        if !is_prose || !is_next || is_one_of(word, text, names) {
            break;
        }
        end = word.span.end;
    }
    text[end..].trim_start_matches(is_punctuation)
}

/// The text before "(renamed x to y)", "because x is free" or "[x := y]".
fn without_remark<'a>(text: &'a str, names: &[Name]) -> &'a str {
    let opener = words(text).into_iter().find(|word| opens_a_remark(word) && !is_one_of(word, text, names));
    let mut start = opener.map(|word| word.span.start);
    if start.is_none()
        && let Some(open) = text.rfind(['[', '{'])
        && (text[open..].contains(":=") || text[open..].contains(['/', '↦']))
    {
        start = Some(open);
    }
    let Some(mut start) = start else { return text };
    // The remark takes in all of its line or its brackets, as in `(x renamed to y)`.
    if let Some(open) = text[..start].rfind(['(', '[', '\n', ','])
        && !text[open..start].contains([')', ']'])
        && is_harmless(&text[open..start])
    {
        start = open;
    }
    if !is_harmless(&text[start..]) {
        return text;
    }
    text[..start].trim_end_matches(|c| is_punctuation(c) || "-–—".contains(c))
}

fn opens_a_remark(word: &Word) -> bool {
    word.is_any(REMARK_OPENERS)
        || word.is_any(&WORDS_FOR_NONE)
        || word.starts_with_any(&WORDS_FOR_RECTIFIED)
        || word.starts_with_any(&WORDS_FOR_RENAMING)
}

/// Whether prose holds neither a term of its own nor a doubt.
fn is_harmless(prose: &str) -> bool {
    let has_a_binder = prose.contains(['λ', '\\']) || words(prose).iter().any(|word| word.is_any(&["fn", "fun"]));
    !has_a_binder && !prose.contains('?') && !words(prose).iter().any(|word| word.is_any(&HEDGES))
}

fn is_one_of(word: &Word, text: &str, names: &[Name]) -> bool {
    names.iter().any(|name| name == word.span.of(text))
}

fn is_punctuation(c: char) -> bool {
    c.is_whitespace() || ":,;=".contains(c)
}

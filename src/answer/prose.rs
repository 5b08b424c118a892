//! A type among other words: whether some text is one at all, and where in a sentence it stands.
//!
//! An *answer* here is a type, or the statement that there is none.

use super::Part;
use super::no_solution::{NoSolution, withholds_belief};
use super::types::may_hold_prose;
use super::words::{Word, words};
use super::wrappers::unwrapped;
use crate::base::Name;
use crate::compare::Comparer;
use crate::language::Language;
use crate::syntax::types::{Head, Scheme};

/// Each try reads all the rest of the sentence.
const MOST_PLACES_TRIED: usize = 8;

/// The last word before the type in a sentence. Like all the words here, it has no accents.
#[rustfmt::skip]
const INTRODUCTIONS: &[&str] = &[
    "is", "be", "its", "type", "gives", "get", "answer", "signature", "says", "es", "ser", "seria", "tipo", "da", "queda",
    "ist", "typ", "est", "so", "hence", "thus", "therefore", "finally", "ans", "meant",
];

/// The first word of a remark that explains the type before it.
const EXPLANATIONS: &[&str] = &["because", "since", "as", "where", "which", "porque", "pois", "weil", "perche", "car"];

/// Words that deny a type, doubt it, or offer another.
#[rustfmt::skip]
const RESERVATIONS: &[&str] = &[
    "or", "oder", "ou", "oppure", "perhaps", "possibly", "alternatively", "otherwise", "unless", "either", "quizas",
    "talvez", "vielleicht", "forse", "actually", "correction", "oops", "edit", "wrong", "incorrect", "mistake", "instead",
    "rather", "not", "isnt", "dont", "doesnt", "didnt", "wouldnt", "couldnt", "shouldnt", "wont", "cannot", "cant", "never",
    "no", "nicht", "nao", "non", "pas", "mal", "falsch", "doubt",
];

/// All that a clause may hold before it says that there is no type. With any other word it may say the opposite.
#[rustfmt::skip]
const AFFIRMATIONS: &[&str] = &[
    "i", "we", "think", "believe", "conclude", "find", "see", "say", "would", "that", "it", "this", "the", "my", "our",
    "whole", "term", "expression", "function", "program", "definition", "result", "final", "must", "will", "clearly",
    "then", "here", "creo", "que", "el", "la", "termino", "expresion", "o", "termo", "der", "ausdruck", "le", "terme",
];
const OPENERS_OF_A_CLAUSE: &[&str] = &["so", "hence", "thus", "therefore", "and", "entonces", "logo", "also", "donc"];

/// What may stand between two spellings of one type.
const EQUIVALENCES: &[&str] =
    &[" or ", " aka ", " a.k.a. ", " i.e. ", " o ", " ou ", " oder ", " bzw. ", " == ", " = ", " / ", " ≡ ", " ("];

/// Whether nobody would take the text for a term or for a remark, as they might `x`, `f x` or `('a', 'b')`.
pub fn is_plainly_an_answer(text: &str, language: &Language) -> bool {
    let part = Part::whole(text).unwrapped();
    match NoSolution::read(part, language) {
        Ok(Some(no_solution)) => no_solution.doubt.is_none(),
        Ok(None) => language.read_scheme(part.text).is_ok_and(|scheme| is_plainly_a_type(&scheme)),
        Err(_) => false,
    }
}

/// Whether the text starts by saying that there is no type, however it goes on.
pub fn starts_with_no_type(text: &str, language: &Language) -> bool {
    !matches!(NoSolution::read(Part::whole(text).unwrapped(), language), Ok(None))
}

fn is_plainly_a_type(scheme: &Scheme) -> bool {
    let variables = scheme.variables();
    let is_a_character = |name: &Name| name.len() > 2 && name.starts_with('\'') && name.ends_with('\'');
    if may_hold_prose(scheme) || variables.iter().any(is_a_character) {
        return false;
    }
    if !scheme.predicates.is_empty() || scheme.body.as_arrow().is_some() {
        return true;
    }
    if let Head::Variable(name) = &scheme.body.head {
        return name.starts_with('\'') && scheme.body.arguments.is_empty();
    }
    let is_a_word = |name: &Name| name.bytes().take_while(u8::is_ascii_alphabetic).count() > 2;
    !variables.iter().any(is_a_word)
}

/// Whether the two are one type up to the names of its variables, or both say that there is none.
pub fn are_one_answer(one: &str, other: &str, comparer: &Comparer<'_>) -> bool {
    let language = comparer.language;
    let [one, other] = [one, other].map(|text| Part::whole(text).unwrapped());
    match (NoSolution::read(one, language), NoSolution::read(other, language)) {
        (Ok(Some(one)), Ok(Some(other))) => one.reason == other.reason,
        (Ok(None), Ok(None)) => match (language.read_scheme(one.text), language.read_scheme(other.text)) {
            (Ok(one), Ok(other)) => comparer.same(&one, &other),
            _ => false,
        },
        _ => false,
    }
}

/// The first of two spellings of one type, as in `String or [Char]` and `[Char] (String)`.
pub fn first_spelling<'a>(text: &'a str, comparer: &Comparer<'_>) -> Option<&'a str> {
    for equivalence in EQUIVALENCES {
        let Some((first, mut second)) = text.split_once(equivalence) else { continue };
        let mut first = first.trim_end_matches([',', ' ']);
        if let Some(before_bracket) = first.strip_suffix('(').or(first.strip_suffix("(or")) {
            first = before_bracket;
        }
        if text[first.len()..].trim_start().starts_with('(') {
            second = second.trim_start_matches("or ").strip_suffix(')').unwrap_or(second);
        }
        if is_plainly_an_answer(first, comparer.language) && are_one_answer(first, second, comparer) {
            return Some(unwrapped(first));
        }
    }
    None
}

/// The answer in "its type is τ", "τ, because …" or "… is τ, since …".
pub fn answer_in_sentence<'a>(sentence: &'a str, language: &Language) -> Option<&'a str> {
    if has_reservation(sentence) {
        return None;
    }
    let all_words = words(sentence);
    let mut text = sentence;
    if let Some(word) = all_words.iter().skip(1).find(|word| word.is_any(EXPLANATIONS)) {
        text = sentence[..word.span.start].trim_end_matches([' ', ',', '(', '-', ';']);
    }
    text = without_closing_remark(text, language);
    if text.len() < sentence.len() && is_plainly_an_answer(text, language) {
        return Some(unwrapped(text));
    }
    let introductions = all_words.iter().filter(|word| word.is_any(INTRODUCTIONS) && word.span.end < text.len());
    for word in introductions.take(MOST_PLACES_TRIED) {
        let rest = text[word.span.end..].trim_start_matches([' ', ':', '=']);
        if is_plainly_an_answer(rest, language) {
            let lead_in = &text[..word.span.start];
            if withholds_belief(&words(lead_in)) || (starts_with_no_type(rest, language) && !only_affirms(lead_in)) {
                return None;
            }
            return Some(unwrapped(rest));
        }
    }
    None
}

/// Whether the last clause of the text has only words that affirm, variables, and perhaps a name for its subject.
fn only_affirms(lead_in: &str) -> bool {
    let clause = words(lead_in.rsplit([',', ';', ':', '.']).next().unwrap_or(lead_in));
    let clause = clause.rsplit(|word| word.is_any(OPENERS_OF_A_CLAUSE)).next().unwrap_or(&clause);
    let affirms = |word: &Word| word.is_any(AFFIRMATIONS) || word.is_any(INTRODUCTIONS) || word.text.len() == 1;
    clause.len() == 1 || clause.iter().all(affirms)
}

/// Without a last "ok" or "(checked with ghci)".
fn without_closing_remark<'a>(text: &'a str, language: &Language) -> &'a str {
    if let Some((before, remark)) = text.trim_end_matches('.').strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("))
        && remark.chars().all(|c| c.is_alphabetic() || c == ' ')
        && remark.split(' ').any(|word| word.len() > 3)
        && !mentions_an_answer(remark, language)
    {
        return before;
    }
    [" ok", " OK", " qed", " QED"].iter().find_map(|word| text.strip_suffix(word)).unwrap_or(text)
}

/// Whether the words deny or doubt something, or offer an alternative.
pub fn has_reservation(text: &str) -> bool {
    // In capitals, `Maybe` and `Either` are Haskell's types.
    let is_a_type = |written: &str| written == "Either";
    text.contains('?')
        || text.contains("maybe ")
        || text.contains("should be")
        || text.contains("false that")
        || words(text).iter().any(|word| word.is_any(RESERVATIONS) && !is_a_type(word.span.of(text)))
}

/// Whether the text has an arrow, the name of a type, or the statement that there is none.
pub fn mentions_an_answer(text: &str, language: &Language) -> bool {
    let all_words = words(text);
    let is_a_type = |written: &str| {
        let is_everyday_word = ["list", "option", "unit", "order", "result", "string", "real"].contains(&written);
        !is_everyday_word && language.grammar.types.find_exact(written).is_some()
    };
    text.contains("->")
        || text.contains('→')
        || all_words.iter().any(|word| is_a_type(word.span.of(text)) || word.text.starts_with("untyp"))
}

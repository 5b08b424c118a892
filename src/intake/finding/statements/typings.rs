//! The ways of writing that something has a type: `x :: τ`, `x : τ`, `x => τ`, "x is τ", and a toplevel's `val`.

use super::signs::{definition_head, names_in, places_of, places_of_lone, split_name};
use super::{Says, Stated};
use crate::answer::prose::{answer_in_sentence, first_spelling};
use crate::answer::wrappers::{unwrapped, without_function_value};
use crate::base::text::one_line;
use crate::compare::Comparer;
use crate::intake::finding::subjects::Subjects;
use crate::intake::formats::comments::Role;

/// Each try parses both sides.
const MOST_PLACES_TRIED: usize = 6;

/// Signs that mean "has type" only between an exercise's term or name and what is plainly a type.
#[rustfmt::skip]
const LOOSE_SIGNS: &[&str] = &[
    "::", "==>", "=>", "⇒", "-->", "->", "→", "\t", ";", " - ", " – ", " — ", "=", " is of type ", " has type ", " is ",
    " has the type ", " tiene tipo ", " es de tipo ", " es ", " hat den Typ ", "  ",
];

/// What a student writes while they have no answer yet.
const PLACEHOLDERS: &[&str] = &["todo", "undefined", "fixme", "type", "tipo"];

pub struct Typing<'a> {
    pub subject: &'a str,
    pub answer: Stated,
}

/// The text as an answer, if it plainly is one, perhaps in two spellings.
pub fn stated_answer(text: &str, subjects: &Subjects) -> Option<Stated> {
    let text = without_function_value(unwrapped(text.trim_start_matches([':', ' '])));
    if subjects.is_plainly_an_answer(text) {
        return Some(Stated::plainly(&one_line(text)));
    }
    let spelling = subjects.languages().find_map(|language| first_spelling(text, &Comparer::new(language)))?;
    Some(Stated::plainly(spelling))
}

/// The same, or else the answer among its words.
fn answer_or_guess(text: &str, subjects: &Subjects) -> Option<Stated> {
    if let Some(answer) = stated_answer(text, subjects) {
        return Some(answer);
    }
    let answer = subjects.languages().find_map(|language| answer_in_sentence(text, language))?;
    Some(Stated::guessed(answer))
}

/// What follows a sign that can only mean "has type". It is the student's answer even if it cannot be read.
pub fn declared_answer(text: &str, subjects: &Subjects) -> Option<Stated> {
    if let Some(answer) = answer_or_guess(text, subjects) {
        return Some(answer);
    }
    let text = unwrapped(text);
    let is_placeholder = !text.contains(char::is_alphanumeric)
        || PLACEHOLDERS.contains(&text.trim_matches(['_', '?', '<', '>']).to_lowercase().as_str());
    if is_placeholder { None } else { Some(Stated::plainly(&one_line(text))) }
}

/// `val x : τ = …` and `- : τ = …` as OCaml prints them, and `val x = … : τ` as Standard ML does.
pub fn printed_value(text: &str, subjects: &Subjects) -> Option<Says> {
    let (name, rest) = match text.strip_prefix("val ") {
        Some(declared) => split_name(declared.trim_start())?,
        None => ("it", text.strip_prefix('-')?),
    };
    let rest = rest.trim_start();
    let answer = if let Some(typed) = rest.strip_prefix(':') {
        let end = places_of_lone(typed, "=").next().unwrap_or(typed.len());
        declared_answer(&typed[..end], subjects)?
    } else {
        let value = rest.strip_prefix('=')?;
        let colon = places_of_lone(value, ":").last()?;
        // In `val f = fn x : int => x` the type is the parameter's, and in `val f = fn x => x : int` the result's.
        if value.contains("=>") {
            return None;
        }
        stated_answer(&value[colon + 1..], subjects)?
    };
    if name == "it" { Some(Says::Reply(answer)) } else { Some(Says::Typing { subject: name.to_owned(), answer }) }
}

pub fn typing<'a>(text: &'a str, role: Role, subjects: &Subjects) -> Option<Typing<'a>> {
    if subjects.is_haskell()
        && let Some(sign) = ["::", "∷"].into_iter().find(|sign| places_of(text, sign).next().is_some())
    {
        return haskell_typing(text, sign, subjects);
    }
    for at in places_of_lone(text, ":").take(MOST_PLACES_TRIED) {
        let subject = text[..at].trim();
        if (is_about_an_exercise(subject, subjects) || !names_in(subject).is_empty() || is_a_value(subject))
            && let Some(answer) = stated_answer(&text[at + 1..], subjects)
        {
            return Some(Typing { subject, answer });
        }
    }
    LOOSE_SIGNS.iter().find_map(|sign| loose_typing(text, sign, role, subjects))
}

fn haskell_typing<'a>(text: &'a str, sign: &str, subjects: &Subjects) -> Option<Typing<'a>> {
    let at = places_of(text, sign).next()?;
    let subject = text[..at].trim();
    // What is to the right of a `where` or a `let` is the signature of a local name.
    let is_a_sentence = subject.contains('`') && !is_about_an_exercise(subject, subjects);
    if subject.is_empty() || is_a_sentence || subject.contains("where") || subject.contains(" let ") {
        return None;
    }
    let mut declared = &text[at + sign.len()..];
    // GHCi takes a signature and its definition on one line.
    if let Some(end) = places_of(declared, ";").next()
        && definition_head(declared[end + 1..].trim()).is_some()
    {
        declared = &declared[..end];
    }
    let mut answer = declared_answer(declared, subjects)?;
    // In `f x = e :: τ` Haskell gives τ to `e`, but a student may well mean `f`.
    if definition_head(subject).is_some_and(|head| !head.parameters.is_empty()) {
        answer.is_guess = true;
    }
    let is_one_name = |rest: &&str| !names_in(rest).is_empty();
    Some(Typing { subject: subject.strip_prefix("let ").filter(is_one_name).unwrap_or(subject), answer })
}

fn loose_typing<'a>(text: &'a str, sign: &str, role: Role, subjects: &Subjects) -> Option<Typing<'a>> {
    for at in places_of(text, sign).take(MOST_PLACES_TRIED) {
        let subject = text[..at].trim();
        let rest = text[at + sign.len()..].trim();
        let is_in_a_sentence = sign.contains(char::is_alphabetic);
        let could_be_a_body =
            sign == "=" && (role == Role::Code || !rest.contains(['>', '→']) && !rest.contains(char::is_uppercase));
        if subject.is_empty() || could_be_a_body {
            continue;
        }
        let is_about_it = is_about_an_exercise(subject, subjects) || (sign == ";" && is_a_value(subject));
        // `() -> ()` is a type, even where the term is `()`, and so is `f -> g`.
        let could_be_one_type =
            sign.contains(['>', '→']) && (subject.len() < 3 || subjects.is_plainly_an_answer(subject));
        if !is_about_it || could_be_one_type {
            continue;
        }
        let answer =
            if is_in_a_sentence { answer_or_guess(&text[at..], subjects) } else { stated_answer(rest, subjects) };
        if let Some(answer) = answer {
            return Some(Typing { subject, answer });
        }
    }
    None
}

fn is_about_an_exercise(subject: &str, subjects: &Subjects) -> bool {
    if let [name] = names_in(subject)[..]
        && !subjects.named(name).is_empty()
    {
        return true;
    }
    !subjects.restated_by(subject).is_empty()
}

/// Whether the text is written as the value of an expression would be.
pub fn is_a_value(text: &str) -> bool {
    let inner = text.trim_start_matches(['(', '[', '-']);
    let is_a_character = inner.starts_with('\'') && inner.chars().nth(2) == Some('\'');
    let words = ["True", "False", "true", "false", "Just ", "Nothing", "Some ", "None"];
    is_a_character
        || inner.starts_with(|c: char| c.is_ascii_digit() || c == '"' || c == '“')
        || words.iter().any(|word| inner.starts_with(word))
}

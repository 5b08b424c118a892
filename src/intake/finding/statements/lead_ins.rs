//! What stands before a statement on its line: bullets, numbers, prompts, and words such as "Answer:".

use crate::base::text::{is_blank, strip_prefix_any_case};
use crate::intake::finding::labels::{Sign, read_label};
use crate::intake::finding::outline::Outline;

/// Nobody puts more than these in front of one statement.
const MOST_LEAD_INS: usize = 6;

#[rustfmt::skip]
const WORDS_FOR_ANSWER: &[&str] = &[
    "answer", "my answer", "ans", "solution", "type", "signature", "respuesta", "rta", "tipo", "resposta", "antwort",
    "typ", "risposta",
];

/// A line without its lead-ins.
pub struct Bare<'a> {
    pub text: &'a str,
    pub is_item: bool,
    pub has_prompt: bool,
}

pub fn without_lead_ins<'a>(line: &'a str, outline: &Outline) -> Bare<'a> {
    let mut bare = Bare { text: line.trim_matches(is_blank), is_item: false, has_prompt: false };
    for _ in 0..MOST_LEAD_INS {
        let rest = if let Some(rest) = after_prompt(bare.text) {
            bare.has_prompt = true;
            rest
        } else if let Some(rest) = after_bullet(bare.text).or_else(|| after_word_for_answer(bare.text)) {
            rest
        } else if !bare.has_prompt
            && let Some(rest) = after_number(bare.text, outline)
        {
            bare.is_item = true;
            rest
        } else {
            break;
        };
        bare.text = rest.trim_start_matches(is_blank);
    }
    bare
}

/// What follows "Answer:", "**Type**:" or the like.
pub fn after_word_for_answer(line: &str) -> Option<&str> {
    let undecorated = line.trim_start_matches(|c: char| is_blank(c) || "*_>".contains(c));
    for word in WORDS_FOR_ANSWER {
        if let Some(after_word) = strip_prefix_any_case(undecorated, word)
            && let Some(rest) = after_word.trim_start_matches(['*', '_']).strip_prefix(':')
        {
            return Some(rest.trim_start_matches(['*', ':', ' ']));
        }
    }
    None
}

/// `ghci> `, `*Main Data.List> `, `λ> `, `utop # `, OCaml's `# `, and `:t`.
fn after_prompt(text: &str) -> Option<&str> {
    for prompt in [":t ", ":type ", ":t+d ", ">>> ", "utop # "] {
        if let Some(rest) = text.strip_prefix(prompt) {
            return Some(rest.trim_start_matches("+d "));
        }
    }
    if let Some(phrase) = text.strip_prefix("# ")
        && (phrase.starts_with("let ") || phrase.contains(";;"))
    {
        return Some(phrase);
    }
    let length = text.find(|c: char| !(c.is_alphanumeric() || "*._ ".contains(c)))?;
    let (modules, rest) = text.split_at(length);
    let is_a_module = |word: &str| word.trim_start_matches('*').starts_with(char::is_uppercase);
    let is_of_ghci = ["ghci", "λ", "λ "].contains(&modules) || modules.split(' ').all(is_a_module);
    if is_of_ghci { rest.strip_prefix('>') } else { None }
}

fn after_bullet(text: &str) -> Option<&str> {
    if text.starts_with("- :") {
        return None;
    }
    if text.starts_with("##") {
        return Some(text.trim_start_matches('#'));
    }
    ["- ", "* ", "+ ", "• ", "– ", "> "].iter().find_map(|bullet| text.strip_prefix(bullet))
}

/// What follows an id, or anything else that numbers an item: `7.`, `b)`, `(iv)`.
fn after_number<'a>(text: &'a str, outline: &Outline) -> Option<&'a str> {
    let opened = text.trim_start_matches("**");
    let inner = opened.strip_prefix('(').unwrap_or(opened);
    let length = inner.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(inner.len());
    let (number, after) = inner.split_at(length);
    let is_roman = length > 0 && number.chars().all(|c| "ivxIVX".contains(c));
    let is_a_letter = length == 1 && !number.starts_with(|c: char| c.is_ascii_digit());
    if is_roman || is_a_letter {
        let rest = after.strip_prefix(".)").or(after.strip_prefix([')', '.']))?.trim_start_matches("**");
        let is_apart = rest.is_empty() || rest.starts_with([' ', '\t']) || !after.starts_with('.');
        return if is_apart && !starts_with_operator(rest) { Some(rest) } else { None };
    }
    let is_only_digits = length > 0 && number.bytes().all(|byte| byte.is_ascii_digit());
    if is_only_digits
        && let Some(rest) = after.strip_prefix('.')
        && rest.chars().take_while(|c| c.is_alphabetic()).count() > 1
    {
        return Some(rest);
    }
    let label = read_label(text, outline, None, Sign::Required)?;
    // An id that is a word may be the name in a signature, and `3 : int` gives a number its type.
    let is_a_number = label.id.contains(|c: char| c.is_ascii_digit()) && outline.subjects.named(label.id).is_empty();
    let is_a_term = label.is_assignment || text.strip_prefix(label.id).is_some_and(|rest| rest.starts_with(" :"));
    if is_a_number && !is_a_term && !starts_with_operator(label.rest) { Some(label.rest) } else { None }
}

fn starts_with_operator(text: &str) -> bool {
    ["->", "→", "::", "=>"].iter().any(|operator| text.trim_start().starts_with(operator))
}

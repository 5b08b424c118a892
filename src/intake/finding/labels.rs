//! The id at the start of a line, in the many ways that people write it: `1a:`, `(1a)`, `- Q1a.`, `## Exercise 1a`.
//!
//! A *sign* is what ends the id, such as `:` or `)`. A *group* is the `1` that `1a` and `1b` share.

use super::outline::{Outline, Slot};
use crate::base::text::{is_blank, strip_prefix_any_case};

#[derive(Clone, Copy)]
pub struct Label<'a> {
    pub id: &'a str,
    /// Where its answer goes, if the sheet has this id.
    pub slot: Option<Slot>,
    /// The rest of the line.
    pub rest: &'a str,
    /// Whether it ends in `=`, as in TOML, so that quotes around the answer are not part of it.
    pub is_assignment: bool,
}

/// Whether an id needs a sign after it. In a heading it does not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Required,
    Optional,
}

const BULLETS: [&str; 8] = ["- ", "* ", "+ ", "• ", "•\t", "– ", "> ", "|"];

/// What people write before an id.
const WORDS_FOR_EXERCISE: [&str; 16] = [
    "question",
    "exercise",
    "problem",
    "answer",
    "task",
    "ejercicio",
    "pregunta",
    "aufgabe",
    "esercizio",
    "exercício",
    "questão",
    "ex.",
    "ex",
    "ej.",
    "q",
    "#",
];

/// How many more characters than the id itself has may come before its sign.
const MOST_DECORATION: usize = 8;

/// The label that `line` starts with. Under the group `1`, a lone `a)` is the id `1a`.
pub fn read_label<'a>(line: &'a str, outline: &Outline, group: Option<&str>, sign: Sign) -> Option<Label<'a>> {
    if let Some(label) = known_label(line, outline, group, sign) {
        return Some(label);
    }
    let after_bullet = BULLETS.iter().find_map(|bullet| line.strip_prefix(bullet)).unwrap_or(line);
    let is_bold = after_bullet.starts_with("**");
    let sign = if is_bold { Sign::Optional } else { sign };
    let undecorated = after_bullet.trim_start_matches(|c: char| is_blank(c) || "*_`\"“([".contains(c));
    let mut label = undecorated_label(undecorated, outline, group, sign)?;
    let opening = &after_bullet[..after_bullet.len() - undecorated.len()];
    if is_code_in_brackets(opening, &label) {
        return None;
    }

    let is_table_row = line.starts_with('|');
    if is_table_row {
        label.rest = label.rest.trim_end_matches(['|', ' ']);
    } else if is_bold && label.rest.matches("**").count() == 1 {
        label.rest = label.rest.trim_end_matches('*');
    }
    Some(label)
}

/// `[a]` and `(a) -> a` are types, `(* 9)` is a term, and `[1] :: [Int]` gives a term its type.
fn is_code_in_brackets(opening: &str, label: &Label<'_>) -> bool {
    let is_a_word = !label.id.contains(|c: char| c.is_ascii_digit());
    let is_before_an_operator = ["->", "→", "::", "=>"].iter().any(|operator| label.rest.starts_with(operator));
    if opening.contains("(* ") {
        true
    } else if opening.contains('[') {
        (is_a_word && label.id.len() == 1) || is_before_an_operator
    } else {
        opening.contains(['(', '`']) && is_a_word && is_before_an_operator
    }
}

/// Whether a line starts as a numbered answer would.
pub fn starts_like_an_answer(line: &str) -> bool {
    unknown_label(line).is_some_and(|label| !label.rest.is_empty() && line.contains(": "))
}

/// An id of the sheet is preferred to any other, even if a word such as `Exercise` stands before it.
fn undecorated_label<'a>(text: &'a str, outline: &Outline, group: Option<&str>, sign: Sign) -> Option<Label<'a>> {
    if let Some(label) = known_label(text, outline, group, sign) {
        return Some(label);
    }
    for rest in after_word_for_exercise(text) {
        if let Some(label) = known_label(rest, outline, None, Sign::Optional) {
            return Some(label);
        }
    }
    if let Some(label) = unknown_label(text) {
        let has_sign = label.id.len() < text.trim_end().len();
        if has_sign || sign == Sign::Optional {
            return Some(label);
        }
    }
    after_word_for_exercise(text).find_map(unknown_label)
}

/// What follows each of the words that `text` could start with.
pub fn after_word_for_exercise(text: &str) -> impl Iterator<Item = &str> {
    let rests = WORDS_FOR_EXERCISE.iter().filter_map(|word| strip_prefix_any_case(text, word));
    rests.map(|rest| rest.trim_start_matches([' ', '#', '\u{a0}']))
}

/// The longest id of this sheet that the text starts with and that a sign ends.
fn known_label<'a>(text: &'a str, outline: &Outline, group: Option<&str>, sign: Sign) -> Option<Label<'a>> {
    let mut longest = None;
    for (at, c) in text.char_indices().take(outline.longest_id() + MOST_DECORATION) {
        let (before, after) = text.split_at(at);
        let is_haskell_signature = c == ':' && after.starts_with("::") && before.ends_with(' ');
        if is_haskell_signature {
            return longest;
        }
        if !is_sign(c, before, after, sign) {
            continue;
        }
        if let Some(label) = label_ending_at(before, after, outline, group) {
            longest = Some(label);
        }
        // No id holds one of these, so what follows is the answer.
        if c == ':' || c == '=' {
            return longest;
        }
    }
    if sign == Sign::Optional
        && let Some(label) = label_ending_at(text, "", outline, group)
    {
        return Some(label);
    }
    longest
}

/// Whether `c`, with which `after` starts, could end an id.
fn is_sign(c: char, before: &str, after: &str, sign: Sign) -> bool {
    let following = &after[c.len_utf8()..];
    let is_before_a_digit = following.starts_with(|c: char| c.is_ascii_digit());
    match c {
        ':' | '：' | ')' | ']' | '=' | '\t' | '|' | '\n' => true,
        '.' => !is_before_a_digit && !is_an_abbreviation(before, following),
        '-' | '–' | '—' => before.ends_with(' ') && following.starts_with(' '),
        // A heading may end in the points, as in `1a (2 points)`.
        '(' => sign == Sign::Optional && is_before_a_digit && after.ends_with(')') && after.contains('p'),
        _ => false,
    }
}

/// Whether a stop between the two is the first of `e.g.` or `i.e.`.
fn is_an_abbreviation(before: &str, following: &str) -> bool {
    let starts_with_a_letter = |text: &str| text.starts_with(|c: char| c.is_ascii_alphabetic());
    before.len() == 1
        && starts_with_a_letter(before)
        && starts_with_a_letter(following)
        && following[1..].starts_with('.')
}

/// The label whose id is `before`, if the sheet has it. `after` starts with the sign, or is empty.
fn label_ending_at<'a>(before: &'a str, after: &'a str, outline: &Outline, group: Option<&str>) -> Option<Label<'a>> {
    let id = if after.starts_with('.') {
        before.trim_end_matches(is_blank)
    } else {
        before.trim_end_matches(|c: char| is_blank(c) || "*_`\"”'".contains(c))
    };
    if id.is_empty() {
        return None;
    }
    let slot = slot_of_written_id(id, before, after, outline, group)?;
    let rest = if after.starts_with('(') { "" } else { after_sign(after) };
    Some(Label { id, slot: Some(slot), rest, is_assignment: after.starts_with('=') })
}

fn slot_of_written_id(id: &str, before: &str, after: &str, outline: &Outline, group: Option<&str>) -> Option<Slot> {
    if let Some(slot) = outline.slot(id) {
        return Some(slot);
    }
    // `1.a:`, `1 a)` and `1(a)` are all `1a`.
    if id.contains(['.', ' ', '('])
        && after.starts_with([')', ':'])
        && let Some(slot) = outline.slot(&id.replace(['.', ' ', '(', ')'], ""))
    {
        return Some(slot);
    }
    // `b = c` and `b : Bool` are more likely lines of working than parts.
    if after.starts_with('=')
        || (after.starts_with(':') && before.ends_with(' '))
        || id.starts_with(|c: char| c.is_ascii_digit())
    {
        return None;
    }
    outline.part(group?, id)
}

/// A label such as `9:`, `4b)` or `2.1.` that is not one of the sheet's.
fn unknown_label(text: &str) -> Option<Label<'_>> {
    let length = text.find(|c: char| !(c.is_ascii_alphanumeric() || c == '.')).unwrap_or(text.len());
    let id = text[..length].trim_end_matches('.');
    if !id.starts_with(|c: char| c.is_ascii_digit()) || id.len() > 24 {
        return None;
    }
    let after = text[id.len()..].trim_start_matches(['*', '"', ' ']);
    let has_sign = after.starts_with([':', ')', '.', '=']) && !after.starts_with("::") && !after.starts_with("=>");
    if !has_sign && !after.is_empty() {
        return None;
    }
    Some(Label { id, slot: None, rest: after_sign(after), is_assignment: after.starts_with('=') })
}

/// What follows the sign that ends an id, and any more that people add, as in `1a):` and `**1a.**`.
fn after_sign(text: &str) -> &str {
    let mut characters = text.chars();
    let sign = characters.next();
    let mut rest = characters.as_str();
    if sign == Some('=') {
        rest = rest.strip_prefix('>').unwrap_or(rest);
    } else {
        rest = rest.trim_start_matches([')', ':', '.']);
    }
    if let Some(after_emphasis) = rest.strip_prefix("**").or(rest.strip_prefix("__")) {
        rest = after_emphasis.trim_start_matches(':');
    }
    rest.trim_matches(is_blank)
}

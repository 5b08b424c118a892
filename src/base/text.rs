//! Small tools for text that people wrote.

use std::borrow::Cow;
use std::cmp::Ordering;

/// Characters that take no room on a page, or that change the direction of the text around them.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}

/// White space, or a character that takes no room.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

/// `text` on one line, with anything that could drive a terminal, break XML or act as a CI command written as an escape.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.chars().any(needs_an_escape) && !text.contains("##[") && !text.trim_start().starts_with("::") {
        return Cow::Borrowed(text);
    }
    let indent = text.len() - text.trim_start().len();
    let mut shown = String::new();
    for (at, c) in text.char_indices() {
        let opens_a_bracketed_command = c == '[' && text[..at].ends_with("##");
        let opens_a_line_command = at == indent && text[at..].starts_with("::");
        if c == '\t' {
            shown.push(' ');
        } else if c == '\n' {
            shown.push_str("\\n");
        } else if needs_an_escape(c) || opens_a_bracketed_command || opens_a_line_command {
            shown.extend(c.escape_unicode());
        } else {
            shown.push(c);
        }
    }
    Cow::Owned(shown)
}

fn needs_an_escape(c: char) -> bool {
    c.is_control() || is_invisible(c) || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
}

/// Only the letters and digits of `text`, in lower case.
pub fn letters_and_digits(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// `text` with each run of white space as one space.
pub fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// At most `most` characters of `text`, ending in an ellipsis if it was cut.
pub fn clip(text: &str, most: usize) -> Cow<'_, str> {
    if text.chars().nth(most).is_none() {
        return Cow::Borrowed(text);
    }
    let mut clipped: String = text.chars().take(most.saturating_sub(1)).collect();
    clipped.push('…');
    Cow::Owned(clipped)
}

/// The candidate that takes the fewest edits to reach from `word`.
fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = clip(word, 64).to_lowercase();
    candidates.into_iter().min_by_key(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), *candidate))
}

/// The nearest candidate, if `word` could be a slip for it.
pub fn likely_meant<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    if length > 64 {
        return None;
    }
    let most_edits = length / 3;
    let is_near_in_length = |candidate: &&str| candidate.chars().count().abs_diff(length) <= most_edits;
    let candidate = nearest(word, candidates.into_iter().filter(is_near_in_length))?;
    let edits = strsim::osa_distance(&word.to_lowercase(), &candidate.to_lowercase());
    if edits <= most_edits { Some(candidate) } else { None }
}

/// The help for a `word` that is none of the `choices`: the one that it is a slip for, if any, and then all of them.
pub fn help_with_choices(word: &str, plural: &str, choices: &[&str]) -> String {
    let listed = choices.join(", ");
    match likely_meant(word, choices.iter().copied()) {
        Some(meant) => format!("did you mean `{meant}`? The {plural} are {listed}"),
        None => format!("the {plural} are {listed}"),
    }
}

/// `text` after `prefix`, ignoring the case of ASCII letters.
pub fn strip_prefix_any_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    if head.eq_ignore_ascii_case(prefix) { Some(rest) } else { None }
}

/// "1 student", "2 students".
pub fn count(number: usize, noun: &str) -> String {
    let ending = if number == 1 { "" } else { "s" };
    format!("{number} {noun}{ending}")
}

/// The items with `separator` between them.
pub fn join<T: AsRef<str>>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let mut joined = String::new();
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            joined.push_str(separator);
        }
        joined.push_str(item.as_ref());
    }
    joined
}

/// Two digits for each byte.
pub fn hexadecimal(bytes: &[u8]) -> String {
    join(bytes.iter().map(|byte| format!("{byte:02x}")), "")
}

/// What `split('\n')` gives, but sooner.
pub fn lines_of(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).map(move |end| {
        let line = &text[start..end];
        start = end + 1;
        line
    })
}

/// What `contains` gives, but sooner for a long phrase.
pub fn holds(text: &str, phrase: &str) -> bool {
    memchr::memmem::find(text.as_bytes(), phrase.as_bytes()).is_some()
}

/// The order in which people sort names: `hw2` before `hw10`.
pub fn natural_order(left: &str, right: &str) -> Ordering {
    sort_pieces(left).cmp(sort_pieces(right)).then_with(|| left.cmp(right))
}

/// A whole number, or one other byte. The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SortPiece<'a> {
    /// The byte in lower case, or `0` for any number.
    symbol: u8,
    digit_count: usize,
    /// Those of a number, without zeros in front.
    digits: Option<&'a [u8]>,
}

fn sort_pieces(text: &str) -> impl Iterator<Item = SortPiece<'_>> {
    text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(sort_piece)
}

fn sort_piece(bytes: &[u8]) -> SortPiece<'_> {
    if !bytes[0].is_ascii_digit() {
        return SortPiece { symbol: bytes[0].to_ascii_lowercase(), digit_count: 0, digits: None };
    }
    let zeros = bytes.iter().take_while(|digit| **digit == b'0').count();
    let digits = &bytes[zeros..];
    SortPiece { symbol: b'0', digit_count: digits.len(), digits: Some(digits) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_become_escapes() {
        assert_eq!(visible("a\u{1b}[31m\n\u{202e}\u{ffff}"), r"a\u{1b}[31m\n\u{202e}\u{ffff}");
        assert_eq!(visible("'a → 'a"), "'a → 'a");
    }

    #[test]
    fn numbers_sort_by_value() {
        let mut names = ["hw10", "Zed", "hw2", "ada", "hw02"];
        names.sort_by(|a, b| natural_order(a, b));
        assert_eq!(names, ["ada", "hw02", "hw2", "hw10", "Zed"]);
    }
}

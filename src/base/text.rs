//! Small tools for text that people wrote.

use std::borrow::Cow;
use std::cmp::Ordering;

/// Characters that take no room on a page, or that change the direction of the text around them.
#[inline]
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}

/// `text` on one line, with anything that could drive a terminal, break XML or act as a CI command written as an escape.
pub fn visible(text: &str) -> Cow<'_, str> {
    let is_hidden =
        |c: char| c.is_control() || is_invisible(c) || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    if !text.chars().any(is_hidden) && !text.contains("##[") && !text.trim_start().starts_with("::") {
        return Cow::Borrowed(text);
    }
    let (mut shown, indent) = (String::new(), text.len() - text.trim_start().len());
    for (at, c) in text.char_indices() {
        let opens_a_command = c == '[' && text[..at].ends_with("##") || at == indent && text[at..].starts_with("::");
        match c {
            '\t' => shown.push(' '),
            '\n' => shown.push_str("\\n"),
            c if is_hidden(c) || opens_a_command => shown.extend(c.escape_unicode()),
            c => shown.push(c),
        }
    }
    Cow::Owned(shown)
}

/// The same as `text.split('\n')`, and several times as fast on short lines.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).map(move |end| {
        let line = &text[start..end];
        start = end + 1;
        line
    })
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
    Cow::Owned(text.chars().take(most.saturating_sub(1)).chain(['…']).collect())
}

/// The candidate that takes the fewest edits to reach from `word`.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = clip(word, 64).to_lowercase();
    candidates.into_iter().min_by_key(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), *candidate))
}

/// The nearest candidate, if `word` could be a slip for it.
pub fn likely_meant<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    nearest(word, candidates).filter(|candidate| {
        length <= 64 && strsim::osa_distance(&word.to_lowercase(), &candidate.to_lowercase()) <= length / 3
    })
}

/// `text` after `prefix`, ignoring the case of ASCII letters.
pub fn strip_prefix_any_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// "1 student", "2 students".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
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

/// The order in which people sort names: `hw2` before `hw10`.
pub fn natural_order(left: &str, right: &str) -> Ordering {
    fn pieces(text: &str) -> impl Iterator<Item = (u8, usize, &[u8])> {
        text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(|piece| {
            let zeros = piece.iter().take_while(|digit| **digit == b'0').count();
            match piece[0] {
                b'0'..=b'9' => (b'0', piece.len() - zeros, &piece[zeros..]),
                other => (other.to_ascii_lowercase(), 0, &piece[..0]),
            }
        })
    }
    pieces(left).cmp(pieces(right)).then_with(|| left.cmp(right))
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

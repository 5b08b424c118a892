//! What is drawn on or beside a letter, as plain text. A marked letter never becomes the plain one.

use unicode_normalization::UnicodeNormalization;

use crate::intake::formats::page::{NumberStyle, item_label};

/// The word with a combining `accent` on its first letter. An accent over more than a word cannot be written.
pub fn accented(word: &str, accent: char) -> String {
    let mut letters = word.chars();
    match letters.next() {
        Some(first) if first.is_alphabetic() && is_one_word(word) => {
            format!("{first}{accent}{}", letters.as_str()).nfc().collect()
        }
        _ => format!("{word}{}", char::REPLACEMENT_CHARACTER),
    }
}

/// An index or an exponent behind its `sign`, in braces if it is more than a word.
pub fn script(sign: char, text: &str) -> String {
    if text.is_empty() {
        String::new()
    } else if text.chars().all(char::is_alphanumeric) {
        format!("{sign}{text}")
    } else {
        format!("{sign}{{{text}}}")
    }
}

/// A sign with something written above it.
pub fn stacked(above: &str, sign: &str) -> String {
    match (above, sign) {
        ("?", "=") => "≟".to_owned(),
        ("." | "·", "=") => "≐".to_owned(),
        ("def", "=") | ("", _) => sign.to_owned(),
        _ => format!("{sign}^{{{above}}}"),
    }
}

/// The letters that name sets. In a longer word they are only a font.
pub fn double_struck(text: &str) -> &str {
    match text {
        "N" => "ℕ",
        "Z" => "ℤ",
        "B" => "𝔹",
        "R" => "ℝ",
        "Q" => "ℚ",
        "C" => "ℂ",
        _ if text.len() == 1 => "\u{fffd}",
        _ => text,
    }
}

/// A number as it is shown in a list whose first item is `first`: one of `1`, `a`, `A`, `i` and `I`.
pub fn numeral(first: char, number: usize) -> String {
    let style = match first.to_ascii_lowercase() {
        'a' => NumberStyle::Letter,
        'i' => NumberStyle::Roman,
        _ => NumberStyle::Decimal,
    };
    let label = item_label(style, number);
    if first.is_uppercase() { label.to_uppercase() } else { label }
}

/// Whether the text ends in a sign that belongs to the next word, as the quote of `'a` does and that of `a'` does not.
pub fn awaits_a_word(text: &str) -> bool {
    let Some(before_quote) = text.strip_suffix("''").or(text.strip_suffix('\'')) else {
        return text.ends_with(['λ', '∀', '∃', '\\', '_', '?', '(', '{', '[', '⟨']);
    };
    before_quote.is_empty() || before_quote.ends_with(|c: char| c.is_whitespace() || "([{,.:*>∀".contains(c))
}

pub fn is_greek_variable(c: char) -> bool {
    ('α'..='ω').contains(&c) && c != 'λ'
}

fn is_one_word(text: &str) -> bool {
    text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'' || ('\u{300}'..='\u{36f}').contains(&c))
}

/// In a formula, a line under one letter marks it. Under more it is only emphasis.
pub fn underlined(text: &str) -> String {
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    if letters == 1 && is_one_word(text) { accented(text, '\u{331}') } else { text.to_owned() }
}

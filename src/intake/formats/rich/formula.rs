//! Puts the pieces of a formula, which stand above and below one another, on one line.
//!
//! Two formulas that a reader can tell apart must not give the same type. So an arrangement that has no plain spelling
//! keeps a sign, such as `^` or [`UNREADABLE`], that no type can hold.

use unicode_normalization::UnicodeNormalization;

use crate::base::text::{is_blank, is_invisible};

/// What `Page::add_unreadable` writes.
pub const UNREADABLE: char = char::REPLACEMENT_CHARACTER;
/// Stands where a word ends though no space was typed. [`finish`] makes it a space if another word follows.
pub const WORD_END: char = '\u{2061}';
pub const BAR: &str = "¯";
pub const LOW_LINE: &str = "_";

const BRACES: [&str; 6] = ["⏞", "⏟", "︷", "︸", "⎴", "⎵"];
/// Looking through a longer piece, again for each piece that it is part of, would take too long.
const LONGEST_NAME: usize = 64;

/// Each combining accent, with the other characters by which programs ask for it.
const ACCENTS: [(char, &str); 10] = [
    ('\u{300}', "`ˋ"),
    ('\u{301}', "´ˊ"),
    ('\u{302}', "^ˆ"),
    ('\u{303}', "~˜∼"),
    ('\u{304}', "¯ˉ‾―_\u{305}"),
    ('\u{306}', "˘"),
    ('\u{307}', "˙.⋅·"),
    ('\u{308}', "¨"),
    ('\u{30c}', "ˇ"),
    ('\u{20d7}', "→"),
];

/// The text of a whole formula, with ordinary letters, primes and spaces.
pub fn finish(formula: &str) -> String {
    let mut text = String::new();
    let mut is_in_word = false;
    let mut has_word_ended = false;
    for c in formula.chars().map(ordinary_character) {
        if c == WORD_END {
            has_word_ended = is_in_word;
        }
        if is_invisible(c) || (c == ' ' && (text.is_empty() || text.ends_with([' ', '\n']))) {
            continue;
        }
        if has_word_ended && c.is_alphabetic() {
            text.push(' ');
        }
        has_word_ended = false;
        match c {
            '\'' | '′' => text.push('\''),
            '″' => text.push_str("''"),
            '‴' => text.push_str("'''"),
            _ => {
                is_in_word = c.is_alphanumeric() || is_combining(c);
                text.push(c);
            }
        }
    }
    text
}

/// A letter of the mathematical alphabets as the plain letter. One such as 𝔹 names a set, and stays.
fn ordinary_character(c: char) -> char {
    match c {
        '\n' | '\u{1d538}'..='\u{1d56b}' => c,
        'ℎ' | '\u{1d400}'..='\u{1d7ff}' => std::iter::once(c).nfkc().next().unwrap_or(c),
        // Word puts this in place of a colon that has a space before it.
        '∶' => ':',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// Letters as they are shown in blackboard bold.
pub fn double_struck(text: &str) -> String {
    let shown = |c| match c {
        'B' => '𝔹',
        'N' => 'ℕ',
        'Z' => 'ℤ',
        _ if c.is_ascii_alphanumeric() => UNREADABLE,
        _ => c,
    };
    text.chars().map(shown).collect()
}

pub fn with_scripts(base: &str, below: &str, above: &str) -> String {
    format!("{}{}{}{WORD_END}", base.trim_end_matches(is_blank), subscript(below), superscript(above))
}

/// An index is part of its variable's name: `X₁` is `X1`.
pub fn subscript(text: &str) -> String {
    let text = trimmed(text);
    if is_name(text) { text.replace(WORD_END, "") } else { format!("_{{{text}}}") }
}

pub fn superscript(text: &str) -> String {
    let text = trimmed(text);
    if text.chars().all(|c| "'’′″‴".contains(c)) {
        text.to_owned()
    } else if is_name(text) {
        format!("^{text}")
    } else {
        format!("^{{{text}}}")
    }
}

/// `base` with an accent, a brace or a label over it.
pub fn with_above(base: &str, above: &str) -> String {
    let above = trimmed(above);
    if above.is_empty() || BRACES.contains(&above) {
        return base.to_owned();
    }
    match (trimmed(base), accent_for(above)) {
        ("", None | Some('\u{20d7}')) => above.to_owned(),
        ("=", None) if above == "?" => "≟".to_owned(),
        ("=", Some('\u{307}')) => "≐".to_owned(),
        (base, Some(accent)) => accented(base, accent).unwrap_or_else(|| unreadable(base)),
        (base, None) => format!("{base}^{{{above}}}"),
    }
}

/// `base` with a line, a brace or a label under it.
pub fn with_below(base: &str, below: &str) -> String {
    let below = trimmed(below);
    if below.is_empty() || BRACES.contains(&below) {
        return base.to_owned();
    }
    if below == "\u{332}" || accent_for(below) == accent_for(BAR) {
        // Under more than one variable, a line is only for emphasis.
        return accented(trimmed(base), '\u{332}').unwrap_or_else(|| base.to_owned());
    }
    format!("{base}{}", unreadable(below))
}

/// Word makes a fraction of the `/` in a substitution as it is typed.
pub fn fraction(numerator: &str, denominator: &str) -> String {
    let grouped = |text: &str| if is_name(text) { text.to_owned() } else { format!("({text})") };
    format!("{}/{}", grouped(trimmed(numerator)), grouped(trimmed(denominator)))
}

/// Contents whose arrangement cannot be written. They are kept for the person who will look at the answer.
pub fn unreadable(contents: &str) -> String {
    format!("{UNREADABLE}{contents}")
}

fn accent_for(mark: &str) -> Option<char> {
    let mut characters = mark.chars();
    let (Some(mark), None) = (characters.next(), characters.next()) else { return None };
    match ACCENTS.iter().find(|(_, spellings)| spellings.contains(mark)) {
        Some((accent, _)) => Some(*accent),
        None => Some(mark).filter(|mark| is_combining(*mark)),
    }
}

/// The variable with the accent on its letter, if `base` is one letter and perhaps an index.
fn accented(base: &str, accent: char) -> Option<String> {
    let after_letter = base.strip_prefix(char::is_alphabetic)?;
    let index = after_letter.trim_start_matches(is_combining);
    let letter = &base[..base.len() - index.len()];
    let is_variable = base.len() <= LONGEST_NAME && index.chars().all(|c| c.is_ascii_digit() || "'′″‴".contains(c));
    if is_variable { Some(format!("{letter}{accent}{index}")) } else { None }
}

fn is_name(text: &str) -> bool {
    text.len() <= LONGEST_NAME && text.chars().all(|c| c.is_alphanumeric() || c == WORD_END)
}

fn is_combining(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36f}' | '\u{20d0}'..='\u{20ff}')
}

fn trimmed(text: &str) -> &str {
    text.trim_matches(is_blank)
}

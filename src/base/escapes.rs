//! A backslash that was meant as a λ, and that TOML has read as the start of an escape.

use super::Span;
use super::diagnostic::{Diagnostic, Text};

pub const USE_SINGLE_QUOTES: &str =
    r"between double quotes TOML reads a backslash as an escape; use single quotes, as in '\f. f'";

const MOST_BINDER_CHARACTERS: usize = 80;
const MOST_ESCAPES_EXAMINED: usize = 100;

/// The better error for a text that cannot be read at `trouble`, if a `\t`, `\n` or `\r` there was meant as a λ and its
/// variable. Only a text that cannot be read is asked about, so a line end that is meant as one is never refused.
pub fn swallowed_lambda(text: &Text, trouble: Span) -> Option<Diagnostic> {
    let mut examined = 0;
    for (at, blank) in text.value.match_indices(['\t', '\n', '\r']) {
        let after = &text.value[at + 1..];
        let Some(length) = binder_length(after) else { continue };
        let is_at_the_trouble = trouble.start <= at + 1 + length && text.value[..at].trim_end().len() <= trouble.end;
        if !is_at_the_trouble && !after.starts_with('.') {
            continue;
        }
        let (escape, meaning) = match blank {
            "\t" => (r"\t", "a tab"),
            "\n" => (r"\n", "a line end"),
            _ => (r"\r", "a line end"),
        };
        if text.place.file.text.get(text.file_offset(at)..).is_some_and(|source| source.starts_with(escape)) {
            let message = format!("this `{escape}` is read as {meaning}, not as the start of a function");
            return Some(text.error_at(Span::new(at, at + 1), message).help(USE_SINGLE_QUOTES));
        }
        examined += 1;
        if examined == MOST_ESCAPES_EXAMINED {
            break;
        }
    }
    None
}

/// If `text` could be the rest of a λ's variables, its length up to and with the `.` or arrow that ends them.
fn binder_length(text: &str) -> Option<usize> {
    let is_indentation = text.starts_with("  ");
    if is_indentation {
        return None;
    }
    for (at, c) in text.char_indices().take(MOST_BINDER_CHARACTERS) {
        if let Some(end) = [".", "->", "=>", "→"].iter().find(|end| text[at..].starts_with(**end)) {
            return Some(at + end.len());
        }
        let may_be_in_a_binder = c != 'λ' && (c.is_alphanumeric() || " _'():,[]*".contains(c));
        if !may_be_in_a_binder || text[at..].starts_with("::") {
            return None;
        }
    }
    None
}

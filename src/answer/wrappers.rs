//! What people put around an answer: quotes, emphasis, comments, and the rest of a toplevel's reply.
//!
//! Every function gives back a slice of what it was given.

use crate::base::text::is_invisible;
use crate::language::Language;
use crate::syntax::characters::{fold, nested_comment_length};

/// No one wraps an answer more often than this, and each round reads all of it.
const MOST_WRAPPERS: usize = 8;

/// How many openings of a comment are tried as the one that reaches the end.
const MOST_COMMENTS_TRIED: usize = 16;

const QUOTES: [(&str, &str); 8] =
    [("**", "**"), ("$$", "$$"), ("$", "$"), ("\\(", "\\)"), ("\"", "\""), ("“", "”"), ("„", "“"), ("”", "”")];

/// The answer without quotes or emphasis around it, a final stop, or a comment after it.
pub fn unwrapped(answer: &str) -> &str {
    let mut text = trim(answer);
    for _ in 0..MOST_WRAPPERS {
        match unwrap_once(text) {
            Some(inner) => text = trim(inner),
            None => break,
        }
    }
    text
}

fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c))
}

fn unwrap_once(text: &str) -> Option<&str> {
    if text.ends_with("*)") {
        return without_block_comment(text);
    }
    if let Some(inner) = without_line_comment(text) {
        return Some(inner);
    }
    if let Some(inner) = code_span(text) {
        return Some(inner);
    }
    for (open, close) in QUOTES {
        if let Some(rest) = text.strip_prefix(open)
            && let Some(inner) = rest.strip_suffix(close)
            && !inner.contains(open)
        {
            return Some(inner);
        }
    }
    text.strip_suffix(['.', '!', ';'])
}

/// What comes before a final `(* … *)`, or what is inside it if there is nothing else.
fn without_block_comment(text: &str) -> Option<&str> {
    let unclosed = text.strip_suffix("*)")?;
    for (open, _) in unclosed.match_indices("(*").take(MOST_COMMENTS_TRIED) {
        let comment = &text[open..];
        if nested_comment_length(comment, "(*", "*)") == Some(comment.len()) {
            return Some(if open == 0 { &unclosed["(*".len()..] } else { &unclosed[..open] });
        }
    }
    None
}

/// What comes before a comment on the last line.
fn without_line_comment(text: &str) -> Option<&str> {
    let last_line = text.rfind('\n').map_or(0, |newline| newline + 1);
    let start = [" -- ", " # ", "\t# ", " // "].iter().filter_map(|sign| text[last_line..].find(sign)).min()?;
    Some(&text[..last_line + start])
}

/// What is between the backticks, if the text is all one Markdown code span.
pub fn code_span(text: &str) -> Option<&str> {
    let after_ticks = text.trim_start_matches('`');
    let ticks = &text[..text.len() - after_ticks.len()];
    if ticks.is_empty() {
        return None;
    }
    let inner = after_ticks.strip_suffix(ticks)?;
    if inner.contains(ticks) { None } else { Some(inner) }
}

/// The type in what a toplevel prints: `val f : τ = <fun>`, `- : τ = 3`, `val it = fn : τ`, `f :: τ`.
/// `term` may be echoed in front of the colon, as GHCi does.
pub fn without_name<'a>(reply: &'a str, term: &str, language: &Language) -> &'a str {
    let mut text = without_function_value(reply);
    if text.starts_with("> val ") {
        text = &text["> ".len()..];
    }
    if is_a_printed_value(text) {
        let has_second_reply =
            text.lines().skip(1).any(|line| line.trim_start().starts_with("val ") || line.contains("- :"));
        if has_second_reply {
            return text;
        }
        if !text.contains(" or ") {
            return type_of_printed_value(text);
        }
    }
    let Some((before, ty)) = text.rsplit_once(is_colon) else { return text };
    let name = trim(before.trim_end_matches(is_colon));
    if is_a_name(name, language) || without_layout(name) == without_layout(term) { trim(ty) } else { text }
}

/// Without the `= <fun>` that a toplevel prints after a type.
pub fn without_function_value(reply: &str) -> &str {
    if let Some(rest) = ["<fun>", "fun", "fn"].iter().find_map(|value| reply.strip_suffix(value))
        && let Some(before) = trim(rest).strip_suffix('=')
    {
        return trim(before);
    }
    reply
}

fn is_colon(c: char) -> bool {
    fold(c) == ':' || c == '∷'
}

/// Whether the text starts with `val` or `- :`.
fn is_a_printed_value(text: &str) -> bool {
    match text.strip_prefix(|c| fold(c) == '-') {
        Some(rest) => rest.trim_start_matches(' ').starts_with(is_colon),
        None => text.starts_with("val "),
    }
}

fn type_of_printed_value(text: &str) -> &str {
    let after_operator = match text.strip_prefix("val (").and_then(|rest| rest.split_once(')')) {
        Some((_operator, rest)) => rest,
        None => text,
    };
    // OCaml prints the type before the value.
    if let Some((name, rest)) = after_operator.split_once(is_colon)
        && !name.contains('=')
    {
        for (at, _) in rest.match_indices('=') {
            if !rest[at..].starts_with("=>") {
                return trim(&rest[..at]);
            }
        }
        return trim(rest);
    }
    // Standard ML prints it after.
    match after_operator.rsplit_once(is_colon) {
        Some((_value, ty)) => trim(ty),
        None => text,
    }
}

/// Whether the text is a word that is not a type, or an operator in brackets.
fn is_a_name(text: &str, language: &Language) -> bool {
    let is_a_word = text.chars().all(|c| c.is_alphanumeric() || "_'’".contains(c));
    let is_an_operator = text.starts_with('(') && text.ends_with(')') && !text.contains(char::is_alphanumeric);
    is_an_operator || (is_a_word && language.grammar.types.find_exact(text).is_none())
}

fn without_layout(term: &str) -> String {
    term.replace(|c: char| c.is_whitespace() || c == '(' || c == ')', "")
}

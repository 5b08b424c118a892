//! What people put around an answer, and the ways in which they spell one name.

use unicode_normalization::UnicodeNormalization;

use crate::base::text::is_invisible;
use crate::base::{Name, Span};
use crate::language::Language;
use crate::syntax::characters::{fold, nested_comment_length};
use crate::syntax::types::lexer::{Lexer, Token};
use crate::syntax::types::parser::TypeParser;

fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c))
}

/// The answer without quotes or emphasis around it, a final stop, or a comment after it. It is a slice of `answer`.
pub fn unwrapped(answer: &str) -> &str {
    // No one wraps an answer more often than this, and each round reads all of it.
    let rounds = std::iter::successors(Some(trim(answer)), |text| unwrap_once(text).map(trim));
    rounds.take(9).last().unwrap_or(answer)
}

fn unwrap_once(text: &str) -> Option<&str> {
    let last_line = text.rfind('\n').map_or(0, |at| at + 1);
    let comment = [" -- ", " # ", "\t# ", " // "].iter().filter_map(|sign| text[last_line..].find(sign)).min();
    if let Some(at) = comment.filter(|_| !text.ends_with("*)")) {
        return Some(&text[..last_line + at]);
    } else if let Some(inner) = text.strip_suffix("*)") {
        let reaches_the_end =
            |open: &usize| nested_comment_length(&text[*open..], "(*", "*)") == Some(text.len() - open);
        let open = inner.match_indices("(*").map(|(open, _)| open).take(16).find(reaches_the_end)?;
        return Some(if open == 0 { &inner[2..] } else { &inner[..open] });
    }
    code_span(text).or_else(|| {
        let pairs =
            [("**", "**"), ("$$", "$$"), ("$", "$"), ("\\(", "\\)"), ("\"", "\""), ("“", "”"), ("„", "“"), ("”", "”")];
        let inner = pairs.iter().find_map(|(open, close)| {
            text.strip_prefix(open)?.strip_suffix(close).filter(|inner| !inner.contains(open))
        });
        inner.or_else(|| text.strip_suffix(['.', '!', ';']))
    })
}

/// What is between the backticks, if the text is all one Markdown code span.
pub fn code_span(text: &str) -> Option<&str> {
    let ticks = &text[..text.len() - text.trim_start_matches('`').len()];
    text.strip_prefix(ticks)?.strip_suffix(ticks).filter(|inner| !ticks.is_empty() && !inner.contains(ticks))
}

/// The type in what a toplevel prints: `val f : τ = <fun>`, `- : τ = 3`, `val it = fn : τ`, `f :: τ`.
/// `term` may be echoed in front of the colon, as GHCi does. The result is a slice of `text`.
pub fn without_name<'a>(text: &'a str, term: &str, language: &Language) -> &'a str {
    let text = text.strip_suffix("<fun>").and_then(|rest| trim(rest).strip_suffix('=')).map_or(text, trim);
    let text = text.strip_prefix("> ").filter(|rest| rest.starts_with("val ")).unwrap_or(text);
    let is_colon = |c: char| fold(c) == ':' || c == '∷';
    let is_printed_value = text.starts_with("val ")
        || text.starts_with(|c| fold(c) == '-') && text.chars().skip(1).find(|c| *c != ' ').is_some_and(is_colon);
    if is_printed_value
        && text.lines().skip(1).any(|line| line.trim_start().starts_with("val ") || line.contains("- :"))
    {
        return text;
    } else if is_printed_value && !text.contains(" or ") {
        let named = text.strip_prefix("val (").and_then(|rest| rest.split_once(')')).map_or(text, |(_, rest)| rest);
        return match (named.split_once(is_colon), named.rsplit_once(is_colon)) {
            (Some((name, rest)), _) if !name.contains('=') => {
                let value = rest.match_indices('=').find(|(at, _)| !rest[*at..].starts_with("=>"));
                trim(value.map_or(rest, |(at, _)| &rest[..at]))
            }
            (_, Some((_, ty))) => trim(ty),
            _ => text,
        };
    }
    let Some((name, ty)) = text.rsplit_once(is_colon) else { return text };
    let name = trim(name.trim_end_matches(is_colon));
    let is_word = name.chars().all(|c| c.is_alphanumeric() || "_'’".contains(c))
        && language.grammar.types.find_exact(name).is_none();
    let is_operator = name.starts_with('(') && name.ends_with(')') && !name.contains(char::is_alphanumeric);
    let bare = |text: &str| text.replace(|c: char| c.is_whitespace() || c == '(' || c == ')', "");
    let is_the_term = bare(name) == bare(term);
    if is_word || is_operator || is_the_term { trim(ty) } else { text }
}

/// A parser for `part`, whose errors point into `answer`, of which it is a slice.
pub fn parser_for<'a>(part: &str, answer: &'a str, language: &'a Language) -> TypeParser<'a> {
    TypeParser::new(answer, Span::locate(part, answer), &language.grammar.types)
}

/// A variable's name without the quotes and accents that people put on it in different ways.
pub fn stem(variable: &str) -> Name {
    let bare = variable.trim_matches(['\'', '?']);
    if bare.is_ascii() { bare.into() } else { bare.nfd().filter(|c| c.is_alphanumeric() || *c == '_').collect() }
}

/// The answer with variables that share a [`stem`] all spelled as the first, or as the question's own. It is `None`
/// if there are no such variables.
pub fn merge_spellings(answer: &str, language: &Language, own: &[Name]) -> Option<String> {
    let mut spellings: rustc_hash::FxHashMap<(Name, bool), Name> = Default::default();
    // `''a` is not a spelling of `'a` where the language has equality variables.
    let key = |name: &Name| (stem(name), language.typing.equality.is_some() && name.starts_with("''"));
    spellings.extend(own.iter().map(|name| (key(name), name.clone())));
    let mut lexer = Lexer::new(answer, Span::locate(unwrapped(answer), answer), &language.grammar.types);
    let (mut merged, mut copied) = (String::new(), 0);
    loop {
        match lexer.next_token() {
            (Token::End, _) => return (copied > 0).then(|| merged + &answer[copied..]),
            (Token::Variable(name), span) => {
                let first = spellings.entry(key(&name)).or_insert_with(|| name.clone());
                if *first != name && !own.contains(&name) {
                    merged.extend([&answer[copied..span.start], first.as_str()]);
                    copied = span.end;
                }
            }
            _ => {}
        }
    }
}

/// A remark for each character that was skipped, or taken for another that looks like it.
pub fn unusual_characters(answer: &str) -> Vec<String> {
    let mut unusual: Vec<char> =
        answer.chars().filter(|c| !c.is_ascii() && (is_invisible(*c) || fold(*c) != *c)).collect();
    unusual.sort_unstable();
    unusual.dedup();
    let remark = |c: char| match fold(c) {
        _ if is_invisible(c) => format!("skipped the invisible character U+{:04X}", u32::from(c)),
        ' ' => format!("read U+{:04X} as a space", u32::from(c)),
        plain => format!("read {c} (U+{:04X}) as {plain}", u32::from(c)),
    };
    unusual.into_iter().take(6).map(remark).collect()
}

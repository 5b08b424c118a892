//! The names that students give to the parts of an answer, as in `T = …, C = …`.

use crate::syntax::types::lexer::{Sign, Token};
use crate::syntax::types::parser::TypeParser;

/// Whether a name and `=` come next.
pub fn is_at_label(parser: &TypeParser<'_>) -> bool {
    matches!(parser.token, Token::Variable(_) | Token::Word(_)) && parser.second() == Token::Sign(Sign::Equals)
}

pub fn skip_label(parser: &mut TypeParser<'_>) {
    parser.advance();
    parser.advance();
}

/// What follows `name =`, if the text starts so.
pub fn after_label(text: &str) -> Option<&str> {
    let (name, rest) = text.split_once('=')?;
    let name = name.trim();
    let is_one_word = name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_one_word { Some(rest) } else { None }
}

/// A text of the form `function(arguments) = result`.
pub struct Call<'a> {
    pub function: &'a str,
    pub arguments: &'a str,
    pub result: &'a str,
}

pub fn split_call(text: &str) -> Option<Call<'_>> {
    let (function, rest) = text.split_once('(')?;
    let mut depth = 1;
    for (at, c) in rest.char_indices() {
        match c {
            '(' => depth += 1,
            ')' if depth == 1 => {
                let result = rest[at + 1..].trim_start().strip_prefix('=')?;
                return Some(Call { function: function.trim(), arguments: &rest[..at], result });
            }
            ')' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The text without a pair of names in front, such as `(σ, T) =`.
pub fn without_pair_of_names(text: &str) -> &str {
    let is_a_name = |name: &str| name.trim().chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'');
    if let Some(Call { function: "", arguments, result }) = split_call(text)
        && let Some((first, second)) = arguments.split_once([',', '|'])
        && is_a_name(first)
        && is_a_name(second)
    {
        return result;
    }
    text
}

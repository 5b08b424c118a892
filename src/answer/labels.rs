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

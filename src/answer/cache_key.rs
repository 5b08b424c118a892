//! Tells when two answers must get the same assessment, so that a class's answers are each assessed once.

use super::spelling::{Likeness, stem};
use super::wrappers::unwrapped;
use crate::base::{Name, Span};
use crate::syntax::types::Sort;
use crate::syntax::types::lexer::{Lexer, Sign, Token};
use crate::syntax::types::names::TypeNames;

/// Answers to one question that have equal keys get the same verdict and the same marks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum CacheKey {
    /// The answer exactly as it was written.
    Text(String),
    /// A plain type as the lexer reads it, with its variables numbered. Spacing and names leave no trace.
    Tokens(Vec<KeyToken>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum KeyToken {
    Sign(Sign),
    Constructor(u16),
    Variable { number: u8, sort: Sort },
}

struct SeenVariable {
    name: Name,
    stem: Name,
}

impl CacheKey {
    /// The key of an answer that should be a type. `rigid` are the question's own variables.
    pub fn of_type(answer: &str, names: &TypeNames, rigid: &[Name]) -> CacheKey {
        match plain_tokens(answer, names, rigid) {
            Some(tokens) => CacheKey::Tokens(tokens),
            None => CacheKey::Text(answer.to_owned()),
        }
    }

    /// Whether only this very text has the key. Why an answer is unreadable holds only for its own text.
    pub fn is_exact(&self) -> bool {
        matches!(self, CacheKey::Text(_))
    }
}

/// The tokens of an answer in which reading would look at nothing else: it has no wrapper, no word that could be
/// prose, and no two variables that could be spellings of one.
fn plain_tokens(answer: &str, names: &TypeNames, rigid: &[Name]) -> Option<Vec<KeyToken>> {
    if unwrapped(answer) != answer {
        return None;
    }
    let mut lexer = Lexer::new(answer, Span::whole(answer), names);
    let mut tokens = Vec::with_capacity(answer.len());
    let mut variables = Vec::with_capacity(8);
    let mut length_of_tokens = 0;
    loop {
        let (token, span) = lexer.next_token();
        length_of_tokens += span.end - span.start;
        tokens.push(match token {
            Token::End => break,
            Token::Sign(sign) if is_part_of_a_type(sign) => KeyToken::Sign(sign),
            Token::Known(index) if names.entry(index).name == answer[span.start..span.end] => {
                KeyToken::Constructor(u16::try_from(index).ok()?)
            }
            Token::Variable(name) => {
                let number = number_of(&name, &mut variables, names, rigid)?;
                KeyToken::Variable { number: u8::try_from(number).ok()?, sort: Sort::of(&name) }
            }
            Token::Sign(_) | Token::Known(_) | Token::Word(_) | Token::Stray(_) => return None,
        });
    }
    // What the lexer skips as a comment may still matter to those who read the answer before it.
    let spaces = answer.bytes().filter(|byte| *byte == b' ').count();
    if length_of_tokens + spaces == answer.len() { Some(tokens) } else { None }
}

fn is_part_of_a_type(sign: Sign) -> bool {
    let is_bracket = matches!(sign, Sign::OpenRound | Sign::CloseRound | Sign::OpenSquare | Sign::CloseSquare);
    is_bracket || matches!(sign, Sign::Arrow | Sign::Times | Sign::Plus | Sign::Comma | Sign::Implies)
}

/// The variable's number in order of appearance, unless its name could matter.
fn number_of(name: &Name, seen: &mut Vec<SeenVariable>, names: &TypeNames, rigid: &[Name]) -> Option<usize> {
    if let Some(number) = seen.iter().position(|earlier| earlier.name == *name) {
        return Some(number);
    }
    let own_stem = stem(name, Likeness::Letters);
    let could_be_a_word = own_stem.chars().filter(|c| c.is_alphabetic()).count() > 2;
    let could_be_a_product = names.letter_x_is_product && name == "x";
    let could_be_another = seen.iter().any(|earlier| earlier.stem == own_stem)
        || rigid.iter().any(|given| stem(given, Likeness::Letters) == own_stem);
    if could_be_a_word || could_be_a_product || could_be_another {
        return None;
    }
    seen.push(SeenVariable { name: name.clone(), stem: own_stem });
    Some(seen.len() - 1)
}

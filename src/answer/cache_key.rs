//! Tells when two answers must get the same assessment, so that a class's answers are each assessed once.

use std::borrow::Cow;

use super::spelling::{Likeness, stem};
use crate::base::{Name, Span};
use crate::syntax::types::Sort;
use crate::syntax::types::lexer::{Lexer, Plain, Sign, Token};
use crate::syntax::types::names::TypeNames;
use crate::syntax::types::word_parts::is_variable_as_written;

/// Answers to one question that have equal keys get the same verdict and the same marks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum CacheKey {
    /// The answer exactly as it was written.
    Text(String),
    /// A plain type as the lexer reads it, with its variables numbered. Spacing and names leave no trace.
    Tokens(Vec<TokenCode>),
}

/// A token's kind in one byte, and which of that kind it is in the other.
type TokenCode = u16;

enum TokenKind {
    Sign,
    Constructor,
    Variable,
    EqualityVariable,
    WeakVariable,
}

/// Turns the tokens of one answer into those of its key.
struct Keying<'a> {
    names: &'a TypeNames,
    rigid: &'a [Name],
    /// The words so far. A type repeats its few words, so each is looked up once.
    words: Vec<SeenWord<'a>>,
}

struct SeenWord<'a> {
    written: &'a str,
    code: TokenCode,
    /// Only a variable has one.
    stem: Option<Cow<'a, str>>,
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
fn plain_tokens(answer: &str, names: &TypeNames, rigid: &[Name]) -> Option<Vec<TokenCode>> {
    // A wrapper that is made of a type's tokens, such as `**` or a backtick, shows at the start.
    if !answer.starts_with(|c: char| c.is_alphabetic() || matches!(c, '(' | '[' | '\'')) {
        return None;
    }
    let mut lexer = Lexer::new(answer, Span::whole(answer), names);
    let mut keying = Keying { names, rigid, words: Vec::with_capacity(8) };
    let mut tokens = Vec::with_capacity(answer.len());
    loop {
        let code = match lexer.next_if_plain() {
            Some(Plain::Sign(sign)) => code(TokenKind::Sign, sign as usize),
            Some(Plain::Word(written)) => match keying.code_of_earlier(written) {
                Some(code) => Some(code),
                None if is_variable_as_written(written) => {
                    keying.add_variable(written, written, stem(written, Likeness::Letters))
                }
                None => keying.add_word(written, lexer.token_for(written)),
            },
            None => match lexer.next_token() {
                (Token::End, _) => break,
                (Token::Sign(sign), _) if is_part_of_a_type(sign) => code(TokenKind::Sign, sign as usize),
                (token, span) => {
                    let written = span.of(answer);
                    keying.code_of_earlier(written).or_else(|| keying.add_word(written, token))
                }
            },
        };
        tokens.push(code?);
    }
    // What the lexer skips as a comment may still matter to those who read the answer before it.
    if lexer.has_skipped_more_than_spaces() { None } else { Some(tokens) }
}

fn code(kind: TokenKind, number: usize) -> Option<TokenCode> {
    Some(TokenCode::from_be_bytes([kind as u8, u8::try_from(number).ok()?]))
}

impl<'a> Keying<'a> {
    #[inline]
    fn code_of_earlier(&self, written: &str) -> Option<TokenCode> {
        let earlier = self.words.iter().find(|earlier| earlier.written.bytes().eq(written.bytes()))?;
        Some(earlier.code)
    }

    fn add_word(&mut self, written: &'a str, token: Token) -> Option<TokenCode> {
        match token {
            // In another case, the name of a type might be a word of a sentence.
            Token::Known(index) if self.names.entry(index).name == written => {
                let code = code(TokenKind::Constructor, index)?;
                self.words.push(SeenWord { written, code, stem: None });
                Some(code)
            }
            Token::Variable(name) => {
                let own_stem = stem(&name, Likeness::Letters).into_owned();
                self.add_variable(written, &name, own_stem.into())
            }
            Token::Sign(_) | Token::Known(_) | Token::Word(_) | Token::Stray(_) | Token::End => None,
        }
    }

    /// Numbers the variable in order of appearance, unless its name could matter.
    fn add_variable(&mut self, written: &'a str, name: &str, own_stem: Cow<'a, str>) -> Option<TokenCode> {
        let could_be_respelt = self.words.iter().any(|earlier| earlier.stem.as_ref() == Some(&own_stem));
        let could_be_a_word = own_stem.len() > 2 && own_stem.chars().filter(|c| c.is_alphabetic()).count() > 2;
        let could_be_a_product = self.names.letter_x_is_product && name == "x";
        let could_be_given = self.rigid.iter().any(|given| stem(given, Likeness::Letters) == own_stem);
        if could_be_respelt || could_be_a_word || could_be_a_product || could_be_given {
            return None;
        }
        let kind = match Sort::of(name) {
            Sort::Ordinary => TokenKind::Variable,
            Sort::Equality => TokenKind::EqualityVariable,
            Sort::Weak => TokenKind::WeakVariable,
        };
        let code = code(kind, self.words.len())?;
        self.words.push(SeenWord { written, code, stem: Some(own_stem) });
        Some(code)
    }
}

fn is_part_of_a_type(sign: Sign) -> bool {
    let is_bracket = matches!(sign, Sign::OpenRound | Sign::CloseRound | Sign::OpenSquare | Sign::CloseSquare);
    is_bracket || matches!(sign, Sign::Arrow | Sign::Times | Sign::Plus | Sign::Comma | Sign::Implies)
}

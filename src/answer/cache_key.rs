//! Tells when two answers must get the same assessment, so that a class's answers are each assessed once.

use super::spelling::{Likeness, stem};
use crate::base::{Name, Span};
use crate::syntax::types::Sort;
use crate::syntax::types::lexer::{Lexeme, Lexer, Sign, Token};
use crate::syntax::types::names::TypeNames;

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
    stem: Option<Name>,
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
        let (lexeme, span) = lexer.next_lexeme();
        tokens.push(match lexeme {
            Lexeme::Other(Token::End) => break,
            Lexeme::Sign(sign) => code(TokenKind::Sign, sign as usize)?,
            Lexeme::Other(Token::Sign(sign)) if is_part_of_a_type(sign) => code(TokenKind::Sign, sign as usize)?,
            Lexeme::PlainWord(written) => keying.word(written, || lexer.token_for(written))?,
            Lexeme::Other(token) => keying.word(span.of(answer), || token)?,
        });
    }
    // What the lexer skips as a comment may still matter to those who read the answer before it.
    if lexer.has_skipped_more_than_spaces() { None } else { Some(tokens) }
}

fn code(kind: TokenKind, number: usize) -> Option<TokenCode> {
    Some(TokenCode::from_be_bytes([kind as u8, u8::try_from(number).ok()?]))
}

impl<'a> Keying<'a> {
    /// `meaning` is asked for only if the word is new.
    #[inline]
    fn word(&mut self, written: &'a str, meaning: impl FnOnce() -> Token) -> Option<TokenCode> {
        for earlier in &self.words {
            if earlier.written.bytes().eq(written.bytes()) {
                return Some(earlier.code);
            }
        }
        let word = match meaning() {
            // In another case, the name of a type might be a word of a sentence.
            Token::Known(index) if self.names.entry(index).name == written => {
                SeenWord { written, code: code(TokenKind::Constructor, index)?, stem: None }
            }
            Token::Variable(name) => self.new_variable(written, &name)?,
            Token::Sign(_) | Token::Known(_) | Token::Word(_) | Token::Stray(_) | Token::End => return None,
        };
        let code = word.code;
        self.words.push(word);
        Some(code)
    }

    /// The variable, numbered in order of appearance, unless its name could matter.
    fn new_variable(&self, written: &'a str, name: &Name) -> Option<SeenWord<'a>> {
        let own_stem = stem(name, Likeness::Letters);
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
        Some(SeenWord { written, code: code(kind, self.words.len())?, stem: Some(own_stem) })
    }
}

fn is_part_of_a_type(sign: Sign) -> bool {
    let is_bracket = matches!(sign, Sign::OpenRound | Sign::CloseRound | Sign::OpenSquare | Sign::CloseSquare);
    is_bracket || matches!(sign, Sign::Arrow | Sign::Times | Sign::Plus | Sign::Comma | Sign::Implies)
}

//! The ways in which people spell one variable, and one character.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::Part;
use crate::base::Name;
use crate::base::text::is_invisible;
use crate::language::Language;
use crate::syntax::characters::fold;
use crate::syntax::types::lexer::{Lexer, Token};

const MOST_CHARACTERS_REMARKED: usize = 6;

/// How far apart two spellings of one variable may be.
#[derive(Clone, Copy)]
pub enum Likeness {
    /// `a`, `'a`, `a'` and `á`.
    Quotes,
    /// Also `A` and `α`, as a word processor or a keyboard without Greek makes of them.
    Letters,
}

/// What all the spellings of one variable have in common.
pub fn stem(variable: &str, likeness: Likeness) -> Cow<'_, str> {
    let unquoted = variable.trim_start_matches(['\'', '?']).trim_end_matches('\'');
    if unquoted.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_') {
        return unquoted.into();
    }
    let unaccented = unquoted.nfd().filter(|c| c.is_alphanumeric() || *c == '_');
    match likeness {
        Likeness::Quotes => unaccented.collect(),
        Likeness::Letters => unaccented.flat_map(char::to_lowercase).map(in_latin).collect(),
    }
}

/// The letter that people type for a Greek one.
fn in_latin(letter: char) -> char {
    match letter {
        'α' => 'a',
        'β' => 'b',
        'γ' => 'c',
        'δ' => 'd',
        'ε' => 'e',
        'ρ' => 'r',
        'σ' => 's',
        'τ' => 't',
        other => other,
    }
}

/// Spells the variables of an answer that share a [`stem`] all alike.
pub struct Respeller<'a> {
    pub language: &'a Language,
    pub likeness: Likeness,
    /// The question's own variables, whose spelling wins. Otherwise the first one does.
    pub given: &'a [Name],
    /// Names in the term, which are no type variables however much they look like one.
    pub term_names: &'a [Name],
}

#[derive(PartialEq, Eq, Hash)]
struct Identity {
    stem: Name,
    /// `''a` is not a spelling of `'a` where the language has equality variables.
    is_equality: bool,
}

impl Respeller<'_> {
    /// The answer respelled, unless that changes nothing.
    pub fn respell(&self, answer: &str) -> Option<String> {
        let mut spellings = FxHashMap::default();
        for name in self.given {
            spellings.insert(self.identity(name), name.clone());
        }
        let mut lexer = Lexer::new(answer, Part::whole(answer).unwrapped().span(), &self.language.grammar.types);
        let mut respelled = String::new();
        let mut copied_to = 0;
        loop {
            let (token, span) = lexer.next_token();
            let name = match token {
                Token::End => break,
                Token::Variable(name) if !self.is_no_variable(&name) => name,
                _ => continue,
            };
            let first = spellings.entry(self.identity(&name)).or_insert_with(|| name.clone());
            if *first != name && !self.given.contains(&name) {
                respelled.push_str(&answer[copied_to..span.start]);
                respelled.push_str(first);
                copied_to = span.end;
            }
        }
        if copied_to == 0 {
            return None;
        }
        respelled.push_str(&answer[copied_to..]);
        Some(respelled)
    }

    fn is_no_variable(&self, name: &Name) -> bool {
        let is_a_product = self.language.grammar.types.letter_x_is_product && name == "x";
        // The lexer takes the `λx` of a term for one word.
        is_a_product || name.starts_with('λ') || self.term_names.contains(name)
    }

    fn identity(&self, variable: &str) -> Identity {
        let is_equality = self.language.typing.equality.is_some() && variable.starts_with("''");
        Identity { stem: stem(variable, self.likeness).into(), is_equality }
    }
}

/// A remark for each character that was skipped, or taken for another that looks like it.
pub fn unusual_characters(answer: &str) -> Vec<String> {
    let is_unusual = |c: &char| !c.is_ascii() && (is_invisible(*c) || fold(*c) != *c);
    let mut unusual: Vec<char> = answer.chars().filter(is_unusual).collect();
    unusual.sort_unstable();
    unusual.dedup();
    unusual.into_iter().take(MOST_CHARACTERS_REMARKED).map(remark_on).collect()
}

fn remark_on(c: char) -> String {
    let code = u32::from(c);
    if is_invisible(c) {
        format!("skipped the invisible character U+{code:04X}")
    } else if fold(c) == ' ' {
        format!("read U+{code:04X} as a space")
    } else {
        format!("read {c} (U+{code:04X}) as {}", fold(c))
    }
}

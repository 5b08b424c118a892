//! A key that is the same for plain types that differ only in their spacing and in the names of their variables.
//!
//! This runs on every answer of a class, so it only cuts the text into words. What each distinct word means is asked
//! of the real lexer, once.

use rustc_hash::FxHashMap;

use super::spelling::stem;
use crate::base::{Name, Span};
use crate::syntax::types::Sort;
use crate::syntax::types::lexer::{Lexer, Token};
use crate::syntax::types::names::TypeNames;

/// One key after another, and what has been learnt about words along the way.
#[derive(Default)]
pub struct Fingerprint {
    pub bytes: Vec<u8>,
    /// By the address of a language's names, and the bytes of the word.
    words: FxHashMap<(usize, u128), Word>,
    /// The spelling and the stem of each variable of this answer.
    variables: Vec<(u128, u128)>,
}

#[derive(Clone, Copy)]
enum Word {
    Known(u16),
    Variable {
        stem: u128,
        sort: Sort,
    },
    /// Anything that reading could treat in a special way: a wrapping, a comment, a word of a sentence.
    Special,
}

const LONGEST_WORD: usize = size_of::<u128>();
const MOST_VARIABLES: usize = 100;

/// The bytes that can be part of a word. `0xe2` starts `→`, among others.
const IN_WORDS: [bool; 256] = {
    let (mut table, mut byte) = ([true; 256], 0);
    while byte < 256 {
        table[byte] = !matches!(byte as u8, 0..=b' ' | b'('..=b'-' | b'=' | b'[' | b']' | 0xe2);
        byte += 1;
    }
    table
};

fn packed(word: &[u8]) -> u128 {
    word.iter().fold(0, |packed, byte| packed << 8 | u128::from(*byte))
}

impl Fingerprint {
    /// Adds the key of `answer`, if it is a plain type in which no two variables, `own` included, share a [`stem`].
    pub fn add_type(&mut self, answer: &str, names: &TypeNames, own: &[Name]) -> Option<()> {
        self.variables.clear();
        let mut rest = answer.as_bytes();
        loop {
            // People put up to two spaces here at whim, and counting them is faster than branching on each.
            for _ in 0..2 {
                rest = &rest[usize::from(rest.first() == Some(&b' '))..];
            }
            let (sign, length) = match *rest {
                [] => return Some(()),
                [b' ', ..] => continue,
                [b'-', b'>', ..] => (b'>', 2),
                [0xe2, 0x86, 0x92, ..] => (b'>', "→".len()),
                [0xc3, 0x97, ..] => (b'*', "×".len()),
                [b'=', b'>', ..] => (b'=', 2),
                [b'(', b'*', ..] => return None,
                [sign @ (b'('..=b',' | b'[' | b']'), ..] => (sign, 1),
                _ => {
                    let in_word = rest.iter().take_while(|byte| IN_WORDS[usize::from(**byte)]);
                    let (spelling, length) =
                        in_word.fold((0, 0), |(packed, length), byte| (packed << 8 | u128::from(*byte), length + 1));
                    (self.add_word(&rest[..length], spelling, names, own)?, length)
                }
            };
            self.bytes.push(sign);
            rest = &rest[length..];
        }
    }

    /// Gives the last byte of the word's key.
    fn add_word(&mut self, word: &[u8], spelling: u128, names: &TypeNames, own: &[Name]) -> Option<u8> {
        if !(1..=LONGEST_WORD).contains(&word.len()) {
            return None;
        }
        let language = std::ptr::from_ref(names).addr();
        match *self.words.entry((language, spelling)).or_insert_with(|| Word::read(word, names)) {
            Word::Special => None,
            Word::Known(index) => {
                let [low, high] = index.to_le_bytes();
                self.bytes.extend([b'T', low]);
                Some(high)
            }
            Word::Variable { stem: bare, sort } => match self.variables.iter().position(|seen| seen.1 == bare) {
                Some(number) => (self.variables[number].0 == spelling).then_some(128 + number as u8),
                None if self.variables.len() == MOST_VARIABLES => None,
                None if own.iter().any(|name| packed(stem(name).as_bytes()) == bare) => None,
                None => {
                    self.variables.push((spelling, bare));
                    Some(sort as u8)
                }
            },
        }
    }
}

impl Word {
    fn read(word: &[u8], names: &TypeNames) -> Word {
        let Some(word) = str::from_utf8(word).ok().filter(|word| !word.contains(['`', '"', '#'])) else {
            return Word::Special;
        };
        match Lexer::new(word, Span::whole(word), names).next_token() {
            (_, span) if span != Span::whole(word) => Word::Special,
            (Token::Known(index), _) => u16::try_from(index).map_or(Word::Special, Word::Known),
            (Token::Variable(name), _) => {
                let bare = stem(&name);
                let is_special = bare.bytes().take_while(u8::is_ascii_alphabetic).count() > 2
                    || bare.len() > LONGEST_WORD
                    || names.letter_x_is_product && name == "x";
                match is_special {
                    true => Word::Special,
                    false => Word::Variable { stem: packed(bare.as_bytes()), sort: Sort::of(&name) },
                }
            }
            _ => Word::Special,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::fault::Faults;
    use crate::language::Language;
    use crate::language::settings::Settings;

    fn keys<const N: usize>(answers: [&str; N]) -> [Option<Vec<u8>>; N] {
        let language = Language::resolve(&[&Settings::for_dialect("sml")], &Faults::default()).unwrap();
        let mut key = Fingerprint::default();
        answers.map(|answer| {
            key.bytes.clear();
            key.add_type(answer, &language.grammar.types, &["'r".into()]).map(|()| key.bytes.clone())
        })
    }

    #[test]
    fn spacing_and_names_do_not_count() {
        let [one, other, third] = keys(["('a->'b) * int -> 'a", "( α → β ) × Int→α", "(X1 ->X2)*int  -> X1"]);
        assert!(one.is_some() && one == other && one == third);
    }

    #[test]
    fn all_else_counts() {
        let all = keys(["'a -> 'a", "'a -> 'b", "''a -> ''a", "'a * 'a", "int -> int", "int -> bool", "('a -> 'a)"]);
        assert_eq!(all.iter().flatten().collect::<std::collections::HashSet<_>>().len(), all.len());
    }

    #[test]
    fn what_is_read_in_a_special_way_has_no_key() {
        let special = ["'a -> a", "'r -> 'a", "`a -> b`", "'a (* b *)", "a - > a", "a -- b", "a or b", "“a”", "a\n"];
        assert_eq!(keys(special), [const { None }; 9]);
    }
}

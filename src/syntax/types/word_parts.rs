//! Takes a word apart, to tell whether it is a type variable and to give all its spellings one name.

use smol_str::{SmolStrBuilder, format_smolstr};

use crate::base::Name;
use crate::syntax::characters::{greek_letter, is_accent};

/// Whether an ASCII word is a quoted variable, and is its own name. Only an underscore or the name of a Greek letter has
/// another spelling.
pub fn is_variable_as_written(written: &str) -> bool {
    let Some(word) = written.strip_prefix('\'') else { return false };
    let letters = word.bytes().take_while(u8::is_ascii_alphabetic).count();
    let is_greek = letters > 1 && greek_letter(&word[..letters]).is_some();
    !is_greek && !word.bytes().any(|byte| byte == b'_')
}

/// A word taken apart as a variable would be: `_alpha_1` is `_`, `alpha` and `_1`.
pub struct WordParts<'a> {
    pub word: &'a str,
    underscores: &'a str,
    pub letters: &'a str,
    /// All that follows the letters.
    index: &'a str,
    /// The Greek letter whose name the letters spell.
    pub greek: Option<char>,
}

impl<'a> WordParts<'a> {
    pub fn of(word: &'a str) -> WordParts<'a> {
        let rest = word.trim_start_matches('_');
        let underscores = &word[..word.len() - rest.len()];
        let letters_end = rest.find(|c: char| !c.is_alphabetic() && !is_accent(c)).unwrap_or(rest.len());
        let (letters, index) = rest.split_at(letters_end);
        let greek = if letters.len() > 1 { greek_letter(letters) } else { None };
        WordParts { word, underscores, letters, index, greek }
    }

    /// One or two letters with any accents, and then only digits, underscores and primes.
    pub fn is_short(&self) -> bool {
        let has_few_letters = matches!(self.letters.chars().filter(|c| !is_accent(*c)).take(3).count(), 1 | 2);
        has_few_letters && self.index.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_' || byte == b'\'')
    }

    /// Underscores and then something more, as in `_weak1`.
    pub fn is_weak(&self) -> bool {
        !self.underscores.is_empty() && self.underscores.len() < self.word.len()
    }

    /// The one name for all spellings of the variable: `X1` for `X_1`, and `α` for `alpha`.
    pub fn variable_name(&self, sigil: &str) -> Name {
        let index = match self.index.strip_prefix('_') {
            Some(number) if number.starts_with(|c: char| c.is_ascii_digit()) => number,
            _ => self.index,
        };
        if let Some(letter) = self.greek {
            return format_smolstr!("{sigil}{}{letter}{index}", self.underscores);
        }
        let is_as_written = sigil.is_empty() && index.len() == self.index.len();
        if is_as_written {
            return self.word.into();
        }
        let mut name = SmolStrBuilder::new();
        for piece in [sigil, self.underscores, self.letters, index] {
            name.push_str(piece);
        }
        name.finish()
    }
}

//! Splits types, equations and substitutions into tokens, however they are spelled.
//!
//! Spelling ends here: the parser sees one token for every arrow, and one name for `X1`, `X_1` and `X₁`.

use smol_str::format_smolstr;
use unicode_normalization::UnicodeNormalization;

use super::names::TypeNames;
use crate::base::text::is_invisible;
use crate::base::{Name, Span};
use crate::syntax::characters::{fold, greek_letter, nested_comment_length};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Variable(Name),
    /// A type or class, by its index in [`TypeNames`].
    Known(usize),
    /// A word that is neither a variable nor known.
    Word(Name),
    Sign(Sign),
    Stray(char),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    Arrow,
    Times,
    Plus,
    OpenRound,
    CloseRound,
    OpenSquare,
    CloseSquare,
    OpenCurly,
    CloseCurly,
    Comma,
    Dot,
    Colon,
    Implies,
    Equals,
    /// `:=`, `←` or `↦`.
    Becomes,
    Slash,
    Bar,
    Compose,
    Union,
    Empty,
    Forall,
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    names: &'a TypeNames,
    /// In Haskell source `int` is a variable, though in an answer it means `Int`.
    exact_case: bool,
    /// Whether a variable like `?1` has been seen, after which `=?1` is `=` and a variable.
    uses_query_variables: bool,
}

/// Words of two letters that are never a variable: they make an answer a hedge or a refusal.
const NOT_VARIABLES: [&str; 3] = ["or", "no", "ou"];

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, within: Span, names: &'a TypeNames) -> Lexer<'a> {
        let text = text.get(..within.end).unwrap_or(text);
        Lexer { text, at: within.start.min(text.len()), names, exact_case: false, uses_query_variables: false }
    }

    pub fn for_source(self) -> Lexer<'a> {
        Lexer { exact_case: self.names.higher_kinded, ..self }
    }

    pub fn skip_to(&mut self, offset: usize) {
        self.at = offset.min(self.text.len());
    }

    pub fn next_token(&mut self) -> (Token, Span) {
        self.skip_blanks();
        let start = self.at;
        let token = match self.bump() {
            None => Token::End,
            Some(c) if c.is_alphabetic() || c == '_' => self.word(start, ""),
            Some(c) => self.sign(c).map_or_else(|| self.marked_word(c), Token::Sign),
        };
        (token, Span::new(start, self.at))
    }

    fn sign(&mut self, first: char) -> Option<Sign> {
        Some(match first {
            '(' => Sign::OpenRound,
            ')' => Sign::CloseRound,
            '-' if self.eat(">") || self.eat("->") || self.eat("-->") || self.eat("→") => Sign::Arrow,
            '→' => Sign::Arrow,
            '*' | '×' => Sign::Times,
            '+' => Sign::Plus,
            '[' => Sign::OpenSquare,
            ']' => Sign::CloseSquare,
            '{' => Sign::OpenCurly,
            '}' => Sign::CloseCurly,
            ',' => Sign::Comma,
            '.' => Sign::Dot,
            ':' if self.eat("=") => Sign::Becomes,
            ':' => {
                self.eat(":");
                Sign::Colon
            }
            '=' if self.eat(">") => Sign::Implies,
            '=' => {
                let mut ahead = self.clone();
                let variable_follows = ahead.eat("?")
                    && ahead
                        .peek()
                        .is_some_and(|c| c.is_ascii_digit() || c.is_alphabetic() && self.uses_query_variables)
                    && !matches!(ahead.word(ahead.at, ""), Token::Known(_));
                let _ = variable_follows || self.eat("?") || self.eat(".=");
                Sign::Equals
            }
            '⇒' | '⟹' => Sign::Implies,
            '?' if self.eat("=") => Sign::Equals,
            '≟' | '≐' => Sign::Equals,
            '<' if self.eat("-") => Sign::Becomes,
            '|' if self.eat("->") || self.eat("→") => Sign::Becomes,
            '←' | '↦' | '⟼' | '≔' | '⟵' => Sign::Becomes,
            '|' | '∣' => Sign::Bar,
            '/' => Sign::Slash,
            '∘' | '°' | '◦' | '○' => Sign::Compose,
            '∪' => Sign::Union,
            '∅' | '⌀' => Sign::Empty,
            '∀' => Sign::Forall,
            '\\' if self.eat("to") || self.eat("rightarrow") => Sign::Arrow,
            '\\' if self.eat("times") => Sign::Times,
            _ => return None,
        })
    }

    /// A word behind a sigil (`'a`, `''a`, `?1`) or a LaTeX backslash.
    fn marked_word(&mut self, mark: char) -> Token {
        let sigil = match mark {
            '\'' if self.eat("'") => "''",
            '\'' => "'",
            '"' => "''",
            '?' => "?",
            '\\' => "",
            _ => return Token::Stray(mark),
        };
        if !self.peek().is_some_and(|c| c.is_alphabetic() || c == '_' || mark == '?' && c.is_ascii_digit()) {
            return Token::Stray(mark);
        }
        self.uses_query_variables |= mark == '?';
        let word_start = self.at;
        match self.word(word_start, sigil) {
            // `\x` starts a term, not a type.
            Token::Variable(name) if mark == '\\' && name.is_ascii() => Token::Stray(mark),
            token => token,
        }
    }

    fn word(&mut self, start: usize, sigil: &str) -> Token {
        let bytes = self.text.as_bytes();
        let plain_end = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        if matches!(bytes.get(plain_end), None | Some(b' ' | b')' | b'-' | b',' | b']' | b'*')) && plain_end > start {
            self.at = plain_end;
            return self.classify(sigil, &self.text[start..plain_end]);
        }
        self.at = start;
        let mut word = String::new();
        while let Some(c) = self.peek() {
            let is_accent = ('\u{300}'..='\u{36f}').contains(&c);
            if c == '{' && word.ends_with('_') && self.braced_index(&mut word) {
                continue;
            } else if !(c.is_alphabetic() || c.is_ascii_digit() || c == '_' || c == '\'' || is_accent) {
                break;
            }
            word.push(c);
            self.bump();
        }
        if !word.is_ascii() {
            word = word.nfc().collect();
        }
        self.classify(sigil, &word)
    }

    /// Reads the `{12}` of `X_{12}`.
    fn braced_index(&mut self, word: &mut String) -> bool {
        let Some(rest) = self.text[self.at..].strip_prefix('{') else { return false };
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let is_index = digits > 0 && rest[digits..].starts_with('}');
        if is_index {
            word.push_str(&rest[..digits]);
            self.at += digits + 2;
        }
        is_index
    }

    fn classify(&self, sigil: &str, word: &str) -> Token {
        if sigil.is_empty() {
            let spelled_out = match word {
                "forall" | "Forall" => return Token::Sign(Sign::Forall),
                "Ø" | "ø" => return Token::Sign(Sign::Empty),
                "ℕ" => "Nat",
                "ℤ" => "Int",
                "𝔹" => "Bool",
                word => word,
            };
            let known = if self.exact_case { self.names.find_exact(spelled_out) } else { self.names.find(spelled_out) };
            if let Some(index) = known {
                return Token::Known(index);
            } else if spelled_out != word {
                return Token::Word(word.into());
            }
        }
        let unmarked = word.trim_start_matches('_');
        let letters_end = unmarked.find(|c: char| !c.is_alphabetic()).unwrap_or(unmarked.len());
        let (letters, index) = unmarked.split_at(letters_end);
        let underscores = &word[..word.len() - unmarked.len()];
        let greek = if letters.len() > 1 { greek_letter(letters) } else { None };
        let is_index = |index: &str| index.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_' || byte == b'\'');
        let is_short = letters.chars().nth(2).is_none() && !letters.is_empty() && is_index(index);
        let is_variable = !sigil.is_empty()
            || (is_short && !self.exact_case || greek.is_some() || !underscores.is_empty() && !unmarked.is_empty())
                && !NOT_VARIABLES.iter().any(|refused| refused.eq_ignore_ascii_case(word))
                && !letters.contains(|c| matches!(c, '\u{2100}'..='\u{214f}' | '\u{1d538}'..='\u{1d56b}'))
            || self.names.higher_kinded && word.starts_with(char::is_lowercase) && !NOT_VARIABLES.contains(&word);
        if !is_variable {
            return Token::Word(word.into());
        }
        let index =
            index.strip_prefix('_').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())).unwrap_or(index);
        Token::Variable(match greek {
            Some(letter) => format_smolstr!("{sigil}{underscores}{letter}{index}"),
            None if sigil.is_empty() && underscores.len() + letters.len() + index.len() == word.len() => word.into(),
            None => Name::from_iter([sigil, underscores, letters, index]),
        })
    }

    fn skip_blanks(&mut self) {
        loop {
            let rest = &self.text[self.at..];
            let after_blank = || self.text[..self.at].ends_with(char::is_whitespace);
            self.at += match rest.as_bytes() {
                [b' ' | b'\t' | b'\n' | b'\r', ..] => 1,
                [b'(', b'*', ..] => match nested_comment_length(rest, "(*", "*)") {
                    Some(length) => length,
                    None => return,
                },
                [b'-', b'-', b' ', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'#', b' ', ..] if after_blank() => rest.find('\n').unwrap_or(rest.len()),
                [0x80..=0xff, ..] => match rest.chars().next() {
                    Some(c) if c.is_whitespace() || is_invisible(c) => c.len_utf8(),
                    _ => return,
                },
                _ => return,
            };
        }
    }

    /// The next visible character, folded, and the offset after it.
    fn look(&self) -> Option<(char, usize)> {
        let byte = *self.text.as_bytes().get(self.at)?;
        if byte.is_ascii() {
            return Some((fold(byte.into()), self.at + 1));
        }
        let (offset, c) = self.text[self.at..].char_indices().find(|(_, c)| !is_invisible(*c))?;
        Some((fold(c), self.at + offset + c.len_utf8()))
    }

    fn peek(&self) -> Option<char> {
        self.look().map(|(c, _)| c)
    }

    fn bump(&mut self) -> Option<char> {
        let (c, after) = self.look()?;
        self.at = after;
        Some(c)
    }

    fn eat(&mut self, expected: &str) -> bool {
        let start = self.at;
        let found = expected.chars().all(|c| self.bump() == Some(c));
        if !found {
            self.at = start;
        }
        found
    }
}

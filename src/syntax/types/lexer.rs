//! Splits types, equations and substitutions into tokens, however they are spelled.
//!
//! Spelling ends here: the parser sees one token for every arrow, and one name for `X1`, `X_1` and `X₁`.

use unicode_normalization::UnicodeNormalization;

use super::names::TypeNames;
use super::word_parts::{WordParts, is_variable_as_written};
use crate::base::text::is_invisible;
use crate::base::{Name, Span};
use crate::syntax::characters::{fold, is_accent, is_double_struck, nested_comment_length};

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

/// A token of the common kind, as it is cut from the text.
#[derive(Clone, Copy)]
pub enum Plain<'a> {
    Sign(Sign),
    /// A word in plain ASCII, as it is written. The same word always means the same.
    Word(&'a str),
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
    has_skipped_more_than_spaces: bool,
}

/// Words of two letters that are never a variable: they make an answer a hedge or a refusal.
const NOT_VARIABLES: [&str; 3] = ["or", "no", "ou"];

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, within: Span, names: &'a TypeNames) -> Lexer<'a> {
        let text = text.get(..within.end).unwrap_or(text);
        let at = within.start.min(text.len());
        Lexer { text, at, names, exact_case: false, uses_query_variables: false, has_skipped_more_than_spaces: false }
    }

    pub fn for_source(self) -> Lexer<'a> {
        Lexer { exact_case: self.names.higher_kinded, ..self }
    }

    pub fn skip_to(&mut self, offset: usize) {
        self.at = offset.min(self.text.len());
    }

    /// Whether a comment, a line break or an odd blank has stood between the tokens so far.
    pub fn has_skipped_more_than_spaces(&self) -> bool {
        self.has_skipped_more_than_spaces
    }

    pub fn next_token(&mut self) -> (Token, Span) {
        self.skip_blanks();
        let start = self.at;
        let token = match self.next_if_plain() {
            Some(Plain::Sign(sign)) => Token::Sign(sign),
            Some(Plain::Word(written)) => self.token_for(written),
            None => self.token(),
        };
        (token, Span::new(start, self.at))
    }

    /// Cuts off the next token if it is plain and only spaces come first, but does not yet look up what a word means.
    #[inline(always)]
    pub fn next_if_plain(&mut self) -> Option<Plain<'a>> {
        let text = self.text;
        let mut start = self.at;
        while text.as_bytes().get(start) == Some(&b' ') {
            start += 1;
        }
        let rest = text.as_bytes().get(start..)?;
        if let Some((sign, length)) = ascii_sign(rest) {
            self.at = start + length;
            return Some(Plain::Sign(sign));
        }
        self.at = start + plain_word_length(rest)?;
        Some(Plain::Word(&text[start..self.at]))
    }

    /// What a [`Plain::Word`] means.
    pub fn token_for(&self, written: &str) -> Token {
        if is_variable_as_written(written) {
            return Token::Variable(written.into());
        }
        match written.strip_prefix('\'') {
            Some(word) => self.classify("'", word),
            None => self.classify("", written),
        }
    }

    fn token(&mut self) -> Token {
        let start = self.at;
        let Some(first) = self.bump() else { return Token::End };
        if starts_word(first) {
            return self.word(start, "");
        }
        match self.sign(first) {
            Some(sign) => Token::Sign(sign),
            None => self.marked_word(first),
        }
    }

    /// Reads the rest of the sign whose `first` character has been taken.
    fn sign(&mut self, first: char) -> Option<Sign> {
        if first == '=' && self.at_query_variable() {
            return Some(Sign::Equals);
        }
        for (spelling, sign) in long_signs(first) {
            if self.eat(&spelling[1..]) {
                return Some(*sign);
            }
        }
        short_sign(first)
    }

    /// Whether a `?` comes next and starts a variable, as in `X =?1`. In `X =?Int` it belongs to the sign `=?`.
    fn at_query_variable(&self) -> bool {
        let mut ahead = self.clone();
        if !ahead.eat("?") {
            return false;
        }
        let Some(first) = ahead.peek() else { return false };
        let could_be_variable = first.is_ascii_digit() || (first.is_alphabetic() && self.uses_query_variables);
        could_be_variable && !matches!(ahead.word(ahead.at, ""), Token::Known(_))
    }

    /// A word behind a sigil (`'a`, `''a`, `?1`) or a LaTeX backslash.
    fn marked_word(&mut self, mark: char) -> Token {
        let is_doubled = mark == '\'' && self.eat("'");
        let sigil = match mark {
            '\'' if is_doubled => "''",
            '\'' => "'",
            '"' => "''",
            '?' => "?",
            '\\' => "",
            _ => return Token::Stray(mark),
        };
        let Some(first) = self.peek() else { return Token::Stray(mark) };
        let is_numbered = mark == '?' && first.is_ascii_digit();
        if !starts_word(first) && !is_numbered {
            return Token::Stray(mark);
        }
        if mark == '?' {
            self.uses_query_variables = true;
        }
        match self.word(self.at, sigil) {
            // `\x` starts a term, not a type.
            Token::Variable(name) if mark == '\\' && name.is_ascii() => Token::Stray(mark),
            token => token,
        }
    }

    /// Reads the word that begins at `start`, just after its `sigil`.
    fn word(&mut self, start: usize, sigil: &str) -> Token {
        self.at = start;
        let word = self.folded_word();
        self.classify(sigil, &word)
    }

    /// Reads a word with its look-alikes folded, its accents composed and the braces of its index dropped.
    fn folded_word(&mut self) -> String {
        let mut word = String::new();
        while let Some(c) = self.peek() {
            if continues_word(c) {
                word.push(c);
                self.bump();
            } else if self.text[self.at..].starts_with('″') {
                word.push_str("''");
                self.bump();
            } else if word.ends_with('_')
                && let Some(digits) = self.braced_index()
            {
                word.push_str(digits);
            } else {
                break;
            }
        }
        if word.is_ascii() { word } else { word.nfc().collect() }
    }

    /// Reads the `{12}` of `X_{12}`, and gives its digits.
    fn braced_index(&mut self) -> Option<&'a str> {
        let inside = self.text[self.at..].strip_prefix('{')?;
        let (digits, after) = inside.split_at(inside.bytes().take_while(u8::is_ascii_digit).count());
        if digits.is_empty() || !after.starts_with('}') {
            return None;
        }
        self.at += digits.len() + "{}".len();
        Some(digits)
    }

    /// Behind a sigil every word is a variable. A bare word is first a known name, then perhaps a variable.
    fn classify(&self, sigil: &str, word: &str) -> Token {
        if sigil.is_empty()
            && let Some(token) = self.reserved_word(word)
        {
            return token;
        }
        let parts = WordParts::of(word);
        if sigil.is_empty() && !self.is_variable(&parts) {
            return Token::Word(word.into());
        }
        Token::Variable(parts.variable_name(sigil))
    }

    /// The token for a word that spells a sign, or names a type or class.
    fn reserved_word(&self, word: &str) -> Option<Token> {
        match word {
            "forall" | "Forall" => Some(Token::Sign(Sign::Forall)),
            "Ø" | "ø" => Some(Token::Sign(Sign::Empty)),
            "ℕ" => Some(self.set_symbol(word, "Nat")),
            "ℤ" => Some(self.set_symbol(word, "Int")),
            "𝔹" => Some(self.set_symbol(word, "Bool")),
            _ => self.known(word),
        }
    }

    /// A symbol like ℕ is never a variable, even in a language that lacks the type that it stands for.
    fn set_symbol(&self, symbol: &str, name: &str) -> Token {
        self.known(name).unwrap_or_else(|| Token::Word(symbol.into()))
    }

    fn known(&self, word: &str) -> Option<Token> {
        let index = if self.exact_case { self.names.find_exact(word) } else { self.names.find(word) };
        index.map(Token::Known)
    }

    /// Whether a word with no sigil, which names no type, is a variable.
    fn is_variable(&self, parts: &WordParts<'_>) -> bool {
        let word = parts.word;
        if self.names.higher_kinded && word.starts_with(char::is_lowercase) && !NOT_VARIABLES.contains(&word) {
            return true;
        }
        if NOT_VARIABLES.iter().any(|refused| refused.eq_ignore_ascii_case(word)) {
            return false;
        }
        if parts.letters.contains(is_set_symbol) {
            return false;
        }
        if parts.greek.is_some() || parts.is_weak() {
            return true;
        }
        // In Haskell source a short word with a capital is the name of a type.
        parts.is_short() && !self.exact_case
    }

    fn skip_blanks(&mut self) {
        loop {
            if self.text[self.at..].starts_with(' ') {
                self.at += 1;
            } else if let Some(length) = self.blank_length() {
                self.has_skipped_more_than_spaces = true;
                self.at += length;
            } else {
                return;
            }
        }
    }

    /// The length of the comment or the blank other than a space that comes next, if one does.
    fn blank_length(&self) -> Option<usize> {
        let rest = &self.text[self.at..];
        match rest.as_bytes() {
            [b'\t' | b'\n' | b'\r', ..] => Some(1),
            [b'(', b'*', ..] => nested_comment_length(rest, "(*", "*)"),
            [b'-', b'-', b' ', ..] => Some(line_length(rest)),
            [b'#', b' ', ..] if self.text[..self.at].ends_with(char::is_whitespace) => Some(line_length(rest)),
            [0x80..=0xff, ..] => {
                let c = rest.chars().next()?;
                if c.is_whitespace() || is_invisible(c) { Some(c.len_utf8()) } else { None }
            }
            _ => None,
        }
    }

    /// The next visible character, folded, and the offset after it.
    #[inline]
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

    /// Takes `expected` if all of it comes next, and otherwise nothing.
    fn eat(&mut self, expected: &str) -> bool {
        let start = self.at;
        for c in expected.chars() {
            if self.bump() != Some(c) {
                self.at = start;
                return false;
            }
        }
        true
    }
}

/// The signs that most of a type is made of, which need no folding, and their length.
#[inline]
fn ascii_sign(text: &[u8]) -> Option<(Sign, usize)> {
    match text {
        [b'-', b'>', ..] => Some((Sign::Arrow, 2)),
        // This may open a comment.
        [b'(', b'*', ..] => None,
        [b'(', ..] => Some((Sign::OpenRound, 1)),
        [b')', ..] => Some((Sign::CloseRound, 1)),
        [b'*', ..] => Some((Sign::Times, 1)),
        _ => None,
    }
}

/// The length of an ASCII word, perhaps behind one quote, that plainly ends. Most words are such, and need no copy.
#[inline]
fn plain_word_length(text: &[u8]) -> Option<usize> {
    let mut end = if text.first() == Some(&b'\'') { 1 } else { 0 };
    if !text.get(end)?.is_ascii_alphabetic() {
        return None;
    }
    end += 1;
    while let Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') = text.get(end) {
        end += 1;
    }
    if matches!(text.get(end), None | Some(b' ' | b')' | b'-' | b',' | b']' | b'*')) { Some(end) } else { None }
}

/// The signs of several characters that start with `first`, which is then always one byte long.
fn long_signs(first: char) -> &'static [(&'static str, Sign)] {
    match first {
        '-' => &[("->", Sign::Arrow), ("-->", Sign::Arrow), ("--->", Sign::Arrow), ("-→", Sign::Arrow)],
        ':' => &[(":=", Sign::Becomes), ("::", Sign::Colon)],
        '=' => &[("=>", Sign::Implies), ("=?", Sign::Equals), ("=.=", Sign::Equals)],
        '?' => &[("?=", Sign::Equals)],
        '<' => &[("<-", Sign::Becomes)],
        '|' => &[("|->", Sign::Becomes), ("|→", Sign::Becomes)],
        '\\' => &[(r"\to", Sign::Arrow), (r"\rightarrow", Sign::Arrow), (r"\times", Sign::Times)],
        _ => &[],
    }
}

/// The sign that `c` is by itself.
fn short_sign(c: char) -> Option<Sign> {
    let sign = match c {
        '(' => Sign::OpenRound,
        ')' => Sign::CloseRound,
        '[' => Sign::OpenSquare,
        ']' => Sign::CloseSquare,
        '{' => Sign::OpenCurly,
        '}' => Sign::CloseCurly,
        '→' => Sign::Arrow,
        '*' | '×' => Sign::Times,
        '+' => Sign::Plus,
        ',' => Sign::Comma,
        '.' => Sign::Dot,
        ':' => Sign::Colon,
        '⇒' | '⟹' => Sign::Implies,
        '=' | '≟' | '≐' => Sign::Equals,
        '←' | '↦' | '⟼' | '≔' | '⟵' => Sign::Becomes,
        '|' | '∣' => Sign::Bar,
        '/' => Sign::Slash,
        '∘' | '°' | '◦' | '○' => Sign::Compose,
        '∪' => Sign::Union,
        '∅' | '⌀' => Sign::Empty,
        '∀' => Sign::Forall,
        _ => return None,
    };
    Some(sign)
}

fn starts_word(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_word(c: char) -> bool {
    starts_word(c) || c.is_ascii_digit() || c == '\'' || is_accent(c)
}

/// Letters like ℝ and 𝔸, which name sets.
fn is_set_symbol(c: char) -> bool {
    matches!(c, '\u{2100}'..='\u{214f}') || is_double_struck(c)
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

//! Splits source text into tokens, by the lexical rules of its family of languages.

use super::Literal;
use super::grammar::{Family, Grammar};
use crate::base::text::is_invisible;
use crate::base::{Name, Span};
use crate::syntax::characters::{fold, nested_comment_length};
use crate::syntax::{Parse, SyntaxError};

#[derive(Clone, Debug)]
pub struct Token {
    pub class: Class,
    /// The token in the dialect's own spelling.
    pub text: Name,
    pub span: Span,
    pub column: usize,
    pub starts_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Word,
    Sign,
    Literal(Literal),
    TypeVariable,
    End,
}

/// What the text to be split is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Program,
    /// The syntax or the meaning of a form. There `$M` and `%name` are words, and any run of signs is one sign.
    Form,
}

const FORM_SIGN_CHARACTERS: &str = "!&*+-/:<=>?@^|~";
const OCAML_SIGN_CHARACTERS: &str = "!$%&*+-./:<=>?@^|~";
const SML_SIGN_CHARACTERS: &str = "!%&$#+-/:<=>?@\\~`^|*";
const HASKELL_SIGN_CHARACTERS: &str = "!#$%&*+./<=>?@\\^|-~:";

const TEACHING_PUNCTUATION: [&str; 5] = ["->", "=>", "::", "~>", ";;"];
const OCAML_PUNCTUATION: [&str; 8] = [";;", "[|", "|]", "::", ":=", ":", "..", "."];

const TAB_WIDTH: usize = 8;

/// A visible character, folded to its plain form, and where it stands.
#[derive(Clone, Copy)]
struct Letter {
    character: char,
    offset: usize,
}

struct Lexer<'a> {
    text: &'a str,
    letters: Vec<Letter>,
    /// The index of the next letter.
    position: usize,
    grammar: &'a Grammar,
    family: Family,
    source: Source,
}

/// The tokens of `text`. The last one, and no other, is of the class `End`.
pub fn tokens(text: &str, grammar: &Grammar, source: Source) -> Parse<Vec<Token>> {
    let mut lexer = Lexer { text, letters: letters(text), position: 0, grammar, family: grammar.style.family, source };
    let mut tokens = Vec::new();
    let mut column = 0;
    let mut previous_start = 0;
    loop {
        lexer.skip_blanks()?;
        let start = lexer.position;
        let passed = &lexer.letters[previous_start..start];
        let starts_line = tokens.is_empty() || passed.iter().any(|letter| letter.character == '\n');
        column = column_after(passed, column);
        previous_start = start;

        let mut class = lexer.token()?;
        let text = lexer.spelling_since(start);
        // A sign may be the alias of a word, as `¬` is of `not`.
        if class == Class::Sign && text.starts_with(|c: char| c.is_ascii_alphabetic()) {
            class = Class::Word;
        }
        let span = Span::new(lexer.offset(start), lexer.offset(lexer.position));
        tokens.push(Token { class, text, span, column, starts_line });
        if class == Class::End {
            return Ok(tokens);
        }
    }
}

fn letters(text: &str) -> Vec<Letter> {
    let mut letters = Vec::new();
    for (offset, written) in text.char_indices() {
        if !is_invisible(written) {
            let character = if written.is_ascii() { written } else { fold(written) };
            letters.push(Letter { character, offset });
        }
    }
    letters
}

/// The column that comes after `letters`, when they start in `column`.
fn column_after(letters: &[Letter], mut column: usize) -> usize {
    for letter in letters {
        column = match letter.character {
            '\n' => 0,
            '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
            _ => column + 1,
        };
    }
    column
}

impl Token {
    /// Whether it is a word that starts with a capital, after any module's name.
    pub fn is_capitalised(&self) -> bool {
        let last_part = self.text.rsplit('.').next().unwrap_or_default();
        self.class == Class::Word && last_part.starts_with(char::is_uppercase)
    }

    pub fn is_word_except(&self, reserved: &[&str]) -> bool {
        self.class == Class::Word && !reserved.contains(&self.text.as_str())
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.class, Class::Literal(_))
    }
}

impl Lexer<'_> {
    /// Moves past one token.
    fn token(&mut self) -> Parse<Class> {
        if self.position == self.letters.len() {
            return Ok(Class::End);
        }
        let first = self.peek(0);
        let second = self.peek(1);
        if first.is_ascii_digit() {
            return Ok(self.number());
        }
        if self.family == Family::Sml && first == '~' && second.is_ascii_digit() {
            self.position += 1;
            return Ok(self.number());
        }
        if self.family == Family::Sml && first == '#' && second == '"' {
            self.position += 1;
            self.skip_string()?;
            return Ok(Class::Literal(Literal::Char));
        }
        if self.family != Family::Teaching && first == '"' {
            self.skip_string()?;
            return Ok(Class::Literal(Literal::String));
        }
        if self.family != Family::Teaching && first == '\'' {
            return Ok(self.character_or_type_variable());
        }
        if self.source == Source::Form && matches!(first, '$' | '%') && second.is_alphabetic() {
            self.position += 1;
            self.skip_word();
            return Ok(Class::Word);
        }
        if self.is_binder_of_a_form(first) {
            self.position += 1;
            return Ok(Class::Word);
        }
        if first != 'λ' && (first.is_alphabetic() || first == '_') {
            self.skip_qualified_word();
            return Ok(Class::Word);
        }
        self.position += self.sign_length().max(1);
        Ok(Class::Sign)
    }

    /// The letters from `start` to here, in the dialect's own spelling.
    fn spelling_since(&self, start: usize) -> Name {
        let written: Name = self.letters[start..self.position].iter().map(|letter| letter.character).collect();
        match written.as_str() {
            "→" => "->".into(),
            "⇒" => "=>".into(),
            "←" if self.family == Family::Haskell => "<-".into(),
            "λ" => "\\".into(),
            "∷" => "::".into(),
            "≤" => "<=".into(),
            "≥" => ">=".into(),
            "×" => "*".into(),
            "\u{2329}" | "\u{3008}" => "⟨".into(),
            "\u{232a}" | "\u{3009}" => "⟩".into(),
            _ => self.grammar.spelling(written),
        }
    }

    /// Whether `letter` is a word by itself, as the `μ` of `μx. M` is when a form starts with it.
    fn is_binder_of_a_form(&self, letter: char) -> bool {
        if letter.is_ascii() || !letter.is_alphabetic() {
            return false;
        }
        self.grammar.forms.iter().any(|form| form.binds_like_lambda(letter))
    }

    /// In the real languages, `List.map` is one word. So is any such name whose type the course gives.
    fn skip_qualified_word(&mut self) {
        if self.family == Family::Teaching
            && let Some(length) = self.longest_of(self.grammar.qualified_names.iter().map(Name::as_str))
        {
            self.position += length;
        }
        loop {
            let may_be_module = self.family != Family::Teaching && self.peek(0).is_uppercase();
            self.skip_word();
            let has_member = self.peek(0) == '.' && self.peek(1).is_alphabetic();
            if !may_be_module || !has_member {
                return;
            }
            self.position += 1;
        }
    }

    fn skip_word(&mut self) {
        self.skip_while(|c| c != 'λ' && (c.is_alphanumeric() || c == '_' || c == '\''));
    }

    /// number ::= `0` radix digits | digits [fraction] [exponent]
    fn number(&mut self) -> Class {
        if self.at_radix_prefix() {
            self.position += 2;
            self.skip_while(|c| c.is_ascii_hexdigit());
            return Class::Literal(Literal::Int);
        }
        self.skip_digits();
        let end_of_whole_part = self.position;
        if self.family != Family::Teaching {
            self.skip_fraction();
            self.skip_exponent();
        }
        if self.position == end_of_whole_part { Class::Literal(Literal::Int) } else { Class::Literal(Literal::Float) }
    }

    /// Whether `0x`, `0o` or `0b` comes next, and then a digit of that radix.
    fn at_radix_prefix(&self) -> bool {
        let radix = match (self.peek(1), self.family) {
            ('x', _) => 16,
            ('o', Family::Ocaml | Family::Haskell) => 8,
            ('b', Family::Ocaml) => 2,
            _ => return false,
        };
        self.peek(0) == '0' && self.peek(2).is_digit(radix)
    }

    fn skip_digits(&mut self) {
        let allows_underscores = self.family == Family::Ocaml;
        self.skip_while(|c| c.is_ascii_digit() || (allows_underscores && c == '_'));
    }

    /// fraction ::= `.` digits, where OCaml may leave the digits out
    fn skip_fraction(&mut self) {
        if self.peek(0) == '.' && (self.peek(1).is_ascii_digit() || self.family == Family::Ocaml) {
            self.position += 1;
            self.skip_digits();
        }
    }

    /// exponent ::= (`e` | `E`) [`-` | `+` | `~`] digits
    fn skip_exponent(&mut self) {
        let first_digit = if matches!(self.peek(1), '-' | '+' | '~') { 2 } else { 1 };
        if matches!(self.peek(0), 'e' | 'E') && self.peek(first_digit).is_ascii_digit() {
            self.position += first_digit;
            self.skip_digits();
        }
    }

    fn skip_string(&mut self) -> Parse<()> {
        let open = self.position;
        self.position += 1;
        while self.position < self.letters.len() {
            match self.peek(0) {
                '"' => {
                    self.position += 1;
                    return Ok(());
                }
                '\\' => self.position += 2,
                _ => self.position += 1,
            }
        }
        let quote = Span::new(self.offset(open), self.offset(open + 1));
        Err(SyntaxError::new(quote, "this string is never closed"))
    }

    fn character_or_type_variable(&mut self) -> Class {
        if let Some(distance) = self.distance_to_closing_quote() {
            self.position += distance + 1;
            return Class::Literal(Literal::Char);
        }
        self.skip_word();
        Class::TypeVariable
    }

    /// How far on the `'` stands that closes a character literal, if one starts here.
    fn distance_to_closing_quote(&self) -> Option<usize> {
        // Standard ML writes `#"c"`.
        if self.family == Family::Sml {
            return None;
        }
        let is_escape = self.peek(1) == '\\';
        let mut distances = if is_escape { 3..=7 } else { 2..=2 };
        distances.find(|distance| self.peek(*distance) == '\'')
    }

    /// How many letters the sign that starts here has. It is 0 for a character that is in no longer sign.
    fn sign_length(&self) -> usize {
        match self.family {
            Family::Teaching => self.teaching_sign_length(),
            Family::Ocaml => match self.longest_of(OCAML_PUNCTUATION) {
                Some(length) => length,
                None => self.run_of(OCAML_SIGN_CHARACTERS),
            },
            Family::Sml => self.run_of(SML_SIGN_CHARACTERS),
            Family::Haskell => self.run_of(HASKELL_SIGN_CHARACTERS),
        }
    }

    /// A teaching dialect has only the signs that it declares, so `x+-1` has two.
    fn teaching_sign_length(&self) -> usize {
        if self.source == Source::Form {
            return self.run_of(FORM_SIGN_CHARACTERS);
        }
        // Most signs plainly stand alone, and need no search.
        let is_punctuation = matches!(self.peek(0), '(' | ')' | ',' | '.' | 'λ');
        if self.peek(1) == ' ' || (is_punctuation && self.peek(1).is_alphanumeric()) {
            return 1;
        }
        let of_forms = self.grammar.forms.iter().flat_map(|form| form.tokens());
        let operators = self.grammar.operators.keys().map(Name::as_str);
        let aliases = self.grammar.style.aliases.keys().map(Name::as_str);
        let signs = TEACHING_PUNCTUATION.into_iter().chain(of_forms).chain(operators).chain(aliases);
        self.longest_of(signs).unwrap_or(1)
    }

    /// How many letters from here on are among `characters`.
    fn run_of(&self, characters: &str) -> usize {
        self.count_while(|c| characters.contains(c))
    }

    /// The length of the longest of `signs` that starts here.
    fn longest_of<'s>(&self, signs: impl IntoIterator<Item = &'s str>) -> Option<usize> {
        let here = signs.into_iter().filter(|sign| !sign.is_empty() && self.starts_with(sign));
        here.map(|sign| sign.chars().count()).max()
    }

    /// Moves past white space and comments.
    fn skip_blanks(&mut self) -> Parse<()> {
        loop {
            self.skip_while(char::is_whitespace);
            if self.at_line_comment() {
                self.skip_while(|c| c != '\n');
            } else if !self.eat_block_comment()? {
                return Ok(());
            }
        }
    }

    fn at_line_comment(&self) -> bool {
        match self.family {
            // `-->` is an operator.
            Family::Haskell => self.starts_with("--") && self.run_of("-") == self.sign_length(),
            Family::Teaching => self.starts_with("-- "),
            Family::Ocaml | Family::Sml => false,
        }
    }

    fn eat_block_comment(&mut self) -> Parse<bool> {
        let (open, close) = if self.family == Family::Haskell { ("{-", "-}") } else { ("(*", "*)") };
        let start = self.offset(self.position);
        let rest = &self.text[start..];
        // In a teaching dialect `(*)` is multiplication.
        let is_operator = self.family == Family::Teaching && self.peek(2) == ')';
        if !rest.starts_with(open) || is_operator {
            return Ok(false);
        }
        let Some(length) = nested_comment_length(rest, open, close) else {
            return Err(SyntaxError::new(Span::new(start, start + open.len()), "this comment is never closed"));
        };
        self.position = self.letters.partition_point(|letter| letter.offset < start + length);
        Ok(true)
    }

    fn skip_while(&mut self, accepts: impl Fn(char) -> bool) {
        self.position += self.count_while(accepts);
    }

    fn count_while(&self, accepts: impl Fn(char) -> bool) -> usize {
        self.letters[self.position..].iter().take_while(|letter| accepts(letter.character)).count()
    }

    fn starts_with(&self, expected: &str) -> bool {
        expected.chars().enumerate().all(|(distance, c)| self.peek(distance) == c)
    }

    fn peek(&self, distance: usize) -> char {
        self.letters.get(self.position + distance).map_or('\0', |letter| letter.character)
    }

    /// Where the letter at `position` stands in the text.
    fn offset(&self, position: usize) -> usize {
        self.letters.get(position).map_or(self.text.len(), |letter| letter.offset)
    }
}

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

/// A visible character, folded to its plain form, and where it stands.
#[derive(Clone, Copy)]
struct Letter {
    c: char,
    offset: usize,
}

struct Lexer<'a> {
    text: &'a str,
    letters: Vec<Letter>,
    at: usize,
    grammar: &'a Grammar,
    /// In the text of a form, `$M` and `%name` are words and any run of signs is one sign.
    in_form: bool,
}

pub fn tokens(text: &str, grammar: &Grammar, in_form: bool) -> Parse<Vec<Token>> {
    let plain = |c: char| if c.is_ascii() { c } else { fold(c) };
    let letters =
        text.char_indices().filter(|(_, c)| !is_invisible(*c)).map(|(offset, c)| Letter { c: plain(c), offset });
    let mut lexer = Lexer { text, letters: letters.collect(), at: 0, grammar, in_form };
    let (mut tokens, mut column, mut counted) = (Vec::new(), 0, 0);
    loop {
        lexer.skip_blanks()?;
        let mut starts_line = tokens.is_empty();
        for letter in &lexer.letters[counted..lexer.at] {
            starts_line |= letter.c == '\n';
            column = match letter.c {
                '\n' => 0,
                '\t' => column / 8 * 8 + 8,
                _ => column + 1,
            };
        }
        counted = lexer.at;
        let class = lexer.token()?;
        let (class, text) =
            lexer.spelled(class, lexer.letters[counted..lexer.at].iter().map(|letter| letter.c).collect());
        tokens.push(Token {
            class,
            text,
            span: Span::new(lexer.offset(counted), lexer.offset(lexer.at)),
            column,
            starts_line,
        });
        if class == Class::End {
            return Ok(tokens);
        }
    }
}

impl Lexer<'_> {
    fn token(&mut self) -> Parse<Class> {
        let family = self.grammar.style.family;
        let is_real = family != Family::Teaching;
        let first = self.peek(0);
        Ok(match first {
            _ if self.at == self.letters.len() => Class::End,
            '0'..='9' => self.number(),
            '~' if family == Family::Sml && self.peek(1).is_ascii_digit() => {
                self.at += 1;
                self.number()
            }
            '"' if is_real => self.string(Literal::String)?,
            '#' if family == Family::Sml && self.peek(1) == '"' => {
                self.at += 1;
                self.string(Literal::Char)?
            }
            '\'' if is_real => self.quote(family),
            '$' | '%' if self.in_form && self.peek(1).is_alphabetic() => {
                self.at += 1;
                self.word()
            }
            c if !c.is_ascii()
                && c.is_alphabetic()
                && self.grammar.forms.iter().any(|form| form.binds_like_lambda(c)) =>
            {
                self.at += 1;
                Class::Word
            }
            c if c != 'λ' && (c.is_alphabetic() || c == '_') => {
                let mut part = first;
                self.word();
                // `List.map` is one word.
                while is_real && part.is_uppercase() && self.peek(0) == '.' && self.peek(1).is_alphabetic() {
                    part = self.peek(1);
                    self.at += 1;
                    self.word();
                }
                Class::Word
            }
            _ => {
                self.at += self.sign_length(family).max(1);
                Class::Sign
            }
        })
    }

    fn spelled(&self, class: Class, text: Name) -> (Class, Name) {
        let text = match text.as_str() {
            "→" => "->".into(),
            "⇒" => "=>".into(),
            "←" if self.grammar.style.family == Family::Haskell => "<-".into(),
            "λ" => "\\".into(),
            "∷" => "::".into(),
            "≤" => "<=".into(),
            "≥" => ">=".into(),
            "×" => "*".into(),
            "\u{2329}" | "\u{3008}" => "⟨".into(),
            "\u{232a}" | "\u{3009}" => "⟩".into(),
            _ => self.grammar.spelling(text),
        };
        let became_word = class == Class::Sign && text.starts_with(|c: char| c.is_ascii_alphabetic());
        (if became_word { Class::Word } else { class }, text)
    }

    fn word(&mut self) -> Class {
        self.skip_while(|c| c != 'λ' && (c.is_alphanumeric() || c == '_' || c == '\''));
        Class::Word
    }

    fn number(&mut self) -> Class {
        let family = self.grammar.style.family;
        let is_digit = |c: char| c.is_ascii_digit() || c == '_' && family == Family::Ocaml;
        let radix = match (self.peek(1), family) {
            ('x', _) => 16,
            ('o', Family::Ocaml | Family::Haskell) => 8,
            ('b', Family::Ocaml) => 2,
            _ => 10,
        };
        if self.peek(0) == '0' && self.peek(2).is_digit(radix) && radix != 10 {
            self.at += 2;
            self.skip_while(|c| c.is_ascii_hexdigit());
            return Class::Literal(Literal::Int);
        }
        self.skip_while(is_digit);
        let whole = self.at;
        if family != Family::Teaching {
            if self.peek(0) == '.' && (self.peek(1).is_ascii_digit() || family == Family::Ocaml) {
                self.at += 1;
                self.skip_while(is_digit);
            }
            let signed = usize::from(matches!(self.peek(1), '-' | '+' | '~'));
            if matches!(self.peek(0), 'e' | 'E') && self.peek(1 + signed).is_ascii_digit() {
                self.at += 1 + signed;
                self.skip_while(is_digit);
            }
        }
        Class::Literal(if self.at == whole { Literal::Int } else { Literal::Float })
    }

    fn string(&mut self, literal: Literal) -> Parse<Class> {
        let open = self.at;
        self.at += 1;
        while self.at < self.letters.len() {
            self.at += if self.peek(0) == '\\' { 2 } else { 1 };
            if self.letters.get(self.at - 1).is_some_and(|last| last.c == '"') && !self.is_escaped(open, self.at - 1) {
                return Ok(Class::Literal(literal));
            }
        }
        Err(SyntaxError::new(Span::new(self.offset(open), self.offset(open + 1)), "this string is never closed"))
    }

    fn is_escaped(&self, from: usize, position: usize) -> bool {
        self.letters[from..position].iter().rev().take_while(|letter| letter.c == '\\').count() % 2 == 1
    }

    /// A character literal or a type variable.
    fn quote(&mut self, family: Family) -> Class {
        let closes_at = if self.peek(1) == '\\' { (3..8).find(|at| self.peek(*at) == '\'') } else { Some(2) };
        match closes_at.filter(|at| family != Family::Sml && self.peek(*at) == '\'') {
            Some(at) => {
                self.at += at + 1;
                Class::Literal(Literal::Char)
            }
            None => {
                self.word();
                Class::TypeVariable
            }
        }
    }

    fn sign_length(&self, family: Family) -> usize {
        let run = |signs: &str| self.letters[self.at..].iter().take_while(|letter| signs.contains(letter.c)).count();
        let longest = |signs: &mut dyn Iterator<Item = &str>| {
            signs
                .filter(|sign| sign.starts_with(self.peek(0)) && self.starts_with(sign))
                .map(|sign| sign.chars().count())
                .max()
        };
        match family {
            Family::Teaching if self.in_form => run("!&*+-/:<=>?@^|~"),
            Family::Teaching
                if self.peek(1) == ' '
                    || matches!(self.peek(0), '(' | ')' | ',' | '.' | 'λ') && self.peek(1).is_alphanumeric() =>
            {
                1
            }
            Family::Teaching => {
                let of_forms = self.grammar.forms.iter().flat_map(|form| form.tokens());
                let of_operators =
                    self.grammar.operators.keys().chain(self.grammar.style.aliases.keys()).map(Name::as_str);
                longest(&mut ["->", "=>", "::", "~>", ";;"].into_iter().chain(of_forms).chain(of_operators))
                    .unwrap_or(1)
            }
            Family::Ocaml => longest(&mut [";;", "[|", "|]", "::", ":=", ":", "..", "."].into_iter())
                .unwrap_or_else(|| run("!$%&*+-./:<=>?@^|~")),
            Family::Sml => run("!%&$#+-/:<=>?@\\~`^|*"),
            Family::Haskell => run("!#$%&*+./<=>?@\\^|-~:"),
        }
    }

    fn skip_blanks(&mut self) -> Parse<()> {
        let family = self.grammar.style.family;
        let (open, close) = if family == Family::Haskell { ("{-", "-}") } else { ("(*", "*)") };
        loop {
            self.skip_while(char::is_whitespace);
            let start = self.offset(self.at);
            let is_line_comment = match family {
                Family::Haskell => {
                    self.starts_with("--") && (0..self.sign_length(family)).all(|at| self.peek(at) == '-')
                }
                Family::Teaching => self.starts_with("-- "),
                Family::Ocaml | Family::Sml => false,
            };
            if is_line_comment {
                self.skip_while(|c| c != '\n');
            } else if self.text[start..].starts_with(open) && !(family == Family::Teaching && self.peek(2) == ')') {
                let length = nested_comment_length(&self.text[start..], open, close)
                    .ok_or_else(|| SyntaxError::new(Span::new(start, start + 2), "this comment is never closed"))?;
                self.at = self.letters.partition_point(|letter| letter.offset < start + length);
            } else {
                return Ok(());
            }
        }
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.at += self.letters[self.at..].iter().take_while(|letter| wanted(letter.c)).count();
    }

    fn starts_with(&self, expected: &str) -> bool {
        expected.chars().enumerate().all(|(ahead, c)| self.peek(ahead) == c)
    }

    fn peek(&self, ahead: usize) -> char {
        self.letters.get(self.at + ahead).map_or('\0', |letter| letter.c)
    }

    fn offset(&self, position: usize) -> usize {
        self.letters.get(position).map_or(self.text.len(), |letter| letter.offset)
    }
}

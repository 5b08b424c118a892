//! Splits LaTeX into tokens, much as TeX does. Comments end here.

use crate::base::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    /// Its name, without the backslash.
    Command(Name),
    Character(char),
    Open,
    Close,
    /// White space and comments, and the line of the file on which they end. That is 0 in the body of a macro.
    Blank(Gap, u32),
    /// What `\verb` and its like enclose.
    Verbatim(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// Only a comment, which takes the end of its line with it.
    Nothing,
    /// The space that ends the name of a command.
    AfterName,
    Space,
    Line,
    Paragraph,
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    pub rest: &'a str,
    pub line: u32,
    is_after_name: bool,
}

/// The tokens of text that is part of this program, or is made by it.
pub fn tokens_of(source: &str) -> Vec<Token> {
    let mut lexer = Lexer::new(source, 0);
    let mut tokens = Vec::new();
    while let Some(token) = lexer.next_token() {
        tokens.push(token);
    }
    tokens
}

/// The characters among the tokens, which is all that a name or a number has.
pub fn characters(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        if let Token::Character(c) = token {
            text.push(*c);
        }
    }
    text
}

/// The letters at the start of `text`, which make a command's name if a backslash comes before them.
pub fn name_at_start(text: &str) -> &str {
    &text[..text.bytes().take_while(|byte| byte.is_ascii_alphabetic() || *byte == b'@').count()]
}

impl Token {
    pub fn is_command(&self, name: &str) -> bool {
        matches!(self, Token::Command(own) if own == name)
    }

    /// The steps of work that it takes to read it once.
    pub fn cost(&self) -> usize {
        match self {
            Token::Command(name) => 1 + name.len() / 16,
            Token::Verbatim(text) => 1 + text.len(),
            Token::Character(_) | Token::Open | Token::Close | Token::Blank(..) => 1,
        }
    }
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str, line: u32) -> Lexer<'a> {
        Lexer { rest: source, line, is_after_name: false }
    }

    pub fn next_token(&mut self) -> Option<Token> {
        let first = self.rest.chars().next()?;
        let is_after_name = std::mem::take(&mut self.is_after_name);
        if first == '%' || first.is_ascii_whitespace() {
            return Some(self.blank(is_after_name));
        }
        self.take(first.len_utf8());
        Some(match first {
            '\\' => self.command(),
            '{' => Token::Open,
            '}' => Token::Close,
            _ => Token::Character(first),
        })
    }

    /// The source up to `end`, which is passed too. If there is no such end, all is passed.
    pub fn raw_until(&mut self, end: &str) -> Option<&'a str> {
        let Some(length) = self.rest.find(end) else {
            self.take(self.rest.len());
            return None;
        };
        Some(&self.take(length + end.len())[..length])
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|byte| *byte == b'\n').count() as u32;
        self.rest = rest;
        taken
    }

    fn blank(&mut self, is_after_name: bool) -> Token {
        let first_line = self.line;
        let mut has_space = false;
        let mut has_empty_line = false;
        loop {
            let is_line_start = self.line > first_line;
            match self.rest.bytes().next() {
                Some(b'%') => {
                    self.raw_until("\n");
                }
                Some(byte) if byte.is_ascii_whitespace() => {
                    has_space |= !is_line_start;
                    has_empty_line |= is_line_start && byte == b'\n';
                    self.take(1);
                }
                _ => break,
            }
        }
        let gap = if has_empty_line {
            Gap::Paragraph
        } else if has_space && self.line > first_line {
            Gap::Line
        } else if is_after_name {
            Gap::AfterName
        } else if has_space {
            Gap::Space
        } else {
            Gap::Nothing
        };
        Token::Blank(gap, self.line)
    }

    fn command(&mut self) -> Token {
        let name = name_at_start(self.rest);
        if name.is_empty() {
            let sign = self.take(self.rest.chars().next().map_or(0, char::len_utf8));
            return Token::Command(if sign.trim().is_empty() { " ".into() } else { sign.into() });
        }
        self.take(name.len());
        if matches!(name, "verb" | "Verb" | "lstinline" | "mintinline" | "mint" | "url") {
            return self.verbatim(name);
        }
        self.is_after_name = true;
        Token::Command(name.into())
    }

    /// Reads the rest of `\verb|…|`, `\lstinline[options]{…}` or `\mintinline{language}{…}`.
    fn verbatim(&mut self, command: &str) -> Token {
        // Text that is not closed on its line is passed, so that no part of a line is searched twice.
        let unclosed = Token::Verbatim("\u{fffd}".into());
        if self.rest.starts_with('*') {
            self.take(1);
        }
        if command != "verb" && self.rest.starts_with('[') && self.delimited().is_none() {
            return unclosed;
        }
        if command.starts_with("mint") && self.delimited().is_none() {
            return unclosed;
        }
        // In a definition the text is still to come: `\newcommand{\hs}{\lstinline}` or `{\lstinline{#1}}`.
        if self.rest.starts_with('}') || self.rest.starts_with("{#") {
            return Token::Command("@verbatim".into());
        }
        match self.delimited() {
            Some("#1") | None => unclosed,
            Some(text) => Token::Verbatim(text.into()),
        }
    }

    /// What stands between the next character and its partner on this line.
    pub fn delimited(&mut self) -> Option<&'a str> {
        let open = self.rest.chars().next()?;
        self.take(open.len_utf8());
        let close = match open {
            '{' => '}',
            '[' => ']',
            _ => open,
        };
        let mut depth = 0;
        for (at, c) in self.rest.char_indices() {
            if c == '\n' {
                self.take(at);
                return None;
            } else if c == close && depth == 0 {
                return Some(&self.take(at + c.len_utf8())[..at]);
            } else if c == close {
                depth -= 1;
            } else if c == open {
                depth += 1;
            }
        }
        self.take(self.rest.len());
        None
    }
}

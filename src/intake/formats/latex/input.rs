//! The tokens that are still to be read: first what macros have put back, and then the rest of the source.

use super::tokens::{Gap, Lexer, Token, characters, tokens_of};
use crate::base::limits::Limit;
use crate::intake::formats::typesetting::allowance::Allowance;

pub struct Input<'a> {
    pub lexer: Lexer<'a>,
    pub allowance: Allowance,
    /// Whether something that was opened was never closed.
    pub is_cut_short: bool,
    /// The next token is the last.
    put_back: Vec<Token>,
    /// While one argument is read by itself, how many of the tokens that were put back lie beyond its end.
    floor: Option<usize>,
}

impl<'a> Input<'a> {
    pub fn new(allowance: Allowance) -> Input<'a> {
        Input { lexer: Lexer::new("", 1), allowance, is_cut_short: false, put_back: Vec::new(), floor: None }
    }

    pub fn start(&mut self, source: &'a str) {
        self.lexer = Lexer::new(source, 1);
        self.is_cut_short = false;
        self.put_back.clear();
        self.floor = None;
    }

    /// Whether the next token comes straight from the source.
    pub fn is_at_source(&self) -> bool {
        self.put_back.is_empty() && self.floor.is_none()
    }

    pub fn next_token(&mut self) -> Option<Token> {
        if self.floor == Some(self.put_back.len()) {
            return None;
        }
        self.put_back.pop().or_else(|| self.lexer.next_token())
    }

    pub fn peek(&self) -> Option<Token> {
        if self.floor == Some(self.put_back.len()) {
            return None;
        }
        let mut ahead = self.lexer;
        self.put_back.last().cloned().or_else(|| ahead.next_token())
    }

    /// Takes the character if it comes next.
    pub fn eat(&mut self, wanted: char) -> bool {
        let is_next = self.peek() == Some(Token::Character(wanted));
        if is_next {
            self.next_token();
        }
        is_next
    }

    pub fn put_back(&mut self, tokens: &[Token]) -> Result<(), Limit> {
        self.allowance.spend(1 + tokens.iter().map(Token::cost).sum::<usize>())?;
        self.put_back.extend(tokens.iter().rev().cloned());
        Ok(())
    }

    pub fn put_back_source(&mut self, source: &str) -> Result<(), Limit> {
        self.put_back(&tokens_of(source))
    }

    /// Makes `tokens` all that can be read. The result is to be given to [`Input::widen`] afterwards.
    pub fn narrow(&mut self, tokens: &[Token]) -> Result<Option<usize>, Limit> {
        let outer_floor = self.floor.replace(self.put_back.len());
        self.put_back(tokens)?;
        Ok(outer_floor)
    }

    pub fn widen(&mut self, outer_floor: Option<usize>) {
        self.floor = outer_floor;
    }

    pub fn skip_blanks(&mut self) {
        while matches!(self.peek(), Some(Token::Blank(gap, _)) if gap != Gap::Paragraph) {
            self.next_token();
        }
    }

    /// One token, or what is in the braces that come next.
    pub fn argument(&mut self) -> Vec<Token> {
        self.skip_blanks();
        match self.peek() {
            None | Some(Token::Close) => Vec::new(),
            Some(token) => {
                self.next_token();
                if token == Token::Open { self.until(&Token::Close) } else { vec![token] }
            }
        }
    }

    /// An argument that is a name or a number.
    pub fn word_argument(&mut self) -> String {
        characters(&self.argument())
    }

    /// What is in the square brackets that come next, if they do. Otherwise even the blank before them is left.
    pub fn optional_argument(&mut self) -> Option<Vec<Token>> {
        let before = self.lexer;
        let was_at_source = self.is_at_source();
        let blank = self.peek().filter(|token| matches!(token, Token::Blank(gap, _) if *gap != Gap::Paragraph));
        if blank.is_some() {
            self.next_token();
        }
        if self.eat('[') {
            return Some(self.until(&Token::Character(']')));
        }
        if was_at_source {
            self.lexer = before;
        } else {
            self.put_back.extend(blank);
        }
        None
    }

    /// The tokens up to the first `end` outside braces, which is taken too.
    pub fn until(&mut self, end: &Token) -> Vec<Token> {
        let mut tokens = Vec::new();
        let mut depth = 0_usize;
        while let Some(token) = self.next_token() {
            let are_both_blank = matches!((&token, end), (Token::Blank(..), Token::Blank(..)));
            if depth == 0 && (token == *end || are_both_blank) {
                return tokens;
            }
            match token {
                Token::Open => depth += 1,
                Token::Close => depth = depth.saturating_sub(1),
                _ => {}
            }
            tokens.push(token);
        }
        self.is_cut_short = true;
        tokens
    }

    /// The digits that come next, with any sign before them.
    pub fn number(&mut self) -> String {
        let mut number = String::new();
        while let Some(Token::Character(c)) = self.peek()
            && (c.is_ascii_digit() || c == '.' || (c == '-' && number.is_empty()))
        {
            number.push(c);
            self.next_token();
        }
        number
    }
}

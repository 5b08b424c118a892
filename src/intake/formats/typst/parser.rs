//! The place in the source that has been reached. `markup`, `formulas` and `code` each parse one of Typst's modes.

use super::syntax::{Node, Piece};
use crate::base::limits::{Limit, TYPESETTING_DEPTH};
use crate::syntax::characters::nested_comment_length;

pub type Parsed<T> = Result<T, Limit>;

pub struct Parser<'a> {
    source: &'a str,
    pub at: usize,
    pub line: u32,
    line_start: usize,
    depth: usize,
    /// How many square brackets of content are open.
    pub open_blocks: usize,
    /// The lines of a definition are not those of the place where it is used.
    pub is_in_definition: bool,
    /// Whether something that was opened was never closed.
    pub is_cut_short: bool,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str) -> Parser<'a> {
        Parser {
            source,
            at: 0,
            line: 1,
            line_start: 0,
            depth: 0,
            open_blocks: 0,
            is_in_definition: false,
            is_cut_short: false,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn previous(&self) -> Option<char> {
        self.source[..self.at].chars().next_back()
    }

    pub fn column(&self) -> usize {
        self.at - self.line_start
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        for newline in memchr::memchr_iter(b'\n', taken.as_bytes()) {
            self.line += 1;
            self.line_start = self.at + newline + 1;
        }
        self.at += length;
        taken
    }

    pub fn take_character(&mut self) -> &'a str {
        self.take(self.peek().map_or(0, char::len_utf8))
    }

    pub fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        self.take(rest.find(|c| !is_wanted(c)).unwrap_or(rest.len()))
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        let is_next = self.rest().starts_with(wanted);
        if is_next {
            self.take(wanted.len());
        }
        is_next
    }

    pub fn expect(&mut self, closer: &str) {
        self.is_cut_short |= !self.eat(closer);
    }

    /// Passes a comment if one comes next.
    pub fn skip_comment(&mut self) -> bool {
        let rest = self.rest();
        if rest.starts_with("//") {
            self.take_while(|c| c != '\n');
        } else if rest.starts_with("/*") {
            self.take(nested_comment_length(rest, "/*", "*/").unwrap_or(rest.len()));
        } else {
            return false;
        }
        true
    }

    pub fn skip_blanks(&mut self) {
        while !self.take_while(char::is_whitespace).is_empty() || self.skip_comment() {}
    }

    pub fn skip_spaces(&mut self) {
        self.take_while(|c| c == ' ' || c == '\t');
    }

    /// Parses something inside something else, unless that is too deep.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Parser<'a>) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        TYPESETTING_DEPTH.check(self.depth)?;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub fn file_line(&self) -> Node {
        if self.is_in_definition { Node::nothing() } else { Node::Piece(Piece::FileLine(self.line)) }
    }

    /// The text in the quotes that come next.
    pub fn string(&mut self) -> Node {
        self.take_character();
        let mut text = String::new();
        loop {
            text.push_str(self.take_while(|c| c != '"' && c != '\\'));
            if !self.rest().starts_with('\\') {
                break;
            }
            match self.escape().as_str() {
                "n" | "t" | "r" => text.push(' '),
                escaped @ ("\"" | "\\") => text.push_str(escaped),
                other if other.is_ascii() => text.push_str(&format!("\\{other}")),
                other => text.push_str(other),
            }
        }
        self.expect("\"");
        Node::text(&text)
    }

    /// The character behind the backslash that comes next.
    pub fn escape(&mut self) -> String {
        self.take_character();
        if !self.eat("u{") {
            return self.take_character().to_owned();
        }
        let code = u32::from_str_radix(self.take_while(|c| c.is_ascii_hexdigit()), 16).ok();
        self.eat("}");
        code.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER).to_string()
    }

    /// A backslash ends the line if a blank follows, and otherwise makes a character plain.
    pub fn backslash(&mut self) -> Node {
        if self.rest()[1..].chars().next().is_none_or(char::is_whitespace) {
            self.take_character();
            return Node::Piece(Piece::Break);
        }
        Node::text(&self.escape())
    }

    /// A name and its fields, each of which goes on while `continues` holds.
    pub fn path(&mut self, continues: fn(char) -> bool) -> &'a str {
        let start = self.at;
        self.take_while(continues);
        while self.rest().strip_prefix('.').is_some_and(|field| field.starts_with(char::is_alphabetic)) {
            self.take_character();
            self.take_while(continues);
        }
        &self.source[start..self.at]
    }

    /// A copy, with which to look ahead.
    pub fn ahead(&self) -> Parser<'a> {
        Parser { ..*self }
    }
}

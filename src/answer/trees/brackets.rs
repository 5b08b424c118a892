//! The arguments of the commands that LaTeX and Typst draw trees with.

use rustc_hash::FxHashMap;

use super::source::trimmed;
use crate::base::Span;

/// Reads on through a text. Every bracket is paired beforehand, so nesting costs no second look.
pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
    closers: FxHashMap<usize, usize>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Cursor<'a> {
        let mut closers = FxHashMap::default();
        for (opener, closer) in [(b'{', b'}'), (b'[', b']')] {
            let mut open = Vec::new();
            for (at, byte) in text.bytes().enumerate() {
                if byte == opener {
                    open.push(at);
                } else if byte == closer
                    && let Some(start) = open.pop()
                {
                    closers.insert(start, at);
                }
            }
        }
        Cursor { text, at: 0, closers }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Goes past the next command, and gives its name without the backslash.
    pub fn next_command(&mut self) -> Option<&'a str> {
        self.at += self.rest().find('\\')? + 1;
        let name = command_at(self.rest());
        self.at += name.len();
        Some(name)
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let rest = self.rest().trim_start();
        if rest.starts_with(sign) {
            self.at = self.text.len() - rest.len() + sign.len();
        }
        rest.starts_with(sign)
    }

    /// What is inside the brackets that come next, if they open with `opener` and are closed.
    pub fn argument(&mut self, opener: char) -> Option<Span> {
        let rest = self.rest().trim_start();
        let start = self.text.len() - rest.len();
        if !rest.starts_with(opener) {
            return None;
        }
        let end = *self.closers.get(&start)?;
        self.at = end + 1;
        Some(trimmed(self.text, Span::new(start + 1, end)))
    }

    /// The name of a rule, from options such as `[Var]` or `[right=Var, width=3cm]`.
    pub fn rule_in_options(&mut self) -> Option<String> {
        let options = self.argument('[')?.of(self.text);
        for option in options.split(',') {
            match option.split_once('=') {
                None => return Some(option.trim().to_owned()),
                Some((key, name)) if ["right", "left", "lab"].contains(&key.trim().to_lowercase().as_str()) => {
                    return Some(name.trim().to_owned());
                }
                Some(_) => {}
            }
        }
        None
    }
}

/// The letters that the text starts with.
pub fn command_at(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_alphabetic).count()]
}

//! The little of a text's styling that changes what it says.

use super::formula;
use super::symbols::Font;
use crate::intake::formats::visibility::Ink;

/// What is not set is taken from the style or the element around it.
#[derive(Clone, Copy, Default)]
pub struct Look {
    pub is_struck_out: Option<bool>,
    pub is_hidden: Option<bool>,
    pub is_overlined: Option<bool>,
    pub position: Option<Position>,
    pub font: Option<Font>,
    pub ink: Ink,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    OnTheLine,
    Raised,
    Lowered,
}

impl Look {
    /// This look, with what it leaves open taken from `outer`.
    pub fn within(self, outer: Look) -> Look {
        Look {
            is_struck_out: self.is_struck_out.or(outer.is_struck_out),
            is_hidden: self.is_hidden.or(outer.is_hidden),
            is_overlined: self.is_overlined.or(outer.is_overlined),
            position: self.position.or(outer.position),
            font: self.font.or(outer.font),
            ink: self.ink.within(outer.ink),
        }
    }

    /// Whether what looks like this is part of what the author says.
    pub fn counts(self) -> bool {
        self.is_struck_out != Some(true) && self.is_hidden != Some(true)
    }

    /// The plain text that says the same as `text` does with this look.
    pub fn plain_text(self, text: &str) -> String {
        if !self.counts() {
            return String::new();
        }
        let font = self.font.unwrap_or(Font::Ordinary);
        let shown: String = text.chars().map(|c| font.shown(c)).collect();
        let (before, unindented) = shown.split_at(shown.len() - shown.trim_start().len());
        let (words, after) = unindented.split_at(unindented.trim_end().len());
        let mut words = match self.position {
            Some(Position::Raised) => formula::superscript(words),
            Some(Position::Lowered) => formula::subscript(words),
            Some(Position::OnTheLine) | None => words.to_owned(),
        };
        if self.is_overlined == Some(true) && !words.is_empty() {
            words = formula::with_above(&words, formula::BAR);
        }
        self.ink.marked(&[before, &words, after].concat())
    }
}

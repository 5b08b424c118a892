//! A course's own syntax: defining a form, reading one, and expanding it to what it means.
//!
//! A form's syntax is a row of *pieces*: words and signs, term holes (`$M`) and name holes (`$x`).

mod define;
mod expand;
mod read;

pub(super) use self::read::{at_stop, read, starts_here, term_until};
use super::Term;
use crate::base::diagnostic::Text;
use crate::base::{Name, Span};

#[derive(Debug)]
pub struct Form {
    pub syntax: String,
    pub pieces: Vec<Piece>,
    /// For each term hole, the name holes that are bound in it, outermost first.
    pub scopes: Vec<Vec<usize>>,
    /// What it means, with other forms expanded, free names global, and its own binders unspellable.
    pub means: Term,
    /// Where that was written.
    pub source: Text,
    holes: Holes,
}

#[derive(Debug)]
pub struct Piece {
    pub kind: PieceKind,
    /// Where it stands in [`Form::syntax`].
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PieceKind {
    Token(Name),
    /// A term hole, by its number.
    Term(usize),
    /// A name hole, by its number.
    Name(usize),
}

/// How the holes are spelled, `$` included. Each sort is numbered from left to right.
#[derive(Debug, Default)]
struct Holes {
    names: Vec<Name>,
    terms: Vec<Name>,
}

/// Nobody can type `⇝` on every keyboard, so these are one sign.
const ARROWS: [&str; 7] = ["⇝", "↝", "↪", "⤳", "~>", "->", "=>"];
/// No term or name starts with one of these, so it differs from a hole.
const CLOSERS: [&str; 6] = [")", "]", "}", "⟩", "⟧", "»"];

impl Form {
    /// The words and signs of the syntax.
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        (0..self.pieces.len()).filter_map(|index| self.token_at(index)).map(Name::as_str)
    }

    /// The piece at `index`, if it is a word or sign.
    pub fn token_at(&self, index: usize) -> Option<&Name> {
        match self.piece_at(index)? {
            PieceKind::Token(token) => Some(token),
            PieceKind::Term(_) | PieceKind::Name(_) => None,
        }
    }

    fn piece_at(&self, index: usize) -> Option<&PieceKind> {
        self.pieces.get(index).map(|piece| &piece.kind)
    }

    /// Whether it starts with this one letter and then a name, as `μ$x. $M` does. No space is needed between them.
    pub fn binds_like_lambda(&self, letter: char) -> bool {
        let starts_with_letter = self.token_at(0).is_some_and(|first| first.chars().eq([letter]));
        starts_with_letter && matches!(self.piece_at(1), Some(PieceKind::Name(_)))
    }

    /// Whether it shows its own end. One that ends in a term reaches as far right as it can.
    pub fn is_atom(&self) -> bool {
        !ends_in_term_hole(&self.pieces)
    }

    /// For a form that starts like built-in syntax, the token that shows that it is the form.
    fn telling_token(&self) -> Option<&str> {
        let first = self.token_at(0)?;
        if is_opening_bracket(first) {
            // Tuples and lists have these too.
            return self.tokens().skip(1).find(|token| ![",", ";", ")", "]"].contains(token));
        }
        self.token_at(1).map(Name::as_str)
    }

    pub fn has_syntax_of(&self, other: &Form) -> bool {
        self.first_difference(other).is_none()
    }

    /// Whether a word or sign tells the two forms apart before anything else differs.
    pub fn is_distinct_from(&self, other: &Form) -> bool {
        let Some(index) = self.first_difference(other) else { return false };
        if index == self.pieces.len() || index == other.pieces.len() {
            return false;
        }
        match (self.token_at(index), other.token_at(index)) {
            (Some(_), Some(_)) => true,
            (Some(token), None) | (None, Some(token)) => CLOSERS.contains(&token.as_str()),
            (None, None) => false,
        }
    }

    /// The index of the first piece at which the two forms part, or nothing if they are the same syntax.
    fn first_difference(&self, other: &Form) -> Option<usize> {
        let longest = self.pieces.len().max(other.pieces.len());
        (0..longest).find(|index| !same_piece(self.piece_at(*index), other.piece_at(*index)))
    }
}

impl Holes {
    /// The number of the name hole that is spelled so.
    fn name_hole(&self, spelling: &Name) -> Option<usize> {
        self.names.iter().position(|hole| hole == spelling)
    }

    /// The number of the term hole that this node of a meaning is.
    fn term_hole(&self, node: &Term) -> Option<usize> {
        let spelling = node.name()?;
        self.terms.iter().position(|hole| hole == spelling)
    }
}

fn same_piece(left: Option<&PieceKind>, right: Option<&PieceKind>) -> bool {
    match (left, right) {
        (Some(PieceKind::Token(left)), Some(PieceKind::Token(right))) => same_token(left, right),
        _ => left == right,
    }
}

fn same_token(left: &str, right: &str) -> bool {
    left == right || (ARROWS.contains(&left) && ARROWS.contains(&right))
}

fn is_opening_bracket(token: &str) -> bool {
    token == "(" || token == "["
}

fn ends_in_term_hole(pieces: &[Piece]) -> bool {
    pieces.last().is_some_and(|last| matches!(last.kind, PieceKind::Term(_)))
}

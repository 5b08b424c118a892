//! Cuts a row of a run into its sets and substitutions, and the prose between them.

use super::prose::is_known;
use crate::answer::Part;
use crate::answer::words::words;
use crate::base::limits::Budget;
use crate::base::{Name, Span};
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::types::Equation;
use crate::syntax::types::lexer::{Sign, Token};
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::substitution::Substitution;

/// Equations without braces are looked for at so many places in one stretch of prose.
const MOST_STARTS_TRIED: usize = 16;

pub enum Piece<'a> {
    Prose(Part<'a>),
    Group(Group<'a>),
}

/// A set or a substitution. `{X = τ}`, `[(X, τ)]` and `∅` can be either.
pub struct Group<'a> {
    pub part: Part<'a>,
    pub as_set: Option<Vec<Equation>>,
    pub as_substitution: Option<Substitution>,
    pub is_bracketed: bool,
}

pub struct Cutter<'a> {
    pub language: &'a Language,
    /// The question's variables, which are never the name of a set or a substitution.
    pub variables: &'a [Name],
    pub budget: &'a mut Budget,
}

impl Cutter<'_> {
    /// The pieces in order. It is an error if something in braces cannot be read.
    pub fn cut<'a>(&mut self, row: Part<'a>) -> Parse<Vec<Piece<'a>>> {
        let mut pieces = Vec::new();
        let mut prose_start = 0;
        let mut at = 0;
        let has_cons = row.text.contains("::");
        while let Some(c) = row.text[at..].chars().next() {
            let (length, group) = match c {
                '{' | '[' => self.bracketed_at(row, at)?,
                '(' if has_cons => self.cons_list_at(row, at)?,
                '∅' | 'Ø' | 'ø' | '⌀' => {
                    (c.len_utf8(), Some(empty_group(row.narrowed(&row.text[at..at + c.len_utf8()]))))
                }
                _ => (c.len_utf8(), None),
            };
            if let Some(group) = group {
                self.cut_prose(row.narrowed(&row.text[prose_start..at]), &mut pieces);
                pieces.push(Piece::Group(group));
                prose_start = at + length;
            }
            at += length;
        }
        self.cut_prose(row.narrowed(&row.text[prose_start..]), &mut pieces);
        Ok(pieces)
    }

    /// The length of what the bracket at `at` encloses, and the group if it is one. It may be a list type, or the
    /// index in `X_{12}`.
    fn bracketed_at<'a>(&mut self, row: Part<'a>, at: usize) -> Parse<(usize, Option<Group<'a>>)> {
        let rest = &row.text[at..];
        let part = row.narrowed(&rest[..bracketed_length(rest)]);
        let inside = part.text.trim_matches(['{', '}', '[', ']']);
        let is_a_number = !inside.is_empty() && inside.chars().all(|c| c.is_ascii_digit());
        let is_a_list_or_a_remark =
            rest.starts_with('[') && !inside.trim().is_empty() && !inside.contains(',') && !has_relation(inside);
        if is_a_number || is_a_list_or_a_remark {
            return Ok((part.text.len(), None));
        }
        let as_set = part.type_parser(self.language).all(TypeParser::equations);
        let as_substitution = part.type_parser(self.language).all(|parser| self.substitution(parser));
        if let (Err(as_set), Err(as_substitution)) = (&as_set, &as_substitution) {
            if part.type_parser(self.language).all(TypeParser::ty).is_ok() {
                return Ok((part.text.len(), None));
            }
            // The reading that got further is the one that was meant.
            let has_got_further = as_substitution.span.start > as_set.span.start;
            return Err(if has_got_further { as_substitution.clone() } else { as_set.clone() });
        }
        let group = Group { part, as_set: as_set.ok(), as_substitution: as_substitution.ok(), is_bracketed: true };
        Ok((part.text.len(), Some(group)))
    }

    /// The length of the list `(X, T) :: … :: []` at `at`, and its group; or just the bracket, if it starts no list.
    fn cons_list_at<'a>(&mut self, row: Part<'a>, at: usize) -> Parse<(usize, Option<Group<'a>>)> {
        let rest = row.narrowed(&row.text[at..]);
        self.budget.spend(rest.text.len())?;
        let mut parser = rest.type_parser(self.language);
        if parser.pair_before_cons().is_none() {
            return Ok(("(".len(), None));
        }
        while parser.pair_before_cons().is_some() {}
        let tail = rest.text[parser.taken_to - rest.span().start..].trim_start();
        let length = rest.text.len() - tail.len() + bracketed_length(tail);
        let part = rest.narrowed(&rest.text[..length]);
        let as_set = Some(part.type_parser(self.language).all(TypeParser::equations)?);
        Ok((length, Some(Group { part, as_set, as_substitution: None, is_bracketed: true })))
    }

    fn substitution(&mut self, parser: &mut TypeParser<'_>) -> Parse<Substitution> {
        let substitution = parser.substitution(self.language.working.composition)?.meaning;
        // The parser composes with a budget of its own, so the answer's is charged here.
        self.budget.spend(substitution.bindings().iter().map(|(_, ty)| ty.size()).sum())?;
        Ok(substitution)
    }

    /// Adds a stretch of prose, which may hold equations or bindings that have no braces.
    fn cut_prose<'a>(&mut self, prose: Part<'a>, pieces: &mut Vec<Piece<'a>>) {
        let searched = prose.text.trim_end_matches(|c: char| c.is_whitespace() || ",;:.`->=→↦⇒".contains(c));
        if has_relation(searched) {
            for start in starts(searched).into_iter().take(MOST_STARTS_TRIED) {
                if let Some(group) = self.unbracketed(prose.narrowed(&searched[start..])) {
                    let end = start + group.part.text.len();
                    pieces.push(Piece::Prose(prose.narrowed(&prose.text[..start])));
                    pieces.push(Piece::Group(group));
                    pieces.push(Piece::Prose(prose.narrowed(&prose.text[end..])));
                    return;
                }
            }
        }
        pieces.push(Piece::Prose(prose));
    }

    /// The equations or bindings that the text starts with, if any.
    fn unbracketed<'a>(&mut self, text: Part<'a>) -> Option<Group<'a>> {
        let mut set_parser = text.type_parser(self.language);
        let is_a_name = matches!(&set_parser.token, Token::Variable(name) if !self.variables.contains(name));
        if is_a_name && set_parser.second() == Token::Sign(Sign::Equals) {
            return None;
        }
        let mut substitution_parser = set_parser.clone();
        let as_set = set_parser.equations().ok();
        let as_substitution = self.substitution(&mut substitution_parser).ok();
        let (end, as_substitution) = match (&as_set, as_substitution) {
            (None, None) => return None,
            (None, Some(substitution)) => (substitution_parser.taken_to, Some(substitution)),
            (Some(_), substitution) if substitution_parser.taken_to == set_parser.taken_to => {
                (set_parser.taken_to, substitution)
            }
            (Some(_), _) => (set_parser.taken_to, None),
        };
        let part = text.narrowed(Span::new(0, end - text.span().start).of(text.text));
        Some(Group { part, as_set, as_substitution, is_bracketed: false })
    }
}

fn empty_group(part: Part<'_>) -> Group<'_> {
    Group { part, as_set: Some(Vec::new()), as_substitution: Some(Substitution::default()), is_bracketed: true }
}

/// How far the bracket that `text` starts with reaches: to the end, if it is never closed.
fn bracketed_length(text: &str) -> usize {
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        match c {
            '{' | '[' => depth += 1,
            '}' | ']' if depth == 1 => return at + 1,
            '}' | ']' => depth -= 1,
            _ => {}
        }
    }
    text.len()
}

/// Whether a sign of an equation or a binding stands between two things.
pub fn has_relation(text: &str) -> bool {
    let is_an_operand = |side: &str| side.contains(char::is_alphabetic);
    ["=", "≟", "≐", "≔", "←", "<-", "↦", "|->", "⇒", "/", "::"]
        .iter()
        .filter_map(|sign| text.rsplit_once(sign))
        .any(|(before, after)| is_an_operand(before) && is_an_operand(after))
}

/// The places at which a type could start, from left to right.
fn starts(text: &str) -> Vec<usize> {
    let mut starts: Vec<usize> = text.match_indices(['(', '[', '?']).map(|(at, _)| at).collect();
    for word in words(text) {
        // In Haskell the name of a rule would be read as a variable.
        if word.text.chars().count() <= 2 || !is_known(&word) {
            let quotes = word.span.of(text).len() - word.span.of(text).trim_start_matches('`').len();
            starts.push(word.span.start + quotes);
        }
    }
    starts.sort_unstable();
    starts
}

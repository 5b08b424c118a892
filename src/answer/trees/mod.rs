//! An answer that should be a derivation, in any of the usual notations.
//!
//! `source` first takes out the rows that name contexts. Then one *notation* finds where each line stands and what its
//! premises are, and `judgments` reads the lines. LaTeX and Typst come as plain text, but for the commands of trees.

mod bars;
mod brackets;
mod bussproofs;
mod contexts;
mod copl;
mod curryst;
mod ebproof;
mod judgments;
mod linking;
mod nested;
mod numbered;
mod outline;
mod source;
#[cfg(test)]
mod tests;

use self::source::Source;
use super::Part;
use super::judgments::has_turnstile;
use super::no_solution::NoSolution;
use crate::base::Span;
use crate::derivation::drawing::Drawing;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::syntax::Parse;

/// One way of writing trees.
struct Notation {
    recognises: fn(&str) -> bool,
    read: fn(&Source<'_>) -> Parse<Vec<Placed>>,
}

/// The first that recognises an answer reads it.
#[rustfmt::skip]
static NOTATIONS: &[&Notation] = &[
    &bussproofs::NOTATION,
    &ebproof::NOTATION,
    &nested::NOTATION,
    &curryst::NOTATION,
    &copl::NOTATION,
    &numbered::NOTATION,
    &bars::NOTATION,
    &outline::NOTATION,
];

/// Some text that has a place in a tree. It may yet turn out to be a side condition, or a remark.
struct Placed {
    span: Span,
    rule: Option<String>,
    /// Indices among all that the notation has placed.
    premises: Vec<usize>,
}

impl Placed {
    fn leaf(span: Span) -> Placed {
        Placed { span, rule: None, premises: Vec::new() }
    }
}

/// The trees in an answer about the `given` term.
pub fn read_drawing(answer: &str, given: &GivenTerm) -> Parse<Drawing> {
    let source = Source::new(answer);
    let placed = match NOTATIONS.iter().find(|notation| (notation.recognises)(&source.text)) {
        Some(notation) => (notation.read)(&source)?,
        None => Vec::new(),
    };
    linking::link(&source, placed, given)
}

/// What the first row says that starts with a word such as "untypable".
pub fn says_there_is_no_tree(answer: &str, language: &Language) -> Parse<Option<NoSolution>> {
    const MOST_ROWS_TRIED: usize = 200;
    let has_words =
        |row: &&str| row.trim_start_matches([' ', '-']).starts_with(char::is_alphabetic) || row.trim() == "⊥";
    for row in answer.lines().filter(|row| has_words(row) && !has_turnstile(row)).take(MOST_ROWS_TRIED) {
        let part = Part::whole(answer).narrowed(row.trim_start_matches([' ', '-'])).unwrapped();
        if let Some(no_solution) = NoSolution::read(part, language)? {
            return Ok(Some(no_solution));
        }
    }
    Ok(None)
}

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
use super::no_solution::{NoSolution, says_there_is_none};
use super::words::words;
use crate::base::Span;
use crate::base::text::strip_prefix_any_case;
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

/// The rows that are no lines of a tree, without their decoration.
fn remarks(answer: &str) -> impl Iterator<Item = &str> {
    const MOST_ROWS_TRIED: usize = 200;
    let rows = answer.lines().filter(|row| !has_turnstile(row)).map(|row| row.trim_matches([' ', '-', '*', '`']));
    rows.filter(|row| row.trim_start_matches('(').starts_with(char::is_alphabetic) || *row == "⊥").take(MOST_ROWS_TRIED)
}

/// What the first row says that starts with a word such as "untypable", perhaps after "Answer:" or "therefore".
pub fn says_there_is_no_tree(answer: &str, language: &Language) -> Parse<Option<NoSolution>> {
    const LEAD_INS: [&str; 7] = ["final answer:", "answer:", "therefore", "hence", "thus", "so ", "("];
    for row in remarks(answer) {
        let rest = LEAD_INS.iter().find_map(|lead_in| strip_prefix_any_case(row, lead_in)).unwrap_or(row);
        let part = Part::whole(answer).narrowed(rest.trim_start_matches([' ', ',', '*'])).unwrapped();
        if let Some(no_solution) = NoSolution::read(part, language)? {
            return Ok(Some(no_solution));
        }
    }
    Ok(None)
}

/// Whether some remark has such a word anywhere in it.
pub fn mentions_that_there_is_no_tree(answer: &str) -> bool {
    remarks(answer).any(|row| says_there_is_none(&words(row)))
}

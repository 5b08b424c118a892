//! Typst, as a reader of the compiled document would see it. It is parsed, evaluated to pieces, and laid out.
//!
//! Code that is not understood is never dropped: it makes the answer that holds it unreadable.

mod code;
pub mod evaluate;
mod formulas;
mod functions;
mod ink;
mod layout;
mod markup;
mod parser;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;
mod trees;

use self::evaluate::Evaluator;
use self::markup::Until;
use self::parser::Parser;
use self::syntax::{Piece, UNREADABLE};
use super::TextFormat;
use super::page::Page;
use crate::base::limits::{Limit, TYPST_BYTES};
use crate::intake::contents::ReadError;

pub static TYPST: TextFormat = TextFormat {
    extensions: &["typ"],
    read: |text| read(&text).map_err(|limit| ReadError::PastLimit { format: "Typst file", limit }),
};

fn read(source: &str) -> Result<Page, Limit> {
    TYPST_BYTES.check(source.len())?;
    let mut parser = Parser::new(source);
    let nodes = markup::markup(&mut parser, Until::Close)?;
    let mut evaluator = Evaluator::new(source);
    let mut pieces = evaluator.pieces(&nodes)?;
    if evaluator.start_again() {
        pieces = evaluator.pieces(&nodes)?;
    }
    if parser.is_cut_short {
        pieces.extend([UNREADABLE, Piece::Doubt("something in this Typst is never closed, so some may be misread")]);
    }
    Ok(layout::as_page(&pieces))
}

/// Reads what stood between dollars in other text.
pub fn read_formula(source: &str, evaluator: &mut Evaluator) -> Result<Page, Limit> {
    TYPST_BYTES.check(source.len())?;
    let mut parser = Parser::new(source);
    let mut pieces = evaluator.pieces(&formulas::maths(&mut parser, "")?)?;
    if parser.is_cut_short || parser.at < source.len() {
        pieces.push(UNREADABLE);
    }
    Ok(layout::as_page(&pieces))
}

/// Reads the one `#` expression that `source` starts with. Gives its length too, unless it never ends.
pub fn read_expression(source: &str, evaluator: &mut Evaluator) -> Result<Option<(Page, usize)>, Limit> {
    TYPST_BYTES.check(source.len())?;
    evaluator.allowance.spend(1)?;
    let mut parser = Parser::new(source);
    let node = code::embedded(&mut parser);
    // If it has no end, the same text will be read again.
    evaluator.allowance.spend(parser.at)?;
    let pieces = evaluator.pieces(&[node?])?;
    Ok(if parser.is_cut_short { None } else { Some((layout::as_page(&pieces), parser.at)) })
}

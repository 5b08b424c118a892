//! LaTeX, as a reader of the compiled document would see it.
//!
//! A command that is not known is never dropped: it makes the answer that holds it unreadable.

mod commands;
mod conditions;
mod counters;
mod environments;
mod ink;
mod inline;
mod input;
mod lists;
mod macros;
pub mod meanings;
pub mod reader;
mod symbols;
#[cfg(test)]
mod tests;
pub mod tokens;
mod trees;

use self::meanings::Definitions;
use self::reader::Reader;
use super::TextFormat;
use super::page::Page;
use crate::base::limits::Limit;
use crate::intake::contents::ReadError;

pub static LATEX: TextFormat = TextFormat {
    extensions: &["tex", "latex", "ltx"],
    read: |text| read(&text).map_err(|limit| ReadError::PastLimit { format: "LaTeX file", limit }),
};

pub fn read(source: &str) -> Result<Page, Limit> {
    let mut reader = Reader::new(source, Definitions::default());
    let page = reader.read_document(source)?;
    match reader.definitions.late_ones() {
        Some(definitions) => Reader::new(source, definitions).read_document(source),
        None => Ok(page),
    }
}

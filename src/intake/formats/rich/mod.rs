//! What the formats of word processors and of the web have in common: styled text, lists, tables and formulas.

pub mod element;
pub mod formula;
pub mod lists;
pub mod look;
pub mod mathml;
pub mod package;
pub mod symbols;
#[cfg(test)]
pub mod testing;
pub mod writer;
pub mod xml;

//! What every layer needs: spans, limits, safe text, file names, and TOML read with its positions.
//!
//! Nothing here knows what a type or a student is.

pub mod diagnostic;
pub mod encoding;
pub mod escapes;
pub mod files;
pub mod limits;
pub mod markup;
mod span;
pub mod text;
pub mod toml_table;
pub mod tree;
pub mod zipping;

pub use self::span::Span;

/// An identifier. Short ones are stored inline, so cloning is free.
pub type Name = smol_str::SmolStr;

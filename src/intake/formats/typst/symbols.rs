//! What Typst's own names stand for when they are not called.

use codex::{Def, ModifierSet};

use super::ink::named_colour;
use super::syntax::{Piece, UNREADABLE};

const MODULES: [&str; 4] = ["std.", "math.", "sym.", "curryst."];
const SPACES: [&str; 6] = ["thin", "med", "thick", "quad", "wide", "space"];
/// Names that are written as they are spelled.
const WORDS: [&str; 11] = ["true", "false", "id", "max", "min", "mod", "dim", "ker", "hom", "exp", "arg"];

pub fn without_module(mut path: &str) -> &str {
    for module in MODULES {
        path = path.strip_prefix(module).unwrap_or(path);
    }
    path
}

/// The character of a symbol, such as `arrow.r.long`.
pub fn symbol(path: &str) -> Option<&'static str> {
    // Older versions of Typst have these names.
    let path = match path {
        "angle.l" => "chevron.l",
        "angle.r" => "chevron.r",
        "sect" => "inter",
        _ => path,
    };
    let (name, modifiers) = path.split_once('.').unwrap_or((path, ""));
    let Def::Symbol(symbol) = codex::SYM.get(name)?.def else { return None };
    let (character, _deprecation) = symbol.get(ModifierSet::from_raw_dotted(modifiers))?;
    Some(character.trim_end_matches('\u{fe0e}'))
}

/// A name that another file defines may stand for anything. Only one like `Int` or `a1` is surely itself.
pub fn piece_for(path: &str) -> Piece {
    let is_like_a_type = path.starts_with(char::is_uppercase) && !path.contains('.');
    let is_like_a_variable = path.chars().skip(1).all(|c| c.is_ascii_digit()) && path.len() > 1;
    if SPACES.contains(&path) {
        Piece::Space
    } else if path == "none" {
        Piece::Text("".into())
    } else if path == "prime" {
        Piece::Text("'".into())
    } else if let Some(colour) = named_colour(path) {
        Piece::Colour(colour)
    } else if let Some(symbol) = symbol(path) {
        Piece::Text(symbol.into())
    } else if WORDS.contains(&path) || is_like_a_type || is_like_a_variable {
        Piece::Text(path.into())
    } else {
        UNREADABLE
    }
}

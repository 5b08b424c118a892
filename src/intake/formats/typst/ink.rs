//! The colours, sizes and shifts that may keep text from being seen.

use super::evaluate::Given;
use super::syntax::Piece;
use crate::intake::formats::visibility::{Colour, Ink, LEAST_SIZE, Pen, fraction, is_far, points};

const COLOURS: &str = "black gray silver white navy blue aqua teal purple fuchsia maroon red orange yellow olive \
    green lime";

pub fn named_colour(name: &str) -> Option<Colour> {
    if COLOURS.split(' ').any(|known| known == name) { Colour::parse(name) } else { None }
}

/// The colour that a call makes, if it makes one that can be worked out.
pub fn colour(function: &str, given: &[Given]) -> Option<Colour> {
    if let Some((name, method)) = function.split_once('.') {
        let base = named_colour(name).or_else(|| as_colour(&given.first()?.content))?;
        let share = fraction(word(&given.last()?.content)?)?;
        return match method {
            "lighten" => Some(Colour::WHITE.mixed(share, base)),
            "darken" => Some(Colour::BLACK.mixed(share, base)),
            "transparentize" => Some(Colour { opacity: base.opacity * (1.0 - share), ..base }),
            _ => None,
        };
    }
    if function != "rgb" && function != "luma" {
        return None;
    }
    let mut parts = Vec::new();
    for one in given {
        let text = word(&one.content)?;
        if function == "rgb" && given.len() == 1 {
            return Colour::parse(text);
        }
        parts.push(if text.ends_with('%') { fraction(text)? } else { fraction(text)? / 255.0 });
    }
    match parts[..] {
        [lightness] => Some(Colour::grey(lightness)),
        [red, green, blue] => Some(Colour { rgb: [red, green, blue], opacity: 1.0 }),
        [red, green, blue, opacity] => Some(Colour { rgb: [red, green, blue], opacity }),
        _ => None,
    }
}

/// What the settings of a function, without its body, do to the text in it.
pub fn of_settings(function: &str, settings: &[Given]) -> Ink {
    let mut ink = Ink::default();
    for Given { name, content } in settings {
        let (colour, text) = (as_colour(content), word(content).unwrap_or(""));
        match (function, name.as_deref()) {
            ("text", None | Some("fill")) if colour.is_some() => ink.pen = colour.map(Pen::Coloured),
            ("text", None | Some("fill" | "size")) => ink.is_doubted |= !ink.set_size(text),
            (_, Some("fill")) => ink.background = colour,
            ("scale", None | Some("x" | "y" | "factor")) => ink.scale = fraction(text),
            ("move" | "place" | "pad", _) | ("h", None) => ink.is_doubted |= is_far(text) && !text.ends_with('%'),
            (_, Some("width" | "height")) => ink.is_doubted |= points(text).is_some_and(|points| points < LEAST_SIZE),
            _ => {}
        }
    }
    ink
}

pub fn as_colour(content: &[Piece]) -> Option<Colour> {
    if let [Piece::Colour(colour)] = content { Some(*colour) } else { None }
}

fn word(content: &[Piece]) -> Option<&str> {
    if let [Piece::Text(text)] = content { Some(text) } else { None }
}

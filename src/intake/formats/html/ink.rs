//! The properties of CSS, and the attributes of HTML, that may keep text from being seen.

use crate::intake::formats::rich::element::Element;
use crate::intake::formats::visibility::{Colour, Ink, LEAST_SIZE, Pen, fraction, is_far, points};

pub fn built_in_ink(element: &Element) -> Ink {
    let colour = |names: [&str; 3]| names.iter().find_map(|name| Colour::parse(element.attribute(name)?));
    let is_closed = element.is_any_of(&["dialog", "details"]) && element.attribute("open").is_none();
    Ink {
        pen: colour(["color", "text", "mathcolor"]).map(Pen::Coloured),
        background: colour(["bgcolor", "background", "mathbackground"]),
        scale: if element.name == "small" { Some(0.83) } else { None },
        is_doubted: is_closed || element.attribute("popover").is_some(),
        ..Ink::default()
    }
}

/// `declarations` are in lower case.
pub fn declared_ink(declarations: &[(&str, &str)]) -> Ink {
    let mut ink = Ink::default();
    let is_cropped =
        declarations.iter().any(|(property, value)| property.starts_with("overflow") && *value != "visible");
    for (property, value) in declarations.iter().copied() {
        let mut words = value.split([' ', '/', '(', ')', ',']);
        match property {
            "color" | "-webkit-text-fill-color" => ink.pen = Colour::parse(value).map(Pen::Coloured).or(ink.pen),
            "background" | "background-color" => {
                ink.background = Colour::parse(value).or_else(|| words.find_map(named_or_hashed));
            }
            "font-size" => ink.is_doubted |= !ink.set_size(value) && value.starts_with("calc("),
            // A bare number before the size is a weight.
            "font" => _ = words.any(|word| (word == "0" || word.parse::<f32>().is_err()) && ink.set_size(word)),
            "opacity" => ink.opacity = fraction(value),
            "zoom" | "scale" => ink.is_doubted |= words.any(is_tiny_factor),
            "transform" if value.contains("scale") || value.contains("matrix") => {
                ink.is_doubted |= words.any(is_tiny_factor);
            }
            "left" | "right" | "top" | "bottom" | "inset" | "margin" | "margin-left" | "margin-top" | "text-indent"
            | "transform" | "translate" => ink.is_doubted |= words.any(is_far),
            "width" | "height" | "max-width" | "max-height" if is_cropped => {
                ink.is_doubted |= points(value).is_some_and(|points| points < LEAST_SIZE);
            }
            "clip" | "clip-path" | "filter" | "mask" => ink.is_doubted |= value.contains('('),
            "content-visibility" => ink.is_doubted |= value == "hidden",
            _ => {}
        }
    }
    ink
}

fn named_or_hashed(word: &str) -> Option<Colour> {
    if word.starts_with(|c: char| c.is_ascii_digit()) { None } else { Colour::parse(word) }
}

fn is_tiny_factor(word: &str) -> bool {
    fraction(word).is_some_and(|factor| factor.abs() < 0.25)
}

//! The colours, sizes and shifts that may keep text from being seen.

use super::reader::{Reader, Step};
use super::tokens::characters;
use crate::base::limits::Limit;
use crate::intake::formats::visibility::{Colour, Ink, LEAST_SIZE, MARK, Pen, fraction, is_far, points};

/// `\definecolor{name}{model}{numbers}`
pub fn define_colour(reader: &mut Reader<'_>) -> Step {
    let name = reader.input.word_argument();
    let model = reader.input.word_argument();
    let colour = colour_in_model(reader, &model)?;
    reader.colours.insert(name, colour);
    Ok(())
}

pub fn pen(reader: &mut Reader<'_>) -> Step {
    let colour = colour(reader)?;
    apply(reader, Ink { pen: colour.map(Pen::Coloured), is_doubted: colour.is_none(), ..Ink::default() })
}

pub fn background(reader: &mut Reader<'_>) -> Step {
    let colour = colour(reader)?;
    apply(reader, Ink { background: colour, is_doubted: colour.is_none(), ..Ink::default() })
}

/// How far the colour of a cell or a row reaches is not followed, so text may have it or not.
pub fn cell_colour(reader: &mut Reader<'_>) -> Step {
    if colour(reader)?.is_none_or(|colour| !Colour::BLACK.stands_out_on(colour)) {
        reader.out.write(MARK);
    }
    Ok(())
}

/// The background of the `shaded` environments.
pub fn shade(reader: &mut Reader<'_>) -> Step {
    let background = reader.colours.get("shadecolor").copied().flatten();
    apply(reader, Ink { background, ..Ink::default() })
}

pub fn font_size(reader: &mut Reader<'_>) -> Step {
    let size = length(reader)?.and_then(|length| points(&length));
    apply(reader, Ink { size, ..Ink::default() })
}

pub fn scale(reader: &mut Reader<'_>) -> Step {
    let scale = length(reader)?.and_then(|factor| fraction(&factor));
    apply(reader, Ink { scale, ..Ink::default() })
}

/// The width or the height that a box is fitted to.
pub fn extent(reader: &mut Reader<'_>) -> Step {
    let extent = length(reader)?.and_then(|length| points(&length));
    apply(reader, Ink { is_doubted: extent.is_some_and(|points| points < LEAST_SIZE), ..Ink::default() })
}

pub fn shift(reader: &mut Reader<'_>) -> Step {
    if length(reader)?.is_some_and(|length| is_far(&length)) {
        reader.out.write(MARK);
    }
    Ok(())
}

fn apply(reader: &mut Reader<'_>, ink: Ink) -> Step {
    reader.out.ink = ink.within(reader.out.ink);
    Ok(())
}

/// Nothing if it depends on one of LaTeX's own lengths.
fn length(reader: &mut Reader<'_>) -> Result<Option<String>, Limit> {
    let text = setting(reader)?;
    Ok(if text.contains(char::REPLACEMENT_CHARACTER) { None } else { Some(text) })
}

/// The next argument, with the student's macros expanded.
fn setting(reader: &mut Reader<'_>) -> Result<String, Limit> {
    let tokens = reader.input.argument();
    let ink = std::mem::take(&mut reader.out.ink);
    let text = reader.as_text(&tokens);
    reader.out.ink = ink;
    text
}

/// Reads `[model]{colour}`.
fn colour(reader: &mut Reader<'_>) -> Result<Option<Colour>, Limit> {
    let model = characters(&reader.input.optional_argument().unwrap_or_default());
    colour_in_model(reader, &model)
}

fn colour_in_model(reader: &mut Reader<'_>, model: &str) -> Result<Option<Colour>, Limit> {
    let text = setting(reader)?;
    let numbers: Vec<f32> = text.split([',', ' ']).filter_map(fraction).collect();
    let opaque = |rgb| Some(Colour { rgb, opacity: 1.0 });
    Ok(match (model, numbers.as_slice()) {
        ("" | "named", _) => mixture(reader, &text),
        ("HTML", _) => Colour::parse(&text),
        ("gray", &[lightness]) => Some(Colour::grey(lightness)),
        ("rgb", &[red, green, blue]) => opaque([red, green, blue]),
        ("RGB", &[red, green, blue]) => opaque([red, green, blue].map(|part| part / 255.0)),
        ("cmyk", &[cyan, magenta, yellow, black]) => {
            opaque([cyan, magenta, yellow].map(|part| (1.0 - part - black).max(0.0)))
        }
        _ => None,
    })
}

/// A colour such as `red`, `black!10` or `red!50!blue`.
fn mixture(reader: &Reader<'_>, text: &str) -> Option<Colour> {
    let mut parts = text.split('!').map(str::trim);
    let mut colour = named(reader, parts.next()?)?;
    while let Some(percentage) = parts.next() {
        colour = colour.mixed(fraction(percentage)? / 100.0, named(reader, parts.next().unwrap_or("white"))?);
    }
    Some(colour)
}

/// A name that only a package knows is taken for an ordinary colour, neither light nor dark.
fn named(reader: &Reader<'_>, name: &str) -> Option<Colour> {
    if let Some(own) = reader.colours.get(name) {
        return *own;
    }
    if !name.starts_with(char::is_alphabetic) {
        return None;
    }
    Colour::parse(name.trim_end_matches(|c: char| c.is_ascii_digit())).or(Some(Colour::grey(0.5)))
}

//! When text is too faint, too small or too far off to be seen, in any format.
//!
//! Such text is kept, with a [`MARK`] after it. That makes its answer unreadable, and always flags the student.

pub const MARK: &str = "\u{fffd}░";
/// In points.
pub const LEAST_SIZE: f32 = 3.0;
const USUAL_SIZE: f32 = 11.0;
/// What is moved by so many points may be off the page.
const FAR: f32 = 450.0;
/// In one of red, green and blue, between text and what is behind it.
const LEAST_DIFFERENCE: f32 = 0.15;

/// Each part is from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour {
    pub rgb: [f32; 3],
    pub opacity: f32,
}

/// What decides whether text can be seen. What is not set is taken from around it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ink {
    pub pen: Option<Pen>,
    pub background: Option<Colour>,
    /// A word processor's background, to which an automatic pen adapts. It lies under the other.
    pub shading: Option<Colour>,
    /// In points.
    pub size: Option<f32>,
    /// What the size is multiplied by.
    pub scale: Option<f32>,
    pub opacity: Option<f32>,
    /// Whether something else may hide the text, or its look could not be worked out.
    pub is_doubted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pen {
    Automatic,
    Coloured(Colour),
}

impl Colour {
    pub const BLACK: Colour = Colour::grey(0.0);
    pub const WHITE: Colour = Colour::grey(1.0);

    pub const fn grey(lightness: f32) -> Colour {
        Colour { rgb: [lightness; 3], opacity: 1.0 }
    }

    /// A name or a notation of CSS, or bare hexadecimal digits.
    pub fn parse(text: &str) -> Option<Colour> {
        const LONGEST: usize = 100;
        if text.len() > LONGEST || !text.is_ascii() {
            return None;
        }
        let [red, green, blue, opacity] = csscolorparser::parse(text).ok()?.clamp().to_array();
        Some(Colour { rgb: [red, green, blue], opacity })
    }

    /// So much of this colour, and the rest of the other.
    pub fn mixed(self, share: f32, other: Colour) -> Colour {
        let rgb = [0, 1, 2].map(|part| share * self.rgb[part] + (1.0 - share) * other.rgb[part]);
        Colour { rgb, ..other }
    }

    pub fn stands_out_on(self, background: Colour) -> bool {
        (0..3).any(|part| (self.rgb[part] - background.rgb[part]).abs() * self.opacity >= LEAST_DIFFERENCE)
    }

    fn over(self, under: Colour) -> Colour {
        self.mixed(self.opacity, under)
    }
}

impl Ink {
    pub fn doubted() -> Ink {
        Ink { is_doubted: true, ..Ink::default() }
    }

    pub fn within(self, outer: Ink) -> Ink {
        let product = |own: Option<f32>, outer: Option<f32>| Some(own.unwrap_or(1.0) * outer.unwrap_or(1.0));
        let under = outer.background.unwrap_or(Colour::WHITE);
        Ink {
            pen: self.pen.or(outer.pen),
            background: self.background.map(|own| own.over(under)).or(outer.background),
            shading: self.shading.or(outer.shading),
            size: self.size.or(outer.size),
            scale: if self.size.is_some() { self.scale } else { product(self.scale, outer.scale) },
            opacity: product(self.opacity, outer.opacity),
            is_doubted: self.is_doubted || outer.is_doubted,
        }
    }

    pub fn may_be_unseen(self) -> bool {
        let paper = self.shading.unwrap_or(Colour::WHITE);
        let mut colour = match self.pen {
            Some(Pen::Coloured(colour)) => colour,
            _ if paper.rgb.iter().all(|part| *part < 0.5) => Colour::WHITE,
            _ => Colour::BLACK,
        };
        colour.opacity *= self.opacity.unwrap_or(1.0);
        let is_legible = self.size.unwrap_or(USUAL_SIZE) * self.scale.unwrap_or(1.0).abs() >= LEAST_SIZE;
        self.is_doubted || !is_legible || !colour.stands_out_on(self.background.map_or(paper, |own| own.over(paper)))
    }

    /// The text, with the mark after it if it may not be seen.
    pub fn marked(self, text: &str) -> String {
        let words = text.trim_end();
        if words.is_empty() || !self.may_be_unseen() {
            return text.to_owned();
        }
        [words, MARK, &text[words.len()..]].concat()
    }

    /// Takes a size such as `2pt`, `0.1em` or `80%`. Gives whether it is one.
    pub fn set_size(&mut self, length: &str) -> bool {
        match number_and_unit(length) {
            Some((number, "%")) => (self.size, self.scale) = (None, Some(number / 100.0)),
            Some((number, "em")) => (self.size, self.scale) = (None, Some(number)),
            Some(_) => (self.size, self.scale) = (points(length), None),
            None => return false,
        }
        true
    }
}

/// A length, roughly. A unit that is not known is taken for a point.
pub fn points(length: &str) -> Option<f32> {
    let (number, unit) = number_and_unit(length)?;
    let points_in_unit = match unit {
        "in" => 72.0,
        "cm" => 28.35,
        "mm" => 2.835,
        "px" => 0.75,
        "em" | "rem" | "pc" | "fr" => USUAL_SIZE,
        "ex" | "ch" => USUAL_SIZE / 2.0,
        "%" | "vw" | "vh" => FAR / 100.0,
        _ => 1.0,
    };
    Some(number * points_in_unit)
}

pub fn is_far(length: &str) -> bool {
    points(length).is_some_and(|points| points.abs() >= FAR)
}

/// A number such as `0.5` or `50%`.
pub fn fraction(text: &str) -> Option<f32> {
    let (number, unit) = number_and_unit(text)?;
    Some(if unit == "%" { number / 100.0 } else { number })
}

fn number_and_unit(length: &str) -> Option<(f32, &str)> {
    let length = length.trim();
    let number = length.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
    Some((number.parse().ok()?, &length[number.len()..]))
}

//! What the glyphs of a PDF's fonts stand for, where the font itself says too little.

use hayro_interpret::font::Glyph;
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::kurbo::{BezPath, PathEl, Rect, Shape};
use rustc_hash::FxHashMap;

use crate::base::text::is_blank;
use crate::intake::formats::pdf::drawing::UNREADABLE;

/// The size of a font in its own units.
pub const EM: f64 = 1000.0;
/// No ligature stands for more bytes.
const MOST_TEXT: usize = 16;

/// A glyph in the units of its font, with heights counted upwards from the baseline.
#[derive(Clone)]
pub struct Letter {
    pub text: String,
    pub advance: f64,
    /// A space has none.
    pub ink: Option<Rect>,
    /// The height of the baseline of the text around it.
    pub baseline: f64,
}

/// The glyphs that have been met so far.
#[derive(Default)]
pub struct Glyphs(FxHashMap<(u128, u32), Letter>);

impl Glyphs {
    /// `is_in_text` says whether the glyph is drawn together with a small letter or a digit of its font.
    pub fn letter(&mut self, glyph: &Glyph<'_>, is_in_text: bool) -> Letter {
        match glyph {
            Glyph::Outline(outlined) => {
                let key = (outlined.identifier().cache_key(), glyph.char_code());
                let new_letter = || outlined_letter(glyph, &outlined.outline(), outlined.advance_width());
                self.0.entry(key).or_insert_with(new_letter).clone()
            }
            Glyph::Type3(drawn) => {
                let text = stated_text(glyph).or_else(|| bitmap_text(glyph.char_code(), is_in_text));
                letter_without_outline(text, drawn.advance_width())
            }
        }
    }
}

/// The lines and curves of a path, parted wherever the pen is lifted.
pub fn contours(path: &BezPath) -> Vec<BezPath> {
    let mut contours: Vec<BezPath> = Vec::new();
    for element in path.iter() {
        if matches!(element, PathEl::MoveTo(_)) {
            contours.push(BezPath::new());
        }
        if let Some(contour) = contours.last_mut() {
            contour.push(element);
        }
    }
    contours.retain(|contour| contour.elements().len() > 1);
    contours
}

fn stated_text(glyph: &Glyph<'_>) -> Option<String> {
    match glyph.as_unicode()? {
        BfString::Char(c) => Some(c.to_string()),
        BfString::String(text) if (1..=MOST_TEXT).contains(&text.len()) => Some(text),
        BfString::String(_) => None,
    }
}

/// TeX's bitmap fonts do not say what they hold, but those for text have the T1 encoding. Outside of text, a glyph
/// may be from a font of symbols, which has `ℕ` for `N` or a minus for `=`.
fn bitmap_text(code: u32, is_in_text: bool) -> Option<String> {
    let text = match char::from_u32(code)? {
        'A'..='Z' | '<'..='>' | '['..='_' | '~' if !is_in_text => return None,
        '\x15' => '–',
        '\x1b' => 'ﬀ',
        '\x1c' => 'ﬁ',
        '\x1d' => 'ﬂ',
        '\x1e' => 'ﬃ',
        c @ ('!'..='~' | 'À'..='Ö' | 'à'..='ö' | 'ù'..='ü') => c,
        _ => return None,
    };
    Some(text.to_string())
}

fn letter_without_outline(text: Option<String>, advance: Option<f32>) -> Letter {
    let advance = advance.map_or(0.0, f64::from);
    let text = text.unwrap_or(UNREADABLE.to_owned());
    let ink = if text.chars().all(is_blank) { None } else { Some(Rect::new(0.0, 0.0, advance, 0.6 * EM)) };
    Letter { text, advance, ink, baseline: 0.0 }
}

fn outlined_letter(glyph: &Glyph<'_>, outline: &BezPath, advance: Option<f32>) -> Letter {
    let stated = stated_text(glyph);
    let is_a_space = stated.as_ref().is_some_and(|text| text.chars().all(is_blank));
    if outline.segments().next().is_none() {
        // Any other glyph without ink is from a damaged font.
        return letter_without_outline(if is_a_space { stated } else { None }, advance);
    }
    let ink = outline.bounding_box();
    let advance = advance.map_or(ink.x1, f64::from);
    // TeX's large brackets hang from their baseline, and are centred a quarter of an em above that of the text.
    let is_hanging = ink.y1 < 0.1 * EM && ink.height() > EM;
    let baseline = if is_hanging { ink.center().y - 0.25 * EM } else { 0.0 };
    let text = match (stated, glyph.char_code()) {
        // The bar that TeX puts before an arrow to make `↦` has no width, and the code of a 7.
        (_, 0x37) if advance == 0.0 && ink.width() < 0.2 * EM => "↦".to_owned(),
        _ if is_a_space => UNREADABLE.to_owned(),
        (Some(text), _) if has_extra_holes(&text, outline) => double_struck(&text).to_owned(),
        (Some(text), _) => text,
        (None, code) if is_hanging => large_bracket(code).to_owned(),
        (None, _) => UNREADABLE.to_owned(),
    };
    Letter { text, advance, ink: Some(ink), baseline }
}

fn large_bracket(code: u32) -> &'static str {
    match code {
        0x00 | 0x10 | 0x12 | 0x20 => "(",
        0x01 | 0x11 | 0x13 | 0x21 => ")",
        0x02 | 0x68 | 0x14 | 0x22 => "[",
        0x03 | 0x69 | 0x15 | 0x23 => "]",
        0x08 | 0x6e | 0x1a | 0x28 => "{",
        0x09 | 0x6f | 0x1b | 0x29 => "}",
        _ => UNREADABLE,
    }
}

/// TeX's fonts give `ℕ` as `N`, which would turn a type into a variable. Only its outline tells them apart.
fn has_extra_holes(text: &str, outline: &BezPath) -> bool {
    let usual_holes = match text.parse() {
        Ok('B' | 'Q') => 2,
        Ok('A' | 'D' | 'O' | 'P' | 'R') => 1,
        Ok('C'..='Z') => 0,
        _ => return false,
    };
    // A hole is drawn the other way round.
    let direction = outline.area().signum();
    contours(outline).iter().filter(|contour| contour.area() * direction < 0.0).count() > usual_holes
}

fn double_struck(capital: &str) -> &'static str {
    match capital {
        "B" => "𝔹",
        "N" => "ℕ",
        "R" => "ℝ",
        "Z" => "ℤ",
        _ => UNREADABLE,
    }
}

#[test]
fn a_capital_with_a_hollow_stroke_is_double_struck() {
    let solid = BezPath::from_svg("M0 0 H9 V9 H0 Z").unwrap();
    let overlapping = BezPath::from_svg("M0 0 H9 V9 H0 Z M2 2 H4 V7 H2 Z").unwrap();
    let hollow = BezPath::from_svg("M0 0 H9 V9 H0 Z M2 2 V7 H4 V2 Z").unwrap();
    assert!(has_extra_holes("N", &hollow));
    assert!(!has_extra_holes("N", &solid) && !has_extra_holes("N", &overlapping) && !has_extra_holes("R", &hollow));
}

#[test]
fn a_bitmap_that_may_be_another_symbol_is_read_only_in_text() {
    for c in ['N', '='] {
        assert_eq!(bitmap_text(u32::from(c), true), Some(c.to_string()));
        assert_eq!(bitmap_text(u32::from(c), false), None);
    }
}

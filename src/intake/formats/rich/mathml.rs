//! The text of a formula in MathML, as web pages and OpenDocument files hold it.

use super::element::{Child, Element};
use super::formula::{self, BAR, LOW_LINE, WORD_END};
use crate::base::text::clip;
use crate::intake::formats::visibility::{Colour, Ink, Pen};

pub fn text(math: &Element) -> String {
    formula::finish(&piece(math))
}

/// Whether two single letters stand side by side, which may be one word or two.
pub fn has_letters_side_by_side(element: &Element) -> bool {
    let is_row = element.is_any_of(&["math", "mrow", "mstyle", "mtd"]);
    let mut is_after_letter = false;
    for inner in element.elements() {
        let text = inner.own_text();
        let is_letter = inner.name == "mi" && text.chars().count() == 1 && text.chars().all(char::is_alphabetic);
        if (is_row && is_after_letter && is_letter) || has_letters_side_by_side(inner) {
            return true;
        }
        is_after_letter = is_letter;
    }
    false
}

fn piece(element: &Element) -> String {
    let text = match element.name.as_str() {
        "mi" | "mn" | "mo" => token(element, element.own_text().trim_ascii()),
        "mtext" => token(element, &element.own_text()),
        "ms" => format!("\"{}\"", token(element, &element.own_text())),
        "mspace" => space(element).to_owned(),
        "mphantom" => " ".to_owned(),
        "annotation" | "annotation-xml" | "maligngroup" | "malignmark" | "none" => String::new(),
        "math" | "semantics" | "mrow" | "mstyle" | "mpadded" | "mtd" => row(element),
        "mtable" => pieces(element).join("\n"),
        "mtr" | "mlabeledtr" => pieces(element).join(" "),
        "mfenced" => fenced(element),
        "menclose" => enclosed(element),
        _ => arrangement(element),
    };
    let text = ink(element).marked(&text);
    if element.attribute("mathvariant") == Some("double-struck") { formula::double_struck(&text) } else { text }
}

fn ink(element: &Element) -> Ink {
    let colour = |name| element.attribute(name).and_then(Colour::parse);
    let mut ink =
        Ink { pen: colour("mathcolor").map(Pen::Coloured), background: colour("mathbackground"), ..Ink::default() };
    ink.set_size(element.attribute("mathsize").unwrap_or(""));
    ink
}

fn pieces(element: &Element) -> Vec<String> {
    element.elements().map(piece).collect()
}

fn row(element: &Element) -> String {
    let mut row = String::new();
    for child in &element.children {
        match child {
            Child::Element(inner) => row.push_str(&piece(inner)),
            Child::Text { text, .. } => row.push_str(text.trim_ascii()),
        }
    }
    row
}

/// Single letters run together, since that is how `int` comes from LaTeX. A longer name is a word by itself.
fn token(element: &Element, text: &str) -> String {
    let text = text.replace('\n', " ");
    if element.elements().next().is_some() {
        formula::unreadable(&text)
    } else if element.attribute("linebreak") == Some("newline") {
        format!("\n{text}")
    } else if text.chars().filter(|c| c.is_alphabetic()).count() > 1 {
        format!("{WORD_END}{text}{WORD_END}")
    } else {
        text
    }
}

fn space(element: &Element) -> &'static str {
    let width = element.attribute("width").unwrap_or("0");
    let is_none = width.starts_with(['-', 'n']) || width.trim_end_matches(char::is_alphabetic).parse() == Ok(0.0);
    if element.attribute("linebreak") == Some("newline") {
        "\n"
    } else if is_none {
        ""
    } else {
        " "
    }
}

/// An element whose children each have their own place. One that is not known is unreadable.
fn arrangement(element: &Element) -> String {
    match (element.name.as_str(), pieces(element).as_slice()) {
        ("msub", [base, below]) => formula::with_scripts(base, below, ""),
        ("msup", [base, above]) => formula::with_scripts(base, "", above),
        ("msubsup", [base, below, above]) => formula::with_scripts(base, below, above),
        ("mover", [base, above]) => formula::with_above(base, above),
        ("munder", [base, below]) => formula::with_below(base, below),
        ("munderover", [base, below, above]) => formula::with_above(&formula::with_below(base, below), above),
        ("mfrac", [above, below]) if element.attribute("linethickness").is_none() => formula::fraction(above, below),
        (_, pieces) => formula::unreadable(&pieces.join(" ")),
    }
}

fn fenced(element: &Element) -> String {
    let separators = element.attribute("separators").unwrap_or(",").trim();
    let open = element.attribute("open").unwrap_or("(");
    let close = element.attribute("close").unwrap_or(")");
    // Several different separators are cut short, and the sign for that makes the formula unreadable.
    format!("{open}{}{close}", pieces(element).join(&clip(separators, 1)))
}

fn enclosed(element: &Element) -> String {
    let contents = row(element);
    match element.attribute("notation") {
        Some("box" | "roundedbox" | "circle") => contents,
        Some("top") => formula::with_above(&contents, BAR),
        Some("bottom") => formula::with_below(&contents, LOW_LINE),
        // A stroke may take something back, or may negate it.
        _ => formula::unreadable(&contents),
    }
}

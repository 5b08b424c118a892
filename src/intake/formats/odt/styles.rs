//! The styles of paragraphs and spans. OpenDocument has no other way to say how text looks.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use crate::intake::formats::rich::look::{Look, Position};
use crate::intake::formats::rich::symbols::Font;
use crate::intake::formats::rich::xml::{attribute, descendant, name};
use crate::intake::formats::visibility::{Colour, Ink, Pen, fraction};

/// Styles may inherit from one another in a circle.
const MOST_ANCESTORS: usize = 16;
/// Names are looked up once for each paragraph, so a long one would make that slow.
const LONGEST_NAME: usize = 256;
const CODE_STYLES: [&str; 3] = ["Preformatted_20_Text", "HTML_20_Preformatted", "Source_20_Code"];

/// By family and name.
pub struct Styles<'a>(FxHashMap<(&'a str, &'a str), Style<'a>>);

#[derive(Clone, Copy, Default)]
pub struct Style<'a> {
    pub look: Look,
    pub is_code: bool,
    /// How its paragraphs are numbered in a list that does not say. It is empty if they never are.
    pub list_style: Option<&'a str>,
    parent: Option<&'a str>,
}

impl<'a> Styles<'a> {
    pub fn read(declarations: &[Node<'a, 'a>]) -> Styles<'a> {
        let mut styles = FxHashMap::default();
        for node in declarations.iter().copied().filter(|node| name(*node) == "style") {
            let (Some(family), Some(name)) = (attribute(node, "family"), attribute(node, "name")) else { continue };
            let mut style = Style {
                look: descendant(node, &["text-properties"]).map(look).unwrap_or_default(),
                is_code: CODE_STYLES.contains(&name),
                list_style: reference(node, "list-style-name"),
                parent: reference(node, "parent-style-name"),
            };
            let block = descendant(node, &["paragraph-properties"]).or(descendant(node, &["table-cell-properties"]));
            style.look.ink.shading = block.and_then(background);
            styles.insert((family, name), style);
        }
        Styles(styles)
    }

    /// The style of a paragraph or span, with all that it inherits.
    pub fn of(&self, node: Node<'a, 'a>) -> Style<'a> {
        let family = match name(node) {
            "p" | "h" => "paragraph",
            "table-cell" => "table-cell",
            _ => "text",
        };
        let mut style = Style { parent: reference(node, "style-name"), ..Style::default() };
        for _ in 0..MOST_ANCESTORS {
            let Some(inherited) = style.parent.and_then(|parent| self.0.get(&(family, parent))) else { break };
            style = Style {
                look: style.look.within(inherited.look),
                is_code: style.is_code || inherited.is_code,
                list_style: style.list_style.or(inherited.list_style),
                parent: inherited.parent,
            };
        }
        style
    }
}

/// The name of a style, as an attribute gives it.
pub fn reference<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    attribute(node, name).filter(|style| style.len() <= LONGEST_NAME)
}

fn look(properties: Node<'_, '_>) -> Look {
    let has_line = |name| attribute(properties, name).map(|style| style != "none");
    let font = attribute(properties, "font-name").or(attribute(properties, "font-family"));
    Look {
        is_struck_out: has_line("text-line-through-style"),
        is_hidden: attribute(properties, "display").map(|display| display == "none"),
        is_overlined: has_line("text-overline-style"),
        position: attribute(properties, "text-position").map(position),
        font: font.map(|font| Font::named(font.trim_matches('\''))),
        ink: ink(properties),
    }
}

fn ink(properties: Node<'_, '_>) -> Ink {
    let mut ink = Ink { background: background(properties), ..Ink::default() };
    ink.pen = attribute(properties, "color").and_then(Colour::parse).map(Pen::Coloured);
    if attribute(properties, "use-window-font-color") == Some("true") {
        ink.pen = Some(Pen::Automatic);
    }
    ink.opacity = attribute(properties, "opacity").and_then(fraction).filter(|_| ink.pen != Some(Pen::Automatic));
    ink.set_size(attribute(properties, "font-size").unwrap_or(""));
    ink.is_doubted = attribute(properties, "text-scale").and_then(fraction).is_some_and(|width| width < 0.25);
    ink
}

fn background(properties: Node<'_, '_>) -> Option<Colour> {
    Colour::parse(attribute(properties, "background-color")?).filter(|colour| colour.opacity > 0.0)
}

/// A position is a word or a percentage, and then perhaps a size.
fn position(value: &str) -> Position {
    let height = value.split(['%', ' ']).next().unwrap_or("");
    if height == "sub" || height.starts_with('-') {
        Position::Lowered
    } else if height.parse() == Ok(0.0) {
        Position::OnTheLine
    } else {
        Position::Raised
    }
}

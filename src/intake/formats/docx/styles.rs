//! The properties of paragraphs and of runs of text, whether they are their own or come from a named style.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use crate::intake::formats::rich::look::{Look, Position};
use crate::intake::formats::rich::symbols::Font;
use crate::intake::formats::rich::xml::{MOST_SEARCHED, attribute, children_named, descendant, name, setting};
use crate::intake::formats::visibility::{Colour, Ink, Pen, fraction};

/// Styles may be based on one another in a circle.
const MOST_ANCESTORS: usize = 16;
/// Ids are looked up once for each paragraph, so a long one would make that slow.
const LONGEST_ID: usize = 256;

pub struct Styles<'a> {
    named: FxHashMap<&'a str, Style<'a>>,
    /// That of text whose styles do not say.
    pub usual_ink: Ink,
}

#[derive(Clone, Copy, Default)]
pub struct Style<'a> {
    pub id: Option<&'a str>,
    pub look: Look,
    pub role: Option<Role>,
    /// The id of the list whose items have this style.
    pub list: Option<&'a str>,
    pub depth: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Heading,
    Code,
    TableOfContents,
}

impl<'a> Styles<'a> {
    pub fn read(root: Node<'a, 'a>) -> Styles<'a> {
        let mut declared = FxHashMap::default();
        for node in children_named(root, "style") {
            let Some(id) = attribute(node, "styleId") else { continue };
            let role = role_of_style(setting(node, &["name"]).unwrap_or(id));
            let style = Style { id: Some(id), role, look: own_look(node), ..list_properties(node) };
            declared.insert(id, (style, setting(node, &["basedOn"]).filter(|id| id.len() <= LONGEST_ID)));
        }
        let mut styles = FxHashMap::default();
        for (id, (own_style, own_parent)) in &declared {
            let (mut style, mut parent) = (*own_style, *own_parent);
            for _ in 0..MOST_ANCESTORS {
                let Some((inherited, next_parent)) = parent.and_then(|id| declared.get(id)) else { break };
                style = style.within(*inherited);
                parent = *next_parent;
            }
            styles.insert(*id, style);
        }
        let defaults = descendant(root, &["docDefaults", "rPrDefault"]).map(own_look).unwrap_or_default();
        let is_default = |node: &Node<'_, '_>| {
            attribute(*node, "default").is_some() && attribute(*node, "type") == Some("paragraph")
        };
        let normal = children_named(root, "style").find(is_default).map(own_look).unwrap_or_default();
        Styles { named: styles, usual_ink: normal.ink.within(defaults.ink) }
    }

    pub fn of_paragraph(&self, paragraph: Node<'a, 'a>) -> Style<'a> {
        let id = setting(paragraph, &["pPr", "pStyle"]).unwrap_or("");
        let named =
            self.named.get(id).copied().unwrap_or_else(|| Style { role: role_of_style(id), ..Style::default() });
        Style { look: own_look(paragraph), ..list_properties(paragraph) }.within(named)
    }

    /// The look of a run, or of anything else that has the properties of one, in a paragraph that has `outer`.
    pub fn look_of_run(&self, run: Node<'_, '_>, outer: Look) -> Look {
        let id = run_properties(run).find(|property| name(*property) == "rStyle");
        let named = id.and_then(|id| self.named.get(attribute(id, "val")?));
        own_look(run).within(named.map(|style| style.look).unwrap_or_default()).within(outer)
    }
}

impl<'a> Style<'a> {
    fn within(self, outer: Style<'a>) -> Style<'a> {
        Style {
            id: self.id.or(outer.id),
            look: self.look.within(outer.look),
            role: self.role.or(outer.role),
            list: self.list.or(outer.list),
            depth: self.depth.or(outer.depth),
        }
    }
}

/// The ids of Word's own styles are translated, but their names are not.
fn role_of_style(name: &str) -> Option<Role> {
    match name.to_ascii_lowercase().replace(' ', "").trim_end_matches(|c: char| c.is_ascii_digit()) {
        "heading" => Some(Role::Heading),
        "sourcecode" | "htmlpreformatted" | "preformattedtext" => Some(Role::Code),
        "toc" => Some(Role::TableOfContents),
        _ => None,
    }
}

fn list_properties<'a>(node: Node<'a, 'a>) -> Style<'a> {
    Style {
        list: setting(node, &["pPr", "numPr", "numId"]).filter(|id| id.len() <= LONGEST_ID),
        depth: setting(node, &["pPr", "numPr", "ilvl"]).and_then(|depth| depth.parse().ok()),
        ..Style::default()
    }
}

/// In an equation a run has two sets of properties, the first of which is for mathematics.
fn run_properties<'a>(run: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    let sets = run.children().take(MOST_SEARCHED).filter(|child| name(*child) == "rPr");
    sets.flat_map(|set| set.children())
}

fn own_look(run: Node<'_, '_>) -> Look {
    let mut look = Look::default();
    for property in run_properties(run) {
        match name(property) {
            "strike" | "dstrike" => look.is_struck_out = Some(is_on(property) || look.is_struck_out == Some(true)),
            "vanish" => look.is_hidden = Some(is_on(property)),
            "rFonts" => look.font = attribute(property, "ascii").or(attribute(property, "hAnsi")).map(Font::named),
            "color" => look.ink.pen = Some(pen(property)),
            "highlight" => look.ink.background = attribute(property, "val").and_then(Colour::parse),
            "shd" => look.ink.shading = shading(property),
            "sz" => look.ink.size = attribute(property, "val").and_then(size),
            "w" => look.ink.is_doubted |= number(property).is_some_and(|percentage| percentage < 25.0),
            "spacing" => look.ink.is_doubted |= number(property).is_some_and(|twentieths| twentieths < -60.0),
            "textFill" => look.ink.is_doubted = true,
            "vertAlign" => {
                look.position = match attribute(property, "val") {
                    Some("superscript") => Some(Position::Raised),
                    Some("subscript") => Some(Position::Lowered),
                    _ => Some(Position::OnTheLine),
                }
            }
            _ => {}
        }
    }
    look.ink.shading = look.ink.shading.or(descendant(run, &["pPr", "shd"]).and_then(shading));
    look
}

fn number(property: Node<'_, '_>) -> Option<f32> {
    attribute(property, "val")?.trim_end_matches('%').parse().ok()
}

/// Without a unit it is in half points.
fn size(value: &str) -> Option<f32> {
    if value.ends_with("pt") { fraction(value) } else { Some(fraction(value)? / 2.0) }
}

fn pen(colour: Node<'_, '_>) -> Pen {
    let is_as_the_paper = matches!(attribute(colour, "themeColor"), Some("background1" | "light1"));
    if is_as_the_paper && attribute(colour, "themeShade").is_none() {
        return Pen::Coloured(Colour::WHITE);
    }
    attribute(colour, "val").and_then(Colour::parse).map_or(Pen::Automatic, Pen::Coloured)
}

pub fn shading(property: Node<'_, '_>) -> Option<Colour> {
    let is_solid = attribute(property, "val") == Some("solid");
    Colour::parse(attribute(property, if is_solid { "color" } else { "fill" })?)
}

/// Whether the switch that `path` leads to is on, if it is there.
pub fn switch(node: Node<'_, '_>, path: &[&str]) -> Option<bool> {
    descendant(node, path).map(is_on)
}

fn is_on(switch: Node<'_, '_>) -> bool {
    !matches!(attribute(switch, "val"), Some("0" | "false" | "off"))
}

//! The properties of paragraphs and of runs of text, whether they are their own or come from a named style.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use crate::intake::formats::rich::look::{Look, Position};
use crate::intake::formats::rich::symbols::Font;
use crate::intake::formats::rich::xml::{MOST_SEARCHED, attribute, children_named, descendant, name, setting};

/// Styles may be based on one another in a circle.
const MOST_ANCESTORS: usize = 16;
/// Ids are looked up once for each paragraph, so a long one would make that slow.
const LONGEST_ID: usize = 256;

pub struct Styles<'a>(FxHashMap<&'a str, Style<'a>>);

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
        Styles(styles)
    }

    pub fn of_paragraph(&self, paragraph: Node<'a, 'a>) -> Style<'a> {
        let id = setting(paragraph, &["pPr", "pStyle"]).unwrap_or("");
        let named = self.0.get(id).copied().unwrap_or_else(|| Style { role: role_of_style(id), ..Style::default() });
        list_properties(paragraph).within(named)
    }

    /// The look of a run, or of anything else that has the properties of one, in a paragraph that has `outer`.
    pub fn look_of_run(&self, run: Node<'_, '_>, outer: Look) -> Look {
        let id = run_properties(run).find(|property| name(*property) == "rStyle");
        let named = id.and_then(|id| self.0.get(attribute(id, "val")?));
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
    look
}

/// Whether the switch that `path` leads to is on, if it is there.
pub fn switch(node: Node<'_, '_>, path: &[&str]) -> Option<bool> {
    descendant(node, path).map(is_on)
}

fn is_on(switch: Node<'_, '_>) -> bool {
    !matches!(attribute(switch, "val"), Some("0" | "false" | "off"))
}

//! The numbers that Word shows before the items of its lists, which are not in the document's text.

use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;

use super::xml::{attribute, children_named, setting};
use crate::intake::formats::page::{NumberStyle, Page, item_number};

const LEVELS: usize = 9;
/// A list has few children besides its levels.
const MOST_CHILDREN_SEARCHED: usize = 32;

#[derive(Default)]
pub struct Numbering {
    formats: FxHashMap<LevelId, LevelFormat>,
    /// For each list, how many items each level has had.
    counts: FxHashMap<String, [usize; LEVELS]>,
}

#[derive(PartialEq, Eq, Hash)]
struct LevelId {
    list: String,
    level: String,
}

#[derive(Clone, Copy)]
struct LevelFormat {
    /// Bullets have none.
    style: Option<NumberStyle>,
    first_number: usize,
}

const DEFAULT_FORMAT: LevelFormat = LevelFormat { style: Some(NumberStyle::Decimal), first_number: 1 };

impl Numbering {
    /// Reads `numbering.xml`, in which each list names a definition of its levels.
    pub fn read(document: &Document<'_>) -> Numbering {
        let root = document.root_element();
        let mut definitions = FxHashMap::default();
        for definition in children_named(root, "abstractNum") {
            definitions.insert(attribute(definition, "abstractNumId"), definition);
        }
        let mut numbering = Numbering::default();
        for list in children_named(root, "num") {
            let Some(definition) = definitions.get(&setting(list, &["abstractNumId"])) else { continue };
            let list_id = attribute(list, "numId").unwrap_or("");
            for level_definition in definition.children().take(MOST_CHILDREN_SEARCHED) {
                let Some(level) = attribute(level_definition, "ilvl") else { continue };
                let id = LevelId { list: list_id.to_owned(), level: level.to_owned() };
                numbering.formats.insert(id, level_format(list, level, level_definition));
            }
        }
        numbering
    }

    /// Counts one more item at this level of a list, and writes its number if it has one.
    pub fn start_item(&mut self, list: &str, level: &str, page: &mut Page) {
        let id = LevelId { list: list.to_owned(), level: level.to_owned() };
        let format = self.formats.get(&id).copied().unwrap_or(DEFAULT_FORMAT);
        let depth = level.parse().unwrap_or(0).min(LEVELS - 1);
        let counts = self.counts.entry(id.list).or_default();
        counts[depth + 1..].fill(0);
        counts[depth] += 1;
        if let Some(style) = format.style {
            page.start_item(style, format.first_number + counts[depth] - 1);
        }
    }
}

fn level_format(list: Node<'_, '_>, level: &str, definition: Node<'_, '_>) -> LevelFormat {
    let own_level = list.children().take(MOST_CHILDREN_SEARCHED).find(|node| attribute(*node, "ilvl") == Some(level));
    let restart = own_level.and_then(|node| setting(node, &["startOverride"]));
    let start = restart.or(setting(definition, &["start"]));
    LevelFormat {
        style: number_style(setting(definition, &["numFmt"]).unwrap_or("decimal")),
        first_number: start.and_then(item_number).unwrap_or(1),
    }
}

fn number_style(name: &str) -> Option<NumberStyle> {
    if name == "bullet" || name == "none" {
        None
    } else if name.ends_with("Letter") {
        Some(NumberStyle::Letter)
    } else if name.ends_with("Roman") {
        Some(NumberStyle::Roman)
    } else {
        Some(NumberStyle::Decimal)
    }
}

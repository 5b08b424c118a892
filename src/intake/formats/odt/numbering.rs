//! The numbers of OpenDocument's lists and headings. A list starts afresh unless it says which one it continues.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use crate::intake::formats::page::{NumberStyle, item_number};
use crate::intake::formats::rich::lists::{Counters, LEVELS, Label, Level, Levels, Marker};
use crate::intake::formats::rich::xml::{attribute, name};

pub struct Numbering<'a> {
    list_styles: FxHashMap<&'a str, Levels>,
    heading_levels: Levels,
    heading_counters: Counters,
    /// One for each list, which those that continue it share.
    counters: Vec<Counters>,
    counters_by_id: FxHashMap<&'a str, usize>,
    latest_counters_by_style: FxHashMap<Option<&'a str>, usize>,
}

/// A list that is being read.
#[derive(Clone, Copy)]
pub struct List<'a> {
    pub style: Option<&'a str>,
    depth: usize,
    counters_index: usize,
}

impl<'a> Numbering<'a> {
    pub fn read(declarations: &[Node<'a, 'a>]) -> Numbering<'a> {
        let mut list_styles = FxHashMap::default();
        let mut heading_levels = std::array::from_fn(unnumbered_level);
        for node in declarations.iter().copied() {
            if name(node) == "list-style" {
                list_styles.insert(attribute(node, "name").unwrap_or(""), read_levels(node));
            } else if name(node) == "outline-style" {
                heading_levels = read_levels(node);
            }
        }
        Numbering {
            list_styles,
            heading_levels,
            heading_counters: Counters::default(),
            counters: Vec::new(),
            counters_by_id: FxHashMap::default(),
            latest_counters_by_style: FxHashMap::default(),
        }
    }

    pub fn start_list(&mut self, node: Node<'a, 'a>, style: Option<&'a str>, outer: Option<List<'a>>) -> List<'a> {
        if let Some(outer) = outer {
            return List { style: style.or(outer.style), depth: (outer.depth + 1).min(LEVELS - 1), ..outer };
        }
        let continued = match attribute(node, "continue-list") {
            Some(id) => self.counters_by_id.get(id),
            None if attribute(node, "continue-numbering") == Some("true") => self.latest_counters_by_style.get(&style),
            None => None,
        };
        let counters_index = continued.copied().unwrap_or(self.counters.len());
        if counters_index == self.counters.len() {
            self.counters.push(Counters::default());
        }
        // The list that is continued may be among the tracked deletions, and so never be read.
        for id in [attribute(node, "id"), attribute(node, "continue-list")].into_iter().flatten() {
            self.counters_by_id.insert(id, counters_index);
        }
        self.latest_counters_by_style.insert(style, counters_index);
        List { style, depth: 0, counters_index }
    }

    /// Whether an item has been counted at the depth of this list.
    pub fn has_begun(&self, list: List<'a>) -> bool {
        self.counters[list.counters_index].has_counted(list.depth)
    }

    /// Counts an item, and gives its label if it has one.
    pub fn next_item(&mut self, list: List<'a>, item: Node<'_, '_>) -> Option<Label> {
        let levels = self.list_styles.get(list.style?)?;
        let counters = &mut self.counters[list.counters_index];
        counters.count_item(levels, list.depth, own_number(item));
        counters.label(levels, list.depth)
    }

    /// Counts a heading that is in no list, and gives its label if it has one.
    pub fn next_heading(&mut self, heading: Node<'_, '_>) -> Option<Label> {
        if attribute(heading, "is-list-header") == Some("true") {
            return None;
        }
        let depth = depth_of(heading, "outline-level").unwrap_or(0);
        self.heading_counters.count_item(&self.heading_levels, depth, own_number(heading));
        self.heading_counters.label(&self.heading_levels, depth)
    }
}

fn read_levels(style: Node<'_, '_>) -> Levels {
    let mut levels: Levels = std::array::from_fn(unnumbered_level);
    for node in style.children() {
        let Some(depth) = depth_of(node, "level") else { continue };
        let level = &mut levels[depth];
        level.marker = match attribute(node, "num-format") {
            None | Some("") => Marker::NoNumber,
            Some("1") => Marker::Number(NumberStyle::Decimal),
            Some("a" | "A") => Marker::Number(NumberStyle::Letter),
            Some("i" | "I") => Marker::Number(NumberStyle::Roman),
            Some(_) => Marker::OtherNumber,
        };
        level.first_number = own_number(node).unwrap_or(1);
        level.shows_only_digits = attribute(node, "is-legal") == Some("true");
        level.set_template(&template(node, depth));
    }
    levels
}

fn template(level: Node<'_, '_>, depth: usize) -> String {
    // LibreOffice adds a template of its own, such as `%1%.%2%)`, for labels that the standard cannot describe.
    if let Some(own_template) = attribute(level, "num-list-format") {
        let mut template = String::new();
        for (index, piece) in own_template.split('%').enumerate() {
            if index % 2 == 1 {
                template.push('%');
            }
            template.push_str(piece);
        }
        return template;
    }
    let outer_levels_shown = depth_of(level, "display-levels").unwrap_or(0).min(depth);
    let numbers: Vec<String> = (depth - outer_levels_shown..=depth).map(|shown| format!("%{}", shown + 1)).collect();
    let prefix = attribute(level, "num-prefix").unwrap_or("");
    let suffix = attribute(level, "num-suffix").unwrap_or("");
    format!("{prefix}{}{suffix}", numbers.join("."))
}

fn unnumbered_level(depth: usize) -> Level {
    let mut level = Level::decimal(depth);
    level.marker = Marker::NoNumber;
    level
}

fn own_number(node: Node<'_, '_>) -> Option<usize> {
    item_number(attribute(node, "start-value")?)
}

/// Levels are counted from 1, and depths from 0.
fn depth_of(node: Node<'_, '_>, name: &str) -> Option<usize> {
    item_number(attribute(node, name)?)?.checked_sub(1).filter(|depth| *depth < LEVELS)
}

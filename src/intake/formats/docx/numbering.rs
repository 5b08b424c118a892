//! Word's lists. Each (`num`) names a definition of its levels (`abstractNum`), and may override some of them.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::styles::{Style, switch};
use crate::intake::formats::page::{NumberStyle, item_number};
use crate::intake::formats::rich::lists::{Counters, LEVELS, Label, Level, Levels, Marker};
use crate::intake::formats::rich::xml::{attribute, children_named, descendant, setting};

pub struct Numbering<'a> {
    lists: FxHashMap<&'a str, List<'a>>,
    /// One for each definition, since all of its lists count on together.
    counters: Vec<Counters>,
}

#[derive(Clone)]
struct List<'a> {
    levels: Levels,
    /// For each depth, the paragraph style whose paragraphs have that depth.
    styles: [Option<&'a str>; LEVELS],
    /// For each depth, the number at which the list's first item there starts again.
    restarts: [Option<usize>; LEVELS],
    counters_index: usize,
}

impl<'a> Numbering<'a> {
    pub fn read(root: Node<'a, 'a>) -> Numbering<'a> {
        let mut numbering = Numbering { lists: FxHashMap::default(), counters: Vec::new() };
        let definitions = numbering.read_definitions(root);
        for node in children_named(root, "num") {
            let Some(definition) = definitions.get(&setting(node, &["abstractNumId"])) else { continue };
            let mut list = definition.clone();
            for changes in children_named(node, "lvlOverride") {
                let Some(depth) = depth_of(changes) else { continue };
                if let Some(level) = descendant(changes, &["lvl"]) {
                    list.read_level(depth, level);
                }
                if let Some(number) = setting(changes, &["startOverride"]).and_then(item_number) {
                    list.restarts[depth] = Some(number);
                    list.levels[depth].first_number = number;
                }
            }
            numbering.lists.insert(attribute(node, "numId").unwrap_or(""), list);
        }
        numbering
    }

    fn read_definitions(&mut self, root: Node<'a, 'a>) -> FxHashMap<Option<&'a str>, List<'a>> {
        let mut definitions = FxHashMap::default();
        let mut list_styles = FxHashMap::default();
        for node in children_named(root, "abstractNum") {
            let mut definition = List::with_new_counters(&mut self.counters);
            for level in children_named(node, "lvl") {
                if let Some(depth) = depth_of(level) {
                    definition.read_level(depth, level);
                }
            }
            if let Some(style) = setting(node, &["styleLink"]) {
                list_styles.insert(style, definition.clone());
            }
            definitions.insert(attribute(node, "abstractNumId"), definition);
        }
        // A definition may only name a list style, whose levels another one gives.
        for node in children_named(root, "abstractNum") {
            if let Some(definition) = setting(node, &["numStyleLink"]).and_then(|style| list_styles.get(style)) {
                definitions.insert(attribute(node, "abstractNumId"), definition.clone());
            }
        }
        definitions
    }

    /// Counts a paragraph if it is an item of a list, and gives its label if it has one.
    pub fn next_label(&mut self, paragraph: Style<'a>) -> Option<Label> {
        // List 0 stands for no list.
        let id = paragraph.list.filter(|id| *id != "0")?;
        let list = self.lists.entry(id).or_insert_with(|| List::with_new_counters(&mut self.counters));
        let depth_of_style = list.styles.iter().position(|style| style.is_some() && *style == paragraph.id);
        let depth = paragraph.depth.or(depth_of_style).unwrap_or(0).min(LEVELS - 1);
        let counters = &mut self.counters[list.counters_index];
        counters.count_item(&list.levels, depth, list.restarts[depth].take());
        counters.label(&list.levels, depth)
    }
}

impl<'a> List<'a> {
    fn with_new_counters(counters: &mut Vec<Counters>) -> List<'a> {
        counters.push(Counters::default());
        List {
            levels: std::array::from_fn(Level::decimal),
            styles: [None; LEVELS],
            restarts: [None; LEVELS],
            counters_index: counters.len() - 1,
        }
    }

    fn read_level(&mut self, depth: usize, node: Node<'a, 'a>) {
        let level = &mut self.levels[depth];
        if let Some(format) = setting(node, &["numFmt"]) {
            level.marker = marker(format);
        } else if descendant(node, &["AlternateContent"]).is_some() {
            level.marker = Marker::OtherNumber;
        }
        if let Some(template) = setting(node, &["lvlText"]) {
            level.set_template(template);
        }
        level.first_number = setting(node, &["start"]).and_then(item_number).unwrap_or(level.first_number);
        level.restarted_above = setting(node, &["lvlRestart"]).and_then(item_number).unwrap_or(depth);
        level.shows_only_digits = switch(node, &["isLgl"]) == Some(true);
        self.styles[depth] = setting(node, &["pStyle"]);
    }
}

fn depth_of(node: Node<'_, '_>) -> Option<usize> {
    attribute(node, "ilvl")?.parse().ok().filter(|depth| *depth < LEVELS)
}

fn marker(format: &str) -> Marker {
    match format {
        "bullet" | "none" => Marker::NoNumber,
        "lowerLetter" | "upperLetter" => Marker::Number(NumberStyle::Letter),
        "lowerRoman" | "upperRoman" => Marker::Number(NumberStyle::Roman),
        _ if format.starts_with("decimal") => Marker::Number(NumberStyle::Decimal),
        _ => Marker::OtherNumber,
    }
}

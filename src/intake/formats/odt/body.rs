//! The paragraphs, lists, tables and frames of an OpenDocument text file.

use roxmltree::Node;

use super::NAME;
use super::deletions::Deletions;
use super::numbering::{List, Numbering};
use super::styles::{Styles, reference};
use crate::intake::formats::page::{Page, item_number};
use crate::intake::formats::rich::element::Element;
use crate::intake::formats::rich::look::Look;
use crate::intake::formats::rich::mathml;
use crate::intake::formats::rich::package::Package;
use crate::intake::formats::rich::writer::Writer;
use crate::intake::formats::rich::xml::{self, attribute, children_named, descendant, name};
use crate::intake::formats::visibility::Colour;

const MOST_SPACES: usize = 200;

/// Deleted text is kept in `tracked-changes`, and `number` is a copy of a label that may be out of date.
const NOT_SHOWN: [&str; 5] = ["tracked-changes", "table-of-content", "number", "forms", "script"];

struct Reader<'a, 'p, 'z> {
    writer: Writer,
    package: &'p mut Package<'z>,
    styles: Styles<'a>,
    numbering: Numbering<'a>,
    /// The innermost list around what is being read.
    list: Option<List<'a>>,
    /// The text boxes that are anchored in the current paragraph.
    text_boxes: Vec<Node<'a, 'a>>,
    deletions: Deletions<'a>,
    /// They are at the start of a paragraph and after another space. More spaces are written as an element.
    are_spaces_ignored: bool,
    /// That of the cell that is being read.
    shading: Option<Colour>,
}

pub fn read<'a>(root: Node<'a, 'a>, package: &mut Package<'_>, styles: Styles<'a>, numbering: Numbering<'a>) -> Page {
    let mut reader = Reader {
        writer: Writer::default(),
        package,
        styles,
        numbering,
        list: None,
        text_boxes: Vec::new(),
        deletions: Deletions::read(root),
        are_spaces_ignored: true,
        shading: None,
    };
    for body in children_named(root, "body") {
        reader.blocks(body);
    }
    reader.writer.finish()
}

impl<'a> Reader<'a, '_, '_> {
    fn blocks(&mut self, parent: Node<'a, 'a>) {
        for node in parent.children().filter(Node::is_element) {
            match name(node) {
                hidden if NOT_SHOWN.contains(&hidden) => {}
                "annotation" => self.writer.mark_as_guessed(),
                "change-start" | "change-end" => self.deletions.pass(node),
                "section" if is_hidden(node) => {}
                "p" | "h" => self.paragraph(node),
                "list" => self.list(node),
                "table-row" => self.table_row(node),
                "numbered-paragraph" => {
                    self.writer.mark_as_guessed();
                    self.blocks(node);
                }
                _ if is_drawing(node) => {
                    self.drawing(node);
                    self.writer.end_line();
                    self.write_text_boxes();
                }
                _ => self.blocks(node),
            }
        }
    }

    /// Reads a cell or a text box, whose lists have nothing to do with any around it.
    fn blocks_apart(&mut self, parent: Node<'a, 'a>) {
        let outer = self.list.take();
        self.blocks(parent);
        self.list = outer;
    }

    fn paragraph(&mut self, node: Node<'a, 'a>) {
        if self.is_hidden_paragraph(node) {
            return;
        }
        let mut style = self.styles.of(node);
        style.look.ink.shading = style.look.ink.shading.or(self.shading);
        let is_heading = name(node) == "h";
        let is_in_outline = is_heading && self.list.is_none() && style.list_style != Some("");
        let label = if is_in_outline { self.numbering.next_heading(node) } else { None };
        self.writer.set_code(style.is_code && label.is_none());
        if let Some(label) = label {
            self.writer.start_item(&label);
        } else if is_heading {
            self.writer.start_heading();
        }
        self.are_spaces_ignored = true;
        self.inline_children(node, style.look);
        if self.deletions.is_inside_one() {
            // The paragraph's end is deleted too, so later items may have other numbers than they are given here.
            self.writer.mark_as_guessed();
        }
        self.writer.break_line();
        self.write_text_boxes();
    }

    fn is_hidden_paragraph(&self, node: Node<'a, 'a>) -> bool {
        let is_hidden_by_style = self.styles.of(node).look.is_hidden == Some(true)
            && children_named(node, "span").all(|span| self.styles.of(span).look.is_hidden != Some(false));
        is_hidden_by_style || children_named(node, "hidden-paragraph").any(is_hidden)
    }

    fn inline_children(&mut self, parent: Node<'a, 'a>, outer: Look) {
        for node in parent.children() {
            let look = if self.deletions.is_inside_one() { Look { is_hidden: Some(true), ..outer } } else { outer };
            if matches!(name(node), "s" | "tab" | "line-break") || is_drawing(node) {
                self.are_spaces_ignored = false;
            }
            match name(node) {
                _ if node.is_text() => self.text(node.text().unwrap_or(""), look),
                hidden if NOT_SHOWN.contains(&hidden) => {}
                // A comment in the margin may be where the answer is.
                "annotation" => self.writer.mark_as_guessed(),
                "change-start" | "change-end" => self.deletions.pass(node),
                "span" => self.inline_children(node, self.styles.of(node).look.within(outer)),
                "line-break" if look.is_hidden != Some(true) => self.writer.break_line(),
                "hidden-text" if is_hidden(node) => {}
                "s" if look.counts() => {
                    let count = attribute(node, "c").and_then(item_number).unwrap_or(1);
                    self.writer.write(&" ".repeat(count.min(MOST_SPACES)));
                }
                "tab" if look.counts() => self.writer.write("\t"),
                // A note may take the answer back, or add another.
                "note" | "ruby-text" if look.counts() => self.writer.add_unreadable(),
                _ if is_drawing(node) && look.counts() => self.drawing(node),
                _ => self.inline_children(node, outer),
            }
        }
    }

    fn text(&mut self, text: &str, look: Look) {
        let mut shown = String::new();
        for c in text.chars() {
            if !c.is_ascii_whitespace() {
                shown.push(c);
            } else if !self.are_spaces_ignored {
                shown.push(' ');
            }
            self.are_spaces_ignored = c.is_ascii_whitespace();
        }
        self.writer.write(&look.plain_text(&shown));
    }

    fn list(&mut self, node: Node<'a, 'a>) {
        let outer = self.list;
        let list = self.numbering.start_list(node, reference(node, "style-name"), outer);
        self.list = Some(list);
        // A list that goes on at an inner level, or has only inner levels, is wrapped in an item that is not shown.
        let may_be_wrapped = self.numbering.has_begun(list) || children_named(node, "list-item").nth(1).is_none();
        for (index, item) in node.children().filter(Node::is_element).enumerate() {
            let is_wrapper = index == 0 && may_be_wrapped && starts_with_a_list(item);
            if name(item) == "list-item" && !is_wrapper {
                self.list_item(item, list);
            } else {
                self.blocks(item);
            }
        }
        self.list = outer;
    }

    fn list_item(&mut self, item: Node<'a, 'a>, mut list: List<'a>) {
        let first = first_block(item).filter(|first| matches!(name(*first), "p" | "h"));
        let style_of_paragraph = first.and_then(|paragraph| self.styles.of(paragraph).list_style);
        list.style = reference(item, "style-override").or(list.style).or(style_of_paragraph);
        let label = self.numbering.next_item(list, item);
        if let Some(label) = label.filter(|_| !first.is_some_and(|first| self.is_hidden_paragraph(first))) {
            self.writer.set_code(false);
            self.writer.start_item(&label);
        }
        self.blocks(item);
    }

    fn table_row(&mut self, row: Node<'a, 'a>) {
        for (index, cell) in row.children().filter(|cell| name(*cell).ends_with("table-cell")).enumerate() {
            self.writer.start_cell(index == 0);
            if name(cell) == "table-cell" {
                let outer = self.shading;
                self.shading = self.styles.of(cell).look.ink.shading.or(outer);
                self.blocks_apart(cell);
                self.shading = outer;
            }
            self.writer.end_cell();
        }
        self.writer.end_line();
    }

    fn drawing(&mut self, node: Node<'a, 'a>) {
        if name(node) == "a" {
            return self.inline_children(node, Look::default());
        }
        let Some(object) = descendant(node, &["object"]).or(descendant(node, &["object-ole"])) else {
            self.writer.add_picture();
            self.text_boxes.extend(descendant(node, &["text-box"]).or(descendant(node, &["p"]).map(|_| node)));
            return;
        };
        // A formula that floats may be shown beside another answer than the one that it is anchored in.
        if attribute(node, "anchor-type") != Some("as-char") && attribute(node, "y").is_some() {
            self.writer.mark_as_guessed();
        }
        let Some(math) = self.formula(object) else { return self.writer.add_closed_object() };
        // LibreOffice does not keep the space that was typed in `m a`.
        if mathml::has_letters_side_by_side(&math) {
            self.writer.mark_as_guessed();
        }
        self.writer.write(&mathml::text(&math));
    }

    /// The MathML of an embedded object, if it is a formula that can be read.
    fn formula(&mut self, object: Node<'_, '_>) -> Option<Element> {
        if let Some(math) = descendant(object, &["math"]) {
            return Some(Element::from_xml(math));
        }
        let folder = attribute(object, "href")?.trim_start_matches("./").trim_end_matches('/');
        let content = self.package.read_part(&format!("{folder}/content.xml")).ok()??;
        let content = xml::parse(&content, NAME).ok()?;
        let math = Some(content.root_element()).filter(|root| name(*root) == "math")?;
        Some(Element::from_xml(math))
    }

    fn write_text_boxes(&mut self) {
        for text_box in std::mem::take(&mut self.text_boxes) {
            self.writer.mark_as_guessed();
            self.blocks_apart(text_box);
        }
    }
}

fn first_block<'a>(item: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
    item.children().find(|child| matches!(name(*child), "p" | "h" | "list"))
}

fn starts_with_a_list(item: Node<'_, '_>) -> bool {
    first_block(item).is_some_and(|first| name(first) == "list")
}

fn is_hidden(node: Node<'_, '_>) -> bool {
    attribute(node, "display") == Some("none") || attribute(node, "is-hidden") == Some("true")
}

fn is_drawing(node: Node<'_, '_>) -> bool {
    node.tag_name().namespace().is_some_and(|uri| uri.ends_with(":drawing:1.0") || uri.ends_with(":dr3d:1.0"))
}

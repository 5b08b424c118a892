//! The paragraphs, lists, tables and code of a page.

use super::formulas::{Formula, formula_of};
use super::styles::{Style, StyleSheet};
use super::tree::BLOCKS;
use crate::intake::formats::page::{NumberStyle, Page, item_label, item_number};
use crate::intake::formats::rich::element::{Child, Element};
use crate::intake::formats::rich::lists::{Label, Marker};
use crate::intake::formats::rich::writer::Writer;

const NOT_SHOWN: [&str; 7] = ["title", "script", "style", "template", "noscript", "annotation", "rp"];
const PICTURES: [&str; 8] = ["img", "svg", "canvas", "object", "embed", "iframe", "video", "audio"];

struct Reader<'a> {
    writer: Writer,
    style_sheet: StyleSheet,
    /// A heading that the platform has added.
    skipped: Option<&'a Element>,
    /// The elements that are being read, from the outermost.
    path: Vec<&'a Element>,
    list: List,
    row_has_a_cell: bool,
}

#[derive(Clone, Copy, Default)]
struct List {
    next_number: usize,
    is_reversed: bool,
}

pub fn read(root: &Element, skipped: Option<&Element>, keeps_line_ends: bool) -> Page {
    let mut style_sheet = StyleSheet::default();
    style_sheet.add_all_in(root);
    let mut writer = Writer::default();
    if style_sheet.has_unfollowed_rules {
        writer.mark_as_guessed();
    }
    let mut reader =
        Reader { writer, style_sheet, skipped, path: Vec::new(), list: List::default(), row_has_a_cell: false };
    reader.children(root, Style { keeps_line_ends: Some(keeps_line_ends), ..Style::default() });
    reader.writer.finish()
}

impl<'a> Reader<'a> {
    fn children(&mut self, parent: &'a Element, style: Style) {
        for (index, child) in parent.children.iter().enumerate() {
            match child {
                Child::Text { text, line } => self.text(text, *line, style),
                Child::Element(element) => {
                    let mut following = parent.children[index + 1..].iter().filter(|child| !is_blank(child));
                    self.path.push(element);
                    self.element(element, following.next().and_then(Child::as_element), style);
                    self.path.pop();
                }
            }
        }
    }

    fn text(&mut self, text: &str, first_line: u32, style: Style) {
        for (line, piece) in (first_line..).zip(text.split_inclusive('\n')) {
            self.writer.file_line = Some(line);
            if style.keeps_line_ends != Some(true) {
                self.writer.write_flowing(piece, style.look);
                continue;
            }
            self.writer.write(&style.look.plain_text(piece.trim_end_matches(['\r', '\n'])));
            if piece.ends_with('\n') {
                self.writer.break_line();
            }
        }
    }

    fn element(&mut self, element: &'a Element, next: Option<&Element>, outer: Style) {
        let style = self.style_sheet.style_of(&self.path, outer);
        let is_skipped = self.skipped.is_some_and(|skipped| std::ptr::eq(skipped, element));
        if style.look.is_hidden == Some(true) || is_skipped || is_apart_from_the_text(element) {
            return;
        }
        self.writer.file_line = Some(element.line);
        if let Some(formula) = formula_of(element, next) {
            return self.formula(formula, style);
        }
        match element.name.as_str() {
            name if NOT_SHOWN.contains(&name) => {}
            name if PICTURES.contains(&name) => self.writer.add_picture(),
            "input" if element.attribute("type") == Some("hidden") => {}
            "input" | "select" | "rt" => self.writer.add_unreadable(),
            "br" => self.writer.break_line(),
            "ol" | "ul" | "menu" => self.list(element, style),
            "li" => self.list_item(element, style),
            "tr" => self.table_row(element, style),
            "td" | "th" => self.table_cell(element, style),
            "pre" => self.code_block(element, style),
            "code" if self.writer.is_before_any_text() && is_block_of_code(element, outer) => {
                self.code_block(element, Style { keeps_line_ends: Some(true), ..style });
            }
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
                self.writer.start_heading();
                self.children(element, style);
                self.writer.end_line();
            }
            name if BLOCKS.contains(&name) => {
                self.writer.end_block();
                self.children(element, style);
                self.writer.end_block();
            }
            _ => self.children(element, style),
        }
    }

    fn formula(&mut self, formula: Formula, style: Style) {
        match formula {
            _ if !style.look.counts() => {}
            Formula::Copy => {}
            Formula::Text(text) => self.writer.write(&style.look.ink.marked(&text)),
            Formula::OnlyDrawn => self.writer.add_closed_object(),
        }
    }

    fn list(&mut self, element: &'a Element, style: Style) {
        let is_reversed = element.attribute("reversed").is_some();
        let usual_start = if is_reversed { element.elements().filter(|item| item.name == "li").count() } else { 1 };
        let next_number = element.attribute("start").and_then(item_number).unwrap_or(usual_start);
        let outer = std::mem::replace(&mut self.list, List { next_number, is_reversed });
        self.writer.end_block();
        self.children(element, style);
        self.writer.end_block();
        self.list = outer;
    }

    fn list_item(&mut self, element: &'a Element, style: Style) {
        let number = element.attribute("value").and_then(item_number).unwrap_or(self.list.next_number);
        self.list.next_number = if self.list.is_reversed { number.saturating_sub(1) } else { number + 1 };
        let label = |style, is_guessed| Label { text: format!("{}.", item_label(style, number)), is_guessed };
        match style.marker {
            Some(Marker::Number(style)) => self.writer.start_item(&label(style, false)),
            Some(Marker::OtherNumber) => self.writer.start_item(&label(NumberStyle::Decimal, true)),
            Some(Marker::NoNumber) | None => self.writer.end_block(),
        }
        self.children(element, style);
        self.writer.end_line();
    }

    fn table_row(&mut self, element: &'a Element, style: Style) {
        self.row_has_a_cell = false;
        self.children(element, style);
        self.row_has_a_cell = false;
        self.writer.end_line();
    }

    fn table_cell(&mut self, element: &'a Element, style: Style) {
        self.writer.start_cell(!self.row_has_a_cell);
        self.children(element, style);
        self.writer.end_cell();
        self.row_has_a_cell = true;
    }

    fn code_block(&mut self, element: &'a Element, style: Style) {
        self.writer.end_block();
        self.writer.set_code(true);
        self.children(element, style);
        self.writer.set_code(false);
        self.writer.end_block();
    }
}

/// Whether it is code of several lines that is not in a `<pre>`.
fn is_block_of_code(code: &Element, outer: Style) -> bool {
    let has_lines = code.own_text().trim().contains('\n') || code.elements().any(|inner| inner.name == "br");
    has_lines && outer.keeps_line_ends != Some(true)
}

/// The numbers in a table of contents or a list of footnotes are not those of answers. A footnote's mark stays.
fn is_apart_from_the_text(element: &Element) -> bool {
    matches!(element.attribute("role"), Some("doc-toc" | "doc-endnotes")) || element.has_class("footnotes")
}

fn is_blank(child: &Child) -> bool {
    matches!(child, Child::Text { text, .. } if text.trim().is_empty())
}

//! The text of a Word document as it is shown: with its automatic numbers, symbols and equations, and without what
//! has been deleted or struck out.

mod numbering;
mod xml;

use roxmltree::Node;

use self::numbering::Numbering;
use self::xml::{MOST_SEARCHED, attribute, children_named, descendant, setting};
use super::archive::Archive;
use super::page::Page;
use crate::base::encoding::decode;
use crate::base::limits::FILE_BYTES;
use crate::base::text::clip;
use crate::intake::contents::{ReadError, SizeLimit};

pub const BODY: &str = "word/document.xml";
const NUMBERING: &str = "word/numbering.xml";

struct Writer {
    page: Page,
    numbering: Numbering,
}

pub fn read(archive: &Archive) -> Result<Page, ReadError> {
    let body = read_member(archive, BODY)?.unwrap_or_default();
    let numbering = match read_member(archive, NUMBERING)? {
        Some(text) => Numbering::read(&xml::parse(&text)?),
        None => Numbering::default(),
    };
    let mut writer = Writer { page: Page::default(), numbering };
    writer.node(xml::parse(&body)?.root());
    Ok(writer.page)
}

fn read_member(archive: &Archive, path: &str) -> Result<Option<String>, ReadError> {
    let Some(index) = archive.index_of(path) else { return Ok(None) };
    let bytes = archive.read(index, SizeLimit::for_any(FILE_BYTES))?;
    Ok(Some(decode(bytes).text))
}

impl Writer {
    fn node(&mut self, node: Node<'_, '_>) {
        match node.tag_name().name() {
            "del" | "moveFrom" | "pPr" | "rPr" | "Fallback" | "instrText" => {}
            "r" if is_struck_out_or_hidden(node) => {}
            "t" => self.text(node),
            "sym" => self.page.text.push(inserted_symbol(node)),
            "tab" => self.page.text.push('\t'),
            "br" | "cr" => self.page.text.push('\n'),
            "noBreakHyphen" => self.page.text.push('-'),
            "drawing" | "pict" | "object" => self.page.add_picture(),
            "p" => self.paragraph(node),
            "tr" => self.table_row(node),
            // In an equation, brackets, fractions and superscripts are structure and not text.
            "d" => self.brackets(node),
            "f" => self.children(node, "/"),
            "sup" => self.superscript(node),
            _ => self.children(node, ""),
        }
    }

    fn children(&mut self, node: Node<'_, '_>, separator: &str) {
        let shown = node.children().filter(|child| child.is_element() && !child.tag_name().name().ends_with("Pr"));
        for (index, child) in shown.enumerate() {
            if index > 0 {
                self.page.text.push_str(separator);
            }
            self.node(child);
        }
    }

    fn text(&mut self, node: Node<'_, '_>) {
        let Some(run) = node.parent() else { return };
        if setting(run, &["rPr", "vertAlign"]) == Some("superscript") {
            self.page.text.push('^');
        }
        let text = node.text().unwrap_or("");
        let font = descendant(run, &["rPr", "rFonts"]).and_then(|fonts| attribute(fonts, "ascii"));
        if font == Some("Symbol") {
            self.page.text.extend(text.chars().map(|c| in_symbol_font(c.into())));
        } else {
            self.page.text.push_str(text);
        }
    }

    fn paragraph(&mut self, node: Node<'_, '_>) {
        // List 0 stands for no list.
        let list = setting(node, &["pPr", "numPr", "numId"]).unwrap_or("0");
        if list != "0" {
            let level = setting(node, &["pPr", "numPr", "ilvl"]).unwrap_or("0");
            self.numbering.start_item(list, level, &mut self.page);
        } else if setting(node, &["pPr", "pStyle"]).is_some_and(|style| style.starts_with("Heading")) {
            self.page.start_heading();
        }
        self.children(node, "");
        self.page.text.push('\n');
    }

    fn table_row(&mut self, node: Node<'_, '_>) {
        for (index, cell) in children_named(node, "tc").enumerate() {
            if index > 0 {
                self.page.text.truncate(self.page.text.trim_end_matches('\n').len());
                self.page.text.push('\t');
            }
            self.children(cell, "");
        }
    }

    fn brackets(&mut self, node: Node<'_, '_>) {
        let separator = setting(node, &["dPr", "sepChr"]).unwrap_or("|");
        self.page.text.push_str(setting(node, &["dPr", "begChr"]).unwrap_or("("));
        self.children(node, &clip(separator, 1));
        self.page.text.push_str(setting(node, &["dPr", "endChr"]).unwrap_or(")"));
    }

    fn superscript(&mut self, node: Node<'_, '_>) {
        let mut texts = node.descendants().take(MOST_SEARCHED).filter_map(|inner| inner.text());
        let is_only_primes = texts.all(|text| text == "'" || text == "′");
        if !is_only_primes {
            self.page.text.push('^');
        }
        self.children(node, "");
    }
}

fn is_struck_out_or_hidden(run: Node<'_, '_>) -> bool {
    ["strike", "dstrike", "vanish"].iter().any(|property| is_switched_on(run, property))
}

fn is_switched_on(run: Node<'_, '_>, property: &str) -> bool {
    let Some(switch) = descendant(run, &["rPr", property]) else { return false };
    !matches!(attribute(switch, "val"), Some("0" | "false"))
}

/// What a character from Insert Symbol shows.
fn inserted_symbol(node: Node<'_, '_>) -> char {
    let code = attribute(node, "char").and_then(|code| u32::from_str_radix(code, 16).ok()).unwrap_or(0);
    if attribute(node, "font") == Some("Symbol") {
        return in_symbol_font(code);
    }
    match code & 0xff {
        // These are the arrows of Wingdings, which Word puts in place of `-->` and `==>`.
        0xe0 | 0xe8 => '→',
        _ => char::REPLACEMENT_CHARACTER,
    }
}

/// What a character of the Symbol font shows.
fn in_symbol_font(code: u32) -> char {
    const GREEK: &str = "αβχδεφγηιϕκλμνοπθρστυϖωξψζ";
    match code & 0xff {
        letter @ 0x61..=0x7a => GREEK.chars().nth(letter as usize - 0x61).unwrap_or(char::REPLACEMENT_CHARACTER),
        0xae => '→',
        0xac => '←',
        0xb4 => '×',
        0x22 => '∀',
        0xc6 => '∅',
        plain @ (0x20..=0x3f | 0x5b | 0x5d | 0x7b..=0x7d) => char::from(plain as u8),
        _ => char::REPLACEMENT_CHARACTER,
    }
}

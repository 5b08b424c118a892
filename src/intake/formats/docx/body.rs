//! The paragraphs and tables of a Word document.

use roxmltree::Node;

use super::equations;
use super::numbering::Numbering;
use super::styles::{Role, Styles, shading};
use crate::base::limits::MARKUP_DEPTH;
use crate::intake::formats::page::Page;
use crate::intake::formats::rich::formula::UNREADABLE;
use crate::intake::formats::rich::look::Look;
use crate::intake::formats::rich::symbols::Font;
use crate::intake::formats::rich::writer::Writer;
use crate::intake::formats::rich::xml::{attribute, children_named, descendant, name};
use crate::intake::formats::visibility::{Colour, Ink};

/// Fields that show nothing, or may be empty. Any other without a stored result is drawn by Word itself.
const SILENT_FIELDS: [&str; 8] = ["XE", "TC", "TA", "RD", "SET", "ADDIN", "TOC", "FORMTEXT"];

struct Reader<'a> {
    writer: Writer,
    styles: &'a Styles<'a>,
    numbering: Numbering<'a>,
    /// Paragraphs whose end has been deleted, so that they are the start of the next one.
    unfinished_paragraphs: Vec<Node<'a, 'a>>,
    /// The text boxes that are anchored in the current paragraph.
    text_boxes: Vec<Node<'a, 'a>>,
    open_fields: Vec<Field<'a>>,
    /// How many pieces of text, symbols and pictures there have been.
    pieces_seen: usize,
    row_has_a_cell: bool,
    /// That of the page or the cell that is being read.
    ink: Ink,
    /// What is put off is read inside a later paragraph, so this may come to more than the depth of the XML.
    depth: usize,
}

struct Field<'a> {
    /// The first word of its instruction.
    kind: Option<&'a str>,
    pieces_before: usize,
}

pub fn read<'a>(root: Node<'a, 'a>, styles: &'a Styles<'a>, numbering: Numbering<'a>) -> Page {
    let mut reader = Reader {
        writer: Writer::default(),
        styles,
        numbering,
        unfinished_paragraphs: Vec::new(),
        text_boxes: Vec::new(),
        open_fields: Vec::new(),
        pieces_seen: 0,
        row_has_a_cell: false,
        depth: 0,
        ink: Ink { shading: page_colour(root), ..styles.usual_ink },
    };
    reader.blocks(root);
    reader.writer.finish()
}

impl<'a> Reader<'a> {
    fn node(&mut self, node: Node<'a, 'a>, look: Look) {
        match name(node) {
            "del" | "moveFrom" | "Fallback" | "background" => {}
            "p" if self.has_lost_its_end(node) => self.unfinished_paragraphs.push(node),
            "p" => self.paragraph(node),
            "tr" => self.table_row(node),
            "tc" => self.table_cell(node),
            "r" => self.run(node, look),
            "oMath" | "oMathPara" => self.write(&equations::text(node, self.styles, look)),
            "t" => self.write(&look.plain_text(node.text().unwrap_or("")).replace('\n', " ")),
            "fldChar" | "fldSimple" | "instrText" => self.part_of_field(node, look),
            "drawing" | "pict" | "contentPart" => self.drawing(node),
            "object" => {
                self.pieces_seen += 1;
                self.writer.add_closed_object();
            }
            "altChunk" | "subDoc" => {
                self.writer.add_closed_object();
                self.writer.end_line();
            }
            // A note may take the answer back, or add another.
            "footnoteReference" | "endnoteReference" | "rt" => self.writer.add_unreadable(),
            // A comment in the margin may be where the answer is.
            "commentReference" => self.writer.mark_as_guessed(),
            properties if properties.ends_with("Pr") => {}
            _ => match character_of(node) {
                Some(character) => self.write(&character.to_string()),
                None => self.children(node, look),
            },
        }
    }

    fn children(&mut self, node: Node<'a, 'a>, look: Look) {
        if MARKUP_DEPTH.check(self.depth).is_err() {
            return self.writer.add_unreadable();
        }
        self.depth += 1;
        for child in node.children().filter(Node::is_element) {
            self.node(child, look);
        }
        self.depth -= 1;
    }

    /// Reads the document, a cell or a text box, none of whose paragraphs can join one outside it.
    fn blocks(&mut self, node: Node<'a, 'a>) {
        self.children(node, Look::default());
        self.write_unfinished_paragraphs();
    }

    fn write(&mut self, text: &str) {
        self.pieces_seen += 1;
        self.writer.write(text);
    }

    fn has_lost_its_end(&self, paragraph: Node<'a, 'a>) -> bool {
        let Some(properties) = descendant(paragraph, &["pPr"]) else { return false };
        if descendant(properties, &["rPr", "del"]).or(descendant(properties, &["rPr", "moveFrom"])).is_some() {
            return true;
        }
        let look = self.styles.of_paragraph(paragraph).look;
        let is_hidden = |node| self.styles.look_of_run(node, look).is_hidden == Some(true);
        is_hidden(properties) && children_named(paragraph, "r").all(is_hidden)
    }

    fn paragraph(&mut self, node: Node<'a, 'a>) {
        let style = self.styles.of_paragraph(node);
        if style.role == Some(Role::TableOfContents) {
            return;
        }
        let label = self.numbering.next_label(style);
        self.writer.set_code(style.role == Some(Role::Code) && label.is_none());
        if let Some(label) = label {
            self.writer.start_item(&label);
        } else if style.role == Some(Role::Heading) {
            self.writer.start_heading();
        }
        self.write_unfinished_paragraphs();
        self.children(node, self.on_the_page(style.look));
        self.writer.break_line();
        for text_box in std::mem::take(&mut self.text_boxes) {
            // It may be shown anywhere on the page, beside another answer than the one that it is anchored in.
            self.writer.mark_as_guessed();
            self.blocks(text_box);
        }
    }

    fn write_unfinished_paragraphs(&mut self) {
        for paragraph in std::mem::take(&mut self.unfinished_paragraphs) {
            self.children(paragraph, self.on_the_page(self.styles.of_paragraph(paragraph).look));
        }
    }

    fn on_the_page(&self, look: Look) -> Look {
        Look { ink: look.ink.within(self.ink), ..look }
    }

    fn run(&mut self, node: Node<'a, 'a>, outer: Look) {
        let look = self.styles.look_of_run(node, outer);
        if look.counts() {
            return self.children(node, look);
        }
        self.pieces_seen += 1;
        let is_line_still_broken = look.is_hidden != Some(true) && children_named(node, "br").next().is_some();
        if is_line_still_broken {
            self.writer.break_line();
        }
    }

    fn table_row(&mut self, node: Node<'a, 'a>) {
        if descendant(node, &["trPr", "del"]).is_some() {
            return;
        }
        self.write_unfinished_paragraphs();
        self.row_has_a_cell = false;
        self.children(node, Look::default());
        self.writer.end_line();
    }

    fn table_cell(&mut self, node: Node<'a, 'a>) {
        if descendant(node, &["tcPr", "cellDel"]).is_some() {
            return;
        }
        self.writer.start_cell(!self.row_has_a_cell);
        let outer = self.ink;
        self.ink.shading = descendant(node, &["tcPr", "shd"]).and_then(shading).or(outer.shading);
        self.blocks(node);
        self.ink = outer;
        self.writer.end_cell();
        self.row_has_a_cell = true;
    }

    fn drawing(&mut self, node: Node<'a, 'a>) {
        self.pieces_seen += 1;
        self.writer.add_picture();
        self.collect_text_boxes(node);
    }

    fn collect_text_boxes(&mut self, node: Node<'a, 'a>) {
        for child in node.children() {
            match name(child) {
                "txbxContent" => self.text_boxes.push(child),
                "Fallback" => {}
                _ => self.collect_text_boxes(child),
            }
        }
    }

    fn part_of_field(&mut self, node: Node<'a, 'a>, look: Look) {
        let first_word = |instruction: Option<&'a str>| instruction?.split_whitespace().next();
        let pieces_before = self.pieces_seen;
        match (name(node), attribute(node, "fldCharType")) {
            ("fldSimple", _) => {
                self.children(node, look);
                self.end_field(&Field { kind: first_word(attribute(node, "instr")), pieces_before });
            }
            ("instrText", _) => {
                if let Some(field) = self.open_fields.last_mut() {
                    field.kind = field.kind.or(first_word(node.text()));
                }
            }
            (_, Some("begin")) => self.open_fields.push(Field { kind: None, pieces_before }),
            (_, Some("end")) => {
                if let Some(field) = self.open_fields.pop() {
                    self.end_field(&field);
                }
            }
            _ => {}
        }
    }

    fn end_field(&mut self, field: &Field<'_>) {
        let is_silent = SILENT_FIELDS.iter().any(|kind| kind.eq_ignore_ascii_case(field.kind.unwrap_or("")));
        if self.pieces_seen == field.pieces_before && !is_silent {
            self.writer.add_unreadable();
        }
    }
}

fn page_colour(root: Node<'_, '_>) -> Option<Colour> {
    Colour::parse(attribute(descendant(root, &["document", "background"])?, "color")?)
}

/// The character that an element stands for, if it stands for one.
pub fn character_of(node: Node<'_, '_>) -> Option<char> {
    match name(node) {
        "tab" | "ptab" => Some('\t'),
        "br" | "cr" => Some('\n'),
        "noBreakHyphen" => Some('-'),
        "sym" | "symEx" => Some(inserted_symbol(node).unwrap_or(UNREADABLE)),
        _ => None,
    }
}

/// What a character from Insert Symbol shows.
fn inserted_symbol(node: Node<'_, '_>) -> Option<char> {
    let stored = char::from_u32(u32::from_str_radix(attribute(node, "char")?, 16).ok()?)?;
    let shown = Font::named(attribute(node, "font").unwrap_or("")).shown(stored);
    let is_known_only_to_its_font = ('\u{e000}'..='\u{f8ff}').contains(&shown);
    if is_known_only_to_its_font || shown.is_control() { None } else { Some(shown) }
}

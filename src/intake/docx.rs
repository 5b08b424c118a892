//! The text of a Word document as it is shown: with its automatic numbers, symbols and equations, and without what
//! has been deleted or struck out.

use quick_xml::events::Event;
use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;

use super::archive::Archive;
use super::html::{Page, item_label};
use crate::base::encoding::decode;
use crate::base::limits::{DEPTH, FILE_BYTES};
use crate::base::text::clip;

pub const BODY: &str = "word/document.xml";

/// Properties come first and are few. Searching further, once for each piece of text, would take quadratic time.
const MOST_SEARCHED: usize = 64;

/// How each level of each list is numbered: its style (`1`, `a`, `i`, or none for bullets) and its first number.
type Styles = FxHashMap<(String, String), (Option<char>, usize)>;

struct Writer {
    page: Page,
    styles: Styles,
    /// For each list, how many items each level has had.
    counts: FxHashMap<String, [usize; 9]>,
}

pub fn read(archive: &Archive) -> Result<Page, String> {
    let part = |name: &str| {
        archive
            .index_of(name)
            .map(|index| archive.read(index, |_| FILE_BYTES).map(|bytes| decode(bytes).text))
            .transpose()
    };
    let (body, numbering) = (part(BODY)?.unwrap_or_default(), part("word/numbering.xml")?);
    let styles = numbering.as_deref().map(parse).transpose()?.map(|numbering| styles(&numbering)).unwrap_or_default();
    let mut writer = Writer { page: Page::default(), styles, counts: FxHashMap::default() };
    writer.node(parse(&body)?.root());
    Ok(writer.page)
}

fn parse(xml: &str) -> Result<Document<'_>, String> {
    // The XML parser recurses, so nesting is measured first.
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(xml), 0_usize);
    loop {
        match reader.read_event().map_err(|error| format!("this Word document is damaged: {error}"))? {
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof => break,
            _ => {}
        }
        DEPTH.check(depth).map_err(|limit| format!("this Word document is past {limit}"))?;
    }
    Document::parse(xml).map_err(|error| format!("this Word document is damaged: {error}"))
}

fn child<'a>(node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    node.children().take(MOST_SEARCHED).find(|child| child.tag_name().name() == name)
}

fn attribute<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    node.attributes().take(MOST_SEARCHED).find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}

/// The `val` of the element that `path` leads to.
fn setting<'a>(node: Node<'a, 'a>, path: &[&str]) -> Option<&'a str> {
    attribute(path.iter().try_fold(node, |node, name| child(node, name))?, "val")
}

fn styles(numbering: &Document<'_>) -> Styles {
    let named =
        |name: &'static str| numbering.root_element().children().filter(move |node| node.tag_name().name() == name);
    let definitions: FxHashMap<_, _> =
        named("abstractNum").map(|node| (attribute(node, "abstractNumId"), node)).collect();
    let mut styles = Styles::default();
    for list in named("num") {
        let levels = definitions.get(&setting(list, &["abstractNumId"])).into_iter().flat_map(Node::children).take(32);
        for (level, depth) in levels.filter_map(|level| Some((level, attribute(level, "ilvl")?))) {
            let style = match setting(level, &["numFmt"]).unwrap_or("decimal") {
                "bullet" | "none" => None,
                format => Some(if format.ends_with("Letter") {
                    'a'
                } else if format.ends_with("Roman") {
                    'i'
                } else {
                    '1'
                }),
            };
            let restart = list
                .children()
                .take(32)
                .find(|node| attribute(*node, "ilvl") == Some(depth))
                .and_then(|node| setting(node, &["startOverride"]));
            let start = restart
                .or(setting(level, &["start"]))
                .and_then(|start| start.parse::<u16>().ok())
                .map_or(1, usize::from);
            styles.insert((attribute(list, "numId").unwrap_or("").to_owned(), depth.to_owned()), (style, start));
        }
    }
    styles
}

/// What a character of the Symbol font shows.
fn symbol(code: u32) -> char {
    match code & 0xff {
        letter @ 0x61..=0x7a => "αβχδεφγηιϕκλμνοπθρστυϖωξψζ".chars().nth(letter as usize - 0x61).unwrap_or('\u{fffd}'),
        0xae => '→',
        0xac => '←',
        0xb4 => '×',
        0x22 => '∀',
        0xc6 => '∅',
        plain @ (0x20..=0x3f | 0x5b | 0x5d | 0x7b..=0x7d) => char::from(plain as u8),
        _ => '\u{fffd}',
    }
}

impl Writer {
    fn node(&mut self, node: Node<'_, '_>) {
        let is_struck = || {
            ["strike", "dstrike", "vanish"].iter().any(|name| {
                child(node, "rPr")
                    .and_then(|style| child(style, name))
                    .is_some_and(|on| !matches!(attribute(on, "val"), Some("0" | "false")))
            })
        };
        match node.tag_name().name() {
            "del" | "moveFrom" | "pPr" | "rPr" | "Fallback" | "instrText" => {}
            "r" if is_struck() => {}
            "t" => {
                let font = node.parent().and_then(|run| attribute(child(child(run, "rPr")?, "rFonts")?, "ascii"));
                let is_raised =
                    node.parent().and_then(|run| setting(run, &["rPr", "vertAlign"])) == Some("superscript");
                self.page.text.push_str(if is_raised { "^" } else { "" });
                self.page.text.extend(
                    node.text()
                        .unwrap_or("")
                        .chars()
                        .map(|c| if font == Some("Symbol") { symbol(c.into()) } else { c }),
                );
            }
            "sym" => {
                let code = attribute(node, "char").and_then(|code| u32::from_str_radix(code, 16).ok()).unwrap_or(0);
                let is_arrow = matches!(code & 0xff, 0xe0 | 0xe8);
                self.page.text.push(if attribute(node, "font") == Some("Symbol") {
                    symbol(code)
                } else if is_arrow {
                    '→'
                } else {
                    '\u{fffd}'
                });
            }
            "tab" => self.page.text.push('\t'),
            "br" | "cr" => self.page.text.push('\n'),
            "noBreakHyphen" => self.page.text.push('-'),
            "drawing" | "pict" | "object" => self.page.has_pictures = true,
            "p" => {
                self.number(node);
                self.children(node, "");
                self.page.text.push('\n');
            }
            "tr" => {
                for (index, cell) in node.children().filter(|cell| cell.tag_name().name() == "tc").enumerate() {
                    if index > 0 {
                        self.page.text.truncate(self.page.text.trim_end_matches('\n').len());
                        self.page.text.push('\t');
                    }
                    self.children(cell, "");
                }
            }
            // In an equation, brackets and superscripts are structure and not text.
            "d" => {
                self.page.text.push_str(setting(node, &["dPr", "begChr"]).unwrap_or("("));
                self.children(node, &clip(setting(node, &["dPr", "sepChr"]).unwrap_or("|"), 1));
                self.page.text.push_str(setting(node, &["dPr", "endChr"]).unwrap_or(")"));
            }
            "f" => self.children(node, "/"),
            "sup"
                if !node
                    .descendants()
                    .take(MOST_SEARCHED)
                    .filter_map(|inner| inner.text())
                    .all(|text| ["'", "′"].contains(&text)) =>
            {
                self.page.text.push('^');
                self.children(node, "");
            }
            _ => self.children(node, ""),
        }
    }

    fn children(&mut self, node: Node<'_, '_>, separator: &str) {
        for (index, child) in
            node.children().filter(|child| child.is_element() && !child.tag_name().name().ends_with("Pr")).enumerate()
        {
            self.page.text.push_str(if index > 0 { separator } else { "" });
            self.node(child);
        }
    }

    /// Writes the number that Word shows before a paragraph of a list, or marks a heading.
    fn number(&mut self, paragraph: Node<'_, '_>) {
        let Some(list) = setting(paragraph, &["pPr", "numPr", "numId"]).filter(|list| *list != "0") else {
            let is_heading = setting(paragraph, &["pPr", "pStyle"]).is_some_and(|style| style.starts_with("Heading"));
            return self.page.text.push_str(if is_heading { "## " } else { "" });
        };
        let depth = setting(paragraph, &["pPr", "numPr", "ilvl"]).unwrap_or("0");
        let (style, start) = self.styles.get(&(list.to_owned(), depth.to_owned())).copied().unwrap_or((Some('1'), 1));
        let (counts, level) = (self.counts.entry(list.to_owned()).or_default(), depth.parse().unwrap_or(0).min(8));
        counts[level + 1..].fill(0);
        counts[level] += 1;
        self.page.text.extend(style.map(|style| format!("{}. ", item_label(style, start + counts[level] - 1))));
    }
}

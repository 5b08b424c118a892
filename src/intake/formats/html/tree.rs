//! Makes a tree of HTML, in which many end tags may be left out.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};
use rustc_hash::FxHashSet;

use crate::base::limits::{Limit, MARKUP_DEPTH};
use crate::intake::formats::rich::element::{Child, Element};

#[rustfmt::skip]
pub const BLOCKS: [&str; 33] = [
    "p", "div", "pre", "blockquote", "hr", "h1", "h2", "h3", "h4", "h5", "h6", "ol", "ul", "menu", "li", "dl", "dt",
    "dd", "table", "caption", "section", "article", "aside", "header", "footer", "main", "nav", "figure", "figcaption",
    "details", "summary", "address", "center",
];
const WITHOUT_CONTENTS: [&str; 13] =
    ["br", "hr", "img", "input", "meta", "link", "base", "col", "embed", "source", "track", "area", "wbr"];
const WITH_OPTIONAL_END: [&str; 10] = ["html", "head", "body", "tr", "td", "th", "thead", "tbody", "tfoot", "colgroup"];

struct Builder {
    root: Element,
    /// The elements that have started but not ended, from the outermost.
    open: Vec<Element>,
}

pub fn parse(html: &str) -> Result<Element, Limit> {
    let names_with_an_end = names_of_end_tags(html);
    let mut builder = Builder { root: Element::default(), open: Vec::new() };
    let mut lines = LineCounter { html, counted_to: 0, line: 1 };
    for token in tokens(html) {
        match token {
            Token::StartTag(tag) => {
                let line = lines.line_at(tag.span.start);
                let element = element_of(&tag, line);
                if tag.self_closing || names_with_an_end.contains(&element.name) || needs_no_end(&element) {
                    builder.start(element, tag.self_closing)?;
                } else {
                    // It was never meant as a tag, like the `<fun>` of a toplevel's reply.
                    let text = html.get(tag.span.start..tag.span.end).unwrap_or("\u{fffd}").to_owned();
                    builder.add(Child::Text { text, line });
                }
            }
            Token::EndTag(tag) => builder.end(&local_name(&tag.name), lines.line_at(tag.span.start)),
            Token::String(text) => {
                let line = lines.line_at(text.span.start);
                builder.add(Child::Text { text: String::from_utf8_lossy(&text).into_owned(), line });
            }
            _ => {}
        }
    }
    builder.close_from(0);
    Ok(builder.root)
}

fn tokens(html: &str) -> impl Iterator<Item = Token<usize>> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    emitter.naively_switch_states(true);
    Tokenizer::new_with_emitter(html, emitter).flatten()
}

fn names_of_end_tags(html: &str) -> FxHashSet<String> {
    let mut names = FxHashSet::default();
    for token in tokens(html) {
        if let Token::EndTag(tag) = token {
            names.insert(local_name(&tag.name));
        }
    }
    names
}

fn needs_no_end(element: &Element) -> bool {
    let has_a_setting = element.attributes.iter().any(|(_, value)| !value.is_empty());
    has_a_setting
        || element.is_any_of(&BLOCKS)
        || element.is_any_of(&WITHOUT_CONTENTS)
        || element.is_any_of(&WITH_OPTIONAL_END)
}

fn element_of(tag: &StartTag<usize>, line: u32) -> Element {
    let mut element = Element { name: local_name(&tag.name), line, ..Element::default() };
    for (name, value) in &tag.attributes {
        let value = String::from_utf8_lossy(value).into_owned();
        element.attributes.push((String::from_utf8_lossy(name).into_owned(), value));
    }
    element
}

/// MathML may come with a prefix. Other prefixes stay, since Word's `<o:p>` is no paragraph.
fn local_name(name: &[u8]) -> String {
    let name = name.strip_prefix(b"mml:").unwrap_or(name);
    String::from_utf8_lossy(name).into_owned()
}

impl Builder {
    fn start(&mut self, element: Element, is_self_closing: bool) -> Result<(), Limit> {
        match element.name.as_str() {
            "li" => self.close(&["li"], &["ol", "ul", "menu", "td", "th"]),
            "dt" | "dd" => self.close(&["dt", "dd"], &["dl", "td", "th"]),
            "td" | "th" => self.close(&["td", "th"], &["table"]),
            "tr" => self.close(&["tr"], &["table"]),
            "body" => self.close(&["head"], &[]),
            _ => {}
        }
        // Editors strike out whole blocks by wrapping them, which must not end what does the striking.
        if element.is_any_of(&BLOCKS) {
            self.close(&["p"], &["td", "th", "s", "del", "strike", "span"]);
        }
        if element.name == "p" {
            self.close(&["p"], &["td", "th", "s", "del", "strike", "li", "div"]);
        }
        if is_self_closing || element.is_any_of(&WITHOUT_CONTENTS) {
            self.add(Child::Element(element));
            return Ok(());
        }
        self.open.push(element);
        MARKUP_DEPTH.check(self.open.len())
    }

    fn end(&mut self, name: &str, line: u32) {
        let is_stray_paragraph_end = name == "p" && !self.open.iter().any(|open| open.name == "p");
        if name == "br" || is_stray_paragraph_end {
            self.add(Child::Element(Element { name: name.to_owned(), line, ..Element::default() }));
        } else {
            self.close(&[name], &["table"]);
        }
    }

    /// Ends the innermost element with one of these names, unless one of the `barriers` is open inside it.
    fn close(&mut self, names: &[&str], barriers: &[&str]) {
        let innermost = self.open.iter().rposition(|open| open.is_any_of(names) || open.is_any_of(barriers));
        if let Some(depth) = innermost.filter(|depth| self.open[*depth].is_any_of(names)) {
            self.close_from(depth);
        }
    }

    fn close_from(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some(element) = self.open.pop()
        {
            self.add(Child::Element(element));
        }
    }

    fn add(&mut self, child: Child) {
        self.open.last_mut().unwrap_or(&mut self.root).children.push(child);
    }
}

struct LineCounter<'a> {
    html: &'a str,
    counted_to: usize,
    line: u32,
}

impl LineCounter<'_> {
    fn line_at(&mut self, offset: usize) -> u32 {
        if let Some(passed) = self.html.as_bytes().get(self.counted_to..offset) {
            self.line += memchr::memchr_iter(b'\n', passed).count() as u32;
            self.counted_to = offset;
        }
        self.line
    }
}

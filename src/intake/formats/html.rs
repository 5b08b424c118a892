//! The text of a platform's online-text page, as a reader would see it.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::page::{NumberStyle, Page, item_number};

const BLOCKS: [&str; 15] =
    ["p", "div", "tr", "pre", "blockquote", "table", "hr", "h1", "h2", "h3", "h4", "h5", "h6", "dt", "dd"];
const HEADINGS: [&str; 6] = ["h1", "h2", "h3", "h4", "h5", "h6"];
/// What a reader does not see, or sees struck out.
const HIDDEN: [&str; 7] = ["title", "script", "style", "s", "del", "strike", "annotation"];

#[derive(Default)]
struct Writer {
    page: Page,
    open_lists: Vec<List>,
    /// For each open `span`, whether it is struck out.
    open_spans: Vec<bool>,
    /// How many of the open elements hide their text.
    hiding_elements: usize,
    /// A block straight after an item's number or a cell's start stays on that line.
    holds_line: bool,
    is_preformatted: bool,
    row_has_a_cell: bool,
}

enum List {
    Bulleted,
    Numbered { style: NumberStyle, next_number: usize },
}

pub fn is_html(text: &str, extension: &str) -> bool {
    const OPENINGS: [&str; 5] = ["<p>", "<p ", "<div", "<!DOCTYPE html", "<html"];
    matches!(extension, "html" | "htm") || OPENINGS.iter().any(|tag| text.trim_start().starts_with(tag))
}

pub fn read(html: &str) -> Page {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut writer = Writer::default();
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        match token {
            Token::StartTag(tag) => writer.start_element(&tag),
            Token::EndTag(tag) => writer.end_element(&String::from_utf8_lossy(&tag.name)),
            Token::String(text) => writer.text(&String::from_utf8_lossy(&text)),
            _ => {}
        }
    }
    writer.page
}

impl Writer {
    fn start_element(&mut self, tag: &StartTag<()>) {
        match String::from_utf8_lossy(&tag.name).as_ref() {
            "span" => self.start_span(tag),
            "br" => self.page.text.push('\n'),
            "sup" => self.page.text.push('^'),
            "img" | "svg" | "math" | "object" | "embed" | "iframe" | "video" => self.page.add_picture(),
            "ul" => self.open_lists.push(List::Bulleted),
            "ol" => self.open_lists.push(numbered_list(tag)),
            "li" => self.start_item(tag),
            "td" | "th" => self.start_cell(),
            name if HIDDEN.contains(&name) => self.hiding_elements += 1,
            name if BLOCKS.contains(&name) => self.start_block(name),
            _ => {}
        }
    }

    fn start_span(&mut self, tag: &StartTag<()>) {
        let is_struck_out = attribute(tag, "style").contains("line-through");
        self.open_spans.push(is_struck_out);
        if is_struck_out {
            self.hiding_elements += 1;
        }
    }

    fn start_item(&mut self, tag: &StartTag<()>) {
        self.page.end_line();
        if let Some(List::Numbered { style, next_number }) = self.open_lists.last_mut() {
            let number = item_number(&attribute(tag, "value")).unwrap_or(*next_number);
            self.page.start_item(*style, number);
            *next_number = number + 1;
            self.holds_line = true;
        }
    }

    fn start_cell(&mut self) {
        if self.row_has_a_cell {
            self.page.text.truncate(self.page.text.trim_end().len());
            self.page.text.push('\t');
        }
        self.row_has_a_cell = true;
        self.holds_line = true;
    }

    fn start_block(&mut self, name: &str) {
        if name == "pre" {
            self.is_preformatted = true;
        }
        if name == "tr" {
            self.holds_line = false;
            self.row_has_a_cell = false;
        }
        if self.holds_line {
            return;
        }
        self.page.end_line();
        if HEADINGS.contains(&name) {
            self.page.start_heading();
        }
    }

    fn end_element(&mut self, name: &str) {
        if name == "span" {
            let was_struck_out = self.open_spans.pop().unwrap_or(false);
            if was_struck_out {
                self.hiding_elements = self.hiding_elements.saturating_sub(1);
            }
        } else if name == "ol" || name == "ul" {
            self.open_lists.pop();
            self.page.end_line();
        } else if HIDDEN.contains(&name) {
            self.hiding_elements = self.hiding_elements.saturating_sub(1);
        } else if BLOCKS.contains(&name) {
            if name == "pre" {
                self.is_preformatted = false;
            }
            self.holds_line = false;
            self.page.end_line();
        }
    }

    fn text(&mut self, text: &str) {
        if self.hiding_elements > 0 {
            return;
        }
        for c in text.chars() {
            if self.is_preformatted || !c.is_ascii_whitespace() {
                self.page.text.push(if c == '\u{a0}' { ' ' } else { c });
                self.holds_line = false;
            } else if !self.is_before_any_text_of_the_line() {
                self.page.text.push(' ');
            }
        }
    }

    fn is_before_any_text_of_the_line(&self) -> bool {
        self.holds_line || self.page.text.is_empty() || self.page.text.ends_with(['\n', '\t'])
    }
}

fn numbered_list(tag: &StartTag<()>) -> List {
    let css = attribute(tag, "style");
    let is_lettered_by_css = css.contains("-alpha") || css.contains("-latin");
    let style = match attribute(tag, "type").chars().next() {
        Some('a' | 'A') => NumberStyle::Letter,
        Some('i' | 'I') => NumberStyle::Roman,
        None if is_lettered_by_css => NumberStyle::Letter,
        _ => NumberStyle::Decimal,
    };
    List::Numbered { style, next_number: item_number(&attribute(tag, "start")).unwrap_or(1) }
}

/// The attribute's value, which is empty if the tag does not have it.
fn attribute(tag: &StartTag<()>, name: &str) -> String {
    match tag.attributes.get(name.as_bytes()) {
        Some(value) => String::from_utf8_lossy(value).into_owned(),
        None => String::new(),
    }
}

//! The text of a platform's online-text page, as a reader would see it.

use html5gum::{DefaultEmitter, Token, Tokenizer};

/// The text of a formatted document.
#[derive(Default)]
pub struct Page {
    pub text: String,
    pub has_pictures: bool,
}

const BLOCKS: [&str; 15] =
    ["p", "div", "tr", "pre", "blockquote", "table", "hr", "h1", "h2", "h3", "h4", "h5", "h6", "dt", "dd"];
/// What a reader does not see, or sees struck out.
const HIDDEN: [&str; 7] = ["title", "script", "style", "s", "del", "strike", "annotation"];

/// The label of item number `count` in a list numbered `1`, `a` or `i`.
pub fn item_label(style: char, count: usize) -> String {
    const ROMAN: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    match (style.to_ascii_lowercase(), count) {
        ('a', 1..=26) => char::from(b'a' + count as u8 - 1).to_string(),
        ('i', 1..40) => "x".repeat(count / 10) + ROMAN[count % 10],
        _ => count.to_string(),
    }
}

impl Page {
    pub fn end_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }
}

pub fn read(html: &str) -> Page {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut page = Page::default();
    // For each open list, how it is numbered and the number of its next item.
    let mut lists: Vec<Option<(char, usize)>> = Vec::new();
    // A block straight after an item's number or a cell's start stays on that line.
    let mut holds_line = false;
    let (mut hidden, mut is_preformatted, mut is_in_row) = (0_usize, false, false);
    // For each open `span`, whether it is struck out.
    let mut spans: Vec<bool> = Vec::new();
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        match token {
            Token::StartTag(tag) => {
                let attribute = |name: &str| {
                    tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value).into_owned())
                };
                let name = String::from_utf8_lossy(&tag.name);
                if name == "span" {
                    spans.push(attribute("style").is_some_and(|style| style.contains("line-through")));
                    hidden += usize::from(spans.last() == Some(&true));
                }
                match name.as_ref() {
                    "br" => page.text.push('\n'),
                    "sup" => page.text.push('^'),
                    "img" | "svg" | "math" => page.has_pictures = true,
                    "ul" => lists.push(None),
                    "ol" => {
                        let is_lettered = attribute("style")
                            .is_some_and(|style| style.contains("-alpha") || style.contains("-latin"));
                        let style = attribute("type")
                            .and_then(|style| style.chars().next())
                            .unwrap_or(if is_lettered { 'a' } else { '1' });
                        lists.push(Some((
                            style,
                            attribute("start").and_then(|start| start.parse::<u16>().ok()).map_or(1, usize::from),
                        )));
                    }
                    "li" => {
                        page.end_line();
                        if let Some(Some((style, count))) = lists.last_mut() {
                            *count = attribute("value")
                                .and_then(|value| value.parse::<u16>().ok())
                                .map_or(*count, usize::from);
                            page.text.push_str(&format!("{}. ", item_label(*style, *count)));
                            (*count, holds_line) = (*count + 1, true);
                        }
                    }
                    "td" | "th" => {
                        if std::mem::replace(&mut is_in_row, true) {
                            page.text.truncate(page.text.trim_end().len());
                            page.text.push('\t');
                        }
                        holds_line = true;
                    }
                    name if HIDDEN.contains(&name) => hidden += 1,
                    name if BLOCKS.contains(&name) => {
                        is_preformatted |= name == "pre";
                        (holds_line, is_in_row) = (holds_line && name != "tr", is_in_row && name != "tr");
                        if !holds_line {
                            page.end_line();
                        }
                        page.text.push_str(if name.starts_with('h') && name != "hr" && !holds_line {
                            "## "
                        } else {
                            ""
                        });
                    }
                    _ => {}
                }
            }
            Token::EndTag(tag) => match String::from_utf8_lossy(&tag.name).as_ref() {
                "span" => hidden = hidden.saturating_sub(usize::from(spans.pop() == Some(true))),
                "ol" | "ul" => {
                    lists.pop();
                    page.end_line();
                }
                name if HIDDEN.contains(&name) => hidden = hidden.saturating_sub(1),
                name if BLOCKS.contains(&name) => {
                    (is_preformatted, holds_line) = (is_preformatted && name != "pre", false);
                    page.end_line();
                }
                _ => {}
            },
            Token::String(text) if hidden == 0 => {
                for c in String::from_utf8_lossy(&text).chars() {
                    match c {
                        c if is_preformatted || !c.is_ascii_whitespace() => {
                            page.text.push(if c == '\u{a0}' { ' ' } else { c });
                            holds_line = false;
                        }
                        _ if page.text.is_empty() || page.text.ends_with(['\n', '\t']) || holds_line => {}
                        _ => page.text.push(' '),
                    }
                }
            }
            _ => {}
        }
    }
    page
}

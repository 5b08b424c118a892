//! The text of a web page, such as a platform's online text, as a reader would see it.

mod body;
mod formulas;
mod ink;
mod selectors;
mod styles;
#[cfg(test)]
mod tests;
mod tree;

use super::page::Page;
use super::rich::element::Element;
use crate::base::text::strip_prefix_any_case;
use crate::intake::contents::ReadError;

pub fn is_html(text: &str, extension: &str) -> bool {
    const OPENINGS: [&str; 5] = ["<p>", "<p ", "<div", "<!doctype html", "<html"];
    let start = text.trim_start();
    matches!(extension, "html" | "htm") || OPENINGS.iter().any(|tag| strip_prefix_any_case(start, tag).is_some())
}

pub fn read(html: &str) -> Result<Page, ReadError> {
    let escaped = with_plain_body_escaped(html);
    let root = tree::parse(escaped.as_deref().unwrap_or(html))
        .map_err(|limit| ReadError::PastLimit { format: "web page", limit })?;
    // If no tag makes lines, the line ends that the student typed must be meant.
    let keeps_line_ends = root.find(&tree::BLOCKS).or(root.find(&["br", "tr"])).is_none();
    Ok(body::read(&root, heading_added_by_canvas(&root), keeps_line_ends))
}

/// Moodle puts what was typed into a plain editor inside `<body>` as it is, so that no `<` in it starts a tag.
fn with_plain_body_escaped(html: &str) -> Option<String> {
    const SIGNS_OF_MARKUP: [&str; 10] = ["</", "/>", "<!--", "<p>", "<p ", "<br", "<img", "<div", "<li>", "<table"];
    let (head, rest) = html.split_once("<body>")?;
    let (body, _) = rest.rsplit_once("</body>")?;
    let in_lower_case = body.to_ascii_lowercase();
    if SIGNS_OF_MARKUP.iter().any(|sign| in_lower_case.contains(sign)) {
        return None;
    }
    Some(format!("{head}<body>{}</body>", body.replace('<', "&lt;")))
}

/// Canvas heads a text entry with `assignment: student`, which can look like an id and its answer.
fn heading_added_by_canvas(root: &Element) -> Option<&Element> {
    let mut blocks = root.find(&["body"]).unwrap_or(root).elements();
    let (heading, entry) = (blocks.next()?, blocks.next()?);
    let text = heading.own_text();
    let is_the_title = match root.find(&["title"]) {
        Some(title) => title.own_text().trim() == text.trim(),
        None => blocks.next().is_none(),
    };
    if heading.name == "h1" && entry.name == "div" && text.contains(": ") && is_the_title {
        Some(heading)
    } else {
        None
    }
}

//! What Markdown shows otherwise than it is typed: pictures, comments, escaped stars, and lists of ones.

use super::page::Page;
use super::{TextFormat, maths};

pub static MARKDOWN: TextFormat = TextFormat {
    extensions: &["md", "markdown"],
    read: |text| Ok(maths::translate(read(with_items_counted(text).replace(" \\* ", " * ")))),
};

/// With fewer, `1.` twice is more likely a second answer than a second item.
const FEWEST_ONES_IN_A_LIST: usize = 3;

/// Some write `1.` before every item, and leave the counting to Markdown.
fn with_items_counted(text: String) -> String {
    let count_of = |label: &str| text.lines().filter(|line| line.trim_start().starts_with(label)).count();
    if count_of("1. ") < FEWEST_ONES_IN_A_LIST || count_of("2. ") > 0 {
        return text;
    }
    let mut counted = String::new();
    let mut lists: Vec<List> = Vec::new();
    for line in text.split_inclusive('\n') {
        let content = line.trim_start();
        let indent = line.len() - content.len();
        let Some(item) = content.strip_prefix("1. ") else {
            if content.starts_with('#') && indent == 0 {
                lists.clear();
            }
            counted.push_str(line);
            continue;
        };
        while lists.pop_if(|list| list.indent > indent).is_some() {}
        let number = 1 + lists.pop_if(|list| list.indent == indent).map_or(0, |list| list.items);
        lists.push(List { indent, items: number });
        counted.push_str(&format!("{}{number}. {item}", &line[..indent]));
    }
    counted
}

struct List {
    indent: usize,
    items: usize,
}

/// The text without its pictures: `![words](file)`, `![words][label]`, `![[file]]` and `<img …>`.
pub fn read(text: String) -> Page {
    let text = without_long_comments(text);
    if !text.contains("![") && !text.contains("<img") {
        return Page::of_text(text);
    }
    let mut page = Page::default();
    for line in text.split_inclusive('\n') {
        add_line(&mut page, line);
    }
    page
}

/// The text with only the line ends of each `<!-- … -->` that runs over several lines.
fn without_long_comments(text: String) -> String {
    if !text.contains("<!--") {
        return text;
    }
    let mut shown = String::new();
    let mut rest = text.as_str();
    while let Some(start) = rest.find("<!--")
        && let Some(length) = rest[start..].find("-->")
    {
        let end = start + length + "-->".len();
        let line_ends = rest[start..end].matches('\n').count();
        shown.push_str(&rest[..if line_ends == 0 { end } else { start }]);
        shown.push_str(&"\n".repeat(line_ends));
        rest = &rest[end..];
    }
    shown + rest
}

pub fn add_line(page: &mut Page, line: &str) {
    let mut rest = line;
    while let Some((before, after)) = split_at_picture(rest) {
        page.text.push_str(before);
        page.add_picture();
        rest = after;
    }
    page.text.push_str(rest);
}

/// What comes before the first picture of the line, and what comes after it.
fn split_at_picture(line: &str) -> Option<(&str, &str)> {
    let (start, _) = line.match_indices(['!', '<']).find(|(at, _)| starts_a_picture(&line[*at..]))?;
    let (before, picture) = line.split_at(start);
    let (_, after) = if picture.starts_with('<') {
        picture.split_once('>')?
    } else if picture.starts_with("![[") {
        picture.split_once("]]")?
    } else {
        let (_, target) = picture.split_once(']')?;
        match target.chars().next()? {
            '(' => target.split_once(')')?,
            '[' => target.split_once(']')?,
            _ => return None,
        }
    };
    Some((before, after))
}

fn starts_a_picture(text: &str) -> bool {
    text.starts_with("![") || text.starts_with("<img ")
}

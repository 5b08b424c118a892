//! The pictures in Markdown, which are no part of the text of an answer.

use super::page::Page;

/// The text without its pictures: `![words](file)`, `![words][label]`, `![[file]]` and `<img …>`.
pub fn read(text: String) -> Page {
    if !text.contains("![") && !text.contains("<img") {
        return Page::of_text(text);
    }
    let mut page = Page::default();
    for line in text.split_inclusive('\n') {
        add_line(&mut page, line);
    }
    page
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

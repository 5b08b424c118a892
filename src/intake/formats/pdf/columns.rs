//! Sets out the words of the pages as rows of text, in about the columns that they have on paper.

use rustc_hash::FxHashMap;

use super::Row;
use super::lines::median;
use super::shapes::BAR;
use super::words::{SpeltLine, SpeltPage, WIDE_GAP};
use crate::base::limits::Limit;
use crate::intake::seems_to_hold_types;

const MOST_COLUMNS: usize = 300;
/// An indent of fewer ems only starts a paragraph. Kept, it would make one answer a part of the one before.
const PARAGRAPH_INDENT: f64 = 2.0;
/// A heading is at least so much larger than the text.
const HEADING_SCALE: f64 = 1.15;

struct Setter {
    /// Where the leftmost line starts.
    margin: f64,
    /// The size of most of the text.
    size: f64,
    /// The size of the line before, unless that was a heading.
    last_size: f64,
    /// The indent of the labels that end at each point. `iii.` starts further left than `iv.` in the same list.
    label_indents: FxHashMap<i64, usize>,
}

/// `limit` is on the bytes of text.
pub fn set_out(pages: Vec<SpeltPage>, limit: Limit) -> Result<Vec<Row>, Limit> {
    let mut setter = Setter::for_pages(&pages);
    let mut rows = Vec::new();
    let mut bytes = 0;
    for mut page in pages {
        // The highest comes last, to be taken first.
        page.pictures.sort_by(|one, other| other.total_cmp(one));
        for line in &page.lines {
            let above = page.pictures.partition_point(|bottom| *bottom >= line.baseline);
            if above < page.pictures.len() {
                page.pictures.truncate(above);
                rows.push(Row::Picture);
            }
            let text = setter.set(line);
            bytes += text.len();
            limit.check(bytes)?;
            add_text(text, &mut rows);
        }
        if !page.pictures.is_empty() {
            rows.push(Row::Picture);
        }
    }
    Ok(rows)
}

impl Setter {
    fn for_pages(pages: &[SpeltPage]) -> Setter {
        let mut margin = f64::INFINITY;
        let mut sizes = Vec::new();
        for page in pages {
            for line in page.lines.iter().filter(|line| !line.is_only_bars()) {
                margin = margin.min(line.words[0].left);
                sizes.extend(line.words.iter().map(|_| line.size));
            }
        }
        Setter { margin, size: median(sizes), last_size: 0.0, label_indents: FxHashMap::default() }
    }

    fn set(&mut self, line: &SpeltLine) -> String {
        let plain = line.cells().join(" ");
        if self.is_heading(line, &plain) {
            self.last_size = 0.0;
            return format!("## {plain}");
        }
        self.last_size = line.size;
        let mut text = " ".repeat(self.indent(line));
        let mut column = text.len();
        for (index, word) in line.words.iter().enumerate() {
            if index > 0 {
                let gap = word.left - line.words[index - 1].right;
                let is_wide = line.pitch.is_none() && gap >= WIDE_GAP * line.size;
                let spaces = match line.pitch {
                    Some(_) => self.columns_in(gap, line).max(1),
                    None if is_wide => self.columns_in(word.left - self.margin, line).saturating_sub(column).max(2),
                    None => 1,
                };
                // An id in a cell of its own needs no other sign after it.
                if is_wide && index == 1 && is_bare_id(&line.words[0].text) {
                    text.push('\t');
                } else {
                    text.push_str(&" ".repeat(spaces));
                }
                column += spaces;
            }
            let start = text.len();
            if word.text == BAR {
                text.push_str(&"-".repeat(self.columns_in(word.right - word.left, line).max(3)));
            } else {
                text.push_str(&word.text);
            }
            column += text[start..].chars().count();
        }
        text
    }

    /// A heading that names no exercise is passed over, so nothing that could be of an answer may be taken for one.
    fn is_heading(&self, line: &SpeltLine, text: &str) -> bool {
        let has_only_words = text.chars().all(|c| c.is_alphanumeric() || " .,:()-–—".contains(c));
        let is_large = line.size >= HEADING_SCALE * self.size.max(self.last_size);
        is_large && has_only_words && !seems_to_hold_types(text)
    }

    fn indent(&mut self, line: &SpeltLine) -> usize {
        let first = &line.words[0];
        let distance = first.left - self.margin;
        if line.pitch.is_some() {
            return self.columns_in(distance, line);
        }
        let indent = if distance < PARAGRAPH_INDENT * self.size { 0 } else { self.columns_in(distance, line) };
        if first.text.ends_with(['.', ')', ':']) {
            return *self.label_indents.entry(first.right.round() as i64).or_insert(indent);
        }
        indent
    }

    fn columns_in(&self, distance: f64, line: &SpeltLine) -> usize {
        let column_width = line.pitch.unwrap_or(self.size / 2.0);
        ((distance / column_width).round() as usize).min(MOST_COLUMNS)
    }
}

fn is_bare_id(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit()) && word.ends_with(char::is_alphanumeric) && word.len() <= 5
}

/// Adds a row, or joins it to the last if that was broken inside a word or an arrow.
fn add_text(text: String, rows: &mut Vec<Row>) {
    let start = text.trim_start();
    if let Some(Row::Text(last)) = rows.last_mut()
        && let Some(before_hyphen) = last.strip_suffix('-')
    {
        let ends_in_a_word = before_hyphen.chars().rev().take(2).filter(|c| c.is_alphabetic()).count() == 2;
        let starts_with_a_word = start.chars().take(2).filter(|c| c.is_lowercase()).count() == 2;
        if start.starts_with('>') && !before_hyphen.ends_with("--") {
            return last.push_str(start);
        }
        if ends_in_a_word && starts_with_a_word {
            last.pop();
            return last.push_str(start);
        }
    }
    rows.push(Row::Text(text));
}

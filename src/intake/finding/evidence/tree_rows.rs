//! The rows of a derivation, which keep their columns, their dashes and their blank rows, and may have numbers.

use super::ids::width;
use crate::answer::judgments::has_turnstile;
use crate::base::Span;
use crate::base::text::is_blank;
use crate::intake::finding::labels::Label;

/// The rows that have come under the id of a derivation so far.
pub struct TreeRows {
    rows: Vec<String>,
    /// How many have been numbered, and with what signs around the number.
    numbered: usize,
    signs: String,
}

impl TreeRows {
    /// `first` is what follows the id on its `line`.
    pub fn new(line: &str, first: &str) -> TreeRows {
        let column = if first.is_empty() { 0 } else { width(&line[..Span::locate(first, line).start]) };
        let mut tree = TreeRows { rows: vec![" ".repeat(column) + first], numbered: 0, signs: String::new() };
        if let Some((1, signs)) = split_number(first) {
            tree.numbered = 1;
            tree.signs = signs;
        }
        tree
    }

    pub fn add(&mut self, row: &str) {
        let content = row.trim_start_matches(is_blank);
        self.rows.push(" ".repeat(width(&row[..row.len() - content.len()])) + content.trim_end());
    }

    /// Whether a row that starts as the next answer would is one of this tree: `1 : Nat`, or its next numbered line.
    pub fn claims(&mut self, content: &str, label: &Label<'_>) -> bool {
        let after_id = &content[Span::locate(label.id, content).end..];
        if after_id.starts_with(" :") || (label.is_assignment && label.id.starts_with(char::is_alphabetic)) {
            return true;
        }
        let Some((number, signs)) = split_number(content) else { return false };
        let is_next = number == self.numbered + 1 && (self.numbered == 0 || signs == self.signs);
        let is_a_row = is_next && has_turnstile(content) && (self.numbered > 0 || signs != ":" || self.is_empty());
        if is_a_row {
            self.numbered += 1;
            self.signs = signs;
        }
        is_a_row
    }

    fn is_empty(&self) -> bool {
        self.rows.iter().all(String::is_empty)
    }

    /// One row for each line from the id's on, without the margin that they share.
    pub fn text(&self) -> String {
        let indent = |row: &String| row.len() - row.trim_start_matches(' ').len();
        let margin = self.rows.iter().filter(|row| !row.is_empty()).map(indent).min().unwrap_or(0);
        let rows: Vec<&str> = self.rows.iter().map(|row| row.get(margin..).unwrap_or("")).collect();
        rows.join("\n").trim_end().to_owned()
    }
}

/// The number that a row starts with, and the signs around it, such as `.` or `()`.
fn split_number(row: &str) -> Option<(usize, String)> {
    let opened = row.trim_start_matches(['(', '[']);
    let (digits, rest) = opened.split_at(opened.bytes().take_while(u8::is_ascii_digit).count());
    let sign = rest.chars().next().filter(|sign| ".)]:".contains(*sign))?;
    Some((digits.parse().ok()?, format!("{}{sign}", &row[..row.len() - opened.len()])))
}

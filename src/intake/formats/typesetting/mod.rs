//! What the readers of LaTeX and Typst share: they write a page in the same way, and under the same limits.

pub mod allowance;
pub mod marks;

use super::page::Page;
use super::visibility::{Ink, MARK};
use crate::base::markup::code_block;

/// Writes a page piece by piece, with one space between words and no empty lines.
#[derive(Default)]
pub struct Typesetter {
    pub page: Page,
    /// The line of the file that is being read.
    pub file_line: u32,
    /// That of what is written now.
    pub ink: Ink,
    /// Text that is gathered on one line to be changed before it is written, as what stands under a hat is.
    asides: Vec<String>,
    /// Whether the line has only an item's label so far. What comes next stays on it.
    holds_line: bool,
    /// How many rules of a derivation are open.
    pub open_trees: usize,
    /// Signs of a tree that wait for the text after them. A row starts with them, so that it never looks like an id.
    tree_signs: String,
    /// The line of the file on which the row of a tree is known to start.
    row_line: u32,
}

impl Typesetter {
    pub fn write(&mut self, text: &str) {
        for c in text.chars() {
            self.write_character(c);
        }
    }

    pub fn write_character(&mut self, c: char) {
        if c.is_whitespace() {
            self.space();
            return;
        }
        self.start_text();
        self.write_tree_signs();
        let is_unseen = self.ink != Ink::default() && self.ink.may_be_unseen();
        let text = self.text();
        if is_unseen && text.ends_with(MARK) {
            text.truncate(text.len() - MARK.len());
        }
        text.push(c);
        if is_unseen {
            text.push_str(MARK);
        }
    }

    /// Two Greek letters in a row are two variables, and not one with a long name.
    pub fn write_symbol(&mut self, symbol: &str) {
        if symbol.starts_with(marks::is_greek_variable) && self.ends_with(marks::is_greek_variable) {
            self.space();
        }
        self.write(symbol);
    }

    /// Writes what opens an argument of a tree or parts its premises. A line end of the source after it is kept.
    pub fn tree_sign(&mut self, sign: &str) {
        if self.asides.is_empty() {
            self.tree_signs.push_str(sign);
        } else {
            self.write(sign);
        }
    }

    pub fn close_tree_argument(&mut self, sign: &str) {
        if self.text().ends_with(' ') {
            self.text().pop();
        }
        self.write(sign);
    }

    fn write_tree_signs(&mut self) {
        if self.tree_signs.is_empty() || !self.asides.is_empty() {
            return;
        }
        if self.file_line > self.row_line.max(1) && self.ends_with(|c| c != '\n') {
            self.take_back_space();
            self.page.end_line();
            self.start_text();
            self.page.text.push_str("    ");
        }
        let signs = std::mem::take(&mut self.tree_signs);
        let is_spaced = self.page.text.ends_with(' ');
        self.page.text.push_str(if is_spaced { signs.trim_start() } else { &signs });
    }

    pub fn space(&mut self) {
        let is_after_a_tree_sign = !self.tree_signs.is_empty() && self.asides.is_empty();
        if self.ends_with(|c| !c.is_whitespace()) && !is_after_a_tree_sign {
            self.text().push(' ');
        }
    }

    /// A space that had to be typed to end a name. It is not written after a sign that belongs to the next word.
    pub fn space_after_name(&mut self) {
        if !marks::awaits_a_word(self.text()) {
            self.space();
        }
    }

    pub fn ends_with(&mut self, is_wanted: impl Fn(char) -> bool) -> bool {
        self.text().ends_with(is_wanted)
    }

    pub fn take_back_space(&mut self) {
        if !self.holds_line && self.text().ends_with(' ') {
            self.text().pop();
        }
    }

    pub fn end_line(&mut self) {
        if !self.asides.is_empty() || self.open_trees > 0 {
            self.space();
        } else if !self.holds_line {
            self.take_back_space();
            self.page.end_line();
        }
    }

    /// Ends the line even if it has only a label.
    pub fn end_item(&mut self) {
        self.holds_line = false;
        self.end_line();
    }

    /// Starts an item of a list, `depth` steps from the margin. The first of an inner list shares its line.
    pub fn start_item(&mut self, label: &str, depth: usize) {
        if depth > 0 {
            self.end_item();
        }
        self.end_line();
        self.start_text();
        self.text().push_str(&"  ".repeat(depth));
        self.write(label);
        // On paper the gap after a label is enough to set it off.
        if label.ends_with(char::is_alphanumeric) {
            self.write(":");
        }
        self.space();
        self.holds_line = self.asides.is_empty();
    }

    pub fn next_cell(&mut self) {
        self.take_back_space();
        if self.ends_with(|c| !c.is_whitespace()) {
            self.text().push('\t');
        }
    }

    pub fn heading(&mut self, title: &str) {
        self.end_item();
        self.write("## ");
        self.write(title);
        self.end_line();
    }

    /// Writes code whose first line is `first_line` of the file.
    pub fn code_block(&mut self, code: &str, first_line: u32) {
        if !self.asides.is_empty() {
            return self.write(code);
        }
        self.end_item();
        let expanded = self.ink.marked(code.trim_end()).replace('\t', "        ");
        for (line, file_line) in code_block(&expanded).lines().zip(first_line.saturating_sub(1)..) {
            self.page.continue_from(file_line.max(1));
            self.page.text.push_str(line);
            self.page.text.push('\n');
        }
    }

    /// The picture stands before a last space, which may yet be taken back.
    pub fn picture(&mut self) {
        let has_space = self.page.text.ends_with([' ', '\t']);
        let space = if has_space { self.page.text.pop() } else { None };
        self.page.add_picture();
        self.page.text.extend(space);
    }

    pub fn unreadable(&mut self) {
        self.write_character(char::REPLACEMENT_CHARACTER);
    }

    /// Notes that the page may not be all that a reader would see. `reason` is a sentence about "this" file.
    pub fn doubt(&mut self, reason: &str) {
        self.page.doubt.get_or_insert_with(|| reason.to_owned());
    }

    pub fn start_aside(&mut self) {
        self.asides.push(String::new());
    }

    /// What was written since the aside was started.
    pub fn end_aside(&mut self) -> String {
        self.asides.pop().unwrap_or_default().trim().to_owned()
    }

    /// Writes an index. It goes before any primes, since `a'_1` and `a_1'` look the same.
    pub fn subscript(&mut self, index: &str) {
        const MOST_PRIMES: usize = 8;
        self.take_back_space();
        let mut primes = 0;
        while primes < MOST_PRIMES && self.text().ends_with('\'') {
            self.text().pop();
            primes += 1;
        }
        self.write(&marks::script('_', index));
        self.write(&"'".repeat(primes));
    }

    pub fn superscript(&mut self, exponent: &str) {
        self.take_back_space();
        let is_primes = exponent.chars().all(|c| c == '\'' || c == ' ');
        if is_primes || (exponent == "?" && self.ends_with(|c| c == '=')) {
            self.write(&exponent.replace(' ', ""));
        } else {
            self.write(&marks::script('^', exponent));
        }
    }

    /// The page so far. What is written next starts another.
    pub fn take_page(&mut self) -> Page {
        std::mem::take(self).page
    }

    fn start_text(&mut self) {
        if self.asides.is_empty() {
            self.holds_line = false;
            if self.page.text.is_empty() || self.page.text.ends_with('\n') {
                self.page.continue_from(self.file_line.max(1));
                // In other text, the first row of a formula stays on the line of its dollars.
                self.row_line = if self.page.text.is_empty() { 1 } else { self.file_line };
            }
        }
    }

    fn text(&mut self) -> &mut String {
        self.asides.last_mut().unwrap_or(&mut self.page.text)
    }
}

//! Lays paragraphs, list items, table cells and code out as the lines of a [`Page`].

use super::lists::Label;
use super::look::Look;
use crate::intake::formats::page::Page;

#[derive(Default)]
pub struct Writer {
    page: Page,
    line: Line,
    /// Line ends and spaces are held back until more follows, since the next cell of a table takes their place.
    line_ends_owed: usize,
    is_space_owed: bool,
    /// Whether a picture stands after the text of this line. If more text follows, it is in the middle of an answer.
    is_after_picture: bool,
    open_cells: usize,
    is_in_code: bool,
    /// The line of the file that is being read, in a format that has lines.
    pub file_line: Option<u32>,
}

/// What was last written on the current line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Line {
    #[default]
    Nothing,
    OnlyPictures,
    StartOfCell,
    Label,
    Text,
}

impl Writer {
    pub fn finish(mut self) -> Page {
        self.set_code(false);
        self.page.end_line();
        self.page
    }

    /// Writes text with all its spaces and line ends.
    pub fn write(&mut self, text: &str) {
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.break_line();
            }
            if line.is_empty() {
                continue;
            }
            self.pay_what_is_owed();
            if self.is_after_picture && !line.trim().is_empty() {
                self.page.add_unreadable();
                self.is_after_picture = false;
            }
            self.page.text.push_str(line);
            self.line = Line::Text;
        }
    }

    /// Writes text in which any run of spaces and line ends shows as one space.
    pub fn write_flowing(&mut self, text: &str, look: Look) {
        if !look.counts() {
            return;
        }
        for (index, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            if index > 0 && self.line == Line::Text {
                self.is_space_owed = true;
            }
            self.write(&look.plain_text(word));
        }
    }

    pub fn add_picture(&mut self) {
        self.pay_what_is_owed();
        self.page.add_picture();
        if matches!(self.line, Line::Nothing | Line::OnlyPictures) {
            self.line = Line::OnlyPictures;
        } else {
            self.line = Line::Text;
            self.is_after_picture = true;
        }
    }

    pub fn add_unreadable(&mut self) {
        self.pay_what_is_owed();
        self.page.add_unreadable();
        self.line = Line::Text;
        self.is_after_picture = false;
    }

    /// Stands for a formula or a document that is embedded in a form that only its own program can show.
    pub fn add_closed_object(&mut self) {
        self.add_picture();
        self.add_unreadable();
    }

    pub fn mark_as_guessed(&mut self) {
        self.page.is_guessed = true;
    }

    pub fn break_line(&mut self) {
        self.line_ends_owed += 1;
        self.line = Line::Nothing;
        self.is_space_owed = false;
        self.is_after_picture = false;
    }

    /// Ends the line, unless nothing is on it.
    pub fn end_line(&mut self) {
        if self.line != Line::Nothing {
            self.break_line();
        }
    }

    /// Ends the line, unless a label or a cell is still waiting for its text.
    pub fn end_block(&mut self) {
        if matches!(self.line, Line::Text | Line::OnlyPictures) {
            self.break_line();
        }
    }

    pub fn is_before_any_text(&self) -> bool {
        self.line != Line::Text
    }

    pub fn start_item(&mut self, label: &Label) {
        if self.line != Line::StartOfCell {
            self.end_line();
        }
        self.write(&label.text);
        self.write(" ");
        self.line = Line::Label;
        self.page.is_guessed |= label.is_guessed;
    }

    pub fn start_heading(&mut self) {
        self.end_block();
        if self.line == Line::Nothing && self.open_cells == 0 && !self.is_in_code {
            self.pay_what_is_owed();
            self.page.start_heading();
            self.line = Line::Label;
        }
    }

    pub fn start_cell(&mut self, is_first_of_its_row: bool) {
        if is_first_of_its_row {
            self.set_code(false);
            self.end_line();
            self.pay_what_is_owed();
        } else {
            self.line_ends_owed = 0;
            self.is_space_owed = false;
            self.is_after_picture = false;
            self.page.text.push('\t');
        }
        self.line = Line::StartOfCell;
        self.open_cells += 1;
    }

    pub fn end_cell(&mut self) {
        self.open_cells = self.open_cells.saturating_sub(1);
    }

    /// Starts or ends a block of code. In a table it gets no fences, which would tear the row apart.
    pub fn set_code(&mut self, is_code: bool) {
        if is_code == self.is_in_code || self.open_cells > 0 {
            return;
        }
        self.is_in_code = is_code;
        self.end_line();
        self.write("```\n");
    }

    fn pay_what_is_owed(&mut self) {
        for _ in 0..std::mem::take(&mut self.line_ends_owed) {
            self.page.text.push('\n');
        }
        if std::mem::take(&mut self.is_space_owed) {
            self.page.text.push(' ');
        }
        if let Some(file_line) = self.file_line {
            self.page.continue_from(file_line);
        }
    }
}

//! Puts translations into a page, whose lines may then be fewer or more.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::scanner::Translation;
use crate::intake::formats::page::Page;

const MOST_INDENT_KEPT: usize = 40;

struct Splicer {
    page: Page,
    /// These three are of the page as it was: the line that has been reached, the origins, and the pictures to come.
    line: u32,
    file_lines: Vec<u32>,
    picture_lines: Peekable<IntoIter<u32>>,
    /// That of the line that is being written. The further rows of a formula get it too.
    indent: usize,
}

pub fn splice(mut page: Page, translations: Vec<Translation>) -> Page {
    let file_lines = page.file_lines();
    let picture_lines = page.picture_lines().into_iter().peekable();
    let text = page.take_text();
    let mut splicer = Splicer { page, line: 1, file_lines, picture_lines, indent: 0 };
    splicer.start_line(1);
    let mut copied_to = 0;
    for Translation { replaced, page } in translations {
        splicer.copy(&text[copied_to..replaced.start]);
        let lines_replaced = text[replaced.clone()].matches('\n').count() as u32;
        splicer.insert(page);
        splicer.line += lines_replaced;
        copied_to = replaced.end;
    }
    splicer.copy(&text[copied_to..]);
    splicer.add_pictures(u32::MAX);
    splicer.page
}

impl Splicer {
    fn copy(&mut self, text: &str) {
        for piece in text.split_inclusive('\n') {
            if self.page.text.is_empty() || self.page.text.ends_with('\n') {
                self.indent = piece.len() - piece.trim_start_matches(' ').len();
            }
            self.add_pictures(self.line);
            self.page.text.push_str(piece);
            if piece.ends_with('\n') {
                self.line += 1;
                self.indent = 0;
                self.start_line(self.line);
            }
        }
    }

    fn insert(&mut self, mut translated: Page) {
        let own_lines = translated.file_lines();
        let own_pictures = translated.picture_lines();
        for (index, row) in translated.text.trim_end_matches('\n').split('\n').enumerate() {
            if index > 0 {
                self.page.text.push('\n');
                self.start_line(self.line + own_lines.get(index).map_or(0, |own| own.saturating_sub(1)));
                self.page.text.push_str(&" ".repeat(self.indent.min(MOST_INDENT_KEPT)));
            }
            self.add_pictures(self.line);
            if own_pictures.binary_search(&(index as u32 + 1)).is_ok() {
                self.page.add_picture();
            }
            // The rest of the line has its own spaces.
            self.page.text.push_str(if row == " " { row } else { row.trim_end() });
        }
        if own_pictures.last().is_some_and(|last| *last as usize > translated.text.lines().count()) {
            self.page.add_picture();
        }
        self.page.doubt = self.page.doubt.take().or(translated.doubt.take());
    }

    fn start_line(&mut self, old_line: u32) {
        self.page.continue_from(self.file_lines.get(old_line as usize - 1).copied().unwrap_or(old_line));
    }

    fn add_pictures(&mut self, up_to_line: u32) {
        while self.picture_lines.next_if(|line| *line <= up_to_line).is_some() {
            self.page.add_picture();
        }
    }
}

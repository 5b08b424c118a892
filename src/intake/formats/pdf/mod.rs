//! PDFs with a text layer. A PDF says only what is drawn where, so its text is pieced together, and is a guess.
//!
//! The host opens the file, since that is not safe to do here, and makes a `Drawing` of each page. From that, `lines`
//! gathers the glyphs, `shapes` marks those that are struck out or covered, `words` spells them, `margins` takes off
//! page numbers and running heads, and `columns` sets out the rest.

mod columns;
pub mod drawing;
mod lines;
mod margins;
mod shapes;
#[cfg(test)]
mod tests;
mod words;

use std::fmt;

use serde::{Deserialize, Serialize};

use self::drawing::Drawing;
use super::Unsupported;
use super::page::Page;
use crate::base::limits::{Budget, FILE_BYTES, Limit, PDF_BYTES, STUDENT_PDFS};
use crate::base::text::{holds, letters_and_digits};
use crate::course::QUESTIONS_MARK;
use crate::intake::contents::{Contents, ReadError, SizeLimit};
use crate::intake::file_names::is_questions;

pub const SIGNATURE: &[u8] = b"%PDF-";

/// Gives the rows of a PDF, by way of [`transcribe`]. It returns whatever the bytes are.
pub type Extractor = fn(&[u8]) -> Result<Vec<Row>, Refusal>;

/// What stands on a page, from the top down.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub enum Row {
    Text(String),
    Picture,
}

/// Why a PDF gave no text. It displays as a sentence about "this" file.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub enum Refusal {
    /// There is no extractor, or the file is the kit's questions.
    NotRead,
    NoText,
    Damaged,
    Locked,
    /// The limit, in words.
    PastLimit(String),
    /// The extractor was stopped or not started, or the file could not be opened. Another run may fare better.
    GivenUp(String),
}

/// Reads the PDFs of one hand-in.
#[derive(Default)]
pub struct PdfReader {
    extractor: Option<Extractor>,
    files_read: usize,
    has_given_up: bool,
}

impl PdfReader {
    pub fn new(extractor: Option<Extractor>) -> PdfReader {
        PdfReader { extractor, ..PdfReader::default() }
    }

    pub fn read(&mut self, name: &str, contents: &dyn Contents) -> Result<Page, Refusal> {
        let Some(extract) = self.extractor else { return Err(Refusal::NotRead) };
        if is_questions(name) {
            return Err(Refusal::NotRead);
        }
        // Which files are left out here depends on their order, so a person must look.
        self.files_read += 1;
        STUDENT_PDFS.check(self.files_read).map_err(|limit| Refusal::GivenUp(format!("it is past {limit}")))?;
        if self.has_given_up {
            return Err(Refusal::GivenUp("another in this hand-in could not be".to_owned()));
        }
        let bytes = match contents.read(SizeLimit::for_any(PDF_BYTES)) {
            Ok(bytes) => bytes,
            Err(ReadError::FilePastLimit(limit)) => return Err(limit.into()),
            Err(error) => return Err(Refusal::GivenUp(error.to_string())),
        };
        if !is_whole(&bytes) {
            return Err(Refusal::Damaged);
        }
        let rows = extract(&bytes);
        self.has_given_up = matches!(rows, Err(Refusal::GivenUp(_)));
        page_of_rows(&rows?)
    }
}

/// The rows that a person would see on these pages.
pub fn transcribe(drawings: Vec<Drawing>) -> Result<Vec<Row>, Limit> {
    let mut budget = Budget::default();
    let mut pages = Vec::new();
    for drawing in drawings {
        let mut lines = lines::gather(drawing.glyphs);
        let mut pictures = shapes::apply(&drawing.shapes, &mut lines, &mut budget)?;
        let mut spelt = Vec::new();
        for line in lines {
            if line.glyphs.iter().all(|glyph| glyph.is_hidden) {
                pictures.push(line.baseline);
            } else {
                spelt.push(words::spell(line));
            }
        }
        pages.push(words::SpeltPage { height: drawing.height, lines: spelt, pictures });
    }
    margins::trim(&mut pages);
    columns::set_out(pages, FILE_BYTES)
}

/// What can be recovered from a file that was cut short may end in the middle of an answer.
fn is_whole(bytes: &[u8]) -> bool {
    const SLACK: usize = 1024;
    let start = &bytes[..bytes.len().min(SLACK)];
    let end = &bytes[bytes.len().saturating_sub(SLACK)..];
    memchr::memmem::find(start, SIGNATURE).is_some() && memchr::memmem::find(end, b"%%EOF").is_some()
}

fn page_of_rows(rows: &[Row]) -> Result<Page, Refusal> {
    let mut page = Page::default();
    page.is_guessed = true;
    for row in rows {
        match row {
            Row::Picture => page.add_picture(),
            Row::Text(text) => {
                page.end_line();
                page.text.push_str(text);
            }
        }
    }
    let letters = letters_and_digits(&page.text);
    if letters.is_empty() || page.text.matches(char::REPLACEMENT_CHARACTER).count() > letters.len() {
        return Err(Refusal::NoText);
    }
    if holds(&letters, &letters_and_digits(QUESTIONS_MARK)) {
        return Err(Refusal::NotRead);
    }
    Ok(page)
}

impl From<Limit> for Refusal {
    fn from(limit: Limit) -> Refusal {
        Refusal::PastLimit(limit.to_string())
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::NotRead => write!(f, "{}", Unsupported::Pdf.message()),
            Refusal::NoText => write!(f, "this is a PDF without text that can be read, so it needs a person"),
            Refusal::Damaged => write!(f, "this is a PDF that is damaged or cut short, so it needs a person"),
            Refusal::Locked => write!(f, "this is a PDF with a password, so it needs a person"),
            Refusal::PastLimit(limit) => write!(f, "this is a PDF past {limit}, so it needs a person"),
            Refusal::GivenUp(reason) => write!(f, "this is a PDF that was not read: {reason}"),
        }
    }
}

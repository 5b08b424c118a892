//! CSV as spreadsheets and platforms save it: in any usual encoding, with any usual separator.

use std::path::Path;

use super::disk;
use crate::base::diagnostic::Diagnostic;
use crate::base::encoding::decode_keeping_line_ends;
use crate::base::files::{composed, failure};
use crate::base::text::{is_blank, letters_and_digits};
use crate::intake::contents::is_zip;
use crate::intake::formats::OLD_OFFICE_SIGNATURE;

pub struct Spreadsheet {
    pub name: String,
    pub separator: u8,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub line: u64,
    pub cells: Vec<String>,
}

/// How well a separator splits the first rows. The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// A separator that the header lacks is only a character in some cells.
    fits_the_header: bool,
    /// How many rows have the commonest width.
    rows: usize,
    width: usize,
}

impl Spreadsheet {
    pub fn open(path: &Path) -> Result<Spreadsheet, Diagnostic> {
        Spreadsheet::read(path, disk::read(path)?)
    }

    /// Reads the bytes of the file at `path`.
    pub fn read(path: &Path, bytes: Vec<u8>) -> Result<Spreadsheet, Diagnostic> {
        if is_zip(&bytes) || bytes.starts_with(OLD_OFFICE_SIGNATURE) {
            return Err(failure("read", path, "it is a spreadsheet program's own file").help("save it as CSV"));
        }
        // Only these end a row, here and where a gradebook's own bytes are filled in.
        let text = decode_keeping_line_ends(bytes).text.replace("\r\n", "\n").replace('\r', "\n");
        let separator = guess_separator(text.as_bytes());
        let mut rows = Vec::new();
        for record in reader(text.as_bytes(), separator).records() {
            let record = record.map_err(|error| failure("read", path, error))?;
            let line = record.position().map_or(0, csv::Position::line);
            rows.push(Row { line, cells: record.iter().map(plain).collect() });
        }
        Ok(Spreadsheet { name: path.display().to_string(), separator, rows })
    }

    /// The cell, which is empty if the row does not reach it.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.cells(row).get(column).map_or("", String::as_str)
    }

    pub fn cells(&self, row: usize) -> &[String] {
        self.rows.get(row).map_or(&[], |row| &row.cells)
    }

    /// The cells of a row in the form in which headers are compared: only their letters and digits, in lower case.
    pub fn headers(&self, row: usize) -> Vec<String> {
        self.cells(row).iter().map(|cell| letters_and_digits(cell)).collect()
    }

    pub fn error(&self, line: u64, message: &str) -> Diagnostic {
        Diagnostic::new(format!("{}:{line}: {message}", self.name))
    }
}

fn reader(text: &[u8], separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text)
}

/// The separator that gives the most cells in the first rows, not counting any inside quotes.
fn guess_separator(text: &[u8]) -> u8 {
    if let [b's', b'e', b'p', b'=', stated, ..] = text {
        return *stated;
    }
    [b'|', b'\t', b';', b','].into_iter().max_by_key(|separator| fit(text, *separator)).unwrap_or(b',')
}

fn fit(text: &[u8], separator: u8) -> Option<Fit> {
    let widths: Vec<usize> = reader(text, separator).byte_records().flatten().take(20).map(|row| row.len()).collect();
    let rows_of_width = |width: usize| widths.iter().filter(|other| **other == width).count();
    let width =
        widths.iter().copied().filter(|width| *width > 1).max_by_key(|width| (rows_of_width(*width), *width))?;
    let rows = rows_of_width(width);
    if rows == 1 && widths.len() > 1 {
        return None;
    }
    Some(Fit { fits_the_header: widths[0] == width, rows, width })
}

/// A cell without the padding, and the guards against formulas, that exports add.
fn plain(cell: &str) -> String {
    let cell = cell.trim_matches(is_blank);
    if let Some(quoted) = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')) {
        return composed(quoted);
    }
    if let Some(guarded) = cell.strip_prefix('\'')
        && guarded.starts_with(['=', '+', '-', '@'])
    {
        return composed(guarded);
    }
    composed(cell)
}

//! CSV as spreadsheets and platforms save it: in any usual encoding, with any usual separator.

use std::path::Path;

use crate::base::diagnostic::Diagnostic;
use crate::base::encoding::characters;
use crate::base::files;

pub struct Spreadsheet {
    pub name: String,
    pub separator: u8,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub line: u64,
    pub cells: Vec<String>,
}

/// The separator that gives the most cells in the first rows, not counting any inside quotes.
pub fn guess_separator(text: &[u8]) -> u8 {
    if let [b's', b'e', b'p', b'=', stated, ..] = text {
        return *stated;
    }
    let widths = |separator: u8| {
        let mut reader =
            csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text);
        let widths: Vec<usize> = reader.byte_records().flatten().take(20).map(|record| record.len()).collect();
        let widest_shared = widths
            .iter()
            .filter(|width| **width > 1)
            .map(|width| (widths.iter().filter(|other| *other == width).count(), *width))
            .max();
        // A separator that the header lacks is only a character in some cells.
        widest_shared
            .filter(|(rows, _)| *rows > 1 || widths.len() == 1)
            .map(|shared| (widths.iter().take(1).any(|first| *first == shared.1), shared))
    };
    [b'|', b'\t', b';', b','].into_iter().max_by_key(|separator| widths(*separator)).unwrap_or(b',')
}

impl Spreadsheet {
    pub fn open(path: &Path) -> Result<Spreadsheet, Diagnostic> {
        let bytes = files::read(path)?;
        if super::archive::is_zip(&bytes) || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Err(files::failure("read", path, "it is a spreadsheet program's own file").help("save it as CSV"));
        }
        // Only these end a row, here and where a gradebook's own bytes are filled in.
        let text = characters(bytes).text.replace("\r\n", "\n").replace('\r', "\n");
        let separator = guess_separator(text.as_bytes());
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let row = |record: csv::Result<csv::StringRecord>| {
            let record = record.map_err(|error| files::failure("read", path, error))?;
            Ok(Row {
                line: record.position().map_or(0, csv::Position::line),
                cells: record.iter().map(plain).collect(),
            })
        };
        Ok(Spreadsheet {
            name: path.display().to_string(),
            separator,
            rows: reader.records().map(row).collect::<Result<_, Diagnostic>>()?,
        })
    }
}

/// A cell without the padding, and the guards against formulas, that exports add.
fn plain(cell: &str) -> String {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || crate::base::text::is_invisible(c));
    let unguarded = cell
        .strip_prefix("=\"")
        .and_then(|rest| rest.strip_suffix('"'))
        .or(cell.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])));
    files::composed(unguarded.unwrap_or(cell))
}

/// A header in lower case, with only its letters and digits.
pub fn header_key(cell: &str) -> String {
    cell.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The number in a Moodle identifier, which is `Participant 4711` in the teacher's language.
pub fn participant_number(cell: &str) -> Option<&str> {
    let word = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_a_word = word.chars().filter(|c| c.is_alphabetic()).count() > 6 || word.chars().any(|c| c > '\u{2e80}');
    (is_a_word && word.len() < cell.len() && !word.contains(|c: char| c.is_ascii_digit() || c == '@'))
        .then(|| &cell[word.len()..])
}

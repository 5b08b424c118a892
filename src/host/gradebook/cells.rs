//! Replaces cells of a CSV file in its own bytes, so that its encoding, quotes and line ends stay as they are.

use csv_core::ReadFieldResult;
use encoding_rs::{UTF_8, UTF_16LE};
use rustc_hash::FxHashMap;

use crate::base::{Span, encoding};

/// The file with the cell of `column` replaced in each row that `values` has.
pub fn replace(file: &[u8], separator: u8, column: usize, values: &FxHashMap<usize, String>) -> Vec<u8> {
    let (encoding, mark_length) = encoding::detect(file);
    let (mark, body) = file.split_at(mark_length);
    let mut replaced = mark.to_vec();
    if encoding == UTF_8 {
        replaced.extend(replace_in_text(body, separator, column, values));
        return replaced;
    }
    let (text, _) = encoding.decode_without_bom_handling(body);
    let text = replace_in_text(text.as_bytes(), separator, column, values);
    for unit in String::from_utf8_lossy(&text).encode_utf16() {
        replaced.extend(if encoding == UTF_16LE { unit.to_le_bytes() } else { unit.to_be_bytes() });
    }
    replaced
}

fn replace_in_text(text: &[u8], separator: u8, column: usize, values: &FxHashMap<usize, String>) -> Vec<u8> {
    let mut replaced = Vec::new();
    let mut copied_up_to = 0;
    for (row, cell) in cells_of_column(text, separator, column) {
        if let Some(value) = values.get(&row) {
            replaced.extend(&text[copied_up_to..cell.start]);
            replaced.extend(value.as_bytes());
            copied_up_to = cell.end;
        }
    }
    replaced.extend(&text[copied_up_to..]);
    replaced
}

/// Where the cell of `column` stands in each row, with its quotes and without its separator.
fn cells_of_column(text: &[u8], separator: u8, column: usize) -> Vec<(usize, Span)> {
    let mut reader = csv_core::ReaderBuilder::new().delimiter(separator).build();
    let mut unused_output = [0; 1024];
    let mut cells = Vec::new();
    let mut position = 0;
    let mut cell_start = 0;
    let mut row = 0;
    let mut current_column = 0;
    loop {
        let (result, taken, _) = reader.read_field(&text[position..], &mut unused_output);
        position += taken;
        let ends_the_row = match result {
            ReadFieldResult::End => return cells,
            ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => continue,
            ReadFieldResult::Field { record_end } => record_end,
        };
        if current_column == column {
            // The last byte taken is the separator or the line end, unless the file ended without one.
            let cell_end = if taken > 0 { position - 1 } else { position };
            cells.push((row, Span::new(cell_start, cell_end)));
        }
        cell_start = position;
        if ends_the_row {
            row += 1;
            current_column = 0;
        } else {
            current_column += 1;
        }
    }
}

//! How Moodle's grading worksheet and Canvas's gradebook export are known, and how they write people and groups.
//! Either file can serve as a roster and as a gradebook.

use unicode_normalization::UnicodeNormalization;

use super::spreadsheet::Spreadsheet;
use crate::base::text::one_line;

pub const GROUP_HEADERS: [&str; 4] = ["group", "gruppe", "grupo", "gruppo"];

/// Whether the row under the header starts as the rows of a Moodle worksheet do.
pub fn is_moodle_worksheet(sheet: &Spreadsheet, header_row: usize) -> bool {
    participant_number(sheet.cell(header_row + 1, 0)).is_some()
}

/// Whether the header has the columns by which Canvas names its users.
pub fn has_canvas_users(sheet: &Spreadsheet, header_row: usize) -> bool {
    let headers = sheet.headers(header_row);
    let starts_as_canvas_does = matches!(&headers[..], [first, second, ..] if first == "student" && second == "id");
    starts_as_canvas_does || headers.iter().any(|header| header == "sisloginid")
}

/// Canvas adds this user to a course when a teacher looks at it as a student would.
pub fn is_canvas_test_student(name: &str) -> bool {
    name == "Student, Test" || name == "Test Student"
}

/// The number in a Moodle identifier, which is `Participant 4711` in the teacher's language.
pub fn participant_number(cell: &str) -> Option<&str> {
    let word = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = &cell[word.len()..];
    let is_long_word = word.chars().filter(|c| c.is_alphabetic()).count() > 6;
    let is_east_asian_word = word.chars().any(|c| c > '\u{2e80}');
    let could_be_a_login = word.contains(|c: char| c.is_ascii_digit() || c == '@');
    if number.is_empty() || could_be_a_login || !(is_long_word || is_east_asian_word) {
        return None;
    }
    Some(number)
}

/// A group's name as it is both in Moodle's worksheet and in its download, which drops some signs.
pub fn group_key(name: &str) -> String {
    one_line(&name.to_lowercase().replace('_', " ").replace(|c| "&<>\"`|':\\/".contains(c), ""))
}

/// Whether `uploaded`, as a platform writes a name into a file's, holds `enough` words of `known`, or else all of them.
pub fn names_agree(uploaded: &str, known: &str, enough: usize) -> bool {
    let uploaded = plain_letters(uploaded);
    let words: Vec<String> = known.split([' ', '-', ',']).map(plain_letters).filter(|word| word.len() > 1).collect();
    let shared = words.iter().filter(|word| uploaded.contains(*word)).count();
    shared >= enough.min(words.len())
}

/// The letters of a name, in lower case and without accents.
fn plain_letters(name: &str) -> String {
    name.nfd().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect()
}

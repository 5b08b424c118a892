//! What each column of a roster holds, and so what one row says about a person.

use crate::base::diagnostic::Diagnostic;
use crate::host::exports::{
    GROUP_HEADERS, has_canvas_users, is_canvas_test_student, is_moodle_worksheet, participant_number,
};
use crate::host::spreadsheet::{Row, Spreadsheet};

/// Columns that identify a student, the best for an `id` first.
const ID_HEADERS: [&str; 30] = [
    "id",
    "studentid",
    "idnumber",
    "studentnumber",
    "studentno",
    "sid",
    "matrikelnummer",
    "idnummer",
    "matricula",
    "matrícula",
    "matricola",
    "legajo",
    "lu",
    "identifier",
    "orgdefinedid",
    "userid",
    "sisuserid",
    "platformid",
    "username",
    "login",
    "sisloginid",
    "netid",
    "user",
    "github",
    "githubusername",
    "githublogin",
    "email",
    "emailaddress",
    "emailadresse",
    "mail",
];
const NAME_HEADERS: [&str; 8] =
    ["name", "fullname", "studentname", "student", "vollständigername", "nombrecompleto", "nombre", "nome"];
const GIVEN_HEADERS: [&str; 5] = ["firstname", "givenname", "first", "vorname", "nombre"];
const FAMILY_HEADERS: [&str; 7] = ["lastname", "surname", "familyname", "last", "nachname", "apellido", "cognome"];

/// A title or a remark may come before the header.
const MOST_ROWS_SEARCHED: usize = 20;
/// In a Moodle worksheet, in any language.
const WORKSHEET_NAME_COLUMN: usize = 1;

/// Each list of columns has the best first.
pub struct Columns {
    header_row: usize,
    is_worksheet: bool,
    pub is_canvas: bool,
    ids: Vec<usize>,
    /// Those that can stand for the whole name.
    names: Vec<usize>,
    given_name: Option<usize>,
    family_name: Option<usize>,
    group: Option<usize>,
}

/// What one row says.
pub struct Listing<'a> {
    pub id: &'a str,
    pub name: Option<String>,
    /// Every id, login and address.
    pub keys: Vec<&'a str>,
    /// Moodle's number for the person, in a worksheet.
    pub participant: Option<&'a str>,
    /// The person's Moodle group, in a worksheet.
    pub group: Option<&'a str>,
}

impl Columns {
    pub fn find(sheet: &Spreadsheet) -> Result<Columns, Diagnostic> {
        let Some(header_row) = header_row(sheet) else {
            let diagnostic = sheet.error(1, "no column of this roster says who each student is");
            return Err(diagnostic.help("give it a header row with `id`, `username`, `login` or `email`, and `name`"));
        };
        let headers = sheet.headers(header_row);
        let is_worksheet = is_whole_worksheet(sheet, header_row);
        let family_names = columns_named(&FAMILY_HEADERS, &headers);
        let mut names = columns_named(&NAME_HEADERS, &headers);
        names.extend(&family_names);
        let mut group = None;
        if is_worksheet {
            names.push(WORKSHEET_NAME_COLUMN);
            group = columns_named(&GROUP_HEADERS, &headers).first().copied();
        }
        Ok(Columns {
            header_row,
            is_worksheet,
            is_canvas: has_canvas_users(sheet, header_row),
            ids: columns_named(&ID_HEADERS, &headers),
            names,
            given_name: columns_named(&GIVEN_HEADERS, &headers).first().copied(),
            family_name: family_names.first().copied(),
            group,
        })
    }

    /// The rows under the header that are neither empty nor the header again.
    pub fn rows<'a>(&self, sheet: &'a Spreadsheet) -> impl Iterator<Item = &'a Row> + use<'a> {
        let header = sheet.cells(self.header_row);
        sheet.rows[self.header_row + 1..].iter().filter(move |row| !is_empty(row) && row.cells != header)
    }

    /// The person in the row, unless it has no id or is not a real student's.
    pub fn listing<'a>(&self, row: &'a Row) -> Option<Listing<'a>> {
        let name = self.name(row);
        if self.is_canvas && name.as_deref().is_some_and(is_canvas_test_student) {
            return None;
        }
        let participant = if self.is_worksheet { participant_number(&row.cells[0]) } else { None };
        let mut keys = Vec::new();
        for column in &self.ids {
            let holds_the_participant = participant.is_some() && *column == 0;
            if !holds_the_participant && let Some(key) = value(row, *column) {
                keys.push(key);
            }
        }
        let has_own_id = keys.first().is_some_and(|key| !key.contains('@'));
        if self.is_worksheet {
            // The header of the address may be in any language.
            keys.extend(row.cells.iter().map(String::as_str).filter(|cell| cell.contains('@') && !cell.contains(' ')));
        }
        let id = match participant {
            Some(number) if !has_own_id => number,
            _ => keys.first().copied()?,
        };
        let group = self.group.and_then(|column| value(row, column));
        Some(Listing { id, name, keys, participant, group })
    }

    fn name(&self, row: &Row) -> Option<String> {
        let given = self.given_name.and_then(|column| value(row, column));
        let family = self.family_name.and_then(|column| value(row, column));
        if let (Some(given), Some(family)) = (given, family) {
            return Some(format!("{given} {family}"));
        }
        self.names.iter().find_map(|column| value(row, *column)).map(str::to_owned)
    }
}

fn header_row(sheet: &Spreadsheet) -> Option<usize> {
    for row in 0..MOST_ROWS_SEARCHED {
        if sheet.headers(row).iter().any(|header| ID_HEADERS.contains(&header.as_str())) {
            return Some(row);
        }
    }
    if is_whole_worksheet(sheet, 0) { Some(0) } else { None }
}

/// A short list of the TA's own may have logins such as `lovelace1`, which look like Moodle's identifiers.
fn is_whole_worksheet(sheet: &Spreadsheet, header_row: usize) -> bool {
    is_moodle_worksheet(sheet, header_row) && sheet.cells(header_row + 1).len() > 3
}

/// The first column with each of the names, in the order of the names.
fn columns_named(names: &[&str], headers: &[String]) -> Vec<usize> {
    names.iter().filter_map(|name| headers.iter().position(|header| header == name)).collect()
}

fn is_empty(row: &Row) -> bool {
    row.cells.iter().all(|cell| cell.trim_matches('`').is_empty())
}

/// The cell without the `#` that some exports put before it, unless it is empty or a dash.
fn value(row: &Row, column: usize) -> Option<&str> {
    let cell = row.cells.get(column)?.trim_start_matches('#');
    if cell.is_empty() || cell == "-" { None } else { Some(cell) }
}

//! Where in a gradebook the marks go, and which rows are students.

use crate::base::diagnostic::Diagnostic;
use crate::base::text::{join, letters_and_digits};
use crate::grading::results::Results;
use crate::host::exports::{is_canvas_test_student, is_moodle_worksheet, participant_number};
use crate::host::spreadsheet::Spreadsheet;
use crate::intake::upload::Platform;

const HEADER_ROW: usize = 0;
const GRADE_HEADERS: [&str; 8] =
    ["grade", "bewertung", "calificación", "nota", "valutazione", "note", "cijfer", "ocena"];

pub struct Layout {
    pub platform: Platform,
    /// The column by which a row is named to the TA.
    pub name_column: usize,
    pub mark_column: usize,
    pub maximum: f64,
    pub rows: Vec<StudentRow>,
}

pub struct StudentRow {
    pub index: usize,
    pub platform_id: String,
}

/// A column of a Canvas export that is headed `Title (123)`.
struct Assignment {
    column: usize,
    /// What it can be asked for by: its title, its number, or both.
    names: [String; 3],
}

impl Layout {
    pub fn find(sheet: &Spreadsheet, assignment: Option<&str>, results: &Results<'_>) -> Result<Layout, Diagnostic> {
        if is_moodle_worksheet(sheet, HEADER_ROW) {
            moodle_layout(sheet)
        } else {
            canvas_layout(sheet, assignment, results)
        }
    }
}

/// The first column that has any of these headers.
pub fn column_named(sheet: &Spreadsheet, names: &[&str]) -> Option<usize> {
    sheet.headers(HEADER_ROW).iter().position(|header| names.contains(&header.as_str()))
}

fn moodle_layout(sheet: &Spreadsheet) -> Result<Layout, Diagnostic> {
    let mut rows = Vec::new();
    for index in 1..sheet.rows.len() {
        if let Some(number) = participant_number(sheet.cell(index, 0)) {
            rows.push(StudentRow { index, platform_id: number.to_owned() });
        }
    }
    if let Some(mark_column) = moodle_mark_column(sheet, &rows)
        && let Some(maximum) = number(sheet.cell(1, mark_column + 1))
    {
        return Ok(Layout { platform: Platform::Moodle, name_column: 1, mark_column, maximum, rows });
    }
    let diagnostic = sheet.error(1, "this worksheet has no grade with a maximum beside it");
    Err(diagnostic.help("an assignment that is graded on a scale cannot be filled in"))
}

fn moodle_mark_column(sheet: &Spreadsheet, rows: &[StudentRow]) -> Option<usize> {
    if let Some(column) = column_named(sheet, &GRADE_HEADERS) {
        return Some(column);
    }
    // In any language, the maximum is the same number in every row, and the grade stands just before it.
    (0..sheet.cells(HEADER_ROW).len()).rfind(|column| holds_one_decimal_number(sheet, rows, column + 1))
}

fn holds_one_decimal_number(sheet: &Spreadsheet, rows: &[StudentRow], column: usize) -> bool {
    let first = sheet.cell(1, column);
    first.contains(['.', ','])
        && number(first).is_some()
        && rows.iter().all(|row| sheet.cell(row.index, column) == first)
}

fn canvas_layout(sheet: &Spreadsheet, assignment: Option<&str>, results: &Results<'_>) -> Result<Layout, Diagnostic> {
    let (Some(id_column), Some(section_column)) = (column_named(sheet, &["id"]), column_named(sheet, &["section"]))
    else {
        let diagnostic = sheet.error(1, "this is not a gradebook that is known");
        return Err(diagnostic.help("--gradebook takes a Moodle grading worksheet or a Canvas gradebook export"));
    };
    let mark_column = canvas_mark_column(sheet, section_column, assignment, results)?;
    let Some(maximum) = points_possible(sheet, id_column, mark_column) else {
        return Err(sheet.error(1, "there is no `Points Possible` for this assignment"));
    };
    let name_column = 0;
    let mut rows = Vec::new();
    for index in 1..sheet.rows.len() {
        let id = sheet.cell(index, id_column);
        if !id.is_empty() && !is_canvas_test_student(sheet.cell(index, name_column)) {
            rows.push(StudentRow { index, platform_id: id.to_owned() });
        }
    }
    Ok(Layout { platform: Platform::Canvas, name_column, mark_column, maximum, rows })
}

fn canvas_mark_column(
    sheet: &Spreadsheet,
    section_column: usize,
    assignment: Option<&str>,
    results: &Results<'_>,
) -> Result<usize, Diagnostic> {
    let columns = section_column + 1..sheet.cells(HEADER_ROW).len();
    let assignments: Vec<Assignment> = columns.filter_map(|column| assignment_in(sheet, column)).collect();
    if assignment.is_none()
        && let [only] = &assignments[..]
    {
        return Ok(only.column);
    }
    let asked_for = names_asked_for(assignment, results);
    let matching: Vec<&Assignment> =
        assignments.iter().filter(|one| one.names.iter().any(|name| asked_for.contains(name))).collect();
    if let [only] = matching[..] {
        return Ok(only.column);
    }
    let titles = join(assignments.iter().map(|one| sheet.cell(HEADER_ROW, one.column)), ", ");
    let diagnostic = sheet.error(1, "it is not clear which assignment's column to fill");
    Err(diagnostic.help(format!("give its title or number with --assignment; there are: {titles}")))
}

fn assignment_in(sheet: &Spreadsheet, column: usize) -> Option<Assignment> {
    let header = sheet.cell(HEADER_ROW, column);
    let (title, id) = header.strip_suffix(')')?.rsplit_once(" (")?;
    number(id)?;
    Some(Assignment { column, names: [letters_and_digits(title), id.to_owned(), letters_and_digits(header)] })
}

/// What `--assignment` says, or else the name and title of the graded sheet, if there is only one.
fn names_asked_for(assignment: Option<&str>, results: &Results<'_>) -> Vec<String> {
    if let Some(assignment) = assignment {
        return vec![letters_and_digits(assignment)];
    }
    let [only] = results.sheets[..] else { return Vec::new() };
    let sheet = &results.course.sheets[only];
    let mut names = vec![letters_and_digits(&sheet.name)];
    if let Some(title) = &sheet.title {
        names.push(letters_and_digits(title));
    }
    names
}

/// The maximum stands in one of the rows without an id that follow the header.
fn points_possible(sheet: &Spreadsheet, id_column: usize, mark_column: usize) -> Option<f64> {
    (1..4).filter(|row| sheet.cell(*row, id_column).is_empty()).find_map(|row| number(sheet.cell(row, mark_column)))
}

fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite())
}

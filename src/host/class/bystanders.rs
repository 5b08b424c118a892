//! Whether a file at the top of a class is a hand-in, or only lies among them as a roster or a README does.

use std::path::Path;

use super::bundle::Part;
use crate::base::encoding::decode;
use crate::base::limits::{FILE_BYTES, STUDENT_FILES};
use crate::host::exports::{has_canvas_users, is_moodle_worksheet};
use crate::host::roster::is_roster;
use crate::host::spreadsheet::Spreadsheet;
use crate::intake::contents::{Contents, SizeLimit, is_zip};
use crate::intake::file_names::{
    extension, is_backup, is_data_extension, is_data_of_a_tool, is_hidden_work, is_of_any_repository, stem,
};
use crate::intake::formats::archive::Archive;
use crate::intake::seems_to_hold_types;

/// Words in the names that teachers give their own tables.
const TEACHERS_WORDS: [&str; 26] = [
    "roster",
    "grades",
    "gradebook",
    "grading",
    "marks",
    "scores",
    "results",
    "worksheet",
    "students",
    "participants",
    "courseid",
    "class",
    "classlist",
    "classroom",
    "groups",
    "export",
    "metadata",
    "manifest",
    "config",
    "settings",
    "bewertungen",
    "teilnehmer",
    "calificaciones",
    "notas",
    "alumnos",
    "valutazioni",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Student,
    /// A table or a data file that shows neither answers nor a list of people.
    Unknown,
    Nobody,
}

pub fn owner(part: &Part) -> Owner {
    let name = part.name();
    if is_backup(name) || is_hidden_work(name) {
        return Owner::Nobody;
    }
    if part.is_folder() {
        return Owner::Student;
    }
    if is_data_extension(&extension(name)) {
        return owner_of_data(part);
    }
    let is_of_the_course = ["index", "grader", "overrides"].contains(&stem(name).to_lowercase().as_str());
    if is_of_the_course || is_of_any_repository(stem(name)) { Owner::Nobody } else { Owner::Student }
}

fn owner_of_data(part: &Part) -> Owner {
    let name = part.name();
    if is_data_of_a_tool(name) {
        return Owner::Nobody;
    }
    let bytes = part.location.read(SizeLimit::for_any(FILE_BYTES)).unwrap_or_default();
    let by_contents = if is_zip(&bytes) { owner_of_workbook(bytes) } else { owner_of_text(name, bytes) };
    let lower_case = stem(name).to_lowercase();
    let has_teachers_name = lower_case.split(|c: char| !c.is_alphabetic()).any(|word| TEACHERS_WORDS.contains(&word));
    if by_contents == Owner::Unknown && has_teachers_name { Owner::Nobody } else { by_contents }
}

fn owner_of_text(name: &str, bytes: Vec<u8>) -> Owner {
    let text = decode(bytes.clone()).text;
    // Our results and a platform's worksheet may quote answers.
    let is_our_json = ["\"format\"", "\"sheets\"", "\"students\""].iter().all(|key| text.contains(key));
    let mut table = None;
    if extension(name).ends_with("sv") {
        table = Spreadsheet::read(Path::new(name), bytes).ok();
    }
    if is_our_json || table.as_ref().is_some_and(is_of_the_whole_class) {
        return Owner::Nobody;
    }
    if seems_to_hold_types(&text) {
        return Owner::Student;
    }
    let Some(table) = table else { return Owner::Unknown };
    let has_answer_column = table.headers(0).iter().any(|header| header == "answer" || header == "type");
    if is_roster(&table) && !has_answer_column { Owner::Nobody } else { Owner::Unknown }
}

/// Whether it is a platform's worksheet or gradebook, or the responses to a form.
fn is_of_the_whole_class(table: &Spreadsheet) -> bool {
    if has_canvas_users(table, 0) || (is_moodle_worksheet(table, 0) && table.cells(1).len() > 3) {
        return true;
    }
    let headers = table.headers(0);
    let Some(column) = headers.iter().position(|header| header == "name" || header.contains("mail")) else {
        return false;
    };
    let names_several_people = table.rows.len() > 2 && table.cell(1, column) != table.cell(2, column);
    headers.len() > 2 && names_several_people && is_roster(table)
}

/// Judges an .xlsx by the words in its cells.
fn owner_of_workbook(bytes: Vec<u8>) -> Owner {
    let Ok(archive) = Archive::open(bytes, STUDENT_FILES) else { return Owner::Unknown };
    let mut xml = String::new();
    for path in ["xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"] {
        if let Some(index) = archive.index_of(path)
            && let Ok(bytes) = archive.read(index, SizeLimit::for_any(FILE_BYTES))
        {
            xml.push_str(&decode(bytes).text.to_lowercase());
        }
    }
    if seems_to_hold_types(&xml) {
        return Owner::Student;
    }
    let lists_people =
        xml.matches('@').count() > 1 || [">username<", ">login<", ">email"].iter().any(|header| xml.contains(header));
    if lists_people { Owner::Nobody } else { Owner::Unknown }
}

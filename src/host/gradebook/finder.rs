//! Finds the student for each row of a gradebook.

use rustc_hash::FxHashMap;

use super::layout::{Layout, StudentRow, column_named};
use crate::grading::results::{Results, Student};
use crate::host::exports::{GROUP_HEADERS, group_key, names_agree};
use crate::host::spreadsheet::Spreadsheet;
use crate::intake::upload::Platform;

const ID_HEADERS: [&str; 6] = ["sisuserid", "sisloginid", "idnumber", "username", "emailaddress", "emailadresse"];
const NAME_HEADERS: [&str; 4] = ["fullname", "vollständigername", "nombrecompleto", "nomecompleto"];

pub struct Finder<'a> {
    sheet: &'a Spreadsheet,
    by_platform_id: FxHashMap<&'a str, &'a Student>,
    /// A group is one student, or with a roster one for each member.
    by_group: FxHashMap<String, Vec<&'a Student>>,
    by_other_id: FxHashMap<String, &'a Student>,
    id_columns: Vec<usize>,
    name_column: Option<usize>,
    group_column: Option<usize>,
}

impl<'a> Finder<'a> {
    pub fn new(sheet: &'a Spreadsheet, layout: &Layout, results: &'a Results<'_>) -> Finder<'a> {
        let mut finder = Finder {
            sheet,
            by_platform_id: FxHashMap::default(),
            by_group: FxHashMap::default(),
            by_other_id: FxHashMap::default(),
            id_columns: ID_HEADERS.iter().filter_map(|header| column_named(sheet, &[header])).collect(),
            name_column: None,
            group_column: None,
        };
        if layout.platform == Platform::Moodle {
            finder.name_column = column_named(sheet, &NAME_HEADERS);
            finder.group_column = column_named(sheet, &GROUP_HEADERS);
        }
        for student in &results.students {
            finder.add(student, layout.platform);
        }
        // Canvas's own number could be someone's student number by chance, so it serves only if nothing else does.
        if layout.rows.iter().all(|row| finder.find_by_id_columns(row).is_none())
            && let Some(column) = column_named(sheet, &["id"])
        {
            finder.id_columns.push(column);
        }
        finder
    }

    fn add(&mut self, student: &'a Student, platform: Platform) {
        if let Some(upload) = &student.upload
            && upload.platform == platform
        {
            self.by_platform_id.insert(&upload.id, student);
            self.by_group.entry(group_key(uploaded_name(student))).or_default().push(student);
        } else {
            for id in student.all_ids() {
                self.by_other_id.insert(id.to_lowercase(), student);
            }
        }
    }

    pub fn find(&self, row: &StudentRow) -> Option<&'a Student> {
        if let Some(members) = self.members_of_group(row) {
            let this_member = members.iter().find(|member| self.has_an_id_of(row, member));
            return this_member.or(members.first()).copied();
        }
        // In a group assignment Moodle's number is the group's, and may happen to be some participant's too.
        if let Some(student) = self.by_platform_id.get(row.platform_id.as_str())
            && self.may_have_the_name_of(row, student)
        {
            return Some(student);
        }
        self.find_by_id_columns(row)
    }

    /// Those who handed in under the name of the row's group.
    fn members_of_group(&self, row: &StudentRow) -> Option<&Vec<&'a Student>> {
        let group = group_key(self.sheet.cell(row.index, self.group_column?));
        if group.is_empty() {
            return None;
        }
        self.by_group.get(&group)
    }

    fn has_an_id_of(&self, row: &StudentRow, student: &Student) -> bool {
        let mut own_ids = std::iter::once(&student.id).chain(&student.keys);
        own_ids.any(|own| *own == row.platform_id || self.ids(row).any(|id| id.eq_ignore_ascii_case(own)))
    }

    fn may_have_the_name_of(&self, row: &StudentRow, student: &Student) -> bool {
        let Some(name_column) = self.name_column else { return true };
        let called = format!("{} {}", self.sheet.cell(row.index, 0), self.sheet.cell(row.index, name_column));
        names_agree(uploaded_name(student), &called, 1)
    }

    fn find_by_id_columns(&self, row: &StudentRow) -> Option<&'a Student> {
        self.ids(row).find_map(|id| self.by_other_id.get(&id.to_lowercase())).copied()
    }

    fn ids(&self, row: &StudentRow) -> impl Iterator<Item = &str> {
        self.id_columns.iter().map(|column| self.sheet.cell(row.index, *column))
    }
}

fn uploaded_name(student: &Student) -> &str {
    student.upload.as_ref().and_then(|upload| upload.name.as_deref()).unwrap_or("")
}

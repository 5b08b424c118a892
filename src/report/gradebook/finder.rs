//! Finds the student for each row of a gradebook.

use rustc_hash::FxHashMap;

use super::{Gradebook, Layout};
use crate::grading::results::{Results, Student};
use crate::intake::platforms::Platform;
use crate::intake::roster::{GROUP_HEADERS, group_key, names_agree};

pub struct Finder<'a> {
    book: &'a Gradebook,
    by_platform_id: FxHashMap<&'a str, &'a Student>,
    /// A group is one student, or with a roster one for each member.
    by_group: FxHashMap<String, Vec<&'a Student>>,
    by_other_id: FxHashMap<String, &'a Student>,
    id_columns: Vec<usize>,
    name_column: Option<usize>,
    group_column: Option<usize>,
}

const ID_HEADERS: [&str; 6] = ["sisuserid", "sisloginid", "idnumber", "username", "emailaddress", "emailadresse"];

impl<'a> Finder<'a> {
    pub fn new(book: &'a Gradebook, layout: &Layout, results: &'a Results<'_>) -> Finder<'a> {
        let is_moodle = layout.platform == Platform::Moodle;
        let mut finder = Finder {
            book,
            by_platform_id: FxHashMap::default(),
            by_group: FxHashMap::default(),
            by_other_id: FxHashMap::default(),
            id_columns: ID_HEADERS.iter().filter_map(|header| book.column(&[header])).collect(),
            name_column: book
                .column(&["fullname", "vollständigername", "nombrecompleto", "nomecompleto"])
                .filter(|_| is_moodle),
            group_column: book.column(&GROUP_HEADERS).filter(|_| is_moodle),
        };
        for student in &results.students {
            match student.upload.as_ref().filter(|upload| upload.platform == layout.platform) {
                Some(upload) => {
                    finder.by_platform_id.insert(&upload.id, student);
                    finder.by_group.entry(group_key(upload.name.as_deref().unwrap_or(""))).or_default().push(student);
                }
                None => finder.by_other_id.extend(student.all_ids().map(|id| (id.to_lowercase(), student))),
            }
        }
        // Canvas's own number could be someone's student number by chance, so it serves only if nothing else does.
        if layout.rows.iter().all(|(row, _)| finder.by_id_columns(*row).is_none()) {
            finder.id_columns.extend(book.column(&["id"]));
        }
        finder
    }

    /// The student in `row`, whose number on the platform is `id`.
    pub fn find(&self, row: usize, id: &str) -> Option<&'a Student> {
        let group = self.group_column.map(|column| group_key(self.book.cell(row, column)));
        if let Some(members) = group.filter(|group| !group.is_empty()).and_then(|group| self.by_group.get(&group)) {
            let is_in_row = |own: &String| own == id || self.ids(row).any(|other| other.eq_ignore_ascii_case(own));
            let is_this_member = |member: &&&Student| is_in_row(&member.id) || member.keys.iter().any(is_in_row);
            return members.iter().find(is_this_member).or(members.first()).copied();
        }
        // In a group assignment Moodle's number is the group's, and may happen to be some participant's too.
        let is_this_person = |student: &&Student| {
            let uploaded = student.upload.as_ref().and_then(|upload| upload.name.as_deref()).unwrap_or("");
            let called = |column: usize| format!("{} {}", self.book.cell(row, 0), self.book.cell(row, column));
            self.name_column.is_none_or(|column| names_agree(uploaded, &called(column), 1))
        };
        self.by_platform_id.get(id).copied().filter(is_this_person).or_else(|| self.by_id_columns(row))
    }

    fn ids(&self, row: usize) -> impl Iterator<Item = &str> {
        self.id_columns.iter().map(move |column| self.book.cell(row, *column))
    }

    fn by_id_columns(&self, row: usize) -> Option<&'a Student> {
        self.ids(row).find_map(|id| self.by_other_id.get(&id.to_lowercase())).copied()
    }
}

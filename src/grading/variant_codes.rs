//! Which variant code a student's answers are graded by, and whether that code is their own.

use rustc_hash::FxHashMap;

use super::results::Student;
use crate::base::text::clip;
use crate::course::variants::{SHARED_CODE, code_for};
use crate::intake::document::Document;
use crate::intake::finding::choice::Reading;
use crate::intake::finding::claim::is_named_after;
use crate::intake::finding::header::header;
use crate::intake::finding::outline::Outline;
use crate::intake::{Problem, Review};

/// Where the students' ids come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IdSource {
    /// Codes are handed out by the roster's ids, so each student's own code is known.
    Roster,
    /// A hand-in may be named by another id than the one that its code was made from.
    HandIns,
}

/// The code in the student's file, or else the one that they would have been given.
pub(super) fn code_of_answers(
    student: &mut Student,
    readings: &[Reading<'_>],
    documents: &[Document],
    sheet: &Outline,
) -> String {
    let document = readings[0].document;
    let mut codes = readings.iter().filter_map(|reading| header(&reading.document.text, "variant"));
    // Answers that were typed under the questions leave the code behind in the blank answer file.
    let Some(stated) = codes.next().or_else(|| code_in_answer_file(documents, sheet)) else {
        let own = code_for(&student.id);
        let message = format!(
            "there is no `variant:` line, so the answers were graded against the terms for this student's id (code {own})"
        );
        student.problems.push(Problem::at(Review::Always, &document.path, message));
        return own;
    };
    if codes.any(|other| !other.eq_ignore_ascii_case(stated)) {
        let message =
            format!("the files give different variant codes; all answers were graded by `{}`", clip(stated, 24));
        student.problems.push(Problem::of_hand_in(message));
    }
    let own = student.all_ids().map(|id| code_for(id)).find(|code| code.eq_ignore_ascii_case(stated));
    let code = own.unwrap_or_else(|| stated.to_owned());
    if !student.codes.contains(&code) {
        student.codes.push(code.clone());
    }
    code
}

/// With no answers the code only decides which terms are shown, and these should be the ones in the student's kit.
pub(super) fn code_of_a_blank(student: &Student, documents: &[Document], sheet: &Outline) -> String {
    match code_in_answer_file(documents, sheet) {
        Some(stated) => stated.to_owned(),
        None => code_for(&student.id),
    }
}

fn code_in_answer_file<'a>(documents: &'a [Document], sheet: &Outline) -> Option<&'a str> {
    let mut answer_files = documents.iter().filter(|document| is_named_after(document, sheet));
    answer_files.find_map(|document| header(&document.text, "variant"))
}

/// Flags each student whose code is not theirs. Without a roster, that can be told only if it is plainly another's.
pub fn flag_foreign_codes(students: &mut [Student], id_source: IdSource) {
    if students.iter().all(|student| student.codes.is_empty()) {
        return;
    }
    let codes = ClassCodes::new(students, id_source);
    for (index, student) in students.iter_mut().enumerate() {
        for code in &student.codes {
            let Some(complaint) = codes.complaint(code, index) else { continue };
            let message =
                format!("the variant code `{code}` {complaint}; the answers were graded against that code's terms");
            student.problems.push(Problem::of_hand_in(message));
            student.needs_review = true;
        }
    }
}

struct ClassCodes {
    id_source: IdSource,
    /// The index of the student whose id gives each code.
    owners: FxHashMap<String, usize>,
    /// How many students have stated each code.
    user_counts: FxHashMap<String, usize>,
}

impl ClassCodes {
    fn new(students: &[Student], id_source: IdSource) -> ClassCodes {
        let mut codes = ClassCodes { id_source, owners: FxHashMap::default(), user_counts: FxHashMap::default() };
        for (index, student) in students.iter().enumerate() {
            for id in student.all_ids() {
                codes.owners.insert(code_for(id), index);
            }
            for code in &student.codes {
                *codes.user_counts.entry(code.clone()).or_default() += 1;
            }
        }
        codes
    }

    /// Nobody is named, since a student's feedback holds nothing of anyone else.
    fn complaint(&self, code: &str, student: usize) -> Option<&'static str> {
        if let Some(owner) = self.owners.get(code) {
            return if *owner == student { None } else { Some("is another student's") };
        }
        let has_roster = self.id_source == IdSource::Roster;
        let is_the_only_code = self.user_counts.len() == 1;
        if code == SHARED_CODE && (is_the_only_code || !has_roster) {
            None
        } else if has_roster {
            Some("is not the one that this student was given")
        } else if self.user_counts[code] > 1 {
            Some("is also used by another student")
        } else {
            None
        }
    }
}

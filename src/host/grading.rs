//! Grades a class, in parallel. The order of work never shows in the results.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::cache::Cache;
use super::class::bundle::Bundle;
use super::enrolment::{Enrolled, enrol};
use super::roster::Roster;
use super::threads::Workers;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::join;
use crate::course::Course;
use crate::grading::results::{Results, Student};
use crate::grading::student::Marker;
use crate::grading::variant_codes::{IdSource, flag_foreign_codes};
use crate::intake::Problem;
use crate::intake::finding::outline::Outline;
use crate::intake::finding::selection::{Occasion, PickedBy, Sheets, sheets_answered};
use crate::intake::hand_in::HandIn;

pub struct Request<'a> {
    /// The sheets to grade, if the call names them.
    pub sheets: Option<Vec<usize>>,
    pub roster: Option<&'a Roster>,
    pub workers: &'a Workers,
    /// Called as each student is finished.
    pub progress: &'a (dyn Fn() + Sync),
}

/// A student who is still to be marked.
struct Waiting {
    enrolled: Enrolled,
    /// Their files, if these had to be read before marking began.
    hand_in: Option<HandIn>,
}

impl<'a> Request<'a> {
    /// With the course's own choice of sheets, no roster, and nobody watching.
    pub fn new(workers: &'a Workers) -> Request<'a> {
        Request { sheets: None, roster: None, workers, progress: &|| {} }
    }
}

pub fn grade_class<'c>(
    course: &'c Course,
    bundles: Vec<Bundle>,
    request: &Request<'_>,
) -> Result<Results<'c>, Diagnostic> {
    let occasion = if bundles.len() == 1 { Occasion::ClassOfOne } else { Occasion::Class };
    let mut results = grade(course, bundles, occasion, request)?;
    let id_source = if request.roster.is_some() { IdSource::Roster } else { IdSource::HandIns };
    flag_foreign_codes(&mut results.students, id_source);
    Ok(results)
}

/// Grades the work of one student who is checking it themselves.
pub fn check_student<'c>(course: &'c Course, bundle: Bundle, request: &Request<'_>) -> Result<Results<'c>, Diagnostic> {
    let mut results = grade(course, vec![bundle], Occasion::SelfCheck, request)?;
    if request.roster.is_some() {
        // The others in the roster are not absent: they are just not being checked.
        results.students.retain(|student| student.has_handed_in);
    }
    Ok(results)
}

fn grade<'c>(
    course: &'c Course,
    bundles: Vec<Bundle>,
    occasion: Occasion,
    request: &Request<'_>,
) -> Result<Results<'c>, Diagnostic> {
    let outlines: Vec<Outline> = course.sheets.iter().map(Outline::of_sheet).collect();
    let mut class: Vec<Waiting> =
        enrol(bundles, request.roster).into_iter().map(|enrolled| Waiting { enrolled, hand_in: None }).collect();

    let named = sheets_named(course, request);
    let picked_by = if named.is_some() { PickedBy::Teacher } else { PickedBy::HandIns };
    let graded = match named {
        Some(sheets) => sheets,
        None => sheets_handed_in(&mut class, &outlines, occasion, request.workers)?,
    };

    let marker = Marker::new(course, Sheets { all: &outlines, graded: &graded, picked_by }, occasion);
    let cache = Cache::new(request.workers);
    let students = request.workers.map(&mut class, |waiting| {
        let student = mark(waiting, &marker, &cache);
        (request.progress)();
        student
    });
    Ok(Results::new(course, graded, students))
}

/// The sheets that the call or the course names, or else the course's only sheet.
fn sheets_named(course: &Course, request: &Request<'_>) -> Option<Vec<usize>> {
    let mut sheets = request.sheets.as_ref().or(course.current.as_ref()).cloned().unwrap_or_default();
    if sheets.is_empty() {
        return if course.sheets.len() == 1 { Some(vec![0]) } else { None };
    }
    sheets.sort_unstable();
    sheets.dedup();
    Some(sheets)
}

/// The sheets that at least a quarter of those who handed anything in have answered. This reads every hand-in.
fn sheets_handed_in(
    class: &mut [Waiting],
    outlines: &[Outline],
    occasion: Occasion,
    workers: &Workers,
) -> Result<Vec<usize>, Diagnostic> {
    let answered_by_each = workers.map(class, |waiting| {
        // A hand-in that meets a bug here meets it again when it is marked, and is reported then.
        catch_unwind(AssertUnwindSafe(|| waiting.read_ahead(outlines))).unwrap_or(None)
    });
    let answered_by_each: Vec<Vec<usize>> = answered_by_each.into_iter().flatten().collect();
    let mut sheets = Vec::new();
    for sheet in 0..outlines.len() {
        let takers = answered_by_each.iter().filter(|answered| answered.contains(&sheet)).count();
        if takers > 0 && 4 * takers >= answered_by_each.len() {
            sheets.push(sheet);
        }
    }
    if !sheets.is_empty() {
        return Ok(sheets);
    }
    if occasion == Occasion::SelfCheck {
        return Ok((0..outlines.len()).collect());
    }
    let names = join(outlines.iter().map(|outline| &outline.name), ", ");
    let message = "no answers were found: no sheet was handed in under its name by a quarter of the students";
    Err(Diagnostic::new(message).help(format!("say which sheet to grade with --sheet; the sheets are {names}")))
}

impl Waiting {
    /// Reads the hand-in and keeps it. Gives the sheets that it answers, unless it has no files.
    fn read_ahead(&mut self, outlines: &[Outline]) -> Option<Vec<usize>> {
        let hand_in = self.hand_in.insert(self.enrolled.bundle.read());
        if !hand_in.has_files {
            return None;
        }
        Some(sheets_answered(&hand_in.documents, outlines))
    }
}

fn mark(waiting: &mut Waiting, marker: &Marker<'_>, cache: &Cache<'_>) -> Student {
    let Waiting { enrolled, hand_in } = waiting;
    surviving_a_panic(marker, enrolled, || {
        let hand_in = hand_in.take().unwrap_or_else(|| enrolled.bundle.read());
        marker.mark(enrolled.identity(), hand_in, &mut cache.for_this_worker())
    })
}

/// One bad hand-in never stops the class, even if the error is ours.
fn surviving_a_panic(marker: &Marker<'_>, enrolled: &Enrolled, mark: impl FnOnce() -> Student) -> Student {
    match catch_unwind(AssertUnwindSafe(mark)) {
        Ok(student) => student,
        Err(_) => {
            let message = "grading this hand-in met a bug in typegrade, so it has no marks; please report it";
            marker.unmarked(enrolled.identity(), Problem::of_hand_in(message))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::courses::course;

    #[test]
    fn a_panic_earns_nothing_and_flags_the_student() {
        let course = course(&[
            ("grader.toml", "credit = { missing = 1 }"),
            ("exercises/hw1.toml", "exercise = [{ id = 1, term = '1' }]"),
        ]);
        let sheets = Sheets { all: &[], graded: &[0], picked_by: PickedBy::Teacher };
        let marker = Marker::new(&course, sheets, Occasion::Class);
        let enrolled = enrol(vec![Bundle { id: "ada".into(), ..Bundle::default() }], None).remove(0);
        let student = surviving_a_panic(&marker, &enrolled, || panic!("on purpose"));
        assert_eq!((student.id.as_str(), student.score.to_string(), student.needs_review), ("ada", "0".into(), true));
        assert_eq!(student.answers.len(), 1);
    }
}

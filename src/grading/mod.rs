//! Course × hand-ins → results, in parallel. Nothing here knows of formats, and the order of work never shows.

pub mod changes;
mod identity;
mod memo;
pub mod results;
mod student;
pub mod tally;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use rayon::prelude::*;

use self::identity::Enrolled;
use self::memo::Memo;
use self::results::{Results, Student};
use self::student::Marker;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits::STACK_BYTES;
use crate::base::text::{join, natural_order};
use crate::course::Course;
use crate::intake::answers::Outline;
use crate::intake::class::{Bundle, list_class};
use crate::intake::documents::HandIn;
use crate::intake::roster::Roster;
use crate::intake::selection::{Sheets, sheets_answered};
use crate::intake::{Problem, Review};

pub struct Request<'a> {
    /// The sheets to grade, if the call names them.
    pub sheets: Option<Vec<usize>>,
    pub roster: Option<&'a Roster>,
    /// Whether this is one student checking their own work.
    pub is_check: bool,
    /// The threads to use. Without any, all the work is done on this one.
    pub pool: Option<&'a rayon::ThreadPool>,
    /// Called as each student is finished.
    pub progress: &'a (dyn Fn() + Sync),
}

/// Threads for grading: `jobs` of them, or else one for each core.
pub fn thread_pool(jobs: Option<usize>) -> Result<rayon::ThreadPool, Diagnostic> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(jobs.unwrap_or(0)).stack_size(STACK_BYTES);
    builder
        .build()
        .map_err(|error| Diagnostic::new(format!("cannot start the threads: {error}")).help("try a smaller --jobs"))
}

/// The students in a folder or a zip.
pub fn list(course: &Course, class: &Path) -> Result<Vec<Bundle>, Diagnostic> {
    list_class(class, |name| course.sheets.iter().any(|sheet| sheet.name.eq_ignore_ascii_case(name)))
}

pub fn grade<'c>(course: &'c Course, bundles: Vec<Bundle>, request: &Request<'_>) -> Result<Results<'c>, Diagnostic> {
    let outline = |sheet: &crate::course::sheet::Sheet| {
        Outline::new(
            &sheet.name,
            sheet.exercises.iter().map(|exercise| (exercise.id.clone(), exercise.questions[0].stages())),
        )
    };
    let outlines: Vec<Outline> = course.sheets.iter().map(outline).collect();
    let is_for_one = bundles.len() == 1 && !request.is_check;
    let mut class: Vec<(Enrolled, Option<HandIn>)> =
        identity::enrol(bundles, request.roster).into_iter().map(|one| (one, None)).collect();
    let named = request.sheets.clone().or_else(|| course.current.clone()).filter(|sheets| !sheets.is_empty());
    let is_guessed = named.is_none() && outlines.len() > 1;
    let mut graded = named.unwrap_or_else(|| vec![0]);
    if is_guessed {
        // Which sheets are graded depends on what everyone handed in, so everything is read first.
        let answered = map(request.pool, &mut class, |(enrolled, hand_in)| {
            let read = || {
                let hand_in = hand_in.insert(enrolled.bundle.read());
                hand_in.has_files.then(|| sheets_answered(&hand_in.documents, &outlines))
            };
            catch_unwind(AssertUnwindSafe(read)).ok().flatten()
        });
        graded = sheets_of_the_class(course, &answered.into_iter().flatten().collect::<Vec<_>>(), request.is_check)?;
    }
    graded.sort_unstable();
    graded.dedup();

    let sheets = Sheets { all: &outlines, graded: &graded, is_guessed, is_for_one, is_check: request.is_check };
    let memo = Memo::new(course, request.pool.map_or(1, rayon::ThreadPool::current_num_threads));
    let marker = Marker::new(course, &sheets, &memo);
    let mut students = map(request.pool, &mut class, |(enrolled, hand_in)| {
        let student = survive(&marker, enrolled, || {
            marker.mark(enrolled, hand_in.take().unwrap_or_else(|| enrolled.bundle.read()))
        });
        (request.progress)();
        student
    });
    let by_id = |one: &Student, other: &Student| natural_order(&one.id, &other.id);
    match request.pool {
        Some(pool) => pool.install(|| students.par_sort_by(by_id)),
        None => students.sort_by(by_id),
    }
    if !request.is_check {
        identity::check_variant_codes(&mut students, request.roster.is_some());
    }
    let left_out = (0..outlines.len()).filter(|index| !graded.contains(index)).collect();
    Ok(Results { course, sheets: graded, left_out, students })
}

fn map<T: Send, U: Send>(
    pool: Option<&rayon::ThreadPool>,
    items: &mut [T],
    work: impl Fn(&mut T) -> U + Sync + Send,
) -> Vec<U> {
    match pool {
        Some(pool) => pool.install(|| items.par_iter_mut().map(work).collect()),
        None => items.iter_mut().map(work).collect(),
    }
}

/// One bad hand-in never stops the class, even if the error is ours.
fn survive(marker: &Marker<'_>, enrolled: &Enrolled, mark: impl FnOnce() -> Student) -> Student {
    catch_unwind(AssertUnwindSafe(mark)).unwrap_or_else(|_| {
        let problem = Problem::new(
            Review::Always,
            "",
            "grading this hand-in met a bug in typegrade, so it has no marks; please report it",
        );
        marker.unmarked(enrolled, problem)
    })
}

/// The sheets that at least a quarter of those who handed anything in have answered.
fn sheets_of_the_class(course: &Course, answered: &[Vec<usize>], is_check: bool) -> Result<Vec<usize>, Diagnostic> {
    let takers = |index: &usize| answered.iter().filter(|sheets| sheets.contains(index)).count();
    let sheets: Vec<usize> =
        (0..course.sheets.len()).filter(|index| takers(index) > 0 && 4 * takers(index) >= answered.len()).collect();
    match sheets.is_empty() {
        false => Ok(sheets),
        true if is_check => Ok((0..course.sheets.len()).collect()),
        true => {
            let names = join(course.sheets.iter().map(|sheet| &sheet.name), ", ");
            let diagnostic = Diagnostic::new(
                "no answers were found: no sheet was handed in under its name by a quarter of the students",
            );
            Err(diagnostic.help(format!("say which sheet to grade with --sheet; the sheets are {names}")))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_earns_nothing_and_flags_the_student() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("exercises")).unwrap();
        std::fs::write(folder.path().join("grader.toml"), "credit = { missing = 1 }").unwrap();
        std::fs::write(folder.path().join("exercises/hw1.toml"), "exercise = [{ id = 1, term = '1' }]").unwrap();
        let course = Course::load(&folder.path().join("grader.toml")).unwrap();
        let (sheets, memo) = (
            Sheets { all: &[], graded: &[0], is_guessed: false, is_for_one: false, is_check: false },
            Memo::new(&course, 1),
        );
        let enrolled = identity::enrol(vec![Bundle { id: "ada".into(), ..Bundle::default() }], None).remove(0);
        let student = survive(&Marker::new(&course, &sheets, &memo), &enrolled, || panic!("on purpose"));
        assert_eq!((student.id.as_str(), student.score.to_string(), student.needs_review), ("ada", "0".into(), true));
        assert_eq!(student.answers.len(), 1);
    }
}

//! Marks one student.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::identity::Enrolled;
use super::memo::{Memo, Session};
use super::results::{Answer, Mark, Student};
use crate::base::text::join;
use crate::course::Course;
use crate::course::overrides::{Target, answer_group};
use crate::course::points::Points;
use crate::course::variants::code_for;
use crate::feedback::assessment::Assessment;
use crate::intake::answers::{Outline, header};
use crate::intake::documents::{Document, HandIn};
use crate::intake::platforms::Platform;
use crate::intake::selection::{Chosen, Sheets, choose, is_named_after};
use crate::intake::{Problem, Review};

pub struct Marker<'a> {
    course: &'a Course,
    sheets: &'a Sheets<'a>,
    memo: &'a Memo<'a>,
    /// The overrides of each sheet and exercise, by index.
    overrides: FxHashMap<(usize, usize), Vec<usize>>,
}

impl<'a> Marker<'a> {
    pub fn new(course: &'a Course, sheets: &'a Sheets<'a>, memo: &'a Memo<'a>) -> Marker<'a> {
        let mut overrides = FxHashMap::<_, Vec<usize>>::default();
        course
            .overrides
            .iter()
            .enumerate()
            .for_each(|(index, one)| overrides.entry((one.sheet, one.exercise)).or_default().push(index));
        Marker { course, sheets, memo, overrides }
    }

    pub fn mark(&self, enrolled: &Enrolled, hand_in: HandIn) -> Student {
        let HandIn { documents, problems, has_files } = hand_in;
        let mut student = Student { has_handed_in: has_files, problems, ..self.blank(enrolled) };
        let chosen = choose(&documents, self.sheets, &mut student.problems);
        let mut session = self.memo.session();
        for (sheet, chosen) in self.sheets.graded.iter().zip(&chosen) {
            let code = self.course.sheets[*sheet].has_variants().then(|| match chosen {
                Some(chosen) => variant_code(&mut student, chosen.document),
                None => code_of_a_blank(&student, &documents, &self.sheets.all[*sheet]),
            });
            self.mark_sheet(&mut student, *sheet, chosen.as_ref(), code.as_deref(), &mut session);
        }
        self.settle(&mut student);
        student
    }

    /// A student who could not be marked at all.
    pub fn unmarked(&self, enrolled: &Enrolled, problem: Problem) -> Student {
        let nothing = Arc::new(Mark { assessment: Arc::new(Assessment::missing()), score: Points::ZERO });
        let mut student = Student { has_handed_in: true, problems: vec![problem], ..self.blank(enrolled) };
        for sheet in self.sheets.graded {
            for exercise in 0..self.course.sheets[*sheet].exercises.len() {
                let ruling = self.ruling(&student, (*sheet, exercise), 0, None);
                student.answers.push(Answer {
                    mark: nothing.clone(),
                    text: 0..0,
                    file: 0,
                    line: 0,
                    variant: 0,
                    ruling,
                    replaces: None,
                });
            }
        }
        self.settle(&mut student);
        student
    }

    fn blank(&self, enrolled: &Enrolled) -> Student {
        let Enrolled { id, name, keys, bundle, is_stranger } = enrolled;
        let latest = bundle.parts.iter().filter_map(|part| part.upload.as_ref()).max_by_key(|upload| upload.attempt);
        let exercises = self.sheets.graded.iter().map(|sheet| self.course.sheets[*sheet].exercises.len()).sum();
        Student {
            id: id.clone(),
            name: name.clone(),
            keys: keys.clone(),
            upload: latest.cloned(),
            is_late: bundle.is_late,
            is_stranger: *is_stranger,
            answers: Vec::with_capacity(exercises),
            ..Student::default()
        }
    }

    fn mark_sheet(
        &self,
        student: &mut Student,
        index: usize,
        chosen: Option<&Chosen<'_>>,
        code: Option<&str>,
        session: &mut Session<'_>,
    ) {
        let sheet = &self.course.sheets[index];
        let file = student.files.len() as u32;
        if let Some(Chosen { document, answers }) = chosen {
            student.files.push(document.path.clone());
            student.text.reserve(answers.found.iter().flatten().map(|found| found.text.len()).sum());
            if !answers.strays.is_empty() {
                let strays = join(
                    answers
                        .strays
                        .iter()
                        .take(5)
                        .map(|(line, id)| format!("`{}` on line {line}", crate::base::text::clip(id, 24))),
                    ", ",
                );
                let message = format!(
                    "not graded, because {} has no such id, or it does not start its line with a `:` after it: {strays}",
                    sheet.name
                );
                student.problems.push(Problem::new(Review::IfIncomplete, &document.path, message));
            }
        }
        for (position, exercise) in sheet.exercises.iter().enumerate() {
            let variant = code.map_or(0, |code| exercise.variant_for(code, sheet));
            let found = chosen.and_then(|chosen| chosen.answers.found[position].as_ref());
            let text = found.map(|found| found.text.as_ref());
            let mark = session.mark(
                [index, position, variant].map(|part| part as u32),
                &exercise.questions[variant],
                exercise.points,
                text,
            );
            let ruling = self.ruling(student, (index, position), variant, text.map(|text| (text, &*mark.assessment)));
            let start = student.text.len() as u32;
            student.text.push_str(text.unwrap_or(""));
            let (line, replaces) =
                found.map_or((0, None), |found| (found.line, found.replaces.and_then(std::num::NonZero::new)));
            student.answers.push(Answer {
                mark,
                text: start..student.text.len() as u32,
                file,
                line,
                variant: variant as u32,
                ruling,
                replaces,
            });
        }
    }

    /// The override that decides this answer. One for the student beats one for the answer, and a later one an earlier.
    fn ruling(
        &self,
        student: &Student,
        exercise: (usize, usize),
        variant: usize,
        answer: Option<(&str, &Assessment)>,
    ) -> Option<u32> {
        let candidates = || {
            self.overrides
                .get(&exercise)
                .into_iter()
                .flatten()
                .rev()
                .map(|index| (*index as u32, &self.course.overrides[*index].target))
        };
        candidates().next()?;
        let group = answer.map(|(text, assessment)| answer_group(text, assessment));
        let for_student = candidates()
            .find(|(_, target)| matches!(target, Target::Student(id) if student.all_ids().any(|own| own == id)));
        let for_answer = || {
            candidates().find(
                |(_, target)| matches!(target, Target::Answer(groups) if group.is_some() && groups[variant] == group),
            )
        };
        for_student.or_else(for_answer).map(|(index, _)| index)
    }

    /// Adds up the score, and decides whether a person should look.
    fn settle(&self, student: &mut Student) {
        if student.is_stranger {
            let advice = match student.upload.as_ref().map(|upload| upload.platform) {
                Some(Platform::Moodle | Platform::Canvas) => {
                    "; the platform's worksheet or export, given with --gradebook, links its numbers to the roster by email or login"
                }
                _ => "",
            };
            student.problems.push(Problem::new(
                Review::Always,
                "",
                format!("this hand-in matches nobody in the roster{advice}"),
            ));
        }
        student.score = student.answers.iter().map(|answer| answer.score(self.course)).sum();
        let is_incomplete = student.answers.iter().any(|answer| answer.line == 0 && answer.ruling.is_none());
        for problem in student.problems.iter_mut().filter(|problem| problem.review == Review::IfIncomplete) {
            problem.review = if is_incomplete { Review::Always } else { Review::Never };
        }
        student.needs_review = student.problems.iter().any(|problem| problem.review == Review::Always)
            || student.answers.iter().any(Answer::is_in_doubt);
    }
}

/// The code in the student's file, or else the one that they would have been given.
fn variant_code(student: &mut Student, document: &Document) -> String {
    let own = code_for(&student.id);
    let Some(stated) = header(&document.text, "variant") else {
        let message = format!(
            "there is no `variant:` line, so the answers were graded against the terms for this student's id (code {own})"
        );
        student.problems.push(Problem::new(Review::Always, &document.path, message));
        return own;
    };
    let code = student
        .all_ids()
        .map(|id| code_for(id))
        .find(|code| code.eq_ignore_ascii_case(stated))
        .unwrap_or_else(|| stated.to_owned());
    if !student.codes.contains(&code) {
        student.codes.push(code.clone());
    }
    code
}

/// With no answers the code only decides which terms are shown, and these should be the ones in the student's kit.
fn code_of_a_blank(student: &Student, documents: &[Document], sheet: &Outline) -> String {
    let mut blanks = documents.iter().filter(|document| is_named_after(document, sheet));
    blanks.find_map(|blank| header(&blank.text, "variant")).map_or_else(|| code_for(&student.id), str::to_owned)
}

//! Marks one student.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::marks::{Mark, MarkSource};
use super::results::{Answer, Student, Submitted};
use super::unread::note_what_may_be_unread;
use super::variant_codes::{code_of_a_blank, code_of_answers};
use crate::course::overrides::{Target, answer_group};
use crate::course::points::Points;
use crate::course::{Course, QuestionAddress};
use crate::feedback::assessment::Assessment;
use crate::intake::document::Document;
use crate::intake::finding::choice::{Chosen, Found};
use crate::intake::finding::selection::{Occasion, Sheets, find_answers};
use crate::intake::hand_in::HandIn;
use crate::intake::upload::{Platform, Upload};
use crate::intake::{Problem, Review};
use crate::question::AnswerForm;

/// Whose a hand-in is. The fields are those of a [`Student`].
#[derive(Default)]
pub struct Identity {
    pub id: String,
    pub name: Option<String>,
    pub keys: Vec<String>,
    pub upload: Option<Box<Upload>>,
    pub is_late: bool,
    pub is_stranger: bool,
}

pub struct Marker<'a> {
    course: &'a Course,
    sheets: Sheets<'a>,
    occasion: Occasion,
    /// The indices of the overrides of each sheet and exercise, in the order of their file.
    overrides: FxHashMap<(usize, usize), Vec<usize>>,
}

impl<'a> Marker<'a> {
    pub fn new(course: &'a Course, sheets: Sheets<'a>, occasion: Occasion) -> Marker<'a> {
        let mut overrides: FxHashMap<(usize, usize), Vec<usize>> = FxHashMap::default();
        for (index, one) in course.overrides.iter().enumerate() {
            overrides.entry((one.sheet, one.exercise)).or_default().push(index);
        }
        Marker { course, sheets, occasion, overrides }
    }

    pub fn mark(&self, identity: Identity, hand_in: HandIn, marks: &mut dyn MarkSource) -> Student {
        let HandIn { documents, problems, has_files } = hand_in;
        let mut student = Student { has_handed_in: has_files, problems, ..self.blank_student(identity) };
        let all_chosen = find_answers(&documents, &self.sheets, self.occasion, &mut student.problems);
        for (sheet, chosen) in self.sheets.graded.iter().zip(&all_chosen) {
            let code = self.variant_code(&mut student, *sheet, chosen.as_ref(), &documents);
            if let Some(chosen) = chosen {
                student.files.extend(chosen.readings.iter().map(|reading| reading.document.path.clone()));
                student.text.reserve(chosen.found.iter().flatten().map(|found| found.text.len()).sum());
                note_what_may_be_unread(&mut student, chosen, &self.sheets.all[*sheet]);
            }
            self.mark_sheet(&mut student, *sheet, chosen.as_ref(), code.as_deref(), marks);
        }
        self.finish(&mut student);
        student
    }

    /// A student who could not be marked at all.
    pub fn unmarked(&self, identity: Identity, problem: Problem) -> Student {
        let nothing = Arc::new(Mark { assessment: Arc::new(Assessment::missing()), score: Points::ZERO });
        let mut student = Student { has_handed_in: true, problems: vec![problem], ..self.blank_student(identity) };
        for sheet in self.sheets.graded {
            for exercise in 0..self.course.sheets[*sheet].exercises.len() {
                let address = QuestionAddress { sheet: *sheet, exercise, variant: 0 };
                self.add_answer(&mut student, address, None, nothing.clone());
            }
        }
        self.finish(&mut student);
        student
    }

    fn blank_student(&self, identity: Identity) -> Student {
        let Identity { id, name, keys, upload, is_late, is_stranger } = identity;
        let exercises = self.sheets.graded.iter().map(|sheet| self.course.sheets[*sheet].exercises.len()).sum();
        let answers = Vec::with_capacity(exercises);
        Student { id, name, keys, upload, is_late, is_stranger, answers, ..Student::default() }
    }

    /// The code that picks the student's terms, if the sheet has variants.
    fn variant_code(
        &self,
        student: &mut Student,
        sheet: usize,
        chosen: Option<&Chosen<'_>>,
        documents: &[Document],
    ) -> Option<String> {
        if !self.course.sheets[sheet].has_variants() {
            return None;
        }
        match chosen {
            Some(chosen) => Some(code_of_answers(student, &chosen.readings, documents, &self.sheets.all[sheet])),
            None => Some(code_of_a_blank(student, documents, &self.sheets.all[sheet])),
        }
    }

    fn mark_sheet(
        &self,
        student: &mut Student,
        sheet_index: usize,
        chosen: Option<&Chosen<'_>>,
        code: Option<&str>,
        marks: &mut dyn MarkSource,
    ) {
        let sheet = &self.course.sheets[sheet_index];
        for (exercise_index, exercise) in sheet.exercises.iter().enumerate() {
            let variant = code.map_or(0, |code| exercise.variant_for(code, sheet));
            let address = QuestionAddress { sheet: sheet_index, exercise: exercise_index, variant };
            let mut submitted = None;
            if let Some(chosen) = chosen
                && let Some(found) = &chosen.found[exercise_index]
            {
                submitted = Some(keep(student, chosen, found, exercise.questions[variant].answer_form()));
            }
            let mark = marks.mark(self.course, address, submitted.as_ref().map(|submitted| student.text_of(submitted)));
            self.add_answer(student, address, submitted, mark);
        }
    }

    fn add_answer(
        &self,
        student: &mut Student,
        address: QuestionAddress,
        submitted: Option<Submitted>,
        mark: Arc<Mark>,
    ) {
        let deciding_override = self.deciding_override(student, address, submitted.as_ref(), &mark.assessment);
        student.answers.push(Answer {
            mark,
            submitted,
            variant: address.variant as u32,
            override_index: deciding_override.map(|index| index as u32),
        });
    }

    /// The override that decides this answer. One for the student beats one for the answer, and a later one an earlier.
    fn deciding_override(
        &self,
        student: &Student,
        address: QuestionAddress,
        submitted: Option<&Submitted>,
        assessment: &Assessment,
    ) -> Option<usize> {
        let candidates = self.overrides.get(&(address.sheet, address.exercise))?;
        for index in candidates.iter().rev() {
            if let Target::Student(id) = &self.course.overrides[*index].target
                && student.all_ids().any(|own| own == id)
            {
                return Some(*index);
            }
        }
        let own_group = answer_group(student.text_of(submitted?), assessment);
        for index in candidates.iter().rev() {
            if let Target::Answer(groups) = &self.course.overrides[*index].target
                && groups[address.variant].as_ref() == Some(&own_group)
            {
                return Some(*index);
            }
        }
        None
    }

    /// Adds up the score, and decides whether a person should look.
    fn finish(&self, student: &mut Student) {
        if student.is_stranger {
            student.problems.push(not_in_the_roster(student.upload.as_deref()));
        }
        student.score = student.answers.iter().map(|answer| answer.score(self.course)).sum();
        let is_incomplete = student.answers.iter().any(|answer| answer.submitted.is_none() && !answer.is_overridden());
        for problem in &mut student.problems {
            let needs_a_person = match problem.review {
                Review::Always => true,
                Review::IfIncomplete => is_incomplete,
                Review::UnlessAllCorrect => !student.answers.iter().all(Answer::is_settled),
                Review::UnlessCorrect(index) => is_incomplete || !student.answers[index].is_settled(),
                Review::Never => false,
            };
            problem.review = if needs_a_person { Review::Always } else { Review::Never };
        }
        student.needs_review = student.problems.iter().any(|problem| problem.review == Review::Always)
            || student.answers.iter().any(Answer::is_in_doubt);
    }
}

/// Keeps an answer's text, and where it is from. The files of its sheet are the last that the student has.
fn keep(student: &mut Student, chosen: &Chosen<'_>, found: &Found<'_>, form: AnswerForm) -> Submitted {
    let document = chosen.readings[found.reading].document;
    let start = student.text.len() as u32;
    if form == AnswerForm::Tree {
        let lines = (found.line..).zip(found.text.lines()).map(|(line, _)| document.file_line(line)).collect();
        student.rows_of_trees.push((start, lines));
    }
    student.text.push_str(&found.text);
    Submitted {
        text: start..student.text.len() as u32,
        file: (student.files.len() - chosen.readings.len() + found.reading) as u32,
        line: document.file_line(found.line),
        found_by: found.found_by,
        doubt: found.doubt.clone(),
    }
}

fn not_in_the_roster(upload: Option<&Upload>) -> Problem {
    let mut message = "this hand-in matches nobody in the roster".to_owned();
    if upload.is_some_and(|upload| matches!(upload.platform, Platform::Moodle | Platform::Canvas)) {
        message.push_str(
            "; the platform's worksheet or export, given with --gradebook, \
             links its numbers to the roster by email or login",
        );
    }
    Problem::of_hand_in(message)
}

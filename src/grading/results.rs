//! The one result of a run, which every format renders.

use std::num::NonZero;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::base::diagnostic::Diagnostic;
use crate::base::text::{join, one_line};
use crate::course::Course;
use crate::course::overrides::{Override, Target};
use crate::course::points::Points;
use crate::course::sheet::{Exercise, Sheet};
use crate::feedback::assessment::{Assessment, Verdict};
use crate::feedback::{FeedbackLevel, Line};
use crate::intake::platforms::Upload;
use crate::intake::{Problem, Review};
use crate::question::Question;

pub struct Results<'c> {
    pub course: &'c Course,
    /// The sheets that were graded and those that were not, by index.
    pub sheets: Vec<usize>,
    pub left_out: Vec<usize>,
    pub students: Vec<Student>,
}

#[derive(Default)]
pub struct Student {
    pub id: String,
    pub name: Option<String>,
    pub keys: Vec<String>,
    /// The latest upload, if the hand-in came from a platform.
    pub upload: Option<Box<Upload>>,
    pub is_late: bool,
    pub is_stranger: bool,
    pub has_handed_in: bool,
    pub needs_review: bool,
    /// The variant codes in the student's files.
    pub codes: Vec<String>,
    pub score: Points,
    pub problems: Vec<Problem>,
    /// One for each exercise of the graded sheets, in order.
    pub answers: Vec<Answer>,
    pub(super) files: Vec<String>,
    /// All the answers' texts, one after another.
    pub(super) text: String,
}

/// An assessment and what it earns, shared by all who gave that answer.
pub struct Mark {
    pub assessment: Arc<Assessment>,
    pub score: Points,
}

/// Kept small, since a large class has half a million.
pub struct Answer {
    pub(super) mark: Arc<Mark>,
    pub(super) text: Range<u32>,
    pub(super) file: u32,
    /// 0 if there is no answer.
    pub(super) line: u32,
    pub(super) variant: u32,
    pub(super) ruling: Option<u32>,
    pub(super) replaces: Option<NonZero<u32>>,
}

/// An answer together with all that it belongs to.
#[derive(Clone, Copy)]
pub struct MarkedAnswer<'a> {
    pub student: &'a Student,
    pub sheet: &'a Sheet,
    pub exercise: &'a Exercise,
    answer: &'a Answer,
    course: &'a Course,
}

/// A reason for a person to look, or just something to know.
pub struct Concern {
    pub message: String,
    pub file: Option<String>,
    pub line: Option<u32>,
    pub needs_review: bool,
}

impl<'c> Results<'c> {
    pub fn sheets(&self) -> impl Iterator<Item = &'c Sheet> {
        self.sheets.iter().map(|index| &self.course.sheets[*index])
    }

    pub fn exercises(&self) -> impl Iterator<Item = (&'c Sheet, &'c Exercise)> {
        self.sheets().flat_map(|sheet| sheet.exercises.iter().map(move |exercise| (sheet, exercise)))
    }

    pub fn max(&self) -> Points {
        self.sheets().map(Sheet::max).sum()
    }

    pub fn entries<'a>(&'a self, student: &'a Student) -> impl Iterator<Item = MarkedAnswer<'a>> {
        self.exercises().zip(&student.answers).map(move |((sheet, exercise), answer)| MarkedAnswer {
            student,
            sheet,
            exercise,
            answer,
            course: self.course,
        })
    }

    pub fn has_answers(&self) -> bool {
        self.students.iter().any(Student::has_answers)
    }

    /// Finding no answers at all in the class at `path` is never a success.
    pub fn require_answers(&self, path: &Path) -> Result<(), Diagnostic> {
        if self.has_answers() {
            return Ok(());
        }
        let problems = self.students.iter().flat_map(|student| &student.problems).take(3);
        let causes = join(
            problems.map(|problem| format!("{}: {}", problem.file.as_deref().unwrap_or("a hand-in"), problem.message)),
            "; ",
        );
        let help = if causes.is_empty() {
            "each student is a folder or a file there, with lines like `1: a -> a`".to_owned()
        } else {
            causes
        };
        Err(Diagnostic::new(format!(
            "no answers to {} were found in {}",
            join(self.sheets().map(|sheet| &sheet.name), ", "),
            path.display()
        ))
        .help(help))
    }

    /// What is wrong with the hand-in, and then what is in doubt about its answers.
    pub fn concerns(&self, student: &Student) -> Vec<Concern> {
        let of_hand_in = student.problems.iter().map(|problem| Concern {
            message: problem.message.clone(),
            file: problem.file.clone(),
            line: None,
            needs_review: problem.review == Review::Always,
        });
        let of_answers = self.entries(student).filter(|entry| entry.answer.is_in_doubt()).flat_map(|entry| {
            let repeated =
                entry.answer.replaces.map(|line| format!("line {line} has another answer; the last one was graded"));
            let concern = move |doubt: String| Concern {
                message: format!("{}: {doubt}", entry.label()),
                file: entry.file().map(str::to_owned),
                line: entry.line(),
                needs_review: true,
            };
            entry.assessment().doubt.as_deref().map(str::to_owned).into_iter().chain(repeated).map(concern)
        });
        of_hand_in.chain(of_answers.take(if student.needs_review { usize::MAX } else { 0 })).collect()
    }

    /// A warning for each override of a graded sheet that decided nobody's mark.
    pub fn idle_overrides(&self) -> Vec<Diagnostic> {
        let mut is_used = vec![false; self.course.overrides.len()];
        let answers =
            self.students.iter().filter(|_| !self.course.overrides.is_empty()).flat_map(|student| &student.answers);
        answers.filter_map(|answer| answer.ruling).for_each(|index| is_used[index as usize] = true);
        let idle = self
            .course
            .overrides
            .iter()
            .zip(is_used)
            .filter(|(one, is_used)| !is_used && self.sheets.contains(&one.sheet));
        let help = |one: &Override| match one.target {
            Target::Student(_) => "no student has this id, or a later override takes its place",
            Target::Answer(_) => "nobody gave this answer, or other overrides take its place",
        };
        idle.map(|(one, _)| one.place.error("this override matches nobody").help(help(one)).warning()).collect()
    }
}

impl Student {
    pub fn platform_id(&self) -> Option<&String> {
        self.upload.as_ref().map(|upload| &upload.id)
    }

    pub fn all_ids(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.id).chain(&self.keys).chain(self.platform_id())
    }

    pub fn is_overridden(&self) -> bool {
        self.answers.iter().any(Answer::is_overridden)
    }

    /// The score, unless showing 0 would hide that nothing was handed in.
    pub fn shown_score(&self) -> Option<Points> {
        (self.has_handed_in || self.score > Points::ZERO).then_some(self.score)
    }

    pub fn has_answers(&self) -> bool {
        !self.files.is_empty()
    }

    /// The id, and the name if there is one.
    pub fn title(&self) -> String {
        self.name
            .as_ref()
            .filter(|name| **name != self.id)
            .map_or_else(|| self.id.clone(), |name| format!("{} ({name})", self.id))
    }
}

impl Answer {
    pub fn score(&self, course: &Course) -> Points {
        self.ruling.map_or(self.mark.score, |index| course.overrides[index as usize].points)
    }

    pub fn is_overridden(&self) -> bool {
        self.ruling.is_some()
    }

    /// An override means that a person has looked already.
    pub(super) fn is_in_doubt(&self) -> bool {
        self.ruling.is_none() && (self.mark.assessment.doubt.is_some() || self.replaces.is_some())
    }
}

impl<'a> MarkedAnswer<'a> {
    pub fn label(&self) -> String {
        format!("{} {}", self.sheet.name, self.exercise.id)
    }

    pub fn variant(&self) -> usize {
        self.answer.variant as usize
    }

    pub fn question(&self) -> &'a Question {
        &self.exercise.questions[self.variant()]
    }

    pub fn assessment(&self) -> &'a Assessment {
        &self.answer.mark.assessment
    }

    pub fn verdict(&self) -> Verdict {
        self.assessment().verdict
    }

    pub fn score(&self) -> Points {
        self.answer.score(self.course)
    }

    /// The score that it would have without an override.
    pub fn graded_score(&self) -> Points {
        self.answer.mark.score
    }

    pub fn applied_override(&self) -> Option<&'a Override> {
        self.answer.ruling.map(|index| &self.course.overrides[index as usize])
    }

    pub fn is_in_doubt(&self) -> bool {
        self.answer.is_in_doubt()
    }

    /// Correct, or ruled to be as good as correct.
    pub fn passes(&self) -> bool {
        self.applied_override()
            .map_or(self.verdict() == Verdict::Correct, |ruling| ruling.points >= self.exercise.points)
    }

    pub fn line(&self) -> Option<u32> {
        (self.answer.line > 0).then_some(self.answer.line)
    }

    pub fn file(&self) -> Option<&'a str> {
        self.line().map(|_| self.student.files[self.answer.file as usize].as_str())
    }

    pub fn submitted(&self) -> Option<&'a str> {
        self.line().map(|_| &self.student.text[self.answer.text.start as usize..self.answer.text.end as usize])
    }

    pub fn expected(&self, level: FeedbackLevel) -> Option<&'a str> {
        (level == FeedbackLevel::Full).then_some(&self.question().reference)
    }

    pub fn diagnosis(&self, level: FeedbackLevel) -> Option<&'static str> {
        self.assessment().diagnosis.filter(|_| level > FeedbackLevel::Verdict).map(|diagnosis| diagnosis.code())
    }

    /// Everything there is to tell the student about this answer. It is worded now, and only now.
    pub fn feedback(&self, level: FeedbackLevel) -> Vec<Line> {
        let word = || self.question().feedback(self.submitted().unwrap_or(""), self.assessment(), level);
        let mut lines = std::panic::catch_unwind(std::panic::AssertUnwindSafe(word)).unwrap_or_else(|_| {
            vec![Line::said("Wording this feedback met a bug in typegrade. The mark stands; please report it.")]
        });
        let hint = self.exercise.hint.as_ref().filter(|_| level > FeedbackLevel::Verdict && !self.passes());
        lines.extend(hint.map(|hint| Line::said(&format!("Hint: {}", one_line(hint)))));
        lines.extend(self.applied_override().map(|ruling| {
            let comment = ruling.comment.as_ref().map_or(String::new(), |comment| format!(" {comment}"));
            Line::said(&format!("Overridden from {} to {}.{comment}", self.graded_score(), ruling.points))
        }));
        lines
    }
}

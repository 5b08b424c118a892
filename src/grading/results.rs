//! The one result of a run, which every format renders.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use super::marks::Mark;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::{join, natural_order, one_line};
use crate::course::Course;
use crate::course::overrides::{Override, Target};
use crate::course::points::Points;
use crate::course::sheet::{Exercise, Sheet};
use crate::feedback::assessment::{Assessment, Verdict};
use crate::feedback::{FeedbackLevel, Line, Written};
use crate::intake::finding::candidate::FoundBy;
use crate::intake::finding::choice::{Doubt, Matters};
use crate::intake::upload::Upload;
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
    /// The student's other ids, logins and addresses.
    pub keys: Vec<String>,
    /// The latest upload, if the hand-in came from a platform.
    pub upload: Option<Box<Upload>>,
    pub is_late: bool,
    /// Whether there is a roster, and the hand-in matches nobody in it.
    pub is_stranger: bool,
    pub has_handed_in: bool,
    pub needs_review: bool,
    /// The variant codes in the student's files.
    pub codes: Vec<String>,
    pub score: Points,
    pub problems: Vec<Problem>,
    /// One for each exercise of the graded sheets, in order.
    pub answers: Vec<Answer>,
    /// The paths of the documents that were graded.
    pub(super) files: Vec<String>,
    /// All the answers' texts, one after another.
    pub(super) text: String,
    /// The line of the file for each row of each derivation, with the place in `text` at which that starts.
    pub(super) rows_of_trees: Vec<(u32, Vec<u32>)>,
}

/// Kept small, since a large class has half a million.
pub struct Answer {
    pub(super) mark: Arc<Mark>,
    pub(super) submitted: Option<Submitted>,
    pub(super) variant: u32,
    /// Which of the course's overrides decides it.
    pub(super) override_index: Option<u32>,
}

/// What the student wrote, and where.
pub(super) struct Submitted {
    /// Its place in the student's `text`.
    pub text: Range<u32>,
    /// Which of the student's `files` it is in.
    pub file: u32,
    pub line: u32,
    pub found_by: FoundBy,
    pub doubt: Option<Box<Doubt>>,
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
    /// The students are put in the order of their ids, so that the order in which they were marked never shows.
    pub fn new(course: &'c Course, sheets: Vec<usize>, mut students: Vec<Student>) -> Results<'c> {
        students.sort_by(|one, other| natural_order(&one.id, &other.id));
        let left_out = (0..course.sheets.len()).filter(|index| !sheets.contains(index)).collect();
        Results { course, sheets, left_out, students }
    }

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
        let mut causes = Vec::new();
        for problem in self.students.iter().flat_map(|student| &student.problems).take(3) {
            causes.push(format!("{}: {}", problem.file.as_deref().unwrap_or("a hand-in"), problem.message));
        }
        let sheets = join(self.sheets().map(|sheet| &sheet.name), ", ");
        let diagnostic = Diagnostic::new(format!("no answers to {sheets} were found in {}", path.display()));
        if causes.is_empty() {
            return Err(diagnostic.help("each student is a folder or a file there, with lines like `1: a -> a`"));
        }
        Err(diagnostic.help(causes.join("; ")))
    }

    /// What is wrong with the hand-in, and then what is in doubt about its answers.
    pub fn concerns(&self, student: &Student) -> Vec<Concern> {
        let mut concerns = Vec::new();
        for problem in &student.problems {
            concerns.push(Concern {
                message: problem.message.clone(),
                file: problem.file.clone(),
                line: None,
                needs_review: problem.review == Review::Always,
            });
        }
        for entry in self.entries(student).filter(MarkedAnswer::is_in_doubt) {
            if let Some(doubt) = &entry.assessment().doubt {
                concerns.push(entry.concern(doubt));
            }
            if let Some(doubt) = entry.answer.doubt_about_finding() {
                concerns.push(entry.concern(&doubt.reason));
            }
        }
        concerns
    }

    /// A warning for each override of a graded sheet that decided nobody's mark.
    pub fn idle_overrides(&self) -> Vec<Diagnostic> {
        if self.course.overrides.is_empty() {
            return Vec::new();
        }
        let mut is_used = vec![false; self.course.overrides.len()];
        for answer in self.students.iter().flat_map(|student| &student.answers) {
            if let Some(index) = answer.override_index {
                is_used[index as usize] = true;
            }
        }
        let mut warnings = Vec::new();
        for (index, one) in self.course.overrides.iter().enumerate() {
            if is_used[index] || !self.sheets.contains(&one.sheet) {
                continue;
            }
            let help = match one.target {
                Target::Student(_) => "no student has this id, or a later override takes its place",
                Target::Answer(_) => "nobody gave this answer, or other overrides take its place",
            };
            warnings.push(one.place.error("this override matches nobody").help(help).warning());
        }
        warnings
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
        if self.has_handed_in || self.score > Points::ZERO { Some(self.score) } else { None }
    }

    pub fn has_answers(&self) -> bool {
        !self.files.is_empty()
    }

    pub(super) fn text_of(&self, submitted: &Submitted) -> &str {
        &self.text[submitted.text.start as usize..submitted.text.end as usize]
    }

    /// The id, and the name if there is one.
    pub fn title(&self) -> String {
        match &self.name {
            Some(name) if *name != self.id => format!("{} ({name})", self.id),
            _ => self.id.clone(),
        }
    }
}

impl Answer {
    pub fn score(&self, course: &Course) -> Points {
        match self.override_index {
            Some(index) => course.overrides[index as usize].points,
            None => self.mark.score,
        }
    }

    pub fn is_overridden(&self) -> bool {
        self.override_index.is_some()
    }

    /// Whether nothing more that the student wrote could raise its mark, or a person has given that.
    pub(super) fn is_settled(&self) -> bool {
        self.is_overridden() || self.mark.assessment.is_correct()
    }

    /// An override means that a person has looked already.
    pub(super) fn is_in_doubt(&self) -> bool {
        !self.is_overridden() && (self.mark.assessment.doubt.is_some() || self.doubt_about_finding().is_some())
    }

    fn doubt_about_finding(&self) -> Option<&Doubt> {
        let doubt = self.submitted.as_ref()?.doubt.as_deref()?;
        if doubt.matters == Matters::Always || !self.mark.assessment.is_correct() { Some(doubt) } else { None }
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
        self.answer.override_index.map(|index| &self.course.overrides[index as usize])
    }

    pub fn is_in_doubt(&self) -> bool {
        self.answer.is_in_doubt()
    }

    /// Correct, or overridden to be as good as correct.
    pub fn passes(&self) -> bool {
        match self.applied_override() {
            Some(applied) => applied.points >= self.exercise.points,
            None => self.verdict() == Verdict::Correct,
        }
    }

    pub fn line(&self) -> Option<u32> {
        let submitted = self.answer.submitted.as_ref()?;
        Some(submitted.line)
    }

    pub fn file(&self) -> Option<&'a str> {
        let submitted = self.answer.submitted.as_ref()?;
        Some(&self.student.files[submitted.file as usize])
    }

    pub fn submitted(&self) -> Option<&'a str> {
        let submitted = self.answer.submitted.as_ref()?;
        Some(self.student.text_of(submitted))
    }

    /// The line of the file on which each row of the answer stands, if feedback refers to them.
    pub fn file_lines(&self) -> &'a [u32] {
        let start = self.answer.submitted.as_ref().map(|submitted| submitted.text.start);
        let rows = self.student.rows_of_trees.iter().find(|(own_start, _)| Some(*own_start) == start);
        rows.map_or(&[], |(_, lines)| lines)
    }

    pub fn found_by(&self) -> Option<FoundBy> {
        let submitted = self.answer.submitted.as_ref()?;
        Some(submitted.found_by)
    }

    pub fn expected(&self, level: FeedbackLevel) -> Option<&'a str> {
        if level == FeedbackLevel::Full { Some(&self.question().reference) } else { None }
    }

    pub fn diagnosis(&self, level: FeedbackLevel) -> Option<&'static str> {
        if level == FeedbackLevel::Verdict {
            return None;
        }
        self.assessment().diagnosis.map(|diagnosis| diagnosis.code())
    }

    /// Everything there is to tell the student about this answer. It is worded now, and only now.
    pub fn feedback(&self, level: FeedbackLevel) -> Vec<Line> {
        let word = || {
            let answer = Written { text: self.submitted().unwrap_or(""), file_lines: self.file_lines() };
            self.question().feedback_in_file(answer, self.assessment(), level)
        };
        let mut lines = match catch_unwind(AssertUnwindSafe(word)) {
            Ok(lines) => lines,
            Err(_) => {
                vec![Line::said("Wording this feedback met a bug in typegrade. The mark stands; please report it.")]
            }
        };
        if let Some(hint) = &self.exercise.hint
            && level > FeedbackLevel::Verdict
            && !self.passes()
        {
            lines.push(Line::said(&format!("Hint: {}", one_line(hint))));
        }
        if let Some(applied) = self.applied_override() {
            let mut sentence = format!("Overridden from {} to {}.", self.graded_score(), applied.points);
            if let Some(comment) = &applied.comment {
                sentence.push_str(&format!(" {comment}"));
            }
            lines.push(Line::said(&sentence));
        }
        lines
    }

    fn concern(&self, doubt: &str) -> Concern {
        Concern {
            message: format!("{}: {doubt}", self.label()),
            file: self.file().map(str::to_owned),
            line: self.line(),
            needs_review: true,
        }
    }
}

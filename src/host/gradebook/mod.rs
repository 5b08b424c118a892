//! Fills the marks into the TA's own Moodle worksheet or Canvas export. Every other byte stays as it was.

mod cells;
mod finder;
mod layout;

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use self::finder::Finder;
use self::layout::{Layout, StudentRow};
use super::disk;
use super::spreadsheet::Spreadsheet;
use crate::base::diagnostic::Diagnostic;
use crate::grading::results::{Results, Student};

pub struct Gradebook {
    pub sheet: Spreadsheet,
    bytes: Vec<u8>,
}

pub struct Filled {
    pub bytes: Vec<u8>,
    pub count: usize,
    pub warnings: Vec<Diagnostic>,
}

/// The students whom the TA is warned of, each as they are to be named.
#[derive(Default)]
struct Exceptions {
    strangers: Vec<String>,
    absent: Vec<String>,
    held_back: Vec<String>,
    flagged: Vec<String>,
}

impl Gradebook {
    pub fn open(path: &Path) -> Result<Gradebook, Diagnostic> {
        let bytes = disk::read(path)?;
        Ok(Gradebook { sheet: Spreadsheet::read(path, bytes.clone())?, bytes })
    }

    /// `assignment` is the title or number of the column to fill, which only Canvas may need.
    pub fn fill(&self, results: &Results<'_>, assignment: Option<&str>) -> Result<Filled, Diagnostic> {
        let layout = Layout::find(&self.sheet, assignment, results)?;
        let finder = Finder::new(&self.sheet, &layout, results);
        let mut marks = FxHashMap::default();
        let mut found_ids = FxHashSet::default();
        let mut exceptions = Exceptions::default();
        for row in &layout.rows {
            let Some(student) = finder.find(row) else {
                exceptions.absent.push(self.row_title(row, &layout));
                continue;
            };
            found_ids.insert(&student.id);
            // An excused student is to stay so.
            let is_excused = self.sheet.cell(row.index, layout.mark_column) == "EX";
            if !student.has_handed_in && !student.is_overridden() {
                exceptions.absent.push(self.row_title(row, &layout));
            } else if is_excused || is_still_unread(student) {
                exceptions.held_back.push(student.title());
            } else {
                marks.insert(row.index, scaled_mark(student, results, layout.maximum));
                if student.needs_review {
                    exceptions.flagged.push(student.title());
                }
            }
        }
        for student in &results.students {
            if student.has_handed_in && !found_ids.contains(&student.id) {
                exceptions.strangers.push(student.title());
            }
        }
        let bytes = cells::replace(&self.bytes, self.sheet.separator, layout.mark_column, &marks);
        Ok(Filled { bytes, count: marks.len(), warnings: exceptions.warnings() })
    }

    fn row_title(&self, row: &StudentRow, layout: &Layout) -> String {
        format!("{} (line {})", self.sheet.cell(row.index, layout.name_column), self.sheet.rows[row.index].line)
    }
}

/// A zero for a PDF that nobody has read would be a wrong mark.
fn is_still_unread(student: &Student) -> bool {
    student.needs_review && !student.has_answers() && !student.is_overridden()
}

/// The student's score out of the gradebook's `maximum`, to two decimals.
fn scaled_mark(student: &Student, results: &Results<'_>, maximum: f64) -> String {
    let share = student.score.share_of(results.max()).min(1.0);
    // The small addition rounds an exact half up, even where a float falls just short of it.
    let hundredths = (share * maximum * 100.0 + 1e-6).round();
    format!("{:.2}", hundredths / 100.0)
}

impl Exceptions {
    fn warnings(&self) -> Vec<Diagnostic> {
        let lists = [
            (&self.strangers, "handed in but are not in the gradebook"),
            (&self.absent, "are in the gradebook but handed nothing in, and were left as they were"),
            (&self.held_back, "are excused, or have no readable answers, and were left as they were"),
            (&self.flagged, "were filled in but still need a person's look"),
        ];
        let mut warnings = Vec::new();
        for (students, what) in lists {
            if !students.is_empty() {
                warnings.push(Diagnostic::new(format!("these students {what}: {}", students.join(", "))).warning());
            }
        }
        warnings
    }
}

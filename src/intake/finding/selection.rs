//! Which of a student's documents answers which sheet.

use rustc_hash::FxHashSet;

use super::answers::Answers;
use super::choice::{Chosen, Reading, choose};
use super::claim::{Claim, claim, claim_by_content, is_named_after};
use super::header::is_header;
use super::labels::{Sign, read_label, starts_like_an_answer};
use super::outline::Outline;
use crate::base::text::is_blank;
use crate::intake::document::Document;
use crate::intake::file_names::{is_questions, last_name};
use crate::intake::{Problem, Review, seems_to_hold_types};

/// The course's sheets, and which of them are being graded.
pub struct Sheets<'a> {
    pub all: &'a [Outline],
    /// Indices into `all`, in order.
    pub graded: &'a [usize],
    pub picked_by: PickedBy,
}

/// How it was decided which sheets are graded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PickedBy {
    /// They were named, or the course has only one.
    Teacher,
    /// They are those that the class handed in.
    HandIns,
}

/// Whose work is being graded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    Class,
    /// A class that is one student, who may really be several in a layout that was not understood.
    ClassOfOne,
    /// A student is checking their own work, which they may not have begun.
    SelfCheck,
}

/// A document that was taken to be for a graded sheet, but holds no answer to it.
struct Unanswered<'a> {
    /// Which of the graded sheets.
    position: usize,
    document: &'a Document,
}

/// The answers to each sheet that is being graded.
pub fn find_answers<'a>(
    documents: &'a [Document],
    sheets: &Sheets<'_>,
    occasion: Occasion,
    problems: &mut Vec<Problem>,
) -> Vec<Option<Chosen<'a>>> {
    let mut readings: Vec<Vec<Reading<'a>>> = sheets.graded.iter().map(|_| Vec::new()).collect();
    let mut unanswered = Vec::new();
    for document in documents {
        let mut claim = claim(document, sheets.all);
        if claim == Claim::Nothing && sheets.graded.len() > 1 {
            claim = claim_by_content(document, sheets.all);
        }
        let Some(position) = position_among_graded(claim, sheets) else {
            report_ungraded(document, claim, sheets, problems);
            continue;
        };
        let outline = &sheets.all[sheets.graded[position]];
        match read(document, claim, outline, problems) {
            Some(reading) => readings[position].push(reading),
            None => unanswered.push(Unanswered { position, document }),
        }
    }
    if occasion == Occasion::ClassOfOne && readings.iter().any(|of_a_sheet| may_be_several_students(of_a_sheet)) {
        problems.push(Problem::of_hand_in(
            "several files answer one sheet, and all were taken as this one student's; \
             if they are a class, give `grade` the folder that holds the students",
        ));
    }
    let mut chosen = Vec::new();
    for (sheet, of_the_sheet) in sheets.graded.iter().zip(readings) {
        chosen.push(choose(of_the_sheet, &sheets.all[*sheet], problems));
    }
    for Unanswered { position, document } in unanswered {
        report_unanswered(document, chosen[position].as_ref(), occasion, problems);
    }
    chosen
}

/// The sheets for which the documents hold answers, under that sheet's name or for its terms.
pub fn sheets_answered(documents: &[Document], sheets: &[Outline]) -> Vec<usize> {
    let mut indices = Vec::new();
    for document in documents {
        let mut claim = claim(document, sheets);
        if claim == Claim::Nothing {
            claim = claim_by_content(document, sheets);
        }
        if let Claim::Sheet { index, .. } = claim
            && has_answers(document, &sheets[index])
        {
            indices.push(index);
        }
    }
    indices.sort_unstable();
    indices.dedup();
    indices
}

fn has_answers(document: &Document, outline: &Outline) -> bool {
    !Answers::read(document, outline).is_empty()
}

/// A document that names no sheet is taken to be for the graded one, if there is only one.
fn position_among_graded(claim: Claim<'_>, sheets: &Sheets<'_>) -> Option<usize> {
    if let Claim::Sheet { index, .. } = claim {
        return sheets.graded.iter().position(|graded| *graded == index);
    }
    if sheets.graded.len() == 1 { Some(0) } else { None }
}

/// Reports a document that is for none of the graded sheets, if leaving it out may cost marks.
fn report_ungraded(document: &Document, claim: Claim<'_>, sheets: &Sheets<'_>, problems: &mut Vec<Problem>) {
    if let Claim::Sheet { index, .. } = claim {
        let claimed = &sheets.all[index];
        if sheets.picked_by == PickedBy::HandIns && has_answers(document, claimed) {
            let message = format!("this answers {}, which is not being graded", claimed.name);
            problems.push(Problem::at(Review::IfIncomplete, &document.path, message));
        } else if sheets.graded.iter().any(|graded| is_named_after(document, &sheets.all[*graded])) {
            let message = format!("this was not graded, because its `sheet:` line says {}", claimed.name);
            problems.push(Problem::at(Review::IfIncomplete, &document.path, message));
        }
    } else if sheets.all.iter().any(|outline| has_answers(document, outline)) {
        let review = if document.is_secondary { Review::IfIncomplete } else { Review::Always };
        let message = "this holds answers but does not say to which sheet; name it after one, or add a `sheet:` line";
        problems.push(Problem::at(review, &document.path, message));
    } else if document.is_secondary {
        report_other_text(document, problems);
    } else {
        let outline = &sheets.all[sheets.graded[0]];
        report_no_answers(document, &Answers::read(document, outline), outline, problems);
    }
}

/// The document with its answers to the sheet, unless it has none.
fn read<'a>(
    document: &'a Document,
    claim: Claim<'_>,
    outline: &Outline,
    problems: &mut Vec<Problem>,
) -> Option<Reading<'a>> {
    let answers = Answers::read(document, outline);
    if answers.is_empty() {
        report_no_answers(document, &answers, outline, problems);
        return None;
    }
    if let Claim::Unknown(stated) = claim {
        let message = format!("this says that it is for `{stated}`, but was graded as {}", outline.name);
        problems.push(Problem::at(Review::Always, &document.path, message));
    }
    let is_named_exactly = matches!(claim, Claim::Sheet { is_named_exactly: true, .. });
    Some(Reading { document, answers, is_named_exactly })
}

/// An answer file that was left blank says what it means; other text may be answers in a form not understood.
fn report_no_answers(document: &Document, answers: &Answers<'_>, outline: &Outline, problems: &mut Vec<Problem>) {
    let mut report = |review, message: &str| problems.push(Problem::at(review, &document.path, message));
    if !document.picture_lines.is_empty() && !document.is_furniture() {
        report(Review::UnlessAllCorrect, "this holds pictures, which need a person");
    }
    let is_written_in_questions =
        is_questions(last_name(&document.own_path)) && !document.text.is_empty() && !answers.is_only_questions;
    if document.is_guessed && !answers.is_only_questions && !document.text.is_empty() {
        return report(Review::UnlessAllCorrect, "no answers were found here, but some of it may not have been read");
    }
    if document.is_secondary && !is_written_in_questions {
        // One that seems to hold types is reported with the other files that have no answers.
        let is_own_source = document.comments.is_some() && !seems_to_hold_types(&document.text);
        if is_own_source && let Some(line) = answers.loose_line {
            report(
                Review::IfIncomplete,
                &format!("line {} may hold an answer that was not read", document.file_line(line)),
            );
        }
        return;
    }
    if document.text.chars().all(is_blank) {
        if document.picture_lines.is_empty() {
            // A platform makes a page of its text box even if nothing was typed there.
            let is_a_page = document.own_path.ends_with(".html");
            let review = if is_a_page { Review::IfIncomplete } else { Review::UnlessAllCorrect };
            report(review, "this file is empty; the upload may have failed");
        }
        return;
    }
    if answers.strays.is_empty()
        && answers.loose_line.is_none()
        && document.text.lines().all(|line| is_left_blank(line, outline))
    {
        return;
    }
    let may_be_answers = !answers.is_only_questions && seems_to_hold_types(&document.text);
    let review = if may_be_answers { Review::UnlessAllCorrect } else { Review::IfIncomplete };
    let Outline { name, ids, .. } = outline;
    report(review, &format!("no answers to {name} were found here; each starts with its id, as in `{}:`", ids[0]));
}

/// Source code or the like may hold the answers that are missing.
fn report_other_text(document: &Document, problems: &mut Vec<Problem>) {
    let is_work = !document.is_furniture() && !is_questions(last_name(&document.own_path));
    if is_work && seems_to_hold_types(&document.text) {
        problems.push(Problem::at(Review::IfIncomplete, &document.path, "no answers were found here"));
    }
}

/// Whether a blank answer file could have this line.
fn is_left_blank(line: &str, outline: &Outline) -> bool {
    let line = line.trim();
    if let Some(comment) = line.strip_prefix('#') {
        return !starts_like_an_answer(comment.trim());
    }
    line.is_empty() || is_header(line) || read_label(line, outline, None, Sign::Required).is_some()
}

/// Whether two files answer the same exercise. One student's files would more likely share the exercises out.
fn may_be_several_students(readings: &[Reading<'_>]) -> bool {
    let mut answered = FxHashSet::default();
    for Reading { document, answers, .. } in readings {
        if document.is_secondary && document.comments.is_none() {
            continue;
        }
        for (exercise, is_answered) in answers.answered().into_iter().enumerate() {
            // Source code may well come with an answer file that says the same.
            if is_answered && !answered.insert((exercise, document.is_secondary)) {
                return true;
            }
        }
    }
    false
}

/// Reports a document without answers if it should have replaced the chosen one, or may hold what that lacks.
fn report_unanswered(
    document: &Document,
    chosen: Option<&Chosen<'_>>,
    occasion: Occasion,
    problems: &mut Vec<Problem>,
) {
    if let Some(chosen) = chosen {
        let is_before_it = |graded: &Document| graded.series == document.series && graded.attempt < document.attempt;
        if chosen.readings.iter().all(|reading| is_before_it(reading.document)) {
            let message = "no answers were found in this later attempt, so an earlier one was graded";
            problems.push(Problem::at(Review::Always, &document.path, message));
        } else if document.is_secondary && occasion != Occasion::SelfCheck {
            report_other_text(document, problems);
        }
    } else if document.is_secondary && !is_starter_file(document) && occasion != Occasion::SelfCheck {
        problems.push(Problem::at(Review::IfIncomplete, &document.path, "no answers were found here or elsewhere"));
    }
}

/// Whether it is what a repository holds before its student has touched it.
fn is_starter_file(document: &Document) -> bool {
    document.is_furniture() && !seems_to_hold_types(&document.text)
}

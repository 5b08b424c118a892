//! The one place that chooses among candidates, or says that a person should. It goes by the evidence alone.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::answers::Answers;
use super::attempts::{other_answers, without_replaced};
use super::candidate::{Candidate, Flaw, FoundBy};
use super::outline::Outline;
use super::subjects::Subject;
use crate::answer::prose::mentions_an_answer;
use crate::intake::document::Document;
use crate::intake::{Problem, Review, seems_to_hold_types};
use crate::question::AnswerForm;

/// Past so many rivals to one answer, the rest are taken to differ from it.
const MOST_RIVALS_COMPARED: usize = 50;

/// A document with candidates for the sheet.
pub struct Reading<'a> {
    pub document: &'a Document,
    pub answers: Answers<'a>,
    pub is_named_exactly: bool,
}

/// A student's answers to one sheet.
pub struct Chosen<'a> {
    /// The documents that they come from, the most trusted first. There is at least one.
    pub readings: Vec<Reading<'a>>,
    /// One place for each exercise of the sheet.
    pub found: Vec<Option<Found<'a>>>,
}

pub struct Found<'a> {
    pub text: Cow<'a, str>,
    /// Which of the readings it is in.
    pub reading: usize,
    /// In the document's text.
    pub line: u32,
    pub found_by: FoundBy,
    pub doubt: Option<Box<Doubt>>,
}

/// Why the text that was chosen may not be the student's answer.
#[derive(Clone)]
pub struct Doubt {
    pub reason: String,
    pub matters: Matters,
}

/// When a doubt needs a person, from the least often to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Matters {
    UnlessCorrect,
    Always,
}

/// A candidate, and the document that it is in.
#[derive(Clone, Copy)]
struct Contender<'c, 'a> {
    candidate: &'c Candidate<'a>,
    reading: usize,
    document: &'a Document,
    is_entangled: bool,
}

/// How good the evidence is. The highest wins, and the fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Strength {
    is_own_work: bool,
    is_an_answer: bool,
    is_of_this_exercise: bool,
    is_sure: bool,
    is_live: bool,
    found_by: FoundBy,
}

pub fn choose<'a>(
    mut readings: Vec<Reading<'a>>,
    outline: &Outline,
    problems: &mut Vec<Problem>,
) -> Option<Chosen<'a>> {
    if readings.is_empty() {
        return None;
    }
    readings.sort_by_key(|reading| {
        let Reading { document, is_named_exactly, .. } = reading;
        Reverse((!document.is_furniture(), !document.is_secondary, document.attempt, *is_named_exactly))
    });
    let readings = without_replaced(readings, problems);
    let mut contenders = contenders(&readings);
    contenders.sort_by_key(|contender| contender.candidate.exercise);

    let mut found: Vec<Option<Found<'a>>> = outline.ids.iter().map(|_| None).collect();
    let mut disputes = Vec::new();
    for rivals in contenders.chunk_by(|one, other| one.candidate.exercise == other.candidate.exercise) {
        let exercise = rivals[0].candidate.exercise;
        let subject = outline.subjects.get(exercise);
        let winner = strongest(rivals, subject);
        // A README may number its instructions, or show a sample answer.
        let is_from_a_readme =
            winner.reading > 0 && winner.document.is_furniture() && !readings[0].document.is_furniture();
        if is_from_a_readme && !matches!(winner.candidate.found_by, FoundBy::Name | FoundBy::Term) {
            disputes.push(Dispute { graded: 0, other: winner.reading, review: Review::IfIncomplete });
            continue;
        }
        found[exercise] = Some(Found {
            text: winner.candidate.text.clone(),
            reading: winner.reading,
            line: winner.candidate.line,
            found_by: if winner.document.is_guessed { FoundBy::Guess } else { winner.candidate.found_by },
            doubt: doubt_among(winner, rivals, subject, &mut disputes).map(Box::new),
        });
    }
    report_disputes(disputes, &readings, problems);
    Some(Chosen { readings, found })
}

fn contenders<'c, 'a>(readings: &'c [Reading<'a>]) -> Vec<Contender<'c, 'a>> {
    let mut contenders = Vec::with_capacity(readings[0].answers.candidates.len());
    for (reading, Reading { document, answers, .. }) in readings.iter().enumerate() {
        for candidate in &answers.candidates {
            let is_entangled = answers.entangled.contains(&candidate.exercise);
            contenders.push(Contender { candidate, reading, document, is_entangled });
        }
    }
    contenders
}

/// Of equals, the one in the most trusted document wins, and there the last.
fn strongest<'c, 'a>(rivals: &[Contender<'c, 'a>], subject: &Subject) -> Contender<'c, 'a> {
    if let [only] = rivals {
        return *only;
    }
    let best =
        rivals.iter().max_by_key(|rival| (rival.strength(subject), Reverse(rival.reading), rival.candidate.line));
    *best.unwrap_or(&rivals[0])
}

/// The gravest doubt about the winner. Another file that disagrees with it is a dispute instead.
fn doubt_among(
    winner: Contender<'_, '_>,
    rivals: &[Contender<'_, '_>],
    subject: &Subject,
    disputes: &mut Vec<Dispute>,
) -> Option<Doubt> {
    let mut gravest = winner.own_doubt();
    if rivals.len() == 1 {
        return gravest;
    }
    for (count, rival) in rivals.iter().enumerate() {
        let is_the_same = rival.candidate.text == winner.candidate.text
            || rival.is_the_same_line_as(winner)
            || (count < MOST_RIVALS_COMPARED && subject.are_one_answer(&rival.candidate.text, &winner.candidate.text));
        let doubt = if is_the_same {
            // The same line may have been found twice, and seen to be hedged only once.
            rival.own_doubt().filter(|doubt| doubt.matters == Matters::Always)
        } else {
            match rival.weight_against(winner, subject) {
                Some(Matters::Always) if rival.reading != winner.reading => {
                    disputes.push(Dispute { graded: winner.reading, other: rival.reading, review: Review::Always });
                    None
                }
                Some(matters) => Some(Doubt { reason: rival.described_beside(winner), matters }),
                None => None,
            }
        };
        if doubt.as_ref().map(|doubt| doubt.matters) > gravest.as_ref().map(|doubt| doubt.matters) {
            gravest = doubt;
        }
    }
    gravest
}

impl Contender<'_, '_> {
    fn strength(&self, subject: &Subject) -> Strength {
        let Candidate { text, found_by, is_in_comment, flaw, .. } = self.candidate;
        Strength {
            is_own_work: !self.document.is_furniture(),
            is_an_answer: *flaw != Some(Flaw::IsNoAnswer) && !subject.is_only_a_word(text),
            is_of_this_exercise: !matches!(flaw, Some(Flaw::IsOfAnotherDefinition | Flaw::MayBeChance)),
            is_sure: *found_by != FoundBy::Guess && !self.document.is_guessed && !self.is_entangled,
            is_live: !is_in_comment,
            found_by: *found_by,
        }
    }

    /// Whether two kinds of evidence have taken more and less of one line.
    fn is_the_same_line_as(&self, other: Contender<'_, '_>) -> bool {
        let (one, two) = (self.candidate, other.candidate);
        self.reading == other.reading
            && one.line == two.line
            && one.found_by != two.found_by
            && (one.text.contains(two.text.as_ref()) || two.text.contains(one.text.as_ref()))
    }

    fn own_doubt(&self) -> Option<Doubt> {
        let grave = |reason: &str| Some(Doubt { reason: reason.to_owned(), matters: Matters::Always });
        if self.candidate.text.contains(char::REPLACEMENT_CHARACTER) {
            return grave("something in this answer could not be read as text");
        }
        let reason = match self.candidate.flaw {
            Some(Flaw::IsHedged) => return grave("the words beside this answer doubt it, or offer another"),
            Some(Flaw::IsOfAnotherDefinition) => "this type is given to a definition that is not the exercise's",
            Some(Flaw::MayBeChance) => "this type may have been given for another purpose",
            _ if self.document.is_guessed => {
                "the text of this file had to be pieced together, and may have been misread"
            }
            _ if self.candidate.found_by == FoundBy::Guess => "this was taken for the answer by a guess",
            _ => return None,
        };
        Some(Doubt { reason: reason.to_owned(), matters: Matters::UnlessCorrect })
    }

    /// When it needs a person that this says something else than the winner does.
    fn weight_against(&self, winner: Contender<'_, '_>, subject: &Subject) -> Option<Matters> {
        let own = self.strength(subject);
        let best = winner.strength(subject);
        if own == best {
            return Some(Matters::Always);
        }
        if (!own.is_own_work && best.is_own_work) || self.is_entangled {
            let text = &self.candidate.text;
            let may_be_an_answer = seems_to_hold_types(text)
                || (self.is_entangled
                    && (subject.form != AnswerForm::Type || mentions_an_answer(text, &subject.language)));
            return if may_be_an_answer { Some(Matters::UnlessCorrect) } else { None };
        }
        // Nothing says how alike two texts of working must be, if one was pieced together from a page.
        let may_be_misread = self.document.is_guessed && (subject.form != AnswerForm::Type || !own.is_an_answer);
        if own.found_by == FoundBy::Guess || !own.is_of_this_exercise || may_be_misread {
            return Some(Matters::UnlessCorrect);
        }
        // A signature on the exercise's definition says as much under one name as under another.
        let is_as_good = best.found_by == FoundBy::Name && own.found_by == FoundBy::Term && own.is_live == best.is_live;
        if own.found_by == FoundBy::Id || self.reading != winner.reading || is_as_good {
            return Some(Matters::Always);
        }
        // A signature that has been commented out is an attempt that its author gave up.
        if best.is_live && !own.is_live { None } else { Some(Matters::UnlessCorrect) }
    }

    fn described_beside(&self, winner: Contender<'_, '_>) -> String {
        let line = self.document.file_line(self.candidate.line);
        if self.reading != winner.reading {
            format!("line {line} of {} has another answer", self.document.path)
        } else if self.candidate.line < winner.candidate.line {
            format!("line {line} has another answer; the last one was graded")
        } else {
            format!("line {line} has another answer, which was not graded")
        }
    }
}

/// Two of the readings that disagree.
struct Dispute {
    graded: usize,
    other: usize,
    review: Review,
}

/// One problem for each document that was graded against another's word.
fn report_disputes(mut disputes: Vec<Dispute>, readings: &[Reading<'_>], problems: &mut Vec<Problem>) {
    let path = |reading: usize| readings[reading].document.path.as_str();
    disputes.sort_by_key(|dispute| (dispute.graded, dispute.other, dispute.review != Review::Always));
    disputes.dedup_by_key(|dispute| (dispute.graded, dispute.other));
    for same in disputes.chunk_by(|one, other| one.graded == other.graded) {
        let is_grave = same.iter().any(|dispute| dispute.review == Review::Always);
        let review = if is_grave { Review::Always } else { Review::IfIncomplete };
        problems.push(other_answers(review, path(same[0].graded), same.iter().map(|dispute| path(dispute.other))));
    }
}

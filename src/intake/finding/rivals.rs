//! Picks one of several documents that all answer the same sheet, and says how sure that is.

use std::cmp::Reverse;

use super::answers::Answers;
use super::selection::Chosen;
use crate::base::text::{join, one_line};
use crate::intake::hand_in::Document;
use crate::intake::{Problem, Review, seems_to_hold_types};

/// A document with answers to the sheet.
pub struct Candidate<'a> {
    pub document: &'a Document,
    pub answers: Answers<'a>,
    pub is_named_exactly: bool,
}

/// The highest wins. The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_answer_file: bool,
    is_own_work: bool,
    attempt: u64,
    is_named_exactly: bool,
}

/// The platform's latest wins, then an exact name, then the first by name. Only the platform's word spares a flag.
pub fn best_candidate<'a>(mut candidates: Vec<Candidate<'a>>, problems: &mut Vec<Problem>) -> Option<Chosen<'a>> {
    if candidates.is_empty() {
        return None;
    }
    candidates.sort_by_key(|candidate| Reverse(candidate.rank()));
    let winner = candidates.remove(0);
    let mut rivals = candidates;
    rivals.retain(|rival| !rival.texts().eq(winner.texts()));
    if !rivals.is_empty() {
        let paths = join(rivals.iter().take(5).map(|rival| &rival.document.path), ", ");
        let message = format!("this was graded, but there are other answers in {paths}");
        problems.push(Problem::at(review_for(&winner, &rivals), &winner.document.path, message));
    }
    Some(Chosen { document: winner.document, answers: winner.answers })
}

fn review_for(winner: &Candidate<'_>, rivals: &[Candidate<'_>]) -> Review {
    if rivals.iter().any(|rival| rival.may_be_meant_instead_of(winner)) {
        Review::Always
    } else if rivals.iter().any(|rival| rival.is_furniture_that_disputes(winner)) {
        Review::UnlessAllCorrect
    } else if rivals.iter().all(|rival| rival.is_replaced_by(winner)) {
        Review::Never
    } else {
        Review::IfIncomplete
    }
}

impl Candidate<'_> {
    fn rank(&self) -> Rank {
        Rank {
            is_answer_file: !self.document.is_secondary,
            is_own_work: !self.document.is_furniture(),
            attempt: self.document.attempt,
            is_named_exactly: self.is_named_exactly,
        }
    }

    /// The answer to each exercise, if it has one.
    fn texts(&self) -> impl Iterator<Item = Option<&str>> {
        self.answers.found.iter().map(|found| found.as_ref().map(|found| found.text.as_ref()))
    }

    fn may_be_meant_instead_of(&self, winner: &Candidate<'_>) -> bool {
        if self.rank() == winner.rank() {
            return true;
        }
        // Files of two series may have been handed in together, so the order of their attempts says nothing.
        if self.document.series == winner.document.series && self.document.attempt != winner.document.attempt {
            return self.document.attempt > winner.document.attempt;
        }
        !self.document.is_furniture() && !self.answers_unlike(winner).is_empty()
    }

    /// A README may number its instructions, or show a sample answer.
    fn is_furniture_that_disputes(&self, winner: &Candidate<'_>) -> bool {
        self.document.is_furniture() && self.answers_unlike(winner).into_iter().any(seems_to_hold_types)
    }

    /// Its answers to the exercises that the winner answers otherwise.
    fn answers_unlike(&self, winner: &Candidate<'_>) -> Vec<&str> {
        let mut unlike = Vec::new();
        for (exercise, texts) in self.texts().zip(winner.texts()).enumerate() {
            if let (Some(own), Some(other)) = texts
                && one_line(own) != one_line(other)
                && !self.answers.entangled.contains(&exercise)
            {
                unlike.push(own);
            }
        }
        unlike
    }

    /// Whether the winner is a later attempt that answers all that this one does.
    fn is_replaced_by(&self, winner: &Candidate<'_>) -> bool {
        let loses_no_answer = self.texts().zip(winner.texts()).all(|(old, new)| old.is_none() || new.is_some());
        self.document.attempt < winner.document.attempt && loses_no_answer
    }
}

//! The class seen exercise by exercise: how hard each was, and which wrong answers were common.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::results::{MarkedAnswer, Results};
use crate::course::overrides::answer_group;
use crate::course::points::Points;
use crate::course::sheet::{Exercise, Sheet};
use crate::feedback::assessment::Verdict;

pub struct Tally<'a> {
    pub sheet: &'a Sheet,
    pub exercise: &'a Exercise,
    /// How many students got each of [`Verdict::ALL`]. Those who handed in nothing are not counted.
    pub verdicts: [usize; 7],
    pub earned: Points,
    pub possible: Points,
    /// The commonest first.
    pub wrong: Vec<Group<'a>>,
}

/// All who gave one wrong answer, up to renaming.
pub struct Group<'a> {
    pub example: MarkedAnswer<'a>,
    pub count: usize,
}

pub fn tally<'a>(results: &'a Results<'a>) -> Vec<Tally<'a>> {
    let empty = |(sheet, exercise)| Tally {
        sheet,
        exercise,
        verdicts: [0; 7],
        earned: Points::ZERO,
        possible: Points::ZERO,
        wrong: Vec::new(),
    };
    let mut tallies: Vec<Tally<'a>> = results.exercises().map(empty).collect();
    let mut groups = FxHashMap::<(usize, usize, String), usize>::default();
    for student in results.students.iter().filter(|student| student.has_handed_in) {
        for (index, entry) in results.entries(student).enumerate() {
            let tally = &mut tallies[index];
            tally.verdicts[entry.verdict() as usize] += 1;
            (tally.earned, tally.possible) = (tally.earned + entry.score(), tally.possible + entry.exercise.points);
            if let Some(text) = entry.submitted().filter(|_| entry.verdict() != Verdict::Correct) {
                let position = *groups
                    .entry((index, entry.variant(), answer_group(text, entry.assessment())))
                    .or_insert(tally.wrong.len());
                tally.wrong.extend((position == tally.wrong.len()).then_some(Group { example: entry, count: 0 }));
                tally.wrong[position].count += 1;
            }
        }
    }
    tallies.iter_mut().for_each(|tally| tally.wrong.sort_by_key(|group| Reverse(group.count)));
    tallies
}

/// The mean and the median score of those who handed something in, if anyone did.
pub fn averages(results: &Results<'_>) -> Option<(Points, Points)> {
    use crate::course::points::Fraction;
    let mut scores: Vec<Points> =
        results.students.iter().filter(|student| student.has_handed_in).map(|student| student.score).collect();
    scores.sort_unstable();
    let median = (*scores.get(scores.len() / 2)? + scores[(scores.len() - 1) / 2]).times(Fraction(1, 2));
    Some((scores.iter().copied().sum::<Points>().times(Fraction(1, scores.len() as u32)), median))
}

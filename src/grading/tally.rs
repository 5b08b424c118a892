//! The class seen exercise by exercise: how hard each was, and which wrong answers were common.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::results::{MarkedAnswer, Results};
use crate::course::overrides::answer_group;
use crate::course::points::{Fraction, Points};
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

/// What the members of a [`Group`] have in common.
#[derive(PartialEq, Eq, Hash)]
struct GroupKey {
    variant: usize,
    answer: String,
}

/// A tally that is still being counted.
struct Counter<'a> {
    tally: Tally<'a>,
    /// Where each group stands in the tally's `wrong`.
    positions: FxHashMap<GroupKey, usize>,
}

pub fn tally<'a>(results: &'a Results<'a>) -> Vec<Tally<'a>> {
    let mut counters: Vec<Counter<'a>> =
        results.exercises().map(|(sheet, exercise)| Counter::new(sheet, exercise)).collect();
    for student in results.students.iter().filter(|student| student.has_handed_in) {
        for (counter, entry) in counters.iter_mut().zip(results.entries(student)) {
            counter.count(entry);
        }
    }
    counters.into_iter().map(Counter::finish).collect()
}

/// The mean and the median score of those who handed something in, if anyone did.
pub fn averages(results: &Results<'_>) -> Option<(Points, Points)> {
    let mut scores: Vec<Points> =
        results.students.iter().filter(|student| student.has_handed_in).map(|student| student.score).collect();
    if scores.is_empty() {
        return None;
    }
    scores.sort_unstable();
    let total: Points = scores.iter().copied().sum();
    let mean = total.times(Fraction::new(1, scores.len() as u32));
    let middle_two = scores[(scores.len() - 1) / 2] + scores[scores.len() / 2];
    let median = middle_two.times(Fraction::new(1, 2));
    Some((mean, median))
}

impl<'a> Counter<'a> {
    fn new(sheet: &'a Sheet, exercise: &'a Exercise) -> Counter<'a> {
        let tally = Tally {
            sheet,
            exercise,
            verdicts: [0; 7],
            earned: Points::ZERO,
            possible: Points::ZERO,
            wrong: Vec::new(),
        };
        Counter { tally, positions: FxHashMap::default() }
    }

    fn count(&mut self, entry: MarkedAnswer<'a>) {
        let tally = &mut self.tally;
        tally.verdicts[entry.verdict() as usize] += 1;
        tally.earned = tally.earned + entry.score();
        tally.possible = tally.possible + entry.exercise.points;
        if entry.verdict() == Verdict::Correct {
            return;
        }
        let Some(text) = entry.submitted() else { return };
        let key = GroupKey { variant: entry.variant(), answer: answer_group(text, entry.assessment()) };
        if let Some(position) = self.positions.get(&key) {
            tally.wrong[*position].count += 1;
        } else {
            self.positions.insert(key, tally.wrong.len());
            tally.wrong.push(Group { example: entry, count: 1 });
        }
    }

    fn finish(mut self) -> Tally<'a> {
        self.tally.wrong.sort_by_key(|group| Reverse(group.count));
        self.tally
    }
}

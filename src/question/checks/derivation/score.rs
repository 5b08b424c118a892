//! From the outcome of each goal to a share of the marks, so that one slip costs one line.

use super::walk::{Outcome, State};
use crate::base::text::clip;
use crate::derivation::drawing::{Content, Drawing};
use crate::derivation::goal::Construct;
use crate::derivation::names::rule_name;
use crate::derivation::steps::Rules;
use crate::feedback::assessment::Verdict;
use crate::feedback::derivations::{Remark, Trouble};

pub struct Score<'a> {
    drawing: &'a Drawing,
    rules: Rules,
    excuses: bool,
    pub total: usize,
    /// How many steps hold without an excuse.
    pub outright: usize,
    pub earned: usize,
    pub parts: Vec<(String, Verdict)>,
    pub remarks: Vec<Remark>,
    pub has_absent_line: bool,
    /// Whether an application has only its argument for a premise, and the function is a name of the library.
    pub lacks_a_library_function: bool,
    pub spare: Vec<usize>,
}

impl<'a> Score<'a> {
    pub fn of(root: Outcome<'_>, drawing: &'a Drawing, rules: Rules) -> Score<'a> {
        let total = root.goal.size();
        let outright = holding(&root);
        let mut score = Score {
            drawing,
            rules,
            excuses: 2 * outright >= total,
            total,
            outright,
            earned: 0,
            parts: Vec::new(),
            remarks: Vec::new(),
            has_absent_line: false,
            lacks_a_library_function: false,
            spare: Vec::new(),
        };
        score.add(root, None);
        score
    }

    /// Adds a line and all above it. Gives whether it is missing or fails unexcused, and so excuses the line below.
    ///
    /// `below` is that line, unless it is absent itself.
    fn add(&mut self, outcome: Outcome<'_>, below: Option<usize>) -> bool {
        let Outcome { goal, state, misnamed, premises, spare } = outcome;
        let own_line = match &state {
            State::Absent => None,
            State::Replaced(line) | State::Holds(line) | State::Fails(line, _) => Some(*line),
        };
        let position = self.parts.len();
        self.parts.push((clip(&goal.text, 60).into_owned(), Verdict::Correct));
        self.spare.extend(spare);
        if let (Construct::Application, [function, argument]) = (goal.construct, &premises[..]) {
            let is_absent = |outcome: &Outcome<'_>| matches!(outcome.state, State::Absent);
            self.lacks_a_library_function |=
                function.goal.construct == Construct::LibraryName && is_absent(function) && !is_absent(argument);
        }
        let mut is_excused = false;
        for premise in premises {
            is_excused |= self.add(premise, own_line) && self.excuses;
        }

        let (line, trouble) = match (state, misnamed) {
            (State::Absent, _) => (below, Trouble::Absent),
            (State::Replaced(line), _) => (Some(line), self.what_is_there(line)),
            (State::Fails(line, fault), _) if !is_excused => (Some(line), Trouble::Fault(fault)),
            (_, Some(line)) => (Some(line), Trouble::Misnamed),
            (State::Holds(_) | State::Fails(..), None) => {
                self.earned += 1;
                return false;
            }
        };
        self.has_absent_line |= matches!(trouble, Trouble::Absent);
        self.parts[position].1 = match trouble {
            Trouble::Absent | Trouble::OtherTerm | Trouble::Elided => Verdict::Missing,
            Trouble::Unreadable(_) => Verdict::Unreadable,
            Trouble::Fault(_) | Trouble::Misnamed => Verdict::Wrong,
        };
        let excuses_the_next = !matches!(trouble, Trouble::Misnamed);
        if let Some(line) = line {
            let span = self.drawing.lines[line].span;
            self.remarks.push(Remark { span, subterm: goal.text.clone(), rule: rule_name(goal, self.rules), trouble });
        }
        excuses_the_next
    }

    fn what_is_there(&self, line: usize) -> Trouble {
        match &self.drawing.lines[line].content {
            Content::Judgment(_) => Trouble::OtherTerm,
            Content::Elided => Trouble::Elided,
            Content::Unreadable(cause) => Trouble::Unreadable(cause.clone()),
        }
    }
}

fn holding(outcome: &Outcome<'_>) -> usize {
    let above: usize = outcome.premises.iter().map(holding).sum();
    if matches!(outcome.state, State::Holds(_)) { above + 1 } else { above }
}

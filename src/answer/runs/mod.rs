//! Reads a unification run as students and their notes write it.
//!
//! A *line* of the run is one step, or the result. Each is read by itself, so one that is unreadable costs no other.
//! `rows` finds the lines of text and their numbers, `pieces` cuts one into sets, substitutions and prose, and `lines`
//! works out which is which, in a `draft` of each step.

mod draft;
mod lines;
mod pieces;
pub(super) mod prose;
mod rows;

use std::collections::BTreeSet;

use self::lines::{LineReader, LoneRule, SetPosition};
use self::rows::{Numbering, Row};
use super::Part;
use super::no_solution::offers_an_alternative;
use crate::base::Span;
use crate::base::limits::Budget;
use crate::language::Language;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, variables_of};
use crate::syntax::{Parse, SyntaxError};
use crate::textbook::unification::Rule;

#[derive(Default)]
pub struct SubmittedRun {
    pub lines: Vec<RunLine>,
    /// Whether some words were passed over, which might have changed what a line means.
    pub has_unread_words: bool,
    /// Whether it has a word for an alternative or a doubt, or a result that no line stands for.
    pub may_hedge: bool,
}

pub struct RunLine {
    pub span: Span,
    /// The rule that the student says led to this line.
    pub rule: Option<Rule>,
    pub claim: Claim,
}

pub enum Claim {
    Set {
        equations: Vec<Equation>,
        /// The bindings that the student says were made, in this step or in all so far.
        stated: Option<Substitution>,
        /// What the line says if it is the result, where nothing in it tells `{X = τ}` from `{X := τ}`.
        as_unifier: Option<Substitution>,
    },
    /// A substitution by itself: the result, or the bindings so far.
    Substitution {
        substitution: Substitution,
        is_called_the_result: bool,
        /// Whether it is written `s₂ ∘ s₁`, which shows each binding as it was made.
        is_a_composition: bool,
    },
    Failure,
    Unreadable(SyntaxError),
}

/// The run as the evidence has it, and as it might be meant otherwise.
pub struct Readings {
    pub likeliest: SubmittedRun,
    /// With line numbers and rule numbers changing places, where nothing tells which they are.
    pub equally_likely: Option<SubmittedRun>,
    /// With the set before the substitution, where only their order tells them apart.
    pub less_likely: Option<SubmittedRun>,
    /// With each rule that has a row to itself given to the set below it; and to the set above, if all have one.
    pub with_lone_rules: Vec<SubmittedRun>,
}

/// Which set a rule that has a row to itself is taken to give.
#[derive(Clone, Copy)]
enum Neighbour {
    Neither,
    Below,
    Above,
}

/// Reads a run on the `given` equations. It is an error only if no line can be read.
pub fn read(answer: &str, given: &[Equation], language: &Language) -> Parse<Readings> {
    let rows = rows::split(Part::whole(answer));
    let (numbering, is_a_tie) = rows::numbering(&rows);
    let mut reader =
        RunReader { given, language, budget: Budget::default(), has_used_order: false, first_lone_rule: None };
    let mut likeliest = reader.read(&rows, numbering, SetPosition::Last, Neighbour::Neither);
    likeliest.may_hedge |= offers_an_alternative(answer, &language.notation.equations(given));

    if likeliest.lines.iter().all(|line| matches!(line.claim, Claim::Unreadable(_))) {
        if let Some(RunLine { claim: Claim::Unreadable(error), .. }) = likeliest.lines.into_iter().next() {
            return Err(error);
        }
        let error = Part::whole(answer).error("there is no set of equations here");
        return Err(
            error.help("give each step as its rule and then the set in braces; the last line starts with `mgu`")
        );
    }
    let mut readings = Readings { likeliest, equally_likely: None, less_likely: None, with_lone_rules: Vec::new() };
    if let Some(position) = reader.first_lone_rule {
        readings.with_lone_rules.push(reader.read(&rows, numbering, SetPosition::Last, Neighbour::Below));
        if position > 0 {
            readings.with_lone_rules.push(reader.read(&rows, numbering, SetPosition::Last, Neighbour::Above));
        }
    }
    if is_a_tie {
        readings.equally_likely = Some(reader.read(&rows, numbering.other(), SetPosition::Last, Neighbour::Neither));
    }
    if reader.has_used_order {
        readings.less_likely = Some(reader.read(&rows, numbering, SetPosition::First, Neighbour::Neither));
    }
    Ok(readings)
}

struct RunReader<'a> {
    given: &'a [Equation],
    language: &'a Language,
    budget: Budget,
    has_used_order: bool,
    /// How many lines stand above the first rule that has a row to itself.
    first_lone_rule: Option<usize>,
}

impl RunReader<'_> {
    fn read(
        &mut self,
        rows: &[Row<'_>],
        numbering: Numbering,
        set_position: SetPosition,
        neighbour: Neighbour,
    ) -> SubmittedRun {
        let variables = variables_of(self.given.iter().flat_map(Equation::sides));
        let mut reader = LineReader::new(self.language, &variables, set_position, &mut self.budget);
        for row in rows {
            reader.read(row.text, row.rule(numbering));
        }
        self.has_used_order |= reader.has_used_order;
        self.first_lone_rule = reader.lone_rules.first().map(|lone| lone.position);
        let mut run = reader.run;
        for lone in &reader.lone_rules {
            give_to_neighbour(lone, neighbour, &mut run);
        }
        if self.names_rules_in_advance(&run) {
            move_rules_down(&mut run.lines);
        }
        run
    }

    /// A rule or a binding beside the question's own set can only be the one that is applied to it next.
    fn names_rules_in_advance(&self, run: &SubmittedRun) -> bool {
        let Some(RunLine { rule, claim: Claim::Set { equations, stated, .. }, .. }) = run.lines.first() else {
            return false;
        };
        let states_a_binding = stated.as_ref().is_some_and(|stated| !stated.bindings().is_empty());
        (rule.is_some() || states_a_binding) && BTreeSet::from_iter(equations) == BTreeSet::from_iter(self.given)
    }
}

fn give_to_neighbour(lone: &LoneRule, neighbour: Neighbour, run: &mut SubmittedRun) {
    let is_a_set = |index: &usize| matches!(run.lines.get(*index), Some(RunLine { claim: Claim::Set { .. }, .. }));
    let below = Some(lone.position).filter(is_a_set);
    let above = lone.position.checked_sub(1).filter(is_a_set);
    // It may stand for a step whose set was not written.
    run.has_unread_words |= below.is_none();
    let index = match neighbour {
        Neighbour::Neither => None,
        Neighbour::Below => below,
        Neighbour::Above => above,
    };
    if let Some(index) = index {
        run.lines[index].rule.get_or_insert(lone.rule);
    }
}

/// Gives each set's rule, and the binding stated with it, to the set after it.
fn move_rules_down(lines: &mut [RunLine]) {
    let mut earlier_rule = None;
    let mut earlier_stated = None;
    for line in lines {
        match &mut line.claim {
            Claim::Set { stated, .. } => {
                std::mem::swap(&mut line.rule, &mut earlier_rule);
                std::mem::swap(stated, &mut earlier_stated);
            }
            Claim::Unreadable(_) => {
                earlier_rule = None;
                earlier_stated = None;
            }
            Claim::Substitution { .. } | Claim::Failure => {}
        }
    }
}

//! Pairs the premises that a student drew with the subterms that the rule wants: equal ones first, the rest in order.

use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::compare::Comparer;
use crate::derivation::drawing::{Drawing, Judgment};
use crate::derivation::goal::{Construct, Goal, NOBODY, Premise};
use crate::derivation::steps::Stated;
use crate::language::Language;
use crate::syntax::terms::equivalence::Silhouette;

/// What stands in the place of a goal.
#[derive(Clone)]
pub enum Filler<'a> {
    Stated(Stated<'a>),
    /// A line that is unreadable, elided, or about another term.
    Other(usize),
    /// No line. If it was skipped, the lines of its own premises stand one row too low.
    Absent(Vec<usize>),
}

pub struct Pairing<'a> {
    /// One for each premise of the goal.
    pub fillers: Vec<Filler<'a>>,
    pub spare: Vec<usize>,
}

pub struct Pairer<'a> {
    pub language: &'a Language,
    pub drawing: &'a Drawing,
    /// What the student calls the names that are bound around the present goal.
    pub scope: Vec<Name>,
    pub budget: Budget,
}

impl<'a> Pairer<'a> {
    /// The line, if it is about the goal's term when `names` are bound besides those in scope.
    pub fn stated(&mut self, line: usize, goal: &Goal, names: &[Name]) -> Result<Option<Stated<'a>>, Limit> {
        let Some(judgment) = self.drawing.lines[line].judgment() else { return Ok(None) };
        let outer = self.scope.len();
        self.scope.extend_from_slice(names);
        let Silhouette { shape, patterns } = Silhouette::under(&self.scope, &judgment.term);
        self.scope.truncate(outer);
        self.budget.spend(1 + shape.size())?;
        if shape != goal.shape {
            return Ok(None);
        }
        for (given, written) in goal.patterns.iter().zip(&patterns) {
            if let (Some(given), Some(written)) = (&given.annotation, written.annotation())
                && !Comparer::new(self.language).has_instance(given, written)
            {
                return Ok(None);
            }
        }
        Ok(Some(Stated { line, judgment, names: names.to_vec(), patterns }))
    }

    /// The line, if it is about this premise of the goal. Its binders may have the conclusion's names, or others.
    pub fn as_premise(
        &mut self,
        line: usize,
        premise: &Premise,
        goal: &Goal,
        conclusion: Option<&Stated<'_>>,
    ) -> Result<Option<Stated<'a>>, Limit> {
        let Some(judgment) = self.drawing.lines[line].judgment() else { return Ok(None) };
        let usual = names_of(premise, goal, conclusion);
        let is_assumed =
            |names: &[Name]| names.iter().all(|name| name == NOBODY || judgment.context.contains_key(name));
        let newcomer = conclusion.and_then(|conclusion| only_new_name(conclusion.judgment, judgment));
        let mut choices = vec![usual.clone(), names_of(premise, goal, None)];
        if let ([_], Some(name)) = (&usual[..], newcomer) {
            choices.insert(0, vec![name]);
        }
        choices.retain(|names| is_assumed(names));
        choices.push(usual);
        choices.dedup();
        for names in choices {
            if let Some(stated) = self.stated(line, &premise.goal, &names)? {
                return Ok(Some(stated));
            }
        }
        Ok(None)
    }

    pub fn pair(
        &mut self,
        lines: &[usize],
        goal: &Goal,
        conclusion: Option<&Stated<'_>>,
    ) -> Result<Pairing<'a>, Limit> {
        let mut pairing = Pairing { fillers: vec![Filler::Absent(Vec::new()); goal.premises.len()], spare: Vec::new() };
        let rest = self.pair_equal_ones(lines, goal, conclusion, &mut pairing)?;

        // An optional line that is miscopied still leads to the premises above it.
        let has_inner_option = goal.premises.iter().any(|premise| premise.is_optional && is_inner(premise));
        let mut unpaired = Vec::new();
        for line in rest {
            let above = self.drawing.lines[line].premises.clone();
            if has_inner_option && self.fills_a_gap(&above, goal, conclusion, &pairing)? {
                pairing.spare.push(line);
                unpaired.extend(self.pair_equal_ones(&above, goal, conclusion, &mut pairing)?);
            } else {
                unpaired.push(line);
            }
        }

        for (index, premise) in goal.required().enumerate() {
            if !is_empty(&pairing.fillers[index]) || unpaired.is_empty() {
                continue;
            }
            let one_row_low = self.take_premises_of(premise, names_of(premise, goal, conclusion), &mut unpaired)?;
            pairing.fillers[index] =
                if one_row_low.is_empty() { Filler::Other(unpaired.remove(0)) } else { Filler::Absent(one_row_low) };
        }
        pairing.spare.extend(unpaired);
        Ok(pairing)
    }

    /// Gives the lines that are left. The premises of an optional line count as those of the line that it serves.
    fn pair_equal_ones(
        &mut self,
        lines: &[usize],
        goal: &Goal,
        conclusion: Option<&Stated<'_>>,
        pairing: &mut Pairing<'a>,
    ) -> Result<Vec<usize>, Limit> {
        let mut waiting: Vec<usize> = lines.iter().rev().copied().collect();
        let mut rest = Vec::new();
        'lines: while let Some(line) = waiting.pop() {
            for (premise, filler) in goal.premises.iter().zip(&mut pairing.fillers) {
                if is_empty(filler)
                    && let Some(stated) = self.as_premise(line, premise, goal, conclusion)?
                {
                    *filler = Filler::Stated(stated);
                    if premise.is_optional && is_inner(premise) {
                        waiting.extend(self.drawing.lines[line].premises.iter().rev());
                    }
                    continue 'lines;
                }
            }
            rest.push(line);
        }
        Ok(rest)
    }

    fn fills_a_gap(
        &mut self,
        lines: &[usize],
        goal: &Goal,
        conclusion: Option<&Stated<'_>>,
        pairing: &Pairing<'a>,
    ) -> Result<bool, Limit> {
        for (premise, filler) in goal.required().zip(&pairing.fillers) {
            for line in lines {
                if is_empty(filler) && self.as_premise(*line, premise, goal, conclusion)?.is_some() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Takes the lines that belong above the premise. One that has such lines above itself is the premise, miscopied.
    fn take_premises_of(
        &mut self,
        premise: &Premise,
        names: Vec<Name>,
        lines: &mut Vec<usize>,
    ) -> Result<Vec<usize>, Limit> {
        let outer = self.scope.len();
        self.scope.extend(names);
        let none_yet =
            Pairing { fillers: vec![Filler::Absent(Vec::new()); premise.goal.premises.len()], spare: Vec::new() };
        let mut taken = Vec::new();
        for line in std::mem::take(lines) {
            let above = &self.drawing.lines[line].premises;
            let is_one_row_low = self.fills_a_gap(&[line], &premise.goal, None, &none_yet)?
                && !self.fills_a_gap(above, &premise.goal, None, &none_yet)?;
            if is_one_row_low { taken.push(line) } else { lines.push(line) }
        }
        self.scope.truncate(outer);
        Ok(taken)
    }
}

/// What the conclusion calls the names that are bound in the premise, or else what the exercise does.
pub fn names_of(premise: &Premise, goal: &Goal, conclusion: Option<&Stated<'_>>) -> Vec<Name> {
    let mut names = Vec::new();
    for binder in &premise.binders {
        names.push(match conclusion.and_then(|conclusion| conclusion.pattern_of(binder, goal)) {
            Some(pattern) => pattern.as_name().cloned().unwrap_or(NOBODY.into()),
            None => binder.name.clone(),
        });
    }
    names
}

fn only_new_name(conclusion: &Judgment, premise: &Judgment) -> Option<Name> {
    if premise.context.len() != conclusion.context.len() + 1 {
        return None;
    }
    premise.context.keys().find(|name| !conclusion.context.contains_key(*name)).cloned()
}

fn is_empty(filler: &Filler<'_>) -> bool {
    matches!(filler, Filler::Absent(lines) if lines.is_empty())
}

/// Whether an optional line stands between a conclusion and its premises, unlike an operator, which is a leaf.
pub fn is_inner(premise: &Premise) -> bool {
    matches!(premise.goal.construct, Construct::Application | Construct::Abstraction)
}

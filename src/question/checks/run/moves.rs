//! The legal moves of unification, and whether some of them lead from one set to another.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::language::dialect::Algorithm;
use crate::question::checks::unifier::applied_to_itself;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Type, variables_of};
use crate::textbook::unification::{Move, Rule, step};

/// Only so many sets near a given one are looked at, to see what a slip was meant to be.
const MOST_NEIGHBOURS: usize = 100;

/// A set, and how some moves have led to it.
#[derive(Clone)]
pub struct Path {
    pub equations: Vec<Equation>,
    pub bindings: Vec<(Name, Type)>,
    pub rules: Vec<Rule>,
}

/// One use of a rule on one equation.
#[derive(Clone, Copy)]
struct Choice {
    rule: Rule,
    index: usize,
    /// Whether elimination binds the variable on the right.
    binds_right: bool,
}

pub struct Moves {
    pub algorithm: Algorithm,
    pub budget: Budget,
}

impl Path {
    pub fn starting_at(equations: &[Equation]) -> Path {
        Path { equations: equations.to_vec(), bindings: Vec::new(), rules: Vec::new() }
    }
}

pub fn are_one_set(one: &[Equation], other: &[Equation]) -> bool {
    BTreeSet::from_iter(one) == BTreeSet::from_iter(other)
}

impl Choice {
    /// The equation with the variable that is bound on its left.
    fn oriented(self, equations: &[Equation]) -> Equation {
        let equation = &equations[self.index];
        if self.binds_right { equation.flipped() } else { equation.clone() }
    }
}

impl Moves {
    pub fn applies(&self, rule: Rule, equation: &Equation) -> bool {
        if rule == Rule::for_equation(equation) || (!self.algorithm.swaps() && rule == Rule::without_swap(equation)) {
            return true;
        }
        let may_delete = match self.algorithm {
            Algorithm::Florence => true,
            Algorithm::PortoAlegre => equation.left.arguments.is_empty(),
            Algorithm::BuenosAires | Algorithm::Siegen => false,
        };
        rule == Rule::Delete && may_delete && equation.left == equation.right
    }

    pub fn applies_to_any(&self, rule: Rule, equations: &[Equation]) -> bool {
        equations.iter().any(|equation| self.applies(rule, equation))
    }

    /// Either variable of `X = Y` may be the one that is bound.
    fn choices(&self, rule: Rule, equations: &[Equation]) -> Vec<Choice> {
        let mut choices = Vec::new();
        for (index, equation) in equations.iter().enumerate() {
            if !self.applies(rule, equation) {
                continue;
            }
            if rule != Rule::Eliminate || equation.left.as_variable().is_some() {
                choices.push(Choice { rule, index, binds_right: false });
            }
            if rule == Rule::Eliminate && equation.right.as_variable().is_some() {
                choices.push(Choice { rule, index, binds_right: true });
            }
        }
        choices
    }

    fn make(&mut self, path: &Path, choice: Choice) -> Result<Path, Limit> {
        let mut next = path.clone();
        next.equations[choice.index] = choice.oriented(&path.equations);
        let made =
            step(&next.equations, Move { rule: choice.rule, index: choice.index, appends: false }, &mut self.budget)?;
        next.equations = made.remaining;
        next.bindings.extend(made.binding);
        next.rules.push(choice.rule);
        self.budget.spend(next.bindings.iter().map(|(_, ty)| ty.size()).sum())?;
        Ok(next)
    }

    /// How one or more uses of `rule` lead from `start` to `target`, if they do.
    pub fn reach(&mut self, start: &[Equation], rule: Rule, target: &[Equation]) -> Result<Option<Path>, Limit> {
        // A student who thinks of a set does not keep an equation twice.
        let without_repeats: Vec<Equation> = BTreeSet::from_iter(start).into_iter().cloned().collect();
        let mut waiting = vec![Path::starting_at(&without_repeats), Path::starting_at(start)];
        let mut seen = FxHashSet::default();
        while let Some(path) = waiting.pop() {
            for choice in self.choices_towards(rule, &path.equations, target)? {
                let next = self.make(&path, choice)?;
                if are_one_set(&next.equations, target) {
                    return Ok(Some(next));
                }
                let mut key = next.equations.clone();
                key.sort();
                if seen.insert(key) {
                    waiting.push(next);
                }
            }
        }
        Ok(None)
    }

    /// The choices worth trying. Where one must be made and the order does not matter, it is the only one.
    fn choices_towards(
        &mut self,
        rule: Rule,
        equations: &[Equation],
        target: &[Equation],
    ) -> Result<Vec<Choice>, Limit> {
        self.budget.spend(equations.len() * (equations.len() + target.len()))?;
        let mut choices = self.choices(rule, equations);
        if rule != Rule::Eliminate {
            // The other rules touch one equation only, so one that is not in the target has to be next.
            if let Some(forced) = equations.iter().position(|equation| !target.contains(equation)) {
                choices.retain(|choice| choice.index == forced);
            }
            return Ok(choices);
        }
        let remaining = variables_of(target.iter().flat_map(Equation::sides));
        choices.retain(|choice| {
            choice.oriented(equations).left.as_variable().is_some_and(|bound| !remaining.contains(bound))
        });
        // A variable that has gone, and is a side of only one equation, can have gone only by that one.
        for choice in &choices {
            let variable = choice.oriented(equations).left;
            if equations.iter().flat_map(Equation::sides).filter(|side| **side == variable).count() == 1 {
                return Ok(vec![*choice]);
            }
        }
        Ok(choices)
    }

    /// Where the eliminations that the student states lead, as far as the equations allow them.
    pub fn follow(&mut self, start: &[Equation], stated: &Substitution) -> Result<Path, Limit> {
        let composed = applied_to_itself(stated, &mut self.budget)?;
        let mut path = Path::starting_at(start);
        loop {
            let mut as_written = None;
            let mut once_composed = None;
            for choice in self.choices(Rule::Eliminate, &path.equations) {
                let Equation { left, right } = choice.oriented(&path.equations);
                let Some(ty) = left.as_variable().and_then(|variable| stated.get(variable)) else { continue };
                if *ty == right {
                    as_written = as_written.or(Some(choice));
                } else if composed.apply_within(&left, &mut self.budget)?
                    == composed.apply_within(&right, &mut self.budget)?
                {
                    once_composed = once_composed.or(Some(choice));
                }
            }
            match as_written.or(once_composed) {
                Some(choice) => path = self.make(&path, choice)?,
                None => return Ok(path),
            }
        }
    }

    /// The sets that a line which is not legal may have been meant to be: those that one rule gives, used as often as
    /// `target` suggests, then those that any one move gives, and then any two.
    pub fn neighbours(&mut self, start: &[Equation], target: &[Equation]) -> Result<Vec<Path>, Limit> {
        let mut neighbours = Vec::new();
        for rule in [Rule::Decompose, Rule::Eliminate] {
            let mut path = Path::starting_at(start);
            while neighbours.len() < MOST_NEIGHBOURS
                && let Some(choice) = self.choices_towards(rule, &path.equations, target)?.first()
            {
                path = self.make(&path, *choice)?;
                neighbours.push(path.clone());
            }
        }
        let after_one = self.successors(&Path::starting_at(start))?;
        neighbours.extend(after_one.iter().cloned());
        for path in &after_one {
            if neighbours.len() < MOST_NEIGHBOURS {
                neighbours.extend(self.successors(path)?);
            }
        }
        Ok(neighbours)
    }

    /// What each single move gives.
    pub fn successors(&mut self, path: &Path) -> Result<Vec<Path>, Limit> {
        let mut successors = Vec::new();
        for rule in [Rule::Decompose, Rule::Delete, Rule::Swap, Rule::Eliminate] {
            for choice in self.choices(rule, &path.equations).into_iter().take(MOST_NEIGHBOURS) {
                successors.push(self.make(path, choice)?);
            }
        }
        Ok(successors)
    }
}

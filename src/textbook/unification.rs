//! Unification as rewriting a list of equations. The courses share these rules, and differ in which they apply next.

use rustc_hash::FxHashSet;

use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Head, Type};

/// Martelli and Montanari's rules, in the order in which Buenos Aires numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Decompose,
    Delete,
    Swap,
    Eliminate,
    Clash,
    OccursCheck,
}

/// The next thing to do to a list of equations that is not empty.
pub struct Move {
    pub rule: Rule,
    pub index: usize,
    /// Whether the parts of a decomposed equation go to the end of the list, and not in its place.
    pub appends: bool,
}

pub type Strategy = fn(&[Equation]) -> Move;

#[derive(Clone, Debug)]
pub struct Step {
    pub rule: Rule,
    pub equation: Equation,
    pub binding: Option<(Name, Type)>,
    pub remaining: Vec<Equation>,
}

#[derive(Clone, Debug)]
pub struct Run {
    pub steps: Vec<Step>,
    /// The most general unifier, unless the last step failed.
    pub unifier: Option<Substitution>,
}

impl Rule {
    pub const ALL: [Rule; 6] =
        [Rule::Decompose, Rule::Delete, Rule::Swap, Rule::Eliminate, Rule::Clash, Rule::OccursCheck];

    pub fn number(self) -> usize {
        self as usize + 1
    }

    pub fn name(self) -> &'static str {
        ["decompose", "delete", "swap", "eliminate", "clash", "occurs check"][self as usize]
    }

    pub fn fails(self) -> bool {
        matches!(self, Rule::Clash | Rule::OccursCheck)
    }

    /// The one rule that applies to an equation.
    pub fn for_equation(Equation { left, right }: &Equation) -> Rule {
        match (left.as_variable(), right.as_variable()) {
            (Some(_), _) if left == right => Rule::Delete,
            (Some(variable), _) if right.mentions(variable) => Rule::OccursCheck,
            (Some(_), _) => Rule::Eliminate,
            (None, Some(_)) => Rule::Swap,
            (None, None) if decompose(left, right).is_some() => Rule::Decompose,
            (None, None) => Rule::Clash,
        }
    }

    /// The same, for the courses that bind `τ = X` as it stands.
    pub fn without_swap(equation: &Equation) -> Rule {
        match Rule::for_equation(equation) {
            Rule::Swap => Rule::for_equation(&equation.flipped()),
            rule => rule,
        }
    }
}

/// The equations between the arguments of two types with one constructor. `f a` meets any type with an argument.
fn decompose(left: &Type, right: &Type) -> Option<Vec<Equation>> {
    let is_applied_variable = |ty: &Type| matches!(ty.head, Head::Variable(_));
    if is_applied_variable(left) || is_applied_variable(right) {
        let ((left_last, left_rest), (right_last, right_rest)) =
            (left.arguments.split_last()?, right.arguments.split_last()?);
        let rest = Equation::new(
            Type::new(left.head.clone(), left_rest.to_vec()),
            Type::new(right.head.clone(), right_rest.to_vec()),
        );
        return Some(vec![rest, Equation::new(left_last.clone(), right_last.clone())]);
    }
    let pairs =
        left.arguments.iter().zip(&right.arguments).map(|(left, right)| Equation::new(left.clone(), right.clone()));
    (left.head == right.head && left.arguments.len() == right.arguments.len()).then(|| pairs.collect())
}

/// The variable that an equation would bind, and its type. The left side is preferred.
pub fn binding_of(equation: &Equation) -> Option<(Name, Type)> {
    let bind = |variable: &Type, ty: &Type| Some((variable.as_variable()?.clone(), ty.clone()));
    bind(&equation.left, &equation.right).or_else(|| bind(&equation.right, &equation.left))
}

/// Makes a move, which must be one that applies.
pub fn step(equations: &[Equation], Move { rule, index, appends }: Move, budget: &mut Budget) -> Result<Step, Limit> {
    budget.spend(equations.iter().map(Equation::size).sum())?;
    let mut remaining = equations.to_vec();
    let equation = remaining.remove(index);
    let binding = binding_of(&equation).filter(|_| rule == Rule::Eliminate);
    match rule {
        Rule::Decompose => {
            let at = if appends { remaining.len() } else { index };
            remaining.splice(at..at, decompose(&equation.left, &equation.right).unwrap_or_default());
        }
        Rule::Swap => remaining.insert(index, equation.flipped()),
        Rule::Eliminate => {
            let substitution: Substitution = binding.iter().cloned().collect();
            for other in &mut remaining {
                *other = Equation::new(
                    substitution.apply_within(&other.left, budget)?,
                    substitution.apply_within(&other.right, budget)?,
                );
            }
        }
        Rule::Delete | Rule::Clash | Rule::OccursCheck => {}
    }
    Ok(Step { rule, equation, binding, remaining })
}

pub fn run(equations: &[Equation], strategy: Strategy, budget: &mut Budget) -> Result<Run, Limit> {
    let mut steps: Vec<Step> = Vec::new();
    loop {
        let remaining = steps.last().map_or(equations, |last| &last.remaining);
        if steps.last().is_some_and(|last| last.rule.fails()) {
            return Ok(Run { steps, unifier: None });
        } else if remaining.is_empty() {
            let run = Run { steps, unifier: None };
            return Ok(Run { unifier: Some(Substitution::in_turn(&run.bindings(), budget)?), ..run });
        }
        steps.push(step(remaining, strategy(remaining), budget)?);
    }
}

impl Run {
    /// The bindings in the order in which they were made, none applied to another.
    pub fn bindings(&self) -> Vec<(Name, Type)> {
        self.steps.iter().filter_map(|step| step.binding.clone()).collect()
    }
}

pub fn most_general_unifier(equations: &[Equation]) -> Result<Option<Substitution>, Limit> {
    Ok(run(equations, super::porto_alegre::unify, &mut Budget::default())?.unifier)
}

/// Whether some legal run ends in `failure`. Only the order of eliminations matters, so only that is searched.
pub fn can_fail_by(equations: &[Equation], failure: Rule, budget: &mut Budget) -> Result<bool, Limit> {
    let (mut waiting, mut seen) = (vec![equations.to_vec()], FxHashSet::default());
    while let Some(mut state) = waiting.pop() {
        let is_harmless =
            |equation: &Equation| matches!(Rule::for_equation(equation), Rule::Decompose | Rule::Delete | Rule::Swap);
        while let Some(index) = state.iter().position(is_harmless) {
            state = step(&state, Move { rule: Rule::for_equation(&state[index]), index, appends: false }, budget)?
                .remaining;
        }
        state.sort();
        state.dedup();
        if state.iter().any(|equation| Rule::for_equation(equation) == failure) {
            return Ok(true);
        } else if seen.insert(state.clone()) {
            for index in (0..state.len()).filter(|index| Rule::for_equation(&state[*index]) == Rule::Eliminate) {
                waiting.push(step(&state, Move { rule: Rule::Eliminate, index, appends: false }, budget)?.remaining);
            }
        }
    }
    Ok(false)
}

//! Unification as rewriting a list of equations. The courses share these rules, and differ in which they apply next.
//!
//! Above each arm of [`step`] stands its rule, with Buenos Aires' number and name for it. G is the other equations. The
//! branches of Florence's `unify` and the lines of Porto Alegre's `Unify` are the same rules, without (3).

use rustc_hash::FxHashSet;

use super::porto_alegre;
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

    pub fn numbered(number: usize) -> Option<Rule> {
        Rule::ALL.into_iter().find(|rule| rule.number() == number)
    }

    pub fn name(self) -> &'static str {
        match self {
            Rule::Decompose => "decompose",
            Rule::Delete => "delete",
            Rule::Swap => "swap",
            Rule::Eliminate => "eliminate",
            Rule::Clash => "clash",
            Rule::OccursCheck => "occurs check",
        }
    }

    pub fn fails(self) -> bool {
        matches!(self, Rule::Clash | Rule::OccursCheck)
    }

    /// The one rule that applies to an equation.
    pub fn for_equation(Equation { left, right }: &Equation) -> Rule {
        if let Some(variable) = left.as_variable() {
            if left == right {
                Rule::Delete
            } else if right.mentions(variable) {
                Rule::OccursCheck
            } else {
                Rule::Eliminate
            }
        } else if right.as_variable().is_some() {
            Rule::Swap
        } else if decompose(left, right).is_some() {
            Rule::Decompose
        } else {
            Rule::Clash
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

impl Run {
    /// The bindings in the order in which they were made, none applied to another.
    pub fn bindings(&self) -> Vec<(Name, Type)> {
        self.steps.iter().filter_map(|step| step.binding.clone()).collect()
    }
}

pub fn most_general_unifier(equations: &[Equation]) -> Result<Option<Substitution>, Limit> {
    Ok(run(equations, porto_alegre::unify, &mut Budget::default())?.unifier)
}

/// Makes the strategy's moves until no equation is left, or one fails.
pub fn run(equations: &[Equation], strategy: Strategy, budget: &mut Budget) -> Result<Run, Limit> {
    let mut run = Run { steps: Vec::new(), unifier: None };
    loop {
        let remaining = match run.steps.last() {
            Some(last) if last.rule.fails() => return Ok(run),
            Some(last) => &last.remaining,
            None => equations,
        };
        if remaining.is_empty() {
            run.unifier = Some(Substitution::in_turn(&run.bindings(), budget)?);
            return Ok(run);
        }
        let next = step(remaining, strategy(remaining), budget)?;
        run.steps.push(next);
    }
}

/// Makes a move, which must be one that applies.
pub fn step(equations: &[Equation], Move { rule, index, appends }: Move, budget: &mut Budget) -> Result<Step, Limit> {
    budget.spend(equations.iter().map(Equation::size).sum())?;
    let mut remaining = equations.to_vec();
    let equation = remaining.remove(index);
    let mut binding = None;
    match rule {
        // (1) Descomposición:   {C(σ₁, …, σₙ) ≟ C(τ₁, …, τₙ)} ∪ G  ↦  {σ₁ ≟ τ₁, …, σₙ ≟ τₙ} ∪ G
        Rule::Decompose => {
            let parts = decompose(&equation.left, &equation.right).unwrap_or_default();
            let place = if appends { remaining.len() } else { index };
            remaining.splice(place..place, parts);
        }
        // (2) Eliminación de par trivial:   {X ≟ X} ∪ G  ↦  G.   Florence drops any τ ≟ τ in this way.
        Rule::Delete => {}
        // (3) Swap:   {σ ≟ X} ∪ G  ↦  {X ≟ σ} ∪ G,  σ no variable
        Rule::Swap => remaining.insert(index, equation.flipped()),
        // (4) Eliminación de variable:   {X ≟ σ} ∪ G  ↦  G{X := σ},  X not in σ
        Rule::Eliminate => {
            binding = binding_of(&equation);
            let substitution: Substitution = binding.iter().cloned().collect();
            for other in &mut remaining {
                other.left = substitution.apply_within(&other.left, budget)?;
                other.right = substitution.apply_within(&other.right, budget)?;
            }
        }
        // (5) Colisión:   {C(…) ≟ C′(…)} ∪ G  ↦  fail,  C ≠ C′
        Rule::Clash => {}
        // (6) Occurs check:   {X ≟ σ} ∪ G  ↦  fail,  X in σ and σ ≠ X
        Rule::OccursCheck => {}
    }
    Ok(Step { rule, equation, binding, remaining })
}

/// The variable that an equation would bind, and its type. The left side is preferred.
pub fn binding_of(equation: &Equation) -> Option<(Name, Type)> {
    if let Some(variable) = equation.left.as_variable() {
        return Some((variable.clone(), equation.right.clone()));
    }
    let variable = equation.right.as_variable()?;
    Some((variable.clone(), equation.left.clone()))
}

/// The equations between the arguments of two types with one constructor.
fn decompose(left: &Type, right: &Type) -> Option<Vec<Equation>> {
    if matches!(left.head, Head::Variable(_)) || matches!(right.head, Head::Variable(_)) {
        return decompose_last_argument(left, right);
    }
    if left.head != right.head || left.arguments.len() != right.arguments.len() {
        return None;
    }
    let pairs = left.arguments.iter().zip(&right.arguments);
    Some(pairs.map(|(left, right)| Equation::new(left.clone(), right.clone())).collect())
}

/// `f a` meets any type with an argument: `f a ≟ Either e b` gives `f ≟ Either e` and `a ≟ b`.
fn decompose_last_argument(left: &Type, right: &Type) -> Option<Vec<Equation>> {
    let (left_last, left_rest) = left.arguments.split_last()?;
    let (right_last, right_rest) = right.arguments.split_last()?;
    let left_function = Type::new(left.head.clone(), left_rest.to_vec());
    let right_function = Type::new(right.head.clone(), right_rest.to_vec());
    Some(vec![Equation::new(left_function, right_function), Equation::new(left_last.clone(), right_last.clone())])
}

/// Whether some legal run ends in `failure`. Only the order of eliminations matters, so only that is searched.
pub fn can_fail_by(equations: &[Equation], failure: Rule, budget: &mut Budget) -> Result<bool, Limit> {
    let mut waiting = vec![equations.to_vec()];
    let mut seen = FxHashSet::default();
    while let Some(state) = waiting.pop() {
        let state = simplified(state, budget)?;
        if state.iter().any(|equation| Rule::for_equation(equation) == failure) {
            return Ok(true);
        }
        if !seen.insert(state.clone()) {
            continue;
        }
        for (index, equation) in state.iter().enumerate() {
            if Rule::for_equation(equation) == Rule::Eliminate {
                let eliminated = step(&state, Move { rule: Rule::Eliminate, index, appends: false }, budget)?;
                waiting.push(eliminated.remaining);
            }
        }
    }
    Ok(false)
}

/// The equations after every step that neither binds nor fails, in an order that is the same for equal sets.
fn simplified(mut equations: Vec<Equation>, budget: &mut Budget) -> Result<Vec<Equation>, Limit> {
    while let Some(harmless) = harmless_move(&equations) {
        equations = step(&equations, harmless, budget)?.remaining;
    }
    equations.sort();
    equations.dedup();
    Ok(equations)
}

fn harmless_move(equations: &[Equation]) -> Option<Move> {
    for (index, equation) in equations.iter().enumerate() {
        let rule = Rule::for_equation(equation);
        if matches!(rule, Rule::Decompose | Rule::Delete | Rule::Swap) {
            return Some(Move { rule, index, appends: false });
        }
    }
    None
}

//! Tells constraints that were generated from those that are solved already, where the notes have no rules to go by.

use rustc_hash::FxHashSet;

use super::ReferenceConstraints;
use crate::answer::constraints::ConstrainedType;
use crate::base::limits::{Budget, Limit};
use crate::compare::constraint_sets::essential;
use crate::language::Language;
use crate::question::checks::unifier::images;
use crate::syntax::terms::{Pattern, PatternKind, Term, TermKind};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Type, variables_of};
use crate::textbook::unification::most_general_unifier;

impl ReferenceConstraints {
    /// Where no rule of the notes holds the answer to anything, the principal type or the unifier would pass.
    pub(super) fn looks_solved(&self, submitted: &ConstrainedType, language: &Language) -> Result<bool, Limit> {
        let is_held_to_nothing = self.prescribed.equations.is_empty() && self.prescribed.ty.as_variable().is_some();
        if !is_held_to_nothing {
            return Ok(false);
        }
        let sites = count_sites(&self.term);
        let repeated_or_trivial = submitted.equations.len() - essential(&submitted.equations).len();
        let parameters = self.parameters();
        let written_out = with_type_written_out(submitted, parameters.len())?;
        if !has_an_unknown_for_each(&written_out.ty, &parameters) {
            return Ok(true);
        }
        let written_out = self.without_padding(written_out)?;
        let submitted = self.without_padding(with_type_written_out(submitted, 0)?)?;
        let reference = self.without_padding(with_type_written_out(&self.constrained, 0)?)?;
        let calls = count_calls(&self.term, language).min(count_arrows(&reference.equations));
        if count_arrows(&written_out.equations) < calls {
            return Ok(true);
        }
        // A rule for an operator or a condition gives equations such as `x = Int`, which look solved as they stand.
        if calls == 0 && sites > 0 && written_out.equations.len() + repeated_or_trivial >= sites {
            return Ok(false);
        }
        if is_in_solved_form(&submitted.equations) && !is_in_solved_form(&reference.equations) {
            return Ok(true);
        }
        if !is_left_as_it_is(&submitted)? || is_left_as_it_is(&reference)? {
            return Ok(false);
        }
        // A rule may well give a base type outright, but then the equations of the subterms are still there.
        Ok(!submitted.ty.arguments.is_empty() || submitted.equations.len() < reference.equations.len())
    }

    /// Whether there is less than an equation for each application, condition and operator.
    pub(super) fn has_too_few_equations(&self, submitted: &ConstrainedType) -> bool {
        submitted.equations.len() < count_sites(&self.term).min(essential(&self.constrained.equations).len())
    }

    /// The patterns of the λs that the term starts with.
    fn parameters(&self) -> Vec<&Pattern> {
        let mut parameters = Vec::new();
        let mut term = &self.term;
        while let TermKind::Lambda(pattern, body) = &term.kind {
            parameters.push(pattern);
            term = body;
        }
        parameters
    }

    /// Only the equations that bear on the type or on a fixed variable, directly or through other equations.
    fn without_padding(&self, constrained: ConstrainedType) -> Result<ConstrainedType, Limit> {
        let mut budget = Budget::default();
        let ConstrainedType { ty, equations: mut waiting } = constrained;
        let mut reached = [ty.variables(), self.fixed.clone()].concat();
        let mut equations = Vec::new();
        loop {
            budget.spend(waiting.iter().map(Equation::size).sum::<usize>() + reached.len())?;
            let bears_on_it = |equation: &Equation| {
                let variables = variables_of(equation.sides());
                variables.is_empty() || variables.iter().any(|variable| reached.contains(variable))
            };
            let Some(index) = waiting.iter().position(bears_on_it) else { break };
            let equation = waiting.remove(index);
            reached.extend(variables_of(equation.sides()));
            equations.push(equation);
        }
        // `p = τ` says nothing if `p` occurs nowhere else.
        let named = [ty.variables(), self.fixed.clone()].concat();
        let mut index = 0;
        while index < equations.len() {
            budget.spend(equations.iter().map(Equation::size).sum())?;
            let is_idle = |side: &Type| {
                side.as_variable().is_some_and(|name| !named.contains(name)) && occurrences(side, &equations) == 1
            };
            if equations[index].sides().into_iter().any(is_idle) {
                equations.remove(index);
                index = 0;
            } else {
                index += 1;
            }
        }
        Ok(ConstrainedType { ty, equations })
    }
}

/// `τ | E` for `r | {r = τ} ∪ E`, since giving the type a name is no work. The same goes for the type of each λ that
/// the term starts with.
fn with_type_written_out(constrained: &ConstrainedType, lambdas: usize) -> Result<ConstrainedType, Limit> {
    let mut budget = Budget::default();
    let mut ty = constrained.ty.clone();
    let mut equations = essential(&constrained.equations);
    loop {
        budget.spend(equations.len() + ty.size())?;
        let (parameters, result) = ty.uncurried();
        let Some(name) = result.as_variable().cloned() else { break };
        if parameters.len() >= lambdas.max(1) {
            break;
        }
        let mut both_ways = equations.iter().flat_map(|equation| [equation.clone(), equation.flipped()]);
        let Some(naming) = both_ways.find(|one| one.left == *result && !one.right.variables().contains(&name)) else {
            break;
        };
        let substitution = Substitution::single(name, naming.right.clone());
        for equation in &mut equations {
            equation.left = substitution.apply_within(&equation.left, &mut budget)?;
            equation.right = substitution.apply_within(&equation.right, &mut budget)?;
        }
        ty = substitution.apply_within(&ty, &mut budget)?;
    }
    Ok(ConstrainedType { ty, equations: essential(&equations) })
}

/// Any rule for λ gives a parameter that has no annotation an unknown of its own.
fn has_an_unknown_for_each(ty: &Type, parameters: &[&Pattern]) -> bool {
    let (types, _) = ty.uncurried();
    let mut unknowns = FxHashSet::default();
    for (pattern, ty) in parameters.iter().zip(&types) {
        let is_bare = matches!(pattern.kind, PatternKind::Name(_));
        if is_bare && !ty.as_variable().is_some_and(|unknown| unknowns.insert(unknown)) {
            return false;
        }
    }
    types.len() >= parameters.len()
}

/// How many equations could come from an application. Its rule gives an arrow from the argument's type to another.
fn count_arrows(equations: &[Equation]) -> usize {
    let could_be_a_call = |side: &Type| side.as_arrow().is_some_and(|(from, to)| from != to);
    equations.iter().filter(|equation| equation.sides().into_iter().any(could_be_a_call)).count()
}

/// How many applications, conditions and operators there are. A function counts once with all its arguments.
fn count_sites(term: &Term) -> usize {
    let mut sites = 0;
    for subterm in term.subterms() {
        match &subterm.kind {
            TermKind::If(_) | TermKind::Infix(_) => sites += 1,
            TermKind::Apply(function, _) if !matches!(function.kind, TermKind::Apply(..)) => sites += 1,
            _ => {}
        }
    }
    sites
}

/// How often a variable or a λ is applied. A constant is left out, since it may have a rule of its own.
fn count_calls(term: &Term, language: &Language) -> usize {
    let mut calls = 0;
    for subterm in term.subterms() {
        if let TermKind::Apply(function, _) = &subterm.kind {
            let is_a_variable = function.name().is_some_and(|name| !language.defines(name));
            if is_a_variable || matches!(function.kind, TermKind::Lambda(..)) {
                calls += 1;
            }
        }
    }
    calls
}

/// Whether each equation gives a variable that occurs nowhere else, so that the set is its own unifier.
fn is_in_solved_form(equations: &[Equation]) -> bool {
    let is_given = |side: &Type| side.as_variable().is_some() && occurrences(side, equations) == 1;
    equations.iter().all(|equation| is_given(&equation.left) || is_given(&equation.right))
}

fn occurrences(variable: &Type, equations: &[Equation]) -> usize {
    equations.iter().flat_map(Equation::sides).flat_map(Type::subtrees).filter(|part| *part == variable).count()
}

/// Whether solving the constraints does no more than rename the type.
fn is_left_as_it_is(constrained: &ConstrainedType) -> Result<bool, Limit> {
    let Some(unifier) = most_general_unifier(&constrained.equations)? else { return Ok(false) };
    let solved = unifier.apply_within(&constrained.ty, &mut Budget::default())?;
    let variables = constrained.ty.variables();
    let stay_variables = images(&variables, &unifier).iter().all(|image| image.as_variable().is_some());
    Ok(stay_variables && solved.variables().len() == variables.len())
}

//! Holds a substitution, or the claim that there is none, to a set of equations.

use crate::answer::no_solution::{NoSolution, Reason};
use crate::answer::substitutions::{UnifierAnswer, canonical};
use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::compare::constraint_sets::essential;
use crate::compare::misconceptions::Diagnosis;
use crate::compare::resemblance::{Overlap, Resemblance};
use crate::compare::{Comparer, Relation};
use crate::feedback::assessment::{Assessment, Verdict};
use crate::feedback::unifiers::UnifierFinding;
use crate::language::Language;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Type, variables_of};
use crate::textbook::algorithm_of;
use crate::textbook::unification::{Rule, Run, binding_of, can_fail_by, run};

/// A substitution that needs more rounds than this to be applied to itself is nobody's attempt at a unifier.
const MOST_ROUNDS_OF_COMPOSING: usize = 64;

/// Equations, and the course's own run on them.
pub struct SolvedEquations {
    pub equations: Vec<Equation>,
    pub variables: Vec<Name>,
    pub run: Run,
    /// Whether the student has these equations before them. If not, they are part of the reference.
    pub are_public: bool,
}

impl SolvedEquations {
    pub fn new(equations: Vec<Equation>, language: &Language) -> Result<SolvedEquations, Limit> {
        let run = run(&equations, algorithm_of(language).strategy(), &mut Budget::default())?;
        let variables = variables_of(equations.iter().flat_map(Equation::sides));
        Ok(SolvedEquations { equations, variables, run, are_public: true })
    }

    pub fn show_unifier(&self, language: &Language) -> String {
        match &self.run.unifier {
            Some(unifier) => language.notation.substitution(unifier),
            None => "no unifier".to_owned(),
        }
    }

    /// Assesses an answer, whatever reason it gives for there being no unifier.
    pub fn assess(&self, answer: &UnifierAnswer, language: &Language) -> Result<Assessment, Limit> {
        match answer {
            UnifierAnswer::Substitution(submitted) => {
                Ok(self.assess_substitution(submitted, language)?.written_as(canonical(submitted, language)))
            }
            UnifierAnswer::NoUnifier(no_solution) if self.run.unifier.is_none() => {
                Ok(assess_reason(*no_solution, None))
            }
            UnifierAnswer::NoUnifier(no_solution) => {
                let assessment = Assessment::wrong(UnifierFinding::HasAUnifier).written_as("no unifier");
                Ok(with_doubt_of(*no_solution, assessment))
            }
        }
    }

    fn assess_substitution(&self, submitted: &Substitution, language: &Language) -> Result<Assessment, Limit> {
        if self.run.unifier.is_none() {
            let failure = self.run.steps.last().expect("a run that fails has a step that does");
            return Ok(Assessment::wrong(UnifierFinding::HasNoUnifier(failure.clone())));
        }
        let mut budget = Budget::default();
        if let Some(finding) = self.first_unsolved(submitted, &mut budget)? {
            // A diagnosis is not worth refusing the answer for.
            let diagnosis = self.diagnose(submitted, language, &mut budget).unwrap_or(None);
            let assessment = Assessment { diagnosis, ..Assessment::wrong(finding) };
            let shows_no_work = self.has_every_binding_of(submitted) || self.is_copied_by(submitted);
            return Ok(if shows_no_work { assessment.without_credit() } else { assessment });
        }
        if self.is_as_general_as_the_unifier(submitted, language) {
            return Ok(Assessment::correct());
        }
        Ok(Assessment::new(Verdict::TooSpecific, UnifierFinding::TooSpecific))
    }

    /// Whether each binding, if there is any, stands among the equations as it is.
    pub fn has_every_binding_of(&self, submitted: &Substitution) -> bool {
        let given = &self.equations;
        as_equations(submitted).iter().all(|binding| given.contains(binding) || given.contains(&binding.flipped()))
    }

    /// Whether the bindings are just the equations over again.
    fn is_copied_by(&self, submitted: &Substitution) -> bool {
        let binds =
            |variable: &Type, ty: &Type| variable.as_variable().and_then(|name| submitted.get(name)) == Some(ty);
        self.equations.iter().all(|Equation { left, right }| left == right || binds(left, right) || binds(right, left))
    }

    /// Whether a substitution that is not the unifier is still recognisably an attempt at these equations.
    pub fn resemblance(&self, submitted: &Substitution) -> Result<Resemblance, Limit> {
        let mut budget = Budget::default();
        let mut reached = self.run.bindings();
        // One who misses a failure binds what they should have failed on.
        if let Some(last) = self.run.steps.last()
            && last.rule == Rule::OccursCheck
        {
            reached.extend(binding_of(&last.equation));
        }
        let as_made: Substitution = reached.iter().cloned().collect();
        let mut best = Overlap::of(&as_equations(submitted), &as_equations(&as_made), &mut budget)?;
        if let Some(unifier) = &self.run.unifier {
            // Seen through the unifier, it does not matter which way round two variables were bound.
            let mut seen_through = Vec::new();
            let mut reference = Vec::new();
            for Equation { left, right } in as_equations(submitted) {
                reference.push(Equation::new(left.clone(), unifier.apply_within(&left, &mut budget)?));
                seen_through.push(Equation::new(left, unifier.apply_within(&right, &mut budget)?));
            }
            let lacking = unifier.bindings().len().saturating_sub(reference.len());
            let unbound = as_equations(unifier).into_iter().filter(|one| !reference.contains(one));
            reference.extend(unbound.take(lacking).collect::<Vec<_>>());
            let overlap = Overlap::of(&seen_through, &reference, &mut budget)?;
            if overlap.resemblance() > best.resemblance() || overlap.is_greater_than(best) {
                best = overlap;
            }
        }
        // A slip in solving one equation shows in every binding that builds on it, but leaves the others solved.
        let mut unsolved = 0;
        for Equation { left, right } in &essential(&self.equations) {
            if submitted.apply_within(left, &mut budget)? != submitted.apply_within(right, &mut budget)? {
                unsolved += 1;
            }
        }
        let binds_too_much =
            self.run.unifier.as_ref().is_some_and(|unifier| as_equations(submitted).len() > unifier.bindings().len());
        best.is_one_slip |= unsolved == 1 && self.equations.len() > 1 && !binds_too_much;
        Ok(if best.differs_in_one_place() { Resemblance::OneSlip } else { best.resemblance() })
    }

    pub fn is_most_general_unifier(
        &self,
        submitted: &Substitution,
        language: &Language,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        Ok(self.first_unsolved(submitted, budget)?.is_none() && self.is_as_general_as_the_unifier(submitted, language))
    }

    fn first_unsolved(&self, submitted: &Substitution, budget: &mut Budget) -> Result<Option<UnifierFinding>, Limit> {
        for equation in &self.equations {
            let left = submitted.apply_within(&equation.left, budget)?;
            let right = submitted.apply_within(&equation.right, budget)?;
            if left != right {
                let applied = Equation::new(left, right);
                return Ok(Some(UnifierFinding::Unsolved {
                    equation: equation.clone(),
                    applied,
                    is_public: self.are_public,
                }));
            }
        }
        Ok(None)
    }

    /// They are compared on the equations' own variables, so the submitted one may bring fresh ones.
    fn is_as_general_as_the_unifier(&self, submitted: &Substitution, language: &Language) -> bool {
        let Some(unifier) = &self.run.unifier else { return false };
        let relation =
            Comparer::new(language).relate_all(images(&self.variables, submitted), images(&self.variables, unifier));
        matches!(relation, Relation::Same)
    }

    fn diagnose(
        &self,
        submitted: &Substitution,
        language: &Language,
        budget: &mut Budget,
    ) -> Result<Option<Diagnosis>, Limit> {
        let submitted = submitted.essential();
        // To bind nothing is not to have lost one binding.
        if submitted.bindings().is_empty() {
            return Ok(None);
        }
        // Nor is it to bind only what does not matter, which is all that is left if the unifier has just one.
        let has_several = self.run.unifier.as_ref().is_some_and(|unifier| unifier.bindings().len() > 1);
        if has_several && self.has_lost_one_binding(&submitted, language, budget)? {
            return Ok(Some(Diagnosis::LostBinding));
        }
        if submitted.bindings().len() > 1 {
            let composed = applied_to_itself(&submitted, budget)?;
            if self.is_most_general_unifier(&composed, language, budget)? {
                return Ok(Some(Diagnosis::NotComposed));
            }
        }
        Ok(None)
    }

    /// If one binding is all that is lost, solving what is left finds just that one, and changes none of the others.
    fn has_lost_one_binding(
        &self,
        submitted: &Substitution,
        language: &Language,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let left_over: Vec<Equation> =
            self.equations.iter().map(|equation| equation.map(|ty| submitted.apply(ty))).collect();
        let flipped: Vec<Equation> = left_over.iter().map(Equation::flipped).collect();
        let mentioned = variables_of(submitted.bindings().iter().map(|(_, ty)| ty));
        for equations in [flipped, left_over] {
            if let Some(lost) = run(&equations, algorithm_of(language).strategy(), budget)?.unifier
                && let [(variable, _)] = lost.bindings()
                && !mentioned.contains(variable)
                && submitted.get(variable).is_none()
                && self.is_most_general_unifier(&submitted.then(&lost, budget)?, language, budget)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// `X = τ` for each binding that changes something.
pub fn as_equations(substitution: &Substitution) -> Vec<Equation> {
    let essential = substitution.essential();
    essential
        .bindings()
        .iter()
        .map(|(variable, ty)| Equation::new(Type::variable(variable.clone()), ty.clone()))
        .collect()
}

/// What the substitution makes of each variable.
pub fn images(variables: &[Name], substitution: &Substitution) -> Vec<Type> {
    variables.iter().map(|variable| substitution.apply(&Type::variable(variable.clone()))).collect()
}

/// The substitution that its writer would have had, had they applied its bindings to one another.
pub fn applied_to_itself(substitution: &Substitution, budget: &mut Budget) -> Result<Substitution, Limit> {
    let mut composed = substitution.clone();
    for _ in 1..substitution.bindings().len().min(MOST_ROUNDS_OF_COMPOSING) {
        composed = composed.then(substitution, budget)?;
    }
    Ok(composed)
}

/// The assessment when there is indeed no solution. If the reason counts, `equations` are those that fail.
pub fn assess_reason(no_solution: NoSolution, equations: Option<&[Equation]>) -> Assessment {
    let mut assessment = Assessment::correct().written_as("untypable");
    if let Some(equations) = equations {
        match assess_stated_reason(no_solution.reason, equations) {
            Ok(Some(other)) => assessment = other,
            Ok(None) => {}
            Err(limit) => assessment = assessment.doubted(format!("checking the reason is past {limit}")),
        }
    }
    with_doubt_of(no_solution, assessment)
}

/// Flags the assessment, right or wrong, if a person should read the remark that came with the answer.
pub fn with_doubt_of(no_solution: NoSolution, assessment: Assessment) -> Assessment {
    match no_solution.doubt {
        Some(doubt) => assessment.doubted(doubt),
        None => assessment,
    }
}

/// Nothing, if there is nothing to hold against the reason.
fn assess_stated_reason(reason: Reason, equations: &[Equation]) -> Result<Option<Assessment>, Limit> {
    let is_reached = |rule: Rule| can_fail_by(equations, rule, &mut Budget::default());
    match reason {
        Reason::Rule(rule) if !is_reached(rule)? => {
            Ok(Some(Assessment::wrong(UnifierFinding::OtherReason).written_as(format!("untypable ({})", rule.name()))))
        }
        Reason::BothRules if !is_reached(Rule::Clash)? || !is_reached(Rule::OccursCheck)? => {
            let doubt = "it names both a clash and the occurs check, and only one of them is the reason";
            Ok(Some(Assessment::correct().written_as("untypable").doubted(doubt)))
        }
        Reason::Suggested(rule) if !is_reached(rule)? => {
            let doubt = "its reason is loosely worded, and seems to be the wrong one";
            Ok(Some(Assessment::correct().written_as("untypable").doubted(doubt)))
        }
        Reason::Unstated | Reason::Rule(_) | Reason::Suggested(_) | Reason::BothRules => Ok(None),
    }
}

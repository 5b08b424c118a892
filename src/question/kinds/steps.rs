//! `ask = "steps"`: a unification run, step by step. Any legal order is right.
//!
//! A slip costs its own step. Later steps are judged from where it led, provided that it left at least half of the
//! work that really remained; otherwise they earn nothing, or skipping to the end would pay.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::answer::runs::{self, Claim};
use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::base::text::join;
use crate::feedback::assessment::{Assessment, Verdict};
use crate::feedback::runs::{RunFinding, Slip};
use crate::language::Language;
use crate::language::dialect::Algorithm;
use crate::question::checks::unifier::SolvedEquations;
use crate::question::{QuestionKind, Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Type};
use crate::textbook::algorithm_of;
use crate::textbook::unification::{Move, Rule, binding_of, step};

pub static KIND: QuestionKind = QuestionKind {
    name: "steps",
    keys: &["equations"],
    task: "Unify step by step: on each line a rule and the set that results, and then the most general unifier or the failure.",
    sample: "decompose {X1 = X2, X3 = X1}\neliminate {X1 := X2} {X3 = X2}\neliminate {X3 := X2} {}\nmgu {X1 := X2, X3 := X2}",
    build,
};

struct Steps {
    language: Arc<Language>,
    algorithm: Algorithm,
    solved: SolvedEquations,
}

/// Where the student's run has got to.
struct Progress {
    equations: Vec<Equation>,
    bindings: Vec<(Name, Type)>,
    has_failed: bool,
    budget: Budget,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let solved = setup.within_limits("equations", SolvedEquations::new(setup.equations()?, setup.language))?;
    Some(Box::new(Steps { language: setup.language.clone(), algorithm: algorithm_of(setup.language), solved }))
}

fn as_set(equations: &[Equation]) -> BTreeSet<&Equation> {
    equations.iter().collect()
}

impl Steps {
    fn applies(&self, rule: Rule, equation: &Equation) -> bool {
        rule == Rule::for_equation(equation)
            || !self.algorithm.swaps() && rule == Rule::without_swap(equation)
            || rule == Rule::Delete
                && equation.left == equation.right
                && (self.algorithm == Algorithm::Florence
                    || self.algorithm == Algorithm::PortoAlegre && equation.left.arguments.is_empty())
    }

    /// The bindings made on the way, if one or more uses of `rule` lead from `start` to `target`.
    fn reaches(
        &self,
        start: &[Equation],
        rule: Rule,
        target: &[Equation],
        stated: Option<&Substitution>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<(Name, Type)>>, Limit> {
        let goal = as_set(target);
        let without_repeats = as_set(start).into_iter().cloned().collect();
        let (mut waiting, mut seen) =
            (vec![(without_repeats, Vec::new()), (start.to_vec(), Vec::new())], FxHashSet::default());
        while let Some((state, bindings)) = waiting.pop() {
            let mut choices: Vec<usize> = (0..state.len()).filter(|index| self.applies(rule, &state[*index])).collect();
            if rule == Rule::Eliminate {
                let is_gone =
                    |variable: &Name| !target.iter().flat_map(Equation::sides).any(|side| side.mentions(variable));
                budget.spend(choices.len() * target.len())?;
                choices.retain(|index| binding_of(&state[*index]).is_some_and(|(variable, _)| is_gone(&variable)));
            } else if let Some(forced) = (0..state.len()).find(|index| !goal.contains(&state[*index])) {
                // The other rules touch one equation only, so one that is not in the target has to be next.
                choices.retain(|index| *index == forced);
            }
            for index in choices {
                let next = step(&state, Move { rule, index, appends: false }, budget)?;
                let bindings: Vec<_> = bindings.iter().cloned().chain(next.binding).collect();
                if as_set(&next.remaining) == goal && agrees(stated, &bindings, budget)? {
                    return Ok(Some(bindings));
                }
                let mut key = next.remaining.clone();
                key.sort();
                if seen.insert((key, stated.map(|_| bindings.clone()))) {
                    waiting.push((next.remaining, bindings));
                }
            }
        }
        Ok(None)
    }

    /// Checks a line that gives a new set, and notes the bindings that it makes.
    fn rewrite(
        &self,
        at: &mut Progress,
        named: Option<Rule>,
        target: &[Equation],
        stated: Option<&Substitution>,
    ) -> Result<Option<Slip>, Limit> {
        let rules = named.into_iter().chain(Rule::ALL).filter(|rule| !rule.fails());
        for (used, stated_here) in
            rules.clone().map(|rule| (rule, stated)).chain(stated.map(|_| (Rule::Eliminate, None)))
        {
            if let Some(bindings) = self.reaches(&at.equations, used, target, stated_here, &mut at.budget)? {
                // What follows is judged from the binding that the student believes they made.
                at.bindings
                    .extend(stated.filter(|_| stated_here.is_none()).map_or(bindings, |own| own.bindings().to_vec()));
                return Ok(match named {
                    Some(named) if named != used => Some(Slip::OtherRule { named, used }),
                    _ => (stated_here.is_none() && stated.is_some()).then_some(Slip::OtherBinding),
                });
            }
        }
        // The student meant to bind what they say they bound, or else the variables that have gone.
        let is_gone =
            |(variable, _): &(Name, Type)| !target.iter().flat_map(Equation::sides).any(|side| side.mentions(variable));
        let mut meant: Substitution = stated
            .map_or_else(|| at.equations.iter().filter_map(binding_of).filter(is_gone).collect(), Substitution::clone);
        if meant.bindings().is_empty() && named.is_none_or(|rule| rule == Rule::Eliminate) {
            // They dropped the equation, and forgot to substitute.
            let is_dropped =
                |equation: &&Equation| self.applies(Rule::Eliminate, equation) && !target.contains(equation);
            meant = at.equations.iter().find(is_dropped).and_then(binding_of).into_iter().collect();
        }
        at.bindings.extend_from_slice(meant.bindings());
        let Some(rule) = named else { return Ok(Some(Slip::DoesNotFollow { rule: None, example: None })) };
        Ok(Some(match at.equations.iter().position(|equation| self.applies(rule, equation)) {
            Some(index) => {
                let example = step(&at.equations, Move { rule, index, appends: false }, &mut at.budget)?.remaining;
                Slip::DoesNotFollow { rule: named, example: Some(example) }
            }
            None => Slip::DoesNotApply(rule),
        }))
    }

    fn fail(&self, at: &Progress, named: Option<Rule>) -> Option<Slip> {
        let can = |rule: &Rule| rule.fails() && at.equations.iter().any(|equation| self.applies(*rule, equation));
        match (named, Rule::ALL.into_iter().find(can)) {
            (_, None) => Some(Slip::NothingFails),
            (Some(named), Some(used)) if !can(&named) => Some(Slip::OtherRule { named, used }),
            _ => None,
        }
    }

    fn conclude(&self, at: &Progress, unifier: &Substitution) -> Result<Option<Slip>, Limit> {
        if !at.equations.is_empty() {
            return Ok(Some(Slip::Unfinished));
        }
        let is_right_for =
            |solved: &SolvedEquations| solved.is_most_general_unifier(unifier, &self.language, &mut Budget::default());
        // After a slip, composing one's own bindings and solving them may differ. Either follows from the run.
        let follows = is_right_for(&self.solved)?
            || *unifier == Substitution::in_turn(&at.bindings, &mut Budget::default())?
            || {
                let own = at
                    .bindings
                    .iter()
                    .map(|(variable, ty)| Equation::new(Type::variable(variable.clone()), ty.clone()));
                is_right_for(&SolvedEquations {
                    variables: self.solved.variables.clone(),
                    ..SolvedEquations::new(own.collect(), &self.language)?
                })?
            };
        Ok((!follows).then_some(Slip::OtherUnifier))
    }

    /// How many steps the course's own algorithm takes from here, and one for the result.
    fn work(&self, equations: &[Equation]) -> Result<usize, Limit> {
        Ok(SolvedEquations::new(equations.to_vec(), &self.language)?.run.steps.len() + 1)
    }
}

/// Whether the bindings that a line states are those that it makes, one by one or composed.
fn agrees(stated: Option<&Substitution>, made: &[(Name, Type)], budget: &mut Budget) -> Result<bool, Limit> {
    let Some(stated) = stated else { return Ok(true) };
    Ok(*stated == made.iter().cloned().collect() || *stated == Substitution::in_turn(made, budget)?)
}

impl Rubric for Steps {
    fn language(&self) -> &Language {
        &self.language
    }

    fn statement(&self) -> String {
        self.language.notation.equations(&self.solved.equations)
    }

    fn reference(&self) -> String {
        let notation = &self.language.notation;
        let lines = self.solved.run.steps.iter().map(|step| match &step.binding {
            _ if step.rule.fails() => format!("{}: fail", step.rule.name()),
            Some((variable, ty)) => format!(
                "{} {{{variable} := {}}} {}",
                step.rule.name(),
                notation.ty(ty),
                notation.equations(&step.remaining)
            ),
            None => format!("{} {}", step.rule.name(), notation.equations(&step.remaining)),
        });
        join(
            lines.chain(
                self.solved.run.unifier.as_ref().map(|unifier| format!("mgu {}", notation.substitution(unifier))),
            ),
            "\n",
        )
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let mut at = Progress {
            equations: self.solved.equations.clone(),
            bindings: Vec::new(),
            has_failed: false,
            budget: Budget::default(),
        };
        let mut found = RunFinding { slips: Vec::new(), has_skipped: false, has_result: false };
        let (mut legal, mut charged, mut parts) = (0_usize, 0, Vec::new());
        for mut line in runs::read(answer, &self.language)? {
            // Once nothing is left, `{X = τ}` can only be the result, and so can `{}` if nothing was bound.
            let is_due = at.equations.is_empty() && !found.has_result;
            if let Some(unifier) =
                line.as_unifier.take().filter(|own| is_due && own.bindings().is_empty() == at.bindings.is_empty())
            {
                line.claim = Claim::Unifier(unifier);
            }
            let counts = !found.has_skipped;
            let (slip, worth) = match &line.claim {
                // Copying the set or the failure again is no step.
                Claim::Set(set, None)
                    if line.rule.is_none() && !found.has_result && as_set(set) == as_set(&at.equations) =>
                {
                    continue;
                }
                Claim::Failure if at.has_failed => continue,
                Claim::Unifier(unifier) if found.has_result && !at.has_failed => match self.conclude(&at, unifier)? {
                    None => continue,
                    slip => (slip, 0),
                },
                _ if found.has_result => (Some(Slip::AfterTheEnd), 0),
                Claim::Set(set, stated) => {
                    let slip = self.rewrite(&mut at, line.rule, set, stated.as_ref())?;
                    let is_illegal = matches!(slip, Some(Slip::DoesNotApply(_) | Slip::DoesNotFollow { .. }));
                    found.has_skipped |= is_illegal && 2 * self.work(set)? < self.work(&at.equations)? - 1;
                    at.equations = set.clone();
                    (slip, 1)
                }
                Claim::Failure => {
                    (at.has_failed, found.has_result) = (true, true);
                    // A failure is the last step and the result in one.
                    (self.fail(&at, line.rule), 2)
                }
                Claim::Unifier(unifier) => {
                    found.has_result = true;
                    (self.conclude(&at, unifier)?, 1)
                }
            };
            let name = if matches!(line.claim, Claim::Unifier(_)) {
                "result".to_owned()
            } else {
                format!("step {}", parts.len() + 1)
            };
            parts.push((name, if slip.is_none() && counts { Verdict::Correct } else { Verdict::Wrong }));
            legal += if slip.is_none() && counts { worth } else { 0 };
            charged += usize::from(slip.is_some() && counts);
            found.slips.extend(slip.map(|slip| (line.span, slip)));
        }
        parts.extend((!found.has_result).then(|| ("result".to_owned(), Verdict::Missing)));
        let total = self.solved.run.steps.len() + 1;
        let is_flawless = found.slips.is_empty() && found.has_result;
        let earned = if is_flawless { total } else { legal.min(total).saturating_sub(charged).min(total - 1) };
        Ok(Assessment::in_parts(earned, total, parts, found))
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Equations(&self.solved.equations)
    }

    fn has_parts(&self) -> bool {
        true
    }

    fn variables(&self) -> Option<&[Name]> {
        Some(&self.solved.variables)
    }
}

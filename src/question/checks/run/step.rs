//! Checks one line that gives a new set, and works out what a line that is not legal was meant to be.

use super::moves::{Moves, Path, are_one_set};
use crate::base::Name;
use crate::base::limits::Limit;
use crate::compare::constraint_sets::essential;
use crate::compare::resemblance::{Overlap, Resemblance};
use crate::compare::slips::differ_by_one_slip;
use crate::feedback::runs::Slip;
use crate::question::checks::unifier::as_equations;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Type, variables_of};
use crate::textbook::unification::{Rule, binding_of};

/// A line, and the state of the run before it.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub before: &'a [Equation],
    pub earlier_bindings: &'a [(Name, Type)],
    pub rule: Option<Rule>,
    pub stated: Option<&'a Substitution>,
    pub after: &'a [Equation],
}

/// A line whose set follows from the one before.
pub struct Followed {
    pub path: Path,
    /// What is wrong with the rule or the binding that the line states.
    pub slip: Option<Slip>,
    /// How many of the path's steps that spoils.
    pub spoiled: usize,
}

/// A line whose set does not follow.
pub struct Strayed {
    pub slip: Slip,
    /// The bindings that the student believes they made.
    pub bindings: Vec<(Name, Type)>,
    /// Its equations that are in no set that would have followed.
    pub invented: Vec<Equation>,
    /// How near it comes to a set that would have followed.
    pub resemblance: Resemblance,
    pub differs_in_one_place: bool,
    /// Whether it has an equation that fails, and the set that was meant has none.
    pub brings_a_failure: bool,
    /// Whether some course might allow it: it only leaves out what says nothing, or keeps what is solved.
    pub may_be_a_convention: bool,
}

impl Step<'_> {
    /// The stated bindings that are this line's own. It may also carry along the earlier ones.
    fn new_bindings(&self) -> Substitution {
        let mut new = Substitution::default();
        for (variable, ty) in self.stated.map_or(&[][..], Substitution::bindings) {
            if !self.earlier_bindings.iter().any(|(earlier, _)| earlier == variable) {
                new.bind(variable.clone(), ty.clone());
            }
        }
        new.essential()
    }

    /// Whether the line only copies the set before it.
    pub fn is_a_copy(&self) -> bool {
        self.rule.is_none() && are_one_set(self.before, self.after) && self.new_bindings().bindings().is_empty()
    }

    /// Whether the line states no binding, and has no equation that the set before it lacks.
    pub fn only_crosses_out(&self) -> bool {
        self.new_bindings().bindings().is_empty() && self.after.iter().all(|equation| self.before.contains(equation))
    }

    /// Whether it keeps only solved equations, and drops one that is not solved, or any before there is a legal step.
    pub fn drops_the_work(&self, is_the_first: bool) -> bool {
        let is_solved = |equation: &Equation| equation.sides().into_iter().any(|side| side.as_variable().is_some());
        let is_kept = |equation: &Equation| self.before.contains(equation) || self.before.contains(&equation.flipped());
        let is_a_bare_drop = is_the_first && self.rule.is_none() && self.only_crosses_out();
        !self.after.is_empty()
            && self.after.iter().all(|equation| is_solved(equation) && is_kept(equation))
            && (is_a_bare_drop || !self.before.iter().all(is_solved))
    }

    /// How the set follows, if it does by any one rule.
    pub fn follow(&self, moves: &mut Moves) -> Result<Option<Followed>, Limit> {
        let Some(mut path) = self.find_path(moves)? else { return Ok(None) };
        let used = path.rules[0];
        let mut slip = None;
        let mut spoiled = 0;
        if !self.states_its_bindings(&path, moves)? {
            slip = Some(Slip::OtherBinding);
            spoiled = self.count_misstated(&path, moves)?.max(1);
            // What follows is assessed from the bindings that the student believes they made.
            if !self.new_bindings().bindings().is_empty() {
                path.bindings = self.new_bindings().bindings().to_vec();
            }
        }
        if let Some(named) = self.rule
            && named != used
        {
            slip = Some(Slip::OtherRule { named, used });
            spoiled = spoiled.max(1);
        }
        Ok(Some(Followed { path, slip, spoiled }))
    }

    /// How many of the path's bindings the line states neither as they were made nor composed.
    fn count_misstated(&self, path: &Path, moves: &mut Moves) -> Result<usize, Limit> {
        let stated = self.new_bindings();
        let composed = Substitution::in_turn(&path.bindings, &mut moves.budget)?;
        let mut misstated = 0;
        for (variable, ty) in &path.bindings {
            if stated.get(variable) != Some(ty) && stated.get(variable) != composed.get(variable) {
                misstated += 1;
            }
        }
        Ok(misstated)
    }

    fn find_path(&self, moves: &mut Moves) -> Result<Option<Path>, Limit> {
        let as_stated = moves.follow(self.before, &self.new_bindings())?;
        if !as_stated.rules.is_empty() && are_one_set(&as_stated.equations, self.after) {
            return Ok(Some(as_stated));
        }
        for rule in self.rule.into_iter().chain([Rule::Decompose, Rule::Delete, Rule::Swap, Rule::Eliminate]) {
            if let Some(path) = moves.reach(self.before, rule, self.after)? {
                return Ok(Some(path));
            }
        }
        Ok(None)
    }

    /// Whether what the line states is what it binds, or all that is bound so far, composed or not.
    fn states_its_bindings(&self, path: &Path, moves: &mut Moves) -> Result<bool, Limit> {
        let Some(stated) = self.stated else { return Ok(true) };
        let so_far = [self.earlier_bindings, &path.bindings].concat();
        Ok(is_made_of(stated, &path.bindings, moves)? || is_made_of(stated, &so_far, moves)?)
    }

    /// What can be made of a line whose set does not follow.
    pub fn stray(&self, moves: &mut Moves) -> Result<Strayed, Limit> {
        let unchanged = Overlap::of(self.after, self.before, &mut moves.budget)?;
        let mut resemblance = unchanged.resemblance();
        let mut differs_in_one_place = false;
        let mut may_be_a_convention = false;
        let mut nearest: Option<(Overlap, Path)> = None;
        let mut invented = self.after.to_vec();
        invented.retain(|equation| !self.before.contains(equation));
        for path in moves.neighbours(self.before, self.after)? {
            invented.retain(|equation| !path.equations.contains(equation));
            let overlap = Overlap::of(self.after, &path.equations, &mut moves.budget)?;
            // To use two rules at once and to miscopy as well is more than one slip.
            let is_a_second_slip = path.rules.iter().any(|rule| *rule != path.rules[0]) && !overlap.is_whole();
            let at_most = if is_a_second_slip { Resemblance::Doubtful } else { Resemblance::OneSlip };
            resemblance = resemblance.max(overlap.resemblance().min(at_most));
            let miscopies_once =
                overlap.is_one_slip && path.rules.len() == 1 && path.equations.len() == self.after.len();
            differs_in_one_place |= overlap.differs_in_one_place() || miscopies_once;
            if self.could_be_meant(&path) {
                may_be_a_convention |= self.differs_only_by_convention(&path);
                if nearest.as_ref().is_none_or(|(best, _)| overlap.is_greater_than(*best)) {
                    nearest = Some((overlap, path));
                }
            }
        }
        let meant = nearest.map(|(_, path)| path);
        if self.applies_a_misread_binding(moves)? {
            resemblance = Resemblance::OneSlip;
        }
        let brings_a_failure =
            has_a_failure(&invented) && !has_a_failure(meant.as_ref().map_or(self.before, |path| &path.equations));
        let mut bindings = self.new_bindings().bindings().to_vec();
        if bindings.is_empty() {
            bindings = self.bindings_of_dropped_equations();
        }
        let slip = match self.rule {
            Some(rule) if !moves.applies_to_any(rule, self.before) => Slip::DoesNotApply(rule),
            Some(rule) => Slip::DoesNotFollow { rule: Some(rule), example: meant.map(|path| path.equations) },
            None => Slip::DoesNotFollow { rule: None, example: None },
        };
        Ok(Strayed {
            slip,
            bindings,
            invented,
            resemblance,
            differs_in_one_place,
            brings_a_failure,
            may_be_a_convention,
        })
    }

    /// Whether the line states one binding with a slip in it, and then rightly applies it to the other equations.
    fn applies_a_misread_binding(&self, moves: &mut Moves) -> Result<bool, Limit> {
        let stated = self.new_bindings();
        let [binding] = &as_equations(&stated)[..] else { return Ok(false) };
        let mut others = Vec::new();
        let mut is_found = false;
        for equation in self.before {
            if !is_found && equation.sides().contains(&&binding.left) {
                let [misread, read] = [binding, equation].map(std::slice::from_ref);
                is_found = differ_by_one_slip(misread, read, &mut moves.budget)?;
                if is_found {
                    continue;
                }
            }
            let left = stated.apply_within(&equation.left, &mut moves.budget)?;
            others.push(Equation::new(left, stated.apply_within(&equation.right, &mut moves.budget)?));
        }
        Ok(is_found && !others.is_empty() && are_one_set(&others, self.after))
    }

    /// Whether the path uses one rule, and agrees with the rule and the variables that the line names.
    fn could_be_meant(&self, path: &Path) -> bool {
        let rule = self.rule.unwrap_or(path.rules[0]);
        let stated = self.new_bindings();
        let binds_what_is_stated = stated.bindings().is_empty()
            || (!path.bindings.is_empty() && path.bindings.iter().all(|(variable, _)| stated.get(variable).is_some()));
        path.rules.iter().all(|used| *used == rule) && binds_what_is_stated
    }

    fn differs_only_by_convention(&self, path: &Path) -> bool {
        let mut with_solved = path.equations.clone();
        for (variable, ty) in &path.bindings {
            with_solved.push(Equation::new(Type::variable(variable.clone()), ty.clone()));
        }
        let submitted = essential(self.after);
        let adds_a_trivial_one =
            self.after.iter().any(|equation| equation.left == equation.right && !path.equations.contains(equation));
        !adds_a_trivial_one && (submitted == essential(&path.equations) || submitted == essential(&with_solved))
    }

    /// A student who states no binding meant those of the equations that they dropped: the ones whose variable has
    /// gone, or else the first, for which they forgot to substitute.
    fn bindings_of_dropped_equations(&self) -> Vec<(Name, Type)> {
        if self.rule.is_some_and(|rule| rule != Rule::Eliminate) {
            return Vec::new();
        }
        let mut dropped = Vec::new();
        for equation in self.before {
            if Rule::without_swap(equation) == Rule::Eliminate && !self.after.contains(equation) {
                dropped.extend(binding_of(equation));
            }
        }
        let remaining = variables_of(self.after.iter().flat_map(Equation::sides));
        let gone: Substitution =
            dropped.iter().filter(|(variable, _)| !remaining.contains(variable)).cloned().collect();
        if gone.bindings().is_empty() { dropped.into_iter().take(1).collect() } else { gone.bindings().to_vec() }
    }
}

pub fn has_a_failure(equations: &[Equation]) -> bool {
    equations.iter().any(|equation| Rule::without_swap(equation).fails())
}

/// Whether the substitution is these bindings, as they were made or composed.
pub fn is_made_of(substitution: &Substitution, bindings: &[(Name, Type)], moves: &mut Moves) -> Result<bool, Limit> {
    let as_made: Substitution = bindings.iter().cloned().collect();
    Ok(*substitution == as_made || *substitution == Substitution::in_turn(bindings, &mut moves.budget)?)
}

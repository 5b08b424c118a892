//! Checks the lines that end a run: the unifier, or the failure.

use super::moves::Path;
use super::step::{Step, has_a_failure, is_made_of};
use super::{Ending, Follower, Position, Standing};
use crate::answer::runs::RunLine;
use crate::base::Span;
use crate::base::limits::Limit;
use crate::feedback::assessment::Verdict;
use crate::feedback::runs::Slip;
use crate::question::checks::unifier::SolvedEquations;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Type};
use crate::textbook::unification::Rule;

impl Follower<'_> {
    /// A composition shows each binding as it is made, so it may be the last step as well as the result.
    pub(super) fn take_last_eliminations(&mut self, span: Span, composition: &Substitution) -> Result<(), Limit> {
        if self.equations.is_empty() || self.standing != Standing::OnTrack || self.ending.is_some() {
            return Ok(());
        }
        let before = self.equations.clone();
        let earlier_bindings = self.bindings.clone();
        let stated = Some(composition);
        let step = Step { before: &before, earlier_bindings: &earlier_bindings, rule: None, stated, after: &[] };
        if let Some(followed) = step.follow(&mut self.moves)?
            && followed.slip.is_none()
        {
            self.take_followed(span, step, followed);
        }
        Ok(())
    }

    /// Once nothing is left, `{X = τ}` can only be the result, and so can `{}` if nothing was bound.
    pub(super) fn awaits_result(&self, substitution: &Substitution, position: Position) -> bool {
        let is_done = self.equations.is_empty() || (self.standing != Standing::OnTrack && position.is_last);
        let binds_nothing = substitution.bindings().is_empty();
        is_done
            && self.ending != Some(Ending::Failure)
            && (!binds_nothing || (self.equations.is_empty() && self.bindings.is_empty()))
    }

    /// Whether a substitution on a line of its own only records the bindings so far.
    pub(super) fn is_only_a_note(
        &mut self,
        substitution: &Substitution,
        is_called_the_result: bool,
        position: Position,
    ) -> Result<bool, Limit> {
        if position.is_last || self.ending.is_some() {
            return Ok(false);
        }
        if !self.equations.is_empty() {
            if is_called_the_result && position.is_before_a_set {
                self.doubt("a line in the middle is called the unifier, and was passed over");
            }
            return Ok(position.is_before_a_set || !is_called_the_result);
        }
        if self.is_right(substitution)? {
            return Ok(false);
        }
        let last_binding = &self.bindings[self.bindings.len().saturating_sub(1)..];
        Ok(is_made_of(substitution, &self.bindings, &mut self.moves)?
            || (!is_called_the_result && is_made_of(substitution, last_binding, &mut self.moves)?))
    }

    /// A failure is the last step and the result in one.
    pub(super) fn take_failure(&mut self, line: &RunLine) -> Result<(), Limit> {
        if let Some(ending) = self.ending {
            if ending == Ending::Unifier {
                self.doubt("it gives more than one result");
                self.charge(line.span, Slip::AfterTheEnd);
                self.add_step(Verdict::Wrong);
            } else if let Some(rule) = line.rule
                && !self.moves.applies_to_any(rule, &self.equations)
            {
                self.doubt("it names two ways to fail");
                self.charge(line.span, Slip::DoesNotApply(rule));
            }
            return Ok(());
        }
        self.ending = Some(Ending::Failure);
        let is_right = self.solved.run.unifier.is_none();
        let fails_by =
            |rule: &Rule| self.standing != Standing::Lost && self.moves.applies_to_any(*rule, &self.equations);
        let failures: Vec<Rule> = [Rule::Clash, Rule::OccursCheck].into_iter().filter(fails_by).collect();
        if let (Some(named), Some(used)) = (line.rule, failures.first())
            && !failures.contains(&named)
        {
            self.charge(line.span, Slip::OtherRule { named, used: *used });
            self.add_step(Verdict::Wrong);
        } else if !failures.is_empty() && self.earned == 0 && self.fails_only_by_invention() {
            self.doubt("it has no legal step, and fails only by an equation that is not the problem's");
            self.add_step(Verdict::Wrong);
        } else if !failures.is_empty() || (is_right && self.standing == Standing::AfterGap && self.earned > 0) {
            // A failure that only a slip has brought about is a legal step, but not the result.
            self.earn_in_full(if is_right && !self.has_slipped_into_failure { 2 } else { 1 });
            self.has_shown_work = true;
            self.add_step(Verdict::Correct);
        } else if is_right && !self.parts.is_empty() {
            // Anyone can write `fail`, so it is the result only if the student's own set is about to.
            let is_in_sight = self.standing == Standing::OnTrack && self.fails_after_one_move()?;
            if is_in_sight && self.earned > self.charged {
                self.earn_in_full(1);
                self.add_step(Verdict::Partial);
            } else {
                if self.earned > self.charged {
                    self.doubt("it is right that unification fails, but the run stops before it shows that");
                }
                self.add_step(Verdict::Wrong);
            }
            self.note_early_result(line.span, Slip::NothingFails);
        } else {
            self.charge(line.span, Slip::NothingFails);
            self.add_step(Verdict::Wrong);
        }
        Ok(())
    }

    fn fails_after_one_move(&mut self) -> Result<bool, Limit> {
        let successors = self.moves.successors(&Path::starting_at(&self.equations))?;
        Ok(successors.iter().any(|path| has_a_failure(&path.equations)))
    }

    fn fails_only_by_invention(&self) -> bool {
        let mut failing = self.equations.iter().filter(|equation| Rule::without_swap(equation).fails());
        failing.all(|equation| self.invented.contains(equation))
    }

    pub(super) fn take_unifier(&mut self, span: Span, unifier: &Substitution) -> Result<(), Limit> {
        let is_done = self.equations.is_empty() && self.standing != Standing::Lost;
        // The right unifier is right whatever came before it, but by itself it is not a run.
        let is_right = self.is_right(unifier)? && (is_done || !self.parts.is_empty());
        let holds = is_right || (is_done && self.follows_from_bindings(unifier)?);
        let shows_a_binding = self.bindings.iter().any(|(variable, ty)| unifier.get(variable) == Some(ty));
        self.has_shown_work |= is_right || ((holds || shows_a_binding) && !self.solved.has_every_binding_of(unifier));
        if self.ending == Some(Ending::Failure) || (self.ending.is_some() && !holds) {
            self.doubt("it gives more than one result");
        }
        match self.ending {
            Some(Ending::Unifier) if holds => return Ok(()),
            Some(Ending::Failure) => self.charge(span, Slip::AfterTheEnd),
            None if holds => {
                self.earn(self.unproven);
                self.earned += 1;
                self.has_earned_adrift |= !is_right && self.drift > 1;
                if !is_done {
                    self.note_early_result(span, Slip::Unfinished);
                }
            }
            _ if is_done => self.charge(span, Slip::OtherUnifier),
            _ if self.standing == Standing::OnTrack => self.charge(span, Slip::Unfinished),
            _ => {}
        }
        if !holds && is_done && self.has_guessed_bindings {
            self.doubt("the result may follow from what a line with a slip was meant to bind");
        }
        let is_correct = holds && self.ending.is_none();
        self.parts.push(("result".to_owned(), if is_correct { Verdict::Correct } else { Verdict::Wrong }));
        self.ending = self.ending.or(Some(Ending::Unifier));
        Ok(())
    }

    /// A right result that comes too soon is not charged for: the steps that it skips just earn nothing.
    fn note_early_result(&mut self, span: Span, slip: Slip) {
        if self.standing == Standing::OnTrack {
            self.finding.slips.push((span, slip));
        }
    }

    pub(super) fn is_right(&mut self, unifier: &Substitution) -> Result<bool, Limit> {
        self.solved.is_most_general_unifier(unifier, self.language, &mut self.moves.budget)
    }

    /// After a slip, composing one's own bindings and solving them may differ. Either follows from the run.
    fn follows_from_bindings(&mut self, unifier: &Substitution) -> Result<bool, Limit> {
        if *unifier == Substitution::in_turn(&self.bindings, &mut self.moves.budget)? {
            return Ok(true);
        }
        let mut equations = Vec::new();
        for (variable, ty) in &self.bindings {
            equations.push(Equation::new(Type::variable(variable.clone()), ty.clone()));
        }
        let own = SolvedEquations {
            variables: self.solved.variables.clone(),
            ..SolvedEquations::new(equations, self.language)?
        };
        own.is_most_general_unifier(unifier, self.language, &mut self.moves.budget)
    }
}

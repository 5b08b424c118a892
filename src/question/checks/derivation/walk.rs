//! Goes through a drawing from its root up, and says of each goal whether its line is there and its step holds.

use super::pairing::{Filler, Pairer, Pairing, is_inner, names_of};
use crate::base::limits::Limit;

use crate::derivation::drawing::Content;
use crate::derivation::fault::Fault;
use crate::derivation::goal::Goal;
use crate::derivation::names::is_misnamed;
use crate::derivation::steps::{Rules, Settled, Stated, Step};

/// No tree has more lines for Gen and Inst in a row.
const MOST_LINES_FOR_ONE_TERM: usize = 12;
/// With more premises than this, equal subterms are paired only in their order.
const MOST_PREMISES_REORDERED: usize = 5;

/// A goal, and what the student made of it.
pub struct Outcome<'g> {
    pub goal: &'g Goal,
    pub state: State,
    /// A line among its own whose rule has the name of another construct's.
    pub misnamed: Option<usize>,
    /// One for each required premise.
    pub premises: Vec<Outcome<'g>>,
    pub spare: Vec<usize>,
}

pub enum State {
    Absent,
    /// The line in its place is unreadable, elided, or about another term.
    Replaced(usize),
    Holds(usize),
    Fails(usize, Fault),
}

pub struct Walker<'a> {
    pub pairer: Pairer<'a>,
    pub rules: Rules,
    pub settled: Settled,
    /// Whether a step has failed for which the course's notes have no rule.
    pub has_unruled_fault: bool,
}

impl<'a> Walker<'a> {
    pub fn visit<'g>(&mut self, goal: &'g Goal, filler: Filler<'a>) -> Result<Outcome<'g>, Limit> {
        let mut outcome =
            Outcome { goal, state: State::Absent, misnamed: None, premises: Vec::new(), spare: Vec::new() };
        let generalised_below = self.settled.generalised.len();
        let mut conclusion = None;
        let lines = match filler {
            Filler::Absent(lines) => lines,
            Filler::Other(line) => {
                outcome.state = State::Replaced(line);
                self.pairer.drawing.lines[line].premises.clone()
            }
            Filler::Stated(stated) => {
                outcome.state = State::Holds(stated.line);
                let (innermost, lines) = self.pass_gen_and_inst(stated, &mut outcome)?;
                conclusion = Some(innermost);
                lines
            }
        };
        let mut pairing = self.pairer.pair(&lines, goal, conclusion.as_ref())?;
        if let Some(conclusion) = &conclusion {
            self.drop_remarks(conclusion, &mut pairing.spare);
            if let Err(fault) = self.check_in_any_order(goal, conclusion, &mut pairing)? {
                outcome.fail(conclusion.line, fault);
            }
            self.check_optional_lines(&pairing, &mut outcome)?;
        }
        outcome.spare.extend(pairing.spare);
        let mut generalised_in_definition = std::mem::take(&mut self.settled.generalised_by_let);
        for (premise, filler) in goal.required().zip(pairing.fillers) {
            let generalised_here = self.settled.generalised.len();
            self.settled.generalised.append(&mut generalised_in_definition);
            let outer = self.pairer.scope.len();
            self.pairer.scope.extend(match &filler {
                Filler::Stated(stated) => stated.names.clone(),
                Filler::Other(_) | Filler::Absent(_) => names_of(premise, goal, conclusion.as_ref()),
            });
            outcome.premises.push(self.visit(&premise.goal, filler)?);
            self.pairer.scope.truncate(outer);
            self.settled.generalised.truncate(generalised_here);
        }
        self.settled.generalised.truncate(generalised_below);
        Ok(outcome)
    }

    /// Checks the lines whose one premise is about the same term. Gives the last about it, and that one's premises.
    fn pass_gen_and_inst(
        &mut self,
        mut line: Stated<'a>,
        outcome: &mut Outcome<'_>,
    ) -> Result<(Stated<'a>, Vec<usize>), Limit> {
        let goal = outcome.goal;
        let all = &self.pairer.drawing.lines;
        for _ in 0..MOST_LINES_FOR_ONE_TERM {
            self.note_name(line.line, goal, outcome);
            let mut premises = all[line.line].premises.clone();
            if goal.premises.is_empty() && all[line.line].has_turnstile {
                // Above a leaf, `x : τ` is the side condition.
                premises.retain(|premise| all[*premise].has_turnstile);
            }
            let [only] = premises[..] else { return Ok((line, premises)) };
            let Some(above) = self.pairer.stated(only, goal, &[])? else { return Ok((line, premises)) };
            let step = self.step(goal, &line, &[]);
            let checked = if self.rules == Rules::Declarative {
                step.check_gen_or_inst(&above)
            } else {
                Err(Fault::RepeatsItsPremise)
            };
            match checked {
                Ok(generalised) => self.settled.generalised.extend(generalised),
                Err(fault) => outcome.fail(line.line, fault),
            }
            line = above;
        }
        let premises = all[line.line].premises.clone();
        Ok((line, premises))
    }

    /// Where lines have turnstiles, a spare leaf without one is a remark such as `Type: a → a`.
    fn drop_remarks(&self, conclusion: &Stated<'_>, spare: &mut Vec<usize>) {
        let all = &self.pairer.drawing.lines;
        if all[conclusion.line].has_turnstile {
            spare.retain(|line| {
                all[*line].has_turnstile
                    || !all[*line].premises.is_empty()
                    || matches!(all[*line].content, Content::Elided)
            });
        }
    }

    fn note_name(&self, line: usize, goal: &Goal, outcome: &mut Outcome<'_>) {
        if self.pairer.drawing.lines[line].rule.as_ref().is_some_and(|name| is_misnamed(name, goal)) {
            outcome.misnamed = Some(line);
        }
    }

    /// An optional line counts with the line that it serves.
    fn check_optional_lines(&mut self, pairing: &Pairing<'a>, outcome: &mut Outcome<'_>) -> Result<(), Limit> {
        for (premise, filler) in outcome.goal.premises.iter().zip(&pairing.fillers) {
            let Filler::Stated(stated) = filler else { continue };
            if premise.is_optional && is_inner(premise) {
                self.note_name(stated.line, &premise.goal, outcome);
            } else if premise.is_optional {
                let own = self.visit(&premise.goal, filler.clone())?;
                outcome.misnamed = outcome.misnamed.or(own.misnamed);
                outcome.spare.extend(own.spare);
                if let State::Fails(line, fault) = own.state {
                    outcome.fail(line, fault);
                }
            }
        }
        Ok(())
    }

    /// Two subterms may be the same, as in `f f`, and their lines may stand either way round.
    fn check_in_any_order(
        &mut self,
        goal: &Goal,
        conclusion: &Stated<'a>,
        pairing: &mut Pairing<'a>,
    ) -> Result<Result<(), Fault>, Limit> {
        let mut premises = Vec::new();
        for (premise, filler) in goal.premises.iter().zip(&pairing.fillers) {
            match filler {
                Filler::Stated(stated) => premises.push(Some(stated.clone())),
                _ if premise.is_optional => premises.push(None),
                _ => return Ok(Err(Fault::LacksAPremise)),
            }
        }
        if let Some(spare) = pairing.spare.first() {
            return Ok(Err(Fault::SparePremise(self.pairer.drawing.lines[*spare].span)));
        }
        let Err(fault) = self.check(goal, conclusion, &premises)? else { return Ok(Ok(())) };
        let count = goal.required().count();
        if (2..=MOST_PREMISES_REORDERED).contains(&count) && self.reorder(goal, conclusion, &mut premises, 0)? {
            for (filler, premise) in pairing.fillers.iter_mut().zip(premises) {
                if let Some(stated) = premise {
                    *filler = Filler::Stated(stated);
                }
            }
            return Ok(Ok(()));
        }
        self.has_unruled_fault |=
            self.rules == Rules::WithConstraints && !self.step(goal, conclusion, &premises).is_in_the_notes();
        Ok(Err(fault))
    }

    /// Looks for an order of the required premises from `first` on in which the step holds.
    fn reorder(
        &mut self,
        goal: &Goal,
        conclusion: &Stated<'a>,
        premises: &mut Vec<Option<Stated<'a>>>,
        first: usize,
    ) -> Result<bool, Limit> {
        let count = goal.required().count();
        if first == count {
            return Ok(self.check(goal, conclusion, premises)?.is_ok());
        }
        for other in first..count {
            let mut reordered = premises.clone();
            reordered.swap(first, other);
            let Some(line) = reordered[first].as_ref().map(|stated| stated.line) else { continue };
            reordered[first] = self.pairer.as_premise(line, &goal.premises[first], goal, Some(conclusion))?;
            if reordered[first].is_some() && self.reorder(goal, conclusion, &mut reordered, first + 1)? {
                *premises = reordered;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn check(
        &mut self,
        goal: &Goal,
        conclusion: &Stated<'a>,
        premises: &[Option<Stated<'a>>],
    ) -> Result<Result<(), Fault>, Limit> {
        self.pairer.budget.spend(conclusion.judgment.context.len() * premises.len())?;
        let mut settled = std::mem::take(&mut self.settled);
        let step = self.step(goal, conclusion, premises);
        let checked = match self.rules {
            Rules::Declarative => step.check(&mut settled),
            Rules::WithConstraints => step.check_with_constraints(&mut settled),
        };
        self.settled = settled;
        Ok(checked)
    }

    fn step<'s>(&'s self, goal: &'s Goal, conclusion: &'s Stated<'a>, premises: &'s [Option<Stated<'a>>]) -> Step<'s> {
        let Pairer { language, drawing, scope, .. } = &self.pairer;
        Step { language, drawing, goal, scope, conclusion, premises }
    }
}

impl Outcome<'_> {
    /// Only the first fault of a line is kept.
    pub fn fail(&mut self, line: usize, fault: Fault) {
        if matches!(self.state, State::Holds(_)) {
            self.state = State::Fails(line, fault);
        }
    }
}

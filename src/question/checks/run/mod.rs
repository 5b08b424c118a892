//! Follows a student's unification run line by line, and counts what it earns.
//!
//! A slip costs its own step and one more. The run is followed from where the slip led only if that is still
//! recognisably this problem; otherwise it is *lost*, and its lines earn nothing until one comes back to the problem.
//! What it earns after more than one small slip is flagged.

mod ending;
mod moves;
mod step;
mod visited;

use self::moves::{Moves, Path};
use self::step::{Followed, Step};
use self::visited::Visited;
use super::unifier::SolvedEquations;
use crate::answer::runs::{Claim, RunLine, SubmittedRun};
use crate::base::limits::{Budget, Limit};
use crate::base::{Name, Span};
use crate::compare::resemblance::Resemblance;
use crate::feedback::assessment::{Assessment, Verdict};
use crate::feedback::runs::{RunFinding, Slip};
use crate::language::Language;
use crate::syntax::SyntaxError;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Type};
use crate::textbook::algorithm_of;
use crate::textbook::unification::{self, Rule};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    OnTrack,
    /// The line before could not be read, so this one may be two steps on.
    AfterGap,
    Lost,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Unifier,
    Failure,
}

/// Where the student's run has got to.
struct Follower<'a> {
    solved: &'a SolvedEquations,
    language: &'a Language,
    moves: Moves,
    equations: Vec<Equation>,
    bindings: Vec<(Name, Type)>,
    /// Whether a line with a slip stated no binding, so that what it was meant to bind had to be guessed.
    has_guessed_bindings: bool,
    standing: Standing,
    ending: Option<Ending>,
    earned: usize,
    charged: usize,
    /// Steps that a slip has added to the problem. Making them earns nothing.
    padding: usize,
    /// Eliminations in a line that shows no binding and leaves no equation. They count once the result shows them.
    unproven: usize,
    /// Whether the run has done more than cross out equations, which anyone can do.
    has_shown_work: bool,
    /// Whether a slip has left only solved equations, by dropping what there was to work out.
    has_dropped_the_work: bool,
    /// The equations that the last slip brought in, and no legal step would have.
    invented: Vec<Equation>,
    /// Whether the last slip made a set fail that would not have.
    has_slipped_into_failure: bool,
    visited: Visited,
    /// How many small slips have changed the problem. One that is not small counts as two.
    drift: usize,
    /// Whether anything was earned by following more than one of them.
    has_earned_adrift: bool,
    parts: Vec<(String, Verdict)>,
    finding: RunFinding,
    doubt: Option<String>,
}

pub fn assess(run: &SubmittedRun, solved: &SolvedEquations, language: &Language) -> Result<Assessment, Limit> {
    let mut follower = Follower {
        solved,
        language,
        moves: Moves { algorithm: algorithm_of(language), budget: Budget::default() },
        equations: solved.equations.clone(),
        bindings: Vec::new(),
        has_guessed_bindings: false,
        standing: Standing::OnTrack,
        ending: None,
        earned: 0,
        charged: 0,
        padding: 0,
        unproven: 0,
        has_shown_work: false,
        has_dropped_the_work: false,
        invented: Vec::new(),
        has_slipped_into_failure: false,
        visited: Visited::default(),
        drift: 0,
        has_earned_adrift: false,
        parts: Vec::new(),
        finding: RunFinding::default(),
        doubt: None,
    };
    let last_set = run.lines.iter().rposition(|line| matches!(line.claim, Claim::Set { .. }));
    for (index, line) in run.lines.iter().enumerate() {
        let position = Position { is_last: index + 1 == run.lines.len(), is_before_a_set: Some(index) < last_set };
        follower.take(line, position)?;
    }
    let assessment = follower.finish();
    if run.may_hedge && assessment.doubt.is_none() {
        return Ok(assessment.doubted("it may offer more than one result, or not stand by its own"));
    }
    if run.has_unread_words && !assessment.is_correct() && assessment.doubt.is_none() {
        return Ok(assessment.doubted("some words in it were passed over, and may change what a line means"));
    }
    Ok(assessment)
}

#[derive(Clone, Copy)]
struct Position {
    is_last: bool,
    is_before_a_set: bool,
}

impl Follower<'_> {
    fn take(&mut self, line: &RunLine, position: Position) -> Result<(), Limit> {
        if self.standing == Standing::Lost {
            self.finding.was_lost = true;
        }
        match &line.claim {
            Claim::Unreadable(error) => self.take_unreadable(line.span, error, position),
            Claim::Failure => self.take_failure(line)?,
            Claim::Substitution { substitution, is_called_the_result, is_a_composition } => {
                if *is_a_composition && !position.is_before_a_set {
                    self.take_last_eliminations(line.span, substitution)?;
                }
                if !self.is_only_a_note(substitution, *is_called_the_result, position)? {
                    self.take_unifier(line.span, substitution)?;
                }
            }
            Claim::Set { as_unifier: Some(substitution), .. } if self.awaits_result(substitution, position) => {
                if !self.is_only_a_note(substitution, false, position)? {
                    self.take_unifier(line.span, substitution)?;
                }
            }
            Claim::Set { equations, stated, .. } => {
                let carried = stated.as_ref().filter(|stated| self.carries_earlier_bindings(stated));
                self.take_set(line, equations, stated.as_ref())?;
                // With nothing left to solve, the substitution that was carried along is the result.
                if let Some(carried) = carried
                    && position.is_last
                    && equations.is_empty()
                    && self.ending.is_none()
                    && self.is_right(carried)?
                {
                    self.take_unifier(line.span, carried)?;
                }
            }
        }
        Ok(())
    }

    fn carries_earlier_bindings(&self, stated: &Substitution) -> bool {
        self.bindings.iter().any(|(variable, _)| stated.get(variable).is_some())
    }

    fn take_unreadable(&mut self, span: Span, error: &SyntaxError, position: Position) {
        self.doubt = Some(format!("a line cannot be read: {}", error.cause));
        self.finding.slips.push((span, Slip::Unreadable(error.clone())));
        if position.is_last && self.ending.is_none() {
            self.parts.push(("result".to_owned(), Verdict::Unreadable));
            self.ending = Some(Ending::Unifier);
        } else {
            self.add_step(Verdict::Unreadable);
        }
        if self.standing == Standing::OnTrack {
            self.standing = Standing::AfterGap;
        }
    }

    fn take_set(&mut self, line: &RunLine, equations: &[Equation], stated: Option<&Substitution>) -> Result<(), Limit> {
        if self.ending.is_some() {
            self.doubt("it goes on after its result");
            self.charge(line.span, Slip::AfterTheEnd);
            self.add_step(Verdict::Wrong);
            return Ok(());
        }
        let before = self.equations.clone();
        self.visited.add(&before);
        let earlier_bindings = self.bindings.clone();
        self.moves.budget.spend(before.iter().map(Equation::size).sum::<usize>() + earlier_bindings.len())?;
        let step =
            Step { before: &before, earlier_bindings: &earlier_bindings, rule: line.rule, stated, after: equations };
        if step.is_a_copy() {
            self.standing = Standing::OnTrack;
            return Ok(());
        }
        // Every run that succeeds ends in the empty set, so that is no sign of having come back.
        let may_follow = self.standing != Standing::Lost || !equations.is_empty();
        if may_follow && let Some(followed) = self.follow(step)? {
            self.take_followed(line.span, step, followed);
        } else {
            self.take_strayed(line.span, step)?;
        }
        Ok(())
    }

    /// How the set follows from the one before, or after a gap from any that the unreadable line could have been.
    fn follow(&mut self, step: Step<'_>) -> Result<Option<Followed>, Limit> {
        if self.standing == Standing::AfterGap {
            for gap in self.moves.successors(&Path::starting_at(step.before))? {
                let earlier_bindings = [step.earlier_bindings, &gap.bindings].concat();
                let from_gap = Step { before: &gap.equations, earlier_bindings: &earlier_bindings, ..step };
                if let Some(followed) = from_gap.follow(&mut self.moves)?
                    && followed.slip.is_none()
                {
                    self.bindings = earlier_bindings;
                    return Ok(Some(followed));
                }
            }
        }
        step.follow(&mut self.moves)
    }

    fn take_followed(&mut self, span: Span, step: Step<'_>, Followed { path, slip, spoiled }: Followed) {
        self.has_shown_work |= path.bindings.is_empty() || !step.only_crosses_out();
        let mut uses = path.rules.len();
        if step.after.is_empty() && step.stated.is_none() && !path.bindings.is_empty() {
            let shown = if self.earned > 0 { 1 } else { spoiled };
            self.unproven = uses - shown;
            uses = shown;
        }
        uses -= spoiled;
        if path.rules[0] == Rule::Swap && !self.moves.algorithm.swaps() {
            // The course's own run has no such step, so there is no part for it.
            uses = 0;
        }
        if self.visited.contains(step.after) {
            self.padding = self.padding.saturating_sub(uses);
        } else {
            self.earn(uses);
        }
        self.equations = step.after.to_vec();
        self.bindings.extend(path.bindings);
        self.standing = Standing::OnTrack;
        match slip {
            None => self.add_step(Verdict::Correct),
            Some(slip) => {
                if matches!(slip, Slip::OtherBinding) {
                    self.drift += spoiled;
                }
                self.charge(span, slip);
                self.add_step(Verdict::Wrong);
            }
        }
    }

    fn take_strayed(&mut self, span: Span, step: Step<'_>) -> Result<(), Limit> {
        let strayed = step.stray(&mut self.moves)?;
        self.add_step(Verdict::Wrong);
        if self.standing == Standing::OnTrack {
            self.charge(span, strayed.slip);
        }
        if strayed.may_be_a_convention {
            self.doubt(
                "a line keeps a solved equation, drops a trivial one or turns one round, which the course may allow",
            );
        }
        // Legal steps before it are evidence too, so then one slip in a small set is followed.
        let drops_the_last = step.after.is_empty() && step.before.len() == 1;
        let is_a_small_slip =
            self.earned > 0 && self.standing != Standing::Lost && (strayed.differs_in_one_place || drops_the_last);
        if !strayed.resemblance.is_followed() && !is_a_small_slip {
            let has_some_evidence = strayed.resemblance == Resemblance::Doubtful || self.earned > 0;
            if has_some_evidence && self.standing != Standing::Lost && !step.after.is_empty() {
                self.doubt(
                    "after a slip it is not plain that the run is still of this problem, so it was not followed",
                );
            }
            self.standing = Standing::Lost;
            return Ok(());
        }
        self.has_dropped_the_work |= step.drops_the_work(self.earned == 0);
        let steps_left = self.steps_to_solve(step.before)?.saturating_sub(1 + self.padding);
        self.padding = self.steps_to_solve(step.after)?.saturating_sub(steps_left);
        self.equations = step.after.to_vec();
        self.invented = strayed.invented;
        self.has_slipped_into_failure = strayed.brings_a_failure;
        self.drift += if strayed.resemblance == Resemblance::OneSlip || is_a_small_slip { 1 } else { 2 };
        self.has_guessed_bindings |= step.stated.is_none();
        self.bindings.extend(strayed.bindings);
        self.standing = Standing::OnTrack;
        Ok(())
    }

    fn steps_to_solve(&mut self, equations: &[Equation]) -> Result<usize, Limit> {
        let strategy = self.moves.algorithm.strategy();
        Ok(unification::run(equations, strategy, &mut self.moves.budget)?.steps.len())
    }

    fn earn(&mut self, steps: usize) {
        let unpaid = steps.min(self.padding);
        self.padding -= unpaid;
        self.earn_in_full(steps - unpaid);
    }

    fn earn_in_full(&mut self, parts: usize) {
        self.earned += parts;
        self.has_earned_adrift |= parts > 0 && self.drift > 1;
    }

    fn charge(&mut self, span: Span, slip: Slip) {
        self.charged += 1;
        self.finding.slips.push((span, slip));
    }

    fn add_step(&mut self, verdict: Verdict) {
        self.parts.push((format!("step {}", self.parts.len() + 1), verdict));
    }

    fn doubt(&mut self, reason: &str) {
        if self.doubt.is_none() {
            self.doubt = Some(reason.to_owned());
        }
    }

    fn finish(mut self) -> Assessment {
        self.finding.has_steps = !self.parts.is_empty();
        if self.ending.is_none() {
            self.parts.push(("result".to_owned(), Verdict::Missing));
        }
        let total = self.solved.run.steps.len() + 1;
        if self.finding.slips.is_empty() && self.ending.is_some() {
            return Assessment::in_parts(total, total, self.parts, self.finding);
        }
        let mut earned = self.earned.min(total).saturating_sub(self.charged).min(total - 1);
        if earned > 0 && !self.has_shown_work {
            self.doubt("its legal lines only cross out equations, and it shows no binding that was worked out");
            earned = 0;
        }
        if earned > 0 && self.has_dropped_the_work {
            self.doubt("it drops an equation, and what is left needs little or no work");
        }
        if earned > 0 && self.has_earned_adrift {
            self.doubt("some of its marks come from following more than one small slip");
        }
        Assessment {
            doubt: self.doubt.map(Into::into),
            ..Assessment::in_parts(earned, total, self.parts, self.finding)
        }
    }
}

//! Works out what the pieces of a row are: which is the set, which the substitution, and where the next step begins.

use super::draft::{Draft, Operand};
use super::pieces::{Cutter, Piece};
use super::prose::Prose;
use super::{Claim, RunLine, SubmittedRun};
use crate::answer::Part;
use crate::base::limits::Budget;
use crate::base::{Name, Span};
use crate::language::Language;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::{Parse, SyntaxError};
use crate::textbook::unification::Rule;

/// Which of two groups is the set, where both could be either.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SetPosition {
    Last,
    First,
}

pub struct LineReader<'a> {
    cutter: Cutter<'a>,
    set_position: SetPosition,
    pub run: SubmittedRun,
    /// Whether [`SetPosition`] has decided anything.
    pub has_used_order: bool,
    /// Whether the row before was only words such as "the unifier is".
    is_result_announced: bool,
    /// Whether the last line is the result without braces, so that more of its bindings may follow, one to a row.
    is_result_open: bool,
    /// What the row before gave, if that was a rule and its binding with no set. The next set belongs to it.
    heading: Option<Heading>,
    pub lone_rules: Vec<LoneRule>,
}

/// A rule that has a row to itself.
pub struct LoneRule {
    pub rule: Rule,
    /// How many lines stand above it.
    pub position: usize,
}

struct Heading {
    rule: Rule,
    stated: Substitution,
}

impl<'a> LineReader<'a> {
    pub fn new(
        language: &'a Language,
        variables: &'a [Name],
        set_position: SetPosition,
        budget: &'a mut Budget,
    ) -> LineReader<'a> {
        LineReader {
            cutter: Cutter { language, variables, budget },
            set_position,
            run: SubmittedRun::default(),
            has_used_order: false,
            is_result_announced: false,
            is_result_open: false,
            heading: None,
            lone_rules: Vec::new(),
        }
    }

    /// Adds the lines of one row. `numbered` is the rule that the row's number names.
    pub fn read(&mut self, row: Part<'_>, numbered: Option<Rule>) {
        let mut draft = Draft { is_the_result: self.is_result_announced, ..Draft::default() };
        draft.rules.extend(numbered);
        self.is_result_announced = false;
        let lines_before = self.run.lines.len();
        if let Err(error) = self.read_steps(row, draft) {
            self.is_result_open = false;
            self.run.lines.truncate(lines_before);
            self.run.lines.push(RunLine { span: row.span(), rule: None, claim: Claim::Unreadable(error) });
        }
        if self.run.lines.len() == lines_before && !row.text.contains(['{', '[', '∅', '=']) {
            let prose = Prose::new(row.text);
            if let Some(rule) = numbered.or(prose.rules().first().copied())
                && !prose.has_unknown_words()
            {
                self.lone_rules.push(LoneRule { rule, position: lines_before });
            }
        }
    }

    fn read_steps<'r>(&mut self, row: Part<'r>, mut draft: Draft<'r>) -> Parse<()> {
        // What follows a failure only says why, and need not be readable.
        let opening = Prose::new(row.text.split(['{', '[', '∅']).next().unwrap_or(row.text));
        if opening.says_it_fails() || draft.rules.iter().any(|rule| rule.fails()) {
            draft.rules.extend(opening.rules());
            self.add_failure(row.span(), &draft.rules, &opening);
            self.run.may_hedge |= self.holds_a_unifier(row);
            return Ok(());
        }
        let pieces = self.cutter.cut(row)?;
        let last = pieces.len() - 1;
        let mut before = Prose::new("");
        for (index, piece) in pieces.into_iter().enumerate() {
            let part = match piece {
                Piece::Group(group) => {
                    draft.add_group(group, &before);
                    continue;
                }
                Piece::Prose(part) => part,
            };
            let prose = Prose::new(part.text);
            if prose.says_it_fails() {
                self.finish(draft)?;
                self.add_failure(part.span().to(Span::new(row.span().end, row.span().end)), &prose.rules(), &prose);
                let rest = row.narrowed(&row.text[part.span().start - row.span().start..]);
                self.run.may_hedge |= self.holds_a_unifier(rest);
                return Ok(());
            }
            if index < last && draft.is_ended_by(&prose) {
                let is_the_result = draft.is_the_result;
                draft.is_equated = prose.is_only(&["="]);
                self.finish(std::mem::replace(&mut draft, Draft { is_the_result, ..Draft::default() }))?;
            }
            draft.add_prose(part, &prose);
            self.run.has_unread_words |= prose.has_unknown_words();
            before = prose;
        }
        self.finish(draft)
    }

    /// Whether the text of a failure has bindings that are not just the equation that fails, or those made so far.
    fn holds_a_unifier(&mut self, text: Part<'_>) -> bool {
        let Ok(pieces) = self.cutter.cut(text) else {
            return text.text.contains(":=") || Prose::new(text.text).offers_a_result();
        };
        let mut before = Prose::new("");
        for piece in pieces {
            match piece {
                Piece::Prose(part) if part.text.contains(":=") => return true,
                Piece::Prose(part) => before = Prose::new(part.text),
                Piece::Group(group) => {
                    let is_carried = before.ends_in_name_of_substitution() || before.opens_a_call();
                    if before.offers_a_result() || (group.as_set.is_none() && !is_carried) {
                        return true;
                    }
                }
            }
        }
        false
    }

    fn add_failure(&mut self, span: Span, rules: &[Rule], prose: &Prose<'_>) {
        self.run.has_unread_words |= prose.only_suggests_a_rule();
        self.run.may_hedge |= prose.withholds_belief();
        let failing: Vec<Rule> = rules.iter().copied().filter(|rule| rule.fails()).collect();
        let rule = failing.first().copied().filter(|first| failing.iter().all(|other| other == first));
        self.run.lines.push(RunLine { span, rule, claim: Claim::Failure });
    }

    fn finish(&mut self, mut draft: Draft<'_>) -> Parse<()> {
        let heading = self.heading.take();
        // Beside a set in braces, an equation without them only says which one the rule was used on.
        if draft.groups.iter().any(|operand| operand.group.is_bracketed && operand.group.as_set.is_some()) {
            draft.groups.retain(|operand| operand.group.is_bracketed || operand.group.as_set.is_none());
        } else if let Some(unread) = draft.unread {
            let error =
                unread.narrowed(unread.text.trim()).error("this is neither a set of equations nor a substitution");
            return Err(error.help("put each in braces, as in `{X = τ}`"));
        }
        if draft.groups.is_empty() {
            self.is_result_announced = draft.is_the_result;
            return Ok(());
        }
        let span = draft.span.unwrap_or_default();
        let rule = draft.rules.first().copied();
        if draft.rules.iter().any(|other| Some(*other) != rule) {
            return Err(
                SyntaxError::new(span, "this line names two different rules").help("keep the one that you mean")
            );
        }
        if self.extends_result(&draft, span) {
            return Ok(());
        }
        let claim = self.claim(draft, span)?;
        self.add_line(RunLine { span, rule, claim }, heading);
        Ok(())
    }

    /// Adds a line. One that is only a set takes the place of the `heading` above it, which was unreadable by itself.
    fn add_line(&mut self, mut line: RunLine, heading: Option<Heading>) {
        if let Some(heading) = heading
            && let RunLine { rule: None, claim: Claim::Set { stated: stated @ None, as_unifier, .. }, .. } = &mut line
            && let Some(above) = self.run.lines.pop_if(|above| matches!(above.claim, Claim::Unreadable(_)))
        {
            *stated = Some(heading.stated);
            *as_unifier = None;
            line.rule = Some(heading.rule);
            line.span = above.span.to(line.span);
        }
        self.run.lines.push(line);
    }

    /// Reads a result that has a row for each binding. Says whether the draft was one of its rows.
    fn extends_result(&mut self, draft: &Draft<'_>, span: Span) -> bool {
        let was_open = std::mem::take(&mut self.is_result_open);
        let Some(bindings) = draft.bare_bindings() else { return false };
        if was_open
            && !draft.is_the_result
            && let Some(RunLine { span: so_far, claim: Claim::Substitution { substitution, .. }, .. }) =
                self.run.lines.last_mut()
            && bindings.bindings().iter().all(|(variable, _)| substitution.get(variable).is_none())
        {
            for (variable, ty) in bindings.bindings() {
                substitution.bind(variable.clone(), ty.clone());
            }
            *so_far = so_far.to(span);
            self.is_result_open = true;
            return true;
        }
        let is_nothing_left = matches!(
            self.run.lines.last(),
            Some(RunLine { claim: Claim::Set { equations, .. }, .. }) if equations.is_empty()
        );
        if !draft.is_the_result && !is_nothing_left {
            return false;
        }
        let claim = Claim::Substitution {
            substitution: bindings.clone(),
            is_called_the_result: draft.is_the_result,
            is_a_composition: false,
        };
        self.run.lines.push(RunLine { span, rule: None, claim });
        self.is_result_open = true;
        true
    }

    fn claim(&mut self, mut draft: Draft<'_>, span: Span) -> Parse<Claim> {
        let Some(position) = self.position_of_set(&draft, span)? else {
            let substitution = self.compose(&draft.groups, span)?;
            if let Some(rule) = draft.rules.first()
                && !draft.is_the_result
            {
                self.heading = Some(Heading { rule: *rule, stated: substitution });
                return Err(SyntaxError::new(span, "this step gives no set").help("add the set that results, or `{}`"));
            }
            self.run.may_hedge |= draft.has_rival_substitutions();
            let is_a_composition = draft.is_a_composition();
            return Ok(Claim::Substitution {
                substitution,
                is_called_the_result: draft.is_the_result,
                is_a_composition,
            });
        };
        let position = self.apply_pending(&mut draft, position)?;
        let set = draft.groups.remove(position).group;
        let equations = set.as_set.unwrap_or_default();
        if !draft.groups.is_empty() {
            return Ok(Claim::Set { equations, stated: Some(self.compose(&draft.groups, span)?), as_unifier: None });
        }
        let is_unlabelled = draft.rules.is_empty() && !draft.is_a_call;
        Ok(Claim::Set { equations, stated: None, as_unifier: if is_unlabelled { set.as_substitution } else { None } })
    }

    /// Works out `[X ↦ T]C`, and gives the set's position afterwards.
    fn apply_pending(&mut self, draft: &mut Draft<'_>, set: usize) -> Parse<usize> {
        let Some(pending) = draft.position_of_pending(set) else { return Ok(set) };
        let substitution = draft.groups[pending].group.as_substitution.clone().unwrap_or_default();
        for equation in draft.groups[set].group.as_set.iter_mut().flatten() {
            equation.left = substitution.apply_within(&equation.left, self.cutter.budget)?;
            equation.right = substitution.apply_within(&equation.right, self.cutter.budget)?;
        }
        // It stays as the step's binding only if the line states no other.
        if draft.groups.len() == 2 {
            return Ok(set);
        }
        draft.groups.remove(pending);
        Ok(set.min(pending))
    }

    /// Which group is the set, unless they are all substitutions.
    fn position_of_set(&mut self, draft: &Draft<'_>, span: Span) -> Parse<Option<usize>> {
        let groups = &draft.groups;
        let only_sets: Vec<usize> =
            (0..groups.len()).filter(|at| groups[*at].group.as_substitution.is_none()).collect();
        match only_sets[..] {
            [] => {}
            [only] => return Ok(Some(only)),
            _ => return Err(SyntaxError::new(span, "this line has two sets").help("give each step a line of its own")),
        }
        let mut possible: Vec<usize> = (0..groups.len()).filter(|at| groups[*at].group.as_set.is_some()).collect();
        if possible.iter().any(|at| groups[*at].is_an_argument) {
            // In `Unify(σ, C)` and in `unify(C) ∘ σ` the set is an argument.
            possible.retain(|at| groups[*at].is_an_argument);
        } else if draft.is_a_composition() || (draft.is_the_result && draft.rules.is_empty()) {
            return Ok(None);
        }
        if possible.iter().any(|at| !groups[*at].is_called_a_substitution) {
            possible.retain(|at| !groups[*at].is_called_a_substitution);
        }
        if possible.len() < 2 {
            return Ok(possible.first().copied());
        }
        self.has_used_order = true;
        Ok(match self.set_position {
            SetPosition::Last => possible.last().copied(),
            SetPosition::First => possible.first().copied(),
        })
    }

    /// `s₂ ∘ s₁` and `s₁ s₂` both mean `s₁` first.
    fn compose(&mut self, operands: &[Operand<'_>], span: Span) -> Parse<Substitution> {
        let mut composed: Option<Substitution> = None;
        for operand in operands {
            let Some(next) = &operand.group.as_substitution else {
                return Err(SyntaxError::new(span, "this line has two sets"));
            };
            composed = Some(match composed {
                None => next.clone(),
                Some(so_far) if operand.is_composed => next.then(&so_far, self.cutter.budget)?,
                Some(so_far) => so_far.then(next, self.cutter.budget)?,
            });
        }
        Ok(composed.unwrap_or_default())
    }
}

//! Works out what the pieces of a row are: which is the set, which the substitution, and where the next step begins.

use super::pieces::{Cutter, Group, Piece, has_relation};
use super::prose::Prose;
use super::{Claim, RunLine, SubmittedRun};
use crate::answer::Part;
use crate::base::limits::Budget;
use crate::base::{Name, Span};
use crate::language::Language;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::{Parse, SyntaxError};
use crate::textbook::unification::Rule;

const COMPOSITION: [&str; 4] = ["∘", "°", "◦", "o"];
const UNION: [&str; 2] = ["∪", "U"];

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
}

/// One step, while its pieces are being gathered.
#[derive(Default)]
struct Draft<'a> {
    span: Option<Span>,
    rules: Vec<Rule>,
    groups: Vec<Operand<'a>>,
    is_a_call: bool,
    is_inside_call: bool,
    is_the_result: bool,
    /// Prose that looks like an equation or a binding, and could not be read as one.
    unread: Option<Part<'a>>,
}

struct Operand<'a> {
    group: Group<'a>,
    /// Whether `∘` stands before it.
    is_composed: bool,
    is_an_argument: bool,
    /// Whether `S =` or the like does. Some call the set so too.
    is_called_a_substitution: bool,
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
        }
    }

    /// Adds the lines of one row. `numbered` is the rule that the row's number names.
    pub fn read(&mut self, row: Part<'_>, numbered: Option<Rule>) {
        let mut draft = Draft { is_the_result: self.is_result_announced, ..Draft::default() };
        draft.rules.extend(numbered);
        self.is_result_announced = false;
        let lines_before = self.run.lines.len();
        if let Err(error) = self.read_steps(row, draft) {
            self.run.lines.truncate(lines_before);
            self.run.lines.push(RunLine { span: row.span(), rule: None, claim: Claim::Unreadable(error) });
        }
    }

    fn read_steps<'r>(&mut self, row: Part<'r>, mut draft: Draft<'r>) -> Parse<()> {
        // What follows a failure only says why, and need not be readable.
        let opening = Prose::new(row.text.split(['{', '[', '∅']).next().unwrap_or(row.text));
        if opening.says_it_fails() || draft.rules.iter().any(|rule| rule.fails()) {
            draft.rules.extend(opening.rules());
            self.add_failure(row.span(), &draft.rules);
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
                self.add_failure(part.span().to(Span::new(row.span().end, row.span().end)), &prose.rules());
                return Ok(());
            }
            if index < last && draft.is_ended_by(&prose) {
                let is_the_result = draft.is_the_result;
                self.finish(std::mem::replace(&mut draft, Draft { is_the_result, ..Draft::default() }))?;
            }
            draft.add_prose(part, &prose);
            self.run.has_unread_words |= prose.has_unknown_words();
            before = prose;
        }
        self.finish(draft)
    }

    fn add_failure(&mut self, span: Span, rules: &[Rule]) {
        let failing: Vec<Rule> = rules.iter().copied().filter(|rule| rule.fails()).collect();
        let rule = failing.first().copied().filter(|first| failing.iter().all(|other| other == first));
        self.run.lines.push(RunLine { span, rule, claim: Claim::Failure });
    }

    fn finish(&mut self, mut draft: Draft<'_>) -> Parse<()> {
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
        let claim = self.claim(draft, span)?;
        self.run.lines.push(RunLine { span, rule, claim });
        Ok(())
    }

    fn claim(&mut self, mut draft: Draft<'_>, span: Span) -> Parse<Claim> {
        let Some(position) = self.position_of_set(&draft, span)? else {
            if !draft.rules.is_empty() && !draft.is_the_result {
                return Err(SyntaxError::new(span, "this step gives no set").help("add the set that results, or `{}`"));
            }
            let substitution = self.compose(&draft.groups, span)?;
            return Ok(Claim::Substitution { substitution, is_called_the_result: draft.is_the_result });
        };
        let set = draft.groups.remove(position).group;
        let equations = set.as_set.unwrap_or_default();
        if !draft.groups.is_empty() {
            return Ok(Claim::Set { equations, stated: Some(self.compose(&draft.groups, span)?), as_unifier: None });
        }
        let is_unlabelled = draft.rules.is_empty() && !draft.is_a_call;
        Ok(Claim::Set { equations, stated: None, as_unifier: if is_unlabelled { set.as_substitution } else { None } })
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
        let is_a_composition = groups.len() > 1 && groups[1..].iter().all(|operand| operand.is_composed);
        if possible.iter().any(|at| groups[*at].is_an_argument) {
            // In `Unify(σ, C)` and in `unify(C) ∘ σ` the set is an argument.
            possible.retain(|at| groups[*at].is_an_argument);
        } else if is_a_composition || (draft.is_the_result && draft.rules.is_empty()) {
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

impl<'a> Draft<'a> {
    fn reach_over(&mut self, part: Part<'_>) {
        let trimmed = part.narrowed(part.text.trim());
        if !trimmed.text.is_empty() {
            self.span = Some(self.span.map_or(trimmed.span(), |span| span.to(trimmed.span())));
        }
    }

    fn add_prose(&mut self, part: Part<'a>, prose: &Prose<'_>) {
        self.reach_over(part);
        self.rules.extend(prose.rules());
        if prose.opens_a_call() {
            self.is_a_call = true;
            self.is_inside_call = true;
        } else if part.text.contains(')') {
            self.is_inside_call = false;
        }
        if self.is_a_call {
            self.is_the_result = false;
        } else if self.groups.is_empty() && prose.announces_the_result() {
            // After the set, "mgu so far" would not be the result.
            self.is_the_result = true;
        }
        if has_relation(part.text) {
            self.unread = Some(part);
        }
    }

    fn add_group(&mut self, group: Group<'a>, before: &Prose<'_>) {
        self.reach_over(group.part);
        if before.is_only(&UNION)
            && let Some(last) = self.groups.last_mut()
            && last.group.absorb(&group)
        {
            return;
        }
        self.groups.push(Operand {
            is_an_argument: self.is_inside_call,
            group,
            is_composed: before.is_only(&COMPOSITION),
            is_called_a_substitution: before.ends_in_name_of_substitution(),
        });
    }

    /// Whether prose that has a group after it starts another step on the same row.
    fn is_ended_by(&self, prose: &Prose<'_>) -> bool {
        let bracketed = || self.groups.iter().filter(|operand| operand.group.is_bracketed);
        let has_a_set = bracketed().any(|operand| operand.group.as_set.is_some());
        if bracketed().next().is_none() {
            return false;
        }
        prose.is_only(&["="])
            || prose.opens_a_call()
            || (has_a_set && (prose.has_arrow() || prose.announces_the_result()))
    }
}

impl Group<'_> {
    /// Makes this group its union with the other, if they are both sets or both substitutions.
    fn absorb(&mut self, other: &Group<'_>) -> bool {
        let as_set = self.as_set.as_ref().zip(other.as_set.as_ref()).map(|(one, other)| [&one[..], other].concat());
        let mut as_substitution = None;
        if let (Some(one), Some(other)) = (&self.as_substitution, &other.as_substitution) {
            as_substitution = Some(one.bindings().iter().chain(other.bindings()).cloned().collect());
        }
        if as_set.is_none() && as_substitution.is_none() {
            return false;
        }
        self.as_set = as_set;
        self.as_substitution = as_substitution;
        true
    }
}

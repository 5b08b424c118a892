//! A tree as a student wrote it, once its notation has been read.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::base::{Name, Span};
use crate::syntax::terms::Term;
use crate::syntax::types::{Equation, Scheme};

/// Γ, in no order, with the last binding of each name.
pub type Assumptions = BTreeMap<Name, Scheme>;

/// Lines refer to one another by their indices. Numbered lines may share a premise, or even go round in a circle.
pub struct Drawing {
    pub lines: Vec<Line>,
    /// The lines that are the premise of none, in order.
    pub roots: Vec<usize>,
    /// Why it may have been misread, if it may.
    pub doubt: Option<&'static str>,
}

pub struct Line {
    /// Where its judgment stands in the answer.
    pub span: Span,
    /// The name of its rule, as it is written.
    pub rule: Option<String>,
    pub content: Content,
    pub has_turnstile: bool,
    pub premises: Vec<usize>,
}

pub enum Content {
    Judgment(Box<Judgment>),
    /// Some or all of it is left out with `…`.
    Elided,
    /// With the cause.
    Unreadable(String),
}

/// `Γ ⊢ M : σ`, or `Γ ⊢ M : T | C`.
pub struct Judgment {
    pub context: Rc<Assumptions>,
    /// With its forms expanded.
    pub term: Term,
    /// The same with its forms, if it has any.
    pub with_forms: Option<Term>,
    pub scheme: Scheme,
    pub constraints: Option<Vec<Equation>>,
}

impl Line {
    pub fn judgment(&self) -> Option<&Judgment> {
        if let Content::Judgment(judgment) = &self.content { Some(judgment) } else { None }
    }
}

impl Drawing {
    /// Makes each line that has constraints unreadable.
    pub fn refuse_constraints(&mut self) {
        for line in &mut self.lines {
            if line.judgment().is_some_and(|judgment| judgment.constraints.is_some()) {
                line.content = Content::Unreadable("it has constraints, and none are asked for".to_owned());
            }
        }
    }

    /// Whether something in the answer may say that the tree cannot be finished: a line that is no judgment, or a
    /// word beside the lines such as `XXX`.
    pub fn may_be_stuck(&self, answer: &str) -> bool {
        const MARKS: [&str; 14] =
            ["xx", "error", "stuck", "fail", "falla", "no ", "not ", "n't", "cannot", "impos", "?", "≠", "✗", "⊥"];
        let lower = answer.to_lowercase();
        let is_unread = |premise: &usize| self.lines[*premise].judgment().is_none();
        MARKS.iter().any(|mark| lower.contains(mark))
            || self.lines.iter().any(|line| line.premises.iter().any(is_unread))
    }

    /// Every line that the one at `index` rests on, each once.
    pub fn lines_above(&self, index: usize) -> Vec<&Line> {
        let mut seen = rustc_hash::FxHashSet::from_iter([index]);
        let mut above = Vec::new();
        let mut waiting = self.lines[index].premises.clone();
        while let Some(next) = waiting.pop() {
            if seen.insert(next) {
                above.push(&self.lines[next]);
                waiting.extend(&self.lines[next].premises);
            }
        }
        above
    }
}

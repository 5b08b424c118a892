//! Feedback on a unification run.

use super::Feedback;
use super::assessment::Finding;
use crate::base::Span;
use crate::base::text::count;
use crate::syntax::types::Equation;
use crate::textbook::unification::Rule;

/// Why a line is not legal.
pub enum Slip {
    OtherRule { named: Rule, used: Rule },
    DoesNotApply(Rule),
    DoesNotFollow { rule: Option<Rule>, example: Option<Vec<Equation>> },
    OtherBinding,
    NothingFails,
    Unfinished,
    OtherUnifier,
    AfterTheEnd,
}

pub struct RunFinding {
    pub slips: Vec<(Span, Slip)>,
    /// Whether a slip skipped so much that the later lines earned nothing.
    pub has_skipped: bool,
    pub has_result: bool,
}

impl Finding for RunFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        let Some((span, slip)) = self.slips.first() else {
            feedback.show_answer();
            return feedback
                .hint("Every step is legal, but the run has no result. End it with `mgu {…}` or with the failure.");
        };
        feedback.show_answer_with_hint_at(*span);
        let why = match slip {
            Slip::OtherRule { named, used } if used.fails() => format!("{} does not apply to this set", named.name()),
            Slip::OtherRule { named, used } => format!("the set follows by {}, not by {}", used.name(), named.name()),
            Slip::DoesNotApply(rule) => format!("{} does not apply to any equation of the set before it", rule.name()),
            Slip::DoesNotFollow { rule: Some(rule), .. } => format!("{} does not give this set", rule.name()),
            Slip::DoesNotFollow { rule: None, .. } => "no single rule gives this set from the one before it".to_owned(),
            Slip::OtherBinding => "the set follows, but not by the binding that you state".to_owned(),
            Slip::NothingFails => "no equation of the set before it fails as it stands".to_owned(),
            Slip::Unfinished => "there are still equations to solve before the unifier can be given".to_owned(),
            Slip::OtherUnifier => {
                "this is not what your bindings compose to; apply each later one to the earlier ones".to_owned()
            }
            Slip::AfterTheEnd => "the run had already ended".to_owned(),
        };
        feedback.hint(format!("The marked line is the first that is not legal: {why}."));
        if let Slip::DoesNotFollow { example: Some(example), .. } = slip {
            feedback.reveal(format!("One use of the rule gives {}.", feedback.language.notation.equations(example)));
        }
        if self.has_skipped {
            feedback.hint("A slip left less than half of the work, so the lines after it earn nothing.");
        } else if self.slips.len() > 1 {
            feedback.hint(format!(
                "The later lines were judged from where it led, and have {}.",
                count(self.slips.len() - 1, "more slip")
            ));
        }
    }
}

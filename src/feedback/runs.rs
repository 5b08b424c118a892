//! Feedback on a unification run.

use super::Feedback;
use super::assessment::Finding;
use crate::base::Span;
use crate::base::text::count;
use crate::syntax::SyntaxError;
use crate::syntax::types::Equation;
use crate::textbook::unification::Rule;

/// Why a line does not count.
pub enum Slip {
    OtherRule {
        named: Rule,
        used: Rule,
    },
    DoesNotApply(Rule),
    /// `example` is what the rule gives when it is used as the student seems to have meant it.
    DoesNotFollow {
        rule: Option<Rule>,
        example: Option<Vec<Equation>>,
    },
    OtherBinding,
    NothingFails,
    Unfinished,
    OtherUnifier,
    AfterTheEnd,
    Unreadable(SyntaxError),
}

#[derive(Default)]
pub struct RunFinding {
    pub slips: Vec<(Span, Slip)>,
    /// Whether a slip led so far from the problem that later lines earned nothing.
    pub was_lost: bool,
    pub has_steps: bool,
}

impl Finding for RunFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        let mut illegal = Vec::new();
        let mut unreadable = None;
        for (span, slip) in &self.slips {
            match slip {
                Slip::Unreadable(error) => unreadable = unreadable.or(Some(error)),
                _ => illegal.push((*span, slip)),
            }
        }
        // The line that cannot be read is the one to mend first, and is pointed out at every level.
        if let Some(error) = unreadable {
            error.word(feedback);
            if !illegal.is_empty() {
                feedback.hint(format!("The other lines have {}.", count(illegal.len(), "slip")));
            }
        } else if let Some((span, slip)) = illegal.first() {
            self.word_first_slip(*span, slip, feedback);
        } else {
            feedback.show_answer();
            feedback.hint(if self.has_steps {
                "Every step is legal, but the run has no result. End it with `mgu {…}` or with the failure."
            } else {
                "This only repeats the question. Apply a rule, and give the set that results."
            });
        }
    }
}

impl RunFinding {
    fn word_first_slip(&self, span: Span, slip: &Slip, feedback: &mut Feedback<'_>) {
        feedback.show_answer_with_hint_at(span);
        feedback.hint(format!("The marked line is the first that is not legal: {}.", slip.describe()));
        if let Slip::DoesNotFollow { example: Some(example), .. } = slip {
            feedback.reveal(format!("The rule gives {}.", feedback.language.notation.equations(example)));
        }
        if self.was_lost {
            feedback.hint("A slip left too little of this problem, so the steps that go on from it earn nothing.");
        } else if self.slips.len() > 1 {
            let others = count(self.slips.len() - 1, "more slip");
            feedback.hint(format!("The later lines were judged from where it led, and have {others}."));
        }
    }
}

impl Slip {
    fn describe(&self) -> String {
        match self {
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
            Slip::Unreadable(error) => error.cause.clone(),
        }
    }
}

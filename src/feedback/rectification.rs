//! Feedback on a rectified term.

use super::Feedback;
use super::assessment::Finding;
use crate::base::{Name, Span};

pub enum RectificationFinding {
    OtherTerm,
    /// A binder whose name is already in use, and its place if the answer writes the term out.
    Repeated {
        name: Name,
        binder: Option<Span>,
    },
}

impl Finding for RectificationFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        match self {
            RectificationFinding::OtherTerm => {
                feedback.show_answer();
                feedback.hint(
                    "This is another term. Rename a binder together with all of its uses, and leave all else as it is.",
                );
            }
            RectificationFinding::Repeated { name, binder: None } => {
                feedback.show_answer();
                feedback.hint(format!("The term is not rectified yet. Look at `{name}`."));
            }
            RectificationFinding::Repeated { name, binder: Some(binder) } => {
                feedback.show_answer_with_hint_at(*binder);
                feedback.hint(format!("`{name}` is bound here, but it is also free, or bound somewhere else."));
            }
        }
    }
}

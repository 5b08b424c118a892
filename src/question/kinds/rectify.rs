//! `ask = "rectify"`: the same term, with no bound name that repeats or equals a free one.

use crate::answer::spelling::unwrapped;
use crate::base::{Name, Span};
use crate::feedback::assessment::{Assessment, Finding};
use crate::feedback::{Feedback, FeedbackLevel};
use crate::language::Language;
use crate::question::given::GivenTerm;
use crate::question::judgments::read_term;
use crate::question::{QuestionKind, Rubric, Setup};
use crate::syntax::Parse;
use crate::syntax::terms::Term;
use crate::syntax::terms::equivalence::{correspondence, keeps_annotations};
use crate::textbook::buenos_aires::{rectify, unrectified};

pub static KIND: QuestionKind = QuestionKind {
    name: "rectify",
    keys: &["term", "variants"],
    task: "Rename bound variables so that no bound name repeats or equals a free one.",
    sample: "\\u. u (\\v. v w)",
    build: |setup: &Setup<'_>| Some(Box::new(Rectify(setup.posed_for_working(true)?))),
};

struct Rectify(GivenTerm);

/// A binder whose name is already in use.
struct Repeated(Name, Span);

/// Judges `answer` against `original`. The term comes back if it could be read.
pub fn assess(original: &Term, answer: &str, language: &Language) -> Parse<(Assessment, Term)> {
    let part = unwrapped(answer);
    let term = read_term(part, answer, language)?;
    let assessment = match unrectified(&term).first() {
        _ if !is_renamed(&term.expanded()?, &original.expanded()?) => Assessment::wrong(
            "This is another term. Rename a binder together with all of its uses, and leave all else as it is.",
        ),
        Some((name, span)) => {
            let offset = Span::locate(part, answer).start;
            Assessment::wrong(Repeated((*name).clone(), span.shifted(offset)))
        }
        None => Assessment::correct(),
    };
    Ok((assessment, term))
}

/// Whether the terms differ only in their bound names. Annotations that the original lacks do no harm.
fn is_renamed(term: &Term, original: &Term) -> bool {
    correspondence(term, original).is_some_and(|pairs| keeps_annotations(&pairs))
}

impl Rubric for Rectify {
    fn language(&self) -> &Language {
        &self.0.language
    }

    fn statement(&self) -> String {
        self.0.statement()
    }

    fn reference(&self) -> String {
        self.language().term_printer().term(&rectify(&self.0.term, self.language()))
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        Ok(assess(&self.0.term, answer, self.language())?.0)
    }
}

impl Finding for Repeated {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.yours(&[self.1][..usize::from(feedback.level > FeedbackLevel::Verdict)]);
        feedback.hint(format!("`{}` is bound here, but it is also free, or bound somewhere else.", self.0));
    }
}

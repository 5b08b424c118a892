//! `ask = "rectify"`: the same term, with no bound name that repeats or equals a free one.

use super::judgement::{Finding, Judgement};
use super::posed::Posed;
use super::spelling::unwrapped;
use super::turnstile::read_term;
use super::wording::{Feedback, Level};
use super::{Asks, Kind, Setup};
use crate::base::{Name, Span};
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::terms::Term;
use crate::syntax::terms::equivalence::{correspondence, keeps_annotations};
use crate::textbook::buenos_aires::{rectify, unrectified};

pub static KIND: Kind = Kind {
    name: "rectify",
    keys: &["term", "variants"],
    task: "Rename bound variables so that no bound name repeats or equals a free one.",
    sample: "\\u. u (\\v. v w)",
    build: |setup: &Setup<'_>| Some(Box::new(Rectify(setup.posed_for_working(true)?))),
};

struct Rectify(Posed);

/// A binder whose name is already in use.
struct Repeated(Name, Span);

/// Judges `answer` against `original`. The term comes back if it could be read.
pub fn judge(original: &Term, answer: &str, language: &Language) -> Parse<(Judgement, Term)> {
    let part = unwrapped(answer);
    let term = read_term(part, answer, language)?;
    let judgement = match unrectified(&term).first() {
        _ if !is_renamed(&term.expanded()?, &original.expanded()?) => Judgement::wrong(
            "This is another term. Rename a binder together with all of its uses, and leave all else as it is.",
        ),
        Some((name, span)) => {
            let offset = Span::locate(part, answer).start;
            Judgement::wrong(Repeated((*name).clone(), span.shifted(offset)))
        }
        None => Judgement::correct(),
    };
    Ok((judgement, term))
}

/// Whether the terms differ only in their bound names. Annotations that the original lacks do no harm.
fn is_renamed(term: &Term, original: &Term) -> bool {
    correspondence(term, original).is_some_and(|pairs| keeps_annotations(&pairs))
}

impl Asks for Rectify {
    fn language(&self) -> &Language {
        &self.0.language
    }

    fn statement(&self) -> String {
        self.0.statement()
    }

    fn reference(&self) -> String {
        self.language().term_printer().term(&rectify(&self.0.term, self.language()))
    }

    fn judge(&self, answer: &str) -> Parse<Judgement> {
        Ok(judge(&self.0.term, answer, self.language())?.0)
    }
}

impl Finding for Repeated {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.yours(&[self.1][..usize::from(feedback.level > Level::Verdict)]);
        feedback.hint(format!("`{}` is bound here, but it is also free, or bound somewhere else.", self.0));
    }
}

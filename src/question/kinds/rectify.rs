//! `ask = "rectify"`: the same term, with no bound name that repeats or equals a free one.

use super::QuestionKind;
use crate::answer::Part;
use crate::feedback::assessment::Assessment;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::question::checks::rectification;
use crate::question::{Rubric, Setup};
use crate::syntax::Parse;
use crate::textbook::buenos_aires::rectify;

pub static KIND: QuestionKind = QuestionKind {
    name: "rectify",
    keys: &["term", "variants"],
    task: "Rename bound variables so that no bound name repeats or equals a free one.",
    sample: "\\u. u (\\v. v w)",
    build,
};

struct Rectify {
    given: GivenTerm,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    Some(Box::new(Rectify { given: setup.open_term()? }))
}

impl Rubric for Rectify {
    fn language(&self) -> &Language {
        &self.given.language
    }

    fn statement(&self) -> String {
        self.given.statement()
    }

    fn reference(&self) -> String {
        self.language().term_printer().term(&rectify(&self.given.term, self.language()))
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let part = Part::whole(answer).unwrapped();
        rectification::assess(&part.read_term(self.language())?, part.span().start, &self.given.term)
    }
}

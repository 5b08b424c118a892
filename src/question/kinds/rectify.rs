//! `ask = "rectify"`: the same term, with no bound name that repeats or equals a free one.

use std::sync::Arc;

use super::QuestionKind;
use crate::answer::Part;
use crate::answer::terms::read_rectified;
use crate::base::Name;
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
    free_names: Vec<Name>,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let given = setup.open_term()?;
    let free_names = given.term.free_names().iter().map(|free| free.name.clone()).collect();
    Some(Box::new(Rectify { given, free_names }))
}

impl Rubric for Rectify {
    fn language(&self) -> &Arc<Language> {
        &self.given.language
    }

    fn statement(&self) -> String {
        self.given.statement()
    }

    fn reference(&self) -> String {
        self.language().term_printer().term(&rectify(&self.given.term, self.language()))
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let submitted = read_rectified(Part::whole(answer).unwrapped(), &self.given)?;
        rectification::assess(&submitted, &self.given)
    }

    fn variables(&self) -> &[Name] {
        &self.free_names
    }
}

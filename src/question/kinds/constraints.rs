//! `ask = "constraints"`: the type and the equations that the course's rules generate, `τ | {σ = τ, …}`.

use std::sync::Arc;

use super::QuestionKind;
use crate::answer::Part;
use crate::answer::constraints::ConstrainedType;
use crate::base::Name;
use crate::feedback::assessment::Assessment;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::question::checks::constraints::ReferenceConstraints;
use crate::question::{Rubric, Setup, Subject};
use crate::syntax::Parse;

pub static KIND: QuestionKind = QuestionKind {
    name: "constraints",
    keys: &["term", "variants", "context"],
    task: "Give the type and the constraints that the rules generate. Do not solve them.",
    sample: "X1 -> X3 | {X1 = X2 -> X3, X2 = X1}",
    build,
};

struct Constraints {
    given: GivenTerm,
    reference: ReferenceConstraints,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let given = setup.open_term()?;
    given.require_closed(setup.diagnostics())?;
    let reference = ReferenceConstraints::for_exercise(&given, &given.term, &given.context, setup)?;
    Some(Box::new(Constraints { given, reference }))
}

impl Rubric for Constraints {
    fn language(&self) -> &Arc<Language> {
        &self.given.language
    }

    fn statement(&self) -> String {
        self.given.statement()
    }

    fn reference(&self) -> String {
        self.reference.constrained.show(self.language())
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let submitted = ConstrainedType::read(Part::whole(answer).unwrapped(), self.language())?;
        Ok(self.reference.assess(&submitted, self.language())?)
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Term(&self.given)
    }

    fn variables(&self) -> &[Name] {
        &self.reference.fixed
    }
}

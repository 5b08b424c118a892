//! `ask = "unify"`: a most general unifier of some equations, or that there is none.

use std::sync::Arc;

use super::QuestionKind;
use crate::answer::Part;
use crate::answer::substitutions::{UnifierAnswer, read_unifier};
use crate::base::Name;
use crate::compare::misconceptions::Diagnosis;
use crate::feedback::assessment::Assessment;
use crate::language::Language;
use crate::question::checks::unifier::{SolvedEquations, assess_reason};
use crate::question::{Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::types::substitution::Substitution;

pub static KIND: QuestionKind = QuestionKind {
    name: "unify",
    keys: &["equations", "reason"],
    task: "Give a most general unifier, or write `no unifier`.",
    sample: "{X1 := X3 -> X3, X2 := X3}",
    build,
};

struct Unify {
    language: Arc<Language>,
    solved: SolvedEquations,
    checks_reason: bool,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let solved = setup.within_limits("equations", SolvedEquations::new(setup.equations()?, setup.language))?;
    Some(Box::new(Unify { language: setup.language.clone(), solved, checks_reason: setup.flag("reason", false) }))
}

impl Rubric for Unify {
    fn language(&self) -> &Arc<Language> {
        &self.language
    }

    fn statement(&self) -> String {
        self.language.notation.equations(&self.solved.equations)
    }

    fn reference(&self) -> String {
        self.solved.show_unifier(&self.language)
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let submitted = read_unifier(Part::whole(answer).unwrapped(), &self.language)?;
        if let UnifierAnswer::NoUnifier(no_solution) = submitted
            && self.solved.run.unifier.is_none()
            && self.checks_reason
        {
            return Ok(assess_reason(no_solution, Some(&self.solved.equations)));
        }
        Ok(self.solved.assess(&submitted, &self.language)?)
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Equations(&self.solved.equations)
    }

    fn variables(&self) -> &[Name] {
        &self.solved.variables
    }

    fn exposes(&self) -> Vec<Diagnosis> {
        let mut diagnoses = Vec::new();
        let Some(unifier) = &self.solved.run.unifier else { return diagnoses };
        if unifier.bindings().len() > 1 {
            diagnoses.push(Diagnosis::LostBinding);
        }
        let only_collected: Substitution = self.solved.run.bindings().into_iter().collect();
        if only_collected != *unifier {
            diagnoses.push(Diagnosis::NotComposed);
        }
        diagnoses
    }
}

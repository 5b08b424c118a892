//! `ask = "judgment"`: the most general `Γ ⊢ M : τ` for a term that may have free names.

use std::sync::{Arc, OnceLock};

use crate::answer::no_solution::NoSolution;
use crate::answer::spelling::unwrapped;
use crate::base::Name;
use crate::compare::Comparer;
use crate::compare::misconceptions::Diagnosis;
use crate::compare::misconceptions::{Case, Predictions};
use crate::feedback::assessment::{Assessment, Verdict};
use crate::infer::error::TypeError;
use crate::language::Language;
use crate::question::given::GivenTerm;
use crate::question::judgments::{Flaw, Judgment, Stated};
use crate::question::{QuestionKind, Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::types::{Equation, Scheme};

pub static KIND: QuestionKind = QuestionKind {
    name: "judgment",
    keys: &["term", "variants", "context", "annotated", "reason"],
    task: "Give the most general typing judgment, or write `untypable`.",
    sample: "g : X1 -> X2 |- \\z : X1. g z : X1 -> X2",
    build,
};

struct Question {
    given: GivenTerm,
    reference: Result<Judgment, Box<TypeError>>,
    is_annotated: bool,
    reasons: Option<Vec<Equation>>,
    predictions: OnceLock<Predictions>,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let given = setup.posed_for_working(true)?;
    let reference = given.infer(true, setup.table.diagnostics)?.map(|inferred| Judgment::principal(&given, inferred));
    let (is_annotated, reasons) = (setup.flag("annotated", false), given.equations_for_reasons(setup));
    Some(Box::new(Arc::new(Question { given, reference, is_annotated, reasons, predictions: OnceLock::new() })))
}

impl Question {
    fn predictions(&self) -> &Predictions {
        self.predictions.get_or_init(|| {
            let reference = self.reference.as_ref().ok().map(|judgment| Scheme::from(judgment.ty.clone()));
            Predictions::new(&Case {
                problem: self.given.problem(),
                reference: reference.as_ref(),
                comparer: Comparer::new(&self.given.language),
            })
        })
    }
}

impl Rubric for Arc<Question> {
    fn language(&self) -> &Language {
        &self.given.language
    }

    fn statement(&self) -> String {
        self.given.statement()
    }

    fn reference(&self) -> String {
        self.reference.as_ref().map_or_else(|_| "untypable".to_owned(), |judgment| judgment.show(self.language()))
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let (language, part) = (self.language(), unwrapped(answer));
        let comparer = Comparer::new(language);
        let (mut assessment, ty) = match (NoSolution::read(part, answer, language)?, &self.reference) {
            (Some(no_solution), Err(_)) => return Ok(no_solution.uphold(self.reasons.as_deref())),
            (Some(_), Ok(_)) => (
                Assessment::wrong("Give each name a type variable, and solve the equations again.")
                    .written_as("untypable"),
                None,
            ),
            (None, reference) => {
                let stated = Stated::read(part, answer, true, language)?;
                let bound = self.given.term.bound_names();
                let is_only_bound = |name: &Name| {
                    bound.iter().any(|(own, _)| *own == name)
                        && !self.given.term.free_names().iter().any(|free| free.name == name)
                };
                let assessment = match reference {
                    Ok(reference) => reference.assess(&stated, self.is_annotated, language)?,
                    Err(error) => {
                        let assessment = Assessment::wrong(Flaw::NoType(error.clone(), self.given.text.value.clone()));
                        let assessment = Assessment { canonical: stated.canonical(&comparer), ..assessment };
                        if stated.context.iter().any(|(name, _)| is_only_bound(name)) {
                            assessment.diagnosed(Diagnosis::BoundVariableInContext)
                        } else {
                            assessment
                        }
                    }
                };
                (assessment, stated.ty.map(Scheme::from))
            }
        };
        // Where τ is right and the error lies elsewhere, no misconception about τ can be the cause.
        let type_is_right = matches!((&ty, &self.reference), (Some(ty), Ok(reference)) if comparer.same(ty, &reference.ty.clone().into()));
        if assessment.verdict != Verdict::Correct && assessment.diagnosis.is_none() && !type_is_right {
            assessment.diagnosis = self.predictions().diagnose(ty.as_ref(), &comparer);
        }
        Ok(assessment)
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Term(&self.given)
    }

    fn conditions(&self) -> Vec<String> {
        self.is_annotated.then(|| "Write out the term with a type on every λ.".to_owned()).into_iter().collect()
    }

    fn variables(&self) -> Option<&[Name]> {
        Some(&[])
    }

    fn exposes(&self) -> Vec<Diagnosis> {
        let binds = !self.given.term.bound_names().is_empty();
        self.predictions().diagnoses().into_iter().chain(binds.then_some(Diagnosis::BoundVariableInContext)).collect()
    }
}

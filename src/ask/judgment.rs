//! `ask = "judgment"`: the most general `Γ ⊢ M : τ` for a term that may have free names.

use std::sync::{Arc, OnceLock};

use super::judgement::{Judgement, Verdict};
use super::posed::Posed;
use super::refusal::Refusal;
use super::spelling::unwrapped;
use super::turnstile::{Flaw, Judgment, Stated};
use super::{Asks, Kind, Setup, Subject};
use crate::base::Name;
use crate::compare::Comparer;
use crate::compare::misconceptions::{Case, Predictions};
use crate::infer::error::TypeError;
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::types::{Equation, Scheme};

pub static KIND: Kind = Kind {
    name: "judgment",
    keys: &["term", "variants", "context", "annotated", "reason"],
    task: "Give the most general typing judgment, or write `untypable`.",
    sample: "g : X1 -> X2 |- \\z : X1. g z : X1 -> X2",
    build,
};

struct Question {
    posed: Posed,
    reference: Result<Judgment, Box<TypeError>>,
    is_annotated: bool,
    reasons: Option<Vec<Equation>>,
    predictions: OnceLock<Predictions>,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Asks>> {
    let posed = setup.posed_for_working(true)?;
    let reference = posed.infer(true, setup.table.faults)?.map(|inferred| Judgment::principal(&posed, inferred));
    let (is_annotated, reasons) = (setup.flag("annotated", false), posed.equations_for_reasons(setup));
    Some(Box::new(Arc::new(Question { posed, reference, is_annotated, reasons, predictions: OnceLock::new() })))
}

impl Question {
    fn predictions(&self) -> &Predictions {
        self.predictions.get_or_init(|| {
            let reference = self.reference.as_ref().ok().map(|judgment| Scheme::from(judgment.ty.clone()));
            Predictions::new(&Case {
                problem: self.posed.problem(),
                reference: reference.as_ref(),
                comparer: Comparer::new(&self.posed.language),
            })
        })
    }
}

impl Asks for Arc<Question> {
    fn language(&self) -> &Language {
        &self.posed.language
    }

    fn statement(&self) -> String {
        self.posed.statement()
    }

    fn reference(&self) -> String {
        self.reference.as_ref().map_or_else(|_| "untypable".to_owned(), |judgment| judgment.show(self.language()))
    }

    fn judge(&self, answer: &str) -> Parse<Judgement> {
        let (language, part) = (self.language(), unwrapped(answer));
        let comparer = Comparer::new(language);
        let (mut judgement, ty) = match (Refusal::read(part, answer, language)?, &self.reference) {
            (Some(refusal), Err(_)) => return Ok(refusal.uphold(self.reasons.as_deref())),
            (Some(_), Ok(_)) => (
                Judgement::wrong("Give each name a type variable, and solve the equations again.")
                    .written_as("untypable"),
                None,
            ),
            (None, reference) => {
                let stated = Stated::read(part, answer, true, language)?;
                let bound = self.posed.term.bound_names();
                let is_only_bound = |name: &Name| {
                    bound.iter().any(|(own, _)| *own == name)
                        && !self.posed.term.free_names().iter().any(|free| free.name == name)
                };
                let judgement = match reference {
                    Ok(reference) => reference.judge(&stated, self.is_annotated, language)?,
                    Err(error) => {
                        let judgement = Judgement::wrong(Flaw::NoType(error.clone(), self.posed.text.value.clone()));
                        let judgement = Judgement { canonical: stated.canonical(&comparer), ..judgement };
                        if stated.context.iter().any(|(name, _)| is_only_bound(name)) {
                            judgement.diagnosed("bound-variable-in-context")
                        } else {
                            judgement
                        }
                    }
                };
                (judgement, stated.ty.map(Scheme::from))
            }
        };
        // Where τ is right and the fault lies elsewhere, no misconception about τ can be the cause.
        let type_is_right = matches!((&ty, &self.reference), (Some(ty), Ok(reference)) if comparer.same(ty, &reference.ty.clone().into()));
        if judgement.verdict != Verdict::Correct && judgement.diagnosis.is_none() && !type_is_right {
            judgement.diagnosis = self.predictions().diagnose(ty.as_ref(), &comparer);
        }
        Ok(judgement)
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Term(&self.posed)
    }

    fn conditions(&self) -> Vec<String> {
        self.is_annotated.then(|| "Write out the term with a type on every λ.".to_owned()).into_iter().collect()
    }

    fn variables(&self) -> Option<&[Name]> {
        Some(&[])
    }

    fn exposes(&self) -> Vec<&'static str> {
        let binds = !self.posed.term.bound_names().is_empty();
        self.predictions().codes().into_iter().chain(binds.then_some("bound-variable-in-context")).collect()
    }
}

//! `ask = "judgment"`: the most general `Γ ⊢ M : τ` for a term that may have free names.

use std::sync::{Arc, OnceLock};

use super::QuestionKind;
use crate::answer::Part;
use crate::answer::judgments::SubmittedJudgment;
use crate::answer::no_solution::{NoSolution, Reason};
use crate::base::Name;
use crate::compare::misconceptions::{Case, Diagnosis, Predictions};
use crate::compare::{Comparer, Relation};
use crate::feedback::assessment::{Assessment, Share};
use crate::feedback::judgments::JudgmentFinding;
use crate::infer::error::TypeError;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::question::checks::judgment::{Annotating, JudgmentCheck, binds};
use crate::question::checks::unifier::{assess_reason, with_doubt_of};
use crate::question::{Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::types::{Equation, Scheme};
use crate::textbook::judgment::Judgment;

pub static KIND: QuestionKind = QuestionKind {
    name: "judgment",
    keys: &["term", "variants", "context", "annotated", "reason"],
    task: "Give the most general typing judgment, or write `untypable`.",
    sample: "g : X1 -> X2 |- \\z : X1. g z : X1 -> X2",
    build,
};

struct MostGeneralJudgment {
    given: GivenTerm,
    reference: Result<Judgment, Box<TypeError>>,
    annotating: Annotating,
    /// The equations that a student's reason is checked against, if it counts.
    reasons: Option<Vec<Equation>>,
    /// Worked out when the first wrong answer comes.
    predictions: OnceLock<Predictions>,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let given = setup.open_term()?;
    let reference = given.infer(true, setup.diagnostics())?.map(|inferred| Judgment::principal(&given, inferred));
    let annotating = if setup.flag("annotated", false) { Annotating::Required } else { Annotating::Optional };
    let reasons = setup.equations_for_reasons(&given);
    Some(Box::new(MostGeneralJudgment { given, reference, annotating, reasons, predictions: OnceLock::new() }))
}

impl MostGeneralJudgment {
    fn reference_type(&self) -> Option<Scheme> {
        let judgment = self.reference.as_ref().ok()?;
        Some(judgment.ty.clone().into())
    }

    fn predictions(&self) -> &Predictions {
        self.predictions.get_or_init(|| {
            Predictions::new(&Case {
                problem: self.given.problem(),
                reference: self.reference_type().as_ref(),
                comparer: Comparer::new(self.language()),
            })
        })
    }

    fn assess_judgment(&self, submitted: &SubmittedJudgment) -> Parse<Assessment> {
        let language = self.language();
        let mut assessment = match &self.reference {
            Ok(reference) => JudgmentCheck { reference, annotating: self.annotating, language }.assess(submitted)?,
            Err(error) => self.assess_for_untypable_term(submitted, error),
        };
        let comparer = Comparer::new(language);
        let ty = Scheme::from(submitted.ty.clone());
        // Where τ is right and the error lies elsewhere, no misconception about τ can be the cause.
        let type_is_right = self.reference_type().is_some_and(|reference| comparer.same(&ty, &reference));
        if !assessment.is_correct() && assessment.diagnosis.is_none() && !type_is_right {
            assessment = assessment.with_diagnosis_of(&ty, self.predictions(), &comparer);
        }
        assessment.is_a_stock_answer = submitted.ty.arguments.is_empty() && submitted.context.names().next().is_none();
        if let Ok(reference) = &self.reference
            && assessment.diagnosis.is_some_and(Diagnosis::is_only_about_the_arguments)
        {
            if submitted.has_only_fresh_variables() {
                assessment.diagnosis = None;
            } else if !self.has_the_context_of(reference, submitted) {
                return Ok(assessment.without_credit());
            } else if assessment.diagnosis == Some(Diagnosis::ResultOnly)
                && self.shows_work_in_context(reference, submitted)
            {
                assessment.share = Share::Credit;
            }
        }
        if submitted.has_only_variables() && !assessment.is_correct() {
            return Ok(assessment.without_credit());
        }
        Ok(assessment)
    }

    /// Whether the types that both contexts give are the same, up to one renaming.
    fn has_the_context_of(&self, reference: &Judgment, submitted: &SubmittedJudgment) -> bool {
        let mut submitted_row = Vec::new();
        let mut reference_row = Vec::new();
        for (name, scheme) in submitted.context.iter() {
            if let Some(expected) = reference.context.lookup(name) {
                submitted_row.push(scheme.body.clone());
                reference_row.push(expected.body.clone());
            }
        }
        matches!(Comparer::new(self.language()).relate_all(submitted_row, reference_row), Relation::Same)
    }

    /// Whether Γ is whole, right and more than variables, and τ is a result of the reference under the same renaming.
    fn shows_work_in_context(&self, reference: &Judgment, submitted: &SubmittedJudgment) -> bool {
        let mut result = &reference.ty;
        for _ in submitted.ty.uncurried().0.len()..reference.ty.uncurried().0.len() {
            result = result.arguments.last().unwrap_or(result);
        }
        let mut submitted_row = vec![submitted.ty.clone()];
        let mut reference_row = vec![result.clone()];
        for (name, expected) in reference.context.iter() {
            let Some(scheme) = submitted.context.lookup(name) else { return false };
            submitted_row.push(scheme.body.clone());
            reference_row.push(expected.body.clone());
        }
        submitted.context.len() == reference.context.len()
            && submitted.context.types().any(|ty| ty.as_variable().is_none())
            && matches!(Comparer::new(self.language()).relate_all(submitted_row, reference_row), Relation::Same)
    }

    fn assess_for_untypable_term(&self, submitted: &SubmittedJudgment, error: &TypeError) -> Assessment {
        let finding =
            JudgmentFinding::HasNoType { error: Box::new(error.clone()), term: self.given.text.value.clone() };
        let assessment = Assessment::wrong(finding).written_as(submitted.canonical(self.language()));
        let free = self.given.term.free_names();
        for name in submitted.context.names() {
            if binds(&self.given.term, name) && !free.iter().any(|used| used.name == name) {
                // It is not the only mistake, since the term has no type.
                return assessment.diagnosed(Diagnosis::BoundVariableInContext).without_credit();
            }
        }
        assessment
    }
}

impl Rubric for MostGeneralJudgment {
    fn language(&self) -> &Arc<Language> {
        &self.given.language
    }

    fn statement(&self) -> String {
        self.given.statement()
    }

    fn reference(&self) -> String {
        match &self.reference {
            Ok(judgment) => judgment.show(self.language()),
            Err(_) => "untypable".to_owned(),
        }
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let part = Part::whole(answer).unwrapped();
        let Some(no_solution) = NoSolution::read(part, self.language())? else {
            return self.assess_judgment(&SubmittedJudgment::read(part, &self.given.term, self.language())?);
        };
        if self.reference.is_err() {
            return Ok(assess_reason(no_solution, self.reasons.as_deref()));
        }
        let mut assessment = Assessment::wrong(JudgmentFinding::HasAType);
        assessment.diagnosis = self.predictions().diagnose(None, &Comparer::new(self.language()));
        assessment.is_a_stock_answer = no_solution.reason == Reason::Unstated;
        Ok(with_doubt_of(no_solution, assessment.written_as("untypable")))
    }

    fn term_names(&self) -> Vec<Name> {
        self.given.names()
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Term(&self.given)
    }

    fn conditions(&self) -> Vec<String> {
        match self.annotating {
            Annotating::Required => vec!["Write out the term with a type on every λ.".to_owned()],
            Annotating::Optional => Vec::new(),
        }
    }

    fn exposes(&self) -> Vec<Diagnosis> {
        let mut diagnoses = self.predictions().diagnoses();
        if !self.given.term.bound_names().is_empty() {
            diagnoses.push(Diagnosis::BoundVariableInContext);
        }
        diagnoses
    }
}

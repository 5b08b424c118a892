//! `ask = "type"`: the principal type of a term, or that it has none.

use std::sync::{Arc, OnceLock};

use super::QuestionKind;
use crate::answer::Part;
use crate::answer::cache_key::CacheKey;
use crate::answer::no_solution::Reason;
use crate::answer::types::{TypeAnswer, after_working, may_hold_prose};
use crate::base::Name;
use crate::compare::Relation;
use crate::compare::misconceptions::{Case, Diagnosis, Predictions};
use crate::feedback::assessment::Assessment;
use crate::feedback::principal_type::{NotPrincipal, TypedTerm};
use crate::language::Language;
use crate::question::checks::unifier::{assess_reason, with_doubt_of};
use crate::question::{AnswerForm, Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::types::{Equation, Scheme};

pub static KIND: QuestionKind = QuestionKind {
    name: "type",
    keys: &["term", "variants", "context", "reason"],
    task: "Give the principal type, or write `untypable`.",
    sample: "(a -> b) -> a -> b",
    build,
};

struct PrincipalType {
    typed: Arc<TypedTerm>,
    /// The equations that a student's reason is checked against, if it counts.
    reasons: Option<Vec<Equation>>,
    /// Worked out when the first wrong answer comes.
    predictions: OnceLock<Predictions>,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let given = setup.term_in_context()?;
    given.require_closed_by_default(setup.diagnostics())?;
    let reference = given.infer(false, setup.diagnostics())?.map(|inferred| inferred.scheme);
    let reasons = setup.equations_for_reasons(&given);
    let typed = Arc::new(TypedTerm { rigid: given.variables(), given, reference });
    Some(Box::new(PrincipalType { typed, reasons, predictions: OnceLock::new() }))
}

impl PrincipalType {
    fn predictions(&self) -> &Predictions {
        self.predictions.get_or_init(|| {
            Predictions::new(&Case {
                problem: self.typed.given.problem(),
                reference: self.typed.reference.as_ref().ok(),
                comparer: self.typed.comparer(),
            })
        })
    }

    fn ends_with_the_right_type(&self, answer: &str) -> bool {
        let Some(ending) = after_working(Part::whole(answer).unwrapped().text) else { return false };
        match (self.typed.read_answer(ending), &self.typed.reference) {
            (Ok(TypeAnswer::Type(ty)), Ok(reference)) => self.typed.comparer().same(&ty, reference),
            _ => false,
        }
    }

    fn assess_type(&self, submitted: &Scheme) -> Assessment {
        let comparer = self.typed.comparer();
        let relation = match &self.typed.reference {
            Ok(reference) => comparer.relate(submitted, reference),
            Err(_) => Relation::Unrelated,
        };
        if let Relation::Same = relation {
            return Assessment::correct().written_as(self.reference());
        }
        let mut assessment = Assessment::related(&relation, &submitted.body, NotPrincipal(self.typed.clone()));
        if may_hold_prose(submitted) {
            assessment = assessment.doubted("words in it were read as type variables, and may be a remark");
        }
        assessment = assessment.with_diagnosis_of(submitted, self.predictions(), &comparer);
        assessment.is_a_stock_answer = submitted.body.arguments.is_empty();
        assessment.written_as(self.language().notation.scheme(&comparer.canonical(submitted)))
    }
}

impl Rubric for PrincipalType {
    fn language(&self) -> &Arc<Language> {
        &self.typed.given.language
    }

    fn answer_form(&self) -> AnswerForm {
        AnswerForm::Type
    }

    fn statement(&self) -> String {
        self.typed.given.statement()
    }

    fn reference(&self) -> String {
        match &self.typed.reference {
            Ok(scheme) => self.language().notation.scheme(scheme),
            Err(_) => "untypable".to_owned(),
        }
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let no_solution = match self.typed.read_answer(answer)? {
            TypeAnswer::Type(submitted) => {
                let assessment = self.assess_type(&submitted);
                if !assessment.is_correct() && self.ends_with_the_right_type(answer) {
                    return Ok(
                        assessment.doubted("it ends with the right type, and what stands before that may be working")
                    );
                }
                return Ok(assessment);
            }
            TypeAnswer::Untypable(no_solution) => no_solution,
        };
        if self.typed.reference.is_err() {
            return Ok(assess_reason(no_solution, self.reasons.as_deref()));
        }
        let mut assessment = Assessment::wrong(NotPrincipal(self.typed.clone()));
        assessment.diagnosis = self.predictions().diagnose(None, &self.typed.comparer());
        assessment.is_a_stock_answer = no_solution.reason == Reason::Unstated;
        Ok(with_doubt_of(no_solution, assessment.written_as("untypable")))
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Term(&self.typed.given)
    }

    fn variables(&self) -> &[Name] {
        &self.typed.rigid
    }

    fn cache_key(&self, answer: &str) -> CacheKey {
        // Its tokens do not tell `⟶` or `-->` from a plain arrow.
        let may_have_a_long_arrow = !answer.is_ascii() || answer.contains("--");
        if may_have_a_long_arrow && after_working(answer).is_some() {
            return CacheKey::Text(answer.to_owned());
        }
        CacheKey::of_type(answer, &self.language().grammar.types, &self.typed.rigid)
    }

    fn exposes(&self) -> Vec<Diagnosis> {
        self.predictions().diagnoses()
    }

    fn reading(&self, answer: &str) -> Option<String> {
        let printed = match self.typed.read_answer(answer).ok()? {
            TypeAnswer::Type(scheme) => self.language().notation.scheme(&scheme),
            TypeAnswer::Untypable(_) => "untypable".to_owned(),
        };
        if without_typography(&printed) == without_typography(answer) { None } else { Some(printed) }
    }
}

fn without_typography(text: &str) -> String {
    text.replace("->", "→").replace('*', "×").replace([' ', '(', ')'], "")
}

//! Holds a submitted judgment to the reference, under one renaming.

use crate::answer::judgments::SubmittedJudgment;
use crate::base::Name;
use crate::compare::Comparer;
use crate::compare::misconceptions::Diagnosis;
use crate::feedback::assessment::{Assessment, Share};
use crate::feedback::judgments::{JudgmentFinding, TypePair, TypePlace, as_rows};
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::terms::Term;
use crate::syntax::terms::equivalence::correspondence;
use crate::syntax::types::Context;
use crate::textbook::buenos_aires::lambda_binders;
use crate::textbook::judgment::Judgment;

/// Whether the student must write the term out, with a type on every λ.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Annotating {
    Required,
    Optional,
}

pub struct JudgmentCheck<'a> {
    pub reference: &'a Judgment,
    pub annotating: Annotating,
    pub language: &'a Language,
}

impl JudgmentCheck<'_> {
    pub fn assess(&self, submitted: &SubmittedJudgment) -> Parse<Assessment> {
        let mut pairs = match self.pair_contexts(submitted) {
            Ok(pairs) => pairs,
            Err(finding @ JudgmentFinding::BoundNameInContext(_)) => {
                let assessment = Assessment::wrong(finding).diagnosed(Diagnosis::BoundVariableInContext);
                let is_the_only_mistake = self.assess(&self.without_bound_names(submitted))?.is_correct();
                return Ok(if is_the_only_mistake { assessment } else { assessment.without_credit() });
            }
            Err(finding) => return Ok(Assessment { share: Share::CreditForVerdict, ..Assessment::wrong(finding) }),
        };
        if let Some(term) = &submitted.term {
            match self.pair_annotations(&term.expanded()?, &self.reference.term.expanded()?) {
                Ok(annotations) => pairs.extend(annotations),
                Err(JudgmentFinding::OtherTerm) => return self.assess_other_term(submitted),
                Err(finding) => return Ok(Assessment::wrong(finding)),
            }
        } else if self.annotating == Annotating::Required {
            return Ok(Assessment::wrong(JudgmentFinding::NotAnnotated));
        }
        pairs.push(TypePair {
            place: TypePlace::Conclusion,
            submitted: submitted.ty.clone(),
            reference: self.reference.ty.clone(),
        });

        let (submitted_row, reference_row) = as_rows(&pairs);
        let relation = Comparer::new(self.language).relate(&submitted_row, &reference_row);
        let all_that_is_said = if pairs.len() == 1 { &submitted.ty } else { &submitted_row.body };
        let finding = JudgmentFinding::TypesDiffer { pairs, reference: Box::new(self.reference.clone()) };
        let assessment = Assessment::related(&relation, all_that_is_said, finding);
        // The canonical form leaves the term out, so it does not tell annotations apart.
        if submitted.term.as_ref().is_some_and(has_annotations) {
            return Ok(assessment);
        }
        Ok(assessment.written_as(submitted.canonical(self.language)))
    }

    fn without_bound_names(&self, submitted: &SubmittedJudgment) -> SubmittedJudgment {
        let mut context = Context::default();
        for (name, scheme) in submitted.context.iter() {
            if self.reference.context.contains(name) || !self.is_bound(name, submitted) {
                context.assume(name.clone(), scheme.clone());
            }
        }
        SubmittedJudgment { context, ..submitted.clone() }
    }

    fn is_bound(&self, name: &Name, submitted: &SubmittedJudgment) -> bool {
        binds(&self.reference.term, name) || submitted.term.iter().any(|term| binds(term, name))
    }

    /// If the types are right, the term may only be miscopied or abbreviated, as `f(fa)` is for `f (f a)`.
    fn assess_other_term(&self, submitted: &SubmittedJudgment) -> Parse<Assessment> {
        let assessment = Assessment { share: Share::CreditForVerdict, ..Assessment::wrong(JudgmentFinding::OtherTerm) };
        let of_types = JudgmentCheck { annotating: Annotating::Optional, ..*self };
        if of_types.assess(&SubmittedJudgment { term: None, ..submitted.clone() })?.is_correct() {
            return Ok(assessment.doubted("the types are right, but the term is not the exercise's as it was read"));
        }
        Ok(assessment)
    }

    /// Pairs the types in the two contexts, if they are of the same names.
    fn pair_contexts(&self, submitted: &SubmittedJudgment) -> Result<Vec<TypePair>, JudgmentFinding> {
        let mut pairs = Vec::new();
        for (name, scheme) in submitted.context.iter() {
            let Some(reference) = self.reference.context.lookup(name) else {
                if self.is_bound(name, submitted) {
                    return Err(JudgmentFinding::BoundNameInContext(name.clone()));
                }
                if self.reference.term.free_names().iter().any(|free| free.name == name) && !self.language.defines(name)
                {
                    return Err(JudgmentFinding::NameNotAnnotated(name.clone()));
                }
                return Err(JudgmentFinding::UnknownName(name.clone()));
            };
            let is_polymorphic = !reference.bound.is_empty();
            if is_polymorphic {
                if !Comparer::new(self.language).same(&scheme.body.clone().into(), &reference.body.clone().into()) {
                    return Err(JudgmentFinding::GivenTypeChanged);
                }
            } else if !scheme.bound.is_empty() {
                return Err(JudgmentFinding::QuantifierInContext);
            } else {
                pairs.push(TypePair {
                    place: TypePlace::Assumption(name.clone()),
                    submitted: scheme.body.clone(),
                    reference: reference.body.clone(),
                });
            }
        }
        let free = self.reference.term.free_names();
        for (name, scheme) in self.reference.context.iter() {
            let is_needed = scheme.bound.is_empty() && free.iter().any(|used| used.name == name);
            if is_needed && !submitted.context.contains(name) {
                return Err(JudgmentFinding::FreeNameMissing(name.clone()));
            }
        }
        Ok(pairs)
    }

    /// Pairs the annotations of the two terms, if they are one term. Their forms must be expanded.
    fn pair_annotations(&self, submitted: &Term, reference: &Term) -> Result<Vec<TypePair>, JudgmentFinding> {
        let patterns = correspondence(submitted, reference).ok_or(JudgmentFinding::OtherTerm)?;
        let lambdas = lambda_binders(&self.reference.term);
        let mut pairs = Vec::new();
        for (submitted, reference) in patterns {
            if let Some(annotation) = submitted.annotation()
                && let Some(ty) = self.reference.type_of(reference)
            {
                let pattern = self.language.term_printer().pattern(submitted.without_annotation());
                pairs.push(TypePair {
                    place: TypePlace::Annotation(pattern),
                    submitted: annotation.clone(),
                    reference: ty,
                });
            } else if self.annotating == Annotating::Required && lambdas.iter().any(|(at, _)| *at == reference.span) {
                return Err(JudgmentFinding::NotAnnotated);
            }
        }
        Ok(pairs)
    }
}

pub fn binds(term: &Term, name: &Name) -> bool {
    term.bound_names().iter().any(|(bound, _)| *bound == name)
}

pub fn has_annotations(term: &Term) -> bool {
    lambda_binders(term).iter().any(|(_, is_annotated)| *is_annotated)
}

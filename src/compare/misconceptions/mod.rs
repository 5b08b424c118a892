//! The misconceptions that can be named. Each predicts the answers of a student who holds it, and is named only
//! when the submitted answer is one of those. A wrong diagnosis is worse than none.
//!
//! A misconception is a variant of [`Diagnosis`] and a function from a [`Case`] to its predictions.

mod kept_apart;
mod misinferred;
mod rearranged;
#[cfg(test)]
mod tests;

use self::kept_apart::Splits;
use self::misinferred::{OneUseTypes, PlausibleTypes};
use self::rearranged::Rearrangements;
use super::Comparer;
use crate::infer::TypingProblem;
use crate::syntax::types::{Head, Scheme, Sort};

/// A misconception that an answer shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Diagnosis {
    MissingParentheses,
    ResultOnly,
    CurriedVsTupled,
    SwappedArguments,
    ListVsElement,
    MissingConstraint,
    MisgroupedApplication,
    MonomorphicLet,
    PolymorphicLet,
    SkippedOccursCheck,
    LambdaPolymorphism,
    OverGeneralised,
    UsesNotUnified,
    BoundVariableInContext,
    LostBinding,
    NotComposed,
    VariablesKeptApart,
    NeedlessConstraint,
    ArgumentCount,
}

/// A term and its principal type, or `None` if it has no type.
pub struct Case<'a> {
    pub problem: TypingProblem<'a>,
    pub reference: Option<&'a Scheme>,
    pub comparer: Comparer<'a>,
}

/// An answer, or a family of answers, that a misconception leads to.
enum Prediction {
    Untypable,
    Exactly(Scheme),
    Rearranged(Rearrangements),
    Plausible(PlausibleTypes),
    OneUse(OneUseTypes),
    Split(Splits),
}

/// Every prediction for one exercise, in the order in which misconceptions are tried.
pub struct Predictions(Vec<(Diagnosis, Prediction)>);

impl Diagnosis {
    /// In the order in which they are tried.
    pub const ALL: &[Diagnosis] = &[
        Diagnosis::MissingParentheses,
        Diagnosis::ResultOnly,
        Diagnosis::CurriedVsTupled,
        Diagnosis::SwappedArguments,
        Diagnosis::ListVsElement,
        Diagnosis::MissingConstraint,
        Diagnosis::MisgroupedApplication,
        Diagnosis::MonomorphicLet,
        Diagnosis::PolymorphicLet,
        Diagnosis::SkippedOccursCheck,
        Diagnosis::LambdaPolymorphism,
        Diagnosis::OverGeneralised,
        Diagnosis::UsesNotUnified,
        Diagnosis::BoundVariableInContext,
        Diagnosis::LostBinding,
        Diagnosis::NotComposed,
        Diagnosis::VariablesKeptApart,
        Diagnosis::NeedlessConstraint,
        Diagnosis::ArgumentCount,
    ];

    /// Its name in files and in JSON.
    pub fn code(self) -> &'static str {
        match self {
            Diagnosis::MissingParentheses => "missing-parentheses",
            Diagnosis::ResultOnly => "result-only",
            Diagnosis::CurriedVsTupled => "curried-vs-tupled",
            Diagnosis::SwappedArguments => "swapped-arguments",
            Diagnosis::ListVsElement => "list-vs-element",
            Diagnosis::MissingConstraint => "missing-constraint",
            Diagnosis::MisgroupedApplication => "misgrouped-application",
            Diagnosis::MonomorphicLet => "monomorphic-let",
            Diagnosis::PolymorphicLet => "polymorphic-let",
            Diagnosis::SkippedOccursCheck => "skipped-occurs-check",
            Diagnosis::LambdaPolymorphism => "lambda-polymorphism",
            Diagnosis::OverGeneralised => "over-generalised",
            Diagnosis::UsesNotUnified => "uses-not-unified",
            Diagnosis::BoundVariableInContext => "bound-variable-in-context",
            Diagnosis::LostBinding => "lost-binding",
            Diagnosis::NotComposed => "not-composed",
            Diagnosis::VariablesKeptApart => "variables-kept-apart",
            Diagnosis::NeedlessConstraint => "needless-constraint",
            Diagnosis::ArgumentCount => "argument-count",
        }
    }

    pub fn from_code(code: &str) -> Option<Diagnosis> {
        Diagnosis::ALL.iter().copied().find(|diagnosis| diagnosis.code() == code)
    }

    /// Whether it says that all is right but the number or the order of the arguments.
    pub fn is_only_about_the_arguments(self) -> bool {
        matches!(self, Diagnosis::ResultOnly | Diagnosis::SwappedArguments | Diagnosis::ArgumentCount)
    }

    /// Whether its explanation speaks of work that a blind guess does not show.
    fn fits_guesses_by_chance(self) -> bool {
        matches!(
            self,
            Diagnosis::SkippedOccursCheck
                | Diagnosis::UsesNotUnified
                | Diagnosis::VariablesKeptApart
                | Diagnosis::ArgumentCount
        )
    }

    /// The answers that a student who holds this misconception would give.
    fn predict(self, case: &Case<'_>) -> Vec<Prediction> {
        match self {
            Diagnosis::MissingParentheses => rearranged::missing_parentheses(case),
            Diagnosis::ResultOnly => rearranged::result_only(case),
            Diagnosis::CurriedVsTupled => rearranged::curried_vs_tupled(case),
            Diagnosis::SwappedArguments => rearranged::swapped_arguments(case),
            Diagnosis::ListVsElement => rearranged::list_vs_element(case),
            Diagnosis::MissingConstraint => rearranged::missing_constraint(case),
            Diagnosis::MisgroupedApplication => misinferred::misgrouped_application(case),
            Diagnosis::MonomorphicLet => misinferred::monomorphic_let(case),
            Diagnosis::PolymorphicLet => misinferred::polymorphic_let(case),
            Diagnosis::SkippedOccursCheck => misinferred::skipped_occurs_check(case),
            Diagnosis::LambdaPolymorphism => misinferred::lambda_polymorphism(case),
            Diagnosis::OverGeneralised => misinferred::over_generalised(case),
            Diagnosis::UsesNotUnified => misinferred::uses_not_unified(case),
            Diagnosis::VariablesKeptApart => kept_apart::variables_kept_apart(case),
            Diagnosis::NeedlessConstraint => rearranged::needless_constraint(case),
            Diagnosis::ArgumentCount => rearranged::argument_count(case),
            // These are about judgments and unifiers, and are found where those are assessed.
            Diagnosis::BoundVariableInContext | Diagnosis::LostBinding | Diagnosis::NotComposed => Vec::new(),
        }
    }
}

impl Predictions {
    pub fn new(case: &Case<'_>) -> Predictions {
        let mut predictions = Vec::new();
        for diagnosis in Diagnosis::ALL {
            for prediction in diagnosis.predict(case) {
                if !prediction.is_the_reference(case) {
                    predictions.push((*diagnosis, prediction));
                }
            }
        }
        Predictions(predictions)
    }

    /// The first misconception that predicts this wrong answer, where `None` is "untypable".
    pub fn diagnose(&self, submitted: Option<&Scheme>, comparer: &Comparer<'_>) -> Option<Diagnosis> {
        let is_a_guess = submitted.is_some_and(is_a_blind_guess);
        for (diagnosis, prediction) in &self.0 {
            if is_a_guess && diagnosis.fits_guesses_by_chance() {
                continue;
            }
            if prediction.fits(submitted, comparer) {
                return Some(*diagnosis);
            }
        }
        None
    }

    /// Whether the type could have got its diagnosis with no work on the term.
    pub fn is_a_guess(&self, submitted: &Scheme, diagnosis: Diagnosis) -> bool {
        // Forgiving both uses in `x x` leaves no shape that a function type could fail to have.
        let fits_anything =
            diagnosis == Diagnosis::LambdaPolymorphism && self.diagnoses().contains(&Diagnosis::SkippedOccursCheck);
        fits_anything || is_a_blind_guess(submitted)
    }

    /// The misconceptions that some answer could show.
    pub fn diagnoses(&self) -> Vec<Diagnosis> {
        let mut diagnoses: Vec<Diagnosis> = self.0.iter().map(|(diagnosis, _)| *diagnosis).collect();
        diagnoses.dedup();
        diagnoses
    }
}

impl Prediction {
    fn is_the_reference(&self, case: &Case<'_>) -> bool {
        match (self, case.reference) {
            (Prediction::Untypable, None) => true,
            (Prediction::Exactly(predicted), Some(reference)) => case.comparer.same(predicted, reference),
            _ => false,
        }
    }

    fn fits(&self, submitted: Option<&Scheme>, comparer: &Comparer<'_>) -> bool {
        let Some(submitted) = submitted else { return matches!(self, Prediction::Untypable) };
        match self {
            Prediction::Untypable => false,
            Prediction::Exactly(predicted) => comparer.same(submitted, predicted),
            Prediction::Rearranged(types) => types.contains(submitted, comparer),
            Prediction::Plausible(types) => types.contains(submitted),
            Prediction::OneUse(types) => types.contains(submitted, comparer),
            Prediction::Split(types) => types.contains(submitted, comparer),
        }
    }
}

/// Whether anyone could write the type without a look at the term: it has only arrows and plain variables, and
/// either it is as short as `a → a` or no variable comes twice.
fn is_a_blind_guess(scheme: &Scheme) -> bool {
    if !scheme.predicates.is_empty() {
        return false;
    }
    let ty = &scheme.body;
    let mut occurrences = 0;
    for subtree in ty.subtrees() {
        match &subtree.head {
            Head::Variable(name) if Sort::of(name) == Sort::Ordinary => occurrences += 1,
            Head::Arrow => {}
            Head::Variable(_) | Head::Tuple(_) | Head::Sum | Head::List | Head::Named(_) => return false,
        }
    }
    occurrences <= 2 || occurrences == ty.variables().len()
}

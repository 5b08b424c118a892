//! Holds one stage of the inference algorithm to the stages before it.

use super::constraints::ReferenceConstraints;
use super::judgment::{Annotating, JudgmentCheck, has_annotations};
use super::unifier::{SolvedEquations, assess_reason, with_doubt_of};
use super::{annotation, rectification};
use crate::answer::Part;
use crate::answer::constraints::ConstrainedType;
use crate::answer::judgments::{AnnotatedTerm, SubmittedJudgment};
use crate::answer::no_solution::NoSolution;
use crate::answer::stages::Stage;
use crate::answer::substitutions::{UnifierAnswer, read_end_of_run, read_unifier};
use crate::answer::terms::read_rectified;
use crate::base::Span;
use crate::base::limits::{Budget, Limit};
use crate::compare::resemblance::{self, Resemblance};
use crate::feedback::assessment::Assessment;
use crate::feedback::stages::StageFinding;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::question::Setup;
use crate::syntax::terms::Term;
use crate::syntax::types::Context;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::{Parse, SyntaxError};
use crate::textbook::buenos_aires;
use crate::textbook::judgment::Judgment;
use crate::textbook::unification::most_general_unifier;

/// What the stages so far have produced: the student's own, or else what they should have been.
#[derive(Clone)]
pub struct Work {
    rectified: Term,
    annotated: AnnotatedTerm,
    constrained: ConstrainedType,
    unifier: Option<Substitution>,
    /// Whether the student has named the unknowns of Γ₀ and M₀. If not, their constraints may call them anything.
    has_own_annotation: bool,
    has_own_constraints: bool,
    /// Whether the student has said, and rightly, that their own constraints have no unifier.
    has_own_failure: bool,
    /// Whether the last term that the student wrote was not recognisably the exercise's.
    pub is_of_another_term: bool,
}

/// One stage, assessed from some work before it.
pub struct Attempt {
    pub assessment: Assessment,
    /// If it is not correct, whether the later stages can be followed from it.
    pub resemblance: Resemblance,
    /// The work with this stage in it.
    pub work: Work,
}

pub struct StageCheck<'a> {
    pub given: &'a GivenTerm,
    pub reference: &'a Work,
}

impl Work {
    /// The reference, unless the exercise cannot be asked this way.
    pub fn for_exercise(given: &GivenTerm, setup: &Setup<'_>) -> Option<Work> {
        let rectified = buenos_aires::rectify(&given.term, &given.language);
        let annotated = annotate(&rectified, &given.language);
        let constrained =
            ReferenceConstraints::for_exercise(given, &annotated.term, &annotated.context, setup)?.constrained;
        let solved =
            setup.within_limits("term", SolvedEquations::new(constrained.equations.clone(), &given.language))?;
        let work = Work {
            rectified,
            annotated,
            constrained,
            unifier: solved.run.unifier,
            has_own_annotation: false,
            has_own_constraints: false,
            has_own_failure: false,
            is_of_another_term: false,
        };
        setup.within_limits("term", work.judgment())?;
        Some(work)
    }

    pub fn is_untypable(&self) -> bool {
        self.unifier.is_none()
    }

    /// S(Γ) ⊢ S(M) : S(τ)
    fn judgment(&self) -> Result<Option<Judgment>, Limit> {
        let Some(unifier) = &self.unifier else { return Ok(None) };
        let AnnotatedTerm { context, term } = &self.annotated;
        let mut budget = Budget::default();
        for ty in term.subterms().flat_map(Term::own_annotations).chain(context.types()).chain([&self.constrained.ty]) {
            unifier.apply_within(ty, &mut budget)?;
        }
        Ok(Some(Judgment::new(context.clone(), term.clone(), self.constrained.ty.clone()).under(unifier)))
    }

    pub fn show(&self, stage: Stage, language: &Language) -> String {
        match stage {
            Stage::Rectify => language.term_printer().term(&self.rectified),
            Stage::Annotate => self.annotated.show(language),
            Stage::Constraints => self.constrained.show(language),
            Stage::Unify => match &self.unifier {
                Some(unifier) => language.notation.substitution(unifier),
                None => "no unifier".to_owned(),
            },
            Stage::Judgment => match self.judgment() {
                Ok(Some(judgment)) => judgment.show(language),
                Ok(None) | Err(_) => "untypable".to_owned(),
            },
        }
    }
}

fn annotate(rectified: &Term, language: &Language) -> AnnotatedTerm {
    let (context, term) = buenos_aires::annotate(rectified, &Context::default(), language);
    AnnotatedTerm { context, term }
}

impl StageCheck<'_> {
    fn language(&self) -> &Language {
        &self.given.language
    }

    /// Makes `stage` follow from those before, as the algorithm would have it.
    pub fn carry_on(&self, stage: Stage, work: &mut Work) -> Parse<()> {
        match stage {
            Stage::Annotate => work.annotated = annotate(&work.rectified, self.language()),
            Stage::Constraints => work.constrained = self.constraints_of(work)?.constrained,
            Stage::Unify => {
                work.unifier = SolvedEquations::new(work.constrained.equations.clone(), self.language())?.run.unifier;
            }
            Stage::Rectify | Stage::Judgment => {}
        }
        Ok(())
    }

    pub fn attempt(&self, stage: Stage, part: Part<'_>, before: &Work) -> Parse<Attempt> {
        let work = before.clone();
        match stage {
            Stage::Rectify => self.attempt_rectifying(part, work),
            Stage::Annotate => self.attempt_annotating(part, work),
            Stage::Constraints => self.attempt_constraints(part, work),
            Stage::Unify => self.attempt_unifying(part, work),
            Stage::Judgment => {
                let assessment = self.assess_judgment(part, &work)?;
                Ok(Attempt { assessment, resemblance: Resemblance::OneSlip, work })
            }
        }
    }

    fn attempt_rectifying(&self, part: Part<'_>, mut work: Work) -> Parse<Attempt> {
        let submitted = read_rectified(part, self.given)?;
        let assessment = rectification::assess(&submitted, self.given)?;
        let resemblance = self.resemblance_to_given(&submitted.term)?;
        work.rectified = submitted.term;
        Ok(Attempt { assessment, resemblance, work })
    }

    fn attempt_annotating(&self, part: Part<'_>, mut work: Work) -> Parse<Attempt> {
        let submitted = AnnotatedTerm::read(part, self.language())?;
        let assessment = annotation::assess(&submitted, &work.rectified, self.given)?;
        let mut resemblance = self.resemblance_to_given(&submitted.term)?;
        let choices = annotation::Choices::of(&submitted, self.given);
        work.annotated = submitted;
        work.has_own_annotation = true;
        work.is_of_another_term = false;
        // To choose a type that makes the term fail is a short cut through the stages after it.
        let is_a_short_cut = choices.has_a_known_type && !self.reference.is_untypable() && self.fails(&work);
        if is_a_short_cut || !choices.has_at_most_one_slip() {
            resemblance = resemblance.min(Resemblance::SameProblem);
        }
        Ok(Attempt { assessment, resemblance, work })
    }

    /// Whether the constraints of the annotated term have no unifier, or that is past a limit to find.
    fn fails(&self, work: &Work) -> bool {
        let Ok(reference) = self.constraints_of(work) else { return true };
        !matches!(most_general_unifier(&reference.constrained.equations), Ok(Some(_)))
    }

    fn resemblance_to_given(&self, term: &Term) -> Parse<Resemblance> {
        Ok(resemblance::of_terms(&term.expanded()?, &self.given.term.expanded()?))
    }

    fn attempt_constraints(&self, part: Part<'_>, mut work: Work) -> Parse<Attempt> {
        let submitted = ConstrainedType::read(part, self.language())?;
        let reference = self.constraints_of(&work)?;
        let mut assessment = reference.assess(&submitted, self.language())?;
        if work.is_of_another_term && assessment.doubt.is_some() {
            assessment = Assessment::wrong(StageFinding::AboutAnotherTerm);
        }
        // The verdict stands even if finding the student's names is past the limit.
        let mut resemblance = Resemblance::Doubtful;
        if let Ok(names) = reference.likeliest_names(&submitted, self.language()) {
            let lambdas = buenos_aires::lambda_binders(&work.annotated.term);
            let is_annotated = work.has_own_annotation && lambdas.iter().all(|(_, is_annotated)| *is_annotated);
            resemblance = reference.proven_resemblance(&submitted, &names, is_annotated, self.language())?;
            let AnnotatedTerm { context, term } = &work.annotated;
            let context = context.map(|scheme| scheme.map(|ty| names.apply(ty)));
            work.annotated = AnnotatedTerm { context, term: term.map_annotations(&|ty| names.apply(ty)) };
        }
        if work.is_of_another_term && !assessment.is_correct() {
            resemblance = Resemblance::AnotherProblem;
        }
        work.constrained = submitted;
        work.has_own_constraints = true;
        work.is_of_another_term = false;
        Ok(Attempt { assessment, resemblance, work })
    }

    fn attempt_unifying(&self, part: Part<'_>, mut work: Work) -> Parse<Attempt> {
        let mut solved = SolvedEquations::new(work.constrained.equations.clone(), self.language())?;
        solved.are_public = work.has_own_constraints;
        let (submitted, is_end_of_run) = match read_unifier(part, self.language()) {
            Ok(submitted) => (submitted, false),
            Err(error) => (read_end_of_run(part, self.language()).ok_or(error)?, true),
        };
        let mut assessment = solved.assess(&submitted, self.language())?;
        if is_end_of_run && !assessment.is_correct() {
            assessment = assessment.doubted("only the last line of the working was taken for the unifier");
        }
        let mut resemblance = Resemblance::AnotherProblem;
        let binds_something = solved.run.unifier.as_ref().is_some_and(|unifier| !unifier.bindings().is_empty());
        if assessment.is_correct() && !work.has_own_constraints && (!binds_something || work.is_of_another_term) {
            // "No unifier" and `{}` fit any number of terms, so they are evidence only together with the constraints.
            assessment = Assessment::wrong(StageFinding::NoConstraintsToUnify);
        }
        work.has_own_failure = assessment.is_correct() && solved.run.unifier.is_none();
        if let UnifierAnswer::Substitution(substitution) = submitted {
            if work.has_own_constraints {
                resemblance = solved.resemblance(&substitution)?;
            } else if !assessment.is_correct()
                && substitution.bindings().iter().any(|(variable, _)| !solved.variables.contains(variable))
            {
                assessment.finding = Box::new(StageFinding::UnknownsNotIntroduced);
            }
            work.unifier = Some(substitution);
        }
        Ok(Attempt { assessment, resemblance, work })
    }

    /// The right judgment is right whatever came before it.
    fn assess_judgment(&self, part: Part<'_>, work: &Work) -> Parse<Assessment> {
        let language = self.language();
        if let Some(no_solution) = NoSolution::read(part, language)? {
            if work.is_of_another_term {
                return Ok(Assessment::wrong(StageFinding::AboutAnotherTerm));
            }
            if work.has_own_failure || self.reference.unifier.is_none() {
                return Ok(assess_reason(no_solution, None));
            }
            if work.unifier.is_none() {
                let mut assessment = Assessment::wrong(StageFinding::NoFailureReached);
                if work.has_own_constraints {
                    assessment = assessment.doubted("the student's constraints have no unifier, but no stage shows it");
                }
                return Ok(with_doubt_of(no_solution, assessment));
            }
            return Ok(with_doubt_of(no_solution, Assessment::wrong(StageFinding::JudgmentContradictsUnifier)));
        }
        let submitted = SubmittedJudgment::read(part, &self.given.term, language)?;
        let assess = |reference: &Judgment| {
            JudgmentCheck { reference, annotating: Annotating::Optional, language }.assess(&submitted)
        };
        if let Some(reference) = self.reference.judgment()?
            && assess(&reference)?.is_correct()
        {
            return Ok(Assessment::correct());
        }
        let Some(own) = work.judgment()? else {
            return Ok(Assessment::wrong(StageFinding::JudgmentContradictsUnifier));
        };
        let assessment = assess(&own)?;
        if assessment.is_correct()
            && submitted.has_only_variables()
            && !submitted.term.as_ref().is_some_and(has_annotations)
        {
            let assessment = Assessment::wrong(StageFinding::JudgmentSaysNothing);
            return Ok(assessment.doubted("it follows from the student's slip, but is only a variable"));
        }
        Ok(assessment)
    }

    /// The constraints of the annotated term. The unknowns that the student has not named may be called anything.
    fn constraints_of(&self, work: &Work) -> Parse<ReferenceConstraints> {
        let term = &work.annotated.term;
        // A free name that Γ₀ lacks still needs an unknown.
        let (context, _) = buenos_aires::annotate(term, &work.annotated.context, self.language());
        let Ok(mut reference) = ReferenceConstraints::new(term, &context, self.language()) else {
            return Err(SyntaxError::new(Span::default(), "the constraints of this term are past a limit"));
        };
        if work.has_own_annotation {
            reference.free(&context.after(work.annotated.context.len()).free_variables());
        } else {
            reference.fixed = self.given.term.annotation_variables();
        }
        Ok(reference)
    }
}

//! `ask = "inference"`: the whole algorithm in five stages, which weigh the same.
//!
//! Each stage is judged from the student's own stage before it. Where that is missing, or is a slip that left less
//! than half of the work, the stage is judged from the reference instead.

use super::QuestionKind;
use crate::answer::Part;
use crate::answer::constraints::ConstrainedType;
use crate::answer::judgments::{AnnotatedTerm, SubmittedJudgment};
use crate::answer::no_solution::NoSolution;
use crate::answer::stages::{Stage, StageTexts};
use crate::answer::substitutions::{UnifierAnswer, read_unifier};
use crate::base::limits::{Budget, Limit};
use crate::base::{Name, Span};
use crate::compare::constraint_sets::essential;
use crate::feedback::assessment::{Assessment, Verdict};
use crate::feedback::stages::{AssessedStage, StageFinding, StagesFinding};
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::question::checks::constraints::ReferenceConstraints;
use crate::question::checks::judgment::{Annotating, JudgmentCheck};
use crate::question::checks::unifier::SolvedEquations;
use crate::question::checks::{annotation, rectification};
use crate::question::{Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::SyntaxError;
use crate::syntax::terms::Term;
use crate::syntax::types::Context;
use crate::syntax::types::substitution::Substitution;
use crate::textbook::buenos_aires;
use crate::textbook::judgment::Judgment;

pub static KIND: QuestionKind = QuestionKind {
    name: "inference",
    keys: &["term", "variants"],
    task: "Run the inference algorithm: rectify, annotate, generate the constraints, unify them, and give the judgment.",
    sample: "rectify: \\z. g z\nannotate: g : X1 |- \\z : X2. g z\nconstraints: X2 -> X3 | {X1 = X2 -> X3}\nunify: {X1 := X2 -> X3}\n\
             judgment: g : X2 -> X3 |- \\z : X2. g z : X2 -> X3",
    build,
};

struct Inference {
    given: GivenTerm,
    reference: Work,
}

/// What the stages so far have produced.
#[derive(Clone)]
struct Work {
    rectified: Term,
    annotated: AnnotatedTerm,
    constrained: ConstrainedType,
    unifier: Option<Substitution>,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let given = setup.open_term()?;
    let rectified = buenos_aires::rectify(&given.term, &given.language);
    let annotated = annotate(&rectified, &given.language);
    let constrained =
        ReferenceConstraints::for_exercise(&given, &annotated.term, &annotated.context, setup)?.constrained;
    let solved = setup.within_limits("term", SolvedEquations::new(constrained.equations.clone(), &given.language))?;
    let reference = Work { rectified, annotated, constrained, unifier: solved.run.unifier };
    setup.within_limits("term", reference.judgment())?;
    Some(Box::new(Inference { given, reference }))
}

fn annotate(rectified: &Term, language: &Language) -> AnnotatedTerm {
    let (context, term) = buenos_aires::annotate(rectified, &Context::default(), language);
    AnnotatedTerm { context, term }
}

impl Work {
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

    fn show(&self, stage: Stage, language: &Language) -> String {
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

fn is_half_of(left: usize, whole: usize) -> bool {
    2 * left >= whole
}

impl Inference {
    /// Makes `stage` follow from those before, as the algorithm would have it.
    fn carry_on(&self, stage: Stage, work: &mut Work) -> Parse<()> {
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

    /// Assesses one stage from `work`, and records in it what the next stage is to follow from.
    fn assess_stage(&self, stage: Stage, part: Part<'_>, work: &mut Work) -> Parse<Assessment> {
        match stage {
            Stage::Rectify => self.assess_rectified(part, work),
            Stage::Annotate => self.assess_annotated(part, work),
            Stage::Constraints => self.assess_constraints(part, work),
            Stage::Unify => self.assess_unifier(part, work),
            Stage::Judgment => self.assess_judgment(part, work),
        }
    }

    fn assess_rectified(&self, part: Part<'_>, work: &mut Work) -> Parse<Assessment> {
        let submitted = part.read_term(self.language())?;
        let assessment = rectification::assess(&submitted, part.span().start, &self.given.term)?;
        if is_half_of(submitted.subterms().count(), self.given.term.subterms().count()) {
            work.rectified = submitted;
        }
        Ok(assessment)
    }

    fn assess_annotated(&self, part: Part<'_>, work: &mut Work) -> Parse<Assessment> {
        let submitted = AnnotatedTerm::read(part, self.language())?;
        let assessment = annotation::assess(&submitted, &work.rectified, &self.given)?;
        if is_half_of(submitted.term.subterms().count(), work.rectified.subterms().count()) {
            work.annotated = submitted;
        }
        Ok(assessment)
    }

    fn assess_constraints(&self, part: Part<'_>, work: &mut Work) -> Parse<Assessment> {
        let language = self.language();
        let submitted = ConstrainedType::read(part, language)?;
        let reference = self.constraints_of(work)?;
        let assessment = reference.assess(&submitted, language)?;
        if !assessment.is_correct() {
            let steps_left = SolvedEquations::new(submitted.equations.clone(), language)?.run.steps.len();
            let real_steps =
                SolvedEquations::new(essential(&reference.constrained.equations), language)?.run.steps.len();
            if !is_half_of(steps_left, real_steps) {
                return Ok(assessment);
            }
        }
        work.constrained = submitted;
        Ok(assessment)
    }

    fn assess_unifier(&self, part: Part<'_>, work: &mut Work) -> Parse<Assessment> {
        let solved = SolvedEquations::new(work.constrained.equations.clone(), self.language())?;
        let submitted = read_unifier(part, self.language())?;
        let assessment = solved.assess(&submitted, self.language())?;
        if let UnifierAnswer::Substitution(substitution) = submitted {
            let needed = solved.run.unifier.map_or(0, |unifier| unifier.essential().bindings().len());
            if assessment.is_correct() || is_half_of(substitution.essential().bindings().len(), needed) {
                work.unifier = Some(substitution);
            }
        }
        Ok(assessment)
    }

    fn assess_judgment(&self, part: Part<'_>, work: &Work) -> Parse<Assessment> {
        let language = self.language();
        let says_untypable = NoSolution::read(part, language)?.is_some();
        let mut reference = match work.judgment()? {
            None if says_untypable => return Ok(Assessment::correct()),
            Some(judgment) if !says_untypable => judgment,
            _ => return Ok(Assessment::wrong(StageFinding::JudgmentContradictsUnifier)),
        };
        let submitted = SubmittedJudgment::read(part, language)?;
        // A name that Γ₀ lacked may have been put right since.
        let listed = work.annotated.context.len();
        if listed < self.reference.annotated.context.len()
            && listed < submitted.context.len()
            && let Some(whole) = self.reference.judgment()?
        {
            reference = whole;
        }
        JudgmentCheck { reference: &reference, annotating: Annotating::Optional, language }.assess(&submitted)
    }

    /// The constraints of the annotated term. A free name that Γ₀ lacks gets an unknown that may be called anything.
    fn constraints_of(&self, work: &Work) -> Parse<ReferenceConstraints> {
        let AnnotatedTerm { context, term } = &work.annotated;
        let (completed, _) = buenos_aires::annotate(term, context, self.language());
        let Ok(mut reference) = ReferenceConstraints::new(term, &completed, self.language()) else {
            return Err(SyntaxError::new(Span::default(), "the constraints of this term are past a limit"));
        };
        let added: Vec<Name> = completed.after(context.len()).free_variables();
        reference.free(&added);
        Ok(reference)
    }
}

/// Why a person should look at the work, if one should.
fn doubt_about(stages: &[AssessedStage], texts: &StageTexts) -> Option<String> {
    for assessed in stages {
        if let Some(doubt) = &assessed.assessment.doubt {
            return Some(format!("{}: {doubt}", assessed.stage.name()));
        }
    }
    if texts.has_repeat {
        return Some("a stage is given twice; the last one was graded".to_owned());
    }
    // Fresh variables are the student's to name, so a unifier can only be checked against their own constraints.
    let unifier_verdict = stages[Stage::Unify as usize].assessment.verdict;
    if texts.get(Stage::Constraints).is_empty() && matches!(unifier_verdict, Verdict::Wrong | Verdict::TooSpecific) {
        return Some("the unifier was checked without the student's own constraints".to_owned());
    }
    None
}

impl Rubric for Inference {
    fn language(&self) -> &Language {
        &self.given.language
    }

    fn statement(&self) -> String {
        self.given.statement()
    }

    fn reference(&self) -> String {
        Stage::ALL.map(|stage| format!("{}: {}", stage.name(), self.reference.show(stage, self.language()))).join("\n")
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let texts = StageTexts::read(answer)?;
        let mut work = self.reference.clone();
        let mut stages = Vec::new();
        for stage in Stage::ALL {
            self.carry_on(stage, &mut work)?;
            let reference = work.show(stage, self.language());
            let text = texts.get(stage);
            let assessment = if text.is_empty() {
                Assessment::missing()
            } else {
                self.assess_stage(stage, Part::whole(text).unwrapped(), &mut work)
                    .unwrap_or_else(Assessment::unreadable)
            };
            stages.push(AssessedStage { stage, submitted: text.to_owned(), reference, assessment });
        }
        let parts = stages.iter().map(|one| (one.stage.name().to_owned(), one.assessment.verdict)).collect();
        let earned = stages.iter().filter(|one| one.assessment.is_correct()).count();
        let doubt = doubt_about(&stages, &texts).map(Into::into);
        Ok(Assessment { doubt, ..Assessment::in_parts(earned, Stage::ALL.len(), parts, StagesFinding(stages)) })
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Term(&self.given)
    }

    fn stages(&self) -> &'static [&'static str] {
        &Stage::NAMES
    }

    fn has_parts(&self) -> bool {
        true
    }
}

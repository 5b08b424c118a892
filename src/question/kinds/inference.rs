//! `ask = "inference"`: the whole algorithm in five stages, which weigh the same.
//!
//! A stage is right if it is right for the exercise, or follows from the student's own slip before it. A slip is
//! followed only if it is still recognisably this problem, and without a flag only if it is one small slip.

use std::sync::Arc;

use super::QuestionKind;
use crate::answer::Part;
use crate::answer::no_solution::{NoSolution, offers_an_alternative};
use crate::answer::stages::{Stage, StageTexts};
use crate::answer::substitutions::{UnifierAnswer, read_end_of_run, read_unifier};
use crate::base::Name;
use crate::compare::resemblance::Resemblance;
use crate::feedback::assessment::{Assessment, Verdict};
use crate::feedback::stages::{AssessedStage, StagesFinding};
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::question::checks::stages::{Attempt, StageCheck, Work};
use crate::question::{AnswerForm, Rubric, Setup, Subject};
use crate::syntax::Parse;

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

/// The two lines of work that a stage may follow from.
struct Tracks {
    /// The student's right stages, and in place of the others what they should have been.
    sound: Work,
    /// The student's stages since a slip that is being followed.
    slipped: Option<Work>,
    drift: Drift,
}

/// How far the student's stages have come from the sound ones.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Drift {
    None,
    OneSlip,
    Further,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let given = setup.open_term()?;
    let reference = Work::for_exercise(&given, setup)?;
    Some(Box::new(Inference { given, reference }))
}

impl Inference {
    fn assess_stage(&self, stage: Stage, text: &str, tracks: &mut Tracks) -> Parse<AssessedStage> {
        let check = StageCheck { given: &self.given, reference: &self.reference };
        check.carry_on(stage, &mut tracks.sound)?;
        if let Some(slipped) = &mut tracks.slipped {
            check.carry_on(stage, slipped)?;
        }
        let reference = tracks.slipped.as_ref().unwrap_or(&tracks.sound).show(stage, self.language());
        let is_after_a_slip = tracks.slipped.is_some() && reference != tracks.sound.show(stage, self.language());
        let assessment = if text.is_empty() {
            Assessment::missing()
        } else {
            tracks.advance(&check, stage, Part::whole(text).unwrapped()).unwrap_or_else(Assessment::unreadable)
        };
        Ok(AssessedStage { stage, submitted: text.to_owned(), reference, is_after_a_slip, assessment })
    }

    /// Why a stage that earns its mark may be one of two answers, or a guess.
    fn doubt_about_guessing(&self, stages: &[AssessedStage], texts: &StageTexts) -> Option<String> {
        let language = self.language();
        let is_correct = |stage: Stage| stages[stage as usize].assessment.is_correct();
        for stage in [Stage::Rectify, Stage::Annotate, Stage::Constraints] {
            if is_correct(stage) && offers_an_alternative(texts.get(stage), &self.given.text.value) {
                return Some(format!("{}: it may offer more than one answer", stage.name()));
            }
        }
        if !is_correct(Stage::Judgment) {
            return None;
        }
        let judgment = Part::whole(texts.get(Stage::Judgment)).unwrapped();
        let says_untypable = matches!(NoSolution::read(judgment, language), Ok(Some(_)));
        let unify = Part::whole(texts.get(Stage::Unify)).unwrapped();
        if !unify.text.is_empty()
            && let Some(unifier) = read_unifier(unify, language).ok().or_else(|| read_end_of_run(unify, language))
            && matches!(unifier, UnifierAnswer::NoUnifier(_)) != says_untypable
        {
            return Some("the judgment is right, but contradicts the student's own unification".to_owned());
        }
        if says_untypable && !is_correct(Stage::Constraints) && !is_correct(Stage::Unify) {
            return Some("it is right that the term is untypable, but no stage shows why".to_owned());
        }
        None
    }
}

impl Tracks {
    /// Assesses a stage, and records what the next one is to follow from.
    fn advance(&mut self, check: &StageCheck<'_>, stage: Stage, part: Part<'_>) -> Parse<Assessment> {
        let from_sound = check.attempt(stage, part, &self.sound)?;
        let from_slip = match &self.slipped {
            Some(slipped) => Some(check.attempt(stage, part, slipped)?),
            None => None,
        };
        let plainly_follows = from_slip.as_ref().is_some_and(|attempt| attempt.assessment.is_plainly_correct());
        if from_sound.assessment.is_plainly_correct() || (from_sound.assessment.is_correct() && !plainly_follows) {
            self.sound = from_sound.work;
            self.slipped = from_slip.filter(|attempt| attempt.assessment.is_correct()).map(|attempt| attempt.work);
            if matches!(stage, Stage::Annotate | Stage::Constraints) {
                self.drift = Drift::None;
            }
            return Ok(from_sound.assessment);
        }
        let Attempt { assessment, resemblance, work } = from_slip.unwrap_or(from_sound);
        if assessment.is_correct() {
            self.slipped = Some(work);
            if self.drift == Drift::Further && assessment.doubt.is_none() {
                return Ok(assessment.doubted("it is right only by following work with more than one small slip in it"));
            }
            return Ok(assessment);
        }
        if resemblance.is_followed() {
            self.slipped = Some(work);
            let is_the_only_slip = self.drift == Drift::None && resemblance == Resemblance::OneSlip;
            self.drift = if is_the_only_slip { Drift::OneSlip } else { Drift::Further };
            return Ok(assessment);
        }
        if matches!(stage, Stage::Rectify | Stage::Annotate) {
            self.sound.is_of_another_term = true;
        }
        if resemblance == Resemblance::Doubtful && assessment.doubt.is_none() {
            return Ok(assessment.doubted("it is not plain that this is still the exercise's problem, so the later stages were not followed from it"));
        }
        Ok(assessment)
    }
}

/// Why a person should look at the work, if one should.
fn doubt_about(stages: &[AssessedStage], texts: &StageTexts, is_untypable: bool) -> Option<String> {
    if texts.stray_line.is_some() {
        return Some("a line names no stage, and was not marked".to_owned());
    }
    for assessed in stages {
        if let Some(doubt) = &assessed.assessment.doubt {
            return Some(format!("{}: {doubt}", assessed.stage.name()));
        }
    }
    if texts.has_repeat {
        return Some("a stage is given twice; the last one was graded".to_owned());
    }
    let ends_in_a_failure = is_untypable && stages[Stage::Unify as usize].assessment.is_correct();
    if ends_in_a_failure && texts.get(Stage::Judgment).is_empty() {
        return Some("it ends with the failure of unification, which the course may take for the judgment".to_owned());
    }
    // Fresh variables are the student's to name, so a unifier can only be checked against their own constraints.
    let unifier_verdict = stages[Stage::Unify as usize].assessment.verdict;
    if texts.get(Stage::Constraints).is_empty() && matches!(unifier_verdict, Verdict::Wrong | Verdict::TooSpecific) {
        return Some("the unifier was checked without the student's own constraints".to_owned());
    }
    None
}

impl Rubric for Inference {
    fn language(&self) -> &Arc<Language> {
        &self.given.language
    }

    fn answer_form(&self) -> AnswerForm {
        AnswerForm::Working
    }

    fn statement(&self) -> String {
        self.given.statement()
    }

    fn reference(&self) -> String {
        Stage::ALL.map(|stage| format!("{}: {}", stage.name(), self.reference.show(stage, self.language()))).join("\n")
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let texts = StageTexts::read(answer, &self.given.names())?;
        let mut tracks = Tracks { sound: self.reference.clone(), slipped: None, drift: Drift::None };
        let mut stages = Vec::new();
        for stage in Stage::ALL {
            stages.push(self.assess_stage(stage, texts.get(stage), &mut tracks)?);
        }
        let parts = stages.iter().map(|one| (one.stage.name().to_owned(), one.assessment.verdict)).collect();
        let earned = stages.iter().filter(|one| one.assessment.is_correct()).count();
        let doubt = doubt_about(&stages, &texts, self.reference.is_untypable());
        let doubt = doubt.or_else(|| self.doubt_about_guessing(&stages, &texts)).map(Into::into);
        let finding = StagesFinding { stages, stray_line: texts.stray_line };
        Ok(Assessment { doubt, ..Assessment::in_parts(earned, Stage::ALL.len(), parts, finding) })
    }

    fn term_names(&self) -> Vec<Name> {
        self.given.names()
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

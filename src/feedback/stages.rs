//! Feedback on the inference algorithm, stage by stage.

use super::Feedback;
use super::assessment::{Assessment, Finding};
use crate::answer::stages::Stage;
use crate::base::text::{clip, join};

const MOST_CHARACTERS_QUOTED: usize = 40;

pub struct AssessedStage {
    pub stage: Stage,
    pub submitted: String,
    /// What would have followed from the stage before.
    pub reference: String,
    /// Whether that is a stage with a slip in it, so that `reference` is not the exercise's own.
    pub is_after_a_slip: bool,
    pub assessment: Assessment,
}

pub struct StagesFinding {
    pub stages: Vec<AssessedStage>,
    /// The first line that belongs to no stage.
    pub stray_line: Option<String>,
}

/// What only the stages can get wrong. The rest is as in the questions of their own.
pub enum StageFinding {
    AnnotatesOtherTerm,
    OtherNamesInContext,
    LambdaNotAnnotated,
    GivenAnnotationChanged,
    UnknownsNotFresh,
    JudgmentContradictsUnifier,
    /// "Untypable" for a term that has a type, with no failure of the student's own before it.
    NoFailureReached,
    /// A bare variable, which is not the term's type.
    JudgmentSaysNothing,
    /// "No unifier" or `{}`, which may be right by luck, with no constraints of this term before it.
    NoConstraintsToUnify,
    /// A unifier in the student's own names, with no constraints of this term to say what they stand for.
    UnknownsNotIntroduced,
    /// An answer that fits many terms, after work on some other one.
    AboutAnotherTerm,
}

impl Finding for StagesFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        let mut is_slip_explained = false;
        for AssessedStage { stage, submitted, reference, is_after_a_slip, assessment } in &self.stages {
            if !assessment.is_correct() {
                feedback.say_with_verdict(format!("The stage `{}` is {}.", stage.name(), assessment.verdict.words()));
                if *is_after_a_slip && !is_slip_explained {
                    feedback
                        .reveal("From here on, what is expected is what follows from your own work, with its slip.");
                    is_slip_explained = true;
                }
                feedback.word_part(assessment, submitted, reference);
            }
        }
        if let Some(line) = &self.stray_line {
            feedback.say_with_verdict(format!(
                "`{}` names no stage, so it was not marked. The stages are {}.",
                clip(line, MOST_CHARACTERS_QUOTED),
                join(Stage::NAMES, ", ")
            ));
        }
    }
}

impl Finding for StageFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.show_answer();
        if matches!(self, StageFinding::NoFailureReached) {
            feedback.omit_reference();
        }
        feedback.hint(match self {
            StageFinding::AnnotatesOtherTerm => "With its annotations erased, this must be your rectified term.",
            StageFinding::OtherNamesInContext => "Γ₀ must give a type to each free name of the term, and to no other.",
            StageFinding::LambdaNotAnnotated => "Every λ needs an annotation.",
            StageFinding::GivenAnnotationChanged => "The annotations that the term has already must stay as they are.",
            StageFinding::UnknownsNotFresh => {
                "At this stage each type must be a fresh unknown, different from all the others."
            }
            StageFinding::NoConstraintsToUnify => {
                "This counts only after the constraints of this term that it is about."
            }
            StageFinding::UnknownsNotIntroduced => {
                "Its unknowns come from your constraints, so it can count only if those can be read as this term's."
            }
            StageFinding::AboutAnotherTerm => {
                "The stages before it are about another term, so this says nothing of the exercise's."
            }
            StageFinding::NoFailureReached => {
                "This follows only if your own constraints, and their unification, show it."
            }
            StageFinding::JudgmentSaysNothing => "A bare variable says nothing about the type of this term.",
            StageFinding::JudgmentContradictsUnifier => {
                "A term has a type exactly when its constraints have a unifier."
            }
        });
    }
}

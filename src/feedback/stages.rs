//! Feedback on the inference algorithm, stage by stage.

use super::Feedback;
use super::assessment::{Assessment, Finding};
use crate::answer::stages::Stage;

pub struct AssessedStage {
    pub stage: Stage,
    pub submitted: String,
    /// What would have followed from the stage before.
    pub reference: String,
    pub assessment: Assessment,
}

pub struct StagesFinding(pub Vec<AssessedStage>);

/// What only the stages can get wrong. The rest is as in the questions of their own.
pub enum StageFinding {
    AnnotatesOtherTerm,
    OtherNamesInContext,
    LambdaNotAnnotated,
    GivenAnnotationChanged,
    UnknownsNotFresh,
    JudgmentContradictsUnifier,
    /// "No unifier" or `{}`, which may be right by luck, with no constraints of this term before it.
    NoConstraintsToUnify,
    /// An answer that fits many terms, after work on some other one.
    AboutAnotherTerm,
}

impl Finding for StagesFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        for AssessedStage { stage, submitted, reference, assessment } in &self.0 {
            if !assessment.is_correct() {
                feedback.say_with_verdict(format!("The stage `{}` is {}.", stage.name(), assessment.verdict.words()));
                feedback.word_part(assessment, submitted, reference);
            }
        }
    }
}

impl Finding for StageFinding {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.show_answer();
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
            StageFinding::AboutAnotherTerm => {
                "The stages before it are about another term, so this says nothing of the exercise's."
            }
            StageFinding::JudgmentContradictsUnifier => {
                "A term has a type exactly when its constraints have a unifier."
            }
        });
    }
}

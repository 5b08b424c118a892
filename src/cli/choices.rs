//! How the core's choices are spelt and explained on the command line.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::explain::document::Medium;
use crate::feedback::FeedbackLevel;
use crate::language::dialect::Algorithm;

impl ValueEnum for FeedbackLevel {
    fn value_variants<'a>() -> &'a [FeedbackLevel] {
        &[FeedbackLevel::Verdict, FeedbackLevel::Hint, FeedbackLevel::Full]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let value = match self {
            FeedbackLevel::Verdict => {
                PossibleValue::new("verdict").help("Only the verdict, and why an answer could not be read")
            }
            FeedbackLevel::Hint => PossibleValue::new("hint").help("Where to look, without the answer"),
            FeedbackLevel::Full => PossibleValue::new("full").help("The reference answer, and exactly what differs"),
        };
        Some(value)
    }
}

impl ValueEnum for Algorithm {
    fn value_variants<'a>() -> &'a [Algorithm] {
        &[Algorithm::BuenosAires, Algorithm::Siegen, Algorithm::Florence, Algorithm::PortoAlegre]
    }

    /// Each can also be named by the dialect of its course.
    fn to_possible_value(&self) -> Option<PossibleValue> {
        let value = match self {
            Algorithm::BuenosAires => PossibleValue::new("buenos-aires")
                .alias("lambda")
                .help("Rectify, annotate, generate constraints, and unify by Martelli-Montanari"),
            Algorithm::Siegen => PossibleValue::new("siegen").alias("lml").help("The recursive solution(Γ, e, τ)"),
            Algorithm::Florence => {
                PossibleValue::new("florence").alias("tapl").help("Pierce's constraint typing, and Robinson's unify")
            }
            Algorithm::PortoAlegre => {
                PossibleValue::new("porto-alegre").alias("l1").help("collect, Unify and applysubs")
            }
        };
        Some(value)
    }
}

impl ValueEnum for Medium {
    fn value_variants<'a>() -> &'a [Medium] {
        &[Medium::Text, Medium::Markdown, Medium::Latex]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let name = match self {
            Medium::Text => "text",
            Medium::Markdown => "markdown",
            Medium::Latex => "latex",
        };
        Some(PossibleValue::new(name))
    }
}

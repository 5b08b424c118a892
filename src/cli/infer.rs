//! `grade infer TERM`: a principal type, or a judgment.

use super::console::Console;
use super::source::{Source, dialects};
use super::{Outcome, Stop};
use crate::ask::posed::Posed;
use crate::base::fault::{Faults, Text};
use crate::base::text::visible;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  grade infer '\\f x. f (f x)'\n  grade infer --dialect haskell 'map . foldr'\n  grade infer --dialect lambda 'λx. y x'"
)]
pub struct Arguments {
    /// The term, or a definition
    #[arg(allow_hyphen_values = true)]
    term: String,
    #[command(flatten)]
    setting: Setting,
}

/// The language and the context of a term that is given on the command line.
#[derive(clap::Args)]
pub struct Setting {
    /// The language [default: the course's, else hm]
    #[arg(long, value_parser = dialects())]
    pub dialect: Option<String>,
    /// The type of a free name, as in 'f : a -> a'; may be repeated
    #[arg(long, value_name = "NAME : TYPE")]
    context: Vec<String>,
    #[command(flatten)]
    pub source: Source,
}

impl Setting {
    /// In a teaching dialect, free names make the question open. In a real language they are errors.
    pub(super) fn pose(&self, term: &str) -> Result<Posed, Stop> {
        let (language, faults) = (self.source.language(self.dialect.as_deref())?, Faults::default());
        let context: Vec<Text> = self.context.iter().map(|entry| Text::standalone("--context", entry)).collect();
        let posed = Posed::read(&language, &Text::standalone("term", term), &context, false, &faults);
        let posed =
            posed.map(|posed| Posed { is_open: language.is_teaching() && !posed.unbound().is_empty(), ..posed });
        posed
            .filter(|posed| posed.is_open || posed.require_closed_by_default(&faults).is_some())
            .ok_or_else(|| Stop(faults.into_vec()))
    }
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (posed, faults) = (arguments.setting.pose(&arguments.term)?, Faults::default());
    let outcome = posed.infer(posed.is_open, &faults).ok_or_else(|| Stop(faults.into_vec()))?;
    let is_typable = outcome.is_ok();
    let answer = outcome.map(|inferred| posed.answer(inferred)).unwrap_or_else(|error| {
        console.complain(&[error.fault(&posed.text, &posed.language)]);
        "untypable".to_owned()
    });
    console.write(|out| writeln!(out, "{}", visible(&answer)))?;
    Ok(is_typable)
}

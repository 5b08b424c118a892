//! `grade infer TERM`: a principal type, or a judgment.

use super::console::Console;
use super::source::{Source, dialects};
use super::{Outcome, Stop};
use crate::base::diagnostic::{Diagnostics, Text};
use crate::base::text::visible;
use crate::question::given::GivenTerm;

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
    pub(super) fn pose(&self, term: &str) -> Result<GivenTerm, Stop> {
        let (language, diagnostics) = (self.source.language(self.dialect.as_deref())?, Diagnostics::default());
        let context: Vec<Text> = self.context.iter().map(|entry| Text::standalone("--context", entry)).collect();
        let given = GivenTerm::read(&language, &Text::standalone("term", term), &context, false, &diagnostics);
        let given =
            given.map(|given| GivenTerm { is_open: language.is_teaching() && !given.unbound().is_empty(), ..given });
        given
            .filter(|given| given.is_open || given.require_closed_by_default(&diagnostics).is_some())
            .ok_or_else(|| Stop(diagnostics.into_vec()))
    }
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (given, diagnostics) = (arguments.setting.pose(&arguments.term)?, Diagnostics::default());
    let outcome = given.infer(given.is_open, &diagnostics).ok_or_else(|| Stop(diagnostics.into_vec()))?;
    let is_typable = outcome.is_ok();
    let answer = outcome.map(|inferred| given.answer(inferred)).unwrap_or_else(|error| {
        console.complain(&[error.diagnostic(&given.text, &given.language)]);
        "untypable".to_owned()
    });
    console.write(|out| writeln!(out, "{}", visible(&answer)))?;
    Ok(is_typable)
}

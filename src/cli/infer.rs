//! `grade infer TERM`: a principal type, or a judgment.

use super::console::Console;
use super::source::{Source, dialects};
use super::{Outcome, Status, Stop};
use crate::base::diagnostic::{Diagnostics, Text};
use crate::base::text::visible;
use crate::infer::given::GivenTerm;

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
    pub(super) fn read_term(&self, term: &str) -> Result<GivenTerm, Stop> {
        let language = self.source.language(self.dialect.as_deref())?;
        let diagnostics = Diagnostics::default();
        let term = Text::standalone("term", term);
        let context: Vec<Text> = self.context.iter().map(|entry| Text::standalone("--context", entry)).collect();
        let Some(mut given) = GivenTerm::read(&language, &term, &context, false, &diagnostics) else {
            return Err(Stop(diagnostics.into_vec()));
        };
        given.is_open = language.is_teaching() && !given.unbound().is_empty();
        if !given.is_open && given.require_closed_by_default(&diagnostics).is_none() {
            return Err(Stop(diagnostics.into_vec()));
        }
        Ok(given)
    }
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let given = arguments.setting.read_term(&arguments.term)?;
    let diagnostics = Diagnostics::default();
    let Some(inference) = given.infer(given.is_open, &diagnostics) else { return Err(Stop(diagnostics.into_vec())) };
    match inference {
        Ok(inferred) => {
            let answer = given.answer(inferred);
            console.write(|out| writeln!(out, "{}", visible(&answer)))?;
            Ok(Status::AllWell)
        }
        Err(error) => {
            console.complain(&[error.diagnostic(&given.text, &given.language)]);
            console.write(|out| writeln!(out, "untypable"))?;
            Ok(Status::FellShort)
        }
    }
}

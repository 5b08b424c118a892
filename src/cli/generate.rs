//! `grade generate`: a sheet of fresh exercises.

use clap::builder::PossibleValuesParser;
use clap::value_parser;

use super::console::Console;
use super::source::{Source, dialect_named, dialects};
use super::{Outcome, Status};
use crate::compare::misconceptions::Diagnosis;
use crate::publish::generate::{Wish, sheet};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  grade generate --dialect ocaml --count 8 --seed 7 > exercises/hw2.toml\n  grade generate --expose missing-parentheses --variants 5"
)]
pub struct Arguments {
    /// The language [default: the course's dialect, else hm]
    #[arg(long, value_parser = dialects())]
    dialect: Option<String>,
    /// How many exercises
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = value_parser!(u32).range(1..=100_000))]
    count: u32,
    /// The same seed gives the same sheet
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// How many names, constants and constructs each term has
    #[arg(long, value_name = "N", default_value_t = 11, value_parser = value_parser!(u32).range(2..=60))]
    size: u32,
    /// The share of the terms that have no type, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value_t = 0.2, value_parser = share, conflicts_with = "expose")]
    untypable: f64,
    /// Only exercises that can show this misconception
    #[arg(long, value_name = "CODE", value_parser = PossibleValuesParser::new(Diagnosis::ALL.iter().map(|diagnosis| diagnosis.code())))]
    expose: Option<String>,
    /// Make each exercise a pool of this many terms of one size, never all with the same answer
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..=1000))]
    variants: u32,
}

fn share(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(share) if (0.0..=1.0).contains(&share) => Ok(share),
        _ => Err("a number from 0 to 1 is needed"),
    }
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    // Only the dialect is taken from the course, and none of its own settings.
    let course_language = Source { config: None }.language(arguments.dialect.as_deref())?;
    let language = dialect_named(&course_language.dialect)?;
    let wish = Wish {
        count: arguments.count as usize,
        seed: arguments.seed,
        size: arguments.size as usize,
        untypable: arguments.untypable,
        expose: arguments.expose.as_deref().and_then(Diagnosis::from_code),
        variants: arguments.variants as usize,
    };
    let text = sheet(&language, &wish)?;
    console.write(|out| out.write_all(text.as_bytes()))?;
    Ok(Status::AllWell)
}

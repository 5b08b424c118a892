//! `grade explain`: a worked solution.

use super::console::Console;
use super::infer::Setting;
use super::{Outcome, Stop};
use crate::base::diagnostic::{Diagnostic, Text};
use crate::course::Course;
use crate::explain;
use crate::explain::document::{Block, Medium, render};
use crate::language::dialect::Algorithm;
use crate::question::given::read_equations;

#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("subject").required(true).args(["exercise", "term", "equations"]),
    after_help = "Examples:\n  grade explain hw1/3\n  grade explain hw1 --format latex > solutions.tex\n  \
                  grade explain --dialect lml --term 'λf. f (f 3)'\n  grade explain --dialect lambda --equations 'X1 -> X2 = Nat -> X1'"
)]
pub struct Arguments {
    /// A sheet, or one exercise of it
    #[arg(value_name = "SHEET[/ID]", conflicts_with_all = ["dialect", "context"])]
    exercise: Option<String>,
    /// A term to type
    #[arg(long, allow_hyphen_values = true)]
    term: Option<String>,
    /// Equations to unify
    #[arg(long, num_args = 1..)]
    equations: Vec<String>,
    /// Whose algorithm to use [default: the dialect's own]
    #[arg(long)]
    algorithm: Option<Algorithm>,
    /// What to print
    #[arg(long, default_value = "text")]
    format: Medium,
    #[command(flatten)]
    setting: Setting,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let Arguments { setting, algorithm, .. } = arguments;
    let blocks = match (&arguments.exercise, &arguments.term) {
        (Some(name), _) => of_course(&setting.source.course(console)?, name, *algorithm)?,
        (None, Some(term)) => explain::lone_term(&setting.pose(term)?, *algorithm),
        (None, None) => {
            let language = setting.source.language(setting.dialect.as_deref())?;
            let sets = arguments
                .equations
                .iter()
                .map(|text| read_equations(&Text::standalone("--equations", text), &language));
            explain::equations(
                &sets.collect::<Result<Vec<_>, _>>().map_err(Stop::from)?.concat(),
                &language,
                *algorithm,
            )
        }
    };
    console.write(|out| out.write_all(render(&blocks, arguments.format).as_bytes())).map(|()| true)
}

fn of_course(course: &Course, name: &str, algorithm: Option<Algorithm>) -> Result<Vec<Block>, Diagnostic> {
    let (name, id) = name.split_once('/').map_or((name, None), |(name, id)| (name, Some(id)));
    let sheet = &course.sheets[course.sheet_index(name)?];
    let chosen = id
        .map(|id| sheet.exercise_index(id))
        .transpose()?
        .map_or(&sheet.exercises[..], |index| &sheet.exercises[index..=index]);
    let mut blocks = Vec::from_iter(
        id.is_none().then(|| Block::Heading(1, format!("{}: solutions", sheet.title.as_ref().unwrap_or(&sheet.name)))),
    );
    for exercise in chosen {
        for (index, question) in exercise.questions.iter().enumerate() {
            let variant = if exercise.questions.len() > 1 { format!(", variant {}", index + 1) } else { String::new() };
            blocks.push(Block::Heading(2, format!("{} {}{variant}", sheet.name, exercise.id)));
            blocks.extend(exercise.prompt.as_deref().map(|prompt| Block::Text(crate::base::text::one_line(prompt))));
            blocks.extend(explain::question(question, algorithm));
        }
    }
    Ok(blocks)
}

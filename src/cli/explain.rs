//! `grade explain`: a worked solution.

use super::console::Console;
use super::infer::Setting;
use super::{Outcome, Status, Stop};
use crate::base::diagnostic::{Diagnostic, Text};
use crate::base::text::one_line;
use crate::course::Course;
use crate::course::sheet::{Exercise, Sheet};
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
    let blocks = if let Some(name) = &arguments.exercise {
        explain_in_course(&setting.source.course(console)?, name, *algorithm)?
    } else if let Some(term) = &arguments.term {
        explain::lone_term(&setting.read_term(term)?, *algorithm)
    } else {
        explain_equations(&arguments.equations, setting, *algorithm)?
    };
    console.write(|out| out.write_all(render(&blocks, arguments.format).as_bytes()))?;
    Ok(Status::AllWell)
}

fn explain_equations(texts: &[String], setting: &Setting, algorithm: Option<Algorithm>) -> Result<Vec<Block>, Stop> {
    let language = setting.source.language(setting.dialect.as_deref())?;
    let mut equations = Vec::new();
    for text in texts {
        equations.extend(read_equations(&Text::standalone("--equations", text), &language)?);
    }
    Ok(explain::equations(&equations, &language, algorithm))
}

/// `name` is `SHEET` or `SHEET/ID`.
fn explain_in_course(course: &Course, name: &str, algorithm: Option<Algorithm>) -> Result<Vec<Block>, Diagnostic> {
    if let Some((sheet_name, id)) = name.split_once('/') {
        let sheet = &course.sheets[course.sheet_index(sheet_name)?];
        let exercise = &sheet.exercises[sheet.exercise_index(id)?];
        return Ok(explain_exercise(sheet, exercise, algorithm));
    }
    let sheet = &course.sheets[course.sheet_index(name)?];
    let title = sheet.title.as_ref().unwrap_or(&sheet.name);
    let mut blocks = vec![Block::Heading(1, format!("{title}: solutions"))];
    for exercise in &sheet.exercises {
        blocks.extend(explain_exercise(sheet, exercise, algorithm));
    }
    Ok(blocks)
}

fn explain_exercise(sheet: &Sheet, exercise: &Exercise, algorithm: Option<Algorithm>) -> Vec<Block> {
    let mut blocks = Vec::new();
    for (index, question) in exercise.questions.iter().enumerate() {
        let mut heading = format!("{} {}", sheet.name, exercise.id);
        if exercise.questions.len() > 1 {
            heading.push_str(&format!(", variant {}", index + 1));
        }
        blocks.push(Block::Heading(2, heading));
        if let Some(prompt) = &exercise.prompt {
            blocks.push(Block::Text(one_line(prompt)));
        }
        blocks.extend(explain::question(question, algorithm));
    }
    blocks
}

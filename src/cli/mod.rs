//! The command line: one file for each command. Files, terminals and exit statuses stay here, at the edge.
//!
//! Results go to standard output; progress and complaints go to standard error.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "the command line is not part of the core")]

mod bundle;
mod check;
mod choices;
mod class;
mod console;
mod delivery;
mod explain;
mod flags;
mod generate;
mod handout;
mod infer;
mod init;
mod lint;
mod output;
mod source;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::console::{Colour, Console};
use crate::base::diagnostic::Diagnostic;
use crate::host::pdf;
use crate::host::threads::on_a_large_stack;

const EXAMPLES: &str = "\
Examples:
  grade submissions/                     grade a class
  grade download.zip --out marks/        grade a platform's download, and write the reports
  grade check                            check your own answers
  grade infer '\\f x. f (f x)'            print a principal type
  grade explain hw1 --format latex       write a solution sheet
  grade init my-course --dialect ocaml   start a course

Exit status: 0 done; 1 an answer is wrong, a term is untypable or a student is below --fail-under; 2 could not be done.";

/// Marks type-inference homework.
#[derive(Parser)]
#[command(name = "grade", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Call {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    class: class::Arguments,
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    color: Colour,
}

#[derive(Subcommand)]
enum Command {
    /// Check one student's answers
    Check(Box<check::Arguments>),
    /// Report every error in the course's own files
    Lint(lint::Arguments),
    /// Print a term's principal type, or its judgment if it has free names
    Infer(infer::Arguments),
    /// Print a worked solution
    Explain(explain::Arguments),
    /// Start a small working course
    Init(init::Arguments),
    /// Print a sheet of fresh exercises
    Generate(generate::Arguments),
    /// Write the students' kit for a sheet
    Handout(handout::Arguments),
    /// Build a Gradescope autograder zip
    Bundle(bundle::Arguments),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
}

type Outcome = Result<Status, Stop>;

/// How a job that could be done came out.
enum Status {
    AllWell,
    /// An answer is wrong, a term is untypable or a student is below the mark.
    FellShort,
}

/// Why the job could not be done.
struct Stop(Vec<Diagnostic>);

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Stop {
        Stop(vec![diagnostic])
    }
}

impl From<Vec<Diagnostic>> for Stop {
    fn from(diagnostics: Vec<Diagnostic>) -> Stop {
        Stop(diagnostics)
    }
}

/// Runs the `grade` command on this process's arguments.
pub fn main() -> ExitCode {
    if let Some(status) = pdf::serve_if_asked() {
        return status;
    }
    let call = Call::parse();
    let console = Console::new(call.color);
    let outcome = match on_a_large_stack(|| run(call, &console)) {
        Ok(outcome) => outcome,
        Err(diagnostic) => Err(diagnostic.into()),
    };
    match outcome {
        Ok(Status::AllWell) => ExitCode::SUCCESS,
        Ok(Status::FellShort) => ExitCode::from(1),
        Err(Stop(diagnostics)) => {
            console.complain(&diagnostics);
            ExitCode::from(2)
        }
    }
}

fn run(call: Call, console: &Console) -> Outcome {
    match call.command {
        None => class::run(&call.class, console),
        Some(Command::Check(arguments)) => check::run(&arguments, console),
        Some(Command::Lint(arguments)) => lint::run(&arguments, console),
        Some(Command::Infer(arguments)) => infer::run(&arguments, console),
        Some(Command::Explain(arguments)) => explain::run(&arguments, console),
        Some(Command::Init(arguments)) => init::run(&arguments, console),
        Some(Command::Generate(arguments)) => generate::run(&arguments, console),
        Some(Command::Handout(arguments)) => handout::run(&arguments, console),
        Some(Command::Bundle(arguments)) => bundle::run(&arguments, console),
        Some(Command::Completions { shell }) => print_completions(shell, console),
        Some(Command::Man) => print_manual(console),
    }
}

fn print_completions(shell: clap_complete::Shell, console: &Console) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Call::command(), "grade", &mut script);
    console.write(|out| out.write_all(&script))?;
    Ok(Status::AllWell)
}

fn print_manual(console: &Console) -> Outcome {
    console.write(write_manual)?;
    Ok(Status::AllWell)
}

/// One page, with a section for each command.
fn write_manual(out: &mut dyn Write) -> io::Result<()> {
    let command = Call::command();
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    for subcommand in command.get_subcommands() {
        write_manual_section(subcommand, out)?;
    }
    let examples = EXAMPLES.trim_start_matches("Examples:\n").replace('\\', "\\e");
    writeln!(out, ".SH EXAMPLES\n.nf\n{examples}\n.fi")
}

/// A command's own page, with its headings taken out.
fn write_manual_section(command: &clap::Command, out: &mut dyn Write) -> io::Result<()> {
    let name = command.get_name();
    let page = clap_mangen::Man::new(command.clone().bin_name(format!("grade {name}")));
    let mut sections = Vec::new();
    page.render_synopsis_section(&mut sections)?;
    page.render_description_section(&mut sections)?;
    page.render_options_section(&mut sections)?;
    let body = String::from_utf8_lossy(&sections)
        .replace(".SH SYNOPSIS", "")
        .replace(".SH DESCRIPTION", ".PP")
        .replace(".SH OPTIONS", "");
    write!(out, ".SH \"GRADE {}\"\n{body}", name.to_uppercase())
}

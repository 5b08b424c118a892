//! Worked solutions: the steps that `textbook` returns, written out in the course's own rule names and notation.

mod by_constraints;
mod by_engine;
mod by_recursion;
mod derivation;
pub mod document;
mod latex;
mod runs;
mod subterms;

use self::document::Block;
use crate::base::limits::Limit;
use crate::infer::TypingProblem;
use crate::infer::error::Cause;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::language::dialect::Algorithm;
use crate::question::{AnswerForm, Question, Subject};
use crate::syntax::types::Equation;
use crate::textbook::algorithm_of;

/// Whether the working for a term that has a type ends in its typing derivation.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Derivation {
    Shown,
    Omitted,
}

/// The question, the working, and the answer.
pub fn question(question: &Question, algorithm: Option<Algorithm>) -> Vec<Block> {
    let mut task = question.kind.task.to_owned();
    if question.answer_form() == AnswerForm::Tree {
        task.push_str(&format!(" {}", question.conditions().join(" ")));
    }
    let mut blocks = vec![Block::Text(task), Block::lines(&question.statement)];
    match question.subject() {
        Subject::Term(given) => {
            let is_about_more = ["constraints", "derivation"].contains(&question.kind.name);
            let derivation = if is_about_more { Derivation::Omitted } else { Derivation::Shown };
            blocks.extend(working(given, algorithm));
            blocks.extend(outcome(given, derivation));
        }
        Subject::Equations(given) => blocks.extend(equations(given, question.language(), algorithm)),
        Subject::Tree { tree, .. } => {
            blocks.extend([Block::step("Answer"), Block::Tree(tree.clone())]);
            return blocks;
        }
        Subject::Other(lines) => {
            for line in lines {
                blocks.push(Block::lines(&line));
            }
        }
    }
    blocks.push(Block::step("Answer"));
    blocks.push(Block::lines(&question.reference));
    blocks
}

/// The same for a term that is not an exercise.
pub fn lone_term(given: &GivenTerm, algorithm: Option<Algorithm>) -> Vec<Block> {
    let problem = TypingProblem { keeps_parts: given.is_open, ..given.problem() };
    let answer = match problem.infer() {
        Ok(inferred) => given.answer(inferred),
        Err(error) if matches!(error.cause, Cause::Limit(_)) => "not known".to_owned(),
        Err(_) => "untypable".to_owned(),
    };
    let mut blocks = vec![Block::step("Term"), Block::lines(&given.statement())];
    blocks.extend(working(given, algorithm));
    blocks.extend(outcome(given, Derivation::Shown));
    blocks.push(Block::step("Answer"));
    blocks.push(Block::lines(&answer));
    blocks
}

pub fn equations(equations: &[Equation], language: &Language, algorithm: Option<Algorithm>) -> Vec<Block> {
    let algorithm = algorithm.unwrap_or_else(|| algorithm_of(language));
    match runs::unify(equations, algorithm) {
        Ok(run) => runs::explain(equations, &run, algorithm, &language.notation),
        Err(limit) => too_long(limit),
    }
}

/// The working for a term, up to the step that fails if it has no type.
fn working(given: &GivenTerm, chosen: Option<Algorithm>) -> Vec<Block> {
    if !given.language.is_teaching() {
        return by_engine::explain(given, chosen);
    }
    let algorithm = chosen.unwrap_or_else(|| algorithm_of(&given.language));
    let working = match algorithm {
        Algorithm::Siegen => by_recursion::explain(given),
        Algorithm::BuenosAires | Algorithm::Florence | Algorithm::PortoAlegre => {
            by_constraints::explain(given, algorithm)
        }
    };
    working.unwrap_or_else(too_long)
}

/// The term's typing derivation, or the reason that it has none.
fn outcome(given: &GivenTerm, derivation: Derivation) -> Vec<Block> {
    let problem = TypingProblem { keeps_parts: true, ..given.problem() };
    match problem.infer() {
        Ok(_) if derivation == Derivation::Omitted => Vec::new(),
        Ok(inferred) => vec![Block::step("Typing derivation"), Block::Tree(derivation::tree(given, &inferred))],
        Err(error) => {
            if let Cause::Limit(limit) = error.cause {
                return too_long(limit);
            }
            let reason = error.describe(&given.text.value, &given.language);
            vec![Block::step("Why there is no type"), Block::Text(reason)]
        }
    }
}

fn too_long(limit: Limit) -> Vec<Block> {
    vec![Block::Text(format!("This working cannot be shown: it is past {limit}."))]
}

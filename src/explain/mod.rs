//! Worked solutions: the steps that `textbook` returns, written out in the course's own rule names and notation.

mod by_constraints;
mod by_recursion;
mod derivation;
pub mod document;
mod latex;
mod runs;

use rustc_hash::FxHashMap;

use self::document::{Block, Row};
use crate::base::Span;
use crate::base::limits::Limit;
use crate::base::text::{clip, one_line};
use crate::infer::TypingProblem;
use crate::infer::error::Cause;
use crate::language::Language;
use crate::language::dialect::Algorithm;
use crate::question::given::GivenTerm;
use crate::question::{Question, Subject};
use crate::syntax::terms::Term;
use crate::syntax::types::Context;
use crate::syntax::types::Equation;
use crate::textbook::algorithm_of;

/// The question, the working, and the answer.
pub fn question(question: &Question, algorithm: Option<Algorithm>) -> Vec<Block> {
    let mut blocks = vec![Block::text(question.kind.task), Block::lines(&question.statement)];
    blocks.extend(match question.subject() {
        Subject::Term(given) => term(given, algorithm, question.kind.name != "constraints"),
        Subject::Equations(given) => equations(given, question.language(), algorithm),
        Subject::Other(working) => working.into_iter().map(|line| Block::lines(&line)).collect(),
    });
    blocks.extend([Block::step("Answer"), Block::lines(&question.reference)]);
    blocks
}

/// The same for a term that is not an exercise.
pub fn lone_term(given: &GivenTerm, algorithm: Option<Algorithm>) -> Vec<Block> {
    let answer = match (TypingProblem { keeps_parts: given.is_open, ..given.problem() }).infer() {
        Ok(inferred) => given.answer(inferred),
        Err(error) if matches!(error.cause, Cause::Limit(_)) => "not known".to_owned(),
        Err(_) => "untypable".to_owned(),
    };
    let question = [Block::step("Term"), Block::lines(&given.statement())];
    question
        .into_iter()
        .chain(term(given, algorithm, true))
        .chain([Block::step("Answer"), Block::lines(&answer)])
        .collect()
}

pub fn equations(equations: &[Equation], language: &Language, algorithm: Option<Algorithm>) -> Vec<Block> {
    let algorithm = algorithm.unwrap_or_else(|| algorithm_of(language));
    runs::unify(equations, algorithm, &language.notation).map_or_else(too_long, |(blocks, _)| blocks)
}

/// The working for a term, up to the step that fails if it has no type, and then its derivation.
fn term(given: &GivenTerm, algorithm: Option<Algorithm>, with_derivation: bool) -> Vec<Block> {
    let working = match algorithm.unwrap_or_else(|| algorithm_of(&given.language)) {
        _ if !given.language.is_teaching() => Ok(by_the_engine(given, algorithm.is_some())),
        Algorithm::Siegen => by_recursion::explain(given),
        algorithm => by_constraints::explain(given, algorithm),
    };
    let mut blocks = working.unwrap_or_else(too_long);
    match (TypingProblem { keeps_parts: true, ..given.problem() }).infer() {
        Ok(inferred) if with_derivation => {
            blocks.extend([Block::step("Typing derivation"), Block::Tree(derivation::tree(given, &inferred))])
        }
        Ok(_) => {}
        Err(error) => match error.cause {
            Cause::Limit(limit) => blocks.extend(too_long(limit)),
            _ => blocks.extend([
                Block::step("Why there is no type"),
                Block::Text(error.describe(&given.text.value, &given.language)),
            ]),
        },
    }
    blocks
}

fn too_long(limit: Limit) -> Vec<Block> {
    vec![Block::Text(format!("This working cannot be shown: it is past {limit}."))]
}

/// The real languages have no course algorithm, so their working is what the engine itself solves.
fn by_the_engine(given: &GivenTerm, wanted_another: bool) -> Vec<Block> {
    let (language, shown) = (&given.language, Shown::new(given, &given.term));
    let row = |(span, equation): &(Span, Equation)| {
        Row::new(0, language.notation.equation(equation), format!("from `{}`", clip(&shown.at(*span), 40)))
    };
    let rows: Vec<Row> = given.problem().equations().iter().map(row).collect();
    let mut blocks = vec![Block::step("Constraints")];
    blocks.extend(wanted_another.then(|| {
        Block::Text(format!("The courses' algorithms do not cover {}, so none of them is used.", language.dialect))
    }));
    blocks.push(Block::text(match rows.is_empty() {
        true => "There is nothing to solve: the type is read off the term.",
        false => "Each equation sets the type of a subterm against the type that its place needs. It is solved before the next is written.",
    }));
    blocks.push(Block::Rows(rows));
    blocks.push(Block::text(
        "Not shown step by step: generalisation and the value restriction, class and equality constraints, overloading and \
         defaulting. The result takes all of them into account.",
    ));
    blocks
}

/// Prints the subterms of one term by their spans, as they were written.
struct Shown<'a> {
    given: &'a GivenTerm,
    subterms: FxHashMap<Span, &'a Term>,
}

impl<'a> Shown<'a> {
    fn new(given: &'a GivenTerm, term: &'a Term) -> Shown<'a> {
        let mut subterms = FxHashMap::default();
        for subterm in term.subterms() {
            subterms.entry(subterm.span).or_insert(subterm);
        }
        Shown { given, subterms }
    }

    fn at(&self, span: Span) -> String {
        let text = match self.subterms.get(&span).filter(|_| self.given.language.is_teaching()) {
            Some(term) => self.given.language.term_printer().term(term),
            None => one_line(span.of(&self.given.text.value)),
        };
        clip(&text, 400).into_owned()
    }

    /// A context. A long one is cut down to its last entries, which are the ones that have changed.
    fn context(&self, entries: &Context) -> String {
        const MOST_CHARACTERS: usize = 60;
        let notation = &self.given.language.notation;
        let fits = |from: &usize| notation.context(&entries.after(*from)).chars().count() <= MOST_CHARACTERS;
        let from =
            (entries.len().saturating_sub(8)..entries.len()).find(fits).unwrap_or(entries.len().saturating_sub(1));
        format!("{}{}", if from > 0 { "…, " } else { "" }, notation.context(&entries.after(from)))
    }
}

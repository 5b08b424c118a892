//! Siegen's working: the calls of `solution(Γ, e, τ)`, each inside the one that makes it.

use super::document::{Block, Row};
use super::subterms::SubtermPrinter;
use crate::base::limits::Limit;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::syntax::terms::Term;
use crate::textbook::siegen::{Event, Step, solve};
use crate::textbook::{buenos_aires, with_rigid_variables};

pub fn explain(given: &GivenTerm) -> Result<Vec<Block>, Limit> {
    let language = &*given.language;
    let (term, context) = if given.is_open {
        let (with_free_names, _) = buenos_aires::annotate(&given.term, &given.context, language);
        (given.term.clone(), with_free_names)
    } else {
        with_rigid_variables(language, &given.term, &given.context)
    };
    let solution = solve(language, &term, &context)?;
    let printer = SubtermPrinter::new(given, &term);
    let mut blocks = vec![
        Block::step("solution(Γ, e, τ)"),
        Block::text("Each call has the substitutions found so far applied to its context and its type."),
        Block::Rows(solution.steps.iter().map(|step| row(step, &printer, language)).collect()),
    ];
    if let Some(ty) = &solution.ty {
        let goal = language.notation.ty(&solution.goal);
        blocks.push(Block::Text(format!("The solution takes `{goal}` to `{}`.", language.notation.ty(ty))));
    }
    Ok(blocks)
}

fn row(step: &Step, printer: &SubtermPrinter<'_>, language: &Language) -> Row {
    let notation = &language.notation;
    let depth = step.depth;
    match &step.event {
        Event::Call { case, context, term, is_written, goal } => {
            let term = if *is_written { printer.at(term.span) } else { unwritten_term(term, language) };
            let call = format!("solution({}; {term}; {})", printer.context(context), notation.ty(goal));
            Row::new(depth, call, format!("({})", case.label()))
        }
        Event::Instance { scheme, ty } => {
            Row::new(depth, notation.ty(ty), format!("new instance of `{}`", notation.scheme(scheme)))
        }
        Event::Unify { equation, unifier } => {
            let outcome = match unifier {
                Some(unifier) => notation.substitution(unifier),
                None => "fail".to_owned(),
            };
            Row::new(depth, format!("unify({{{}}}) = {outcome}", notation.equation(equation)), "")
        }
        Event::Closure { name, ty, scheme } => {
            Row::new(depth, format!("{name} : Closure({}) = {}", notation.ty(ty), notation.scheme(scheme)), "")
        }
        Event::Unbound(name) => Row::new(depth, "fail", format!("`{name}` is not in the context")),
        Event::Return(substitution) => Row::new(depth, format!("= {}", notation.substitution(substitution)), ""),
    }
}

/// A part of what a form means. The form's own binders have a `%` in their names, only so that nobody can write them.
fn unwritten_term(term: &Term, language: &Language) -> String {
    language.term_printer().term(term).replace('%', "")
}

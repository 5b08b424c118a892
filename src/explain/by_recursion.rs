//! Siegen's working: the calls of `solution(Γ, e, τ)`, each inside the one that makes it.

use super::Shown;
use super::document::{Block, Row};
use crate::base::limits::Limit;
use crate::question::given::GivenTerm;
use crate::textbook::siegen::{Event, solve};
use crate::textbook::{buenos_aires, with_rigid_variables};

pub fn explain(given: &GivenTerm) -> Result<Vec<Block>, Limit> {
    let (language, notation) = (&*given.language, &given.language.notation);
    let (term, context) = match given.is_open {
        true => (given.term.clone(), buenos_aires::annotate(&given.term, &given.context, language).0),
        false => with_rigid_variables(language, &given.term, &given.context),
    };
    let (solution, shown) = (solve(language, &term, &context)?, Shown::new(given, &term));
    let row = |(depth, event): &(usize, Event)| match event {
        Event::Call { case, context, term, is_written, goal } => {
            let term =
                if *is_written { shown.at(term.span) } else { language.term_printer().term(term).replace('%', "") };
            Row::new(
                *depth,
                format!("solution({}; {term}; {})", shown.context(context), notation.ty(goal)),
                format!("({case})"),
            )
        }
        Event::Instance { scheme, ty } => {
            Row::new(*depth, notation.ty(ty), format!("new instance of `{}`", notation.scheme(scheme)))
        }
        Event::Unify { equation, unifier } => {
            let outcome = unifier.as_ref().map_or("fail".to_owned(), |unifier| notation.substitution(unifier));
            Row::new(*depth, format!("unify({{{}}}) = {outcome}", notation.equation(equation)), "")
        }
        Event::Closure { name, ty, scheme } => {
            Row::new(*depth, format!("{name} : Closure({}) = {}", notation.ty(ty), notation.scheme(scheme)), "")
        }
        Event::Unbound(name) => Row::new(*depth, "fail", format!("`{name}` is not in the context")),
        Event::Return(substitution) => Row::new(*depth, format!("= {}", notation.substitution(substitution)), ""),
    };
    let mut blocks = vec![
        Block::step("solution(Γ, e, τ)"),
        Block::text("Each call has the substitutions found so far applied to its context and its type."),
        Block::Rows(solution.events.iter().map(row).collect()),
    ];
    blocks.extend(solution.ty.map(|ty| {
        Block::Text(format!("The solution takes `{}` to `{}`.", notation.ty(&solution.goal), notation.ty(&ty)))
    }));
    Ok(blocks)
}

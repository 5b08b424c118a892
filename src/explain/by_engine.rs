//! The real languages have no course algorithm, so their working is what the engine itself solves.

use super::document::{Block, Row};
use super::subterms::SubtermPrinter;
use crate::base::text::clip;
use crate::infer::LocatedEquation;
use crate::infer::given::GivenTerm;
use crate::language::dialect::Algorithm;

pub fn explain(given: &GivenTerm, chosen: Option<Algorithm>) -> Vec<Block> {
    let language = &given.language;
    let printer = SubtermPrinter::new(given, &given.term);
    let mut rows = Vec::new();
    for LocatedEquation { span, equation } in given.problem().equations() {
        let remark = format!("from `{}`", clip(&printer.at(span), 40));
        rows.push(Row::new(0, language.notation.equation(&equation), remark));
    }

    let mut blocks = vec![Block::step("Constraints")];
    if chosen.is_some() {
        let dialect = &language.dialect;
        blocks.push(Block::Text(format!("The courses' algorithms do not cover {dialect}, so none of them is used.")));
    }
    if rows.is_empty() {
        blocks.push(Block::text("There is nothing to solve: the type is read off the term."));
    } else {
        blocks.push(Block::text(
            "Each equation sets the type of a subterm against the type that its place needs. It is solved before the \
             next is written.",
        ));
    }
    blocks.push(Block::Rows(rows));
    blocks.push(Block::text(
        "Not shown step by step: generalisation and the value restriction, class and equality constraints, overloading \
         and defaulting. The result takes all of them into account.",
    ));
    blocks
}

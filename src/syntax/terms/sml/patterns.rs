//! Standard ML's patterns. A name in one is a constructor if it was declared as one, however it is spelled.

use super::{at_identifier, at_nonfix_identifier, infix, starts_atom};
use crate::base::Span;
use crate::syntax::Parse;
use crate::syntax::terms::lexer::Class;
use crate::syntax::terms::operators::{Chain, Operator};
use crate::syntax::terms::parser::Parser;
use crate::syntax::terms::{Literal, Pattern, PatternKind};

const INFIX_CONSTRUCTORS: Chain<Pattern> =
    Chain { operand: constructed_pattern, operator: infix_constructor, join: join_constructor };

/// pattern ::= layered-pattern
pub fn pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    parser.nested(layered_pattern)
}

/// layered-pattern ::= name [`:` type] `as` pattern
///                   | constructed-pattern {infix-constructor constructed-pattern} [`:` type]
fn layered_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let start = parser.start();
    let first = parser.chain(&INFIX_CONSTRUCTORS)?;
    let first = parser.maybe_typed(first)?;
    if first.as_name().is_some() && parser.eat("as") {
        let whole = pattern(parser)?;
        return Ok(parser.pattern(PatternKind::Alias(Box::new([whole, first])), start));
    }
    Ok(first)
}

fn infix_constructor(parser: &Parser<'_>) -> Option<Operator> {
    infix(parser).filter(|operator| parser.grammar.constructors.contains_key(&operator.name))
}

/// `x :: xs` is `op :: (x, xs)`.
fn join_constructor(_: &Parser<'_>, operator: Operator, left: Pattern, right: Pattern, span: Span) -> Parse<Pattern> {
    let pair = Pattern::new(PatternKind::Tuple(vec![left, right]), span);
    Ok(Pattern::new(PatternKind::Construct(operator.name, vec![pair]), span))
}

/// constructed-pattern ::= constructor atomic-pattern | atomic-pattern
fn constructed_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let first = atomic_pattern(parser)?;
    let PatternKind::Construct(name, arguments) = &first.kind else { return Ok(first) };
    let takes_argument = arguments.is_empty() && (starts_atom(parser) || parser.at("_"));
    if !takes_argument {
        return Ok(first);
    }
    let argument = atomic_pattern(parser)?;
    Ok(parser.pattern(PatternKind::Construct(name.clone(), vec![argument]), first.span.start))
}

/// atomic-pattern ::= `(` [pattern {`,` pattern}] `)` | `[` [pattern {`,` pattern}] `]` | `_` | literal | identifier
pub fn atomic_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let start = parser.start();
    if parser.eat("(") {
        let parts = parser.enclosed(")", pattern)?;
        return Ok(parser.tuple_pattern(parts, start));
    }
    if parser.at("{") {
        return Err(parser.out_of_scope("records"));
    }
    let kind = if parser.eat("[") {
        PatternKind::List(parser.enclosed("]", pattern)?)
    } else if parser.eat("_") {
        PatternKind::Wildcard
    } else if parser.eat_any(&["true", "false"]) {
        PatternKind::Literal(Literal::Bool)
    } else if let Class::Literal(literal) = parser.peek().class {
        parser.skip(1);
        PatternKind::Literal(literal)
    } else {
        identifier_pattern(parser)?
    };
    Ok(parser.pattern(kind, start))
}

/// `op` identifier | nonfix-identifier
fn identifier_pattern(parser: &mut Parser<'_>) -> Parse<PatternKind> {
    let is_there = if parser.eat("op") { at_identifier(parser) } else { at_nonfix_identifier(parser) };
    if !is_there {
        return Err(parser.unexpected("a pattern"));
    }
    let name = parser.take().text;
    if parser.grammar.constructors.contains_key(&name) {
        Ok(PatternKind::Construct(name, Vec::new()))
    } else {
        Ok(PatternKind::Name(name))
    }
}

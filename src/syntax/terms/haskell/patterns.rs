//! Haskell's patterns.

use super::{is_constructor, operator, starts_atom};
use crate::base::Span;
use crate::syntax::Parse;
use crate::syntax::terms::lexer::Class;
use crate::syntax::terms::operators::{Chain, Operator};
use crate::syntax::terms::parser::Parser;
use crate::syntax::terms::{Literal, Pattern, PatternKind};

const INFIX_CONSTRUCTORS: Chain<Pattern> =
    Chain { operand: constructed_pattern, operator: infix_constructor, join: join_constructor };

/// pattern ::= constructed-pattern {infix-constructor constructed-pattern}
pub fn pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    parser.nested(|parser| parser.chain(&INFIX_CONSTRUCTORS))
}

fn infix_constructor(parser: &Parser<'_>) -> Option<Operator> {
    operator(parser).filter(|operator| is_constructor(&operator.name))
}

fn join_constructor(_: &Parser<'_>, operator: Operator, left: Pattern, right: Pattern, span: Span) -> Parse<Pattern> {
    Ok(Pattern::new(PatternKind::Construct(operator.name, vec![left, right]), span))
}

/// constructed-pattern ::= `-` number | constructor {atomic-pattern} | atomic-pattern
fn constructed_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let start = parser.start();
    if parser.at("-") && matches!(parser.ahead(1).class, Class::Literal(Literal::Int | Literal::Float)) {
        parser.skip(1);
    }
    if !parser.peek().is_capitalised() {
        return atomic_pattern(parser);
    }
    let name = parser.take().text;
    let mut arguments = Vec::new();
    while starts_atom(parser) || parser.at("~") {
        arguments.push(atomic_pattern(parser)?);
    }
    Ok(parser.pattern(PatternKind::Construct(name, arguments), start))
}

/// atomic-pattern ::= [`~`] (`(` [pattern {`,` pattern}] `)` | `[` [pattern {`,` pattern}] `]` | word-pattern)
pub fn atomic_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    parser.eat("~");
    let start = parser.start();
    if parser.eat("(") {
        let parts = parser.enclosed(")", pattern)?;
        return Ok(parser.tuple_pattern(parts, start));
    }
    if parser.eat("[") {
        let elements = parser.enclosed("]", pattern)?;
        return Ok(parser.pattern(PatternKind::List(elements), start));
    }
    if parser.at("{") {
        return Err(parser.out_of_scope("records"));
    }
    if !starts_atom(parser) {
        return Err(parser.unexpected("a pattern"));
    }
    let kind = word_pattern(parser)?;
    Ok(parser.pattern(kind, start))
}

/// word-pattern ::= literal | `_` | constructor | name [`@` atomic-pattern]
fn word_pattern(parser: &mut Parser<'_>) -> Parse<PatternKind> {
    let token = parser.take();
    if let Class::Literal(literal) = token.class {
        return Ok(PatternKind::Literal(literal));
    }
    if token.text == "_" {
        return Ok(PatternKind::Wildcard);
    }
    if token.is_capitalised() {
        return Ok(PatternKind::Construct(token.text, Vec::new()));
    }
    if !parser.eat("@") {
        return Ok(PatternKind::Name(token.text));
    }
    let name = Pattern::new(PatternKind::Name(token.text), token.span);
    let whole = parser.nested(atomic_pattern)?;
    Ok(PatternKind::Alias(Box::new([whole, name])))
}

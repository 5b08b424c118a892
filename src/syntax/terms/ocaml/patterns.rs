//! OCaml's patterns. From loosest to tightest: `as`, `|`, `,`, `::`, a constructor with its argument.

use super::{RESERVED, at_name_or_literal, bracketed_operator, elements};
use crate::base::Span;
use crate::syntax::Parse;
use crate::syntax::terms::grammar::Fixity;
use crate::syntax::terms::lexer::{Class, Token};
use crate::syntax::terms::operators::{Chain, Operator};
use crate::syntax::terms::parser::Parser;
use crate::syntax::terms::{Literal, Pattern, PatternKind};

const CONSES: Chain<Pattern> = Chain { operand: constructed_pattern, operator: cons_operator, join: join_cons };

/// pattern ::= cons-pattern {pattern-suffix}
pub fn pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let start = parser.start();
    let first = parser.nested(cons_pattern)?;
    pattern_suffixes(parser, first, start)
}

/// pattern-suffix ::= `,` pattern-parts | `|` pattern-parts | `as` simple-pattern | `::` cons-pattern
///
/// Each takes all that is to its `left`. That is how `as` can be the loosest, and yet have more after it.
fn pattern_suffixes(parser: &mut Parser<'_>, left: Pattern, start: usize) -> Parse<Pattern> {
    let kind = if parser.eat(",") {
        let mut parts = vec![left];
        parts.extend(parser.nested(pattern_parts)?);
        PatternKind::Tuple(parts)
    } else if parser.eat("|") {
        let right_start = parser.start();
        let parts = parser.nested(pattern_parts)?;
        let right = parser.tuple_pattern(parts, right_start);
        PatternKind::Or(Box::new([left, right]))
    } else if parser.eat("as") {
        let name = simple_pattern(parser)?;
        PatternKind::Alias(Box::new([left, name]))
    } else if parser.eat("::") {
        let tail = parser.nested(cons_pattern)?;
        PatternKind::Construct("::".into(), vec![left, tail])
    } else {
        return Ok(left);
    };
    let longer = parser.pattern(kind, start);
    // This recurses where it could loop, so that the depth limit counts the level that each suffix adds.
    parser.nested(|parser| pattern_suffixes(parser, longer, start))
}

/// pattern-parts ::= cons-pattern {`,` cons-pattern}
fn pattern_parts(parser: &mut Parser<'_>) -> Parse<Vec<Pattern>> {
    parser.separated(",", cons_pattern)
}

/// cons-pattern ::= constructed-pattern {`::` constructed-pattern}
fn cons_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    parser.chain(&CONSES)
}

fn cons_operator(parser: &Parser<'_>) -> Option<Operator> {
    if parser.at("::") { Some(parser.peek_operator(Fixity::right(1))) } else { None }
}

fn join_cons(_: &Parser<'_>, cons: Operator, head: Pattern, tail: Pattern, span: Span) -> Parse<Pattern> {
    Ok(Pattern::new(PatternKind::Construct(cons.name, vec![head, tail]), span))
}

/// constructed-pattern ::= constructor [constructed-pattern] | simple-pattern
fn constructed_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    if !parser.peek().is_capitalised() {
        return simple_pattern(parser);
    }
    let start = parser.start();
    let name = parser.take().text;
    let mut arguments = Vec::new();
    if starts_pattern(parser) {
        arguments.push(parser.nested(constructed_pattern)?);
    }
    Ok(parser.pattern(PatternKind::Construct(name, arguments), start))
}

pub fn starts_pattern(parser: &Parser<'_>) -> bool {
    at_name_or_literal(parser) || parser.at_any(&["(", "[", "{", "-"])
}

/// simple-pattern ::= `(` operator `)` | bracketed-pattern | `[` {pattern `;`} [pattern] `]` | literal-pattern | word
pub fn simple_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    if let Some(feature) = uncovered_feature(&parser.peek().text) {
        return Err(parser.out_of_scope(feature));
    }
    let start = parser.start();
    let kind = if let Some(name) = bracketed_operator(parser) {
        PatternKind::Name(name)
    } else if parser.at("(") {
        return bracketed_pattern(parser);
    } else if parser.eat("[") {
        PatternKind::List(elements(parser, "]", pattern)?)
    } else if let Some(literal) = literal_pattern(parser) {
        PatternKind::Literal(literal)
    } else if parser.peek().is_word_except(&RESERVED) {
        word_pattern(parser.take())
    } else {
        return Err(parser.unexpected("a pattern"));
    };
    Ok(parser.pattern(kind, start))
}

/// The kind of pattern that starts with `token`, if it is one that is out of scope.
fn uncovered_feature(token: &str) -> Option<&'static str> {
    match token {
        "{" => Some("records"),
        "exception" | "[|" => Some("exception and array patterns"),
        "~" | "?" => Some("labelled arguments"),
        _ => None,
    }
}

/// bracketed-pattern ::= `(` [pattern [`:` type]] `)`
fn bracketed_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let start = parser.start();
    parser.expect("(")?;
    if parser.eat(")") {
        return Ok(parser.pattern(PatternKind::Tuple(Vec::new()), start));
    }
    let inner = pattern(parser)?;
    let mut inner = parser.maybe_typed(inner)?;
    parser.expect(")")?;
    // The brackets count as part of a tuple, and of nothing else.
    if let PatternKind::Tuple(_) = inner.kind {
        inner.span = parser.since(start);
    }
    Ok(inner)
}

/// literal-pattern ::= [`-`] literal | character `..` character
///
/// Nothing is taken unless one comes next.
fn literal_pattern(parser: &mut Parser<'_>) -> Option<Literal> {
    let sign_width = if parser.at("-") { 1 } else { 0 };
    let Class::Literal(literal) = parser.ahead(sign_width).class else { return None };
    parser.skip(sign_width + 1);
    if literal == Literal::Char && parser.eat("..") {
        parser.skip(1);
    }
    Some(literal)
}

fn word_pattern(word: Token) -> PatternKind {
    if word.is_capitalised() {
        return PatternKind::Construct(word.text, Vec::new());
    }
    match word.text.as_str() {
        "_" => PatternKind::Wildcard,
        "true" | "false" => PatternKind::Literal(Literal::Bool),
        _ => PatternKind::Name(word.text),
    }
}

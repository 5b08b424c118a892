//! Standard ML's core language: programs and declarations, and the tokens that expressions and patterns share.

mod expressions;
mod patterns;

use self::expressions::expression;
use self::patterns::{atomic_pattern, pattern};
use super::datatypes::{self, Declares};
use super::grammar::{Associativity, Fixity};
use super::lexer::Class;
use super::operators::Operator;
use super::parser::{ClauseHead, Parser, PlacedClause};
use super::{Binding, Clause, Group, Literal, Pattern, PatternKind, Program};
use crate::syntax::{Parse, SyntaxError};

#[rustfmt::skip]
const RESERVED: [&str; 32] = [
    "and", "andalso", "as", "case", "datatype", "do", "else", "end", "exception", "fn", "fun", "functor", "handle",
    "if", "in", "infix", "infixr", "let", "local", "nonfix", "of", "op", "open", "orelse", "raise", "rec",
    "signature", "structure", "then", "type", "val", "while",
];
const PUNCTUATION: [&str; 15] = ["(", ")", "[", "]", "{", "}", ",", ";", "|", ":", "=>", "->", "#", ".", "_"];

/// program ::= declarations {expression `;` declarations} [expression [`;`]]
pub fn program(parser: &mut Parser<'_>) -> Parse<Program> {
    let mut program = Program { groups: declarations(parser)?, ..Program::default() };
    while !parser.at_end() {
        let term = expression(parser)?;
        let has_semicolon = parser.eat(";");
        if !has_semicolon || parser.at_end() {
            program.result = Some(term);
            break;
        }
        // An expression that more follows is read as `val it = e`.
        let it = Pattern::new(PatternKind::Name("it".into()), term.span);
        program.groups.push(Group::new(false, vec![Binding::new(it, term)]));
        program.groups.extend(declarations(parser)?);
    }
    Ok(program)
}

pub fn usual_fixity(name: &str) -> Option<Fixity> {
    match name {
        "*" | "/" | "div" | "mod" => Some(Fixity::left(7)),
        "+" | "-" | "^" => Some(Fixity::left(6)),
        "::" | "@" => Some(Fixity::right(5)),
        "=" | "<>" | "<" | ">" | "<=" | ">=" => Some(Fixity::left(4)),
        ":=" | "o" => Some(Fixity::left(3)),
        "before" => Some(Fixity::left(0)),
        _ => None,
    }
}

/// declarations ::= {val | fun | local | `datatype` … | `type` … | `exception` … | fixity | `;`}
fn declarations(parser: &mut Parser<'_>) -> Parse<Vec<Group>> {
    let mut groups = Vec::new();
    loop {
        if parser.eat("val") {
            groups.push(val(parser)?);
        } else if parser.eat("fun") {
            groups.push(fun(parser)?);
        } else if parser.eat("local") {
            groups.extend(local(parser)?);
        } else if parser.eat("datatype") {
            datatypes::ml_types(parser, Declares::Datatypes)?;
        } else if parser.eat("type") {
            datatypes::ml_types(parser, Declares::OnlySynonyms)?;
        } else if parser.eat("exception") {
            datatypes::exceptions(parser)?;
        } else if parser.eat("infix") {
            infix_declaration(parser, Associativity::Left);
        } else if parser.eat("infixr") {
            infix_declaration(parser, Associativity::Right);
        } else if parser.eat("nonfix") {
            nonfix_declaration(parser);
        } else if parser.at_any(&["open", "structure", "signature", "functor"]) {
            return Err(parser.out_of_scope("modules"));
        } else if !parser.eat(";") {
            return Ok(groups);
        }
    }
}

/// After `val`: [type-variable] [`rec`] value {`and` value}
fn val(parser: &mut Parser<'_>) -> Parse<Group> {
    skip_type_variable(parser);
    let is_recursive = parser.eat("rec");
    let bindings = parser.separated("and", value)?;
    Ok(Group { is_open_ended: is_open_ended(parser), ..Group::new(is_recursive, bindings) })
}

/// After `fun`: [type-variable] function {`and` function}
fn fun(parser: &mut Parser<'_>) -> Parse<Group> {
    skip_type_variable(parser);
    let bindings = parser.separated("and", function)?;
    Ok(Group { is_open_ended: is_open_ended(parser), ..Group::new(true, bindings) })
}

/// A variable that is listed after `val` or `fun` would be scoped there anyway.
fn skip_type_variable(parser: &mut Parser<'_>) {
    if parser.peek().class == Class::TypeVariable {
        parser.skip(1);
    }
}

/// Whether more follows the declaration that was just read, with no `;` between.
fn is_open_ended(parser: &Parser<'_>) -> bool {
    !parser.at(";") && !parser.at_end()
}

/// After `local`: declarations `in` declarations `end`
fn local(parser: &mut Parser<'_>) -> Parse<Vec<Group>> {
    let mut groups = parser.nested(declarations)?;
    parser.expect("in")?;
    groups.extend(parser.nested(declarations)?);
    parser.expect("end")?;
    Ok(groups)
}

/// After `infix` or `infixr`: [digit] {identifier}
fn infix_declaration(parser: &mut Parser<'_>, associativity: Associativity) {
    let level = fixity_level(parser);
    while at_identifier(parser) {
        let name = parser.take().text;
        parser.grammar.to_mut().operators.insert(name, Fixity { level, associativity });
    }
}

/// After `nonfix`: [digit] {identifier}, where the digit means nothing
fn nonfix_declaration(parser: &mut Parser<'_>) {
    fixity_level(parser);
    while at_identifier(parser) {
        let name = parser.take().text;
        parser.grammar.to_mut().operators.remove(&name);
    }
}

fn fixity_level(parser: &mut Parser<'_>) -> u8 {
    if parser.peek().class != Class::Literal(Literal::Int) {
        return 0;
    }
    Fixity::written_level(&parser.take().text)
}

/// value ::= pattern `=` expression
fn value(parser: &mut Parser<'_>) -> Parse<Binding> {
    let bound = pattern(parser)?;
    parser.expect("=")?;
    let value = expression(parser)?;
    Ok(Binding::new(bound, value))
}

/// function ::= clause-head clause-body {`|` clause-head clause-body}
fn function(parser: &mut Parser<'_>) -> Parse<Binding> {
    let start = parser.start();
    let first = clause_head(parser)?;
    let name = first.name.clone();
    let mut clauses = vec![clause_body(parser, first)?];
    while parser.eat("|") {
        let head = clause_head(parser)?;
        if head.name.as_name() != name.as_name() {
            return Err(SyntaxError::new(head.name.span, "this clause defines another name than the one before it"));
        }
        clauses.push(clause_body(parser, head)?);
    }
    let value = parser.function(clauses, parser.since(start))?;
    Ok(Binding::new(name, value))
}

/// clause-body ::= [`:` type] `=` expression
fn clause_body(parser: &mut Parser<'_>, head: ClauseHead) -> Parse<PlacedClause> {
    let body = parser.defined_as(expression)?;
    Ok(PlacedClause { clause: Clause { patterns: head.parameters, body }, span: head.name.span })
}

/// clause-head ::= bracketed-infix-head {atomic-pattern}
///               | atomic-pattern infix atomic-pattern
///               | name atomic-pattern {atomic-pattern}
fn clause_head(parser: &mut Parser<'_>) -> Parse<ClauseHead> {
    let start = parser.start();
    let before_head = parser.position;
    if let Some(head) = bracketed_infix_head(parser) {
        return more_parameters(parser, head);
    }
    parser.position = before_head;

    let first = atomic_pattern(parser)?;
    if infix(parser).is_some() && !parser.at("=") {
        let operator = parser.take();
        let second = atomic_pattern(parser)?;
        let name = Pattern::new(PatternKind::Name(operator.text), operator.span);
        let pair = parser.tuple_pattern(vec![first, second], start);
        return Ok(ClauseHead { name, parameters: vec![pair] });
    }
    if first.as_name().is_none() {
        return Err(SyntaxError::new(first.span, "expected the function's name here"));
    }
    let parameters = vec![atomic_pattern(parser)?];
    more_parameters(parser, ClauseHead { name: first, parameters })
}

/// bracketed-infix-head ::= `(` atomic-pattern infix atomic-pattern `)`
///
/// If something else comes next, the caller has to backtrack.
fn bracketed_infix_head(parser: &mut Parser<'_>) -> Option<ClauseHead> {
    if !parser.eat("(") {
        return None;
    }
    let head = parser.nested(clause_head).ok()?;
    let is_infix = head.name.span.start > head.parameters[0].span.start;
    // `(x :: xs)` is a pattern, and no definition of `::`.
    let is_constructor = parser.grammar.constructors.contains_key(head.name.as_name()?);
    if !is_infix || is_constructor {
        return None;
    }
    parser.expect(")").ok()?;
    Some(head)
}

fn more_parameters(parser: &mut Parser<'_>, mut head: ClauseHead) -> Parse<ClauseHead> {
    while !parser.at_any(&["=", ":"]) {
        head.parameters.push(atomic_pattern(parser)?);
    }
    Ok(head)
}

/// The identifier that comes next, if it has been declared infix.
fn infix(parser: &Parser<'_>) -> Option<Operator> {
    let fixity = parser.grammar.operators.get(&parser.peek().text)?;
    Some(parser.peek_operator(*fixity))
}

/// Signs are identifiers as words are.
fn at_identifier(parser: &Parser<'_>) -> bool {
    let token = parser.peek();
    (token.is_word_except(&RESERVED) || token.class == Class::Sign) && !parser.at_any(&PUNCTUATION)
}

fn at_nonfix_identifier(parser: &Parser<'_>) -> bool {
    at_identifier(parser) && infix(parser).is_none()
}

fn starts_atom(parser: &Parser<'_>) -> bool {
    at_nonfix_identifier(parser) || parser.peek().is_literal() || parser.at_any(&["(", "[", "{", "let", "op", "#"])
}

//! The term grammar that the five teaching dialects share.

use super::grammar::Fixity;
use super::operators::{Chain, Operator, join_curried};
use super::parser::Parser;
use super::{Binding, Builtin, Group, Literal, Pattern, PatternKind, Program, Term, TermKind, forms};
use crate::syntax::Parse;
use crate::syntax::types::Type;

const LAMBDAS: [&str; 4] = ["\\", "lambda", "fn", "fun"];
const BINDER_ENDS: [&str; 3] = [".", "->", "=>"];
const BOOLEANS: [&str; 4] = ["true", "True", "false", "False"];
const TERMINATORS: [&str; 2] = [";;", ";"];
const RESERVED: [&str; 9] = ["lambda", "fn", "fun", "let", "and", "in", "if", "then", "else"];

const OPERATORS: Chain<Term> = Chain { operand, operator, join: join_curried };

/// program ::= {group [terminator]} [term [terminator]], and it is not empty
pub fn program(parser: &mut Parser<'_>) -> Parse<Program> {
    let mut program = Program::default();
    while parser.at("let") && !forms::starts_here(parser) {
        let before_group = parser.position;
        let group = group(parser)?;
        if parser.at("in") {
            // It was no definition, but the start of the term.
            parser.position = before_group;
            break;
        }
        program.groups.push(group);
        parser.eat_any(&TERMINATORS);
    }
    if program.groups.is_empty() || !parser.at_end() {
        program.result = Some(term(parser)?);
        parser.eat_any(&TERMINATORS);
    }
    Ok(program)
}

pub fn usual_fixity(operator: &str) -> Fixity {
    match operator {
        "$" | "@@" => Fixity::right(0),
        "|>" | ">>=" => Fixity::left(1),
        "||" | "or" | "orelse" | "∨" => Fixity::right(2),
        "&&" | "and" | "andalso" | "∧" => Fixity::right(3),
        "::" | ":" | "++" | "@" => Fixity::right(5),
        "+" | "-" | "+." | "-." => Fixity::left(6),
        "*" | "/" | "%" | "mod" | "div" | "*." | "/." => Fixity::left(7),
        "^" | "**" => Fixity::right(8),
        "∘" | "o" | "." => Fixity::right(9),
        comparison if comparison.starts_with(['=', '<', '>', '!', '/', '≠']) => Fixity::left(4),
        _ => Fixity::left(9),
    }
}

/// term ::= operand {operator operand}
pub fn term(parser: &mut Parser<'_>) -> Parse<Term> {
    parser.nested(|parser| parser.chain(&OPERATORS))
}

/// A term that brackets or keywords enclose, so that no form around it can end it.
fn enclosed_term(parser: &mut Parser<'_>) -> Parse<Term> {
    forms::term_until(parser, Vec::new())
}

fn operator(parser: &Parser<'_>) -> Option<Operator> {
    let fixity = parser.grammar.operators.get(&parser.peek().text)?;
    if forms::at_stop(parser) {
        return None;
    }
    Some(parser.peek_operator(*fixity))
}

fn at_operator_name(parser: &Parser<'_>) -> bool {
    parser.grammar.operators.contains_key(&parser.peek().text)
}

/// operand ::= `-` operand | prefixed {atom}
fn operand(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    if parser.at("-") && at_operator_name(parser) {
        parser.skip(1);
        let negated = parser.nested(operand)?;
        return parser.builtin(Builtin::Negate, [negated], start);
    }
    let mut applied = prefixed(parser)?;
    while starts_argument(parser) {
        let argument = atom(parser)?;
        applied = parser.apply(applied, argument, start)?;
    }
    Ok(applied)
}

/// prefixed ::= prefix {prefix} prefix [atom] | atom
///
/// Prefixes apply from the right: `succ succ 0` is `succ (succ 0)`.
fn prefixed(parser: &mut Parser<'_>) -> Parse<Term> {
    if !is_prefix_ahead(parser, 0) || !is_prefix_ahead(parser, 1) {
        return atom(parser);
    }
    let start = parser.start();
    let function = parser.leaf()?;
    let inner_start = parser.start();
    let inner_is_last_prefix = !is_prefix_ahead(parser, 1);
    let mut inner = parser.nested(prefixed)?;
    if inner_is_last_prefix && starts_argument(parser) {
        let argument = atom(parser)?;
        inner = parser.apply(inner, argument, inner_start)?;
    }
    parser.apply(function, inner, start)
}

fn is_prefix_ahead(parser: &Parser<'_>, distance: usize) -> bool {
    parser.grammar.style.prefixes.contains(&parser.ahead(distance).text)
}

fn starts_argument(parser: &Parser<'_>) -> bool {
    if forms::at_stop(parser) || at_operator_name(parser) {
        return false;
    }
    at_name(parser)
        || parser.peek().is_literal()
        || parser.at_any(&LAMBDAS)
        || parser.at_any(&["(", "[", "if"])
        || forms::starts_here(parser)
}

fn at_name(parser: &Parser<'_>) -> bool {
    parser.peek().is_word_except(&RESERVED) && !at_operator_name(parser)
}

/// atom ::= form | lambda | rec | let-in | conditional | bracketed | list | literal | name
fn atom(parser: &mut Parser<'_>) -> Parse<Term> {
    if forms::starts_here(parser) {
        forms::read(parser)
    } else if parser.at_any(&LAMBDAS) {
        lambda(parser)
    } else if parser.at("rec") && parser.grammar.style.rec_terms {
        rec(parser)
    } else if parser.at("let") {
        let_in(parser)
    } else if parser.at("if") {
        conditional(parser)
    } else if parser.at("(") {
        bracketed(parser)
    } else if parser.at("[") && parser.grammar.style.list_literals {
        list(parser)
    } else if parser.at_any(&BOOLEANS) {
        Ok(parser.literal(Literal::Bool))
    } else if at_name(parser) || parser.peek().is_literal() {
        parser.leaf()
    } else {
        Err(parser.unexpected("a term"))
    }
}

/// lambda ::= (`λ` | `lambda` | `fn` | `fun`) parameter {[`λ` | `,`] parameter} (`.` | `->` | `=>`) term
fn lambda(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.skip(1);
    let mut parameters = vec![parameter(parser)?];
    while !parser.eat_any(&BINDER_ENDS) {
        let has_separator = parser.eat_any(&["\\", ","]);
        if !has_separator && !starts_pattern(parser) {
            return Err(parser.unexpected("`.`, `->` or `=>` before the body"));
        }
        parameters.push(parameter(parser)?);
    }
    let body = term(parser)?;
    parser.lambdas(parameters, body, start)
}

/// rec ::= `rec` parameter `.` term
fn rec(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("rec")?;
    let name = parameter(parser)?;
    parser.expect(".")?;
    let body = term(parser)?;
    parser.node(TermKind::Rec(name, Box::new(body)), start)
}

/// let-in ::= group `in` term
fn let_in(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let group = group(parser)?;
    parser.expect("in")?;
    let body = term(parser)?;
    parser.lets(vec![group], body, start)
}

/// conditional ::= `if` term `then` term `else` term
fn conditional(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("if")?;
    let condition = enclosed_term(parser)?;
    parser.expect("then")?;
    let yes = enclosed_term(parser)?;
    parser.expect("else")?;
    let no = term(parser)?;
    parser.conditional(condition, yes, no, start)
}

/// bracketed ::= `(` operator `)` | `(` annotated {`,` annotated} `)`
fn bracketed(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("(")?;
    if at_operator_name(parser) && parser.ahead(1).text == ")" {
        let name = parser.take().text;
        parser.expect(")")?;
        return parser.node(TermKind::Variable(name), start);
    }
    let parts = parser.separated(",", annotated)?;
    parser.expect(")")?;
    parser.tuple(parts, start)
}

/// annotated ::= term [`:` type]
fn annotated(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let term = enclosed_term(parser)?;
    parser.maybe_annotated(term, start)
}

/// list ::= `[` {term (`;` | `,`)} [term] `]`
fn list(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("[")?;
    let mut elements = Vec::new();
    while !parser.eat("]") {
        elements.push(enclosed_term(parser)?);
        let has_separator = parser.eat_any(&[";", ","]);
        if !has_separator && !parser.at("]") {
            return Err(parser.unexpected("`;` or `]`"));
        }
    }
    parser.node(TermKind::List(elements), start)
}

/// parameter ::= pattern [`:` type]
fn parameter(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let pattern = pattern(parser)?;
    if !parser.eat(":") {
        return Ok(pattern);
    }
    let ty = parameter_type(parser)?;
    Ok(pattern.typed(ty))
}

/// In `λf : a -> b. f` the arrow is part of the type, and in `fun x : int -> x` it ends the binder.
fn parameter_type(parser: &mut Parser<'_>) -> Parse<Type> {
    let before_type = parser.position;
    let with_arrows = parser.ty();
    if with_arrows.is_ok() && parser.at_any(&[".", "=>", ",", "\\"]) {
        return with_arrows;
    }
    let after_arrows = parser.position;

    parser.position = before_type;
    let up_to_arrow = parser.embedded(|types| types.sum());
    if up_to_arrow.is_ok() && parser.at("->") && !is_type_ahead(parser) {
        return up_to_arrow;
    }
    parser.position = after_arrows;
    with_arrows
}

/// Whether the arrow that comes next leads to what can only be more of a type.
fn is_type_ahead(parser: &Parser<'_>) -> bool {
    let next = parser.ahead(1);
    next.text == "'" || parser.grammar.types.find_exact(&next.text).is_some() || parser.ahead(2).text == "."
}

fn starts_pattern(parser: &Parser<'_>) -> bool {
    at_name(parser) || parser.at("(")
}

/// pattern ::= binder | `(` typed-pattern {`,` typed-pattern} `)`
fn pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let start = parser.start();
    if !parser.eat("(") {
        return binder(parser);
    }
    let parts = parser.separated(",", typed_pattern)?;
    parser.expect(")")?;
    Ok(parser.tuple_pattern(parts, start))
}

/// typed-pattern ::= pattern [`:` type]
fn typed_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let pattern = parser.nested(pattern)?;
    parser.maybe_typed(pattern)
}

/// binder ::= name | `_`
pub fn binder(parser: &mut Parser<'_>) -> Parse<Pattern> {
    if !at_name(parser) || parser.at_any(&BOOLEANS) {
        return Err(parser.unexpected("a name"));
    }
    let token = parser.take();
    let kind = if token.text == "_" { PatternKind::Wildcard } else { PatternKind::Name(token.text) };
    Ok(Pattern::new(kind, token.span))
}

/// group ::= `let` [`rec`] binding {`and` binding}
fn group(parser: &mut Parser<'_>) -> Parse<Group> {
    parser.expect("let")?;
    let is_recursive = parser.eat("rec");
    let bindings = parser.separated("and", binding)?;
    Ok(Group::new(is_recursive, bindings))
}

/// binding ::= (pattern | name pattern {pattern}) [`:` type] `=` term
fn binding(parser: &mut Parser<'_>) -> Parse<Binding> {
    let mut bound = pattern(parser)?;
    let start = parser.start();
    let mut parameters = Vec::new();
    while bound.as_name().is_some() && starts_pattern(parser) {
        parameters.push(pattern(parser)?);
    }
    // After parameters, a type is that of the result, and so it goes on the body.
    if parameters.is_empty() {
        bound = parser.maybe_typed(bound)?;
    }
    let body = parser.defined_as(enclosed_term)?;
    let value = parser.lambdas(parameters, body, start)?;
    Ok(Binding::new(bound, value))
}

//! The term grammar that the five teaching dialects share.

use super::grammar::Fixity;
use super::lexer::Class;
use super::parser::{Operators, Parser};
use super::{Binding, Builtin, Group, Literal, Pattern, PatternKind, Program, Term, TermKind, forms};
use crate::base::Name;
use crate::syntax::Parse;

pub const LAMBDAS: [&str; 4] = ["\\", "lambda", "fn", "fun"];
const BINDER_ENDS: [&str; 3] = [".", "->", "=>"];
const RESERVED: [&str; 8] = ["lambda", "fn", "fun", "let", "in", "if", "then", "else"];
const OPERATORS: Operators<Term> =
    Operators { operand, operator, join: |parser, name, left, right, span| parser.infix(name, left, right, span) };

pub fn program(parser: &mut Parser<'_>) -> Parse<Program> {
    let mut program = Program::default();
    while parser.at("let") && !forms::starts_here(parser) {
        let start = parser.at;
        let group = group(parser)?;
        if parser.at("in") {
            parser.at = start;
            break;
        }
        program.groups.push(group);
        let _ = parser.eat(";;") || parser.eat(";");
    }
    if program.groups.is_empty() || !parser.at_end() {
        program.result = Some(term(parser)?);
        let _ = parser.eat(";;") || parser.eat(";");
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

pub fn term(parser: &mut Parser<'_>) -> Parse<Term> {
    parser.nested(|parser| parser.operators(&OPERATORS, 0))
}

/// A term that brackets or keywords enclose, so that no form around it can end it.
fn enclosed(parser: &mut Parser<'_>) -> Parse<Term> {
    forms::with_stops(parser, Vec::new(), term)
}

fn operator(parser: &Parser<'_>) -> Option<(Name, Fixity, usize)> {
    let name = &parser.peek().text;
    let fixity = parser.grammar.operators.get(name).filter(|_| !forms::at_stop(parser))?;
    Some((name.clone(), *fixity, 1))
}

fn operand(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    if parser.at("-") && parser.grammar.operators.contains_key("-") {
        parser.take();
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

/// An atom, except that `succ succ 0` is `succ (succ 0)`.
fn prefixed(parser: &mut Parser<'_>) -> Parse<Term> {
    let is_prefix = |distance: usize| parser.grammar.style.prefixes.contains(&parser.ahead(distance).text);
    if !(is_prefix(0) && is_prefix(1)) {
        return atom(parser);
    }
    let (start, function) = (parser.start(), parser.leaf()?);
    let (inner_start, is_last) = (parser.start(), !parser.grammar.style.prefixes.contains(&parser.ahead(1).text));
    let mut inner = parser.nested(prefixed)?;
    if is_last && starts_argument(parser) {
        let argument = atom(parser)?;
        inner = parser.apply(inner, argument, inner_start)?;
    }
    parser.apply(function, inner, start)
}

fn starts_argument(parser: &Parser<'_>) -> bool {
    if forms::at_stop(parser) || operator(parser).is_some() {
        return false;
    }
    at_name(parser)
        || matches!(parser.peek().class, Class::Literal(_))
        || parser.at_any(&LAMBDAS)
        || parser.at_any(&["(", "[", "if"])
        || forms::starts_here(parser)
}

fn at_name(parser: &Parser<'_>) -> bool {
    let token = parser.peek();
    token.is_word_except(&RESERVED) && token.text != "and" && !parser.grammar.operators.contains_key(&token.text)
}

fn atom(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    if forms::starts_here(parser) {
        forms::read(parser)
    } else if parser.at_any(&LAMBDAS) {
        parser.take();
        let parameters = parameters(parser)?;
        let body = term(parser)?;
        parser.lambdas(parameters, body, start)
    } else if parser.grammar.style.rec_terms && parser.eat("rec") {
        let name = parameter(parser)?;
        parser.expect(".")?;
        let body = term(parser)?;
        parser.node(TermKind::Rec(name, Box::new(body)), start)
    } else if parser.at("let") {
        let group = group(parser)?;
        parser.expect("in")?;
        let body = term(parser)?;
        parser.lets(vec![group], body, start)
    } else if parser.eat("if") {
        let condition = enclosed(parser)?;
        parser.expect("then")?;
        let yes = enclosed(parser)?;
        parser.expect("else")?;
        let no = term(parser)?;
        parser.node(TermKind::If(Box::new([condition, yes, no])), start)
    } else if parser.eat("(") {
        bracketed(parser, start)
    } else if parser.grammar.style.list_literals && parser.eat("[") {
        let mut elements = Vec::new();
        while !parser.eat("]") {
            elements.push(enclosed(parser)?);
            if !(parser.eat(";") || parser.eat(",") || parser.at("]")) {
                return Err(parser.unexpected("`;` or `]`"));
            }
        }
        parser.node(TermKind::List(elements), start)
    } else if parser.at_any(&["true", "True", "false", "False"]) {
        let word = parser.take().text;
        parser.node(TermKind::Literal(Literal::Bool, word), start)
    } else if at_name(parser) || matches!(parser.peek().class, Class::Literal(_)) {
        parser.leaf()
    } else {
        Err(parser.unexpected("a term"))
    }
}

/// What follows `(`: an operator by itself, a term, or a tuple.
fn bracketed(parser: &mut Parser<'_>, start: usize) -> Parse<Term> {
    if parser.grammar.operators.contains_key(&parser.peek().text) && parser.ahead(1).text == ")" {
        let name = parser.take().text;
        parser.take();
        return parser.node(TermKind::Variable(name), start);
    }
    let parts = parser.separated(",", |parser| {
        let start = parser.start();
        let part = enclosed(parser)?;
        parser.maybe_annotated(part, start)
    })?;
    parser.expect(")")?;
    parser.tuple(parts, start)
}

/// The binders of a λ, and the sign that ends them.
fn parameters(parser: &mut Parser<'_>) -> Parse<Vec<Pattern>> {
    let mut parameters = vec![parameter(parser)?];
    while !parser.at_any(&BINDER_ENDS) {
        if !(parser.eat("\\") || parser.eat(",") || at_name(parser) || parser.at("(")) {
            return Err(parser.unexpected("`.`, `->` or `=>` before the body"));
        }
        parameters.push(parameter(parser)?);
    }
    parser.take();
    Ok(parameters)
}

fn parameter(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let pattern = pattern(parser)?;
    if !parser.eat(":") {
        return Ok(pattern);
    }
    // In `fun x : int -> x` the arrow ends the binder; in `λf : a -> b. f` it is part of the type.
    let type_start = parser.at;
    match parser.embedded(|types| types.ty()) {
        Ok(ty) if parser.at_any(&[".", "=>", ",", "\\"]) => Ok(pattern.typed(ty)),
        whole => {
            let after = std::mem::replace(&mut parser.at, type_start);
            match parser.embedded(|types| types.sum()) {
                Ok(ty) if parser.at("->") && !is_type_ahead(parser) => Ok(pattern.typed(ty)),
                _ => {
                    parser.at = after;
                    whole.map(|ty| pattern.typed(ty))
                }
            }
        }
    }
}

/// Whether the arrow that comes next leads to what can only be more of a type.
fn is_type_ahead(parser: &Parser<'_>) -> bool {
    let next = parser.ahead(1);
    next.text == "'" || parser.grammar.types.find_exact(&next.text).is_some() || parser.ahead(2).text == "."
}

pub fn name(parser: &mut Parser<'_>) -> Parse<Pattern> {
    if !at_name(parser) || parser.at_any(&["true", "True", "false", "False"]) {
        return Err(parser.unexpected("a name"));
    }
    let token = parser.take();
    Ok(Pattern::new(if token.text == "_" { PatternKind::Wildcard } else { PatternKind::Name(token.text) }, token.span))
}

fn pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let start = parser.start();
    if !parser.eat("(") {
        return name(parser);
    }
    let parts = parser.separated(",", |parser| {
        let part = parser.nested(pattern)?;
        parser.maybe_typed(part)
    })?;
    parser.expect(")")?;
    Ok(parser.tuple_pattern(parts, start))
}

fn group(parser: &mut Parser<'_>) -> Parse<Group> {
    parser.expect("let")?;
    let is_recursive = parser.eat("rec");
    Ok(Group::new(is_recursive, parser.separated("and", binding)?))
}

fn binding(parser: &mut Parser<'_>) -> Parse<Binding> {
    let bound = pattern(parser)?;
    let (start, mut parameters) = (parser.start(), Vec::new());
    while bound.as_name().is_some() && (at_name(parser) || parser.at("(")) {
        parameters.push(pattern(parser)?);
    }
    let bound = if parameters.is_empty() { parser.maybe_typed(bound)? } else { bound };
    let body = parser.defined_as(enclosed)?;
    Ok(Binding::new(bound, parser.lambdas(parameters, body, start)?))
}

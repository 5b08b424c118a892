//! OCaml's core language: programs and definitions, and the tokens that expressions and patterns share.

mod expressions;
mod patterns;

use self::expressions::sequence;
use self::patterns::{pattern, simple_pattern, starts_pattern};
use super::datatypes::{self, Declares};
use super::grammar::Fixity;
use super::lexer::Class;
use super::parser::Parser;
use super::{Binding, Group, Pattern, PatternKind, Program, signatures_of};
use crate::base::Name;
use crate::syntax::Parse;

#[rustfmt::skip]
const RESERVED: [&str; 44] = [
    "and", "as", "asr", "assert", "begin", "class", "do", "done", "downto", "else", "end", "exception", "external",
    "for", "fun", "function", "functor", "if", "in", "include", "land", "lazy", "let", "lor", "lsl", "lsr", "lxor",
    "match", "mod", "module", "new", "object", "of", "open", "or", "rec", "struct", "then", "to", "try", "type",
    "when", "while", "with",
];

/// program ::= [`#`] {definition [`;;`] | sequence `;;`} [sequence]
pub fn program(parser: &mut Parser<'_>) -> Parse<Program> {
    let mut program = Program::default();
    // This is the toplevel's prompt.
    parser.eat("#");
    while !parser.at_end() {
        // An expression that more follows is read as `let _ = e`.
        if let Some(earlier) = program.result.take() {
            let nameless = Pattern::new(PatternKind::Wildcard, earlier.span);
            program.groups.push(Group::new(false, vec![Binding::new(nameless, earlier)]));
        }
        if parser.eat("type") {
            datatypes::ml_types(parser, Declares::Datatypes)?;
        } else if parser.eat("exception") {
            datatypes::exceptions(parser)?;
        } else if let Some(group) = top_level_group(parser)? {
            program.groups.push(group);
        } else {
            program.result = Some(sequence(parser)?);
            if !parser.at(";;") {
                break;
            }
        }
        parser.eat(";;");
    }
    Ok(program)
}

/// Takes a group, if one comes next that is a definition and not the start of `let … in …`.
fn top_level_group(parser: &mut Parser<'_>) -> Parse<Option<Group>> {
    if !parser.at("let") {
        return Ok(None);
    }
    let before_group = parser.position;
    let group = group(parser)?;
    if parser.at("in") {
        parser.position = before_group;
        return Ok(None);
    }
    Ok(Some(group))
}

/// group ::= `let` [`rec`] binding {`and` binding} | `let` `exception` ml-variant
fn group(parser: &mut Parser<'_>) -> Parse<Group> {
    parser.expect("let")?;
    if parser.at_any(&["open", "module"]) {
        return Err(parser.out_of_scope("modules"));
    }
    if parser.eat("exception") {
        datatypes::exceptions(parser)?;
        return Ok(Group::new(false, Vec::new()));
    }
    let is_recursive = parser.eat("rec");
    let bindings = parser.separated("and", binding)?;
    let mut group = Group::new(is_recursive, bindings);
    if is_recursive {
        group.signatures = signatures_of(&group.bindings);
    }
    Ok(group)
}

/// binding ::= (pattern | name simple-pattern {simple-pattern}) [`:` type] `=` sequence
///           | name `:` {type-variable} `.` type `=` sequence
fn binding(parser: &mut Parser<'_>) -> Parse<Binding> {
    let mut bound = pattern(parser)?;
    let is_name = bound.as_name().is_some();
    // `let f : 'a. 'a -> 'a = …` promises a type for every 'a.
    if is_name && eat_quantifier(parser) {
        let scheme = parser.embedded(|types| types.scheme())?;
        let value = parser.defined_as(sequence)?;
        return Ok(Binding { pattern: bound, value, signature: Some(scheme) });
    }
    let start = parser.start();
    let mut parameters = Vec::new();
    while is_name && starts_pattern(parser) {
        parameters.push(simple_pattern(parser)?);
    }
    if parser.at_any(&["~", "?"]) {
        return Err(parser.out_of_scope("labelled arguments"));
    }
    // After parameters, a type is that of the result, and so it goes on the body.
    if parameters.is_empty() {
        bound = parser.maybe_typed(bound)?;
    }
    let body = parser.defined_as(sequence)?;
    let value = parser.lambdas(parameters, body, start)?;
    Ok(Binding::new(bound, value))
}

/// Takes `: 'a 'b.` if that is what comes next.
fn eat_quantifier(parser: &mut Parser<'_>) -> bool {
    if !parser.at(":") {
        return false;
    }
    let mut distance = 1;
    while parser.ahead(distance).class == Class::TypeVariable {
        distance += 1;
    }
    if parser.ahead(distance).text != "." {
        return false;
    }
    parser.skip(distance + 1);
    true
}

/// The fixity of `name`, if it is an infix operator. For most, the first character decides.
fn fixity(name: &str) -> Option<Fixity> {
    match name {
        "->" | "<-" | "|" | "|]" => None,
        "||" | "or" => Some(Fixity::right(1)),
        "&&" | "&" => Some(Fixity::right(2)),
        "!=" => Some(Fixity::left(3)),
        "::" => Some(Fixity::right(5)),
        "mod" | "land" | "lor" | "lxor" => Some(Fixity::left(7)),
        "lsl" | "lsr" | "asr" => Some(Fixity::right(8)),
        _ => fixity_by_first_character(name),
    }
}

fn fixity_by_first_character(name: &str) -> Option<Fixity> {
    if name.starts_with("**") {
        return Some(Fixity::right(8));
    }
    match name.chars().next()? {
        '=' | '<' | '>' | '|' | '&' | '$' => Some(Fixity::left(3)),
        '@' | '^' => Some(Fixity::right(4)),
        '+' | '-' => Some(Fixity::left(6)),
        '*' | '/' | '%' => Some(Fixity::left(7)),
        _ => None,
    }
}

/// Takes `( + )` if that is what comes next.
fn bracketed_operator(parser: &mut Parser<'_>) -> Option<Name> {
    if !parser.at("(") || parser.ahead(2).text != ")" {
        return None;
    }
    let name = parser.ahead(1).text.clone();
    let is_operator = fixity(&name).is_some() || name == ":=" || name.starts_with(['!', '~']);
    if !is_operator {
        return None;
    }
    parser.skip(3);
    Some(name)
}

fn at_name_or_literal(parser: &Parser<'_>) -> bool {
    parser.peek().is_word_except(&RESERVED) || parser.peek().is_literal()
}

/// After the opening bracket of a list or array: {item `;`} [item] close
fn elements<T>(parser: &mut Parser<'_>, close: &str, item: fn(&mut Parser<'_>) -> Parse<T>) -> Parse<Vec<T>> {
    let mut items = Vec::new();
    while !parser.eat(close) {
        items.push(item(parser)?);
        let has_separator = parser.eat(";");
        if !has_separator && !parser.at(close) {
            return Err(parser.unexpected(&format!("`;` or `{close}`")));
        }
    }
    Ok(items)
}

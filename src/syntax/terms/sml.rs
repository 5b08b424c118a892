//! Standard ML's core language. From loosest to tightest: `handle`, `orelse`, `andalso`, `:`, infixes, application.

use super::grammar::Fixity;
use super::lexer::Class;
use super::parser::{Operators, Parser};
use super::{Binding, Builtin, Clause, Group, Literal, Pattern, PatternKind, Program, Term, TermKind, datatypes};
use crate::base::{Name, Span};
use crate::syntax::{Parse, SyntaxError};

const RESERVED: [&str; 32] = [
    "and",
    "andalso",
    "as",
    "case",
    "datatype",
    "do",
    "else",
    "end",
    "exception",
    "fn",
    "fun",
    "functor",
    "handle",
    "if",
    "in",
    "infix",
    "infixr",
    "let",
    "local",
    "nonfix",
    "of",
    "op",
    "open",
    "orelse",
    "raise",
    "rec",
    "signature",
    "structure",
    "then",
    "type",
    "val",
    "while",
];
const PUNCTUATION: [&str; 15] = ["(", ")", "[", "]", "{", "}", ",", ";", "|", ":", "=>", "->", "#", ".", "_"];
const REACH_RIGHT: [&str; 5] = ["fn", "case", "if", "while", "raise"];

const INFIXES: Operators<Term> = Operators {
    operand: application,
    operator: infix,
    join: |parser, (name, at), left, right, span| {
        let pair = Term::new(TermKind::Tuple(vec![left, right]), span);
        parser.apply(Term::new(TermKind::Variable(name), at), pair, span.start)
    },
};
const CONNECTIVES: Operators<Term> = Operators {
    operand: annotated,
    operator: |parser| {
        let level = ["orelse", "andalso"].iter().position(|word| parser.at(word))?;
        Some((parser.peek().text.clone(), Fixity::left(level as u8), 1))
    },
    join: |parser, _, left, right, span| parser.builtin(Builtin::Connective, [left, right], span.start),
};
const PATTERN_INFIXES: Operators<Pattern> = Operators {
    operand: constructed_pattern,
    operator: |parser| infix(parser).filter(|(name, ..)| parser.grammar.constructors.contains_key(name)),
    join: |_, (name, _), left, right, span| {
        Ok(Pattern::new(
            PatternKind::Construct(name, vec![Pattern::new(PatternKind::Tuple(vec![left, right]), span)]),
            span,
        ))
    },
};

pub fn program(parser: &mut Parser<'_>) -> Parse<Program> {
    let mut program = Program { groups: declarations(parser)?, ..Program::default() };
    while !parser.at_end() {
        let term = expression(parser)?;
        let has_more = parser.eat(";") && !parser.at_end();
        if !has_more {
            program.result = Some(term);
            break;
        }
        program
            .groups
            .push(Group::new(false, vec![Binding::new(Pattern::new(PatternKind::Name("it".into()), term.span), term)]));
        program.groups.extend(declarations(parser)?);
    }
    Ok(program)
}

pub fn usual_fixity(name: &str) -> Option<Fixity> {
    Some(match name {
        "*" | "/" | "div" | "mod" => Fixity::left(7),
        "+" | "-" | "^" => Fixity::left(6),
        "::" | "@" => Fixity::right(5),
        "=" | "<>" | "<" | ">" | "<=" | ">=" => Fixity::left(4),
        ":=" | "o" => Fixity::left(3),
        "before" => Fixity::left(0),
        _ => return None,
    })
}

fn declarations(parser: &mut Parser<'_>) -> Parse<Vec<Group>> {
    let mut groups = Vec::new();
    loop {
        let keyword = parser.peek().text.clone();
        match keyword.as_str() {
            "open" | "structure" | "signature" | "functor" => return Err(parser.out_of_scope("modules")),
            ";" | "val" | "fun" | "datatype" | "type" | "exception" | "local" | "infix" | "infixr" | "nonfix" => {
                parser.take()
            }
            _ => return Ok(groups),
        };
        match keyword.as_str() {
            "val" | "fun" => {
                // Variables listed here would be scoped here anyway.
                if parser.peek().class == Class::TypeVariable {
                    parser.take();
                }
                let is_recursive = keyword == "fun" || parser.eat("rec");
                let bindings = parser.separated("and", if keyword == "fun" { function } else { value })?;
                let is_open_ended = !parser.at(";") && !parser.at_end();
                groups.push(Group { is_open_ended, ..Group::new(is_recursive, bindings) });
            }
            "datatype" | "type" => datatypes::ml_types(parser, keyword == "datatype")?,
            "exception" => datatypes::exceptions(parser)?,
            "local" => {
                groups.extend(parser.nested(declarations)?);
                parser.expect("in")?;
                groups.extend(parser.nested(declarations)?);
                parser.expect("end")?;
            }
            "infix" | "infixr" | "nonfix" => fixity_declaration(parser, &keyword),
            _ => {}
        }
    }
}

fn fixity_declaration(parser: &mut Parser<'_>, keyword: &str) {
    let level = if parser.peek().class == Class::Literal(Literal::Int) {
        parser.take().text.parse().unwrap_or(9).min(9)
    } else {
        0
    };
    while at_identifier(parser) {
        let name = parser.take().text;
        let operators = &mut parser.grammar.to_mut().operators;
        match keyword {
            "nonfix" => operators.remove(&name),
            "infixr" => operators.insert(name, Fixity::right(level)),
            _ => operators.insert(name, Fixity::left(level)),
        };
    }
}

fn value(parser: &mut Parser<'_>) -> Parse<Binding> {
    let bound = pattern(parser)?;
    parser.expect("=")?;
    Ok(Binding::new(bound, expression(parser)?))
}

fn function(parser: &mut Parser<'_>) -> Parse<Binding> {
    let (start, mut first) = (parser.start(), None::<Pattern>);
    let clauses = parser.separated("|", |parser| {
        let (name, patterns) = clause_head(parser)?;
        let at = name.span;
        if first.get_or_insert_with(|| name.clone()).as_name() != name.as_name() {
            return Err(SyntaxError::new(at, "this clause defines another name than the one before it"));
        }
        Ok((Clause { patterns, body: parser.defined_as(expression)? }, at))
    })?;
    let name = first.expect("a function has a first clause");
    Ok(Binding::new(name, parser.function(clauses, parser.since(start))?))
}

/// `f p q`, or where `f` is infix, `p f q` or `(p f q) r`.
fn clause_head(parser: &mut Parser<'_>) -> Parse<(Pattern, Vec<Pattern>)> {
    let (start, opening) = (parser.start(), parser.at);
    if parser.eat("(") {
        if let Ok((name, mut patterns)) = parser.nested(clause_head)
            && name.span.start > patterns[0].span.start
            && name.as_name().is_some_and(|name| !parser.grammar.constructors.contains_key(name))
            && parser.eat(")")
        {
            while !parser.at_any(&["=", ":"]) {
                patterns.push(atomic_pattern(parser)?);
            }
            return Ok((name, patterns));
        }
        parser.at = opening;
    }
    let first = atomic_pattern(parser)?;
    if infix(parser).is_some_and(|(name, ..)| name != "=") {
        let name = parser.take();
        let parts = vec![first, atomic_pattern(parser)?];
        return Ok((Pattern::new(PatternKind::Name(name.text), name.span), vec![parser.tuple_pattern(parts, start)]));
    } else if first.as_name().is_none() {
        return Err(SyntaxError::new(first.span, "expected the function's name here"));
    }
    let mut patterns = vec![atomic_pattern(parser)?];
    while !parser.at_any(&["=", ":"]) {
        patterns.push(atomic_pattern(parser)?);
    }
    Ok((first, patterns))
}

fn expression(parser: &mut Parser<'_>) -> Parse<Term> {
    parser.nested(|parser| {
        let start = parser.start();
        if parser.eat("fn") {
            let clauses = clauses(parser)?;
            parser.node(TermKind::Cases(clauses), start)
        } else if parser.eat("case") {
            let subject = expression(parser)?;
            parser.expect("of")?;
            let clauses = clauses(parser)?;
            parser.node(TermKind::Match(Box::new(subject), clauses), start)
        } else if parser.eat("if") {
            let condition = expression(parser)?;
            parser.expect("then")?;
            let yes = expression(parser)?;
            parser.expect("else")?;
            let no = expression(parser)?;
            parser.node(TermKind::If(Box::new([condition, yes, no])), start)
        } else if parser.eat("while") {
            let condition = expression(parser)?;
            parser.expect("do")?;
            let body = expression(parser)?;
            parser.builtin(Builtin::While, [condition, body], start)
        } else if parser.eat("raise") {
            let exception = expression(parser)?;
            parser.builtin(Builtin::Raise, [exception], start)
        } else {
            let term = parser.operators(&CONNECTIVES, 0)?;
            if !parser.eat("handle") {
                return Ok(term);
            }
            let handlers = clauses(parser)?;
            parser.builtin(Builtin::Handle, [term, parser.node(TermKind::Cases(handlers), start)?], start)
        }
    })
}

fn clauses(parser: &mut Parser<'_>) -> Parse<Vec<Clause>> {
    parser.separated("|", |parser| {
        let patterns = vec![pattern(parser)?];
        parser.expect("=>")?;
        Ok(Clause { patterns, body: expression(parser)? })
    })
}

fn annotated(parser: &mut Parser<'_>) -> Parse<Term> {
    if parser.at_any(&REACH_RIGHT) {
        return expression(parser);
    }
    let start = parser.start();
    let mut term = parser.operators(&INFIXES, 0)?;
    while parser.at(":") {
        term = parser.maybe_annotated(term, start)?;
    }
    Ok(term)
}

fn infix(parser: &Parser<'_>) -> Option<(Name, Fixity, usize)> {
    let name = &parser.peek().text;
    Some((name.clone(), *parser.grammar.operators.get(name)?, 1))
}

fn application(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let mut applied = atom(parser)?;
    while starts_atom(parser) {
        let argument = atom(parser)?;
        applied = parser.apply(applied, argument, start)?;
    }
    Ok(applied)
}

fn at_identifier(parser: &Parser<'_>) -> bool {
    (parser.peek().is_word_except(&RESERVED) || parser.peek().class == Class::Sign) && !parser.at_any(&PUNCTUATION)
}

fn starts_atom(parser: &Parser<'_>) -> bool {
    at_identifier(parser) && infix(parser).is_none()
        || matches!(parser.peek().class, Class::Literal(_))
        || parser.at_any(&["(", "[", "{", "let", "op", "#"])
}

fn atom(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    if parser.eat("(") {
        let mut parts = if parser.at(")") { Vec::new() } else { parser.separated(",", expression)? };
        if let ([_], true) = (&parts[..], parser.at(";")) {
            parts = vec![sequence(parser, parts.remove(0), start)?];
        }
        parser.expect(")")?;
        parser.tuple(parts, start)
    } else if parser.eat("[") {
        let elements = parser.enclosed("]", expression)?;
        parser.node(TermKind::List(elements), start)
    } else if parser.eat("let") {
        let groups = parser.nested(declarations)?;
        parser.expect("in")?;
        let (body_start, first) = (parser.start(), expression(parser)?);
        let body = sequence(parser, first, body_start)?;
        parser.expect("end")?;
        // With no declarations it is still a `let`, and so not a value.
        parser.lets(if groups.is_empty() { vec![Group::new(false, Vec::new())] } else { groups }, body, start)
    } else if let (true, Ok(position @ 1..)) = (parser.at("#"), parser.ahead(1).text.parse()) {
        parser.at += 2;
        parser.node(TermKind::Select(position), start)
    } else if parser.at_any(&["{", "#"]) {
        Err(parser.out_of_scope("records"))
    } else if parser.at_any(&["true", "false"]) {
        Ok(Term::new(TermKind::Literal(Literal::Bool, parser.take().text), parser.since(start)))
    } else if parser.eat("op") && at_identifier(parser) || starts_atom(parser) && !parser.at("op") {
        parser.leaf()
    } else {
        Err(parser.unexpected("an expression"))
    }
}

/// `first`, and whatever follows it after semicolons.
fn sequence(parser: &mut Parser<'_>, mut first: Term, start: usize) -> Parse<Term> {
    while parser.eat(";") {
        let next = expression(parser)?;
        first = parser.builtin(Builtin::Sequence, [first, next], start)?;
    }
    Ok(first)
}

fn pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    parser.nested(|parser| {
        let start = parser.start();
        let first = parser.operators(&PATTERN_INFIXES, 0)?;
        let first = parser.maybe_typed(first)?;
        if first.as_name().is_none() || !parser.eat("as") {
            return Ok(first);
        }
        let whole = pattern(parser)?;
        Ok(parser.pattern(PatternKind::Alias(Box::new([whole, first])), start))
    })
}

fn constructed_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let first = atomic_pattern(parser)?;
    match &first.kind {
        PatternKind::Construct(name, given) if given.is_empty() && (starts_atom(parser) || parser.at("_")) => {
            let argument = atomic_pattern(parser)?;
            Ok(parser.pattern(PatternKind::Construct(name.clone(), vec![argument]), first.span.start))
        }
        _ => Ok(first),
    }
}

fn atomic_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let start = parser.start();
    let kind = if parser.eat("(") {
        let parts = parser.enclosed(")", pattern)?;
        return Ok(parser.tuple_pattern(parts, start));
    } else if parser.eat("[") {
        PatternKind::List(parser.enclosed("]", pattern)?)
    } else if parser.at("{") {
        return Err(parser.out_of_scope("records"));
    } else if parser.eat("_") {
        PatternKind::Wildcard
    } else if parser.eat("true") || parser.eat("false") {
        PatternKind::Literal(Literal::Bool)
    } else if let Class::Literal(literal) = parser.peek().class {
        parser.take();
        PatternKind::Literal(literal)
    } else if (parser.eat("op") || infix(parser).is_none()) && at_identifier(parser) {
        let name = parser.take().text;
        if parser.grammar.constructors.contains_key(&name) {
            PatternKind::Construct(name, Vec::new())
        } else {
            PatternKind::Name(name)
        }
    } else {
        return Err(parser.unexpected("a pattern"));
    };
    Ok(Pattern::new(kind, Span::new(start, parser.end())))
}

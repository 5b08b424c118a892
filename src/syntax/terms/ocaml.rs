//! OCaml's core language. From loosest to tightest: `;`, `:=`, `,`, operators, application.

use super::grammar::Fixity;
use super::lexer::Class;
use super::parser::{Operators, Parser};
use super::{Binding, Builtin, Clause, Group, Literal, Pattern, PatternKind, Program, Term, TermKind, datatypes};
use crate::base::{Name, Span};
use crate::syntax::Parse;

#[rustfmt::skip]
const RESERVED: [&str; 44] = [
    "and", "as", "asr", "assert", "begin", "class", "do", "done", "downto", "else", "end", "exception", "external",
    "for", "fun", "function", "functor", "if", "in", "include", "land", "lazy", "let", "lor", "lsl", "lsr", "lxor",
    "match", "mod", "module", "new", "object", "of", "open", "or", "rec", "struct", "then", "to", "try", "type",
    "when", "while", "with",
];
const OPERATORS: Operators<Term> =
    Operators { operand, operator, join: |parser, name, left, right, span| parser.infix(name, left, right, span) };

pub fn program(parser: &mut Parser<'_>) -> Parse<Program> {
    let mut program = Program::default();
    parser.eat("#");
    while !parser.at_end() {
        if let Some(earlier) = program.result.take() {
            let nameless = Pattern::new(PatternKind::Wildcard, earlier.span);
            program.groups.push(Group::new(false, vec![Binding::new(nameless, earlier)]));
        }
        let start = parser.at;
        let definition = if parser.at("let") { Some(group(parser)?) } else { None };
        if let Some(group) = definition.filter(|_| !parser.at("in")) {
            program.groups.push(group);
        } else if parser.eat("type") {
            datatypes::ml_types(parser, true)?;
        } else if parser.eat("exception") {
            datatypes::exceptions(parser)?;
        } else {
            parser.at = start;
            program.result = Some(sequence(parser)?);
            if !parser.at(";;") {
                break;
            }
        }
        parser.eat(";;");
    }
    Ok(program)
}

fn group(parser: &mut Parser<'_>) -> Parse<Group> {
    parser.expect("let")?;
    if parser.at_any(&["open", "module"]) {
        return Err(parser.out_of_scope("modules"));
    } else if parser.eat("exception") {
        datatypes::exceptions(parser)?;
        return Ok(Group::new(false, Vec::new()));
    }
    let is_recursive = parser.eat("rec");
    let mut group = Group::new(is_recursive, parser.separated("and", binding)?);
    if is_recursive {
        group.signatures =
            group.bindings.iter().filter_map(|b| Some((b.pattern.clone(), b.signature.clone()?))).collect();
    }
    Ok(group)
}

fn binding(parser: &mut Parser<'_>) -> Parse<Binding> {
    let bound = pattern(parser)?;
    let (start, mut parameters) = (parser.start(), Vec::new());
    while bound.as_name().is_some() && starts_pattern(parser) {
        parameters.push(simple_pattern(parser)?);
    }
    if parser.at_any(&["~", "?"]) {
        return Err(parser.out_of_scope("labelled arguments"));
    }
    let variables = (1..).take_while(|distance| parser.ahead(*distance).class == Class::TypeVariable).count();
    if parameters.is_empty() && bound.as_name().is_some() && parser.at(":") && parser.ahead(1 + variables).text == "." {
        // `let f : 'a. 'a -> 'a = …` promises a type for every 'a.
        parser.at += 2 + variables;
        let signature = Some(parser.embedded(|types| types.scheme())?);
        return Ok(Binding { pattern: bound, value: parser.defined_as(sequence)?, signature });
    }
    let bound = if parameters.is_empty() { parser.maybe_typed(bound)? } else { bound };
    let body = parser.defined_as(sequence)?;
    Ok(Binding::new(bound, parser.lambdas(parameters, body, start)?))
}

fn sequence(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let first = expression(parser)?;
    if !parser.eat(";") || parser.at_end() || parser.at_any(&[")", "end", "done", "in", "|", ";;"]) {
        return Ok(first);
    }
    let rest = parser.nested(sequence)?;
    parser.builtin(Builtin::Sequence, [first, rest], start)
}

fn expression(parser: &mut Parser<'_>) -> Parse<Term> {
    parser.nested(|parser| {
        let start = parser.start();
        let parts = parser.separated(",", |parser| parser.operators(&OPERATORS, 0))?;
        let target = parser.tuple(parts, start)?;
        if parser.at(":=") {
            let sign = parser.take();
            let value = expression(parser)?;
            return parser.infix((sign.text, sign.span), target, value, parser.since(start));
        } else if parser.at("<-") && target.spine().0.as_builtin() == Some(Builtin::Index) {
            parser.take();
            let value = expression(parser)?;
            return parser.builtin(Builtin::Store, [target, value], start);
        }
        Ok(target)
    })
}

fn fixity(name: &str) -> Option<Fixity> {
    Some(match name {
        "->" | "<-" | "|" | "|]" => return None,
        "||" | "or" => Fixity::right(1),
        "&&" | "&" => Fixity::right(2),
        "!=" => Fixity::left(3),
        "::" => Fixity::right(5),
        "mod" | "land" | "lor" | "lxor" => Fixity::left(7),
        "lsl" | "lsr" | "asr" => Fixity::right(8),
        _ if name.starts_with("**") => Fixity::right(8),
        _ => match name.chars().next()? {
            '=' | '<' | '>' | '|' | '&' | '$' => Fixity::left(3),
            '@' | '^' => Fixity::right(4),
            '+' | '-' => Fixity::left(6),
            '*' | '/' | '%' => Fixity::left(7),
            _ => return None,
        },
    })
}

fn operator(parser: &Parser<'_>) -> Option<(Name, Fixity, usize)> {
    let name = &parser.peek().text;
    Some((name.clone(), fixity(name)?, 1))
}

/// What may stand beside an operator. The constructs that start with a keyword reach as far right as they can.
fn operand(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    if parser.at("let") {
        let group = group(parser)?;
        parser.expect("in")?;
        let body = sequence(parser)?;
        parser.lets(vec![group], body, start)
    } else if parser.eat("fun") {
        let mut parameters = vec![simple_pattern(parser)?];
        while !parser.eat("->") {
            parameters.push(simple_pattern(parser)?);
        }
        let body = sequence(parser)?;
        parser.lambdas(parameters, body, start)
    } else if parser.eat("function") {
        let clauses = clauses(parser)?;
        parser.node(TermKind::Cases(clauses), start)
    } else if parser.at_any(&["match", "try"]) {
        let is_match = parser.take().text == "match";
        let subject = sequence(parser)?;
        parser.expect("with")?;
        let clauses = clauses(parser)?;
        if is_match {
            return parser.node(TermKind::Match(Box::new(subject), clauses), start);
        }
        parser.builtin(Builtin::Handle, [subject, parser.node(TermKind::Cases(clauses), start)?], start)
    } else if parser.eat("if") {
        let condition = sequence(parser)?;
        parser.expect("then")?;
        let yes = expression(parser)?;
        let no = if parser.eat("else") { expression(parser)? } else { Term::unit(parser.since(start)) };
        parser.node(TermKind::If(Box::new([condition, yes, no])), start)
    } else if parser.at_any(&["-", "-."]) {
        let is_float = parser.take().text == "-.";
        let negated = parser.nested(operand)?;
        match &negated.kind {
            TermKind::Literal(literal, digits)
                if *literal == Literal::Float || *literal == Literal::Int && !is_float =>
            {
                parser.node(TermKind::Literal(*literal, format!("-{digits}").into()), start)
            }
            _ => parser.call(if is_float { "~-." } else { "~-" }, [negated], start),
        }
    } else if parser.eat("assert") {
        let claim = atom(parser)?;
        let never_returns = matches!(&claim.kind, TermKind::Literal(_, word) if word == "false");
        parser.builtin(if never_returns { Builtin::Absurd } else { Builtin::Assert }, [claim], start)
    } else {
        application(parser)
    }
}

fn clauses(parser: &mut Parser<'_>) -> Parse<Vec<Clause>> {
    parser.eat("|");
    parser.separated("|", |parser| {
        let (patterns, start) = (vec![pattern(parser)?], parser.start());
        let guard = if parser.eat("when") { Some(sequence(parser)?) } else { None };
        parser.expect("->")?;
        let (body, span) = (sequence(parser)?, parser.since(start));
        Ok(Clause {
            patterns,
            body: guard
                .into_iter()
                .fold(body, |body, guard| Term::conditional(guard, body, Term::builtin(Builtin::Next, span), span)),
        })
    })
}

fn application(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let mut applied = if parser.peek().is_capitalised() && parser.ahead(1).text != "." {
        let name = parser.take().text;
        let argument = if starts_atom(parser) { Some(Box::new(atom(parser)?)) } else { None };
        parser.node(TermKind::Construct(name, argument), start)?
    } else {
        atom(parser)?
    };
    while starts_atom(parser) {
        let argument = atom(parser)?;
        applied = parser.apply(applied, argument, start)?;
    }
    Ok(applied)
}

fn starts_atom(parser: &Parser<'_>) -> bool {
    parser.peek().is_word_except(&RESERVED)
        || matches!(parser.peek().class, Class::Literal(_))
        || parser.at_any(&["(", "[", "[|", "{", "begin", "!", "~", "`"])
}

fn atom(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let mut term = simple(parser)?;
    while parser.at(".") {
        let (function, close) = match parser.ahead(1).text.as_str() {
            "(" => (TermKind::Builtin(Builtin::Index), ")"),
            "[" => (TermKind::Global("String.get".into()), "]"),
            _ => return Err(parser.out_of_scope("records")),
        };
        parser.at += 2;
        let index = sequence(parser)?;
        parser.expect(close)?;
        term = parser.checked(parser.node(function, start)?.applied_to([term, index]))?;
    }
    Ok(term)
}

fn simple(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    if let Some(name) = bracketed_operator(parser) {
        if name == "::" {
            return applied_cons(parser, start);
        }
        return parser.node(TermKind::Variable(name), start);
    }
    match parser.peek().text.clone().as_str() {
        open @ ("(" | "begin") => {
            let close = if open == "(" { ")" } else { "end" };
            parser.take();
            if parser.eat(close) {
                return Ok(Term::unit(parser.since(start)));
            }
            let (inner_start, inner) = (parser.start(), sequence(parser)?);
            let inner = parser.maybe_annotated(inner, inner_start)?;
            parser.expect(close)?;
            Ok(inner)
        }
        "[" => elements(parser, "]", expression).and_then(|elements| parser.node(TermKind::List(elements), start)),
        "[|" => {
            let elements = elements(parser, "|]", expression)?;
            let maker = if elements.is_empty() { Builtin::EmptyArray } else { Builtin::Array };
            parser.builtin(maker, [parser.node(TermKind::List(elements), start)?], start)
        }
        "!" => {
            let (sign, cell) = (parser.leaf()?, parser.nested(simple)?);
            parser.apply(sign, cell, start)
        }
        "while" | "for" => repetition(parser),
        "true" | "false" => Ok(Term::new(TermKind::Literal(Literal::Bool, parser.take().text), parser.since(start))),
        "{" => Err(parser.out_of_scope("records")),
        "~" | "?" => Err(parser.out_of_scope("labelled arguments")),
        "`" => Err(parser.out_of_scope("polymorphic variants")),
        "lazy" => Err(parser.out_of_scope("lazy values")),
        "object" | "new" | "class" => Err(parser.out_of_scope("objects")),
        "module" | "open" | "struct" | "functor" | "include" => Err(parser.out_of_scope("modules")),
        _ if parser.peek().is_capitalised() && parser.ahead(1).text == "." => {
            Err(parser.out_of_scope("locally opened modules"))
        }
        _ if parser.peek().is_capitalised() => {
            Ok(Term::new(TermKind::Construct(parser.take().text, None), parser.since(start)))
        }
        _ if parser.peek().is_word_except(&RESERVED) || matches!(parser.peek().class, Class::Literal(_)) => {
            parser.leaf()
        }
        _ => Err(parser.unexpected("an expression")),
    }
}

/// What follows `(::)`, which is a constructor with two fields and not a function.
fn applied_cons(parser: &mut Parser<'_>, start: usize) -> Parse<Term> {
    let (sign, missing) = (parser.since(start), parser.unexpected("a pair after `(::)`"));
    let Ok(Term { kind: TermKind::Tuple(parts), .. }) = parser.nested(simple) else { return Err(missing) };
    let [head, tail] = <[Term; 2]>::try_from(parts).map_err(|_| missing)?;
    parser.infix(("::".into(), sign), head, tail, parser.since(start))
}

/// A `while` or `for` loop.
fn repetition(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let counter = if parser.take().text == "for" { Some(simple_pattern(parser)?) } else { None };
    let mut arguments = Vec::new();
    if counter.is_some() {
        parser.expect("=")?;
        arguments.push(sequence(parser)?);
        if !parser.eat("downto") {
            parser.expect("to")?;
        }
    }
    arguments.push(sequence(parser)?);
    parser.expect("do")?;
    let body = sequence(parser)?;
    parser.expect("done")?;
    let builtin = if counter.is_some() { Builtin::For } else { Builtin::While };
    arguments.push(parser.lambdas(counter.into_iter().collect(), body, start)?);
    parser.builtin(builtin, arguments, start)
}

/// Takes `( + )` if that is what comes next.
fn bracketed_operator(parser: &mut Parser<'_>) -> Option<Name> {
    let name = parser.ahead(1).text.clone();
    let is_operator = fixity(&name).is_some() || name == ":=" || name.starts_with(['!', '~']);
    (parser.at("(") && is_operator && parser.ahead(2).text == ")").then(|| {
        parser.at += 3;
        name
    })
}

/// The items of a list or array, from its opening bracket on.
fn elements<T>(parser: &mut Parser<'_>, close: &str, item: fn(&mut Parser<'_>) -> Parse<T>) -> Parse<Vec<T>> {
    parser.take();
    let mut items = Vec::new();
    while !parser.eat(close) {
        items.push(item(parser)?);
        if !parser.eat(";") && !parser.at(close) {
            return Err(parser.unexpected(&format!("`;` or `{close}`")));
        }
    }
    Ok(items)
}

const PATTERN_OPERATORS: Operators<Pattern> = Operators {
    operand: constructed_pattern,
    operator: |parser| parser.at("::").then(|| ("::".into(), Fixity::right(1), 1)),
    join: |_, (name, _), head, tail, span| Ok(Pattern::new(PatternKind::Construct(name, vec![head, tail]), span)),
};

fn pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let start = parser.start();
    let first = parser.nested(|parser| parser.operators(&PATTERN_OPERATORS, 0))?;
    pattern_after(parser, first, start)
}

/// The rest of a pattern that starts with `left`. `as` takes all to its left, yet more may follow it.
fn pattern_after(parser: &mut Parser<'_>, left: Pattern, start: usize) -> Parse<Pattern> {
    let part = |parser: &mut Parser<'_>| parser.operators(&PATTERN_OPERATORS, 0);
    let kind = if parser.eat(",") {
        PatternKind::Tuple([left].into_iter().chain(parser.nested(|parser| parser.separated(",", part))?).collect())
    } else if parser.eat("|") {
        let (right_start, parts) = (parser.start(), parser.nested(|parser| parser.separated(",", part))?);
        PatternKind::Or(Box::new([left, parser.tuple_pattern(parts, right_start)]))
    } else if parser.eat("as") {
        PatternKind::Alias(Box::new([left, simple_pattern(parser)?]))
    } else if parser.eat("::") {
        PatternKind::Construct("::".into(), vec![left, parser.nested(part)?])
    } else {
        return Ok(left);
    };
    let longer = parser.pattern(kind, start);
    parser.nested(|parser| pattern_after(parser, longer, start))
}

fn constructed_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let start = parser.start();
    if !parser.peek().is_capitalised() {
        return simple_pattern(parser);
    }
    let name = parser.take().text;
    let argument = if starts_pattern(parser) { vec![parser.nested(constructed_pattern)?] } else { Vec::new() };
    Ok(parser.pattern(PatternKind::Construct(name, argument), start))
}

fn starts_pattern(parser: &Parser<'_>) -> bool {
    parser.peek().is_word_except(&RESERVED)
        || matches!(parser.peek().class, Class::Literal(_))
        || parser.at_any(&["(", "[", "{", "-"])
}

fn simple_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let start = parser.start();
    let kind = if let Some(name) = bracketed_operator(parser) {
        PatternKind::Name(name)
    } else if parser.eat("(") {
        if parser.eat(")") {
            return Ok(parser.pattern(PatternKind::Tuple(Vec::new()), start));
        }
        let inner = pattern(parser)?;
        let inner = parser.maybe_typed(inner)?;
        parser.expect(")")?;
        return Ok(if let PatternKind::Tuple(_) = inner.kind { parser.pattern(inner.kind, start) } else { inner });
    } else if parser.at("[") {
        PatternKind::List(elements(parser, "]", pattern)?)
    } else if parser.at("{") {
        return Err(parser.out_of_scope("records"));
    } else if parser.at_any(&["exception", "[|"]) {
        return Err(parser.out_of_scope("exception and array patterns"));
    } else if parser.at_any(&["~", "?"]) {
        return Err(parser.out_of_scope("labelled arguments"));
    } else if let Class::Literal(literal) = parser.ahead(usize::from(parser.at("-"))).class {
        parser.eat("-");
        parser.take();
        if literal == Literal::Char && parser.eat("..") {
            parser.take();
        }
        PatternKind::Literal(literal)
    } else if parser.peek().is_word_except(&RESERVED) {
        let token = parser.take();
        match token.text.as_str() {
            "_" => PatternKind::Wildcard,
            "true" | "false" => PatternKind::Literal(Literal::Bool),
            _ if token.is_capitalised() => PatternKind::Construct(token.text, Vec::new()),
            _ => PatternKind::Name(token.text),
        }
    } else {
        return Err(parser.unexpected("a pattern"));
    };
    Ok(Pattern::new(kind, Span::new(start, parser.end())))
}

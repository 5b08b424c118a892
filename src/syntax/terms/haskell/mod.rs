//! Haskell's expressions and patterns. Layout is decided while parsing: see [`block`].

mod definitions;
mod dependencies;

use super::grammar::{Associativity, Fixity, Role};
use super::lexer::Class;
use super::parser::{OUT_OF_SCOPE, Operators, Parser};
use super::{Builtin, Clause, Group, Literal, Pattern, PatternKind, Program, Term, TermKind, datatypes};
use crate::base::{Name, Span};
use crate::syntax::Parse;

const RESERVED: [&str; 20] = [
    "case", "class", "data", "deriving", "do", "else", "if", "import", "in", "infix", "infixl", "infixr", "instance",
    "let", "module", "newtype", "of", "then", "type", "where",
];
const RESERVED_SIGNS: [&str; 19] =
    ["(", ")", "[", "]", "{", "}", ",", ";", "`", "..", "::", "=", "\\", "|", "<-", "->", "@", "~", "=>"];

const OPERATORS: Operators<Term> = Operators {
    operand,
    // An operator before `)` belongs to a section.
    operator: |parser| operator(parser).filter(|(.., width)| parser.ahead(*width).text != ")"),
    join: |parser, name, left, right, span| parser.infix(name, left, right, span),
};
const PATTERN_OPERATORS: Operators<Pattern> = Operators {
    operand: constructed_pattern,
    operator: |parser| operator(parser).filter(|(name, ..)| is_constructor(name)),
    join: |_, (name, _), left, right, span| Ok(Pattern::new(PatternKind::Construct(name, vec![left, right]), span)),
};

/// An expression, or else definitions. If it is neither, the reading that got further explains why.
pub fn program(parser: &mut Parser<'_>, role: Role) -> Parse<Program> {
    datatypes::announce_haskell_types(parser);
    definitions::announce_fixities(parser);
    let whole = |parser: &mut Parser<'_>| {
        let term = expression(parser)?;
        if parser.at_end() { Ok(term) } else { Err(parser.unexpected("the end of the expression")) }
    };
    let as_expression = match (role == Role::Term).then(|| whole(parser)) {
        Some(Ok(term)) => return Ok(Program { result: Some(term), ..Program::default() }),
        failed => failed.and_then(Result::err),
    };
    (parser.at, parser.layout) = (0, None);
    parser.eat("let");
    definitions::top_level(parser, role).map_err(|error| match as_expression {
        Some(other) if other.span.start >= error.span.start && !error.cause.ends_with(OUT_OF_SCOPE) => other,
        _ => error,
    })
}

/// Items in braces, or laid out one under another. An item that cannot go on ends the block, as `in` or `)` does.
fn block<T>(parser: &mut Parser<'_>, mut item: impl FnMut(&mut Parser<'_>) -> Parse<T>) -> Parse<Vec<T>> {
    const CLOSERS: [&str; 10] = ["in", "where", "then", "else", "of", ")", "]", "}", ",", ""];
    let outer = parser.layout;
    let has_braces = parser.eat("{");
    if parser.at_end() && !has_braces {
        return Ok(Vec::new());
    }
    let column = parser.peek().column;
    let mut items = Vec::new();
    loop {
        parser.layout = if has_braces { None } else { Some((column, parser.at)) };
        if !parser.at_any(&CLOSERS) && !parser.at(";") {
            items.push(parser.nested(&mut item)?);
        }
        let has_semicolon = parser.eat(";");
        let next = &parser.tokens[parser.at];
        let is_aligned = !has_braces && next.starts_line && next.column == column;
        let has_left = !has_braces && next.starts_line && next.column < column;
        if !(has_semicolon || is_aligned) || has_left || CLOSERS.contains(&next.text.as_str()) {
            break;
        }
    }
    if has_braces {
        parser.expect("}")?;
    }
    parser.layout = outer;
    Ok(items)
}

/// Takes a keyword that may stand at the very start of a line without starting a new item.
fn eat_continuation(parser: &mut Parser<'_>, keyword: &str) -> bool {
    let token = &parser.tokens[parser.at];
    let found =
        token.text == keyword && (!token.starts_line || parser.layout.is_none_or(|(column, _)| token.column >= column));
    parser.at += usize::from(found);
    found
}

fn expect_continuation(parser: &mut Parser<'_>, keyword: &str) -> Parse<()> {
    if eat_continuation(parser, keyword) { Ok(()) } else { parser.expect(keyword) }
}

fn expression(parser: &mut Parser<'_>) -> Parse<Term> {
    parser.nested(|parser| {
        let start = parser.start();
        let term = parser.operators(&OPERATORS, 0)?;
        if !parser.eat("::") {
            return Ok(term);
        }
        let scheme = parser.embedded(|types| types.scheme())?;
        parser.node(TermKind::Annotated(Box::new(term), scheme), start)
    })
}

fn usual_fixity(name: &str) -> Fixity {
    match name {
        "." => Fixity::right(9),
        "^" | "^^" | "**" => Fixity::right(8),
        "*" | "/" | "div" | "mod" | "quot" | "rem" => Fixity::left(7),
        "+" | "-" => Fixity::left(6),
        "<>" => Fixity::right(6),
        ":" | "++" => Fixity::right(5),
        "\\\\" => Fixity { level: 5, associativity: Associativity::Neither },
        "==" | "/=" | "<" | "<=" | ">" | ">=" | "elem" | "notElem" => {
            Fixity { level: 4, associativity: Associativity::Neither }
        }
        "<$>" | "<$" | "<*>" | "*>" | "<*" => Fixity::left(4),
        "&&" => Fixity::right(3),
        "||" => Fixity::right(2),
        ">>" | ">>=" => Fixity::left(1),
        "=<<" | ">=>" | "<=<" => Fixity::right(1),
        "on" => Fixity::left(0),
        "$" | "$!" | "seq" => Fixity::right(0),
        _ => Fixity::left(9),
    }
}

/// A sign, or a name in backticks.
fn operator(parser: &Parser<'_>) -> Option<(Name, Fixity, usize)> {
    let (name, width) = if parser.at("`") && parser.ahead(2).text == "`" {
        (&parser.ahead(1).text, 3)
    } else if parser.peek().class == Class::Sign && !parser.at_any(&RESERVED_SIGNS) {
        (&parser.peek().text, 1)
    } else {
        return None;
    };
    Some((name.clone(), parser.grammar.operators.get(name).copied().unwrap_or_else(|| usual_fixity(name)), width))
}

fn is_constructor(name: &str) -> bool {
    name.starts_with(|c: char| c == ':' || c.is_uppercase())
}

fn operand(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    if parser.eat("-") {
        let negated = parser.nested(|parser| parser.operators(&OPERATORS, 7))?;
        parser.call("negate", [negated], start)
    } else if parser.eat("\\") {
        let mut parameters = vec![atomic_pattern(parser)?];
        while !parser.eat("->") {
            parameters.push(atomic_pattern(parser)?);
        }
        let body = expression(parser)?;
        parser.node(TermKind::Cases(vec![Clause { patterns: parameters, body }]), start)
    } else if parser.eat("let") {
        let groups = definitions::local(parser)?;
        expect_continuation(parser, "in")?;
        let body = expression(parser)?;
        parser.lets(groups, body, start)
    } else if parser.eat("if") {
        let condition = expression(parser)?;
        expect_continuation(parser, "then")?;
        let yes = expression(parser)?;
        expect_continuation(parser, "else")?;
        let no = expression(parser)?;
        parser.node(TermKind::If(Box::new([condition, yes, no])), start)
    } else if parser.eat("case") {
        let subject = expression(parser)?;
        parser.expect("of")?;
        let clauses = block(parser, |parser| {
            Ok(Clause { patterns: vec![pattern(parser)?], body: definitions::right_side(parser, "->")? })
        })?;
        if clauses.is_empty() {
            return Err(parser.unexpected("an alternative"));
        }
        parser.node(TermKind::Match(Box::new(subject), clauses), start)
    } else if parser.eat("do") {
        do_block(parser, start)
    } else {
        let mut applied = atom(parser)?;
        while starts_atom(parser) {
            let argument = atom(parser)?;
            applied = parser.apply(applied, argument, start)?;
        }
        Ok(applied)
    }
}

/// A line of a `do` block, a qualifier of a comprehension, or a guard.
enum Statement {
    Bind(Pattern, Term),
    Let(Vec<Group>),
    Plain(Term),
}

fn statement(parser: &mut Parser<'_>) -> Parse<(Statement, usize)> {
    let (start, first) = (parser.start(), parser.at);
    if parser.eat("let") {
        let groups = definitions::local(parser)?;
        if !eat_continuation(parser, "in") {
            return Ok((Statement::Let(groups), start));
        }
        let body = expression(parser)?;
        return Ok((Statement::Plain(parser.lets(groups, body, start)?), start));
    }
    if let Ok(bound) = pattern(parser)
        && parser.eat("<-")
    {
        return Ok((Statement::Bind(bound, expression(parser)?), start));
    }
    parser.at = first;
    Ok((Statement::Plain(expression(parser)?), start))
}

fn do_block(parser: &mut Parser<'_>, start: usize) -> Parse<Term> {
    let mut statements = block(parser, statement)?;
    let Some((Statement::Plain(last), _)) = statements.pop() else {
        return Err(crate::syntax::SyntaxError::new(parser.since(start), "a `do` block must end in an expression"));
    };
    statements.into_iter().enumerate().try_rfold(last, |rest, (index, (statement, own_start))| {
        let start = if index == 0 { start } else { own_start };
        match statement {
            Statement::Plain(action) => parser.builtin(Builtin::Then, [action, rest], start),
            Statement::Let(groups) => parser.lets(groups, rest, start),
            Statement::Bind(bound, action) => {
                let bind = if can_fail(parser, &bound) { Builtin::BindOrFail } else { Builtin::Bind };
                parser.builtin(bind, [action, parser.lambdas(vec![bound], rest, start)?], start)
            }
        }
    })
}

fn can_fail(parser: &Parser<'_>, pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Literal(_) | PatternKind::List(_) => true,
        PatternKind::Construct(name, _) if parser.grammar.constructors.get(name) != Some(&true) => true,
        _ => pattern.parts().iter().any(|part| can_fail(parser, part)),
    }
}

fn starts_atom(parser: &Parser<'_>) -> bool {
    parser.peek().is_word_except(&RESERVED)
        || matches!(parser.peek().class, Class::Literal(_))
        || parser.at_any(&["(", "[", "{"])
}

fn atom(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    if parser.eat("(") {
        bracketed(parser, start)
    } else if parser.eat("[") {
        listed(parser, start)
    } else if parser.at("{") {
        Err(parser.out_of_scope("records"))
    } else if starts_atom(parser) {
        parser.leaf()
    } else {
        Err(parser.unexpected("an expression"))
    }
}

/// What follows `(`: an operator, a section, a tuple or its constructor, or just an expression.
fn bracketed(parser: &mut Parser<'_>, start: usize) -> Parse<Term> {
    let take_operator = |parser: &mut Parser<'_>| {
        let (name, _, width) = operator(parser)?;
        let at = parser.start();
        parser.at += width;
        Some(Term::new(TermKind::Variable(name), parser.since(at)))
    };
    if parser.at(",") {
        let mut name = String::new();
        while parser.eat(",") {
            name.push(',');
        }
        return parser.expect(")").and_then(|()| parser.node(TermKind::Global(name.into()), start));
    }
    if (!parser.at("-") || parser.ahead(1).text == ")")
        && let Some(operator) = take_operator(parser)
    {
        if parser.eat(")") {
            return parser.node(operator.kind, start);
        }
        let right = expression(parser)?;
        return parser.expect(")").and_then(|()| parser.builtin(Builtin::Section, [operator, right], start));
    }
    let mut parts = if parser.at(")") { Vec::new() } else { parser.separated(",", expression)? };
    let section = if parts.len() == 1 { take_operator(parser) } else { None };
    parser.expect(")")?;
    match section {
        Some(operator) => parser.apply(operator, parts.remove(0), start),
        None => parser.tuple(parts, start),
    }
}

/// What follows `[`: a list, a range or a comprehension.
fn listed(parser: &mut Parser<'_>, start: usize) -> Parse<Term> {
    let mut elements = if parser.at("]") { Vec::new() } else { parser.separated(",", expression)? };
    let is_range = matches!(elements.len(), 1 | 2) && parser.eat("..");
    if is_range && !parser.at("]") {
        elements.push(expression(parser)?);
    }
    let qualifiers = if !is_range && elements.len() == 1 && parser.eat("|") {
        parser.separated(",", statement)?
    } else {
        Vec::new()
    };
    parser.expect("]")?;
    let list = parser.node(TermKind::List(elements), start)?;
    if is_range {
        return parser.builtin(Builtin::Range, [list], start);
    }
    qualifiers.into_iter().try_rfold(list, |rest, (qualifier, _)| match qualifier {
        Statement::Plain(guard) => parser.builtin(Builtin::Guarded, [guard, rest], start),
        Statement::Let(groups) => parser.lets(groups, rest, start),
        Statement::Bind(bound, source) => {
            parser.builtin(Builtin::Each, [source, parser.lambdas(vec![bound], rest, start)?], start)
        }
    })
}

fn pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    parser.nested(|parser| parser.operators(&PATTERN_OPERATORS, 0))
}

fn constructed_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    let start = parser.start();
    if matches!(parser.ahead(1).class, Class::Literal(Literal::Int | Literal::Float)) {
        parser.eat("-");
    }
    if !parser.peek().is_capitalised() {
        return atomic_pattern(parser);
    }
    let (name, mut arguments) = (parser.take().text, Vec::new());
    while starts_atom(parser) || parser.at("~") {
        arguments.push(atomic_pattern(parser)?);
    }
    Ok(parser.pattern(PatternKind::Construct(name, arguments), start))
}

fn atomic_pattern(parser: &mut Parser<'_>) -> Parse<Pattern> {
    parser.eat("~");
    let start = parser.start();
    let kind = if parser.eat("(") {
        let parts = parser.enclosed(")", pattern)?;
        return Ok(parser.tuple_pattern(parts, start));
    } else if parser.eat("[") {
        PatternKind::List(parser.enclosed("]", pattern)?)
    } else if parser.at("{") {
        return Err(parser.out_of_scope("records"));
    } else if !starts_atom(parser) {
        return Err(parser.unexpected("a pattern"));
    } else {
        let token = parser.take();
        match token.class {
            Class::Literal(literal) => PatternKind::Literal(literal),
            _ if token.text == "_" => PatternKind::Wildcard,
            _ if token.is_capitalised() => PatternKind::Construct(token.text, Vec::new()),
            _ if parser.eat("@") => PatternKind::Alias(Box::new([
                parser.nested(atomic_pattern)?,
                Pattern::new(PatternKind::Name(token.text), token.span),
            ])),
            _ => PatternKind::Name(token.text),
        }
    };
    Ok(Pattern::new(kind, Span::new(start, parser.end())))
}

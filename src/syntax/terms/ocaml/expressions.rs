//! OCaml's expressions. From loosest to tightest: `;`, `:=`, `,`, operators, application.

use super::patterns::{pattern, simple_pattern};
use super::{at_name_or_literal, bracketed_operator, elements, fixity, group};
use crate::syntax::Parse;
use crate::syntax::terms::operators::{Chain, Operator, join_curried};
use crate::syntax::terms::parser::Parser;
use crate::syntax::terms::{Builtin, Clause, Literal, Term, TermKind};

/// A `;` before one of these is a last one, with no expression after it.
const AFTER_A_SEQUENCE: [&str; 6] = [")", "end", "done", "in", "|", ";;"];

const OPERATORS: Chain<Term> = Chain { operand, operator, join: join_curried };

/// sequence ::= expression [`;` [sequence]]
pub fn sequence(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let first = expression(parser)?;
    if !parser.eat(";") {
        return Ok(first);
    }
    if parser.at_end() || parser.at_any(&AFTER_A_SEQUENCE) {
        return Ok(first);
    }
    let rest = parser.nested(sequence)?;
    parser.builtin(Builtin::Sequence, [first, rest], start)
}

/// expression ::= assignment
fn expression(parser: &mut Parser<'_>) -> Parse<Term> {
    parser.nested(assignment)
}

/// assignment ::= tuple [`:=` expression] | atom `.` `(` sequence `)` `<-` expression
///
/// tuple ::= chain {`,` chain}
fn assignment(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let parts = parser.separated(",", |parser| parser.chain(&OPERATORS))?;
    let target = parser.tuple(parts, start)?;
    if parser.at(":=") {
        let operator = parser.leaf()?;
        let value = expression(parser)?;
        return parser.infix(operator, target, value, parser.since(start));
    }
    if parser.at("<-") && is_array_element(&target) {
        parser.skip(1);
        let value = expression(parser)?;
        return parser.builtin(Builtin::Store, [target, value], start);
    }
    Ok(target)
}

fn is_array_element(term: &Term) -> bool {
    let (head, _) = term.spine();
    head.as_builtin() == Some(Builtin::Index)
}

fn operator(parser: &Parser<'_>) -> Option<Operator> {
    let fixity = fixity(&parser.peek().text)?;
    Some(parser.peek_operator(fixity))
}

/// operand ::= let-in | fun | function | match | try | conditional | negation | assertion | application
///
/// The constructs that start with a keyword reach as far right as they can.
fn operand(parser: &mut Parser<'_>) -> Parse<Term> {
    match parser.peek().text.as_str() {
        "let" => let_in(parser),
        "fun" => fun(parser),
        "function" => function(parser),
        "match" => match_with(parser),
        "try" => try_with(parser),
        "if" => conditional(parser),
        "-" | "-." => negation(parser),
        "assert" => assertion(parser),
        _ => application(parser),
    }
}

/// let-in ::= group `in` sequence
fn let_in(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let group = group(parser)?;
    parser.expect("in")?;
    let body = sequence(parser)?;
    parser.lets(vec![group], body, start)
}

/// fun ::= `fun` simple-pattern {simple-pattern} `->` sequence
fn fun(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("fun")?;
    let mut parameters = vec![simple_pattern(parser)?];
    while !parser.eat("->") {
        parameters.push(simple_pattern(parser)?);
    }
    let body = sequence(parser)?;
    parser.lambdas(parameters, body, start)
}

/// function ::= `function` clauses
fn function(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("function")?;
    let clauses = clauses(parser)?;
    parser.node(TermKind::Cases(clauses), start)
}

/// match ::= `match` sequence `with` clauses
fn match_with(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("match")?;
    let subject = sequence(parser)?;
    parser.expect("with")?;
    let clauses = clauses(parser)?;
    parser.node(TermKind::Match(Box::new(subject), clauses), start)
}

/// try ::= `try` sequence `with` clauses
fn try_with(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("try")?;
    let body = sequence(parser)?;
    parser.expect("with")?;
    let clauses = clauses(parser)?;
    let handler = parser.node(TermKind::Cases(clauses), start)?;
    parser.builtin(Builtin::Handle, [body, handler], start)
}

/// clauses ::= [`|`] clause {`|` clause}
fn clauses(parser: &mut Parser<'_>) -> Parse<Vec<Clause>> {
    parser.eat("|");
    parser.separated("|", clause)
}

/// clause ::= pattern [`when` sequence] `->` sequence
fn clause(parser: &mut Parser<'_>) -> Parse<Clause> {
    let patterns = vec![pattern(parser)?];
    let start = parser.start();
    let guard = if parser.eat("when") { Some(sequence(parser)?) } else { None };
    parser.expect("->")?;
    let mut body = sequence(parser)?;
    if let Some(guard) = guard {
        let span = parser.since(start);
        body = Term::conditional(guard, body, Term::builtin(Builtin::Next, span), span);
    }
    Ok(Clause { patterns, body })
}

/// conditional ::= `if` sequence `then` expression [`else` expression]
fn conditional(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("if")?;
    let condition = sequence(parser)?;
    parser.expect("then")?;
    let yes = expression(parser)?;
    let no = if parser.eat("else") { expression(parser)? } else { Term::unit(parser.since(start)) };
    parser.conditional(condition, yes, no, start)
}

/// negation ::= (`-` | `-.`) operand
fn negation(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let sign = parser.take().text;
    let negated = parser.nested(operand)?;
    // The sign of a number is part of it, so `-1.0` is a float although `-` is for integers.
    if let TermKind::Literal(literal, digits) = &negated.kind
        && (*literal == Literal::Float || (*literal == Literal::Int && sign == "-"))
    {
        return parser.node(TermKind::Literal(*literal, format!("-{digits}").into()), start);
    }
    let function = if sign == "-" { "~-" } else { "~-." };
    parser.call(function, [negated], start)
}

/// assertion ::= `assert` atom
fn assertion(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("assert")?;
    let claim = atom(parser)?;
    let never_returns = matches!(&claim.kind, TermKind::Literal(_, word) if word == "false");
    let builtin = if never_returns { Builtin::Absurd } else { Builtin::Assert };
    parser.builtin(builtin, [claim], start)
}

/// application ::= (construction | atom) {atom}
fn application(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let mut applied = if at_constructor(parser) { construction(parser)? } else { atom(parser)? };
    while starts_atom(parser) {
        let argument = atom(parser)?;
        applied = parser.apply(applied, argument, start)?;
    }
    Ok(applied)
}

/// Before a dot, a capitalised word is a module.
fn at_constructor(parser: &Parser<'_>) -> bool {
    parser.peek().is_capitalised() && parser.ahead(1).text != "."
}

/// construction ::= constructor [atom]
fn construction(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let name = parser.take().text;
    let argument = if starts_atom(parser) { Some(Box::new(atom(parser)?)) } else { None };
    parser.node(TermKind::Construct(name, argument), start)
}

fn starts_atom(parser: &Parser<'_>) -> bool {
    at_name_or_literal(parser) || parser.at_any(&["(", "[", "[|", "{", "begin", "!", "~", "`"])
}

/// atom ::= simple {`.` `(` sequence `)` | `.` `[` sequence `]`}
fn atom(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let mut term = simple(parser)?;
    while parser.at(".") {
        term = match parser.ahead(1).text.as_str() {
            "(" => {
                let index = index(parser, ")")?;
                parser.builtin(Builtin::Index, [term, index], start)?
            }
            "[" => {
                let index = index(parser, "]")?;
                parser.call("String.get", [term, index], start)?
            }
            _ => return Err(parser.out_of_scope("records")),
        };
    }
    Ok(term)
}

/// Takes a dot, an opening bracket, the index, and `close`.
fn index(parser: &mut Parser<'_>, close: &str) -> Parse<Term> {
    parser.skip(2);
    let index = sequence(parser)?;
    parser.expect(close)?;
    Ok(index)
}

/// simple ::= `(` operator `)` | bracketed | list | array | dereference | while | for | word-or-literal
fn simple(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    if let Some(name) = bracketed_operator(parser) {
        if name == "::" {
            return applied_cons(parser, start);
        }
        return parser.node(TermKind::Variable(name), start);
    }
    match parser.peek().text.as_str() {
        "(" => bracketed(parser, ")"),
        "begin" => bracketed(parser, "end"),
        "[" => list(parser),
        "[|" => array(parser),
        "!" => dereference(parser),
        "while" => while_loop(parser),
        "for" => for_loop(parser),
        _ => word_or_literal(parser),
    }
}

/// What follows `(::)`, which is a constructor with two fields and not a function.
fn applied_cons(parser: &mut Parser<'_>, start: usize) -> Parse<Term> {
    let cons = Term::variable("::".into(), parser.since(start));
    let no_pair = parser.unexpected("a pair after `(::)`");
    let Ok(argument) = parser.nested(simple) else { return Err(no_pair) };
    let TermKind::Tuple(parts) = argument.kind else { return Err(no_pair) };
    let Ok([head, tail]) = <[Term; 2]>::try_from(parts) else { return Err(no_pair) };
    parser.infix(cons, head, tail, parser.since(start))
}

/// bracketed ::= `(` [sequence [`:` type]] `)` | `begin` [sequence [`:` type]] `end`
fn bracketed(parser: &mut Parser<'_>, close: &str) -> Parse<Term> {
    let start = parser.start();
    parser.skip(1);
    if parser.eat(close) {
        return Ok(Term::unit(parser.since(start)));
    }
    let inner_start = parser.start();
    let inner = sequence(parser)?;
    let inner = parser.maybe_annotated(inner, inner_start)?;
    parser.expect(close)?;
    Ok(inner)
}

/// list ::= `[` {expression `;`} [expression] `]`
fn list(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("[")?;
    let elements = elements(parser, "]", expression)?;
    parser.node(TermKind::List(elements), start)
}

/// array ::= `[|` {expression `;`} [expression] `|]`
fn array(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("[|")?;
    let elements = elements(parser, "|]", expression)?;
    let builtin = if elements.is_empty() { Builtin::EmptyArray } else { Builtin::Array };
    let list = parser.node(TermKind::List(elements), start)?;
    parser.builtin(builtin, [list], start)
}

/// dereference ::= `!` simple
fn dereference(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let operator = parser.leaf()?;
    let cell = parser.nested(simple)?;
    parser.apply(operator, cell, start)
}

/// while ::= `while` sequence loop-body
fn while_loop(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("while")?;
    let condition = sequence(parser)?;
    let body = loop_body(parser)?;
    parser.builtin(Builtin::While, [condition, body], start)
}

/// for ::= `for` simple-pattern `=` sequence (`to` | `downto`) sequence loop-body
fn for_loop(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("for")?;
    let counter = simple_pattern(parser)?;
    parser.expect("=")?;
    let first = sequence(parser)?;
    if !parser.eat("downto") {
        parser.expect("to")?;
    }
    let last = sequence(parser)?;
    let body = loop_body(parser)?;
    let step = parser.lambdas(vec![counter], body, start)?;
    parser.builtin(Builtin::For, [first, last, step], start)
}

/// loop-body ::= `do` sequence `done`
fn loop_body(parser: &mut Parser<'_>) -> Parse<Term> {
    parser.expect("do")?;
    let body = sequence(parser)?;
    parser.expect("done")?;
    Ok(body)
}

/// word-or-literal ::= `true` | `false` | constructor | name | literal
fn word_or_literal(parser: &mut Parser<'_>) -> Parse<Term> {
    if let Some(feature) = uncovered_feature(&parser.peek().text) {
        return Err(parser.out_of_scope(feature));
    }
    if parser.at_any(&["true", "false"]) {
        Ok(parser.literal(Literal::Bool))
    } else if at_constructor(parser) {
        let token = parser.take();
        Ok(Term::new(TermKind::Construct(token.text, None), token.span))
    } else if parser.peek().is_capitalised() {
        Err(parser.out_of_scope("locally opened modules"))
    } else if at_name_or_literal(parser) {
        parser.leaf()
    } else {
        Err(parser.unexpected("an expression"))
    }
}

/// The part of OCaml that starts with `token`, if it is one that is out of scope.
fn uncovered_feature(token: &str) -> Option<&'static str> {
    match token {
        "{" => Some("records"),
        "~" | "?" => Some("labelled arguments"),
        "`" => Some("polymorphic variants"),
        "lazy" => Some("lazy values"),
        "object" | "new" | "class" => Some("objects"),
        "module" | "open" | "struct" | "functor" | "include" => Some("modules"),
        _ => None,
    }
}

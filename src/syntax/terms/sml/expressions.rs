//! Standard ML's expressions. From loosest to tightest: `handle`, `orelse`, `andalso`, `:`, infixes, application.

use super::patterns::pattern;
use super::{at_identifier, declarations, infix, starts_atom};
use crate::base::Span;
use crate::syntax::Parse;
use crate::syntax::terms::grammar::Fixity;
use crate::syntax::terms::operators::{Chain, Operator};
use crate::syntax::terms::parser::Parser;
use crate::syntax::terms::{Builtin, Clause, Group, Literal, Term, TermKind};

/// What starts with one of these reaches as far right as it can.
const REACH_RIGHT: [&str; 5] = ["fn", "case", "if", "while", "raise"];

const CONNECTIVES: Chain<Term> = Chain { operand: annotated, operator: connective, join: join_connective };
const INFIXES: Chain<Term> = Chain { operand: application, operator: infix, join: join_infix };

/// expression ::= fn | case | conditional | while | raise | handled
pub fn expression(parser: &mut Parser<'_>) -> Parse<Term> {
    let construct = match parser.peek().text.as_str() {
        "fn" => lambda,
        "case" => case_of,
        "if" => conditional,
        "while" => while_loop,
        "raise" => raise,
        _ => handled,
    };
    parser.nested(construct)
}

/// fn ::= `fn` clauses
fn lambda(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("fn")?;
    let clauses = clauses(parser)?;
    parser.node(TermKind::Cases(clauses), start)
}

/// case ::= `case` expression `of` clauses
fn case_of(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("case")?;
    let subject = expression(parser)?;
    parser.expect("of")?;
    let clauses = clauses(parser)?;
    parser.node(TermKind::Match(Box::new(subject), clauses), start)
}

/// conditional ::= `if` expression `then` expression `else` expression
fn conditional(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("if")?;
    let condition = expression(parser)?;
    parser.expect("then")?;
    let yes = expression(parser)?;
    parser.expect("else")?;
    let no = expression(parser)?;
    parser.conditional(condition, yes, no, start)
}

/// while ::= `while` expression `do` expression
fn while_loop(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("while")?;
    let condition = expression(parser)?;
    parser.expect("do")?;
    let body = expression(parser)?;
    parser.builtin(Builtin::While, [condition, body], start)
}

/// raise ::= `raise` expression
fn raise(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("raise")?;
    let exception = expression(parser)?;
    parser.builtin(Builtin::Raise, [exception], start)
}

/// handled ::= annotated {(`orelse` | `andalso`) annotated} [`handle` clauses]
fn handled(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let body = parser.chain(&CONNECTIVES)?;
    if !parser.eat("handle") {
        return Ok(body);
    }
    let clauses = clauses(parser)?;
    let handler = parser.node(TermKind::Cases(clauses), start)?;
    parser.builtin(Builtin::Handle, [body, handler], start)
}

/// clauses ::= clause {`|` clause}
fn clauses(parser: &mut Parser<'_>) -> Parse<Vec<Clause>> {
    parser.separated("|", clause)
}

/// clause ::= pattern `=>` expression
fn clause(parser: &mut Parser<'_>) -> Parse<Clause> {
    let patterns = vec![pattern(parser)?];
    parser.expect("=>")?;
    let body = expression(parser)?;
    Ok(Clause { patterns, body })
}

fn connective(parser: &Parser<'_>) -> Option<Operator> {
    match parser.peek().text.as_str() {
        "orelse" => Some(parser.peek_operator(Fixity::left(0))),
        "andalso" => Some(parser.peek_operator(Fixity::left(1))),
        _ => None,
    }
}

/// The two connectives have one type, so the term need not say which it is.
fn join_connective(parser: &Parser<'_>, _: Operator, left: Term, right: Term, span: Span) -> Parse<Term> {
    parser.builtin(Builtin::Connective, [left, right], span.start)
}

/// annotated ::= application {infix application} {`:` type} | fn | case | conditional | while | raise
fn annotated(parser: &mut Parser<'_>) -> Parse<Term> {
    if parser.at_any(&REACH_RIGHT) {
        return expression(parser);
    }
    let start = parser.start();
    let mut term = parser.chain(&INFIXES)?;
    while parser.at(":") {
        term = parser.maybe_annotated(term, start)?;
    }
    Ok(term)
}

/// `x + y` is `op + (x, y)`.
fn join_infix(parser: &Parser<'_>, operator: Operator, left: Term, right: Term, span: Span) -> Parse<Term> {
    let pair = Term::new(TermKind::Tuple(vec![left, right]), span);
    parser.apply(operator.into_term(), pair, span.start)
}

/// application ::= atom {atom}
fn application(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let mut applied = atom(parser)?;
    while starts_atom(parser) {
        let argument = atom(parser)?;
        applied = parser.apply(applied, argument, start)?;
    }
    Ok(applied)
}

/// atom ::= bracketed | list | let-in | selector | `true` | `false` | leaf
fn atom(parser: &mut Parser<'_>) -> Parse<Term> {
    match parser.peek().text.as_str() {
        "(" => bracketed(parser),
        "[" => list(parser),
        "let" => let_in(parser),
        "#" => selector(parser),
        "{" => Err(parser.out_of_scope("records")),
        "true" | "false" => Ok(parser.literal(Literal::Bool)),
        _ => leaf(parser),
    }
}

/// bracketed ::= `(` [expression {`,` expression}] `)` | `(` expression {`;` expression} `)`
fn bracketed(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("(")?;
    let mut parts = parser.items_before(")", expression)?;
    if parts.len() == 1 && parser.at(";") {
        let first = parts.remove(0);
        parts.push(sequence_after(parser, first, start)?);
    }
    parser.expect(")")?;
    parser.tuple(parts, start)
}

/// list ::= `[` [expression {`,` expression}] `]`
fn list(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("[")?;
    let elements = parser.enclosed("]", expression)?;
    parser.node(TermKind::List(elements), start)
}

/// let-in ::= `let` declarations `in` expression {`;` expression} `end`
fn let_in(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("let")?;
    let mut groups = parser.nested(declarations)?;
    parser.expect("in")?;
    let body_start = parser.start();
    let first = expression(parser)?;
    let body = sequence_after(parser, first, body_start)?;
    parser.expect("end")?;
    // With no declarations it is still a `let`, and so not a value.
    if groups.is_empty() {
        groups.push(Group::new(false, Vec::new()));
    }
    parser.lets(groups, body, start)
}

/// After the `first` expression of a sequence: {`;` expression}
fn sequence_after(parser: &mut Parser<'_>, first: Term, start: usize) -> Parse<Term> {
    let mut sequence = first;
    while parser.eat(";") {
        let next = expression(parser)?;
        sequence = parser.builtin(Builtin::Sequence, [sequence, next], start)?;
    }
    Ok(sequence)
}

/// selector ::= `#` number, counted from 1
fn selector(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let Ok(component @ 1..) = parser.ahead(1).text.parse() else {
        return Err(parser.out_of_scope("records"));
    };
    parser.skip(2);
    parser.node(TermKind::Select(component), start)
}

/// leaf ::= `op` identifier | nonfix-identifier | literal
fn leaf(parser: &mut Parser<'_>) -> Parse<Term> {
    let has_op = parser.eat("op");
    if has_op && at_identifier(parser) {
        return parser.leaf();
    }
    if !starts_atom(parser) || parser.at("op") {
        return Err(parser.unexpected("an expression"));
    }
    parser.leaf()
}

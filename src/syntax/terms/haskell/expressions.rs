//! Haskell's expressions. From loosest to tightest: `::`, operators, application.

use super::definitions::{self, Owner};
use super::layout::{block, expect_continuation};
use super::patterns::{atomic_pattern, pattern};
use super::statements::{comprehension, do_block};
use super::{eat_operator, operator, starts_atom};
use crate::syntax::Parse;
use crate::syntax::terms::operators::{Chain, Operator, join_curried};
use crate::syntax::terms::parser::Parser;
use crate::syntax::terms::{Builtin, Clause, Term, TermKind};

/// Negation has the level of `-`, so it takes in the operators above that.
const ABOVE_NEGATION: u8 = 7;

const OPERATORS: Chain<Term> = Chain { operand, operator: operator_with_right_operand, join: join_curried };

/// expression ::= annotated
pub fn expression(parser: &mut Parser<'_>) -> Parse<Term> {
    parser.nested(annotated)
}

/// annotated ::= operand {operator operand} [`::` scheme]
fn annotated(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let term = parser.chain(&OPERATORS)?;
    if !parser.eat("::") {
        return Ok(term);
    }
    let scheme = parser.embedded(|types| types.scheme())?;
    parser.node(TermKind::Annotated(Box::new(term), scheme), start)
}

/// An operator before `)` belongs to a section.
fn operator_with_right_operand(parser: &Parser<'_>) -> Option<Operator> {
    operator(parser).filter(|operator| parser.ahead(operator.width).text != ")")
}

/// operand ::= negation | lambda | let-in | conditional | case | do | application
fn operand(parser: &mut Parser<'_>) -> Parse<Term> {
    match parser.peek().text.as_str() {
        "-" => negation(parser),
        "\\" => lambda(parser),
        "let" => let_in(parser),
        "if" => conditional(parser),
        "case" => case_of(parser),
        "do" => do_block(parser),
        _ => application(parser),
    }
}

/// negation ::= `-` operand {operator operand}, with operators that bind more tightly than `-`
fn negation(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("-")?;
    let negated = parser.nested(|parser| parser.chain_from_level(&OPERATORS, ABOVE_NEGATION))?;
    parser.call("negate", [negated], start)
}

/// lambda ::= `\` atomic-pattern {atomic-pattern} `->` expression
fn lambda(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("\\")?;
    let mut patterns = vec![atomic_pattern(parser)?];
    while !parser.eat("->") {
        patterns.push(atomic_pattern(parser)?);
    }
    let body = expression(parser)?;
    parser.node(TermKind::Cases(vec![Clause { patterns, body }]), start)
}

/// let-in ::= `let` local-definitions `in` expression
fn let_in(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("let")?;
    let groups = definitions::local(parser)?;
    expect_continuation(parser, "in")?;
    let body = expression(parser)?;
    parser.lets(groups, body, start)
}

/// conditional ::= `if` expression `then` expression `else` expression
fn conditional(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("if")?;
    let condition = expression(parser)?;
    expect_continuation(parser, "then")?;
    let yes = expression(parser)?;
    expect_continuation(parser, "else")?;
    let no = expression(parser)?;
    parser.conditional(condition, yes, no, start)
}

/// case ::= `case` expression `of` block(alternative)
fn case_of(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("case")?;
    let subject = expression(parser)?;
    parser.expect("of")?;
    let clauses = block(parser, alternative)?;
    if clauses.is_empty() {
        return Err(parser.unexpected("an alternative"));
    }
    parser.node(TermKind::Match(Box::new(subject), clauses), start)
}

/// alternative ::= pattern right-side
fn alternative(parser: &mut Parser<'_>) -> Parse<Clause> {
    let patterns = vec![pattern(parser)?];
    let body = definitions::right_side(parser, Owner::Alternative)?;
    Ok(Clause { patterns, body })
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

/// atom ::= bracketed | listed | name | literal
fn atom(parser: &mut Parser<'_>) -> Parse<Term> {
    if parser.at("(") {
        bracketed(parser)
    } else if parser.at("[") {
        listed(parser)
    } else if parser.at("{") {
        Err(parser.out_of_scope("records"))
    } else if starts_atom(parser) {
        parser.leaf()
    } else {
        Err(parser.unexpected("an expression"))
    }
}

/// bracketed ::= `(` `,` {`,`} `)`
///             | `(` operator [expression] `)`
///             | `(` expression operator `)`
///             | `(` [expression {`,` expression}] `)`
fn bracketed(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("(")?;
    if parser.at(",") {
        return tuple_constructor(parser, start);
    }
    // `(- 1)` is a negative number, and not a section.
    let is_negation = parser.at("-") && parser.ahead(1).text != ")";
    if !is_negation && let Some(operator) = eat_operator(parser) {
        return right_section(parser, operator, start);
    }
    let mut parts = parser.items_before(")", expression)?;
    if parts.len() == 1
        && let Some(operator) = eat_operator(parser)
    {
        parser.expect(")")?;
        return parser.apply(operator.into_term(), parts.remove(0), start);
    }
    parser.expect(")")?;
    parser.tuple(parts, start)
}

/// After `(`: `,` {`,`} `)`
fn tuple_constructor(parser: &mut Parser<'_>, start: usize) -> Parse<Term> {
    let mut name = String::new();
    while parser.eat(",") {
        name.push(',');
    }
    parser.expect(")")?;
    parser.node(TermKind::Global(name.into()), start)
}

/// After `(` and an operator: [expression] `)`
fn right_section(parser: &mut Parser<'_>, operator: Operator, start: usize) -> Parse<Term> {
    if parser.eat(")") {
        return parser.node(TermKind::Variable(operator.name), start);
    }
    let right = expression(parser)?;
    parser.expect(")")?;
    parser.builtin(Builtin::Section, [operator.into_term(), right], start)
}

/// listed ::= `[` expression [`,` expression] `..` [expression] `]`
///          | `[` expression `|` statement {`,` statement} `]`
///          | `[` [expression {`,` expression}] `]`
fn listed(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("[")?;
    let elements = parser.items_before("]", expression)?;
    if matches!(elements.len(), 1 | 2) && parser.eat("..") {
        return range(parser, elements, start);
    }
    if elements.len() == 1 && parser.eat("|") {
        return comprehension(parser, elements, start);
    }
    parser.expect("]")?;
    parser.node(TermKind::List(elements), start)
}

/// After the first `bounds` of a range and its `..`: [expression] `]`
fn range(parser: &mut Parser<'_>, mut bounds: Vec<Term>, start: usize) -> Parse<Term> {
    if !parser.at("]") {
        bounds.push(expression(parser)?);
    }
    parser.expect("]")?;
    let list = parser.node(TermKind::List(bounds), start)?;
    parser.builtin(Builtin::Range, [list], start)
}

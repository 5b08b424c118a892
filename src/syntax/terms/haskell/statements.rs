//! Haskell's statements, and the three things that are made of them: `do` blocks, comprehensions and guards.
//!
//! Each is lowered from its last statement to its first, since a statement binds names in all that follows it.

use super::definitions;
use super::expressions::expression;
use super::layout::{block, eat_continuation};
use super::patterns::pattern;
use crate::syntax::terms::parser::Parser;
use crate::syntax::terms::{Builtin, Clause, Group, Pattern, PatternKind, Term, TermKind};
use crate::syntax::{Parse, SyntaxError};

/// A line of a `do` block, a qualifier of a comprehension, or a guard.
pub struct Statement {
    kind: StatementKind,
    start: usize,
}

enum StatementKind {
    Bind(Pattern, Term),
    Let(Vec<Group>),
    Plain(Term),
}

/// statement ::= `let` local-definitions | pattern `<-` expression | expression
pub fn statement(parser: &mut Parser<'_>) -> Parse<Statement> {
    let start = parser.start();
    let kind = if parser.at("let") { let_statement(parser)? } else { bind_or_expression(parser)? };
    Ok(Statement { kind, start })
}

/// With an `in` after its definitions, it is an expression after all.
fn let_statement(parser: &mut Parser<'_>) -> Parse<StatementKind> {
    let start = parser.start();
    parser.expect("let")?;
    let groups = definitions::local(parser)?;
    if !eat_continuation(parser, "in") {
        return Ok(StatementKind::Let(groups));
    }
    let body = expression(parser)?;
    Ok(StatementKind::Plain(parser.lets(groups, body, start)?))
}

fn bind_or_expression(parser: &mut Parser<'_>) -> Parse<StatementKind> {
    let before_statement = parser.position;
    if let Ok(bound) = pattern(parser)
        && parser.eat("<-")
    {
        return Ok(StatementKind::Bind(bound, expression(parser)?));
    }
    parser.position = before_statement;
    Ok(StatementKind::Plain(expression(parser)?))
}

/// do ::= `do` block(statement), whose last is an expression
pub fn do_block(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    parser.expect("do")?;
    let mut statements = block(parser, statement)?;
    let Some(Statement { kind: StatementKind::Plain(mut rest), .. }) = statements.pop() else {
        return Err(SyntaxError::new(parser.since(start), "a `do` block must end in an expression"));
    };
    // The outermost node stands for the whole block, keyword included.
    if let Some(first) = statements.first_mut() {
        first.start = start;
    }
    for statement in statements.into_iter().rev() {
        rest = do_statement(parser, statement, rest)?;
    }
    Ok(rest)
}

/// The statement of a `do` block, followed by the `rest` of the block.
fn do_statement(parser: &Parser<'_>, statement: Statement, rest: Term) -> Parse<Term> {
    let start = statement.start;
    match statement.kind {
        StatementKind::Plain(action) => parser.builtin(Builtin::Then, [action, rest], start),
        StatementKind::Let(groups) => parser.lets(groups, rest, start),
        StatementKind::Bind(bound, action) => {
            let bind = if can_fail(parser, &bound) { Builtin::BindOrFail } else { Builtin::Bind };
            let continuation = parser.lambdas(vec![bound], rest, start)?;
            parser.builtin(bind, [action, continuation], start)
        }
    }
}

fn can_fail(parser: &Parser<'_>, pattern: &Pattern) -> bool {
    let can_fail_itself = match &pattern.kind {
        PatternKind::Literal(_) | PatternKind::List(_) => true,
        PatternKind::Construct(name, _) => {
            !parser.grammar.constructors.get(name).is_some_and(|constructor| constructor.is_only_one)
        }
        _ => false,
    };
    can_fail_itself || pattern.parts().iter().any(|part| can_fail(parser, part))
}

/// After the one element of a comprehension and its `|`: statement {`,` statement} `]`
pub fn comprehension(parser: &mut Parser<'_>, element: Vec<Term>, start: usize) -> Parse<Term> {
    let qualifiers = parser.separated(",", statement)?;
    parser.expect("]")?;
    let mut list = parser.node(TermKind::List(element), start)?;
    for qualifier in qualifiers.into_iter().rev() {
        list = match qualifier.kind {
            StatementKind::Plain(condition) => parser.builtin(Builtin::Guarded, [condition, list], start)?,
            StatementKind::Let(groups) => parser.lets(groups, list, start)?,
            StatementKind::Bind(bound, source) => {
                let for_one = parser.lambdas(vec![bound], list, start)?;
                parser.builtin(Builtin::Each, [source, for_one], start)?
            }
        };
    }
    Ok(list)
}

/// The term that is `body` if all the `guards` hold, and otherwise goes on to the next alternative.
pub fn under_guards(parser: &Parser<'_>, guards: Vec<Statement>, body: Term, start: usize) -> Parse<Term> {
    let mut term = body;
    for guard in guards.into_iter().rev() {
        term = match guard.kind {
            StatementKind::Plain(condition) => {
                let next = Term::builtin(Builtin::Next, parser.since(start));
                parser.conditional(condition, term, next, start)?
            }
            StatementKind::Let(groups) => parser.lets(groups, term, start)?,
            StatementKind::Bind(bound, subject) => {
                let clause = Clause { patterns: vec![bound], body: term };
                parser.node(TermKind::Match(Box::new(subject), vec![clause]), start)?
            }
        };
    }
    Ok(term)
}

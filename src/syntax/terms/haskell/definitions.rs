//! Haskell's definitions: clauses, guards, `where`, signatures and fixities.

use super::dependencies::in_dependency_order;
use super::{
    RESERVED, Statement, atomic_pattern, block, eat_continuation, expect_continuation, expression, is_constructor,
    operator, pattern, statement,
};
use crate::base::{Name, Span};
use crate::syntax::terms::grammar::{Associativity, Fixity, Role};
use crate::syntax::terms::lexer::Class;
use crate::syntax::terms::parser::Parser;
use crate::syntax::terms::{Binding, Builtin, Clause, Group, Pattern, PatternKind, Program, Term, TermKind, datatypes};
use crate::syntax::types::Scheme;
use crate::syntax::{Parse, SyntaxError};

enum Item {
    Signature(Vec<Pattern>, Scheme),
    /// One clause of the named function, and all of its text.
    Clause(Pattern, Clause, Span),
    Value(Binding),
    /// A declaration that the parser has already taken in.
    Noted,
}

pub fn top_level(parser: &mut Parser<'_>, role: Role) -> Parse<Program> {
    let items = block(parser, item)?;
    if !parser.at_end() {
        return Err(parser.unexpected("the end of the definition"));
    }
    let bindings = bindings(parser, items, role)?;
    let result = bindings.iter().flat_map(|binding| binding.pattern.names()).next();
    let result = result.map(|(name, span)| Term::new(TermKind::Variable(name.clone()), span));
    Ok(Program { groups: in_dependency_order(bindings), result, ..Program::default() })
}

/// The definitions after `let` or `where`.
pub fn local(parser: &mut Parser<'_>) -> Parse<Vec<Group>> {
    let items = block(parser, item)?;
    Ok(in_dependency_order(bindings(parser, items, Role::Term)?))
}

/// Enters every fixity declaration in the text, since one holds before the place where it stands too.
pub fn announce_fixities(parser: &mut Parser<'_>) {
    while !parser.at_end() {
        if !fixity_declaration(parser) {
            parser.take();
        }
    }
    parser.at = 0;
}

fn fixity_declaration(parser: &mut Parser<'_>) -> bool {
    let associativity = match parser.peek().text.as_str() {
        "infixl" => Associativity::Left,
        "infixr" => Associativity::Right,
        "infix" => Associativity::Neither,
        _ => return false,
    };
    parser.take();
    let level = if matches!(parser.peek().class, Class::Literal(_)) {
        parser.take().text.parse().unwrap_or(9).min(9)
    } else {
        9
    };
    while let Some((name, _, width)) = operator(parser) {
        parser.at += width;
        parser.grammar.to_mut().operators.insert(name, Fixity { level, associativity });
        parser.eat(",");
    }
    true
}

fn item(parser: &mut Parser<'_>) -> Parse<Item> {
    let (start, first) = (parser.start(), parser.at);
    match parser.peek().text.clone().as_str() {
        "data" | "newtype" | "type" => return datatypes::haskell_type(parser).map(|()| Item::Noted),
        "class" | "instance" => {
            return Err(parser.out_of_scope("class and instance declarations, other than `deriving`,"));
        }
        "import" if parser.grammar.style.modules.contains(&parser.ahead(1).text) => {
            while parser.take().class != Class::End {}
            return Ok(Item::Noted);
        }
        "module" | "import" => return Err(parser.out_of_scope("modules")),
        _ if fixity_declaration(parser) => return Ok(Item::Noted),
        _ => {}
    }
    let (name, mut patterns) = match defined_name(parser) {
        Some(name) if parser.at_any(&["::", ","]) => {
            let mut names = vec![name];
            while parser.eat(",") {
                names.push(defined_name(parser).ok_or_else(|| parser.unexpected("a name"))?);
            }
            parser.expect("::")?;
            return Ok(Item::Signature(names, parser.embedded(|types| types.scheme())?));
        }
        Some(name) if operator(parser).is_none() && !parser.at("@") => (name, Vec::new()),
        _ => {
            parser.at = first;
            match infix_head(parser, true).or_else(|| infix_head(parser, false)) {
                Some(head) => head,
                None => return Ok(Item::Value(Binding::new(pattern(parser)?, right_side(parser, "=")?))),
            }
        }
    };
    while !["=", "|"].contains(&parser.tokens[parser.at].text.as_str()) {
        patterns.push(atomic_pattern(parser)?);
    }
    let body = right_side(parser, "=")?;
    if patterns.is_empty() {
        return Ok(Item::Value(Binding::new(name, body)));
    }
    Ok(Item::Clause(name, Clause { patterns, body }, parser.since(start)))
}

/// Takes the `x <+> y` or `(f . g)` that starts an operator's clause, if one comes next.
fn infix_head(parser: &mut Parser<'_>, in_brackets: bool) -> Option<(Pattern, Vec<Pattern>)> {
    let first = parser.at;
    let mut read = || {
        let left = (!in_brackets || parser.eat("(")).then(|| pattern(parser).ok())??;
        let ((name, _, width), at) = (operator(parser)?, parser.start());
        parser.at += width;
        let head = (parser.pattern(PatternKind::Name(name), at), vec![left, pattern(parser).ok()?]);
        (!in_brackets || parser.eat(")")).then_some(head)
    };
    let head = read();
    if head.is_none() {
        parser.at = first;
    }
    head
}

/// Takes a variable or an `(operator)`, if one comes next.
fn defined_name(parser: &mut Parser<'_>) -> Option<Pattern> {
    let start = parser.start();
    let in_brackets = parser.at("(") && parser.ahead(1).class == Class::Sign && parser.ahead(2).text == ")";
    let name = parser.ahead(usize::from(in_brackets)).text.clone();
    if !(in_brackets || parser.peek().is_word_except(&RESERVED)) || is_constructor(&name) || name == "_" {
        return None;
    }
    parser.at += if in_brackets { 3 } else { 1 };
    Some(parser.pattern(PatternKind::Name(name), start))
}

/// `= e`, or guarded alternatives, and then any `where`. In a `case`, `sign` is `->`.
pub fn right_side(parser: &mut Parser<'_>, sign: &str) -> Parse<Term> {
    let start = parser.start();
    let mut alternatives = Vec::new();
    while (sign == "=" || !parser.at_end()) && eat_continuation(parser, "|") {
        let guards = parser.separated(",", statement)?;
        parser.expect(sign)?;
        alternatives.push((guards, expression(parser)?));
    }
    let body = if alternatives.is_empty() {
        expect_continuation(parser, sign)?;
        expression(parser)?
    } else {
        let next = || Term::builtin(Builtin::Next, parser.since(start));
        alternatives.into_iter().try_rfold(next(), |otherwise, (guards, body)| {
            let guarded = guards.into_iter().try_rfold(body, |body, (guard, _)| match guard {
                Statement::Plain(condition) => parser.node(TermKind::If(Box::new([condition, body, next()])), start),
                Statement::Let(groups) => parser.lets(groups, body, start),
                Statement::Bind(bound, subject) => {
                    parser.node(TermKind::Match(Box::new(subject), vec![Clause { patterns: vec![bound], body }]), start)
                }
            })?;
            parser.builtin(Builtin::Either, [guarded, otherwise], start)
        })?
    };
    // A `where` in line with the alternatives of a `case` belongs to the definition around them.
    let has_where = if sign == "=" && parser.layout.is_none_or(|(column, _)| column == 0) {
        eat_continuation(parser, "where")
    } else {
        parser.eat("where")
    };
    let groups = if has_where { local(parser)? } else { Vec::new() };
    parser.lets(groups, body, start)
}

/// Joins the clauses of each function, and gives each binding its signature.
fn bindings(parser: &Parser<'_>, items: Vec<Item>, role: Role) -> Parse<Vec<Binding>> {
    let (mut bindings, mut signatures) = (Vec::new(), Vec::new());
    let mut items = items.into_iter().peekable();
    while let Some(item) = items.next() {
        match item {
            Item::Noted => {}
            Item::Value(binding) => bindings.push(binding),
            Item::Signature(names, scheme) => signatures.extend(names.into_iter().map(|name| (name, scheme.clone()))),
            Item::Clause(name, clause, mut span) => {
                let mut clauses = vec![(clause, span)];
                let is_same =
                    |next: &Item| matches!(next, Item::Clause(other, ..) if other.as_name() == name.as_name());
                while let Some(Item::Clause(_, clause, at)) = items.next_if(is_same) {
                    span = span.to(at);
                    clauses.push((clause, at));
                }
                bindings.push(Binding::new(name, parser.function(clauses, span)?));
            }
        }
    }
    let mut defined = rustc_hash::FxHashSet::<&Name>::default();
    if let Some((name, span)) =
        bindings.iter().flat_map(|binding| binding.pattern.names()).find(|(name, _)| !defined.insert(name))
    {
        return Err(SyntaxError::new(span, format!("`{name}` is defined twice"))
            .help("the clauses of a function stand together"));
    }
    for (name, scheme) in signatures {
        match bindings.iter_mut().find(|binding| binding.pattern.as_name() == name.as_name()) {
            Some(binding) => binding.signature = Some(scheme),
            // A teacher may declare a name's type and leave it at that.
            None if role == Role::Declarations => {
                bindings.push(Binding {
                    value: Term::builtin(Builtin::Next, name.span),
                    pattern: name,
                    signature: Some(scheme),
                });
            }
            None => {
                return Err(SyntaxError::new(
                    name.span,
                    "this signature has no definition of a plain name to go with it",
                ));
            }
        }
    }
    Ok(bindings)
}

//! Haskell's definitions: clauses, guards, `where`, signatures and fixities.

use rustc_hash::FxHashSet;

use super::dependencies::in_dependency_order;
use super::expressions::expression;
use super::layout::{block, eat_continuation, expect_continuation};
use super::patterns::{atomic_pattern, pattern};
use super::statements::{Statement, statement, under_guards};
use super::{RESERVED, eat_operator, is_constructor, operator};
use crate::syntax::terms::grammar::{Associativity, Fixity, Role};
use crate::syntax::terms::lexer::Class;
use crate::syntax::terms::parser::{ClauseHead, Parser, PlacedClause};
use crate::syntax::terms::{
    Binding, Builtin, Clause, Group, Pattern, PatternKind, Program, Term, datatypes, first_name_of,
};
use crate::syntax::types::Scheme;
use crate::syntax::{Parse, SyntaxError};

/// One entry in a block of definitions.
enum Item {
    Signatures(Vec<Signature>),
    /// One clause of the named function.
    Clause {
        name: Pattern,
        clause: PlacedClause,
    },
    Value(Binding),
    /// A declaration that the parser has already taken in.
    Noted,
}

struct Signature {
    name: Pattern,
    scheme: Scheme,
}

/// What a right side is the right side of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Definition,
    /// An alternative of a `case`.
    Alternative,
}

/// `| guards = body`
struct GuardedBody {
    guards: Vec<Statement>,
    body: Term,
}

/// top-level ::= [`let`] block(item)
///
/// It stands for the first name that it defines.
pub fn top_level(parser: &mut Parser<'_>, role: Role) -> Parse<Program> {
    parser.eat("let");
    let items = block(parser, item)?;
    if !parser.at_end() {
        return Err(parser.unexpected("the end of the definition"));
    }
    let bindings = bindings(parser, items, role)?;
    let result = first_name_of(&bindings);
    Ok(Program { groups: in_dependency_order(bindings), result, ..Program::default() })
}

/// After `let` or `where`: local-definitions ::= block(item)
pub fn local(parser: &mut Parser<'_>) -> Parse<Vec<Group>> {
    let items = block(parser, item)?;
    let bindings = bindings(parser, items, Role::Term)?;
    Ok(in_dependency_order(bindings))
}

/// Enters every fixity declaration in the text, since one holds before the place where it stands too.
pub fn announce_fixities(parser: &mut Parser<'_>) {
    while !parser.at_end() {
        if !eat_fixity_declaration(parser) {
            parser.skip(1);
        }
    }
    parser.position = 0;
}

/// fixity ::= (`infixl` | `infixr` | `infix`) [digit] {operator [`,`]}
fn eat_fixity_declaration(parser: &mut Parser<'_>) -> bool {
    let associativity = match parser.peek().text.as_str() {
        "infixl" => Associativity::Left,
        "infixr" => Associativity::Right,
        "infix" => Associativity::Neither,
        _ => return false,
    };
    parser.skip(1);
    let mut level = Fixity::HIGHEST_LEVEL;
    if parser.peek().is_literal() {
        level = Fixity::written_level(&parser.take().text);
    }
    while let Some(operator) = eat_operator(parser) {
        parser.grammar.to_mut().operators.insert(operator.name, Fixity { level, associativity });
        parser.eat(",");
    }
    true
}

/// item ::= haskell-type | import | fixity | signature | definition
fn item(parser: &mut Parser<'_>) -> Parse<Item> {
    if eat_fixity_declaration(parser) {
        return Ok(Item::Noted);
    }
    match parser.peek().text.as_str() {
        "data" | "newtype" | "type" => {
            datatypes::haskell_type(parser)?;
            Ok(Item::Noted)
        }
        "import" => import(parser),
        "module" => Err(parser.out_of_scope("modules")),
        "class" | "instance" => Err(parser.out_of_scope("class and instance declarations, other than `deriving`,")),
        _ => signature_or_definition(parser),
    }
}

/// import ::= `import` module …
///
/// The library is all in scope, so what follows the module's name makes no difference.
fn import(parser: &mut Parser<'_>) -> Parse<Item> {
    if !parser.grammar.style.modules.contains(&parser.ahead(1).text) {
        return Err(parser.out_of_scope("modules"));
    }
    while !parser.at_end() {
        parser.skip(1);
    }
    Ok(Item::Noted)
}

/// definition ::= (defined-name | `(` infix-head `)` | infix-head) {atomic-pattern} right-side | pattern right-side
///
/// These can all start alike, so each is tried in turn.
fn signature_or_definition(parser: &mut Parser<'_>) -> Parse<Item> {
    let start = parser.start();
    let before_item = parser.position;
    if let Some(name) = defined_name(parser) {
        if parser.at_any(&["::", ","]) {
            return signature(parser, name);
        }
        let is_in_a_pattern = operator(parser).is_some() || parser.at("@");
        if !is_in_a_pattern {
            return definition(parser, ClauseHead { name, parameters: Vec::new() }, start);
        }
    }

    parser.position = before_item;
    if parser.eat("(")
        && let Some(head) = infix_head(parser)
        && parser.eat(")")
    {
        return definition(parser, head, start);
    }

    parser.position = before_item;
    if let Some(head) = infix_head(parser) {
        return definition(parser, head, start);
    }

    parser.position = before_item;
    let bound = pattern(parser)?;
    let value = right_side(parser, Owner::Definition)?;
    Ok(Item::Value(Binding::new(bound, value)))
}

/// signature ::= defined-name {`,` defined-name} `::` scheme, of which the `first` name has been read
fn signature(parser: &mut Parser<'_>, first: Pattern) -> Parse<Item> {
    let mut names = vec![first];
    while parser.eat(",") {
        let Some(name) = defined_name(parser) else {
            return Err(parser.unexpected("a name"));
        };
        names.push(name);
    }
    parser.expect("::")?;
    let scheme = parser.embedded(|types| types.scheme())?;
    let signatures = names.into_iter().map(|name| Signature { name, scheme: scheme.clone() });
    Ok(Item::Signatures(signatures.collect()))
}

/// After the `head` of a definition: {atomic-pattern} right-side
fn definition(parser: &mut Parser<'_>, head: ClauseHead, start: usize) -> Parse<Item> {
    let mut patterns = head.parameters;
    while !matches!(parser.peek_past_layout().text.as_str(), "=" | "|") {
        patterns.push(atomic_pattern(parser)?);
    }
    let body = right_side(parser, Owner::Definition)?;
    if patterns.is_empty() {
        return Ok(Item::Value(Binding::new(head.name, body)));
    }
    let clause = PlacedClause { clause: Clause { patterns, body }, span: parser.since(start) };
    Ok(Item::Clause { name: head.name, clause })
}

/// infix-head ::= pattern operator pattern
///
/// If something else comes next, the caller has to backtrack.
fn infix_head(parser: &mut Parser<'_>) -> Option<ClauseHead> {
    let left = pattern(parser).ok()?;
    let operator = eat_operator(parser)?;
    let right = pattern(parser).ok()?;
    let name = Pattern::new(PatternKind::Name(operator.name), operator.span);
    Some(ClauseHead { name, parameters: vec![left, right] })
}

/// defined-name ::= name | `(` sign `)`
///
/// Nothing is taken unless one comes next.
fn defined_name(parser: &mut Parser<'_>) -> Option<Pattern> {
    let start = parser.start();
    let in_brackets = parser.at("(") && parser.ahead(1).class == Class::Sign && parser.ahead(2).text == ")";
    if !in_brackets && !parser.peek().is_word_except(&RESERVED) {
        return None;
    }
    let token = if in_brackets { parser.ahead(1) } else { parser.peek() };
    let name = token.text.clone();
    if is_constructor(&name) || name == "_" {
        return None;
    }
    parser.skip(if in_brackets { 3 } else { 1 });
    Some(parser.pattern(PatternKind::Name(name), start))
}

/// right-side ::= (sign expression | guarded-body {guarded-body}) [`where` local-definitions]
pub fn right_side(parser: &mut Parser<'_>, owner: Owner) -> Parse<Term> {
    let start = parser.start();
    let mut guarded_bodies = Vec::new();
    while eat_guard_bar(parser, owner) {
        guarded_bodies.push(guarded_body(parser, owner)?);
    }
    let body = if guarded_bodies.is_empty() {
        expect_continuation(parser, owner.sign())?;
        expression(parser)?
    } else {
        first_that_holds(parser, guarded_bodies, start)?
    };
    if !eat_where(parser, owner) {
        return Ok(body);
    }
    let groups = local(parser)?;
    parser.lets(groups, body, start)
}

impl Owner {
    fn sign(self) -> &'static str {
        match self {
            Owner::Definition => "=",
            Owner::Alternative => "->",
        }
    }
}

/// A `|` in line with the alternatives of a `case` belongs to the definition around them.
fn eat_guard_bar(parser: &mut Parser<'_>, owner: Owner) -> bool {
    match owner {
        Owner::Definition => eat_continuation(parser, "|"),
        Owner::Alternative => parser.eat("|"),
    }
}

/// A `where` in line with the items of an inner block belongs to the definition around that block.
fn eat_where(parser: &mut Parser<'_>, owner: Owner) -> bool {
    let is_outermost = parser.layout.is_none_or(|layout| layout.column == 0);
    if owner == Owner::Definition && is_outermost { eat_continuation(parser, "where") } else { parser.eat("where") }
}

/// guarded-body ::= `|` statement {`,` statement} sign expression, of which the `|` has been read
fn guarded_body(parser: &mut Parser<'_>, owner: Owner) -> Parse<GuardedBody> {
    let guards = parser.separated(",", statement)?;
    parser.expect(owner.sign())?;
    let body = expression(parser)?;
    Ok(GuardedBody { guards, body })
}

/// The term that is the first of the bodies whose guards hold.
fn first_that_holds(parser: &Parser<'_>, guarded_bodies: Vec<GuardedBody>, start: usize) -> Parse<Term> {
    let mut otherwise = Term::builtin(Builtin::Next, parser.since(start));
    for GuardedBody { guards, body } in guarded_bodies.into_iter().rev() {
        let guarded = under_guards(parser, guards, body, start)?;
        otherwise = parser.builtin(Builtin::Either, [guarded, otherwise], start)?;
    }
    Ok(otherwise)
}

/// Joins the clauses of each function, and gives each binding its signature.
fn bindings(parser: &Parser<'_>, items: Vec<Item>, role: Role) -> Parse<Vec<Binding>> {
    let mut bindings = Vec::new();
    let mut signatures = Vec::new();
    let mut items = items.into_iter().peekable();
    while let Some(item) = items.next() {
        match item {
            Item::Noted => {}
            Item::Value(binding) => bindings.push(binding),
            Item::Signatures(more) => signatures.extend(more),
            Item::Clause { name, clause: first } => {
                let mut span = first.span;
                let mut clauses = vec![first];
                while let Some(Item::Clause { clause, .. }) = items.next_if(|next| next.is_clause_of(&name)) {
                    span = span.to(clause.span);
                    clauses.push(clause);
                }
                let function = parser.function(clauses, span)?;
                bindings.push(Binding::new(name, function));
            }
        }
    }
    check_defined_once(&bindings)?;
    for signature in signatures {
        attach_signature(&mut bindings, signature, role)?;
    }
    Ok(bindings)
}

impl Item {
    fn is_clause_of(&self, function: &Pattern) -> bool {
        matches!(self, Item::Clause { name, .. } if name.as_name() == function.as_name())
    }
}

fn check_defined_once(bindings: &[Binding]) -> Parse<()> {
    let mut defined = FxHashSet::default();
    for (name, span) in bindings.iter().flat_map(|binding| binding.pattern.names()) {
        let is_new = defined.insert(name);
        if !is_new {
            let error = SyntaxError::new(span, format!("`{name}` is defined twice"));
            return Err(error.help("the clauses of a function stand together"));
        }
    }
    Ok(())
}

fn attach_signature(bindings: &mut Vec<Binding>, signature: Signature, role: Role) -> Parse<()> {
    let Signature { name, scheme } = signature;
    if let Some(binding) = bindings.iter_mut().find(|binding| binding.pattern.as_name() == name.as_name()) {
        binding.signature = Some(scheme);
        return Ok(());
    }
    if role == Role::Term {
        return Err(SyntaxError::new(name.span, "this signature has no definition of a plain name to go with it"));
    }
    // A teacher may declare a name's type and leave it at that.
    let value = Term::builtin(Builtin::Next, name.span);
    bindings.push(Binding { pattern: name, value, signature: Some(scheme) });
    Ok(())
}

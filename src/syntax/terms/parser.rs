//! What the four term parsers share: the token cursor, the depth limit, building nodes, and types inside terms.
//!
//! `at` looks for a token, `eat` takes it if it is there, and `expect` insists on it. Every path that recurses goes
//! through `nested`, and every loop that deepens a tree goes through `node`, so no input can exhaust the stack.
//!
//! A parsing function has its production above it. There `[x]` is an optional `x`, `{x}` is any number of them, and
//! tokens stand in backticks. A parameter called `start` is where in the text the construct being built began.

use std::borrow::Cow;

use super::grammar::{Family, Grammar};
use super::lexer::{Class, Source, Token, tokens};
use super::{Builtin, Clause, Datatype, Group, Literal, Pattern, PatternKind, Term, TermKind};
use crate::base::limits::DEPTH;
use crate::base::{Name, Span};
use crate::syntax::types::Type;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::{Parse, SyntaxError};

pub const OUT_OF_SCOPE: &str = "are out of scope";

const AFTER_A_TYPE: [&str; 10] = ["=", "|", ";", "in", "then", "else", "of", "where", "deriving", "withtype"];

pub struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    /// The index of the next token. To backtrack is to set it to an earlier value.
    pub position: usize,
    pub grammar: Cow<'a, Grammar>,
    pub datatypes: Vec<Datatype>,
    /// Runs of tokens that end the term being read, because a form goes on with them.
    pub stops: Vec<Vec<Name>>,
    /// The present block, while Haskell's layout rule holds.
    pub layout: Option<Layout>,
    depth: usize,
    /// Nodes that synonyms have expanded to in all the types so far.
    expanded: usize,
}

/// A block whose items stand one under another.
#[derive(Clone, Copy)]
pub struct Layout {
    pub column: usize,
    /// The position of the token that starts the present item.
    pub item: usize,
}

/// What stands before the `=` in one clause of a function.
pub struct ClauseHead {
    pub name: Pattern,
    pub parameters: Vec<Pattern>,
}

/// A clause of a function, and the place to point at if it does not fit the others.
pub struct PlacedClause {
    pub clause: Clause,
    pub span: Span,
}

/// The cursor.
impl<'a> Parser<'a> {
    pub fn new(text: &'a str, grammar: &'a Grammar, source: Source) -> Parse<Parser<'a>> {
        Ok(Parser {
            text,
            tokens: tokens(text, grammar, source)?,
            position: 0,
            grammar: Cow::Borrowed(grammar),
            datatypes: Vec::new(),
            stops: Vec::new(),
            layout: None,
            depth: 0,
            expanded: 0,
        })
    }

    pub fn peek(&self) -> &Token {
        self.ahead(0)
    }

    /// A token further on. One that the layout rule gives to a later item looks like the end.
    pub fn ahead(&self, distance: usize) -> &Token {
        let last = self.tokens.len() - 1;
        let index = (self.position + distance).min(last);
        if self.is_offside(index) { &self.tokens[last] } else { &self.tokens[index] }
    }

    /// The next token, even if it belongs to a later item.
    pub fn peek_past_layout(&self) -> &Token {
        &self.tokens[self.position]
    }

    fn is_offside(&self, index: usize) -> bool {
        let Some(layout) = self.layout else { return false };
        let token = &self.tokens[index];
        token.starts_line && token.column <= layout.column && index != layout.item
    }

    pub fn at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    pub fn at_any(&self, texts: &[&str]) -> bool {
        texts.contains(&self.peek().text.as_str())
    }

    pub fn at_end(&self) -> bool {
        self.peek().class == Class::End
    }

    /// Moves past `count` tokens, but never past the end.
    pub fn skip(&mut self, count: usize) {
        self.position = (self.position + count).min(self.tokens.len() - 1);
    }

    pub fn take(&mut self) -> Token {
        let token = self.peek().clone();
        if token.class != Class::End {
            self.skip(1);
        }
        token
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.eat_any(&[text])
    }

    pub fn eat_any(&mut self, texts: &[&str]) -> bool {
        let is_there = self.at_any(texts);
        if is_there {
            self.skip(1);
        }
        is_there
    }

    pub fn expect(&mut self, text: &str) -> Parse<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub fn expect_end(&self) -> Parse<()> {
        if self.at_end() { Ok(()) } else { Err(self.unexpected("the end of the term")) }
    }

    pub fn unexpected(&self, expected: &str) -> SyntaxError {
        let found = self.peek_past_layout();
        if found.class == Class::End {
            return SyntaxError::expected(expected, Span::new(self.end(), self.end()), self.text);
        }
        let error = SyntaxError::expected(expected, found.span, self.text);
        if self.is_offside(self.position) { error.help("check this line's indentation") } else { error }
    }

    /// The error for a part of the real language that is not covered.
    pub fn out_of_scope(&self, what: &str) -> SyntaxError {
        let help_for_teacher = Some("use tuples and datatypes, and give the types of any other names in `constants`");
        SyntaxError { help_for_teacher, ..SyntaxError::new(self.peek().span, format!("{what} {OUT_OF_SCOPE}")) }
    }

    /// Where the next token starts.
    pub fn start(&self) -> usize {
        self.peek_past_layout().span.start
    }

    /// Where the last token taken ended.
    fn end(&self) -> usize {
        if self.position == 0 { 0 } else { self.tokens[self.position - 1].span.end }
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.end().max(start))
    }

    /// Reads something one level deeper, if the limit allows.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.check_depth(self.depth)?;
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn check_depth(&self, depth: usize) -> Parse<()> {
        DEPTH.check(depth).map_err(|limit| SyntaxError::limit(self.peek().span, limit))
    }

    /// item {separator item}
    pub fn separated<T>(&mut self, separator: &str, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// [item {`,` item}], where there are no items if `close` comes next. It is not taken.
    pub fn items_before<T>(&mut self, close: &str, item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        if self.at(close) { Ok(Vec::new()) } else { self.separated(",", item) }
    }

    /// [item {`,` item}] close
    pub fn enclosed<T>(&mut self, close: &str, item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let items = self.items_before(close, item)?;
        self.expect(close)?;
        Ok(items)
    }
}

/// Building nodes. One that is given a `start` spans the text from there to the last token taken.
impl Parser<'_> {
    pub fn node(&self, kind: TermKind, start: usize) -> Parse<Term> {
        self.checked(Term::new(kind, self.since(start)))
    }

    /// The term, unless it is too deep.
    pub fn checked(&self, term: Term) -> Parse<Term> {
        self.check_depth(term.depth)?;
        Ok(term)
    }

    /// The constant `name` applied to `arguments`.
    pub fn call(&self, name: &str, arguments: impl IntoIterator<Item = Term>, start: usize) -> Parse<Term> {
        self.checked(Term::global(name, self.since(start)).applied_to(arguments))
    }

    /// The built-in syntax with these `parts`.
    pub fn builtin(&self, builtin: Builtin, parts: impl IntoIterator<Item = Term>, start: usize) -> Parse<Term> {
        self.checked(Term::builtin(builtin, self.since(start)).applied_to(parts))
    }

    pub fn pattern(&self, kind: PatternKind, start: usize) -> Pattern {
        Pattern::new(kind, self.since(start))
    }

    /// Takes the next token as a literal or a variable.
    pub fn leaf(&mut self) -> Parse<Term> {
        if let Class::Literal(literal) = self.peek().class {
            return Ok(self.literal(literal));
        }
        let name = self.variable_name()?;
        let token = self.take();
        Ok(Term::variable(name, token.span))
    }

    /// Takes the next token as a literal of this kind.
    pub fn literal(&mut self, literal: Literal) -> Term {
        let token = self.take();
        Term::new(TermKind::Literal(literal, token.text), token.span)
    }

    /// The name by which the language knows the variable that comes next.
    fn variable_name(&self) -> Parse<Name> {
        let token = self.peek();
        if token.class == Class::Word
            && let Some((module, member)) = token.text.rsplit_once('.')
            && !self.grammar.qualified_names.contains(&token.text)
        {
            let style = &self.grammar.style;
            if !style.modules.iter().any(|known| known == module) {
                return Err(self.out_of_scope(super::OTHER_MODULES));
            }
            // Haskell's library is all in scope, and so is OCaml's `Stdlib`.
            if style.family == Family::Haskell || module == "Stdlib" {
                return Ok(member.into());
            }
        }
        Ok(token.text.clone())
    }

    /// The one term, or else their tuple.
    pub fn tuple(&self, mut parts: Vec<Term>, start: usize) -> Parse<Term> {
        if parts.len() == 1 { Ok(parts.remove(0)) } else { self.node(TermKind::Tuple(parts), start) }
    }

    /// The one pattern, or else their tuple.
    pub fn tuple_pattern(&self, mut parts: Vec<Pattern>, start: usize) -> Pattern {
        if parts.len() == 1 { parts.remove(0) } else { self.pattern(PatternKind::Tuple(parts), start) }
    }

    pub fn apply(&self, function: Term, argument: Term, start: usize) -> Parse<Term> {
        self.node(TermKind::Apply(Box::new(function), Box::new(argument)), start)
    }

    pub fn infix(&self, operator: Term, left: Term, right: Term, span: Span) -> Parse<Term> {
        self.checked(Term::new(TermKind::Infix(Box::new([operator, left, right])), span))
    }

    pub fn conditional(&self, condition: Term, yes: Term, no: Term, start: usize) -> Parse<Term> {
        self.checked(Term::conditional(condition, yes, no, self.since(start)))
    }

    /// A λ for each parameter around `body`. Each but the outermost starts at its parameter.
    pub fn lambdas(&self, parameters: Vec<Pattern>, body: Term, start: usize) -> Parse<Term> {
        let mut term = body;
        for (index, parameter) in parameters.into_iter().enumerate().rev() {
            let own_start = if index == 0 { start } else { parameter.span.start };
            term = self.node(TermKind::Lambda(parameter, Box::new(term)), own_start)?;
        }
        Ok(term)
    }

    /// The function defined by `clauses`, which must all have as many parameters as the first.
    pub fn function(&self, clauses: Vec<PlacedClause>, span: Span) -> Parse<Term> {
        let mut cases: Vec<Clause> = Vec::new();
        for placed in clauses {
            if let Some(first) = cases.first()
                && first.patterns.len() != placed.clause.patterns.len()
            {
                let cause = "this clause has a different number of parameters from the first";
                return Err(SyntaxError::new(placed.span, cause));
            }
            cases.push(placed.clause);
        }
        self.checked(Term::new(TermKind::Cases(cases), span))
    }

    /// A `let` for each group around `body`.
    pub fn lets(&self, groups: Vec<Group>, body: Term, start: usize) -> Parse<Term> {
        let mut term = body;
        for group in groups.into_iter().rev() {
            term = self.node(TermKind::Let(group, Box::new(term)), start)?;
        }
        Ok(term)
    }
}

/// Types inside terms.
impl Parser<'_> {
    pub fn ty(&mut self) -> Parse<Type> {
        self.embedded(|types| types.ty())
    }

    /// Hands the text from here on to the type parser, and goes on after what that took.
    pub fn embedded<T>(&mut self, read: impl FnOnce(&mut TypeParser<'_>) -> Parse<T>) -> Parse<T> {
        if self.at("{") {
            return Err(self.out_of_scope("records"));
        }
        let within = Span::new(self.start(), self.furthest_end_of_type());
        let mut types = TypeParser::in_source(self.text, within, &self.grammar.types);
        types.expanded = self.expanded;
        let result = read(&mut types);
        // A reading that fails counts too, or backtracking could repeat its work without limit.
        self.expanded = types.expanded;
        let value = result?;

        let taken_to = types.taken_to;
        let taken = self.tokens[self.position..].iter().take_while(|token| token.span.start < taken_to).count();
        self.skip(taken);
        Ok(value)
    }

    /// Where the first token starts that cannot be part of a type that starts here.
    fn furthest_end_of_type(&self) -> usize {
        for index in self.position..self.tokens.len() {
            let token = &self.tokens[index];
            if self.is_offside(index) || AFTER_A_TYPE.contains(&token.text.as_str()) {
                return token.span.start;
            }
        }
        self.text.len()
    }

    /// [`:` type]
    fn optional_type(&mut self) -> Parse<Option<Type>> {
        if self.eat(":") { Ok(Some(self.ty()?)) } else { Ok(None) }
    }

    /// `pattern`, with the type that follows a colon if there is one.
    pub fn maybe_typed(&mut self, pattern: Pattern) -> Parse<Pattern> {
        match self.optional_type()? {
            Some(ty) => Ok(pattern.typed(ty)),
            None => Ok(pattern),
        }
    }

    /// `term`, with the type that follows a colon if there is one.
    pub fn maybe_annotated(&mut self, term: Term, start: usize) -> Parse<Term> {
        match self.optional_type()? {
            Some(ty) => self.node(TermKind::Annotated(Box::new(term), ty.into()), start),
            None => Ok(term),
        }
    }

    /// The end of a function's definition: [`:` type] `=` body
    pub fn defined_as(&mut self, body: fn(&mut Parser<'_>) -> Parse<Term>) -> Parse<Term> {
        let result_type = self.optional_type()?;
        self.expect("=")?;
        let body = body(self)?;
        let Some(ty) = result_type else { return Ok(body) };
        let span = body.span;
        Ok(Term::new(TermKind::Annotated(Box::new(body), ty.into()), span))
    }
}

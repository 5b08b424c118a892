//! What the four term parsers share: the token cursor, the depth limit, operators, and types inside terms.
//!
//! `eat` takes a token if it is there; `expect` insists on it. Every path that recurses goes through `nested`, and
//! every loop that deepens a tree goes through `node`, so no input can exhaust the stack.

use std::borrow::Cow;

use super::grammar::{Associativity, Family, Fixity, Grammar};
use super::lexer::{Class, Token, tokens};
use super::{Builtin, Clause, Datatype, Group, Pattern, PatternKind, Term, TermKind};
use crate::base::limits::DEPTH;
use crate::base::{Name, Span};
use crate::syntax::types::parser::TypeParser;
use crate::syntax::{Parse, SyntaxError};

pub const OUT_OF_SCOPE: &str = "are out of scope";

/// Under layout: the column of the present block, and the token that starts its present item.
pub type Layout = Option<(usize, usize)>;

pub struct Parser<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token>,
    pub at: usize,
    pub grammar: Cow<'a, Grammar>,
    pub datatypes: Vec<Datatype>,
    /// Runs of tokens that end the term being read, because a form goes on with them.
    pub stops: Vec<Vec<Name>>,
    pub layout: Layout,
    depth: usize,
    /// Nodes that synonyms have expanded to in all the types so far.
    expanded: usize,
}

/// How one family reads a chain of infix operators.
pub struct Operators<T> {
    pub operand: fn(&mut Parser<'_>) -> Parse<T>,
    /// The operator that comes next, if any, and how many tokens it takes.
    pub operator: fn(&Parser<'_>) -> Option<(Name, Fixity, usize)>,
    pub join: Join<T>,
}

/// Puts an operator between its two operands; the last span is that of the whole.
type Join<T> = fn(&Parser<'_>, (Name, Span), T, T, Span) -> Parse<T>;

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, grammar: &'a Grammar, in_form: bool) -> Parse<Parser<'a>> {
        let tokens = tokens(text, grammar, in_form)?;
        let grammar = Cow::Borrowed(grammar);
        Ok(Parser {
            text,
            tokens,
            at: 0,
            grammar,
            datatypes: Vec::new(),
            stops: Vec::new(),
            layout: None,
            depth: 0,
            expanded: 0,
        })
    }

    /// Insists on the end of the text, and gives up what was declared in it.
    pub fn finish(self) -> Parse<(Vec<Datatype>, Option<Grammar>)> {
        if self.peek().class != Class::End {
            return Err(self.unexpected("the end of the term"));
        }
        Ok((self.datatypes, if let Cow::Owned(grammar) = self.grammar { Some(grammar) } else { None }))
    }

    pub fn peek(&self) -> &Token {
        self.ahead(0)
    }

    /// A token further on. One that the layout rule gives to a later item looks like the end.
    pub fn ahead(&self, distance: usize) -> &Token {
        let last = self.tokens.len() - 1;
        let index = (self.at + distance).min(last);
        &self.tokens[if self.is_offside(index) { last } else { index }]
    }

    pub fn is_offside(&self, index: usize) -> bool {
        let token = &self.tokens[index];
        self.layout.is_some_and(|(column, item)| token.starts_line && token.column <= column && index != item)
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

    pub fn take(&mut self) -> Token {
        let token = self.peek().clone();
        self.at += usize::from(token.class != Class::End);
        token
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Parse<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub fn unexpected(&self, wanted: &str) -> SyntaxError {
        let found = &self.tokens[self.at];
        let span = if found.class == Class::End { Span::new(self.end(), self.end()) } else { found.span };
        let error = SyntaxError::expected(wanted, span, self.text);
        if self.is_offside(self.at) && found.class != Class::End {
            error.help("check this line's indentation")
        } else {
            error
        }
    }

    /// The error for a part of the real language that is not covered.
    pub fn out_of_scope(&self, what: &str) -> SyntaxError {
        SyntaxError::new(self.peek().span, format!("{what} {OUT_OF_SCOPE}"))
            .help("use tuples and datatypes, and give the types of any other names in `constants`")
    }

    /// Where the next token starts.
    pub fn start(&self) -> usize {
        self.tokens[self.at].span.start
    }

    /// Where the last token taken ended.
    pub fn end(&self) -> usize {
        self.at.checked_sub(1).map_or(0, |last| self.tokens[last].span.end)
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.end().max(start))
    }

    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        DEPTH.check(self.depth).map_err(|limit| SyntaxError::limit(self.peek().span, limit))?;
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// The node for the text from `start` to here.
    pub fn node(&self, kind: TermKind, start: usize) -> Parse<Term> {
        self.checked(Term::new(kind, self.since(start)))
    }

    pub fn checked(&self, term: Term) -> Parse<Term> {
        DEPTH.check(term.depth).map_err(|limit| SyntaxError::limit(self.peek().span, limit))?;
        Ok(term)
    }

    /// The constant `name` applied to `arguments`, for the text from `start` to here.
    pub fn call(&self, name: &str, arguments: impl IntoIterator<Item = Term>, start: usize) -> Parse<Term> {
        self.checked(Term::global(name, self.since(start)).applied_to(arguments))
    }

    /// The built-in syntax with these `parts`, for the text from `start` to here.
    pub fn builtin(&self, builtin: Builtin, parts: impl IntoIterator<Item = Term>, start: usize) -> Parse<Term> {
        self.checked(Term::builtin(builtin, self.since(start)).applied_to(parts))
    }

    pub fn pattern(&self, kind: PatternKind, start: usize) -> Pattern {
        Pattern::new(kind, self.since(start))
    }

    /// Takes the next token as a literal or a variable.
    pub fn leaf(&mut self) -> Parse<Term> {
        let is_unknown = |(module, _): (&str, &str)| !self.grammar.style.modules.iter().any(|known| known == module);
        if self.peek().class == Class::Word && self.peek().text.rsplit_once('.').is_some_and(is_unknown) {
            return Err(self.out_of_scope("modules other than the library's own"));
        }
        let Token { class, mut text, span, .. } = self.take();
        // Haskell's library is all in scope, and so is OCaml's `Stdlib`.
        if let Some((module, name)) = text.rsplit_once('.').filter(|_| class == Class::Word)
            && (self.grammar.style.family == Family::Haskell || module == "Stdlib")
        {
            text = name.into();
        }
        Ok(Term::new(
            if let Class::Literal(literal) = class {
                TermKind::Literal(literal, text)
            } else {
                TermKind::Variable(text)
            },
            span,
        ))
    }

    /// One or more items with `separator` between them.
    pub fn separated<T>(&mut self, separator: &str, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items with commas between them, up to and including `close`.
    pub fn enclosed<T>(&mut self, close: &str, item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let items = if self.at(close) { Vec::new() } else { self.separated(",", item)? };
        self.expect(close)?;
        Ok(items)
    }

    /// The one term, or else their tuple.
    pub fn tuple(&self, mut parts: Vec<Term>, start: usize) -> Parse<Term> {
        if parts.len() == 1 { Ok(parts.remove(0)) } else { self.node(TermKind::Tuple(parts), start) }
    }

    pub fn tuple_pattern(&self, mut parts: Vec<Pattern>, start: usize) -> Pattern {
        if parts.len() == 1 { parts.remove(0) } else { self.pattern(PatternKind::Tuple(parts), start) }
    }

    pub fn apply(&self, function: Term, argument: Term, start: usize) -> Parse<Term> {
        self.node(TermKind::Apply(Box::new(function), Box::new(argument)), start)
    }

    pub fn infix(&self, (name, at): (Name, Span), left: Term, right: Term, span: Span) -> Parse<Term> {
        self.checked(Term::new(TermKind::Infix(Box::new([Term::new(TermKind::Variable(name), at), left, right])), span))
    }

    /// A λ for each parameter around `body`, for the text from `start` to here.
    pub fn lambdas(&self, parameters: Vec<Pattern>, body: Term, start: usize) -> Parse<Term> {
        parameters.into_iter().enumerate().try_rfold(body, |body, (index, pattern)| {
            let start = if index == 0 { start } else { pattern.span.start };
            self.node(TermKind::Lambda(pattern, Box::new(body)), start)
        })
    }

    /// The function defined by `clauses`, each with the place where it starts.
    pub fn function(&self, clauses: Vec<(Clause, Span)>, span: Span) -> Parse<Term> {
        let width = clauses.first().map_or(0, |(clause, _)| clause.patterns.len());
        if let Some((_, at)) = clauses.iter().find(|(clause, _)| clause.patterns.len() != width) {
            return Err(SyntaxError::new(*at, "this clause has a different number of parameters from the first"));
        }
        self.checked(Term::new(TermKind::Cases(clauses.into_iter().map(|(clause, _)| clause).collect()), span))
    }

    /// A `let` for each group around `body`, for the text from `start` to here.
    pub fn lets(&self, groups: Vec<Group>, body: Term, start: usize) -> Parse<Term> {
        groups.into_iter().try_rfold(body, |body, group| self.node(TermKind::Let(group, Box::new(body)), start))
    }

    /// Reads operands and operators of at least `level`, by precedence climbing.
    pub fn operators<T>(&mut self, family: &Operators<T>, level: u8) -> Parse<T> {
        let start = self.start();
        let mut left = (family.operand)(self)?;
        let mut previous: Option<Fixity> = None;
        for chained in 1.. {
            let Some((name, fixity, width)) = (family.operator)(self).filter(|(_, fixity, _)| fixity.level >= level)
            else {
                break;
            };
            let at = self.peek().span.to(self.ahead(width - 1).span);
            DEPTH.check(chained).map_err(|limit| SyntaxError::limit(at, limit))?;
            if previous.is_some_and(|other| {
                other.level == fixity.level
                    && [other.associativity, fixity.associativity].contains(&Associativity::Neither)
            }) {
                return Err(SyntaxError::new(at, format!("`{name}` does not chain")).help("add brackets"));
            }
            self.at += width;
            let tighter = fixity.level + u8::from(fixity.associativity != Associativity::Right);
            let right = self.nested(|parser| parser.operators(family, tighter))?;
            left = (family.join)(self, (name, at), left, right, self.since(start))?;
            previous = Some(fixity);
        }
        Ok(left)
    }

    /// Hands the text from here on to the type parser, and goes on after what that took.
    pub fn embedded<T>(&mut self, read: impl FnOnce(&mut TypeParser<'_>) -> Parse<T>) -> Parse<T> {
        const AFTER_A_TYPE: [&str; 10] = ["=", "|", ";", "in", "then", "else", "of", "where", "deriving", "withtype"];
        let ends = |index: &usize| self.is_offside(*index) || AFTER_A_TYPE.contains(&self.tokens[*index].text.as_str());
        let end =
            (self.at..self.tokens.len()).find(ends).map_or(self.text.len(), |index| self.tokens[index].span.start);
        if self.at("{") {
            return Err(self.out_of_scope("records"));
        }
        let mut types = TypeParser::in_source(self.text, Span::new(self.start(), end), &self.grammar.types);
        types.expanded = self.expanded;
        let value = read(&mut types);
        self.expanded = types.expanded;
        let value = value?;
        let taken_to = types.taken_to;
        self.at += self.tokens[self.at..].iter().take_while(|token| token.span.start < taken_to).count();
        self.at = self.at.min(self.tokens.len() - 1);
        Ok(value)
    }

    /// `pattern`, with the type that follows a colon if there is one.
    pub fn maybe_typed(&mut self, pattern: Pattern) -> Parse<Pattern> {
        Ok(if self.eat(":") { pattern.typed(self.embedded(|types| types.ty())?) } else { pattern })
    }

    /// `term`, with the type that follows a colon if there is one.
    pub fn maybe_annotated(&mut self, term: Term, start: usize) -> Parse<Term> {
        if !self.eat(":") {
            return Ok(term);
        }
        let ty = self.embedded(|types| types.ty())?;
        self.node(TermKind::Annotated(Box::new(term), ty.into()), start)
    }

    /// The `: τ = body` that ends a function's definition, where the type is optional.
    pub fn defined_as(&mut self, body: fn(&mut Parser<'_>) -> Parse<Term>) -> Parse<Term> {
        let result = if self.eat(":") { Some(self.embedded(|types| types.ty())?) } else { None };
        self.expect("=")?;
        let body = body(self)?;
        let span = body.span;
        Ok(match result {
            Some(ty) => Term::new(TermKind::Annotated(Box::new(body), ty.into()), span),
            None => body,
        })
    }
}

impl Token {
    pub fn is_capitalised(&self) -> bool {
        self.class == Class::Word
            && self.text.rsplit('.').next().is_some_and(|last| last.starts_with(char::is_uppercase))
    }

    pub fn is_word_except(&self, reserved: &[&str]) -> bool {
        self.class == Class::Word && !reserved.contains(&self.text.as_str())
    }
}

//! Reads types and schemes in every dialect's notation at once.
//!
//! From loosest to tightest: `→` (to the right), `+`, `×`, constructor application. Brackets are never guessed, so
//! whatever has two readings is an error. `eat` takes a token if it is there; `expect` insists on it.

use super::lexer::{Lexer, Sign, Token};
use super::names::{Meaning, TypeName, TypeNames};
use super::substitution::Substitution;
use super::{Head, Predicate, Scheme, Type};
use crate::base::limits::{Budget, DEPTH, TYPE_NODES};
use crate::base::text::{count, likely_meant};
use crate::base::{Name, Span};
use crate::syntax::{Parse, SyntaxError};

#[derive(Clone)]
pub struct TypeParser<'a> {
    pub text: &'a str,
    pub token: Token,
    pub span: Span,
    /// Where the last token taken ended.
    pub taken_to: usize,
    names: &'a TypeNames,
    lexer: Lexer<'a>,
    depth: usize,
    /// Nodes that synonyms have expanded to so far.
    pub expanded: usize,
    /// Inside source code `_` is a type, and a word after a type belongs to the term around it.
    in_source: bool,
}

/// Reads all of `text` as one scheme.
pub fn parse_scheme(text: &str, names: &TypeNames) -> Parse<Scheme> {
    TypeParser::new(text, Span::whole(text), names).all(TypeParser::scheme)
}

impl<'a> TypeParser<'a> {
    pub fn new(text: &'a str, within: Span, names: &'a TypeNames) -> TypeParser<'a> {
        TypeParser::start(text, within, names, false)
    }

    pub fn in_source(text: &'a str, within: Span, names: &'a TypeNames) -> TypeParser<'a> {
        TypeParser::start(text, within, names, true)
    }

    fn start(text: &'a str, within: Span, names: &'a TypeNames, in_source: bool) -> TypeParser<'a> {
        let lexer = Lexer::new(text, within, names);
        let mut lexer = if in_source { lexer.for_source() } else { lexer };
        let (token, span) = lexer.next_token();
        TypeParser { text, token, span, taken_to: within.start, names, lexer, depth: 0, expanded: 0, in_source }
    }

    /// Reads with `read`, and insists that nothing is left over.
    pub fn all<T>(mut self, read: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let value = read(&mut self)?;
        if self.token == Token::End { Ok(value) } else { Err(self.unexpected("nothing more")) }
    }

    pub fn scheme(&mut self) -> Parse<Scheme> {
        let mut bound = Vec::new();
        while self.eat(Sign::Forall) {
            bound.push(self.variable()?);
            while self.eat(Sign::Comma) || self.eat(Sign::Forall) || matches!(self.token, Token::Variable(_)) {
                bound.push(self.variable()?);
            }
            self.expect(Sign::Dot, "`.` after the quantified variables")?;
        }
        let mut predicates = Vec::new();
        while self.at_context() {
            if self.eat(Sign::OpenRound) {
                predicates.extend(self.separated(Sign::CloseRound, "`)`", Self::predicate)?);
            } else {
                predicates.push(self.predicate()?);
            }
            self.expect(Sign::Implies, "`=>` after the constraints")?;
        }
        Ok(Scheme { bound, predicates, body: self.ty()? })
    }

    fn at_context(&self) -> bool {
        let is_class = |token: &Token| matches!(token, Token::Known(index) if matches!(self.names.entry(*index).meaning, Meaning::Class));
        is_class(&self.token) || self.at(Sign::OpenRound) && is_class(&self.second())
    }

    fn predicate(&mut self) -> Parse<Predicate> {
        let Some(TypeName { name, meaning: Meaning::Class, .. }) = self.known() else {
            return Err(self.unexpected("a class"));
        };
        self.advance();
        Ok(Predicate { class: name.clone(), subject: self.atom()? })
    }

    pub fn ty(&mut self) -> Parse<Type> {
        let start = self.span;
        self.limited(start, DEPTH.check(self.depth))?;
        self.depth += 1;
        let from = self.sum()?;
        let ty = if self.eat(Sign::Arrow) { Type::arrow(from, self.ty()?) } else { from };
        self.depth -= 1;
        if self.depth == 0 {
            self.limited(start, DEPTH.check(ty.depth()))?;
        }
        Ok(ty)
    }

    /// A type with no arrow outside brackets.
    pub fn sum(&mut self) -> Parse<Type> {
        let left = self.product()?;
        if !self.eat(Sign::Plus) {
            return Ok(left);
        }
        let right = self.product()?;
        if self.at(Sign::Plus) {
            return Err(SyntaxError::new(self.span, "a sum has two sides").help("add brackets to group the others"));
        }
        Ok(Type::new(Head::Sum, vec![left, right]))
    }

    fn product(&mut self) -> Parse<Type> {
        let mut factors = self.factors()?;
        Ok(if factors.len() == 1 { factors.remove(0) } else { Type::tuple(factors) })
    }

    /// The types between the `*` signs of a product.
    pub fn factors(&mut self) -> Parse<Vec<Type>> {
        let mut factors = vec![self.application()?];
        while self.at(Sign::Times) || self.at_letter_x() {
            self.advance();
            factors.push(self.application()?);
        }
        Ok(factors)
    }

    fn at_letter_x(&self) -> bool {
        self.names.letter_x_is_product
            && matches!(&self.token, Token::Variable(name) if name == "x")
            && self.starts_atom(&self.second())
    }

    fn application(&mut self) -> Parse<Type> {
        let start = self.span;
        let mut ty = match self.constructor_with_arguments() {
            Some(entry) => {
                self.advance();
                let ty = self.prefix_arguments(entry, start)?;
                if self.constructor_with_arguments().is_some() && !self.text[..self.taken_to].ends_with(')') {
                    return Err(
                        SyntaxError::new(start.to(self.span), "this can be read in two ways").help("add brackets")
                    );
                }
                ty
            }
            None => {
                let mut ty = self.atom()?;
                while self.names.higher_kinded && matches!(ty.head, Head::Variable(_)) && self.starts_atom(&self.token)
                {
                    if self.constructor_with_arguments().is_some() && ty.arguments.is_empty() {
                        break;
                    }
                    ty.arguments.push(self.atom()?);
                }
                ty
            }
        };
        let mut chained = 0;
        while let Some(entry) = self.constructor_with_arguments() {
            chained += 1;
            self.limited(self.span, DEPTH.check(chained))?;
            let arguments =
                if entry.arity > 1 && ty.head == Head::Tuple(entry.arity) { ty.arguments } else { vec![ty] };
            let name = self.span;
            self.advance();
            ty = self.construct(entry, arguments, name)?;
        }
        Ok(ty)
    }

    /// The arguments of `Either a b` or `Either(a, b)`.
    fn prefix_arguments(&mut self, entry: &TypeName, name: Span) -> Parse<Type> {
        let mut arguments = Vec::new();
        while arguments.len() < entry.arity && self.starts_atom(&self.token) {
            arguments.push(self.atom()?);
        }
        if entry.arity > 1 && arguments.len() == 1 && arguments[0].head == Head::Tuple(entry.arity) {
            arguments = arguments.remove(0).arguments;
        }
        self.construct(entry, arguments, name)
    }

    fn construct(&mut self, entry: &TypeName, arguments: Vec<Type>, name: Span) -> Parse<Type> {
        if arguments.len() != entry.arity {
            let cause = format!("`{}` takes {}", name.of(self.text), count(entry.arity, "argument"));
            return Err(
                SyntaxError::new(name, cause).help("give it each one, with brackets around any that is compound")
            );
        }
        match &entry.meaning {
            Meaning::Constructor(head) => Ok(Type::new(head.clone(), arguments)),
            Meaning::Synonym { parameters, body } => {
                self.limited(name, TYPE_NODES.check(self.expanded))?;
                let given: Substitution = parameters.iter().cloned().zip(arguments).collect();
                let ty = self.limited(name, given.apply_within(body, &mut Budget::default()))?;
                self.expanded += ty.size();
                self.limited(name, TYPE_NODES.check(self.expanded))?;
                Ok(ty)
            }
            Meaning::Class => Err(SyntaxError::new(name, format!("`{}` is a class, not a type", entry.name))
                .help(format!("a constraint goes in front, as in `{} a => a`", entry.name))),
        }
    }

    pub fn atom(&mut self) -> Parse<Type> {
        let (token, open) = (self.token.clone(), self.span);
        if !self.starts_atom(&token) {
            return Err(self.unexpected("a type"));
        }
        self.advance();
        match token {
            Token::Variable(name) => Ok(Type::variable(name)),
            Token::Known(index) => self.construct(self.names.entry(index), Vec::new(), open),
            Token::Sign(Sign::OpenSquare) => {
                let element = self.ty()?;
                self.close(Sign::CloseSquare, open)?;
                Ok(Type::list(element))
            }
            Token::Sign(_) if self.eat(Sign::CloseRound) => Ok(Type::tuple(Vec::new())),
            Token::Sign(_) => {
                let mut parts = vec![self.ty()?];
                while self.eat(Sign::Comma) {
                    parts.push(self.ty()?);
                }
                self.close(Sign::CloseRound, open)?;
                Ok(if parts.len() == 1 { parts.remove(0) } else { Type::tuple(parts) })
            }
            // Each `_` is a variable of its own, under a name that nobody can write.
            Token::Word(_) | Token::Stray(_) | Token::End => Ok(Type::variable(format!("%{}", open.start))),
        }
    }

    pub fn starts_atom(&self, token: &Token) -> bool {
        match token {
            Token::Variable(_) | Token::Known(_) | Token::Sign(Sign::OpenRound | Sign::OpenSquare) => true,
            Token::Word(word) => self.in_source && word == "_",
            Token::Sign(_) | Token::Stray(_) | Token::End => false,
        }
    }

    fn known(&self) -> Option<&'a TypeName> {
        if let Token::Known(index) = self.token { Some(self.names.entry(index)) } else { None }
    }

    fn constructor_with_arguments(&self) -> Option<&'a TypeName> {
        self.known().filter(|entry| entry.arity > 0)
    }

    pub fn variable(&mut self) -> Parse<Name> {
        let Token::Variable(name) = self.token.clone() else { return Err(self.unexpected("a type variable")) };
        self.advance();
        Ok(name)
    }

    /// Items with commas or semicolons between them, up to and including `close`.
    pub fn separated<T>(
        &mut self,
        close: Sign,
        shown: &str,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat_separator() && !self.at(close) {
                return Err(self.unexpected(&format!("`,` or {shown}")));
            }
        }
        Ok(items)
    }

    pub fn eat_separator(&mut self) -> bool {
        let found = self.at(Sign::Comma) || self.token == Token::Stray(';');
        if found {
            self.advance();
        }
        found
    }

    fn close(&mut self, bracket: Sign, open: Span) -> Parse<()> {
        let shown = if bracket == Sign::CloseRound { "`)`" } else { "`]`" };
        if self.token == Token::End {
            return Err(
                SyntaxError::new(open, "this bracket is never closed").help(format!("add {shown} where it ends"))
            );
        }
        self.expect(bracket, shown)
    }

    pub fn at(&self, sign: Sign) -> bool {
        matches!(self.token, Token::Sign(found) if found == sign)
    }

    pub fn eat(&mut self, sign: Sign) -> bool {
        let found = self.at(sign);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, sign: Sign, shown: &str) -> Parse<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.unexpected(shown)) }
    }

    pub fn advance(&mut self) {
        self.taken_to = self.span.end;
        (self.token, self.span) = self.lexer.next_token();
    }

    /// Goes on reading at `offset`, past text that is not made of these tokens.
    pub fn skip_to(&mut self, offset: usize) {
        self.lexer.skip_to(offset);
        self.advance();
    }

    pub fn second(&self) -> Token {
        self.lexer.clone().next_token().0
    }

    pub fn limited<T>(&self, span: Span, result: Result<T, crate::base::limits::Limit>) -> Parse<T> {
        result.map_err(|limit| SyntaxError::limit(span, limit))
    }

    /// The error for the present token, with the likeliest way to mend it.
    pub fn unexpected(&self, wanted: &str) -> SyntaxError {
        let error = SyntaxError::expected(wanted, self.span, self.text);
        match &self.token {
            Token::Word(word) if word.eq_ignore_ascii_case("or") => {
                SyntaxError::new(self.span, "this gives two answers").help("keep the one that you mean")
            }
            Token::Word(word) => {
                let error =
                    SyntaxError::new(self.span, format!("`{}` is not a type here", crate::base::text::clip(word, 40)));
                match likely_meant(word, self.names.names().chain(["untypable"])) {
                    Some(meant) => error.help(format!("did you mean `{meant}`?")),
                    None => {
                        error.help("a variable has one or two letters, or a quote in front; a remark goes after `# `")
                    }
                }
            }
            Token::Sign(Sign::Implies) | Token::Stray('>' | '-') => error.help("a function arrow is written `->`"),
            Token::Sign(Sign::CloseRound | Sign::CloseSquare) => error.help("check that the brackets pair up"),
            Token::Sign(Sign::Comma) => error.help("a tuple needs brackets, as in `(a, b)`"),
            Token::Variable(_) | Token::Known(_) | Token::Sign(Sign::OpenRound | Sign::OpenSquare) => {
                error.help("is an arrow or a `*` missing before it?")
            }
            Token::End => error.help("finish the answer"),
            Token::Sign(_) | Token::Stray(_) => error.help("remove it, or put a remark after `# `"),
        }
    }
}

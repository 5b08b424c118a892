//! Reads types and schemes in every dialect's notation at once.
//!
//! From loosest to tightest: `→` (to the right), `+`, `×`, constructor application. Brackets are never guessed, so
//! whatever has two readings is an error. `eat` takes a token if it is there; `expect` insists on it.

use super::lexer::{Lexer, Sign, Token};
use super::names::{Meaning, TypeName, TypeNames};
use super::substitution::Substitution;
use super::{Head, Predicate, Scheme, Type};
use crate::base::limits::{Budget, DEPTH, Limit, TYPE_NODES};
use crate::base::text::{clip, count, likely_meant};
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
    origin: Origin,
}

/// Where the type is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// In an answer or a setting.
    Alone,
    /// Inside source code `_` is a type, and a word after a type belongs to the term around it.
    Source,
}

/// Reads all of `text` as one scheme.
pub fn parse_scheme(text: &str, names: &TypeNames) -> Parse<Scheme> {
    TypeParser::new(text, Span::whole(text), names).all(TypeParser::scheme)
}

impl<'a> TypeParser<'a> {
    pub fn new(text: &'a str, within: Span, names: &'a TypeNames) -> TypeParser<'a> {
        TypeParser::start(text, within, names, Origin::Alone)
    }

    pub fn in_source(text: &'a str, within: Span, names: &'a TypeNames) -> TypeParser<'a> {
        TypeParser::start(text, within, names, Origin::Source)
    }

    fn start(text: &'a str, within: Span, names: &'a TypeNames, origin: Origin) -> TypeParser<'a> {
        let mut lexer = Lexer::new(text, within, names);
        if origin == Origin::Source {
            lexer = lexer.for_source();
        }
        let (token, span) = lexer.next_token();
        TypeParser { text, token, span, taken_to: within.start, names, lexer, depth: 0, expanded: 0, origin }
    }

    /// Reads with `read`, and insists that nothing is left over.
    pub fn all<T>(mut self, read: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let value = read(&mut self)?;
        if self.token != Token::End {
            return Err(self.unexpected("nothing more"));
        }
        Ok(value)
    }

    /// `∀a b. (Eq a, Ord b) => τ`, where the quantifier and the constraints may be left out.
    pub fn scheme(&mut self) -> Parse<Scheme> {
        let bound = self.quantifiers()?;
        let predicates = self.predicates()?;
        let body = self.ty()?;
        Ok(Scheme { bound, predicates, body })
    }

    /// `∀a b.`, `∀a, b.`, `∀a ∀b.` or `∀a. ∀b.`
    fn quantifiers(&mut self) -> Parse<Vec<Name>> {
        let mut bound = Vec::new();
        while self.eat(Sign::Forall) {
            bound.push(self.variable()?);
            while matches!(self.token, Token::Variable(_) | Token::Sign(Sign::Comma | Sign::Forall)) {
                if self.at(Sign::Comma) || self.at(Sign::Forall) {
                    self.advance();
                }
                bound.push(self.variable()?);
            }
            self.expect(Sign::Dot, "`.` after the quantified variables")?;
        }
        Ok(bound)
    }

    /// `(Eq a, Ord b) =>` or `Eq a => Ord b =>`
    fn predicates(&mut self) -> Parse<Vec<Predicate>> {
        let mut predicates = Vec::new();
        while self.at_predicates() {
            if self.eat(Sign::OpenRound) {
                predicates.extend(self.separated(Sign::CloseRound, "`)`", Self::predicate)?);
            } else {
                predicates.push(self.predicate()?);
            }
            if !self.eat(Sign::Implies) {
                return Err(self.constraints_not_ended());
            }
        }
        Ok(predicates)
    }

    fn constraints_not_ended(&self) -> SyntaxError {
        let error = SyntaxError::expected("`=>` after the constraints", self.span, self.text);
        match self.token {
            Token::Sign(Sign::Arrow) => error.help("replace this arrow with `=>`, and give the whole type after it"),
            Token::Sign(Sign::Comma) => error.help("several constraints go in one pair of brackets"),
            Token::Word(_) => self.unexpected("`=>` after the constraints"),
            _ => error.help("write `=>`, and then the type"),
        }
    }

    fn at_predicates(&self) -> bool {
        if self.at(Sign::OpenRound) { self.is_class(&self.second()) } else { self.is_class(&self.token) }
    }

    fn is_class(&self, token: &Token) -> bool {
        let Token::Known(index) = token else { return false };
        matches!(self.names.entry(*index).meaning, Meaning::Class)
    }

    /// `Eq a`
    fn predicate(&mut self) -> Parse<Predicate> {
        let Some(TypeName { name, meaning: Meaning::Class, .. }) = self.known() else {
            return Err(self.unexpected("a class"));
        };
        let class = self.span;
        self.advance();
        if self.at(Sign::Implies) {
            let error = SyntaxError::new(class, format!("`{name}` must say which type it constrains"));
            return Err(error.help(format!("put the variable after it, as in `{name} a => …`")));
        }
        if matches!(self.token, Token::Sign(Sign::Arrow | Sign::Comma | Sign::CloseRound) | Token::End) {
            return Err(class_as_a_type(name, class));
        }
        Ok(Predicate { class: name.clone(), subject: self.atom()? })
    }

    /// `σ → τ`, or anything tighter.
    pub fn ty(&mut self) -> Parse<Type> {
        let start = self.span;
        self.limited(start, DEPTH.check(self.depth))?;
        self.depth += 1;
        let mut ty = self.sum()?;
        if self.eat(Sign::Arrow) {
            ty = Type::arrow(ty, self.ty()?);
        }
        self.depth -= 1;
        // Synonyms and postfix constructors deepen a type without any recursion here.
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
        Ok(tuple_unless_single(self.factors()?))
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
        let ty = match self.constructor_with_arguments() {
            Some(constructor) => self.prefix_application(constructor)?,
            None => self.atom_or_applied_variable()?,
        };
        self.postfix_applications(ty)
    }

    /// `Either a b` or `Either(a, b)`
    fn prefix_application(&mut self, constructor: &TypeName) -> Parse<Type> {
        let name = self.span;
        self.advance();
        let mut arguments = Vec::new();
        while arguments.len() < constructor.arity && self.starts_atom(&self.token) {
            arguments.push(self.atom()?);
        }
        if arguments.len() == 1 {
            arguments = spread_arguments(constructor, arguments.remove(0));
        }
        let ty = self.construct(constructor, arguments, name)?;

        // `Maybe a list` could be a list of options or an option of a list.
        let ends_in_bracket = self.text[..self.taken_to].ends_with(')');
        if self.constructor_with_arguments().is_some() && !ends_in_bracket {
            return Err(SyntaxError::new(name.to(self.span), "this can be read in two ways").help("add brackets"));
        }
        Ok(ty)
    }

    /// An atom, or in Haskell a variable with its arguments, as in `m a`.
    fn atom_or_applied_variable(&mut self) -> Parse<Type> {
        let mut ty = self.atom()?;
        let takes_arguments = self.names.higher_kinded && matches!(ty.head, Head::Variable(_));
        while takes_arguments && self.starts_atom(&self.token) {
            let is_postfix = ty.arguments.is_empty() && self.constructor_with_arguments().is_some();
            if is_postfix {
                break;
            }
            ty.arguments.push(self.atom()?);
        }
        Ok(ty)
    }

    /// The constructors that follow `ty`, as in `a list option` or `(a, b) either`.
    fn postfix_applications(&mut self, mut ty: Type) -> Parse<Type> {
        let mut chained = 0;
        while let Some(constructor) = self.constructor_with_arguments() {
            let name = self.span;
            chained += 1;
            self.limited(name, DEPTH.check(chained))?;
            self.advance();
            ty = self.construct(constructor, spread_arguments(constructor, ty), name)?;
        }
        Ok(ty)
    }

    /// The type that `entry`, written at `name`, makes of its arguments.
    fn construct(&mut self, entry: &TypeName, arguments: Vec<Type>, name: Span) -> Parse<Type> {
        if arguments.len() != entry.arity {
            let cause = format!("`{}` takes {}", name.of(self.text), count(entry.arity, "argument"));
            let help = "give it each one, with brackets around any that is compound";
            return Err(SyntaxError::new(name, cause).help(help));
        }
        match &entry.meaning {
            Meaning::Constructor(head) => Ok(Type::new(head.clone(), arguments)),
            Meaning::Synonym { parameters, body } => {
                let given: Substitution = parameters.iter().cloned().zip(arguments).collect();
                self.expand_synonym(body, &given, name)
            }
            Meaning::Class => Err(class_as_a_type(&entry.name, name)),
        }
    }

    fn expand_synonym(&mut self, body: &Type, given: &Substitution, name: Span) -> Parse<Type> {
        self.limited(name, TYPE_NODES.check(self.expanded))?;
        let ty = self.limited(name, given.apply_within(body, &mut Budget::default()))?;
        self.expanded += ty.size();
        self.limited(name, TYPE_NODES.check(self.expanded))?;
        Ok(ty)
    }

    /// A variable, a constructor that takes no arguments, or something in brackets.
    pub fn atom(&mut self) -> Parse<Type> {
        if !self.starts_atom(&self.token) {
            return Err(self.unexpected("a type"));
        }
        let token = self.token.clone();
        let span = self.span;
        self.advance();
        match token {
            Token::Variable(name) => Ok(Type::variable(name)),
            Token::Known(index) => self.construct(self.names.entry(index), Vec::new(), span),
            Token::Sign(Sign::OpenSquare) => self.in_square_brackets(span),
            Token::Sign(Sign::OpenRound) => self.in_round_brackets(span),
            // Only `_` is left. Each is a variable of its own, under a name that nobody can write.
            _ => Ok(Type::variable(format!("%{}", span.start))),
        }
    }

    /// The rest of `[τ]`, after the bracket at `open`.
    fn in_square_brackets(&mut self, open: Span) -> Parse<Type> {
        let element = self.ty()?;
        self.close(Sign::CloseSquare, "`]`", open)?;
        Ok(Type::list(element))
    }

    /// The rest of `()`, `(τ)` or `(σ, τ)`, after the bracket at `open`.
    fn in_round_brackets(&mut self, open: Span) -> Parse<Type> {
        if self.eat(Sign::CloseRound) {
            return Ok(Type::tuple(Vec::new()));
        }
        let mut parts = vec![self.ty()?];
        while self.eat(Sign::Comma) {
            parts.push(self.ty()?);
        }
        self.close(Sign::CloseRound, "`)`", open)?;
        Ok(tuple_unless_single(parts))
    }

    pub fn starts_atom(&self, token: &Token) -> bool {
        match token {
            Token::Variable(_) | Token::Known(_) | Token::Sign(Sign::OpenRound | Sign::OpenSquare) => true,
            Token::Word(word) => self.origin == Origin::Source && word == "_",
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

    fn close(&mut self, bracket: Sign, shown: &str, open: Span) -> Parse<()> {
        if self.token == Token::End {
            let help = format!("add {shown} where it ends");
            return Err(SyntaxError::new(open, "this bracket is never closed").help(help));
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

    /// The token after the present one.
    pub fn second(&self) -> Token {
        self.lexer.clone().next_token().0
    }

    pub fn limited<T>(&self, span: Span, result: Result<T, Limit>) -> Parse<T> {
        result.map_err(|limit| SyntaxError::limit(span, limit))
    }

    /// The error for the present token, with the likeliest way to mend it.
    pub fn unexpected(&self, expected: &str) -> SyntaxError {
        let error = SyntaxError::expected(expected, self.span, self.text);
        match &self.token {
            Token::Word(word) => self.unknown_word(word),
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

    fn unknown_word(&self, word: &str) -> SyntaxError {
        if word.eq_ignore_ascii_case("or") {
            return SyntaxError::new(self.span, "this gives two answers").help("keep the one that you mean");
        }
        let error = SyntaxError::new(self.span, format!("`{}` is not a type here", clip(word, 40)));
        match likely_meant(word, self.names.names().chain(["untypable"])) {
            Some(meant) => error.help(format!("did you mean `{meant}`?")),
            None => error.help("a variable has one or two letters, or a quote in front; a remark goes after `# `"),
        }
    }
}

fn class_as_a_type(class: &Name, span: Span) -> SyntaxError {
    let help = format!("use a variable for the type, and constrain it in front, as in `{class} a => …`");
    SyntaxError::new(span, format!("`{class}` is a class, not a type")).help(help)
}

fn tuple_unless_single(mut parts: Vec<Type>) -> Type {
    if parts.len() == 1 { parts.remove(0) } else { Type::tuple(parts) }
}

/// The arguments that one written type gives a constructor. To one that takes two, `(a, b)` is both of them.
fn spread_arguments(constructor: &TypeName, written: Type) -> Vec<Type> {
    if constructor.arity > 1 && written.head == Head::Tuple(constructor.arity) {
        return written.arguments;
    }
    vec![written]
}

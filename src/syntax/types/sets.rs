//! Reads what the working is made of: equations, sets of them, substitutions and contexts.

use super::lexer::{Sign, Token};
use super::parser::TypeParser;
use super::substitution::Substitution;
use super::{Context, Equation, Head, Scheme, Type};
use crate::base::limits::Budget;
use crate::base::text::is_invisible;
use crate::base::{Name, Span};
use crate::syntax::characters::fold;
use crate::syntax::{Parse, SyntaxError};

/// How a course reads substitutions that are written one after another.
#[derive(Clone, Copy, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Composition {
    /// `s1 s2` means `s1` first.
    pub side_by_side: bool,
    /// The pairs of `[(X, τ), (Y, σ)]` apply first to last.
    pub pairs_in_turn: bool,
}

/// A substitution as it was written.
#[derive(Clone, Debug)]
pub struct Written {
    pub meaning: Substitution,
    /// Whether it is one substitution, with no composition left for the reader to work out.
    pub is_worked_out: bool,
}

/// One binding of a substitution, as it was written.
struct Binding {
    variable: Name,
    ty: Type,
    /// Whether it was written `(X, τ)`.
    is_pair: bool,
}

/// Which of two substitutions that are written one after another applies first.
enum Order {
    LeftFirst,
    RightFirst,
}

const BINDING_HELP: &str = "write a binding as `X := τ`";

impl TypeParser<'_> {
    /// `σ = τ`
    pub fn equation(&mut self) -> Parse<Equation> {
        let left = self.ty()?;
        self.expect(Sign::Equals, "`=`")?;
        Ok(Equation::new(left, self.ty()?))
    }

    /// Whether a whole equation comes next. Its left side may open with a bracket, just as a pair or a list does.
    fn at_equation(&self) -> bool {
        self.clone().equation().is_ok()
    }

    /// An equation, or the pair `(σ, τ)`.
    fn listed_equation(&mut self) -> Parse<Equation> {
        if !self.at(Sign::OpenRound) || self.at_equation() {
            return self.equation();
        }
        self.advance();
        let left = self.ty()?;
        self.expect(Sign::Comma, "`,`")?;
        let right = self.ty()?;
        self.expect(Sign::CloseRound, "`)`")?;
        Ok(Equation::new(left, right))
    }

    /// `{σ = τ, …}`, `[(σ, τ), …]`, `∅`, or a union of these. The braces may be left out.
    pub fn equations(&mut self) -> Parse<Vec<Equation>> {
        let mut equations = self.equation_set()?;
        while self.eat_union() {
            equations.extend(self.equation_set()?);
        }
        Ok(equations)
    }

    /// A set, perhaps with pairs put in front of it: `(X, T) :: (Y, U) :: []`.
    fn equation_set(&mut self) -> Parse<Vec<Equation>> {
        let mut equations = Vec::new();
        while let Some(pair) = self.pair_before_cons() {
            equations.push(pair);
        }
        equations.extend(self.plain_equation_set()?);
        Ok(equations)
    }

    /// Takes `(X, T) ::` if that comes next.
    pub fn pair_before_cons(&mut self) -> Option<Equation> {
        if !self.at(Sign::OpenRound) {
            return None;
        }
        let mut ahead = self.clone();
        let pair = ahead.listed_equation().ok()?;
        if !ahead.eat(Sign::Colon) {
            return None;
        }
        *self = ahead;
        Some(pair)
    }

    fn plain_equation_set(&mut self) -> Parse<Vec<Equation>> {
        if self.eat(Sign::Empty) {
            return Ok(Vec::new());
        }
        if self.eat(Sign::OpenCurly) {
            return self.separated(Sign::CloseCurly, "`}`", Self::equation);
        }
        if self.at(Sign::OpenSquare) && !self.at_equation() {
            self.advance();
            return self.separated(Sign::CloseSquare, "`]`", Self::listed_equation);
        }
        Ok(vec![self.equation()?])
    }

    fn eat_union(&mut self) -> bool {
        self.eat_letters("U") || self.eat(Sign::Union) || self.eat_separator()
    }

    /// Takes letters that stand for a sign here, though the lexer reads them as a variable.
    fn eat_letters(&mut self, letters: &str) -> bool {
        let found = matches!(&self.token, Token::Variable(name) if name == letters);
        if found {
            self.advance();
        }
        found
    }

    /// A substitution, perhaps composed of several, and perhaps followed by `=` and what it comes to.
    pub fn substitution(&mut self, habits: Composition) -> Parse<Written> {
        let mut written = self.composition(habits)?;
        while self.at(Sign::Equals) {
            let equals = self.span;
            self.advance();
            let next = self.composition(habits)?;
            if next.meaning != written.meaning {
                let error = SyntaxError::new(equals, "the two sides of this `=` are different substitutions");
                return Err(error.help("keep the one that you mean"));
            }
            written = next;
        }
        Ok(written)
    }

    /// `s₂ ∘ s₁`, or where the course writes it so, `s₁ s₂`.
    fn composition(&mut self, habits: Composition) -> Parse<Written> {
        let mut budget = Budget::default();
        let mut written = self.single_substitution(habits, &mut budget)?;
        loop {
            let sign = self.span;
            let Some(order) = self.eat_composition(habits) else { return Ok(written) };
            let left = written.meaning;
            let right = self.single_substitution(habits, &mut budget)?.meaning;
            let composed = match order {
                Order::LeftFirst => left.then(&right, &mut budget),
                Order::RightFirst => right.then(&left, &mut budget),
            };
            written = Written { meaning: self.limited(sign, composed)?, is_worked_out: false };
        }
    }

    fn eat_composition(&mut self, habits: Composition) -> Option<Order> {
        if self.eat(Sign::Compose) || self.eat_letters("o") {
            return Some(Order::RightFirst);
        }
        if habits.side_by_side && (self.at(Sign::OpenSquare) || self.at(Sign::OpenCurly)) {
            return Some(Order::LeftFirst);
        }
        None
    }

    fn single_substitution(&mut self, habits: Composition, budget: &mut Budget) -> Parse<Written> {
        let start = self.span;
        let written = self.bindings()?;
        let has_pairs = written.iter().any(|binding| binding.is_pair);
        let bindings: Vec<(Name, Type)> = written.into_iter().map(|binding| (binding.variable, binding.ty)).collect();
        let at_once: Substitution = bindings.iter().cloned().collect();
        if has_pairs && habits.pairs_in_turn {
            let in_turn = self.limited(start, Substitution::in_turn(&bindings, budget))?;
            return Ok(Written { is_worked_out: in_turn == at_once, meaning: in_turn });
        }
        for (variable, ty) in &bindings {
            if at_once.get(variable) != Some(ty) {
                let span = Span::new(start.start, self.taken_to);
                let error = SyntaxError::new(span, format!("`{variable}` is bound twice"));
                return Err(error.help("give each variable one type"));
            }
        }
        Ok(Written { meaning: at_once, is_worked_out: true })
    }

    /// Bindings in braces, in brackets or in neither; or `∅` or `id` for none.
    fn bindings(&mut self) -> Parse<Vec<Binding>> {
        if self.eat(Sign::OpenCurly) {
            return self.separated(Sign::CloseCurly, "`}`", Self::binding);
        }
        if self.eat(Sign::OpenSquare) {
            return self.separated(Sign::CloseSquare, "`]`", Self::binding);
        }
        if self.is_at_binding_in_brackets() {
            self.advance();
            return self.separated(Sign::CloseRound, "`)`", Self::binding);
        }
        if self.eat(Sign::Empty) || self.eat_letters("id") {
            return Ok(Vec::new());
        }
        let mut bindings = vec![self.binding()?];
        while self.eat_separator() {
            bindings.push(self.binding()?);
        }
        Ok(bindings)
    }

    /// `(X ↦`, which no type and no pair starts with.
    fn is_at_binding_in_brackets(&self) -> bool {
        let mut ahead = self.clone();
        ahead.eat(Sign::OpenRound) && ahead.variable().is_ok() && (ahead.at(Sign::Becomes) || ahead.at(Sign::Implies))
    }

    /// `τ/X`, `X ⇒ τ`, `X := τ`, `X = τ` or `(X, τ)`
    fn binding(&mut self) -> Parse<Binding> {
        let start = self.span.start;
        let first = self.ty()?;
        let span = Span::new(start, self.taken_to);
        if self.eat(Sign::Slash) {
            return Ok(Binding { variable: self.variable()?, ty: first, is_pair: false });
        }
        if self.eat(Sign::Becomes) || self.eat(Sign::Implies) || self.eat(Sign::Equals) {
            let ty = self.ty()?;
            return Ok(Binding { variable: bound_variable(&first, span)?, ty, is_pair: false });
        }
        // The product `X × τ` is the same tree as the pair, but has no comma.
        if let (Head::Tuple(2), [variable, ty]) = (&first.head, &first.arguments[..])
            && span.of(self.text).contains(',')
        {
            return Ok(Binding { variable: bound_variable(variable, span)?, ty: ty.clone(), is_pair: true });
        }
        Err(self.unexpected("`:=`").help(BINDING_HELP))
    }

    /// `x : τ`, where the name may be an `(operator)`.
    pub fn assumption(&mut self) -> Parse<(Name, Scheme)> {
        // The tokens are no help here: to them `(**)` is a comment.
        let rest = self.text[self.taken_to..].trim_start_matches(|c: char| c.is_whitespace() || is_invisible(c));
        let length = name_length(rest);
        let name = rest[..length].trim_start_matches('(').trim_end_matches(')').trim();
        if name.is_empty() || self.token == Token::End {
            return Err(self.unexpected("a name").help("write each entry as `x : τ`"));
        }
        self.skip_to(self.text.len() - rest.len() + length);
        self.expect(Sign::Colon, "`:`")?;
        Ok((name.chars().map(fold).collect(), self.scheme()?))
    }

    /// The Γ of a judgment: assumptions, in any number of pairs of braces, perhaps after `Γ =`.
    pub fn context(&mut self) -> Parse<Context> {
        let at_gamma = matches!(&self.token, Token::Variable(name) if name.starts_with('Γ'));
        if at_gamma && self.second() == Token::Sign(Sign::Equals) {
            self.advance();
            self.advance();
        }
        let mut assumptions = Vec::new();
        while self.token != Token::End {
            assumptions.extend(self.assumption_set()?);
            if !self.eat_union() {
                break;
            }
        }
        Ok(assumptions.into_iter().collect())
    }

    fn assumption_set(&mut self) -> Parse<Vec<(Name, Scheme)>> {
        if self.eat(Sign::Empty) {
            return Ok(Vec::new());
        }
        if self.eat(Sign::OpenCurly) {
            return self.separated(Sign::CloseCurly, "`}`", Self::assumption);
        }
        Ok(vec![self.assumption()?])
    }
}

/// The variable on the left of a binding, which was written at `span`.
fn bound_variable(left: &Type, span: Span) -> Parse<Name> {
    match left.as_variable() {
        Some(variable) => Ok(variable.clone()),
        None => Err(SyntaxError::new(span, "only a variable can be bound").help(BINDING_HELP)),
    }
}

/// The length of the term's name, or of the operator with its brackets, that `text` starts with.
fn name_length(text: &str) -> usize {
    if text.starts_with('(')
        && let Some(close) = text.find(')')
    {
        return close + 1;
    }
    if text.starts_with(['!', '~']) {
        return 1;
    }
    let is_in_name = |c: char| c.is_alphanumeric() || "_'.%".contains(c);
    text.find(|c| !is_in_name(c)).unwrap_or(text.len())
}

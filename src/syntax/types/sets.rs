//! Reads what the working is made of: equations, sets of them, substitutions and contexts.

use super::lexer::{Sign, Token};
use super::parser::TypeParser;
use super::substitution::Substitution;
use super::{Context, Equation, Head, Scheme, Type};
use crate::base::limits::Budget;
use crate::base::text::is_invisible;
use crate::base::{Name, Span};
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

impl TypeParser<'_> {
    pub fn equation(&mut self) -> Parse<Equation> {
        let left = self.ty()?;
        self.expect(Sign::Equals, "`=`")?;
        Ok(Equation::new(left, self.ty()?))
    }

    /// An equation, or the pair `(σ, τ)`.
    fn listed_equation(&mut self) -> Parse<Equation> {
        if self.clone().equation().is_ok() || !self.eat(Sign::OpenRound) {
            return self.equation();
        }
        let left = self.ty()?;
        self.expect(Sign::Comma, "`,`")?;
        let right = self.ty()?;
        self.expect(Sign::CloseRound, "`)`").map(|()| Equation::new(left, right))
    }

    /// `{σ = τ, …}`, `[(σ, τ), …]`, `∅`, or a union of these. The braces may be left out.
    pub fn equations(&mut self) -> Parse<Vec<Equation>> {
        let mut equations = Vec::new();
        loop {
            if self.eat(Sign::OpenCurly) {
                equations.extend(self.separated(Sign::CloseCurly, "`}`", Self::equation)?);
            } else if self.at(Sign::OpenSquare) && self.clone().equation().is_err() {
                self.advance();
                equations.extend(self.separated(Sign::CloseSquare, "`]`", Self::listed_equation)?);
            } else if !self.eat(Sign::Empty) {
                equations.push(self.equation()?);
            }
            if !self.eat_union() {
                return Ok(equations);
            }
        }
    }

    fn eat_union(&mut self) -> bool {
        let is_letter = matches!(&self.token, Token::Variable(name) if name == "U");
        if is_letter {
            self.advance();
        }
        is_letter || self.eat(Sign::Union) || self.eat_separator()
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

    fn composition(&mut self, habits: Composition) -> Parse<Written> {
        let mut budget = Budget::default();
        let mut written = self.factor(habits, &mut budget)?;
        loop {
            let sign = self.span;
            let right_first = self.at(Sign::Compose) || matches!(&self.token, Token::Variable(name) if name == "o");
            if right_first {
                self.advance();
            } else if !(habits.side_by_side && (self.at(Sign::OpenSquare) || self.at(Sign::OpenCurly))) {
                return Ok(written);
            }
            let (left, right) = (written.meaning, self.factor(habits, &mut budget)?.meaning);
            let meaning = if right_first { right.then(&left, &mut budget) } else { left.then(&right, &mut budget) };
            written = Written { meaning: self.limited(sign, meaning)?, is_worked_out: false };
        }
    }

    fn factor(&mut self, habits: Composition, budget: &mut Budget) -> Parse<Written> {
        let start = self.span;
        let mut are_pairs = false;
        let mut binding = |parser: &mut Self| parser.binding(&mut are_pairs);
        let bindings = if self.eat(Sign::OpenCurly) {
            self.separated(Sign::CloseCurly, "`}`", binding)?
        } else if self.eat(Sign::OpenSquare) {
            self.separated(Sign::CloseSquare, "`]`", binding)?
        } else if self.eat(Sign::Empty) {
            Vec::new()
        } else if self.token == Token::Variable("id".into()) {
            self.advance();
            Vec::new()
        } else {
            let mut bindings = vec![binding(self)?];
            while self.eat_separator() {
                bindings.push(binding(self)?);
            }
            bindings
        };
        let at_once: Substitution = bindings.iter().cloned().collect();
        if are_pairs && habits.pairs_in_turn {
            let meaning = self.limited(start, Substitution::in_turn(&bindings, budget))?;
            return Ok(Written { is_worked_out: meaning == at_once, meaning });
        }
        match bindings.iter().find(|(variable, ty)| at_once.get(variable) != Some(ty)) {
            Some((variable, _)) => {
                let error =
                    SyntaxError::new(Span::new(start.start, self.taken_to), format!("`{variable}` is bound twice"));
                Err(error.help("give each variable one type"))
            }
            None => Ok(Written { meaning: at_once, is_worked_out: true }),
        }
    }

    fn binding(&mut self, is_pair: &mut bool) -> Parse<(Name, Type)> {
        let start = self.span.start;
        let first = self.ty()?;
        let span = Span::new(start, self.taken_to);
        let (variable, ty) = if self.eat(Sign::Slash) {
            return Ok((self.variable()?, first));
        } else if self.eat(Sign::Becomes) || self.eat(Sign::Equals) {
            (first, self.ty()?)
        } else if let (Head::Tuple(2), [variable, ty], true) =
            (&first.head, &first.arguments[..], span.of(self.text).contains(','))
        {
            *is_pair = true;
            (variable.clone(), ty.clone())
        } else {
            return Err(self.unexpected("`:=`").help("write a binding as `X := τ`"));
        };
        let error = || SyntaxError::new(span, "only a variable can be bound").help("write a binding as `X := τ`");
        Ok((variable.as_variable().ok_or_else(error)?.clone(), ty))
    }

    /// `x : τ`, where the name may be an `(operator)`.
    pub fn assumption(&mut self) -> Parse<(Name, Scheme)> {
        // The tokens are no help here: to them `(**)` is a comment.
        let rest = self.text[self.taken_to..].trim_start_matches(|c: char| c.is_whitespace() || is_invisible(c));
        let length = match rest.strip_prefix('(').and_then(|inner| inner.find(')')) {
            Some(inside) => inside + 2,
            None if rest.starts_with(['!', '~']) => 1,
            None => rest.find(|c: char| !(c.is_alphanumeric() || "_'.%".contains(c))).unwrap_or(rest.len()),
        };
        let name = rest[..length].trim_start_matches('(').trim_end_matches(')').trim();
        if name.is_empty() || self.token == Token::End {
            return Err(self.unexpected("a name").help("write each entry as `x : τ`"));
        }
        self.skip_to(self.text.len() - rest.len() + length);
        self.expect(Sign::Colon, "`:`")?;
        Ok((name.chars().map(crate::syntax::characters::fold).collect(), self.scheme()?))
    }

    /// The Γ of a judgment: assumptions, in any number of pairs of braces.
    pub fn context(&mut self) -> Parse<Context> {
        let mut entries = Vec::new();
        if matches!(&self.token, Token::Variable(name) if name.starts_with('Γ'))
            && self.second() == Token::Sign(Sign::Equals)
        {
            self.advance();
            self.advance();
        }
        while self.token != Token::End {
            if self.eat(Sign::OpenCurly) {
                entries.extend(self.separated(Sign::CloseCurly, "`}`", Self::assumption)?);
            } else if !self.eat(Sign::Empty) {
                entries.push(self.assumption()?);
            }
            if !self.eat_union() {
                break;
            }
        }
        Ok(entries.into_iter().collect())
    }
}

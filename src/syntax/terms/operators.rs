//! Chains of infix operators, in terms and in patterns, read by precedence climbing.

use super::Term;
use super::grammar::{Associativity, Fixity};
use super::parser::Parser;
use crate::base::limits::DEPTH;
use crate::base::{Name, Span};
use crate::syntax::{Parse, SyntaxError};

/// An infix operator as it stands in the text.
pub struct Operator {
    pub name: Name,
    pub fixity: Fixity,
    /// How many tokens it takes: three for a name in backticks, and otherwise one.
    pub width: usize,
    pub span: Span,
}

/// How one family reads a chain of infix operators.
pub struct Chain<T> {
    pub operand: fn(&mut Parser<'_>) -> Parse<T>,
    /// The operator that comes next, if any. It is not taken.
    pub operator: fn(&Parser<'_>) -> Option<Operator>,
    /// Puts an operator between its two operands. The span is that of the whole.
    pub join: fn(&Parser<'_>, Operator, T, T, Span) -> Parse<T>,
}

impl Operator {
    pub fn into_term(self) -> Term {
        Term::variable(self.name, self.span)
    }
}

/// The [`Chain::join`] of the families in which `x + y` is `(+) x y`.
pub fn join_curried(parser: &Parser<'_>, operator: Operator, left: Term, right: Term, span: Span) -> Parse<Term> {
    parser.infix(operator.into_term(), left, right, span)
}

impl Parser<'_> {
    /// The next token, seen as an operator. It is not taken.
    pub fn peek_operator(&self, fixity: Fixity) -> Operator {
        let token = self.peek();
        Operator { name: token.text.clone(), fixity, width: 1, span: token.span }
    }

    /// chain ::= operand {operator operand}
    pub fn chain<T>(&mut self, chain: &Chain<T>) -> Parse<T> {
        self.chain_from_level(chain, 0)
    }

    /// A chain that ends before the first operator below `least_level`.
    pub fn chain_from_level<T>(&mut self, chain: &Chain<T>, least_level: u8) -> Parse<T> {
        let start = self.start();
        let mut left = (chain.operand)(self)?;
        let mut previous: Option<Fixity> = None;
        let mut length = 0;
        while let Some(operator) = (chain.operator)(self) {
            let fixity = operator.fixity;
            if fixity.level < least_level {
                break;
            }
            length += 1;
            DEPTH.check(length).map_err(|limit| SyntaxError::limit(operator.span, limit))?;
            if let Some(previous) = previous {
                check_may_follow(previous, &operator)?;
            }
            self.skip(operator.width);
            let right_level = fixity.operand_level(Associativity::Right);
            let right = self.nested(|parser| parser.chain_from_level(chain, right_level))?;
            left = (chain.join)(self, operator, left, right, self.since(start))?;
            previous = Some(fixity);
        }
        Ok(left)
    }
}

/// Refuses `a == b == c`, where two operators of one level meet and either of them does not associate.
fn check_may_follow(previous: Fixity, operator: &Operator) -> Parse<()> {
    let next = operator.fixity;
    let both_associate =
        previous.associativity != Associativity::Neither && next.associativity != Associativity::Neither;
    if previous.level == next.level && !both_associate {
        let cause = format!("`{}` does not chain", operator.name);
        return Err(SyntaxError::new(operator.span, cause).help("add brackets"));
    }
    Ok(())
}

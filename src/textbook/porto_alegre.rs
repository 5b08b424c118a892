//! Porto Alegre: `collect`, `Unify` over an ordered list, and `applysubs`.

use super::constraints::{Construct, Rules};
use super::unification::{Move, Rule};
use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Type};

/// The rules of `collect`. Those for `fst`, `snd`, `¬` and the operators other than `+` are left to the reader.
pub static RULES: Rules = Rules {
    name: |construct| {
        Some(match construct {
            Construct::Numeral => "nval",
            Construct::Truth(_) => "bval",
            Construct::Pair => "pair",
            Construct::If => "if",
            Construct::Variable => "id",
            Construct::Application => "app",
            Construct::Abstraction { is_annotated: false } => "fn",
            Construct::Let => "let",
            Construct::LetRec => "letrec",
            Construct::Nil => "nil",
            Construct::Cons => "cons",
            Construct::Raise => "raise",
            Construct::Try => "try",
            Construct::Constant(name, arguments) => match (name.as_str(), arguments) {
                ("+", 2) => "binop",
                ("nil", 0) => "nil",
                ("hd", 1) => "hd",
                ("tl", 1) => "tl",
                ("isempty", 1) => "isempty",
                _ => return None,
            },
            _ => return None,
        })
    },
    own_first: false,
    // These two need no new variable, and both take the type of their second part.
    special: |construct, types| match (construct, types) {
        (Construct::Cons, [head, tail]) => {
            Some((tail.clone(), vec![Equation::new(Type::list(head.clone()), tail.clone())]))
        }
        (Construct::Try, [tried, handler]) => {
            Some((handler.clone(), vec![Equation::new(tried.clone(), handler.clone())]))
        }
        _ => None,
    },
};

/// `Unify(σ, (T₁, T₂) :: C)`: always the head of the list, whose parts go back on the front.
pub fn unify(equations: &[Equation]) -> Move {
    Move { rule: Rule::without_swap(&equations[0]), index: 0, appends: false }
}

type Binding = (Name, Type);

/// `Unify` appends bindings without rewriting the earlier ones, so they are applied one by one, first to last.
/// Gives the type after each binding that changes it.
pub fn applysubs<'a>(
    bindings: &'a [Binding],
    ty: &Type,
    budget: &mut Budget,
) -> Result<Vec<(&'a Binding, Type)>, Limit> {
    let (mut stages, mut ty) = (Vec::new(), ty.clone());
    for binding in bindings {
        if ty.mentions(&binding.0) {
            ty = Substitution::from_iter([binding.clone()]).apply_within(&ty, budget)?;
            stages.push((binding, ty.clone()));
        }
    }
    Ok(stages)
}

//! Porto Alegre: `collect`, `Unify` over an ordered list, and `applysubs`.

use super::{EquationOrder, Rules, SpecialRule};
use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Type};
use crate::textbook::derivation::Construct;
use crate::textbook::unification::{Move, Rule};

/// The rules of `collect`. Those for `fst`, `snd`, `¬` and the operators other than `+` are left to the reader.
pub static RULES: Rules = Rules { name: rule_name, order: EquationOrder::PremisesFirst, special: special_rule };

fn rule_name(construct: &Construct) -> Option<&'static str> {
    let name = match construct {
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
        Construct::Constant(name, 2) if name == "+" => "binop",
        Construct::Constant(name, 0) if name == "nil" => "nil",
        Construct::Constant(name, 1) if name == "hd" => "hd",
        Construct::Constant(name, 1) if name == "tl" => "tl",
        Construct::Constant(name, 1) if name == "isempty" => "isempty",
        _ => return None,
    };
    Some(name)
}

/// These two need no new variable, and both take the type of their second part.
fn special_rule(construct: &Construct, argument_types: &[Type]) -> Option<SpecialRule> {
    let [first, second] = argument_types else { return None };
    let equation = match construct {
        // cons:   Γ ⊢ e₁ :: e₂ : T₂ | C₁ ∪ C₂ ∪ {T₁ list = T₂}
        Construct::Cons => Equation::new(Type::list(first.clone()), second.clone()),
        // try:   Γ ⊢ try e₁ with e₂ : T₂ | C₁ ∪ C₂ ∪ {T₁ = T₂}
        Construct::Try => Equation::new(first.clone(), second.clone()),
        _ => return None,
    };
    Some(SpecialRule { ty: second.clone(), equation })
}

/// `Unify(σ, (T₁, T₂) :: C)`: always the head of the list, whose parts go back on the front.
pub fn unify(equations: &[Equation]) -> Move {
    Move { rule: Rule::without_swap(&equations[0]), index: 0, appends: false }
}

/// One binding of σ, and the type once it has been applied.
pub struct Stage {
    pub binding: Substitution,
    pub ty: Type,
}

/// `Unify` appends bindings without rewriting the earlier ones, so they are applied one by one, first to last.
/// Gives a stage for each binding that changes the type.
pub fn applysubs(bindings: &[(Name, Type)], ty: &Type, budget: &mut Budget) -> Result<Vec<Stage>, Limit> {
    let mut stages = Vec::new();
    let mut ty = ty.clone();
    for (variable, replacement) in bindings {
        if ty.mentions(variable) {
            let binding = Substitution::single(variable.clone(), replacement.clone());
            ty = binding.apply_within(&ty, budget)?;
            stages.push(Stage { binding, ty: ty.clone() });
        }
    }
    Ok(stages)
}

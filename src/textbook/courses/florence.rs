//! Florence: Pierce's constraint typing rules, and Robinson's `unify`.

use super::{EquationOrder, Rules};
use crate::syntax::types::Equation;
use crate::textbook::derivation::Construct;
use crate::textbook::unification::{Move, Rule};

pub static RULES: Rules = Rules { name: rule_name, order: EquationOrder::PremisesFirst, special: |_, _| None };

fn rule_name(construct: &Construct) -> Option<&'static str> {
    let name = match construct {
        Construct::Variable => "CT-Var",
        Construct::Abstraction { is_annotated: true } => "CT-Abs",
        Construct::Abstraction { is_annotated: false } => "CT-AbsInf",
        Construct::Application => "CT-App",
        Construct::Numeral => "CT-Zero",
        Construct::Constant(name, 1) if name == "succ" => "CT-Succ",
        Construct::Constant(name, 1) if name == "pred" => "CT-Pred",
        Construct::Constant(name, 1) if name == "iszero" => "CT-IsZero",
        Construct::Truth(true) => "CT-True",
        Construct::Truth(false) => "CT-False",
        Construct::If => "CT-If",
        _ => return None,
    };
    Some(name)
}

/// `let {S = T} ∪ C′ = C`: drop it if `S = T`, else bind either side, else add the parts to `C′`, else fail.
pub fn robinson(equations: &[Equation]) -> Move {
    let first = &equations[0];
    let rule = if first.left == first.right { Rule::Delete } else { Rule::without_swap(first) };
    Move { rule, index: 0, appends: true }
}

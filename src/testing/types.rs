//! Random types, which shrink towards a variable.

use proptest::prelude::*;

use super::{any_dialect, language};
use crate::language::Language;
use crate::syntax::terms::Literal;
use crate::syntax::types::{Head, Sort, Type};

/// A type over four variables and the language's truth values.
pub fn any_type(language: &Language, depth: u32) -> BoxedStrategy<Type> {
    let mut leaves = Vec::new();
    for index in 0..4 {
        leaves.push(Type::variable(language.notation.variable(index, Sort::Ordinary)));
    }
    leaves.push(language.literal(Literal::Bool).body.clone());
    let compound = |part: BoxedStrategy<Type>| {
        prop_oneof![
            3 => (part.clone(), part.clone()).prop_map(|(from, to)| Type::arrow(from, to)),
            1 => part.clone().prop_map(Type::list),
            1 => (part.clone(), part.clone()).prop_map(|(left, right)| Type::new(Head::Sum, vec![left, right])),
            2 => proptest::collection::vec(part, 2..=3).prop_map(Type::tuple),
        ]
    };
    proptest::sample::select(leaves).prop_recursive(depth, 24, 2, compound).boxed()
}

/// A dialect, a type in it, and a smaller one.
pub fn dialect_and_types() -> impl Strategy<Value = (&'static str, Type, Type)> {
    any_dialect().prop_flat_map(|dialect| {
        let language = language(dialect);
        (Just(dialect), any_type(&language, 4), any_type(&language, 2))
    })
}

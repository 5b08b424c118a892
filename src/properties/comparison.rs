//! Renamings are the same type, and instances are too specific.

use proptest::prelude::*;
use proptest::sample::Index;

use crate::compare::{Comparer, Relation};
use crate::syntax::types::Type;
use crate::syntax::types::substitution::Substitution;
use crate::testing::types::dialect_and_types;
use crate::testing::{check_property, language};

#[test]
fn any_renaming_is_the_same_type() {
    check_property(1000, (dialect_and_types(), any::<[Index; 4]>()), |((dialect, ty, _), choices)| {
        let mut names = ty.variables();
        names.extend(["q".into(), "'r".into(), "ω".into()]);
        let mut renaming = Substitution::default();
        for (variable, choice) in ty.variables().into_iter().zip(choices) {
            renaming.bind(variable, Type::variable(names.swap_remove(choice.index(names.len()))));
        }
        let relation = Comparer::new(&language(dialect)).relate(&renaming.apply(&ty).into(), &ty.into());
        prop_assert!(matches!(relation, Relation::Same));
        Ok(())
    });
}

#[test]
fn any_proper_instance_is_too_specific() {
    check_property(1000, (dialect_and_types(), any::<Index>()), |((dialect, ty, replacement), choice)| {
        let variables = ty.variables();
        prop_assume!(!variables.is_empty());
        let variable = choice.get(&variables);
        let is_a_renaming = replacement.as_variable().is_some_and(|name| name == variable || !variables.contains(name));
        prop_assume!(!is_a_renaming);

        let instance = Substitution::single(variable.clone(), replacement).apply(&ty);
        let language = language(dialect);
        let comparer = Comparer::new(&language);
        let Relation::TooSpecific(witness) = comparer.relate(&instance.clone().into(), &ty.clone().into()) else {
            return Err(TestCaseError::fail("the instance is not too specific"));
        };
        prop_assert_eq!(&witness.apply(&ty), &instance);
        prop_assert!(matches!(comparer.relate(&ty.into(), &instance.into()), Relation::TooGeneral(_)));
        Ok(())
    });
}

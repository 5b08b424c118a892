//! The engine and the four courses' algorithms find the same types.

use proptest::prelude::*;

use crate::base::limits::Budget;
use crate::compare::Comparer;
use crate::infer::TypingProblem;
use crate::syntax::types::{Context, Type};
use crate::testing::terms::dialect_and_term;
use crate::testing::{check_property, language};
use crate::textbook::{algorithm_of, buenos_aires, constraints, porto_alegre, siegen, unification};

#[test]
fn each_course_algorithm_agrees_with_the_engine() {
    check_property(600, dialect_and_term(true), |(dialect, text)| {
        let (language, term) = language(dialect).read_term(&text).unwrap();
        let printed = |ty: Type| language.notation.scheme(&Comparer::new(&language).canonical(&ty.into()));
        let by_engine = TypingProblem::new(&language, &term).infer().ok().map(|found| printed(found.scheme.body));

        let by_recursion = siegen::solve(&language, &term, &Context::default()).unwrap();
        prop_assert_eq!(&by_recursion.ty.map(printed), &by_engine);

        let algorithm = algorithm_of(&language);
        let rectified = buenos_aires::rectify(&term, &language);
        let generated = constraints::generate(&language, algorithm.rules(), &rectified, &Context::default()).unwrap();
        let ty = generated.derivation.ty;
        let run = unification::run(&generated.equations, algorithm.strategy(), &mut Budget::default()).unwrap();
        prop_assert_eq!(run.unifier.as_ref().map(|unifier| printed(unifier.apply(&ty))), by_engine);

        if let Some(unifier) = &run.unifier {
            let bindings = run.bindings();
            let stages = porto_alegre::applysubs(&bindings, &ty, &mut Budget::default()).unwrap();
            prop_assert_eq!(stages.last().map_or(&ty, |stage| &stage.ty), &unifier.apply(&ty));
        }
        Ok(())
    });
}

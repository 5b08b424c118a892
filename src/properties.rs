//! Seeded properties that span several layers.

use std::sync::Arc;

use crate::base::Name;
use crate::base::diagnostic::Diagnostics;
use crate::compare::{Comparer, Relation};
use crate::infer::TypingProblem;
use crate::language::settings::Settings;
use crate::language::{Language, dialect};
use crate::publish::growth::{Dice, grow};
use crate::syntax::terms::equivalence::correspondence;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Head, Sort, Type};
use crate::textbook::{algorithm_of, buenos_aires, constraints, porto_alegre, siegen, unification};

fn languages() -> impl Iterator<Item = Arc<Language>> {
    dialect::names()
        .map(|name| Arc::new(Language::resolve(&[&Settings::for_dialect(name)], &Diagnostics::default()).unwrap()))
}

fn random_type(language: &Language, depth: usize, dice: &mut Dice) -> Type {
    let (head, arity) = match dice.below(if depth == 0 { 3 } else { 10 }) {
        0 => return language.literal(crate::syntax::terms::Literal::Bool).body.clone(),
        1 | 2 => (Head::Variable(language.notation.variable(dice.below(4), Sort::Ordinary)), 0),
        3..6 => (Head::Arrow, 2),
        6 => (Head::List, 1),
        7 => (Head::Sum, 2),
        8 => (Head::Tuple(2), 2),
        _ => (Head::Tuple(3), 3),
    };
    Type::new(head, (0..arity).map(|_| random_type(language, depth - 1, dice)).collect())
}

fn for_random_types(check: impl Fn(&Language, &Type, &mut Dice)) {
    let mut dice = Dice::new(1);
    for language in languages() {
        (0..200).for_each(|_| check(&language, &random_type(&language, 4, &mut dice), &mut dice));
    }
}

/// Typable and untypable terms of each teaching dialect.
fn for_random_terms(check: impl Fn(&Arc<Language>, &crate::syntax::terms::Term, &str)) {
    let mut dice = Dice::new(2);
    for language in languages().filter(|language| language.is_teaching()) {
        let grown = (0..).filter_map(|round: usize| {
            grow(
                &language,
                6 + round % 14,
                !round.is_multiple_of(3),
                round.is_multiple_of(5).then_some(crate::compare::misconceptions::Diagnosis::MonomorphicLet),
                &mut dice,
            )
        });
        grown.take(120).for_each(|text| check(&language, &language.read_term(&text).unwrap().1, &text));
    }
}

#[test]
fn a_printed_type_parses_back_to_itself() {
    for_random_types(|language, ty, _| {
        assert_eq!(language.read_scheme(&language.notation.ty(ty)).map(|scheme| scheme.body).as_ref(), Ok(ty))
    });
}

#[test]
fn a_printed_term_parses_back_to_itself() {
    for_random_terms(|language, term, text| {
        for term in [term.clone(), buenos_aires::annotate(term, &Default::default(), language).1] {
            let printed = language.term_printer().term(&term);
            let again = language.read_term(&printed).unwrap().1;
            assert!(
                correspondence(&term.expanded().unwrap(), &again.expanded().unwrap()).is_some(),
                "{text} became {printed}"
            );
            assert_eq!(language.term_printer().term(&again), printed);
        }
    });
}

#[test]
fn any_renaming_is_the_same_type() {
    for_random_types(|language, ty, dice| {
        let mut names: Vec<Name> = ty.variables().into_iter().chain(["q", "'r", "ω"].map(Name::from)).collect();
        let renaming: Substitution = ty
            .variables()
            .into_iter()
            .map(|old| (old, Type::variable(names.swap_remove(dice.below(names.len())))))
            .collect();
        assert!(matches!(
            Comparer::new(language).relate(&renaming.apply(ty).into(), &ty.clone().into()),
            Relation::Same
        ));
    });
}

#[test]
fn any_proper_instance_is_too_specific() {
    for_random_types(|language, ty, dice| {
        let (variables, replacement) = (ty.variables(), random_type(language, 2, dice));
        let Some(variable) = variables.get(dice.below(variables.len())) else { return };
        if replacement.as_variable().is_some_and(|name| name == variable || !variables.contains(name)) {
            return;
        }
        let (instance, comparer) =
            (Substitution::single(variable.clone(), replacement).apply(ty), Comparer::new(language));
        let Relation::TooSpecific(witness) = comparer.relate(&instance.clone().into(), &ty.clone().into()) else {
            panic!("{instance:?}")
        };
        assert_eq!(witness.apply(ty), instance);
        assert!(matches!(comparer.relate(&ty.clone().into(), &instance.into()), Relation::TooGeneral(_)));
    });
}

#[test]
fn each_course_algorithm_agrees_with_the_engine() {
    for_random_terms(|language, term, text| {
        let canonical = |ty: Type| Comparer::new(language).canonical(&ty.into());
        let by_engine = TypingProblem::new(language, term).infer().ok().map(|inferred| canonical(inferred.scheme.body));
        assert_eq!(siegen::solve(language, term, &Default::default()).unwrap().ty.map(canonical), by_engine, "{text}");
        let algorithm = algorithm_of(language);
        let generated = constraints::generate(
            language,
            algorithm.rules(),
            &buenos_aires::rectify(term, language),
            &Default::default(),
        )
        .unwrap();
        let (run, ty) = (
            unification::run(&generated.equations, algorithm.strategy(), &mut Default::default()).unwrap(),
            generated.derivation.ty,
        );
        assert_eq!(run.unifier.as_ref().map(|unifier| canonical(unifier.apply(&ty))), by_engine, "{text}");
        if let Some(unifier) = &run.unifier {
            let bindings = run.bindings();
            let stages = porto_alegre::applysubs(&bindings, &ty, &mut Default::default()).unwrap();
            assert_eq!(*stages.last().map_or(&ty, |(_, ty)| ty), unifier.apply(&ty), "{text}");
        }
    });
}

//! What the five stages of inference earn.

use proptest::prelude::*;
use proptest::sample::Index;

use crate::base::limits::Budget;
use crate::compare::constraint_sets::essential;
use crate::language::Language;
use crate::question::Question;
use crate::syntax::terms::equivalence::correspondence;
use crate::syntax::terms::{Literal, Term};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Context, Equation, Type, variables_of};
use crate::testing::questions::{Rate, leaves, parts_earned, question, with_leaf_replaced};
use crate::testing::terms::{any_term, dialect_and_term};
use crate::testing::{TEACHING_DIALECTS, check_property, language};
use crate::textbook::constraints::generate;
use crate::textbook::judgment::Judgment;
use crate::textbook::unification::run;
use crate::textbook::{algorithm_of, buenos_aires};

/// A student's work, each stage of which can be changed before the later ones are made to follow.
struct Working<'a> {
    language: &'a Language,
    rectified: Term,
    annotated: Term,
    ty: Type,
    equations: Vec<Equation>,
    unifier: Option<Substitution>,
}

impl<'a> Working<'a> {
    fn new(language: &'a Language, term: &Term) -> Working<'a> {
        let rectified = buenos_aires::rectify(term, language);
        let (_, annotated) = buenos_aires::annotate(&rectified, &Context::default(), language);
        let mut working = Working {
            language,
            rectified,
            annotated,
            ty: Type::tuple(Vec::new()),
            equations: Vec::new(),
            unifier: None,
        };
        working.generate();
        working
    }

    fn generate(&mut self) {
        let generated =
            generate(self.language, algorithm_of(self.language).rules(), &self.annotated, &Context::default()).unwrap();
        self.ty = generated.derivation.ty;
        self.equations = generated.equations;
        self.unify();
    }

    fn unify(&mut self) {
        self.unifier =
            run(&self.equations, algorithm_of(self.language).strategy(), &mut Budget::default()).unwrap().unifier;
    }

    fn write(&self) -> String {
        let (notation, printer) = (&self.language.notation, self.language.term_printer());
        let (unifier, judgment) = match &self.unifier {
            Some(unifier) => {
                let judgment = Judgment::new(Context::default(), self.annotated.clone(), self.ty.clone());
                (notation.substitution(unifier), judgment.under(unifier).show(self.language))
            }
            None => ("no unifier".to_owned(), "untypable".to_owned()),
        };
        format!(
            "rectify: {}\nannotate: ⊢ {}\nconstraints: {} | {}\nunify: {unifier}\njudgment: {judgment}",
            printer.term(&self.rectified),
            printer.term(&self.annotated),
            notation.ty(&self.ty),
            notation.equations(&self.equations)
        )
    }
}

fn ask(dialect: &str, term: &str) -> Question {
    question(dialect, &format!("ask = 'inference'\nterm = '{term}'"))
}

#[test]
fn the_stages_of_another_term_earn_nothing() {
    let dialects = proptest::sample::select(&TEACHING_DIALECTS[..]);
    let pairs = dialects.prop_flat_map(|dialect| (Just(dialect), any_term(dialect, false), any_term(dialect, false)));
    check_property(500, pairs, |(dialect, text, other_text)| {
        let [term, other] =
            [&text, &other_text].map(|text| language(dialect).read_term(text).unwrap().1.expanded().unwrap());
        prop_assume!(correspondence(&term, &other).is_none());
        let assessment = ask(dialect, &text).assess(&ask(dialect, &other_text).reference);
        prop_assert_eq!(parts_earned(&assessment, 5), 0);
        Ok(())
    });
}

#[test]
fn right_stages_with_other_names_order_and_spacing_are_correct() {
    check_property(200, (dialect_and_term(false), any::<Index>()), |((dialect, text), turn)| {
        let (language, term) = language(dialect).read_term(&text).unwrap();
        let mut working = Working::new(&language, &term);
        let mut variables = working.annotated.annotation_variables();
        variables.extend(variables_of(working.equations.iter().flat_map(Equation::sides).chain([&working.ty])));
        let renaming: Substitution =
            variables.into_iter().rev().zip((1..).map(|number| Type::variable(format!("t{number}")))).collect();
        working.annotated = working.annotated.map_annotations(&|ty| renaming.apply(ty));
        working.ty = renaming.apply(&working.ty);
        working.equations =
            working.equations.iter().map(|equation| equation.map(|ty| renaming.apply(ty)).flipped()).collect();
        let turn = turn.index(working.equations.len() + 1);
        working.equations.rotate_left(turn);
        working.unify();
        let answer = working.write().replace('v', "w").replace(" → ", "->").replace(", ", " ,  ");
        let assessment = ask(dialect, &text).assess(&answer);
        prop_assert!(assessment.is_correct(), "{}", answer);
        Ok(())
    });
}

#[test]
fn one_slip_costs_only_its_own_stage() {
    let rate = Rate::default();
    check_property(450, (dialect_and_term(false), 0..3_usize, any::<Index>()), |((dialect, text), stage, place)| {
        let (language, term) = language(dialect).read_term(&text).unwrap();
        let truth = language.literal(Literal::Bool).body.clone();
        let mut working = Working::new(&language, &term);
        let right = working.write();
        let is_typable = working.unifier.is_some();
        match stage {
            // One unknown is used twice.
            0 => {
                let unknowns = working.annotated.annotation_variables();
                let merging = Substitution::single(place.get(&unknowns).clone(), Type::variable(unknowns[0].clone()));
                working.annotated = working.annotated.map_annotations(&|ty| merging.apply(ty));
                working.generate();
            }
            // One leaf of an equation is miscopied.
            1 => {
                working.equations = essential(&working.equations);
                prop_assume!(!working.equations.is_empty());
                let before = working.equations.clone();
                let mut index = place.index(before.iter().flat_map(Equation::sides).map(leaves).sum()) as isize;
                for equation in &mut working.equations {
                    equation.left = with_leaf_replaced(&equation.left, &mut index, &truth);
                    equation.right = with_leaf_replaced(&equation.right, &mut index, &truth);
                }
                prop_assume!(working.equations != before && essential(&working.equations).len() == before.len());
                working.unify();
            }
            // One leaf of the unifier is.
            _ => {
                prop_assume!(working.unifier.as_ref().is_some_and(|unifier| !unifier.bindings().is_empty()));
                let bindings = working.unifier.unwrap().bindings().to_vec();
                let mut index = place.index(bindings.iter().map(|(_, ty)| leaves(ty)).sum()) as isize;
                let changed = bindings
                    .iter()
                    .map(|(variable, ty)| (variable.clone(), with_leaf_replaced(ty, &mut index, &truth)));
                working.unifier = Some(changed.collect());
            }
        }
        let answer = working.write();
        prop_assume!(answer != right);
        let assessment = ask(dialect, &text).assess(&answer);
        let earned = parts_earned(&assessment, 5);
        // Where the notes have no rules, a change that leaves the solution alone is no slip.
        prop_assert!(earned >= 4, "{} {:?}", answer, assessment.parts);
        // With no rules and no solution to go by, constraints are flagged whatever they are.
        if is_typable {
            rate.count(assessment.doubt.is_some());
        }
        Ok(())
    });
    rate.assert_at_most(5, "single slips that are flagged");
}

//! What a unification run earns.

use proptest::prelude::*;
use proptest::sample::Index;

use crate::base::limits::Budget;
use crate::compare::constraint_sets::essential;
use crate::feedback::assessment::Assessment;
use crate::question::Question;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Context, Equation, Type, variables_of};
use crate::testing::questions::{Rate, leaves, parts_earned, question, with_leaf_replaced};
use crate::testing::terms::any_term;
use crate::testing::types::any_type;
use crate::testing::{TEACHING_DIALECTS, check_property, language};
use crate::textbook::algorithm_of;
use crate::textbook::constraints::generate;
use crate::textbook::unification::{Move, Rule, Run, Step, run, step};

/// The constraints of a term, or two types that are alike but for their leaves. They take at least three steps.
fn any_equations(dialect: &'static str) -> impl Strategy<Value = Vec<Equation>> {
    let language = language(dialect);
    let of_a_term = any_term(dialect, false).prop_map(move |text| {
        let (language, term) = crate::testing::language(dialect).read_term(&text).unwrap();
        essential(&generate(&language, algorithm_of(&language).rules(), &term, &Context::default()).unwrap().equations)
    });
    let leaves = proptest::collection::vec(any_type(&language, 1), 8);
    let of_two_types = (any_type(&language, 3), leaves).prop_map(|(ty, others)| {
        let changes: Substitution = ty.variables().into_iter().zip(others).collect();
        vec![Equation::new(changes.apply(&ty), ty)]
    });
    prop_oneof![of_a_term, of_two_types]
        .prop_filter("too short", move |equations| solve(dialect, equations).steps.len() >= 3)
}

fn problems(count: usize) -> impl Strategy<Value = (&'static str, Vec<Vec<Equation>>)> {
    let dialects = proptest::sample::select(&TEACHING_DIALECTS[..]);
    dialects.prop_flat_map(move |dialect| (Just(dialect), proptest::collection::vec(any_equations(dialect), count)))
}

fn solve(dialect: &str, equations: &[Equation]) -> Run {
    run(equations, algorithm_of(&language(dialect)).strategy(), &mut Budget::default()).unwrap()
}

fn ask(dialect: &str, equations: &[Equation]) -> Question {
    question(dialect, &format!("ask = 'steps'\nequations = ['{}']", language(dialect).notation.equations(equations)))
}

fn write(dialect: &str, step: &Step) -> String {
    if step.rule.fails() {
        return format!("{}: fail", step.rule.name());
    }
    format!("{} {}", step.rule.name(), language(dialect).notation.equations(&step.remaining))
}

fn write_result(dialect: &str, steps: &[Step]) -> String {
    if steps.last().is_some_and(|step| step.rule.fails()) {
        return String::new();
    }
    let bindings: Vec<_> = steps.iter().filter_map(|step| step.binding.clone()).collect();
    let unifier = Substitution::in_turn(&bindings, &mut Budget::default()).unwrap();
    format!("mgu {}", language(dialect).notation.substitution(&unifier))
}

fn assess(dialect: &str, equations: &[Equation], lines: &[String]) -> Assessment {
    ask(dialect, equations).assess(&lines.join("\n"))
}

#[test]
fn the_run_of_another_problem_almost_never_earns_anything() {
    let rate = Rate::default();
    check_property(500, problems(2), |(dialect, problems)| {
        prop_assume!(essential(&problems[0]) != essential(&problems[1]));
        let assessment = ask(dialect, &problems[0]).assess(&ask(dialect, &problems[1]).reference);
        rate.count(parts_earned(&assessment, 1) > 0);
        Ok(())
    });
    rate.assert_at_most(1, "runs of another problem that earn something");
}

#[test]
fn a_legal_run_in_any_order_and_layout_is_correct() {
    let choices = proptest::collection::vec(any::<Index>(), 8);
    check_property(300, (problems(1), choices, 0..4_usize), |((dialect, problems), choices, layout)| {
        let notation = &language(dialect).notation;
        let mut equations = problems[0].clone();
        let mut steps: Vec<Step> = Vec::new();
        let mut lines = Vec::new();
        for choice in choices.iter().cycle() {
            if equations.is_empty() || steps.last().is_some_and(|step| step.rule.fails()) {
                break;
            }
            let index = choice.index(equations.len());
            let chosen = Move { rule: Rule::for_equation(&equations[index]), index, appends: false };
            let mut made = step(&equations, chosen, &mut Budget::default()).unwrap();
            made.remaining.reverse();
            equations = made.remaining.clone();
            steps.push(made.clone());
            let so_far: Substitution = steps.iter().filter_map(|step| step.binding.clone()).collect();
            lines.push(match layout {
                _ if made.rule.fails() => "fail".to_owned(),
                0 => format!("{}. {}", steps.len(), notation.equations(&equations)),
                1 => format!("↦{}{}", made.rule.number(), notation.equations(&equations).replace(", ", " ,")),
                2 => format!("= Unify({}, {})", notation.substitution(&so_far), notation.equations(&equations)),
                _ => format!("{}   ({})", notation.equations(&equations), made.rule.name()),
            });
        }
        lines.push(write_result(dialect, &steps));
        let assessment = assess(dialect, &problems[0], &lines);
        prop_assert!(assessment.is_correct() && assessment.doubt.is_none(), "{}", lines.join("\n"));
        Ok(())
    });
}

#[test]
fn a_misnamed_step_costs_two_parts_and_an_unreadable_one_costs_one() {
    check_property(200, (problems(1), any::<Index>()), |((dialect, problems), place)| {
        let steps = solve(dialect, &problems[0]).steps;
        let total = steps.len() + 1;
        let at = place.index(steps.len() - 1);
        prop_assume!(steps[at].remaining.iter().any(|equation| equation.left != equation.right));
        let mut lines: Vec<String> = steps.iter().map(|step| write(dialect, step)).collect();
        lines.push(write_result(dialect, &steps));

        let other = if steps[at].rule == Rule::Swap { Rule::Decompose } else { Rule::Swap };
        lines[at] = write(dialect, &Step { rule: other, ..steps[at].clone() });
        prop_assert_eq!(parts_earned(&assess(dialect, &problems[0], &lines), total), total - 2, "{}", lines.join("\n"));

        lines[at] = "decompose {X = Boool}".to_owned();
        let assessment = assess(dialect, &problems[0], &lines);
        prop_assert_eq!(parts_earned(&assessment, total), total - 1, "{}", lines.join("\n"));
        prop_assert!(assessment.doubt.is_some());
        Ok(())
    });
}

#[test]
fn one_miscopied_leaf_costs_two_parts_and_the_steps_that_it_removes() {
    let rate = Rate::default();
    check_property(300, (problems(1), any::<[Index; 3]>()), |((dialect, problems), [line, leaf, other])| {
        let reference = solve(dialect, &problems[0]);
        prop_assume!(reference.unifier.is_some());
        let at = line.index(reference.steps.len() - 1);
        let right = &reference.steps[at].remaining;
        let variables = variables_of(problems[0].iter().flat_map(Equation::sides));
        prop_assume!(!variables.is_empty());
        let replacement = Type::variable(other.get(&variables).clone());
        let mut index = leaf.index(right.iter().flat_map(Equation::sides).map(leaves).sum()) as isize;
        let mut miscopied = Vec::new();
        for Equation { left, right } in right {
            let left = with_leaf_replaced(left, &mut index, &replacement);
            miscopied.push(Equation::new(left, with_leaf_replaced(right, &mut index, &replacement)));
        }
        let rest = solve(dialect, &miscopied);
        prop_assume!(rest.unifier.is_some() && essential(&miscopied) != essential(right));

        let mut steps = reference.steps[..=at].to_vec();
        steps[at].remaining = miscopied;
        steps.extend(rest.steps.iter().cloned());
        let mut lines: Vec<String> = steps.iter().map(|step| write(dialect, step)).collect();
        lines.push(write_result(dialect, &steps));
        let assessment = assess(dialect, &problems[0], &lines);

        let total = reference.steps.len() + 1;
        let removed = (reference.steps.len() - at - 1).saturating_sub(rest.steps.len());
        let is_as_documented = parts_earned(&assessment, total) == total - 2 - removed;
        prop_assert!(is_as_documented || assessment.doubt.is_some(), "{}", lines.join("\n"));
        rate.count(assessment.doubt.is_some());
        Ok(())
    });
    rate.assert_at_most(12, "miscopied leaves that are flagged");
}

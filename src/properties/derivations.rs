//! What derivations earn.

use proptest::prelude::*;
use proptest::sample::Index;

use crate::base::tree::Tree;
use crate::explain::document::{Medium, render};
use crate::intake::hand_in::HandIn;
use crate::question::Question;
use crate::testing::questions::{Rate, parts_earned, question};
use crate::testing::terms::{any_term, dialect_and_term};
use crate::testing::trees::{NOTATIONS, line_mut, model, outline};
use crate::testing::{TEACHING_DIALECTS, check_property};

#[derive(Clone, Copy, Debug)]
enum Slip {
    Type,
    Context,
    Term,
    Rule,
}

fn any_slip() -> impl Strategy<Value = Slip> {
    proptest::sample::select(&[Slip::Type, Slip::Context, Slip::Term, Slip::Rule][..])
}

/// The question about a term in a teaching dialect, or with `is_ocaml` about the same term in OCaml.
fn derivation(dialect: &str, term: &str, is_ocaml: bool) -> Question {
    if is_ocaml {
        let term = term.replace('λ', "fun ").replace('.', " ->");
        return question("ocaml", &format!("ask = 'derivation'\nterm = '{term}'"));
    }
    question(dialect, &format!("ask = 'derivation'\nterm = '{term}'"))
}

fn any_question() -> impl Strategy<Value = ((&'static str, String), bool)> {
    (dialect_and_term(true), proptest::bool::weighted(0.2))
}

fn make(slip: Slip, line: &mut Tree) {
    let (context, typing) = line.conclusion.split_once(['⊢', '▷']).or(line.conclusion.split_once("|-")).unwrap();
    let (term, ty) = typing.rsplit_once(" : ").unwrap();
    match slip {
        Slip::Type => line.conclusion = format!("{context}⊢{term} : ({ty}) -> {ty}"),
        Slip::Context => line.conclusion = format!("{context}, stray : {ty} ⊢{term} : {ty}"),
        Slip::Term => line.conclusion = format!("{context}⊢ stray : {ty}"),
        Slip::Rule => line.rule = if line.rule == "T-If" { "T-Let" } else { "T-If" }.to_owned(),
    }
}

#[test]
fn what_explain_prints_earns_full_marks() {
    check_property(150, any_question(), |((dialect, term), is_ocaml)| {
        let question = derivation(dialect, &term, is_ocaml);
        prop_assume!(model(&question).is_some());
        let blocks = crate::explain::question(&question, None);
        for (name, medium) in [("a.txt", Medium::Text), ("a.md", Medium::Markdown), ("a.tex", Medium::Latex)] {
            let hand_in = HandIn::from_bytes(name, render(&blocks, medium).as_bytes());
            let (_, answer) = hand_in.documents[0].text.split_once("Answer").unwrap();
            let assessment = question.assess(answer);
            prop_assert!(assessment.is_correct() && assessment.doubt.is_none(), "{answer}");
        }
        Ok(())
    });
}

#[test]
fn one_changed_line_costs_one_line_in_every_notation() {
    check_property(150, (any_question(), any_slip(), any::<Index>()), |(((dialect, term), is_ocaml), slip, place)| {
        let question = derivation(dialect, &term, is_ocaml);
        let Some(right) = model(&question) else { return Err(TestCaseError::reject("untypable")) };
        let total = right.outline().len();
        // In a smaller tree one slip leaves too few steps for any to be excused.
        prop_assume!(total >= 4);
        let mut changed = right.clone();
        make(slip, line_mut(&mut changed, &mut place.index(total)).unwrap());
        for write in NOTATIONS {
            prop_assert!(question.assess(&write(&right)).is_correct(), "{}", write(&right));
            let assessment = question.assess(&write(&changed));
            prop_assert_eq!(parts_earned(&assessment, total), total - 1, "{}", write(&changed));
            prop_assert!(assessment.doubt.is_none(), "{}", write(&changed));
        }
        Ok(())
    });
}

#[test]
fn the_tree_of_another_term_earns_nothing() {
    let dialects = proptest::sample::select(&TEACHING_DIALECTS[..]);
    let pairs = dialects.prop_flat_map(|dialect| (Just(dialect), any_term(dialect, true), any_term(dialect, true)));
    let earning = Rate::default();
    check_property(200, pairs, |(dialect, term, other)| {
        prop_assume!(term != other);
        let Some(tree) = model(&derivation(dialect, &other, false)) else {
            return Err(TestCaseError::reject("untypable"));
        };
        let question = derivation(dialect, &term, false);
        earning.count(parts_earned(&question.assess(&outline(&tree)), 1) > 0);
        Ok(())
    });
    earning.assert_at_most(0, "another term's tree earns marks");
}

#[test]
fn a_tree_with_constraints_loses_one_line_for_one_stray_equation() {
    check_property(150, (dialect_and_term(false), any::<Index>()), |((dialect, term), place)| {
        let question = question(dialect, &format!("ask = 'derivation'\nconstraints = true\nterm = '{term}'"));
        let right = model(&question).unwrap();
        let total = right.outline().len();
        prop_assume!(total >= 4);
        let mut changed = right.clone();
        line_mut(&mut changed, &mut place.index(total)).unwrap().conclusion.push_str(" ∪ {Q9 = Q9 -> Q9}");
        for write in NOTATIONS {
            prop_assert!(question.assess(&write(&right)).is_correct(), "{}", write(&right));
            prop_assert_eq!(parts_earned(&question.assess(&write(&changed)), total), total - 1, "{}", write(&changed));
        }
        Ok(())
    });
}

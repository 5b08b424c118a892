//! A unification run, written as each course writes it.

use super::document::{Block, Row};
use crate::base::limits::{Budget, Limit};
use crate::base::text::join;
use crate::language::dialect::Algorithm;
use crate::syntax::types::Equation;
use crate::syntax::types::printer::Notation;
use crate::syntax::types::substitution::Substitution;
use crate::textbook::unification::{Rule, Run, Step, run};

pub fn unify(equations: &[Equation], algorithm: Algorithm, notation: &Notation) -> Result<(Vec<Block>, Run), Limit> {
    let run = run(equations, algorithm.strategy(), &mut Budget::default())?;
    let single = |binding: &(_, _)| notation.substitution(&Substitution::from_iter([binding.clone()]));
    let remark = |step: &Step| match &step.binding {
        Some(binding) => format!("{} `{}`", rule_name(step, algorithm), single(binding)),
        None if step.rule.fails() => {
            format!("{} on `{}`", rule_name(step, algorithm), notation.equation(&step.equation))
        }
        None => rule_name(step, algorithm),
    };
    let (mut rows, mut so_far) = (Vec::new(), Vec::new());
    for step in std::iter::once(None).chain(run.steps.iter().map(Some)) {
        let left = step.map_or(equations, |step| &step.remaining);
        so_far.extend(step.and_then(|step| step.binding.clone()));
        let state = match algorithm {
            _ if step.is_some_and(|step| step.rule.fails()) => "fail".to_owned(),
            Algorithm::BuenosAires | Algorithm::Siegen if left.is_empty() => "∅".to_owned(),
            Algorithm::BuenosAires | Algorithm::Siegen => notation.equations(left),
            Algorithm::Florence => format!(
                "unify({}){}",
                notation.equations(left),
                join(so_far.iter().rev().map(|binding| format!(" ∘ {}", single(binding))), "")
            ),
            Algorithm::PortoAlegre => {
                let pairs = join(
                    left.iter()
                        .map(|equation| format!("({}, {})", notation.ty(&equation.left), notation.ty(&equation.right))),
                    ", ",
                );
                format!("Unify({}, [{pairs}])", notation.substitution(&so_far.iter().cloned().collect()))
            }
        };
        let lead = if step.is_none() {
            "  "
        } else if algorithm.swaps() {
            "↦ "
        } else {
            "= "
        };
        rows.push(Row::new(0, format!("{lead}{state}"), step.map(remark).unwrap_or_default()));
    }
    let mut blocks = vec![
        Block::step(if algorithm.swaps() { "Unification (Martelli-Montanari)" } else { "Unification" }),
        Block::Rows(rows),
    ];
    blocks.extend(match &run.unifier {
        None => vec![Block::text("There is no unifier.")],
        Some(unifier) if so_far.len() < 2 => {
            vec![Block::text("The most general unifier is"), Block::lines(&notation.substitution(unifier))]
        }
        Some(unifier) => {
            let composition = match algorithm {
                Algorithm::PortoAlegre => {
                    format!("{}, applied first to last", notation.substitution(&so_far.iter().cloned().collect()))
                }
                _ => join(so_far.iter().rev().map(single), " ∘ "),
            };
            vec![
                Block::text("The most general unifier is"),
                Block::lines(&format!("  {composition}\n= {}", notation.substitution(unifier))),
            ]
        }
    });
    Ok((blocks, run))
}

fn rule_name(step: &Step, algorithm: Algorithm) -> String {
    match (algorithm, step.rule) {
        (Algorithm::BuenosAires | Algorithm::Siegen, rule) => format!("({}) {}", rule.number(), rule.name()),
        (_, Rule::Delete) => "both sides are the same".to_owned(),
        (_, Rule::Eliminate) => "bind".to_owned(),
        (_, rule) => rule.name().to_owned(),
    }
}

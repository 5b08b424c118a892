//! A unification run, written as each course writes it.

use super::document::{Block, Row};
use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::base::text::join;
use crate::language::dialect::Algorithm;
use crate::syntax::types::printer::Notation;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Type};
use crate::textbook::unification::{Rule, Run, Step, run};

/// The run that the course's own strategy makes.
pub fn unify(equations: &[Equation], algorithm: Algorithm) -> Result<Run, Limit> {
    run(equations, algorithm.strategy(), &mut Budget::default())
}

/// The steps of a run that started from `equations`, and its result.
pub fn explain(equations: &[Equation], run: &Run, algorithm: Algorithm, notation: &Notation) -> Vec<Block> {
    let writer = RunWriter { algorithm, notation };
    let title = if algorithm.swaps() { "Unification (Martelli-Montanari)" } else { "Unification" };
    let mut blocks = vec![Block::step(title), Block::Rows(writer.rows(equations, run))];
    match &run.unifier {
        Some(unifier) => {
            blocks.push(Block::text("The most general unifier is"));
            blocks.push(Block::lines(&writer.unifier(unifier, &run.bindings())));
        }
        None => blocks.push(Block::text("There is no unifier.")),
    }
    blocks
}

struct RunWriter<'a> {
    algorithm: Algorithm,
    notation: &'a Notation,
}

impl RunWriter<'_> {
    fn rows(&self, equations: &[Equation], run: &Run) -> Vec<Row> {
        // Martelli-Montanari rewrites a set, while the other two are functions whose calls are all equal.
        let sign = if self.algorithm.swaps() { "↦" } else { "=" };
        let mut rows = vec![Row::new(0, format!("  {}", self.state(equations, &[])), "")];
        let mut bindings = Vec::new();
        for step in &run.steps {
            if let Some(binding) = &step.binding {
                bindings.push(binding.clone());
            }
            let state = if step.rule.fails() { "fail".to_owned() } else { self.state(&step.remaining, &bindings) };
            rows.push(Row::new(0, format!("{sign} {state}"), self.remark(step)));
        }
        rows
    }

    /// The equations that remain, and the bindings so far where the course carries them along.
    fn state(&self, remaining: &[Equation], bindings: &[(Name, Type)]) -> String {
        match self.algorithm {
            Algorithm::BuenosAires | Algorithm::Siegen if remaining.is_empty() => "∅".to_owned(),
            Algorithm::BuenosAires | Algorithm::Siegen => self.notation.equations(remaining),
            Algorithm::Florence => {
                let call = format!("unify({})", self.notation.equations(remaining));
                if bindings.is_empty() { call } else { format!("{call} ∘ {}", self.composition(bindings)) }
            }
            Algorithm::PortoAlegre => {
                let pairs = join(remaining.iter().map(|equation| self.pair(equation)), ", ");
                format!("Unify({}, [{pairs}])", self.list(bindings))
            }
        }
    }

    fn remark(&self, step: &Step) -> String {
        let rule = self.rule_name(step.rule);
        if let Some(binding) = &step.binding {
            format!("{rule} `{}`", self.binding(binding))
        } else if step.rule.fails() {
            format!("{rule} on `{}`", self.notation.equation(&step.equation))
        } else {
            rule
        }
    }

    fn rule_name(&self, rule: Rule) -> String {
        match (self.algorithm, rule) {
            (Algorithm::BuenosAires | Algorithm::Siegen, _) => format!("({}) {}", rule.number(), rule.name()),
            (_, Rule::Delete) => "both sides are the same".to_owned(),
            (_, Rule::Eliminate) => "bind".to_owned(),
            (_, _) => rule.name().to_owned(),
        }
    }

    /// The unifier, after the bindings that it is made of if there are several.
    fn unifier(&self, unifier: &Substitution, bindings: &[(Name, Type)]) -> String {
        let unifier = self.notation.substitution(unifier);
        if bindings.len() < 2 {
            return unifier;
        }
        let made_of = match self.algorithm {
            Algorithm::PortoAlegre => format!("{}, applied first to last", self.list(bindings)),
            Algorithm::BuenosAires | Algorithm::Siegen | Algorithm::Florence => self.composition(bindings),
        };
        format!("  {made_of}\n= {unifier}")
    }

    /// `Sₙ ∘ … ∘ S₁`
    fn composition(&self, bindings: &[(Name, Type)]) -> String {
        join(bindings.iter().rev().map(|binding| self.binding(binding)), " ∘ ")
    }

    fn binding(&self, binding: &(Name, Type)) -> String {
        self.list(std::slice::from_ref(binding))
    }

    fn list(&self, bindings: &[(Name, Type)]) -> String {
        self.notation.substitution(&bindings.iter().cloned().collect())
    }

    fn pair(&self, equation: &Equation) -> String {
        format!("({}, {})", self.notation.ty(&equation.left), self.notation.ty(&equation.right))
    }
}

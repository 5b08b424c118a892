//! `ask = "unify"`: a most general unifier of some equations, or that there is none.

use std::sync::Arc;

use crate::answer::no_solution::NoSolution;
use crate::answer::spelling::{parser_for, unwrapped};
use crate::answer::words::words;
use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::compare::misconceptions::Diagnosis;
use crate::compare::{Comparer, Relation};
use crate::feedback::Feedback;
use crate::feedback::assessment::{Assessment, Finding, Verdict};
use crate::language::Language;
use crate::question::{QuestionKind, Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::types::sets::Written;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Equation, Type, variables_of};
use crate::textbook::algorithm_of;
use crate::textbook::unification::{Run, Step, run};

pub static KIND: QuestionKind = QuestionKind {
    name: "unify",
    keys: &["equations", "reason"],
    task: "Give a most general unifier, or write `no unifier`.",
    sample: "{X1 := X3 -> X3, X2 := X3}",
    build,
};

/// Equations, solved.
pub struct Solved {
    pub equations: Vec<Equation>,
    pub variables: Vec<Name>,
    pub run: Run,
}

struct Unify {
    language: Arc<Language>,
    solved: Solved,
    checks_reason: bool,
}

enum Flaw {
    /// An equation, and what the student's substitution makes of it.
    Unsolved(Equation, Equation),
    TooSpecific,
    NoUnifier(Step),
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let solved = setup.within_limits("equations", Solved::new(setup.equations()?, setup.language))?;
    Some(Box::new(Unify { language: setup.language.clone(), solved, checks_reason: setup.flag("reason", false) }))
}

/// `part` without a name in front, such as `mgu` or `S =`.
pub fn without_label(part: &str) -> &str {
    const LABELS: [&str; 14] = [
        "mgu",
        "the",
        "el",
        "es",
        "is",
        "result",
        "unifier",
        "solution",
        "s",
        "σ",
        "θ",
        "sigma",
        "answer",
        "unificador",
    ];
    let label = &part[..part.find(['{', '[', '∅']).unwrap_or(0)];
    let is_label = !label.contains(":=")
        && words(label).iter().all(|(word, _)| LABELS.contains(&word.as_str()))
        && !label.contains(['(', '←', '↦', '>', '→']);
    // In `S = [Nat]`, the bracket starts a list type and `S` is a variable.
    let holds_bindings = !part[label.len()..].starts_with('[')
        || part[label.len()..].contains([':', '/', '↦', '←', '|', '(', '='])
        || part.ends_with("[]");
    if is_label && holds_bindings { &part[label.len()..] } else { part }
}

pub fn read_substitution(part: &str, answer: &str, language: &Language) -> Parse<Written> {
    parser_for(without_label(part), answer, language).all(|parser| parser.substitution(language.working.composition))
}

/// The bindings in order of their variables, so that everyone who wrote them has the same text.
pub fn canonical(substitution: &Substitution, language: &Language) -> String {
    let mut bindings = substitution.essential().bindings().to_vec();
    bindings.sort();
    language.notation.substitution(&bindings.into_iter().collect())
}

impl Solved {
    pub fn new(equations: Vec<Equation>, language: &Language) -> Result<Solved, Limit> {
        let run = run(&equations, algorithm_of(language).strategy(), &mut Budget::default())?;
        Ok(Solved { variables: variables_of(equations.iter().flat_map(Equation::sides)), equations, run })
    }

    pub fn reference(&self, language: &Language) -> String {
        self.run
            .unifier
            .as_ref()
            .map_or_else(|| "no unifier".to_owned(), |unifier| language.notation.substitution(unifier))
    }

    /// Judges a substitution. It is compared on the equations' own variables, so it may bring fresh ones.
    pub fn assess(&self, substitution: &Substitution, language: &Language) -> Result<Assessment, Limit> {
        let Some(unifier) = &self.run.unifier else {
            let failure = self.run.steps.last().expect("a run that fails has a step that does");
            return Ok(Assessment::wrong(Flaw::NoUnifier(failure.clone())));
        };
        let mut budget = Budget::default();
        if let Some(flaw) = self.unsolved(substitution, &mut budget)? {
            let assessment = Assessment::wrong(flaw);
            return Ok(match self.misconception(substitution, language, &mut budget) {
                Ok(Some(code)) => assessment.diagnosed(code),
                Ok(None) | Err(_) => assessment,
            });
        }
        Ok(match Comparer::new(language).relate_all(self.images(substitution), self.images(unifier)) {
            Relation::Same => Assessment::correct(),
            _ => Assessment::new(Verdict::TooSpecific, Flaw::TooSpecific),
        })
    }

    fn images(&self, substitution: &Substitution) -> Vec<Type> {
        self.variables.iter().map(|variable| substitution.apply(&Type::variable(variable.clone()))).collect()
    }

    fn unsolved(&self, substitution: &Substitution, budget: &mut Budget) -> Result<Option<Flaw>, Limit> {
        for equation in &self.equations {
            let applied = Equation::new(
                substitution.apply_within(&equation.left, budget)?,
                substitution.apply_within(&equation.right, budget)?,
            );
            if applied.left != applied.right {
                return Ok(Some(Flaw::Unsolved(equation.clone(), applied)));
            }
        }
        Ok(None)
    }

    fn is_most_general(
        &self,
        substitution: &Substitution,
        language: &Language,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let is_as_general = |unifier: &Substitution| {
            matches!(
                Comparer::new(language).relate_all(self.images(substitution), self.images(unifier)),
                Relation::Same
            )
        };
        Ok(self.unsolved(substitution, budget)?.is_none() && self.run.unifier.as_ref().is_some_and(is_as_general))
    }

    fn misconception(
        &self,
        substitution: &Substitution,
        language: &Language,
        budget: &mut Budget,
    ) -> Result<Option<Diagnosis>, Limit> {
        // If one binding is all that is lost, solving what is left finds just that one, and changes none of the others.
        let rest: Vec<Equation> =
            self.equations.iter().map(|equation| equation.map(|ty| substitution.apply(ty))).collect();
        let own = substitution.essential();
        let mentioned = variables_of(own.bindings().iter().map(|(_, ty)| ty));
        for equations in [rest.iter().map(Equation::flipped).collect(), rest] {
            if let Some(lost) = run(&equations, algorithm_of(language).strategy(), budget)?.unifier
                && let [(variable, _)] = lost.bindings()
                && !mentioned.contains(variable)
                && own.get(variable).is_none()
                && self.is_most_general(&own.then(&lost, budget)?, language, budget)?
            {
                return Ok(Some(Diagnosis::LostBinding));
            }
        }
        let mut composed = own.clone();
        for _ in 1..own.bindings().len().min(64) {
            composed = composed.then(&own, budget)?;
        }
        Ok((own.bindings().len() > 1 && self.is_most_general(&composed, language, budget)?)
            .then_some(Diagnosis::NotComposed))
    }

    /// Judges `part`, a slice of `answer`, which is a substitution or says that there is none.
    pub fn assess_text(
        &self,
        part: &str,
        answer: &str,
        checks_reason: bool,
        language: &Language,
    ) -> Parse<(Assessment, Option<Substitution>)> {
        if let Some(no_solution) = NoSolution::read(part, answer, language)? {
            let assessment = match self.run.unifier {
                None => no_solution.uphold(checks_reason.then_some(&self.equations)),
                Some(_) => {
                    Assessment::wrong("Decompose the equations again, and check each clash and each occurs check.")
                        .written_as("no unifier")
                }
            };
            return Ok((assessment, None));
        }
        let substitution = read_substitution(part, answer, language)?.meaning;
        Ok((self.assess(&substitution, language)?.written_as(canonical(&substitution, language)), Some(substitution)))
    }
}

impl Rubric for Unify {
    fn language(&self) -> &Language {
        &self.language
    }

    fn statement(&self) -> String {
        self.language.notation.equations(&self.solved.equations)
    }

    fn reference(&self) -> String {
        self.solved.reference(&self.language)
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        Ok(self.solved.assess_text(unwrapped(answer), answer, self.checks_reason, &self.language)?.0)
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Equations(&self.solved.equations)
    }

    fn variables(&self) -> Option<&[Name]> {
        Some(&self.solved.variables)
    }

    fn exposes(&self) -> Vec<Diagnosis> {
        let Some(unifier) = &self.solved.run.unifier else { return Vec::new() };
        let needs_composing = self.solved.run.bindings().into_iter().collect::<Substitution>() != *unifier;
        [
            (!unifier.bindings().is_empty()).then_some(Diagnosis::LostBinding),
            needs_composing.then_some(Diagnosis::NotComposed),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

impl Finding for Flaw {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.yours(&[]);
        let notation = &feedback.language.notation;
        match self {
            Flaw::Unsolved(equation, applied) => {
                feedback.hint(format!(
                    "Your substitution turns {} into {}, whose sides differ.",
                    notation.equation(equation),
                    notation.equation(applied)
                ));
            }
            Flaw::TooSpecific => {
                feedback.hint("Your substitution unifies the equations, but it decides more than they force.")
            }
            Flaw::NoUnifier(step) => feedback.either(
                "Apply your substitution to each equation, and compare the two sides.",
                format!(
                    "Unification comes to {}, which fails by {}.",
                    notation.equation(&step.equation),
                    step.rule.name()
                ),
            ),
        }
    }
}

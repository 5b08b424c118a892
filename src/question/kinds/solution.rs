//! `ask = "solution"`: a pair `(σ, T)` such that `σΓ ⊢ σt : T`.

use std::sync::Arc;

use super::QuestionKind;
use crate::answer::Part;
use crate::answer::no_solution::NoSolution;
use crate::answer::solutions;
use crate::base::Name;
use crate::base::limits::Budget;
use crate::compare::{Comparer, Relation};
use crate::feedback::assessment::{Assessment, Verdict};
use crate::feedback::unifiers::SolutionFinding;
use crate::infer::given::GivenTerm;
use crate::language::Language;
use crate::question::checks::unifier::{applied_to_itself, assess_reason, images, with_doubt_of};
use crate::question::{Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::types::Type;
use crate::syntax::types::substitution::Substitution;

pub static KIND: QuestionKind = QuestionKind {
    name: "solution",
    keys: &["term", "variants", "context", "principal"],
    task: "Give a solution (σ, T), so that σΓ ⊢ σt : T, or write `no solution`.",
    sample: "([X |-> Y -> Y], Y)",
    build,
};

struct Solution {
    given: GivenTerm,
    variables: Vec<Name>,
    /// The principal solution as a [`row`], unless there is none.
    principal: Option<Vec<Type>>,
    must_be_principal: bool,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let given = setup.open_term()?;
    given.require_closed(setup.diagnostics())?;
    let variables = given.variables();
    let inferred = given.infer(false, setup.diagnostics())?.ok();
    let principal = inferred.map(|inferred| row(&variables, &inferred.unknowns, inferred.scheme.body));
    Some(Box::new(Solution { given, variables, principal, must_be_principal: setup.flag("principal", false) }))
}

/// What σ makes of each of the question's variables, and then T.
fn row(variables: &[Name], substitution: &Substitution, ty: Type) -> Vec<Type> {
    let mut row = images(variables, substitution);
    row.push(ty);
    row
}

impl Solution {
    fn find_fault(&self, submitted: solutions::Solution, principal: &[Type]) -> SolutionFinding {
        let Ok(composed) = applied_to_itself(&submitted.substitution, &mut Budget::default()) else {
            return SolutionFinding::NotASolution;
        };
        let row = row(&self.variables, &composed, submitted.ty);
        match Comparer::new(self.language()).relate_all(row, principal.to_vec()) {
            Relation::Same | Relation::TooSpecific(_) => SolutionFinding::NotComposed,
            Relation::TooGeneral(_) | Relation::Unrelated => SolutionFinding::NotASolution,
        }
    }
}

impl Rubric for Solution {
    fn language(&self) -> &Arc<Language> {
        &self.given.language
    }

    fn statement(&self) -> String {
        self.given.statement()
    }

    fn reference(&self) -> String {
        let Some(principal) = &self.principal else { return "no solution".to_owned() };
        // Leave as many of the question's variables as they are as can be.
        let unchanged = Type::tuple(row(&self.variables, &Substitution::default(), Type::tuple(Vec::new())));
        let comparer = Comparer::new(self.language());
        let renaming = comparer.renaming_into(&unchanged.into(), &Type::tuple(principal.clone()).into());
        let mut substitution = Substitution::default();
        for (variable, image) in self.variables.iter().zip(principal) {
            substitution.bind(variable.clone(), renaming.apply(image));
        }
        let ty = renaming.apply(&principal[self.variables.len()]);
        let notation = &self.language().notation;
        format!("({}, {})", notation.substitution(&substitution.essential()), notation.ty(&ty))
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let part = Part::whole(answer).unwrapped();
        if let Some(no_solution) = NoSolution::read(part, self.language())? {
            if self.principal.is_none() {
                return Ok(assess_reason(no_solution, None));
            }
            let assessment = Assessment::wrong(SolutionFinding::HasASolution).written_as("no solution");
            return Ok(with_doubt_of(no_solution, assessment));
        }
        let solution = solutions::read(part, self.language())?;
        let Some(principal) = &self.principal else { return Ok(Assessment::wrong(SolutionFinding::NotASolution)) };
        // The solutions are exactly the instances of the principal one.
        let submitted = row(&self.variables, &solution.substitution, solution.ty.clone());
        Ok(match Comparer::new(self.language()).relate_all(submitted, principal.clone()) {
            Relation::TooSpecific(_) if self.must_be_principal => {
                Assessment::new(Verdict::TooSpecific, SolutionFinding::NotPrincipal)
            }
            Relation::Same | Relation::TooSpecific(_) => Assessment::correct(),
            Relation::TooGeneral(_) | Relation::Unrelated => Assessment::wrong(self.find_fault(solution, principal)),
        })
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Term(&self.given)
    }

    fn conditions(&self) -> Vec<String> {
        if self.must_be_principal { vec!["It must be the principal solution.".to_owned()] } else { Vec::new() }
    }

    fn variables(&self) -> &[Name] {
        &self.variables
    }
}

//! `ask = "solution"`: a pair `(σ, T)` such that `σΓ ⊢ σt : T`.

use crate::answer::no_solution::NoSolution;
use crate::answer::spelling::{parser_for, unwrapped};
use crate::base::Name;
use crate::compare::{Comparer, Relation};
use crate::feedback::assessment::{Assessment, Verdict};
use crate::language::Language;
use crate::question::given::GivenTerm;
use crate::question::{QuestionKind, Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::types::Type;
use crate::syntax::types::lexer::Sign;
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
    /// The principal solution: what it makes of each of the question's variables, and then the type.
    principal: Option<Vec<Type>>,
    must_be_principal: bool,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let given = setup.posed_for_working(true)?;
    given.require_closed(setup.table.diagnostics)?;
    let variables = given.variables();
    let principal = given
        .infer(false, setup.table.diagnostics)?
        .ok()
        .map(|inferred| row(&variables, &inferred.unknowns, inferred.scheme.body));
    Some(Box::new(Solution { given, variables, principal, must_be_principal: setup.flag("principal", false) }))
}

fn row(variables: &[Name], substitution: &Substitution, ty: Type) -> Vec<Type> {
    variables.iter().map(|variable| substitution.apply(&Type::variable(variable.clone()))).chain([ty]).collect()
}

impl Rubric for Solution {
    fn language(&self) -> &Language {
        &self.given.language
    }

    fn statement(&self) -> String {
        self.given.statement()
    }

    fn reference(&self) -> String {
        let Some(principal) = &self.principal else { return "no solution".to_owned() };
        // Leave as many of the question's variables as they are as can be.
        let own = Type::tuple(row(&self.variables, &Substitution::default(), Type::tuple(Vec::new()))).into();
        let renaming = Comparer::new(self.language()).renaming_into(&own, &Type::tuple(principal.clone()).into());
        let mut types: Vec<Type> = principal.iter().map(|ty| renaming.apply(ty)).collect();
        let (ty, notation) = (types.remove(self.variables.len()), &self.language().notation);
        let substitution: Substitution = self.variables.iter().cloned().zip(types).collect();
        format!("({}, {})", notation.substitution(&substitution.essential()), notation.ty(&ty))
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let (language, part) = (self.language(), unwrapped(answer));
        if NoSolution::read(part, answer, language)?.is_some() {
            let wrong =
                || Assessment::wrong("Generate the constraints, and solve them again.").written_as("no solution");
            return Ok(if self.principal.is_none() { Assessment::correct() } else { wrong() });
        }
        let submitted = parser_for(part, answer, language).all(|parser| {
            let in_brackets = parser.eat(Sign::OpenRound);
            let substitution = parser.substitution(language.working.composition)?.meaning;
            parser.expect(Sign::Comma, "`,` and then the type")?;
            let ty = parser.ty()?;
            if in_brackets {
                parser.expect(Sign::CloseRound, "`)`")?;
            }
            Ok(row(&self.variables, &substitution, ty))
        })?;
        // The solutions are exactly the instances of the principal one.
        Ok(match self.principal.clone().map(|principal| Comparer::new(language).relate_all(submitted, principal)) {
            Some(Relation::Same) => Assessment::correct(),
            Some(Relation::TooSpecific(_)) if !self.must_be_principal => Assessment::correct(),
            Some(Relation::TooSpecific(_)) => {
                Assessment::new(Verdict::TooSpecific, "This is a solution, but it decides more than the term forces.")
            }
            _ => Assessment::wrong(
                "With your σ applied to the context and the term, the term does not have your type. The bindings of σ apply all at once.",
            ),
        })
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Term(&self.given)
    }

    fn conditions(&self) -> Vec<String> {
        self.must_be_principal.then(|| "It must be the principal solution.".to_owned()).into_iter().collect()
    }

    fn variables(&self) -> Option<&[Name]> {
        Some(&self.variables)
    }
}

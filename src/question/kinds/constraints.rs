//! `ask = "constraints"`: the type and the equations that the course's rules generate, `τ | {σ = τ, …}`.

use crate::answer::spelling::{parser_for, unwrapped};
use crate::base::Name;
use crate::base::limits::{Budget, Limit};
use crate::base::text::count;
use crate::compare::constraint_sets::{are_same, essential};
use crate::compare::{Comparer, Relation};
use crate::feedback::Feedback;
use crate::feedback::assessment::{Assessment, Finding};
use crate::language::Language;
use crate::language::settings::LetRule;
use crate::question::given::GivenTerm;
use crate::question::{QuestionKind, Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::terms::{self, Term};
use crate::syntax::types::Context;
use crate::syntax::types::lexer::{Sign, Token};
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::{Equation, Type};
use crate::textbook::constraints::{Generated, Stopped};
use crate::textbook::unification::most_general_unifier;

pub static KIND: QuestionKind = QuestionKind {
    name: "constraints",
    keys: &["term", "variants", "context"],
    task: "Give the type and the constraints that the rules generate. Do not solve them.",
    sample: "X1 -> X3 | {X1 = X2 -> X3, X2 = X1}",
    build,
};

/// A type and its constraints.
#[derive(Clone)]
pub struct Constrained {
    pub ty: Type,
    pub equations: Vec<Equation>,
}

/// What an answer is held to.
pub struct Wanted {
    pub constrained: Constrained,
    follows_notes: bool,
    /// The variables that the question has named, which no answer may rename.
    fixed: Vec<Name>,
}

struct Constraints {
    given: GivenTerm,
    wanted: Wanted,
}

enum Flaw {
    AlreadySolved,
    Count { theirs: usize, ours: usize },
    Differs,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let given = setup.posed_for_working(true)?;
    given.require_closed(setup.table.diagnostics)?;
    let wanted = Wanted::for_exercise(&given, &given.term, &given.context, setup)?;
    Some(Box::new(Constraints { given, wanted }))
}

impl Constrained {
    pub fn read(answer: &str, language: &Language) -> Parse<Constrained> {
        let read = |parser: &mut TypeParser<'_>, close: Option<Sign>| {
            let ty = parser.ty()?;
            if !(close.is_some() && parser.eat(Sign::Comma)) {
                parser.expect(Sign::Bar, "`|` and then the constraints")?;
            }
            let equations = if parser.token == Token::End { Vec::new() } else { parser.equations()? };
            close.map_or(Ok(()), |close| parser.expect(close, "`)`"))?;
            Ok(Constrained { ty, equations })
        };
        let parser = parser_for(unwrapped(answer), answer, language);
        // The notes also write the pair in brackets: `(τ | E)` or `(T, C)`.
        parser.clone().all(|parser| read(parser, None)).or_else(|error| {
            parser
                .all(|parser| parser.expect(Sign::OpenRound, "`(`").and_then(|()| read(parser, Some(Sign::CloseRound))))
                .map_err(|_| error)
        })
    }

    pub fn show(&self, language: &Language) -> String {
        format!("{} | {}", language.notation.ty(&self.ty), language.notation.equations(&self.equations))
    }

    /// What the most general solution makes of the `fixed` variables and of the type, if there is a solution.
    fn solution(&self, fixed: &[Name]) -> Result<Option<Vec<Type>>, Limit> {
        let Some(unifier) = most_general_unifier(&self.equations)? else { return Ok(None) };
        let row = fixed.iter().cloned().map(Type::variable).chain([self.ty.clone()]);
        row.map(|ty| unifier.apply_within(&ty, &mut Budget::default())).collect::<Result<_, _>>().map(Some)
    }
}

impl Wanted {
    pub fn new(given: &GivenTerm, term: &Term, context: &Context) -> Result<Wanted, Stopped> {
        let Generated { derivation, equations, follows_notes } = given.constraints(term, context)?;
        let fixed =
            context.iter().flat_map(|(_, scheme)| scheme.free_variables()).chain(term.annotation_variables()).collect();
        Ok(Wanted { constrained: Constrained { ty: derivation.ty, equations }, follows_notes, fixed })
    }

    /// The same, noting an error if the exercise cannot be asked this way.
    pub fn for_exercise(given: &GivenTerm, term: &Term, context: &Context, setup: &Setup<'_>) -> Option<Wanted> {
        let polymorphic_let = given
            .term
            .subterms()
            .find(|term| matches!(term.kind, terms::TermKind::Let(..)) && given.language.let_rule != LetRule::Mono);
        setup.table.diagnostics.note(match (polymorphic_let, Wanted::new(given, term, context)) {
            (Some(found), _) => {
                let diagnostic = given.text.error_at(found.span, "a polymorphic `let` has no one set of constraints");
                Err(diagnostic.help("set `let = \"mono\"` in this exercise's `language`, or ask for the type"))
            }
            (None, Err(Stopped::Unbound(name))) => Err(given.text.error(format!("`{name}` is not defined"))),
            (None, Err(Stopped::Limit(limit))) => {
                Err(given.text.error(format!("generating the constraints is past {limit}")))
            }
            (None, Ok(wanted)) => Ok(wanted),
        })
    }

    /// The same, but an answer may call these variables what it likes.
    pub fn freeing(mut self, variables: &[Name]) -> Wanted {
        self.fixed.retain(|variable| !variables.contains(variable));
        self
    }

    pub fn assess(&self, answer: &Constrained, language: &Language) -> Result<Assessment, Limit> {
        let ours = &self.constrained;
        let matched =
            are_same((&answer.ty, &answer.equations), (&ours.ty, &ours.equations), &self.fixed, &mut Budget::default());
        let solutions = (answer.solution(&self.fixed)?, ours.solution(&self.fixed)?);
        let both_fail = matches!(solutions, (None, None));
        let solves_alike = matches!(solutions, (Some(theirs), Some(ours)) if matches!(Comparer::new(language).relate_all(theirs.clone(), ours.clone()), Relation::Same));
        let (theirs, ours) = (essential(&answer.equations).len(), essential(&ours.equations).len());
        Ok(match matched {
            Ok(true) => Assessment::correct(),
            _ if !self.follows_notes && solves_alike => Assessment::correct(),
            _ if !self.follows_notes && both_fail => {
                let doubt = "the notes give no rule for part of this term, and all that could be checked is that these constraints have no solution either";
                Assessment { doubt: Some(doubt.into()), ..Assessment::correct() }
            }
            Err(limit) if solves_alike || both_fail => return Err(limit),
            _ if solves_alike => Assessment::wrong(Flaw::AlreadySolved),
            _ if self.follows_notes && theirs != ours => Assessment::wrong(Flaw::Count { theirs, ours }),
            _ => Assessment::wrong(Flaw::Differs),
        })
    }
}

impl Rubric for Constraints {
    fn language(&self) -> &Language {
        &self.given.language
    }

    fn statement(&self) -> String {
        self.given.statement()
    }

    fn reference(&self) -> String {
        self.wanted.constrained.show(self.language())
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        Ok(self.wanted.assess(&Constrained::read(answer, self.language())?, self.language())?)
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Term(&self.given)
    }

    fn variables(&self) -> Option<&[Name]> {
        Some(&self.wanted.fixed)
    }
}

impl Finding for Flaw {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.yours(&[]);
        match self {
            Flaw::AlreadySolved => feedback.hint("These have the right solution, but they are not what the rules generate. Write each equation as its rule gives it, unsolved."),
            Flaw::Count { theirs, ours } => feedback.either(
                if theirs < ours { "An equation is missing. Go through the term rule by rule." } else { "There are more equations here than the rules give." },
                format!("The rules give {} that say something; you have {theirs}.", count(*ours, "equation")),
            ),
            Flaw::Differs => feedback.hint("No renaming of the fresh variables turns these into what the rules give. Check which type goes on which side of each arrow."),
        }
    }
}

//! `ask = "type"`: the principal type of a term, or that it has none.

use std::sync::{Arc, OnceLock};

use crate::answer::cache_key::CacheKey;
use crate::answer::no_solution::NoSolution;
use crate::answer::spelling::{parser_for, unwrapped, without_name};
use crate::base::{Name, Span};
use crate::compare::misconceptions::Diagnosis;
use crate::compare::misconceptions::{Case, Predictions};
use crate::compare::{Comparer, Relation};
use crate::feedback::assessment::{Assessment, Finding};
use crate::feedback::differences;
use crate::feedback::{Feedback, FeedbackLevel};
use crate::infer::TypingProblem;
use crate::infer::error::{Site, TypeError, quote};
use crate::language::Language;
use crate::question::given::GivenTerm;
use crate::question::{QuestionKind, Rubric, Setup, Subject};
use crate::syntax::Parse;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::{Equation, Head, Scheme, Type};

pub static KIND: QuestionKind = QuestionKind {
    name: "type",
    keys: &["term", "variants", "context", "reason"],
    task: "Give the principal type, or write `untypable`.",
    sample: "(a -> b) -> a -> b",
    build,
};

struct Principal {
    given: GivenTerm,
    rigid: Vec<Name>,
    reference: Result<Scheme, Box<TypeError>>,
    reasons: Option<Vec<Equation>>,
    predictions: OnceLock<Predictions>,
}

/// The answer is not the reference. How it differs is worked out again from each student's own variable names.
struct Differs(Arc<Principal>);

enum Answer {
    Type(Scheme),
    None(NoSolution),
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let given = setup.given(false)?;
    given.require_closed_by_default(setup.table.diagnostics)?;
    let reference = given.infer(false, setup.table.diagnostics)?.map(|inferred| inferred.scheme);
    let (rigid, reasons) = (given.variables(), given.equations_for_reasons(setup));
    Some(Box::new(Arc::new(Principal { given, rigid, reference, reasons, predictions: OnceLock::new() })))
}

/// In Haskell `a -> a thanks` is a type, in which `a` is applied to a variable.
fn may_hold_prose(scheme: &Scheme) -> bool {
    scheme.body.subtrees().any(|ty| matches!(ty.head, Head::Variable(_)) && !ty.arguments.is_empty())
        && scheme.variables().iter().any(|name| name.bytes().take_while(u8::is_ascii_alphabetic).count() > 2)
}

impl Principal {
    fn comparer(&self) -> Comparer<'_> {
        Comparer { language: &self.given.language, rigid: &self.rigid }
    }

    fn predictions(&self) -> &Predictions {
        let case = || Case {
            problem: self.given.problem(),
            reference: self.reference.as_ref().ok(),
            comparer: self.comparer(),
        };
        self.predictions.get_or_init(|| Predictions::new(&case()))
    }

    fn read(&self, answer: &str) -> Parse<Answer> {
        let (language, whole) = (&*self.given.language, unwrapped(answer));
        if let Some(no_solution) = NoSolution::read(whole, answer, language)? {
            return Ok(Answer::None(no_solution));
        }
        let part = unwrapped(without_name(whole, &self.given.text.value, language));
        if let Some(no_solution) = NoSolution::read(part, answer, language)? {
            return Ok(Answer::None(no_solution));
        }
        let scheme = parser_for(part, answer, language).all(TypeParser::scheme)?;
        // A variable that the answer quantifies is its own, even if the question has one of that name.
        let own = |name: &Name| {
            (scheme.bound.contains(name) && self.rigid.contains(name)).then(|| Type::variable(format!("{name}′")))
        };
        Ok(Answer::Type(Scheme { bound: Vec::new(), ..scheme.map(|ty| ty.replace(&own)) }))
    }

    /// Points at the subterm that shows that the term does not have the claimed type.
    fn refute(&self, claim: &Scheme, feedback: &mut Feedback<'_>) {
        let Err(error) = (TypingProblem { claim: Some(claim), ..self.given.problem() }).infer() else {
            if self.given.language.typing.equality.is_some() && claim.variables().is_empty() {
                feedback.tell("Where nothing decides an overloaded operator, it takes its default type.");
            }
            return;
        };
        let text = &self.given.text.value;
        let Some(subterm) = self.given.term.subterms().find(|term| term.span == error.span) else {
            return self.point_at(&error, "Your type does not fit", feedback);
        };
        let (head, arguments) = subterm.spine();
        let feeds_itself = matches!(error.site, Site::Argument(function) if arguments.len() == 1 && function.of(text) == head.span.of(text));
        match (feeds_itself, feedback.level) {
            (true, FeedbackLevel::Full) => {
                feedback.show("term", text, &[error.span]);
                feedback.tell(format!(
                    "{} is applied to its own result here, so its argument and result types are equal.",
                    quote(head.span, text)
                ));
            }
            _ if error.span != self.given.term.span || feedback.level == FeedbackLevel::Full => {
                self.point_at(&error, "Your type does not fit", feedback)
            }
            _ => feedback.hint("Work out the type from the inside of the term outwards, and compare."),
        }
    }

    fn point_at(&self, error: &TypeError, lead: &str, feedback: &mut Feedback<'_>) {
        let text = &self.given.text.value;
        if feedback.level >= FeedbackLevel::Hint && error.span != Span::default() {
            feedback.show("term", text, &[error.span]);
            feedback.either(format!("{lead} {}.", quote(error.span, text)), error.describe(text, &self.given.language));
        }
    }
}

impl Rubric for Arc<Principal> {
    fn language(&self) -> &Language {
        &self.given.language
    }

    fn statement(&self) -> String {
        self.given.statement()
    }

    fn reference(&self) -> String {
        self.reference
            .as_ref()
            .map_or_else(|_| "untypable".to_owned(), |scheme| self.given.language.notation.scheme(scheme))
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let comparer = self.comparer();
        let submitted = match (self.read(answer)?, &self.reference) {
            (Answer::None(no_solution), Err(_)) => return Ok(no_solution.uphold(self.reasons.as_deref())),
            (Answer::None(_), Ok(_)) => None,
            (Answer::Type(scheme), _) => Some(scheme),
        };
        let mut assessment = match (&submitted, &self.reference) {
            (Some(submitted), Ok(reference)) => match comparer.relate(submitted, reference) {
                Relation::Same => return Ok(Assessment::correct().written_as(self.reference())),
                relation => Assessment::related(&relation, &submitted.body, Differs(self.clone())),
            },
            _ => Assessment::wrong(Differs(self.clone())),
        };
        if submitted.as_ref().is_some_and(may_hold_prose) {
            assessment.doubt = Some("words in it were read as type variables, and may be a remark".into());
        }
        assessment.diagnosis = self.predictions().diagnose(submitted.as_ref(), &comparer);
        Ok(assessment.written_as(
            submitted.map_or("untypable".to_owned(), |scheme| {
                comparer.language.notation.scheme(&comparer.canonical(&scheme))
            }),
        ))
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Term(&self.given)
    }

    fn variables(&self) -> Option<&[Name]> {
        Some(&self.rigid)
    }

    fn cache_key(&self, answer: &str) -> CacheKey {
        CacheKey::of_type(answer, &self.given.language.grammar.types, &self.rigid)
    }

    fn exposes(&self) -> Vec<Diagnosis> {
        self.predictions().diagnoses()
    }

    fn reading(&self, answer: &str) -> Option<String> {
        let plain = |text: &str| text.replace("->", "→").replace('*', "×").replace([' ', '(', ')'], "");
        let printed = match self.read(answer).ok()? {
            Answer::Type(scheme) => self.given.language.notation.scheme(&scheme),
            Answer::None(_) => "untypable".to_owned(),
        };
        (plain(&printed) != plain(answer)).then_some(printed)
    }
}

impl Finding for Differs {
    fn word(&self, feedback: &mut Feedback<'_>) {
        let question = &*self.0;
        match (question.read(feedback.answer), &question.reference) {
            (Ok(Answer::Type(submitted)), Ok(reference)) => {
                let comparer = question.comparer();
                let relation = differences::word(&comparer, &submitted, reference, &differences::PRINCIPAL, feedback);
                if !matches!(relation, Relation::TooSpecific(_)) {
                    question.refute(&submitted, feedback);
                }
            }
            (Ok(Answer::Type(_)), Err(error)) => {
                feedback.yours(&[]);
                question.point_at(error, "Look closely at", feedback);
            }
            _ => {
                feedback.yours(&[]);
                feedback.reveal("principal", &self.0.reference(), &[]);
                feedback.either(
                    "Give each name a type variable, and solve the equations again.",
                    "The term does have a type.",
                );
            }
        }
    }
}

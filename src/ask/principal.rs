//! `ask = "type"`: the principal type of a term, or that it has none.

use std::sync::{Arc, OnceLock};

use super::fingerprint::Fingerprint;
use super::judgement::{Finding, Judgement};
use super::posed::Posed;
use super::refusal::Refusal;
use super::spelling::{parser_for, unwrapped, without_name};
use super::wording::{Feedback, Level};
use super::{Asks, Kind, Setup, Subject, differences};
use crate::base::{Name, Span};
use crate::compare::misconceptions::{Case, Predictions};
use crate::compare::{Comparer, Relation};
use crate::infer::Problem;
use crate::infer::error::{Site, TypeError, quote};
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::{Equation, Head, Scheme, Type};

pub static KIND: Kind = Kind {
    name: "type",
    keys: &["term", "variants", "context", "reason"],
    task: "Give the principal type, or write `untypable`.",
    sample: "(a -> b) -> a -> b",
    build,
};

struct Principal {
    posed: Posed,
    rigid: Vec<Name>,
    reference: Result<Scheme, Box<TypeError>>,
    reasons: Option<Vec<Equation>>,
    predictions: OnceLock<Predictions>,
}

/// The answer is not the reference. How it differs is worked out again from each student's own variable names.
struct Differs(Arc<Principal>);

enum Answer {
    Type(Scheme),
    None(Refusal),
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Asks>> {
    let posed = setup.posed(false)?;
    posed.require_closed_by_default(setup.table.faults)?;
    let reference = posed.infer(false, setup.table.faults)?.map(|inferred| inferred.scheme);
    let (rigid, reasons) = (posed.variables(), posed.equations_for_reasons(setup));
    Some(Box::new(Arc::new(Principal { posed, rigid, reference, reasons, predictions: OnceLock::new() })))
}

/// In Haskell `a -> a thanks` is a type, in which `a` is applied to a variable.
fn may_hold_prose(scheme: &Scheme) -> bool {
    scheme.body.subtrees().any(|ty| matches!(ty.head, Head::Variable(_)) && !ty.arguments.is_empty())
        && scheme.variables().iter().any(|name| name.bytes().take_while(u8::is_ascii_alphabetic).count() > 2)
}

impl Principal {
    fn comparer(&self) -> Comparer<'_> {
        Comparer { language: &self.posed.language, rigid: &self.rigid }
    }

    fn predictions(&self) -> &Predictions {
        let case = || Case {
            problem: self.posed.problem(),
            reference: self.reference.as_ref().ok(),
            comparer: self.comparer(),
        };
        self.predictions.get_or_init(|| Predictions::new(&case()))
    }

    fn read(&self, answer: &str) -> Parse<Answer> {
        let (language, whole) = (&*self.posed.language, unwrapped(answer));
        if let Some(refusal) = Refusal::read(whole, answer, language)? {
            return Ok(Answer::None(refusal));
        }
        let part = unwrapped(without_name(whole, &self.posed.text.value, language));
        if let Some(refusal) = Refusal::read(part, answer, language)? {
            return Ok(Answer::None(refusal));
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
        let Err(error) = (Problem { claim: Some(claim), ..self.posed.problem() }).infer() else {
            if self.posed.language.typing.equality.is_some() && claim.variables().is_empty() {
                feedback.tell("Where nothing decides an overloaded operator, it takes its default type.");
            }
            return;
        };
        let text = &self.posed.text.value;
        let Some(subterm) = self.posed.term.subterms().find(|term| term.span == error.span) else {
            return self.point_at(&error, "Your type does not fit", feedback);
        };
        let (head, arguments) = subterm.spine();
        let feeds_itself = matches!(error.site, Site::Argument(function) if arguments.len() == 1 && function.of(text) == head.span.of(text));
        match (feeds_itself, feedback.level) {
            (true, Level::Full) => {
                feedback.show("term", text, &[error.span]);
                feedback.tell(format!(
                    "{} is applied to its own result here, so its argument and result types are equal.",
                    quote(head.span, text)
                ));
            }
            _ if error.span != self.posed.term.span || feedback.level == Level::Full => {
                self.point_at(&error, "Your type does not fit", feedback)
            }
            _ => feedback.hint("Work out the type from the inside of the term outwards, and compare."),
        }
    }

    fn point_at(&self, error: &TypeError, lead: &str, feedback: &mut Feedback<'_>) {
        let text = &self.posed.text.value;
        if feedback.level >= Level::Hint && error.span != Span::default() {
            feedback.show("term", text, &[error.span]);
            feedback.either(format!("{lead} {}.", quote(error.span, text)), error.describe(text, &self.posed.language));
        }
    }
}

impl Asks for Arc<Principal> {
    fn language(&self) -> &Language {
        &self.posed.language
    }

    fn statement(&self) -> String {
        self.posed.statement()
    }

    fn reference(&self) -> String {
        self.reference
            .as_ref()
            .map_or_else(|_| "untypable".to_owned(), |scheme| self.posed.language.notation.scheme(scheme))
    }

    fn judge(&self, answer: &str) -> Parse<Judgement> {
        let comparer = self.comparer();
        let submitted = match (self.read(answer)?, &self.reference) {
            (Answer::None(refusal), Err(_)) => return Ok(refusal.uphold(self.reasons.as_deref())),
            (Answer::None(_), Ok(_)) => None,
            (Answer::Type(scheme), _) => Some(scheme),
        };
        let mut judgement = match (&submitted, &self.reference) {
            (Some(submitted), Ok(reference)) => match comparer.relate(submitted, reference) {
                Relation::Same => return Ok(Judgement::correct().written_as(self.reference())),
                relation => Judgement::related(&relation, &submitted.body, Differs(self.clone())),
            },
            _ => Judgement::wrong(Differs(self.clone())),
        };
        if submitted.as_ref().is_some_and(may_hold_prose) {
            judgement.doubt = Some("words in it were read as type variables, and may be a remark".into());
        }
        judgement.diagnosis = self.predictions().diagnose(submitted.as_ref(), &comparer);
        Ok(judgement.written_as(
            submitted.map_or("untypable".to_owned(), |scheme| {
                comparer.language.notation.scheme(&comparer.canonical(&scheme))
            }),
        ))
    }

    fn subject(&self) -> Subject<'_> {
        Subject::Term(&self.posed)
    }

    fn variables(&self) -> Option<&[Name]> {
        Some(&self.rigid)
    }

    fn fingerprint(&self, answer: &str, key: &mut Fingerprint) -> Option<()> {
        key.add_type(answer, &self.posed.language.grammar.types, &self.rigid)
    }

    fn exposes(&self) -> Vec<&'static str> {
        self.predictions().codes()
    }

    fn reading(&self, answer: &str) -> Option<String> {
        let plain = |text: &str| text.replace("->", "→").replace('*', "×").replace([' ', '(', ')'], "");
        let printed = match self.read(answer).ok()? {
            Answer::Type(scheme) => self.posed.language.notation.scheme(&scheme),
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

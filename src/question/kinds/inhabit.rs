//! `ask = "inhabit"`: write a term that has the given type.

use std::sync::Arc;

use super::QuestionKind;
use crate::answer::source_code::source;
use crate::answer::terms::may_be_bound_by_letters;
use crate::base::text::join;
use crate::base::toml_table::Table;
use crate::base::{Name, Span};
use crate::compare::{Comparer, Relation};
use crate::feedback::assessment::Assessment;
use crate::feedback::inhabitants::InhabitantFinding;
use crate::infer::TypingProblem;
use crate::infer::error::{Cause, TypeError};
use crate::language::Language;
use crate::question::checks::forbidden::{Forbidden, unqualified};
use crate::question::checks::totality::never_returns;
use crate::question::{AnswerForm, Rubric, Setup};
use crate::syntax::Parse;
use crate::syntax::SyntaxError;
use crate::syntax::terms::{OTHER_MODULES, Term, TermKind};
use crate::syntax::types::{Head, Scheme};

pub static KIND: QuestionKind = QuestionKind {
    name: "inhabit",
    keys: &["type", "exact", "forbid"],
    task: "Write a term or a definition that has this type.",
    sample: "(your term, as you would type it in the language)",
    build,
};

/// Of an answer in several parts, only so many are tried in place of the one that counts.
const MOST_DEFINITIONS_TRIED: usize = 8;

struct Inhabit {
    language: Arc<Language>,
    asked_for: Scheme,
    is_exact: bool,
    forbidden: Vec<Forbidden>,
    /// Whether to refuse a term that could only have its type by never returning.
    forbids_divergence: bool,
    /// The teacher's own answer, if there is one.
    example: Option<String>,
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let language = setup.language;
    let text = setup.table.required("type", Table::text)?;
    let scheme = setup.diagnostics().note(language.read_scheme(&text.value).map_err(|error| error.within(&text)))?;
    let is_exact = setup.flag("exact", true);
    let listed = setup.table.texts("forbid");
    let forbids_divergence = listed.is_none() && !is_exact;
    let mut forbidden = Vec::new();
    match listed {
        Some(entries) => {
            for entry in &entries {
                match Forbidden::read(entry, language) {
                    Ok(one) => forbidden.push(one),
                    Err(error) => setup.diagnostics().add(error),
                }
            }
        }
        None => forbidden.push(Forbidden::Annotations),
    }
    if forbids_divergence {
        forbidden.extend(language.typing.divergent.iter().cloned().map(Forbidden::Name));
        forbidden.push(Forbidden::Recursion);
    }
    Some(Box::new(Inhabit {
        language: language.clone(),
        asked_for: Scheme { bound: Vec::new(), ..scheme },
        is_exact,
        forbidden,
        forbids_divergence,
        example: setup.table.text("expected").map(|text| text.value.trim().to_owned()),
    }))
}

impl Inhabit {
    /// Whether an answer has declared constructors, other than exceptions and the exercise's own over again.
    fn declares_constructors(&self, extended: &Arc<Language>) -> bool {
        if Arc::ptr_eq(extended, &self.language) {
            return false;
        }
        for (name, constant) in &extended.constants {
            let is_harmless = match self.language.constants.get(name) {
                Some(given) => given.scheme == constant.scheme,
                None => matches!(&constant.scheme.body.uncurried().1.head, Head::Named(name) if name == "exn"),
            };
            if !is_harmless {
                return true;
            }
        }
        false
    }

    fn assess_term(&self, term: &Term, language: &Arc<Language>) -> Parse<Assessment> {
        for forbidden in &self.forbidden {
            if let Some(place) = forbidden.find_in(term) {
                let what = match forbidden {
                    Forbidden::Annotations => "type annotations".to_owned(),
                    Forbidden::Recursion | Forbidden::Name(_) => forbidden.words(),
                };
                return Ok(Assessment::wrong(InhabitantFinding::Forbidden { what, place }));
            }
        }
        let found = match TypingProblem::new(language, term).infer() {
            Ok(inferred) => inferred.scheme,
            Err(error) => return assess_untypable(error, term, language),
        };
        let relation = Comparer::new(language).relate(&found, &self.asked_for);
        let is_more_general = matches!(relation, Relation::TooGeneral(_));
        let is_filler = is_more_general && never_returns(&found) && !never_returns(&self.asked_for);
        if is_filler && self.forbids_divergence {
            return Ok(Assessment::wrong(InhabitantFinding::NeverReturns));
        }
        if matches!(relation, Relation::Same) || (is_more_general && !self.is_exact) {
            return Ok(Assessment::correct());
        }
        let finding = InhabitantFinding::OtherType { found: found.clone(), asked_for: self.asked_for.clone() };
        let assessment = Assessment::related(&relation, &found.body, finding);
        Ok(if is_filler { assessment.without_credit() } else { assessment })
    }
}

fn assess_untypable(error: Box<TypeError>, term: &Term, language: &Arc<Language>) -> Parse<Assessment> {
    let doubt = match &error.cause {
        Cause::Limit(limit) => return Err((*limit).into()),
        Cause::Unbound(name) if may_be_in_the_real_library(name, language) => Some(not_in_the_library(name).into()),
        Cause::Unbound(name) if may_be_bound_by_letters(name, term) => {
            Some(format!("`{name}` is not defined, but a λ may be meant to bind each letter after it").into())
        }
        _ => None,
    };
    Ok(Assessment { doubt, ..Assessment::wrong(InhabitantFinding::Untypable { error, language: language.clone() }) })
}

/// A variable that was left unbound by mistake is nearly always one small letter, perhaps with a number or a prime.
fn may_be_prose(name: &Name) -> bool {
    name.starts_with(char::is_uppercase) || name.chars().filter(|c| c.is_alphabetic()).count() > 1
}

fn not_in_the_library(name: &str) -> String {
    format!("it uses `{name}`, which is not in the library that is known here")
}

/// The real language may have a name that its library here does not.
fn may_be_in_the_real_library(name: &Name, language: &Language) -> bool {
    !language.is_teaching() && (name.len() > 2 || language.global_names().any(|known| unqualified(known) == name))
}

/// The program with each of its first few top-level names as its result.
fn other_definitions(program: &Term) -> Vec<Term> {
    let mut groups = Vec::new();
    let mut definitions = Vec::new();
    let mut rest = program;
    while let TermKind::Let(group, body) = &rest.kind
        && group.is_top
        && groups.len() < MOST_DEFINITIONS_TRIED
    {
        groups.push(group);
        if let Some(mut definition) = group.first_name() {
            for outer in groups.iter().rev() {
                definition = Term::new(TermKind::Let((*outer).clone(), Box::new(definition)), program.span);
            }
            definitions.push(definition);
        }
        rest = body;
    }
    definitions
}

impl Rubric for Inhabit {
    fn language(&self) -> &Arc<Language> {
        &self.language
    }

    fn answer_form(&self) -> AnswerForm {
        AnswerForm::Term
    }

    fn statement(&self) -> String {
        self.language.notation.scheme(&self.asked_for)
    }

    fn reference(&self) -> String {
        self.example.clone().unwrap_or_else(|| format!("any term of type {}", self.statement()))
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let source = source(answer, &self.language);
        let (language, term) = match self.language.read_term(&source) {
            Ok(read) => read,
            Err(error) if error.cause.starts_with(OTHER_MODULES) => {
                let doubt = not_in_the_library(error.span.of(&source));
                return Ok(Assessment::wrong(InhabitantFinding::UnknownModule { place: error.span }).doubted(doubt));
            }
            Err(error) => {
                let span = answer.find(&source).map_or(Span::default(), |offset| error.span.shifted(offset));
                return Err(SyntaxError { span, ..error });
            }
        };
        if self.declares_constructors(&language) {
            let error = SyntaxError::new(Span::default(), "this answer declares constructors of its own");
            return Err(error.help("the exercise's own are there already; give only the term"));
        }
        let assessment = self.assess_term(&term, &language)?;
        if !assessment.is_correct() {
            for definition in other_definitions(&term) {
                if self.assess_term(&definition, &language).is_ok_and(|other| other.is_correct()) {
                    return Ok(
                        assessment.doubted("of its several parts, one that was not taken for the answer has the type")
                    );
                }
            }
        }
        // Inference may fail at a remark before it comes to the remark's words.
        let is_a_remark = |name: &Name| !language.defines(name) && may_be_prose(name);
        if !assessment.is_correct()
            && assessment.doubt.is_none()
            && let Some(word) = term.free_names().into_iter().map(|used| used.name).find(|name| is_a_remark(name))
        {
            return Ok(assessment.doubted(format!("`{word}` was read as a part of the term, and may be a remark")));
        }
        Ok(assessment)
    }

    fn conditions(&self) -> Vec<String> {
        let exactness =
            if self.is_exact { "That must be its principal type." } else { "Its principal type may be more general." };
        let mut conditions = vec![exactness.to_owned()];
        if !self.forbidden.is_empty() {
            conditions.push(format!("Do not use {}.", join(self.forbidden.iter().map(Forbidden::words), ", ")));
        }
        conditions
    }
}

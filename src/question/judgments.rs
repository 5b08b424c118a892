//! Typing judgments, `Γ ⊢ M : τ`: reading one, and holding it to another. Several kinds of question share this.

use crate::answer::spelling::parser_for;
use crate::base::text::join;
use crate::base::{Name, Span};
use crate::compare::diff::diff;
use crate::compare::misconceptions::Diagnosis;
use crate::compare::{Comparer, Relation};
use crate::feedback::assessment::{Assessment, Finding};
use crate::feedback::differences;
use crate::feedback::{Feedback, FeedbackLevel};
use crate::infer::Inferred;
use crate::infer::error::TypeError;
use crate::language::Language;
use crate::question::given::GivenTerm;
use crate::syntax::terms::equivalence::correspondence;
use crate::syntax::terms::grammar::Role;
use crate::syntax::terms::{Pattern, Term};
use crate::syntax::types::Context;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Scheme, Type};
use crate::syntax::{Parse, SyntaxError};
use crate::textbook::buenos_aires::{lambda_binders, with_annotations};

/// A judgment with all its parts: what an answer is held to.
#[derive(Clone)]
pub struct Judgment {
    pub context: Context,
    /// The term, with an annotation on every λ.
    pub term: Term,
    pub ty: Type,
    /// The types of the other binders, where they are known.
    pub binders: rustc_hash::FxHashMap<Span, Scheme>,
}

/// A judgment as a student wrote it.
pub struct Stated {
    pub context: Context,
    pub term: Option<Term>,
    pub ty: Option<Type>,
}

pub enum Flaw {
    Lacks(Name),
    Lists(Name),
    ListsBound(Name),
    OtherTerm,
    Unannotated,
    /// For each part of the judgment: what it is, the student's type, and the one wanted.
    Types(Vec<(String, Type, Type)>, Box<Judgment>),
    NoType(Box<TypeError>, String),
}

impl Judgment {
    pub fn principal(given: &GivenTerm, inferred: Inferred) -> Judgment {
        let context = given.solved_context(&inferred);
        let term = given.term.map_annotations(&|ty| inferred.unknowns.apply(ty));
        let term = with_annotations(&term, |binder| inferred.binders.get(&binder).map(|scheme| scheme.body.clone()));
        Judgment { context, term, ty: inferred.scheme.body, binders: inferred.binders }
    }

    pub fn show(&self, language: &Language) -> String {
        let notation = &language.notation;
        format!(
            "{} {} {} : {}",
            notation.context(&self.context),
            notation.turnstile,
            language.term_printer().term(&self.term),
            notation.ty(&self.ty)
        )
    }

    pub fn under(&self, substitution: &Substitution) -> Judgment {
        let apply = |ty: &Type| substitution.apply(ty);
        let free_only = |scheme: &Scheme| {
            scheme
                .map(|ty| ty.replace(&|name| substitution.get(name).filter(|_| !scheme.bound.contains(name)).cloned()))
        };
        let context = self.context.iter().map(|(name, scheme)| (name.clone(), free_only(scheme))).collect();
        Judgment { context, term: self.term.map_annotations(&apply), ty: apply(&self.ty), binders: Default::default() }
    }

    fn type_of(&self, pattern: &Pattern) -> Option<Type> {
        let of_parts = || {
            pattern
                .parts()
                .iter()
                .map(|part| self.type_of(part))
                .collect::<Option<Vec<_>>>()
                .filter(|parts| parts.len() > 1)
                .map(Type::tuple)
        };
        pattern
            .annotation()
            .cloned()
            .or_else(|| pattern.as_name().and(self.binders.get(&pattern.span)).map(|scheme| scheme.body.clone()))
            .or_else(of_parts)
    }

    /// Judges what a student stated against this judgment, under one renaming.
    pub fn assess(&self, stated: &Stated, needs_annotations: bool, language: &Language) -> Parse<Assessment> {
        let (free, bound) = (self.term.free_names(), self.term.bound_names());
        let mut parts = Vec::new();
        for (name, scheme) in stated.context.iter() {
            match self.context.iter().rfind(|(known, _)| *known == name) {
                Some((_, wanted)) if wanted.bound.is_empty() && !scheme.bound.is_empty() => {
                    return Ok(Assessment::wrong(
                        "A `∀` in the context makes that name polymorphic, which it is not here.",
                    ));
                }
                Some((_, wanted)) if wanted.bound.is_empty() => {
                    parts.push((format!("the type of {name}"), scheme.body.clone(), wanted.body.clone()))
                }
                Some((_, given))
                    if !Comparer::new(language).same(&scheme.body.clone().into(), &given.body.clone().into()) =>
                {
                    return Ok(Assessment::wrong("The context must keep the types that the exercise gives."));
                }
                Some(_) => {}
                None if bound.iter().any(|(known, _)| *known == name)
                    || stated.term.iter().any(|term| term.bound_names().iter().any(|(own, _)| *own == name)) =>
                {
                    return Ok(
                        Assessment::wrong(Flaw::ListsBound(name.clone())).diagnosed(Diagnosis::BoundVariableInContext)
                    );
                }
                None => return Ok(Assessment::wrong(Flaw::Lists(name.clone()))),
            }
        }
        let is_needed =
            |(name, scheme): &(&Name, &Scheme)| scheme.bound.is_empty() && free.iter().any(|used| used.name == *name);
        if let Some((name, _)) =
            self.context.iter().filter(is_needed).find(|(name, _)| !stated.context.iter().any(|(own, _)| own == *name))
        {
            return Ok(Assessment::wrong(Flaw::Lacks(name.clone())));
        }
        let lambdas = lambda_binders(&self.term);
        match &stated.term {
            None if needs_annotations => return Ok(Assessment::wrong(Flaw::Unannotated)),
            None => {}
            Some(term) => {
                let (theirs, ours) = (term.expanded()?, self.term.expanded()?);
                let Some(pairs) = correspondence(&theirs, &ours) else { return Ok(Assessment::wrong(Flaw::OtherTerm)) };
                for (theirs, ours) in pairs {
                    match theirs.annotation().zip(self.type_of(ours)) {
                        Some((written, wanted)) => parts.push((
                            format!(
                                "the annotation of {}",
                                language.term_printer().pattern(theirs.without_annotation())
                            ),
                            written.clone(),
                            wanted,
                        )),
                        None if needs_annotations && lambdas.iter().any(|(at, _)| *at == ours.span) => {
                            return Ok(Assessment::wrong(Flaw::Unannotated));
                        }
                        None => {}
                    }
                }
            }
        }
        parts.extend(stated.ty.clone().map(|ty| ("the type".to_owned(), ty, self.ty.clone())));
        let (theirs, ours) = rows(&parts);
        let comparer = Comparer::new(language);
        let relation = comparer.relate(&theirs, &ours);
        let all_there_is = if let [(_, only, _)] = &parts[..] { only.clone() } else { theirs.body.clone() };
        let mut assessment =
            Assessment::related(&relation, &all_there_is, Flaw::Types(parts.clone(), Box::new(self.clone())));
        assessment.canonical = stated.canonical(&comparer).filter(|_| {
            stated.term.as_ref().is_none_or(|term| lambda_binders(term).iter().all(|(_, is_annotated)| !is_annotated))
        });
        Ok(assessment)
    }
}

fn rows(parts: &[(String, Type, Type)]) -> (Scheme, Scheme) {
    let (theirs, ours) = parts.iter().map(|(_, theirs, ours)| (theirs.clone(), ours.clone())).unzip();
    (Type::tuple(theirs).into(), Type::tuple(ours).into())
}

impl Stated {
    /// Reads `part`, a slice of `answer`. Without `has_type`, all after the turnstile is the term.
    pub fn read(part: &str, answer: &str, has_type: bool, language: &Language) -> Parse<Stated> {
        const TURNSTILES: [&str; 7] = ["⊢", "|-", "|–", "|−", "▷", "|>", "⊳"];
        let turnstile =
            TURNSTILES.iter().filter_map(|sign| part.split_once(sign)).min_by_key(|(before, _)| before.len());
        let (before, after) = turnstile.unwrap_or((&part[..0], part));
        let context = parser_for(before, answer, language).all(TypeParser::context)?;
        let context =
            context.iter().map(|(name, scheme)| (language.grammar.spelling(name.clone()), scheme.clone())).collect();
        let (term, ty) = match after.rsplit_once(':') {
            _ if !has_type => (after, None),
            Some((term, ty)) => (term.strip_suffix(':').unwrap_or(term), Some(ty)),
            None => (&after[..0], Some(after)),
        };
        let ty = ty
            .map(|ty| parser_for(ty, answer, language).all(TypeParser::scheme))
            .transpose()?
            .map(|scheme| scheme.body);
        let term = (!term.trim().is_empty()).then(|| read_term(term, answer, language)).transpose()?;
        Ok(Stated { context, term, ty })
    }

    pub fn canonical(&self, comparer: &Comparer<'_>) -> Option<String> {
        let mut context: Vec<_> = self.context.iter().collect();
        context.sort_by(|one, other| one.0.cmp(other.0));
        let row = Type::tuple(context.iter().map(|(_, scheme)| scheme.body.clone()).chain(self.ty.clone()).collect());
        let mut types = comparer.canonical(&row.into()).body.arguments;
        let (ty, notation) = (types.pop()?, &comparer.language.notation);
        let context: Context =
            context.into_iter().zip(types).map(|((name, _), ty)| (name.clone(), ty.into())).collect();
        Some(format!("{} {} {}", notation.context(&context), notation.turnstile, notation.ty(&ty)))
    }
}

/// Reads `part`, a slice of `answer`, as a term.
pub fn read_term(part: &str, answer: &str, language: &Language) -> Parse<Term> {
    let offset = Span::locate(part, answer).start;
    let moved = |error: SyntaxError| SyntaxError { span: error.span.shifted(offset), ..error };
    language.grammar.parse(part, Role::Term).and_then(|program| program.into_term(part)).map_err(moved)
}

impl Finding for Flaw {
    fn word(&self, feedback: &mut Feedback<'_>) {
        feedback.yours(&[]);
        match self {
            Flaw::Lacks(name) => feedback.either(
                "Every free name needs a type in the context.",
                format!("`{name}` is free in the term, so the context must give its type."),
            ),
            Flaw::Lists(name) => {
                feedback.hint(format!("`{name}` is not free in the term, so it does not belong in the context."))
            }
            Flaw::ListsBound(name) => feedback.hint(format!("`{name}` is bound in the term.")),
            Flaw::OtherTerm => {
                feedback.hint("The term in your judgment is not the exercise's term, even up to bound names.")
            }
            Flaw::Unannotated => feedback.hint("The term must be written out, with a type on every λ."),
            Flaw::NoType(error, text) if feedback.level >= FeedbackLevel::Hint => {
                feedback.show("term", text, &[error.span]);
                feedback.either("Look closely at the marked part.", error.describe(text, feedback.language));
            }
            Flaw::NoType(..) => {}
            Flaw::Types(parts, wanted) => word_types(parts, wanted, feedback),
        }
    }
}

fn word_types(parts: &[(String, Type, Type)], wanted: &Judgment, feedback: &mut Feedback<'_>) {
    let (comparer, (theirs, ours)) = (Comparer::new(feedback.language), rows(parts));
    let renaming = comparer.renaming_into(&theirs, &ours);
    feedback.reveal("expected", &wanted.under(&renaming).show(feedback.language), &[]);
    let differing: Vec<_> = parts.iter().filter(|(_, theirs, ours)| *theirs != renaming.apply(ours)).collect();
    feedback.hint(format!("Look at {}.", join(differing.iter().map(|(what, ..)| what), " and ")));
    if let (Some((_, theirs, ours)), FeedbackLevel::Full) = (differing.first(), feedback.level) {
        let difference = diff(&theirs.clone().into(), &renaming.apply(ours).into(), &feedback.language.notation);
        feedback.show("you have", &difference.submitted.text, &difference.submitted.marks);
        feedback.reveal("should be", &difference.reference.text, &difference.reference.marks);
    }
    match comparer.relate(&theirs, &ours.map(|ty| renaming.apply(ty))) {
        Relation::TooSpecific(found) => {
            feedback.tell(format!("Yours is the expected judgment with {}.", differences::bindings(&comparer, &found)))
        }
        Relation::TooGeneral(found) => feedback.tell(format!(
            "Yours becomes the expected judgment only with {}.",
            differences::bindings(&comparer, &found)
        )),
        Relation::Same | Relation::Unrelated => {}
    }
}

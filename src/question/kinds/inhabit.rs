//! `ask = "inhabit"`: write a term that has the given type.

use std::sync::Arc;

use crate::answer::source_code::source;
use crate::base::text::{join, likely_meant};
use crate::base::toml_table::Table;
use crate::base::{Name, Span};
use crate::compare::{Comparer, Relation};
use crate::feedback::assessment::{Assessment, Finding, Verdict};
use crate::feedback::differences::{self, Roles};
use crate::feedback::{Feedback, FeedbackLevel};
use crate::infer::TypingProblem;
use crate::infer::error::{Cause, TypeError};
use crate::language::{Constant, Language};
use crate::question::{QuestionKind, Rubric, Setup};
use crate::syntax::terms::{self, Group, Term};
use crate::syntax::types::{Head, Scheme, Sort};
use crate::syntax::{Parse, SyntaxError};

pub static KIND: QuestionKind = QuestionKind {
    name: "inhabit",
    keys: &["type", "exact", "forbid"],
    task: "Write a term or a definition that has this type.",
    sample: "(your term, as you would type it in the language)",
    build,
};

const ROLES: Roles =
    Roles { label: "its type", wanted_label: "asked for", wanted: "the type asked for", is_public: true };

struct Inhabit {
    language: Arc<Language>,
    wanted: Scheme,
    is_exact: bool,
    forbidden: Vec<Name>,
    /// Whether to refuse a term that could only have its type by never returning.
    forbids_divergence: bool,
    /// The teacher's own answer, if there is one.
    example: Option<String>,
}

enum Flaw {
    Forbidden(String, Span),
    Untypable(Box<TypeError>, Arc<Language>),
    OtherType(Scheme, Scheme),
}

fn build(setup: &Setup<'_>) -> Option<Box<dyn Rubric>> {
    let (table, language) = (setup.table, setup.language);
    let text = table.required("type", Table::text)?;
    let wanted = table.diagnostics.note(language.read_scheme(&text.value).map_err(|error| error.within(&text)))?;
    let (is_exact, listed) = (setup.flag("exact", true), table.texts("forbid"));
    for entry in listed.iter().flatten() {
        let name = entry.value.trim_matches(['(', ')', ' ']);
        if !["annotations", "recursion", "raise", "assert"].contains(&name)
            && !language.defines(&language.grammar.spelling(name.into()))
        {
            let meant = likely_meant(name, language.global_names().chain(["annotations", "recursion"]));
            let help = meant.map_or(
                "`forbid` lists \"annotations\", \"recursion\" and names of the language".to_owned(),
                |meant| format!("did you mean `{meant}`?"),
            );
            table.diagnostics.add(entry.error(format!("there is no `{name}` to forbid")).help(help));
        }
    }
    let forbids_divergence = listed.is_none() && !is_exact;
    let by_default = || {
        let divergent =
            language.typing.divergent.iter().cloned().chain(["recursion".into()]).filter(|_| forbids_divergence);
        std::iter::once("annotations".into()).chain(divergent).collect()
    };
    let named = |entry: &crate::base::diagnostic::Text| {
        language.grammar.spelling(entry.value.trim_matches(['(', ')', ' ']).into())
    };
    let forbidden = listed.map_or_else(by_default, |listed| listed.iter().map(named).collect());
    let example = table.text("expected").map(|text| text.value.trim().to_owned());
    Some(Box::new(Inhabit {
        language: language.clone(),
        wanted: Scheme { bound: Vec::new(), ..wanted },
        is_exact,
        forbidden,
        forbids_divergence,
        example,
    }))
}

/// A name as a student would know it: `List.hd` is `hd`.
fn plain(name: &str) -> &str {
    name.rsplit_once('.').filter(|(module, _)| module.starts_with(char::is_uppercase)).map_or(name, |(_, last)| last)
}

/// Whether a function of this type would have to make a value of a type that it knows nothing about.
fn never_returns(scheme: &Scheme) -> bool {
    let (parameters, result) = scheme.body.uncurried();
    let known = || parameters.iter().copied().chain(scheme.predicates.iter().map(|predicate| &predicate.subject));
    let mut made = vec![result];
    while let Some(ty) = made.pop() {
        match ty.as_variable() {
            Some(name) if Sort::of(name) != Sort::Equality && !known().any(|ty| ty.mentions(name)) => return true,
            _ if matches!(ty.head, Head::Tuple(_)) => made.extend(&ty.arguments),
            _ => {}
        }
    }
    false
}

/// The program with each of its first few top-level names as its result.
fn other_definitions(program: &Term) -> Vec<Term> {
    let (mut groups, mut rest) = (Vec::new(), program);
    while let terms::TermKind::Let(group, body) = &rest.kind
        && group.is_top
    {
        groups.push(group);
        rest = body;
    }
    let ending_in = |(index, group): (usize, &&Group)| {
        let within = |body: Term, group: &&Group| {
            Term::new(terms::TermKind::Let((*group).clone(), Box::new(body)), program.span)
        };
        Some(groups[..=index].iter().rfold(group.first_name()?, within))
    };
    groups.iter().enumerate().take(8).filter_map(ending_in).collect()
}

impl Inhabit {
    /// Whether an answer has declared constructors, other than exceptions and the exercise's own over again.
    fn is_changed_in(&self, language: &Arc<Language>) -> bool {
        let is_harmless = |(name, new): (&Name, &Constant)| match self.language.constants.get(name) {
            Some(old) => old.scheme == new.scheme,
            None => matches!(&new.scheme.body.uncurried().1.head, Head::Named(name) if name == "exn"),
        };
        !Arc::ptr_eq(language, &self.language) && !language.constants.iter().all(is_harmless)
    }

    fn assess_term(&self, term: &Term, language: &Arc<Language>) -> Parse<Assessment> {
        if let Some(flaw) = self.first_forbidden(term) {
            return Ok(Assessment::wrong(flaw));
        }
        let found = match TypingProblem::new(language, term).infer() {
            Ok(inferred) => inferred.scheme,
            Err(error) => {
                let may_be_real =
                    |name: &Name| name.len() > 2 || language.global_names().any(|known| plain(known) == name);
                let doubt = match &error.cause {
                    Cause::Limit(limit) => return Err((*limit).into()),
                    // The real language may have a name that its library here does not.
                    Cause::Unbound(name) if !language.is_teaching() && may_be_real(name) => {
                        Some(format!("it uses `{name}`, which is not in the library that is known here").into())
                    }
                    _ => None,
                };
                return Ok(Assessment { doubt, ..Assessment::wrong(Flaw::Untypable(error, language.clone())) });
            }
        };
        Ok(match Comparer::new(language).relate(&found, &self.wanted) {
            Relation::Same => Assessment::correct(),
            Relation::TooGeneral(_)
                if self.forbids_divergence && never_returns(&found) && !never_returns(&self.wanted) =>
            {
                Assessment::wrong("This term has the type only because it never returns a result.")
            }
            Relation::TooGeneral(_) if !self.is_exact => Assessment::correct(),
            relation => {
                Assessment::related(&relation, &found.body.clone(), Flaw::OtherType(found, self.wanted.clone()))
            }
        })
    }

    fn first_forbidden(&self, term: &Term) -> Option<Flaw> {
        let globals = term.subterms().filter_map(|term| match &term.kind {
            terms::TermKind::Global(name) => Some((name.as_str(), term.span)),
            terms::TermKind::Builtin(builtin) => Some((builtin.keyword()?, term.span)),
            _ => None,
        });
        let used: Vec<(&str, Span)> =
            term.free_names().iter().map(|free| (free.name.as_str(), free.span)).chain(globals).collect();
        self.forbidden.iter().find_map(|what| match what.as_str() {
            "annotations" => {
                let annotated = term.subterms().filter(|term| !term.own_annotations().is_empty()).last()?;
                let pattern = annotated.patterns().into_iter().find(|pattern| !pattern.annotations().is_empty());
                Some(Flaw::Forbidden(
                    "type annotations".to_owned(),
                    pattern.map_or(annotated.span, |pattern| pattern.span),
                ))
            }
            "recursion" => Some(Flaw::Forbidden(
                "recursion".to_owned(),
                term.recursion().or_else(|| Some(used.iter().find(|(name, _)| *name == "fix")?.1))?,
            )),
            name => {
                let is_it = |found: &str| {
                    found == name || plain(found) == name || !name.contains('.') && plain(found) == plain(name)
                };
                used.iter()
                    .find(|(found, _)| is_it(found))
                    .map(|(_, span)| Flaw::Forbidden(format!("`{}`", plain(name)), *span))
            }
        })
    }
}

impl Rubric for Inhabit {
    fn language(&self) -> &Language {
        &self.language
    }

    fn statement(&self) -> String {
        self.language.notation.scheme(&self.wanted)
    }

    fn reference(&self) -> String {
        self.example.clone().unwrap_or_else(|| format!("any term of type {}", self.statement()))
    }

    fn assess(&self, answer: &str) -> Parse<Assessment> {
        let source = source(answer, &self.language);
        let moved = |error: SyntaxError| SyntaxError {
            span: answer.find(&source).map_or_else(Span::default, |offset| error.span.shifted(offset)),
            ..error
        };
        let (language, term) = self.language.read_term(&source).map_err(moved)?;
        if self.is_changed_in(&language) {
            let error = SyntaxError::new(Span::default(), "this answer declares constructors of its own");
            return Err(error.help("the exercise's own are there already; give only the term"));
        }
        let mut assessment = self.assess_term(&term, &language)?;
        let is_right =
            |other: &Term| self.assess_term(other, &language).is_ok_and(|its| its.verdict == Verdict::Correct);
        if assessment.verdict != Verdict::Correct && other_definitions(&term).iter().any(is_right) {
            assessment.doubt = Some("of its several parts, one that was not taken for the answer has the type".into());
        }
        Ok(assessment)
    }

    fn conditions(&self) -> Vec<String> {
        let exactness =
            if self.is_exact { "That must be its principal type." } else { "Its principal type may be more general." };
        let named = self.forbidden.iter().map(|what| {
            if what == "annotations" || what == "recursion" { what.to_string() } else { format!("`{}`", plain(what)) }
        });
        std::iter::once(exactness.to_owned())
            .chain((!self.forbidden.is_empty()).then(|| format!("Do not use {}.", join(named, ", "))))
            .collect()
    }
}

impl Finding for Flaw {
    fn word(&self, feedback: &mut Feedback<'_>) {
        let text = &source(feedback.answer, feedback.language);
        feedback.omit_reference();
        let marks =
            |span: &Span, level: FeedbackLevel| if level > FeedbackLevel::Verdict { vec![*span] } else { Vec::new() };
        match self {
            Flaw::Forbidden(what, span) => {
                feedback.show("yours", text, &marks(span, feedback.level));
                feedback.hint(format!("This exercise does not allow {what}."));
            }
            Flaw::Untypable(error, language) => {
                feedback.show("yours", text, &marks(&error.span, feedback.level));
                feedback.hint(format!("Your term has no type. {}", error.describe(text, language)));
            }
            Flaw::OtherType(found, wanted) => {
                feedback.show("yours", text, &[]);
                // The student did not choose their term's variable names, so use those of the exercise.
                let comparer = Comparer::new(feedback.language);
                let renaming = comparer.renaming_into(wanted, found);
                differences::word(&comparer, &found.map(|ty| renaming.apply(ty)), wanted, &ROLES, feedback);
            }
        }
    }
}

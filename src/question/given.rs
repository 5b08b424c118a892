//! What exercises are about: a term in its context, or a list of equations.

use std::sync::Arc;

use super::Setup;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Text};
use crate::base::limits::Limit;
use crate::base::{Name, Span};
use crate::infer::error::{Cause, TypeError, unbound_help};
use crate::infer::{Inferred, TypingProblem};
use crate::language::Language;
use crate::language::settings::Unbound;
use crate::question::judgments::Judgment;
use crate::syntax::terms::{Pattern, PatternKind, Term, TermKind};
use crate::syntax::types::Context;
use crate::syntax::types::{Equation, Scheme};
use crate::textbook::constraints::{Generated, Stopped, generate};
use crate::textbook::{algorithm_of, with_rigid_variables};

pub struct GivenTerm {
    pub language: Arc<Language>,
    pub text: Text,
    pub term: Term,
    pub context: Context,
    /// The context's variables are unknowns, and free names are part of the question.
    pub is_open: bool,
}

/// A type, or the reason that there is none.
pub type Outcome = Result<Inferred, Box<TypeError>>;

impl Setup<'_> {
    /// The exercise's term and context.
    pub fn given(&self, is_open: bool) -> Option<GivenTerm> {
        let diagnostics = self.table.diagnostics;
        let text = diagnostics.note(self.term.ok_or_else(|| self.table.missing("term")))?;
        let context = if self.table.has("context") { self.table.texts("context")? } else { Vec::new() };
        GivenTerm::read(self.language, text, &context, is_open, diagnostics)
    }

    /// The same, for the kinds of question that are defined only on the teaching grammar.
    pub fn posed_for_working(&self, is_open: bool) -> Option<GivenTerm> {
        if !self.language.is_teaching() {
            let diagnostic = self
                .table
                .place("ask")
                .error(format!("this kind of question cannot be set in `{}`", self.language.dialect));
            self.table.diagnostics.add(diagnostic.help("it needs one of the five teaching dialects"));
            return None;
        }
        self.given(is_open)
    }

    pub fn equations(&self) -> Option<Vec<Equation>> {
        let texts = self.table.required("equations", |table, key| table.texts(key))?;
        let read: Vec<_> =
            texts.iter().map(|text| self.table.diagnostics.note(read_equations(text, self.language))).collect();
        Some(read.into_iter().collect::<Option<Vec<_>>>()?.concat())
    }

    pub fn flag(&self, key: &str, default: bool) -> bool {
        self.table.get(key).unwrap_or(default)
    }

    /// The value, unless working it out ran into a limit, which is then an error at `key`.
    pub fn within_limits<T>(&self, key: &str, result: Result<T, Limit>) -> Option<T> {
        self.table
            .diagnostics
            .note(result.map_err(|limit| self.table.place(key).error(format!("solving this is past {limit}"))))
    }
}

pub fn read_equations(text: &Text, language: &Language) -> Result<Vec<Equation>, Diagnostic> {
    language.type_parser(&text.value).all(|parser| parser.equations()).map_err(|error| error.within(text))
}

impl GivenTerm {
    pub fn read(
        language: &Arc<Language>,
        text: &Text,
        context: &[Text],
        is_open: bool,
        diagnostics: &Diagnostics,
    ) -> Option<GivenTerm> {
        let mut language = language.clone();
        for entry in context.iter().filter(|entry| entry.value.trim_start().starts_with('(')) {
            Arc::make_mut(&mut language).add_operator_of(entry);
        }
        let (language, term) = diagnostics.note(language.read_term(&text.value).map_err(|error| error.within(text)))?;
        let context: Vec<_> = context.iter().map(|entry| diagnostics.note(language.read_assumption(entry))).collect();
        Some(GivenTerm {
            context: context.into_iter().collect::<Option<_>>()?,
            language,
            text: text.clone(),
            term,
            is_open,
        })
    }

    pub fn problem(&self) -> TypingProblem<'_> {
        TypingProblem {
            context: &self.context,
            is_open: self.is_open,
            ..TypingProblem::new(&self.language, &self.term)
        }
    }

    /// Infers the type. Running into a limit is an error, since then nobody knows whether there is one.
    pub fn infer(&self, keeps_parts: bool, diagnostics: &Diagnostics) -> Option<Outcome> {
        match (TypingProblem { keeps_parts, ..self.problem() }).infer() {
            Err(error) if matches!(error.cause, Cause::Limit(_)) => {
                diagnostics.note(Err(error.diagnostic(&self.text, &self.language)))
            }
            outcome => Some(outcome),
        }
    }

    /// The names that neither the term, the context nor the language defines.
    pub fn unbound(&self) -> Vec<(&Name, Span)> {
        fn constructors<'a>(pattern: &'a Pattern, found: &mut Vec<(&'a Name, Span)>) {
            if let PatternKind::Construct(name, _) = &pattern.kind {
                found.push((name, pattern.span));
            }
            pattern.parts().iter().for_each(|part| constructors(part, found));
        }
        let mut names: Vec<_> = self.term.free_names().iter().map(|free| (free.name, free.span)).collect();
        for term in self.term.subterms().filter(|_| !self.language.is_teaching()) {
            if let TermKind::Construct(name, _) | TermKind::Global(name) = &term.kind {
                names.push((name, term.span));
            }
            term.patterns().into_iter().for_each(|pattern| constructors(pattern, &mut names));
        }
        names.retain(|(name, _)| !self.language.defines(name) && !self.context.contains(name));
        names
    }

    /// Notes an error for each unbound name. Inference alone might stop at a clash before it came to a misspelt one.
    pub fn require_closed(&self, diagnostics: &Diagnostics) -> Option<()> {
        let unbound = self.unbound();
        for (name, span) in &unbound {
            let bound = self.term.bound_names();
            let nearby =
                bound.iter().map(|(name, _)| name.as_str()).chain(self.context.iter().map(|(name, _)| name.as_str()));
            diagnostics.add(self.text.error_at(*span, format!("`{name}` is not defined")).help(unbound_help(
                name,
                &self.language,
                nearby,
            )));
        }
        unbound.is_empty().then_some(())
    }

    /// The same, unless the language says that an unbound name makes a term untypable.
    pub fn require_closed_by_default(&self, diagnostics: &Diagnostics) -> Option<()> {
        if self.language.unbound == Unbound::Error { self.require_closed(diagnostics) } else { Some(()) }
    }

    /// The variables that the question has named: the context's, and in an open question also those of annotations.
    pub fn variables(&self) -> Vec<Name> {
        let mut names: Vec<Name> = self.context.iter().flat_map(|(_, scheme)| scheme.free_variables()).collect();
        names.extend(if self.is_open { self.term.annotation_variables() } else { Vec::new() });
        let mut seen = rustc_hash::FxHashSet::default();
        names.retain(|name| seen.insert(name.clone()));
        names
    }

    /// The exercise's context with its unknowns solved, and then the types of the free names.
    pub fn solved_context(&self, inferred: &Inferred) -> Context {
        let solved = |scheme: &Scheme| inferred.unknowns.apply_to_scheme(scheme, &mut Default::default());
        let given =
            self.context.iter().map(|(name, scheme)| (name.clone(), solved(scheme).unwrap_or_else(|_| scheme.clone())));
        given.chain(inferred.assumptions.iter().map(|(name, ty)| (name.clone(), ty.clone().into()))).collect()
    }

    pub fn statement(&self) -> String {
        let term = self.text.value.trim();
        let notation = &self.language.notation;
        if self.context.is_empty() {
            term.to_owned()
        } else {
            format!("{} {} {term}", notation.context(&self.context), notation.turnstile)
        }
    }

    /// The principal type, or for an open term the judgment, which needs the parts to have been kept.
    pub fn answer(&self, inferred: Inferred) -> String {
        match self.is_open {
            true => Judgment::principal(self, inferred).show(&self.language),
            false => self.language.notation.scheme(&inferred.scheme),
        }
    }

    /// What the course's own rules generate for a term in a context.
    pub fn constraints(&self, term: &Term, context: &Context) -> Result<Generated, Stopped> {
        generate(&self.language, algorithm_of(&self.language).rules(), term, context)
    }

    /// With `reason = true`, the equations whose failure a student's reason must describe.
    pub fn equations_for_reasons(&self, setup: &Setup<'_>) -> Option<Vec<Equation>> {
        if !setup.flag("reason", false) {
            return None;
        } else if !self.language.is_teaching() {
            setup
                .table
                .diagnostics
                .add(setup.table.place("reason").error("`reason` needs one of the five teaching dialects"));
            return None;
        }
        let (term, context) = match self.is_open {
            true => {
                let (context, term) =
                    crate::textbook::buenos_aires::annotate(&self.term, &self.context, &self.language);
                (term, context)
            }
            false => with_rigid_variables(&self.language, &self.term, &self.context),
        };
        self.constraints(&term, &context).ok().map(|generated| generated.equations)
    }
}
